"""A formula as TeX lays it out: rows of atoms, each a nucleus with its scripts and primes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise
from typing import Literal

from symgrind.read.latex.lexemes import Unreadable, check_depth
from symgrind.read.latex.tokens import THIN, TIGHT, Token, tokens
from symgrind.read.latex.vocabulary import (
    ACCENTS,
    ARGUMENTS,
    BRACKETS,
    FUNCTION_NAMES,
    LETTERS,
    OPERATORS,
    RELATIONS,
    SIGNS,
)

Kind = Literal["mark", "letter", "number", "word", "operator", "group", "fence", "command", "environment", "fault"]
_MAX_BARS = 40
_MARKS_IN_SCRIPTS = {"infty", "perp", "parallel", "odot", "oplus", "star", "cdot", "pm", "mp", "max", "min", "circ"}


@dataclass(frozen=True)
class Atom:
    """A fault is an atom too, with its reason as text, so that the rest of a manuscript's formula can be read."""

    kind: Kind
    text: str  # of a fence, its opening bracket
    start: int
    end: int
    gap: int = TIGHT
    parts: tuple[Row, ...] = ()
    sub: Row | None = None
    sup: Row | None = None
    primes: int = 0
    braced: bool = False  # it stood alone in braces
    labelled: bool = False  # a manuscript shows that the superscript is a part of the name

    @property
    def mark(self) -> str:
        return self.text if self.kind == "mark" else ""

    @property
    def is_bare(self) -> bool:
        return self.sub is None and self.sup is None and not self.primes

    @property
    def inside(self) -> Row:
        return self.parts[0] if self.parts else ()

    def bare(self) -> Atom:
        return self if self.is_bare else replace(self, sub=None, sup=None, primes=0)

    def refused(self, reason: str) -> Unreadable:
        return Unreadable(reason, self.start)

    def fault(self, reason: str) -> Atom:
        return Atom("fault", reason, self.start, self.end, self.gap)


Row = tuple[Atom, ...]


@lru_cache(4096)
def lay_out(text: str) -> Row:
    return _Layout(tokens(text)).row(0)


def marks(row: Row | None) -> list[str]:
    return [atom.mark for atom in row or ()]


def split(row: Row, *separators: str) -> list[Row]:
    cuts = [-1, *(i for i, atom in enumerate(row) if atom.mark in separators), len(row)]
    return [row[a + 1 : b] for a, b in pairwise(cuts)]


def every_atom(row: Row) -> list[Atom]:
    """The atoms at all levels, but not those of subscripts, which are parts of names."""
    return [a for atom in row for a in (atom, *(a for part in (*atom.parts, atom.sup or ()) for a in every_atom(part)))]


