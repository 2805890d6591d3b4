"""Where an expression, as written, is defined; and the same expression made ready for arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache

import sympy as sp

from symgrind.model.quantity import Quantity
from symgrind.model.roots import Root
from symgrind.model.statements import Operator, Relation
from symgrind.notation.plain import to_text

CALCULUS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
# Inside these, whether a part must be defined depends on a condition or on a bound variable.
_CLOSED = (*CALCULUS, Root, sp.Piecewise)
_BRANCHED = (sp.asin, sp.acos, sp.atan, sp.acot, sp.asec, sp.acsc, sp.asinh, sp.acosh, sp.LambertW)

_Needs = Callable[[sp.Expr], list[tuple[sp.Expr, Operator]]]
_NEEDS: dict[type, _Needs] = {
    **dict.fromkeys((sp.log, sp.loggamma, sp.Chi), lambda u: [(u, ">")]),
    **dict.fromkeys((sp.tan, sp.sec), lambda u: [(sp.cos(u), "!=")]),
    **dict.fromkeys((sp.cot, sp.csc), lambda u: [(sp.sin(u), "!=")]),
    **dict.fromkeys((sp.coth, sp.csch, sp.acsch, sp.Ei), lambda u: [(u, "!=")]),
    **dict.fromkeys((sp.asin, sp.acos), lambda u: [(1 - u, ">="), (1 + u, ">=")]),
    **dict.fromkeys((sp.asec, sp.acsc), lambda u: [(u**2 - 1, ">=")]),
    **dict.fromkeys((sp.atanh, sp.erfinv), lambda u: [(1 - u, ">"), (1 + u, ">")]),
    sp.erfcinv: lambda u: [(u, ">"), (2 - u, ">")],
    sp.acoth: lambda u: [(u**2 - 1, ">")],
    sp.acosh: lambda u: [(u - 1, ">=")],
    sp.asech: lambda u: [(u, ">"), (1 - u, ">=")],
    sp.LambertW: lambda u: [(u + sp.exp(-1), ">=")],
}


@lru_cache(maxsize=2048)
def evaluated(expr: sp.Basic) -> sp.Basic:
    """The expression after SymPy's automatic rewriting, with derivatives taken. Its domain may have grown."""
    if isinstance(expr, sp.MatrixBase):
        return expr.applyfunc(evaluated)
    if not expr.args:
        return expr
    if isinstance(expr, sp.Derivative):
        return _derivative(expr)
    args = [evaluated(arg) for arg in expr.args]
    if isinstance(expr, sp.Max | sp.Min) and any(arg.is_extended_real is False or arg is sp.nan for arg in args):
        return sp.nan
    return expr.func(*args)


@lru_cache(maxsize=2048)
def as_written(expr: sp.Basic) -> sp.Basic:
    """The expression with derivatives taken and fractions worked out, and no other rewriting."""
    if not expr.args or isinstance(expr, _CLOSED):
        return expr if not expr.has(sp.Derivative) else evaluated(expr)
    if isinstance(expr, sp.Derivative):
        return _derivative(expr)
    args = tuple(map(as_written, expr.args))
    if all(arg.is_Rational for arg in args) and (expr.is_Add or expr.is_Mul or _is_small_power(expr, *args)):
        return expr.func(*args)
    return expr if args == expr.args else expr.func(*args, evaluate=False)


def difference(relation: Relation) -> sp.Expr:
    """The left side less the right, defined just where both are."""
    return sp.Add(as_written(relation.lhs), sp.Mul(-1, as_written(relation.rhs), evaluate=False), evaluate=False)


def _is_small_power(expr: sp.Expr, *args: sp.Rational) -> bool:
    return bool(expr.is_Pow and args[0] != 0 and args[1].is_Integer and abs(args[1]) <= 5000)


def _derivative(expr: sp.Derivative) -> sp.Expr:
    result = evaluated(expr.expr)
    for variable in expr.variables:
        result = derivative(result, variable)
    return result


