"""Verified formulas as accurate numeric code."""
