"""The ground on which every method works: a statement, and the points where it is claimed and defined.

Each equation among the conditions removes a symbol, if it can. One with a lone symbol on a side *defines* that symbol:
with `y = m*x + b`, y is put into `diff(y, x)` before that is taken. Any other is solved for a symbol in which it is
linear, unless the choice would matter.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar, cast

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker.expressions.definedness import guards, kinks_under
from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.expressions.domain import Domain, linear_solution
from symgrind.checker.expressions.evaluation import inserted, rewritten
from symgrind.checker.numerics.trees import CALCULUS, INFINITE, calls_in, symbols_in, variables_of
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.sampling import ordinary_points
from symgrind.model.nodes import holds_matrix, is_complex
from symgrind.model.statements import Problem, Relation, Shape, Statement, symbols_of

S = TypeVar("S", bound=Statement)
_Rule = tuple[sp.Symbol, sp.Expr]
_Operand = tuple[sp.Symbol, sp.Expr]  # a variable that moves, and the formula along which it does


class Ambiguous(Exception):
    """The conditions leave open what the statement means. The message says how."""


@dataclass(frozen=True)
class Setting:
    statement: Statement  # as written
    domain: Domain  # where the conditions hold and the statement is defined
    stated: Domain  # where the conditions hold, defined or not
    guards: tuple[Relation, ...]  # what makes the difference between the two
    solved: tuple[_Rule, ...] = ()  # symbols that an equation among the conditions removed

    @staticmethod
    def of(problem: Problem) -> Setting:
        statement, conditions = problem.statement, list(problem.conditions)
        integrals = (node for part in statement.parts for node in part.atoms(sp.Integral))
        for whole in (variable for node in integrals for variable in node.variables if variable.is_integer):
            raise Ambiguous(f"{whole} is a whole number, so nothing can be integrated over it")
        solved: list[_Rule] = []
        needs: list[Relation] = []
        while found := _definition(conditions, statement) or _solution(conditions, statement):
            equation, (symbol, value) = found
            if symbol in moving_in(statement):  # once a derivative is taken, nothing shows where it was not defined
                needs += [guard for part in statement.parts for guard in guards(with_named_derivatives(part))]
                _require_no_parameter(equation, (symbol, value), problem.statement, solved)
                others = [c for c in conditions if c.op == "=" and c is not equation]
                for operand in (operand for x, operand in _operands(statement) if x == symbol):
                    _require_untied(symbol, value.free_symbols, operand, others)
                _require_no_inner_kink(symbol, statement)
            kept = [condition for condition in conditions if condition is not equation]
            kept += [*Domain.of([symbol]).conditions, *(guard for part in equation.parts for guard in guards(part))]
            kept += [] if symbol in symbols_of(statement) else _is_real(value)
            solved = [*((other, inserted(known, {symbol: value})) for other, known in solved), (symbol, value)]
            statement = _with(symbol, value, statement)
            conditions, needs = ([_with(symbol, value, item) for item in some] for some in (kept, needs))
        for equation in (condition for condition in conditions if condition.op == "="):
            _require_no_tie(equation, statement)
        statement = statement.map(with_named_derivatives)
        symbols = symbols_of(statement).union(*(value.free_symbols for _, value in solved))
        stated = Domain.of(symbols, (condition.map(with_named_derivatives) for condition in conditions))
        needs = [
            *(need.map(rewritten) for need in needs),
            *(guard for part in statement.parts for guard in guards(part)),
        ]
        return Setting(statement, stated.where(*needs), stated, tuple(dict.fromkeys(needs)), tuple(solved))

    def problem(self, *conditions: Relation) -> Problem:
        """The same again, with further conditions. A guard on an integral or the like comes back with its value."""
        solved = (Relation(symbol, "=", value) for symbol, value in self.solved)
        plain = (condition for condition in self.domain.conditions if not condition.lhs.has(*CALCULUS))
        return Problem(self.statement, (*solved, *plain, *conditions))


def with_definition(problem: Problem) -> Problem | None:
    """With one real quantity that does not move replaced by its definition. None if there is none.

    The reductions of complex, matrix and other statements would otherwise take it for a constant.
    """
    statement, equations = problem.statement, [c for c in problem.conditions if c.op == "="]
    parameters = {arg for c in equations if isinstance(c.lhs, AppliedUndef) for arg in c.lhs.args if c.rhs.has(arg)}
    real = [c for c in equations if not any(is_complex(p) or holds_matrix(p) or p.has(AppliedUndef) for p in c.parts)]
    found = _definition([c for c in real if not parameters.intersection(c.parts)], statement)
    if not found or found[1][0] in moving_in(statement):
        return None
    equation, (symbol, value) = found
    others = [condition for condition in problem.conditions if condition is not equation]
    for place in (other for other in others if other.op == "=" and other.lhs in moving_in(statement)):
        _require_no_parameter(place, (place.lhs, place.rhs), statement, [(symbol, value)])
    kept = (*others, *Domain.of([symbol]).conditions, *guards(value), *_is_real(value))
    return Problem(statement, kept).map(lambda part: inserted(part, {symbol: value}))


def require_no_ties(problem: Problem) -> None:
    """No chain of equations may tie a moving variable to its own formula. A place for that variable is no tie."""
    for x, operand in _operands(problem.statement):
        is_free = x in symbols_of(problem.statement)
        equations = [c for c in problem.conditions if c.op == "=" and not (is_free and x in c.parts)]
        _require_untied(x, {x}, operand, equations)


def _require_untied(x: sp.Symbol, starts: set[sp.Symbol], operand: sp.Expr, equations: list[Relation]) -> None:
    """No chain of the equations may lead from x, or from the symbols that it is given by, to another of the operand."""
    links = [symbols_of(c) for c in equations if not isinstance(c.lhs, AppliedUndef)]
    reach = set(starts)
    while wider := set().union(*(link for link in links if link & reach)) - reach:
        reach |= wider
    if tied := (reach - starts - {x}) & operand.free_symbols:
        raise Ambiguous(f"the conditions leave open how {next(sp.ordered(tied))} varies with {x}; solve for it")


def has_room(problem: Problem) -> bool:
    """Whether a point with no special values meets the conditions."""
    with suppress(Ambiguous):
        if any(map(is_complex, problem.parts)):  # only the real conditions are looked at
            real = tuple(condition for condition in problem.conditions if not any(map(is_complex, condition.parts)))
            problem = Problem(Relation(sp.S.Zero, "=", sp.S.Zero), real)
        setting = Setting.of(problem)
        stated, spans = setting.stated.spans, setting.domain.spans
        is_pinched = any(span.low == span.high and stated.get(symbol) != span for symbol, span in spans.items())
        return not is_pinched and next(ordinary_points(setting.domain, 1), None) is not None
    return False


def _with(symbol: sp.Symbol, value: sp.Expr, statement: S) -> S:
    return cast(S, statement.map(lambda part: inserted(part, {symbol: value})))


def _is_real(value: sp.Expr) -> list[Relation]:
    """A condition that holds just where the value is real, if its guards may not say so."""
    is_plain = not value.has(sp.Piecewise) and all(rewritten(power.exp).is_number for power in value.atoms(sp.Pow))
    is_plain &= not any(record.poles(*call.args) for call, record in calls_in(value))
    return [] if is_plain else [Relation(sp.atan(value, evaluate=False), "<", sp.Integer(2))]


def _operands(statement: Statement) -> Iterator[_Operand]:
    """Of each derivative, integral, sum, limit, transform or shape."""
    if isinstance(statement, Shape):
        yield statement.variable, statement.function
    for node in (node for part in statement.parts for node in part.atoms(*CALCULUS, sp.Derivative)):
        yield from ((variable, node.args[0]) for variable in variables_of(node))
    for node in sp.Tuple(*statement.parts).atoms(sp.LaplaceTransform, sp.InverseLaplaceTransform):
        yield node.args[1], node.args[0]


def moving_in(statement: Statement) -> set[sp.Symbol]:
    return {variable for variable, _ in _operands(statement)}


def _fits(symbol: sp.Symbol, value: sp.Expr, statement: Statement) -> bool:
    """Whether the value can stand for the symbol. That of a derivative's variable is the place at which it is taken."""
    if symbol in value.free_symbols or (symbol.is_integer and not rewritten(value).is_integer) or value.has(*INFINITE):
        return False
    if isinstance(statement, Shape) and symbol == statement.variable:
        return False
    nodes = [node for part in statement.parts for node in part.atoms(sp.Derivative, sp.Integral)]
    if any(sp.Tuple(symbol) in node.limits for node in nodes if isinstance(node, sp.Integral)):
        return False
    if any(node.is_Derivative and symbol in node.variables and node.has(*CALCULUS) for node in nodes):
        return False  # the integral or sum must have its value before it is differentiated
    is_bound = symbol in moving_in(statement) and symbol not in symbols_of(statement)
    lacking = any(node.is_Derivative and symbol in node.variables and not node.expr.has(symbol) for node in nodes)
    return not (value.free_symbols and (is_bound or lacking))


