"""`make bench`: each comparison in turn. Name some, as in `python -m benchmarks papers`, to run only those."""

import platform
import sys
from importlib import import_module

ALL = ("checking", "papers", "building", "exports", "scanning")

print(f"Python {platform.python_version()} on {platform.machine()}")
chosen, sys.argv[1:] = sys.argv[1:] or ALL, []
for name in chosen:
    print(f"\n== {name}", flush=True)
    import_module(f"benchmarks.{name}").main()
