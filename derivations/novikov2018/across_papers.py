"""Our comparison with Novikov (2025): the same law for the deflection, and another for the specific energy."""

from functools import partial

from sympy import Derivative, Eq, cos, pi, tan

from symgrind import curve, decreasing, limit, load, solve, substitute

from .cutting import eq2
from .cycles import eq9, eq10
from .grinding import direction
from .quantities import V_0, D, K, Q, beta, gamma, gamma_g, l, omega, paper, psi, sigma, sigma_c, tau, y, y_0, y_s
from .transient import decay, eq7, eq8, feed, initial, ode, steady

paper.section("Against Novikov (2025)",
              r"The deflection laws agree. The laws for \(σ\) agree only as \(ω\) tends to 90°.")

derive, claim, number = (partial(declare, extension=True) for declare in (paper.derive, paper.claim, paper.number))
later = load("novikov2025")
their = later.symbol
ours = {"time": tau, "deflection": y, "initial_deflection": y_0, "steady_deflection": y_s, "infeed": V_0}
in_our_symbols = {their(name): quantity for name, quantity in ours.items()} | {their("time_constant"): 1 / beta}
eq14, their_steady = substitute(later["eq14"], in_our_symbols), substitute(later["plunge"], in_our_symbols)

note = r"With \(B = 1/\bar{β}\), both papers have the same steady deflection"
derive("same_steady", y_s, steady.expr, by=their_steady, given=[decay, feed], note=note)
note = r"With \(B = 1/\bar{β}\), (14) of the later paper is (8)"
derive("same_deflection", y, eq8.expr, by=eq14, note=note)
note = "It solves our differential equation"
claim("same_ode", Eq(Derivative(y, tau), ode.expr), given=eq14, note=note)
their_rate = substitute(solve(later["elastic"], their("removal_speed")), in_our_symbols, eq14)
rate = substitute(pi * D * l * their("removal_speed"), their_rate)
note = "Its speed of removal, times the area of the work, is (7)"
derive("same_rate", Q, eq7.expr, by=rate, given=[initial, steady, decay], note=note)
note = "As its infeed tends to 0, it gives (9)"
derive("same_spark_out_rate", Q, eq9.expr, by=limit(rate, y_s, 0), given=[initial, decay], note=note)
derive("same_spark_out", y, eq10.expr, by=limit(eq14, y_s, 0), given=decay, note="It gives (10) too")

their_ratio = substitute(later["eq4_angle"], later["action"],
                         {their("friction_angle"): psi, their("rake_angle"): -gamma_g})
note = "The direction of the force that corrects (6) is (4) of the later paper"
derive("same_direction", K, direction.expr, by=their_ratio, note=note)

sigma_25 = paper.quantity("later_energy", r"\sigma_{2025}", unit="Pa", domain="positive", typical=(2e9, 6e10),
                          meaning=r"\(σ\) by the later law")
eq3 = substitute(later["eq3_ratio"], later["eq4_angle"], {their("action_angle"): omega, their("strength"): sigma_c})
earlier = derive("earlier_law", sigma, 2 * sigma_c * tan(omega), by=substitute(eq2, {gamma: psi - omega}))
note = "(3) of the later paper"
law = derive("later_law", sigma_25, sigma_c * (tan(omega) + 1 / cos(omega)), by=eq3, note=note)
both, note = [earlier, law], "The laws part by the whole strength at 0°, and by less at each greater angle"
derive("gap", sigma_25 - sigma, sigma_c * tan(pi / 4 - omega / 2), given=both, note=note)
claim("earlier_is_lower", sigma < sigma_25, given=both, note="They agree at no angle")
claim("gap_narrows", decreasing(sigma_25 - sigma, omega), given=both)
note = r"(2) and (5) are the asymptote of the later law as \(ω\) tends to 90°"
derive("asymptote", sigma / sigma_25, 1, by=limit(substitute(sigma / sigma_25, *both), omega, pi / 2), note=note)
for degrees, values in {0: ("0", "1"), 45: ("2", "2.41421")}.items():
    for name, energy, value in zip(("earlier", "later"), (sigma, sigma_25), values, strict=True):
        at_angle = limit(substitute(energy / sigma_c, *both), omega, pi * degrees / 180)
        number(f"{name}_at_{degrees}", energy / sigma_c, value, by=at_angle)
paper.figure("two_laws", curve(omega, sigma / sigma_c, over={omega: (0, 80)}, given=earlier, label="(2) and (5)"),
             curve(omega, sigma_25 / sigma_c, over={omega: (0, 80)}, given=law, label="Novikov (2025), (3)"),
             caption="Specific energy over strength by the two laws")