def _definition(conditions: list[Relation], statement: Statement) -> tuple[Relation, _Rule] | None:
    """Left sides come first, and variables that move come last: `y = x**2` is put in before `x = 3` is."""
    moving, equations = moving_in(statement), [condition for condition in conditions if condition.op == "="]
    found = [
        (equation, (symbol, value))
        for order in (1, -1)
        for equation in equations
        for symbol, value in [equation.parts[::order]]
        if symbol.is_Symbol and _fits(symbol, value, statement) and (order == 1 or not _is_place(equation, statement))
    ]
    return min(found, key=lambda item: (item[1][0] in moving, not item[1][1].free_symbols), default=None)


def _is_place(equation: Relation, statement: Statement) -> bool:
    """For the derivative of a*x, the condition x = a is a place. Only a = x defines a."""
    return any(x == equation.lhs and operand.has(x) for x, operand in _tied(equation, statement))


def _solution(conditions: list[Relation], statement: Statement) -> tuple[Relation, _Rule] | None:
    moving = moving_in(statement)
    for equation in (condition for condition in conditions if condition.op == "="):
        residual = rewritten(with_named_derivatives(equation.lhs)) - rewritten(with_named_derivatives(equation.rhs))
        tied = _tied(equation, statement)
        if tied and (len(symbols_of(equation)) > 2 or any(operand.has(x) for x, operand in tied)):
            continue
        for symbol in sorted(symbols_in(residual), key=moving.__contains__):
            found = symbol in symbols_of(equation) and linear_solution(residual, symbol)
            if (
                found
                and 0 not in quick_signs(found[1], _plain_domain(conditions, found[1]))
                and _fits(symbol, found[0], statement)
            ):
                return equation, (symbol, found[0])
    return None


