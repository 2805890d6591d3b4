"""From what a paper prints and what its step gives, to the problem that the checker decides.

Both printed sides count. The step gives `name = value`, and the printed equation is read in the first way that fits:

1. It holds the name, such as y or dy/dx. The value is put in for it, on both sides.
2. Its left side is a lone quantity that the step does not mention. That is the paper's name for the result.
3. The step gives an implicit equation. The printed one must follow from it.
4. Its left side is the result in other words, as a formula is for its own limit. The right side is compared.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from symgrind.checker import (
    CALCULUS,
    Domain,
    examine,
    follows_from,
    guards,
    inserted,
    is_idle,
    is_zero,
    jumps,
    linear_solution,
    normalised,
    own_span,
    with_named_derivatives,
)
from symgrind.derivation.conditions import Conditions, conditions_with, merged
from symgrind.derivation.formulas import as_formula, put_in, slopes_in
from symgrind.derivation.given import Given, require_plain_slopes
from symgrind.derivation.steps.working import ANY_NAME, Working
from symgrind.derivation.tasks import Stuck
from symgrind.model.nodes import is_complex
from symgrind.model.statements import Numerical, Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text


class Posed(NamedTuple):
    problem: Problem
    divisors: Conditions = ()  # what the printed form has been divided by, and so needs to be other than 0


def against(printed: Statement, working: Working | None, given: Given) -> Posed:
    """The problem whose verdict is that of the printed statement, given the step's result."""
    defined = tuple(guard for part in printed.parts for guard in guards(part) if not part.has(sp.Derivative))
    statement = replace(printed, op="=") if isinstance(printed, Relation) and printed.op == "~" else printed
    if working is None:
        return Posed(Problem(statement, defined))
    conditions = merged(working.conditions, defined)
    if working.renamed:
        statement = replace(statement, lhs=exchanged(statement.parts[0], dict(working.renamed)))
    if is_new_name(statement.parts[0], working, given) and not isinstance(statement, Shape):
        statement = replace(statement, lhs=given.expanded(statement.lhs))  # a name that is given is not free
    lhs, values = as_formula(statement.parts[0]), working.values
    for name in (name for name in values if name.is_Symbol and working.past.tended):
        if any(jump.has(name) for part in statement.parts for jump in jumps(part)):
            raise Stuck(f"the limit is that of {name} alone, and does not pass through a jump")
        if name in (left := given.expanded(lhs).free_symbols) and left & working.past.tended:
            raise Stuck(f"the limit is that of {name} alone; take the limit of the whole left side")
    for node, variable in working.stale_in(statement.parts):
        if node == statement.parts[0] and lhs in working.names:
            return Posed(Problem(replace(statement, lhs=working.rhs), conditions))
        raise Stuck(f"the step's result is for one value of {variable}, and so says nothing of {to_text(node)}")
    is_explicit = not any(value.has(*values) for value in values.values())
    if is_explicit and (filled := _with_values(statement, working)) is not None:
        if isinstance(filled, Relation) and is_new_name(lhs, working, given):
            filled = replace(filled, lhs=working.rhs)
        return Posed(Problem(filled, conditions_with(conditions, values, [])))
    if is_new_name(lhs, working, given) or (not lhs.is_Symbol and is_new_name(given.expanded(lhs), working, given)):
        return Posed(Problem(replace(statement, lhs=working.rhs), conditions))
    is_named = working.lhs is None or (is_explicit and all(name.is_Symbol or name.is_Derivative for name in values))
    if _is_called(lhs, working, given) or (is_named and _is_result(lhs, working, given, conditions)):
        return Posed(Problem(replace(statement, lhs=working.rhs), conditions))
    if is_named:
        # If the name is given too, the two formulas for it make an implicit equation.
        if working.lhs is None or given.expanded(working.lhs) == working.lhs:
            raise Stuck(_mismatch(lhs, working))
        working = replace(working, lhs=given.expanded(working.lhs), rhs=given.expanded(working.rhs))
        require_plain_slopes(working.equation)
        statement, conditions = statement.map(given.expanded), tuple(c.map(given.expanded) for c in conditions)
    if not isinstance(statement, Relation):
        raise Stuck("the step gives an equation and not a value; solve it first")
    conditions = merged(conditions, given.support.conditions)
    return _follows(statement, working, conditions, kept=sp.Tuple(*given.rules).free_symbols)


