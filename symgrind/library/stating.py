"""Statements and errata, from the arguments of a paper's methods."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import sympy as sp
from sympy.logic.boolalg import BooleanAtom

from symgrind.library.errata import Correction, Details
from symgrind.model.claims import Claim, Erratum, Step
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Numerical, Relation, Shape, Statement
from symgrind.notation.text import worded
from symgrind.read.claims import Symbols, decimals_in, read_formula, read_statements
from symgrind.read.figures import figures_for


def relation(lhs: Any, rhs: Any, symbols: Symbols, approximate: bool = False) -> Relation:
    """From two sides, or from one whole equation with `rhs` None."""
    if rhs is None:
        is_whole = isinstance(lhs, sp.Equality | Relation | bool | BooleanAtom) or (isinstance(lhs, str) and "=" in lhs)
        whole = single_statement(lhs, symbols) if is_whole else None
        if not isinstance(whole, Relation) or whole.op != "=":
            raise InputError("give the two sides of an equation, or Eq(lhs, rhs); an inequality is a claim()")
        return replace(whole, op="~" if approximate else "=")
    return Relation(_formula(lhs, symbols), "~" if approximate else "=", _formula(rhs, symbols), decimals_in(lhs, rhs))


def single_statement(statement: Any, symbols: Symbols) -> Statement:
    links = read_statements(statement, symbols)
    if len(links) != 1:
        raise InputError("this is a chain; make each link a claim of its own")
    return links[0].map(_declared)


def quoted(statement: Statement | None, by: Any, earlier: Iterable[Claim]) -> Iterator[Claim]:
    """The equation that a step cites by way of `.expr`: eq8, if T/a is printed and the step starts from eq8.expr/a."""
    while isinstance(by, Step) and by.inputs:
        by = by.inputs[0]
    if statement is None or statement.parts[0].is_Symbol or not isinstance(by, sp.Expr):
        return
    printed = statement.parts[0]
    for claim in earlier:
        rule = claim.accepted
        is_needed = isinstance(rule, Relation) and rule.op == "=" and rule.lhs in printed.free_symbols - by.free_symbols
        if is_needed and printed.xreplace({claim.lhs: claim.rhs}) == by:
            yield claim
            return


def printed_number(lhs: Any, printed: Any, unit: str | None, symbols: Symbols) -> Numerical:
    if not isinstance(printed, str):
        raise InputError(f"write the printed number as a string, '{printed}', so that it keeps its digits")
    formula = _formula(lhs, symbols)
    return Numerical(formula, figures_for(formula, printed, unit))


def erratum_for(printed: Statement, correction: Any, symbols: Symbols) -> Erratum | None:
    if correction is None:
        return None
    if not isinstance(correction, Correction):
        raise InputError("an erratum is misprint(corrected, reason), rounding(...) or error(...)")
    details = correction.details
    if unknown := sorted(details.keys() - Details.__annotations__.keys()):
        raise InputError(f"an erratum has no option {unknown[0]!r}; it has {', '.join(Details.__annotations__)}")
    cause, weight = details.get("repeats", ""), details.get("weight", 0)
    if not isinstance(cause, Claim | str) or not isinstance(weight, int):
        raise InputError("an erratum repeats a claim or its id, and its weight is a whole number")
    reason, check, effect = map(worded, (correction.reason, details.get("check", ""), details.get("effect", "")))
    corrected = _corrected(printed, correction.corrected, symbols)
    return Erratum(
        correction.kind, corrected, reason, check, effect, cause.id if isinstance(cause, Claim) else cause, weight
    )


def _corrected(printed: Statement, new: Any, symbols: Symbols) -> Statement | None:
    if new is None:
        return None
    is_whole = isinstance(new, Relation | Shape | sp.core.relational.Relational | BooleanAtom)
    if is_whole or (isinstance(new, str) and any(mark in new for mark in "=<>")) or isinstance(printed, Shape):
        return single_statement(new, symbols)
    if isinstance(printed, Relation):
        return replace(printed, rhs=_formula(new, symbols), decimals=decimals_in(new))
    if isinstance(new, sp.Expr):  # the number is right, and the working that is printed before it is not
        return replace(printed, lhs=_formula(new, symbols))
    lhs, text = new if isinstance(new, tuple) else (printed.lhs, new)
    return printed_number(lhs, text, printed.figures.unit, symbols)


def _formula(formula: Any, symbols: Symbols) -> sp.Expr:
    return _declared(read_formula(formula, symbols))


def _declared(expr: sp.Expr) -> sp.Expr:
    if strangers := sorted(symbol.name for symbol in expr.free_symbols if not isinstance(symbol, Quantity)):
        raise InputError(f"{strangers[0]} is not a quantity; declare it with paper.quantity({strangers[0]!r}, ...)")
    return expr
