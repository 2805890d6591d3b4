"""One run of the command, measured from outside."""

import math
import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the peak of its largest process
    output: str


def run(*args: str, cache: str = "") -> Run:
    started = time.perf_counter()
    command = [sys.executable, "-m", "symgrind", *args]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | {"SYMGRIND_CACHE": cache}
    ) as child:
        assert child.stdout
        output = child.stdout.read()
        peak = os.wait4(child.pid, 0)[2].ru_maxrss if hasattr(os, "wait4") else math.nan  # Windows keeps no record
    return Run(time.perf_counter() - started, peak / (2**20 if sys.platform == "darwin" else 2**10), output)
