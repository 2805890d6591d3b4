"""Bratan and Chasovitina (2022): how vibration changes the stock that internal grinding removes."""

# The sections declare their claims as they are imported, so they stand in the paper's order.
# ruff: noqa: F401, I001
from .quantities import paper
from . import contact, probability, removal, steady_state, phases, table, example, conclusions
