"""The one way into the checker: offer a statement to each method in turn, until one takes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, product

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker.expressions.binders import crosses_slope, outermost
from symgrind.checker.expressions.definedness import guards
from symgrind.checker.expressions.evaluation import inserted
from symgrind.checker.expressions.rewriting import certified_signs
from symgrind.checker.methods.approximation import decide_approximation
from symgrind.checker.methods.calculus.cases import decide_calculus
from symgrind.checker.methods.calculus.shared_sums import decide_shared_sums
from symgrind.checker.methods.complex_values import decide_complex
from symgrind.checker.methods.equation import decide_equation
from symgrind.checker.methods.implicit import decide_implicit
from symgrind.checker.methods.inequality import decide_inequality
from symgrind.checker.methods.kinks import at_kinks, at_lost_points
from symgrind.checker.methods.matrices import decide_matrices
from symgrind.checker.methods.number import decide_number
from symgrind.checker.methods.readings import is_real_and_scalar
from symgrind.checker.methods.rounding import (
    by_rounded_coefficients,
    has_parts,
    with_decimals_back,
    with_named_decimals,
)
from symgrind.checker.methods.shape.zeros import decide_shape
from symgrind.checker.methods.transforms import decide_transforms
from symgrind.checker.methods.unknown_functions import decide_unknown_functions
from symgrind.checker.numerics.cross_check import Disagreement
from symgrind.checker.numerics.trees import INFINITE, calls_in
from symgrind.checker.provers.sign.implication import is_idle
from symgrind.checker.setting import Ambiguous, Setting, moving_in, require_no_ties, with_definition
from symgrind.checker.verdict import Evidence, Examine, Inconclusive, result_of, weakest
from symgrind.model.nodes import det, holds_matrix, is_complex, kind_of
from symgrind.model.quantity import Quantity
from symgrind.model.results import Result, Witness
from symgrind.model.statements import Problem, Relation
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.running.time_limits import expiries

_STAND_IN = re.compile(r"§(\d+)§")


def decide(problem: Problem) -> Result:
    """Decide in this process, with no time limit."""
    before = expiries()
    evidence = examine(problem)
    return result_of(evidence, expiries() > before)


def examine(problem: Problem, rounded: bool = False) -> Evidence:
    """The symbols are numbered in the order in which they are written, so that their names can have no effect.

    If `rounded`, each real equation to which the statement is reduced may have its decimals rounded.
    """
    if not rounded and (equation := _rounded_in_parts(problem)):
        exact = examine(replace(problem, statement=equation))
        return exact if exact.holds else examine(problem, rounded=True)
    nodes = (node for part in problem.parts for node in sp.preorder_traversal(part))
    symbols = list(dict.fromkeys(node for node in nodes if type(node) is sp.Symbol and node.is_complex))
    numbered = {s: sp.Symbol(f"§{place:03}§", **s.assumptions0) for place, s in enumerate(symbols)}
    problem = problem.map(lambda part: exchanged(part, numbered)) if numbered else problem
    problem, decimals = with_named_decimals(problem) if rounded and has_parts(problem) else (problem, {})
    with certified_signs():
        evidence = _examined(problem, decimals if rounded else None)

    def named(text: str) -> str:
        return _STAND_IN.sub(lambda found: symbols[int(found[1])].name, text)

    witness = evidence.witness
    if witness:
        point = dict(sorted((named(name), named(value)) for name, value in witness.point.items()))
        witness = Witness(point, named(witness.left), named(witness.right))
    return replace(
        evidence, detail=named(evidence.detail), witness=witness, conditions=tuple(map(named, evidence.conditions))
    )


def _rounded_in_parts(problem: Problem) -> Relation | None:
    """As an equation, an approximation of matrices or complex values that only its decimals can explain."""
    statement = problem.statement
    if not (isinstance(statement, Relation) and statement.op == "~" and statement.decimals and has_parts(problem)):
        return None
    return None if any(condition.op == "<<" for condition in problem.conditions) else replace(statement, op="=")


def _examined(problem: Problem, rounded: dict[sp.Symbol, sp.Expr] | None = None) -> Evidence:
    """`rounded` has the decimals that go by a name until the problem is real and scalar; None if all are exact."""
    if rounded and is_real_and_scalar(problem):
        problem, rounded = with_decimals_back(problem, rounded), {}
    again = partial(_examined, rounded=rounded)
    try:
        if rounded is not None and is_real_and_scalar(problem) and (fitted := by_rounded_coefficients(problem)):
            return fitted
        if reduced := next(filter(None, (reduction(problem, again) for reduction in REDUCTIONS)), None):
            return reduced
        if doubt := at_lost_points(problem):
            return doubt
        setting = Setting.of(problem)
        evidence = next(filter(None, (method(setting) for method in _methods(again))), None)
        if evidence and evidence.holds:
            evidence = weakest(chain([evidence], at_kinks(setting, again)))
    except Ambiguous as reason:
        return Inconclusive("none", str(reason))
    except Disagreement as reason:
        return Inconclusive("cross-check", str(reason))
    if evidence is None or not evidence.holds:
        return evidence or Inconclusive("none", "no method applies to such a statement")
    sides = (str(guard) for guard in setting.guards if not is_idle(guard, setting.stated))
    return replace(evidence, conditions=tuple(dict.fromkeys((*evidence.conditions, *sides))))


def _with_open_binders(problem: Problem, decide: Examine) -> Evidence | None:
    """An integral along an unknown derivative has no value here. As a mere name it may still cancel."""
    nodes = [node for part in problem.parts if part.has(sp.Derivative) for node in outermost(part)]
    if not (names := {node: sp.Dummy(**kind_of(node)) for node in nodes if crosses_slope(node)}):
        return None
    named = problem.map(partial(exchanged, parts=names))
    slopes = sp.Tuple(*named.parts).atoms(sp.Derivative)
    stands_still = isinstance(named.statement, Relation) and not any(slope.has(*names.values()) for slope in slopes)
    if stands_still and all(c.op != "<<" for c in named.conditions) and (evidence := decide(named)).proves:
        return evidence
    return Inconclusive("notation", f"{to_text(next(iter(names)))} needs a formula for its derivative; substitute one")


def _with_definitions(problem: Problem, decide: Examine) -> Evidence | None:
    """The other reductions know nothing of definitions, so those are put in first, and places last."""
    equations = [condition for condition in problem.conditions if condition.op == "="]
    is_approximate = any(condition.op == "<<" for condition in problem.conditions)
    has_impulse = any(part.has(sp.DiracDelta) for part in problem.statement.parts)
    if not equations or (is_real_and_scalar(problem) and not (is_approximate or has_impulse)):
        return None
    if defined := with_definition(problem):
        return decide(defined)
    moving, named = moving_in(problem.statement), list(_named_values(equations))
    if all(name in moving for _, name, _ in named):
        require_no_ties(problem)
    for condition, name, value in sorted(named, key=lambda item: item[1] in moving):
        others = (other for other in problem.conditions if other is not condition)
        if is_complex(name) and not is_complex(value):  # so that a root in it may still be complex
            value = sp.Add(value, sp.Mul(0, sp.I, evaluate=False), evaluate=False)
        rest = Problem(problem.statement, (*others, *_where_defined(value)))
        return decide(rest.map(partial(inserted, values={name: value})))
    return None


def _named_values(equations: list[Relation]) -> Iterator[tuple[Relation, sp.Symbol, sp.Expr]]:
    """A name that is set equal to a complex value, a matrix or an unknown function is no real variable."""
    for order, equation in product((1, -1), equations):
        name, value = equation.parts[::order]
        is_name = name.is_Symbol and not (value.has(name) or isinstance(name, Quantity) or name.is_integer)
        is_name &= not (value.has(AppliedUndef) and value.has(sp.Limit, *INFINITE))  # an example may make it infinite
        # Beside a symbol for a matrix, k is k times the identity.
        is_name &= equation.lhs.is_commutative or not equation.lhs.is_Symbol or holds_matrix(equation.rhs)
        if is_name and not isinstance(equation.lhs, AppliedUndef) and not is_real_and_scalar(Problem(equation)):
            yield equation, name, value


def _where_defined(value: sp.Expr) -> Iterator[Relation]:
    """Its guards, if it is real; no pole, and no logarithm of 0; and no division by 0 or by a singular matrix."""
    yield from () if is_complex(value) else (guard for guard in guards(value) if guard.op != "!=")
    yield from (guard for call, _ in calls_in(value) for guard in guards(call) if guard.op == "!=")
    yield from (Relation(call.args[0], "!=", sp.S.Zero) for call in sp.ordered(value.atoms(sp.log)))
    for power in (power for power in sp.ordered(value.atoms(sp.Pow)) if power.exp.is_negative):
        yield Relation(power.base if power.base.is_commutative else det(power.base), "!=", sp.S.Zero)


# Each turns a statement of its kind into others, about real numbers in the end. It gives None for any other.
REDUCTIONS: tuple[Callable[[Problem, Examine], Evidence | None], ...] = (
    _with_open_binders,
    _with_definitions,
    decide_matrices,
    decide_unknown_functions,
    decide_transforms,
    decide_approximation,
    decide_complex,
)


def _methods(decide: Examine) -> tuple[Callable[[Setting], Evidence | None], ...]:
    """Each gives None for a statement that is not of its kind. The first to answer decides."""
    return (
        partial(decide_implicit, decide=decide),
        decide_shared_sums,
        partial(decide_calculus, decide=decide),
        decide_number,
        decide_shape,
        decide_inequality,
        decide_equation,
    )
