"""Statements as they are typeset, in reports and in Jupyter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from html import escape
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import sympy as sp

from symgrind.model.statements import Numerical, Relation, Shape, Statement
from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, EQUALS, Box, row, word
from symgrind.notation.formulas import RELATIONS, typeset
from symgrind.notation.latex import latex
from symgrind.notation.mathml import mathml
from symgrind.notation.ordering import Spellings, arranged, with_partials
from symgrind.notation.text import pieces_of
from symgrind.notation.written import spellings

# These stand above this module, since they display themselves through it.
Claim: TypeAlias = Any
ClaimResult: TypeAlias = Any
Result: TypeAlias = Any

_SHAPES = {
    "increasing": "rises with {}",
    "decreasing": "falls as {} rises",
    "convex": "is convex in {}",
    "concave": "is concave in {}",
    "no_root": "is zero for no {}",
    "unique_root": "is zero for exactly one {}",
    "minimum": "has a minimum in {}",
    "maximum": "has a maximum in {}",
}
_known: WeakKeyDictionary[Claim, Spellings] = WeakKeyDictionary()
_several: WeakKeyDictionary[Claim, tuple[int, set[sp.Basic]]] = WeakKeyDictionary()  # by a paper's first claim


class Hand:
    """How one claim is written: its formulas and its premises as their modules have them, and what follows likewise."""

    def __init__(self, claim: Claim) -> None:
        self._claim = claim
        self._own = [statement for statement in (claim.statement, claim.written) if statement]
        self._spellings = _spellings(claim)
        self._premises = {premise.accepted: _spellings(premise) for premise in claim.premises}
        for known in self._premises.values():
            self._spellings = {**known, **self._spellings}
        self._like = [arranged(part, self._spellings) for own in self._own[-1:] for part in own.parts[::-1]]

    def __call__(self, item: Statement | sp.Basic, inline: bool = False) -> Box:
        like = () if item in self._own else self._like
        return _set(item, lambda expr: self._typeset(arranged(expr, self._spellings, like), inline))

    def cited(self, item: Statement | sp.Basic) -> Box:
        """A premise keeps its own form, even where SymPy cannot tell it from the claim."""
        known = self._premises.get(item)
        return self(item) if known is None else _set(item, lambda expr: self._typeset(arranged(expr, known)))

    def _typeset(self, expr: sp.Basic, inline: bool = False) -> Box:
        return typeset(with_partials(expr, _of_several(self._claim)) if expr.has(sp.Derivative) else expr, inline)


def _of_several(claim: Claim) -> set[sp.Basic]:
    """The quantities that its paper's statements differentiate by more than one variable."""
    first, count = next(iter(claim.scope.values()), claim), len(claim.scope)
    if _several.get(first, (None,))[0] != count:
        parts = (part for other in (claim, *claim.scope.values()) if other.statement for part in other.statement.parts)
        pairs = {
            (d.expr, variable) for part in parts for d in part.atoms(sp.Derivative) for variable, _ in d.variable_count
        }
        _several[first] = count, {name for name, times in Counter(name for name, _ in pairs).items() if times > 1}
    return _several[first][1]


def _spellings(claim: Claim) -> Spellings:
    if claim not in _known:
        _known[claim] = spellings(claim.place.file, claim.place.line)
    return _known[claim]


def shown(item: Statement | sp.Basic, inline: bool = True) -> Box:
    """A statement or formula that belongs to no claim."""
    return _set(item, lambda expr: typeset(arranged(expr), inline))


def _set(item: Statement | sp.Basic, formula: Callable[[sp.Basic], Box]) -> Box:
    match item:
        case Relation(lhs, op, rhs):
            return row(formula(lhs), Box("relation", RELATIONS[op]), formula(rhs))
        case Numerical(lhs, number):
            return row(formula(lhs), EQUALS, numerals.measure(numerals.verbatim(number.text), number.unit))
        case Shape(kind, function, variable, None):
            before, after = _SHAPES[kind].split("{}")
            return row(formula(function), word(f" {before}"), formula(variable), word(after) if after else EMPTY)
        case Shape(kind, function, variable, at):
            words = word(" is least at " if kind == "minimum" else " is greatest at ")
            return row(formula(function), words, formula(variable), EQUALS, formula(at))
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
        values = {sp.Symbol(name): numerals.verbatim(value) for name, value in witness.point.items()}
        point = [mathml(row(typeset(symbol), EQUALS, value)) for symbol, value in values.items()]
        left, right = (mathml(numerals.verbatim(value)) for value in (witness.left, witness.right))
        text += f"<br>{'at ' * bool(point)}{', '.join(point)}{': ' * bool(point)}{left} against {right}"
    return _plain(f"<p>{text}</p>")


def _verdict(result: ClaimResult) -> str:
    return f"<b>{result.verdict}</b>" + (f"<br>corrected: {result.correction.verdict}" if result.correction else "")


def _statement(claim: Claim) -> str:
    hand, erratum = Hand(claim), claim.erratum
    lines = [_words(claim.note), mathml(hand(claim.statement), display=True) if claim.statement else ""]
    if erratum:
        lines += [f"{erratum.kind}: {_words(erratum.reason)}"]
        lines += [mathml(hand(erratum.corrected), display=True) if erratum.corrected else ""]
    return "<br>".join(filter(None, lines))


def _words(text: str) -> str:
    return "".join(escape(piece) if isinstance(piece, str) else mathml(piece) for piece in pieces_of(text))


def _plain(html: str) -> str:
    """Keep MathJax from taking a dollar sign in a note for a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'
