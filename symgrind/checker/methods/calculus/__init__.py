"""Statements that hold limits, integrals, sums or products."""
