"""Which scheme removes most for a given accuracy."""

from sympy import exp

from symgrind import curve, increasing, integrate, maximum, solve, substitute

from .quantities import Q_0, K, Q, Q_m, Q_n, V_k, beta, c, paper, sigma, tau, tau_1, y, y_0, y_s
from .transient import EXAMPLE, eq7, eq8, fading, grinder, initial, steady

paper.section("The most productive scheme", "Schemes are compared that end at the same deflection at the same time.")

x, at_end = beta * tau_1, {tau: tau_1}
average = integrate(substitute(Q / tau_1, eq7), (tau, 0, tau_1))
mean = paper.derive("mean", Q_m, Q_n + (Q_0 - Q_n) * (1 - exp(-x)) / x, by=average, extension=True, export="mean_rate")
through_end = substitute(mean, solve(substitute(eq7, at_end), Q_n))
note = r"The mean along the curve that ends at the rate \(Q\)"
family = paper.derive("family", Q_m, Q + (Q_0 - Q) * (1 / x - 1 / (exp(x) - 1)), by=through_end, note=note,
                      extension=True)
ended, note = [mean,
               substitute(eq7, at_end)], r"Curve 1 has a greater mean than curve 2, whose mean is its final rate \(Q\)"
paper.claim("curve1_best", Q_m > Q, given=ended, where=Q_n < Q_0, note=note)
paper.claim("curve3_worst", Q_m < Q, given=ended, where=Q_n > Q_0)
unloaded, note = family.expr.subs(Q_0, 0), "The mean is least with no preload"
paper.claim("least_without_preload", Q_m > unloaded, given=[family, initial], where=y_0 > 0, note=note)
paper.claim("mean_rises_with_preload", increasing(Q_m, y_0), given=[family, initial])

note = r"(8) rearranged; the first exponent is printed without the bar over \(β\)"
split = paper.derive("rearranged", y, y_s * (1 - fading) + y_0 * fading, by=eq8, note=note)
preload_for = solve(substitute(split, at_end), y_0)
paper.claim("greatest_preload", maximum(y_0, y_s, at=0), given=preload_for,
            note="For the same final deflection and time")
note = "For the same accuracy and time, the mean removal rate is greatest with no cross feed"
paper.claim("spark_out_best", maximum(Q_m, Q_n, at=0), given=[mean, solve(substitute(eq7, at_end), Q_0)], note=note)

needed = V_k * K * c / sigma * (y - y_0 * exp(-x)) / (1 - exp(-x))
by_end = solve(substitute(split, at_end, steady), Q_n)
feed_for = paper.derive("feed_for_accuracy", Q_n, needed, by=by_end, where=y >= y_0 * exp(-x), extension=True)
paper.export("rate_for_accuracy", feed_for, summary="nominal rate that ends at a given deflection at a given time")
preloads = ("80 µm", "20 µm", "0 µm")
paper.figure("same_end",
             *(curve(tau, Q, over={tau: (0, 10)}, given={y_0: start}, label=f"y₀ = {start}") for start in preloads),
             given=[eq7, feed_for, *grinder, {y: "20 um", tau_1: "10"}], units=["s", "mm^3/s"],
             caption=f"Schemes that all end at a deflection of 20 µm after 10 s, {EXAMPLE}")
