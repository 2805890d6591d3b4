"""The sign prover and the zero test at full strength. Each needs the other, and is handed its quick form here."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Literal

import sympy as sp

from symgrind.checker.expressions.domain import Domain, normalised
from symgrind.checker.expressions.evaluation import difference
from symgrind.checker.numerics.conditions import ANY, SIGNS_OF, Signs
from symgrind.checker.numerics.ranges import Box
from symgrind.checker.numerics.trees import INFINITE
from symgrind.checker.provers.limits.asymptotics import GROWING, Scale
from symgrind.checker.provers.limits.germs import Germ
from symgrind.checker.provers.limits.limits import approach, one_sided
from symgrind.checker.provers.limits.outcomes import NoClosedForm
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.limits.tails import tail_signs
from symgrind.checker.provers.sign.goals import Neighbours, Prover
from symgrind.checker.provers.sign.implication import is_implied
from symgrind.checker.provers.sign.rules import RULES, goal_for, quick_signs
from symgrind.checker.provers.zero.proof import reduces_to_zero
from symgrind.model.nodes import is_complex
from symgrind.model.statements import Relation, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.running.time_limits import attempt

Sign = Literal[">", ">=", "<", "<="]
_STRONGEST_FIRST: tuple[Sign, ...] = (">", "<", ">=", "<=")
_EFFORT = 100_000
_SECONDS = 2.0  # for one question to another prover


def careful_prover() -> Prover:
    return Prover(RULES, _EFFORT, Neighbours(_is_zero, _limit, leading_term, tail_signs))


def careful_signs(expr: sp.Expr, domain: Domain) -> Signs:
    signs = quick_signs(expr, domain)
    return signs if len(signs) == 1 else signs & careful_prover().deepening(goal_for(expr, domain)) or ANY


def sign(expr: sp.Expr, domain: Domain, thorough: bool = False) -> Sign | None:
    """The relation to 0 that provably holds at every point of the domain where `expr` is defined; None if unknown."""
    if is_complex(expr):
        return None
    signs = (careful_signs if thorough else quick_signs)(expr, domain)
    return next((op for op in _STRONGEST_FIRST if signs <= SIGNS_OF[op]), None)


def is_zero(expr: sp.Expr, domain: Domain) -> bool:
    """Whether `expr` is proved to be 0 wherever it is defined on the domain. False means only: not proved."""
    is_real = not any(map(is_complex, expr.free_symbols))  # the rules for roots, logarithms and moduli need that
    return bool(is_real or expr.is_rational_function()) and reduces_to_zero(expr, domain, careful_signs)


def _is_zero(expr: sp.Expr, box: Box, constraints: tuple[Relation, ...]) -> bool:
    return bool(attempt(_SECONDS, reduces_to_zero, expr, Domain(box, constraints)))


def _limit(expr: sp.Expr, variable: sp.Symbol, end: sp.Expr, side: int, box: Box) -> sp.Expr | None:
    others = Domain({symbol: span for symbol, span in box.items() if symbol != variable})
    with suppress(NoClosedForm):
        return attempt(_SECONDS, one_sided, expr, variable, end, side, Parameters(others))
    return None


def leading_term(expr: sp.Expr, variable: sp.Symbol, end: sp.Expr, side: int) -> tuple[int, int | None] | None:
    """For one symbol: the sign close enough to the end, and the order of the zero there if it is whole."""

    def work() -> tuple[int, int | None]:
        scale = Scale(Parameters(Domain()))
        germ = Germ(scale, variable, approach(end, side)).of(expr)
        base, power = scale.leading(germ)[1].as_base_exp()
        return scale.sign(germ), -int(power) if base == GROWING and power.is_Integer and power < 0 else None

    with suppress(NoClosedForm):
        return attempt(_SECONDS, work)
    return None


def holds_near(
    condition: Relation, variable: sp.Symbol, end: sp.Expr, side: int, conditions: Iterable[Relation]
) -> bool:
    """Whether it is proved to hold close enough to the end, from above (1) or below (-1), wherever these hold."""
    domain = Domain.of((symbols_of(condition) | end.free_symbols) - {variable}, conditions)
    scale, moving = Scale(Parameters(domain)), sp.Dummy(real=True)
    beside = () if end in INFINITE else (Relation(side * (moving - end), ">", sp.S.Zero),)
    constraint = normalised(condition.map(partial(exchanged, parts={variable: moving})))
    if constraint is None or is_implied(constraint, domain.where(*beside)):
        return True
    gap = exchanged(difference(condition), {variable: moving})
    with suppress(NoClosedForm):
        found = attempt(_SECONDS, lambda: scale.sign(Germ(scale, moving, approach(end, side)).of(gap)))
        return found in SIGNS_OF[condition.op]
    return False


def follows_from(condition: Relation, conditions: Iterable[Relation]) -> bool:
    """Whether it is proved to hold wherever these conditions hold and it has a meaning."""
    if any(map(is_complex, condition.parts)):  # the sign prover would find no real value, and so nothing against it
        return False
    if (constraint := normalised(condition)) is None:
        return True
    domain = Domain.of(symbols_of(constraint), (c for c in conditions if not any(map(is_complex, c.parts))))
    return is_implied(constraint, domain) or careful_prover().proves(goal_for(constraint.lhs, domain), constraint.op)
