"""The numerical methods of generated Python. The templates for C and MATLAB have the same ones."""

import importlib
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np


class _Special:
    """SciPy's special functions. SciPy is needed only when one is called."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        vars(self)[name] = function = getattr(importlib.import_module("scipy.special"), name)
        return function


special = _Special()


def _larger(a: float, b: float) -> float:
    return a if a > b or math.isnan(a) else b


def _smaller(a: float, b: float) -> float:
    return a if a < b or math.isnan(a) else b


def _signum(x: float) -> float:
    return 1.0 if x > 0 else -1.0 if x < 0 else x


def _saturated(x: Any) -> Any:
    return np.clip(x, -1.7976931348623157e308, 1.7976931348623157e308)


def _polynomial(x: Any, coefficients: Sequence[float]) -> Any:
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    return total + coefficients[0]


def _of_degree(polynomial: Callable[[Any, Any], Any], n: Any, x: Any) -> Any:
    """SciPy uses the stable recurrence only if the degree is of an integer type."""
    is_degree = (n >= 0) & (n <= 1e5) & (n == np.floor(n))
    return np.where(is_degree, polynomial(np.where(is_degree, n, 0).astype(int), x), np.nan)


def _polygamma(order: Any, x: Any) -> Any:
    """SciPy takes a step for each unit of a negative x, and so may never end. Here those steps are summed at once."""
    if not np.any(order):
        return special.digamma(x + order)
    is_far = (order > 0) & (x < -20)
    if not np.any(is_far):
        return special.polygamma(order, x)
    part, far = np.where(is_far, x - np.floor(x), x), np.where(is_far, x, 0.0)
    steps = special.polygamma(order, np.where(is_far, 1 - part, 1.0)) - special.polygamma(order, 1 - far)
    return special.polygamma(order, part) - (-1.0) ** order * steps


def _lambert(x: Any, branch: int) -> Any:
    """The real w with w exp(w) = x, on branch 0 or -1, by Fritsch's iteration, which is of fourth order."""
    p = np.sqrt(2 + 2 * math.e * x) * (-1 if branch else 1)
    near = -1 + p * (1 + p * (-1 / 3 + p * (11 / 72 + p * (-43 / 540 + p * 769 / 17280))))
    log = np.log(-x) if branch else np.log1p(x)
    far = log - np.log(-log) if branch else log * (1 - np.log1p(log) / (2 + log))
    w = np.where(np.abs(p) < 0.8, near, far)
    for _ in range(3 if branch else 2):
        z = np.log(x / w) - w
        q = 2 * (1 + w) * (1 + w + 2 / 3 * z)
        w = w * (1 + z / (1 + w) * (q - z) / (q - 2 * z))
    return np.where(np.abs(p) < 0.003, near, np.where(x == 0, np.nan if branch else 0.0, w))


def _lambert_of_float(x: float, branch: float) -> float:
    p = math.sqrt(2.0 + 2.0 * math.e * x) * (-1.0 if branch else 1.0)
    if -0.8 < p < 0.8:
        w = -1.0 + p * (1.0 + p * (-1 / 3 + p * (11 / 72 + p * (-43 / 540 + p * 769 / 17280))))
    else:
        log = math.log(-x) if branch else math.log1p(x)
        w = log - math.log(-log) if branch else log * (1.0 - math.log1p(log) / (2.0 + log))
    for _ in range(0 if -0.003 < p < 0.003 else 3 if branch else 2):
        z = math.log(x / w) - w
        q = 2.0 * (1.0 + w) * (1.0 + w + 2 / 3 * z)
        w *= 1.0 + z / (1.0 + w) * (q - z) / (q - 2.0 * z)
    return w


def _root(function: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """The zero between `low` and `high`, by Chandrupatla's method; NaN if the sign does not change through a zero."""
    a, b = np.asarray(low, dtype=float), np.asarray(high, dtype=float)
    fa, fb = function(a), function(b)
    for inset in (1e-15, 1e-12, 1e-9):  # an end may be the edge of the function's domain, and be rounded over it
        if np.isnan(fa + fb).any():
            a, b = np.where(np.isnan(fa), a + inset * (b - a), a), np.where(np.isnan(fb), b - inset * (b - a), b)
            fa, fb = function(a), function(b)
    a, b, fa, fb = np.broadcast_arrays(a, b, fa, fb)
    bracketed, largest = np.sign(fa) * np.sign(fb) <= 0, np.maximum(np.abs(fa), np.abs(fb))
    done, share = ~bracketed | (fa == 0) | (fb == 0), np.full(a.shape, 0.5)
    for _ in range(400):
        if done.all():
            break
        x = np.where(done, a, a + share * (b - a))
        fx = function(x)
        same = done | (np.sign(fx) == np.sign(fa))
        c, fc, b, fb = np.where(same, a, b), np.where(same, fa, fb), np.where(same, b, a), np.where(same, fb, fa)
        a, fa = x, fx
        least = 2e-16 * np.maximum(np.abs(a), np.abs(b)) / np.abs(b - a)
        done = done | ~(least < 0.5) | ~(np.abs(fa) > 0)
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = np.clip(np.where((phi * phi < xi) & ((1 - phi) ** 2 < 1 - xi), quadratic, 0.5), least, 1 - least)
    found = bracketed & (np.minimum(np.abs(fa), np.abs(fb)) <= largest)  # at a pole the values grow instead
    return np.where(found, np.where(np.abs(fa) <= np.abs(fb), a, b), np.nan)


def _chunks(values: Any, like: Any) -> Any:
    """`values`, a few at a time, on a new axis in front of those of `like`."""
    count = max(1, 16000 // np.size(like))
    for start in range(0, len(values), count):
        yield np.asarray(values[start : start + count], dtype=float).reshape(-1, *[1] * np.ndim(like))


def _integral(function: Callable[[Any], Any], width: Any) -> Any:
    """From 0 to `width` by the tanh-sinh rule, which allows a singularity at 0; NaN if it does not settle."""
    total = size = previous = np.zeros(np.broadcast(width, function(np.float64(width) / 2)).shape)
    for level in range(3, 12):
        step = 0.5**level
        places = np.arange(-6, 3.25, step) if level == 3 else np.arange(-6 + step, 3.25, 2 * step)
        total, size = total / 2, size / 2
        for t in _chunks(places, total):
            odds = np.exp(-math.pi * np.sinh(t))
            share = 1 / (1 + odds)
            terms = step * math.pi * np.cosh(t) * odds * share * share * width * function(share * width)
            terms = np.where(np.isfinite(terms) | ((share > 1e-12) & (width != 0)), terms, 0.0)  # 0/0 at the very end
            total, size = total + terms.sum(axis=0), size + np.abs(terms).sum(axis=0)
        settled = ~(np.abs(total - previous) > 1e-12 * size)
        if level > 3 and settled.all():
            break
        previous = total
    return np.where(settled, total, np.nan)


def _terms(function: Callable[[Any], Any], first: Any, last: Any, neutral: float) -> Any:
    count = np.floor(last - first) + 1
    if not np.max(count) <= 1e8:
        raise ValueError("a sum or product of more than 1e8 terms would take too long")
    for index in _chunks(range(max(1, int(np.max(count)))), count + function(np.float64(first))):
        yield np.where(index < count, function(first + index), neutral)


def _sum(function: Callable[[Any], Any], first: Any, last: Any) -> Any:
    return sum(terms.sum(axis=0) for terms in _terms(function, first, last, 0.0))


def _product(function: Callable[[Any], Any], first: Any, last: Any) -> Any:
    return math.prod(terms.prod(axis=0) for terms in _terms(function, first, last, 1.0))
