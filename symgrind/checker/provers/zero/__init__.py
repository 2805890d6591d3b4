"""The exact zero test. `proof.py` has the argument."""
