"""Statements as they are typeset, in reports and in Jupyter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from typing import TYPE_CHECKING

import sympy as sp

from symgrind.model.statements import Figures, Numerical, Relation, Shape, Statement
from symgrind.notation import numerals
from symgrind.notation.boxes import EQUALS, QUAD, Box, row, word
from symgrind.notation.formulas import RELATIONS, typeset
from symgrind.notation.latex import latex
from symgrind.notation.mathml import mathml
from symgrind.notation.ordering import arranged
from symgrind.notation.written import spellings

if TYPE_CHECKING:
    from symgrind.model.claims import Claim
    from symgrind.model.results import ClaimResult, Result

_SHAPES = {
    **{"increasing": "rises with", "decreasing": "falls with", "convex": "is convex in", "concave": "is concave in"},
    **{"no_root": "is zero for no", "unique_root": "is zero for exactly one"},
    **{"minimum": "has a minimum in", "maximum": "has a maximum in"},
}


class Hand:
    """How one claim is written: its own formulas as its module has them, and what follows from them likewise."""

    def __init__(self, claim: Claim) -> None:
        self._spellings = spellings(claim.place.file, claim.place.line)
        self._own = claim.statement.parts if claim.statement else ()
        self._own += claim.accepted.parts if claim.accepted else ()
        for premise in claim.premises:
            self._spellings = spellings(premise.place.file, premise.place.line) | self._spellings
        self._like = [arranged(part, self._spellings) for part in self._own[1::-1]]  # the right side first

    def __call__(self, item: Statement | sp.Basic, inline: bool = False) -> Box:
        def formula(expr: sp.Basic) -> Box:
            return typeset(arranged(expr, self._spellings, () if expr in self._own else self._like), inline)

        return _set(item, formula)


def shown(item: Statement | sp.Basic, inline: bool = True) -> Box:
    """A statement or formula that belongs to no claim."""
    return _set(item, lambda expr: typeset(arranged(expr), inline))


def figures(number: Figures) -> Box:
    return numerals.printed(number.text) or word(number.text)


def _set(item: Statement | sp.Basic, formula: Callable[[sp.Basic], Box]) -> Box:
    match item:
        case Relation(lhs, op, rhs):
            return row(formula(lhs), Box("relation", RELATIONS[op]), formula(rhs))
        case Numerical(lhs, number):
            return row(formula(lhs), EQUALS, numerals.measure(figures(number), number.unit))
        case Shape(kind, function, variable, None):
            return row(formula(function), QUAD, word(f"{_SHAPES[kind]} "), formula(variable))
        case Shape(kind, function, variable, at):
            words = word("is least at " if kind == "minimum" else "is greatest at ")
            return row(formula(function), QUAD, words, formula(variable), EQUALS, formula(at))
    return formula(item)


def notebook_table(title: str, claims: Sequence[Claim], results: Sequence[ClaimResult] = ()) -> str:
    verdicts = {result.claim: [_verdict(result)] for result in results}
    rows = ([escape(claim.id), _statement(claim), *verdicts.get(claim, ())] for claim in claims)
    lines = ("".join(f'<td style="text-align: left">{cell}</td>' for cell in cells) for cells in rows)
    return _plain(f"<table><caption>{escape(title)}</caption><tr>{'</tr><tr>'.join(lines)}</tr></table>")


def notebook_claim(claim: Claim) -> str:
    return _plain(f"<p><b>{escape(claim.paper)}:{escape(claim.id)}</b></p><p>{_statement(claim)}</p>")


def notebook_latex(claim: Claim) -> str | None:
    return f"$\\displaystyle {latex(Hand(claim)(claim.statement), 'web')}$" if claim.statement else None


def notebook_result(result: Result) -> str:
    text = f"<b>{result.verdict}</b> ({escape(result.method)}) {escape(result.detail)}"
    if witness := result.witness:
        point = [mathml(row(typeset(sp.Symbol(name)), EQUALS, _value(value))) for name, value in witness.point.items()]
        left, right = (mathml(_value(value)) for value in (witness.left, witness.right))
        text += f"<br>{'at ' * bool(point)}{', '.join(point)}{': ' * bool(point)}{left} against {right}"
    return _plain(f"<p>{text}</p>")


def _value(text: str) -> Box:
    return numerals.printed(text) or word(text)


def _verdict(result: ClaimResult) -> str:
    return f"<b>{result.verdict}</b>" + (f"<br>corrected: {result.correction.verdict}" if result.correction else "")


def _statement(claim: Claim) -> str:
    hand, erratum = Hand(claim), claim.erratum
    lines = [escape(claim.note), claim.statement and mathml(hand(claim.statement), display=True)]
    if erratum:
        lines += [f"{erratum.kind}: {escape(erratum.reason)}"]
        lines += [erratum.corrected and mathml(hand(erratum.corrected), display=True)]
    return "<br>".join(filter(None, lines))


def _plain(html: str) -> str:
    """Keep MathJax from taking a dollar sign in a note for a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
