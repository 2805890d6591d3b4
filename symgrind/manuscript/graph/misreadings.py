"""Whether an equation may fail only because it is read as one between positive numbers, in the usual way."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

import sympy as sp

from symgrind.checker import evaluated
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.confirming import has_matrix_product
from symgrind.manuscript.graph.edits import Edit, Slip, is_solid
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.numerics import FAULTS, Point, Transposed, are_close
from symgrind.manuscript.graph.screening import holds_on, plan_for
from symgrind.manuscript.graph.terms import Terms, Unsuitable, is_term
from symgrind.manuscript.parse.statements import Member
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.vocabulary import EXPECTATIONS

_UNIT_VECTOR = re.compile(r"(?:bold_)?hat_(?:bold_)?(?:[ijknrxyze]|theta|phi|varphi)(?:_|$)")
_MATRIX = re.compile(r"bold_[A-EH-Z]")  # F and G are forces


def doubt_of_reading(slip: Slip, terms: Terms) -> Doubt | None:
    if _holds_otherwise(slip, terms):
        return Doubt.AMBIGUOUS
    if _may_be_of_matrices(slip):
        return Doubt.NOT_REAL_NUMBERS
    if _may_have_a_function(slip, terms):
        return Doubt.UNKNOWN_FUNCTION
    if _may_vary_in_an_integral(slip):
        return Doubt.DEPENDENT
    if _may_have_negative_symbols(slip) or _makes_squares_vanish(slip) or _holds_for_whole_numbers(slip):
        return Doubt.CONDITION
    if slip.edit.kind == "sign" and slip.edit.is_of_whole_side and _is_of_elements(slip.target):
        return Doubt.MAGNITUDE
    return Doubt.OTHER_CASE if _may_set_a_factor_to_one(slip) else None


def _holds_otherwise(slip: Slip, terms: Terms) -> bool:
    """Whether it follows when some doubtful notation is read in the other way."""
    if any("upper sign" in member.grammar.ambiguities for member in slip.members):
        return True
    whole = (slip.target, *slip.premises)
    for fact in whole:
        for ambiguity in sorted({a for member in fact.members for a in member.grammar.ambiguities}):
            try:
                sides = [member.reread(frozenset([ambiguity]), printed=False) for member in fact.members]
                other = fact.made(*terms.plain(*sides), "")  # type: ignore[call-arg]
            except (Unreadable, Unsuitable):
                continue
            target, *premises = (other if each is fact else each for each in whole)
            plan = plan_for(premises, target.names)
            if plan is not None and holds_on(target, plan) is not False:
                return True
    return False


def _may_be_of_matrices(slip: Slip) -> bool:
    is_of_operator = slip.edit.kind == "power" and any(is_term(s.name) for s in slip.edit.old.free_symbols)
    return is_of_operator or _has_both_orders(slip.target) or not _is_of_numbers(slip)


def _may_have_a_function(slip: Slip, terms: Terms) -> bool:
    """What is read as a factor here may be a function elsewhere."""
    if any(fact.step == "take a point" and _is_of_another_variable(fact, slip.target) for fact in slip.premises):
        return True
    functions = terms.arguments.keys()
    return any(m.grammar.applied & functions for m in slip.members) or _is_operator(slip.members, slip.edit)


def _is_of_another_variable(premise: Fact, target: Fact) -> bool:
    """Engineers write H(s) and H(z) for two functions."""
    arguments = premise.recipe if isinstance(premise.recipe, tuple) else ()
    return all(a.is_Symbol and "_" not in a.name and a.name in target.names - premise.printed.names for a in arguments)


def _may_vary_in_an_integral(slip: Slip) -> bool:
    integrals = (integral for side in slip.sides for integral in side.atoms(sp.Integral))
    return slip.edit.kind != "sign" and any(not part.function.has(*part.variables) for part in integrals)


def _may_have_negative_symbols(slip: Slip) -> bool:
    """An author who takes a modulus does not hold all symbols to be positive."""
    return slip.edit.kind == "sign" and any(side.has(sp.Abs) for side in (slip.target.lhs, slip.target.rhs))


def _makes_squares_vanish(slip: Slip) -> bool:
    """A sum of squares that is zero, as a determinant may give, is a condition that no positive symbols meet."""
    terms = sp.Add.make_args(evaluated(slip.target.lhs) - evaluated(slip.target.rhs))
    powers = [
        factor for term in terms for factor in sp.Mul.make_args(term) if not factor.is_positive or factor.free_symbols
    ]
    return len(terms) > 1 and slip.target.rhs == 0 and all(power.is_Pow and power.exp.is_even for power in powers)


def _holds_for_whole_numbers(slip: Slip) -> bool:
    """As cos(2 pi n) = 1 does."""
    points: list[Point] = [
        {name: 3 + n + trial for n, name in enumerate(sorted(slip.target.names))} for trial in (0, 1)
    ]
    try:
        return all(are_close(slip.target.left(point), slip.target.right(point)) for point in points)
    except FAULTS:
        return False


def _is_of_elements(fact: Fact) -> bool:
    """An element of area or of solid angle is written without its sign."""
    return all(any(name.startswith("d ") for name in names) for names in fact.sided) and fact.is_working


def _may_set_a_factor_to_one(slip: Slip) -> bool:
    fact, left = slip.edit.fact, slip.edit.mended().essential
    is_whole = slip.edit.is_of_whole_side and fact.sided[0] != fact.sided[1]
    return slip.edit.kind == "factor" and (is_whole or (bool(left) and left != fact.essential))


def _is_of_numbers(slip: Slip) -> bool:
    """Whether matrices may be taken as numbers: they may where each premise only names something."""
    whole = (slip.target, *slip.premises)
    calls = (call for fact in whole for side in (fact.lhs, fact.rhs) for call in side.atoms(sp.Function))
    if any(call.func != Transposed and call.has(Transposed) for call in calls):
        return False
    if any(_multiplies_unit_vectors(member.expr) for fact in whole for member in fact.printed.members):
        return False
    if not any(has_matrix_product(side) for fact in whole for side in (fact.lhs, fact.rhs)):
        return True
    is_named = all(fact.lone and not has_matrix_product(fact.lhs) for fact in slip.premises)
    names = (name for fact in whole for name in fact.names)
    is_of_vectors = not any(_MATRIX.search(name) for name in names)  # whose products commute, as numbers do
    is_safe = is_named or (is_of_vectors and slip.edit.is_inner_sign and is_solid(slip.target))
    return is_safe and slip.edit.kind in ("sign", "number", "coefficient") and slip.edit.fact is slip.target


def _has_both_orders(fact: Fact) -> bool:
    """Nobody writes a b + b a of numbers."""
    sums = (whole.args for side in (fact.lhs, fact.rhs) for whole in side.atoms(sp.Add))
    pairs = ((a.args, b.args) for terms in sums for a, b in combinations(terms, 2) if a.is_Mul and b.is_Mul and a != b)
    return any(first == second[::-1] for first, second in pairs)


def _is_operator(members: Sequence[Member], edit: Edit) -> bool:
    """Whether a letter that stands only before brackets may be a function: of probability, or of what is edited."""
    alone = {name for member in members for name in member.grammar.alone}
    applied = {name for member in members for name in member.grammar.applied} - alone
    enclosing = {str(part.args[index - 1]) for part, index in edit.ancestors if part.is_Mul and index}
    is_twice = any(sum(name in m.grammar.applied for m in edit.fact.members) > 1 for name in applied & enclosing)
    return is_twice or (edit.kind == "power" and str(edit.old) in applied) or not applied.isdisjoint(EXPECTATIONS)


def _multiplies_unit_vectors(side: sp.Expr) -> bool:
    hats = (sum(any(map(_UNIT_VECTOR.match, map(str, f.free_symbols))) for f in p.args) for p in side.atoms(sp.Mul))
    return max(hats, default=0) > 1
