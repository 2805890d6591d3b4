"""Columns of printed results."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class PrintedColumn:
    heading: Any
    cells: tuple[Any, ...]
    options: dict[str, Any]


def column(
    heading: Any,
    cells: Sequence[Any],
    *,
    by: Any = None,
    given: Any = (),
    unit: str | None = None,
    where: Any = (),
    open: str = "",
) -> PrintedColumn:
    """One column of a table: each cell is checked as `Paper.number` would check it, at its row's inputs.

    A cell is a string, a pair of a string and an erratum, or None if it is empty.
    """
    return PrintedColumn(heading, tuple(cells), {"by": by, "given": given, "unit": unit, "where": where, "open": open})
