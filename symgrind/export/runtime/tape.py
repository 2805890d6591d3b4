"""The NumPy calls that a formula makes, found by calling it with stand-ins for its arguments."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin


class _Step(NDArrayOperatorsMixin):
    """Stands for a value in a formula, and puts each NumPy call that is made with it on a tape.

    `sample` is the value at no points. So it has the right type, and every test has its ordinary outcome.
    """

    def __init__(self, tape: list["_Step"], sample: Any, varies: bool, function: Any = None, *operands: Any) -> None:
        self.tape, self.sample, self.varies, self.function, self.operands = tape, sample, varies, function, operands
        self.place, self.is_test = len(tape), False
        tape.append(self)

    def call(self, function: Callable[..., Any], *operands: Any) -> "_Step":
        steps = [x if isinstance(x, _Step) else _Step(self.tape, x, False) for x in operands]
        sample, varies = function(*[step.sample for step in steps]), any(step.varies for step in steps)
        return _Step(self.tape, sample, varies, function, *[step.place for step in steps])

    def test(self, function: Callable[..., Any], *operands: Any) -> bool:
        step = self.call(function, *operands)
        step.is_test = True
        return bool(step.sample)

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Any, out: Any = None) -> Any:
        return self.call(ufunc, *operands) if method == "__call__" else NotImplemented

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Any:
        if function is np.where:
            return self.call(_where, *operands)
        return self.test(function, self) if function in (np.all, np.any) else NotImplemented

    def __pow__(self, exponent: Any) -> Any:
        return np.square(self) if exponent == 2 else NotImplemented

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("a step has no values yet")

    __bool__ = __array__


def _where(test: Any, then: Any, otherwise: Any, out: Any = None) -> Any:
    if out is None:
        return np.where(test, then, otherwise)
    out[...] = np.where(test, then, otherwise)
    return out
