"""Brackets that may hold a factor, an argument, or the entries of a vector."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from symgrind.manuscript.parse.usage import is_marked_vector, letter_of, stem
from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import every_atom, marks
from symgrind.read.latex.calls import is_list
from symgrind.read.latex.names import has_label, is_latin, is_name, key_of, name_of
from symgrind.read.latex.symbols import holds_a_name
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import RELATIONS, SIGNS

_FUNCTION_LIKE = {*"fFHuJ", r"\phi", r"\varphi", r"\Phi", r"\psi", r"\Psi", r"\theta", r"\Theta", r"\chi", r"\delta"}
_OF_A_PLACE = {*"gGhWUVExyvp", r"\rho"}  # often functions of x or t
_DS = ("d", r"\dd", r"\partial")
_PRODUCT_OR_FUNCTION = "this could be a product or a function; add \\cdot to a product"


def _bracket_after_name(site: Site) -> str | None:
    """A factor needs its bracket only for a sum, a sign, a fraction, a number or a power."""
    atom, bracket = site.atom, site.beside(1)
    if not bracket or bracket.kind != "fence" or bracket.text not in ("(", "[", r"\{") or not bracket.inside:
        return None
    if bracket.start not in site.reading.factored or bracket.gap >= THIN or bracket.sub or site.follows_function:
        return None
    is_function = name_of((atom,)) in site.reading.style.spellings.functions
    is_number = stem((atom,)) in site.usage.numbers and not is_function  # a coefficient k(T) is a function all the same
    inside, is_quantity = bracket.inside, site.is_quantity or is_number
    if atom.sup and not has_label(atom) and not is_function and atom.text != r"\cal":
        return None
    is_function |= not is_quantity and (site.usage.applied[stem((atom,))] > 2 or key_of(atom.sup or ())[:1] == "(")
    if SIGNS.intersection(marks(inside[1:])):
        is_shift = inside[0].text == "t" and inside[0].is_bare and inside[1].mark in SIGNS
        is_doubtful = not is_quantity and (is_function or is_shift or letter_of(atom) in _FUNCTION_LIKE)
        is_doubtful = is_doubtful and (inside[0].kind != "number" or is_function)
        is_doubtful |= bool(re.fullmatch(r"t[-+](?:\\tau.*|t'|\\Deltat|T)", key_of(inside)))
    elif bracket.sup or any(part.mark in ("-", "/") or part.text == r"\frac" or "." in part.text for part in inside):
        is_doubtful = (is_function or letter_of(atom) in _FUNCTION_LIKE) and not (is_quantity and bracket.sup)
        is_doubtful |= not is_quantity and atom.text == r"\cal"
    else:
        is_operation = any(part.kind in ("mark", "environment") for part in inside)
        is_simple = letter_of(atom) not in _FUNCTION_LIKE and not any(part.kind == "fence" for part in inside)
        is_doubtful = not (is_quantity and not is_function and (is_operation or is_simple))
    is_doubtful |= is_function and inside[0].kind != "number" and letter_of(atom) in (*_FUNCTION_LIKE, "L")
    is_doubtful |= atom.text in (r"\cal", r"\delta", "d") and atom.sub is None and inside[0].kind != "number"
    is_doubtful |= atom.kind == "word" and len(atom.text) > 2 and not is_quantity
    is_place = letter_of(inside[inside[0].mark == "-"]) in tuple("xtsr") and not bracket.sup if inside[1:] else False
    is_doubtful |= is_place and not is_quantity and (letter_of(atom) in _OF_A_PLACE or bool(atom.primes))
    is_doubtful |= key_of((atom,)) == "f" and not is_number and any(part.text in ("t", "x") for part in inside)
    is_doubtful |= bracket.text == "[" and len(inside) == 1 and is_name(inside[0]) and not inside[0].sup
    is_doubtful |= (
        is_marked_vector(atom)
        and not any(map(is_marked_vector, every_atom(inside)))
        and SIGNS.isdisjoint(marks(inside[1:]))
    )
    return _PRODUCT_OR_FUNCTION if is_doubtful else None


def _function_or_quantity(site: Site) -> str | None:
    """A name that is a function in one place and a factor in another, as the γ of γ(v) and of γ (x - v t) is."""
    atom, bracket = site.atom, site.beside(1)
    if atom.start not in site.reading.names or not bracket or bracket.text != "(" or bracket.kind != "fence":
        return None
    inside = bracket.inside
    if is_list(inside) and (inside[0].kind == "number" or inside[0].mark) and inside[1].mark not in (",", ";"):
        is_quantity = site.is_quantity or stem((atom,)) in site.usage.lone  # R(cos t, sin t)
        return _PRODUCT_OR_FUNCTION if is_quantity and site.usage.applied[stem((atom,))] < 2 else None
    if bracket.start in site.reading.factored or is_list(inside) or RELATIONS.intersection(marks(inside)):
        return None
    if not site.is_quantity:
        return None
    arguments = site.reading.style.spellings.arguments.get(name_of((atom,)), set())
    if SIGNS.intersection(marks(inside[1:])):
        is_shift = inside[0].text in arguments or (len(inside) == 3 and inside[2].kind == "number")
        is_doubtful = not is_shift or bool(bracket.sup) or name_of((atom,)) in site.reading.alone
    else:
        is_doubtful = (
            bool(bracket.sup)
            and key_of(bracket.sup or ()) != "T"
            and not (is_latin(inside[0]) and inside[0].is_bare and len(inside) == 1)
        )
    return _PRODUCT_OR_FUNCTION if is_doubtful else None


def _argument_of_a_whole(site: Site) -> str | None:
    """(f + g)(x), and the point at which a derivative is taken."""
    atom, bracket = site.atom, site.beside(1)
    if not bracket or bracket.text not in ("(", "[") or bracket.kind != "fence" or not bracket.is_bare:
        return None
    if (
        holds_a_name(replace(bracket, text="("))
        and (bracket.start in site.reading.factored or (bracket.gap >= THIN and atom.kind == "number"))
        and not site.follows_function
    ):
        return "this could be a factor or the argument of a function; add \\cdot"
    if bracket.text != "(" or bracket.gap >= THIN:
        return None
    is_derivative = atom.text == r"\frac" and atom.inside[1:] != () and all(p[0].text in _DS for p in atom.parts)
    is_point = holds_a_name(bracket) or is_list(bracket.inside) or key_of(bracket.inside) == "0"
    is_whole = atom.kind == "fence" and any(is_name(part) for part in every_atom(atom.inside)) and len(atom.inside) > 1
    is_whole |= atom.text in (r"\{", r"\sqrt") and any(is_name(part) for part in every_atom(atom.inside))
    if is_point and (is_derivative or is_whole):
        return "this could be a factor or the argument of a function; add \\cdot"
    return None


def _row_of_entries(site: Site) -> str | None:
    atom = site.atom
    if atom.kind != "fence" or atom.text not in ("[", "(", r"\{") or len(atom.inside) < 2:
        return None
    is_spaced = all(not a.mark for a in atom.inside) and any(
        b.gap >= THIN and a.kind != "number" for a, b in pairwise(atom.inside)
    )
    is_whole = len(site.row) == 1 and (atom.sup is None or key_of(atom.sup) in ("T", r"\top"))
    is_row = is_spaced and is_whole and not any(a.kind == "word" for a in atom.inside)
    return "this could be a product or a row of entries; part entries with commas" if is_row else None


def _column(site: Site) -> str | None:
    """\\binom and a bracketed \\frac are also typed for a column of two entries."""
    atom = site.atom
    is_stack = atom.text == r"\binom" or (atom.text == "(" and [part.text for part in atom.inside] == [r"\frac"])
    if not is_stack or atom.sup:
        return None
    before = next((a for a in reversed(site.row[: site.at]) if not a.mark), None)
    is_column = before is not None and before.kind == "environment"
    if atom.text == r"\binom":
        is_column |= any(map(is_marked_vector, site.formula)) or atom.inside[0].text in ("x", "u", "v")
    return "this could be a column of entries; use pmatrix for one" if is_column else None


def _table(site: Site) -> str | None:
    is_table = site.atom.kind == "environment" and site.atom.text in ("array", "matrix")
    is_bare = is_table and any(atom.start == site.atom.start for atom in site.formula) and "|" not in marks(site.row)
    return "this could be a table or a matrix; put brackets around a matrix" if is_bare else None


def _between_bars(site: Site) -> str | None:
    """The double bars of a parallel connection, and those that Russian books put around a matrix."""
    atom, before = site.atom, site.beside(-1)
    if re.search(r"[RZrC]_\{\w+\}(?:\|\||\\\|\{)[RZrC]_", key_of(site.row[site.at : site.at + 4]) if atom.sub else ""):
        return "these bars could mean a norm or a parallel connection; write it out"
    if atom.text == r"\|" and len(atom.inside) == 1:
        is_entry = bool(re.fullmatch(r"ij|ik|\\mu\\nu", key_of(atom.inside[0].sub or ())))
        if is_entry or atom.inside[0].kind == "environment" or (before and before.text == "det"):
            return "these bars could hold a matrix or mean a norm; use brackets for a matrix"
    return None


RULES = (
    _bracket_after_name,
    _function_or_quantity,
    _argument_of_a_whole,
    _row_of_entries,
    _column,
    _table,
    _between_bars,
)
