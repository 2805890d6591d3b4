"""SymPy expressions written out as plain text and LaTeX."""
