"""An invented paper with one of everything that a report can show."""

from sympy import Derivative, Integral, Matrix, Sum, cos, exp, sin, sqrt

from symgrind import (
    Paper,
    Root,
    column,
    curve,
    differentiate,
    error,
    increasing,
    integrate,
    lhopital,
    misprint,
    rounding,
    solve_ode,
    substitute,
)

paper = Paper(
    "beam", title="A cantilever that creeps", authors="The symgrind contributors", year=2026, note="An invented paper."
)
P = paper.quantity("load", "P", unit="N", meaning="load at the tip", domain="positive")
L = paper.quantity("length", "L", unit="m", meaning="length", domain="positive")
E = paper.quantity("modulus", "E", unit="GPa", meaning="Young's modulus", domain="positive")
J = paper.quantity("inertia", "J_z", unit="m^4", meaning="second moment of area", domain="positive")
x = paper.quantity("x", unit="m", meaning="distance from the wall", domain="nonnegative")
w = paper.quantity("deflection", "w", unit="mm", meaning="deflection")
tip = paper.quantity("tip", r"w_{\text{кін}}", unit="mm", meaning="deflection at the tip")
slope = paper.quantity("slope", r"\varphi", unit="deg", meaning="slope", domain="(-90, 90)")
U = paper.quantity("energy", "U", unit="J", meaning="strain energy")
t = paper.quantity("time", "t", unit="s", meaning="time", domain="nonnegative")
T = paper.quantity("retardation", r"\tau", unit="s", meaning="retardation time", domain="positive")
u = paper.quantity("creep", r"\Delta w", unit="mm", meaning="creep")
R = paper.quantity("rotation", r"\mathbf{R}", unit="1", meaning="rotation of a section")
n = paper.quantity("n", unit="1", meaning="number of load steps", domain="[1, oo)", integer=True)

paper.section("Bending", "The beam is slender and its deflection small.")
stiffness = E * J
eq1 = paper.assume("1", w, P * x**2 / (6 * stiffness) * (3 * L - x), source="Euler–Bernoulli theory")
eq2 = paper.derive(
    "2",
    tip,
    P * L**3 / (2 * stiffness),
    by=substitute(eq1.expr, {x: L}),
    erratum=misprint(P * L**3 / (3 * stiffness), "the 2 should be a 3"),
    note="deflection at the tip",
)
paper.derive("3", Derivative(w, x), P * x * (2 * L - x) / (2 * stiffness), by=differentiate(eq1, x))
moment = P * (L - x)
eq4 = paper.derive("4", U, P**2 * L**3 / (6 * stiffness), by=integrate(moment**2 / (2 * stiffness), (x, 0, L)))
paper.derive("4_work", U, P * tip / 2, given=[eq2, eq4], note="the energy is the work of the load")
steel = {E: 200, J: "1e-8", L: 1}
paper.table(
    "1",
    {P: ["10", "20", "40", "70"]},
    column(
        tip,
        [
            "1,67",
            ("3,35", rounding("3,33", "the last digit is off")),
            ("6,70", rounding("6,67", "the last digit is off")),
            None,
        ],
        given=[eq2, steel],
    ),
    column(U, ["0,00833", "0,0333", "0,133", "0,408"], given=[eq4, steel]),
    caption="deflection and energy of a steel beam",
)
paper.number("worked", tip, "8,33", given=[eq2, steel, {P: 50}], note="the worked example")
paper.figure(
    "shape",
    *(curve(x, w, over={x: (0, 1)}, given={P: load}, label=f"{load} N") for load in (10, 20)),
    given=[eq1, steel],
    caption="the bent beam",
)
paper.assume("5", R, Matrix([[cos(slope), -sin(slope)], [sin(slope), cos(slope)]]))

paper.section("Creep")
eq6 = paper.assume("6", T * Derivative(u, t) + u, tip, source="a Kelvin solid")
eq7 = paper.derive("7", u, tip * (1 - exp(-t / T)), by=solve_ode(eq6, u, t, at={0: 0}))
paper.claim("rises", increasing(u, t), given=eq7, where=tip > 0, note="creep never stops")
paper.claim("soon", "creep/tip > 0.99", given=[eq7, {t: 3 * T}], erratum=error("creep/tip > 0.95", "it takes 4.6 τ"))
paper.derive("rate", u / t, tip / T, by=lhopital(eq7.expr / t, t, 0), extension=True, note="the first rate of creep")
paper.unchecked("measured", "the model fits the tests", reason="the measurements are not given")
paper.figure(
    "odd",
    curve(n, Integral(exp(-(x**2)), (x, 0, n / 3)), over={n: (1, 6)}, label="an integral"),
    curve(t, sqrt(t - 2) / 2, over={t: (0, 6)}, label="real from 2"),
    curve(t, Root(Sum(x ** (2 * n - 1), (n, 1, 2)) - t, x, -1, 3), over={t: (0, 6)}, label="a root"),
)
paper.figure(
    "space",
    curve(x, cos(slope), sin(slope), over={x: (0, 2), slope: (-90, 90)}, label="a shell"),
    curve(x, cos(x), sin(x), over={x: (0, 1.5)}, label="a helix"),
    units=["m", None, None],
)
