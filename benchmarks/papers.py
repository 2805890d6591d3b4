"""The five papers with no cache, against the same with it."""

import tempfile

from benchmarks.running import run


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        cold = run("verify", "--jobs", "2", cache=cache)
        cached = min((run("verify", "--jobs", "2", cache=cache) for _ in range(3)), key=lambda done: done.seconds)
    print(cold.output.rpartition("\n\n")[2].partition(".")[0])
    print(f"cold: {cold.seconds:.1f} s on two workers, {cold.megabytes:.0f} MB in the largest process")
    print(f"cached: {cached.seconds:.2f} s, {cold.seconds / cached.seconds:.1f} times as fast")
