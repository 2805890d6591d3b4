"""A search for wrong verdicts that needs no list of cases. See docs/soak.md.

It reaches symgrind through the public interface alone, and computes nothing with SymPy.
"""
