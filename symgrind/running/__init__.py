"""Running the checker safely: worker processes, time limits and the cache."""
