"""Plain text, LaTeX, units and files, read into expressions and statements."""
