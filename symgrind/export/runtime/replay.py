"""Many points with no temporary arrays: a formula's NumPy calls are recorded once, and replayed on block after block.

So `a * b * c + 1` becomes `multiply(a, b, out=r); multiply(r, c, out=r); add(r, 1, out=r)`, with r a block of the
result. The calls are the formula's own, and give the same bits. Only its path for ordinary points is recorded, with
the tests that lead there; from a block that fails one, or overflows, the formula itself must take over.
"""

import math
import weakref
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from symgrind.export.runtime.tape import _Step

_MANY, _BLOCK = 50000, 98304  # points: the fewest that are replayed, and the most at a time
_SLOW = (np.divide, np.sqrt, np.sin, np.cos, np.tan, np.exp, np.log, np.power)  # slower than memory
_BASIC = (np.add, np.subtract, np.multiply, np.divide, np.negative, np.square, np.sqrt, np.abs, np.floor)
# With any maths library, these raise a flag when they make infinity or NaN.
_FLAGGED = {*_BASIC, np.exp, np.sin, np.cos, np.tan, np.arctan}
_PLANS = weakref.WeakKeyDictionary[Any, Any]()


class _Plan:
    """A formula's steps in the order in which to run them. Each has a place among the values, as on the tape."""

    def __init__(self, formula: Callable[..., Any], varying: Sequence[bool]) -> None:
        tape: list[_Step] = []
        values = formula(*[_Step(tape, np.empty(0), varies) for varies in varying])
        if isinstance(values, tuple):  # the results, and where they can be trusted
            values, _ = values[0], np.all(values[1])
        entries = [values] if isinstance(values, _Step) else values if isinstance(values, list) else np.ravel(values)
        self.entries = [(x if isinstance(x, _Step) else _Step(tape, x, False)).place for x in entries]
        self.samples = [step.sample for step in tape]
        self.once = [step for step in tape if step.function and not step.varies]
        bounds = {step.place: step.operands[0] for step in tape if step.is_test and step.operands[0] < len(varying)}

        def turn(step: _Step) -> float:
            """An argument is tested beside its first use, to be fetched from memory once: by a slow step, if it can."""
            if step.place not in bounds:
                return step.place
            use = next((use for use in tape if not use.is_test and step.operands[0] in use.operands), tape[-1])
            return use.place + (0.5 if use.function in _SLOW else -0.5)

        self.steps = sorted((step for step in tape if step.function and step.varies), key=turn)
        self.scratch, self.types = _scratch(self.steps, self.entries)
        # A sole result is written in place. So is a slow step before it, which hides the wait for that memory.
        last = [step.place for step in self.steps if step.place not in bounds][-1:]
        slow = [step.place for step in self.steps if step.function in _SLOW and step.function is not np.divide]
        self.direct = last + slow[:1] if self.entries == last else []
        # Whether a result that is not finite must raise a flag. NaN would pass with none, but it fails any bound.
        self.is_flagged = (
            all(step.function in _FLAGGED or np.result_type(step.sample).kind == "b" for step in tape if step.function)
            and all(math.isfinite(x) for x in self.samples if isinstance(x, float))
            and all(place in bounds.values() for place, varies in enumerate(varying) if varies)
        )

    def fill(self, result: Any, columns: Sequence[Any]) -> tuple[int, bool]:
        """Computes its rows, up to a block that fails a test or overflows. Gives their count, and if all are finite."""
        values = [*[np.float64(column[0]) for column in columns], *self.samples[len(columns) :]]
        is_flagged = self.is_flagged and all(map(math.isfinite, values[: len(columns)]))
        arrays, flags, finite = _aligned(min(len(result), _BLOCK), self.types), set[str](), True
        with np.errstate(all="call", under="ignore", call=lambda flag, _: flags.add(flag)):
            if not _run(self.once, values, {}):
                return 0, True
            for start in range(0, len(result), _BLOCK):
                rows = result[start : start + _BLOCK]
                for place, column in enumerate(columns):
                    if len(column) > 1:
                        values[place] = column[start : start + _BLOCK].astype(float, copy=False)
                if start == 0 or len(rows) < _BLOCK:
                    outs = {place: arrays[index][: len(rows)] for place, index in self.scratch.items()}
                outs.update(dict.fromkeys(self.direct, rows[:, 0]))
                if not _run(self.steps, values, outs) or flags - {"invalid value"}:
                    return start, finite
                for entry, place in enumerate([] if self.direct else self.entries):
                    rows[:, entry] = values[place]
                if finite and (flags or not is_flagged):
                    finite = bool(np.isfinite(rows).all())
        return len(result), finite


def _scratch(steps: Sequence[_Step], kept: Sequence[int]) -> tuple[dict[int, int], list[Any]]:
    """Which array each step writes to, and the types of the arrays. One is free again after its value's last use."""
    last_use = {place: step for step in steps for place in step.operands if place not in kept}
    chosen: dict[int, int] = {}
    types: list[Any] = []
    free: list[int] = []
    for step in steps:
        free += [chosen[x] for x in dict.fromkeys(step.operands[::-1]) if x in chosen and last_use.get(x) is step]
        if not step.is_test:
            if not any(types[index] == step.sample.dtype for index in free):
                free.append(len(types))
                types.append(step.sample.dtype)
            chosen[step.place] = [index for index in free if types[index] == step.sample.dtype][-1]
            free.remove(chosen[step.place])
    return chosen, types


def _aligned(count: int, types: Sequence[Any]) -> list[Any]:
    """Empty arrays, each of which starts with a line of the processor's cache."""
    size = count // 8 * 64 + 64
    room = np.empty(size * len(types) + 64, np.uint8)
    room = room[-room.__array_interface__["data"][0] % 64 :]
    return [room[index * size : (index + 1) * size].view(kind) for index, kind in enumerate(types)]


def _run(steps: Sequence[_Step], values: list[Any], outs: dict[int, Any]) -> bool:
    """Whether each test has the outcome that was recorded."""
    value_at = values.__getitem__
    for step in steps:
        if not step.is_test:
            values[step.place] = step.function(*map(value_at, step.operands), out=outs.get(step.place))
        elif step.function(*map(value_at, step.operands)) != step.sample:
            return False
    return True


def _replay(formula: Any, result: Any, arrays: Sequence[Any], count: int) -> tuple[int, bool]:
    """Computes as many of `count` points as it can, from the first. Gives their number, and whether all are finite."""
    if count < _MANY or any(1 < a.size < count or (a.ndim > 1 and not a.flags.c_contiguous) for a in arrays):
        return 0, True
    plans, varying = _PLANS.setdefault(formula.__code__, {}), tuple(array.size > 1 for array in arrays)
    if varying not in plans:
        try:
            plans[varying] = _Plan(formula, varying)
        except (TypeError, AttributeError, ValueError):  # its steps depend on the values, as a root's do
            plans[varying] = None
    plan = plans[varying]
    return plan.fill(result.reshape(count, -1), [array.reshape(-1) for array in arrays]) if plan else (0, True)
