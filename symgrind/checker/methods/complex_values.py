"""Statements about complex values. Each is reduced to real ones; failing that, it is tried with complex balls."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from operator import attrgetter
from typing import Any

import sympy as sp
from flint import acb

from symgrind.checker.expressions.complex_parts import Irreducible, Pair, Splitter, coordinates
from symgrind.checker.expressions.derivatives import with_named_derivatives
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, rewritten
from symgrind.checker.expressions.rewriting import restored
from symgrind.checker.numerics.balls import ball, by_flint, enclose, finite, precision
from symgrind.checker.numerics.conditions import ZERO, NoValue, Signs, Unknown
from symgrind.checker.numerics.evaluator import Evaluator
from symgrind.checker.numerics.trees import BINDERS, calls_in
from symgrind.checker.provers.sign.implication import is_idle
from symgrind.checker.provers.sign.rules import quick_signs
from symgrind.checker.provers.thorough import is_zero
from symgrind.checker.refute.witnesses import exact_text, shown
from symgrind.checker.sampling import may_vanish, searching_points
from symgrind.checker.setting import moving_in
from symgrind.checker.verdict import Counterexample, Evidence, Examine, Inconclusive, Sample, weakest
from symgrind.functions import Function
from symgrind.model.nodes import is_complex
from symgrind.model.results import Witness
from symgrind.model.statements import Problem, Relation, Statement, symbols_of
from symgrind.notation.plain import to_text

_POINTS, _DEEP_POINTS = 60, 3
_BITS, _DEEP_BITS = 256, 1024
_PARTS = ("real", "imaginary")


def decide_complex(problem: Problem, decide: Examine) -> Evidence | None:
    if not any(map(is_complex, problem.parts)):
        return None
    for equation in filter(_may_hide_phasor, problem.conditions):
        mend = "declare each complex one, as in complex(H), or equate the two parts"
        return Inconclusive("notation", f"all symbols of the complex equation {equation} are taken as real; {mend}")
    statement = problem.statement.map(with_named_derivatives)
    try:
        conditions = real_conditions(problem.conditions)
    except Irreducible as reason:
        return Inconclusive("complex values", f"in a condition, {reason}")
    split = _splitter(conditions)
    try:
        links = _real_links(statement, split) if isinstance(statement, Relation) else [statement.map(split.real)]
    except Irreducible as reason:
        if (
            isinstance(statement, Relation)
            and statement.op == "="
            and not any(p.has(*BINDERS) for p in statement.parts)
        ):
            return _by_complex_balls(statement, conditions)
        return Inconclusive("complex values", str(reason))
    if any(is_complex(x) for link in links for x in moving_in(link)):
        return Inconclusive("complex values", "the variable of an integral or a shape must be real")
    found = (decide(Problem(link, (*conditions, *split.needs))) for link in links)
    evidence = weakest(
        replace(part, detail=f"in the {name} part, {part.detail}") if len(links) > 1 and not part.holds else part
        for name, part in zip(_PARTS, found, strict=False)
    )
    for node in _in_doubt(split.binders, links, evidence):
        if not decide(Problem(Relation(node, "=", node), (*conditions, *split.needs))).holds:
            return Inconclusive("complex values", f"it is not shown that {to_text(node)[:80]} exists as a real number")
    domain = Domain.of((), conditions)
    sides = [str(need) for need in split.needs if not is_idle(need, domain)] if evidence.holds else []
    return replace(evidence, conditions=tuple(dict.fromkeys((*evidence.conditions, *sides))))


def _in_doubt(binders: list[sp.Expr], links: Sequence[Statement], evidence: Evidence) -> list[sp.Expr]:
    """A proof says nothing of those that re() or im() has dropped. A refutation may only show that one is not real."""
    if evidence.refutes:
        return [node for node in binders if _has_cuts(node.args[0])]
    kept = sp.Tuple(*(part for link in links for part in link.parts))
    return [node for node in binders if evidence.holds and not kept.has(node)]


def _may_hide_phasor(condition: Relation) -> bool:
    """With a real H, H*(1 + i*w) = 1 says that w is 0. Only a + i*b = ... plainly names two real parts."""
    if condition.op != "=" or any(map(is_complex, symbols_of(condition))) or not any(map(is_complex, condition.parts)):
        return False
    pairs = (rewritten(side).as_independent(sp.I, as_Add=True) for side in condition.parts)
    return not (all(map(is_complex, condition.parts)) and any(a.is_Symbol and (b / sp.I).is_Symbol for a, b in pairs))


def real_parts(expr: sp.Expr, conditions: Iterable[Relation] = ()) -> Pair:
    """The real and imaginary parts, as real formulas. Raises Irreducible if they have no closed form."""
    real, imaginary = _splitter(real_conditions(conditions))(expr)
    return restored(real), restored(imaginary)


def real_conditions(conditions: Iterable[Relation]) -> tuple[Relation, ...]:
    plain, others = sp.sift(conditions, lambda c: not any(map(is_complex, c.parts)), binary=True)
    split = _splitter(plain)
    return (*plain, *(link for condition in others for link in _real_links(condition, split)), *split.needs)


def _splitter(conditions: Iterable[Relation]) -> Splitter:
    domain = Domain.of((), (condition.map(with_named_derivatives) for condition in conditions))

    def signs(expr: sp.Expr) -> Signs:
        found = quick_signs(expr, domain.including(expr.free_symbols))
        return ZERO if len(found) > 1 and may_vanish(expr, domain) and is_zero(expr, domain) else found

    return Splitter(signs)


def _real_links(relation: Relation, split: Splitter) -> list[Relation]:
    if relation.op not in ("=", "!=", "~"):
        return [relation.map(split.real)]
    (a, b), (c, d) = map(split, relation.parts)
    if relation.op == "!=":
        return [Relation((a - c) ** 2 + (b - d) ** 2, "!=", sp.S.Zero)]
    return [replace(relation, lhs=left, rhs=right) for left, right in [(a, c), (b, d)][: 1 if b == d == 0 else 2]]


class _PrincipalBranches(Evaluator[acb]):
    def constant(self, node: sp.Expr) -> Callable[[Any], acb]:
        return lambda at: acb(0, 1) if node is sp.I else acb(enclose(node, {}))

    def power(self, node: sp.Expr) -> Callable[[acb, acb], acb]:
        return lambda base, exponent: finite(base**exponent)

    def function(self, record: Function, args: tuple[sp.Expr, ...]) -> Callable[..., acb]:
        def value(*values: acb) -> acb:
            if isinstance(record.flint, str) and hasattr(acb, record.flint):
                return finite(by_flint(record, *values))
            if record.name == "Abs":
                return acb(abs(values[0]))
            if record.branches or record.inert:
                raise Unknown(record.name)
            return self.indirectly(record, args, *values)

        return value

    def other(self, node: sp.Expr, at: Any) -> acb:
        parts = {sp.re: attrgetter("real"), sp.im: attrgetter("imag"), sp.arg: acb.arg, sp.conjugate: acb.conjugate}
        if type(node) not in parts:
            raise Unknown(type(node).__name__)
        return acb(parts[type(node)](self(node.args[0], at)))

    def signs(self, value: acb) -> Signs:
        raise Unknown("a formula in pieces")


def _by_complex_balls(equation: Relation, conditions: tuple[Relation, ...]) -> Evidence:
    evaluate, symbols = _PrincipalBranches(), symbols_of(equation)
    names = {symbol: coordinates(symbol) if is_complex(symbol) else (symbol,) for symbol in symbols}
    domain, agreed = Domain.of(chain(*names.values()), conditions), 0
    for point in searching_points(domain, _POINTS, {}):
        try:
            with precision(_DEEP_BITS if agreed < _DEEP_POINTS else _BITS):
                at = {symbol: acb(*(ball(point[name]) for name in own)) for symbol, own in names.items()}
                left, right = (evaluate(as_written(side), at) for side in equation.parts)
                if not (left - right).contains(0):
                    place = {symbol.name: exact_text(value) for symbol, value in point.items()}
                    detail = f"the sides differ by {shown(abs(left - right), 3)}, confirmed with error bounds"
                    return Counterexample("counterexample", detail, Witness(place, _shown(left), _shown(right)))
                agreed += bool((left - right).rad() < abs(left).max(1) * 1e-50)
        except Unknown as unknown:
            return Inconclusive("search", f"there are no error bounds here for {unknown} of a complex number")
        except NoValue:
            continue
    if agreed < (_POINTS // 3 if symbols else 1):
        return Inconclusive("search", f"no proof, and the sides could be compared at only {agreed} points")
    has_kinks = any(modulus.free_symbols for part in equation.parts for modulus in part.atoms(sp.Abs))
    if has_kinks or (symbols and any(map(_has_cuts, equation.parts))):
        return Inconclusive("search", "nothing was found against it, but it may fail beyond a kink or a branch cut")
    return Sample("search", f"no proof, but nothing against it{f' at {agreed} points' * bool(symbols)}, to 50 digits")


def _has_cuts(formula: sp.Expr) -> bool:
    """Whether a root, logarithm or inverse function is taken of something that varies."""
    roots = (power.base for power in formula.atoms(sp.Pow) if not rewritten(power.exp).is_integer)
    inverses = (call for call, record in calls_in(formula) if record.branch_cuts(*call.args))
    return any(part.free_symbols for part in chain(roots, inverses, formula.atoms(sp.arg)))


def _shown(value: acb) -> str:
    return f"{shown(value.real)} + {shown(value.imag)}j".replace("+ -", "- ")
