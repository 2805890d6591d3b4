"""The text of a new derivation module: a small example, or the quantities, equations and steps of a manuscript."""

from __future__ import annotations

import json
import keyword
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import Template

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import check_dimensions, evaluated
from symgrind.manuscript.checks.dimensions import Units
from symgrind.manuscript.checks.rounding import exact, in_radians, mantissa_of
from symgrind.manuscript.findings import HOLDS
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.following import Follower
from symgrind.manuscript.graph.values import face_value, is_explicit
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Manuscript, Member, Passage, Statement, has_units, read_manuscript
from symgrind.model.bundled import bundled
from symgrind.model.errors import InputError
from symgrind.model.output import printable
from symgrind.model.results import Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.names import latex_of
from symgrind.read.latex.numbers import Printed
from symgrind.read.latex.operators import is_vector, operator_name
from symgrind.read.plain import parse_expression
from symgrind.read.units import read_unit

_WIDTH = 120
_RESERVED = re.compile(r"paper|Paper|NO_STEP|eq\d.*|substitute|solve|series|limit|differentiate|line\d.*")
_TITLE = re.compile(r"\\title\s*\{([^{}]{1,200})\}|^#[ \t]+(.{1,200})$", re.MULTILINE)


def example_module(name: str) -> str:
    return _template("example").substitute(name=name)


def module_from(name: str, path: Path, unproved: frozenset[str] = frozenset()) -> tuple[str, int, int]:
    """The module, how many equations it states, and how many it could only list. The `unproved` get no step."""
    manuscript = read_manuscript(path)
    draft = _Draft(manuscript, unproved)
    for passage in manuscript.passages:
        draft.add(passage)
    draft.add_steps()
    title = _TITLE.search(manuscript.source.text)
    text = _template("from").substitute(
        name=name,
        title=_literal((title[1] or title[2]).strip(" *") if title else name),
        source=_literal(path.name),
        imports=", ".join(sorted(draft.imports)),
        quantities="\n".join(draft.declarations()),
        equations="\n".join((*draft.lines, "", *draft.exports)),
    )
    return re.sub(r"\n{3,}", "\n\n", text).rstrip() + "\n", draft.stated, draft.listed


def _template(kind: str) -> Template:
    return Template((bundled("codegen/templates") / f"derivation_{kind}.txt").read_text(encoding="utf-8"))


def _literal(text: str) -> str:
    """A Python string. A manuscript's words reach the module in no other way."""
    text = " ".join(printable(text).split())
    is_raw = "\\" in text and '"' not in text and not text.endswith("\\")
    return f'r"{text}"' if is_raw else json.dumps(text, ensure_ascii=False)


def _call(start: str, *arguments: str) -> str:
    line = f"{start}({', '.join(arguments)})"
    return line if len(line) <= _WIDTH else start + "(\n" + "".join(f"    {part},\n" for part in arguments) + ")"


def _variable(name: str) -> str:
    """What goes before `=` to keep a value under this name, if Python allows it."""
    name += "_" * bool(keyword.iskeyword(name) or _RESERVED.fullmatch(name))
    return f"{name} = " if name.isidentifier() and unicodedata.is_normalized("NFKC", name) else ""


class _Unstated(Exception):
    """Why an equation cannot be declared as it stands."""


@dataclass
class _Written:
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


