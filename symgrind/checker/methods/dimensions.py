"""Dimensional analysis, with fractional and symbolic powers. Angles are pure numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.matrices import Misfit, entries_of
from symgrind.checker.expressions.rewriting import restored
from symgrind.checker.verdict import Clash, Evidence, Exact, Inconclusive, result_of
from symgrind.model.nodes import Grid, O, det, eye, holds_matrix, trace, transpose
from symgrind.model.quantity import Quantity
from symgrind.model.results import Result, Witness
from symgrind.model.roots import Root
from symgrind.model.statements import Numerical, Shape, Statement
from symgrind.notation.plain import to_text
from symgrind.read.units import Dimension, read_unit

Units = Mapping[sp.Symbol, Dimension]
Powers = dict[str, sp.Expr] | None  # None fits anything: it is the dimension of 0, and of a symbol with no unit
_LIKE_THEIR_PARTS = (sp.Add, sp.Max, sp.Min, sp.Abs, sp.Mod, sp.floor, sp.ceiling, sp.re, sp.im, sp.conjugate)


class _Clash(Exception):
    def __init__(self, witness: Witness, detail: str) -> None:
        self.witness, self.detail = witness, detail


def dimension_evidence(statement: Statement, units: Units | None = None) -> Evidence:
    """Proved, refuted, or undecided if a unit is missing. A quantity brings its own unit."""
    analysis = _Analysis(units or {})
    try:
        analysis.statement(statement)
    except _Clash as clash:
        if not _mended_by_joining_logs(statement, analysis):
            return Clash("dimensions", clash.detail, clash.witness)
    if analysis.missing:
        return Inconclusive("dimensions", f"no unit is given for {', '.join(sorted(analysis.missing))}")
    return Exact("dimensions", "all terms agree in dimension")


def check_dimensions(statement: Statement, units: Units | None = None) -> Result:
    return result_of(dimension_evidence(statement, units))


def _worked_out(side: sp.Expr) -> sp.Expr | list[sp.Expr]:
    """The entries of a matrix formula, or a scalar with its determinants expanded, where the entries are given."""
    if isinstance(side, sp.MatrixBase):
        return list(side)
    if not holds_matrix(side) or not all(symbol.is_commutative for symbol in side.atoms(sp.Symbol, sp.MatrixSymbol)):
        return side
    try:
        found = entries_of(side, {})
    except Misfit:  # which the method for matrices reports
        return sp.S.Zero
    return [entry for row in found for entry in row] if isinstance(found, list) else found


def _mended_by_joining_logs(statement: Statement, analysis: _Analysis) -> bool:
    """log(a) - log(b) is sound if log(a/b) is: a change of unit shifts both logarithms alike."""
    if len(statement.parts) != 2 or isinstance(statement, Shape) or any(map(holds_matrix, statement.parts)):
        return False
    parts = [restored(rewritten(part)) for part in statement.parts]
    difference, shifts = parts[0] - parts[1], []
    try:
        while logs := [log for log in difference.atoms(sp.log) if not log.args[0].has(sp.log)]:
            stand_ins = {log: sp.Dummy() for log in logs}
            shifts += [(dummy, analysis.of(log.args[0]) or {}) for log, dummy in stand_ins.items()]
            analysis.known.update({dummy: {} for dummy in stand_ins.values()})
            difference = difference.xreplace(stand_ins)
        analysis.of(difference)
    except _Clash:
        return False
    step = sp.Dummy()
    for base in {base for _, powers in shifts for base in powers}:
        shifted = difference.xreplace({dummy: dummy + step * powers.get(base, 0) for dummy, powers in shifts})
        if sp.cancel(sp.expand(shifted) - sp.expand(difference)) != 0:
            return False
    return any(powers for _, powers in shifts)


class _Analysis:
    def __init__(self, units: Units) -> None:
        self.known: dict[sp.Basic, Powers] = {symbol: _powers(dimension) for symbol, dimension in units.items()}
        self.missing: set[str] = set()

    def statement(self, statement: Statement) -> None:
        if isinstance(statement, Shape):
            self.of(statement.function)
            self.alike(statement.parts[1:])
        elif isinstance(statement, Numerical):
            found, unit = self.of(statement.lhs), statement.figures.unit
            if unit and found is not None and statement.lhs.free_symbols:
                self.match(statement.lhs, found, str(statement.figures), _powers(read_unit(unit).dimension))
        else:
            sides = [_worked_out(side) for side in statement.parts]
            count = max((len(side) for side in sides if isinstance(side, list)), default=0)
            if not count:
                self.alike(sides)
            for entries in zip(*(side if isinstance(side, list) else [side] * count for side in sides), strict=False):
                # A bare number in a matrix is structure, such as the 1 of homogeneous coordinates.
                self.alike([entry for entry in entries if not entry.is_Number])

    def of(self, expr: sp.Basic) -> Powers:
        if expr not in self.known:
            self.known[expr] = self._derived(expr)
        return self.known[expr]

    def alike(self, terms: Iterable[sp.Expr]) -> Powers:
        found = [(term, powers) for term in terms if (powers := self.of(term)) is not None]
        for term, powers in found[1:]:
            self.match(*found[0], term, powers)
        return found[0][1] if found else None

    def match(self, one: sp.Expr, mine: dict[str, sp.Expr], other: sp.Expr | str, theirs: dict[str, sp.Expr]) -> None:
        if _product([mine, _raised(theirs, sp.S.NegativeOne)]):
            first, second = to_text(one), other if isinstance(other, str) else to_text(other)
            witness = Witness({}, f"{first} {_unit(mine)}", f"{second} {_unit(theirs)}")
            raise _Clash(witness, f"{first} is {_unit(mine)} but {second} is {_unit(theirs)}")

    def pure(self, term: sp.Expr, role: str) -> None:
        if powers := self.of(term):
            witness = Witness({}, f"{to_text(term)} {_unit(powers)}", "a pure number")
            raise _Clash(witness, f"{role} must be a pure number, but {to_text(term)} is {_unit(powers)}")

    def _derived(self, expr: sp.Basic) -> Powers:
        if expr.is_Symbol:
            if isinstance(expr, Quantity) and expr.about.unit is not None:
                return _powers(read_unit(expr.about.unit).dimension)
            self.missing.add(expr.name)
            return None
        if not expr.args:
            return None if expr in (0, sp.oo, -sp.oo) else {}
        if isinstance(expr, _LIKE_THEIR_PARTS):
            return self.alike(expr.args)
        if expr.is_Mul:
            return _product([self.of(factor) for factor in expr.args])
        if expr.is_Pow:
            self.pure(expr.exp, "an exponent")
            return _raised(self.of(expr.base), rewritten(expr.exp))
        if isinstance(expr, sp.Piecewise):
            for comparison in sorted(expr.atoms(sp.core.relational.Relational), key=str):
                self.alike(comparison.args)
            return self.alike(value for value, _ in expr.args)
        if isinstance(expr, sp.Derivative):
            return _product([self.of(expr.expr), *(_raised(self.of(v), -n) for v, n in expr.variable_count)])
        if isinstance(expr, sp.Limit | Root):
            function, variable, *ends = expr.args
            along = self._bound(variable, ends[:1] if isinstance(expr, sp.Limit) else ends)
            inside = self.of(function)
            return along if isinstance(expr, Root) else inside
        if isinstance(expr, sp.Integral | sp.Sum | sp.Product):
            along = _product([self._bound(variable, ends) for variable, *ends in expr.limits])
            inside = self.of(expr.function)
            if isinstance(expr, sp.Product):
                return None if inside else inside
            return _product([inside, along]) if isinstance(expr, sp.Integral) else inside
        if isinstance(expr, sp.sign | sp.arg | sp.Heaviside | sp.atan2):
            self.alike(expr.args if isinstance(expr, sp.atan2) else expr.args[:1])
            return {}
        if isinstance(expr, sp.DiracDelta):  # its integral is 1, and each derivative divides by the argument again
            return _raised(self.of(expr.args[0]), -sp.Add(1, *expr.args[1:]))
        if isinstance(expr, sp.LaplaceTransform | sp.InverseLaplaceTransform):
            function, variable, other = expr.args[:3]
            if None not in (self.of(variable), self.of(other)):
                self.pure(variable * other, "the product of a transform's two variables")
            return _product([self.of(function), self.of(variable)])
        if isinstance(expr, sp.Order | O | eye):  # a remainder's constant may have any dimension, and so may a 1
            return None
        if isinstance(expr, transpose | trace):  # a matrix that is one symbol has one unit for all its entries
            return self.of(expr.args[0])
        if isinstance(expr, Grid | det) or not expr.is_Function or isinstance(expr, sp.core.function.AppliedUndef):
            self.missing.add(to_text(expr))
            return None
        for argument in expr.args:
            self.pure(argument, f"the argument of {type(expr).__name__}")
        return {}

    def _bound(self, variable: sp.Symbol, ends: list[sp.Expr]) -> Powers:
        """A bound variable with no unit takes that of its ends."""
        if variable not in self.known and not isinstance(variable, Quantity) and ends:
            self.known[variable] = self.alike(ends)
        return self.alike([variable, *ends])


def _powers(dimension: Dimension) -> dict[str, sp.Expr]:
    return {base: sp.Rational(power) for base, power in dimension.powers}


def _raised(powers: Powers, exponent: sp.Expr) -> Powers:
    return None if powers is None else _product([{base: power * exponent for base, power in powers.items()}])


def _product(factors: list[Powers]) -> Powers:
    total: dict[str, sp.Expr] = {}
    for factor in factors:
        if factor is None:
            return None
        for base, power in factor.items():
            total[base] = total.get(base, 0) + power
    plain = {base: power if power.is_Rational else sp.cancel(power) for base, power in total.items()}
    return {base: power for base, power in plain.items() if power != 0}


def _unit(powers: dict[str, sp.Expr]) -> str:
    if not powers:
        return "a pure number"
    if all(power.is_Rational for power in powers.values()):
        return f"in {Dimension.of({base: Fraction(power.p, power.q) for base, power in powers.items()})}"
    return "in " + "*".join(f"{base}^({power})" for base, power in powers.items())
