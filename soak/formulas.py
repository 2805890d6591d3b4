"""Random formulas and conditions, and small changes to them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from random import Random

from soak.functions import SIGNATURES
from soak.trees import put

JUMPING = ["Abs", "sign", "floor", "ceiling", "frac", "Heaviside", "acot"]
_COMMON = [*JUMPING, "sqrt", "exp", "log", "sin", "cos", "tan", "atan", "asin", "tanh"]
_TAKES_ORDER = {"polygamma", "polylog", "lowergamma", "uppergamma", "expint"} | {f"bessel{kind}" for kind in "jyik"}


def number(rng: Random) -> Fraction:
    return Fraction(rng.choice([1, 2, 3, -1, -2, 5, 7, -4]), rng.choice([1, 1, 1, 2, 3]))


def shifted(x: str, by: Fraction) -> str:
    """x - by, as one would write it."""
    return x if not by else f"{x} - {by}" if by > 0 else f"{x} + {-by}"


def linear(rng: Random, x: str) -> str:
    return rng.choice([x, x, x, f"-{x}", f"2*{x}", f"{x}/3", shifted(x, number(rng)), shifted(f"2*{x}", number(rng))])


def any_function(rng: Random) -> str:
    """A call on u: of a function that jumps or is common, or of any at all."""
    if rng.random() < 0.4:
        return f"{rng.choice(_COMMON)}(u)"
    return call_of(rng, *rng.choice(SIGNATURES))


def call_of(rng: Random, name: str, arity: int) -> str:
    """A call on u, with a number for any other argument."""
    if arity == 1:
        return f"{name}(u)"
    if name in _TAKES_ORDER:
        return f"{name}({rng.choice([1, 2, 3])}, u)"
    if name.endswith("root"):
        return f"{name}(u, {rng.choice([2, 3, 4, 5])})"
    return rng.choice([f"{name}(u, {number(rng)})", f"{name}({number(rng)}, u)"])


def formula(rng: Random, names: Sequence[str] = "x") -> str:
    """A small formula in the first name, and now and then in another."""
    x, other = linear(rng, names[0]), rng.choice(names)
    if (draw := rng.random()) < 0.55:
        return x
    if draw < 0.75:
        return put(rng.choice(["u**2", "1/u", "u*v", "u + v", "u**2 - 1", "u/(1 + v)", "1 - u**3"]), u=x, v=other)
    return put(any_function(rng), u=x)


def condition(rng: Random, x: str, other: str | None = None) -> str:
    """One of each kind that there is: a bound, a range, a point left out, whole numbers, a curve or an equation."""
    c, op = rng.choice([Fraction(0), number(rng)]), rng.choice(["<", "<=", ">", ">="])
    kinds = [f"{x} {op} {c}"] * 3 + [f"{c} {rng.choice(['<', '<='])} {x} {rng.choice(['<', '<='])} {c + 2}"] * 2
    kinds += [f"{x} != {c}", f"integer({x})", f"{x}**2 {op} {c * c}", f"{x}**2 = {c * c}", f"{x} = {c}"]
    kinds += [f"{rng.choice(_COMMON)}({x}) {op} 1/2"]
    if other:
        kinds += [f"{x} {op} {other}", f"{x} + {other} = {c}", f"{x}*{other} = {c}", f"{x}**2 + {other}**2 {op} 1"]
    return rng.choice(kinds)


def small_place(rng: Random, x: str) -> tuple[str, str]:
    """A term that is 0 except in a small place, and a condition that keeps out of that place."""
    c = number(rng) if rng.random() < 0.7 else Fraction(rng.choice([17, 100, 1234, -300]), rng.choice([1, 7]))
    u, far = shifted(x, c), rng.choice([50, 1000, 10**6])
    return rng.choice(
        [
            (f"(1 - sign({u})**2)", f"{x} != {c}"),
            (f"Piecewise((1, Eq({x}, {c})), (0, True))", f"{x} != {c}"),
            (f"Heaviside(-({u})**2)", f"{x} > {c}"),
            (f"floor(1/(1 + ({u})**2))", f"{x} < {c}"),
            (f"(1 + floor({x}) - ceiling({x}))", f"1 < {x} < 2"),
            (f"(floor({x}/7) + floor(-{x}/7) + 1)", f"0 < {x} < 7"),
            (f"Max(0, 1/1000 - Abs({u}))", f"{x} >= {c + Fraction(1, 1000)}"),
            (f"Max(0, 1 - ({x} - {far})**2)", f"{x} <= {far - 1}"),
            (f"({x} + {far} - sqrt(({x} + {far})**2))", f"{x} >= -{far}"),
        ]
    )


def slip(rng: Random, text: str) -> str:
    """The formula with one mistake of the kind that authors make. By chance it may have the same value."""
    edits = [
        (r" \+ ", " - "),
        (" - ", " + "),
        (r"\b2\b", "3"),
        (r"\b1\b", "2"),
        (r"\bAbs\(", "("),
        (r"\bsin\(", "cos("),
    ]
    edits += [(r"\bfloor\(", "ceiling("), (" < ", " <= "), (" > ", " >= ")]
    found = [(place, new) for old, new in edits for place in re.finditer(old, text)]
    if found and rng.random() < 0.6:
        place, new = rng.choice(found)
        return text[: place.start()] + new + text[place.end() :]
    return put(rng.choice(["-u", "2*u", "u + 1", "Abs(u)", "u + 1/10**5"]), u=text)