def is_new_name(lhs: sp.Expr, working: Working, given: Given) -> bool:
    """Whether it is a lone quantity that the step does not mention, and that no other equation ties down."""
    ties = symbols_of(*(condition for condition in working.conditions if condition.op == "="))
    for key, value in given.rules:
        ties |= value.free_symbols | (set() if key.is_Symbol else key.free_symbols)
    return bool(lhs.is_Symbol and lhs not in _mentioned(working) | ties)


def require_in_domain(name: sp.Symbol, problem: Problem, where: Conditions, working: Working) -> None:
    """A result that goes under a new name must be able to have a value that is allowed for this name."""
    if not isinstance(problem.statement, Relation) or problem.statement.op not in "=~":
        return
    value = as_formula(problem.statement.rhs)
    values = {name: value} | ({working.lhs: value} if working.lhs is not None and working.lhs.is_Symbol else {})
    bounds = (*own_span(name).conditions(name), *(c for c in where if name in symbols_of(c) and c.op != "<<"))
    for bound in () if value.is_Matrix or is_complex(value) or value.is_infinite else bounds:
        broken = normalised(bound.opposite.map(lambda part: with_named_derivatives(put_in(part, values))))
        if broken is None or is_idle(broken, Domain()):
            raise Stuck(f"the result {to_text(value)} lies outside the domain of {name}, which needs {bound}")


def require_in_own_domain(printed: Statement, given: Given) -> None:
    """Premises that lead a quantity out of its domain contradict it. A limit may reach an open end."""
    name = printed.parts[0]
    if not name.is_Symbol or not (isinstance(printed, Numerical) or getattr(printed, "op", "") == "="):
        return
    value, span = printed.figures.exact if isinstance(printed, Numerical) else printed.parts[1], own_span(name)
    ends = [(side, end) for side, end in ((-1, span.low), (1, span.high)) if end.is_finite and not value.is_Matrix]
    value = as_formula(given.expanded(value)) if ends else value
    gaps = (value - end if side > 0 else end - value for side, end in ends)
    if any(gap.is_positive for gap in gaps):
        raise Stuck(f"the result {to_text(value)} lies outside the domain of {name}")


def is_free(name: sp.Symbol, problem: Problem) -> bool:
    """Whether the left side is still a quantity that nothing ties to the right side."""
    lhs, rhs = problem.statement.parts
    tied = symbols_of(*(condition for condition in problem.conditions if condition.op == "="))
    return bool(lhs == name and name not in rhs.free_symbols | tied)


def _mentioned(working: Working) -> set[sp.Symbol]:
    return symbols_of(working.equation) | working.consumed


def _with_values(statement: Statement, working: Working) -> Statement | None:
    """None if the statement does not hold the step's name, or has that name's quantities elsewhere too."""
    derivatives = {name: value for name, value in working.values.items() if name.is_Derivative}
    earlier = {
        name: value
        for name, value in working.earlier
        if name.free_symbols & {d.expr for d in derivatives} and name.is_Symbol
    }
    if any(name in dict(working.earlier) for d in derivatives for name in d.variables):
        earlier = {}  # the variable has been given a value, so no further derivative can be taken
    known = {**earlier, **working.values}
    if not any(part.has(*known) for part in statement.parts):
        return None
    result = statement.map(lambda part: inserted(exchanged(part, derivatives), known))
    if any(d.expr.has(*(name.expr for name in derivatives)) for d in slopes_in(result)):
        return None
    # A differential equation leaves its unknown free. A formula that was differentiated does not.
    tied = (name.expr if name.is_Derivative else name for name in known if working.earlier or not name.is_Derivative)
    return None if any(name.free_symbols & symbols_of(result) for name in tied) else result


