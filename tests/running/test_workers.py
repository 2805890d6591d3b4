import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from pathlib import Path

import pytest

import symgrind
from symgrind.running.workers import Lost, call, in_parallel


@pytest.mark.parametrize(
    ("work", "argument", "reason"),
    [(time.sleep, 60, "out of time"), (os._exit, 1, "died"), (bytearray, 2**40, "out of memory"), (int, "x", "failed")],
)
def test_a_lost_call_says_why_and_the_next_goes_on(work, argument, reason):
    with pytest.raises(Lost, match=reason):
        call(work, argument, timeout=0.01 if work is time.sleep else 30)
    assert call(abs, -3, timeout=30) == 3


def test_a_claim_that_hangs_is_undecided():
    result = symgrind.check("1/factorial(factorial(12)) = 2*x", timeout=0.5)
    assert (result.verdict, result.timed_out) == ("undecided", True)


def test_a_worker_is_replaced_before_it_can_grow():
    assert len({call(os.getpid, timeout=30) for _ in range(600)}) > 1


def test_a_worker_outlives_the_folder_in_which_it_was_started(tmp_path):
    script = (
        "import os; from symgrind.running.workers import call; call(abs, 1, timeout=30); "
        "os.chdir('..'); os.rmdir('gone'); call(os.getcwd, timeout=30)"
    )
    (tmp_path / "gone").mkdir()
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "gone", check=True)


def test_results_come_in_order_from_an_endless_stream():
    results = in_parallel(lambda n: time.sleep(0.01 * (n % 3 == 0)) or n, count(), jobs=2)
    assert list(islice(results, 20)) == list(range(20))
    results.close()


def test_the_library_call_works_from_threads():
    with ThreadPoolExecutor(2) as threads:
        verdicts = [result.verdict for result in threads.map(symgrind.check, ["x + x = 2*x", "x + x = x"])]
    assert verdicts == ["proved", "refuted"]


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import symgrind\nprint('start')\nprint(symgrind.check('x + x = 2*x').verdict)\n")
    assert subprocess.run([sys.executable, script], capture_output=True, text=True).stdout == "start\nproved\n"


WITHOUT_POSIX = """
import os, signal, sys
for name in ("setitimer", "alarm", "SIGPROF", "SIGVTALRM", "SIGALRM", "pthread_kill", "fork", "sched_getaffinity"):
    vars(signal).pop(name, None), vars(os).pop(name, None)
os.getppid = lambda: 1
sys.modules["resource"] = None
"""


@pytest.fixture
def as_on_windows(tmp_path):
    """An environment in which each Python process lacks the calls that Windows lacks."""
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_POSIX)
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])}


def test_time_limits_and_verdicts_need_no_signals(as_on_windows):
    code = (
        "import symgrind; from symgrind.running.workers import Lost, call\n"
        "from symgrind.running.time_limits import attempt\n"
        "print(symgrind.check('sin(2*x) = 2*sin(x)*cos(x)').verdict)\n"
        "print(call(attempt, 0.05, exec, 'while True: pass', timeout=30))\n"
        "for endless in ('while True: pass', 'sum(range(10**15))'):\n"
        "    try: call(exec, endless, timeout=0.2)\n"
        "    except Lost as lost: print(lost)\n"
    )
    done = subprocess.run([sys.executable, "-c", code], env=as_on_windows, capture_output=True, text=True, timeout=200)
    assert done.stdout.splitlines() == ["proved", "None", *["out of time after 0.2 s"] * 2]


def test_the_limit_is_on_processor_time_so_a_busy_machine_changes_nothing():
    assert call(time.sleep, 0.6, timeout=0.3) is None


def test_a_failure_in_a_worker_can_be_traced(run, tmp_path):
    (tmp_path / "mine.py").write_text("from symgrind.running.workers import call\ncall(exec, '1/0', timeout=9)\n")
    shown = run("--debug", "verify", "mine.py", apart=True).stderr
    assert 'File "<string>", line 1' in shown
    assert "the checker failed (ZeroDivisionError: division by zero); `symgrind --debug" in shown


@pytest.mark.skipif(not Path("/proc").is_dir(), reason="needs /proc to find the workers")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_no_worker_outlives_an_interrupted_run(stop, as_on_windows):
    code = (
        "import time; from symgrind.running.workers import call, in_parallel; import os, signal\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def work(n):\n print(call(os.getpid, timeout=60), flush=True); call(time.sleep, 100, timeout=100)\n"
        "list(in_parallel(work, range(9), 1))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", code], env=as_on_windows, **pipes) as run:
        status = Path(f"/proc/{int(run.stdout.readline())}/status")
        time.sleep(0.1)
        run.send_signal(getattr(signal, stop))
        run.wait(30)

    def is_running():
        try:
            return "zombie" not in status.read_text()
        except OSError:
            return False

    for _ in range(200):
        time.sleep(0.05 * is_running())
    assert not is_running()
