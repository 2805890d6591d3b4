"""A formula that is ready to be written in any language, with what was measured of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from symgrind.export import overflow
from symgrind.export.program import Node, apply

ACCURATE = 1e-12  # a larger relative error counts as lost digits
FAR_LOSS = 1e-10  # the same outside the typical ranges
_LONGEST = 80  # characters of a condition in a message


def is_bound(test: Node) -> bool:
    return test.op in ("<", "<=", ">", ">=") and [part.op for part in test.operands] == ["variable", "number"]


def conjuncts(test: Node) -> list[Node]:
    return [own for part in test.operands for own in conjuncts(part)] if test.op == "and" else [test]


@dataclass(frozen=True)
class Requirement:
    """A condition on the arguments."""

    test: Node
    text: str  # with {name} for each variable
    joint: bool = False  # not merely the domain of one argument
    words: str = ""  # its author's, for a breach of it

    def follows_from(self, limits: Sequence[Node]) -> bool:
        """Whether it is a bound that holds if these closed ones do."""
        if not is_bound(self.test):
            return False
        (variable, bound), op = self.test.operands, self.test.op
        ends = [x.operands[1].value for x in limits if x.operands[0] is variable and x.op[0] == op[0]]
        value = math.pi if bound.value == "pi" else float(bound.value)
        return any((end > value if op[0] == ">" else end < value) or (end == value and "=" in op) for end in ends)

    def fault(self, names: Mapping[str, str]) -> str:
        """What is wrong where it fails. `names` are those of the variables in code."""
        if self.words:
            return self.words
        if self._is_short(names):
            return f"{self.text.format_map(names)} must hold"
        involved = [name for key, name in names.items() if key in self.test.variables]
        return f"the formula does not apply to these values of {', '.join(involved)} (see its description)"

    def lead_in(self, names: Mapping[str, str]) -> str:
        """The same, for a message that goes on to give the values."""
        return self.fault(names) + (", but" if self._is_short(names) and not self.words else ", at")

    def _is_short(self, names: Mapping[str, str]) -> bool:
        return len(self.text.format_map(names)) <= _LONGEST


@dataclass(frozen=True)
class Accuracy:
    """The worst relative error over the typical ranges, away from the formula's own zeros and poles."""

    error: float | None  # None if no point gave a reference value
    point: tuple[float, ...]
    count: int  # of points compared
    error_as_written: float | None  # at the same points, if the formula was rewritten
    always_real: bool  # at all points tried, in the whole domain
    has_zeros: bool = False  # near which larger errors were passed over
    far_loss: tuple[float, ...] = ()  # a point outside the ranges at which digits were seen to be lost
    unflagged_error: float = 0.0  # the worst at those points that the routine trusts
    flagged_share: float = 0.0  # of ordinary points

    @property
    def lost(self) -> bool:
        return self.error is not None and self.error > ACCURATE


@dataclass(frozen=True)
class Routine:
    variables: tuple[str, ...]  # the arguments, as the nodes name them
    requirements: tuple[Requirement, ...]
    shape: tuple[int, ...]  # of the result at one point
    results: tuple[Node, ...]
    # A condition that holds at ordinary points, and the simpler results that serve where it does, with no error bound.
    usually: Node | None
    usual_results: tuple[Node, ...]
    ranges: tuple[tuple[float, float], ...]  # over which it was measured
    accuracy: Accuracy
    example: tuple[tuple[float, ...], tuple[float, ...]] | None  # arguments, and the results by mpmath
    trusted: Node | None = None  # if digits are lost: the condition that an error bound is small at the point
    is_complex: bool = False  # then the shape ends in 2, for the real and the imaginary part
    measured: Node | None = None  # if digits are lost only outside the ranges: the condition of being inside them
    saturates: bool = False  # a step was seen to overflow and do no harm, so it pays to tell that from the harmful kind

    @cached_property
    def limits(self) -> list[Node]:
        """The parts of `usually` that are ends of ranges. Where they hold, most checks of the domain are needless."""
        parts = dict.fromkeys(conjuncts(self.usually) if self.usually else [])
        return [part for part in parts if is_bound(part) and "=" in part.op and type(part.operands[1].value) is float]

    @cached_property
    def overflows(self) -> Node | None:
        """The condition that a step overflows where the results may not show it."""
        return overflow.overflows(self.results)

    @cached_property
    def usual_overflows(self) -> Node | None:
        return overflow.overflows([self.usually, *self.usual_results]) if self.usually else None

    @cached_property
    def sound(self) -> Node | None:
        """The condition that it is `reliable`, and that no overflow has done harm."""
        if self.overflows is None:
            return self.reliable
        intact = apply("not", self.overflows)
        intact = apply("or", intact, overflow.is_harmless(self.results)) if self.saturates else intact
        return apply("and", self.reliable, intact) if self.reliable else intact

    @property
    def reliable(self) -> Node | None:
        """The condition that no digits are lost, if they may be."""
        return apply("or", self.measured, self.trusted) if self.measured and self.trusted else self.trusted

    @property
    def layout(self) -> tuple[int, ...]:
        """The shape as a language with complex numbers has it."""
        return self.shape[:-1] if self.is_complex else self.shape

    @property
    def nodes(self) -> list[Node]:
        usual = [self.usually, self.usual_overflows, *self.usual_results]
        return list(filter(None, [*(need.test for need in self.requirements), *usual, *self.results, self.sound]))
