"""The bundled exports against `lambdify` and numba: a million points and one point, one thread, all in one run.

A time is the least processor time of a few calls. A ratio is a geometric mean over formulas of ten operations or more;
for single numbers, over all. C that only adds up a formula's arguments shows the limit that `memory` sets.
"""

import random
import time
import timeit
import warnings
from dataclasses import replace
from statistics import geometric_mean

import numpy as np
import sympy as sp

from symgrind import to_function
from symgrind.derivation.verifying import verify_claims
from symgrind.export.accuracy.sample import drawn
from symgrind.export.formula import BINDERS
from symgrind.export.function import as_callable, python_definition
from symgrind.export.native import compiled
from symgrind.export.offers import Offer, routines
from symgrind.export.program import lowered
from symgrind.export.python_code import defined
from symgrind.export.runtime.calls import _Call
from symgrind.library.loading import load_all
from symgrind.library.paper import contents_of

POINTS = 1_000_000
OPERATIONS = 10
ROUNDS = 6  # at least
SECONDS = 2.5  # for which the rounds of one formula go on, at least
SHOWN = ("lambdify", "numba", "numpy", "c", "memory")
GROWN = 4  # formulas that are also run on ten times the points


def timed(functions, columns):
    """The contestants take turns in changing order, so that a busy machine and a warm cache serve them alike."""
    best, order = dict.fromkeys(functions, float("inf")), random.Random(5)
    rounds, until = 0, time.process_time() + SECONDS
    while (rounds := rounds + 1) <= ROUNDS or time.process_time() < until:
        for name, function in order.sample(list(functions.items()), len(functions)):
            started = time.process_time()
            function(*columns)
            best[name] = min(best[name], time.process_time() - started)
    return best


def points(formula, count):
    sample = drawn(formula, 2000, seed=5)
    rows = np.random.default_rng(5).integers(len(sample), size=count)
    return [column[rows] for column in sample.columns.values()]


def on_single_numbers(offer, routine):
    """The time of a call with floats, at the function's own example."""
    formula = offer.formula()
    expr = sp.Matrix(formula.entries) if formula.shape else formula.entries[0]
    functions = {"lambdify": sp.lambdify([v.symbol for v in formula.variables], expr)}
    functions["own"] = as_callable("f", offer.subject, routine, "numpy")
    call = f"function({', '.join(map(repr, routine.example[0]))})"
    timers = {
        name: timeit.Timer(call, timer=time.process_time, globals={"function": f}) for name, f in functions.items()
    }
    rounds = [{name: timer.timeit(200) for name, timer in timers.items()} for _ in range(100)]
    return {name: min(own[name] for own in rounds) for name in timers}


def by_numba(formula):
    """A compiled loop over the points, with common parts computed once; None if numba or a function is missing."""
    try:
        import numba
    except ImportError:
        return None
    symbols = [variable.symbol for variable in formula.variables]
    names = ", ".join(symbol.name for symbol in symbols)
    entries = tuple(sp.Float(entry) if entry.is_Number else entry for entry in formula.entries)
    space = {"np": np, "point": numba.njit(sp.lambdify(symbols, entries, "math", cse=True), error_model="numpy")}
    loop = f"""def loop({names}):
    result = np.empty((len({symbols[0]}), {len(entries)}))
    for i in range(len(result)):
        values = point({", ".join(f"{symbol}[i]" for symbol in symbols)})
        {"; ".join(f"result[i, {k}] = values[{k}]" for k in range(len(entries)))}
    return result"""
    exec(loop, space)
    function = numba.njit(space["loop"], error_model="numpy")
    try:
        function(*points(formula, 10))
    except numba.TypingError:
        return None
    return function


