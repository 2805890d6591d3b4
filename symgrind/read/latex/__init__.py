"""LaTeX formulas, read in full or refused: tokens, then atoms, then clauses, then the grammar."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.read.latex.atoms import Row, every_atom, lay_out
from symgrind.read.latex.calculus import COMPARE
from symgrind.read.latex.calls import shows_euler
from symgrind.read.latex.clauses import Chain, clauses, is_prose
from symgrind.read.latex.grammar import Grammar
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import Spellings
from symgrind.read.latex.numbers import Comma
from symgrind.read.latex.reading import Style, unexpected


class Approximation(sp.core.relational.Relational):
    """`a \\approx b`. It is never true or false."""

    __slots__ = ()
    rel_op = "~"

    def __new__(cls, lhs: sp.Expr, rhs: sp.Expr, **options: object) -> Approximation:
        return sp.Basic.__new__(cls, lhs, rhs)

    def _latex(self, printer: Any) -> str:
        return rf"{printer._print(self.lhs)} \approx {printer._print(self.rhs)}"


def read_latex(text: str, symbols: Mapping[str, str] | None = None) -> sp.Basic | tuple[sp.Basic, ...]:
    """Read an expression, a relation, or a chain, which gives a tuple of relations. Nothing is evaluated.

    `symbols` maps spellings to names, as in `{r"\\Delta P": "dP", "Re": "Re", "f()": "f"}`; the last is a function.
    What is ambiguous raises an InputError with its line and column.
    """
    if not isinstance(text, str):
        raise InputError(f"expected LaTeX as a string, not {type(text).__name__}")
    if symbols is not None and not isinstance(symbols, Mapping):
        raise InputError("symbols maps spellings to names, as in {r'\\Delta P': 'dP'}")
    spellings = Spellings(symbols)
    try:
        row = lay_out(text)
        return _statement(row, Grammar(Style(spellings, _comma(row), shows_euler(row))))
    except Unreadable as error:
        raise error.within(text) from None
    except RecursionError:
        raise Unreadable("the formula nests too deeply; name the inner parts", 0).within(text) from None


def _comma(row: Row) -> Comma:
    """Beside a decimal point, 1,500 is a number of thousands."""
    return "thousands" if any(atom.kind == "number" and "." in atom.text for atom in every_atom(row)) else "unknown"


def _statement(row: Row, grammar: Grammar) -> sp.Basic | tuple[sp.Basic, ...]:
    for atom in row:
        if (atom.kind == "word" and is_prose(atom)) or atom.mark == r"\implies":
            raise unexpected(atom)
    found = clauses(row)
    if not found:
        raise Unreadable("there is no formula here", 0)
    if len(found) > 1:
        raise found[1][0].refused("a second formula begins here; read one at a time")
    chain = Chain.of(found[0])
    owners = (*chain.relations[:1], *chain.relations) or found[0][:1]
    sides = [grammar.expression(member, owner) for member, owner in zip(chain.members, owners, strict=True)]
    links = []
    for i, relation in enumerate(chain.relations):
        kind = Approximation if relation.mark == r"\approx" else COMPARE.get(relation.mark)
        if kind is None or not relation.is_bare:
            raise relation.refused(f"{relation.text} makes no claim that can be checked; use =, \\approx, < or >")
        links.append(kind(*sides[i : i + 2], evaluate=False))
    return tuple(links) if len(links) > 1 else links[0] if links else sides[0]
