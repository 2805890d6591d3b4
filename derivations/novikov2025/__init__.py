"""F. Novikov (2025), on the conditions for high-precision machining."""

# ruff: noqa: I001, F401 - each section is imported for what it declares, in the paper's order
from .quantities import paper
from . import forces, passes, spark_out, stages, optimum, idle_time, contact, planning
