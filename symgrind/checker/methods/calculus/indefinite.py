"""An equation with indefinite integrals claims an antiderivative: it holds if the derivatives of its sides agree."""

import sympy as sp

from symgrind.checker.expressions.binders import outermost
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.provers.limits.outcomes import OutOfReach
from symgrind.model.statements import Relation, Statement
from symgrind.model.substitution import exchanged


def indefinite_integrals(statement: Statement) -> list[sp.Integral]:
    nodes = (node for part in statement.parts for node in outermost(part) if isinstance(node, sp.Integral))
    return [node for node in dict.fromkeys(nodes) if len(node.limits[-1]) == 1]


def differentiated(statement: Statement) -> Relation:
    nodes = indefinite_integrals(statement)
    variables = {node.limits[-1][0] for node in nodes}
    if not isinstance(statement, Relation) or statement.op != "=" or len(variables) > 1:
        raise OutOfReach("an indefinite integral is known only up to a constant; give its ends")
    (x,) = variables
    return statement.map(lambda side: _derivative(side, x, nodes))


def _derivative(side: sp.Expr, x: sp.Symbol, nodes: list[sp.Integral]) -> sp.Expr:
    names = {node: sp.Dummy(real=True) for node in nodes if side.has(node)}
    if not names:
        return sp.Derivative(side, x, evaluate=False)
    plain = rewritten(exchanged(side, names))
    factors = {node: derivative(plain, name) for node, name in names.items()}
    if any(factor.has(x, *names.values()) for factor in factors.values()):
        raise OutOfReach("an indefinite integral is known only up to a constant, which does not cancel here")
    others = plain.xreplace(dict.fromkeys(names.values(), sp.S.Zero))
    terms = [sp.Mul(factor, _integrand(node), evaluate=False) for node, factor in factors.items()]
    return sp.Add(*terms, *[sp.Derivative(others, x, evaluate=False)] * bool(others != 0), evaluate=False)


def _integrand(node: sp.Integral) -> sp.Expr:
    return sp.Integral(node.function, *node.limits[:-1]) if len(node.limits) > 1 else node.function
