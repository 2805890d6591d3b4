"""From a text to its formulas, their statements, and the words around them."""
