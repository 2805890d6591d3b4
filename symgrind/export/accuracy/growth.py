"""Functions at a large argument, in the forms that their records give: with their growth written out."""

from __future__ import annotations

import math
from functools import partial

import sympy as sp
from sympy.codegen.cfunctions import expm1
from sympy.core.symbol import Str

from symgrind.export.accuracy.centres import Value
from symgrind.export.forms import Held, Scaled, Tail
from symgrind.export.operations import key_of
from symgrind.export.series import asymptotic_name
from symgrind.functions import record_of

_LARGE_EXPONENT = 2.0
_NEAR_OVERFLOW = 40.0  # the logarithm of a special function's value or argument, from which it is worth scaling


def near_form(call: sp.Expr, place: sp.Expr) -> sp.Expr | None:
    """The call as its record writes it near this point of its variable."""
    record = record_of(call)
    if record is None or record.code is None:
        return None
    near = record.code.near
    if place in near:
        return near[place](*call.args)
    if record.parity and -place in near:
        return record.parity * near[-place](*record.with_variable(call.args, -call.args[record.variable]))
    return None


def complemented(expr: sp.Expr, value: Value) -> sp.Expr:
    """With each function that is near its limit taken as that limit, less a small part: erf(x) as 1 - erfc(x)."""
    if not expr.is_Add:
        return expr
    calls = [call for call in expr.atoms(sp.Function) if len(call.args) == 1 and record_of(call)]
    forms = {call: near_form(call, u * sp.oo) for call in calls if abs(u := value(call.args[0])) > 1}
    return expr.xreplace({call: form for call, form in forms.items() if form is not None and form.is_Add})


def far_form(call: sp.Expr, sign: int, by_series: bool = True) -> sp.Expr | None:
    """The call for a large variable of this sign. An asymptotic series shows what cancels; a scaled form is quicker."""
    record = record_of(call)
    if record is None or record.code is None:
        return None
    if (form := near_form(call, sign * sp.oo)) is not None:
        return form
    args, scaled = call.args, record.code.scaled if sign > 0 else None
    if (by_series or not scaled) and (name := asymptotic_name(record, record.parameters(args), sign)):
        assert record.asymptotic
        return record.asymptotic.offset(*args) + record.asymptotic.scale(*args) * Tail(name, 0, 1 / args[-1])
    if scaled is None:
        return None
    form = scaled.restored(partial(Scaled, Str(key_of(record))), *args)
    return form.xreplace({part: _logarithm(part.args[0]) for part in form.atoms(sp.log) if part.args[0] in args})


def _logarithm(product: sp.Expr) -> sp.Expr:
    factors = sp.Mul.make_args(product)
    rest = sp.Mul(*(factor for factor in factors if not isinstance(factor, sp.exp)))
    return sp.Add(sp.log(rest), *(factor.args[0] for factor in factors if isinstance(factor, sp.exp)))


def is_large(exponent: sp.Expr, value: Value) -> bool:
    return bool(exponent.free_symbols) and _LARGE_EXPONENT < abs(value(exponent)) < math.inf


def exponential(expr: sp.Expr, value: Value) -> sp.Expr:
    """With `exp` written out in all that is exponentially large or small."""
    if isinstance(expr, Tail) and isinstance(expr.args[0], Str) and is_large(expr.args[-1], value):
        return exponential(expr.direct, value)
    if isinstance(expr, Held):
        return Held(exponential(expr.args[0], value))
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function) or isinstance(expr, sp.Piecewise):
        return expr
    if (args := tuple(exponential(part, value) for part in expr.args)) != expr.args:
        expr = expr.func(*args)
    if expr.is_Pow and not expr.exp.is_Number and is_large(expr.exp * sp.log(expr.base), value):
        return sp.exp(expr.exp * sp.log(expr.base), evaluate=False)
    if isinstance(expr, expm1) and is_large(expr.args[0], value):
        return sp.exp(expr.args[0]) - 1
    if not (record := record_of(expr)) or not record.code or not expr.free_symbols:
        return expr
    u = value(expr.args[record.variable])
    is_extreme = any(not abs(math.log(abs(x) or 1e-300)) < _NEAR_OVERFLOW for x in (max(abs(u), 1), value(expr)))
    is_far = abs(u) > _LARGE_EXPONENT or (is_extreme and (record.arity or 2) > 1)
    if not is_far or (form := far_form(expr, -1 if u < 0 else 1, by_series=False)) is None:
        return expr
    form = exponential(form, value)
    return form if form.has(sp.exp, Tail) or (is_extreme and form.has(Scaled)) else expr


def merged(expr: sp.Expr) -> sp.Expr:
    """Exponentials that would overflow apart, in one; and taken out of a logarithm."""
    if not expr.args or not expr.has(sp.exp) or not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Function):
        return expr
    if isinstance(expr, sp.Piecewise):
        return expr
    expr = expr.func(*map(merged, expr.args))
    if isinstance(expr, sp.log):
        return _logarithm(expr.args[0])
    powers = [factor for factor in sp.Mul.make_args(expr) if isinstance(factor, sp.exp)]
    if not powers:
        return expr
    exponent = sp.Add(*(power.args[0] for power in powers))
    if exponent.is_Add:
        exponent = sp.factor_terms(sp.expand_mul(exponent))
    return sp.Mul(sp.exp(exponent), *(factor for factor in sp.Mul.make_args(expr) if factor not in powers))
