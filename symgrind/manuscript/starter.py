"""The text of a new derivation module: a small example, or the quantities and equations of a manuscript."""

from __future__ import annotations

import json
import keyword
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from string import Template

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import check_dimensions, evaluated
from symgrind.manuscript.checks.dimensions import Units
from symgrind.manuscript.checks.rounding import exact, in_radians
from symgrind.manuscript.parse.statements import Manuscript, Member, Passage, Statement, has_units, read_manuscript
from symgrind.model.bundled import bundled
from symgrind.model.errors import InputError
from symgrind.model.output import printable
from symgrind.model.results import Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.read.latex.names import latex_of
from symgrind.read.plain import parse_expression
from symgrind.read.units import read_unit

_WIDTH = 120
_RESERVED = re.compile(r"paper|Paper|NO_STEP|eq\d.*|substitute|solve|series|limit")
_TITLE = re.compile(r"\\title\s*\{([^{}]{1,200})\}|^#[ \t]+(.{1,200})$", re.MULTILINE)


def example_module(name: str) -> str:
    return _template("example").substitute(name=name)


def module_from(name: str, path: Path) -> tuple[str, int, int]:
    """The module, how many equations it states, and how many it could only list."""
    manuscript = read_manuscript(path)
    draft = _Draft(manuscript)
    displays = [passage for passage in manuscript.passages if passage.formula.display]
    for passage in [passage for passage in displays if passage.formula.numbers] or displays:
        draft.add(passage)
    title = _TITLE.search(manuscript.source.text)
    text = _template("from").substitute(
        name=name,
        title=_literal((title[1] or title[2]).strip(" *") if title else name),
        source=_literal(path.name),
        quantities="\n".join(draft.quantities.values()),
        equations="\n".join(draft.lines),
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


class _Draft:
    def __init__(self, manuscript: Manuscript) -> None:
        self.source, self.units = manuscript.source, Units(manuscript)
        self.quantities: dict[str, str] = {}
        self.lines: list[str] = []
        self.uses: Counter[str] = Counter()
        self.stated = self.listed = 0

    def add(self, passage: Passage) -> None:
        formula = passage.formula
        origin = self.source.origin(formula.start)
        self.lines += [
            "",
            f"# line {origin.line}" + (f" of {_literal(origin.file)}" * (origin.file != self.source.origins[-1].file)),
        ]
        numbers: list[str | None] = [row.number for row in formula.numbers] or [None]
        for number in dict.fromkeys(numbers):
            statements = [s for s in passage.statements if s.number == number and s.relations]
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
                note = " ; ".join(s.source for s in statements) or formula.text or "not read"
                self.lines.append(
                    _call(
                        "paper.unchecked",
                        self.label(number, origin.line)[0],
                        _literal(note),
                        f"reason={_literal(str(reason))}",
                    )
                )
                continue
            self.stated += 1
            for sides in links:
                label, variable = self.label(number, origin.line)
                self.lines.append(_call(f"{variable}paper.assume", label, *map(_literal, sides), "source=NO_STEP"))

    def label(self, number: str | None, line: int) -> tuple[str, str]:
        """The next label for a part of this equation, and its variable."""
        is_usable = number is not None and re.fullmatch(r"[^\W_][\w.'*-]*", number) and "_" not in number
        stem = f"line{line}" if not is_usable else number if re.fullmatch(r"\d[\w.]*", str(number)) else f"({number})"
        self.uses[str(stem)] += 1
        label = f"{stem}_{self.uses[str(stem)]}".removesuffix("_1")
        name = re.sub(
            r"\W", "_", f"eq{label.replace('(', '').replace(')', '')}" if is_usable else label, flags=re.ASCII
        )
        return _literal(label), f"{name} = "

    def links(self, statement: Statement) -> Iterator[tuple[str, str]]:
        """The first of each run of equal members, against each of the others."""
        first = statement.members[0]
        for relation, member in zip(statement.relations, statement.members[1:], strict=True):
            if relation.mark not in ("=", r"\equiv"):
                first = member
                continue
            (left, left_text), (right, right_text) = self.side(first, statement), self.side(member, statement)
            units = {s: self.unit(s.name) for s in left.atoms(sp.Symbol) | right.atoms(sp.Symbol)}
            known = {symbol: read_unit(unit).dimension for symbol, unit in units.items() if unit}
            result = check_dimensions(Relation(left, "=", right), known)
            if result.verdict == Verdict.REFUTED:
                raise _Unstated(f"it does not fit the units that the text gives: {result.detail}")
            yield left_text, right_text

    def side(self, member: Member, statement: Statement) -> tuple[sp.Expr, str]:
        if member.expr is None:
            raise _Unstated(member.problem.reason if member.problem else "it is not read")
        if member.truncated or "upper sign" in member.grammar.ambiguities or has_units(member.expr):
            raise _Unstated("it has dots, a double sign or a unit; write it out")
        printed = in_radians(member.reread(frozenset()))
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
        unit = self.units.declared.get(name) or self.units.agreed.get(name)
        return "K" if unit and read_unit(unit).offset else unit

    def declare(self, name: str, latex: str) -> None:
        is_usual = latex in ("", name, sp.latex(sp.Symbol(name)))
        arguments = [_literal(name), *([] if is_usual else [_literal(latex)])]
        meanings = [entry.meaning for entry in self.units.entries.get(name, ()) if entry.meaning]
        for option, value in (("unit", self.unit(name)), ("meaning", meanings[0] if meanings else None)):
            arguments += [f"{option}={_literal(value)}"] if value else []
        self.quantities.setdefault(name, _call(f"{_variable(name)}paper.quantity", *arguments))
