"""Limits by expansion: from one side or both, along the integers, and those that do not exist."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

import sympy as sp

from symgrind.checker.expressions.evaluation import inserted, rewritten, substituted
from symgrind.checker.numerics.trees import INFINITE, calls_in
from symgrind.checker.provers.limits.asymptotics import GROWING, Phase, Scale
from symgrind.checker.provers.limits.germs import Germ
from symgrind.checker.provers.limits.outcomes import Nonexistent, NotReal, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.notation.plain import to_text

SIDES = {1: "from above", -1: "from below"}
_ANGLES = tuple(
    sp.pi * share for share in (0, sp.S.Half, 1, sp.Rational(3, 2), sp.Rational(1, 4), sp.Rational(2, 3), 2)
)
_HOW = "asymptotic expansion with a tracked remainder"


def limit(function: sp.Expr, variable: sp.Symbol, point: sp.Expr, sides: Iterable[int], given: Parameters) -> Value:
    """The limit from each of `sides` on which the function is real: 1 is from above, and -1 from below."""
    if variable.is_integer:
        if point not in INFINITE:
            raise OutOfReach("a whole number cannot tend to a finite value")
        function = inserted(function, {variable: -variable}) if point < 0 else function
        return Value(sequence_limit(function, variable, given), f"{_HOW}, along the integers")
    found, sides = {}, tuple(sides)
    for side in sides:
        with suppress(NotReal):
            found[side] = one_sided(function, variable, point, side, given)
    if not found and point in INFINITE and _is_real_at_integers_only(function, variable, given):
        index = sp.Dummy(variable.name, integer=True)
        return limit(inserted(function, {variable: index}), index, point, sides, given)
    if not found:
        raise NotReal("the function is not real near that point")
    if len(found) == 2 and differ(found[1], found[-1], given):
        raise Nonexistent(f"the limit is {to_text(found[-1])} from below and {to_text(found[1])} from above")
    side, value = found.popitem()
    return Value(value, _HOW if len(found) + 1 == len(sides) else f"{_HOW}, {SIDES[side]}, where it is real")


def _is_real_at_integers_only(function: sp.Expr, variable: sp.Symbol, given: Parameters) -> bool:
    """As with (-1)**n."""
    powers = [power for power in function.atoms(sp.Pow) if not power.base.has(variable)]
    return any((rewritten(p.exp) - variable).is_Integer and given.shows(rewritten(p.base), "<") for p in powers)


def one_sided(function: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: int, given: Parameters) -> sp.Expr:
    """Raises Nonexistent if it tends to different values along two sequences."""
    scale, path = Scale(given), approach(point, side)
    germ = Germ(scale, variable, path)
    try:
        return _steady(scale.limit(germ.of(function)), given)
    except NotReal:
        raise
    except OutOfReach:
        if not germ.phases and not any(
            record.inert and record.jumps(*call.args) for call, record in calls_in(function)
        ):
            exact = Scale(given, exact_rates=True)
            return _steady(exact.limit(Germ(exact, variable, path).of(function)), given)
        ends = []
        for angle in _ANGLES:
            held = Germ(scale, variable, path, angle=angle)
            with suppress(OutOfReach):
                end = _steady(scale.limit(held.of(function)), given)
                ends += [end] if len(held.phases) == 1 else []
        _refuse_if_different(ends, given)
        raise


def approach(point: sp.Expr, side: int) -> sp.Expr:
    return sp.sign(point) * GROWING if point in INFINITE else point + side / GROWING


def sequence_limit(term: sp.Expr, index: sp.Symbol, given: Parameters) -> sp.Expr:
    ends, scale = [], Scale(given)
    for part in residue_classes(term, index, given):
        germ = Germ(scale, index, GROWING, whole=True)
        end = scale.limit(germ.of(part))
        if list(germ.phases) == [GROWING] and end.atoms(Phase) == {germ.phases[GROWING]}:
            # As pi is irrational, the integers come arbitrarily close to every angle.
            _refuse_if_different([end.xreplace({germ.phases[GROWING]: angle}) for angle in _ANGLES], given)
        ends.append(_steady(end, given))
    _refuse_if_different(ends, given)
    return ends[0]


def residue_classes(term: sp.Expr, index: sp.Symbol, given: Parameters) -> list[sp.Expr]:
    """The term at q*index + r for each r below q, with q such that signs like (-1)**index are constant."""
    signs = [
        power
        for power in term.atoms(sp.Pow)
        if power.exp.has(index) and rewritten(power.exp).is_integer and _is_negative(power.base, index, given)
    ]
    periods = [2] if signs else []
    for wave in term.atoms(sp.sin, sp.cos, sp.tan, sp.cot):
        if wave.has(index) and wave.has(sp.pi):
            with suppress(OutOfReach):
                scale = Scale(given)
                constant, monomial = scale.leading(Germ(scale, index, GROWING).of(wave.args[0]))
                if (constant / sp.pi).is_Rational and scale.limit(monomial) == sp.oo:
                    periods.append((constant / (2 * sp.pi)).q)
    period = sp.ilcm(1, 1, *periods)
    if period > 24:
        raise OutOfReach("the signs repeat only after many terms")
    if period == 1:
        return [term]
    # The signs are named until they are known, or SymPy would put them back into the powers.
    names = {power: sp.Dummy(real=True) for power in signs}
    term = rewritten(term.xreplace({p: name * (-rewritten(p.base)) ** p.exp for p, name in names.items()}))
    shifts = [{index: period * index + r} for r in range(period)]
    return [
        substituted(
            substituted(term, shift),
            {name: (-1) ** sp.expand(substituted(power.exp, shift)) for power, name in names.items()},
        )
        for shift in shifts
    ]


def _is_negative(base: sp.Expr, index: sp.Symbol, given: Parameters) -> bool:
    scale = Scale(given)
    return scale.sign(Germ(scale, index, GROWING).of(base)) < 0


def differ(a: sp.Expr, b: sp.Expr, given: Parameters) -> bool:
    return a != b if a in INFINITE or b in INFINITE else given.holds(a - b, "!=")


def _refuse_if_different(ends: list[sp.Expr], given: Parameters) -> None:
    for end in ends[1:]:
        if differ(ends[0], end, given):
            raise Nonexistent(f"it tends to {to_text(ends[0])} along one sequence and to {to_text(end)} along another")


def _steady(end: sp.Expr, given: Parameters) -> sp.Expr:
    """The value, if it is the same for all phases."""
    if end.has(Phase):
        fixed = end.xreplace(dict.fromkeys(end.atoms(Phase), sp.S.Zero))
        if not given.shows(end - fixed, "="):
            raise OutOfReach("the function oscillates")
        end = fixed
    if end.has(sp.nan, sp.zoo, sp.I):
        raise NotReal("the function has no real value there")
    return end
