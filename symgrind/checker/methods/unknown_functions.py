"""Statements about any smooth function f. Examples can refute or support one.

At a point, the values of f and of its derivatives are independent numbers. So a statement is proved if it holds with a
symbol in the place of each: the product rule becomes f₁g₀ + f₀g₁ on both sides.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker.expressions.definedness import branch_points, guards, smoothness, switches
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.domain import Domain
from symgrind.checker.expressions.evaluation import as_written, inserted, rewritten, substituted
from symgrind.checker.expressions.rewriting import rebuilt
from symgrind.checker.numerics.trees import CALCULUS, INFINITE, variables_of
from symgrind.checker.provers.sign.implication import is_idle
from symgrind.checker.setting import Ambiguous
from symgrind.checker.verdict import Evidence, Examine, Inconclusive, Sample
from symgrind.model.nodes import O, is_complex, kind_of
from symgrind.model.statements import Problem, Relation, symbols_of
from symgrind.model.substitution import exchanged, rebuilt_as_written
from symgrind.notation.plain import to_text

_U = sp.Dummy("u", real=True)
# They differ in sign, symmetry and growth.
_EXAMPLES = (
    _U**2 + _U + 1,
    sp.exp(_U / 2),
    _U**3 - 2 * _U - 3,
    sp.sin(_U + 1),
    _U * sp.exp(-_U) - _U**5 / 7,
    3 - sp.cos(2 * _U),
)


_PARTS = (sp.re, sp.im, sp.arg, sp.conjugate, sp.Abs)  # these can tell that each example has real coefficients


class _Smooth(sp.Function):
    """A partial derivative of an unknown function, of the `orders` in its arguments."""

    is_real = True
    stem: str
    orders: tuple[int, ...]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return _smooth(self.stem, tuple(n + (i == argindex) for i, n in enumerate(self.orders, 1)))(*self.args)


@cache
def _smooth(stem: str, orders: tuple[int, ...]) -> type:
    return type(f"{stem}{list(orders)}", (_Smooth,), {"stem": stem, "orders": orders})


def decide_unknown_functions(problem: Problem, decide: Examine) -> Evidence | None:
    calls = [call for part in problem.parts for call in sp.ordered(part.atoms(AppliedUndef))]
    if not calls:
        return None
    for condition in problem.conditions:
        if _may_be_constant(problem, condition) and not _is_definition(condition):
            return Inconclusive("notation", f"{condition} is read as a value at one place; for a constant, put it in")
        if _is_definition(condition):
            if _is_partial(condition, problem, calls):
                return Inconclusive("notation", f"{condition} is given for some arguments only; write it as Piecewise")
            rest = Problem(problem.statement, tuple(c for c in problem.conditions if c is not condition))
            found = decide(rest.map(partial(_with_formulas, formulas={condition.lhs.name: condition.parts})))
            taken = f"{condition} is taken for every {' and '.join(map(str, condition.lhs.args))}"
            return replace(found, conditions=(*found.conditions, taken)) if found.holds else found
    for equation in filter(partial(_is_implicit, problem), problem.conditions):
        return Inconclusive("notation", f"{equation} ties its symbols; write the one that varies as a function")
    agreed, tried = [], 0
    for formulas, instance in _instances(problem, calls, decide):
        evidence, tried = decide(instance), tried + 1
        if evidence.refutes and evidence.witness:
            named = {to_text(call): to_text(formula) for call, formula in formulas.values()}
            return replace(evidence, witness=replace(evidence.witness, point=named | evidence.witness.point))
        agreed += [evidence] * evidence.holds
        if len(agreed) == 2 and evidence.holds and (proof := _proof(problem, decide)):
            return replace(proof, cross_check="it holds for two examples of each function")
    if len(agreed) < 2 and len(agreed) == tried and (proof := _proof(problem, decide)):
        return proof
    statement = problem.statement
    is_plain = isinstance(statement, Relation) and statement.op == "=" and all(map(_is_tame, statement.parts))
    is_varied = len({call.name for call in calls}) <= 3  # of more, one is a polynomial in each turn
    if is_plain and is_varied and len(agreed) == len(_EXAMPLES):
        return Sample("examples", f"there is no proof, but it holds for {len(agreed)} examples of each function")
    return Inconclusive("examples", "no example of the function is against it, but there is no proof")


def _is_tame(formula: sp.Expr) -> bool:
    """Whether examples speak for all functions: no branch turns on their size, and no limit on their growth."""
    branches = any(edge.lhs.has(AppliedUndef) for edge in branch_points(formula))
    branches |= any(g.lhs.has(AppliedUndef) for node in formula.atoms(*CALCULUS) for g in guards(node.args[0]))
    is_off_axis = any(is_complex(call) for call in formula.atoms(AppliedUndef)) and formula.has(*_PARTS)
    return not (branches or is_off_axis or switches(formula) or formula.has(sp.Limit, O, sp.Order, *INFINITE))


def _is_definition(condition: Relation) -> bool:
    """f(x) = x**2 is one. f(L) = 0 and u(x, T) = x give values at a place, as boundary conditions do."""
    call = condition.lhs
    is_general = isinstance(call, AppliedUndef) and len(condition.rhs.free_symbols & set(call.args)) == len(call.args)
    return condition.op == "=" and is_general and not condition.rhs.has(call.func)


def _may_be_constant(problem: Problem, condition: Relation) -> bool:
    """Whether it is like f(x) = q, for an x that the statement moves."""
    nodes = (node for part in problem.statement.parts for node in part.atoms(sp.Derivative, sp.Integral, sp.Sum))
    moving = {variable for node in nodes for variable in node.variables}
    return condition.op == "=" and isinstance(condition.lhs, AppliedUndef) and moving.issuperset(condition.lhs.args)


def _is_implicit(problem: Problem, condition: Relation) -> bool:
    """Whether it is like f(x, y) = 0, for a statement that takes a derivative of y by x."""
    calls = sp.Tuple(*condition.parts).atoms(AppliedUndef) if condition.op == "=" else set()
    arguments = {symbol for call in calls for symbol in call.free_symbols}
    slopes = (d for d in sp.Tuple(*problem.statement.parts).atoms(sp.Derivative) if not d.has(*(c.func for c in calls)))
    return any(x in symbols_of(condition) and d.expr.has(*(arguments - {x})) for d in slopes for x in d.variables)


def _is_partial(definition: Relation, problem: Problem, calls: list[sp.Expr]) -> bool:
    """Whether other conditions limit its arguments, while the function is needed beyond those."""
    call = definition.lhs
    limits = [c for c in problem.conditions if symbols_of(c) & set(call.args) and not _is_definition(c)]
    moves = any(node.has(call.func) for part in problem.statement.parts for node in part.atoms(*CALCULUS))
    is_elsewhere = moves or any(other != call for other in calls if other.func == call.func)
    whole = [place for place, arg in enumerate(call.args) if arg.is_integer]
    others = (arg for other in calls if other.func == call.func for i, arg in enumerate(other.args) if i in whole)
    has_slope = any(node.has(call.func) for part in problem.parts for node in part.atoms(sp.Derivative))
    is_between = any(has_slope or not rewritten(arg).is_integer for arg in others)
    return is_between or any(is_elsewhere or limit.op == "=" for limit in limits)


def _with_formulas(expr: sp.Basic, formulas: Mapping[str, tuple[sp.Expr, ...]]) -> sp.Basic:
    """`formulas` has, under each name, a call on symbols and its value."""
    if not expr.has(AppliedUndef):
        return expr
    args = [_with_formulas(arg, formulas) for arg in expr.args]
    if isinstance(expr, sp.Subs):
        return inserted(as_written(args[0]), dict(zip(expr.variables, args[2], strict=True)))
    if isinstance(expr, AppliedUndef) and expr.name in formulas and len(args) == len(formulas[expr.name][0].args):
        call, value = formulas[expr.name]
        return _called(value, dict(zip(call.args, args, strict=True)))
    return rebuilt_as_written(expr, args)


def _called(body: sp.Expr, arguments: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """A variable that the body moves is its own: with f(x) = ∫ x*t dt, the t of f(t) is another."""
    passed = {name: value for name, value in arguments.items() if value != name}
    moving = {x for node in body.atoms(sp.Derivative, *CALCULUS) for x in variables_of(node)}
    clashing = {x for x in moving if any(value.has(x) for name, value in passed.items() if name != x)}
    indefinite = {span[0] for node in body.atoms(sp.Integral) for span in node.limits if len(span) == 1}
    for x in indefinite & (clashing | set(passed)):
        raise Ambiguous(f"an antiderivative by {x} has no value at another argument; give the integral its ends")
    own = {x: sp.Dummy(x.name, **x.assumptions0) for x in clashing}
    back = {new: x for x, new in own.items()}
    return inserted(exchanged(body, own), back | {own.get(name, name): value for name, value in passed.items()})


def _general(call: sp.Expr) -> sp.Expr:
    """The call on symbols of its own."""
    return call.func(*(sp.Dummy(name, real=True) for name in "uvwpqrstabcdefghijkl"[: len(call.args)]))


def _instances(problem: Problem, calls: list[sp.Expr], decide: Examine) -> Iterator[tuple[dict[str, Any], Problem]]:
    """Each choice of examples that is proved to meet the conditions on the functions, everywhere."""
    general = {call.name: _general(call) for call in calls}
    demands, others = sp.sift(problem.conditions, lambda c: any(p.has(AppliedUndef) for p in c.parts), binary=True)
    for turn in range(len(_EXAMPLES)):
        formulas = {
            name: (call, _example(turn + place, call.args)) for place, (name, call) in enumerate(general.items())
        }
        change = partial(_with_formulas, formulas=formulas)
        real = (g for demand in demands for part in demand.parts for g in guards(part) if not g.lhs.has(AppliedUndef))
        instance = Problem(problem.statement, (*others, *real)).map(change)
        if any(part.has(AppliedUndef) for part in instance.parts):  # a function is called with two numbers of arguments
            return
        if all(decide(Problem(demand.map(change), tuple(others))).proves for demand in demands):
            yield formulas, instance


def _example(number: int, args: Sequence[sp.Symbol]) -> sp.Expr:
    """In several arguments it is neither a sum nor a product of functions of one."""
    parts = [_EXAMPLES[(number + 2 * place) % len(_EXAMPLES)].xreplace({_U: arg}) for place, arg in enumerate(args)]
    mixed = (args[0] ** 2 * arg if number % 2 == 0 else sp.exp(args[0] * arg / 3) for arg in args)
    return sp.Mul(*parts) + sp.Add(*(place * term for place, term in enumerate(mixed)))


def _proof(problem: Problem, decide: Examine) -> Evidence | None:
    if any(is_complex(arg) for part in problem.parts for call in part.atoms(AppliedUndef) for arg in call.args):
        return None  # the symbols that stand for its values are real
    if any(node.args[1].is_integer for part in problem.parts for node in part.atoms(sp.LaplaceTransform)):
        return None
    calls = {call.name: _general(call) for part in problem.parts for call in part.atoms(AppliedUndef)}
    formulas = {name: (call, _smooth(name, (0,) * len(call.args))(*call.args)) for name, call in calls.items()}
    smooth = problem.map(partial(_with_formulas, formulas=formulas))
    statement = smooth.statement
    if not isinstance(statement, Relation) or any(
        switches(d.expr) for p in statement.parts for d in p.atoms(sp.Derivative)
    ):
        return None
    if not all(
        map(_is_proper, (node for part in statement.parts for node in part.atoms(*CALCULUS) if node.has(_Smooth)))
    ):
        return None
    scales = symbols_of(*(c for c in smooth.conditions if c.op == "<<"))
    tending = scales.union(*(node.free_symbols for part in smooth.parts for node in part.atoms(O, sp.Order)))
    if any(call.has(*tending) for part in smooth.parts for call in part.atoms(_Smooth)):
        return None  # a symbol for its value would stand still
    conditions = tuple(filter(_has_names, smooth.conditions))
    needs = tuple(guard for part in statement.parts for guard in guards(part))
    if proof := _pointwise(Problem(statement, (*conditions, *needs)), decide):
        own = (guard for part in problem.statement.parts for guard in guards(part) if symbols_of(guard))
        stated = Domain.of((), (c for c in problem.conditions if not any(part.has(AppliedUndef) for part in c.parts)))
        open_ones = (g for g in own if g.lhs.has(AppliedUndef) or not is_idle(g, stated))
        return replace(proof, conditions=tuple(dict.fromkeys(map(str, open_ones))))
    if statement.op != "=" or needs:
        return None
    # An identity with an integral up to b holds if its derivative by b does, and if it holds where the range is empty.
    for node in (node for part in statement.parts for node in sp.ordered(part.atoms(sp.Integral))):
        _, low, high = node.limits[-1]
        if high.is_Symbol and not high.is_integer and not low.has(high) and not any(map(switches, statement.parts)):
            free = tuple(condition for condition in conditions if high not in symbols_of(condition))
            links = [
                statement.map(rewritten).map(partial(derivative, variable=high)),
                statement.map(partial(substituted, values={high: low})),
            ]
            proofs = [_pointwise(Problem(link, free), decide) for link in links]
            return proofs[0] if all(proofs) else None
    return None


def _has_names(condition: Relation) -> bool:
    """Whether each binder over an unknown function in it can go by a name. Only a definite integral can."""
    nodes = (node for part in condition.parts for node in part.atoms(*CALCULUS, sp.InverseLaplaceTransform))
    return all(isinstance(n, sp.Integral) and {*map(len, n.limits)} == {3} for n in nodes if n.has(_Smooth))


def _is_proper(node: sp.Expr) -> bool:
    """Whether it is an integral of a continuous function over a finite range, which exists and obeys Leibniz's rule."""
    if not isinstance(node, sp.Integral) or node.has(*INFINITE) or any(len(span) != 3 for span in node.limits):
        return False
    plain = node.function.replace(lambda part: isinstance(part, _Smooth), lambda call: sp.sin(sp.Add(*call.args)))
    habits = smoothness(as_written(plain), None)
    return habits is not None and all(u.is_positive for u, _ in habits.analytic)