def _plain_domain(conditions: list[Relation], expr: sp.Expr) -> Domain:
    return Domain.of(
        expr.free_symbols, (c.map(with_named_derivatives) for c in conditions if c.op != "=" and expr.free_symbols)
    )


def _tied(equation: Relation, statement: Statement) -> list[_Operand]:
    """The moving variables that the equation ties to another symbol of their own formula."""
    symbols = symbols_of(equation)
    return [
        (x, operand) for x, operand in _operands(statement) if x in symbols and (symbols - {x}) & operand.free_symbols
    ]


def _require_no_tie(equation: Relation, statement: Statement) -> None:
    if isinstance(statement, Shape) and statement.variable in symbols_of(equation):
        raise Ambiguous(f"the condition {equation} does not let {statement.variable} move")
    for x, _ in _tied(equation, statement):
        raise Ambiguous(f"the condition {equation} leaves open what is held fixed; solve it for what varies with {x}")


def _require_no_inner_kink(x: sp.Symbol, statement: Statement) -> None:
    """No guard reaches inside an integral, a sum or a limit, to say that a place is off the kinks there."""
    closed = sp.Tuple(*sp.Tuple(*statement.parts).atoms(*CALCULUS))
    if any(x in slope.variables and kinks_under(slope) for slope in closed.atoms(sp.Derivative)):
        raise Ambiguous(f"the place for {x} may be a kink; take the derivative outside the integral, sum or limit")


def _require_no_parameter(equation: Relation, place: _Rule, statement: Statement, solved: list[_Rule]) -> None:
    """With y = g*t**2 and x = v*t, the second is no place on a curve y(x): both are functions of t."""
    x, value = place
    operands = [operand for variable, operand in _operands(statement) if variable == x]
    for name, formula in solved:
        if not formula.has(x) and formula.free_symbols & value.free_symbols and any(u.has(name) for u in operands):
            raise Ambiguous(f"with {equation}, {name} may vary with {x}; give {name} in terms of {x}")
