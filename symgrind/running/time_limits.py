"""Limits on processor time inside one task, so that a method that hangs leaves time for the next.

They work in a process's main thread, where workers run. Elsewhere the worker's own time limit is the only one.
"""

import signal
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
_deadlines: list[float] = []
_expiries = 0


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler inside SymPy swallows it."""


def attempt(seconds: float, work: Callable[..., T], *args: Any) -> T | None:
    """The result of `work`, or None if it takes more than `seconds` of processor time. Calls may nest."""
    global _expiries
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        return work(*args)
    depth, deadline = len(_deadlines), time.process_time() + seconds
    if not depth:
        signal.signal(signal.SIGPROF, _expire)
    try:
        try:
            _deadlines.append(deadline)
            _arm()
            return work(*args)
        finally:
            del _deadlines[depth:]
            _arm()
    except _OutOfTime:
        del _deadlines[depth:]
        if _deadlines and min(_deadlines) <= time.process_time():
            raise
        _arm()
        _expiries += 1
        return None


def expiries() -> int:
    """How many attempts have run out of time. A result during which this rose depends on the machine's speed."""
    return _expiries


def _arm() -> None:
    left = max(min(_deadlines) - time.process_time(), 0.01) if _deadlines else 0
    signal.setitimer(signal.ITIMER_PROF, left, left and 0.05)


def _expire(*_: object) -> None:
    if _deadlines and min(_deadlines) <= time.process_time():
        raise _OutOfTime