def derivative(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The derivative away from kinks, with every part taken as real, which SymPy assumes only if it can show it."""
    known: dict[sp.Expr, sp.Expr] = {}

    def of(node: sp.Expr) -> sp.Expr:
        if node not in known:
            known[node] = rule(node) if node.args else sp.S.One if node == variable else sp.S.Zero
        return known[node]

    def rule(node: sp.Expr) -> sp.Expr:
        if isinstance(node, sp.Piecewise):
            return sp.Piecewise(*((of(value), condition) for value, condition in node.args))
        if not (node.is_Add or node.is_Mul or node.is_Pow or node.is_Function) or node.is_Matrix:
            return node.diff(variable)
        args = node.args
        moving = [(i, slope) for i, arg in enumerate(args) if (slope := of(arg)) is not sp.S.Zero]
        if not moving or isinstance(node, sp.sign | sp.floor | sp.ceiling | sp.Heaviside):
            return sp.S.Zero
        if node.is_Add:
            return sp.Add(*(slope for _, slope in moving))
        if node.is_Mul:
            return sp.Add(*(sp.Mul(*args[:i], slope, *args[i + 1 :]) for i, slope in moving))
        if node.is_Pow:
            base, power = args
            return sp.Add(*(slope * (node * sp.log(base) if i else power * base ** (power - 1)) for i, slope in moving))
        if isinstance(node, sp.Abs):
            return sp.sign(args[0]) * moving[0][1]
        if isinstance(node, sp.Mod):
            return of(args[0]) - of(args[1]) * sp.floor(args[0] / args[1])
        return sp.Add(*(node.fdiff(i + 1) * slope for i, slope in moving))

    return of(expr)


def unknown_derivatives(expr: sp.Basic) -> set[sp.Derivative]:
    """Derivatives of a paper's quantities that no formula determines, as in a differential equation."""
    found = {d for d in expr.atoms(sp.Derivative) if d.expr.has(Quantity) and not d.expr.has(*d.variables)}
    return found | {d for d in expr.atoms(sp.Derivative) if found and d.expr.has(*found)}


def with_named_derivatives(expr: sp.Basic) -> sp.Basic:
    """Each unknown derivative as a variable of its own. Taken literally it would be 0."""
    return expr.xreplace({d: sp.Symbol(to_text(d), real=True) for d in unknown_derivatives(expr)})


def guards(expr: sp.Basic) -> tuple[Relation, ...]:
    """Conditions, each with 0 on the right, that hold wherever the expression as written is a real number.

    They are necessary, but not always enough: the poles of gamma, and the insides of pieces, have none.
    """
    found = dict.fromkeys(Relation(_bare(evaluated(part), op), op, sp.S.Zero) for part, op in _needs(expr, set()))
    return tuple(guard for guard in found if not (guard.lhs.is_Rational and guard.lhs > 0))


def _bare(expr: sp.Expr, op: Operator) -> sp.Expr:
    """|u| and u² are nonzero just where u is."""
    is_shell = isinstance(expr, sp.Abs) or (expr.is_Pow and expr.exp.is_Integer and expr.exp > 0)
    return _bare(expr.args[0], op) if op == "!=" and is_shell else expr


def _needs(expr: sp.Basic, seen: set[sp.Basic]) -> Iterator[tuple[sp.Expr, Operator]]:
    if not expr.args or isinstance(expr, _CLOSED) or expr in seen:
        return
    seen.add(expr)
    if isinstance(expr, sp.Derivative):
        yield from _needs(expr.expr, seen)
        yield from ((switch, "!=") for switch in switches(expr.expr) if switch.has(*expr.variables))
        return
    for arg in expr if isinstance(expr, sp.MatrixBase) else expr.args:
        yield from _needs(arg, seen)
    if expr.is_Pow:
        exponent = evaluated(expr.exp)
        if exponent.is_number and exponent.is_integer is False:
            yield expr.base, ">" if exponent.is_negative else ">="
        elif exponent.is_nonpositive:
            yield expr.base, "!="
    elif type(expr) in _NEEDS:
        yield from _NEEDS[type(expr)](expr.args[0])


def switches(expr: sp.Basic) -> list[sp.Expr]:
    """Expressions at whose zeros the formula may jump or have a kink."""
    found = jumps(expr)
    for node in sp.preorder_traversal(expr):
        if isinstance(node, sp.Abs):
            found.append(evaluated(node.args[0]))
        elif isinstance(node, sp.Max | sp.Min):
            found += [evaluated(a - b) for i, a in enumerate(node.args) for b in node.args[:i]]
    return list(dict.fromkeys(found))


def branchings(expr: sp.Basic) -> list[Relation]:
    """The guards of each root and inverse function: at their zeros it may change branch, with no Abs to show it."""
    nodes = (node for node in sp.preorder_traversal(expr) if isinstance(node, _BRANCHED) or _is_radical(node))
    return list(dict.fromkeys(guard for node in nodes for guard in guards(node)))


def _is_radical(node: sp.Basic) -> bool:
    return bool(node.is_Pow and (power := evaluated(node.exp)).is_Rational and not power.is_Integer)


def jumps(expr: sp.Basic) -> list[sp.Expr]:
    """Expressions at whose zeros the formula may jump."""
    found: list[sp.Expr] = []
    for node in sp.preorder_traversal(expr):
        if isinstance(node, sp.sign | sp.Heaviside | sp.acot | sp.atan2):
            found.append(node.args[0])
        elif isinstance(node, sp.core.relational.Relational):
            found.append(node.lhs - node.rhs)
        elif isinstance(node, sp.floor | sp.ceiling | sp.Mod):
            found.append(sp.sin(sp.pi * (node.args[0] / node.args[1] if len(node.args) == 2 else node.args[0])))
    return list(dict.fromkeys(map(evaluated, found)))
