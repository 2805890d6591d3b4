"""The object in which a derivation module declares a paper. It records; the checker computes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from symgrind.library.errata import Correction
from symgrind.library.exports import new_export
from symgrind.library.figures import Drawing, axes, traced
from symgrind.library.labels import WORD, id_and_ref
from symgrind.library.placing import caller, later, placed
from symgrind.library.quantities import new_quantity
from symgrind.library.stating import erratum_for, printed_number, quoted, relation, single_statement
from symgrind.library.tables import PrintedColumn
from symgrind.library.usage import for_users
from symgrind.model.claims import Claim, ClaimKind, Step, Values, cited
from symgrind.model.display import notebook_table
from symgrind.model.empirical import in_si
from symgrind.model.errors import InputError
from symgrind.model.paper import Column, Contents, Deferred, Export, Figure, Section, Table
from symgrind.model.quantity import Quantity
from symgrind.model.statements import Relation, Statement
from symgrind.notation.text import worded
from symgrind.read.claims import read_conditions, read_formula
from symgrind.read.figures import figures_for
from symgrind.read.premises import facts, printed_unit, source


class Paper:
    r"""A paper's quantities and claims, in its own order.

    A formula is a SymPy expression, or plain text or LaTeX in the paper's quantities. Claims share these options:

    - `given`: claims, ids, steps or `{quantity: value}`, which are put into the statement before it is checked;
    - `where`: conditions, beside the quantities' domains and the conditions of the premises;
    - `erratum`: `misprint(...)`, `rounding(...)` or `error(...)`, if the printed form is wrong;
    - `note`: the claim in words; `open`: why it is expected to stay undecided;
    - `extension`: true if the claim is yours and not the paper's;
    - `empirical`: true if it relates bare numbers in the declared units, as what is derived from it then does;
    - `export`: the name of a function that computes its right side;
    - `at`: where the paper has it, such as "after (19)"; `restated`: what is printed, if you have had to restate it.

    In notes, reasons and captions, a formula may stand in LaTeX between \( and \).
    """

    @placed
    def __init__(
        self,
        key: str,
        *,
        title: str = "",
        authors: str | Sequence[str] = (),
        year: int | None = None,
        source: str = "",
        note: str = "",
    ) -> None:
        if not isinstance(key, str) or not re.fullmatch(r"[^\W\d_][\w-]{0,99}", key):
            raise InputError(f"{key!r} cannot name files; use letters, digits and _, as in 'novikov2025'")
        self.key = key
        names = (authors,) if isinstance(authors, str) else tuple(authors)
        self._heading = (title or key, names, year, source, worded(note))
        self._quantities: dict[str, Quantity] = {}
        self._sections: dict[str, Section] = {}
        self._claims: dict[str, Claim] = {}
        self._tables: dict[str, Table] = {}
        self._figures: dict[str, Callable[[], Figure]] = {}
        self._exports: dict[str, Callable[[], Export]] = {}

    @placed
    def quantity(
        self,
        name: str,
        latex: str | None = None,
        *,
        unit: str | None = None,
        meaning: str = "",
        domain: str = "real",
        typical: tuple[Any, Any] | None = None,
        integer: bool = False,
    ) -> Quantity:
        """A symbol. `domain` is "real", "positive", "nonnegative", "negative" or an interval like "[0, 1)".

        Bare numbers for it (`domain`, `typical`, printed values) are in `unit`; "1" is the unit of a pure number.
        """
        claims = self._claims.values()
        quantity = new_quantity(self.key, name, latex, unit, worded(meaning), domain, typical, integer, claims)
        return _add(self._quantities, name, quantity, "quantity")

    @placed
    def section(self, title: str, text: str = "") -> None:
        """A heading, and a few words, over what is declared next."""
        _add(self._sections, title, Section(title, worded(text)), "section")

    @placed
    def assume(
        self,
        label: str,
        lhs: Any,
        rhs: Any = None,
        *,
        source: str = "definition",
        where: Any = (),
        erratum: Correction | None = None,
        note: str = "",
        extension: bool = False,
        export: str | None = None,
        at: str = "",
        restated: str = "",
        empirical: bool = False,
    ) -> Claim:
        """A definition, premise or quoted law. Only its dimensions are checked."""
        statement = relation(lhs, rhs, self._quantities)
        options = {"source": source, "note": note, "extension": extension, "at": at, "restated": restated}
        options |= {"empirical": empirical}
        return self._declare(id_and_ref(label), "assumed", statement, None, (), where, erratum, export, **options)

    @placed
    def derive(
        self,
        label: str,
        lhs: Any,
        rhs: Any = None,
        *,
        by: Any = None,
        given: Any = (),
        where: Any = (),
        erratum: Correction | None = None,
        note: str = "",
        open: str = "",
        extension: bool = False,
        export: str | None = None,
        at: str = "",
        restated: str = "",
        empirical: bool | None = None,
    ) -> Claim:
        """A printed equation, to be compared with the result of the step `by`, or with what is `given`."""
        statement = relation(lhs, rhs, self._quantities, approximate=isinstance(by, Step) and by.approximate)
        options = {"note": note, "open": open, "extension": extension, "at": at, "restated": restated}
        options |= {"empirical": empirical}
        return self._declare(id_and_ref(label), "derived", statement, by, given, where, erratum, export, **options)

    @placed
    def claim(
        self,
        label: str,
        statement: Any,
        *,
        given: Any = (),
        where: Any = (),
        erratum: Correction | None = None,
        note: str = "",
        open: str = "",
        extension: bool = False,
        at: str = "",
        restated: str = "",
        empirical: bool | None = None,
    ) -> Claim:
        """An equation or inequality that is to hold as it stands, or a shape such as `increasing(y, n)`."""
        stated = single_statement(statement, self._quantities)
        options = {"note": note, "open": open, "extension": extension, "at": at, "restated": restated}
        options |= {"empirical": empirical}
        return self._declare(id_and_ref(label), "claim", stated, None, given, where, erratum, None, **options)

    @placed
    def number(
        self,
        label: str,
        lhs: Any,
        printed: str,
        *,
        by: Any = None,
        given: Any = (),
        unit: str | None = None,
        where: Any = (),
        erratum: Correction | None = None,
        note: str = "",
        open: str = "",
        extension: bool = False,
        at: str = "",
        restated: str = "",
    ) -> Claim:
        """A printed number, such as "1,215", recomputed from what is `given` and compared to its last digit."""
        statement = printed_number(lhs, printed, unit, self._quantities)
        options = {"note": note, "open": open, "extension": extension, "at": at, "restated": restated}
        return self._declare(id_and_ref(label), "number", statement, by, given, where, erratum, None, **options)

    @placed
    def unchecked(self, label: str, note: str, *, reason: str, at: str = "", query: bool = False) -> Claim:
        """A statement that mathematics cannot settle, such as a measurement. It is listed as an open question.

        With `query`, a brief puts it to the authors: it is a doubt, or a wrong reference, and no refutation.
        """
        options = {"note": note, "open": reason, "at": at, "is_query": query}
        return self._declare(id_and_ref(label), "unchecked", None, None, (), (), None, None, **options)

    @placed
    def table(
        self, number: str, inputs: Mapping[Quantity, Sequence[Any]], *columns: PrintedColumn, caption: str = ""
    ) -> Table:
        """A printed table: the values that each row starts from, and a `column(...)` for each result."""
        printed = {q: tuple(figures_for(q, str(cell)) for cell in row) for q, row in inputs.items()}
        if len({len(cells) for cells in (*printed.values(), *(column.cells for column in columns))}) != 1:
            raise InputError(f"the inputs and columns of table {number} differ in length; use None for an empty cell")
        rows = [Values(tuple(zip(printed, (n.exact for n in row), strict=True))) for row in zip(*printed.values())]  # noqa: B905
        built = tuple(self._column(str(number), index, column, rows) for index, column in enumerate(columns, 1))
        table = Table(str(number), worded(caption), tuple(printed.items()), built, self._section)
        return _add(self._tables, str(number), table, "table")

    @placed
    def figure(
        self,
        id: str,
        *curves: Drawing,
        caption: str = "",
        given: Any = (),
        units: Sequence[str | None] = (),
        log: str = "",
    ) -> None:
        """A plot of `curve(...)`s. `given` serves them all; `log` names the logarithmic axes, as in "xy"."""
        if not isinstance(id, str) or not WORD.fullmatch(id) or not curves:
            raise InputError("a figure needs a name like 'stage_time', and at least one curve(...)")
        shared, section, place = facts(given), self._section, caller()

        def build() -> Figure:
            drawn = tuple(traced(curve, shared, self._claims) for curve in curves)
            if len({len(curve.coordinates) for curve in drawn}) != 1:
                raise InputError("the curves of a figure must all lie in the plane, or all in space")
            scales = axes(curves[0], len(drawn[0].coordinates), units, log)
            return Figure(id, worded(caption), scales, drawn, section, place)

        _add(self._figures, id, later(build, place), "figure")

    @placed
    def export(
        self,
        name: str,
        claim: Claim | str,
        *,
        given: Any = (),
        summary: str = "",
        needs: Mapping[str, Any] | None = None,
        example: Any = (),
        note: str = "",
    ) -> None:
        """Offer a claim's right side as a function, with what is `given` put in first.

        `needs` maps words to a condition: arguments that break it are refused in those words.
        `example` is claims and values that fix each argument. It and the `note` go into the docstring.
        """
        if not isinstance(name, str) or not name.strip():
            raise InputError("an export needs a name, such as 'minimum_time'")
        if not isinstance(needs or {}, Mapping):
            raise InputError("`needs` maps words to a condition, as in {'the stock must exceed the tolerance': a > b}")
        known, worked, place = facts(given), facts(example), caller()
        refusals = {c: worded(words) for words, need in (needs or {}).items() for c in self._conditions(need)}

        def build() -> Export:
            chosen = claim if isinstance(claim, Claim) else self[claim]
            export = new_export(name, chosen, known, worded(summary), list(self._quantities.values()), place)
            return for_users(export, known, refusals, worked, worded(note))

        _add(self._exports, name, later(build, place), "export")

    def __getitem__(self, id: str) -> Claim:
        if id not in self._claims:
            raise InputError(f"{self.key} has no claim {id!r}; `symgrind show` lists a paper's claims")
        return self._claims[id]

    def __contains__(self, id: object) -> bool:
        return id in self._claims

    def __iter__(self) -> Iterator[Claim]:
        return iter(self._claims.values())

    def symbol(self, name: str) -> Quantity:
        """The quantity of this name."""
        if name not in self._quantities:
            raise InputError(f"{self.key} has no quantity {name!r}; it has {', '.join(self._quantities)}")
        return self._quantities[name]

    def function(self, name: str, *, backend: str = "numpy", printed: bool = False) -> Any:
        """An export, or the right side of the claim with this id, as a function. `backend` may also be "c".

        A correction is applied unless `printed` is true.
        """
        from symgrind.library.functions import paper_function

        return paper_function(contents_of(self), name, backend, printed)

    def compare(
        self,
        name: str,
        function: Callable[..., Any],
        *,
        ranges: Mapping[Any, Any] | None = None,
        tolerance: float = 1e-9,
    ) -> Any:
        """Test your own function against a verified formula over its range. The result holds the worst point."""
        from symgrind.library.functions import compare_function

        return compare_function(contents_of(self), name, function, ranges, tolerance)

    @property
    def _contents(self) -> Contents:
        return Contents(
            self.key,
            *self._heading,
            tuple(self._quantities.values()),
            tuple(self._sections.values()),
            tuple(self._claims.values()),
            tuple(self._tables.values()),
            Deferred(tuple(self._figures.values())),
            Deferred(tuple(self._exports.values())),
        )

    @property
    def _section(self) -> str:
        return next(reversed(self._sections), "")

    def _conditions(self, where: Any) -> tuple[Relation, ...]:
        return read_conditions([where] if isinstance(where, str | sp.Basic | bool) else where, self._quantities)

    def _declare(
        self,
        names: tuple[str, str],
        kind: ClaimKind,
        statement: Statement | None,
        by: Any,
        given: Any,
        where: Any,
        erratum: Correction | None,
        export: str | None,
        **options: Any,
    ) -> Claim:
        options = {name: worded(option) for name, option in options.items()}
        claim = Claim(
            self.key,
            *names,
            kind,
            statement,
            caller(),
            by=None if by is None else source(by),
            given=(*facts(given), *quoted(statement, by, self._claims.values())),
            where=self._conditions(where),
            erratum=erratum_for(statement, erratum, self._quantities) if statement else None,
            section=self._section,
            scope=self._claims,
            **options,
        )
        if claim.is_empirical:
            claim = replace(claim, where=tuple(map(in_si, claim.where)))
        if kind == "derived" and claim.by is None and not claim.given:
            raise InputError(f"{claim.id} is derived from nothing; add by= or given=, or use claim() or assume()")
        if claim.id in self._claims:
            first = self._claims[claim.id].place
            raise InputError(f"the id {claim.id!r} is repeated; it is first used on line {first.line}. Rename one")
        self._claims[claim.id] = claim
        if export is not None:
            self.export(export, claim)
        return claim

    def _column(self, number: str, index: int, column: PrintedColumn, rows: Sequence[Values]) -> Column:
        heading, options = read_formula(column.heading, self._quantities), column.options
        cells: list[Claim | None] = []
        for row, (cell, inputs) in enumerate(zip(column.cells, rows, strict=True), 1):
            text, erratum = cell if isinstance(cell, tuple) else (cell, None)
            if text is None:
                cells.append(None)
                continue
            statement = printed_number(heading, text, options["unit"], self._quantities)
            names = (f"table{number}_row{row}_column{index}", f"table:{number}")
            route = (options["by"], (*facts(column.given_in(row, len(rows))), inputs), options["where"])
            cells.append(self._declare(names, "number", statement, *route, erratum, None, open=options["open"]))
        return Column(heading, options["unit"] or printed_unit(heading), tuple(cells))

    def __repr__(self) -> str:
        return f"<Paper {self.key}: {len(self._claims)} claims>"

    def _repr_html_(self) -> str:
        return notebook_table(self._contents.title, list(self))


def _add(items: dict[str, Any], name: str, item: Any, kind: str) -> Any:
    if name in items:
        raise InputError(f"the {kind} {name!r} is declared twice; rename one")
    items[name] = item
    return item


def contents_of(paper: Paper) -> Contents:
    """What the paper declares, once each citation is known to exist and none leads back to itself."""
    settled: set[Claim] = set()

    def follow(claim: Claim, path: tuple[Claim, ...]) -> None:
        if claim in path:
            circle = " -> ".join(step.id for step in (*path[path.index(claim) :], claim))
            raise InputError(f"the derivation is circular: {circle}; derive one of these another way", claim.place)
        if claim not in settled:
            for premise in cited((claim.by, claim.given), claim.scope, claim.place):
                follow(premise, (*path, claim))
            settled.add(claim)

    for claim in paper:
        follow(claim, ())
        cause = claim.erratum.repeats if claim.erratum else ""
        if cause and not (cause in paper and (first := paper[cause].erratum) and not first.repeats):
            raise InputError(
                f"{claim.id} cannot repeat {cause!r}; name the claim whose erratum is the cause", claim.place
            )
    return paper._contents
