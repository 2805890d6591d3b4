"""Derivatives, integrals, sums, products, limits, evaluation between limits, and cases."""

from __future__ import annotations

import re
from dataclasses import replace

import sympy as sp

from symgrind.model.substitution import exchanged
from symgrind.read.functions import negative
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks, split
from symgrind.read.latex.clauses import Chain, clauses, is_inside_number
from symgrind.read.latex.lexemes import Misprint, Unreadable
from symgrind.read.latex.names import has_label, is_name, is_unraised, key_of, mentions, name_of
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.operators import operator, operator_name
from symgrind.read.latex.reading import Cursor, Reading
from symgrind.read.latex.vocabulary import CONDITIONS, OTHERWISE, SIGNS, TIMES

COMPARE = {"=": sp.Eq, "<": sp.Lt, ">": sp.Gt, r"\le": sp.Le, r"\ge": sp.Ge, r"\ne": sp.Ne, r"\equiv": sp.Eq}
_MAX_ORDER = 99
_VARIABLE = re.compile("[r-z]|theta|(?:var)?phi|tau|rho|xi|eta")
_COORDINATES = {*"txyzrsuvwpqT", r"\theta", r"\phi", r"\varphi", r"\tau", r"\xi", r"\eta", r"\zeta"}
_DERIVATIVE_REACH = "cannot tell whether the derivative reaches this far; add brackets"
_INTEGRAL_REACH = "cannot tell whether this is inside the integral; put the differential last"


def operation(grammar: Reading, cursor: Cursor) -> sp.Expr | None:
    atom = cursor.row[cursor.at]
    rules = {r"\int": _integral, r"\sum": _series, r"\prod": _series, r"\lim": _limit}
    if atom.mark in rules:
        with grammar.deeper(atom):
            return rules[atom.mark](grammar, cursor.take(), cursor)
    if atom.mark == r"\partial" and atom.sub is not None and grammar.style.manuscript:
        if not _COORDINATES.issuperset(part.text for part in atom.sub):  # the index of a coordinate
            return _along_an_index(grammar, cursor.take(), cursor)
        counts = [(_variable(grammar, (part,), atom), _order(atom) if len(atom.sub) == 1 else 1) for part in atom.sub]
        cursor.take()
        with grammar.deeper(atom):
            return sp.Derivative(grammar.factor(cursor), *counts, evaluate=False)
    if atom.kind == "fence" and atom.sub is not None:
        return _between(grammar, cursor.take())
    if atom.kind == "fence" and atom.primes and grammar.style.manuscript:
        return _primed(grammar, cursor.take())
    if atom.kind == "command" and atom.text == r"\frac":
        return _derivative(grammar, cursor, atom.parts[0], atom.parts[1], 1)
    slashed = cursor.row[cursor.at : cursor.at + 5]
    if len(slashed) == 5 and slashed[2].mark == "/":
        return _derivative(grammar, cursor, slashed[:2], slashed[3:], 5)
    return None


def _along_an_index(grammar: Reading, sign: Atom, cursor: Cursor) -> sp.Expr:
    with grammar.deeper(sign):
        return operator(f"partial{key_of((replace(sign, text=''),))}", grammar.factor(cursor))


def _is_d(grammar: Reading, row: Row, at: int) -> bool:
    """Whether the d of a differential stands here. An italic d is a variable if it is declared."""
    atom = row[at]
    if atom.sub is not None or atom.primes:
        return False
    if atom.mark == r"\partial" or atom.mark == r"\dd" or (atom.kind == "word" and atom.text.strip() == "d"):
        return True
    return atom.kind == "letter" and atom.text == "d" and not grammar.style.spellings.find(row, at)


def _variable(grammar: Reading, row: Row, owner: Atom) -> sp.Symbol:
    variable = grammar.expression(row, owner)
    if type(variable) is not sp.Symbol:
        raise row[0].refused("expected a variable here")
    return variable


def _operand(grammar: Reading, cursor: Cursor, owner: Atom) -> sp.Expr:
    """What an operator acts on: the rest of its term."""
    if cursor.next is None or (cursor.mark in SIGNS and owner.kind == "command"):
        raise owner.refused("this operator has nothing to act on")
    return grammar.term(cursor)


