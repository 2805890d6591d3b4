"""Names in a formula: symbols, constants, unknown functions, and the terms of sequences."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symgrind.read.latex import calls, operators
from symgrind.read.latex.atoms import Atom, Row, marks
from symgrind.read.latex.clauses import is_prose, listed
from symgrind.read.latex.names import (
    has_label,
    is_exponential,
    is_name,
    is_squared,
    is_unraised,
    key_of,
    letter_run,
    mentions,
    name_of,
)
from symgrind.read.latex.reading import Cursor, Reading
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import CALL_BRACKETS, EXPECTATIONS, RELATIONS, SIGNS, SIMILARITY_NUMBERS

_FUNCTION_LETTER = re.compile(r"[fF](?:_|$)")
_ORDERS = ("O", "o", "cal_O", "Theta")
_WORD_LENGTH = 5  # so many letters with no space are a word, not a product


def declared(grammar: Reading, cursor: Cursor) -> sp.Expr | None:
    found = grammar.style.spellings.find(cursor.row, cursor.at)
    if found is None or calls.differential_at(grammar, cursor):
        return None
    name, end, has_superscript = found
    run = cursor.row[cursor.at : end + 1]
    if len(run) == 1 and calls.function_at(cursor)[1] > 1:  # s is declared, but this is the s of sin
        return None
    if has_superscript:
        run = (*run[:-1], replace(run[-1], sup=None))
    elif has_label(run[-1]) and not grammar.style.spellings.find(run[-1].sup or (), 0):
        name = name_of(run)
    return _named(grammar, cursor, run, name)


def undeclared(grammar: Reading, cursor: Cursor) -> sp.Expr | None:
    atom, following = cursor.row[cursor.at], cursor.ahead(1)
    if calls.differential_at(grammar, cursor):
        return _differential(grammar, cursor)
    is_padded = atom.text != atom.text.strip() and not (grammar.style.manuscript and len(cursor.row) == 1)
    if not is_name(atom) or (atom.kind == "word" and (is_prose(atom) or is_padded)):
        return None
    if grammar.style.manuscript and atom.text in (r"\pi", "e") and atom.is_bare and following:
        is_list = following.text == "(" and calls.is_list(following.inside)
        if is_list or holds_a_name(following.bare()):  # the count of primes, or an error
            return _application(grammar, cursor, name_of((atom,)), cursor.take())
    if atom.sub is None and not atom.primes and (constant := _constant(grammar, atom)):
        return grammar.postfixed(constant, cursor.take(), cursor)
    if atom.kind == "word" and atom.text == "d" and atom.sub is None and following and following.kind != "mark":
        raise atom.refused("a differential is read only in a derivative or an integral")
    letters = letter_run(cursor.row, cursor.at)
    word = "".join(letter.text for letter in letters)
    if len(word) >= _WORD_LENGTH or (word[:2] in SIMILARITY_NUMBERS and not is_exponential(letters[1])):
        raise atom.refused(f"{word[:20]} could be one name or a product; declare it, or put spaces in it")
    if following and following.text == "(" and atom.kind == "word" and len(atom.text) > 1 and atom.text.islower():
        if grammar.style.manuscript:
            return _application(grammar, cursor, name_of((atom,)), cursor.take())
        raise atom.refused(f"{atom.text} is no known function; declare it, or add \\cdot")
    bracket = cursor.ahead(len(letters))
    if len(word) > 1 and bracket and bracket.text == "(" and bracket.parts and calls.is_list(bracket.inside):
        raise atom.refused(f"{word} is no known function; declare it, or add \\cdot")
    run: Row = (atom,)
    is_change = atom.text == r"\Delta" or (atom.text == r"\delta" and grammar.style.variations)
    if is_change and atom.is_bare and following and following.kind != "mark":
        if grammar.style.manuscript and following.text in ("(", "[") and name_of((atom,)) == "delta":
            return _application(grammar, cursor, "delta", cursor.take())  # Dirac's, or a variation
        if grammar.style.manuscript and following.kind == "fence":
            return operators.operator(cursor.take().text[1:], grammar.factor(cursor))
        if not is_name(following):
            raise atom.refused("\\Delta could be a factor or a difference here; declare it, or add \\cdot")
        found = grammar.style.spellings.find(cursor.row, cursor.at + 1)
        run = cursor.row[cursor.at : found[1] + 1 if found else cursor.at + 2]
    return _named(grammar, cursor, run, name_of(run))


def holds_a_name(bracket: Atom) -> bool:
    """No one brackets a lone factor, so this is an argument."""
    inside = bracket.inside
    return (
        bracket.text == "(" and bracket.is_bare and len(inside) == 1 and is_name(inside[0]) and is_unraised(inside[0])
    )


def _differential(grammar: Reading, cursor: Cursor) -> sp.Expr:
    d = cursor.take()
    first = cursor.row[cursor.at]
    with grammar.deeper(d):
        value = grammar.factor(cursor)
    if d.sup:
        return operators.operator(f"d^{key_of(d.sup)}", value)
    if value.is_Pow and is_name(first) and grammar.usual("reach") != grammar.in_integral:  # (dx)^2, or d(x^2)
        return sp.Pow(operators.operator("d", value.base), value.exp, evaluate=False)
    return operators.operator("d", value)


def _constant(grammar: Reading, atom: Atom) -> sp.Expr | None:
    if atom.text == r"\pi" and not has_label(atom):
        return sp.pi
    if atom.text != "e" or has_label(atom):
        return None
    is_upright = atom.kind == "word" and not (
        grammar.style.manuscript and (is_squared(atom) or not atom.sup)
    )  # some set a charge so
    if is_upright or grammar.style.euler or (atom.sup is not None and not is_squared(atom)):
        return sp.E
    if grammar.style.manuscript:
        return None
    raise atom.refused("e could be a variable or Euler's number; declare it, or write \\mathrm{e}")


def _named(grammar: Reading, cursor: Cursor, run: Row, name: str) -> sp.Expr:
    cursor.at += len(run)
    last, bracket = run[-1], cursor.next
    grammar.names.add(last.start)
    if has_label(last) and not grammar.style.spellings.find(last.sup or (), 0):
        last = replace(last, sup=None)
    if last.sup and len(last.sup) == 1 and last.sup[0].text == "(" and len(last.sup[0].inside) == 1:
        raise last.refused("this superscript could be a power, a derivative or an index; declare the symbol")
    if grammar.style.manuscript and bracket and bracket.kind == "fence" and _is_event(bracket):
        event = sp.Symbol(f"{name}({key_of(cursor.take().inside)})", real=True)  # P(a < x < b), P(A | B)
        return grammar.raised(event, bracket)
    if grammar.style.manuscript and bracket and _is_indexed(grammar, name, last, bracket):
        return _application(grammar, cursor, name, last)
    if bracket and bracket.kind == "fence" and bracket.text == "(":
        is_function = name in grammar.style.spellings.functions and not _is_factor(grammar, name, bracket)
        is_function |= grammar.style.manuscript and bracket.gap < THIN and _is_argument(name, bracket)
        if is_function or calls.is_list(bracket.inside):
            grammar.spelled.setdefault(sp.Symbol(name, real=True), (*run[:-1], replace(last, sup=None)))
            return _application(grammar, cursor, name, last)
        if calls.is_pair(bracket) or (last.primes and len(bracket.inside) == 1):
            raise bracket.refused(f"this could be a product or a function; add \\cdot, or declare {name}()")
        grammar.applied.add(name)
    elif bracket and bracket.kind == "fence" and bracket.text in CALL_BRACKETS and last.text in EXPECTATIONS:
        if name in grammar.style.spellings.functions and not last.sup:
            return _application(grammar, cursor, name, last)
        grammar.applied.add(name)
    else:
        grammar.alone.add(name)
    symbol = sp.Symbol(name, real=True)
    value = _term_of_sequence(grammar, run, name)
    grammar.spelled.setdefault(symbol, run if last.sup is None else (*run[:-1], replace(last, sup=None)))
    return grammar.postfixed(symbol if value is None else value, last, cursor)


def _is_event(bracket: Atom) -> bool:
    inside = marks(bracket.inside)
    is_value = len(inside) > 2 and inside[1] == "=" and sum(mark in RELATIONS for mark in inside) == 1
    if bracket.gap >= THIN or bracket.text not in CALL_BRACKETS:
        return False
    if inside.count("|") == 1 or r"\to" in inside:
        return True
    return bool(RELATIONS.intersection(inside)) and not is_value and "," not in inside


def _is_argument(name: str, bracket: Atom) -> bool:
    """Whether the bracket is an argument, whatever else the manuscript shows of the name."""
    is_sum = bool(SIGNS.intersection(marks(bracket.inside[1:])))
    return holds_a_name(bracket) or (name in _ORDERS and not is_sum and not bracket.sup)


def _is_indexed(grammar: Reading, name: str, last: Atom, bracket: Atom) -> bool:
    """x[n - 1], the functional S[A], or the transform L{f}."""
    if bracket.kind != "fence" or bracket.text not in ("[", r"\{") or not bracket.inside or bracket.gap >= THIN:
        return False
    if bracket.sub or (last.sup and not has_label(last)) or bracket.inside[0].kind == "environment":
        return False
    if bracket.text == "[" and not bracket.gap and re.fullmatch(r"[ijkmn]([-+]\w)?|\d", key_of(bracket.inside)):
        return True
    if len(listed(bracket.inside)) > 2:
        return True
    is_lone = holds_a_name(replace(bracket, text="(")) and (not bracket.gap or name == "E")
    return is_lone or name in grammar.style.spellings.sequences or name in ("cal_L", "cal_F", "cal_Z")


def _is_factor(grammar: Reading, name: str, bracket: Atom) -> bool:
    """A manuscript that has V(t) may still mean a product by V (1 + a T) or V \\left(...\\right)."""
    inside = marks(bracket.inside)
    if not grammar.style.manuscript or "=" in inside or (_FUNCTION_LETTER.match(name) and not bracket.gap):
        return False
    if bracket.gap >= THIN and len(inside) > 1:
        return True
    arguments = grammar.style.spellings.arguments.get(name, set())
    is_compound = bool(SIGNS.intersection(inside[1:])) or any(
        atom.sup and not has_label(atom) for atom in bracket.inside
    )
    is_step = (
        len(inside) == 3 and bracket.inside[0].text in "tkn" and bracket.inside[2].text in ("1", "2", r"\tau")
    )  # x(k + 1)
    return (
        is_compound
        and not (is_step and name not in "tkn")
        and not any(atom.text in arguments for atom in bracket.inside[:3])
    )


def _application(grammar: Reading, cursor: Cursor, name: str, last: Atom) -> sp.Expr:
    bracket = cursor.take()
    if last.sup is not None and not (len(last.sup) == 1 and last.sup[0].kind == "number"):
        raise last.refused("this could be a power of the function or its inverse; put the power after the bracket")
    several = grammar.style.manuscript and grammar.style.comma != "decimal"  # f(1,2)
    value = sp.Function(name)(*calls.arguments(grammar, bracket, several))
    return grammar.factorial(grammar.raised(grammar.postfixed(value, last, Cursor(())), bracket), cursor)


def _term_of_sequence(grammar: Reading, run: Row, name: str) -> sp.Expr | None:
    """Inside a sum over k, a_k changes with k, so it is the function a(k)."""
    last = run[-1]
    if last.sup and has_label(last) and any(mentions(last.sup, index.name) for index in grammar.indices):
        scripts = (*last.sup, *(last.sub or ()))
        return sp.Function(name)(*(index for index in grammar.indices if mentions(scripts, index.name)))
    if last.sub is None and last.kind == "command" and len(run) == 1:  # [X_k], or the bar over x_k
        inner = _term_of_sequence(grammar, last.inside, name)
        return inner and sp.Function(f"{last.text[1:]}_{inner.name}")(*inner.args)
    used = [index for index in grammar.indices if last.sub and mentions(last.sub, index.name)]
    if not last.sub or not used:
        return None
    if (len(last.sub) == 1 and last.sub[0].is_bare) or SIGNS.intersection(marks(last.sub)):
        return sp.Function(name_of((*run[:-1], replace(last, sub=None))))(grammar.expression(last.sub, last))
    return sp.Function(name)(*used)
