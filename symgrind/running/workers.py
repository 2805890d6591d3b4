"""Calls in other processes, each with a time limit, so that nothing SymPy does can hang or crash the caller.

Workers are plain subprocesses. Those of `multiprocessing` would run a script that has no main guard again.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from symgrind.model.errors import DEBUG, InputError

T = TypeVar("T")
R = TypeVar("R")
_START = "import sys; sys.path[:0] = sys.argv[1:]; from symgrind.running.worker import serve; serve()"
_LIFETIME = 500  # calls; a fresh worker then keeps memory level, whatever the libraries have cached
_PATIENCE = 30  # seconds by the clock that a call may take, for each second of processor time that it is allowed
_TIME_IS_UP = (1, -getattr(signal, "SIGVTALRM", -1))  # the statuses with which a worker then ends
_WINDOW = 64  # items taken on ahead of the slowest, for each job


class Lost(Exception):
    """A call gave no answer. The message says why, in words that fit an undecided verdict."""


class _Worker:
    def __init__(self) -> None:
        # A fixed hash seed makes SymPy's sets iterate alike in every run.
        environment = os.environ | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "SYMPY_CACHE_SIZE": "8000"}
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get(DEBUG) else subprocess.DEVNULL,
            env=environment,
            cwd=os.path.abspath(os.sep),  # the caller's folder may be removed while the worker lives
            start_new_session=True,  # Ctrl-C goes to the caller, who ends the workers
        )
        self.owner = os.getpid()
        self.ready = self.late = False
        self.calls = 0

    def ask(self, call: bytes, seconds: float) -> bytes:
        """The worker keeps to its processor time by itself. The timer is for one that waits, and so uses none."""
        timer = threading.Timer(min(_PATIENCE * seconds, threading.TIMEOUT_MAX), self._give_up)
        started = float("inf")
        timer.daemon = True
        self.calls += 1
        try:
            if not self.ready:
                pickle.load(self.process.stdout)
                self.ready = True
            timer.start()
            started = time.monotonic()
            pickle.dump((seconds, call), self.process.stdin)
            self.process.stdin.flush()
            return bytes(pickle.load(self.process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            if self.late or (time.monotonic() - started >= seconds and self.process.wait() in _TIME_IS_UP):
                raise Lost(f"out of time after {seconds:g} s") from None
            raise Lost("its worker process died; `symgrind --debug ...` shows why") from None
        finally:
            timer.cancel()

    def _give_up(self) -> None:
        self.late = True
        self.process.kill()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self.process.stdin, self.process.stdout):
            with contextlib.suppress(OSError):
                pipe.close()


class _Group:
    """The workers that are busy for one `in_parallel`, so that it can stop them and no others."""

    def __init__(self) -> None:
        self.busy: set[_Worker] = set()
        self.stopped = False


_idle: deque[_Worker] = deque()
_thread = threading.local()


def call(function: Callable[..., R], *args: Any, timeout: float) -> R:
    """`function(*args)`, in a worker, with `timeout` seconds of processor time.

    Raises Lost if it fails or is late; an InputError comes through as it is.
    """
    from symgrind.running.pickling import dumps  # which loads SymPy, so that `warm_up` can come before that

    if not timeout > 0:
        raise InputError("the time limit must be a positive number of seconds")
    group = getattr(_thread, "group", None) or _Group()
    request = dumps((function, args))
    worker = _borrow()
    group.busy.add(worker)
    try:
        if group.stopped:
            raise Lost("stopped")
        outcome, answer = pickle.loads(worker.ask(request, timeout))
    except BaseException:
        worker.end()
        raise
    finally:
        group.busy.discard(worker)
    if worker.late or worker.calls >= _LIFETIME or (outcome, answer) == ("lost", "out of memory"):
        worker.end()
    else:
        _idle.append(worker)
    if outcome != "value":
        raise answer if outcome == "input" else Lost(answer)
    return answer


def in_parallel(work: Callable[[T], R], items: Iterable[T], jobs: int | None = None) -> Iterator[R]:
    """`work(item)` for each item, in order, from `jobs` threads; `work` is to use `call`. Items are taken as needed."""
    jobs = jobs or default_jobs()
    group = _Group()
    pending: deque[Future[R]] = deque()
    threads = ThreadPoolExecutor(jobs, initializer=setattr, initargs=(_thread, "group", group))
    try:
        for item in items:
            pending.append(threads.submit(work, item))
            while pending and (len(pending) >= _WINDOW * jobs or pending[0].done()):
                yield _awaited(pending.popleft())
        while pending:
            yield _awaited(pending.popleft())
    finally:
        group.stopped = True
        for worker in list(group.busy):
            worker.process.kill()
        threads.shutdown(cancel_futures=True)


def _awaited(future: Future[R]) -> R:
    """In short waits: a Ctrl-C that arrives just as one begins is noticed only when it ends."""
    while not wait([future], 0.2).done:
        pass
    return future.result()


def warm_up(jobs: int | None = None) -> None:
    """Start workers now, so that they load the checker while the caller loads its input."""
    _idle.extend(_Worker() for _ in range((jobs or default_jobs()) - len(_idle)))


def default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 8)


def _borrow() -> _Worker:
    with contextlib.suppress(IndexError):
        while worker := _idle.pop():
            if worker.owner != os.getpid():  # inherited through a fork
                continue
            if worker.process.poll() is None:
                return worker
            worker.end()
    return _Worker()


@atexit.register
def _end_idle() -> None:
    for worker in _idle:
        if worker.owner == os.getpid():
            worker.end()
