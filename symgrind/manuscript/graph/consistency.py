"""The dimensions that a manuscript's equations give one another.

Each equation is some linear conditions on the dimensions of its symbols. A letter has its usual dimension if
different conditions bear that out, and hardly any contradict it. A condition with one unknown gives that one.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from symgrind.manuscript.graph.powers import Powers, combined, unknowns
from symgrind.read.units import read_unit

_USUAL = {"t": "s", "r R L x y z lambda": "m", "m M": "kg", "rho": "kg/m^3", "T": "K", "P p": "Pa", "F": "N"}
_USUAL |= {"v u c_s": "m/s", "g": "m/s^2", "E W": "J", "omega Omega": "1/s", "A": "m^2", "V": "m^3"}
_LETTERS = {letter: unit for letters, unit in _USUAL.items() for letter in letters.split()}
_WITNESSES = 2  # conditions that must bear a letter out, and as many more for each that contradicts it
_REACH = 12  # earlier conditions of a symbol from which its dimension may come


@dataclass(frozen=True)
class Condition:
    """These powers of the unknowns are to cancel."""

    powers: Powers
    position: int  # of its statement
    scope: int

    @property
    def names(self) -> list[str]:
        return sorted(key[1:] for key in self.powers if key.startswith("?"))

    @property
    def form(self) -> frozenset[tuple[str, Fraction]]:
        """The same for all that say the same."""
        scale = self.powers[min(self.powers)]
        return frozenset((key, power / scale) for key, power in self.powers.items())

    def given(self, known: Callable[[str], Powers | None]) -> Powers:
        rest = dict(self.powers)
        for name in self.names:
            if (powers := known(name)) is not None:
                rest = combined(combined(rest, {"?" + name: Fraction(1)}, -rest["?" + name]), powers, rest["?" + name])
        return rest


def _usual(name: str) -> Powers | None:
    unit = _LETTERS.get(name) or _LETTERS.get(name.partition("_")[0])
    return dict(read_unit(unit).dimension.powers) if unit else None


class Consistency:
    def __init__(self, conditions: Sequence[Condition], stated: Callable[[str, int], Powers | None]) -> None:
        """`stated` gives the dimension that the words give a name in a scope."""
        self.stated = stated
        self.having: dict[tuple[str, int], list[Condition]] = defaultdict(list)
        self.borne_out: dict[str, dict[object, int]] = defaultdict(dict)  # by each form of condition, and where
        self.contradicted: dict[str, dict[object, int]] = defaultdict(dict)
        for condition in conditions:
            rest = condition.given(lambda name, scope=condition.scope: self._supposed(name, scope))  # type: ignore[misc]
            for name in condition.names:
                self.having[name, condition.scope].append(condition)
                if not unknowns(rest) and len(condition.names) > 2:
                    (self.contradicted if rest else self.borne_out)[name].setdefault(condition.form, condition.position)

    def _supposed(self, name: str, scope: int) -> Powers | None:
        stated = self.stated(name, scope)
        return _usual(name) if stated is None else stated

    def believed(self, name: str, position: int) -> tuple[Powers, int] | None:
        """A letter's usual dimension, and a statement that bears it out. The one at this position has no say."""
        usual, against = _usual(name), self.contradicted.get(name, {})
        witnesses = [at for at in islice(self.borne_out.get(name, {}).values(), 100) if at != position]
        others = len(against) - (position in against.values())
        needed = _WITNESSES * (1 + others) - (name == "rho")  # which is seldom anything else
        return (usual, witnesses[0]) if usual and len(witnesses) >= needed else None

    def inferred(self, name: str, position: int, scope: int) -> tuple[Powers, int] | None:
        """The dimension on which the earlier equations of this scope agree, and the last that gives it."""
        if believed := self.believed(name, position):
            return believed

        def known(other: str) -> Powers | None:
            stated = self.stated(other, scope)
            return (self.believed(other, position) or (None,))[0] if stated is None and other != name else stated

        conditions, found = self.having.get((name, scope), []), []
        end = bisect_left(conditions, position, key=lambda condition: condition.position)
        for condition in conditions[max(end - _REACH, 0) : end]:
            if unknowns(rest := condition.given(known)) == 1 and "?" + name in rest and len(condition.names) > 2:
                power = rest.pop("?" + name)
                found.append((combined({}, rest, -1 / power), condition.position))
        return found[-1] if found and all(powers == found[-1][0] for powers, _ in found) else None
