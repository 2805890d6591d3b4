"""A link that survives screening is made again in symbols, and put to the checker. Only that makes it a link."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from symgrind.checker import NoValue, balls, decide, enclose, precision
from symgrind.manuscript.graph.numerics import Transposed, sample
from symgrind.manuscript.graph.terms import as_scalar, symbol
from symgrind.model.results import Verdict
from symgrind.model.statements import Problem, Relation
from symgrind.read.latex.operators import is_vector

Equation = tuple[sp.Expr, sp.Expr]
_MAX_SIZE = 1500  # operations
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.sin: sp.asin, sp.cos: sp.acos, sp.tan: sp.atan, sp.tanh: sp.atanh}
_INVERSES |= {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan, sp.sinh: sp.asinh, sp.Abs: lambda value: value}


@dataclass(frozen=True)
class Step:
    """The conclusion, and each premise with the symbol that it is solved for. All symbols are taken as positive."""

    conclusion: Equation
    premises: tuple[tuple[Equation, str], ...]
    rounding: float = 0  # the share by which decimal coefficients may put it out
    as_numbers: bool = False  # matrices may be taken as numbers, as it is only to show that a slip is mended


def is_confirmed(step: Step) -> bool:
    if isinstance(step.conclusion[0], sp.Limit):
        return decide(Problem(Relation(step.conclusion[0], "=", step.conclusion[1]))).verdict.holds
    equations = (step.conclusion, *(equation for equation, _ in step.premises))
    if not step.as_numbers and any(has_matrix_product(side) for equation in equations for side in equation):
        return _holds_for_matrices(step)
    rules = _solutions([(tuple(map(as_scalar, equation)), name) for equation, name in step.premises])
    lhs, rhs = (as_scalar(side).xreplace(rules) for side in step.conclusion)
    if lhs.has(sp.nan, sp.zoo) or rhs.has(sp.nan, sp.zoo) or sp.count_ops(lhs) + sp.count_ops(rhs) > _MAX_SIZE:
        return False
    if step.rounding:
        return _agrees_within(lhs, rhs, step.rounding)
    if lhs == rhs:
        return True
    if lhs.has(sp.I) or rhs.has(sp.I):
        return bool(sp.expand((lhs - rhs).rewrite(sp.exp).as_numer_denom()[0]) == 0)
    claim = Relation(lhs, "=", rhs)
    verdict = decide(Problem(claim)).verdict
    signs = tuple(Relation(value, ">", sp.S.Zero) for value in rules.values() if value.is_positive is None)
    slopes = sorted(sp.Tuple(*rules.values()).atoms(sp.tan, sp.cot), key=str)  # their angles may be meant to be acute
    acute = tuple(Relation(sign * slope.args[0], "<", sp.pi / 2) for slope in slopes for sign in (1, -1))
    for conditions in dict.fromkeys((signs, signs + acute)):
        if verdict == Verdict.REFUTED and conditions:
            verdict = decide(Problem(claim, conditions)).verdict
    return verdict.holds


def _solutions(premises: list[tuple[Equation, str]]) -> dict[sp.Symbol, sp.Expr]:
    """A premise that cannot be solved, or that the others imply, is left out: the claim must hold without it."""
    rules: dict[sp.Symbol, sp.Expr] = {}
    for (lhs, rhs), name in premises:
        value = solution(lhs.xreplace(rules), rhs.xreplace(rules), symbol(name))
        if value is None:
            continue
        rules = {other: old.xreplace({symbol(name): value}) for other, old in rules.items()} | {symbol(name): value}
    return rules


def solution(lhs: sp.Expr, rhs: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """By undoing one operation after another while x is in one place, and then as a linear or quadratic equation."""
    lhs, rhs = (rhs, lhs) if not lhs.has(x) else (lhs, rhs)
    while lhs != x and lhs.has(x) and not rhs.has(x):
        if lhs.is_Add or lhs.is_Mul:
            other, own = lhs.as_independent(x, as_Add=lhs.is_Add)
            if own == lhs:
                break
            lhs, rhs = own, rhs - other if lhs.is_Add else rhs / other
        elif lhs.is_Pow and not lhs.exp.has(x):
            lhs, rhs = lhs.base, rhs ** (1 / lhs.exp)
        elif lhs.is_Pow and not lhs.base.has(x):
            lhs, rhs = lhs.exp, sp.log(rhs) / sp.log(lhs.base)
        elif lhs.func in _INVERSES:
            lhs, rhs = lhs.args[0], _INVERSES[lhs.func](rhs)
        else:
            break
    if lhs == x and not rhs.has(x):
        return rhs
    numerator = (lhs - rhs).as_numer_denom()[0]
    if not numerator.has(x) or not numerator.is_polynomial(x) or sp.count_ops(numerator) > _MAX_SIZE / 5:
        return None
    terms = {power: value for (power,), value in sp.Poly(numerator, x).terms()}
    if len(terms) == 2:
        (high, a), (low, b) = sorted(terms.items(), reverse=True)
        return (-b / a) ** sp.Rational(1, high - low)
    if set(terms) == {0, 1, 2}:
        return (sp.sqrt(terms[1] ** 2 - 4 * terms[2] * terms[0]) - terms[1]) / (2 * terms[2])
    return sp.S.Zero if set(terms) == {1} else None


def _agrees_within(lhs: sp.Expr, rhs: sp.Expr, share: float) -> bool:
    agreed = 0
    for trial in range(5):
        point = {s: Fraction(sample(s.name, trial)) for s in lhs.free_symbols | rhs.free_symbols}
        try:
            with precision(100):
                left, right = (enclose(side, balls(point)) for side in (lhs, rhs))
                agreed += bool(abs(left - right) <= abs(right) * share)
        except NoValue:
            continue
    return agreed > 2


def has_matrix_product(side: sp.Expr) -> bool:
    """A sum of vectors with scalar coefficients behaves as numbers do; anything more does not."""
    for part in sp.preorder_traversal(side):
        vectors = [argument for argument in part.args if _is_matrix(argument)]
        if part.func == Transposed or len(vectors) > (1 if part.is_Mul else len(part.args) if part.is_Add else 0):
            return True
    return False


def _is_matrix(expr: sp.Expr) -> bool:
    return any(map(is_vector, expr.free_symbols))


def _holds_for_matrices(step: Step) -> bool:
    """With products kept in their order. A premise must give a matrix as a sum of others."""
    transposed = {s for side in step.conclusion for part in side.atoms(Transposed) for s in part.free_symbols}

    def ordered(expr: sp.Expr, flip: bool = False) -> sp.Expr:
        if expr in rules:
            return ordered(rules[expr], flip)
        if expr.is_Symbol and (is_vector(expr) or expr in transposed or expr.name[0].isupper()):
            return sp.Symbol(expr.name + "'" * flip, commutative=False)
        if expr.func == Transposed:
            return ordered(expr.args[0], not flip)
        parts = [ordered(argument, flip) for argument in expr.args]
        return expr.func(*(parts[::-1] if flip and expr.is_Mul else parts)) if parts else expr

    rules: dict[sp.Expr, sp.Expr] = {}
    differences = []
    for (lhs, rhs), name in step.premises:
        lone, other = (lhs, rhs) if lhs == symbol(name) else (rhs, lhs)
        if lone == symbol(name) and not any(other.has(*[key]) and value.has(lone) for key, value in rules.items()):
            rules[lone] = other
        else:
            differences.append((lhs, rhs))
    try:
        goal, *given = (sp.expand(ordered(lhs) - ordered(rhs)) for lhs, rhs in (step.conclusion, *differences))
    except RecursionError:
        return False
    return goal == 0 or any(sp.expand(goal - sign * premise) == 0 for premise in given for sign in (1, -1))