def _order(atom: Atom) -> int:
    order = key_of(atom.sup) if atom.sup else "1"
    if not re.fullmatch(r"[1-9][0-9]?", order):
        raise atom.refused(f"the order of a derivative must be a number up to {_MAX_ORDER}")
    return int(order)


def _is_product(row: Row) -> bool:
    return len(row) > 1 and row[0].text != r"\Delta"


def _derivative(grammar: Reading, cursor: Cursor, above: Row, below: Row, length: int) -> sp.Expr | None:
    if not above or len(below) < 2 or not _is_d(grammar, above, 0) or not _is_d(grammar, below, 0):
        return None
    atom = cursor.row[cursor.at]
    starts = [i for i in range(len(below)) if _is_d(grammar, below, i)]
    pieces = [below[start + 1 : end] for start, end in zip(starts, [*starts[1:], len(below)], strict=True)]
    if not below[0].is_bare or not all(piece and all(map(is_name, piece)) for piece in pieces):
        return None  # such as d/(d + 1)
    if (
        grammar.style.manuscript
        and _order(above[0]) == 1
        and (_is_product(pieces[0]) or not is_unraised(pieces[0][-1]))
    ):
        return None  # a ratio of differentials, such as dp/(dx y) or dp/dx^2
    counts = [
        (_variable(grammar, p, atom), 1)
        if has_label(p[-1])
        else (_variable(grammar, (*p[:-1], replace(p[-1], sup=None)), atom), _order(p[-1]))
        for p in pieces
    ]
    if sum(count for _, count in counts) != _order(above[0]):
        reason = "the orders of this derivative differ above and below"
        is_sure = (
            len(counts) == 1 and _order(above[0]) > 1 and (above[0].mark == r"\partial" or counts[0][0].name in "txyz")
        )
        raise (
            Misprint(f"{reason}: {_order(above[0])} and {counts[0][1]}", atom.start)
            if is_sure
            else atom.refused(reason)
        )
    cursor.at += length
    if len(above) > 1:
        function = grammar.expression(above[1:], atom)
        if len(above) == 3 and is_name(above[1]) and above[2].text == "(" and function.is_Mul:
            raise above[2].refused("this could be a product or a function; add brackets, or declare the function")
        if function.is_Add and len(above) > 2:
            raise atom.refused("cannot tell how far the d reaches; add brackets")
        value = sp.Derivative(function, *counts, evaluate=False)
        return grammar.raised(value, atom) if length == 1 else value
    if not atom.is_bare:
        raise atom.refused("an operator cannot take a script")
    with grammar.deeper(atom):
        return sp.Derivative(_differentiated(grammar, cursor, atom), *counts, evaluate=False)


def _primed(grammar: Reading, bracket: Atom) -> sp.Expr:
    """`(x^2 \\ln x)'`. With any other letter, the prime could be a transpose, or the letter a function."""
    function = grammar.expression(bracket.inside, bracket)
    if bracket.text not in ("(", "[") or set(map(str, variables(function))) not in ({"x"}, {"t"}):
        raise bracket.refused("a prime on a bracket is read only around a formula in x or t; write \\frac{d}{dx}")
    derivative = sp.Derivative(function, (variables(function).pop(), bracket.primes), evaluate=False)
    return grammar.raised(derivative, replace(bracket, primes=0))


def _differentiated(grammar: Reading, cursor: Cursor, owner: Atom) -> sp.Expr:
    """The rest of the term, unless it begins with a bracket and goes on: then the derivative may end there."""
    first, second = cursor.next, cursor.ahead(1)
    if (
        first
        and first.kind == "fence"
        and second
        and second.mark not in SIGNS
        and grammar.ends(second, _DERIVATIVE_REACH)
    ):
        return grammar.factor(cursor)
    start = cursor.at
    function = _operand(grammar, cursor, owner)
    for atom in cursor.row[start : cursor.at]:
        is_later = (
            grammar.style.manuscript and atom.text == r"\frac" and atom is not first and _is_d(grammar, atom.inside, 0)
        )
        if (
            atom.mark in TIMES or (is_later and ((second and second.kind == "fence") or len(atom.inside) == 1))
        ) and function.has(sp.Derivative):
            raise atom.refused(_DERIVATIVE_REACH)
    return function


