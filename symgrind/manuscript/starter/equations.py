"""The quantities and equations of a drafted module."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import check_dimensions, evaluated
from symgrind.manuscript.checks.dimensions import Units
from symgrind.manuscript.checks.rounding import exact, in_radians, mantissa_of
from symgrind.manuscript.findings import HOLDS
from symgrind.manuscript.graph.following import Follower
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Manuscript, Member, Passage, Statement, has_units
from symgrind.manuscript.starter.python import call_of, literal, variable_for
from symgrind.model.errors import InputError
from symgrind.model.results import Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.names import latex_of
from symgrind.read.latex.operators import operator_name
from symgrind.read.plain import parse_expression
from symgrind.read.units import read_unit


class _Unstated(Exception):
    """Why an equation cannot be declared as it stands."""


@dataclass
class Written:
    """An equation of the module: the first member of a chain against another."""

    line: int  # its index among the module's lines
    label: str
    variable: str
    sides: tuple[str, str]
    key: tuple[int, int]  # the position of its statement, and the index of its link
    members: tuple[Member, Member]

    @property
    def id(self) -> str:
        return self.label if self.label.startswith("line") else "eq" + re.sub("[()]", "", self.label)


class Equations:
    def __init__(self, manuscript: Manuscript) -> None:
        self.source, self.units = manuscript.source, Units(manuscript)
        self.context = Context(manuscript)
        self.follower = Follower(manuscript, self.context)
        self.ties = {key: tie for key, tie in self.follower.follow().items() if tie.outcome == HOLDS}
        self.needed = {n for (position, _), tie in self.ties.items() if tie.premises for n in (position, *tie.premises)}
        self.quantities: dict[str, str] = {}  # the LaTeX of each
        self.lines: list[str] = []
        self.written: list[Written] = []
        self.signed: set[str] = set()  # quantities that an equation may make negative
        self.uses: Counter[str] = Counter()
        self.stated = self.listed = 0

    def add(self, passage: Passage) -> None:
        """A display, or what the steps need of a formula in the text."""
        formula = passage.formula
        origin = self.source.origin(formula.start)
        own = [s for s in passage.statements if formula.display or self.context.position[id(s)] in self.needed]
        if not own and not formula.display:
            return
        place = f"# line {origin.line}" + f" of {literal(origin.file)}" * (origin.file != self.source.origins[-1].file)
        self.lines += ["", place]
        numbers = dict.fromkeys((*(row.number for row in formula.numbers), *(s.number for s in own))) or [None]
        for number in numbers:
            statements = [s for s in own if s.number == number and s.relations]
            if not statements and passage.statements and len(numbers) > 1:
                continue  # the row is a part of a chain that has another number
            try:
                if not statements:
                    raise _Unstated(passage.problem.reason if passage.problem else "it states no relation")
                links = [link for statement in statements for link in self.links(statement)]
                if not links:
                    raise _Unstated("it is no equation; state it with paper.claim")
            except _Unstated as reason:
                self.listed += 1
                note = literal(" ; ".join(s.source for s in statements) or formula.text or "not read")
                label = literal(self.label(number, origin.line)[0])
                self.lines.append(call_of("paper.unchecked", label, note, f"reason={literal(str(reason))}"))
                continue
            self.stated += 1
            for key, members, sides in links:
                self.written.append(Written(len(self.lines), *self.label(number, origin.line), sides, key, members))
                self.lines.append("")

    def label(self, number: str | None, line: int) -> tuple[str, str]:
        """The next label for a part of this equation, and its variable."""
        is_usable = number is not None and re.fullmatch(r"[^\W_][\w.'*-]*", number) and "_" not in number
        stem = f"line{line}" if not is_usable else number if re.fullmatch(r"\d[\w.]*", str(number)) else f"({number})"
        self.uses[str(stem)] += 1
        label = f"{stem}_{self.uses[str(stem)]}".removesuffix("_1")
        name = re.sub(
            r"\W", "_", f"eq{label.replace('(', '').replace(')', '')}" if is_usable else label, flags=re.ASCII
        )
        return label, name

    def links(self, statement: Statement) -> Iterator[tuple[tuple[int, int], tuple[Member, Member], tuple[str, str]]]:
        """The first of each run of equal members, against each of the others."""
        first, position = statement.chain[0], self.context.position[id(statement)]
        for index, (relation, member) in enumerate(zip(statement.relations, statement.members[1:], strict=True)):
            if relation.mark not in ("=", r"\equiv") and not (
                relation.mark == r"\approx" and (position, index) in self.ties
            ):
                first = member
                continue
            if member.expr is not None and not member.symbols and member is not statement.members[-1]:
                continue  # the numbers of a worked line
            (left, left_text), (right, right_text) = self.side(first, statement), self.side(member, statement)
            units = {s: self.unit(s.name) for s in left.atoms(sp.Symbol) | right.atoms(sp.Symbol)}
            known = {symbol: read_unit(unit).dimension for symbol, unit in units.items() if unit}
            result = check_dimensions(Relation(left, "=", right), known)
            if result.verdict == Verdict.REFUTED and member.symbols:
                raise _Unstated(f"it does not fit the units that the text gives: {result.detail}")
            if not all(side.is_positive for side in self.positive(left, right)):
                self.signed.update(side.name for side in (left, right) if side.is_Symbol)
            yield (position, index), (first, member), (left_text, right_text)

    @staticmethod
    def positive(*sides: sp.Expr) -> list[sp.Expr]:
        """With all their symbols positive."""
        return [
            evaluated(side).xreplace({s: sp.Symbol(s.name, positive=True) for s in side.free_symbols}) for side in sides
        ]

    def side(self, member: Member, statement: Statement) -> tuple[sp.Expr, str]:
        if member.expr is None:
            raise _Unstated(member.problem.reason if member.problem else "it is not read")
        if member.truncated or "upper sign" in member.grammar.ambiguities:
            raise _Unstated("it has dots or a double sign; write it out")
        if any(map(operator_name, member.expr.atoms(AppliedUndef))):
            raise _Unstated("it has an operator that a module cannot state; write it in components")
        printed = in_radians(member.reread())
        if value := None if member.symbols else self.follower.values.number(member, statement):
            printed = exchanged(value, {unit: read_unit(unit.name).scale for unit in value.atoms(Measure)})
        if has_units(printed) or (value and any(read_unit(unit.name).offset for unit in value.atoms(Measure))):
            raise _Unstated("it mixes symbols and units; write it out")
        calls = {
            call for other in statement.members if other.expr is not None for call in other.expr.atoms(AppliedUndef)
        }
        if len({call.name for call in calls}) < len(calls) or not all(arg.is_Symbol for c in calls for arg in c.args):
            raise _Unstated("it uses a function or a sequence at several points")
        if calls and member.expr.has(sp.Sum, sp.Product):
            raise _Unstated("it sums over a sequence")
        printed = exchanged(
            printed, {call: sp.Symbol(call.name, real=True) for call in calls}
        )  # y(t) is the quantity y
        expr, text = exact(printed), to_text(printed, written=True)
        symbols = sorted(expr.atoms(sp.Symbol) - {sp.Symbol(side) for side in ("+", "-", "+-")}, key=str)
        try:
            same = evaluated(parse_expression(text, {symbol.name: symbol for symbol in symbols})) - evaluated(expr)
        except InputError:
            same = None
        if same is None or (same != 0 and sp.expand(same) != 0):
            raise _Unstated("it has no spelling in plain text; write it with SymPy")
        for symbol in symbols:
            self.declare(symbol.name, latex_of(member.grammar.spelled.get(symbol, ())))
        return expr, text

    def unit(self, name: str) -> str | None:
        values = self.follower.values.values.get(sp.Symbol(name, real=True), ())
        printed = {unit.name for value in values if mantissa_of(value.expr) for unit in value.expr.atoms(Measure)}
        unit = (
            self.units.declared.get(name)
            or self.units.agreed.get(name)
            or (min(printed) if len(printed) == 1 else None)
        )
        return "K" if unit and read_unit(unit).offset else unit

    def declare(self, name: str, latex: str) -> None:
        self.quantities.setdefault(name, latex)

    def declarations(self) -> Iterator[str]:
        for name, latex in self.quantities.items():
            is_usual = latex in ("", name, sp.latex(sp.Symbol(name)))
            arguments = [literal(name), *([] if is_usual else [literal(latex)])]
            meaning = next((entry.meaning for entry in self.units.entries.get(name, ()) if entry.meaning), None)
            domain = None if name in self.signed else "positive"
            for option, value in (("unit", self.unit(name)), ("domain", domain), ("meaning", meaning)):
                arguments += [f"{option}={literal(value)}"] if value else []
            yield call_of(f"{variable_for(name)}paper.quantity", *arguments)
