"""SymPy's automatic rewriting, with the parts that are unsound taken out.

It is trusted with sums, products, powers and continuous functions, where it may widen a domain but keeps each value.
It is not trusted in three places:

- It decides the signs of constants in floating point, and so takes acos(7823207/7823209) for 0. Balls decide them here.
- It is wrong at jumps: acot(-x) becomes -acot(x), and floor(erf(20)) becomes 1. Such a function is `inert` in its
  record, and gets a twin here of which SymPy knows nothing.
- It splits sqrt(x**2*y) into Abs(x)*sqrt(y), which loses the points where x is 0 and y is negative.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sympy as sp

from symgrind.checker.numerics.balls import ball_at, signs_by_balls
from symgrind.checker.numerics.conditions import ANY, Undefined
from symgrind.checker.numerics.evaluator import slots, template
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.functions import RECORDS, Branches, record_for, record_of
from symgrind.model.substitution import exchanged, rebuilt_as_written


def _has_sign(expr: sp.Expr, positive: bool) -> bool | None:
    signs = signs_by_balls(expr, {}) if expr.is_number else ANY
    return signs == {1 if positive else -1} if len(signs) == 1 else None


@contextmanager
def certified_signs() -> Iterator[None]:
    """While it lasts, SymPy learns the sign of a constant from error bounds, or not at all."""
    before = sp.Expr._eval_is_extended_positive_negative, sp.core.relational._n2
    sp.Expr._eval_is_extended_positive_negative, sp.core.relational._n2 = _has_sign, lambda a, b: None
    try:
        yield
    finally:
        sp.Expr._eval_is_extended_positive_negative, sp.core.relational._n2 = before


class Twin(sp.Function):
    """A function under its own name, but with none of SymPy's rules. At exact points it takes its certain value."""

    is_real = True

    @classmethod
    def eval(cls, *args: sp.Expr) -> sp.Expr | None:
        record = record_for(cls.__name__, len(args))
        assert record
        if any(arg.has(*NOT_REAL) for arg in args):
            return sp.nan
        if record.steps:
            whole, rest = sp.sift(sp.Add.make_args(args[0]), lambda term: bool(term.is_integer), binary=True)
            if whole:
                return sp.Add(*whole) + (cls(sp.Add(*rest)) if rest else 0)
        if any(arg.free_symbols for arg in args):
            return None
        value = ball_at(record.sympy(*args, evaluate=False), {}, 2048 if record.steps else 64)
        if value is not None and value.is_exact() and value.is_integer() and abs(value) < 1e300:
            return sp.Integer(int(value.unique_fmpz()))
        if record.branches and len(signs := signs_by_balls(instance(record.branches, args).switch, {})) == 1:
            return instance(record.branches, args).where(*signs)
        return instance(record.definition, args) if record.definition else None

    def _eval_is_integer(self) -> bool | None:
        record = record_of(self)
        return True if record and record.steps else None

    def _eval_evalf(self, prec: int) -> None:
        return None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        record = record_of(self)
        assert record and record.derivative
        return instance(record.derivative, self.args)[argindex - 1]


_TWINS = {record.name: type(record.name, (Twin,), {"__module__": __name__}) for record in RECORDS if record.inert}
globals().update(_TWINS)  # so that they can be pickled


def rebuilt(node: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    """The node with these parts, rewritten. It is nan if SymPy refuses a part that is not real."""
    if (name := type(node).__name__) in _TWINS and record_of(node):
        return _TWINS[name](*args)
    try:
        result = quickly(node.func, *args) if node.func in (sp.log, sp.atan) and len(args) == 1 else node.func(*args)
    except AttributeError:  # a fault inside SymPy, where it cannot reduce a huge angle
        return rebuilt_as_written(node, args)
    except (TypeError, ValueError):
        if not isinstance(node, sp.Expr):
            raise Undefined from None
        return sp.nan
    if result is sp.zoo and isinstance(node, sp.binomial) and args[1].free_symbols:
        return sp.binomial(*args, evaluate=False)  # SymPy forgets that the lower argument may be whole
    if node.is_Pow and args[0].is_Mul and result.is_Mul and args[1].is_Rational and not args[1].is_Integer:
        return _with_lone_zeros(result, *args)
    return result


def quickly(function: type, u: sp.Expr) -> sp.Expr:
    """SymPy's log or atan. Of most formulas they only ask whether those are 0, which is slow, and is not asked here."""
    has_rule = u.is_number or isinstance(u, sp.exp | sp.tan | sp.cot) or u.could_extract_minus_sign()
    return function(u, evaluate=bool(has_rule or u.has(sp.I, sp.nan, sp.zoo)))


def _with_lone_zeros(split: sp.Expr, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """Wherever the root of a product is real, the product is its own absolute value."""
    may_vanish = any(factor.is_nonnegative and not factor.is_positive for factor in base.args)
    return sp.Abs(base) ** exponent if may_vanish and exponent > 0 and not base.is_nonnegative else split


def instance(field: Callable[..., Any], args: Sequence[sp.Expr]) -> Any:
    """A field of a record, for these arguments."""
    places = slots(args)
    values = {place: arg for place, arg in zip(places, args, strict=True) if place.is_Symbol}

    def filled(item: Any) -> Any:
        if isinstance(item, sp.Basic):
            return values.get(item, item) if not item.args else rebuilt(item, list(map(filled, item.args)))
        if isinstance(item, Branches):
            return Branches(*map(filled, item))
        return type(item)(map(filled, item)) if isinstance(item, list | tuple) else item

    return filled(template(field, places))


def applied(name: str, *args: sp.Expr) -> sp.Expr:
    """A call of a function, by its twin if it has one."""
    return _TWINS.get(name, getattr(sp, name))(*args)


def restored(expr: sp.Basic) -> sp.Basic:
    """With SymPy's own functions in place of the twins: for other packages, and for questions to SymPy."""
    twins = {
        twin: getattr(sp, type(twin).__name__)(*map(restored, twin.args), evaluate=False) for twin in expr.atoms(Twin)
    }
    return exchanged(expr, twins) if twins else expr