class _Draft:
    def __init__(self, manuscript: Manuscript, unproved: frozenset[str]) -> None:
        self.source, self.units, self.unproved = manuscript.source, Units(manuscript), unproved
        self.context = Context(manuscript)
        self.follower = Follower(manuscript, self.context)
        self.ties = {key: tie for key, tie in self.follower.follow().items() if tie.outcome == HOLDS}
        self.needed = {n for (position, _), tie in self.ties.items() if tie.premises for n in (position, *tie.premises)}
        self.quantities: dict[str, str] = {}  # the LaTeX of each
        self.lines: list[str] = []
        self.written: list[_Written] = []
        self.exports: list[str] = []
        self.imports = {"Paper"}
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
        place = f"# line {origin.line}" + f" of {_literal(origin.file)}" * (origin.file != self.source.origins[-1].file)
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
                note = _literal(" ; ".join(s.source for s in statements) or formula.text or "not read")
                label = _literal(self.label(number, origin.line)[0])
                self.lines.append(_call("paper.unchecked", label, note, f"reason={_literal(str(reason))}"))
                continue
            self.stated += 1
            for key, members, sides in links:
                self.written.append(_Written(len(self.lines), *self.label(number, origin.line), sides, key, members))
                self.lines.append("")

    def add_steps(self) -> None:
        by_members = {written.members: written for written in self.written}
        for written in self.written:
            arguments = _literal(written.label), *map(_literal, written.sides)
            start = f"{written.variable} = paper"
            given = None if written.id in self.unproved else self.given(written, by_members)
            if (number := self.number(written)) and given is not None and written.key in self.ties:
                unit = [f"unit={_literal(number[1])}"] if number[1] else []
                self.lines[written.line] = _call(f"{start}.number", *arguments[:2], _literal(number[0]), *unit, given)
            elif given is not None:
                self.lines[written.line] = _call(f"{start}.derive", *arguments, given)
                self.offer(written)
            else:
                self.lines[written.line] = _call(f"{start}.assume", *arguments, "source=NO_STEP", *self.note(written))
        for written in self.written if not self.exports else ():
            self.offer(written)

    def note(self, written: _Written) -> list[str]:
        tie = self.follower.ties.get(written.key)
        is_wrong = tie is not None and tie.outcome.status == "fails" and not tie.doubt
        return [f"note={_literal('symgrind scan finds a mistake here')}"] if is_wrong else []

    def offer(self, written: _Written) -> None:
        left, right = written.members
        name = re.sub(r"\W", "", f"{written.sides[0]}_{written.variable}", flags=re.ASCII).strip("_")
        is_plain = is_explicit(right) and not (left.symbols & right.symbols or right.expr.has(Measure))  # type: ignore[union-attr]
        if type(left.expr) is sp.Symbol and is_plain and not any(map(is_vector, left.symbols | right.symbols)):
            self.exports.append(_call("paper.export", _literal(name), written.variable))

    def number(self, written: _Written) -> tuple[str, str | None] | None:
        """The digits and the unit of a side that is one number."""
        value = self.follower.values.number(written.members[1], self.context.statements[written.key[0]])
        if value is None or mantissa_of(value) is None or value.has(Noun):
            return None
        unit = min(value.atoms(Measure), key=str, default=None)
        powers = (power.exp for power in value.atoms(sp.Pow) if power.base == Printed("10"))
        exponent = "".join(f"e{evaluated(exact(power))}" for power in powers)
        return "-" * (face_value(value) < 0) + f"{mantissa_of(value)}{exponent}", unit and unit.name

    def given(self, written: _Written, by_members: dict[tuple[Member, Member], _Written]) -> str | None:
        """The premises, each solved for the symbol that it takes out, as the graph found them."""
        position, index = written.key
        earlier = [
            w for w in self.written if w.key[0] == position and w.key[1] < index and w.members[0] is written.members[0]
        ]
        items: list[str | None] = []
        if written.key in self.ties and self.ties[written.key].step == "put in numbers":
            used = [w for n in self.ties[written.key].premises for w in self.written if w.key[0] == n]
            formulas = [
                w
                for w in (*used, *earlier)
                if is_explicit(w.members[1]) and w.members[0].expr == written.members[0].expr
            ]
            values = {w.sides[0]: w for w in used if self.number(w) and w.sides[0] != written.sides[0]}
            texts = (" ".join(filter(None, self.number(w) or ())) for w in values.values())
            pairs = ", ".join(
                f"{self.quantity(name)}: {_literal(text)}" for name, text in zip(values, texts, strict=True)
            )
            items = [*(w.variable for w in formulas[-1:]), f"{{{pairs}}}"]
        elif derivation := self.follower.derivations.get(written.key):
            is_backwards = derivation.conclusion.position != position
            plan = [] if is_backwards else derivation.plan
            items = [self.premise(fact, name, written, by_members) for fact, name in plan]
            if is_backwards:
                equation = by_members.get(derivation.conclusion.members)  # type: ignore[arg-type]
                unknown = self.quantity(written.sides[0])
                self.imports.add("solve")
                return f"by=solve({equation.variable}, {unknown})" if equation and derivation.step == "solve" else None
            if derivation.conclusion.members[0] is not written.members[0]:
                items += [w.variable for w in earlier[-1:]]
        else:
            return None
        return None if None in items else f"given=[{', '.join(filter(None, items))}]"

    def premise(
        self, fact: Fact, name: str, of: _Written, by_members: dict[tuple[Member, Member], _Written]
    ) -> str | None:
        source = by_members.get(fact.printed.members)  # type: ignore[arg-type]
        if source is None or (fact.parent and fact.parent is not fact.printed) or name not in self.quantities:
            return None
        # A definition that comes after its use is named by its id, as it has no variable yet.
        text = source.variable if source.line < of.line else _literal(source.id)
        if fact.step == "take a case" and isinstance(fact.recipe, frozenset):
            pairs = ", ".join(f"{self.quantity(old)}: {self.quantity(new)}" for old, new in sorted(fact.recipe))
            text = f"substitute({text}, {{{pairs}}})"
            self.imports.add("substitute")
        elif fact.parent:
            return None
        if fact.lhs.is_Symbol and fact.lhs.name == name and name in fact.lone:
            return text
        self.imports.add("solve")
        return f"solve({text}, {self.quantity(name)})"

    def quantity(self, name: str) -> str:
        return _variable(name).removesuffix(" = ") or f"paper.symbol({_literal(name)})"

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
            arguments = [_literal(name), *([] if is_usual else [_literal(latex)])]
            meaning = next((entry.meaning for entry in self.units.entries.get(name, ()) if entry.meaning), None)
            domain = None if name in self.signed else "positive"
            for option, value in (("unit", self.unit(name)), ("domain", domain), ("meaning", meaning)):
                arguments += [f"{option}={_literal(value)}"] if value else []
            yield _call(f"{_variable(name)}paper.quantity", *arguments)
