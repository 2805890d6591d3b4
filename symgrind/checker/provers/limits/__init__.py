"""Limits and convergence, by asymptotic expansion."""
