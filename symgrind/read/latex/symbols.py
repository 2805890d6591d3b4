"""Names in a formula: symbols, constants, unknown functions, and the terms of sequences."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile
from typing import TYPE_CHECKING

import sympy as sp

from symgrind.read.latex import calls
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks
from symgrind.read.latex.clauses import is_prose
from symgrind.read.latex.names import has_label, is_latin, is_name, key_of, name_of
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.vocabulary import SIGNS

if TYPE_CHECKING:
    from symgrind.read.latex.grammar import Grammar

SIMILARITY_NUMBERS = ("Re", "Pr", "Nu", "Gr")
_WORD_LENGTH = 5  # so many letters with no space are a word, not a product


def declared(grammar: Grammar, cursor: Cursor) -> sp.Expr | None:
    found = grammar.style.spellings.find(cursor.row, cursor.at)
    if found is None:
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


def undeclared(grammar: Grammar, cursor: Cursor) -> sp.Expr | None:
    atom, following = cursor.row[cursor.at], cursor.ahead(1)
    if not is_name(atom) or (atom.kind == "word" and (is_prose(atom) or atom.text != atom.text.strip())):
        return None
    if atom.sub is None and not atom.primes and (constant := _constant(grammar, atom)):
        return grammar.postfixed(constant, cursor.take(), cursor)
    if atom.kind == "word" and atom.text == "d" and atom.sub is None and following and following.kind != "mark":
        raise atom.refused("a differential is read only in a derivative or an integral")
    letters = letter_run(cursor.row, cursor.at)
    word = "".join(letter.text for letter in letters)
    if len(word) >= _WORD_LENGTH or (word[:2] in SIMILARITY_NUMBERS and not is_exponential(letters[1])):
        raise atom.refused(f"{word[:20]} could be one name or a product; declare it, or put spaces in it")
    if following and following.text == "(" and atom.kind == "word" and len(atom.text) > 1 and atom.text.islower():
        raise atom.refused(f"{atom.text} is no known function; declare it, or add \\cdot")
    bracket = cursor.ahead(len(letters))
    if len(word) > 1 and bracket and bracket.text == "(" and bracket.parts and calls.is_list(bracket.inside):
        raise atom.refused(f"{word} is no known function; declare it, or add \\cdot")
    if grammar.style.manuscript and word.istitle() and _is_set_apart(cursor, len(word)):
        raise atom.refused(f"{word} could be one name or a product; declare it, or put spaces in it")
    run: Row = (atom,)
    if atom.text == r"\Delta" and atom.is_bare and following and following.kind != "mark":
        if not is_name(following):
            raise atom.refused("\\Delta could be a factor or a difference here; declare it, or add \\cdot")
        found = grammar.style.spellings.find(cursor.row, cursor.at + 1)
        run = cursor.row[cursor.at : found[1] + 1 if found else cursor.at + 2]
    return _named(grammar, cursor, run, name_of(run))


def _is_set_apart(cursor: Cursor, length: int) -> bool:
    """Whether letters stand together where the products around them have dots, as the Nn of Nn \\cdot A."""
    before, after = (marks(cursor.row[i : i + 1]) for i in (cursor.at - 1, cursor.at + length))
    return (
        length > 1 and cursor.row[cursor.at + length - 1].is_bare and before in ([], [r"\cdot"]) and after == [r"\cdot"]
    )


def letter_run(row: Row, at: int) -> Row:
    """The Latin letters from `at` on that have no space or script between them."""
    ends = takewhile(
        lambda i: is_latin(row[i]) and (i == at or (not row[i].gap and not row[i].braced and row[i - 1].is_bare)),
        range(at, min(len(row), at + 20)),
    )
    return tuple(row[i] for i in ends)


def is_exponential(atom: Atom) -> bool:
    """Whether this is e to a power that holds a variable."""
    return atom.text == "e" and atom.sub is None and any(map(is_name, every_atom(atom.sup or ())))


def _constant(grammar: Grammar, atom: Atom) -> sp.Expr | None:
    if atom.text == r"\pi" and not has_label(atom):
        return sp.pi
    if atom.text != "e" or has_label(atom):
        return None
    squared = len(atom.sup or ()) == 1 and key_of(atom.sup or ()) in ("2", "3", "4")
    if atom.kind == "word" or grammar.style.euler or (atom.sup is not None and not squared):
        return sp.E
    if grammar.style.manuscript:
        return None
    raise atom.refused("e could be a variable or Euler's number; declare it, or write \\mathrm{e}")


def _named(grammar: Grammar, cursor: Cursor, run: Row, name: str) -> sp.Expr:
    cursor.at += len(run)
    last, bracket = run[-1], cursor.next
    if has_label(last) and not grammar.style.spellings.find(last.sup or (), 0):
        last = replace(last, sup=None)
    if last.sup and len(last.sup) == 1 and last.sup[0].text == "(" and len(last.sup[0].inside) == 1:
        raise last.refused("this superscript could be a power, a derivative or an index; declare the symbol")
    if bracket and bracket.kind == "fence" and bracket.text == "(":
        if name in grammar.style.spellings.functions or calls.is_list(bracket.inside):
            return _application(grammar, cursor, name, last)
        if calls.is_pair(bracket) or (last.primes and len(bracket.inside) == 1):
            raise bracket.refused(f"this could be a product or a function; add \\cdot, or declare {name}()")
        grammar.applied.add(name)
    else:
        grammar.alone.add(name)
    symbol = sp.Symbol(name, real=True)
    value = _term_of_sequence(grammar, run, name)
    grammar.spelled.setdefault(symbol, run if last.sup is None else (*run[:-1], replace(last, sup=None)))
    return grammar.postfixed(symbol if value is None else value, last, cursor)


def _application(grammar: Grammar, cursor: Cursor, name: str, last: Atom) -> sp.Expr:
    bracket = cursor.take()
    if last.sup is not None and not (len(last.sup) == 1 and last.sup[0].kind == "number"):
        raise last.refused("this could be a power of the function or its inverse; put the power after the bracket")
    value = sp.Function(name)(*calls.arguments(grammar, bracket, several=False))
    return grammar.factorial(grammar.raised(grammar.postfixed(value, last, Cursor(())), bracket), cursor)


def _term_of_sequence(grammar: Grammar, run: Row, name: str) -> sp.Expr | None:
    """Inside a sum over k, a_k changes with k, so it is the function a(k)."""
    last = run[-1]
    used = [index for index in grammar.indices if last.sub and _mentions(last.sub, index.name)]
    if not last.sub or not used:
        return None
    if (len(last.sub) == 1 and last.sub[0].is_bare) or SIGNS.intersection(marks(last.sub)):
        return sp.Function(name_of((*run[:-1], replace(last, sub=None))))(grammar.expression(last.sub, last))
    return sp.Function(name)(*used)


def _mentions(row: Row, name: str) -> bool:
    return any(
        (atom.kind == "letter" and atom.text.lstrip("\\") == name) or _mentions(atom.sub or (), name)
        for atom in every_atom(row)
    )


def is_vector(expr: sp.Expr) -> bool:
    return any(symbol.name.startswith(("vec_", "bold_")) for symbol in expr.free_symbols)
