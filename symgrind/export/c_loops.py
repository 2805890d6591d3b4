"""A formula as loops of C over a block of points, which a compiler can vectorise.

The commonest functions are written out in place, so that the processor computes while it waits for memory. Any other
call has a short loop of its own, in which the calls for several points overlap and no registers are saved.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from symgrind.export.c_writer import CWriter, Path, all_of
from symgrind.export.operations import OPERATIONS, TRUTHS, Operation
from symgrind.export.program import Node, apply, distinct, number

_CALL = 8  # the cost from which an operation is a call of the maths library
_OF_ANGLES = ("sin", "cos", "tan")
QUICK = (*_OF_ANGLES, "atan", "exp", "expm1", "log", "log1p")  # the functions of quick.c.j2
WIDEST_ANGLE = 1e9  # that those take
_OWN = {
    **{op: OPERATIONS[op]._replace(c=f"_quick_{op}({{0}})", cost=1) for op in QUICK},
    "lambert start": Operation("", None, "_lambert_start({0}, {1})", None, _CALL),
    "lambert step": Operation("", None, "_lambert_step({0}, {1})", None, _CALL),
    "lambert end": Operation("", None, "_lambert_end({0}, {1}, {2})", None),
}


@dataclass(frozen=True)
class Stages:
    """A path as loops, with arrays for what passes between them."""

    arrays: list[str]
    loops: list[list[str]]
    last: Path  # whether the point is served, then the results
    quick: Collection[str]  # those of `QUICK` that it calls

    @property
    def has_angles(self) -> bool:
        """Then it does not serve a point at which one is too wide."""
        return any(op in self.quick for op in _OF_ANGLES)


class _InLoops(CWriter):
    def operation(self, node: Node) -> Operation:
        return _OWN.get(node.op) or super().operation(node)


def staged(
    conditions: Sequence[Node], results: Sequence[Node], names: Mapping[str, str], fixed: Collection[str]
) -> Stages:
    """They must hold no root, integral or sum. The `fixed` names have one value for all points."""
    angles = dict.fromkeys(node.operands[0] for node in distinct([*conditions, *results]) if node.op in _OF_ANGLES)
    narrow = [apply("not", apply(">=", apply("Abs", angle), number(WIDEST_ANGLE))) for angle in angles]
    nodes = _in_steps([all_of([*conditions, *narrow]), *results])
    varying = {key for key, name in names.items() if name not in fixed}
    writer = _InLoops(names, nodes, "", {})
    writer.known = {node: f"{name}[{0 if name in fixed else 'index'}]" for node, name in writer.known.items()}
    arrays, loops = [], []
    for call in distinct(nodes):
        if call.op not in {*OPERATIONS, *_OWN} or writer.operation(call).cost < _CALL or not call.variables & varying:
            continue
        inner = writer.block()
        inner.name(call)
        # Conditions are cheaper to compute again than to keep.
        made = [n for n in inner.known if n not in writer.known and n.op not in TRUTHS and n.variables & varying]
        needed = _needed(nodes, {*writer.known, *made})
        for node in (node for node in made if node in needed):
            arrays.append(array := writer.fresh())
            writer.known[node] = f"{array}[index - start]"
            inner.lines.append(f"{writer.known[node]} = {inner.known[node]};")
        loops.append(inner.lines)
    return Stages(arrays, loops, writer.path(nodes), {node.op for node in distinct(nodes) if node.op in QUICK})


def _in_steps(roots: Sequence[Node]) -> list[Node]:
    """With Lambert's W taken apart, as each step of its iteration must wait for the one before."""
    changed: dict[Node, Node] = {}
    for node in distinct(roots):
        changed[node] = node.on(changed[operand] for operand in node.operands)
        if node.op in ("LambertW", "LambertW2"):
            x, branch = (*changed[node].operands, number(0))[:2]
            w = apply("lambert start", x, branch)
            for _ in range(2 if node.op == "LambertW" else 3):
                w = apply("lambert step", x, w)
            changed[node] = apply("lambert end", x, branch, w)
    return [changed[root] for root in roots]


def _needed(roots: Sequence[Node], known: Collection[Node]) -> set[Node]:
    """The nodes that computing the roots comes to, if it stops at those that are known."""
    needed = set(roots)
    for node in reversed(list(distinct(roots))):
        if node in needed and node not in known:
            needed.update(node.operands)
    return needed
