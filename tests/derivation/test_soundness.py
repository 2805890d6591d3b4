"""Ways in which a step could prove too much, or refute what is true."""

import itertools

import pytest
from sympy import (
    Abs,
    Eq,
    Heaviside,
    I,
    Integral,
    InverseLaplaceTransform,
    Limit,
    Matrix,
    Min,
    asin,
    atan,
    cos,
    exp,
    im,
    oo,
    pi,
    re,
    sign,
    sin,
    sqrt,
    tan,
)
from sympy import Derivative as d

import symgrind as sg
from symgrind import (
    component,
    differentiate,
    integrate,
    limit,
    recurrence,
    series,
    solve,
    solve_ode,
    stationary,
    substitute,
)

paper = sg.Paper("soundness")
x, y, z, u, v, w, b = (paper.quantity(name) for name in "xyzuvwb")
a, k = (paper.quantity(name, domain="positive") for name in "ak")
phi = paper.quantity("phi", domain="(0, 1.5)")
n = paper.quantity("n", integer=True)
s = paper.quantity("s", domain="complex")
labels = map(str, itertools.count(1))


def assume(*sides, **options):
    return paper.assume(next(labels), *sides, **options)


def derive(lhs, rhs, by=None, **options):
    return paper.derive(next(labels), lhs, rhs, by=by, **options)


def claim(statement, **options):
    return paper.claim(next(labels), statement, **options)


def number(lhs, printed, by, **options):
    return paper.number(next(labels), lhs, printed, by=by, **options)


cube, product, left = assume(y, x**3), assume(y, z * x), assume(y, 2 - x, where="x < 2")
pair = assume(Matrix([u + v, u - v]), Matrix([a, b]))
cancelled = derive(w, 0, substitute(assume(w, y + x - 2), left))
decay = assume(d(y, a), -k * y)
slope_of_one = assume(d(y, x), 1)

square_rate = differentiate(assume(y, u**2), x, varying=[u])
ladder = differentiate(assume(u**2 + v**2, 25), x, varying=[u, v])
circle = assume(x**2 + y**2, 1)
with_slope = substitute(assume(y, u + x * d(u, x)), assume(d(u, x), 1))

