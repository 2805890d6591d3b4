"""Finding an integral in the table.

An entry serves for its own integrand, and for all that follow from it in these ways:

- x becomes a power of x;
- a derivative by an exponent brings in a logarithm, and one by an exponential's rate a power of x;
- terms that diverge at 0, though their sum does not, have the analytic continuations of their values in the power
  of x. So (exp(-x) - exp(-2x))/x gives the limit of Γ(ε) - Γ(ε)/2**ε.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import permutations
from typing import NamedTuple

import sympy as sp

from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import rewritten, substituted
from symgrind.checker.expressions.waves import waves
from symgrind.checker.numerics.trees import NOT_REAL
from symgrind.checker.provers.integrals.fundamental import converges
from symgrind.checker.provers.integrals.patterns import is_real, solved
from symgrind.checker.provers.integrals.products import (
    factored,
    grouped_powers,
    monomials,
    powers_of,
    strict_sign,
    terms_of,
    unfolded,
)
from symgrind.checker.provers.integrals.singularities import Segment
from symgrind.checker.provers.integrals.table import REAL_X, Standard, X, standard_integrals
from symgrind.checker.provers.limits.limits import one_sided
from symgrind.checker.provers.limits.outcomes import Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.functions import record_of

_SHIFT = sp.Dummy("shift", real=True)
_MAX_DERIVATIVES = 8
_HYPERBOLIC = (sp.sinh, sp.cosh)


class _Kernel(NamedTuple):
    """A function of x**power.

    The kinds are "exp" of a multiple; "sum", which is 1 plus multiples of it and of its square; "log of sum"; "log",
    which is -log(x); and any function's name, with the multiple and its parameters as the values.
    """

    kind: str
    power: sp.Expr
    values: tuple[sp.Expr, ...] = ()


_LOG = _Kernel("log", sp.S.One)


@dataclass(frozen=True)
class _Form:
    """constant * x**power, times a power of each kernel."""

    constant: sp.Expr
    power: sp.Expr
    kernels: dict[_Kernel, sp.Expr]


def from_table(formula: sp.Expr, part: Segment) -> Value | None:
    """The integral over the segment, if the table has each of its terms."""
    x, ends = part.variable, (part.low, part.high)
    if not any(entry.ends == ends for entry in standard_integrals()):
        return None
    failed = []
    for terms in _ways(formula, part):
        forms = [_form(term, x, part.given) for term in terms]
        if all(forms) and forms not in failed:
            if found := _summed(forms, part, continued=False):
                return found
            failed.append(forms)
    for forms in failed if part.low == 0 else ():
        if (found := _summed(forms, part, continued=True)) and converges(formula, part):
            value = one_sided(found.expr, _SHIFT, sp.S.Zero, 1, part.given)
            return Value(value, f"{found.how}, continued analytically") if is_real(value, part.given) else None
    return None


def _ways(formula: sp.Expr, part: Segment) -> Iterator[tuple[sp.Expr, ...]]:
    """Ways to write it as a sum of products, the cheapest first."""
    x = part.variable
    yield (formula,)
    parts = waves(unfolded(formula, x, _HYPERBOLIC), x).items()
    spread = sp.Add(*(u * (sp.cos(w * x) * sp.cos(lag) - sp.sin(w * x) * sp.sin(lag)) for (w, lag), u in parts))
    yield terms_of(spread, x)
    if x.is_positive and not formula.has(sp.sin, sp.cos):
        yield (product := factored(formula, part),)
        yield terms_of(grouped_powers(product, part), x)


def _summed(forms: list[_Form | None], part: Segment, continued: bool) -> Value | None:
    total = sp.S.Zero
    names: dict[str, None] = {}
    for form in filter(None, forms):
        is_power = part.high == sp.oo and set(form.kernels) <= {_LOG} and form.kernels.get(_LOG, sp.S.One).is_Integer
        if continued and is_power and form.kernels.get(_LOG, 1) > 0 and part.given.shows(form.power + 1, "<"):
            continue  # the continuation of its integral up to 1 cancels the integral from 1 on
        found = next(_values(replace(form, power=form.power + _SHIFT) if continued else form, part), None)
        if found is None or not is_real(form.constant, part.given):
            return None
        total, names[found.how] = total + form.constant * found.expr, None
    return Value(total, " and ".join(names)) if names else None


def _form(term: sp.Expr, x: sp.Symbol, given: Parameters) -> _Form | None:
    constant, powers = powers_of(term, x)
    power = powers.pop(x, sp.S.Zero)
    kernels: dict[_Kernel, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    rates = monomials(powers.pop(sp.E, sp.S.Zero), x)
    if rates is None or any(exponent.has(x) for exponent in (power, *powers.values())):
        return None
    constant *= sp.exp(rates.pop(sp.S.Zero, sp.S.Zero))
    kernels.update({_Kernel("exp", p, (rate,)): sp.S.One for p, rate in rates.items()})
    for base, exponent in powers.items():
        if (found := _kernel(base, x, given)) is None:
            return None
        factor, lowest, kernel = found
        if not (exponent.is_integer or (given.shows(factor, ">") and (lowest == 0 or x.is_positive))):
            return None
        constant, power = constant * factor**exponent, power + lowest * exponent
        if kernel:
            kernels[kernel] += exponent
    for kernel in [kernel for kernel in kernels if kernel.kind == "log of sum"]:
        kernels[kernel._replace(kind="sum")] += 0
    return _Form(constant, power, dict(kernels))


def _kernel(base: sp.Expr, x: sp.Symbol, given: Parameters) -> tuple[sp.Expr, sp.Expr, _Kernel | None] | None:
    """The base as a constant, times a power of x, times a kernel."""
    constant, moving = base.as_independent(x, as_Add=False)
    if moving == sp.log(x):
        return -constant, sp.S.Zero, _LOG
    if isinstance(base, sp.log):
        inner = _kernel(base.args[0], x, given)
        if inner and inner[:2] == (1, 0) and inner[2] and inner[2].kind == "sum":
            return sp.S.One, sp.S.Zero, inner[2]._replace(kind="log of sum")
        return None
    if record := record_of(base):
        parameters, inside = record.parameters(base.args), monomials(base.args[record.variable], x)
        if not inside or len(inside) > 1 or any(u.has(x) for u in parameters):
            return None
        ((p, multiple),) = inside.items()
        return sp.S.One, sp.S.Zero, _Kernel(record.name, p, (multiple, *parameters))
    terms = monomials(base, x) or {}
    for lowest, *higher in permutations(terms) if 0 < len(terms) <= 3 else ():
        steps = [p - lowest for p in higher]
        is_even = len(steps) < 2 or steps[1] == 2 * steps[0]
        if is_even and all(given.shows(step, ">") for step in steps) and given.shows(terms[lowest], "!="):
            values = tuple(terms[p] / terms[lowest] for p in higher)
            return terms[lowest], lowest, _Kernel("sum", steps[0], values) if steps else None
    return None


@cache
def _pattern(entry: Standard) -> _Form:
    form = _form(entry.integrand, X if entry.integrand.has(X) else REAL_X, Parameters(Domain()))
    assert form and form.constant == 1
    return form


def _values(form: _Form, part: Segment) -> Iterator[Value]:
    """The integral of the form without its constant, by each entry that fits."""
    for entry in standard_integrals():
        if entry.ends != (part.low, part.high):
            continue
        wanted = _pattern(entry).kernels
        own = [kernel for kernel in form.kernels if kernel.kind != "log of sum" and (kernel != _LOG or _LOG in wanted)]
        for order in permutations(own) if len(own) == len(wanted) else ():
            pairs = list(zip(wanted, order, strict=True))
            is_alike = all(p.kind == k.kind and len(p.values) == len(k.values) for p, k in pairs)
            if is_alike and (value := _fitted(entry, form, pairs, part)) is not None:
                yield Value(value, entry.name)


def _fitted(entry: Standard, form: _Form, pairs: list[tuple[_Kernel, _Kernel]], part: Segment) -> sp.Expr | None:
    """The entry's variable is x**scale."""
    pattern, given, is_continued = _pattern(entry), part.given, form.power.has(_SHIFT)
    scales = {own.power / wanted.power for wanted, own in pairs if own != _LOG} or {sp.S.One}
    scale = scales.pop()
    side = strict_sign(scale, given)
    may_invert = part.high == sp.oo and not is_continued
    if scales or not side or (side < 0 and not may_invert) or (part.low != 0 and scale != 1):
        return None
    slots = [
        slot
        for wanted, own in pairs
        for slot in (*zip(wanted.values, own.values, strict=True), (pattern.kernels[wanted], form.kernels[own]))
    ]
    power, logs = (form.power + 1) / scale - 1, form.kernels.get(_LOG, sp.S.Zero)
    # Each of these is a place in the entry's integrand, and how often it is differentiated by what stands there.
    steps = [(-pattern.power, sp.S.Zero if _LOG in pattern.kernels else logs)]
    steps += [(pattern.kernels[p], form.kernels.get(k._replace(kind="log of sum"), sp.S.Zero)) for p, k in pairs
              if k.kind == "sum"]  # fmt: skip
    values = solved([*slots, (pattern.power, power)], given)
    decay = next((wanted for wanted, _ in pairs if wanted.kind == "exp"), None)
    if values is None and decay and (values := solved(slots, given)) is not None:
        steps.append((decay.values[0], sp.expand((power - pattern.power.xreplace(values)) / decay.power)))
    if values is None:
        return None
    at_point = {symbol: value.xreplace({_SHIFT: sp.S.Zero}) for symbol, value in values.items()}
    needs = (substituted(u, at_point) for u in (*entry.positive, *(() if is_continued else entry.at_zero)))
    if not all(is_real(u, given) and given.shows(u, ">") for u in needs):
        return None
    value = _differentiated(entry, steps, [pattern.power, *(wanted for wanted, _ in slots)])
    if value is None:
        return None
    value = substituted(rewritten(value), values) / (side * scale ** (logs + 1))
    return value if not value.has(*NOT_REAL) and (is_continued or is_real(value, given)) else None


def _differentiated(entry: Standard, steps: list[tuple[sp.Expr, sp.Expr]], places: list[sp.Expr]) -> sp.Expr | None:
    """None unless each place that is differentiated has a symbol of its own."""
    value = entry.value
    for place, count in (step for step in steps if step[1] != 0):
        if not (count.is_Integer and 0 < count <= _MAX_DERIVATIVES and len(place.free_symbols) == 1):
            return None
        (symbol,) = place.free_symbols
        if sum(other.has(symbol) for other in places) > 1:
            return None
        for _ in range(count):
            value = derivative(value, symbol) / place.diff(symbol)
    return value
