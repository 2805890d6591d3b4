"""Approximations: `a ~ b` in a limit such as x << 1, `a = b + O(x**4)`, and `a ~ b` with rounded coefficients.

In a limit, each printed term must be right. That is, the error must be small beside the change in b that would come
of leaving out any one term, however deep in b it stands. So cos(x) ~ 1 - x²/4 fails, though both sides tend to 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from symgrind.checker.expressions.complex_parts import Irreducible
from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain, linear_solution, normalised
from symgrind.checker.expressions.evaluation import as_written, difference, inserted, rewritten, substituted
from symgrind.checker.expressions.rewriting import rebuilt
from symgrind.checker.methods.complex_values import real_parts
from symgrind.checker.methods.rounding import by_rounded_coefficients, sides_with_decimals
from symgrind.checker.numerics.trees import INFINITE, nodes_in, symbols_in
from symgrind.checker.provers.limits.asymptotics import GROWING, LOGS, Scale
from symgrind.checker.provers.limits.germs import Germ
from symgrind.checker.provers.limits.outcomes import NoClosedForm
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sign.forms import preimages
from symgrind.checker.provers.thorough import follows_from, holds_near
from symgrind.checker.provers.values import value_of
from symgrind.checker.verdict import Counterexample, Evidence, Exact, Examine, Inconclusive, Sample, weakest
from symgrind.functions import record_of
from symgrind.model.nodes import O, is_complex
from symgrind.model.results import Witness
from symgrind.model.statements import Numerical, Problem, Relation, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text

_METHOD = "approximation"
_SMALL = sp.Symbol("ε", real=True)
_STEADY = (sp.exp, sp.log, sp.atan, sp.gamma, sp.loggamma, sp.factorial, sp.binomial, sp.harmonic)


class _NoLimit(Exception):
    """The message says why the conditions name no limit that can be taken."""


@dataclass(frozen=True)
class _Limit:
    """Values for the symbols, in terms of _SMALL, and the conditions that hold on the way."""

    values: dict[sp.Symbol, sp.Expr]
    conditions: tuple[Relation, ...]
    small: sp.Expr  # what _SMALL stands for

    def of(self, expr: sp.Expr) -> sp.Expr:
        return inserted(as_written(expr), self.values)

    def vanishing(self, expr: sp.Expr, decimals: tuple[str, ...] = ()) -> Problem:
        tends = sp.Add(sp.Limit(expr, _SMALL, 0, "+"), 1, evaluate=False)
        return Problem(Relation(tends, "=", sp.S.One, decimals), self.conditions)


def decide_approximation(problem: Problem, decide: Examine) -> Evidence | None:
    statement = problem.statement
    scales, conditions = sp.sift(problem.conditions, lambda condition: condition.op == "<<", binary=True)
    has_order = any(part.has(O, sp.Order) for part in statement.parts)
    op = statement.op if isinstance(statement, Relation) else None
    if not (scales or has_order or op in ("~", "<<")):
        return None
    if op == "<<":
        return Inconclusive(_METHOD, "<< names a limit, and is no claim; make it a condition, or write an inequality")
    try:
        if isinstance(statement, Relation) and has_order:
            return _with_order(statement, scales, conditions, decide)
        exact = Problem(
            replace(statement, op="=") if isinstance(statement, Relation) and op == "~" else statement,
            tuple(conditions),
        )
        evidence = decide(exact)
        if evidence.holds or (op != "~" and not evidence.refutes) or op is None:
            return evidence if op or not evidence.refutes or isinstance(statement, Numerical) else _unsure()
        if not isinstance(statement, Relation) or op not in ("=", "~"):
            return _unsure()
        if scales and symbols_of(*scales) & symbols_of(statement):
            return _in_each_limit(statement, scales, conditions, partial(_term_by_term, statement, decide=decide))
    except _NoLimit as reason:
        return Inconclusive(_METHOD, str(reason))
    if op == "=":
        return _unsure() if symbols_of(*scales) & symbols_of(*conditions) else evidence
    mend = "an approximation needs a limit such as x << 1, a rounded coefficient, or an error bound as an inequality"
    return by_rounded_coefficients(exact) or Inconclusive(_METHOD, mend)


def _needs_whole(statement: Relation, scales: Sequence[Relation]) -> bool:
    """Whether a whole number tends to its limit inside anything that may oscillate between whole numbers."""
    whole = [symbol for symbol in symbols_of(*scales) if symbol.is_integer]
    for binder in (node for part in statement.parts for node in part.atoms(sp.Integral) if node.has(*whole)):
        whole += binder.variables
    for node in (node for part in statement.parts for node in nodes_in(part) if node.has(*whole)):
        if node.is_Pow and node.exp.has(*whole) and not rewritten(node.base).is_nonnegative:
            return True
        if is_complex(node) or (record_of(node) and not isinstance(node, _STEADY)) or isinstance(node, sp.Piecewise):
            return True
    return False


def _unsure() -> Evidence:
    return Inconclusive(_METHOD, "it does not hold everywhere, and << gives no range; state one, such as x < 0.1")


def _in_each_limit(
    statement: Relation, scales: Sequence[Relation], conditions: Sequence[Relation], judge: Callable[[_Limit], Evidence]
) -> Evidence:
    """The result lists what the scales leave open, and how it was taken."""
    limits = _limits(scales, conditions)
    for n, value in (item for limit in limits for item in limit.values.items() if item[0].is_integer):
        generic = substituted(value, dict.fromkeys(value.free_symbols - {_SMALL}, sp.pi))
        if value.has(_SMALL) and _end_of(generic, _SMALL, sp.S.Zero) not in INFINITE:
            raise _NoLimit(f"{n} is a whole number, so it can only tend to infinity")
    evidence = weakest(map(judge, limits))
    if evidence.refutes and _needs_whole(statement, scales):
        return Inconclusive(_METHOD, "it fails along the real numbers, but may hold along the whole ones")
    taken = sorted(f"{symbol} is held fixed" for symbol in symbols_of(*scales) - set(limits[0].values))
    taken += ["the small quantities are of one order"] * (len(scales) > 1)
    return replace(evidence, conditions=(*evidence.conditions, *taken)) if evidence.holds else evidence


def _limits(scales: Sequence[Relation], conditions: Sequence[Relation]) -> list[_Limit]:
    """Each way in which the scales can be met within the conditions: x**2 << 1 is met from both sides of 0."""
    sides = (side for scale in scales for side in scale.parts if side.free_symbols)
    signs = [Relation(side, ">", sp.S.Zero) for side in sides if not is_complex(side)]
    small, found = rewritten(scales[0].lhs) / rewritten(scales[0].rhs), []
    for values in _paths(scales):
        stated = (*conditions, *signs, *Domain.of(values).conditions)
        moved = [condition.map(partial(inserted, values=values)) for condition in stated]
        moving, fixed = sp.sift(moved, lambda condition: _SMALL in symbols_of(condition), binary=True)
        near = partial(holds_near, variable=_SMALL, end=sp.S.Zero, side=1)
        if any(near(condition.opposite, conditions=fixed) for condition in moving):
            continue
        fixed += filter(None, map(_without_small, moving))  # of a condition such as ε*R > 0, what is left is R > 0
        if not all(near(condition, conditions=fixed) for condition in moving):
            break
        found.append(_Limit(values, tuple(fixed), small))
    else:
        if found:
            return found
    raise _NoLimit(f"it is not proved that the other conditions hold where {' and '.join(map(str, scales))}")


def _paths(scales: Sequence[Relation]) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    """The first ratio of a small side to a large one becomes _SMALL; a further one, a positive multiple of it."""
    *earlier, scale = scales
    for values in _paths(earlier) if earlier else [{}]:
        ratio = substituted(rewritten(scale.lhs) / rewritten(scale.rhs), values)
        share = sp.Symbol(f"({to_text(scale.lhs / scale.rhs)})/ε", positive=True) if earlier else sp.S.One
        if any(map(is_complex, ratio.free_symbols)):  # it may come from any direction
            ratio = ratio.replace(sp.Abs, lambda inside: inside)
            share *= sp.exp(sp.I * sp.Symbol(f"arg({to_text(ratio)})", real=True))
        named = (s for side in scale.parts for s in symbols_in(substituted(side, values)) if s != _SMALL)
        symbols = sorted(named, key=lambda s: bool(s.is_integer and scale.lhs.has(s)))  # no whole number vanishes
        solved = ((s, roots) for s in symbols if (roots := preimages(ratio, share * _SMALL, s)))
        symbol, roots = next(solved, (None, []))
        if not roots or any(wave.has(symbol) for wave in ratio.atoms(sp.sin, sp.cos, sp.tan)):
            raise _NoLimit(f"the condition {scale} cannot be solved for one symbol; write it like x << 1 or s << R")
        for root in dict.fromkeys(roots):
            yield {other: substituted(value, {symbol: root}) for other, value in values.items()} | {symbol: root}


def _without_small(condition: Relation) -> Relation | None:
    constraint = normalised(condition)
    factor, power = constraint.lhs.as_independent(_SMALL, as_Add=False) if constraint else (None, None)
    return (
        replace(constraint, lhs=factor)
        if constraint and power is not None and power.as_base_exp()[0] == _SMALL
        else None
    )


def _term_by_term(statement: Relation, limit: _Limit, decide: Examine) -> Evidence:
    error, parts = limit.of(difference(statement)), []

    def small_beside(effect: sp.Expr) -> Problem:
        return limit.vanishing(sp.Mul(error, sp.Pow(effect, -1, evaluate=False), evaluate=False), statement.decimals)

    for name, effect in _effects(statement, limit):
        problem = small_beside(effect)
        evidence = decide(problem)
        if evidence.refutes:
            rounded = by_rounded_coefficients(problem)
            if statement.decimals and not (rounded and rounded.refutes):
                hidden = [*_effects_of_arguments(statement, limit), *_effects_of_factors(statement, limit)]
                is_whole = not (hidden or statement.rhs.has(sp.Add) or all(sides_with_decimals(statement)))
                return rounded if rounded and is_whole else Inconclusive(_METHOD, "it fails if its decimals are exact")
            detail = f"the error is not small beside {to_text(name)}{_size(error, limit)}"
            witness = evidence.witness and Witness(evidence.witness.point, "an error that is not small", to_text(name))
            return Counterexample(_METHOD, detail, witness)
        parts.append(evidence)
    evidence = weakest(parts)
    if not evidence.holds:
        return evidence
    for call, effect in _effects_of_arguments(statement, limit):
        if not decide(small_beside(effect)).holds:
            detail = f"the sides agree at first, but the error is not small beside the change of {to_text(call)}"
            return Inconclusive(_METHOD, detail + _size(error, limit))
    for factor, effect in _effects_of_factors(statement, limit):
        if decide(small_beside(effect)).refutes:
            detail = f"the sides agree at first, but the error is not small beside the effect of the factor {factor}"
            return Inconclusive(_METHOD, detail + _size(error, limit))
    return replace(evidence, method=_METHOD, detail=f"each printed term is right{_size(error, limit)}")


def _new_parts(statement: Relation, limit: _Limit) -> list[sp.Expr]:
    """The parts of the right side that change in the limit. A factor of both sides approximates nothing."""
    old, new = (sp.Mul.make_args(rewritten(side)) for side in statement.parts)
    nodes = dict.fromkeys(node for factor in new if factor not in old for node in nodes_in(factor))
    return [node for node in nodes if node.has(*limit.values)]


def _effects(statement: Relation, limit: _Limit) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The whole right side; and each term of a sum in it, with the difference that leaving it out makes."""
    formula = rewritten(statement.rhs)
    yield formula, limit.of(formula) if formula != 0 else sp.S.One
    for total in (node for node in _new_parts(statement, limit) if node.is_Add):
        for term in total.args:
            effect = formula - formula.xreplace({total: total - term})
            if effect != 0 and not effect.has(sp.nan, sp.zoo, *INFINITE) and _is_minor(term, total, limit):
                yield term, limit.of(effect)


