"""Novikov, Gutsalenko and Ryabenkov (2018): removal rate, temperature and deflection in cutting and grinding."""

# ruff: noqa: I001, F401 - each section is imported for what it declares, in the paper's order
from .quantities import paper
from . import cutting, temperature, grinding, transient, schemes, cycles, across_papers
