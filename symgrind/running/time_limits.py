"""Limits on processor time inside one task, so that a method that hangs leaves time for the next.

Processor time does not depend on what else the machine is doing. Where there are interval timers, a signal ends the
work, even in the middle of a long multiplication. On Windows, and outside the main thread, a watching thread does.
"""

import ctypes
import signal
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
_AGAIN = 0.05  # seconds after which work that has swallowed its interruption is interrupted again
_expiries = 0


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler inside SymPy swallows it."""


class _Deadlines:
    """Those of one thread's attempts, outermost first, and the timer signal that enforces them."""

    def __init__(self) -> None:
        self.times: list[float] = []

    def is_due(self) -> bool:
        return min(self.times, default=float("inf")) <= time.process_time()

    def push(self, deadline: float) -> None:
        if not self.times:
            signal.signal(signal.SIGPROF, self._expire)
        self.times.append(deadline)
        self._arm()

    def keep(self, count: int) -> None:
        del self.times[count:]
        self._arm()

    def _arm(self) -> None:
        left = max(min(self.times) - time.process_time(), 0.01) if self.times else 0
        signal.setitimer(signal.ITIMER_PROF, left, left and _AGAIN)

    def _expire(self, *_: object) -> None:
        if self.is_due():
            raise _OutOfTime


class _WatchedDeadlines(_Deadlines):
    """Enforced by a second thread, which raises the exception in the first. It ends once it has nothing to watch."""

    def __init__(self) -> None:
        super().__init__()
        self._thread = ctypes.c_ulong(threading.get_ident())
        self._lock = threading.Lock()  # so that no interruption is sent once its attempt is over
        self._is_watched = False

    def push(self, deadline: float) -> None:
        with self._lock:
            if not self._is_watched:
                threading.Thread(target=self._watch, daemon=True).start()
                self._is_watched = True
            self.times.append(deadline)

    def keep(self, count: int) -> None:
        with self._lock:
            del self.times[count:]
        self.is_due()  # an interruption that was sent just before arrives at this call, at the latest

    def _watch(self) -> None:
        while True:
            time.sleep(_AGAIN)
            with self._lock:
                if not self.times:
                    self._is_watched = False
                    return
                if self.is_due():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(self._thread, ctypes.py_object(_OutOfTime))


_own = threading.local()


def attempt(seconds: float, work: Callable[..., T], *args: Any) -> T | None:
    """The result of `work`, or None if it takes more than `seconds` of processor time. Calls may nest."""
    global _expiries
    if not hasattr(_own, "deadlines"):
        has_timer = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
        _own.deadlines = _Deadlines() if has_timer else _WatchedDeadlines()
    deadlines: _Deadlines = _own.deadlines
    depth = len(deadlines.times)
    try:
        try:
            deadlines.push(time.process_time() + seconds)
            return work(*args)
        except SystemError:  # what C code makes of an interruption that it cannot pass on
            if deadlines.is_due():
                raise _OutOfTime from None
            raise
        finally:
            deadlines.keep(depth)
    except _OutOfTime:
        deadlines.keep(depth)
        if deadlines.is_due():
            raise
        _expiries += 1
        return None


def expiries() -> int:
    """How many attempts have run out of time. A result during which this rose depends on the machine's speed."""
    return _expiries
