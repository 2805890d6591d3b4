"""A printed formula and its correction, cut down to where they differ: Ψ = ⋯ + a/ω³ and Ψ = ⋯ + a/ω²."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from symgrind.notation.boxes import Box, row, width
from symgrind.notation.difference import term_positions

_DOTS = Box("letter", "⋯")
_OPENED = ("fence", "fraction", "root")
_SHORT_SIDE = 8  # ems; a side that is no wider says what the formula is for, and stays


def excerpts(printed: Box, corrected: Box, room: float) -> tuple[Box, Box]:
    """Dots stand for what both have, the longest parts first, until each fits in `room` or nothing long is left."""
    shared = set(_all_terms(printed)) & set(_all_terms(corrected))
    forms = printed, corrected
    for least in (24, 16, 12, 8, 5):
        if max(map(width, forms)) > room and printed != corrected:
            forms = _shortened(printed, shared, least), _shortened(corrected, shared, least)
    return forms


def _terms(box: Box) -> list[Box]:
    return [row(*(box.items[i] for i in term)) for term in term_positions(box.items)]


def _inner(item: Box) -> tuple[Box, ...]:
    """The parts that hold whole formulas: not an index or a power."""
    return item.parts if item.kind in _OPENED else item.parts[:1] if item.kind == "scripts" else ()


def _all_terms(box: Box) -> Iterator[Box]:
    yield from (term for term in _terms(box) if not _is_marked(term))
    for item in box.items:
        for part in _inner(item):
            yield from _all_terms(part)


def _is_marked(box: Box) -> bool:
    return box.marked or any(map(_is_marked, box.parts))


def _shortened(box: Box, shared: set[Box], least: float) -> Box:
    terms = _terms(box)
    sign = next((i for i, term in enumerate(terms) if term.items[0].kind == "relation"), 0)
    start = sign if width(row(*terms[:sign])) <= _SHORT_SIDE else 0
    kept = terms[:start]
    for (is_shared, _), group in groupby(terms[start:], lambda term: (term in shared, term in terms[sign:])):
        run = row(*group)
        lead = run.items[0]
        if is_shared and width(run) > (_SHORT_SIDE + 1.4 if lead.kind == "relation" else least + 1.4):
            kept += [lead] if lead.kind == "relation" else [replace(lead, text="+")] * (lead.kind == "operator")
            kept.append(_DOTS)
        else:
            kept += [item if item.marked else _within(item, shared, least) for item in run.items]
    return row(*kept)


def _within(item: Box, shared: set[Box], least: float) -> Box:
    inner = [_shortened(part, shared, least) for part in _inner(item)]
    return item.holding((*inner, *item.parts[len(inner) :]))
