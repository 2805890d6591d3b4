"""A formula that is ready to be written in any language, with what was measured of it."""

from collections.abc import Mapping
from dataclasses import dataclass

from symgrind.export.program import Node, apply

ACCURATE = 1e-12  # a larger relative error counts as lost digits
FAR_LOSS = 1e-10  # the same outside the typical ranges
_LONGEST = 80  # characters of a condition in a message


@dataclass(frozen=True)
class Requirement:
    """A condition on the arguments."""

    test: Node
    text: str  # with {name} for each variable
    joint: bool = False  # not merely the domain of one argument
    words: str = ""  # its author's, for a breach of it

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
        usual = [self.usually, *self.usual_results] if self.usually else []
        trusted = [self.reliable] if self.reliable else []
        return [*(requirement.test for requirement in self.requirements), *usual, *self.results, *trusted]