def _effects_of_arguments(statement: Relation, limit: _Limit) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The same for each function of a vanishing argument, such as exp(2*x), which hides a sum 1 + 2*x + ..."""
    formula, domain = rewritten(statement.rhs), Domain.of((), limit.conditions)
    for call in (node for node in _new_parts(statement, limit) if record_of(node) or node.is_Pow):
        argument = sp.Abs(rewritten(limit.of(call.args[-1])))
        end = value_of(sp.Limit(argument, _SMALL, 0, "+"), domain)
        start = rebuilt(call, (*call.args[:-1], sp.S.Zero))
        if end and end.expr == 0 and start.is_nonzero:
            yield call, limit.of(formula - formula.xreplace({call: start}))


def _effects_of_factors(statement: Relation, limit: _Limit) -> Iterator[tuple[str, sp.Expr]]:
    """The same for a constant factor in an argument: log(3*x) hides a sum log(x) + log(3)."""
    formula = rewritten(statement.rhs)
    for call in (node for node in _new_parts(statement, limit) if record_of(node) and not isinstance(node, sp.exp)):
        factor, rest = call.args[-1].as_independent(*limit.values, as_Add=False)
        if abs(factor) != 1 and rest != 1:
            doubled = rebuilt(call, (*call.args[:-1], 2 * call.args[-1]))
            yield to_text(factor), limit.of(formula - formula.xreplace({call: doubled}))


def _is_minor(term: sp.Expr, total: sp.Expr, limit: _Limit) -> bool:
    """Without a leading term, or one that cancels, a sum may not even be real. The whole answers for those."""
    share = value_of(sp.Limit(limit.of(term / (total - term)), _SMALL, 0, "+"), Domain.of((), limit.conditions))
    return share is None or share.expr not in (*INFINITE, -1)


def _size(error: sp.Expr, limit: _Limit) -> str:
    """The leading term of the error, in words."""
    with suppress(NoClosedForm):
        nonzero = [Relation(symbol, "!=", sp.S.Zero) for symbol in error.free_symbols - {_SMALL}]
        scale = Scale(Parameters(Domain.of(error.free_symbols - {_SMALL}, (*limit.conditions, *nonzero))))
        constant, monomial = scale.leading(Germ(scale, _SMALL, 1 / GROWING).of(error))
        term = (constant * monomial).xreplace({GROWING: 1 / limit.small, LOGS[1]: sp.log(1 / limit.small)})
        if not term.has(sp.Dummy):
            return f"; the error is about {to_text(term)}"
    for power in range(8, 0, -1):  # the coefficient turns on the parameters, but the order may not
        found = value_of(sp.Limit(error / _SMALL**power, _SMALL, 0, "+"), Domain.of((), limit.conditions))
        if found and found.expr not in INFINITE:
            return f"; the error is about {to_text(sp.factor(found.expr) * limit.small**power)}"
    return ""


def _with_order(statement: Relation, scales: list[Relation], conditions: list[Relation], decide: Examine) -> Evidence:
    """With no limit named, the remainder's symbol tends to 0; or to infinity, if that makes it small."""
    orders = {node for part in statement.parts for node in part.atoms(O, sp.Order)}
    marker = sp.Dummy(real=True)
    gap = rewritten(exchanged(difference(statement), dict.fromkeys(orders, marker)))
    weight = derivative(gap, marker)
    count = sum(part.count(node) for part in statement.parts for node in orders)  # two alike are not the same number
    if statement.op not in "=~" or count > 1 or weight.has(marker) or weight == 0:
        raise _NoLimit("an equation may have one term O(...), added to a side")
    bound = rewritten(next(iter(orders)).args[0])
    elsewhere = None  # the other end, if the formula makes as much sense there
    if not scales:
        if len(bound.free_symbols) != 1:
            raise _NoLimit(f"nothing says what is small in O({to_text(bound)}); add a condition such as x << 1")
        (x,) = bound.free_symbols
        point, _ = linear_solution(bound.as_base_exp()[0], x) or (sp.S.Zero, None)
        near = _end_of(bound, x, point)
        is_large = x.is_integer or near != 0
        if is_large and not (x.is_integer or near in INFINITE or _end_of(bound, x, sp.oo) == 0):
            raise _NoLimit(f"O({to_text(bound)}) is small neither at {point} nor at infinity; add a condition with <<")
        small, large = Relation(sp.Abs(x - point), "<<", sp.S.One), Relation(sp.S.One, "<<", x)
        scales = [large if is_large else small]
        conditions = [*conditions, *(guard for guard in guards(gap) if guard.op != "!=" and guard.lhs.has(x))]
        kept = next(exchanged(part, dict.fromkeys(orders, sp.S.Zero)) for part in statement.parts if part.has(*orders))
        share = value_of(sp.Limit(bound / rewritten(kept), x, point if is_large else sp.oo, "+"), Domain())
        if not x.is_integer and (rewritten(kept) == 0 or (share and share.expr == 0)):
            elsewhere = small if is_large else large
    error = exchanged(difference(statement), dict.fromkeys(orders, sp.S.Zero))
    evidence = _in_each_limit(
        statement, scales, conditions, partial(_within_order, error, weight, bound, decide=decide)
    )
    if evidence.refutes and elsewhere and decide(Problem(statement, (*conditions, elsewhere))).holds:
        return Inconclusive(_METHOD, f"it fails where {scales[0]}, but holds where {elsewhere}; add that condition")
    is_doubtful = evidence.refutes and statement.decimals
    return Inconclusive(_METHOD, "it fails if its decimals are exact") if is_doubtful else evidence


