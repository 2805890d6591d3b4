"""A manuscript, read: each formula's statements, and each statement's members."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

import sympy as sp

from symgrind.manuscript.parse.formulas import Formula, formulas
from symgrind.manuscript.parse.glossary import Entry, called_numbers, glossary, masked_text, side_file
from symgrind.manuscript.parse.lists import with_lists
from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.respelling import respelled
from symgrind.manuscript.parse.usage import stem
from symgrind.manuscript.parse.vetting import doubt_of_chain, first_doubt
from symgrind.manuscript.parse.vetting.site import Whole
from symgrind.manuscript.project.loading import load
from symgrind.manuscript.project.source import MATHTYPE, PICTURE, Source
from symgrind.read.latex.atoms import Atom, Row, lay_out, marks
from symgrind.read.latex.clauses import Chain, clauses
from symgrind.read.latex.grammar import Grammar
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import Measure, Noun, is_upright, spelled_unit, unit_of
from symgrind.read.latex.names import key_of
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.reading import Ambiguity, Style
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import OPERATORS, RELATIONS, SIGNS

MAX_MEMBERS = 100
_STATES = re.compile(r"[=<>≈≤≥]|\\(?:approx|[lg]eq?|ne|equiv|sim|MathType)")
_CONVOLUTION = re.compile(r"[cC]onvol(?:ution|v)|[сС]в[её]рт[ко]|[зЗ]горт[ко]|Faltung")
_CONVOLVED = re.compile(r"[(\[]([tnk])[)\]] ?(?:\*|\\ast) ?\w(?:_\w)?[(\[]\1[)\]]")
_SIGNALS = re.compile(r"[(\[][-+\w\\ ,]*[)\]] ?(?:\*|\\ast) ?[^\d\s]|\b[fghxuK] ?(?:\*|\\ast) ?[fghxuq]\b")
# A number that goes on in the text: $a = 0$, 95, or $a = 7.8$ ± 0.1, or $a = 3$--5.
_GOES_ON = re.compile(r"= ?-?\d{1,9}\0 ?, ?\d|\d\0(?: ?(?:±|\$\\pm\b)|(?:--?|–)\$?\d)")
_STAR = re.compile(r"(?<![\d^{_])(?<!\d )(?<![a-z]{4})(?:\*|\\ast\b)(?! ?\d)")
_BINDERS = (sp.Integral, sp.Sum, sp.Limit, sp.Derivative)
_USUAL_UNITS = {"V": "V U v u E", "A": "I i", "K": r"T \Theta", "W": "P", "N": "F", "s": r"t \tau T", "J": "E W Q"}
_USUAL_UNITS |= {"m": r"x y z L l h H d D r R \lambda", r"\Omega": "R r Z X", "F": "C", "H": "L", "T": "B"}
_SET_APART = re.compile(
    r"(?:[\w})\]]\s*(?:\\[; ]|~|\\text\{ +\})+|\d\s*\\,)\s*(\\?[a-zA-Z]+)"
    r"(?<!text)(?<!mathrm)(?<!mbox)(?<!cdot)(?<!times)(?:_\S+| \w|\(\w\))?$"
)
_ARROW = re.compile(r"\\(?:to|\w*arrow\w*)|[←-↿]")
_REMARK = re.compile(r"\s*\([^\W\d_]{4}.*\)\W*|\s+[^\W\d_]{2,}(?: [^\W\d_]+){2,}\W*")
_IN_OTHER_FORMS = {
    MATHTYPE: "a MathType or Equation Editor object; make them Word's own with MathType > Convert Equations",
    PICTURE: "a picture of a formula; type it with Insert > Equation",
    r"\computed": "a program fills in a value here; scan the rendered Markdown",
}


@dataclass(eq=False)
class Member:
    """What stands between two relations."""

    formula: Formula
    row: Row
    owner: Atom  # a relation beside it, or its own first atom
    grammar: Grammar
    remainder: Row = ()  # the `+ ...` or `+ O(x^3)` that follows the row
    expr: sp.Expr | None = None
    problem: Unreadable | None = None
    is_cut: bool = False  # it begins or goes on in another formula

    @property
    def truncated(self) -> bool:
        return bool(self.remainder)

    @property
    def symbols(self) -> set[sp.Symbol]:
        return set() if self.expr is None else variables(self.expr)

    @property
    def span(self) -> tuple[int, int]:
        atoms = self.row + self.remainder or (self.owner,)
        return atoms[0].start, atoms[-1].end

    @property
    def source(self) -> str:
        return " ".join(self.formula.text[slice(*self.span)].split())

    def reread(self, contrary: frozenset[Ambiguity] = frozenset(), printed: bool = True) -> sp.Expr:
        """With its numbers as they are printed."""
        style = replace(self.grammar.style, printed=printed, contrary=contrary | self.grammar.style.contrary)
        return Grammar(style).expression(self.row, self.owner)


@dataclass(eq=False)
class Statement:
    formula: Formula
    members: list[Member]  # the first is of the formula before, if the chain goes on from there
    relations: tuple[Atom, ...]
    earlier: Statement | None = None  # the chain that it goes on with

    @property
    def span(self) -> tuple[int, int]:
        own = [member for member in self.members if member.formula is self.formula]
        return own[0].span[0], own[-1].span[1]

    @property
    def number(self) -> str | None:
        return self.number_from(self.span[0])

    @property
    def chain(self) -> list[Member]:
        """Its members, and those of the displays that it goes on from."""
        members, statement = list(self.members), self.earlier
        while statement and len(members) < MAX_MEMBERS:
            members, statement = statement.members[:-1] + members, statement.earlier
        return members

    @property
    def source(self) -> str:
        return " ".join(self.formula.text[slice(*self.span)].split())

    def number_from(self, offset: int) -> str | None:
        return self.formula.number_at(offset, self.span[1])


@dataclass
class Passage:
    """One formula, as far as it could be read."""

    formula: Formula
    statements: list[Statement] = field(default_factory=list)
    problem: Unreadable | None = None  # the first
    left_open: str = ""  # the relation or operator in which it ends


@dataclass
class Manuscript:
    source: Source
    masked: str  # the text, without its formulas
    formulas: list[Formula]
    passages: list[Passage]  # the displays, and the inline formulas that state something
    glossary: list[Entry]
    notation: Notation

    @property
    def style(self) -> Style:
        return self.notation.style

    def respelled(self, row: Row) -> Row:
        return respelled(row, self.notation)


def has_units(expr: sp.Expr) -> bool:
    return bool(expr.has(Measure, Noun))


def read_manuscript(path: Path, is_stray: bool = False) -> Manuscript:
    source = load(path, is_stray)
    found = formulas(source)
    masked = masked_text(source.text, found)
    entries = glossary(source, found, masked) + side_file(path)
    own = [Passage(f) for f in found if source.in_focus(f.start) and (f.text.strip() or not f.closed)]
    prose = masked[slice(*source.focus)] if source.focus else masked
    convolves = bool(_CONVOLUTION.search(prose)) or any(_CONVOLVED.search(passage.formula.text) for passage in own)
    rows = [_laid_out(passage, convolves) for passage in own]
    for passage in own:
        text, end = passage.formula.text.rstrip(), passage.formula.outer[1]
        if not passage.formula.display and _GOES_ON.search(f"{text[-12:]}\0{source.text[end : end + 8]}"):
            passage.problem = Unreadable("this number may go on after the formula; put all of it inside", len(text) - 1)
    notation = Notation([passage.formula.text for passage in own], rows, entries, prose, source.format == "word")
    notation.usage.numbers.update(map(stem, called_numbers(entries, found, masked)))
    passages: list[Passage] = []
    for position, (passage, row) in enumerate(zip(own, rows, strict=True)):
        if _states_something(passage, row):
            before = passages[-1] if passages and _adjoin(passages[-1].formula, passage.formula, masked) else None
            _read(passage, () if passage.problem else respelled(row, notation), position, notation, before)
            is_fragment = not passage.formula.display and not any(s.relations for s in passage.statements)
            passages += [passage] if passage.problem or (passage.statements and not is_fragment) else []
    return Manuscript(source, masked, found, passages, entries, notation)


def _laid_out(passage: Passage, convolves: bool) -> Row:
    try:
        if not passage.formula.closed:
            raise Unreadable("this formula is never closed", 0)
        if form := next((form for form in _IN_OTHER_FORMS if form in passage.formula.text), None):
            raise Unreadable(_IN_OTHER_FORMS[form], passage.formula.text.index(form))
        text = passage.formula.text
        products = () if convolves and _SIGNALS.search(text) else ("*",)
        row = lay_out(_STAR.sub(lambda star: star[0] if star[0] in products else "⋆".ljust(len(star[0])), text))
        key_of(row)  # a fault in a subscript is met here, and not while the notation is learnt
        return row
    except Unreadable as problem:
        passage.problem = problem
        return ()


def _states_something(passage: Passage, row: Row) -> bool:
    """A lone `\\approx` in the text states nothing, and nor does the `x_{i=1}` of a name."""
    if passage.problem:
        return passage.formula.display or bool(_STATES.search(passage.formula.text))
    if all(atom.mark in RELATIONS or (atom.kind == "word" and len(atom.text) > 3) for atom in row):
        return False
    if passage.formula.display:
        return True
    inner = [atom for outer in row for atom in (outer.inside if outer.kind in ("group", "environment") else (outer,))]
    return any(atom.mark in RELATIONS - {r"\in", r"\to", r"\propto", r"\ll", r"\gg"} for atom in inner)


def _adjoin(first: Formula, second: Formula, masked: str) -> bool:
    between = masked[first.outer[1] : second.outer[0]]
    return len(between) < 200 and not re.sub(r"\\\\|\\[a-z]+(?:\{[^{}]*\})?|<br/?>|[\s,>|]", "", between)


def _read(passage: Passage, row: Row, position: int, notation: Notation, before: Passage | None) -> None:
    style, whole = notation.style_for(row), Whole(row, position)
    last = before.statements[-1] if before and before.statements else None
    for n, clause in enumerate(found := with_lists(clauses(row), row)):
        chain = Chain.of(clause)
        rows, relations = list(chain.members), list(chain.relations)
        if [marks(member) for member in rows] == [[r"\dots"]] or not any(rows):  # a row that says "and so on"
            continue
        if len(rows) > MAX_MEMBERS:
            passage.problem = clause[0].refused(f"this chain is over the limit of {MAX_MEMBERS} members")
            continue
        if relations and not rows[-1]:  # it goes on in the next formula, or in the text
            passage.left_open = relations[-1].mark if n == len(found) - 1 else ""
            rows, relations = rows[:-1], relations[:-1]
        goes_on = not rows[0] or (before is not None and before.left_open in RELATIONS and n == 0)
        opening = relations.pop(0) if not rows[0] else replace(rows[0][0], kind="mark", text="=", parts=()).bare()
        members = _members(passage.formula, rows[not rows[0] :], clause[0], style)
        _prefer_units(members, notation)
        for member in members:
            if member.expr is not None and (doubt := first_doubt(member.row, whole, member.grammar, notation)):
                member.expr, member.problem = None, doubt
        for member in members[1:-1]:
            if member.expr is not None and _runs_together(member, members):
                reason = "one equation may end here and the next begin; part them with a comma or \\quad"
                member.expr, member.problem = None, member.row[-1].refused(reason)
        if doubt := doubt_of_chain(chain, is_first=n == 0):
            for member in members:
                member.expr, member.problem = None, member.problem or doubt
        statement = Statement(passage.formula, members, tuple(relations))
        if n == 0 and last and before and (before.left_open in OPERATORS or marks(rows[0][:1]) in (["+"], [r"\times"])):
            last.members[-1].is_cut = members[0].is_cut = True
        elif n == 0 and last and before and goes_on and (before.left_open or before.formula.display):
            opening = replace(opening, text=before.left_open or opening.text)
            statement = Statement(passage.formula, [last.members[-1], *members], (opening, *relations), last)
        passage.statements.append(statement)
    if passage.statements and (tail := marks(passage.statements[-1].members[-1].row[-1:])) and tail[0] in OPERATORS:
        passage.left_open = tail[0]
    problems = (
        m.problem for statement in passage.statements for m in statement.members if m.formula is passage.formula
    )
    passage.problem = passage.problem or next(filter(None, problems), None)


def _runs_together(member: Member, members: list[Member]) -> bool:
    """Whether a member may be the end of one equation and the start of the next, as in `a = b \\; c = d`."""
    if not (found := _SET_APART.search(member.source)) or found[1][0] == "d" or not member.symbols:
        return False
    return not any(found[1] in other.source for other in members if other is not member)


def _members(formula: Formula, rows: list[Row], owner: Atom, style: Style) -> list[Member]:
    members = []
    for row in rows:
        members.append(member_of(formula, row, row[0] if row else owner, style))
        integrals = members[-1].expr.atoms(sp.Integral) if members[-1].expr is not None else set()
        if len(bound := {integral.variables[-1] for integral in integrals}) == 1:
            style = replace(style, bound=bound.pop())
    return members


def member_of(formula: Formula, row: Row, owner: Atom, style: Style) -> Member:
    row = row[:-1] if len(row) > 1 and _is_remark(row) else row
    shortened = _without_remainder(row)
    member = Member(formula, shortened, owner, Grammar(style), remainder=row[len(shortened) :])
    try:
        member.expr = member.grammar.expression(shortened, owner)
    except Unreadable as problem:
        member.problem = problem
    except RecursionError:
        member.problem = owner.refused("the formula nests too deeply")
    return member


def _prefer_units(members: list[Member], notation: Notation) -> None:
    """Italic letters after numbers are units if nothing but numbers is then left, and they are unlike variables."""
    for n, member in enumerate(members):
        if "italic unit" not in member.grammar.ambiguities or _binds_a_letter(member):
            continue
        style = replace(member.grammar.style, contrary=frozenset(["italic unit"]))
        other = member_of(member.formula, member.row + member.remainder, member.owner, style)
        letters = {symbol.name if len(symbol.name) == 1 else "\\" + symbol.name for symbol in member.symbols}
        before = members[n - 1] if n else None
        is_spaced = n == len(members) - 1 and any(a.kind == "number" and b.gap >= THIN for a, b in pairwise(member.row))
        is_result = (
            before is not None and before.expr is not None and not before.symbols and len(member.row[0].text) > 1
        )
        if (member.row[-1].text == "t" and member.row[-1].gap) or (
            letters <= set("dthlg") and not is_spaced and not is_result
        ):  # the d of a day is rarer than a diameter
            continue
        if marks(member.row[:2]) == ["", "/"] and not member.row[1].gap and len(letters) == 1:  # 1/T
            continue
        is_long = len(letters) > 1 and member.row[0].kind == "number" and len(member.row[0].text) > 1
        is_compact = is_long and not member.row[-1].gap and letters != {"m", "g"} and len(member.row) == 3
        if (
            other.expr is not None
            and not other.symbols
            and (
                not letters <= notation.letters
                or is_result
                or is_compact
                or is_spaced
                or _is_usual_unit(members[0], member)
            )
        ):
            other.grammar.ambiguities.discard("italic unit")
            members[n] = other


def _binds_a_letter(member: Member) -> bool:
    """By an operation, or by a bar with a value, which leaves no symbol."""
    is_evaluated = bool(member.grammar.spelled) and not member.symbols
    return member.expr is not None and (is_evaluated or member.expr.has(*_BINDERS))


def _is_usual_unit(quantity: Member, value: Member) -> bool:
    """The V of U = 15V, and whatever follows a power of ten."""
    is_number = any(atom.kind == "number" for atom in value.row[:2]) and SIGNS.isdisjoint(marks(value.row[1:]))
    if quantity is value or not quantity.row or not is_number:
        return False
    is_scientific = any(atom.text == "10" and atom.sup for atom in value.row) and value.row[-1].text != "c"
    is_long = any(atom.kind == "number" and len(atom.text) > 1 for atom in value.row)
    letter = quantity.row[-1].text if len(quantity.row) < 3 else ""
    return is_scientific or (is_long and letter in _USUAL_UNITS.get(value.row[-1].text, "").split())


def _is_remark(row: Row) -> bool:
    """Whether a value ends in words, in the arrow of its direction, or in the same value in another unit."""
    atom, inside = row[-1], row[-1].inside
    if atom.kind == "fence":
        is_word = len(inside) == 1 and inside[0].kind == "word" and len(inside[0].text) > 4 and not unit_of(inside)
        is_restated = (
            bool(inside)
            and inside[0].kind == "number"
            and bool(atom.gap and unit_of(inside[-1:]) and unit_of(row[-2:-1]))
        )
        is_after_value = row[0].kind == "number" and atom.text == "(" and atom.is_bare
        is_restated = is_restated and is_upright(row[-2]) and sum(other.kind == "fence" for other in row) == 1
        return (is_after_value and (is_word or is_restated)) or (
            len(inside) == 1 and bool(_ARROW.fullmatch(inside[0].text))
        )
    return atom.kind == "word" and bool(_REMARK.fullmatch(atom.text)) and not spelled_unit(atom.text)


def _without_remainder(row: Row) -> Row:
    """The terms of a series before its `+ ...` or `+ O(x^3)`."""
    is_order = len(row) > 3 and row[-1].text == "(" and (row[-2].inside or row[-2:])[0].text in ("O", "o")
    tail = 2 if is_order else int(marks(row[-1:]) == [r"\dots"])
    if tail and len(row) > tail + 1 and row[-tail - 1].mark in SIGNS:
        return row[: -tail - 1]
    return row[:-1] if tail == 1 and SIGNS.intersection(marks(row)) else row
