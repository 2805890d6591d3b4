"""Dimensional analysis in which some dimensions are unknown: each is a product of powers of base units and unknowns."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.read.latex.operators import operator_name

Powers = dict[str, Fraction]  # of base units, and of unknowns, whose keys begin with ?
_OPERATORS: dict[str, Powers] = {
    "dot": {},
    "cross": {},
    "material": {"s": Fraction(-1)},
    "laplacian": {"m": Fraction(-2)},
}
_OPERATORS |= {name: {"m": Fraction(-1)} for name in ("grad", "div", "curl")}


class Clash(Exception):
    def __init__(self, first: sp.Expr | None, second: sp.Expr, mismatch: Powers) -> None:
        self.first, self.second, self.mismatch = first, second, mismatch


class Unknown(Exception):
    """The formula has a part whose dimension cannot be told."""


def combined(first: Powers, second: Powers, power: Fraction | int = 1) -> Powers:
    summed = {key: first.get(key, 0) + power * second.get(key, 0) for key in first | second}
    return {key: Fraction(value) for key, value in summed.items() if value}


def unknowns(powers: Powers) -> int:
    return sum(key.startswith("?") for key in powers)


class Analysis:
    def __init__(self, known: Callable[[str], Powers], raised: tuple[int, Fraction] | None = None) -> None:
        self.known = known
        self.raised = raised  # the number of the part to which another power is given, and that power
        self.parts = self.comparisons = 0
        self.has_operators = False
        self.open: list[Powers] = []  # mismatches that have unknowns, and so say something about them

    def alike(self, terms: list[sp.Expr]) -> Powers:
        found = [(term, self.of(term)) for term in terms if not term.has(sp.oo, sp.S.Zero)]
        for n, (term, powers) in enumerate(found):
            for other, theirs in found[:n]:
                mismatch = combined(powers, theirs, -1)
                if unknowns(mismatch):
                    self.open.append(mismatch)
                elif mismatch:
                    raise Clash(other, term, mismatch)
                else:
                    self.comparisons += 1
        return min((powers for _, powers in found), key=unknowns, default={})

    def of(self, expr: sp.Expr) -> Powers:
        self.parts += 1
        power = self.raised[1] if self.raised and self.raised[0] == self.parts else 1
        return combined({}, self._of(expr), power)

    def _of(self, expr: sp.Expr) -> Powers:
        if expr.is_Symbol and expr.name.startswith("Delta_") and self.has_operators:
            raise Unknown  # it may be a Laplacian
        if expr.is_Symbol or (isinstance(expr, AppliedUndef) and not operator_name(expr)):
            return self.known(expr.name)
        if expr.is_Atom or isinstance(expr, sp.log):
            return {}
        if expr.is_Add or isinstance(expr, sp.Abs) or operator_name(expr) in ("d", "mean", "norm", "sum"):
            return self.alike(list(expr.args[:1] if operator_name(expr) else expr.args))
        if operator_name(expr) in _OPERATORS:
            self.has_operators = True
            return reduce(combined, map(self.of, expr.args), _OPERATORS[operator_name(expr)])
        if expr.is_Pow and (exponent := expr.exp.doit()).is_Rational:
            return combined({}, self.of(expr.base), Fraction(exponent.p, exponent.q))
        if expr.is_Mul or isinstance(expr, sp.Derivative | sp.Integral):
            variables = [] if expr.is_Mul else expr.variables
            total: Powers = {}
            for factor in expr.args if expr.is_Mul else expr.args[:1]:
                total = combined(total, self.of(factor))
            for variable in variables:
                total = combined(total, self.of(variable), -1 if isinstance(expr, sp.Derivative) else 1)
            return total
        if isinstance(expr, sp.exp | sp.sin | sp.cos | sp.tan | sp.tanh):
            inside = self.of(expr.args[0])
            if inside and not unknowns(inside):
                raise Clash(None, expr.args[0], inside)
            self.open += [inside] if inside else []
            return {}
        raise Unknown
