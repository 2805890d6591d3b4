"""Whether a rewrite is right. No form is used without this.

Each rewrite is an identity, given some signs at one point. So it can fail only in whole regions, where a sign is other:
ball arithmetic looks for one all over the domain. Where it can say too little, the checker must give a proof.
"""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from symgrind.checker import Domain, guards, is_implied, is_zero, size
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.reference import are_equal
from symgrind.export.accuracy.sample import Sample, comparison, thinned
from symgrind.export.forms import Tail, exact
from symgrind.export.operations import FUNCTIONS
from symgrind.export.program import lowered
from symgrind.export.series import expansion
from symgrind.model.statements import Relation
from symgrind.running.time_limits import attempt

_PROOF_SECONDS = 0.5
_PLAIN = 60  # nodes; of a larger form it is seldom plain, and slow to find out
_DRAWN, _COMPARED, _ENOUGH = 4000, 100, 30  # points
_SPREADS = (0.2, 2)  # decades


def is_sound(
    old: sp.Expr, new: sp.Expr, tests: Sequence[sp.Basic], sample: Sample, box: Domain, budget: Budget
) -> bool:
    """Whether the two are equal wherever the tests hold and both are real."""
    left, right = exact(old), exact(new)
    points = sample.scattered(_DRAWN, _SPREADS).affordable([lowered(left)])
    inside = [*tests, *map(comparison, box.including(sample.columns).conditions)]
    chosen = np.all([~points.typical, *map(points.doubles, inside)], axis=0)
    points = points.part(np.flatnonzero(chosen)[: 8 * _COMPARED])
    is_real = ~np.isnan(points.doubles(old)) | ~np.isnan(points.doubles(new))
    count, agreeing, work = round(_COMPARED * thinned([lowered(old)])), 0, size(left) + size(right)
    budget.spend(40 + work // 2)
    for index in np.flatnonzero(is_real)[:count]:
        if (equal := are_equal(left, right, points.point(index))) is False:
            return False
        agreeing += bool(equal)
    budget.spend(work if agreeing >= _ENOUGH else 10 * work)
    return agreeing >= _ENOUGH or bool(attempt(_PROOF_SECONDS, is_zero, left - right, _where(box, tests, left)))


def stays_defined(old: sp.Expr, new: sp.Expr, tests: Sequence[sp.Basic], box: Domain) -> bool:
    """Whether it is plain that the new form has a value wherever the old one has."""
    if size(new) > _PLAIN:
        return False
    domain = _where(box, tests, exact(old)).where(*guards(exact(old)))
    # A tail has a value at zero, though its formula has none; elsewhere it needs only what its function needs.
    tails = sorted(new.atoms(Tail), key=sp.default_sort_key)
    opaque = {
        tail: sp.Symbol(f"tail{n}", real=True, positive=_is_positive(tail) or None) for n, tail in enumerate(tails)
    }
    parts = [new.xreplace(opaque), *(expansion(t.args[0]).total(t.args[2].xreplace(opaque)) for t in tails)]
    return all(is_implied(guard, domain) for part in parts for guard in guards(exact(part)))


def _is_positive(tail: Tail) -> bool:
    """Whether it is f(w)/w for a rising f."""
    record = FUNCTIONS.get(str(tail.args[0]))
    is_monotone = record and record.arity == 1 and len(record.monotone()) == 1
    return bool(is_monotone and tail.args[1] == 1 and expansion(tail.args[0]).coefficient(1) > 0)


def _where(box: Domain, tests: Sequence[sp.Basic], expr: sp.Expr) -> Domain:
    relations = (Relation(exact(test.lhs), test.rel_op, test.rhs) for test in tests if test.is_Relational)
    return box.including(expr.free_symbols).where(*relations)
