"""The checker against `simplify(a - b) == 0` on generated identities, and a batch against one ten times as long."""

import json
import random
import tempfile
import time
from pathlib import Path

import sympy as sp

from benchmarks.running import run
from symgrind.running.time_limits import attempt

COUNT = 100
PEER_SECONDS = 5
WHERE = [f"0.1 < {name} < 0.9" for name in "abx"]
# Each function has its slope in a form that differentiating does not give, as a table of integrals would.
SLOPES = {
    "log(u + sqrt(u**2 + a**2))": "1/sqrt(u**2 + a**2)",
    "log(tan(u/2))": "csc(u)",
    "atan(sinh(u))": "sech(u)",
    "u*sqrt(a + u**2) + a*asinh(u/sqrt(a))": "2*sqrt(a + u**2)",
    "tan(u) + tan(u)**3/3": "sec(u)**4",
    "u - log(b + a*exp(u))": "b/(b + a*exp(u))",
    "2*atan(sqrt(u/a))/sqrt(a)": "1/(sqrt(u)*(a + u))",
    "(3*u - 2*a)*(a + u)**(3/2)": "15*u*sqrt(a + u)/2",
    "atanh(sin(u))": "sec(u)",
    "u**(a + 1)*((a + 1)*log(u) - 1)": "(a + 1)**2*u**a*log(u)",
}
INNER = {"x": "1", "b*x": "b", "x**2": "2*x", "x/(1 + b*x)": "1/(1 + b*x)**2", "(a + b*x)/2": "b/2"}


def identities(count: int) -> list[tuple[str, str]]:
    """Sums of two functions, each of an inner one, and their slopes."""
    rng, found = random.Random(0), []
    for _ in range(count):
        parts = [(rng.randrange(2, 99), rng.choice(list(SLOPES)), rng.choice(list(INNER))) for _ in range(2)]
        function = " + ".join(f"{n}*({outer.replace('u', f'({inner})')})" for n, outer, inner in parts)
        slope = " + ".join(
            f"{n}*{INNER[inner]}*{SLOPES[outer].replace('u', f'({inner})')}" for n, outer, inner in parts
        )
        found.append((f"diff({function}, x)", slope))
    return found


def batch(claims: list[tuple[str, str]]) -> tuple[int, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "claims.jsonl")
        file.write_text("".join(json.dumps({"claim": " = ".join(sides), "where": WHERE}) + "\n" for sides in claims))
        done = run("check", "--batch", str(file), "--json", "--jobs", "1")
    proved = sum(json.loads(line)["verdict"] == "proved" for line in done.output.splitlines())
    return proved, done.seconds, done.megabytes


def simplified(claims: list[tuple[str, str]]) -> tuple[int, float]:
    names = {name: sp.Symbol(name, positive=True) for name in "abx"}
    started = time.perf_counter()
    gaps = (sp.sympify(f"{left} - ({right})", names) for left, right in claims)
    return sum(attempt(PEER_SECONDS, sp.simplify, gap) == 0 for gap in gaps), time.perf_counter() - started


def main() -> None:
    proved, seconds, megabytes = batch(identities(COUNT))
    peer_proved, peer_seconds = simplified(identities(COUNT))
    print(f"symgrind proves {proved} of {COUNT} in {seconds:.1f} s, start-up included")
    print(f"simplify proves {peer_proved} in {peer_seconds:.1f} s: {peer_seconds / seconds:.1f} times as long")
    _, longer, larger = batch(identities(10 * COUNT))
    print(f"ten times the claims: {longer / seconds:.1f} times the time, {larger / megabytes:.2f} times the memory")
