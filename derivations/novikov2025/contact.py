"""Equations (20) to (22): two stages between which the wheel stays in contact."""

from sympy import Rational, exp, log

from symgrind import Root, curve, decreasing, limit, misprint, solve, substitute

from .optimum import eq19
from .quantities import (
    V_1,
    V_2,
    B,
    Pi,
    Pi_1,
    Pi_2,
    eps_sum,
    paper,
    tau,
    tau_min,
    x,
    x_2,
    y,
    y_0,
    y_1,
    y_2,
    y_in,
    y_s,
    y_s1,
    y_s2,
)
from .spark_out import least_time
from .stages import eq14, eq14_fed, first_steady, second_steady

paper.section("Continuous contact", "The second stage now starts from the deflection that the first one left.")
feeds = paper.assume("20_feeds", tau, Pi_1 / V_1 + Pi_2 / V_2)
eq20 = paper.derive("20", tau, B * (Pi_1 / y_s1 + Pi_2 / y_s2), by=feeds, given=[first_steady, second_steady])

wrong, right = tau / B + Pi_2 / y_s2, tau / B - Pi_2 / y_s2
SIGN = r"the time of the first stage is \(τ/B\) less that of the second, not plus it"
first_stage = substitute(eq14_fed, {y: y_1, y_in: 0, y_s: y_s1, Pi: Pi_1}, solve(eq20, y_s1))
eq21 = paper.derive("21", y_1, Pi_1 / wrong * (1 - exp(-wrong)), by=first_stage, where=right > 0,
                    erratum=misprint(Pi_1 / right * (1 - exp(-right)), SIGN,
                        check=r"(20) gives \(Π_1/y_{ст1} = τ/B - Π_2/y_{ст2}\)",
                        effect=r"for 0.75 mm fed in the time \(B\) and 0.25 mm in \(2B\), (22) gives 0.172 mm, not "
                            "0.128 mm. The conclusion, to feed everything at once, holds; we could not see Fig. 11"))
late = exp(-Pi_2 / y_s2)
eq22 = paper.derive("22", y_2, y_s2 * (1 - late) + Pi_1 / wrong * (1 - exp(-wrong)) * late,
                    by=substitute(eq14_fed, {y: y_2, y_in: y_1, y_s: y_s2, Pi: Pi_2}, eq21), where=right > 0,
                    erratum=misprint(y_s2 * (1 - late) + Pi_1 / right * (1 - exp(-right)) * late, SIGN, repeats=eq21))
in_times = {tau: B * (x + x_2), y_s2: Pi_2 / x_2}
final = paper.derive("final_deflection", y_2, Pi_2 * (1 - exp(-x_2)) / x_2 + Pi_1 * (1 - exp(-x)) / x * exp(-x_2),
                     by=substitute(eq22, in_times), extension=True,
                     note="The corrected (22), in the times of the two stages")
any_cycle = paper.assume("any_cycle", y_2, final.expr, extension=True,
                         source=r"the corrected (22), which is proved, continued to its limits at \(Π₂ = 0\) and "
                             r"\(x = 0\)")
paper.export("final_deflection", any_cycle, summary="deflection at the end of two stages in continuous contact",
             example={Pi_1: "1 mm", Pi_2: 0, x: 0, x_2: "1,682"},
             note="The example is the paper's best cycle: 1 mm is fed at once, and sparked out to 0.186 mm.")
trial = {Pi_1: "0,75 mm", Pi_2: "0,25 mm", x: 1, x_2: 2}
paper.number("final_corrected", y_2, "0.172244 mm", given=[final, trial], extension=True)
paper.number("final_as_printed", eq22.printed, "0.128247 mm", given=[in_times, trial], extension=True)
paper.number("tolerance_of_figure", Pi / eps_sum, "0,186 mm", given={Pi: "1 mm", eps_sum: "5,376"},
             note=r"The \(y₂\) of Fig. 11 is that of the earlier example")

split = {Pi_2: Pi - Pi_1}
paper.claim("feed_early", decreasing(y_2, Pi_1), given=[final, split],
            note="In the same times, feeding more in the first stage leaves less error")
paper.claim("longer_is_finer", decreasing(y_2, x_2), given=final,
            note=r"A longer second stage leaves less; so for a given error, the time falls as \(Π₁\) grows")
preloaded = limit(limit(substitute(final, {Pi_1: Pi}), Pi_2, 0), x, 0)
paper.derive("best_cycle", x_2, log(Pi / y_2), by=solve(preloaded, x_2),
             note="The best cycle feeds everything at once and sparks out, as in (13)")
paper.claim("no_quicker_cycle", y_2 > (Pi_1 + Pi_2) * exp(-x - x_2), given=final,
            note="Any cycle that takes time to feed leaves more error than that one does in the same time")
paper.claim("continuous_beats_discrete", tau_min > 2 * least_time.expr, given=[eq19, {eps_sum: Pi / y_0}],
            note="Continuous contact is quicker: separate stages take more than twice the time of its best cycle")
paper.unchecked("three_schemes", "The times of three schemes of grinding are compared in Fig. 12",
                reason="the figure was not available, and the text gives no inputs for its second and third schemes")
first_end = eq14.expr.subs({y_in: 0, y_s: Pi_1 / x, tau: B * x})
paper.figure("deflection_in_contact",
    curve(tau / B, y, over={tau: (0, 1)}, given=[eq14, {y_in: 0, y_s: Pi_1 / x}], label="first stage"),
    curve(x + tau / B, y, over={tau: (0, 2)}, given=[eq14, {y_in: first_end, y_s: Pi_2 / x_2}], label="second stage"),
    given=[trial, {B: 1}], units=(None, "mm"),
    caption=r"The deflection by (14), as 0.75 mm is fed in the time \(B\) and 0.25 mm in \(2B\); the speed of removal "
        r"is \(y/B\). Compare the paper's Fig. 10.")

needed = paper.assume("second_time_needed", x_2, Root(final.expr - y_2, x_2, Rational(1, 10**9), (Pi_1 + Pi_2) / y_2),
                      source="the one root of (22)", extension=True)
SPLITS = [(first, {Pi_1: first / 1000, Pi_2: (100 - round(100 * first)) / 10**5}) for first in (0.95, 0.75, 0.5, 0.25)]
for name, shown, unit, letter, title in (
    ("first_steady", Pi_1 / x, "mm", "a", "The steady deflection of the first stage"),
    ("first_deflection", Pi_1 * (1 - exp(-x)) / x, "mm", "b", "The deflection after the first stage"),
    ("second_steady", Pi_2 / x_2, "mm", "c", "The steady deflection of the second stage"),
    ("time", x + x_2, None, "d", "The total time, in time constants,"),
):
    paper.figure(
        f"contact_{name}",
        *(curve(x, shown, over={x: (0.2, 2.5)}, given=values, label=f"Π₁ = {first} mm") for first, values in SPLITS),
        given=[needed, {y_2: "0,186 mm"}],
        units=(None, unit),
        caption=rf"{title} by the corrected (22), for \(Π = 1\) mm, \(y₂ = 0.186\) mm; the paper's Fig. 11{letter}.",
    )
