"""The checker's word on a rewrite. No form is used without it."""

from collections.abc import Sequence

import sympy as sp

from symgrind.checker import Domain, Setting, counterexample, guards, is_implied, is_zero, search, size
from symgrind.export.accuracy.budget import Budget
from symgrind.export.forms import Tail, exact
from symgrind.export.operations import FUNCTIONS
from symgrind.export.series import expansion
from symgrind.model.results import Verdict
from symgrind.model.statements import Problem, Relation
from symgrind.running.time_limits import attempt

_PROOF_SECONDS = 0.3


def is_sound(old: sp.Expr, new: sp.Expr, tests: Sequence[sp.Basic], box: Domain, budget: Budget) -> bool:
    """Whether the two are equal wherever the tests hold and both are real: proved, or else supported by a search."""
    left, right = exact(old), exact(new)
    domain = _where(box, tests).including(left.free_symbols)
    setting = Setting.of(Problem(Relation(left, "=", right), domain.conditions))
    work = size(left) + size(right)
    budget.spend(20 + work)
    if counterexample(setting):
        return False
    budget.spend(3 * work)
    if attempt(_PROOF_SECONDS, is_zero, left - right, domain):
        return True
    budget.spend(300 + 10 * work)
    return search(setting).verdict == Verdict.SUPPORTED


def stays_defined(old: sp.Expr, new: sp.Expr, tests: Sequence[sp.Basic], box: Domain) -> bool:
    """Whether it is plain that the new form has a value wherever the old one has."""
    domain = _where(box, tests).where(*guards(exact(old)))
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


def _where(box: Domain, tests: Sequence[sp.Basic]) -> Domain:
    return box.where(*(Relation(exact(test.lhs), test.rel_op, test.rhs) for test in tests))
