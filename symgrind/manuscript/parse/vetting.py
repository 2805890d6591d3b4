"""Notation that the grammar can read, but that has another usual meaning which the manuscript does not rule out.

A member that holds any is declined, with a reason that says how to write it so that it is read. Each rule looks at one
atom, and returns that reason or None.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from symgrind.manuscript.parse.notation import Notation
from symgrind.manuscript.parse.usage import has_loose_subscript, is_marked_vector, letter_of, rows_within, stem
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks, split
from symgrind.read.latex.calls import function_at, is_list
from symgrind.read.latex.clauses import Chain
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import is_upright, unit_of
from symgrind.read.latex.names import has_label, is_latin, is_name, key_of, letter_run, name_of
from symgrind.read.latex.reading import Cursor, Reading
from symgrind.read.latex.symbols import holds_a_name
from symgrind.read.latex.tokens import THIN, WIDE
from symgrind.read.latex.vocabulary import CIRCULAR, IN_BRACKETS, OPERATORS, RELATIONS, SIGNS, SIMILARITY_NUMBERS, TIMES

_FUNCTION_LIKE = {*"fFHuJ", r"\phi", r"\varphi", r"\Phi", r"\psi", r"\Psi", r"\theta", r"\Theta", r"\chi", r"\delta"}
_UNIT_OR_FACTOR = "these letters could be a unit or a factor; set a unit in \\mathrm, or add \\cdot"
_PRODUCT_OR_FUNCTION = "this could be a product or a function; add \\cdot to a product"
_NUMBER = re.compile(r"(\d{1,9}(?:[.,]\d+)?)(?:(?:\\(?:cdot|times)10)?\^\{(-?\d{1,3})\})?")
_SURE_UNIT = re.compile(r"(?:[kcm]m|kg|k[NWJ]|[kMG]?(?:Pa|Hz)|mol|rad|m/s|[NWJ]/m|J/K)(?:[/*^].*)?")
_DS = ("d", r"\dd", r"\partial")
_OF_A_PLACE = {*"gGhWUVExyvp", r"\rho"}  # often functions of x or t
_LABELS = re.compile(r"in|out|max|min|eq|eff|ref|av|avg|tot|th|ext|int|net|cr|rms|sat")
_DIFFERENTIAL_OR_FACTOR = "this d could be a factor or a differential; write \\mathrm{d}, or add \\cdot"
_ELEMENTS = re.compile(r"CO_2|H_2O|[NS]O_[23x]|CH_4|NH_[34]|C_\d+H_\d|HCl|NaCl|NaOH")


@dataclass(frozen=True)
class Site:
    """An atom of a member that has been read."""

    row: Row
    at: int
    formula: Row
    position: int  # of the formula, among all
    reading: Reading
    notation: Notation

    @property
    def atom(self) -> Atom:
        return self.row[self.at]

    def beside(self, step: int) -> Atom | None:
        return self.row[self.at + step] if 0 <= self.at + step < len(self.row) else None

    def is_symbol(self, atom: Atom | None) -> bool:
        """Whether the atom is read as a name by itself, and not as a unit, a differential or a part of a name."""
        return atom is not None and atom.start in self.reading.singles and is_name(atom)


def first_doubt(row: Row, formula: Row, position: int, reading: Reading, notation: Notation) -> Unreadable | None:
    for level in rows_within(row):
        for at, atom in enumerate(level):
            site = Site(level, at, formula, position, reading, notation)
            if reason := next(filter(None, (rule(site) for rule in _RULES)), None):
                return atom.refused(reason)
    return None


def doubt_of_chain(chain: Chain, is_first: bool) -> Unreadable | None:
    signs, first = marks(chain.relations), chain.members[0]
    if not signs:
        return None
    if any(relation.sub for relation in chain.relations):
        return chain.relations[0].refused("a condition under a relation is not read; state it beside the formula")
    if "<" in signs and ">" in signs[signs.index("<") :]:
        return chain.relations[0].refused("< and > may be brackets here; write \\langle and \\rangle")
    if not first and not is_first:
        return chain.relations[0].refused("the left side of this relation is in words, or is missing")
    if r"\equiv" in signs and r"\mod" in marks(chain.members[-1]):
        return chain.relations[0].refused("a congruence is not read")
    if (
        len(first) == 1
        and first[0].text in ("[", IN_BRACKETS)
        and not is_list(first[0].inside)
        and all(map(_is_dimension, chain.members[1:]))
    ):
        return first[0].refused("this states a unit or a dimension; give it in the text after the symbol")
    return None


def _is_dimension(row: Row) -> bool:
    letters = {atom.text for atom in every_atom(row) if atom.kind in ("letter", "word")}
    return bool(row) and row[0].kind != "number" and (bool(unit_of(row)) or set() < letters <= set("MLT"))


def _superscript(site: Site) -> str | None:
    atom = site.atom
    after = site.beside(1)
    if atom.text == "e" and marks(atom.sup) == ["-"] and after and not after.mark and after.text != "e":
        return "only the minus follows ^; put the whole exponent in braces"
    if (
        atom.text == "e"
        and key_of(atom.sup or ()) in ("i", "j")
        and after
        and is_name(after)
        and not after.gap
        and atom.sup
        and atom.sup[0].end == atom.end
    ):
        return "only one letter follows ^; put the whole exponent in braces"
    if atom.text == r"\delta" and atom.sup and after and after.text == "(" and after.start not in site.reading.factored:
        return "this could be a power or the dimension of a delta function; write its factors"
    if atom.text in ("C", "A") and atom.sub and atom.sup and not has_label(atom) and site.notation.usage.has_counting:
        return "this could be a power or a number of combinations; write \\binom for those"
    is_base = atom.start in site.reading.raised_names or atom.kind == "fence"
    return site.notation.superscripts.doubt(atom, site.formula) if atom.sup and is_base else None


def _run_of_letters(site: Site) -> str | None:
    before = site.beside(-1)
    if not is_latin(site.atom) or (site.is_symbol(before) and len(letter_run(site.row, site.at - 1)) > 1):
        return None
    run = tuple(takewhile(site.is_symbol, letter_run(site.row, site.at)))
    if run[1:] and run[-1].text == "e" and run[-1].sup:
        run = run[:-1]
    return site.notation.runs.doubt(run, site.position) if run[1:] else None


def _spilt_subscript(site: Site) -> str | None:
    """V_in prints as V_i n."""
    atom, after = site.atom, site.beside(1)
    if not (site.is_symbol(atom) and site.is_symbol(after) and atom.sub and has_loose_subscript(atom)):
        return None
    rest = letter_run(site.row, site.at + 1)
    if not rest or rest[0].gap or not rest[-1].is_bare:
        return None
    word, usage = "".join(letter.text for letter in (*atom.sub, *rest)), site.notation.usage
    is_known = all(usage.is_attested(letter.text, site.position) or letter.text in "gijxyt" for letter in rest)
    if _LABELS.fullmatch(word) or usage.is_attested(f"{atom.text}_{word}") or not is_known:
        return f"only one letter follows _, but {word} may be meant; put it in braces, or a space after it"
    return None


def _differential(site: Site) -> str | None:
    atom, after, before = site.atom, site.beside(1), site.beside(-1)
    if atom.text != "d" or atom.sub or atom.primes or not site.is_symbol(atom) or not after:
        return None
    if after.mark in (r"\ln", r"\log") or (is_name(after) and site.reading.style.differentials and atom.sup):
        return _DIFFERENTIAL_OR_FACTOR
    if not is_name(after):
        return None
    is_spaced = after.gap > 0 or (before is not None and is_latin(before) and not atom.gap) or bool(atom.sup)
    is_varied = name_of((after.bare(),)) in site.notation.differentials
    if (is_spaced and not is_varied) or (is_spaced and site.notation.usage.is_attested("d", site.position)):
        return None
    return _DIFFERENTIAL_OR_FACTOR


def _change(site: Site) -> str | None:
    """The δ of a variation, a Δ with scripts and a D may be operators."""
    atom, after = site.atom, site.beside(1)
    if (
        atom.text == r"\frac"
        and all(part[0].text in (r"\Delta", r"\delta") for part in atom.parts)
        and not atom.inside[1:]
    ):
        return (
            "this could be a quotient or an operator; put what it acts on above the line" if atom.parts[1][1:] else None
        )
    is_before_operand = after is not None and (
        after.kind == "operator" or bool(function_at(Cursor(site.row, site.at + 1))[0])
    )
    is_before_operand |= after is not None and after.mark in TIMES and stem((atom,)) not in site.notation.usage.lone
    if atom.text == r"\Delta" and site.is_symbol(atom) and is_before_operand:
        return "\\Delta could be a factor or a difference here; add brackets, or \\cdot"
    if not site.is_symbol(atom) or not after or after.gap >= THIN or not (is_name(after) or after.kind == "fence"):
        return None
    is_operator = atom.text == r"\Delta" and not atom.is_bare
    is_operator |= (
        atom.text == r"\delta"
        and after.text != "("
        and atom.sub is None
        and not atom.sup
        and not _follows_function(site)
    )
    is_operator |= atom.text == "D" and any(map(is_marked_vector, atom.sub or ()))
    is_operator |= key_of((atom,)) in (r"\cal{D}", r"\square") and is_name(after)
    return (
        f"{key_of((atom.bare(),))} could be a factor or an operator here; add \\cdot to a factor"
        if is_operator
        else None
    )


def _follows_function(site: Site) -> bool:
    return site.at > 0 and bool(function_at(Cursor(site.row, site.at - 1))[0])


def _bracket_after_name(site: Site) -> str | None:
    """A factor needs its bracket only for a sum, a sign, a fraction, a number or a power."""
    atom, bracket = site.atom, site.beside(1)
    if not bracket or bracket.kind != "fence" or bracket.text not in ("(", "[", r"\{") or not bracket.inside:
        return None
    if bracket.start not in site.reading.factored or bracket.gap >= THIN or bracket.sub or _follows_function(site):
        return None
    inside, is_quantity = bracket.inside, stem((atom,)) in site.notation.usage.unapplied
    is_function = name_of((atom,)) in site.reading.style.spellings.functions
    if atom.sup and not has_label(atom) and not is_function and atom.text != r"\cal":
        return None
    is_function |= not is_quantity and (
        site.notation.usage.applied[stem((atom,))] > 2 or key_of(atom.sup or ())[:1] == "("
    )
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
    is_doubtful |= key_of((atom,)) == "f" and any(part.text in ("t", "x") for part in inside)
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
    if atom.start not in site.reading.raised_names or not bracket or bracket.text != "(" or bracket.kind != "fence":
        return None
    inside = bracket.inside
    if is_list(inside) and (inside[0].kind == "number" or inside[0].mark) and inside[1].mark not in (",", ";"):
        is_quantity = stem((atom,)) in site.notation.usage.unapplied | site.notation.usage.lone  # R(cos t, sin t)
        return _PRODUCT_OR_FUNCTION if is_quantity and site.notation.usage.applied[stem((atom,))] < 2 else None
    if bracket.start in site.reading.factored or is_list(inside) or RELATIONS.intersection(marks(inside)):
        return None
    if stem((atom,)) not in site.notation.usage.unapplied:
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
        and not _follows_function(site)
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


def _product_of_vectors(site: Site) -> str | None:
    """Vectors that are not marked as such."""
    atom, before, after = site.atom, site.beside(-1), site.beside(1)
    if atom.mark not in (r"\times", r"\cdot") or not before or not after or atom.start in site.reading.vector_products:
        return None
    if before.mark == r"\nabla":
        return None
    if atom.mark == r"\cdot":
        is_doubtful = after.mark == r"\nabla" and not after.sup and is_name(before) and site.beside(2) is not None
        is_doubtful |= (
            is_name(before)
            and is_name(after)
            and any(a.text == r"\|" and key_of(a.inside) == key_of((after,)) for a in site.formula)
        )
        if site.notation.usage.has_vectors and (is_name(before) or before.kind == "fence") and is_name(after):
            is_doubtful |= before.text == after.text and before.text in (r"\hat", r"\bar")
            is_doubtful |= (letter_of(after) == "n" and r"\nabla" in marks(site.formula)) or key_of(
                (after,)
            ) == r"\hat{n}"
    else:
        operands = [side for side in (before, after) if (is_name(side) and side.kind != "word") or side.kind == "fence"]
        is_numeric = any(part.kind == "number" and not part.text.isdecimal() for part in every_atom(site.row))
        is_doubtful = len(operands) == 2 and not is_numeric and site.notation.usage.has_vectors
        is_doubtful = is_doubtful and not any(a.inside and a.inside[0].kind == "number" for a in operands)
        is_doubtful |= len(operands) == 2 and any(map(is_marked_vector, operands))
    return "this could be a product of numbers or of vectors; mark each vector with \\vec" if is_doubtful else None


def _reach_of_operator(site: Site) -> str | None:
    atom, operand, after = site.atom, site.beside(1), site.beside(2)
    if (
        (atom.mark not in (r"\nabla", r"\partial") and (atom.kind != "operator" or atom.sub))
        or not operand
        or (atom.mark == r"\partial" and not atom.sub)
    ):
        return None
    is_doubtful = key_of(operand.sup or ()) in ("T", r"\top") and is_name(operand)
    is_doubtful |= is_name(operand) and site.is_symbol(after) and after is not None and after.gap < THIN
    is_doubtful |= (
        operand.kind == "fence"
        and atom.kind != "operator"
        and site.is_symbol(after)
        and after is not None
        and after.gap < THIN
    )
    return "cannot tell how far this operator reaches; add brackets" if is_doubtful else None


def _slash(site: Site) -> str | None:
    """a/2 (b + c) and 1/2mv^2 are written for either meaning. No one doubts h/2π or E/kT."""
    before, below, after = site.beside(-1), site.beside(1), site.beside(2)
    if site.atom.mark != "/" or not before or not below or not after or "slash product" not in site.reading.ambiguities:
        return None
    if after.text == r"\pi" and before.kind == below.kind == "number" and before.text != "1":
        return "this could be above or below the slash; use \\frac or brackets"
    if after.mark in OPERATORS or after.gap >= THIN or not (site.is_symbol(after) or after.kind == "fence"):
        return None
    is_coefficient = (before.kind == below.kind == "number") or (before.text == "1" and below.text == "2")
    is_spaced = after.gap > 0 and not below.text.startswith("\\") and below.sub is None
    is_habit = any(is_latin(a) and is_latin(b) and b.gap for a, b in pairwise(site.row[: site.at]))
    is_spaced = is_spaced and (is_coefficient or not is_habit)  # as in p V/k T, where all factors are spaced
    if after.kind == "fence" and is_name(below) and after.start not in site.reading.factored:
        return None
    is_doubtful = after.kind == "fence" or below.kind == "fence" or is_coefficient != is_spaced
    return "this could be above or below the slash; use \\frac or brackets" if is_doubtful else None


def _italic_unit(site: Site) -> str | None:
    """What follows a measured number is as likely its unit as a factor."""
    atom, after = site.atom, site.beside(1)
    is_number = atom.kind == "number" or (atom.text == "(" and marks(atom.inside).count(r"\pm") == 1)
    if not is_number or not after or not (site.is_symbol(after) and after.kind == "letter"):
        return None
    run = letter_run(site.row, site.at + 1 + (after.text == r"\mu")) or (after,)
    end = site.row.index(run[-1]) + 1
    is_prefix = len(site.row) == 2 and after.is_bare and after.text in (r"\mu", *"kMGpu") and len(atom.text) > 1
    is_value = end == len(site.row) and not any(is_name(part) for part in site.row[: site.at]) and not run[-1].sub
    is_set_off = is_value and (
        (len(atom.text) > 1 and after.gap >= THIN)
        or (marks(run[-1].sup)[:1] == ["-"] and (len(atom.text) > 1 or not site.notation.usage.is_attested(after.text)))
    )
    if is_prefix or (is_set_off and is_latin(after) and after.text not in "xyz"):
        return _UNIT_OR_FACTOR
    if end < len(site.row) and site.row[end].mark not in OPERATORS:
        return None
    if not unit_of(site.row[site.at + 1 : end]):
        return None
    is_measured = atom.kind == "fence" or len(atom.text) > 1 or after.gap >= THIN
    is_known = all(site.notation.usage.is_attested(letter.text, site.position) or letter.text == "g" for letter in run)
    is_long = len(run) > 1 and key_of(run[:2]) not in ("mg", "mh", "mL", "ml", "mc", "ma")
    if key_of(run) == "kT" or [letter.text for letter in run] == ["t"]:
        return None
    if (is_measured and (is_value or is_long)) or (not is_known and (is_value or is_measured)):
        return _UNIT_OR_FACTOR
    return None


def _unit_after_formula(site: Site) -> str | None:
    """Letters that spell a unit, and follow a number or a printed space, though they are read as factors."""
    atom, before = site.atom, site.beside(-1)
    if site.is_symbol(atom) and (atom.kind == "word" or not atom.text.isascii()) and unit_of((atom,)) and not atom.sub:
        is_value = not any(other.kind == "letter" and other.text.isascii() for other in every_atom(site.formula))
        if is_value and any(
            is_upright(other) and other.start not in site.reading.raised_names for other in every_atom(site.formula)
        ):
            return _UNIT_OR_FACTOR
    if not before or not any(map(site.is_symbol, (atom, *atom.inside[:1]))):
        return None
    is_after_number = before.kind == "number" and (len(before.text) > 1 or atom.gap >= THIN)
    rest = split(site.row[site.at :], *SIGNS, r"\cdot", r"\times")[0]
    if atom.kind == "word" or not atom.text.isascii():
        is_apart = atom.gap >= THIN or not any(is_name(other) for other in site.row[: site.at])
        is_doubtful = is_apart and site.at + len(rest) == len(site.row) and bool(unit_of(rest))
    else:
        is_doubtful = (is_after_number or atom.gap >= THIN) and bool(_SURE_UNIT.fullmatch(unit_of(rest) or ""))
    return _UNIT_OR_FACTOR if is_doubtful else None


def _unit_below_slash(site: Site) -> str | None:
    above, below, unit = site.beside(-1), site.beside(1), site.beside(2)
    if site.atom.mark != "/" or site.at != 1 or not above or not below or not unit or unit.kind != "word":
        return None
    is_doubtful = above.kind == below.kind == "number" and unit_of((unit,)) and _ends_formula(site)
    return "this unit could be above or below the slash; use \\frac or brackets" if is_doubtful else None


def _bracketed_unit(site: Site) -> str | None:
    """The [m/s] after a formula, and the [charge] of a dimension."""
    atom = site.atom
    if atom.text not in ("[", "(", IN_BRACKETS) or not any(map(site.is_symbol, (atom, *every_atom(atom.inside)))):
        return None
    is_last = site.at == len(site.row) - 1 and site.at > 0 and (atom.gap >= THIN or (atom.gap and atom.text == "["))
    is_word = atom.text != "(" and len(atom.inside) == 1 and atom.inside[0].kind == "word" and atom.inside[0].text[4:]
    return _UNIT_OR_FACTOR if (is_last and unit_of(atom.inside)) or is_word else None


def _words_in_a_row(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    if not site.is_symbol(atom) or atom.kind != "word" or len(atom.text.strip()) < 2 or atom.sub:
        return None
    if atom.text.isupper() or atom.text in SIMILARITY_NUMBERS or "const" in atom.text:
        return None
    is_beside = any(other and not other.mark and other.kind != "number" for other in (site.beside(-1), after))
    is_applied = after is not None and after.kind == "fence" and after.start not in site.reading.factored
    if (is_beside and not is_applied) or "," in atom.text:
        return "this word could be a factor, an operator or text; add \\cdot to a factor"
    return "this unit follows no number; put it after one, or in the text" if unit_of((atom,)) else None


def _number_after_name(site: Site) -> str | None:
    after, last = site.beside(1), site.beside(2)
    if not after or not site.is_symbol(site.atom):
        return None
    if (
        after.kind == "number"
        and after.is_bare
        and (last is None or last.mark in SIGNS)
        and not _follows_function(site)
    ):
        return "this number could be a factor or an index; add \\cdot to a factor"
    return None


def _degrees_unmarked(site: Site) -> str | None:
    argument = site.beside(1)
    if function_at(Cursor(site.row, site.at))[0] not in CIRCULAR or not argument or len(argument.inside) < 2:
        return None
    terms = split(argument.inside, *SIGNS)
    is_angle = any(len(t) == 1 and t[0].is_bare and t[0].text.isdecimal() and len(t[0].text) > 1 for t in terms)
    return "this angle could be in degrees or radians; add ^\\circ to degrees" if is_angle else None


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


def _chemical_formula(site: Site) -> str | None:
    if not site.is_symbol(site.atom) or site.atom.text not in ("C", "H", "N", "S"):
        return None
    spelled = re.sub("[{}]", "", key_of(site.row[site.at : site.at + 4]))
    return "a chemical formula is not read; set it in \\mathrm or \\ce" if _ELEMENTS.match(spelled) else None


def _braced_argument(site: Site) -> str | None:
    """Word takes all that is typed after sin into its argument, and prints no bracket around it."""
    group = site.beside(1)
    if not group or group.kind != "group" or not site.atom.mark or not function_at(Cursor(site.row, site.at))[0]:
        return None
    inner = [n for n in range(1, len(group.inside)) if function_at(Cursor(group.inside, n))[0]]
    is_sum = site.notation.is_word and bool(SIGNS.intersection(marks(group.inside[1:])))
    is_closed = group.inside[0].kind == "fence" and len(group.inside) > 1
    is_doubtful = site.atom.mark != r"\exp" and (inner or is_sum or (is_closed and site.notation.is_word))
    return "cannot tell where the argument ends, as braces print nothing; add brackets" if is_doubtful else None


def _range_of_values(site: Site) -> str | None:
    """x = 5 - 10, and the 5 ÷ 10 of Russian books."""
    if site.atom.mark not in ("-", r"\div") or not site.at:
        return None
    low, high = _NUMBER.fullmatch(key_of(site.row[: site.at])), _NUMBER.match(key_of(site.row[site.at + 1 :]))
    if not low or not high or OPERATORS.intersection(marks(site.row[site.at + 1 :])) - {r"\cdot", r"\times", "/"}:
        return None
    is_rising = _magnitude(low) < _magnitude(high)
    is_result = _ends_formula(site) and not any(site.is_symbol(atom) for atom in every_atom(site.row))
    is_russian = site.atom.mark == r"\div" and site.notation.is_cyrillic
    return "this could be a range of values; write it with \\le" if is_rising and (is_result or is_russian) else None


def _magnitude(number: re.Match[str]) -> tuple[int, float]:
    return int(number[2] or 0), float(number[1].replace(",", "."))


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


def _number_of_two_meanings(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    if (
        atom.text == "("
        and site.at
        and site.at == len(site.row) - 1
        and re.fullmatch(r"\d+(?:\.\d+)?", key_of(atom.inside))
    ):
        before = site.row[site.at - 1]
        is_apart = atom.gap >= THIN or (atom.gap and site.notation.usage.applied[stem((before,))] == 1)
        if is_apart and atom.is_bare and before.kind != "number" and not before.mark and _ends_formula(site):
            return "this could be a factor or the equation's number; set a number off with \\quad"
    if (
        after
        and after.text == "("
        and after.gap
        and is_upright(atom)
        and atom.kind != "fence"
        and not site.is_symbol(atom)
        and after.inside
        and after.inside[0].kind == "number"
        and after.inside[-1].kind == "word"
    ):
        return "this bracket could be a factor or a remark; add \\cdot, or put a remark in the text"
    if atom.kind != "number" or not after:
        return None
    if after.kind == "group" and marks(after.inside)[:1] == ["-"]:
        return "braces print nothing, so this is a difference; a ^ may be missing"
    if after.mark == "," and "comma" in site.reading.ambiguities and not site.notation.is_cyrillic:
        return "this comma could mark decimals or thousands; use a point, or no mark"
    is_uncertain = not site.at and after.text == "(" and "uncertainty" in site.reading.ambiguities
    if is_uncertain and not SIGNS.intersection(marks(site.row)) and _ends_formula(site):
        return "this could be a product or an uncertainty; add \\cdot, or write \\pm"
    return None


def _upright_factor(site: Site) -> str | None:
    """Some authors set every letter upright, so the m of 2 m v is no metre."""
    atom, after = site.atom, site.beside(1)
    if atom.kind != "word" or len(atom.text) > 1 or atom.start in site.reading.raised_names or atom.text in "dej":
        return None
    return _UNIT_OR_FACTOR if atom.gap < THIN and site.is_symbol(after) and unit_of((atom,)) else None


def _short_word(site: Site) -> str | None:
    atom = site.atom
    if not site.is_symbol(atom) or atom.kind != "word" or not 1 < len(atom.text) < 4:
        return None
    usage = site.notation.usage
    if atom.text.isascii():  # an author who sets single letters upright may set a product so
        is_product = atom.text.islower() and len(usage.upright) > 3 and all(map(usage.is_attested, atom.text))
    else:
        is_product = atom.text.islower() or all(map(usage.is_attested, atom.text))
    return f"{atom.text} could be one name or a product; put spaces in a product" if is_product else None


def _similarity_number(site: Site) -> str | None:
    """Pr is Prandtl's number in a text on heat, and a pressure times a radius in one on vessels."""
    run, usage = site.row[site.at : site.at + 2], site.notation.usage
    word = "".join(atom.text for atom in run)
    if word not in SIMILARITY_NUMBERS or not all(map(is_latin, run)) or run[1].gap or not run[0].is_bare:
        return None
    is_product = not usage.has_similarity and (word != "Re" or usage.is_attested("e")) and usage.is_attested(word[0])
    is_product = is_product and word not in site.notation.runs.mentioned and run[1].start in site.reading.raised_names
    return f"{word} could be one name or a product; set a name in \\mathrm" if is_product else None