def _integral(grammar: Reading, sign: Atom, cursor: Cursor) -> sp.Expr:
    if (sign.sub is None) != (sign.sup is None) or sign.primes:
        raise sign.refused("an integral needs both limits or none")
    start = cursor.at
    try:
        integrand, variable = _integrand(grammar, sign, cursor)
    except Unreadable:
        if not grammar.style.manuscript:
            raise
        cursor.at = start  # such as the integral of d(uv), or of dQ/T
        with grammar.integrating(True):
            ends = [grammar.expression(end, sign) for end in (sign.sub, sign.sup) if end]
            return operator("int", _operand(grammar, cursor, sign), *ends)
    function = grammar.expression(integrand, sign) if integrand else sp.S.One
    if sign.sub is None or sign.sup is None:
        return sp.Integral(function, variable)
    low = sign.sub[2:] if marks(sign.sub)[1:2] == ["="] else sign.sub
    high = sign.sup[2:] if marks(sign.sup)[1:2] == ["="] else sign.sup
    return sp.Integral(function, (variable, grammar.expression(low, sign), grammar.expression(high, sign)))


def _integrand(grammar: Reading, sign: Atom, cursor: Cursor) -> tuple[Row, sp.Symbol]:
    """The atoms up to the differential, and its variable. Each inner integral takes one differential first."""
    row, inner = cursor.row, 0
    for i in range(cursor.at, len(row)):
        inner += row[i].mark == r"\int"
        above = row[i].inside if row[i].text == r"\frac" and row[i].kind == "command" else ()
        in_fraction = len(above) > 1 and _is_differential(above, len(above) - 2)
        in_fraction = in_fraction and not _is_d(grammar, row[i].parts[1], 0)
        if not in_fraction and not _is_differential(row, i):
            continue
        if inner:
            inner -= 1
            continue
        if in_fraction:
            one = Atom("number", "1", row[i].start, row[i].start)
            before = (*row[cursor.at : i], replace(row[i], parts=(_untimed(above[:-2]) or (one,), row[i].parts[1])))
        else:
            before = _untimed(row[cursor.at : i])
        name = above[-1:] if in_fraction else row[i + 1 : i + 2]
        if grammar.style.manuscript and name[0].text in (r"\vec", r"\bold") and row[i - 1].mark in TIMES:
            raise row[i].refused("this is an integral along a line or over a surface")
        cursor.at = i + 1 if in_fraction else i + 2
        following = cursor.next
        if grammar.style.manuscript and following:
            later = split(row[cursor.at :], *SIGNS, r"\int")[0]
            is_multiple = not grammar.in_integral and any(_is_differential(later, n) for n in range(len(later)))
            is_multiple |= following.mark == r"\int" and not before
            if is_multiple:  # one sign for several variables, or each sign with its differential
                raise following.refused(_INTEGRAL_REACH)
        is_open = following and following.mark not in SIGNS and (in_fraction or not before)
        if following and (is_open or following.mark not in (*SIGNS, *TIMES, "/")):
            is_inside = not before or in_fraction  # as in the physicist's integral of dx f(x)
            rest = split(row[cursor.at :], *SIGNS)[0]
            is_inside |= r"\int" not in marks(rest) and any(a.text == name[0].text for a in every_atom(rest))
            if grammar.ends(following, _INTEGRAL_REACH) == is_inside and following.mark != r"\int":
                unit = (Atom("number", "1", sign.end, sign.end),) * (rest[0].mark in (*TIMES, "/"))
                before, cursor.at = (*(before or unit), *rest), cursor.at + len(rest)
        return before, _variable(grammar, name, sign)
    raise sign.refused("this integral has no differential, such as dx")


def _is_differential(row: Row, at: int) -> bool:
    is_d = row[at].text.strip() in ("d", r"\dd") and row[at].is_bare
    return is_d and at + 1 < len(row) and is_name(row[at + 1]) and row[at + 1].text != "d"


def _untimed(row: Row) -> Row:
    return row[:-1] if row and row[-1].mark in TIMES else row


