"""Rigorous bounds on a formula for all x beyond some point, as in asymptotic analysis with explicit constants.

A value is a sum of terms c*m. The monomial m is a product of powers of x, of log x, and of exponentials of growing
monomials. The coefficient c is an exact constant, or a ball that holds a bounded function of x. So from x = 100 on,
x/(exp(x) - 1) is x*exp(-x) + x*exp(-2x) + ... + [0.9, 1.1]*x*exp(-4x). Where the point is not yet far enough out for
a leading term to lead, Unsure is raised.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from functools import cmp_to_key, lru_cache, partial, reduce
from typing import Any

import sympy as sp
from flint import arb

from symgrind.checker.expressions.evaluation import substituted
from symgrind.checker.expressions.taylor import taylor_coefficient, taylor_coefficients
from symgrind.checker.numerics.balls import centre, compare, enclose, precision, real_power, signs_of_ball
from symgrind.checker.numerics.conditions import ANY, NoValue, Signs, Unknown, Unsure
from symgrind.checker.numerics.evaluator import Evaluator
from symgrind.checker.numerics.ranges import BITS
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.functions import REACH, Function

# exp(Σ exponent*key), as the set of those pairs. Each key is a growing monomial, or None for log(log(x)).
Monomial = frozenset[tuple[Any, sp.Expr]]
Terms = dict[Monomial, Any]
_UNIT: Monomial = frozenset()
_LOG: Monomial = frozenset({(None, sp.S.One)})
_X: Monomial = frozenset({(_LOG, sp.S.One)})
_Z, _REMAINDER = sp.Dummy("z", real=True), sp.Dummy("remainder", real=True)
_ORDER = 3  # of the remainder of a Taylor polynomial
_MAX_TERMS = 8
_DECAYS = (sp.Integer(2), sp.Rational(3, 2), sp.Rational(9, 8), sp.Rational(65, 64))


def tail_size(expr: sp.Expr, x: sp.Symbol, start: int) -> arb | None:
    """A bound on the integral of |expr| from `start` ≥ 16 on, and so on its sum over the whole numbers after that.

    Each term is bounded by a falling power of x. None if that cannot be done, from here.
    """
    far, total = _Beyond(start), arb(0)
    try:
        for monomial, coefficient in far(expr, {x: {_X: sp.S.One}}).items():
            p = next((p for p in _DECAYS if _growth(_product(monomial, _X, p)) <= 0), None)
            if p is None:
                return None
            area = arb(start) ** _ball(1 - p) / _ball(p - 1)
            total += abs(_ball(coefficient)) * far.greatest(_product(monomial, _X, p)) * area
    except NoValue:
        return None
    return total.upper() if total.is_finite() else None


def tail_signs(expr: sp.Expr, x: sp.Symbol, start: int) -> Signs:
    """A set that holds each sign that it takes from `start` ≥ 16 on."""
    far = _Beyond(start)
    with suppress(NoValue), precision(BITS):
        return far.signs(far(expr, {x: {_X: sp.S.One}}))
    return ANY


def _ball(coefficient: Any) -> arb:
    return coefficient if isinstance(coefficient, arb) else enclose(coefficient, {})


def _combined(operation: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    return operation(_ball(a), _ball(b)) if isinstance(a, arb) or isinstance(b, arb) else operation(a, b)


def _product(first: Monomial, second: Monomial, power: Any = 1) -> Monomial:
    """first * second**power."""
    exponents = dict(first)
    for key, exponent in second:
        exponents[key] = exponents.get(key, 0) + power * exponent
    return frozenset((key, exponent) for key, exponent in exponents.items() if exponent != 0)


@lru_cache(maxsize=4096)
def _growth(monomial: Monomial) -> int:
    """1 if it tends to infinity, -1 if it tends to 0, and 0 if it is 1."""
    exponents = dict(monomial)
    if not exponents:
        return 0
    leader = max((key for key in exponents if key is not None), key=_BY_GROWTH, default=None)
    return 1 if compare(_ball(exponents[leader]), ">") else -1


def _compared(a: Monomial, b: Monomial) -> int:
    return _growth(_product(a, b, -1))


_BY_GROWTH = cmp_to_key(_compared)


class _Beyond(Evaluator[Terms]):
    def __init__(self, start: int) -> None:
        super().__init__()
        self.log = arb(start).log()

    def greatest(self, monomial: Monomial) -> arb:
        """A bound on a monomial that does not grow."""
        if all(key is None for key, _ in monomial):
            return self.log ** _ball(dict(monomial).get(None, sp.S.Zero))
        leader, rate = self._collapsed(self._logarithm(monomial))
        if not rate < 0:
            raise Unsure
        return (rate.upper() / self.greatest(_product(_UNIT, leader, -1))).exp().upper()

    def _logarithm(self, monomial: Monomial) -> Terms:
        """log(L)/L falls for L ≥ e, so log(log(x)) is a small multiple of log(x)."""
        share = (self.log.log() / self.log).union(0)
        return reduce(self.add, ({_LOG: share * _ball(c)} if key is None else {key: c} for key, c in monomial), {})

    def _collapsed(self, value: Terms, leader: Monomial | None = None) -> tuple[Monomial, arb]:
        """The value as one term: a ball times its leading monomial, or times a `leader` that is no smaller."""
        lead = max(value, key=_BY_GROWTH, default=_UNIT) if leader is None else leader
        shares = (
            _ball(c) * (1 if m == lead else self.greatest(_product(m, lead, -1)).union(0)) for m, c in value.items()
        )
        return lead, sum(shares, arb(0))

    def add(self, a: Terms, b: Terms) -> Terms:
        total = a | {m: _combined(operator.add, a[m], c) if m in a else c for m, c in b.items()}
        kept = {m: c for m, c in total.items() if isinstance(c, arb) or c != 0}
        if len(kept) <= _MAX_TERMS:
            return kept
        order = sorted(kept, key=_BY_GROWTH, reverse=True)
        rest = self._collapsed({m: kept[m] for m in order[_MAX_TERMS - 1 :]})
        return {m: kept[m] for m in order[: _MAX_TERMS - 1]} | dict([rest])

    def multiply(self, a: Terms, b: Terms) -> Terms:
        rows = ({_product(m, n): _combined(operator.mul, c, d) for n, d in b.items()} for m, c in a.items())
        return reduce(self.add, rows, {})

    def constant(self, node: sp.Expr) -> Callable[[Any], Terms]:
        return lambda at: {_UNIT: node} if node != 0 else {}

    def leaf(self, node: sp.Expr) -> Callable[[Any], Terms] | None:
        return super().leaf(node) if node.free_symbols else self.constant(node)

    def signs(self, value: Terms) -> Signs:
        return signs_of_ball(self._collapsed(value)[1])

    def power(self, node: sp.Expr) -> Callable[[Terms, Terms], Terms]:
        return partial(self._fixed_power, node.exp) if node.exp.is_number else self._moving_power

    def _fixed_power(self, p: sp.Expr, base: Terms, _: Any = None) -> Terms:
        if p.is_Integer and 0 < p <= 6:
            return reduce(self.multiply, [base] * int(p))
        leader, whole = self._collapsed(base)
        monomial, size = _product(_UNIT, leader, p), real_power(whole, _ball(p))
        if isinstance(lead := base.get(leader, whole), arb) or whole.contains(0):
            return {monomial: size}
        return self.multiply({monomial: lead**p}, self._smooth(_Z**p, self._relative(base, leader)))

    def _moving_power(self, base: Terms, exponent: Terms) -> Terms:
        """A negative base has a power of either sign, where it has any."""
        sign = {_UNIT: sp.S.NegativeOne if self.signs(base) == {-1} else sp.S.One}
        size = self._exp(self.multiply(exponent, self._log(self.multiply(sign, base))))
        return size if sign[_UNIT] == 1 else self.multiply({_UNIT: arb(0, 1)}, size)

    def _relative(self, value: Terms, leader: Monomial) -> Terms:
        """The value over its leading term, which is exact."""
        return self.multiply(value, {_product(_UNIT, leader, -1): 1 / value[leader]}) | {_UNIT: sp.S.One}

    def _smooth(self, formula: sp.Expr, value: Terms) -> Terms:
        """A formula in _Z, of a bounded value: by Taylor's theorem about its limit, if that is exact."""
        centre, whole = value.get(_UNIT, sp.S.Zero), self._collapsed(value, _UNIT)[1]
        if isinstance(centre, arb):
            return {_UNIT: enclose(formula, {_Z: whole})}
        step = {m: c for m, c in value.items() if m != _UNIT}
        total: Terms = {_UNIT: taylor_coefficients(formula, {_Z: whole}, _Z, _ORDER + 1)[-1]}
        for k in reversed(range(_ORDER)):
            exact = substituted(taylor_coefficient(formula, _Z, k), {_Z: centre})
            if exact.has(*NOT_REAL):
                raise Unsure
            total = self.add(self.multiply(total, step), {_UNIT: exact})
        return total

    def _exp(self, value: Terms) -> Terms:
        exponents, size = [], arb(1)
        for monomial, c in (term for term in value.items() if _growth(term[0]) > 0):
            if isinstance(c, arb):  # exp(c*m) lies between 0 and exp(upper*m)
                c, size = sp.Rational(centre((c.upper() * 1024).ceil()) / 1024), arb(0).union(1)
            exponents.append((monomial, c))
        bounded = self._smooth(sp.exp(_Z), {m: c for m, c in value.items() if _growth(m) <= 0})
        return self.multiply({_product(_UNIT, frozenset(exponents)): sp.S.One if size.is_exact() else size}, bounded)

    def _log(self, value: Terms) -> Terms:
        leader, whole = self._collapsed(value)
        if not whole > 0:
            raise Unsure
        if isinstance(lead := value[leader], arb):
            return self.add(self._logarithm(leader), {_UNIT: whole.log()})
        rest = self._smooth(sp.log(_Z), self._relative(value, leader))
        return self.add(self.add(self._logarithm(leader), {_UNIT: sp.log(lead)}), rest)

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., Terms]:
        return {"exp": self._exp, "log": self._log}.get(record.name) or partial(self._call, record, args)

    def _call(self, record: Function, args: tuple[sp.Expr, ...], *values: Terms) -> Terms:
        if record.steps and not record.definition:
            return self.add(values[0], {_UNIT: arb(-0.5, 0.5)})
        fixed = [p.get(_UNIT, sp.S.Zero) if set(p) <= {_UNIT} else None for p in record.parameters(values)]
        with suppress(Unsure, Unknown):
            if record.flint and not record.branches and all(isinstance(p, sp.Expr) for p in fixed):
                place = record.variable % len(args)
                return self._expanded(record, [*fixed[:place], _Z, *fixed[place:]], values[place])
        with suppress(Unsure, Unknown):
            return self.indirectly(record, args, *values)
        if record.name == "Abs":
            leader, whole = self._collapsed(values[0])
            return {leader: abs(whole)}
        if not record.image:
            raise Unsure
        return {_UNIT: _ball(sp.S(record.image[0])).union(_ball(sp.S(record.image[1])))}

    def _expanded(self, record: Function, general: list[sp.Expr], u: Terms) -> Terms:
        leader, whole = self._collapsed(u)
        if _growth(leader) > 0:
            if whole < 0 and record.parity:
                mirrored = self._expanded(record, general, self.multiply({_UNIT: sp.S.NegativeOne}, u))
                return self.multiply({_UNIT: sp.S(record.parity)}, mirrored)
            reach = REACH * (1 + sum(_ball(p**2) for p in record.parameters(general)))
            point, is_near = (
                sp.oo if whole > 0 else -sp.oo,
                abs(whole) / self.greatest(_product(_UNIT, leader, -1)) > reach,
            )
        else:
            with suppress(Unsure):
                return self._smooth(record.sympy(*general, evaluate=False), u)
            point = u.get(_UNIT, sp.S.Zero)
            is_near = not isinstance(point, arb) and abs(self._collapsed(u, _UNIT)[1] - _ball(point)) * REACH < 1
        if not is_near or (formula := record.expansion(point, *general, _REMAINDER)) is None:
            raise Unsure
        return self(formula, {_Z: u, _REMAINDER: {_UNIT: arb(0, 1)}})
