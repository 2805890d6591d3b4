"""Claims under a nonlinear equation, which no sample point meets by chance.

An equation that can be solved for a symbol gives one case for each solution: s**2 + c**2 = 1 gives two. Otherwise a
claim is refuted at a `Root` of the equation, and proved by algebra or by signs, for all roots at once. Agreement at a
few roots supports nothing, as there may be others.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain, exactly, normalised
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.factors import vanishes_with
from symgrind.checker.expressions.solutions import solutions
from symgrind.checker.methods.shape.connectedness import function_goal
from symgrind.checker.methods.shape.root_counting import roots
from symgrind.checker.numerics.balls import ball_at
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.checker.numerics.trees import BINDERS, CALCULUS, symbols_in
from symgrind.checker.provers.sign.forms import sign_factors
from symgrind.checker.provers.sign.goals import Prover
from symgrind.checker.provers.sign.implication import is_implied
from symgrind.checker.provers.sign.rules import goal_for, quick_signs
from symgrind.checker.provers.thorough import careful_prover, follows_from, is_zero
from symgrind.checker.refute.exact_points import crossings
from symgrind.checker.refute.search import confirmed, counterexample
from symgrind.checker.sampling import between, defined_points
from symgrind.checker.setting import Setting, has_room
from symgrind.checker.verdict import Enclosure, Evidence, Exact, Examine, Inconclusive, Nowhere, weakest
from symgrind.model.roots import Root
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.running.time_limits import attempt

_EACH = "at each solution of the conditions, "
_MAX_CASES = 8
_MAX_INSTANCES = 12
_PROOF_SECONDS = 3.0


def decide_implicit(setting: Setting, decide: Examine) -> Evidence | None:
    if not any(_unknowns(setting, equation) for equation in _equations(setting)):
        return None
    relation = setting.statement
    if not isinstance(relation, Relation) or any(part.has(*CALCULUS) for part in relation.parts):
        found = _by_cases(setting, decide)
        refutations = (
            result for there in islice(_instances(setting), 3) if (result := decide(there.problem())).refutes
        )
        return found or next(refutations, None)
    instances = []
    for there in islice(_instances(setting), _MAX_INSTANCES):
        # With decimals it is for `decide` to say whether they may be rounded.
        if (refuted := counterexample(there)) and not (relation.decimals and decide(there.problem()).holds):
            return refuted
        instances.append(there)

    def standing(proof: Evidence | None) -> Evidence | None:
        checked = (confirmed(there, proof) for there in instances if proof)
        return next((result for result in checked if not isinstance(result, Nowhere)), None)

    if relation.op == "=" and (proved := standing(attempt(_PROOF_SECONDS, _by_algebra, setting, relation))):
        return proved
    found = _by_cases(setting, decide)
    if found and (found.proves or found.refutes):
        return found
    if not instances:
        return found
    unknown = Inconclusive("search", "nothing is against it at the solutions that were tried, but there is no proof")
    return standing(_by_signs(setting, relation)) or found or unknown


def _equations(setting: Setting) -> list[Relation]:
    return [c for c in setting.stated.constraints if c.op == "=" and symbols_in(c.lhs) and not c.lhs.has(*BINDERS)]


def _unknowns(setting: Setting, equation: Relation) -> list[sp.Symbol]:
    """The symbols that the equation may be solved for; first those that the statement uses least."""
    parts = setting.statement.parts
    moving = {s for part in parts for node in part.atoms(*BINDERS) for arg in node.args[1:] for s in _variables(arg)}
    free = (symbol for symbol in symbols_in(equation.lhs) if not symbol.is_integer and symbol not in moving)
    return sorted(free, key=lambda symbol: sum(part.count(symbol) for part in parts))


def _variables(arg: sp.Basic) -> tuple[sp.Basic, ...]:
    return arg.args[:1] if isinstance(arg, sp.Tuple) else (arg,)


def _without(domain: Domain, *constraints: Relation) -> Domain:
    return Domain(domain.spans, tuple(c for c in domain.constraints if c not in constraints))


def _instead(setting: Setting, equation: Relation, *conditions: Relation) -> Problem:
    return replace(setting, domain=_without(setting.domain, equation)).problem(*conditions)


def _cases(setting: Setting) -> list[Problem] | None:
    """Problems that together are this one, each with an equation solved; as few as can be found."""
    loose = _without(setting.domain, *_equations(setting))
    choices = []
    for equation in _equations(setting):
        for symbol in _unknowns(setting, equation):
            cases = solutions(equation.lhs, symbol, loose.spans, partial(quick_signs, domain=loose))
            if cases is not None and len(cases) <= _MAX_CASES:
                problems = (_instead(setting, equation, *case) for case in cases)
                choices.append([problem for problem in problems if not _is_empty(problem)])
                if len(choices[-1]) <= 1:
                    return choices[-1]
    return min(choices, key=len, default=None)


def _is_empty(problem: Problem, thorough: bool = False) -> bool:
    """Whether one of the conditions is proved to fail wherever the others hold."""
    domain = Setting.of(problem).domain
    if any(c.op != "=" for c in domain.constraints) and not thorough and has_room(problem):
        return False
    for condition in domain.conditions:
        others = [other for other in domain.conditions if other != condition]
        opposite = normalised(condition.opposite)
        if opposite is None or is_implied(opposite, Domain.of(symbols_of(condition), others)):
            return True
        if thorough and follows_from(opposite, others):
            return True
    return False


def _by_cases(setting: Setting, decide: Examine) -> Evidence | None:
    cases = _cases(setting)
    results = ((case, decide(case)) for case in (_only_root(setting) if cases is None else cases))
    kept = (found for case, found in results if not (isinstance(found, Nowhere) and _is_empty(case, thorough=True)))
    first = next(kept, None)
    whole = first and (first if first.refutes else weakest([first, *kept]))
    if whole is None or isinstance(whole, Nowhere):
        return None
    return replace(whole, detail=_EACH + whole.detail.removeprefix(_EACH)) if whole.holds else whole


def _only_root(setting: Setting) -> list[Problem]:
    """The one case, if an equation in one symbol has just one root."""
    for equation in _equations(setting):
        if len(unknowns := _unknowns(setting, equation)) == len(symbols_in(equation.lhs)) == 1:
            own = (c for c in _without(setting.domain, equation).constraints if symbols_in(c.lhs) == tuple(unknowns))
            line = Domain({unknowns[0]: setting.domain.spans[unknowns[0]]}, tuple(own))
            found = list(islice(_roots(equation.lhs, unknowns[0], line), 2))
            goal = len(found) == 1 and function_goal(equation.lhs, line)
            if goal and len(roots(careful_prover(), goal, unknowns[0]) or ()) == 1:
                return [_instead(setting, equation, *found[0])]
    return []


def _instances(setting: Setting) -> Iterator[Setting]:
    """Parts of the domain that have no equation left."""
    equations = _equations(setting)
    if not equations:
        yield setting
        return
    problems: Any = _cases(setting)
    if problems is None:
        equation, loose = min(equations, key=lambda c: len(symbols_in(c.lhs))), _without(setting.domain, *equations)
        places = (
            place for x in _unknowns(setting, equation)[:3] for place in islice(_roots(equation.lhs, x, loose), 6)
        )
        problems = (_instead(setting, equation, *place) for place in places)
    for problem in problems:
        yield from _instances(Setting.of(problem))


def _roots(expr: sp.Expr, unknown: sp.Symbol, domain: Domain) -> Iterator[list[Relation]]:
    """Values for all the symbols of `expr` at which it is zero: round numbers, and a Root for the unknown."""
    others = [symbol for symbol in symbols_in(expr) if symbol != unknown]
    for base in defined_points([expr], domain, 3 if others else 1, roundest=True):
        fixed = {symbol: exactly(base)[symbol] for symbol in others}
        function = substituted(expr, fixed)
        brackets = crossings(expr, unknown, base, domain, (expr,))
        for root in filter(None, (_isolated(function, unknown, *ends) for ends in brackets)):
            yield [Relation(symbol, "=", value) for symbol, value in (*fixed.items(), (unknown, root))]


def _isolated(function: sp.Expr, unknown: sp.Symbol, low: Fraction, high: Fraction) -> sp.Expr | None:
    """A zero of a continuous function that changes sign, in a bracket so narrow that it holds no other."""
    slope, first = derivative(function, unknown), ball_at(function, {unknown: low})
    for _ in range(40):
        ends = sp.Rational(low), sp.Rational(high)
        centre = between(low, high, 0.5)
        if substituted(function, {unknown: sp.Rational(centre)}) == 0:
            return sp.Rational(centre)
        if 0 not in range_of(slope, {unknown: Span(*ends, False, False)}).signs:
            return Root(function, unknown, *ends)
        value = ball_at(function, {unknown: centre})
        if first is None or value is None or value.contains(0) or first.contains(0):
            break
        low, high = (centre, high) if (value > 0) == (first > 0) else (low, centre)
    return None


def _by_algebra(setting: Setting, relation: Relation) -> Evidence | None:
    loose = _without(setting.domain, *_equations(setting))
    gap = rewritten(relation.lhs) - rewritten(relation.rhs)
    zeros = [
        sp.Mul(*(u for u, count in sign_factors(c.lhs, loose.spans) if count > 0 and 0 in quick_signs(u, loose)))
        for c in _equations(setting)
    ]
    if vanishes_with(gap, zeros, loose.spans) or is_zero(gap, loose):
        return Exact("exact algebra", "the difference of the two sides reduces to 0 by the equations that are assumed")
    return None


def _by_signs(setting: Setting, relation: Relation) -> Evidence | None:
    """Directly; or by showing that an equation has no solution where the relation fails."""
    gap, prover = rewritten(relation.lhs) - rewritten(relation.rhs), careful_prover()
    failure = relation.opposite
    goals = [(goal_for(c.lhs, _without(setting.domain, c).where(failure)), "!=") for c in _equations(setting)]
    for goal, op in (*goals, (goal_for(gap, setting.domain), relation.op)):
        if prover.sparingly(0.5, Prover.proves, goal, op):
            return Enclosure("error bounds", "by intervals, factors and slopes, it holds at each solution")
    return None
