"""What a program calls: writing, loading and verifying a paper, and checking one claim."""
