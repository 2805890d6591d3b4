"""Columns of printed results."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symgrind.model.errors import InputError


@dataclass(frozen=True)
class PrintedColumn:
    heading: Any
    cells: tuple[Any, ...]
    options: dict[str, Any]

    def given_in(self, row: int, rows: int) -> list[Any]:
        """What one row is given: a list among the values has an entry for each row."""

        def entry(value: Any) -> Any:
            if isinstance(value, list) and len(value) != rows:
                raise InputError(f"a list of values in a column needs one for each of the {rows} rows")
            return value[row - 1] if isinstance(value, list) else value

        given = self.options["given"]
        return [
            {k: entry(v) for k, v in fact.items() if entry(v) is not None} if isinstance(fact, Mapping) else fact
            for fact in (given if isinstance(given, list | tuple) else [given])
        ]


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
    Among the values in `given`, a list has one for each row, or None where the paper gives none.
    """
    return PrintedColumn(heading, tuple(cells), {"by": by, "given": given, "unit": unit, "where": where, "open": open})
