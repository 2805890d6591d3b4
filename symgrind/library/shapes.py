"""Statements about how a function behaves over the whole domain of one variable."""

from typing import Any

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.statements import Shape, ShapeKind
from symgrind.read.claims import read_formula


def increasing(function: Any, variable: sp.Symbol) -> Shape:
    """The function rises strictly with the variable."""
    return _shape("increasing", function, variable)


def decreasing(function: Any, variable: sp.Symbol) -> Shape:
    """The function falls strictly as the variable rises."""
    return _shape("decreasing", function, variable)


def convex(function: Any, variable: sp.Symbol) -> Shape:
    """The slope rises strictly."""
    return _shape("convex", function, variable)


def concave(function: Any, variable: sp.Symbol) -> Shape:
    """The slope falls strictly."""
    return _shape("concave", function, variable)


def no_root(function: Any, variable: sp.Symbol) -> Shape:
    """The function is nowhere zero."""
    return _shape("no_root", function, variable)


def unique_root(function: Any, variable: sp.Symbol) -> Shape:
    """The function is zero at exactly one value of the variable."""
    return _shape("unique_root", function, variable)


def minimum(function: Any, variable: sp.Symbol, at: Any = None) -> Shape:
    """The function takes its least value at `at`; without `at`, that it has a least value."""
    return _shape("minimum", function, variable, at)


def maximum(function: Any, variable: sp.Symbol, at: Any = None) -> Shape:
    """The function takes its greatest value at `at`; without `at`, that it has a greatest value."""
    return _shape("maximum", function, variable, at)


def _shape(kind: ShapeKind, function: Any, variable: sp.Symbol, at: Any = None) -> Shape:
    if not isinstance(variable, sp.Symbol):
        raise InputError(f"the second argument of {kind}() is the variable: one quantity, not {variable}")
    return Shape(kind, read_formula(function), variable, None if at is None else read_formula(at))
