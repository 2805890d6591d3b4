"""Kalchenko and others (2018): finish grinding in one pass, with the wheel's axis tilted against the work's."""

# ruff: noqa: I001, F401 - each section is imported for what it declares, in the paper's order
from .quantities import paper
from . import tilt, surfaces, contact, clearance, roughness, feed, removal, grains
