import contextlib
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from symgrind.running.time_limits import attempt, expiries


def spin():
    while True:
        pass


@pytest.fixture(params=["signal", "watching thread"])
def within(request):
    """Outside the main thread no signal arrives, just as on Windows."""
    with ThreadPoolExecutor(1) as thread:
        yield attempt if request.param == "signal" else lambda *args: thread.submit(attempt, *args).result(60)


def test_an_inner_time_limit_leaves_the_outer_work_running(within):
    before = expiries()
    assert within(30, lambda: (attempt(0.02, spin), "went on")) == (None, "went on")
    assert within(0.02, lambda: (attempt(30, spin), "went on")) is None
    assert expiries() == before + 2


def test_waiting_uses_up_no_time(within):
    assert within(0.1, lambda: time.sleep(0.25) or "done") == "done"


def test_work_that_swallows_its_interruption_is_interrupted_again(within):
    def stubborn():
        with contextlib.suppress(BaseException):
            spin()
        spin()

    assert within(0.02, stubborn) is None


def test_no_interruption_escapes_from_attempts_that_end_as_their_time_does(within):
    def many():
        end = time.process_time() + 0.3
        while time.process_time() < end:
            attempt(0, sum, range(2000))
        return "done"

    assert within(60, many) == "done"
