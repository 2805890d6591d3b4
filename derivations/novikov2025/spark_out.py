"""Equations (11) to (13): roughing and spark-out, and the least time by L'Hôpital's rule."""

from sympy import Derivative, Eq, Limit, Ne, log, oo, pi

from symgrind import (
    convex,
    curve,
    decreasing,
    differentiate,
    error,
    increasing,
    lhopital,
    limit,
    minimum,
    misprint,
    recurrence,
    solve,
    stationary,
    substitute,
)

from .passes import MODEL, eq6, one_pass, system
from .quantities import (
    B,
    D,
    F,
    K_g,
    K_other,
    Pi,
    Q_nom,
    S,
    S_m,
    V_d,
    V_k,
    c,
    eps,
    g,
    l,
    n,
    n_2,
    paper,
    sigma,
    sigma_other,
    t,
    tau,
    tau_1,
    tau_2,
    tau_min,
    y,
    y_0,
    y_1,
    y_other,
    y_prev,
)

paper.section("Roughing and spark-out")
volume = paper.assume("volume", g, pi * D * l * Pi)
area = paper.assume("area", F, pi * D * l, extension=True,
                    source=r"our reading of the paper's cross-section \(F\), for cylindrical work: the area that is "
                        "ground")
constant = paper.assume("time_constant", B, sigma / (c * K_g * V_k) * F, export="time_constant")
traverse = paper.assume("traverse", S_m, V_d * S / (pi * D))
both_stages = paper.assume("11_sum", tau, tau_1 + tau_2)
roughing = paper.assume("roughing", tau_1, g / Q_nom, source=MODEL, extension=True)
strokes = paper.assume("strokes", tau_2, n_2 * l / S_m, source=MODEL, extension=True,
                       note="Each spark-out pass runs the length of the work")

without_feed = recurrence(substitute(one_pass, {t: 0}), n, previous=y_prev, start={0: y_1})
decay = paper.derive("decay", y_0, y_1 / eps**n_2, by=substitute(without_feed, {n: n_2}), extension=True,
                     note=r"Each spark-out pass divides the deflection by \(ε\)")
lag = sigma / (c * K_g * V_k)
rough_time = paper.derive("11_roughing", tau_1, lag * g / y_1,
                          by=substitute(roughing, solve(substitute(eq6, {y: y_1}), Q_nom)))
spark_time = paper.derive("11_spark_out", tau_2, lag * pi * D * l * n_2 * ((y_1 / y_0) ** (1 / n_2) - 1),
                          by=substitute(strokes, traverse, solve(system, V_d), solve(decay, eps)), where=y_1 > y_0)
eq11 = paper.derive("11", tau, lag * (g / y_1 + pi * D * l * n_2 * ((y_1 / y_0) ** (1 / n_2) - 1)),
                    by=substitute(both_stages, rough_time, spark_time))
paper.export("cycle_time", eq11, given=volume, summary="time of roughing and spark-out together")

best_roughing = paper.derive("best_roughing", y_1, Pi ** (n_2 / (1 + n_2)) * y_0 ** (1 / (1 + n_2)),
    by=stationary(substitute(eq11, volume), y_1, "minimum"), where=Pi > y_0,
    note="The deflection in roughing that gives the least time")
paper.export("best_roughing_deflection", best_roughing, summary="deflection in roughing that gives the least time")
growth = (y_1 / y_0) ** (1 / n_2)
other_wheel = substitute(eq11, volume, {sigma: sigma_other, K_g: K_other, y_1: y_other})
paper.claim("preload_and_wheel", Ne(y_other, y_1), given=[stationary(other_wheel, y_other), best_roughing],
    where=Pi > y_0, at="the abstract and the conclusions",
    note="The best preload depends mainly on the wheel's cutting ability",
    restated=r"the paper says this in words; \(y_1'\) is the best preload for another wheel",
    erratum=error(Eq(y_other, y_1), "the preload that gives the least time is said to depend mainly on "
        "the wheel's cutting ability, but the paper's own optimum does not depend on it at all", weight=3,
        check=r"after (11), \(y_1 = Π^{n_2/(1 + n_2)} y_0^{1/(1 + n_2)}\) holds only \(Π\), \(y₀\) and \(n₂\)",
        effect=r"the best preload is set by the stock and the tolerance. What does depend on \(σ/K_ш\) is the least "
            "time (13), and the preload (6) for steady grinding"))
paper.derive("level_in_passes", 1 + c * K_g * V_k / (pi * D * l * sigma) * Derivative(tau, n_2),
    growth * (1 - log(y_1) / n_2),
    given=differentiate(eq11, n_2), at="after (11), the second condition for an extremum",
    restated="the paper sets the right side equal to 1; the left side is ours",
    note="The condition for an extremum in the number of passes sets this to 1",
    erratum=misprint(growth * (1 - log(y_1 / y_0) / n_2),
                     r"the condition for \(n₂\) needs \(\ln(y₁/y₀)\), not \(\ln y₁\)",
        check=r"\(y₁\) is a length, so it has no logarithm; differentiate (11) with respect to \(n₂\)",
        effect=r"the corrected condition has no root for \(y₁ > y₀\), as the time has no minimum in \(n₂\)"))
