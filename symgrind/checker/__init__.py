"""The ways of deciding a statement, and the workers and cache that run them."""
