"""Routines as C99."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from symgrind.export.c_loops import QUICK, WIDEST_ANGLE, Stages, staged
from symgrind.export.c_writer import CWriter, Path, all_of
from symgrind.export.names import c_string
from symgrind.export.operations import OPERATIONS
from symgrind.export.program import Node, apply, distinct
from symgrind.export.routine import Routine
from symgrind.export.templates import rendered


@dataclass(frozen=True)
class CFunction:
    """The pieces from which the template writes one function."""

    name: str
    arguments: list[str]
    fixed: Collection[str]  # arguments that have one value for all points
    size: int  # of the result at one point
    shaped: bool
    calls: Collection[str]
    bodies: list[tuple[str, Path]]  # of its roots, integrals and sums
    checks: Path
    messages: list[str]
    whole: Path  # whether the point is inside the domain and no step overflows, then the results
    usual: Path | None  # the same for the usual path, with its condition in the first
    stages: Stages | None  # of the usual path, or else of the whole one; None with a root, an integral or a sum
    retries: bool  # a block is first tried in a way that may not serve all points
    trusted: Path | None  # whether all digits are kept, if they may not be
    bounded: bool  # it has an error bound, and so that is asked even where no step overflows
    comment: Sequence[str]


def c_function(
    routine: Routine, name: str, arguments: Sequence[str], comment: Sequence[str] = (), fixed: Collection[str] = ()
) -> CFunction:
    """All names must be safe ones."""
    names = dict(zip(routine.variables, arguments, strict=True))
    bodies: dict[Node, Any] = {}
    tests = [requirement.test for requirement in routine.requirements]

    def path(conditions: Sequence[Node], results: Sequence[Node]) -> Path:
        nodes = [all_of(conditions), *results]
        return CWriter(names, nodes, name, bodies).path(nodes)

    checks = CWriter(names, tests, name, bodies).path(tests)
    whole = path(inside := [*tests, *_without(routine.overflows)], routine.results)
    still = [need.test for need in routine.requirements if not need.follows_from(routine.limits)]
    usually = [*still, routine.usually, *_without(routine.usual_overflows)] if routine.usually else []
    usual = path(usually, routine.usual_results) if usually else None
    trusted = path([routine.sound], []) if routine.sound else None
    conditions, results = (usually, routine.usual_results) if usually else (inside, routine.results)
    iterates = any(node.iterates for node in [*conditions, *results])
    stages = None if iterates else staged(conditions, results, names, fixed)
    writer = CWriter(names, [], name, bodies)
    operations = [writer.operation(node) for node in distinct(routine.nodes) if node.op in OPERATIONS]
    return CFunction(
        name=name,
        arguments=list(arguments),
        fixed=fixed,
        size=len(routine.results),
        shaped=bool(routine.shape),
        calls={(operation.c or "").split("(")[0] for operation in operations},
        bodies=list(bodies.values()),
        checks=checks,
        messages=[c_string(requirement.fault(names)) for requirement in routine.requirements],
        whole=whole,
        usual=usual,
        stages=stages,
        retries=bool(usually or (stages and stages.has_angles)),
        trusted=trusted,
        bounded=routine.reliable is not None,
        comment=comment,
    )


def _without(fault: Node | None) -> list[Node]:
    return [apply("not", fault)] if fault else []


def c_source(functions: Sequence[CFunction], header: str | None) -> str:
    used = sorted({call for function in functions for call in function.calls})
    quick = [name for name in QUICK if any(f.stages and name in f.stages.quick for f in functions)]
    return rendered("module.c.j2", functions=functions, header=header, used=used, quick=quick, widest=WIDEST_ANGLE)
