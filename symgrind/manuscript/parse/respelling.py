"""A formula as its author would have set it with more care: what is printed stays, and what is one name becomes one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import stem
from symgrind.read.latex.atoms import Atom, Kind, Row, every_atom, marks, split
from symgrind.read.latex.calls import is_list
from symgrind.read.latex.measures import unit_of
from symgrind.read.latex.names import is_latin, is_name, is_unraised, key_of, letter_run
from symgrind.read.latex.tokens import THIN, TIGHT
from symgrind.read.latex.vocabulary import FUNCTION_NAMES, IN_BRACKETS, RELATIONS, SIGNS, SYNONYMS

_JOINING = ("and", "or", "if", "for", "where", "when", "with", "then", "at")
_OPERATORS = ("div", "grad", "rot", "curl", "det", "tr", "Tr", "diag", "rank", "sinc", "argmin", "argmax", "arg")
_DIFFERENTIAL = re.compile("d[txyzrsVAS]")
_SHORT = re.compile("[A-Za-zα-ω]{2,4}")
_BIG_OPERATORS = {r"\Sigma": r"\sum", r"\Pi": r"\prod"}
_WORD = re.compile(r"(?=.*[aeiou])(?!.*(?:sin|cos|tan|log|exp)$)[A-Za-z][a-z]+")
_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan|c?tg|cot)h?|exp|log|ln$|^lg$")


def respelled(row: Row, notation: Notation) -> Row:
    atoms = tuple(_inner(atom, notation) for atom in _ungrouped(row))
    done: list[Atom] = []
    at = 0
    while at < len(atoms):
        merged, count = _merged(atoms, at, notation)
        done += [replace(a, labelled=True) if a.sup and notation.superscripts.is_label(a) else a for a in merged]
        at += count
    return tuple(done)


def _inner(atom: Atom, notation: Notation) -> Atom:
    if not atom.parts and (not atom.sup or (len(atom.sup) == 1 and not atom.sup[0].parts and not atom.sup[0].sup)):
        return atom
    parts = tuple(respelled(part, notation) for part in atom.parts)
    sup = atom.sup if not atom.sup or notation.superscripts.is_label(atom) else respelled(atom.sup, notation)
    if atom.kind == "fence" and sup and key_of(sup) == "T" and atom.text == "[" and is_list(atom.inside):
        sup = (replace(sup[0], kind="mark", text=r"\top"),)  # a list has no powers
    return replace(atom, parts=parts, sup=sup)


def _ungrouped(row: Row) -> Iterator[Atom]:
    """Word puts the base of a script in braces with whatever was typed before it: {2\\pi R}_2 prints as 2\\pi R_2."""
    for atom in row:
        last = atom.inside[-1] if atom.kind == "group" and atom.inside else None
        is_free = last and not (atom.sub and last.sub) and not (atom.sup and last.sup)
        is_product = last is not None and last.kind != "mark" and not RELATIONS.intersection(marks(atom.inside))
        if (
            atom.text == r"\bold"
            and atom.inside
            and not is_name(atom)
            and not any(a.kind == "number" for a in atom.inside)
        ):
            is_stressed = bool(RELATIONS.intersection(marks(atom.inside)))  # and no vector
            group = replace(
                atom, kind="group", text="", parts=(atom.inside if is_stressed else tuple(map(_in_bold, atom.inside)),)
            )
            yield from (
                _ungrouped((group,))
                if atom.inside[1:] or not atom.is_bare
                else (replace(group.inside[0], gap=atom.gap, start=atom.start, end=atom.end),)
            )
        elif last and atom.is_bare and len(atom.inside) == 1 and is_name(last):
            yield replace(last, gap=atom.gap, braced=True, start=atom.start, end=atom.end)
        elif last and is_free and is_product and not atom.is_bare and "/" not in marks(atom.inside):
            scripts = {"sub": atom.sub or last.sub, "sup": atom.sup or last.sup, "primes": atom.primes + last.primes}
            inside = (*atom.inside[:-1], replace(last, end=atom.end, **scripts))  # type: ignore[arg-type]
            yield from _ungrouped((replace(inside[0], gap=atom.gap, start=atom.start), *inside[1:]))
        else:
            yield atom


def _in_bold(atom: Atom) -> Atom:
    """A name of a formula that is bold as a whole. Its superscript may be a power, so it stays outside."""
    if not is_name(atom):
        return atom
    return replace(atom.bare(), kind="command", text=r"\bold", parts=((replace(atom, sup=None),),), sup=atom.sup)


def _merged(row: Row, at: int, notation: Notation) -> tuple[Row, int]:
    """What the atoms from `at` on are, and how many that takes."""
    atom, following = row[at], row[at + 1] if at + 1 < len(row) else None
    if atom.text == "[" and atom.parts and _is_species(atom, row[at - 1] if at else None):
        return (replace(atom, kind="command", text=IN_BRACKETS),), 1
    if atom.kind == "word" and following and not following.mark and atom.text.strip() in _OPERATORS:
        return (replace(atom, kind="operator", text=atom.text.strip()),), 1
    if atom.text in ("Re", "Im") and following and following.kind == "fence" and atom.is_bare:
        is_part = atom.text not in notation.usage.unapplied
        return (replace(atom, kind="operator") if is_part else atom,), 1
    if letters := _letters_of(atom, row[at - 1] if at else None, notation):
        return respelled(letters, notation), 1
    if atom.text in _BIG_OPERATORS and following and _is_big_operator(row, at, notation):
        return (replace(atom, kind="mark", text=_BIG_OPERATORS[atom.text]),), 1
    if atom.kind != "letter" or following is None:
        return (atom,), 1
    if not atom.text.isascii():
        count = 1
        while (
            (a := row[at + count : at + count + 1])
            and _is_cyrillic(a[0])
            and not a[0].gap
            and row[at + count - 1].is_bare
        ):
            count += 1
        return (_word(row[at : at + count]) if count > 1 else atom,), count
    if atom.text == "x" and at and row[at - 1].kind == following.kind == "number" and atom.is_bare:
        if row[at - 1].text == "0":
            return (atom.fault("a hexadecimal number is not read"),), 1
        return (replace(atom, kind="mark", text=r"\times"),), 1
    run = letter_run(row, at)
    word = "".join(letter.text for letter in run)
    rest = row[at + len(run) :]
    if word in _JOINING and (not at or atom.gap >= THIN) and rest and rest[0].gap >= THIN:
        return (_word(run),), len(run)
    if count := _phrase_length(row, at):
        return (_word(row[at : at + count]),), count
    if word in (*_OPERATORS, "lim") and rest and not rest[0].mark:
        kind: Kind = "mark" if word == "lim" else "operator"
        return (replace(_word(run), kind=kind, text="\\lim" if word == "lim" else word),), len(run)
    if word in notation.runs.names:
        return (_word(run),), len(run)
    found = _FUNCTION.search(word)
    if found and (found.end() < len(run) or (at + len(run) < len(row) and row[at + len(run)].kind != "mark")):
        name = replace(_word(run[found.start() : found.end()]), kind="mark", text="\\" + found[0])
        return (*run[: found.start()], name), found.end()
    after = row[at + len(run) : at + len(run) + 1]
    if (
        (word.isupper() or word in notation.numbered)
        and run[-1].is_bare
        and after
        and _is_index(after[0])
        and [other.text for other in row[at + len(run) + 1 : at + len(run) + 2]] != [r"\pi"]
        and not (at and row[at - 1].kind == "number")
    ):
        name = _word(run) if run[1:] else atom  # R2, AWG20
        return (replace(name, sub=(after[0].bare(),), sup=after[0].sup, end=after[0].end),), len(run) + 1
    return run or (atom,), len(run) or 1


def _letters_of(atom: Atom, before: Atom | None, notation: Notation) -> Row:
    """The factors of \\mathbf{Ku}, or of letters that Word has made one word of; none if it is a name."""
    if atom.text == r"\bold" and atom.inside[1:] and all(map(is_latin, atom.inside)):
        parts = tuple(replace(part.bare(), kind="command", text=atom.text, parts=((part,),)) for part in atom.inside)
        known = [notation.usage.is_attested(stem((part,))) for part in parts]
        if not all(known):
            is_product = any(known) and len(parts) < 4
            return (atom.fault("these bold letters could be one name or a product; set each by itself"),) * is_product
    elif atom.kind == "word" and (_SHORT if notation.is_word else _DIFFERENTIAL).fullmatch(atom.text):
        if (before and before.kind == "number" and unit_of((atom,))) or atom.text in (*FUNCTION_NAMES, *_JOINING):
            return ()
        letters = (SYNONYMS.get(letter, letter) for letter in atom.text)
        parts = tuple(Atom("letter", text, atom.start + n, atom.start + n + 1) for n, text in enumerate(letters))
    else:
        return ()
    last = replace(parts[-1], sub=atom.sub, sup=atom.sup, primes=atom.primes, end=atom.end)
    return replace(parts[0], start=atom.start, gap=atom.gap), *parts[1:-1], last


def _is_big_operator(row: Row, at: int, notation: Notation) -> bool:
    """Whether Σ or Π is typed for the sign of a sum or a product."""
    sign, term = row[at], split(row[at + 1 :], *SIGNS, *RELATIONS)[0]
    if not term or term[0].mark:
        return False
    if sign.sub is None and at and is_name(row[at - 1]):
        return False
    if sign.sub is None:
        is_quantity = sign.text in notation.usage.lone | notation.usage.operands and term[0].text != r"\vec"
        return sign.text == r"\Sigma" and sign.is_bare and not is_quantity
    indices = {part.text for atom in every_atom(term) for part in atom.sub or ()}
    return "=" in marks(sign.sub) or (len(sign.sub) == 1 and sign.sub[0].text in indices & set("ijklmnr"))


def _phrase_length(row: Row, at: int) -> int:
    """How many letters from here on are italic words with printed spaces between them, as in Fill\\ factor."""
    end, words = at, 0
    while end < len(row) and (end == at or (row[end].gap >= THIN and row[end - 1].is_bare)):
        run = letter_run(row, end)
        if not _WORD.fullmatch("".join(letter.text for letter in run)):
            break
        end, words = end + len(run), words + 1
    return end - at if words > 1 and end - at > 7 else 0


def _is_index(atom: Atom) -> bool:
    return atom.kind == "number" and atom.text.isdecimal() and len(atom.text) < 3 and not atom.gap and atom.sub is None


def _is_species(bracket: Atom, before: Atom | None) -> bool:
    """[X] and [\\sigma] are names: of a concentration, or an allowed stress. After a number, [N] is a unit."""
    inside = bracket.inside
    is_one = len(inside) == 1 and is_name(inside[0]) and is_unraised(inside[0]) and not inside[0].text.islower()
    is_greek = len(inside) == 1 and inside[0].text in (r"\sigma", r"\tau")
    has_limits = bracket.sub is not None and bracket.sup is not None
    is_argument = (
        before is not None
        and (is_name(before) or before.kind == "operator")
        and before.text not in "kK"
        and before.text != IN_BRACKETS
    )
    is_argument = (
        is_argument and before is not None and (bracket.gap == TIGHT or before.text == "E") and bracket.sub is None
    )
    return (is_one or is_greek) and not has_limits and not is_argument and (before is None or before.kind != "number")


def _is_cyrillic(atom: Atom) -> bool:
    return atom.kind == "letter" and not atom.text.isascii()


def _word(run: Row) -> Atom:
    return replace(run[-1], kind="word", text="".join(a.text for a in run), start=run[0].start, gap=run[0].gap)
