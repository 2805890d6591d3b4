"""Which links of a manuscript claim something by themselves. A definition, or an equation to be solved, does not."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import evaluated
from symgrind.manuscript.checks.rounding import mantissa_of
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import Kind, Outcome, held
from symgrind.manuscript.parse.context import DENYING, NEGLECTING, SOLVING, SUPPOSING, Context
from symgrind.manuscript.parse.statements import MAX_MEMBERS, Member, Statement, has_units
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.read.latex.atoms import Row
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.names import is_name
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.operators import is_vector

_OPERATIONS: dict[type, Kind] = {
    sp.Integral: "integral",
    sp.Limit: "limit",
    sp.Sum: "sum",
    sp.Product: "sum",
    sp.Derivative: "derivative",
}
_MAX_AMBIGUITIES = 5
_FUNCTION_LIKE = re.compile(r"(?:[fghuwyDEFGHLMOPTV]|(?:var)?[pP][hs]i|[dD]elta|theta|chi)(?:_|$)")


@dataclass(frozen=True)
class Link:
    kind: Kind
    readings: tuple[tuple[sp.Expr, sp.Expr], ...]  # both sides with printed numbers: the usual reading, then the others
    approximate: bool
    shown: tuple[str, str]  # the source of each side
    excuse: Outcome | None = None  # why it need be no mistake if it fails
    premises: tuple[Relation, ...] = ()  # equations nearby, through which it may hold
    variable: sp.Symbol | None = None  # the sides may differ by a constant of integration with respect to this
    unit: str | None = None  # that follows the formula in the text
    noun: str | None = None  # that follows it, and may be a unit that is not known
    steps: tuple[int, ...] = ()  # powers of ten between the units that the manuscript may use
    is_open: bool = False  # a series goes on after its printed terms
    is_substituted: bool = False  # its numbers come from elsewhere, and may lack units or be any that fit
    spread: float = 0  # the relative uncertainty that is printed after a \pm

    @property
    def is_tied(self) -> bool:
        """Whether an equation nearby does more than give one of its symbols a value."""
        return any(not premise.lhs.is_Symbol or variables(premise.rhs) for premise in self.premises)


def link_at(statement: Statement, index: int, context: Context) -> Link | Outcome:
    """The claim that joins two members, or why there is none."""
    left, right = statement.members[index : index + 2]
    mark = statement.relations[index].mark
    if left.expr is None or right.expr is None:
        return held(Doubt.UNREAD)
    if mark not in ("=", r"\approx") or not statement.relations[index].is_bare:
        return held(Doubt.NO_EQUALITY)
    if obstacle := _obstacle(left, right, statement):
        return obstacle
    if context.is_cut_off(statement, index):
        return held(Doubt.CUT_OFF)
    if context.is_other_arithmetic(statement):
        return held(Doubt.OTHER_ARITHMETIC)
    if denial := _after(context.cue(statement, DENYING), Doubt.DENIED):
        return denial
    approximate, variable = mark != "=", _constant_of(statement)
    both = sp.Tuple(left.expr, right.expr)
    kind = next((kind for operation, kind in _OPERATIONS.items() if both.has(operation)), None)
    neglecting = _after(context.cue(statement, NEGLECTING), Doubt.APPROXIMATION)
    if left.truncated or right.truncated or (approximate and not kind and (left.symbols or right.symbols)):
        is_written_out = isinstance(left.expr, sp.Sum) and right.truncated and not right.expr.has(*_OPERATIONS)
        if (
            (left.truncated and right.truncated)
            or (kind and not is_written_out)
            or left.symbols != right.symbols
            or not (left.symbols or kind)
        ):
            return held(Doubt.APPROXIMATION)
        kind, excuse = "series", None
        left, right = (right, left) if left.truncated else (left, right)
    elif kind:
        excuse = _excuse_of_operation(left.expr, right.expr, variable, context.varying | _coordinates(statement))
        is_of_unknown = any(not part.expr.has(*part.variables) for part in both.atoms(sp.Derivative))
        if excuse and (is_of_unknown or (variable is None and kind != "derivative")):
            return excuse
        solving = _after(context.cue(statement, SOLVING), Doubt.TO_BE_SOLVED) if kind == "derivative" else None
        excuse = excuse or neglecting or solving
    elif not _are_comparable(left, right, statement) and variable not in left.symbols & right.symbols:
        return held(Doubt.DEFINITION)
    elif left.symbols:
        is_working = len(statement.chain) > 3  # an equation to be solved is not so long
        solving = None if is_working else _after(context.cue(statement, SOLVING, SUPPOSING), Doubt.TO_BE_SOLVED)
        kind, excuse = "chain", _excuse_in_chain(left, right, statement) or neglecting or solving
    else:
        kind, excuse = "arithmetic", held(Doubt.APPROXIMATION) if _is_estimate(statement, index) else None
    readings = _readings(left, right)
    if not readings:
        return held(Doubt.AMBIGUOUS)
    if kind == "arithmetic" and mantissa_of(readings[0][0]) and not mantissa_of(readings[0][1]):
        # What is claimed is a working and then its result. After a result, an author may compare it or go on from it.
        is_first = left is statement.chain[0]
        excuse = held(Doubt.APPROXIMATION) if approximate else excuse if is_first else held(Doubt.RUNNING)
    is_last = right is statement.members[-1]
    return Link(
        kind,
        readings,
        approximate,
        (left.source, right.source),
        excuse,
        context.premises(statement, left.symbols | right.symbols),
        variable,
        context.unit_after(statement) if is_last else None,
        context.noun_after(statement) if is_last else None,
        context.steps,
        left.truncated or right.truncated,
        spread=left.grammar.spread + right.grammar.spread,
    )


def antiderivative_at(statement: Statement, index: int, context: Context) -> Link | None:
    """Between an integral and [F]_a^b with the same limits, F is claimed to be an antiderivative."""
    left, right = statement.members[index : index + 2]
    is_bracket = len(right.row) == 1 and len(right.grammar.brackets) == 1
    if not isinstance(left.expr, sp.Integral) or not is_bracket or statement.relations[index].mark != "=":
        return None
    function, *span = right.grammar.brackets[0]
    integrand, variable = left.expr.function, span[0]
    if left.expr.limits != (tuple(span),) or variables(function) != variables(integrand) or function.has(AppliedUndef):
        return None
    if left.grammar.ambiguities | right.grammar.ambiguities or {s.name for s in variables(function)} & {"i", "j"}:
        return None
    if {symbol.name for symbol in variables(function) - {variable}} & context.varying:
        return None
    sides = sp.Integral(integrand, variable), function
    return Link("integral", (sides,), False, (left.source, right.source), variable=variable)


def _after(cue: str, doubt: Doubt) -> Outcome | None:
    return held(doubt, cue) if cue else None


def _is_estimate(statement: Statement, index: int) -> bool:
    """Whether the chain has come to this link through a \\sim, after which only the order of magnitude is claimed.

    Nor does "approximately zero" say how small a thing is.
    """
    if statement.relations[index].mark == r"\approx" and statement.members[index + 1].expr == 0:
        return True
    relations, earlier = list(statement.relations[:index]), statement.earlier
    while earlier and len(relations) < MAX_MEMBERS:
        relations, earlier = [*earlier.relations, *relations], earlier.earlier
    return any(relation.mark == r"\sim" for relation in relations)


def _are_comparable(left: Member, right: Member, statement: Statement) -> bool:
    """Whether the sides have the same symbols, or might once some have cancelled in the course of a chain."""
    return left.symbols == right.symbols or (
        len(statement.chain) > 2 and bool(right.symbols) and right.symbols < left.symbols
    )


def _readings(left: Member, right: Member) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    ambiguities = sorted(left.grammar.ambiguities | right.grammar.ambiguities)
    if len(ambiguities) > _MAX_AMBIGUITIES:
        return ()
    choices = [
        frozenset(chosen) for count in range(len(ambiguities) + 1) for chosen in combinations(ambiguities, count)
    ]
    try:
        readings = [(left.reread(contrary), right.reread(contrary)) for contrary in choices]
    except Unreadable:
        return ()
    return tuple(dict.fromkeys((*readings, *((_in_order(a), _in_order(b)) for a, b in readings))))


def _in_order(side: sp.Expr) -> sp.Expr:
    """Many write the differentials of a multiple integral in the order of its signs, and not from the inside out."""
    swaps = {}
    for integral in side.atoms(sp.Integral):
        spans = [span[1:] for span in reversed(integral.limits)]
        if len(spans) > 1 and all(spans):
            swaps[integral] = sp.Integral(
                integral.function, *((v, *s) for v, s in zip(integral.variables, spans, strict=True))
            )
    return exchanged(side, swaps) if swaps else side


def _obstacle(left: Member, right: Member, statement: Statement) -> Outcome | None:
    """Notation under which the symbols may be something other than real numbers that are multiplied."""
    sides = [member.expr for member in (left, right) if member.expr is not None]
    names = {symbol.name for symbol in left.symbols | right.symbols}
    if unknown := sorted(call.name for side in sides for call in side.atoms(AppliedUndef)):
        return held(Doubt.UNKNOWN_FUNCTION, unknown[0].lstrip("@"))
    alone = {name for member in statement.members for name in member.grammar.alone}
    for name in sorted((left.grammar.applied | right.grammar.applied) - alone):
        if _FUNCTION_LIKE.match(name) or (name[0].isupper() and name in left.grammar.applied & right.grammar.applied):
            return held(Doubt.UNKNOWN_FUNCTION, name)
    if ("upper sign" in left.grammar.ambiguities) != ("upper sign" in right.grammar.ambiguities):
        return held(Doubt.TWO_SIGNS)
    if not _are_comparable(left, right, statement):
        return None
    if (sp.pi in sides or sp.E in sides) and not any(map(_has_operation, (left, right))):
        return held(Doubt.DEFINITION, "\\pi or e may be a quantity")
    transposed = any(str(power.exp) == "H" for side in sides for power in side.atoms(sp.Pow) if power.exp.is_Atom)
    if names & {"i", "j"} or transposed or any(map(is_vector, sides)):
        return held(Doubt.NOT_REAL_NUMBERS)
    return held(Doubt.UNKNOWN_UNIT) if names and any(map(has_units, sides)) else None


def _excuse_in_chain(left: Member, right: Member, statement: Statement) -> Outcome | None:
    is_of_capitals = all(re.fullmatch("[A-Z]", symbol.name) for symbol in left.symbols)
    if is_of_capitals or (_is_a_word(left.row) and _is_a_word(right.row)):
        return held(Doubt.NOT_REAL_NUMBERS)
    chain = statement.chain
    is_set = any(member.expr is not None and not member.symbols and not _has_operation(member) for member in chain)
    if len(chain) == 2 or is_set or (left is chain[0] and left.expr in left.symbols):
        return held(Doubt.TO_BE_SOLVED)
    if left.expr is not None and right.expr is not None and left.expr.has(sp.Abs) != right.expr.has(sp.Abs):
        return held(Doubt.CONDITION)
    if any(_has_differential(member.row) for member in (left, right)):
        return held(Doubt.UNKNOWN_FUNCTION, "d or \\delta may be a differential")
    terms = [term for member in (left, right) for term in sp.Add.make_args(member.expr)]
    return held(Doubt.ARBITRARY_CONSTANT) if any(term.is_Symbol and term.name == "C" for term in terms) else None


def _is_a_word(row: Row) -> bool:
    """Letters and their powers, multiplied: nothing shows them to be numbers, and not operators or group elements."""
    return all(
        is_name(atom) or atom.mark == r"\cdot" or (atom.kind == "fence" and _is_a_word(atom.inside)) for atom in row
    )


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


def _excuse_of_operation(
    left: sp.Expr, right: sp.Expr, variable: sp.Symbol | None, varying: set[str]
) -> Outcome | None:
    if variable is None and any(next(_indefinite(side), None) for side in (left, right)):
        return held(Doubt.DEPENDENT, "the integrals are in different variables")
    for part in sorted(left.atoms(*_OPERATIONS) | right.atoms(*_OPERATIONS), key=sp.default_sort_key):
        bound = {part.args[1]} if isinstance(part, sp.Limit) else set(part.variables)
        inside = variables(part.args[0])
        if inside and not inside & bound:
            return held(Doubt.DEPENDENT, f"{min(map(str, inside))} on {min(map(str, bound))}")
        for symbol in sorted(inside - bound, key=str):
            is_whole = is_vector(symbol) or symbol.name in {str(name).partition("_")[0] for name in bound}  # x of x_1
            if (symbol.name in varying or is_whole) and isinstance(part, sp.Derivative | sp.Integral):
                return held(Doubt.DEPENDENT, f"{symbol} on {min(map(str, bound))}")
        if {symbol.name for symbol in inside - bound} & {"i", "j"}:
            return held(Doubt.NOT_REAL_NUMBERS)
    ours, theirs = (left, right) if left.has(*_OPERATIONS) else (right, left)
    given = variables(theirs)
    if variable is not None:  # constants of integration
        given = {s for term in sp.Add.make_args(theirs) if term.has(variable) for s in variables(term)}
    if variables(ours) == given or (ours.has(sp.Derivative) and variables(evaluated(ours)) == given):
        return None
    return held(Doubt.DEFINITION)
