"""Someone's own function, against any formula."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import sympy as sp

from symgrind.export import drift
from symgrind.export.formula import new_formula
from symgrind.export.function import read_expression
from symgrind.model.errors import InputError
from symgrind.model.quantity import Quantity
from symgrind.read.latex import read_latex


def compare(
    expr: Any,
    function: Callable[..., Any],
    ranges: Mapping[Any, tuple[float, float]],
    *,
    tolerance: float = 1e-9,
    symbols: Mapping[str, str] | None = None,
    hard: bool = False,
) -> drift.Comparison:
    """Test your own function against a SymPy or LaTeX formula. The result is false if they differ.

    Of an equation, the right side is taken. `ranges` maps each symbol, or its name, to `(low, high)`. The function gets
    its arguments by name, or else in the order of `ranges`. `symbols` is as for `read_latex`. If `hard`, the points at
    which the formula cancels are tried too, such as its removable singularities.
    """
    formula = _right_side(read_latex(expr, symbols) if isinstance(expr, str) else expr)
    if not isinstance(ranges, Mapping):
        raise InputError(f"the ranges must map each symbol to its ends, as in {{'x': (0, 1)}}, not {ranges!r}")
    free = sorted(formula.free_symbols, key=str)
    given = {_symbol(key, free, symbols): ends for key, ends in ranges.items()}
    others = [symbol for symbol in free if symbol not in given]
    if lacking := [s.name for s in others if not (isinstance(s, Quantity) and s.about.typical)]:
        raise InputError(
            f"the formula depends on {', '.join(lacking)} too; give each a range, or put a number in its place"
        )
    args = [*given, *others]
    return drift.compare(new_formula(formula, args, given), [arg.name for arg in args], function, tolerance, hard)


def _right_side(statement: Any) -> sp.Basic:
    if isinstance(statement, tuple) and statement and isinstance(statement[0], sp.Rel):
        raise InputError("this is a chain of relations; give one formula, or one equation")
    if isinstance(statement, sp.Rel):
        if statement.rel_op not in ("==", "~"):
            raise InputError("this is an inequality; give a formula, or an equation")
        if statement.lhs.free_symbols & statement.rhs.free_symbols:
            raise InputError("a symbol stands on both sides of the equation; give only the side that is to be computed")
        statement = statement.rhs
    return read_expression(statement)


def _symbol(key: Any, free: list[sp.Symbol], spellings: Mapping[str, str] | None) -> sp.Symbol:
    """The symbol that a key of the ranges means. It may be spelled in LaTeX."""
    named = {symbol.name: symbol for symbol in free}
    if key in free:
        return key
    with suppress(InputError):
        name = str(key) if str(key) in named else str(read_latex(str(key), spellings))
        if name in named:
            return named[name]
    raise InputError(f"a range is given for {key}, but the formula's symbols are {', '.join(named) or 'none'}")
