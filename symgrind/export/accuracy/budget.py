"""A bound on the work of building one function. Work is counted, so that every machine builds the same code."""

import logging
import time

_log = logging.getLogger("symgrind")
_PATIENCE = 5.0  # seconds, after which progress is shown even if logging was never set up


class Progress:
    def __init__(self) -> None:
        self._shown = time.monotonic()

    def show(self, message: str, *values: int) -> None:
        is_due = time.monotonic() > self._shown + _PATIENCE
        self._shown = time.monotonic() if is_due else self._shown
        _log.log(logging.WARNING if is_due else logging.INFO, f"symgrind: {message}", *values)


class Budget:
    """One unit is about what SymPy takes to build one node. It is spent only on forms that the language has."""

    def __init__(self, units: int, language: str = "numpy") -> None:
        self.units, self.used, self.language = units, 0, language
        self._progress = Progress()

    def __bool__(self) -> bool:
        return self.used < self.units

    def spend(self, units: int) -> None:
        self.used += units

    def report(self, wrong: int, points: int) -> None:
        message = "seeking an accurate form; %d of %d points lose digits, and %d %% of the allowed work is done"
        self._progress.show(message, wrong, points, 100 * self.used // self.units)
