"""Exact arguments. Each package uses only those before it: sign, zero, limits, `thorough.py`, integrals, sums."""