def _is_called(lhs: sp.Expr, working: Working, given: Given) -> bool:
    """Whether the left side is one of the formulas that may stand for the result."""
    is_given = lhs.is_Derivative and given.expanded(lhs) != lhs
    new = [] if is_given else list(lhs.free_symbols - _mentioned(working))
    names = [exchanged(name, {ANY_NAME: new[0]}) if len(new) == 1 else name for name in working.names]
    if lhs in names:
        return True
    plain = (name for name in names if not name.has(ANY_NAME, sp.Derivative, *CALCULUS) and not name.is_Matrix)
    return not lhs.is_Matrix and any(is_zero(given.expanded(lhs) - given.expanded(name), Domain()) for name in plain)


def _is_result(lhs: sp.Expr, working: Working, given: Given, conditions: Conditions) -> bool:
    """Whether the left side equals the result, once the values that the step put in are put into it too."""
    for name, value in (pair for pair in working.earlier if not pair[0].is_Number):
        lhs = put_in(lhs, {name: value})
    return examine(given.applied(Problem(Relation(lhs, "=", working.rhs), conditions))).proves


def _mismatch(lhs: sp.Expr, working: Working) -> str:
    if lhs.is_Symbol and lhs in working.rhs.free_symbols and working.lhs is not None:
        return f"the step gives {to_text(working.lhs)} and not {lhs}; solve it for {lhs} first"
    unknown = sorted(symbol.name for symbol in lhs.free_symbols - _mentioned(working))
    mend = f"add the equation for {' and '.join(unknown)} to given=" if unknown else "name it by a quantity of its own"
    return f"nothing shows that the left side, {to_text(lhs)}, is the step's result; {mend}"


def _follows(printed: Relation, working: Working, conditions: Conditions, kept: set[sp.Symbol]) -> Posed:
    """That one equation follows from another: it is a multiple of it, or holds at each of its solutions.

    The `kept` symbols are not solved for, since what is given has yet to be put in.
    """
    printed = printed.map(lambda side: with_named_derivatives(as_formula(side)))
    if any(part.is_Matrix for part in (*printed.parts, working.rhs)):
        rows = with_named_derivatives(working.residual)
        equations = (Relation(row, "=", sp.S.Zero) for row in (rows if rows.is_Matrix else [rows]))
        return Posed(Problem(printed, (*conditions, *equations)))
    mine, theirs = printed.lhs - printed.rhs, with_named_derivatives(working.residual)
    domain = Domain.of(mine.free_symbols | theirs.free_symbols, (c.map(with_named_derivatives) for c in conditions))
    for factor in (sp.S.One, sp.S.NegativeOne):
        if is_zero(mine - factor * theirs, domain):
            return Posed(Problem(Relation(mine, "=", factor * theirs), conditions))
    top = sp.together(theirs).as_numer_denom()[0]
    symbols = sorted(theirs.free_symbols - kept, key=lambda s: (s not in printed.lhs.free_symbols, s.name))
    linear = ((s, linear_solution(theirs, s) or linear_solution(top, s)) for s in symbols if not s.is_integer)
    solutions = [(s, *found) for s, found in linear if found and (found[0] != 0 or not s.is_nonzero)]
    if not solutions:
        return Posed(Problem(printed, (*conditions, Relation(theirs, "=", sp.S.Zero))))
    symbol, value, slope = max(solutions, key=lambda solution: bool(solution[2].is_nonzero))
    divisors = () if slope.is_nonzero else (Relation(slope, "!=", sp.S.Zero),)
    statement = printed.map(lambda part: inserted(part, {symbol: value}))
    conditions = conditions_with(merged(conditions, divisors, guards(theirs)), {symbol: value}, [symbol])
    is_divided = divisors and symbols_of(*divisors) <= _mentioned(working) and not _is_factor(slope, mine, symbol)
    return Posed(Problem(statement, conditions), divisors if is_divided else ())


def _is_factor(slope: sp.Expr, residual: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether the printed equation still holds the symbol's coefficient as a factor, and so was not divided by it."""
    own = linear_solution(residual, symbol) or linear_solution(sp.together(residual).as_numer_denom()[0], symbol)
    if not own:
        return False
    below = sp.denom(sp.cancel(sp.expand(own[1]) / sp.expand(slope)))
    return follows_from(Relation(below, "!=", sp.S.Zero), guards(residual))
