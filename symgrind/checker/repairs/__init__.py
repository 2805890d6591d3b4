"""Repairs: the smallest edits, to a statement as written, that make it true."""
