"""Known functions, and how far their arguments reach."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from symgrind.read.functions import FUNCTIONS, negative, product, reciprocal
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks, split
from symgrind.read.latex.clauses import is_inside_number
from symgrind.read.latex.measures import Measure
from symgrind.read.latex.names import is_exponential, is_name, is_squared, key_of, letter_run, name_of
from symgrind.read.latex.numbers import Printed
from symgrind.read.latex.reading import Cursor, Reading
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import CALL_BRACKETS, CIRCULAR, FUNCTION_NAMES, INVERTIBLE, TIMES

_ANGLES = (r"\theta", r"\vartheta", r"\phi", r"\varphi")
_LEAST_DEGREES = 10  # an angle of so many radians is rare
_LOGARITHMS = ("ln", "log", "log10")
_RATES = {*"ijknm", r"\omega", r"\Omega", r"\kappa", r"\lambda", r"\pi"}  # no angles by themselves
_PHASES = {*"txyzrlLadhHTnk", r"\pi", r"\tau", r"\Delta", *_ANGLES}  # what ends an argument such as k x or n pi t
# Written with no backslash, these are too likely to be products or names.
_NEED_A_COMMAND = {"sh", "ch", "th", "cth", "sch", "tgh", "sen", "lg", "sec", "max", "min", "arch", "Arch"}
_NEED_A_COMMAND |= {"a" + name for name in INVERTIBLE}


def _arcctg(value: sp.Expr) -> sp.Expr:
    return sp.Add(sp.pi / 2, negative(sp.atan(value, evaluate=False)), evaluate=False)


def _function(name: str) -> tuple[Callable[..., sp.Expr], int, int]:
    """What builds the call, and the least and greatest number of arguments."""
    return (_arcctg, 1, 1) if name == "arcctg" else FUNCTIONS[name]


def function_at(cursor: Cursor) -> tuple[str, int]:
    """The known function that starts here, and how many atoms spell it, or none."""
    atom = cursor.next
    if atom is None:
        return "", 0
    if atom.kind in ("mark", "word"):
        name = FUNCTION_NAMES.get(atom.text.strip().removeprefix("\\"), "")
        return name, bool(name)
    letters = letter_run(cursor.row, cursor.at)
    word, following = "".join(letter.text for letter in letters), cursor.ahead(len(letters))
    if word in FUNCTION_NAMES and following and following.kind != "mark":
        if word in ("max", "min") and following.kind == "fence" and is_list(following.inside):
            return word, len(letters)
        if word not in _NEED_A_COMMAND and (len(word) > 2 or following.kind == "fence" or word == "tg"):
            return FUNCTION_NAMES[word], len(letters)
    return "", 0


def call(grammar: Reading, cursor: Cursor) -> sp.Expr | None:
    name, length = function_at(cursor)
    atom, following = cursor.row[cursor.at], cursor.ahead(1)
    is_gamma = atom.text == r"\Gamma" and atom.is_bare and grammar.style.gamma
    if is_gamma and following and following.text == "(" and grammar.usual("gamma"):
        name, length = "gamma", 1
    if not name:
        return None
    before = [other.text for other in cursor.row[max(cursor.at - 2, 0) : cursor.at] if other.mark not in TIMES]
    is_level = grammar.style.manuscript and before[-1:] in (["10"], ["20"])  # in decibels
    cursor.at += length
    head = cursor.row[cursor.at - 1]
    if head.primes or (head.sub is not None and name != "log"):
        raise head.refused(f"{name} cannot take this script")
    if head.sup and head.sup[0].mark == "-":
        if key_of(head.sup) != "-1" or name not in INVERTIBLE:
            raise head.refused("this could be a power or an inverse function; put the power after a bracket")
        name, head = "arcctg" if head.text.endswith("tg") and name == "cot" else "a" + name, replace(head, sup=None)
    with grammar.deeper(head):
        values, last = _operands(grammar, cursor, name, head)
    if last and last.sup and len(values) == 1 and (head.sup or name == "exp" or not grammar.usual("power of call")):
        if not head.sup and not grammar.style.manuscript:
            raise last.refused("the power could be of the function or of its argument; add brackets")
        values, last = [grammar.raised(values[0], last)], None
    value = _applied(grammar, name, values, head, is_level)
    value = grammar.raised(value, replace(head, sub=None))
    return grammar.factorial(value if last is None else grammar.raised(value, last), cursor)


def _applied(grammar: Reading, name: str, values: list[sp.Expr], head: Atom, is_level: bool) -> sp.Expr:
    build, least, most = _function(name)
    if not least <= len(values) <= (1 if name == "log" else most):
        raise head.refused(f"{name} cannot take {len(values)} argument(s)")
    if head.sub is not None:
        return build(*values, sp.E if key_of(head.sub) == "e" else grammar.expression(head.sub, head))
    if name == "log":
        natural = grammar.usual("log 10") != is_level, grammar.usual("log 2")
        return build(*values) if all(natural) else build(*values, sp.Integer(2 if natural[0] else 10))
    degree = product(sp.pi, sp.Rational(1, 180))
    is_plain = all(isinstance(symbol, Printed) for symbol in values[0].free_symbols)
    if is_plain and name in CIRCULAR and not values[0].has(sp.pi, Measure):
        is_large = grammar.style.manuscript and _size(values[0]) >= _LEAST_DEGREES
        if grammar.usual("radians") == is_large:
            return build(product(values[0], degree))
    if is_plain and (name[1:] in CIRCULAR or name == "arcctg") and not grammar.usual("radians"):
        return product(build(*values), reciprocal(degree))
    return build(*values)


def _size(value: sp.Expr) -> float:
    """Of a lone number; 0 for anything else."""
    return float(value.value if isinstance(value, Printed) else value if value.is_Rational else 0)


def _operands(grammar: Reading, cursor: Cursor, name: str, head: Atom) -> tuple[list[sp.Expr], Atom | None]:
    """The arguments, and the bracket that holds them, if one does."""
    first = cursor.next
    if first is None:
        raise head.refused(f"{name} needs an argument")
    second = cursor.ahead(1)
    if first.text == "[" and key_of(first.inside).isdecimal() and second and second.text == "(":
        raise first.refused(
            f"this could be a power, as the physics package has it; write \\{name}^{key_of(first.inside)}"
        )
    if first.kind == "fence" and first.text in CALL_BRACKETS:
        if name in CIRCULAR and grammar.style.manuscript and _is_frequency(cursor) and grammar.usual("reach"):
            return [product(grammar.factor(cursor), grammar.factor(cursor))], None
        return arguments(grammar, cursor.take(), several=_function(name)[1] > 1), first
    if first.is_bare and (first.kind == "group" or (first.braced and first.kind != "number")):
        return [grammar.expression((cursor.take(),), head)], None
    if (
        first.sup
        and first.braced
        and first.kind == "command"
        and grammar.style.manuscript
        and grammar.usual("power of call")
    ):
        cursor.take()  # \sin{\frac{x}{2}}^2
        return [grammar.expression((replace(first, sup=None),), head)], replace(first, sub=None)
    minus = first.mark == "-" and grammar.is_minus(cursor)
    factors = [grammar.factor(cursor)]
    is_multiple = name in CIRCULAR and first.text in ("2", "3", "4") and first.is_bare and cursor.mark in TIMES
    is_multiple = is_multiple and bool(cursor.ahead(1)) and not function_at(Cursor(cursor.row, cursor.at + 1))[0]
    if is_multiple and grammar.style.manuscript and grammar.usual("reach"):  # the sine of twice an angle
        cursor.take()
        factors.append(grammar.factor(cursor))
    while (atom := cursor.next) and _may_go_on(cursor) and first.kind != "fence":
        previous = cursor.row[cursor.at - 1]
        after_number = all(factor.is_number or isinstance(factor, Printed) for factor in factors)
        is_unlike = not is_name(atom) or previous.text in _ANGLES or (atom.sup and not after_number)
        is_unlike = is_unlike or (grammar.style.manuscript and atom.text in (r"\bold", r"\vec", r"\hat"))
        is_closed = previous.kind == "command" and not is_name(previous) and name not in CIRCULAR
        if grammar.style.manuscript and differential_at(grammar, cursor):
            break
        if is_unlike or is_closed or atom.text == "e":
            goes_on = after_number and name in CIRCULAR and not previous.sup  # sin 2(x + 1)
            goes_on |= atom.kind == "fence" and previous.text in _RATES and name not in _LOGARITHMS
            if grammar.ends(atom, f"cannot tell where the argument of {name} ends; put it in brackets") != goes_on:
                break
        elif grammar.style.manuscript and not after_number and not _is_phase(previous, atom):
            raise atom.refused(f"cannot tell where the argument of {name} ends; put it in brackets")
        elif not (after_number and name in CIRCULAR) and not grammar.usual("argument"):
            break
        factors.append(grammar.factor(cursor))
    if cursor.mark == "/" and first.kind != "fence" and not function_at(Cursor(cursor.row, cursor.at + 1))[0]:
        below = cursor.ahead(1)
        if grammar.style.manuscript and (name == "exp" or factors[1:] or (name in _LOGARITHMS and is_name(first))):
            raise cursor.row[cursor.at].refused(f"cannot tell whether the slash is inside {name}; add brackets")
        halves = name in CIRCULAR and below is not None and below.text == "2"  # sin x/2
        if (
            grammar.ends(cursor.row[cursor.at], f"cannot tell whether the slash is inside {name}; add brackets")
            == halves
        ):
            cursor.take()
            factors.append(reciprocal(grammar.factor(cursor)))
    return [negative(product(*factors)) if minus else product(*factors)], None


def _is_phase(previous: Atom, atom: Atom) -> bool:
    """Whether a second letter surely belongs to an argument, as the x of sin kx does and the L of sin α L may not."""
    if previous.text == r"\frac" and any(part.text in (*_ANGLES, r"\alpha") for part in previous.inside):
        return False
    if previous.text in (r"\alpha", r"\beta", r"\gamma", r"\delta", r"\psi"):
        return atom.text in tuple("txyz")
    return not atom.gap or atom.text in _PHASES


def _is_frequency(cursor: Cursor) -> bool:
    """The bracket of cos(w + v) t, which has no t of its own, or of sin(n + 1) x."""
    inside, time = every_atom(cursor.row[cursor.at].inside), cursor.ahead(1)
    is_time = time is not None and time.text == "t" and time.is_bare and cursor.row[cursor.at].is_bare
    is_of_omega = any(atom.text.lower() == r"\omega" for atom in inside)
    is_harmonic = time is not None and time.text in ("x", "t", r"\pi", *_ANGLES) and cursor.row[cursor.at].is_bare
    letters = {atom.text for atom in inside if is_name(atom)}
    return (is_time and is_of_omega and "t" not in letters) or (is_harmonic and set() < letters <= set("kmn"))


def _may_go_on(cursor: Cursor) -> bool:
    atom = cursor.row[cursor.at]
    return atom.kind not in ("mark", "fault") and atom.gap < THIN and not function_at(cursor)[0]


def is_list(row: Row) -> bool:
    return any(atom.mark == ";" or (atom.mark == "," and not is_inside_number(row, i)) for i, atom in enumerate(row))


def is_pair(bracket: Atom) -> bool:
    """Whether a bracket is like (1,2), which is a pair as well as a decimal."""
    return marks(bracket.inside) == ["", ",", ""] and not bracket.inside[1].braced and not is_list(bracket.inside)


def arguments(grammar: Reading, bracket: Atom, several: bool) -> list[sp.Expr]:
    """What a bracket holds. Where the function needs `several` arguments, (1,2) is two of them."""
    row = bracket.inside
    tight = [atom for i, atom in enumerate(row) if is_inside_number(row, i) and not atom.braced]
    if ";" in marks(row):
        parts = split(row, ";")
    elif not is_list(row) and not (several and tight):
        parts = [row]
    elif tight and (grammar.style.comma == "decimal" or any(a.mark == "," and b.gap for a, b in pairwise(row))):
        raise tight[0].refused("this comma could mark decimals or part arguments; part them with semicolons")
    else:
        parting = [replace(atom, text=";") if atom.mark == "," and not atom.braced else atom for atom in row]
        parts = split(tuple(parting), ";")
    if grammar.style.manuscript:  # u(z = 0)
        parts = [part[2:] if marks(part[1:2]) == ["="] else part for part in parts]
    return [grammar.expression(part, bracket) for part in parts]


def shows_euler(row: Row) -> bool:
    """Whether a lone e in this formula can only be Euler's number."""
    atoms = every_atom(row)
    names = [atom for atom in atoms if is_name(atom) and atom.text not in ("e", r"\pi")]
    analysis = any(atom.mark in (r"\lim", r"\sum") or is_exponential(atom) for atom in atoms)
    analysis |= any(atom.text == "e" and atom.sup and not atom.sub and not is_squared(atom) for atom in atoms)
    logarithmic = {r"\int", r"\ln"} <= {atom.mark for atom in atoms}
    return not names or analysis or logarithmic


def differential_at(grammar: Reading, cursor: Cursor) -> bool:
    """Whether the d of a differential that stands by itself, as in dp = -rho g dz, comes next in a manuscript."""
    atom, following = cursor.row[cursor.at], cursor.ahead(1)
    if not grammar.style.manuscript or following is None or atom.sub is not None or atom.primes:
        return False
    if not is_name(following) and following.text != "(" and not function_at(Cursor(cursor.row, cursor.at + 1))[0]:
        return False
    if atom.mark == r"\dd" or (atom.kind == "word" and atom.text.strip() == "d"):
        return True
    if atom.text != "d" or (atom.sup and not grammar.in_integral):
        return False
    name = name_of((following.bare(),)) if is_name(following) else "("
    return grammar.in_integral or name in grammar.style.differentials
