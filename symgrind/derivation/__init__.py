"""Checking a paper: premises, steps and what they owe, comparison with the printed form, and repairs."""
