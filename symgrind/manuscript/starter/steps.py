"""The steps, worked numbers and exports of a drafted module, from the links that the graph found."""

from __future__ import annotations

import re

import sympy as sp

from symgrind.checker import evaluated
from symgrind.manuscript.checks.rounding import exact, mantissa_of
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.values import face_value, is_explicit
from symgrind.manuscript.parse.statements import Manuscript, Member
from symgrind.manuscript.starter.equations import Equations, Written
from symgrind.manuscript.starter.python import call_of, literal, variable_for
from symgrind.notation.plain import to_text
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.numbers import Printed
from symgrind.read.latex.operators import is_vector
from symgrind.read.units import read_unit


class Draft(Equations):
    def __init__(self, manuscript: Manuscript, unproved: frozenset[str]) -> None:
        super().__init__(manuscript)
        self.unproved = unproved
        self.exports: list[str] = []
        self.imports = {"Paper"}

    def add_steps(self) -> None:
        by_members = {written.members: written for written in self.written}
        for written in self.written:
            arguments = literal(written.label), *map(literal, written.sides)
            start = f"{written.variable} = paper"
            given = None if self.unproved & {written.id, written.label} else self.given(written, by_members)
            number = self.number(written) if written.sides[1] != "0" else None
            if number and given is not None and written.key in self.ties:
                unit = [f"unit={literal(number[1])}"] if number[1] else []
                self.lines[written.line] = call_of(f"{start}.number", *arguments[:2], literal(number[0]), *unit, given)
            elif given == "given=[]":
                self.lines[written.line] = call_of(f"{start}.claim", arguments[0], literal(" = ".join(written.sides)))
            elif given is not None:
                self.lines[written.line] = call_of(f"{start}.derive", *arguments, given, *self.acute(written))
                self.offer(written)
            else:
                stated = self.value(written, *number) if number else arguments[1:]
                options = "source=NO_STEP", *self.note(written)
                self.lines[written.line] = call_of(f"{start}.assume", arguments[0], *stated, *options)
        for written in self.written if not self.exports else ():
            self.offer(written)

    def value(self, written: Written, digits: str, printed: str | None) -> tuple[str, ...]:
        """A value that is given, as a bare number in its quantity's unit."""
        name, in_si = written.sides
        unit = self.unit(name)
        if unit is None:
            return literal(name), literal(in_si)
        bare = digits if printed in (None, unit) else f"({in_si})/({to_text(read_unit(unit).scale)})"
        return literal(name), literal(bare), "empirical=True"

    def acute(self, written: Written) -> list[str]:
        """Under a root, a step may need the angle whose tangent it puts in to be acute."""
        derivation = self.follower.derivations.get(written.key)
        plan = (
            derivation.plan
            if derivation and any(f.has_branches for f in (derivation.conclusion, *derivation.premises))
            else []
        )
        angles = [to_text(fact.rhs.args[0]) for fact, _ in plan if fact.rhs.func in (sp.tan, sp.cot)]
        conditions = [literal(f"{angle} {bound}") for angle in angles for bound in ("> 0", "< pi/2")]
        return [f"where=[{', '.join(conditions)}]"] if conditions else []

    def note(self, written: Written) -> list[str]:
        tie = self.follower.ties.get(written.key)
        is_wrong = tie is not None and tie.outcome.status == "fails" and not tie.doubt
        return [f"note={literal('symgrind scan finds a mistake here')}"] if is_wrong else []

    def offer(self, written: Written) -> None:
        left, right = written.members
        name = re.sub(r"\W", "", f"{written.sides[0]}_{written.variable}", flags=re.ASCII).strip("_")
        is_plain = is_explicit(right) and not (left.symbols & right.symbols or right.expr.has(Measure))  # type: ignore[union-attr]
        if type(left.expr) is sp.Symbol and is_plain and not any(map(is_vector, left.symbols | right.symbols)):
            self.exports.append(call_of("paper.export", literal(name), written.variable))

    def number(self, written: Written) -> tuple[str, str | None] | None:
        """The digits and the unit of a side that is one number."""
        value = self.follower.values.number(written.members[1], self.context.statements[written.key[0]])
        if value is None or mantissa_of(value) is None or value.has(Noun):
            return None
        unit = min(value.atoms(Measure), key=str, default=None)
        powers = (power.exp for power in value.atoms(sp.Pow) if power.base == Printed("10"))
        exponent = "".join(f"e{evaluated(exact(power))}" for power in powers)
        return "-" * (face_value(value) < 0) + f"{mantissa_of(value)}{exponent}", unit and unit.name

    def given(self, written: Written, by_members: dict[tuple[Member, Member], Written]) -> str | None:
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
                f"{self.quantity(name)}: {literal(text)}" for name, text in zip(values, texts, strict=True)
            )
            items = [*(w.variable for w in formulas[-1:]), f"{{{pairs}}}"]
        elif derivation := self.follower.derivations.get(written.key):
            if derivation.limit is not None:
                source, (_, name, end, _) = by_members.get(derivation.premises[0].members), derivation.limit.args  # type: ignore[arg-type]
                self.imports.add("limit")
                return (
                    f"by=limit({source.variable}, {self.quantity(name.name)}, {literal(str(end))})" if source else None
                )
            is_backwards = derivation.conclusion.position != position
            plan = [] if is_backwards else derivation.plan
            items = [self.premise(fact, name, written, by_members) for fact, name in plan]
            if is_backwards:
                equation = by_members.get(derivation.conclusion.members)  # type: ignore[arg-type]
                unknown = self.quantity(written.sides[0])
                is_root = derivation.step == "solve" and written.sides[0] in self.quantities
                self.imports.add("solve")
                return f"by=solve({equation.variable}, {unknown})" if equation and is_root else None
            if derivation.conclusion.members[0] is not written.members[0]:
                items += [w.variable for w in earlier[-1:]]
        else:
            return None
        return None if None in items else f"given=[{', '.join(filter(None, items))}]"

    def premise(
        self, fact: Fact, name: str, of: Written, by_members: dict[tuple[Member, Member], Written]
    ) -> str | None:
        source = by_members.get(fact.printed.members)  # type: ignore[arg-type]
        if source is None or (fact.parent and fact.parent is not fact.printed) or name not in self.quantities:
            return None
        # A definition that comes after its use is named by its id, as it has no variable yet.
        text = source.variable if source.line < of.line else literal(source.id)
        if fact.step in ("take a case", "rename") and isinstance(fact.recipe, frozenset):
            pairs = ", ".join(f"{self.quantity(old)}: {self.quantity(new)}" for old, new in sorted(fact.recipe))
            text = f"substitute({text}, {{{pairs}}})"
            self.signed.update(old for old, new in fact.recipe if new in self.signed)
            self.imports.add("substitute")
        elif fact.step == "reverse a sign":
            quantity = self.quantity(str(fact.recipe))
            self.signed.add(str(fact.recipe))
            text = f"substitute({text}, {{{quantity}: -{quantity}}})"
            self.imports.add("substitute")
        elif fact.step == "take an extremum":
            self.imports.add("stationary")
            return f"stationary({text}, {self.quantity(str(fact.recipe))})"
        elif fact.parent:
            return None
        if fact.lhs.is_Symbol and fact.lhs.name == name and name in fact.lone:
            return text
        self.imports.add("solve")
        return f"solve({text}, {self.quantity(name)})"

    def quantity(self, name: str) -> str:
        return variable_for(name).removesuffix(" = ") or f"paper.symbol({literal(name)})"
