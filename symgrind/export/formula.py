"""What is to be computed, in a form that no longer depends on anyone's names or on how it was typed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy.codegen import cfunctions

from symgrind.checker import Domain, Irreducible, Span, evaluated, linear_solution, own_span, real_parts, switches
from symgrind.functions import record_of
from symgrind.model.errors import InputError
from symgrind.model.nodes import is_complex
from symgrind.model.quantity import Quantity
from symgrind.model.roots import Root
from symgrind.model.statements import Relation

BINDERS = (Root, sp.Integral, sp.Sum, sp.Product)
_UNSPLIT = "the formula cannot be split into real and imaginary parts"
_SIMPLE = 10**5  # the largest denominator of a fraction that a float may be meant for
Range = tuple[float, float]


@dataclass(frozen=True)
class Variable:
    symbol: sp.Symbol
    span: Span
    typical: Range
    unit: str | None


@dataclass(frozen=True)
class Formula:
    entries: tuple[sp.Expr, ...]  # one, or those of a matrix by rows
    shape: tuple[int, ...]
    variables: tuple[Variable, ...]
    conditions: tuple[Relation, ...]
    refusals: tuple[tuple[Relation, str], ...] = ()  # some of the conditions, with their author's words for a breach
    example: tuple[float, ...] = ()  # the author's choice of arguments
    is_complex: bool = False  # then the shape ends in 2, for the real and the imaginary part
    language: str = "numpy"  # a rewrite may use only its functions

    @property
    def box(self) -> Domain:
        return Domain({variable.symbol: variable.span for variable in self.variables})


def new_formula(
    expr: sp.Basic,
    args: Sequence[sp.Symbol],
    ranges: Mapping[Any, Any] | None,
    conditions: Iterable[Relation] = (),
    refusals: Mapping[Relation, str] | None = None,
) -> Formula:
    """`ranges` may name the arguments by symbol or by name."""
    if hard := [arg.name for arg in args if isinstance(arg, Quantity) and is_complex(arg)]:
        raise InputError(f"the argument {hard[0]} is complex, and only a result may be; give a formula for it")
    chosen = _ranges(ranges or {}, args)
    variables = tuple(_variable(f"x{index:02}", arg, chosen.get(arg)) for index, arg in enumerate(args))
    symbols = {arg: variable.symbol for arg, variable in zip(args, variables, strict=True)}
    if isinstance(expr, sp.MatrixExpr) and not isinstance(expr, sp.MatrixBase):
        expr = expr.doit().as_explicit()
    matrix = isinstance(expr, sp.MatrixBase)
    shape = () if not matrix else (expr.rows,) if expr.cols == 1 else tuple(expr.shape)

    def plain(part: sp.Expr) -> sp.Expr:
        for derivative in part.atoms(sp.Derivative):
            if not derivative.expr.has(*derivative.variables):
                raise InputError(f"{derivative} has no formula to differentiate; put one in")
        if (rewritten := evaluated(part)).has(sp.nan) and is_complex(part):
            raise InputError(f"{_UNSPLIT}: a special function in it has a complex argument")
        return _plain(rewritten, symbols, 0)

    stated = {condition: condition.map(plain) for condition in (*conditions, *(refusals or {}))}
    known = [bound for variable in variables for bound in variable.span.conditions(variable.symbol)]
    known += [condition for condition in stated.values() if not any(map(is_complex, condition.parts))]

    real = {key: condition.map(lambda side: _parts(side, known)[0]) for key, condition in stated.items()}
    worded = tuple((real[condition], words) for condition, words in (refusals or {}).items())
    pairs = [_parts(plain(entry), known) for entry in (expr if matrix else [expr])]
    if all(imaginary == 0 for _, imaginary in pairs):
        return Formula(tuple(entry for entry, _ in pairs), shape, variables, tuple(real.values()), worded)
    return Formula(sum(pairs, ()), (*shape, 2), variables, tuple(real.values()), worded, is_complex=True)


def _parts(value: sp.Expr, conditions: Sequence[Relation]) -> tuple[sp.Expr, ...]:
    """The real and the imaginary part."""
    if not is_complex(value):
        return value, sp.S.Zero
    try:
        parts = real_parts(value, conditions)
    except Irreducible as reason:
        raise InputError(f"{_UNSPLIT}: {reason}") from None
    return tuple(_plain(evaluated(part), {symbol: symbol for symbol in value.free_symbols}, 0) for part in parts)


def _ranges(ranges: Mapping[Any, Any], args: Sequence[sp.Symbol]) -> dict[sp.Symbol, Range]:
    if not isinstance(ranges, Mapping):
        raise InputError(f"the ranges must map each argument to its ends, as in {{x: (0, 1)}}, not {ranges!r}")
    found = {}
    for key, ends in ranges.items():
        arg = key if key in args else next((arg for arg in args if arg.name == str(key)), None)
        if arg is None:
            raise InputError(f"a range is given for {key}, but the arguments are {', '.join(map(str, args))}")
        try:
            low, high = map(float, ends)
        except (TypeError, ValueError):
            low = high = math.nan
        span = own_span(arg)
        if not (math.isfinite(low) and math.isfinite(high) and low <= high):
            raise InputError(f"the range of {key} must be two finite numbers, the lower first, not {ends!r}")
        if low < float(span.low) or high > float(span.high):
            raise InputError(f"the range of {key} must lie inside its domain, from {span.low} to {span.high}")
        found[arg] = low, high
    return found


def _variable(name: str, arg: sp.Symbol, chosen: Range | None) -> Variable:
    span, about = own_span(arg), arg.about if isinstance(arg, Quantity) else None
    signs = ("positive", "negative", "nonnegative", "nonpositive")
    facts = {fact: True for fact in (*signs, "integer") if getattr(arg, f"is_{fact}")}
    unit = (float(about.scale), float(about.offset)) if about else (1.0, 0.0)
    typical = chosen or (about and about.typical) or _ordinary(float(span.low), float(span.high), *unit)
    return Variable(sp.Symbol(name, real=True, **facts), span, typical, about.unit if about else None)


def _ordinary(low: float, high: float, scale: float, zero: float) -> Range:
    """The range to suppose if none is given: about 0.1 to 10 of the declared unit, whose size and zero are given."""
    if math.isfinite(low) and math.isfinite(high):
        return low, high
    if math.isfinite(high):
        step = max(scale, abs(high - zero))
        return high - 10 * step, high - 0.1 * step
    start = max(low, zero) if zero or not math.isfinite(low) else low
    step = max(scale, abs(start - zero))
    return start + 0.1 * step, start + 10 * step


def _plain(expr: sp.Basic, symbols: Mapping[sp.Symbol, sp.Symbol], depth: int) -> sp.Basic:
    """With our symbols, exact decimals, one variable to each sum or integral, and fewer kinds of function."""
    if expr.is_Symbol:
        if expr not in symbols:
            raise InputError(f"the formula depends on {expr}, which is not among the arguments; add it")
        return symbols[expr]
    if expr.is_Float:
        return _meant(float(expr)) if expr._prec <= 53 and math.isfinite(expr) else sp.Rational(expr)
    if expr.is_Mul and (exponent := _folded_exponent(expr)) is not None:
        factor, power = expr.args[0], next(part for part in expr.args if isinstance(part, sp.exp))
        rest = [_plain(part, symbols, depth) for part in expr.args[1:] if part is not power]
        return sp.Mul(sp.sign(factor), sp.exp(_plain(power.args[0], symbols, depth) + exponent), *rest)
    if isinstance(expr, sp.Limit):
        raise InputError("a limit cannot be computed in doubles; put its value in its place")
    if isinstance(expr, BINDERS):
        return _plain_binder(expr, symbols, depth)
    if isinstance(expr, sp.Derivative) and isinstance(expr.expr, sp.re | sp.im):  # SymPy did not know that x is real
        return sp.diff(*(_plain(arg, symbols, depth) for arg in expr.args))
    if not expr.args:
        return expr
    if (other := _in_other_terms(expr)) is not None:
        return _plain(other, symbols, depth)
    return expr.func(*(_plain(arg, symbols, depth) for arg in expr.args))


def _fraction_near(value: float, gap: float) -> sp.Rational | None:
    fraction = Fraction(value).limit_denominator(_SIMPLE)
    return sp.Rational(fraction) if 0 < abs(fraction) < _SIMPLE and abs(fraction - Fraction(value)) <= gap else None


def _meant(value: float) -> sp.Rational:
    """A float as its decimal. But one that arithmetic has rounded, as in (x + 40)/18.0, is its fraction again."""
    is_typed = float(f"{value:.14g}") == value
    return (None if is_typed else _fraction_near(value, 3 * math.ulp(value))) or sp.Rational(repr(value))


def _folded_exponent(product: sp.Mul) -> sp.Rational | None:
    """SymPy makes exp(x - 7.3) into 0.000675...*exp(x). The rounding would turn a removable singularity into a pole."""
    factor = product.args[0]
    if not (factor.is_Float and any(isinstance(part, sp.exp) for part in product.args)):
        return None
    size = abs(float(factor))
    if not 0 < size < math.inf or float(f"{size:.13g}") == size:
        return None
    return _fraction_near(math.log(size), 4 * math.ulp(max(abs(math.log(size)), 1)))


def _in_other_terms(call: sp.Basic) -> sp.Expr | None:
    """A formula for a function that has no code of its own."""
    if type(call).__module__ == cfunctions.__name__:  # such as log1p and hypot
        return call._eval_expand_func() if hasattr(call, "_eval_expand_func") else None
    record = record_of(call)
    if record is None or (record.code and record.code.numpy):
        return None
    if formula := record.code.formula if record.code else record.definition:
        return formula(*call.args)
    if record.branches is None:
        return None
    switch, below, at, above = record.branches(*call.args)
    if below == above:
        return sp.Piecewise((at, sp.Eq(switch, 0)), (above, True))
    return sp.Piecewise((below, switch < 0), (above, switch > 0), (at, True))


def _plain_binder(expr: sp.Expr, symbols: Mapping[sp.Symbol, sp.Symbol], depth: int) -> sp.Expr:
    body, variable, *ends = parts_of(expr)
    counted = isinstance(expr, sp.Sum | sp.Product)
    if len(ends) != 2 or (not isinstance(expr, sp.Integral) and any(end.is_infinite for end in ends)):
        raise InputError(f"{expr} needs two finite ends to be computed; put its closed form in its place")
    bound = sp.Symbol(f"u{depth}", real=True, integer=counted or None)
    inside = _plain(body, {**symbols, variable: bound}, depth + 1)
    low, high = (_plain(end, symbols, depth + 1) for end in ends)
    if not isinstance(expr, sp.Integral):
        return bound_like(expr, inside, bound, low, high)
    kinks = [found[0] for switch in switches(inside) if (found := linear_solution(switch, bound))]
    kinks = [kink for kink in kinks if kink.free_symbols <= set(symbols.values())]
    return _in_pieces(inside, bound, low, high, kinks[:3] + [sp.S.Zero] * bool(low.is_infinite and high.is_infinite))


def _in_pieces(body: sp.Expr, variable: sp.Symbol, low: sp.Expr, high: sp.Expr, cuts: list[sp.Expr]) -> sp.Expr:
    """Quadrature needs a smooth body, so the range is cut where the body has a kink or a jump."""
    if not cuts:
        return sp.Integral(body, (variable, low, high))
    ends = low, sp.Max(sp.Min(low, high), sp.Min(cuts[0], sp.Max(low, high))), high
    return sp.Add(*(_in_pieces(body, variable, a, b, cuts[1:]) for a, b in pairwise(ends) if a != b))


def parts_of(binder: sp.Expr) -> tuple[sp.Expr, ...]:
    """The body, the outermost variable and its ends."""
    if isinstance(binder, Root):
        return tuple(binder.args)
    *inner, outer = binder.limits
    return (binder.func(binder.function, *inner) if inner else binder.function, *outer)


def bound_like(binder: sp.Expr, body: sp.Expr, *limits: sp.Expr) -> sp.Expr:
    return Root(body, *limits) if isinstance(binder, Root) else binder.func(body, limits)