def _end_of(bound: sp.Expr, x: sp.Symbol, end: sp.Expr) -> sp.Expr | None:
    real = sp.Dummy(real=True)
    found = value_of(sp.Limit(exchanged(bound, {x: real}), real, end, "+"), Domain())
    return found and found.expr


def _within_order(gap: sp.Expr, weight: sp.Expr, bound: sp.Expr, limit: _Limit, decide: Examine) -> Evidence:
    error = limit.of(gap)
    ratio = sp.Mul(error, sp.Pow(limit.of(weight * bound), -1, evaluate=False), evaluate=False)
    # What is bounded is brought to 0 by any factor that vanishes, however slowly.
    damped = decide(limit.vanishing(ratio / sp.log(sp.log(1 / _SMALL))))
    if damped.refutes:
        witness = damped.witness and Witness(damped.witness.point, "a larger error", f"O({to_text(bound)})")
        return Counterexample(_METHOD, f"the error is not O({to_text(bound)}){_size(error, limit)}", witness)
    if not damped.holds:
        return damped
    parts = [ratio]
    with suppress(Irreducible):
        parts = list(real_parts(ratio, limit.conditions)) if is_complex(ratio) else parts
    bounded = [_is_bounded(part, limit) for part in parts]
    if False in bounded:
        return Counterexample(_METHOD, f"the error over {to_text(bound)} grows without bound, though slowly")
    if None in bounded and any(call.args[0].has(sp.log) for call in ratio.atoms(sp.log)):
        return Inconclusive(_METHOD, f"the error over {to_text(bound)} may grow without bound, though slowly")
    kind = Exact if all(bounded) and damped.proves else Sample
    detail = f"the error is O({to_text(bound)}){_size(error, limit)}"
    factor = (weight * bound).as_independent(*limit.values, as_Add=False)[0]
    sides = [] if follows_from(Relation(factor, "!=", sp.S.Zero), limit.conditions) else [f"{to_text(factor)} != 0"]
    return kind(_METHOD, detail, conditions=tuple(sides), cross_check=damped.cross_check)


def _is_bounded(ratio: sp.Expr, limit: _Limit) -> bool | None:
    """None if that is not known."""
    scale = Scale(Parameters(Domain.of(ratio.free_symbols - {_SMALL}, limit.conditions)))
    try:
        return scale.limit(Germ(scale, _SMALL, 1 / GROWING).of(ratio)) not in INFINITE
    except NoClosedForm:
        return None
