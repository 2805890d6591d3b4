"""Statements about how a function behaves along one variable."""
