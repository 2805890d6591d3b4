"""What it costs to build functions: hard formulas one by one, and the first export of the papers against release 1.0.

`python -m benchmarks.building FILE...` takes the formulas from files instead. Each line of one is JSON, such as
{"expr": "sqrt(x + 1) - sqrt(x)", "ranges": {"x": [1, 1e15]}}.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import median

import sympy as sp

from symgrind import to_function

RELEASE = "b8b5407"
ROOT = Path(__file__).parents[1]
FORMULAS = [
    ("((a - d) - (b - c))/log((a - d)/(b - c))", {"a": (350, 420), "b": (330, 360), "c": (275, 300), "d": (300, 330)}),
    ("(v + 55)/(1 - exp(-(v + 55)/10))", {"v": (-90, 40)}),
    ("a/(b - a)*(exp(-a*t) - exp(-b*t))", {"a": (1e-3, 2), "b": (1e-3, 2), "t": (0.01, 200)}),
    ("1/(w**5*(exp(0.014387768775/(w*T)) - 1))", {"w": (2e-7, 10), "T": (250, 6000)}),
    ("(LambertW(r*exp(r*e)) - r*e)**-2", {"r": (2e3, 5e7), "e": (1e-7, 0.02)}),
    ("1 - exp(b**2)*erfc(b)", {"b": (1e-3, 1e4)}),
    ("besselk(1, x)/besselk(0, x)", {"x": (1e-3, 5e3)}),
    ("gamma(a)*gamma(b)/gamma(a + b)", {"a": (1, 1e5), "b": (0.5, 5)}),
    ("3*(p/tanh(p) - 1)/p**2", {"p": (1e-8, 2e3)}),
    ("r*(1 + r)**n/((1 + r)**n - 1)", {"r": (1e-12, 0.2), "n": (1, 1e4)}),
    ("n/(n - 1)*(r**((n - 1)/n) - 1)", {"n": (0.8, 1.6), "r": (1.01, 20)}),
    ("(1 - e**2)/e**3*(atanh(e) - e)", {"e": (1e-9, 0.99)}),
    ("a*(cosh(x/a) - 1)", {"a": (1, 1e9), "x": (0.1, 100)}),
    ("(a + b)/2 - sqrt(((a - b)/2)**2 + t**2)", {"a": (1e3, 1e9), "b": (1, 10), "t": (1e-3, 1)}),
    ("(sin(w*t) - w/v*sin(v*t))/(v**2 - w**2)", {"w": (1, 3), "v": (1, 3), "t": (1e-4, 0.9)}),
]


def built(text, ranges):
    """The processor time of a build and of `lambdify`, and whether it warns."""
    symbols = {name: sp.Symbol(name, real=True) for name in ranges}
    expr, started = sp.sympify(text, symbols, rational=True), time.process_time()
    with warnings.catch_warnings(record=True, action="always", category=RuntimeWarning) as said:
        to_function(expr, list(symbols.values()), ranges)
    middle = time.process_time()
    sp.lambdify(list(symbols.values()), expr)
    return middle - started, time.process_time() - middle, any(w.category is RuntimeWarning for w in said)


def first_export(tree, folder):
    """Processor seconds with an empty cache, those of the workers included."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = os.environ | {"SYMGRIND_CACHE": f"{folder}/cache", "PYTHONPATH": str(tree)}
    command = [sys.executable, "-m", "symgrind", "export", "-o", f"{folder}/functions"]
    subprocess.run(command, cwd=tree, env=environment, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def hard_formulas(cases):
    built("exp(x) - 1", {"x": (1e-9, 1)})  # this loads all that a build needs
    own, peer, warned = zip(*(built(*case) for case in cases), strict=True)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"{len(cases)} hard formulas, of which {sum(warned)} warn; {megabytes:.0f} MB at most")
    print(f"  median build: {median(own):.2f} s, {median(own) / median(peer):.0f} times lambdify's")
    print(f"  slowest: {max(own) / median(own):.1f} times the median, {cases[own.index(max(own))][0][:70]}")


def against_the_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=False)
    now = first_export(ROOT, folder / "now")
    print(f"First export of the papers: {now:.0f} s of processor time")
    if archive.returncode == 0:
        (release := folder / "release").mkdir()
        subprocess.run(["tar", "-x"], cwd=release, input=archive.stdout, check=True)
        print(f"  over that of {RELEASE}: {now / first_export(release, folder / 'then'):.2f}")


def main():
    lines = [line for file in sys.argv[1:] for line in Path(file).read_text(encoding="utf-8").splitlines()]
    with tempfile.TemporaryDirectory() as folder:
        kept, os.environ["SYMGRIND_CACHE"] = os.environ.get("SYMGRIND_CACHE", ""), folder
        hard_formulas([(case["expr"], case["ranges"]) for case in map(json.loads, lines)] or FORMULAS)
        os.environ["SYMGRIND_CACHE"] = kept
        if not lines:
            against_the_release(Path(folder))


if __name__ == "__main__":
    main()
