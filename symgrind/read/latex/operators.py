"""Notation that only a manuscript may use: vector calculus, matrices, means, and sums or integrals over a region.

Each becomes an operator: a function whose name begins with `@`, and of which nothing is assumed.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise, takewhile

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.read.latex.atoms import Atom, Row, every_atom, marks, split
from symgrind.read.latex.calls import is_pair
from symgrind.read.latex.clauses import is_inside_number, listed
from symgrind.read.latex.names import is_name, key_of, mentions
from symgrind.read.latex.reading import Cursor, Reading
from symgrind.read.latex.vocabulary import ACCENTS, INTEGRALS, LIST, MATRICES, OPERATORS, RELATIONS, SIGNS, TIMES

_VECTOR_VALUED = ("@grad", "@curl", "@cross", "@matrix", "@tuple", "@transpose")
_SCALAR_VALUED = ("@div", "@dot", "@norm", "@det")
_FENCES = {r"\langle": "mean", r"\|": "norm"}
_PARTS = {"[": "brackets", r"\{": "braces"}  # no one brackets a lone factor: [t] is a whole part, or a dimension


def operator(name: str, *arguments: sp.Expr) -> sp.Expr:
    return sp.Function("@" + name)(*arguments)


def operator_name(expr: sp.Basic) -> str:
    """`grad` for a gradient; empty for what is no operator."""
    return expr.name[1:] if isinstance(expr, AppliedUndef) and expr.name.startswith("@") else ""


def is_vector(expr: sp.Basic) -> bool:
    """Whether it is marked as a vector or a matrix."""
    if expr.is_Symbol or isinstance(expr, AppliedUndef):
        if {"vec", "bold"}.intersection(expr.name.split("_")) or expr.name.startswith(_VECTOR_VALUED):
            return True
        if not expr.name.startswith("@") or expr.name.startswith(_SCALAR_VALUED):
            return False
    parts = expr.args[:1] if isinstance(expr, sp.Derivative | sp.Integral | sp.Sum) else expr.args
    return not isinstance(expr, sp.Abs) and any(map(is_vector, parts))


def is_directed(expr: sp.Expr) -> bool:
    """Whether it may be a vector: a bar or a hat marks one too."""
    if expr.is_Add or expr.is_Mul or operator_name(expr) in ("otimes", "d"):
        return any(map(is_directed, expr.args))
    return is_vector(expr) or (expr.is_Symbol and not {"bar", "hat", "breve"}.isdisjoint(expr.name.split("_")))


def operated(grammar: Reading, cursor: Cursor) -> sp.Expr | None:
    atom = cursor.row[cursor.at]
    if not grammar.style.manuscript:
        return None
    with grammar.deeper(atom):
        if atom.mark == r"\nabla":
            return _nabla(grammar, cursor.take(), cursor)
        if atom.kind == "operator" or (atom.mark in (r"\max", r"\min") and atom.sub is not None):
            return _named(grammar, cursor.take(), cursor)
        if _is_over_a_region(atom):
            cursor.take()
            region = key_of(atom.sub or ()) + (f" to {key_of(atom.sup)}" if atom.sup else "")
            with grammar.integrating(atom.mark in INTEGRALS):
                value = operator(f"{atom.mark[1:]} {region}".strip(), _term(grammar, atom, cursor))
            _check_reach(atom, cursor)
            return value
        if atom.kind == "command" and atom.text == r"\frac" and key_of(atom.parts[1]) in ("Dt", "D t"):
            return _material(grammar, atom, cursor)
        if atom.kind == "fence" and marks(atom.inside[-2:]) == [r"\cdot", r"\nabla"] and _operand_follows(cursor, 1):
            carrier = grammar.expression(cursor.take().inside[:-2], atom)
            return operator("dot", carrier, operator("grad", grammar.factor(cursor)))
        value = _enclosed(grammar, atom)
    if value is None:
        return None
    cursor.take()
    value = value if atom.sub is None else operator(f"at {key_of(atom.sub)}", value)
    return grammar.raised(value, replace(atom, sub=None))


def _is_over_a_region(atom: Atom) -> bool:
    if atom.mark in (r"\sum", r"\prod"):
        return atom.sup is None or marks(atom.sub).count("=") != 1
    return atom.mark in INTEGRALS and (atom.mark != r"\int" or (atom.sub is None) != (atom.sup is None))


def _check_reach(sign: Atom, cursor: Cursor) -> None:
    """A later term that has the differential, or the index, may be meant to be inside."""
    later = takewhile(lambda atom: atom.mark not in (r"\sum", r"\prod", *INTEGRALS), cursor.row[cursor.at :])
    for atom, following in pairwise((*later, None)):
        is_differential = (
            sign.mark in INTEGRALS and atom and atom.text in ("d", r"\dd") and following and is_name(following)
        )
        is_indexed = (
            sign.mark not in INTEGRALS and atom and sign.sub and mentions((atom,), sign.sub[0].text.lstrip("\\"))
        )
        if atom and (is_differential or is_indexed):
            raise atom.refused(f"cannot tell whether {sign.mark} reaches this far; add brackets")


def _operand_follows(cursor: Cursor, skipping: int = 0) -> bool:
    following = cursor.ahead(skipping)
    return following is not None and following.mark not in OPERATORS


def _term(grammar: Reading, owner: Atom, cursor: Cursor) -> sp.Expr:
    if cursor.next is None:
        raise owner.refused("this operator has nothing to act on")
    return grammar.term(cursor)


def _nabla(grammar: Reading, nabla: Atom, cursor: Cursor) -> sp.Expr:
    suffix = f" {key_of(nabla.sub)}" if nabla.sub else ""
    if nabla.sup and key_of(nabla.sup) != "2":
        raise nabla.refused("\\nabla is read with no power but 2")
    if cursor.mark in TIMES and not nabla.sup:
        name = "div" if cursor.take().mark == r"\cdot" else "curl"
        first = cursor.next
        factors = [grammar.factor(cursor)]
        while first and first.kind != "fence" and not is_directed(factors[-1]) and _operand_follows(cursor):
            factors.append(grammar.factor(cursor))  # the divergence of rho u
        return operator(name + suffix, sp.Mul(*factors, evaluate=False))
    if not _operand_follows(cursor):
        return sp.Symbol("vec_nabla" + "_2" * bool(nabla.sup) + suffix.replace(" ", "_"), real=True)
    return operator(("laplacian" if nabla.sup else "grad") + suffix, grammar.factor(cursor))


def _named(grammar: Reading, head: Atom, cursor: Cursor) -> sp.Expr:
    """`\\det A`, `\\operatorname{tr}(A)`, `\\max_x f`."""
    name = head.text.lstrip("\\") + (f" {key_of(head.sub)}" if head.sub else "")
    if not _operand_follows(cursor):
        return grammar.raised(sp.Symbol(name.replace(" ", "_"), real=True), replace(head, sub=None))
    name = {"rot": "curl"}.get(name, name)
    bracket = cursor.row[cursor.at]
    if bracket.kind == "fence" and bracket.text in ("(", "[", r"\{"):
        value = operator(name, *(grammar.expression(part, bracket) for part in listed(cursor.take().inside)))
        value = grammar.raised(value, bracket)
    else:
        value = operator(name, grammar.term(cursor) if head.sub else grammar.factor(cursor))
        bound = {atom.text for atom in head.sub or () if atom.kind == "letter" and atom.is_bare}
        if later := [atom for atom in every_atom(cursor.row[cursor.at :]) if atom.text in bound and atom.is_bare]:
            raise later[0].refused(f"cannot tell whether {head.text} reaches this far; add brackets")
    return grammar.raised(value, replace(head, sub=None))


def _material(grammar: Reading, fraction: Atom, cursor: Cursor) -> sp.Expr | None:
    above = fraction.parts[0]
    if above[0].text != "D" or not above[0].is_bare:
        return None
    cursor.take()
    carried = grammar.expression(above[1:], fraction) if above[1:] else _term(grammar, fraction, cursor)
    return grammar.raised(operator("material", carried), fraction)


def _enclosed(grammar: Reading, atom: Atom) -> sp.Expr | None:
    if atom.kind == "command" and atom.text in ACCENTS and atom.text != r"\bold" and not is_name(atom):
        if atom.text != r"\vec" and all(part.kind == "number" or part.mark == "," for part in atom.inside):
            raise atom.refused("a mark over a number is not read")
        return operator(
            {r"\bar": "mean"}.get(atom.text, atom.text[1:] + " over"), grammar.expression(atom.inside, atom)
        )
    if atom.kind == "environment" and atom.text in MATRICES:
        matrix = _matrix(grammar, atom)
        return operator("det", matrix) if atom.text == "vmatrix" else matrix
    if atom.kind == "command" and atom.text == LIST:
        return operator("each of", *(_entry(grammar, part, atom) for part in atom.parts))
    if atom.kind != "fence" or not atom.inside:
        return None
    if (
        atom.text in _PARTS
        and len(atom.inside) == 1
        and is_name(atom.inside[0])
        and (atom.inside[0].is_bare or (atom.text == r"\{" and atom.inside[0].sup is None))
        and not atom.sub
    ):
        return operator(_PARTS[atom.text], grammar.expression(atom.inside, atom))
    if atom.text == "|" and len(atom.inside) == 1 and atom.inside[0].text == "|" and atom.inside[0].is_bare:
        return operator("norm", grammar.expression(atom.inside[0].inside, atom))
    bars = [n for n, part in enumerate(atom.inside) if part.mark == "|"]
    if atom.text == r"\langle" and bars and bars[0] > 0 and (len(bars) % 2 or bars[-1] < len(atom.inside) - 1):
        return operator("bra-ket", *(grammar.expression(part, atom) for part in split(atom.inside, "|")))
    if atom.text in _FENCES:
        entries = [grammar.expression(part, atom) for part in listed(atom.inside)]
        return operator("angle brackets" if entries[1:] else _FENCES[atom.text], *entries)
    if atom.text == "|" and len(atom.inside) == 1 and atom.inside[0].kind == "environment":
        return operator("det", grammar.expression(atom.inside, atom))
    is_short = all(len(part.text) == 1 for part in atom.inside if part.kind == "number")
    has_points = (is_short or grammar.style.comma == "thousands") and r"\pm" not in marks(atom.inside)
    is_parted = is_pair(atom) or (has_points and any(_parts_a_list(atom.inside, i) for i in range(len(atom.inside))))
    parts = split(atom.inside, ",") if is_parted and grammar.style.comma != "decimal" else listed(atom.inside)
    if atom.text in ("(", "[", r"\{") and len(parts) > 1:
        name = _PARTS[atom.text] if atom.text == r"\{" or (atom.text == "[" and len(parts) == 2) else "tuple"
        return operator(name, *(_entry(grammar, part, atom) for part in parts))  # [A, B] may be a commutator
    is_held = atom.sub is not None and "=" not in marks(atom.sub) and (atom.sup is None or _is_partial(atom.inside))
    if not is_held or atom.text in (r"\lfloor", r"\lceil"):
        return None
    value = grammar.expression(atom.inside, atom)  # (dh/dT)_p
    return sp.Abs(value, evaluate=False) if atom.text == "|" else value


def _entry(grammar: Reading, row: Row, owner: Atom) -> sp.Expr:
    return operator("and so on") if marks(row) == [r"\dots"] else grammar.expression(row, owner)


def _parts_a_list(row: Row, at: int) -> bool:
    """The comma of (1-2,1+2), in a manuscript that shows no decimal comma."""
    return is_inside_number(row, at) and not row[at].braced and len(row[at + 1].text.partition(".")[0]) != 3


def _is_partial(row: Row) -> bool:
    return len(row) == 1 and row[0].text == r"\frac" and row[0].inside[0].mark == r"\partial"


def _matrix(grammar: Reading, atom: Atom) -> sp.Expr:
    """Its arguments are the number of columns, and then the entries by rows."""
    rows = [split(line, "&") for line in split(atom.inside, "\\\\") if line]
    if not rows or len({len(row) for row in rows}) > 1 or RELATIONS.intersection(marks(atom.inside)):
        raise atom.refused("the rows of this matrix differ in length, or are no rows of numbers")
    if any(cell and cell[-1].mark in SIGNS for row in rows for cell in row):
        raise atom.refused("an entry of this matrix runs over two rows")
    if all(not any(row[1::2]) and all(row[::2]) for row in rows):  # && only widens the gaps
        rows = [row[::2] for row in rows]
    entries = [grammar.expression(cell, atom) if cell else sp.S.Zero for row in rows for cell in row]
    return operator("matrix", sp.Integer(len(rows[0])), *entries)