class _Layout:
    def __init__(self, found: list[Token]) -> None:
        self.waiting = found[::-1]
        self.end = 0

    @property
    def next(self) -> str:
        return "" if not self.waiting else " " if self.waiting[-1].kind != "mark" else self.waiting[-1].text

    def take(self) -> Token:
        self.end = self.waiting[-1].end
        return self.waiting.pop()

    def row(self, depth: int, closing: str = "") -> Row:
        atoms: list[Atom] = []
        while self.next not in ("", "}", r"\end", closing):
            if self.next == "{" and self.degree_sign_follows() and atoms:  # 5{^\circ}, as Word has it
                self.take()
                atoms.append(self.scripted(atoms, depth))
                self.take()
            elif self.next in ("^", "_", "'"):
                atoms.append(self.scripted(atoms, depth))
            else:
                atoms.append(self.nucleus(depth))
        row = _fenced([atom for atom in atoms if atom.kind != "group" or atom.inside or not atom.is_bare], depth)
        for infix, command in ((r"\over", r"\frac"), (r"\choose", r"\binom")):
            if marks(row).count(infix) == 1 and not RELATIONS.intersection(marks(row)):
                return (Atom("command", command, row[0].start, row[-1].end, parts=tuple(split(row, infix))),)
        return row

    def nucleus(self, depth: int, whole_number: bool = True) -> Atom:
        token = self.take()
        check_depth(depth, token.start)
        atom = Atom("mark", token.text, token.start, token.end, token.gap)
        if token.kind != "mark":
            return replace(atom, kind=token.kind)
        if token.text == "{" or token.text.startswith(r"\begin{"):
            inside = self.row(depth + 1)
            if self.waiting:
                self.take()
            if token.text == "{" and len(inside) == 1 and inside[0].sup is None:
                return replace(inside[0], start=token.start, end=self.end, gap=token.gap, braced=True)
            kind: Kind = "group" if token.text == "{" else "environment"
            return replace(atom, kind=kind, text=token.text[7:-1], parts=(inside,), end=self.end)
        if token.text in ARGUMENTS:
            return self.command(atom, depth)
        if token.text in (r"\left", r"\right") and self.waiting:
            return self.sized(atom)
        if _is_digit(token.text) or (whole_number and token.text == "." and self.digit_follows()):
            return self.number(atom) if whole_number else replace(atom, kind="number")
        return replace(atom, kind="letter") if token.text in LETTERS or token.text.isalpha() else atom

    def degree_sign_follows(self) -> bool:
        return [token.text for token in self.waiting[:-5:-1]] == ["{", "^", r"\circ", "}"]

    def digit_follows(self, skipping: int = 0) -> bool:
        token = self.waiting[-1 - skipping] if len(self.waiting) > skipping else None
        return token is not None and token.gap == TIGHT and token.kind == "mark" and _is_digit(token.text)

    def number(self, first: Atom) -> Atom:
        digits = [first.text]
        while self.digit_follows() or (self.next == "." and self.waiting[-1].gap == TIGHT and self.digit_follows(1)):
            digits.append(self.take().text)
        return replace(first, kind="number", text="".join(digits), end=self.end)

    def sized(self, size: Atom) -> Atom:
        """A bracket after \\left or \\right. Only bars and the empty bracket need to keep their side."""
        bracket = self.take().text
        sided = {"|": r"\lvert", ".": r"\left."} if size.text == r"\left" else {"|": r"\rvert", ".": r"\right."}
        sided |= {"<": r"\langle", ">": r"\rangle", r"\|": r"\lVert" if size.text == r"\left" else r"\rVert"}
        return replace(size, text=sided.get(bracket, bracket), end=self.end)

    def command(self, atom: Atom, depth: int) -> Atom:
        degree: tuple[Row, ...] = ()
        if atom.text == r"\sqrt" and self.next == "[":
            self.take()
            degree = (self.row(depth + 1, "]"),)
            if self.next != "]":
                return atom.fault("the degree of this root has no closing bracket")
            self.take()
        parts = tuple(self.argument(depth) for _ in range(ARGUMENTS[atom.text]))
        if not all(parts + degree):
            return atom.fault(f"{atom.text} lacks an argument")
        if atom.text in ACCENTS and marks(parts[0]) in ([r"\nabla"], [r"\cdot"], [r"\times"]):
            return replace(parts[0][0], start=atom.start, end=self.end, gap=atom.gap)
        return replace(atom, kind="command", parts=parts + degree, end=self.end)

    def argument(self, depth: int) -> Row:
        """A group or, as TeX has it, the one token that follows."""
        if self.next in ("", "}", r"\end", "^", "_"):
            return ()
        atom = self.nucleus(depth + 1, whole_number=False)
        while atom.kind == "group" and atom.is_bare:
            if len(atom.inside) != 1:
                return atom.inside
            atom = atom.inside[0]
        return (atom,)

    def scripted(self, atoms: list[Atom], depth: int) -> Atom:
        """The last of the atoms, taken from the list, with the script that comes next."""
        token = self.take()
        here = Atom("mark", token.text, token.start, token.end)
        if atoms and token.text != "'" and [waiting.text for waiting in self.waiting[:-3:-1]] == ["{", "}"]:
            del self.waiting[-2:]
            return atoms.pop()
        unbraced_digit = _is_digit(self.next)
        script = self.argument(depth) if token.text != "'" else (replace(here, text=r"\prime"),)
        if marks(script) == [r"\circ"] and len(atoms) > 1 and atoms[-1].kind == "group" and not atoms[-1].inside:
            atoms.pop()
        if token.text == "^" and token.gap >= THIN and marks(script) != [r"\circ"] and self.next.isalpha():
            return here.fault("this script could be of the next symbol; scripts before a symbol are not read")
        if not atoms or not script:
            return here.fault(f"{token.text} needs something on each side")
        base = replace(atoms.pop(), end=self.end)
        if token.text == "_" and self.next == "{" and _is_unknown_command(script):
            script = (*script, *self.argument(depth))  # a macro whose definition was not found, as for a font
            base = replace(base, end=self.end)
        if token.text != "'" and unbraced_digit and (self.digit_follows() or self.decimal_follows()):
            return here.fault(f"only one digit follows {token.text}; put the whole number in braces")
        while token.text != "_" and script and script[0].mark in (r"\prime", "'"):
            base, script = replace(base, primes=base.primes + 1), script[1:]
        if not script:
            return base
        if token.text == "_" and base.sub is not None and base.braced:  # {k_w}_1
            return replace(base, sub=(*base.sub, replace(here, text=","), *script), braced=False)
        if token.text == "_":
            return replace(base, sub=script) if base.sub is None else here.fault("two subscripts; nest them in braces")
        return replace(base, sup=script) if base.sup is None else here.fault("two superscripts; add brackets")

    def decimal_follows(self) -> bool:
        return self.next == "." and self.digit_follows(1)


