"""An edit, made in the author's own LaTeX. Each change of the source is read again, and kept if it means the edit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations, islice

import sympy as sp

from symgrind.manuscript.graph.edits import Edit
from symgrind.manuscript.graph.numerics import FAULTS, Transposed, are_close, program, sample
from symgrind.manuscript.graph.terms import Terms, Unsuitable, is_term
from symgrind.manuscript.parse.statements import Manuscript, Member, member_of
from symgrind.manuscript.project.macros import group_end
from symgrind.read.latex.atoms import Atom, Row, lay_out
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import is_name, latex_of

_MAX_TRIES = 200
_IDLE = re.compile(r"frac\s*\{?(\d+)\}?\{?\1(?!\d)")  # as in \frac{2}{2}
Change = tuple[int, int, str]  # from, to, and the new text


def repaired(edit: Edit, manuscript: Manuscript, terms: Terms) -> str | None:
    """Both sides of the mended equation, if they can be written in the author's symbols."""
    mended = edit.mended()
    members, sides = edit.fact.members, (mended.lhs, mended.rhs)
    texts = [_tidy(member.source) for member in members]
    side = edit.path[0]
    spellings = {s.name: latex_of(row) for member in members for s, row in member.grammar.spelled.items()}
    changed = sorted(
        islice(_changed(members[side], edit, spellings), _MAX_TRIES), key=lambda text: bool(_IDLE.search(text))
    )
    fitting = (text for text in changed if _means(text, members[side], sides[side], manuscript, terms))
    text = _tidy(next(fitting, ""))
    if not text and any(is_term(symbol.name) for symbol in sides[side].free_symbols):
        return None
    texts[side] = text or _printed(sides[side], spellings)
    return " = ".join(texts)


def _tidy(latex: str) -> str:
    return " ".join(re.sub(r"\\(?:label|tag)\{[^{}]*\}|\\nonumber|\\\\|(?<!\\)&", " ", latex).split())


def _unbraced(latex: str) -> str:
    return latex[1:-1] if latex.startswith("{") and group_end(latex, 0) == len(latex) else latex


def _atoms(row: Row) -> Iterator[Atom]:
    for atom in row:
        yield atom
        for part in (*atom.parts, atom.sup or ()):
            yield from _atoms(part)


def _changed(member: Member, edit: Edit, spellings: dict[str, str]) -> Iterator[str]:
    text, (start, end) = member.formula.text, member.span
    for first, last, new in _changes(member, edit, spellings):
        yield text[start:first] + new + text[last:end]


