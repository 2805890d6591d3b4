"""Equations (9) and (10), and the grinding cycle."""

from sympy import Eq, Piecewise, exp, log, oo, pi

from symgrind import curve, decreasing, increasing, integrate, maximum, misprint, solve, substitute

from .grinding import by_force
from .quantities import P_0, Q_0, V_0, D, K, P_y, Pi, Q, Q_n, V_k, c, l, paper, sigma, tau, y, y_0, y_s
from .transient import EXAMPLE, decay, eq7, eq8, feed, grinder, initial, span, spring, steady

paper.section("Spark-out", "With no cross feed, the preload alone drives the wheel into the work.")

dying = exp(-V_k * K * c * tau / (pi * D * l * sigma))
eq9 = paper.derive("9", Q, Q_0 * dying, by=substitute(eq7, {Q_n: 0}, decay))
eq10 = paper.derive("10", y, y_0 * dying, by=substitute(eq8, steady, {Q_n: 0}, decay))
paper.export("spark_out_rate", eq9, summary="removal rate after a time of spark-out")
paper.export("spark_out_deflection", eq10, summary="deflection that is left after a time of spark-out")
needed = paper.derive("time_to_accuracy", tau, log(y_0 / y) / decay.expr, by=solve(eq10, tau), where=[y > 0, y < y_0],
                      extension=True)
paper.export("spark_out_time", needed, summary="time in which spark-out brings the deflection down from the preload")
for cause in (V_k, K, c):
    paper.claim(f"sooner_with_{cause.name}", decreasing(tau, cause), given=needed)
for cause in (y_0, D, l, sigma):
    paper.claim(f"later_with_{cause.name}", increasing(tau, cause), given=needed)
note = "A complete spark-out removes stock equal to the preload, so the preload can be at most the allowance"
stock = integrate(substitute(Q / (pi * D * l), eq9, initial), (tau, 0, oo))
paper.derive("whole_allowance", Pi, y_0, by=stock, note=note)
note = r"The rate is greatest at the start, so the wheel must be able to remove \(Q₀\)"
paper.claim("peak_at_start", maximum(Q, tau, at=0), given=eq9, where=Q_0 > 0, note=note)
paper.derive("peak_rate", Q, Q_0, by=substitute(eq9, {tau: 0}))
for name, quantity, unit, title in (
    ("rate", Q, "mm^3/s", "3c: removal rate"),
    ("deflection", y, "um", "3d: deflection"),
):
    paper.figure(f"spark_out_{name}", curve(tau, quantity, over=span), given=[eq9, eq10, *grinder, {y_0: "40 um"}],
                 units=["s", unit], caption=f"The paper's Fig. {title} in spark-out, {EXAMPLE}")

paper.section("Grinding at a steady rate", "Either a rapid plunge or a fixed force sets up the steady deflection.")

level = solve(substitute(Eq(Q, Q_n), eq7, initial), Q_n)
note = "The condition for the nominal rate at all times"
paper.derive("steady_from_start", Q_n, y_0 * V_k * K * c / sigma, by=level, note=note)
slip = misprint(Eq(Q_n, 0), "switching the feed off makes the nominal rate 0, and not the initial one",
                check=r"\(Q₀\) is in proportion to the preload \(y₀\); if it were 0, (9) would remove nothing",
                effect="none")
paper.claim("feed_off", Eq(Q_0, 0), given=[initial, feed, {V_0: 0}], where=y_0 > 0, erratum=slip,
            at="after (10), item 1, on spark-out", restated=r"\(V_0\) is our name for the speed of the cross feed")

plunge, roughing = 1, 30  # the ends of the first two stages, in seconds
sparking = eq10.expr.subs({y_0: y_s, tau: tau - roughing})
automatic = Piecewise((y_s * tau / plunge, tau < plunge), (y_s, tau < roughing), (sparking, True))
paper.figure("cycle",
             curve(tau, y, over={tau: (0, 60)}, given={y: automatic}, label="1: plunge, roughing and spark-out"),
             curve(tau, y, over={tau: (0, roughing)}, given=[eq8, {y_0: 0}], label="2: constant feed from rest"),
             given=[*grinder, {Q_n: "70 mm^3/s"}], units=["s", "um"],
             caption=f"The paper's Fig. 4: deflection over the automatic cycle, {EXAMPLE}")
note = "Allowances reach 1 to 2 mm and more; most of that is in practice removed at a set feed"
paper.unchecked("large_allowances", note, reason="industrial experience")

held = paper.derive("held_force", P_0, c * y_0, by=substitute(spring, {y: y_0}))
paper.derive("force_for_rate", P_0, Q_0 * sigma / (V_k * K), by=substitute(held, solve(initial, y_0)))
paper.export("force_for_rate", "force_for_rate", summary="fixed radial force that gives a removal rate")
note = "Under that force the rate stays as it began"
paper.derive("held_rate", Q, Q_0, by=substitute(by_force, {P_y: P_0}, "force_for_rate"), note=note)
