"""Rules that change the variables, to fewer or simpler ones that reach every value of the expression."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, permutations, product

import sympy as sp
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.rewriting import instance
from symgrind.checker.numerics.conditions import ANY, Signs
from symgrind.checker.numerics.intervals import meet
from symgrind.checker.numerics.ranges import Span, interval, range_of
from symgrind.checker.numerics.spans import middle, point, span_of
from symgrind.checker.numerics.trees import calls_in, symbols_in
from symgrind.checker.provers.sign.algebra import is_hopeless, of_product
from symgrind.checker.provers.sign.forms import linear_in, sign_factors
from symgrind.checker.provers.sign.goals import Final, Goal, Prover


def _is_worthwhile(prover: Prover, goal: Goal) -> bool:
    """The parts of a piece need not be defined where the whole is, so no variable can stand for them."""
    return bool(prover.thorough) and not is_hopeless(goal) and not goal.expr.has(sp.Piecewise)


def by_period(prover: Prover, goal: Goal) -> Signs:
    """One period has every value of a function that depends on a symbol only through rational multiples of an angle."""
    for symbol in goal.symbols if _is_worthwhile(prover, goal) else ():
        waves = [
            wave
            for wave in goal.expr.atoms(TrigonometricFunction)
            if wave.has(symbol) and not isinstance(wave, sp.sinc)
        ]
        if not waves or interval(goal.box[symbol]).is_bounded:
            continue
        lines = [linear_in(sp.expand_mul(wave.args[0]), symbol) for wave in sp.ordered(waves)]
        rates = [rate / lines[0][0] for rate, _ in lines]
        elsewhere = goal.expr.xreplace({wave: sp.Dummy() for wave in waves})
        if elsewhere.has(symbol) or any(rest.has(symbol) for _, rest in lines) or lines[0][0].free_symbols:
            continue
        if all(rate.is_Rational for rate in rates) and 0 not in range_of(lines[0][0], {}).signs:
            turn = sp.pi * sp.ilcm(1, *(rate.q for rate in rates)) / abs(lines[0][0])
            angle = sp.Symbol(f"{symbol.name} (one period)", real=True)
            period = (
                replace(goal, constraints=()).putting({symbol: angle}).within(angle, Span(-turn, turn, True, False))
            )
            is_same = not (goal.constraints or symbol.is_integer)
            return Final(prover.signs(period)) if is_same else prover.partly(period)
    return ANY


def by_bounded_sum(prover: Prover, goal: Goal) -> Signs:
    """If a constraint bounds a sum such as a - b, and its symbols enter only through it, the sum is the variable."""
    for constraint in goal.constraints:
        total = constraint.lhs.as_independent(*goal.box, as_Add=True)[1]
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(total)]
        if len(terms) < 2 or not all(symbol in goal.symbols for _, symbol in terms):
            continue
        (slope, symbol), new = terms[0], sp.Symbol(f"({total})", real=True)
        renamed = goal.putting({symbol: (new - total + slope * symbol) / slope})
        if not renamed.expr.has(*(other for _, other in terms)):
            kept = tuple(c for c in renamed.constraints if set(symbols_in(c.lhs)) <= set(renamed.symbols))
            return prover.partly(replace(renamed, constraints=kept).within(new, span_of(range_of(total, goal.box))))
    return ANY


def by_fractional_part(prover: Prover, goal: Goal) -> Signs:
    """floor(u) is u - t, for some t in [0, 1). Other steps are defined by it."""
    for call, record in calls_in(goal.expr) if _is_worthwhile(prover, goal) else ():
        if record.inert and record.definition:
            return prover.signs(goal.about(goal.expr.xreplace({call: instance(record.definition, call.args)})))
        if record.steps:
            part = sp.Symbol(f"({call})", real=True)
            smooth = goal.about(goal.expr.xreplace({call: call.args[0] - part}))
            return prover.partly(smooth.within(part, Span(sp.S.Zero, sp.S.One, False)))
    return ANY


def by_image(prover: Prover, goal: Goal) -> Signs:
    """If the symbols enter only through one monotone function, its value is the variable, between its exact limits.

    So atan(u) < pi/2 holds, which intervals with a rounded pi cannot show.
    """
    for call, record in calls_in(goal.expr)[-1:] if goal.expr.is_Add and goal.expr.has(sp.pi) else ():
        courses = record.monotone() if record.arity == 1 and record.inverse else ()
        value = sp.Symbol(f"({call})", real=True)
        if len(courses) == 1 and (renamed := goal.expr.xreplace({call: value})).free_symbols == {value}:
            (low, first), (high, last) = sorted(zip(map(sp.S, courses[0][2:]), map(sp.S, courses[0][:2]), strict=True))
            span = Span(
                low, high, bool(first.is_infinite or low.is_infinite), bool(last.is_infinite or high.is_infinite)
            )
            return prover.partly(Goal(renamed, {value: span}, aim=goal.aim, depth=1), 0.3)
    return ANY


def by_whole_powers(prover: Prover, goal: Goal) -> Signs:
    """With x = s**q, roots of x become powers of s."""
    if len(goal.symbols) < 2 or goal.constraints or not _is_worthwhile(prover, goal):
        return ANY
    for symbol in goal.symbols:
        span = goal.box[symbol]
        roots = [p.exp.q for p in goal.expr.atoms(sp.Pow) if p.base == symbol and p.exp.is_Rational]
        if (degree := sp.ilcm(1, 1, *roots)) > 1 and span.low == 0 and span.high is sp.oo:
            root = sp.Symbol(f"{symbol.name} (root)", nonnegative=True)
            return prover.partly(goal.putting({symbol: root**degree}).within(root, span), 0.8)
    return ANY


def by_order(prover: Prover, goal: Goal) -> Signs:
    """One case for each order of like symbols, if the expression is symmetric in them, or zero where all are equal.

    The differences then become the variables. Orders that a symmetry maps to one another are one case.
    """
    if goal.constraints or not _is_worthwhile(prover, goal):
        return ANY
    for first in goal.symbols:
        twins = [s for s in goal.symbols if goal.box[s] == goal.box[first] and s.assumptions0 == first.assumptions0]
        alike = [s for s in twins if s == first or _is_symmetric(goal.expr, first, s)]
        forms = [goal.expr]
        if len(alike) < len(twins) <= 3 and twins[0] == first and _is_level(goal, twins):
            alike = twins
            forms = [goal.expr.xreplace(dict(zip(twins, order, strict=True))) for order in permutations(twins)]
        if len(alike) > 1 and prover.spend(goal.expr, 10):
            for larger, smaller in pairwise(alike):
                goal = goal.given(larger - smaller, ">=")
            return prover.sparingly(0.5, Prover.union, goal, [replace(goal, expr=f) for f in dict.fromkeys(forms)])
    return ANY


def _is_level(goal: Goal, twins: list[sp.Symbol]) -> bool:
    """Whether it seems to be zero at a point where these are equal."""
    value = point(middle(goal.box[twins[0]], twins[0]))
    return len(twins) == len(goal.symbols) > 2 and 0 in range_of(goal.expr, dict.fromkeys(twins, value)).signs


def by_orthants(prover: Prover, goal: Goal) -> Signs:
    """A polynomial on the whole space, one orthant at a time. Those on which it is the same polynomial are one case."""
    free = [symbol for symbol in goal.symbols if goal.box[symbol] == Span() and not symbol.is_nonzero]
    if not 1 < len(free) <= 4 or goal.constraints or not goal.expr.is_polynomial() or not _is_worthwhile(prover, goal):
        return ANY
    prover.spend(goal.expr, 2 ** len(free))
    flips = ({s: side * s for s, side in zip(free, sides, strict=True)} for sides in product((1, -1), repeat=len(free)))
    box = {**goal.box, **dict.fromkeys(free, Span(sp.S.Zero, low_open=False))}
    forms = dict.fromkeys(goal.expr.xreplace(flip) for flip in flips)
    cases = [replace(goal, expr=form, box=box) for form in forms]
    return prover.sparingly(0.5, Prover.union, goal, cases) if len(cases) <= 2 else ANY


def _is_symmetric(expr: sp.Expr, first: sp.Symbol, second: sp.Symbol) -> bool:
    """Intervals rule out most pairs, at far less cost than building the expression again."""
    at = {symbol: point(sp.Rational(1, 3 + place)) for place, symbol in enumerate(symbols_in(expr))}
    is_plausible = meet(range_of(expr, at), range_of(expr, {**at, first: at[second], second: at[first]}))
    return bool(is_plausible) and expr.xreplace({first: second, second: first}) == expr


def by_argument(prover: Prover, goal: Goal) -> Signs:
    """If some symbols enter only through one argument, that argument can take their place, over all its range."""
    if len(goal.symbols) < 2 or goal.constraints or not _is_worthwhile(prover, goal):
        return ANY
    for argument in _arguments(goal.expr)[:3]:
        new = sp.Symbol(f"({argument})", real=True)
        box = {**goal.box, new: span_of(range_of(argument, goal.box))}
        for renamed in _renamings(goal, argument, new):
            if not prover.spend(goal.expr, 15):
                return ANY
            parts = sign_factors(renamed, box)
            if all(len(symbols_in(part)) < len(goal.symbols) for part, _ in parts):
                return of_product(prover, replace(goal, box=box), parts)
    return ANY


def _arguments(expr: sp.Expr) -> list[sp.Expr]:
    found = []
    for node in sp.preorder_traversal(expr):
        if node.is_Pow and not node.exp.is_Integer:
            found += [node.base, node.exp]
        elif node.is_Function and len(node.args) == 1:
            found.append(node.args[0])
    plain = (argument.as_coeff_Add()[1].as_coeff_Mul()[1] for argument in found)
    return [argument for argument in dict.fromkeys(plain) if len(symbols_in(argument)) > 1]


def _renamings(goal: Goal, argument: sp.Expr, new: sp.Symbol) -> Iterable[sp.Expr]:
    """The expression with `new` for the argument; then with one symbol written in terms of `new` as well."""
    yield goal.expr.xreplace({argument: new})
    for symbol in symbols_in(argument):
        for part in (symbol, 1 / symbol):
            slope, rest = linear_in(argument, part)
            if not (slope.has(symbol) or rest.has(symbol) or 0 in range_of(slope, goal.box).signs):
                value = (new - rest) / slope if part == symbol else slope / (new - rest)
                yield substituted(goal.expr.xreplace({argument: new}), {symbol: value})
                return
