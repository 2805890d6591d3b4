"""What a witness must meet, beyond the problem that the checker saw, before it may accuse a paper."""

from __future__ import annotations

from functools import partial

import sympy as sp

from symgrind.checker import Domain, essential, inserted, is_zero, own_span, with_named_derivatives
from symgrind.derivation.conditions import Conditions, being_whole, merged
from symgrind.derivation.dependence import Dependence
from symgrind.derivation.formulas import as_formula, put_in, slopes_in, waves_in
from symgrind.derivation.given import Given
from symgrind.derivation.steps.working import Working
from symgrind.derivation.tasks import Stuck
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.notation.plain import to_text


def left_behind(printed: Statement, working: Working) -> Conditions:
    """The equations that the step has used, if one of them still ties a quantity of the result or the printed form."""
    residual = working.unknown and working.unknown.residual
    parts = (*printed.parts[printed.parts[0].is_Symbol :], working.rhs if residual is None else residual)
    shown = sp.Tuple(*map(with_named_derivatives, parts)).free_symbols | symbols_of(*working.conditions)
    if working.unknown and residual is None:  # its equation is not at hand, and may hold any of them
        shown |= {symbol for key, _ in working.used if key.args for symbol in key.free_symbols}
    pairs = [pair for pair in working.used if not any(side.is_Matrix or side == working.lhs for side in pair)]
    kept = (Relation(key, "=", value) for key, value in pairs if value.is_integer or not key.is_integer)
    equations = [equation.map(with_named_derivatives) for equation in kept]
    tying, others = sp.sift(equations, lambda equation: bool(equation.lhs.free_symbols & shown), binary=True)
    if not working.unknown and working.lhs is not None and working.lhs.is_Symbol and not working.rhs.is_Matrix:
        result = {working.lhs: with_named_derivatives(working.rhs)}
        tying = [equation.map(partial(inserted, values=result)) for equation in tying]
    solved = [] if residual is None else [Relation(with_named_derivatives(residual), "=", sp.S.Zero)]
    return merged(tying, others, solved) if tying else ()


def implied_ranges(working: Working, given: Given) -> Conditions:
    """What k = u - b says of u and b if k is positive or whole, for a step that puts the printed form back."""
    rules = (rule for rule in (*working.used, *working.earlier, *given.rules) if rule[0].is_Symbol)
    formulas = [(key, value) for key, value in rules if value.free_symbols and not value.is_Matrix]
    waves = sp.Tuple(*waves_in(working.rhs)).free_symbols
    whole = (v for k, v in formulas if k.is_integer and not v.is_integer and v.free_symbols & waves)
    ranges = (own_span(key).conditions(value) for key, value in formulas if working.unknown or working.asserted)
    found = merged(*ranges, map(being_whole, whole))
    return essential([condition.map(with_named_derivatives) for condition in found])


def require_untied_slopes(
    printed: Statement, problem: Problem, working: Working | None, given: Given, dependence: Dependence
) -> None:
    """Stops where the premises tie down an unknown derivative, which a witness takes as free."""
    dependence.require_varying(printed)
    dependence.require_free_slopes(problem)
    _require_explicit(printed, working)
    _require_one_slope(given, dependence)


def _require_one_slope(given: Given, dependence: Dependence) -> None:
    """With y = t**2, a premise dy/dt = v says what v is. A witness knows nothing of that."""
    for (key, value), (name, formula) in dependence.twice_given():
        gap = given.expanded(put_in(key - value, {name: formula}))
        is_open = gap.is_Matrix or formula.is_number or name.is_Derivative  # neither goes under a derivative
        if is_open or not is_zero(with_named_derivatives(as_formula(gap)), Domain()):
            raise Stuck(f"the formula for {name} fixes {to_text(key)} too; use differentiate() on it")


def _require_explicit(printed: Statement, working: Working | None) -> None:
    """An implicit equation ties the derivatives of its quantities, of which a witness knows nothing."""
    if working and working.lhs is not None and not (working.lhs.is_Symbol or working.lhs.is_Derivative):
        shown = symbols_of(working.equation.map(with_named_derivatives))
        for slope in (d for d in slopes_in(printed) if d.expr in shown and d not in slopes_in(working.equation)):
            raise Stuck(f"{working.equation} may fix {to_text(slope)}; use differentiate() on it")


def is_bare_approximation(printed: Statement, problem: Problem, working: Working) -> bool:
    """Whether nothing says in what sense its sides are to be near."""
    if not isinstance(printed, Relation) or printed.op != "~" or printed.decimals or "series" in working.steps:
        return False
    inherited = (getattr(line.formula, "op", "") == "~" for line in working.lines)
    return not (any(inherited) or any(condition.op == "<<" for condition in problem.conditions))
