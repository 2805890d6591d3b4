"""Small papers as an engineer writes them: systems, chains, complex values, fields, roots and handbook numbers.

Each is built to be right or wrong. Its numbers come from mpmath, or from Python's own arithmetic.
"""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

from mpmath import mp

from soak.claims import Claim
from soak.formulas import number
from soak.papers import Derivation
from soak.steps import SMOOTH
from soak.trees import put

_OPTIONS = {"a": ', domain="positive"', "H": ', domain="complex"'}


def system(rng: Random) -> Derivation:
    """Two linear equations, as a list or as one between matrices, by Cramer's rule; or two with many solutions."""
    if rng.random() < 0.2:
        turns, is_right = rng.randint(-3, 4), rng.random() < 0.6
        printed = ("y", f"{turns}*pi + {1 if is_right else 2}")
        return _paper(('"sin(x)", "0"', '"y - x", "1"'), "solve([eq1, eq2], [x, y])", printed, is_right)
    p, q, r = (rng.choice([1, 2, 3, 5]) for _ in range(3))
    solutions = {"x": f"({r}*b + {q}*a)/{p * r + q}", "y": f"(b - {p}*a)/{p * r + q}"}
    rows = [f"{p}*x + {q}*y", f"x - {r}*y"]
    premises, step = rng.choice(
        [
            ((f'"{rows[0]}", "b"', f'"{rows[1]}", "a"'), "solve([eq1, eq2], [x, y])"),
            ((f"Matrix([{', '.join(rows)}]), Matrix([b, a])",), "solve(eq1, [x, y])"),
        ]
    )
    left, meant = rng.choice("xy"), rng.choice("xy")
    right, is_right = _maybe_wrong(rng, solutions[meant])
    return _paper(premises, step, (left, right), is_right and left == meant)


def part(rng: Random) -> Derivation:
    """An equation that is solved for the tangent of its unknown."""
    p, q = rng.choice([1, 2, 3]), rng.choice([1, 5, 7])
    left, tangent = rng.choice(
        [(f"{p}*a*sin(x) - {q}*cos(x)", f"{q}/({p}*a)"), (f"{p}*tan(x) + {q}*a", f"-{q}*a/{p}")],
    )
    right, is_right = _maybe_wrong(rng, tangent)
    return _paper((f'"{left}", "0"',), "solve(eq1, tan(x))", ("tan(x)", right), is_right)


def chain(rng: Random) -> Derivation:
    """What is easily lost between claims: a condition, a divisor, or the variable on which a definition depends."""
    f, slope, _ = rng.choice(SMOOTH)
    cut, at = number(rng), number(rng)
    if (draw := rng.random()) < 0.35:  # z = 0 holds only where y = f does, though x is not to be seen in it
        premises = (f'"y", "{f}", where="x < {cut}"', f'"z", "y - ({f})"', '"z", "0", by=substitute(eq2, eq1)')
        step = f'substitute(eq4, eq3, {{x: S("{at}")}})'
        return _paper((*premises, '"w", "z + x"'), step, ("w", str(at)), at < cut)
    if draw < 0.7:  # z varies with x, whether it is put in before the step or after
        is_whole, is_early = rng.random() < 0.5, rng.random() < 0.4
        printed = ("Derivative(y, x)", f"{f} + x*({slope})" if is_whole else f)
        step = "differentiate(substitute(eq1, eq2), x)" if is_early else "differentiate(eq1, x)"
        return _paper(('"y", "x*z"', f'"z", "{f}"'), step, printed, is_whole, given="" if is_early else "[eq2]")
    if draw < 0.85:  # a quantity that has had its value is no name for the result
        left = rng.choice("xy")
        printed = (left, put(f"{f} + a + 1000", x=at))
        return _paper((f'"y", "{f} + a + 1000"',), f'substitute(eq1, {{x: S("{at}")}})', printed, left == "y")
    premise = f'"(x - ({at}))**2/(x - ({cut}))", "0"'
    return _paper((premise,), "solve(eq1, x)", ("x", str(at)), at != cut)


def response(rng: Random) -> Derivation:
    """The modulus, phase and parts of a transfer function. Beyond resonance the arctangent is off by half a turn."""
    real, imaginary = rng.choice([("1", "a"), ("2", "3*a"), ("1 - a**2", "a/5"), ("-1", "a"), ("a", "-1")])
    square = f"(({real})**2 + ({imaginary})**2)"
    forms = {
        "Abs(H)": f"1/sqrt{square}",
        "re(H)": f"({real})/{square}",
        "im(H)": f"-({imaginary})/{square}",
        "arg(H)": f"-atan(({imaginary})/({real}))",
    }
    left = rng.choice(list(forms))
    right, is_right = _maybe_wrong(rng, forms[left])
    is_right = is_right and not (left == "arg(H)" and "-" in real)
    return _paper((f'"H", "1/({real} + 1j*({imaginary}))"',), "eq1", (left, right), is_right)