paper.claim("convex_in_passes", convex(tau, n_2), given=eq11, note=r"The second derivative in \(n₂\) is positive")
paper.claim("best_passes", minimum(tau, n_2), given=eq11, at="after (11), the minimum in the number of passes",
    note="The time has a minimum in the number of passes",
    erratum=error(decreasing(tau, n_2), r"there is no best number of spark-out passes: the time falls for every \(n₂\)",
        check=r"for \(y₁/y₀ = 25\), \(n_2 (25^{1/n_2} - 1)\) is 24, 8, 3.80 and 3.27 at \(n₂ = 1\), 2, 10 and 100",
        effect="the minimum for which Fig. 5b is cited does not exist. (12) and (13) stand, and after (13) the paper "
            r"itself finds that the time falls with \(n₂\)"))
paper.derive("all_in_spark_out", y_1, Pi, by=limit(best_roughing, n_2, oo),
             note="With endless passes, roughing removes nothing")
paper.derive("roughing_takes_time", tau_1, B, given=[rough_time, volume, constant, area, {y_1: Pi}], extension=True,
             note=r"At \(y₁ = Π\), (11) itself gives \(τ₁ = B\), so \(τ₁ ≈ 0\) is a further premise")
preload = paper.assume("preload", tau_min, tau_2, source=r"a rapid infeed sets the preload, so that \(τ₁ ≈ 0\)")
machine = {sigma: "50 GPa", c: "2,6e6", K_g: "0,4", V_k: "35", D: "100 mm", l: "150 mm", Pi: "0,5 mm", y_0: "10 um"}
paper.figure("time_against_roughing",
    *(curve(y_1, tau / B, over={y_1: (3e-5, 5e-4)}, given={n_2: count}, label=f"n₂ = {count}") for count in (2, 5, 50)),
    given=[eq11, volume, constant, area, machine], units=("um", None),
    caption=r"The time (11) has a minimum in \(y₁\), here for \(Π = 0.5\) mm and \(y₀ = 10\) µm; the paper's Fig. 5a.")
paper.figure("time_against_spark_out", curve(n_2, tau / B, over={n_2: (2, 30)}, given={y_1: "0,25 mm"}),
             given=[eq11, volume, constant, area, machine],
             caption=r"The time (11) has no minimum in \(n₂\), here for \(y₁ = 0.25\) mm; compare the paper's Fig. 5b.")

paper.section("The least time, by L'Hôpital's rule")
scale = pi * D * l * sigma / (c * K_g * V_k)
excess = (Pi / y_0) ** (1 / n_2) - 1
eq12 = paper.derive("12", tau_min, scale * n_2 * excess, by=substitute(preload, spark_time, {y_1: Pi}), where=Pi > y_0)
paper.export("spark_out_time", eq12, summary="time to spark out a preloaded allowance in a given number of passes")
eq13 = paper.derive("13", tau_min, scale * log(Pi / y_0), by=lhopital(eq12, n_2, oo), where=Pi > y_0)
paper.derive("13_quotient", tau_min, scale * Limit(Derivative(excess, n_2) / Derivative(1 / n_2, n_2), n_2, oo),
             by=eq13)
least_time = paper.derive("least_time", tau_min, B * log(Pi / y_0), by=eq13, given=[constant, area], where=Pi > y_0,
                          export="minimum_time", note="(13), in terms of the time constant")
paper.claim("more_passes_help", decreasing(tau_min, n_2), given=eq12, note=r"The time (12) falls as \(n₂\) grows")
paper.claim("never_reached", tau_min > eq13.expr, given=eq12, note="With finitely many passes it stays above (13)")
paper.derive("endless_speed", V_d, oo, by=limit(substitute(solve(system, V_d), solve(decay, eps)), n_2, oo),
             where=y_1 > y_0, note="Endless passes would need an endless speed of the workpiece")
for cause in (V_d, S):
    paper.claim(f"traverse_with_{cause.name}", increasing(S_m, cause), given=traverse)
for shape, quantities in ((increasing, (D, l, Pi, sigma)), (decreasing, (c, K_g, V_k, y_0))):
    for cause in quantities:
        paper.claim(f"time_with_{cause.name}", shape(tau_min, cause), given=eq13)

MEASURED = "it is a measurement, and the data are not given"
paper.unchecked("bore_trials", "Deflections in internal grinding agree with the formulas (Figs. 6 and 7)",
                reason=MEASURED)
paper.unchecked("three_preloads", "Three preloaded stages give up to twice the output and save 30 % of the wheel",
                reason=MEASURED)
paper.unchecked("preloads_and_stock",
                "The three preloads, 0.25, 0.25 and 0.02 mm, add up to 0.52 mm, for 0.5 mm of stock",
                at="between (13) and (14), the experiment", query=True,
                reason="if each were sparked out fully, 20 µm too much would be ground, twice the stated tolerance. "
                    "Does a preload include the deflection that the stage before it left?")
paper.unchecked("cooling", "The workpiece then needs as little as half the time to cool", reason=MEASURED)
paper.unchecked("heat", "Spark-out releases up to three times less heat (Fig. 8)",
                reason="no formula for the heat is given")
