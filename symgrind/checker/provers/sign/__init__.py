"""The signs that an expression can take on a domain. `goals.py` poses the question, and `rules.py` lists the rules."""