def field(rng: Random) -> Derivation:
    """A solution of the equation of heat or of waves; or of an ordinary one, with a jump hidden at a pole."""
    k = rng.choice([1, 2, 3, 40])
    if rng.random() < 0.3:
        solutions = [f"{k}*atan(x/{k})", f"{k}*(atan({k}/(x + {k})) + atan(x/{k}) + atan((x + {k})/{k}) - pi/2)"]
        is_right = rng.random() < 0.5
        premise = f'"Derivative(y, x)", "1/(1 + (x/{k})**2)"'
        return _paper((premise,), "solve_ode(eq1, y, x, at={0: 0})", ("y", solutions[not is_right]), is_right)
    solution, order = rng.choice(
        [
            (f"sin({k}*x)*exp(-{k * k}*a*t)", 1),
            (f"{k}*erfc(x/(2*sqrt(a*t)))", 1),
            (f"{k}*exp(-x**2/(4*a*t))/sqrt(t)", 1),
            (f"cos({k}*(x - sqrt(a)*t))", 2),
        ]
    )
    right, is_right = _maybe_wrong(rng, "a*Derivative(y, x, 2)")
    return _paper((f'"y", "{solution}"',), "", (f"Derivative(y, t, {order})", right), is_right, given="[eq1]")


def root(rng: Random) -> Derivation:
    """A root or an extremum with no closed form, to a few digits."""
    equations: list[tuple[str, Callable[[Any], Any], list[float]]] = [
        ("cos(x)*cosh(x) + 1", lambda x: mp.cos(x) * mp.cosh(x) + 1, [1.9, 4.7, 7.85]),
        ("tan(x) - x", lambda x: mp.tan(x) - x, [4.49, 7.72]),
        ("besselj(0, x)", lambda x: mp.besselj(0, x), [2.4, 5.5]),
        ("x*exp(x) - 3", lambda x: x * mp.exp(x) - 3, [1]),
    ]
    text, function, starts = rng.choice(equations)
    start = rng.choice(starts)
    printed, is_right = _printed(rng, float(mp.findroot(function, start)))
    if text.startswith("tan") and rng.random() < 0.5:  # these are where sin(x)/x turns
        kind = rng.choice(["minimum", "maximum"])
        is_right = is_right and (kind == "minimum") == (start < 5)
        return _paper(('"y", "sin(x)/x"',), f"stationary(eq1, x, {kind!r})", ("x", printed), is_right, method="number")
    return _paper((f'"{text}", "0"',), "solve(eq1, x)", ("x", printed), is_right, method="number")


def handbook(rng: Random) -> Derivation:
    """A number from a formula in shop units: an empirical law, a speed, a cost or a temperature. It may have a ±."""
    x, z = rng.choice([20, 45, 120, 300]), rng.choice([2, 15, 40, 90])
    formulas = [
        ('"y", "350/x**0.25", empirical=True', ("m/min", "min", "1"), 350 / x**0.25),
        ('"y", "30*z*x**0.75", empirical=True', ("N", "mm", "mm"), 30 * z * x**0.75),
        ('"y", "pi*x*z"', ("m/min", "mm", "rpm"), math.pi * x * z / 1000),
        ('"y", "x*z"', ("USD", "USD/h", "min"), x * z / 60),
        ('"y", "x/z"', ("MPa", "kN", "cm^2"), 10 * x / z),
        ('"y", "x + z"', ("degC", "degC", "delta_degC"), x + z),
    ]
    premise, units, exact = rng.choice(formulas)
    printed, is_right = _printed(rng, exact)
    if rng.random() < 0.3:
        printed = f"{exact * rng.choice([0.97, 1.04] if is_right else [0.93, 1.08]):.4f} ± 5 %"
    quantities = {name: f', unit="{unit}", domain="positive"' for name, unit in zip("yxz", units, strict=True)}
    given = f"[eq1, {{x: {x}, z: {z}}}]"
    return Derivation(quantities, (premise,), "", ("y", printed), _BUILT, is_right, given=given, method="number")


def coefficient(rng: Random) -> Derivation:
    """A result whose coefficient is printed to three figures or more."""
    exact, size = rng.choice([("2/sqrt(pi)", 2 / math.sqrt(math.pi)), ("sqrt(2)", math.sqrt(2)), ("pi/3", math.pi / 3)])
    printed, is_right = _printed(rng, size)
    return _paper((f'"y", "{exact}*z"', '"z", "a*x"'), "substitute(eq1, eq2)", ("y", f"{printed}*a*x"), is_right)


_BUILT = Claim("0 = 0")  # these papers need no meaning, as each is built to be right or wrong


def _paper(premises: tuple[str, ...], step: str, printed: tuple[str, str], truth: bool, **more: Any) -> Derivation:
    names = sorted(set(re.findall(r"\b[a-zH]\b", " ".join((*premises, step, *printed)))))
    return Derivation({name: _OPTIONS.get(name, "") for name in names}, premises, step, printed, _BUILT, truth, **more)


def _maybe_wrong(rng: Random, right: str) -> tuple[str, bool]:
    return (right, True) if rng.random() < 0.6 else (put(rng.choice(["2*u", "u*1001/1000", "u + 1"]), u=right), False)


def _printed(rng: Random, exact: float) -> tuple[str, bool]:
    """Rounded; or off by three units of the last digit, which neither rounding nor cutting off explains."""
    places, miss = rng.choice([2, 3, 4]), rng.choice([0, 0, 0, 3, -3])
    return f"{float(Fraction(round(exact * 10**places) + miss, 10**places)):.{places}f}", not miss


TEXTBOOK: list[Callable[[Random], Derivation]] = [system, part, chain, response, field, root, handbook, coefficient]
