"""What an author takes from an equation without writing it: its derivative, or its form for a named case or point."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.terms import Terms, Unsuitable, differentiated, is_term, symbol
from symgrind.model.substitution import exchanged
from symgrind.read.functions import negative
from symgrind.read.latex.operators import operator_name

_MAX_SIZE = 60  # operations in an equation that is differentiated


def _variant(fact: Fact, key: object, step: str, change: Callable[[], list[sp.Expr]]) -> Fact | None:
    if (step, key) not in fact.variants:
        try:
            lhs, rhs = change()
            fact.variants[step, key] = fact.made(lhs, rhs, step, key)
        except (Unsuitable, ValueError):  # SymPy takes no derivative by a number
            fact.variants[step, key] = None
    return fact.variants[step, key]


def derivative(fact: Fact, variable: str | None, varying: frozenset[str]) -> Fact | None:
    """By a variable, or with None the total differential. All symbols but those `varying` are constants."""
    own = frozenset(name for name in fact.names if name.partition(";")[0] in varying or name in varying)
    if not own or (len(own) < 2 and variable not in fact.names and len(fact.names) > 1 and not variable):
        return None

    def change() -> list[sp.Expr]:
        if _is_long(fact):
            raise Unsuitable
        sides = fact.lhs, fact.rhs
        return [differentiated(side, variable, own) for side in sides]

    return _variant(fact, (variable, own), "differentiate", change)


def stationary(fact: Fact, variable: str) -> Fact | None:
    """At an extremum by the variable, the other symbols have no derivative: they are constants, or are extreme."""

    def change() -> list[sp.Expr]:
        return [differentiated(side, variable, ()) for side in (fact.lhs, fact.rhs)]

    return None if _is_long(fact) else _variant(fact, variable, "take an extremum", change)


def with_sign_reversed(fact: Fact, name: str) -> Fact | None:
    rules = {symbol(name): negative(symbol(name))}
    return _variant(fact, name, "reverse a sign", lambda: [exchanged(fact.lhs, rules), exchanged(fact.rhs, rules)])


def _is_long(fact: Fact) -> bool:
    return sum(1 for side in (fact.lhs, fact.rhs) for _ in sp.preorder_traversal(side)) > 2 * _MAX_SIZE


def _at_case(name: str, case: str) -> str:
    """T_t at the point 2 is T_t_2, or T_t2."""
    base, semicolon, variables = name.partition(";")
    return f"{base}_{case}{semicolon}{variables}"


def cases_of(names: frozenset[str]) -> list[str]:
    """The last parts of subscripts, which may name a point or a case."""
    ends = (found for name in names if not is_term(name) and (found := re.search(r"_([^\W_]+?)(\d?)(?:;|$)", name)))
    return sorted({case for found in ends for case in (found[1] + found[2], found[2]) if case})


def for_case(fact: Fact, case: str, known: frozenset[str], is_row_above: bool) -> Fact | None:
    """With the subscript on each symbol that has it somewhere among those `known`."""
    changes = {}
    for name in sorted(fact.names):
        spellings = (_at_case(name, case), *([name + case] if "_" in name else []))
        if fitting := [spelling for spelling in spellings if spelling in known and spelling not in fact.names]:
            changes[name] = fitting[0]
    is_partial = fact.defined and fact.defined not in changes and len(changes) < 2
    return None if is_partial and not is_row_above else renamed(fact, changes)


def for_symbols(fact: Fact, names: frozenset[str]) -> Fact | None:
    """With each symbol that the names lack changed to the one of them that differs from it only in its subscript."""
    changes = {}
    for name in fact.names - names:
        alike = [other for other in names - fact.names if letter_of(other) == letter_of(name)]
        if len(alike) != 1 or is_term(name) or is_term(alike[0]) or ("_" in name and "_" in alike[0]):
            return None
        changes[name] = alike[0]
    return renamed(fact, changes) if len(set(changes.values())) == len(changes) else None


def letter_of(name: str) -> str:
    return re.sub(r"(?<!Delta)(?<!bold)(?<!vec)(?<!bar)(?<!hat)_[^;]*", "", name)


def renamed(fact: Fact, changes: dict[str, str], step: str = "take a case") -> Fact | None:
    if not changes or fact.is_value:
        return None
    rules = {symbol(old): symbol(new) for old, new in changes.items()}

    def change() -> list[sp.Expr]:
        return [exchanged(side, rules) for side in (fact.lhs, fact.rhs)]

    return _variant(fact, frozenset(changes.items()), step, change)


def calls_in(fact: Fact) -> list[sp.Expr]:
    calls = {call for member in fact.members if member.expr is not None for call in member.expr.atoms(AppliedUndef)}
    return sorted((call for call in calls if not operator_name(call)), key=str)


def at_points(fact: Fact, call: sp.Expr, terms: Terms) -> Iterator[Fact | None]:
    """An equation of f(x), or of f in terms of x, taken at the arguments of a call such as f(2)."""
    name = terms.name_of(call.name)
    usual = terms.arguments.get(call.name) or terms.arguments.get(name.partition(";")[0])
    own = [c.args for c in calls_in(fact) if c.name == call.name and all(arg.is_Symbol for arg in c.args)]
    if not own and name in fact.names and not usual and len(variables := fact.names & {"x", "t"}) == 1:
        usual = (sp.Symbol(min(variables), real=True),)
    if len(own) > 1:  # as in P(A) = 1 - P(A^c), where one argument may be made from the other
        return
    for arguments in own or ([usual] if usual and name in fact.names else []):
        if len(arguments) != len(call.args) or arguments == call.args:
            continue

        def change(arguments: tuple[sp.Expr, ...] = arguments) -> list[sp.Expr]:
            values = terms.plain(*call.args)
            rules = {symbol(old.name): new for old, new in zip(arguments, values, strict=True)}
            varying = [n for n in fact.names if n == name or any(terms.depends(n, old.name) for old in arguments)]
            printed = [member.expr for member in fact.members if member.expr is not None]
            if any(map(is_term, varying)) and not (own and printed):
                raise Unsuitable
            if any(map(is_term, varying)):
                return terms.plain(*(exchanged(side, dict(zip(arguments, call.args, strict=True))) for side in printed))
            rules |= {symbol(other): terms.value_at(other, values) for other in varying}
            return [exchanged(side, rules) for side in (fact.lhs, fact.rhs)]

        yield _variant(fact, call.args, "take a point", change)


def term_by_term(fact: Fact) -> list[Fact]:
    """`P = P_1 + P_2 = c y_1 + c y_2` says what each of the parts is, and so does `c (y_1 + y_2)`."""
    names, values = sp.Add.make_args(fact.lhs), sp.Add.make_args(fact.rhs)
    if fact.rhs.is_Mul and (last := fact.rhs.args[-1]).is_Add:
        values = tuple(sp.Mul(*fact.rhs.args[:-1], term, evaluate=False) for term in last.args)
    if len(names) != len(values) or len(names) < 2 or fact.sided[0] & fact.sided[1]:
        return []
    pairs = zip(names, values, strict=True)
    return [fact.made(name, value, "take parts") for name, value in pairs] if all(n.is_Symbol for n in names) else []


def quotient_of_differentials(name: str) -> Fact:
    """dy/dx is dy over dx."""
    function, variable = name.split(";")
    return Fact(symbol(name), symbol(f"d {function}") / symbol(f"d {variable}"), None, 0)
