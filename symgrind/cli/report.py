def report() -> None:
    """Not written yet."""
