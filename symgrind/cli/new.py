def new() -> None:
    """Not written yet."""
