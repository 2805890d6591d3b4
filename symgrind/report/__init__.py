"""Results as LaTeX, PDF, HTML and Markdown."""
