"""The curves of a figure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp

from symgrind.library.quantities import finite_number
from symgrind.model.claims import Claim, cited
from symgrind.model.errors import InputError
from symgrind.model.expansion import expanded, rules_of
from symgrind.model.paper import Axis, Curve, Table
from symgrind.model.statements import Numerical
from symgrind.read.claims import read_formula
from symgrind.read.figures import figures_for
from symgrind.read.premises import facts, printed_unit


@dataclass(frozen=True)
class Drawing:
    """A curve as written in a module, before the figure's formulas are put in."""

    coordinates: tuple[sp.Expr, ...]
    over: tuple[tuple[sp.Symbol, float, float], ...] | Table
    given: tuple[Any, ...]
    label: str


def curve(*coordinates: Any, over: Mapping[sp.Symbol, Any] | Table, given: Any = (), label: str = "") -> Drawing:
    """A line or surface: two or three coordinates, or one vector, as one or two quantities run `over` their ranges.

    With a table for `over`, the coordinates are its headings, and its printed values are drawn as points.
    """
    formulas = tuple(map(read_formula, coordinates))
    if isinstance(over, Table):
        return Drawing(formulas, over, (), label)
    if not isinstance(over, Mapping) or len(over) not in (1, 2) or any(len(ends) != 2 for ends in over.values()):
        raise InputError("over is a table, or one or two quantities with their ranges: {n: (1, 12)}")
    spans = []
    for symbol, ends in over.items():
        size = figures_for(symbol, "1")
        low, high = (finite_number(end) * float(size.scale) + float(size.offset) for end in ends)
        spans.append((symbol, low, high))
    return Drawing(formulas, tuple(spans), facts(given), label)


def traced(drawing: Drawing, shared: tuple[Any, ...], scope: Mapping[str, Claim]) -> Curve:
    if isinstance(drawing.over, Table):
        return _printed_points(drawing, drawing.over)
    given = (*drawing.given, *shared)
    parameters = {symbol for symbol, _, _ in drawing.over}
    rules = [rule for rule in rules_of(given, scope) if rule[0] not in parameters]
    coordinates = tuple(expanded(coordinate, rules) for coordinate in drawing.coordinates)
    if len(coordinates) == 1 and coordinates[0].is_Matrix:
        coordinates = tuple(coordinates[0][:3])
    if len(coordinates) not in (2, 3):
        raise InputError("a curve needs two or three coordinates: curve(x, y, over={x: (0, 1)})")
    if missing := set().union(*(coordinate.free_symbols for coordinate in coordinates)) - parameters:
        raise InputError(f"the curve needs {', '.join(sorted(map(str, missing)))}; add a claim or a value to given")
    return Curve(coordinates, drawing.over, drawing.label, tuple(dict.fromkeys(cited(given, scope))))


def axes(first: Drawing, count: int, units: Sequence[str | None], log: str) -> tuple[Axis, ...]:
    headings = first.coordinates if len(first.coordinates) == count else sp.symbols("x y z")[:count]
    if units and len(units) != count:
        raise InputError(f"units needs {count} entries, one for each axis; None keeps the declared unit")
    found = []
    for heading, chosen, letter in zip(headings, units or [None] * count, "xyz", strict=False):
        unit = chosen or printed_unit(heading)
        size = figures_for(heading, f"1 {unit}" if unit not in (None, "1") else "1")
        spacing: Literal["linear", "log"] = "log" if letter in log else "linear"
        found.append(Axis(heading, size.unit, float(size.scale), spacing, float(size.offset)))
    return tuple(found)


def _printed_points(drawing: Drawing, table: Table) -> Curve:
    printed: dict[sp.Expr, list[Any]] = {heading: [n.exact for n in row] for heading, row in table.inputs}
    for column in table.columns:
        statements = [cell and cell.statement for cell in column.cells]
        printed[column.heading] = [s.figures.exact if isinstance(s, Numerical) else None for s in statements]
    if len(drawing.coordinates) != 2 or any(heading not in printed for heading in drawing.coordinates):
        raise InputError(f"the two coordinates must be headings of table {table.number}")
    rows = zip(*(printed[heading] for heading in drawing.coordinates), strict=True)
    finite = [row for row in rows if all(value is not None and value.is_finite for value in row)]
    return Curve(tuple(sp.Tuple(*values) for values in zip(*finite, strict=True)), (), drawing.label, ())
