"""Formulas as they are written: rewriting, substitution, derivatives, definedness and domains."""