def _is_unknown_command(script: Row) -> bool:
    name = script[0].mark[1:]
    return len(script) == 1 and name.isalpha() and not script[0].braced and name not in _MARKS_IN_SCRIPTS


def _is_digit(text: str) -> bool:
    return len(text) == 1 and "0" <= text <= "9"


def _fenced(atoms: list[Atom], depth: int) -> Row:
    """Make one atom of each pair of brackets. A bracket that has no partner stays a mark."""
    done: list[Atom] = []
    opened: list[int] = []
    for atom in atoms:
        opening = done[opened[-1]].mark if opened else ""
        if atom.mark == r"\right." and opening == r"\{" and [a.kind for a in done[opened[-1] + 1 :]] == ["environment"]:
            rows = done.pop()
            done[opened.pop()] = replace(rows, text="cases") if rows.text in ("array", "matrix") else rows
        elif atom.mark == r"\right." and opening == r"\{" and RELATIONS.intersection(marks(tuple(done[opened[-1] :]))):
            first = opened.pop()
            rows = replace(done[first], kind="environment", text="cases", end=atom.end)
            done[first:] = [replace(rows, parts=(tuple(done[first + 1 :]),))]
        elif atom.mark == r"\}" and opening == r"\left." and atom.is_bare:  # a system, with its brace on the right
            first = opened.pop()
            inside = done[first + 1].inside if [a.kind for a in done[first + 1 :]] == ["environment"] else None
            rows = replace(done[first], kind="environment", text="cases", end=atom.end)
            done[first:] = [replace(rows, parts=(inside or tuple(done[first + 1 :]),))]
        elif atom.mark in (")", "]") and opening == r"\left." and atom.sub:  # a bracket for the bar of a held value
            first = opened.pop()
            done[first:] = [_fence(done[first], tuple(done[first + 1 :]), atom)]
        elif atom.mark == r"\|":
            if opening == r"\lVert":
                first = opened.pop()
                done[first:] = [_fence(done[first], tuple(done[first + 1 :]), atom)]
            else:
                opened.append(len(done))
                done.append(replace(atom, text=r"\lVert"))
        elif atom.mark == r"\right." and atom.is_bare:
            continue
        elif atom.mark == r"\left." and (not done or done[-1].mark in ("&", "\\\\")) and opened:
            continue  # a bracket goes on from the row above
        elif atom.mark and atom.mark == (r"\rvert" if opening == r"\left." else BRACKETS.get(opening)):
            first = opened.pop()
            done[first:] = [_fence(done[first], tuple(done[first + 1 :]), atom)]
        else:
            if atom.mark in BRACKETS or atom.mark == r"\left.":
                opened.append(len(done))
                check_depth(depth + len(opened), atom.start)
            done.append(atom)
    return tuple(done)


def _fence(opening: Atom, inside: Row, closing: Atom) -> Atom:
    if not opening.is_bare:
        return opening.fault("an opening bracket cannot take a script")
    text = {r"\lvert": "|", r"\lVert": r"\|"}.get(opening.text, opening.text)
    return replace(closing, kind="fence", text=text, start=opening.start, gap=opening.gap, parts=(inside,))


def with_bars_paired(row: Row) -> Row:
    """Pair plain bars. A bar closes if it can; `|2|x|-1|` nests, as a bar between x and -1 would hardly open."""
    bars = [i for i, atom in enumerate(row) if atom.mark == "|"]
    if not bars or len(bars) > _MAX_BARS:
        return row

    def wants_operand(atom: Atom) -> bool:
        return atom.mark in OPERATORS or atom.mark[1:] in FUNCTION_NAMES

    @cache
    def choices(n: int, depth: int, last_opens: bool) -> tuple[bool, ...] | None:
        """Whether each bar from the nth on opens."""
        if n == len(bars):
            return None if depth else ()
        i = bars[n]
        after_operand = i > 0 and not wants_operand(row[i - 1]) and not (last_opens and row[i - 1].mark == "|")
        if depth and after_operand and (rest := choices(n + 1, depth - 1, False)) is not None:
            return (False, *rest)
        signed = i + 1 < len(row) and row[i + 1].mark in SIGNS
        doubtful = signed and after_operand and n > 0
        if row[i].is_bare and not doubtful and (rest := choices(n + 1, depth + 1, True)) is not None:
            return (True, *rest)
        return None

    atoms = list(row)
    for i, opens in zip(bars, choices(0, 0, False) or (), strict=False):
        atoms[i] = replace(row[i], text=r"\lvert" if opens else r"\rvert")
    return _fenced(atoms, 0)
