"""Which links of a manuscript claim something by themselves. A definition, or an equation to be solved, does not."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import evaluated
from symgrind.manuscript.context import NEGLECTING, SOLVING, SUPPOSING, Context
from symgrind.manuscript.findings import NO_ORDER, THROUGH_ANOTHER, Kind
from symgrind.manuscript.statements import Member, Statement, has_units
from symgrind.model.statements import Relation
from symgrind.read.latex.atoms import Row
from symgrind.read.latex.names import is_name
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.tokens import Unreadable

_OPERATIONS: dict[type, Kind] = {
    sp.Integral: "integral",
    sp.Limit: "limit",
    sp.Sum: "sum",
    sp.Product: "sum",
    sp.Derivative: "derivative",
}
_MAX_DOUBTS = 5
_FUNCTION_LIKE = re.compile(r"(?:[fghuwyDEFGHLOPTV]|(?:var)?[pP][hs]i|[dD]elta|theta|chi)(?:_|$)")


@dataclass(frozen=True)
class Link:
    kind: Kind
    readings: tuple[tuple[sp.Expr, sp.Expr], ...]  # both sides with printed numbers: the usual reading, then the others
    approximate: bool
    shown: tuple[str, str]  # the source of each side
    excuse: str = ""  # why it need be no mistake if it fails
    premises: tuple[Relation, ...] = ()  # equations nearby, through which it may hold
    variable: sp.Symbol | None = None  # the sides may differ by a constant of integration with respect to this
    unit: str | None = None  # that follows the formula in the text
    noun: str | None = None  # that follows it, and may be a unit that is not known
    steps: tuple[int, ...] = ()  # powers of ten between the units that the manuscript may use
    is_open: bool = False  # a series goes on after its printed terms

    @property
    def is_tied(self) -> bool:
        """Whether an equation nearby does more than give one of its symbols a value."""
        return any(not premise.lhs.is_Symbol or variables(premise.rhs) for premise in self.premises)


def link_at(statement: Statement, index: int, context: Context) -> Link | str:
    """The claim that joins two members, or why there is none."""
    left, right = statement.members[index : index + 2]
    mark = statement.relations[index].mark
    if left.expr is None or right.expr is None:
        return "a side is not read"
    if mark not in ("=", r"\approx") or not statement.relations[index].is_bare:
        return f"only = and \\approx are checked, not {mark}"
    if obstacle := _obstacle(left, right, statement) or context.cut_off(statement, index):
        return obstacle
    approximate, variable = mark != "=", _constant_of(statement)
    both = sp.Tuple(left.expr, right.expr)
    kind = next((kind for operation, kind in _OPERATIONS.items() if both.has(operation)), None)
    if left.truncated or right.truncated or (approximate and not kind and (left.symbols or right.symbols)):
        if left.truncated and right.truncated:
            return "both sides are cut short"
        if kind or left.symbols != right.symbols or not left.symbols:
            return NO_ORDER
        kind, excuse = "series", ""
        left, right = (right, left) if left.truncated else (left, right)
    elif kind:
        excuse = _excuse_of_operation(left.expr, right.expr, variable, context.varying | _coordinates(statement))
        if excuse and (variable is None and kind != "derivative"):
            return excuse
        excuse = excuse or context.excuse(statement, NEGLECTING, *[SOLVING] * (kind == "derivative"))
    elif not _are_comparable(left, right, statement) and variable not in left.symbols & right.symbols:
        return THROUGH_ANOTHER
    elif left.symbols:
        is_working = len(statement.members) > 3  # an equation to be solved is not so long
        cues = (NEGLECTING,) if is_working else (NEGLECTING, SOLVING, SUPPOSING)
        kind, excuse = "chain", _excuse_in_chain(left, right, statement) or context.excuse(statement, *cues)
    else:
        kind, excuse = "arithmetic", ""
    readings = _readings(left, right)
    if not readings:
        return "its notation could be read in too many ways"
    is_last = right is statement.members[-1]
    return Link(
        kind,
        readings,
        approximate,
        (statement.source_of(left), statement.source_of(right)),
        excuse,
        context.premises(statement, left.symbols | right.symbols),
        variable,
        context.unit_after(statement) if is_last else None,
        context.noun_after(statement) if is_last else None,
        context.steps,
        left.truncated or right.truncated,
    )


def _are_comparable(left: Member, right: Member, statement: Statement) -> bool:
    """Whether the sides have the same symbols, or might once some have cancelled in the course of a chain."""
    return left.symbols == right.symbols or (
        len(statement.members) > 2 and bool(right.symbols) and right.symbols < left.symbols
    )


def _readings(left: Member, right: Member) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    doubts = sorted(left.grammar.doubts | right.grammar.doubts)
    if len(doubts) > _MAX_DOUBTS:
        return ()
    choices = [frozenset(chosen) for count in range(len(doubts) + 1) for chosen in combinations(doubts, count)]
    try:
        return tuple(dict.fromkeys((left.reread(contrary), right.reread(contrary)) for contrary in choices))
    except Unreadable:
        return ()


def _obstacle(left: Member, right: Member, statement: Statement) -> str:
    """Notation under which the symbols may be something other than real numbers that are multiplied."""
    sides = [member.expr for member in (left, right) if member.expr is not None]
    names = {symbol.name for symbol in left.symbols | right.symbols}
    if unknown := sorted(call.name for side in sides for call in side.atoms(AppliedUndef)):
        return f"the function or sequence {unknown[0]} is not known"
    alone = {name for member in statement.members for name in member.grammar.alone}
    for name in sorted((left.grammar.applied | right.grammar.applied) - alone):
        if _FUNCTION_LIKE.match(name):
            return f"{name} may be a function"
    if ("upper sign" in left.grammar.doubts) != ("upper sign" in right.grammar.doubts):
        return "one side has two signs"
    if not _are_comparable(left, right, statement):
        return ""
    if sp.pi in sides and not any(map(_has_operation, (left, right))):
        return "\\pi may be a quantity that is given its value here"
    if names & {"i", "j"}:
        return "i or j may be the imaginary unit"
    transposed = any(
        str(power.exp) in ("T", "H") for side in sides for power in side.atoms(sp.Pow) if power.exp.is_Atom
    )
    if transposed or any(name.startswith(("vec_", "bold_")) for name in names):
        return "the symbols may be vectors or matrices"
    return "it mixes symbols and units" if names and any(map(has_units, sides)) else ""


def _excuse_in_chain(left: Member, right: Member, statement: Statement) -> str:
    names = {symbol.name for symbol in left.symbols}
    if len(statement.members) == 2:
        return "an equation that stands alone may be one to be solved"
    if any(
        member.expr is not None and not member.symbols and not _has_operation(member) for member in statement.members
    ):
        return "the chain is set equal to a number, so it holds at some values only"
    if left is statement.members[0] and left.expr in left.symbols:
        return "a symbol is set equal to a formula in itself: an assignment, or a fixed point"
    if all(re.fullmatch("[A-Z]", name) for name in names):
        return "capitals may be matrices, segments or truth values"
    if any(_has_differential(member.row) for member in (left, right)):
        return "d or \\delta may be a differential"
    terms = [term for member in (left, right) for term in sp.Add.make_args(member.expr)]
    return "C may be an arbitrary constant" if any(term.is_Symbol and term.name == "C" for term in terms) else ""


def _has_operation(member: Member) -> bool:
    return member.expr is not None and bool(member.expr.has(*_OPERATIONS))


def _has_differential(row: Row) -> bool:
    for atom, following in pairwise(row):
        is_d = atom.text in (r"\delta", r"\Delta") or (atom.text == "d" and (not following.gap or atom.kind == "word"))
        if is_d and atom.is_bare and (following.kind == "fence" or (is_name(following) and atom.text != r"\Delta")):
            return True
    return any(_has_differential(part) for atom in row for part in atom.parts)


def _constant_of(statement: Statement) -> sp.Symbol | None:
    """The variable of the statement's indefinite integrals, if they have just one."""
    integrals = [part for member in statement.members if member.expr is not None for part in _indefinite(member.expr)]
    found = {integral.variables[-1] for integral in integrals}
    return found.pop() if len(found) == 1 else None