def _series(grammar: Reading, sign: Atom, cursor: Cursor) -> sp.Expr:
    start = split(sign.sub or (), "=")
    if len(start) != 2 or sign.sup is None or sign.primes:
        raise sign.refused(f"{sign.text} needs both limits, as in {sign.text}_{{k=1}}^{{n}}")
    index = _variable(grammar, start[0], sign)
    end = sign.sup[2:] if key_of(sign.sup[:2]) == key_of(start[0]) + "=" else sign.sup
    span = (index, grammar.expression(start[1], sign), grammar.expression(end, sign))
    grammar.indices.append(index)
    term = _operand(grammar, cursor, sign)
    grammar.indices.pop()
    _check_reach(cursor, index, in_subscripts=grammar.style.manuscript)
    return sp.Sum(term, span) if sign.mark == r"\sum" else sp.Product(term, span)


def _check_reach(cursor: Cursor, variable: sp.Symbol, in_subscripts: bool = False) -> None:
    """Refuse `\\sum k + k^2`: a later term has the bound variable, so the author may mean it to be inside."""
    for term in split(cursor.row[cursor.at :], *SIGNS):
        if not term or {r"\sum", r"\prod", r"\lim", r"\int"}.intersection(marks(term)):
            continue
        is_on_line = any(is_name(atom) and name_of((atom,)) == variable.name for atom in every_atom(term))
        if is_on_line or (in_subscripts and mentions(term, variable.name)):
            raise term[0].refused(f"cannot tell whether {variable} is still bound here; add brackets")


def _limit(grammar: Reading, sign: Atom, cursor: Cursor) -> sp.Expr:
    approach = split(sign.sub or (), r"\to", r"\implies")
    if len(approach) != 2 or not approach[1] or sign.sup is not None:
        raise sign.refused("\\lim needs its point, as in \\lim_{x \\to 0}")
    variable, point, side = _variable(grammar, approach[0], sign), approach[1], "+-"
    if marks(point[-1].sup) in (["+"], ["-"]):
        point, side = (*point[:-1], replace(point[-1], sup=None)), marks(point[-1].sup)[0]
    elif point[-1].mark in ("+", "-"):
        point, side = point[:-1], point[-1].mark
    elif key_of(point[-2:]) in ("+0", "-0"):  # as in x -> 1 - 0, and x -> +0
        point, side = point[:-2] or point[-1:], point[-2].mark
    grammar.indices += [variable] * grammar.style.manuscript
    function = _operand(grammar, cursor, sign)
    del grammar.indices[len(grammar.indices) - grammar.style.manuscript :]
    _check_reach(cursor, variable)
    return _limit_at(function, variable, grammar.expression(point, sign), side)


def _limit_at(function: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str = "+-") -> sp.Expr:
    return sp.Limit(function, variable, -sp.oo if point == negative(sp.oo) else point, side)


def with_bars_fenced(grammar: Reading, row: Row) -> Row:
    """A bar with limits and no partner closes its term, or all that stands before it since the last such bar."""
    start = 0
    while bars := [i for i in range(start + 1, len(row)) if row[i].mark in ("|", r"\rvert") and row[i].sub]:
        end = bars[0]
        signs = [i for i in range(start + 1, end) if row[i].mark in SIGNS]
        is_slashed = end - start > 4 and row[end - 3].mark == "/" and _is_d(grammar, row, end - 5)
        if signs and not grammar.usual("reach"):
            start = signs[-1] + 1 if row[end].sup else start
        elif row[end].sup is None and (row[end - 1].text == r"\frac" or is_slashed):
            start = end - (5 if is_slashed else 1)  # the k of k dT/dy|_0 is not taken at 0
        elif signs and row[end].sup is None:
            start = signs[-1] + 1
        start += start > 0 and row[start].mark in SIGNS
        fence = replace(row[end], kind="fence", text=r"\left.", start=row[start].start, parts=(row[start:end],))
        row, start = (*row[:start], fence, *row[end + 1 :]), start + 1
    return row


