"""From a formula to a callable, without writing files."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

import sympy as sp

from symgrind.export.descriptions import Subject, accuracy, description, example
from symgrind.export.formula import Formula, new_formula
from symgrind.export.mending import Mending
from symgrind.export.names import distinct_names, python_function_name, python_name
from symgrind.export.offers import routine_for
from symgrind.export.python_code import defined, definition
from symgrind.export.routine import Routine
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity


def to_function(
    expr: Any, args: Any, ranges: Mapping[Any, tuple[float, float]] | None = None, backend: str = "numpy"
) -> Callable[..., Any]:
    """A SymPy expression or matrix as a function of `args` that keeps its digits, for numbers and for arrays.

    `ranges` maps a symbol to the `(low, high)` over which accuracy is measured and speed matters; the function also
    serves outside them. `backend` is "numpy" or "c". If no form keeps all digits, a RuntimeWarning says where they are
    lost, and such points are computed with more digits. For an optimiser, `function.or_nan` never raises or warns for
    a point outside the domain.
    """
    check_backend(backend)
    formula = read_expression(expr)
    symbols = _symbols(args, formula)
    subject = Subject("Compute a formula", sp.Symbol("result"), formula, symbols)
    return as_callable("formula", subject, _built(new_formula(formula, symbols, ranges), backend), backend)


@lru_cache(maxsize=256)
def _built(formula: Formula, backend: str) -> Routine:
    from symgrind.export.building import build

    return routine_for(formula, backend, build)


def read_expression(expr: Any) -> sp.Basic:
    try:
        formula = sp.ImmutableMatrix(expr) if isinstance(expr, list | tuple) else sp.sympify(expr, strict=True)
    except (sp.SympifyError, TypeError, ValueError):
        formula = None
    if not isinstance(formula, sp.Expr | sp.MatrixBase):
        raise InputError(f"expected a SymPy expression or matrix, not {type(expr).__name__}")
    if isinstance(formula, sp.MatrixBase) and 0 in formula.shape:
        raise InputError("the matrix is empty; give it at least one entry")
    return formula


def _symbols(args: Any, expr: sp.Basic) -> tuple[sp.Symbol, ...]:
    named = {symbol.name: symbol for symbol in expr.free_symbols}
    listed = args if isinstance(args, Iterable) and not isinstance(args, str) else [args]
    symbols = tuple(named.get(arg, sp.Symbol(arg)) if isinstance(arg, str) else arg for arg in listed)
    if isinstance(args, set) or not all(isinstance(s, sp.Symbol) for s in symbols) or len(set(symbols)) < len(symbols):
        raise InputError(f"the arguments must be a list of different symbols, not {args!r}")
    for symbol in symbols:
        if symbol not in expr.free_symbols and symbol.name in named and named[symbol.name] not in symbols:
            raise InputError(f"the argument {symbol} has other assumptions than the {symbol} of the formula; use that")
    return symbols


def check_backend(backend: str) -> None:
    if backend not in ("numpy", "c"):
        raise InputError(f"there is no backend {backend!r}; use 'numpy' or 'c'")


def python_definition(name: str, subject: Subject, routine: Routine, mends: bool = False) -> str:
    """`name` must be a safe one."""
    arguments = _arguments(subject)
    docstring = description(subject, routine, arguments, mends) + example(routine, name, arguments)
    return definition(routine, name, arguments, list(map(_unit, subject.args)), docstring)


def as_callable(name: str, subject: Subject, routine: Routine, backend: str) -> Callable[..., Any]:
    name = python_function_name(name)
    kinds: list[type] = [Mending]
    if backend == "c":
        from symgrind.export.native import compiled

        kinds.append(compiled(routine))
    formula = cache(lambda: new_formula(subject.expr, subject.args, None, subject.conditions))
    call = type("_Call", tuple(kinds), {"formula_of": staticmethod(formula)})
    if routine.accuracy.lost:
        warnings.warn(f"{name}: {accuracy(routine, _arguments(subject), mends=True)}", RuntimeWarning, stacklevel=3)
    return defined(python_definition(name, subject, routine, mends=True), name, routine, call)


def _unit(symbol: sp.Symbol) -> str | None:
    """As pint spells it. In `delta_degC` it refuses a temperature that is no difference."""
    if not isinstance(symbol, Quantity) or symbol.about.unit is None:
        return None
    unit = symbol.about.unit
    return "delta_degC" if (unit, symbol.about.sense) == ("K", "difference") else re.sub(r"\brev\b", "turn", unit)


def _arguments(subject: Subject) -> list[str]:
    return distinct_names((symbol.name for symbol in subject.args), python_name)
