"""The process in which claims are decided: it reads calls from its standard input and answers each in turn.

It ends itself when a call has used up its processor time, and when its caller is gone. Neither needs a signal.
"""

import contextlib
import faulthandler
import gc
import os
import pickle
import queue
import signal
import sys
import threading
import time
import traceback
import warnings
from importlib import import_module
from typing import BinaryIO

from symgrind.model.errors import InputError

MEMORY_LIMIT = 4 * 2**30  # bytes of address space, where the system has such a limit
_TICK = 0.2  # seconds


class _Watch:
    """The limit on the present call."""

    def __init__(self) -> None:
        self.deadline = float("inf")
        self._parent = os.getppid()
        self._lock = threading.Lock()
        threading.Thread(target=self._run, daemon=True).start()

    def set(self, seconds: float | None) -> None:
        with self._lock:
            self.deadline = float("inf") if seconds is None else time.process_time() + seconds
            self._guard_c_code(seconds)

    def _guard_c_code(self, seconds: float | None) -> None:
        """While C code runs, no thread of Python's can. The system, or faulthandler's own thread, then ends us."""
        if hasattr(signal, "setitimer"):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0 if seconds is None else min(seconds + 2 * _TICK, 1e8))
        elif seconds is None:
            faulthandler.cancel_dump_traceback_later()
        else:  # this counts by the clock, so it is wound up again at each tick
            faulthandler.dump_traceback_later(min(2 * seconds + 2, 1e6), exit=True)

    def _run(self) -> None:
        while os.getppid() == self._parent:  # a fork of the caller may hold our input open after the caller is gone
            time.sleep(_TICK)
            with self._lock:
                if (left := self.deadline - time.process_time()) <= 0:
                    faulthandler.dump_traceback()
                    break
                if left < float("inf"):
                    self._guard_c_code(left)
        os._exit(1)


def serve() -> None:
    calls, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, a library cannot load while standard input is being read
    os.dup2(2, 1)  # whatever a library prints must not mix with the answers
    waiting: queue.SimpleQueue[tuple[float, bytes]] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(calls, waiting), daemon=True).start()
    watch = _Watch()
    _prepare()
    answer = b""
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        seconds, call = waiting.get()
        answer = _answer(call, seconds, watch)


def _receive(calls: BinaryIO, waiting: queue.SimpleQueue[tuple[float, bytes]]) -> None:
    """The input ends when the caller does, on every system and however it dies."""
    try:
        while True:
            waiting.put(pickle.load(calls))
    finally:
        os._exit(0)


def _prepare() -> None:
    faulthandler.enable()
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(3000)
    sys.set_int_max_str_digits(0)
    with contextlib.suppress(ImportError, ValueError, OSError):
        resource = import_module("resource")
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    gc.disable()
    import_module("symgrind.checker")  # loading is not part of the first claim's time
    import_module("symgrind.running.shortcuts").install()
    gc.freeze()
    gc.set_threshold(200_000, 10, 100)  # formulas are many small objects with no cycles
    gc.enable()


def _answer(call: bytes, seconds: float, watch: _Watch) -> bytes:
    from sympy.core import random

    from symgrind.running.pickling import dumps

    random.seed(0)  # SymPy's own choices must not depend on the calls that came before
    try:
        function, args = pickle.loads(call)
        watch.set(seconds)
        return dumps(("value", function(*args)))
    except InputError as error:
        return dumps(("input", error))
    except MemoryError:
        traceback.print_exc()
        return dumps(("lost", "out of memory"))
    except Exception as error:
        traceback.print_exc()
        cause = f"{type(error).__name__}: {str(error).strip()[:200]}"
        return dumps(("lost", f"the checker failed ({cause}); `symgrind --debug ...` shows where"))
    finally:
        watch.set(None)
