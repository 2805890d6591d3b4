"""A formula that is ready to be written in any language, with what was measured of it."""

from dataclasses import dataclass

from symgrind.export.program import Node

ACCURATE = 1e-12  # a larger relative error counts as lost digits


@dataclass(frozen=True)
class Requirement:
    """A condition on the arguments."""

    test: Node
    text: str  # with {name} for each variable
    joint: bool = False  # not merely the domain of one argument


@dataclass(frozen=True)
class Accuracy:
    """The worst relative error against mpmath over the typical ranges, away from the formula's own zeros and poles."""

    error: float | None  # None if no point gave a reference value
    point: tuple[float, ...]
    count: int  # of points compared
    error_as_written: float | None  # at the same points, if the formula was rewritten
    always_real: bool  # at all points tried, in the whole domain

    @property
    def lost(self) -> bool:
        return self.error is not None and self.error > ACCURATE


@dataclass(frozen=True)
class Routine:
    variables: tuple[str, ...]  # the arguments, as the nodes name them
    requirements: tuple[Requirement, ...]
    shape: tuple[int, ...]  # of the result at one point
    results: tuple[Node, ...]
    # A condition that holds all over the typical ranges, and the simpler results that serve where it does.
    usually: Node | None
    usual_results: tuple[Node, ...]
    ranges: tuple[tuple[float, float], ...]  # over which it was measured
    accuracy: Accuracy
    example: tuple[tuple[float, ...], tuple[float, ...]] | None  # arguments, and the results by mpmath

    @property
    def nodes(self) -> list[Node]:
        usual = [self.usually, *self.usual_results] if self.usually else []
        return [*(requirement.test for requirement in self.requirements), *usual, *self.results]