def contestants(offer, routine):
    formula = offer.formula()
    as_written = tuple(map(lowered, formula.entries))
    variants = {
        " unchecked": replace(routine, requirements=()),
        " as written": replace(routine, results=as_written, usually=None, usual_results=(), trusted=None),
    }
    if routine.accuracy.error_as_written is None:
        del variants[" as written"]
    functions = {"lambdify": sp.lambdify([v.symbol for v in formula.variables], list(formula.entries))}
    symbols = [sp.Symbol(variable.symbol.name) for variable in formula.variables]
    functions["memory"] = to_function([sp.Add(*symbols)] * len(as_written), symbols, backend="c")
    for backend in ("numpy", "c"):
        functions[backend] = as_callable("f", offer.subject, routine, backend)
        for kind, own in variants.items():  # as in a file: a live function would compute each 0/0 again, and slowly
            call = compiled(own) if backend == "c" else _Call
            functions[backend + kind] = defined(python_definition("f", offer.subject, own), "f", own, call)
    return functions | ({"numba": function} if (function := by_numba(formula)) else {})


def chosen_offers():
    """Roots and integrals are left out, as `lambdify` has no code for them on arrays."""
    exports = [export for paper in load_all([]) for export in contents_of(paper).exports]
    exports = [export for export in exports if not export.expr.has(*BINDERS)]
    results = verify_claims(claim for export in exports for claim in export.premises)
    return [Offer(export, results) for export in exports]


def ratio(times, slower, faster):
    ratios = [t[slower] / t[faster] for t in times if slower in t and faster in t]
    if not ratios:
        return "not measured"
    return f"{geometric_mean(ratios):.2f} ({len(ratios)} formulas, {min(ratios):.2f} to {max(ratios):.2f})"


def main():
    warnings.simplefilter("ignore", RuntimeWarning)  # some formulas are not real all over their ranges
    offers = chosen_offers()
    times, growth, single = [], [], []
    print(f"{'ms for a million points':42}{''.join(f'{name:>9}' for name in SHOWN)}")
    for offer, routine in zip(offers, routines(offers), strict=True):
        if any(node.iterates for node in routine.nodes):  # in a condition
            continue
        single.append(on_single_numbers(offer, routine))
        if sp.count_ops(offer.export.expr) < OPERATIONS:
            continue
        functions = contestants(offer, routine)
        times.append(own := timed(functions, points(offer.formula(), POINTS)))
        cells = (f"{own[name] * 1e3:9.1f}" if name in own else f"{'-':>9}" for name in SHOWN)
        label = f"{offer.export.claim.paper}:{offer.export.name}"
        print(f"{label:42}{''.join(cells)}{' *' * ('c as written' in own)}", flush=True)
        if len(growth) < GROWN and len(routine.variables) <= 4:
            few = {name: functions[name] for name in ("lambdify", "numpy", "c")}
            growth.append({name: t / own[name] for name, t in timed(few, points(offer.formula(), 10 * POINTS)).items()})
    print("* rewritten to keep its digits\n\nTimes as fast:")
    print(f"  C, against lambdify: {ratio(times, 'lambdify', 'c')}")
    print(f"  C that only adds up its arguments, against lambdify: {ratio(times, 'lambdify', 'memory')}")
    print(f"  C, against numba: {ratio(times, 'numba', 'c')}")
    for title, rewritten in (("not rewritten", False), ("rewritten", True)):
        among = [own for own in times if ("c as written" in own) == rewritten]
        print(f"  NumPy, against lambdify, {title}: {ratio(among, 'lambdify', 'numpy')}")
    print(f"Time of a call on single numbers, over lambdify's: {ratio(single, 'own', 'lambdify')}")
    print("Time with, over time without:")
    for backend, title in (("numpy", "NumPy"), ("c", "C")):
        print(f"  rewrites, {title}: {ratio(times, backend, f'{backend} as written')}")
        print(f"  domain checks, {title}: {ratio(times, backend, f'{backend} unchecked')}")
    grown = ", ".join(f"{name} {geometric_mean(own[name] for own in growth):.1f}" for name in growth[0])
    print(f"Time at ten times the points, over time at a million: {grown}")


if __name__ == "__main__":
    main()