def _between(grammar: Reading, bracket: Atom) -> sp.Expr:
    """`[F]_a^b`, or `\\left. F \\right|_{x=a}`."""
    ends = [split(end, "=") for end in (bracket.sub, bracket.sup) if end is not None]
    if bracket.text not in ("[", "(", r"\left.") or (len(ends) == 1 and len(ends[0]) != 2) or bracket.primes:
        raise bracket.refused("a subscript on a bracket is read only as limits, as in [F]_a^b")
    is_index = bracket.text == "(" and not grammar.style.bound and bracket.sub and is_name(bracket.sub[0])
    is_index = is_index or "," in marks(bracket.sub)
    if (
        grammar.style.manuscript
        and len(ends[0]) == 1
        and (
            is_index
            or _is_one_thing(bracket.inside)
            or (key_of(bracket.sup or ()) in ("T", r"\top") and marks(bracket.sub) == [r"\times"])
        )
    ):
        raise bracket.refused(
            "these scripts could be limits, or an index and a power; write \\left. \\right| for limits"
        )
    function = grammar.expression(bracket.inside, bracket)
    free = [_variable(grammar, ends[0][0], bracket)] if len(ends[0]) == 2 else list(variables(function))
    if len(free) > 1 and grammar.style.bound in free:
        free = [grammar.style.bound]
    is_bound = function.has(sp.Derivative, sp.Integral, sp.Sum, sp.Limit) or any(
        map(operator_name, function.atoms(sp.Function))
    )
    if grammar.style.manuscript and len(ends[0]) == 1 and len(free) == 1 and free[0] != grammar.style.bound:
        is_bound |= not _VARIABLE.fullmatch(free[0].name)  # the I of I|_a^b is an antiderivative
    if len(free) != 1 or not function.has(*free) or is_bound:
        if grammar.style.manuscript:
            return operator("at " + " to ".join(key_of(end) for end in (bracket.sub, bracket.sup) if end), function)
        raise bracket.refused("cannot tell what to put these limits into; write it out")
    values = []
    for end in ends:
        point = grammar.expression(end[-1], bracket)
        finite = None if point.has(sp.oo, -sp.oo) else exchanged(function, {free[0]: point})
        values.append(_limit_at(function, free[0], point) if finite is None else finite)
    if len(values) == 2:
        grammar.brackets.append((function, free[0], *(grammar.expression(end[-1], bracket) for end in ends)))
    return values[0] if len(values) == 1 else sp.Add(values[1], negative(values[0]), evaluate=False)


def _is_one_thing(row: Row) -> bool:
    return len(row) == 1 and (row[0].kind == "environment" or (is_name(row[0]) and row[0].sub is not None))


def cases(grammar: Reading, atom: Atom) -> sp.Expr:
    try:
        return _piecewise(grammar, atom)
    except Unreadable:
        if not grammar.style.manuscript:
            raise
    # The conditions are in words.
    lines = [line for line in split(atom.inside, "\\\\") if clauses(next(filter(None, split(line, "&")), ()))]
    values = [clauses(next(filter(None, split(line, "&"))))[0] for line in lines]
    conditions = (
        key_of(tuple(a for a in line if a.start >= value[-1].end and a.mark != "&")).strip(",;.")
        for line, value in zip(lines, values, strict=True)
    )
    return operator(f"cases {' | '.join(conditions)}".replace(";", ","), *(grammar.expression(v, atom) for v in values))


def _piecewise(grammar: Reading, atom: Atom) -> sp.Expr:
    pieces = []
    for line in filter(None, split(atom.inside, "\\\\")):
        cells = [_unpunctuated(cell) for cell in split(line, "&")]
        if len(cells := list(filter(None, cells))) != 2:
            raise line[0].refused("each case needs a value, then & and a condition; systems and programs are not read")
        pieces.append((grammar.expression(cells[0], atom), _condition(grammar, cells[1])))
    if not pieces:
        raise atom.refused("there are no cases here")
    return sp.Piecewise(*pieces, evaluate=False)


def _unpunctuated(row: Row) -> Row:
    return row[:-1] if row and row[-1].mark in (",", ";", ".") else row


def _condition(grammar: Reading, row: Row) -> sp.Basic:
    if len(row) == 1 and row[0].text == "(" and row[0].inside and row[0].is_bare:
        row = row[0].inside
    word = row[0].text.strip(" .,").lower() if row[0].kind == "word" else ""
    if word in OTHERWISE and len(row) == 1:
        return sp.true
    chain = Chain.of(row[word in CONDITIONS :])
    lists = any(atom.mark == "," and not is_inside_number(row, i) for i, atom in enumerate(row))
    if lists or not chain.relations or not all(relation.mark in COMPARE for relation in chain.relations):
        raise row[0].refused("expected a condition here, such as x < 1")
    sides = [grammar.expression(member, row[0]) for member in chain.members]
    return sp.And(*(COMPARE[r.mark](*sides[i : i + 2], evaluate=False) for i, r in enumerate(chain.relations)))