def _changes(member: Member, edit: Edit, spellings: dict[str, str]) -> Iterator[Change]:
    text, atoms = member.formula.text, list(_atoms(member.row))
    numbers = [(atom, text.find(atom.text, atom.start)) for atom in atoms if atom.kind == "number"]
    names = [atom for atom in atoms if is_name(atom) or atom.kind == "fence"]
    signs = [atom for atom in atoms if atom.mark in ("+", "-")]
    for pair in combinations(sorted(signs, key=lambda atom: atom.start)[:12], 2) if edit.is_repeated else ():
        first, second = ("-" if atom.mark == "+" else "+" for atom in pair)
        yield pair[0].start, pair[1].end, first + text[pair[0].end : pair[1].start] + second
    if edit.kind == "sign":
        for atom in signs:
            yield from ((atom.start, atom.end, new) for new in (("-",) if atom.mark == "+" else ("", "+")))
        yield from ((atom.start, atom.start, "-") for atom in atoms)
    if edit.kind == "operator":
        yield from ((atom.start, atom.end, "") for atom in signs)
        yield from ((atom.start, atom.start, f" {sign} ") for atom in atoms for sign in "-+")
    ratio = (edit.new / edit.old).doit() if edit.kind in ("number", "coefficient") else sp.nan
    for atom, at in numbers if ratio.is_Rational else ():
        old = sp.Rational(atom.text) if atom.text.count(".") < 2 and at >= 0 else sp.S.Zero
        for value in (abs(old * ratio), abs(old / ratio)):
            if value and value.q in (1, 2, 4, 5, 10):
                new = f"{float(value):g}"
                for fraction in (f for f in atoms if value == 1 and f.text == r"\frac" and f.parts[1] == (atom,)):
                    above = _unbraced(text[fraction.inside[0].start : fraction.inside[-1].end])
                    yield fraction.start, fraction.end, "" if above == "1" else above
                for spelled in ("",) * (value == 1) + (new, f"{{{new}}}"):
                    begin = at - (text[at - 1] == "^" and not spelled)
                    if not spelled and text[at - 2 : at] == "^{":
                        yield at - 2, at + len(atom.text) + 1, ""
                    yield begin, at + len(atom.text), spelled
                    if ratio < 0:
                        yield from ((member.span[0], at + len(atom.text), "-" + text[member.span[0] : at] + spelled),)
    if edit.kind == "power":
        power, ends = str(edit.new.exp), [atom.end - atom.braced for atom in names]
        for atom in (atom for atom in atoms if atom.text == r"\frac" and atom.is_bare and power == "-1"):
            above, below = (text[part[0].start : part[-1].end] for part in atom.parts)
            yield atom.start, atom.end, rf"\frac{{{_unbraced(below)}}}{{{_unbraced(above)}}}"
            if len(atom.parts[1]) == 1 and edit.old.is_Symbol:
                yield atom.start, atom.end, f"{_unbraced(above)} {_unbraced(below)}"
        yield from ((at, at, f"^{power}" if len(power) == 1 else f"^{{{power}}}") for at in ends)
    if edit.kind == "coefficient" and ratio.is_Rational:
        for factor in (ratio, 1 / ratio):
            if factor.is_Integer or factor == ratio:
                yield from ((atom.start, atom.start, f"{sp.latex(factor)} ") for atom in atoms)
    if edit.kind in ("symbol", "factor"):
        for new in sorted(spellings.get(s.name, sp.latex(s)) for s in edit.new.free_symbols):
            for atom in names:
                yield from ((atom.start, atom.end, f" {new} "), (atom.start, atom.start, f" {new} "))
        yield from ((atom.start, atom.end, "") for atom in names)


def _means(text: str, member: Member, wanted: sp.Expr, manuscript: Manuscript, terms: Terms) -> bool:
    try:
        if re.search(r"[-+]\s*[-+]|\^\s*[-+]|\{\s*\}", text) and not re.search(r"[-+]\s*[-+]|\{\s*\}", member.source):
            return False
        row = manuscript.respelled(lay_out(text))
        expr = member_of(member.formula, row, member.owner, member.grammar.style).expr if row else None
        if expr is None:
            return False
        [read] = terms.plain(expr)
        points = (
            {s.name: complex(sample(s.name, trial)) for s in read.free_symbols | wanted.free_symbols}
            for trial in (0, 1)
        )
        return all(are_close(program(read)(point), program(wanted)(point)) for point in points)
    except (Unreadable, Unsuitable, *FAULTS):
        return False


def _printed(side: sp.Expr, spellings: dict[str, str]) -> str:
    """Where no small change of the source will do, the side is set afresh with the author's symbols."""

    def spelled(name: str) -> str:
        base, *variables = name.split(";")
        own = spellings.get(base) or (f"d{spelled(base[2:])}" if base.startswith("d ") else sp.latex(sp.Symbol(base)))
        order = f"^{len(variables)}" * (len(variables) > 1)
        return rf"\frac{{d{order} {own}}}{{{' '.join('d' + spelled(v) for v in variables)}}}" if variables else own

    names = {s: spelled(s.name) for s in side.free_symbols}
    if side.has(Transposed):  # the order of the factors matters
        return str(sp.latex(side, symbol_names=names, order="none")).replace("@transposed", "transpose")
    return str(sp.latex(side.doit(), symbol_names=names))
