"""Novikov and Andilakhai (2017): how friction of the wheel's bond raises the specific energy of grinding."""

# ruff: noqa: I001, F401 - each section is imported for what it declares, in the paper's order
from .quantities import paper
from . import grinding_ratio, specific_energy, radial_stress, passes, depths, across_papers
