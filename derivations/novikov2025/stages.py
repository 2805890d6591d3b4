"""Equations (14) to (18) and Table 2: stages between which the wheel leaves the work."""

from functools import partial

from sympy import Derivative, LambertW, exp, log, sinh

from symgrind import (
    column,
    concave,
    curve,
    decreasing,
    differentiate,
    equal_parts,
    error,
    increasing,
    minimum,
    rounding,
    solve,
    solve_ode,
    substitute,
)

from .quantities import (
    V_0,
    V_1,
    V_2,
    B,
    G_sum,
    Pi,
    V,
    eps,
    eps_1,
    eps_2,
    eps_sum,
    paper,
    r,
    stages,
    tau,
    tau_1,
    tau_2,
    tau_min,
    x,
    x_i,
    y,
    y_1,
    y_in,
    y_s,
    y_s1,
    y_s2,
)
from .spark_out import both_stages

paper.section("Deflection in plunge grinding")
balance = paper.assume("balance", V_0 * tau, r + y, source="what is fed is either removed or taken up by deflection",
                       note=r"Here \(y\) counts from any preload, which drops out of the next step")
removal = paper.assume("removal", Derivative(r, tau), V)
elastic = paper.assume("elastic", y, B * V, source="the deflection is in proportion to the speed of removal")
plunge = paper.assume("plunge", y_s, B * V_0)
fed = paper.assume("fed", Pi, V_0 * tau, source="the whole allowance is fed")
ode = paper.derive("ode", B * Derivative(V, tau) + V, V_0,
                   by=substitute(differentiate(substitute(balance, elastic), tau, varying=[r, V]), removal))
solution = substitute(elastic, solve_ode(ode, V, tau, at={0: y_in / B}))
eq14 = paper.derive("14", y, y_s + (y_in - y_s) * exp(-tau / B), by=solution, given=plunge)
paper.export("plunge_deflection", eq14, summary="deflection after a time of plunge grinding at a constant infeed")
eq14_fed = paper.derive("14_allowance", y, y_s + (y_in - y_s) * exp(-Pi / y_s), by=eq14, given=[plunge, fed])
paper.number("euler", exp(1), "2,72")

paper.section("Two stages", "Each stage starts from no deflection, and feeds the error that the last one left.")
first_time = paper.assume("15_first", tau_1, Pi / V_1)
second_time = paper.assume("15_second", tau_2, y_1 / V_2)
first_steady = paper.assume("first_steady", y_s1, B * V_1)
second_steady = paper.assume("second_steady", y_s2, B * V_2)
paper.derive("15", tau, B * (Pi / y_s1 + y_1 / y_s2), by=substitute(both_stages, first_time, second_time),
             given=[first_steady, second_steady])
refined = paper.assume("refined", eps, Pi / y)
relative_time = paper.assume("relative_time", tau, B * x, where=x > 0)
stage = paper.derive("stage", eps, x / (1 - exp(-x)),
                     by=substitute(refined, eq14, {y_in: 0}, plunge, fed, relative_time),
                     note="The refinement of one stage")
paper.export("stage_refinement", stage, summary="factor by which a stage of a given length cuts the error")
first = paper.derive("first_stage", eps_1, tau_1 / (B * (1 - exp(-tau_1 / B))), by=substitute(stage, {x: tau_1 / B}))
second = paper.derive("second_stage", eps_2, tau_2 / (B * (1 - exp(-tau_2 / B))), by=substitute(stage, {x: tau_2 / B}))
product = paper.assume("product", eps_sum, eps_1 * eps_2)
two_stages = substitute(product, first, second, solve(both_stages, tau_2))
rest = exp(-(tau - tau_1) / B)
eq16 = paper.derive("16", eps_sum * (1 - rest - exp(-tau_1 / B) + exp(-tau / B)), (tau * tau_1 - tau_1**2) / B**2,
                    by=two_stages)
eq17 = paper.derive("17", eps_sum * (-rest + exp(-tau_1 / B)), (tau - 2 * tau_1) / B,
                    by=substitute(differentiate(eq16, tau_1, varying=[tau]), {Derivative(tau, tau_1): 0}))
doubled = paper.derive("doubled", tau, 2 * tau_1, by=solve(eq17, tau))
equal_times = paper.derive("equal_times", tau_2, tau_1, by=substitute(solve(both_stages, tau_2), doubled),
                           note="The stages take equal times")
paper.derive("equal_refinements", eps_2, eps_1, by=substitute(second, equal_times), given=first)
eq18 = paper.derive("18", eps_sum, tau_1**2 / (B**2 * (1 - exp(-tau_1 / B)) ** 2), by=substitute(eq16, doubled))
paper.unchecked("source_of_18", "(18) is said to be a form of (17)", at="before (18)", query=True,
                reason="at equal times (17) is 0 = 0; (18) follows from (16)")

paper.section("Equal stages are best",
    "The logarithm of the refinement is concave and rising in the time of a stage. So in a given time, equal stages "
    "refine most; and as more time always refines more, they reach a given refinement soonest.")
gain = log(stage.expr)
paper.derive("curvature", Derivative(log(eps), x, 2), 1 / (4 * sinh(x / 2) ** 2) - 1 / x**2, given=stage,
             extension=True, note=r"The curvature is negative, as \(\sinh u > u\)")