PROVED = {
    "the centre of a cylinder": derive(
        y,
        1,
        given=[
            derive(y, 1 - x**2, solve_ode(assume(x * d(y, x, 2) + d(y, x), -4 * x), y, x, {1: 0, 0: Eq(d(y, x), 0)})),
            {x: 0},
        ],
    ),
    "a rate by another variable, integrated": derive(w, d(u, z) / 2, integrate(assume(y, x * d(u, z)), (x, 0, 1))),
    "an integral of an unknown rate, carried along": derive(
        w,
        2 * Integral(d(u, x) ** 2, (x, 0, 1)),
        substitute(assume(w, 2 * y), assume(y, Integral(d(u, x) ** 2, (x, 0, 1)))),
    ),
    "a root with a term beside it": derive(x, (u - b) ** 2, solve(assume(sqrt(x) + b, u), x)),
    "limit under its own name": derive(Limit(y, a, oo), 0, limit(assume(y, exp(-a)), a, oo)),
    "mixed partials": claim(Eq(d(y, x, z), d(y, z, x))),
    "the root that is a maximum": derive(x**2, 1, stationary(assume(paper.quantity("h"), x**3 - 3 * x), x, "maximum")),
    "implicit equation at a value": derive(x * y, 2, assume(x + y, 3), given={x: 1}),
    "fraction after a whole number": derive(y, 1, substitute(assume(y, sin(pi * x)), {x: n}, {n: "0.5"})),
    "rate at an instant": derive(d(y, x), 6 * d(u, x), substitute(square_rate, {u: 3})),
    "related rates": derive(d(v, x), -a * 3 / 4, solve(substitute(ladder, {u: 3, v: 4, d(u, x): a}), d(v, x))),
    "quantity that is dropped": derive(w, z, substitute(assume(w, z + d(u, x)), {u: 0})),
    "constant by a premise": derive(w, z, substitute(assume(w, z + d(u, x)), assume(u, 3))),
    "constant by a given premise": derive(w, z, given=[assume(w, z + d(u, x)), assume(u, 3)]),
    "slope after a change": derive(d(y, x), 3 * y / x, differentiate(substitute(cube, {x: 2 * x}), x)),
    "speed of a fall": derive(a, v**2 / (2 * k), solve(assume(v, sqrt(2 * k * a)), a)),
    "solution in a given quantity": derive(z, 6, solve(assume(2 * x, 4), x), given=assume(z, 3 * x)),
    "solution at a point": derive(y, -0.5, solve_ode(assume(d(y, x), x - 1), y, x, at={0: 0}), given={x: 1}),
    "series in a given variable": derive(y, 1 + 2 * x, series(assume(y, exp(z)), z, order=1), given=assume(z, 2 * x)),
    "minimum for a value put in": derive(x, 0, substitute(stationary(assume(y, b * x**2), x, "minimum"), {b: 1})),
    "substituted symbol kept": derive(z, u * a * k, substitute(assume(z, u**2), assume(u, a * k))),
    "power that matches nothing": derive(z, x * u, substitute(assume(z, x**3), assume(x**2, u))),
    "implicit slope": derive(d(y, a), -k / a**2, differentiate(assume(y * a, k), a, varying=[y])),
    "range of a given quantity": claim("x < 1", given=assume(a, 1 - x)),
    "maximum for given values": derive(x, z / 2, stationary(assume(y, z * x - b * x**2), x, "maximum"), given={b: 1}),
    "left side with a factor": derive(2 * d(y, x), 6 * x**2, differentiate(cube, x)),
    "second derivative from a first": derive(d(y, x, 2), 6 * x, differentiate(cube, x)),
    "row of a matrix equation": derive(u - v, b, component(pair, 1)),
    "multiple of a matrix equation": derive(Matrix([2 * u, 2 * v]), Matrix([a + b, a - b]), pair),
    "system": derive(v, (a - b) / 2, solve(pair, [u, v])),
    "system as a list": derive(u, a / (1 + k), solve([assume(u + v, a), assume(v, k * u)], [u, v])),
    "part": derive(tan(phi), a / k, solve(assume(k * sin(phi), a * cos(phi)), tan(phi))),
    "limit inside the premise": derive(y, 1, limit(left, x, 1)),
    "limit by cases": derive(w, 0, limit(assume(w, sqrt(a) * exp(-(x**2) / a)), a, 0)),
    "family of solutions": derive(y, b * sin(k * x), solve_ode(assume(d(y, x, 2), -(k**2) * y), y, x, at={0: 0})),
    "derivative of a product in an ODE": derive(
        y, b * (a**2 - k**2), solve_ode(assume(d(a * d(y, a), a) / a, 4 * b), y, a, at={k: 0, 0: Eq(d(y, a), 0)})
    ),
    "inverse transform": derive(y, exp(-k * a), assume(y, InverseLaplaceTransform(1 / (s + k), s, a, None))),
    "complex root": derive(s, -a + I * k, solve(assume(s**2 + 2 * a * s + a**2 + k**2, 0), s)),
    "real part": derive(re(s), 1 / (1 + a**2), assume(s, 1 / (1 + I * a))),
    "left side through .expr": derive(y / (x**3 + 1), 1, limit(cube.expr / (x**3 + 1), x, oo)),
    "whole variable": derive(d(y, n), "1 + pi*cos(pi*n)", differentiate(assume(y, "n + sin(pi*n)"), n)),
    "for small x": derive(y, x - x**3 / 6, assume(y, sin(x)), where="x << 1"),
}
REFUTED = {
    "slope of a circle": derive(d(y, x), x / y, solve(differentiate(circle, x, varying=[y]), d(y, x))),
    "change of scale": derive(y, 2 * x**3, substitute(cube, {x: 2 * x})),
    "change of sign": derive(y, x**3, substitute(cube, {x: -x})),
    "change of scale in two steps": derive(y, x**3, substitute(cube, {x: 2 * u}, {u: x})),
    "exact number beside a decimal": derive(y, "2.0*x + 2*z", assume(y, "209*(x + z)/100")),
    "implicit slope with a slip": derive(d(y, a), k / a**2, differentiate(assume(y * a, k), a, varying=[y])),
    "slip in a stationary point": derive(phi, pi / 3 - k / 2, stationary(sin(phi) * cos(phi + k), phi)),
    "decimal slip beside a given product": derive(y, 2.5 * a, assume(y, a * (u * v) ** 2), given=assume(u * v, 2)),
    "sign on the left": derive(-d(y, x), 3 * x**2, differentiate(cube, x)),
    "order on the left": derive(d(y, x, 2), 3 * x**2, differentiate(cube, x)),
    "other row": derive(u + v, b, component(pair, 1)),
    "system": derive(v, (a + b) / 2, solve(pair, [u, v])),
    "matrix equation": derive(Matrix([2 * u, 2 * v]), Matrix([a + b, b - a]), pair),
    "part": derive(tan(phi), k / a, solve(assume(k * sin(phi), a * cos(phi)), tan(phi))),
    "imaginary part": derive(im(s), a / (1 + a**2), assume(s, 1 / (1 + I * a))),
    "kind of a numerical extremum": number(x, "3.1416", stationary(assume(y, cos(x)), x, "maximum")),
    "no root there": number(x, "2.50", solve(assume(cos(x), x), x)),
    "term beyond the order": derive(y, x + 7 * x**2, series(assume(y, sin(x)), x, order=1)),
    "for small x": derive(y, x - x**3 / 3, assume(y, sin(x)), where="x << 1"),
}
small = derive(y, x, assume(y, sin(x)), where="x << 1")
NEVER_HOLD = {
    "a rate held fixed against its formula": derive(
        d(y, x), k * x, differentiate(assume(y, x * d(u, z)), x), given=assume(d(u, z), k * x)
    ),
    "a condition that moves by a given tie": derive(w, 2, limit(assume(y, x, where=u < 1), x, 2), given=assume(u, x)),
    "a condition on each new term": derive(
        y, 1, recurrence(assume(y, z / 2, where=y < 2), n, previous=z, start={0: 8}), given={n: 3}
    ),
    "a condition on a compound left side": derive(w, 0, limit(assume(2 * y, x, where=y > 1), x, 0)),
    "a slope that ignores a second law": derive(
        d(y, a), -y / a, differentiate(assume(y, k / a), a), given=assume(y * a**2, b)
    ),
    "a rate erased by a starting value of 0": derive(u, 0, substitute(assume(u, a * d(y, x) + y), {x: 0, y: 0})),
    "a solution past a singular point": derive(
        y, x**2, solve_ode(assume(x * d(y, x), 2 * y), y, x, {1: 1}), given={x: -1}
    ),
    "an unknown rate integrated to 0": derive(w, 0, integrate(assume(y, k * d(u, x)), (x, 0, a))),
    "an unknown rate lost in a limit": derive(w, 0, limit(assume(y, d(u, z) * (1 + x)), x, 0)),
    "an unknown rate held fixed in its own integral": derive(y, d(u, x), assume(y, Integral(d(u, x), (x, 0, 1)))),
    "a row that another row ties": derive(
        d(u, x), v, differentiate(component(assume(Matrix([u, v]), Matrix([x * v, x])), 0), x)
    ),
    "a limit inside a jump": derive(sign(y), 0, limit(assume(y, exp(-a)), a, oo)),
    "a pole on the way from infinity": derive(
        y, -2, given=[derive(y, 1 / (x - 1), solve_ode(assume(d(y, x), -(y**2)), y, x, {oo: 0})), {x: 0.5}]
    ),
    "a recurrence through 0/0": derive(y, 7 * n, recurrence(assume(y, u * n / (n - 1)), n, previous=u, start={0: 0})),
    "an integral of what holds nowhere": derive(
        w, 2, integrate(derive(y, x, assume(b * x * y, b * x**2)), (x, 0, 2)), given={b: 0}
    ),
    "a slope between two bounds that meet": derive(
        w, 1, differentiate(derive(y, x, assume(y, 2 * x - b), where=[x <= b, x >= b]), x)
    ),
    "a law outside its range, after the value": derive(
        w, 1, substitute(assume(w, v * u**2), {u: -1}), given=assume(v, 1, where=u > 0)
    ),
    "a variable that a premise brings back": derive(
        w, 0, limit(substitute(assume(w, v * x), {x: 2}, assume(v, x)), x, 0)
    ),
    "a limit taken for an identity": derive(
        y, 0, given=[assume(y, 2 * exp(-a)), derive(exp(-a), 0, limit(exp(-a), a, oo)), {a: 1}]
    ),
    "a rising quantity held fixed": paper.claim(
        next(labels),
        sg.increasing(x - y, x),
        given=paper.claim(next(labels), sg.increasing(y, x), given=assume(y, 2 * x)),
    ),
    "a system that ties what it held fixed": derive(w, x, solve([assume(w, d(u * x, x)), assume(u, x)], [w, u])),
    "a solution past a pole behind its start": derive(
        y, -1, solve_ode(assume(d(y, x), 1 + y**2), y, x, {0: 1}), given={x: -5 * pi / 2}
    ),
    "a solution past a gap of its equation": derive(
        y, 3 * pi / 4, solve_ode(differentiate(assume(y, atan(1 / x)), x), y, x, {1: pi / 4}), given={x: -1}
    ),
    "a root past the range that chose it": derive(
        w, 0, integrate(derive(a, cos(x), solve(assume(a**2 + sin(x) ** 2, 1), a)), (x, 0, pi))
    ),
    "a value at one place under a derivative": derive(
        w, 0, substitute(assume(w, d(y, x)), substitute(assume(y, x**3), {x: 2}))
    ),
    "a slope at one place differentiated again": derive(
        d(y, x, z), 0, substitute(differentiate(assume(y, z * x**2), x), {z: 2})
    ),
    "a left side at one place, used at another": derive(
        y, 8, given=[assume(y, 2 * x**2), derive(x**2, 4, substitute(x**2, {x: 2})), {x: 3}]
    ),
    "a solution past a double pole": derive(
        y, 1, given=[derive(y, 1 / (1 - sin(x)), solve_ode(assume(d(y, x), y**2 * cos(x)), y, x, {0: 1})), {x: pi}]
    ),
    "rate of 0 after the integral": derive(
        w, 1, given=[derive(w, 1, integrate(assume(y, k * exp(-k * a)), (a, 0, oo))), {k: 0}]
    ),
    "a limit times its own variable": derive(w, 0, sg.multiply(limit(assume(y, 1 / a), a, oo), a)),
    "wrong term in a scaled distance": derive(
        y, 1 + (x / a - 1) / 2 + (x / a - 1) ** 2 / 8, series(assume(y, sqrt(x / a)), x, a, order=1)
    ),
    "complex limit along one axis": derive(y, 0, limit(assume(y, exp(-1 / s**2)), s, 0)),
    "rate of 0 after the limit": derive(y, 1, given=[derive(y, 1, limit(assume(y, 1 - exp(-a * k)), k, oo)), {a: 0}]),
    "two zeros in turn": derive(y, 0, substitute(assume(y, x / z), {x: 0}, {z: 0})),
    "integrand written backwards": derive(z, v * k, integrate(assume(a * x, v), (x, 0, k))),
    "conditions on both sides of a pole": derive(
        y, 1 / x, solve_ode(assume(d(y, x, 2), 2 * y**3), y, x, at={-1: -1, 1: 1})
    ),
    "solution outside its own domain": derive(a, -exp(x), solve_ode(assume(d(a, x), a), a, x, at={0: -1})),
    "terms that leave their domain": derive(y, 1 - n, recurrence(assume(y, k - 1), n, previous=k, start={0: 1})),
    "stationary where the value is ruled out": derive(x, 1, stationary(assume(y, x**3 - 3 * x), x), where=y > 0),
    "rule with a factor on its left": derive(y, b / 2, recurrence(assume(2 * y, u), n, previous=u, start={0: b})),
    "value that is given for another range": derive(
        z, 3, integrate(assume(y, u), (x, 0, 1)), given=assume(u, 3, where=x > 2)
    ),
    "series of a product": derive(y, 1, series(assume(x * y, sin(x)), x, order=2)),
    "definition written backwards": derive(d(y, x), z, differentiate(product, x), given=assume(k * x, z)),
    "definition with 0 on the left": derive(d(y, x), x, differentiate(product, x), given=assume(0, z - x)),
    "definitions in the wrong order": derive(
        d(y, u), b * k * x, differentiate(substitute(product, assume(x, k * u), assume(z, b * x)), u)
    ),
    "definition before the derivative is put in": derive(
        w, 2 * x**2, substitute(assume(w, d(y, x) + z), assume(z, x**2), differentiate(product, x))
    ),
    "slope among the conditions": derive(d(y, x), z, differentiate(product, x), where=d(z, x) > 0),
    "constant of integration that varies": derive(
        y, u * exp(x), solve_ode(assume(d(y, x), y), y, x), given=assume(d(u, x), 1)
    ),
    "slope on a range of one point": derive(
        d(y, x), 1, differentiate(derive(y, x, assume(y, Abs(x)), where=[x >= 0, x <= 0]), x)
    ),
    "half a wave": derive(z, 0, integrate(assume(y, cos(n * x)), (x, 0, pi)), where=[n > 0], given={n: "0.5"}),
    "root that a premise rules out": derive(x, -2, solve(assume(x**2, 4), x), given=assume(a, k / x)),
    "unknown of a system given": derive(x, 1, solve([assume(x + y, 2), assume(x - y, 0)], [x, y]), given={y: 5}),
    "square of a series": derive(y**2, (1 + x) ** 2, series(assume(y, exp(x)), x, order=1)),
    "limit beside its variable": derive(z, 0, substitute(assume(z, a * y), limit(assume(y, 1 / a), a, oo))),
    "limit at another point": derive(Limit(y, a, 0), 0, limit(assume(y, exp(-a)), a, oo)),
    "integral of one value": derive(Integral(y, (x, 0, 1)), 8, substitute(cube, {x: 2})),
    "part out of reach": derive(exp(-a), 2, solve(assume(3 * exp(-a), 6), exp(-a))),
    "beyond two poles": derive(
        y, 0, given=[derive(y, tan(x), solve_ode(assume(d(y, x), 1 + y**2), y, x, {0: 0})), {x: 2 * pi}]
    ),
    "name that is given a slope": derive(d(u, x), 2 * x, differentiate(x**2, x), given=assume(u, x**3)),
    "complex root of a real quantity": derive(x**2, -a, solve(assume(x**4, a**2), x)),
    "square with the wrong sign": derive(x**2, -4, solve(assume(x, 2), x)),
    "root with either sign": derive(sqrt(k), a - 1, solve(assume(k, (a - 1) ** 2), k)),
    "arc beyond its range": derive(atan(x), 5 * pi / 4, solve(assume(x, 1), x)),
    "negative square root": number(sqrt(x), "-1.00", solve(assume(x**3 + x, 2), x)),
    "ratio that holds the term": derive(
        y, b**n, recurrence(assume(y, u * b), n, previous=u, start={0: 1}), given=assume(b, y)
    ),
    "variable with a parameter": derive(d(y, x), z, differentiate(product, x), given=assume(x, 2 * z)),
    "curve in a parameter": claim(Eq(d(y, x), a), given=[product, assume(z, a), assume(x, a)]),
    "coefficient that holds the unknown": derive(
        y, z * x, solve_ode(assume(d(y, x), z), y, x, {0: 0}), given=assume(z, -y)
    ),
    "factor with a given slope": claim(Eq(d(y, x), z), given=[product, assume(d(z, x), 1)]),
    "factor tied to the variable": claim(Eq(d(y, x), z), given=[product, assume(z**2, x)]),
    "premise for a limit's variable": derive(y, 0, limit(product, x, 0), given=assume(x, 1 / z)),
    "name beyond its own value": derive(z, x**3, cube, where=[z > y]),
    "true by a premise's number": derive(
        z, 2 * x, differentiate(derive(y, x**2, given=[assume(y, 2 * x), assume(x, 2)]), x)
    ),
    "true for one value": derive(y, 3, given=[derive(y, b * x, assume(y, x**2), given={b: x}), {x: 3, b: 1}]),
    "cancelled coefficient": derive(x, 0, stationary(assume(y, a * x**2), x, "minimum"), given=assume(a, -k)),
    "unused value out of its domain": derive(y, 1, given=[derive(y, 1, assume(y, sign(a))), {a: -1}]),
    "solution at one point": derive(y, -7 * x, solve(assume(sqrt(y), x), y)),
    "beyond a pole": derive(y, -1, solve_ode(assume(d(y, x), y**2), y, x, {0: 1}), given={x: 2}),
    "integrand given too late": derive(z, x * a, integrate(assume(z, Integral(u, (x, 0, a)))), given=assume(u, x)),
    "dependence by a step": derive(d(y, x), x, substitute(differentiate(product, x), solve(assume(z - x, 0), z))),
    "dependence in two stages": derive(d(y, x), x, substitute(differentiate(product, x), assume(z, v), assume(v, x))),
    "dependence by a slope": derive(d(y, x), z, differentiate(product, x), given=assume(d(z, x), 1)),
    "product under a derivative": derive(z, x, assume(z, d(u * x, x)), given=assume(u, x)),
    "name that is tied": derive(z, 2 * x, assume(y, 2 * x), given=assume(y, 2 * z)),
    "true at one value": derive(d(y, x), 1, differentiate(derive(y, x + 2, assume(y, x**2), given={x: 2}), x)),
    "impossible condition": claim(Eq(y, 3), given=[assume(y, x, where="x + a < 1"), {x: 3}]),
    "name out of its range": derive(phi, 2 + a, assume(y, 2 + a)),
    "no rate at an instant": derive(d(y, x), 0, substitute(square_rate, {u: 3})),
    "wrong rate at a given instant": derive(d(y, x), 5 * d(u, x), square_rate, given={u: 3}),
    "no rate at the top": derive(d(y, x), 0, substitute(differentiate(assume(y, exp(u)), x, varying=[u]), {u: 0})),
    "variable moves after a place": derive(y, z * x, solve_ode(substitute(assume(d(y, x), x), {x: z}), y, x, {0: 0})),
    "unknown fixed in a limit": derive(w, 0, limit(assume(d(y, x), y / x), x, oo)),
    "slope fixed in a limit": derive(w, 0, limit(assume(z, d(y, x) / x), x, oo)),
    "unknown fixed in a series": derive(d(y, x), y, series(assume(d(y, x), y + x**2), x, order=1)),
    "implicit value fixed in a limit": derive(y, 0, limit(assume(y, (y**2 + 1) / x), x, oo)),
    "still varies in an integral": derive(w, 2 * u + 2, integrate(with_slope, (x, 0, 2))),
    "still varies in a derivative": derive(d(y, x), 1, differentiate(with_slope, x)),
    "negative root under a positive name": derive(k, -sqrt(a), solve(assume(x**2, a), x)),
    "rate that a limit needs": derive(y, 0, substitute(limit(assume(y, exp(-k * a)), a, oo), {k: -1})),
    "given rate that a limit needs": derive(y, 0, limit(assume(y, exp(-k * a)), a, oo), given={k: -1}),
    "unknown under an integral": derive(w, -k * y, integrate(decay, (a, 0, 1))),
    "variable left after a limit": derive(y / x, 0, limit(assume(y, sin(x)), x, 0)),
    "change under a derivative": derive(d(y, a), -k * y, substitute(decay, {a: 2 * a})),
    "change of the left side": derive(y, x**3, substitute(cube, {y: 2 * y})),
    "change of a part": derive(y, 0, substitute(product, {x * z: 2 * x * z})),
    "condition after a change": derive(y, x - 2, substitute(assume(y, abs(x)), {x: x - 2}), where="x > 0"),
    "exchange": derive(y, x / z, substitute(assume(y, x / z), {x: z, z: x})),
    "cosine beyond 1": derive(cos(x), 2, solve(assume(2 * cos(x) ** 2 - 5 * cos(x) + 2, 0), cos(x))),
    "wrong term behind a factor": derive(y, k * (1 + x + x**2), series(assume(y, k * exp(x)), x, order=1)),
    "complex rate": claim("im(diff(s, a)) = 0"),
    "mixed derivative": derive(d(y, a), 0, differentiate(assume(y, k * d(z, x)), a, varying=[z])),
    "law put in too late": derive(d(y, x), x, substitute(differentiate(product, x), assume(z, x))),
    "root against a given sign": derive(x, -2, solve(assume(x**2, 4), x), given=claim("x > 0", given=assume(x, a))),
    "divisor of an inner solution": derive(z, 1, substitute(assume(z, x), solve(assume(b * x, b), x), {b: 0})),
    "variable on both sides": derive(a, 1, stationary(assume(y * a, a**2 - 2 * a + 4), a)),
    "old quantity for a limit": derive(y, 1, limit(assume(y / a, sin(a) / a), a, 0)),
    "fraction for a whole number": derive(y, 0, substitute(derive(y, 0, assume(y, "sin(pi*n)")), {n: 0.5})),
    "large value in an approximation": derive(y, 100, substitute(small, {x: 100})),
    "far limit of an approximation": derive(y, oo, limit(small, x, oo)),
    "wrong term beyond the order": derive(y, 1 + 1 / x + 1 / x**2, series(assume(y, exp(1 / x)), x, oo, order=1)),
    "premises for two ranges": derive(y, 1, given=[assume(y, z, where="x < 0"), assume(z, 1, where="x > 1")]),
    "inherited range with two ends": derive(y, 1, derive(y, 1, assume(y, 1, where="x > v")), where="x < v"),
    "long range of an approximation": derive(w, 50, integrate(small, (x, 0, 10))),
    "premise for another range": derive(y, 1, given=[assume(y, z), assume(z, 1, where="x > 1")], where="x < 0"),
    "limit outside the premise": derive(y, -3, limit(left, x, 5)),
    "integral outside the premise": derive(w, 0, integrate(left, (x, 0, 4))),
    "condition on a symbol that cancelled": derive(u, 0, integrate(cancelled, (x, 0, 5))),
    "given moves with the variable": derive(d(y, x), x**2, differentiate(product, x), given=assume(z, x**2)),
    "given moves in an integral": derive(w, x / 2, integrate(product, (x, 0, 1)), given=assume(z, x)),
    "given moves in an ODE": derive(y, exp(x**2), solve_ode(assume(d(y, x), z * y), y, x, at={0: 1}), given={z: x}),
    "symbol that was put in": derive(x, 27, substitute(cube, {x: 3})),
    "symbol that was differentiated away": derive(b, a, differentiate(assume(y, a * x + b), x)),
    "name that is given": derive(z, 3 * x**2, differentiate(cube, x), given={z: 5}),
    "divisor that is 0": derive(x, b, substitute(derive(x, b, assume(x * y, b * y)), {y: 0})),
    "root in a gap": derive(x, 1, solve(assume("(x - 1)**2/(x - 1)", 0), x)),
    "value in a gap": derive(y, 1, substitute(assume(y, "x/x"), {x: 0})),
    "real value for a whole one": derive(y, 1, substitute(assume(y, "cos(2*pi*n)"), {n: x})),
    "solution that jumps": derive(y, 9 * atan(tan(x / 9)), solve_ode(slope_of_one, y, x, at={0: 0})),
    "solution with a kink": derive(y, asin(sin(x)), solve_ode(assume(d(y, x, 2), 0), y, x, at={0: 0})),
    "condition with a domain": derive(w, 8, integrate(assume(y, x, where="sqrt(x - 4) >= 0"), (x, 0, 4))),
    "premise at one point": claim(Eq(d(y, x), 0), given=assume(y, 4, where="x = 2")),
    "premise two rules deep": claim(Eq(Integral(z, (x, 0, 4)), 0), given=[left, assume(z, y)]),
    "limit from the other side": derive("limit(sign(x), x, 0)", 1, limit(sign(x), x, 0, "+")),
}
NEVER_REFUTED = {
    "work along a second law": derive(w, b / 2, integrate(assume(y, k / a), (a, 1, 2)), given=assume(y * a**2, b)),
    "a change of the dependent quantity": derive(d(u, x), w / 2, assume(d(y, x), w), given=assume(y, 2 * u)),
    "a change of the independent variable": derive(w, d(y, z) / 2, substitute(assume(w, d(y, x)), assume(x, 2 * z))),
    "a derivative inside a premise's left side": derive(d(y, x), u / a, given=assume(a * d(y, x), u)),
    "a minimum that a premise makes one": derive(
        x, v / k, stationary(assume(y, (u - b) * x**2 / 2 - v * x), x, "minimum"), given=assume(k, u - b)
    ),
    "the other row of a matrix equation": derive(y, u, component(assume(Matrix([y, y + u]), Matrix([x, 2 * x])), 0)),
    "a fast wave of the root": derive(2 * sin(10 * phi), 1, solve(assume(phi**2, (5 * pi / 12) ** 2), phi)),
    "a root within its tolerance": paper.number(
        next(labels), x, "1.0000 ± 0.05", by=solve(assume(100 * (x + exp(x) + sin(x)), 473), x)
    ),
    "an equation that vanishes": derive(x, 1, solve(assume(b * x**3, 8 * b), x), given={b: 0}),
    "the slope of an implicit premise": derive(d(y, x), -x / y, assume(x**2 + y**2, 1)),
    "an approximation with no stated sense": paper.claim(next(labels), "sin(x) ~ x"),
    "a part in terms of its own symbol": derive(a**2, k * a, solve(assume(a**2, k**2), a**2)),
    "one of many solutions at resonance": derive(
        y, 2, solve_ode(assume(d(y, x, 2), k**2 * (1 - y)), y, x, {0: 1, pi: 1}), given={x: pi / 2, k: 1}
    ),
    "rounded root with no closed form": derive(x, 4.493 / a, solve(assume(tan(a * x), a * x), x)),
    "solution in another varying quantity": derive(y, k * u + b, solve_ode(assume(d(y, x), k * d(u, x)), y, x)),
    "first term of a solution": derive(y, a, solve_ode(assume(d(y, a), 1 - y), y, a, at={0: 0}), where="a << 1"),
    "implicit slope with nothing said to vary": derive(d(y, x), -x / y, differentiate(circle, x)),
    "new name beside the old one": derive(v, 3 * y / x, differentiate(cube, x)),
    "start that the range implies": derive(
        y, sqrt(b**2 - x**2), solve_ode(assume(d(y, x), -x / y), y, x, at={0: b}), where="0 < x < b"
    ),
    "terms while they are positive": derive(
        y, 5 - n, recurrence(assume(y, (u - 1 + Abs(u - 1)) / 2), n, previous=u, start={0: 5}), where=y > 0
    ),
    "entry in terms of another": derive(u, a - v, component(solve(pair, [u, v]), 0)),
    "minimum at a limit": derive(x, 2, limit(stationary(assume(y, (b - 1) * (x - b) ** 2), x, "minimum"), b, 2)),
    "result that its domain makes positive": derive(a, Abs(x), assume(a, x)),
    "series of a square": derive(a, 1 + x / 2, series(assume(a**2, 1 + x), x, order=1)),
    "ramp once it rises": derive(y, x - 1, solve_ode(assume(d(y, x), Heaviside(x - 1)), y, x, at={0: 0}), where=y > 0),
    "negative cube root": derive(x, -2, substitute(solve(assume(x**6 + b * x**3, 8), x), {b: 7})),
    "equilibrium": derive(y, b, solve_ode(assume(d(y, x), k * (b - y)), y, x, at={0: b})),
    "number on the left of a premise": derive(y, x**2, substitute(assume(y, x**2), assume(2, u + v))),
    "formula and derivative both given": claim(Eq(v, 2 * x), given=[assume(d(y, x), v), assume(y, x**2)]),
    "formula put into a derivative": derive(v, 2 * x, substitute(assume(d(y, x), v), assume(y, x**2))),
    "integrand given in terms of itself": derive(w, 1, integrate(assume(y, u + x), (x, 0, 1)), given=assume(u, y / 2)),
    "number at a singular value": number(x, "2", solve(assume(b * x, b), x), given={b: 0}),
    "difference of terms": derive(y - u, 1, recurrence(assume(y, u + 1), n, previous=u, start={0: 0})),
    "terms before a cap": derive(
        y, n, recurrence(assume(y, Min(u + 1, 50)), n, previous=u, start={0: 0}), where=[n < 40]
    ),
    "response after a switch": derive(
        y, a - 1, solve_ode(assume(d(y, a), Heaviside(a - 1)), y, a, {0: 0}), where=[a > 1]
    ),
    "square of either sign": derive(x**2, b**2, solve(assume(x, b), x)),
    "square of a complex root": derive(s**2, -1, solve(assume(s, I), s)),
    "another branch of a logarithm": number(im(s), "-3.14", solve(assume(exp(s), -1), s)),
    "feedback": derive(x, a / 3, solve(assume(x + y, a), x), given=assume(y, 2 * x)),
    "slopes of a constant sum": claim(Eq(d(u, x), -d(v, x)), given=assume(u + v, 1)),
    "chain of given slopes": claim(Eq(d(y, z), 6), given=[assume(d(y, x), 2), assume(d(x, z), 3)]),
    "premise that is not used": claim(x >= 0, given=assume(y, sqrt(x))),
    "whole number of half waves": claim(Eq(sin(k * a), 0), given=assume(n, k * a / pi)),
    "minimum in another period": number(tan(x), "1.00", stationary(assume(y, sin(x) + cos(x)), x, "minimum")),
    "curvature of a circle": derive(d(y, x, 2), -1 / y**3, differentiate(circle, x, 2, varying=[y])),
    "slope of a logarithm": derive(d(y, x), 1 / x, solve(differentiate(assume(exp(y), x), x, varying=[y]), d(y, x))),
    "definition before a step": derive(x, y - z, solve(substitute(assume(y, x + z), assume(z, b)), x)),
    "one of several solutions": derive(y, 0, solve_ode(assume(d(y, a), sqrt(y)), y, a, {0: 0}), given={a: 2}),
    "definition that matches nothing": derive(y, 4 * u**2, substitute(assume(y, x**2), assume(u, x / 2))),
    "variable tied to its integrand": claim(Eq(Integral(u, (x, 0, 2)), 1), given=assume(x, 2 * u)),
    "number meant as a constant": derive(w, z, substitute(assume(w, z + d(u, x)), {u: 3})),
    "inverse of an arc": derive(x, tan(y / k), solve(assume(y, k * atan(x)), x)),
    "slope of a differential equation": derive(d(y, a, 2), -k * d(y, a), differentiate(decay, a)),
    "higher derivative of a given one": derive(d(y, a, 2), k**2 * y, given=decay),
    "decimal beside an exact number": derive(y, "0.5*x + z/2", assume(y, pi * x / 6 + z / 2)),
    "later root of a given equation": derive(y, 5 * pi / 4, given=[assume(y, a), solve(assume(tan(a), 1), a)]),
    "singular system": derive(u, 5, solve([assume(u * (v - 1), 0), assume(v, b)], [u, v]), given={b: 1}),
    "slope of an inverse": claim(Eq(2 * d(y, x), 1), given=assume(x, 2 * y)),
    "another root of a system": derive(x, 2 * pi, solve([assume(sin(x), 0), assume(y, x)], [x, y])),
    "another double root": number(x, "9.42", solve(assume(sin(x) ** 2, 0), x)),
    "root inside a sum": derive(x**3 + x, 8 * pi**3 + 2 * pi, solve(assume(sin(x), 0), x)),
    "negative root": derive(Abs(x), 2, solve(assume(exp(x) + x, exp(-2) - 2), x)),
}


@pytest.fixture(scope="module")
def results():
    return sg.verify(paper, jobs=1)


@pytest.mark.xdist_group("soundness")
@pytest.mark.parametrize(
    ("case", "allowed"),
    [
        pytest.param(case, allowed, id=f"{'/'.join(allowed)}: {name}")
        for cases, allowed in [
            (PROVED, ["proved"]),
            (REFUTED, ["refuted"]),
            (NEVER_HOLD, ["refuted", "undecided"]),
            (NEVER_REFUTED, ["proved", "supported", "undecided"]),
        ]
        for name, case in cases.items()
    ],
)
def test_verdict(results, case, allowed):
    printed = results[case.id].printed
    assert printed.verdict in allowed, printed.detail
    assert "failed" not in printed.detail