def _wide_gap(site: Site) -> str | None:
    before = site.beside(-1)
    if before and site.atom.gap == WIDE and not before.mark and site.is_symbol(site.atom):
        return "this could be a factor or the start of another formula; add \\cdot or a comma"
    return None


def _word_between_numbers(site: Site) -> str | None:
    before, after = site.beside(-1), site.beside(1)
    if site.atom.kind == "word" and before and after and before.kind == after.kind == "number":
        return "this word stands between two numbers, and may be an operator; use a sign"
    if site.atom.mark in (r"\atan", r"\arctan") and after and after.text == "2" and (bracket := site.beside(2)):
        return "atan2 is not read" if bracket.kind == "fence" else None
    return None


def _two_values(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    is_pair = atom.text == "(" and [part.mark or part.kind for part in atom.inside] == ["number", r"\pm", "number"]
    if is_pair and "upper sign" in site.reading.ambiguities and not (after and after.mark == "/"):
        return "this could be two values or an uncertainty; write the value with a decimal point"
    return None


def _power_of_logarithm(site: Site) -> str | None:
    bracket = site.beside(1)
    is_logarithm = function_at(Cursor(site.row, site.at))[0] in ("ln", "log", "log10", "exp") and not site.atom.sup
    if (
        is_logarithm
        and bracket
        and bracket.kind == "fence"
        and bracket.sup
        and any(map(is_name, every_atom(bracket.inside)))
    ):
        return "the power could be of the function or of its argument; add brackets"
    return None


def _table(site: Site) -> str | None:
    is_table = site.atom.kind == "environment" and site.atom.text in ("array", "matrix")
    is_bare = is_table and any(atom.start == site.atom.start for atom in site.formula) and "|" not in marks(site.row)
    return "this could be a table or a matrix; put brackets around a matrix" if is_bare else None


def _rest_of_unit(site: Site) -> str | None:
    """A Latin c among Cyrillic units is a second."""
    unit, sign = site.beside(-2), site.beside(-1)
    if not site.is_symbol(site.atom) or site.atom.sub or site.atom.text not in tuple("cHKABCs"):
        return None
    is_unit = unit is not None and is_upright(unit) and unit.start not in site.reading.raised_names
    return _UNIT_OR_FACTOR if is_unit and sign and sign.mark in ("/", r"\cdot") else None


def _real_part(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    is_word = atom.text.strip() in ("Re", "Im") and site.is_symbol(atom) and atom.is_bare
    if is_word and after and after.mark and after.mark not in OPERATORS and after.mark not in (",", "&", "\\\\"):
        return "Re could be a real part or a Reynolds number; add brackets, or \\cdot"
    if (
        is_word
        and after
        and not after.mark
        and after.text not in SIMILARITY_NUMBERS
        and (after.kind != "fence" or after.start in site.reading.factored)
    ):
        return "Re could be a real part or a Reynolds number; add brackets, or \\cdot"
    return None


def _ends_formula(site: Site) -> bool:
    return site.row[-1].end >= max(atom.end for atom in site.formula if atom.mark not in (",", ".", ";", "\\\\"))


_RULES: tuple[Callable[[Site], str | None], ...] = (
    _chemical_formula,
    _superscript,
    _differential,
    _italic_unit,
    _unit_after_formula,
    _unit_below_slash,
    _bracketed_unit,
    _words_in_a_row,
    _number_after_name,
    _degrees_unmarked,
    _column,
    _run_of_letters,
    _spilt_subscript,
    _change,
    _bracket_after_name,
    _function_or_quantity,
    _argument_of_a_whole,
    _product_of_vectors,
    _reach_of_operator,
    _slash,
    _row_of_entries,
    _braced_argument,
    _range_of_values,
    _between_bars,
    _real_part,
    _power_of_logarithm,
    _table,
    _rest_of_unit,
    _similarity_number,
    _wide_gap,
    _word_between_numbers,
    _two_values,
    _number_of_two_meanings,
    _upright_factor,
    _short_word,
)
