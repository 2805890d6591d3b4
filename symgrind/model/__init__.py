"""Frozen data: quantities, statements, claims, papers and results. Nothing here solves."""
