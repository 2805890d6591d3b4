"""A manuscript, read: each formula's statements, and each statement's members."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import sympy as sp

from symgrind.manuscript import macros
from symgrind.manuscript.formulas import Formula, formulas
from symgrind.manuscript.glossary import Entry, glossary, side_file
from symgrind.manuscript.notation import defines_e, style_of
from symgrind.manuscript.source import Source, load
from symgrind.read.latex.atoms import Atom, Row, every_atom, lay_out, marks
from symgrind.read.latex.calls import shows_euler
from symgrind.read.latex.clauses import Chain, clauses
from symgrind.read.latex.grammar import Grammar
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.names import is_latin, is_name
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.reading import Doubt, Style
from symgrind.read.latex.tokens import Unreadable
from symgrind.read.latex.vocabulary import RELATIONS, SIGNS

MAX_MEMBERS = 100
_STATES = re.compile(r"[=<>≈≤≥]|\\(?:approx|[lg]eq?|ne|equiv|sim)")


@dataclass
class Member:
    """What stands between two relations."""

    row: Row
    owner: Atom  # a relation beside it, or its own first atom
    grammar: Grammar
    remainder: Row = ()  # the `+ ...` or `+ O(x^3)` that follows the row
    expr: sp.Expr | None = None
    problem: Unreadable | None = None

    @property
    def truncated(self) -> bool:
        return bool(self.remainder)

    @property
    def symbols(self) -> set[sp.Symbol]:
        return set() if self.expr is None else variables(self.expr)

    def reread(self, contrary: frozenset[Doubt]) -> sp.Expr:
        """With its numbers as they are printed."""
        return Grammar(replace(self.grammar.style, printed=True, contrary=contrary)).expression(self.row, self.owner)


@dataclass
class Statement:
    formula: Formula
    members: list[Member]
    relations: tuple[Atom, ...]

    @property
    def number(self) -> str | None:
        return self.number_from(self.members[0].owner.start)

    def number_from(self, offset: int) -> str | None:
        last = self.members[-1]
        return self.formula.number_at(offset, (last.row or (last.owner,))[-1].end)

    def source_of(self, *members: Member) -> str:
        atoms = [atom for member in members for atom in member.row + member.remainder or (member.owner,)]
        return " ".join(self.formula.text[atoms[0].start : atoms[-1].end].split())


@dataclass
class Passage:
    """One formula, as far as it could be read."""

    formula: Formula
    statements: list[Statement] = field(default_factory=list)
    problem: Unreadable | None = None  # the first


@dataclass
class Manuscript:
    source: Source
    formulas: list[Formula]
    passages: list[Passage]  # the displays, and the inline formulas that state something
    glossary: list[Entry]
    style: Style


def has_units(expr: sp.Expr) -> bool:
    return bool(expr.has(Measure))


def read_manuscript(path: Path) -> Manuscript:
    source = macros.expanded(load(path))
    found = formulas(source)
    entries = glossary(source, found) + side_file(path)
    passages = [Passage(formula) for formula in found if formula.display or _STATES.search(formula.text)]
    passages = [passage for passage in passages if passage.formula.text.strip() or not passage.formula.closed]
    rows = [_laid_out(passage) for passage in passages]
    mentions = [_laid_out(Passage(f)) for f in found if "(" in f.text and not f.display and not _STATES.search(f.text)]
    is_cyrillic = len(re.findall("[а-я]", source.text)) > len(source.text) // 10
    texts = [formula.text for formula in found]
    style, has_own_e = style_of(texts, rows + mentions, entries, is_cyrillic), defines_e(texts, entries)
    for passage, row in zip(passages, rows, strict=True):
        _read(passage, row, replace(style, euler=not has_own_e and (style.euler or shows_euler(row))))
    return Manuscript(source, found, passages, entries, style)


def _laid_out(passage: Passage) -> Row:
    try:
        if not passage.formula.closed:
            raise Unreadable("this formula is never closed", 0)
        return lay_out(passage.formula.text)
    except Unreadable as problem:
        passage.problem = problem
        return ()


def _read(passage: Passage, row: Row, style: Style) -> None:
    for clause in clauses(row):
        chain = Chain.of(clause)
        if [marks(member) for member in chain.members] == [[r"\dots"]]:  # a row that says "and so on"
            continue
        rows, relations = chain.members, chain.relations
        if len(rows) > MAX_MEMBERS:
            passage.problem = clause[0].refused(f"this chain is over the limit of {MAX_MEMBERS} members")
            continue
        if not rows[0] and relations:  # it goes on from the text, as in "about $\approx 3$"
            rows, relations = rows[1:], relations[1:]
        members = [_member(part, part[0] if part else chain.relations[-1], style) for part in rows]
        if relations and (label := _raised_label(rows)):
            members[0].expr, members[0].problem = None, label.refused(f"the raised {label.text} may be a label")
        passage.statements.append(Statement(passage.formula, members, relations))
    problems = (member.problem for statement in passage.statements for member in statement.members)
    passage.problem = passage.problem or next(filter(None, problems), None)
    if not passage.statements and not passage.problem:
        passage.problem = Unreadable("there is no mathematics here", 0)


def _member(row: Row, owner: Atom, style: Style) -> Member:
    shortened = _without_remainder(row)
    member = Member(shortened, owner, Grammar(style), remainder=row[len(shortened) :])
    try:
        member.expr = member.grammar.expression(shortened, owner)
    except Unreadable as problem:
        member.problem = problem
    except RecursionError:
        member.problem = owner.refused("the formula nests too deeply")
    return member


def _without_remainder(row: Row) -> Row:
    """The terms of a series before its `+ ...` or `+ O(x^3)`."""
    is_order = len(row) > 3 and row[-1].text == "(" and (row[-2].inside if row[-2].parts else row[-2:])[0].text in "Oo"
    tail = 2 if is_order else int(marks(row[-1:]) == [r"\dots"])
    if tail and len(row) > tail + 1 and row[-tail - 1].mark in SIGNS:
        return row[: -tail - 1]
    return row[:-1] if tail == 1 and SIGNS.intersection(marks(row)) else row


def _raised_label(rows: tuple[Row, ...]) -> Atom | None:
    """The n of `P^n = P_1^n + ...`: the left side is a lone power, and n stands nowhere but alone on a name."""
    if len(rows[0]) != 1 or len(sup := rows[0][0].sup or ()) != 1 or not is_latin(sup[0]) or rows[0][0].text == "e":
        return None
    atoms = [atom for row in rows for atom in every_atom(row) if atom.mark not in RELATIONS]
    labels = sum(is_name(atom) and [a.text for a in atom.sup or ()] == [sup[0].text] for atom in atoms)
    return sup[0] if labels == sum(atom.text == sup[0].text for atom in atoms) else None