def _pointwise(problem: Problem, decide: Examine) -> Evidence | None:
    names: dict[sp.Expr, sp.Symbol] = {}

    def named(node: sp.Basic) -> sp.Basic:
        if not node.has(_Smooth):
            return node
        if isinstance(node, sp.Integral | sp.LaplaceTransform):
            return sp.Add(*(weight * name(part) for weight, part in _by_linearity(node)))
        return name(node) if isinstance(node, _Smooth) else rebuilt(node, [named(arg) for arg in node.args])

    def name(part: sp.Expr) -> sp.Expr:
        if not part.has(_Smooth) or not (isinstance(part, _Smooth | sp.Integral | sp.LaplaceTransform)):
            return named(part)
        return names.setdefault(sp.expand_mul(part), sp.Symbol(f"[{len(names)}]", **kind_of(part)))

    evidence = decide(problem.map(lambda part: named(rewritten(part))))
    return (
        replace(evidence, detail=f"whatever the functions are, {evidence.detail}", conditions=())
        if evidence.proves
        else None
    )


def _by_linearity(node: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Weights and simpler parts. The transform of a derivative is written by that of the function."""
    x = node.args[1] if isinstance(node, sp.LaplaceTransform) else node.limits[0][0]
    if isinstance(node, sp.Integral) and len(node.limits) > 1:
        yield sp.S.One, node
        return
    for term in sp.Add.make_args(sp.expand_mul(node.args[0])):
        weight, moving = term.as_independent(x, as_Add=False)
        if weight.has(_Smooth):
            weight, moving = sp.S.One, term
        if isinstance(node, sp.Integral):
            _, low, high = node.limits[0]
            yield weight, sp.S.Zero if low == high else sp.Integral(moving.xreplace({x: _U}), (_U, low, high))
            continue
        s = node.args[2]
        while isinstance(moving, _Smooth) and moving.args == (x,) and moving.orders[0]:
            moving = _smooth(moving.stem, (moving.orders[0] - 1,))(x)
            yield -weight, moving.func(0)
            weight *= s
        yield weight, sp.LaplaceTransform(moving, x, s)
