"""The process in which claims are decided: it reads calls from its standard input and answers each in turn."""

import contextlib
import gc
import math
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from importlib import import_module

from symgrind.model.errors import InputError
from symgrind.running.pickling import dumps

MEMORY_LIMIT = 4 * 2**30  # bytes of address space


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not mix with the answers
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(3000)
    sys.set_int_max_str_digits(0)
    with contextlib.suppress(ImportError, ValueError, OSError):
        resource = import_module("resource")
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    import_module("symgrind.checker")  # loading is not part of the first claim's time
    gc.freeze()
    gc.set_threshold(50_000)  # formulas are many small objects with no cycles
    answer = b""
    while True:
        pickle.dump(answer, answers)
        answers.flush()
        try:
            seconds, call = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        _alarm(math.ceil(seconds) + 5)  # ends an orphan even inside C code, where no thread of ours can run
        answer = _answer(call)
        _alarm(0)


def _answer(call: bytes) -> bytes:
    try:
        function, args = pickle.loads(call)
        return dumps(("value", function(*args)))
    except InputError as error:
        return dumps(("input", error))
    except MemoryError:
        return dumps(("lost", "out of memory"))
    except Exception as error:
        return dumps(("lost", f"the checker failed ({type(error).__name__}: {str(error).strip()[:200]})"))


def _alarm(seconds: int) -> None:
    if hasattr(signal, "alarm"):
        signal.alarm(min(seconds, 10**8))


def _end_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