paper.claim("concave_gain", concave(log(eps), x), given=stage, extension=True)
rising = paper.claim("rising_gain", increasing(log(eps), x), given=stage, extension=True)
gain_of_stage = substitute(log(eps), stage, {x: x_i})
total_gain = paper.assume("total_gain", log(eps_sum), G_sum, extension=True,
                          source="the stages' refinements multiply, so their logarithms add up; we name the sum")
paper.derive("two_equal_stages", log(eps_sum), log(eq18.expr),
             by=equal_parts(gain_of_stage, x_i, 2 * tau_1 / B, 2, "maximum"), given=[rising, total_gain],
             note=r"\(τ₁ = τ₂\) is the global minimum of the time: no other split of the same time refines as much as "
                 "(18)")
any_stages = paper.derive("equal_stages", log(eps_sum), stages * gain.subs(x, tau / (B * stages)),
                          by=equal_parts(gain_of_stage, x_i, tau / B, stages, "maximum"), given=[rising, total_gain],
                          note="For any number of stages, the time is least if all are equal")
power = paper.derive("total_refinement", eps_sum, eps**stages,
                     by=solve(substitute(any_stages, {tau: B * stages * x}), eps_sum), given=stage)
shared = paper.derive("shared", eps, eps_sum ** (1 / stages), by=solve(power, eps))
paper.export("refinement_per_stage", shared, summary="refinement that each of several equal stages must give")
inverse = paper.derive("stage_time", x, eps + LambertW(-eps * exp(-eps)), by=solve(stage, x), extension=True,
                       export="relative_stage_time", note="The time of a stage that gives a required refinement")
all_stages = paper.assume("all_stages", tau_min, B * stages * x, source=r"the time of \(n\) equal stages")
route = [all_stages, inverse, shared]
paper.export("staged_time", all_stages, given=route[1:], summary="time of equal stages that give a total refinement")

example = {eps_sum: "5,376"}
paper.number("refinement_of_two", eps, "2,319", given=[shared, example, {stages: 2}])
paper.number("stage_of_two", x, "2", given=[*route, example, {stages: 2}])
paper.number("stage_of_two_unrounded", x, "2.00703", given=[*route, example, {stages: 2}], extension=True)
paper.number("time_of_two", tau_min / B, "4", given=[*route, example, {stages: 2}])
after_first = eps_sum / stage.expr
paper.figure("time_against_first_stage",
    curve(x, tau / B, over={x: (0.1, 5)}, given=[{tau: B * (x + inverse.expr.subs(eps, after_first))}, example]),
    caption="The time of two stages is least when they are equal, here for a refinement of 5.376; the paper's Fig. 9a.")

COUNTS = [1, 2, 3, 4, 5, 6, 8, 10, 12]
last_digit = partial(rounding, reason="the last digit is off by one", effect="none",
                     check=r"\(5.376^{1/8} = 1.234\), and (14) gives that refinement in 0.436 time constants")
turning_up = partial(error,
                     reason=r"the total is off, as the time of a stage was rounded before it was multiplied by \(n\)",
                     repeats="best_at_eight")
table2 = paper.table(
    "2",
    {stages: COUNTS},
    column(
        eps,
        ["5,376", "2,319", "1,75", "1,52", "1,4", "1,32", ("1,235", last_digit("1,234")), "1,18", "1,15"],
        given=[shared, example],
    ),
    column(
        tau_1 / B,
        ["5,3", "2", "1,25", "0,91", "0,72", "0,58", ("0,435", last_digit("0,436")), "0,35", "0,3"],
        given=[{tau_1: B * x}, *route, example],
    ),
    column(
        tau / B,
        [
            "5,3",
            "4",
            "3,75",
            "3,64",
            "3,6",
            ("3,48", turning_up("3,54")),
            ("3,47", turning_up("3,49", reason="even 8 times the printed 0.435 is 3.48, not 3.47")),
            "3,5",
            ("3,6", turning_up("3,45")),
        ],
        given=[{tau: tau_min}, *route, example],
    ),
    caption="Refinement and time of a stage, and total time, for a total refinement of 5.376",
)
paper.claim("shorter_stages", decreasing(x, stages), given=[inverse, shared], note="More stages are each shorter")
paper.claim("best_at_eight", minimum(tau_min / B, stages, at=8), given=[*route, example],
    at="before Table 2", note="The total time is least with 8 stages",
    erratum=error(decreasing(tau_min / B, stages),
                  r"there is no best number of stages: the time falls for every \(n\). "
        r"Table 2 turns up after \(n = 8\) only because its entries were rounded", weight=1,
        check=r"twelve stages of \(τ_1/B = 0.288\) each refine by 1.151, and together by more than 5.376, in "
            r"\(3.46B\); eight need \(3.49B\)",
        effect="the advice to use few stages stands, since each further one gains little"))
paper.figure("time_against_stages",
             curve(stages, tau / B, over={stages: (1, 12)}, given=[{tau: tau_min}, *route, example], label="true"),
             curve(stages, tau / B, over=table2, label="as printed in Table 2"),
             caption="Total time against the number of stages: the printed points turn up again, the true curve does "
                 "not; the paper's Fig. 9b.")
