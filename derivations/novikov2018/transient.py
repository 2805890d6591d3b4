"""Equations (7) and (8), and their three regimes."""

from sympy import Derivative, Eq, exp, oo, pi

from symgrind import curve, decreasing, increasing, limit, solve, solve_ode, substitute

from .grinding import by_force
from .quantities import Q_0, V_0, D, K, P_y, Q, Q_n, V_k, beta, c, l, paper, sigma, tau, y, y_0, y_s

paper.section("Deflection in time", "The paper prints the solution. We derive it from a balance of volume.")

spring = paper.assume("spring", P_y, c * y, source="a linear spring")
feed = paper.assume("feed", Q_n, pi * D * l * V_0, extension=True)
source = "what is fed in and not ground off goes into deflection; the paper does not print this"
balance = paper.assume("balance", Derivative(y, tau), (Q_n - Q) / (pi * D * l), source=source, extension=True)
by_deflection = paper.derive("rate_by_deflection", Q, y * V_k * K * c / sigma, by=substitute(by_force, spring),
                             extension=True)
initial = paper.derive("initial", Q_0, y_0 * V_k * K * c / sigma, by=substitute(by_deflection, {y: y_0}))
paper.export("initial_rate", initial)
decay = paper.assume("decay", beta, V_k * K * c / (pi * D * l * sigma), export="decay_rate")
at_rest = solve(substitute(balance, by_deflection, {Derivative(y, tau): 0}), y)
steady = paper.derive("steady", y_s, sigma * Q_n / (V_k * K * c), by=at_rest, export="steady_deflection")
ode = paper.derive("ode", Derivative(y, tau), beta * (y_s - y), by=balance, given=[by_deflection, decay, steady],
                   extension=True)

fading = exp(-beta * tau)
eq7 = paper.derive("7", Q, Q_n - (Q_n - Q_0) * fading, by=substitute(by_deflection, "eq8"), given=[initial, steady])
eq8 = paper.derive("8", y, y_s - (y_s - y_0) * fading, by=solve_ode(ode, y, tau, at={0: y_0}))
paper.export("plunge_rate", eq7, summary="removal rate after a time of grinding at a constant infeed")
paper.export("plunge_deflection", eq8, summary="deflection after a time of grinding at a constant infeed")

note = "The two conditions of each regime are one condition"
paper.claim("regimes_match", Eq((Q_0 - Q_n) * sigma, (y_0 - y_s) * V_k * K * c), given=[initial, steady], note=note,
            extension=True)
paper.claim("curve1_rate", Q_n < Q, given=eq7, where=Q_n < Q_0, note="A preload gives more than the nominal rate")
paper.claim("curve1_deflection", y > y_s, given=eq8, where=y_s < y_0)
paper.claim("curve3_rate", Q_n > Q, given=eq7, where=Q_n > Q_0)
paper.claim("curve3_deflection", y < y_s, given=eq8, where=y_s > y_0)
paper.derive("curve2_rate", Q, Q_n, by=substitute(eq7, {Q_0: Q_n}))
paper.derive("curve2_deflection", y, y_s, by=substitute(eq8, {y_0: y_s}))
paper.claim("curve1_falls", decreasing(y, tau), given=eq8, where=y_s < y_0, extension=True)
paper.claim("curve3_rises", increasing(y, tau), given=eq8, where=y_s > y_0, extension=True)
paper.derive("settles", y, y_s, by=limit(eq8, tau, oo), note="Each regime settles")

machine = {V_k: "35", K: "0.4", c: "5e6", D: "80 mm", l: "100 mm", sigma: "20 GPa"}
EXAMPLE = r"for a shaft of 80 × 100 mm, 35 m/s, \(K_ш = 0.4\), 5 N/µm and \(σ = 20\) GPa (our values)"
grinder, span = [initial, decay, steady, machine], {tau: (0, 30)}
preloads = {"1: above steady": {y_0: "40 um"}, "2: steady": {y_0: "20 um"}, "3: none": {y_0: 0}}
for name, quantity, unit, title in (
    ("rate", Q, "mm^3/s", "3a: removal rate"),
    ("deflection", y, "um", "3b: deflection"),
):
    paper.figure(f"regimes_{name}",
                 *(curve(tau, quantity, over=span, given=preload, label=label) for label, preload in preloads.items()),
                 given=[eq7, eq8, *grinder, {Q_n: "70 mm^3/s"}], units=["s", unit],
                 caption=f"The paper's Fig. {title} in time after three preloads, {EXAMPLE}")
