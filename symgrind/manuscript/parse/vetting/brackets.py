"""Whether a bracket holds a factor, an argument, a remark, or the entries of a vector."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from symgrind.manuscript.parse.usage import VECTOR_MARKS, letter_of, stem
from symgrind.manuscript.parse.vetting.site import Question, Site
from symgrind.read.latex.atoms import Atom, every_atom, marks, split
from symgrind.read.latex.calls import function_at, is_list
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import has_label, is_name, key_of, name_of
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.symbols import holds_a_name
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import ACCENTS, PRODUCTS, RELATIONS, SIGNS, TIMES

_FUNCTION_LIKE = {*"fFHuJd", r"\phi", r"\varphi", r"\Phi", r"\psi", r"\Psi", r"\theta", r"\Theta", r"\chi", r"\delta"}
_COEFFICIENT_LIKE = {*"abcikmnjAMN", r"\alpha", r"\beta", r"\gamma", r"\kappa", r"\lambda", r"\mu", r"\nu", r"\omega"}
_COORDINATES = tuple("txsr")
_PRODUCT_OR_FUNCTION = "this could be a product or a function; add \\cdot to a product"


def _is_sum(bracket: Atom) -> bool:
    return not SIGNS.isdisjoint(marks(bracket.inside[1:]))


def _is_negative_product(bracket: Atom) -> bool:
    return marks(bracket.inside[:1]) == ["-"] and sum(map(is_name, bracket.inside)) > 1


def _is_quantity(site: Site, name: Atom) -> bool:
    """Whether it stands somewhere with no bracket after it, or the text calls it a number."""
    return stem((name,)) in site.usage.unapplied or stem((name,)) in site.usage.numbers


def _is_no_function(site: Site) -> bool:
    """Whether neither the manuscript nor custom applies the name to an argument like this."""
    name, inside = site.before, site.atom.inside
    spellings, is_quantity = site.reading.style.spellings, _is_quantity(site, name)
    if any(f.kind == "call" and key_of(f.last.inside) == key_of(inside) for f in site.reading.factors):
        return False  # the same bracket is an argument beside it
    if name_of((name,)) in spellings.functions:
        is_apart = spellings.arguments.get(name_of((name,)), set()).isdisjoint(atom.text for atom in inside)
        return is_quantity and is_apart and letter_of(name) not in _FUNCTION_LIKE and len(inside) > 2
    if stem((name,)) in site.usage.numbers or name.text == r"\cal" or name.kind == "word":
        return stem((name,)) in site.usage.numbers
    first = inside[inside[0].mark == "-" and len(inside) > 1]
    is_place = letter_of(first) in _COORDINATES and not first.sup and not site.atom.sup
    is_shift = re.fullmatch(r"t[-+](?:\\tau.*|t'|\\Deltat|T)", key_of(inside))
    is_field = name.text in ("K", "G") or (letter_of(name) not in _COEFFICIENT_LIKE and not is_quantity)
    if is_shift or (is_place and is_field):
        return False
    return letter_of(name) not in _FUNCTION_LIKE or (is_quantity and first.text not in "txr" and _is_sum(site.atom))


def _is_needed(bracket: Atom) -> bool:
    """A factor needs its bracket only for a sum, a sign, a quotient, a power, or a product of another kind."""
    has_quotient = any(part.text in ("-", "/", r"\frac", r"\left.", *PRODUCTS) for part in bracket.inside)
    has_product = not TIMES.isdisjoint(marks(bracket.inside)) and any(a.text in ACCENTS for a in bracket.inside)
    return _is_sum(bracket) or bool(bracket.sup) or has_quotient or has_product


def _is_a_change(bracket: Atom) -> bool:
    """1 + x, T_2 - T_1, or what is raised as a whole."""
    terms = [term for term in split(bracket.inside, *SIGNS) if term]
    letters = [{letter_of(atom) for atom in every_atom(term) if is_name(atom)} for term in terms]
    return bool(bracket.sup) or (len(terms) > 1 and (not letters[0] or bool(letters[0] & letters[1])))


def _is_shifted(site: Site) -> bool:
    """The x - a of a function of x. V_2 - V_1 is a factor more often."""
    name, bracket = site.factor.atoms[-2:]
    first, last = bracket.inside[0], bracket.inside[-1]
    is_usual = first.kind == "letter" and first.text in site.reading.style.spellings.arguments.get(name_of((name,)), ())
    is_shift = is_usual and bracket.inside[1].mark in SIGNS and not (first.sup or (first.sub and last.sub))
    is_shift |= (len(bracket.inside) == 3 and last.kind == "number") or bracket.text == "[" or name.text == r"\delta"
    return is_shift and not bracket.sup and name_of((name,)) not in site.reading.alone


def _is_point(bracket: Atom) -> bool:
    """What no one would bracket as a factor."""
    return holds_a_name(replace(bracket, text="(")) or is_list(bracket.inside) or key_of(bracket.inside) == "0"


def _is_plain(bracket: Atom) -> bool:
    return all(atom.kind == "letter" or atom.mark in (",", ";") or atom.text == "0" for atom in bracket.inside)


def _is_remark(bracket: Atom) -> bool:
    inside = bracket.inside
    return all(atom.kind == "word" for atom in inside) and (" " in inside[0].text.strip() or bool(unit_of(inside)))


def _may_be_entries(site: Site) -> bool:
    """Spaces in a bracket that is a whole side, \\binom or a bracketed \\frac beside vectors, an array by itself."""
    atom, inside = site.atom, site.atom.inside
    if atom.kind == "environment":
        return atom.text in ("array", "matrix") and atom in site.formula.row and "|" not in marks(site.row)
    is_stack = atom.text == r"\binom" or (atom.text == "(" and [part.text for part in inside] == [r"\frac"])
    if is_stack and not atom.sup:
        is_column = site.formula.signs.intersection(VECTOR_MARKS) or inside[0].text in ("x", "u", "v")
        return site.before.kind == "environment" or (atom.text == r"\binom" and bool(is_column))
    if site.factor.kind != "bracket" or site.row[1:] or (atom.sup and key_of(atom.sup) not in ("T", r"\top")):
        return False
    is_spaced = any(b.gap >= THIN and a.kind != "number" for a, b in pairwise(inside))
    is_set = atom.text == r"\{" and not (_is_sum(atom) or (_is_point(atom) and key_of(inside) != "0"))
    is_set |= atom.text == "[" and key_of(inside).endswith("_{ij}")  # a matrix
    return is_set or (is_spaced and not any(part.mark or part.kind == "word" for part in inside))


QUESTIONS = {
    "bracket after a name": Question(
        _PRODUCT_OR_FUNCTION,
        lambda s: s.follows("name") and s.factor.kind == "bracket",
        {
            "a printed space parts them": lambda s: s.atom.gap >= THIN and not _is_point(s.atom),
            "the name has a power": lambda s: (
                s.before.sup
                and not has_label(s.before)
                and key_of(s.before.sup) not in ("-1", "T")
                and s.before.text not in (r"\delta", r"\cal")
                and not _is_point(s.atom)
                and name_of((s.before,)) not in s.reading.style.spellings.functions
            ),
            "the name is transposed": lambda s: key_of(s.before.sup or ()) == "T" and s.atom.text == "(",
            "it has a subscript, or holds a matrix": lambda s: s.atom.sub or s.atom.inside[0].kind == "environment",
            "the name is in the bracket too": lambda s: (
                _is_sum(s.atom) and any(stem((a,)) == stem((s.before,)) for a in s.atom.inside)
            ),
            "the name is a quantity, and the bracket is needed": lambda s: (
                _is_quantity(s, s.before)
                and (_is_needed(s.atom) or (s.atom.inside[1:] and s.before.text in _COEFFICIENT_LIKE))
                and _is_no_function(s)
            ),
            "the bracket holds a change, or its letter is a coefficient's": lambda s: (
                _is_no_function(s)
                and (_is_a_change(s.atom) or (_is_sum(s.atom) and letter_of(s.before) in _COEFFICIENT_LIKE))
            ),
        },
    ),
    "argument": Question(
        _PRODUCT_OR_FUNCTION,
        lambda s: s.factor.kind == "call" and not RELATIONS.intersection(marks(s.factor.last.inside)),
        {
            "the name never stands alone": lambda s: (
                not _is_remark(s.factor.last)
                and not _is_quantity(s, s.factor.atoms[-2])
                and not (is_list(s.factor.last.inside) and stem(s.factor.atoms[-2:-1]) in s.usage.lone)
            ),
            "it is a list, and the name heads a side or has another": lambda s: (
                is_list(s.factor.last.inside)
                and (
                    s.usage.applied[stem(s.factor.atoms[-2:-1])] > 1
                    or s.atom is s.formula.row[0]
                    or _is_plain(s.factor.last)
                )
            ),
            "a factor would need no bracket": lambda s: (
                not (is_list(s.factor.last.inside) or _is_sum(s.factor.last) or _is_negative_product(s.factor.last))
                and not _is_remark(s.factor.last)
                and (
                    not s.factor.last.sup
                    or key_of(s.factor.last.sup) == "T"
                    or s.usage.applied[stem(s.factor.atoms[-2:-1])] > 2
                )
            ),
            "it is a shift of the usual argument": lambda s: _is_sum(s.factor.last) and _is_shifted(s),
        },
    ),
    "bracket after a formula": Question(
        "this could be a factor, a remark or the argument of a function; add \\cdot to a factor",
        lambda s: s.factor.kind == "bracket" and s.left and not s.sign and not s.follows("name"),
        {
            "the bracket is needed": lambda s: (
                _is_needed(s.atom)
                and not (is_list(s.atom.inside) or re.fullmatch(r"\[\{[ijkmn][-+]\w\}", key_of((s.atom,))))
                and not (s.follows("measure") and s.atom.gap and not _is_sum(s.atom))
            ),
            "it holds a product or a matrix": lambda s: (
                not (_is_point(s.atom) or _is_sum(s.atom))
                and (len(s.atom.inside) > 1 or s.atom.inside[0].kind in ("environment", "command") or s.atom.sub)
                and not (s.follows("measure") and s.atom.gap)
            ),
            "it is a number in a working": lambda s: (
                s.atom.inside[0].kind == "number"
                and not any(map(is_name, every_atom(s.atom.inside)))
                and (s.follows("number") or (s.before.kind == "fence" and s.atom.inside[0].text != "0"))
                and s.atom.gap < THIN
                and not ("uncertainty" in s.reading.ambiguities and len(s.member) == 2)
            ),
            "it follows a plain number": lambda s: (
                s.follows("number")
                and not s.before.mark
                and s.atom.gap < THIN
                and is_name(s.atom.inside[-1])
                and not is_upright(s.atom.inside[-1])
                and not function_at(Cursor(s.row, max(s.factor.start - 2, 0)))[0]
            ),
        },
    ),
    "entries": Question(
        "this could be a product, a set, a table, or a row or column of entries; use commas or pmatrix for entries",
        _may_be_entries,
    ),
    "double bars": Question(
        "these bars could mean a norm, a matrix or a parallel connection; write it out",
        lambda s: (
            (s.atom.text == r"\|" or (s.atom.text == "|" and [a.text for a in s.atom.inside[:1]] in ([], ["|"])))
            and (
                re.search(r"[RZrC]_|det", key_of(s.row[: s.factor.start][-1:]))
                or re.search(r"matrix|array|_\{(?:ij|ik|mu_nu)\}\}$", key_of((s.atom.bare(),)))
            )
        ),
    ),
}