def _indefinite(expr: sp.Expr) -> Iterator[sp.Integral]:
    return (integral for integral in expr.atoms(sp.Integral) if any(len(span) == 1 for span in integral.limits))


def _coordinates(statement: Statement) -> set[str]:
    """Letters that are seldom constants. In a partial derivative, x, y and z are independent."""
    return set("uvw" if r"\partial" in statement.formula.text else "uvwxyz")


def _excuse_of_operation(left: sp.Expr, right: sp.Expr, variable: sp.Symbol | None, varying: set[str]) -> str:
    if variable is None and any(next(_indefinite(side), None) for side in (left, right)):
        return "the integrals are in different variables"
    for part in sorted(left.atoms(*_OPERATIONS) | right.atoms(*_OPERATIONS), key=sp.default_sort_key):
        bound = {part.args[1]} if isinstance(part, sp.Limit) else set(part.variables)
        inside = variables(part.args[0])
        if inside and not inside & bound:
            return f"{min(map(str, inside))} may depend on {min(map(str, bound))}"
        for symbol in sorted(inside - bound, key=str):
            if symbol.name in varying and isinstance(part, sp.Derivative | sp.Integral):
                return f"{symbol} may depend on {min(map(str, bound))}"
        if {symbol.name for symbol in inside - bound} & {"i", "j"}:
            return "i or j may be the imaginary unit"
    ours, theirs = (left, right) if left.has(*_OPERATIONS) else (right, left)
    given = variables(theirs)
    if variable is not None:  # constants of integration
        given = {s for term in sp.Add.make_args(theirs) if term.has(variable) for s in variables(term)}
    if variables(ours) == given or (ours.has(sp.Derivative) and variables(evaluated(ours)) == given):
        return ""
    return THROUGH_ANOTHER
