"""Equation (19) and the optimum ε = 1.215: the paper's route to it, and its standing."""

from sympy import Derivative, Mul, Pow, Rational, exp, log

from symgrind import (
    curve,
    differentiate,
    error,
    increasing,
    limit,
    minimum,
    misprint,
    no_root,
    rounding,
    series,
    solve,
    substitute,
)

from .quantities import B, G, Pi, eps, eps_sum, paper, stages, tau_min, x, y, y_1, y_in, y_s, y_s1
from .stages import all_stages, eq14_fed, example, gain, inverse, power, refined, route, shared, stage

paper.section("The optimum ε = 1.215",
              "The number reproduces by the paper's own route: 0.4/0.329 = 1.215. It is not a minimum, since the "
              "time keeps falling as the stages get shorter. It is a sound choice all the same, only 3.4 % above a "
              "bound that no number of stages reaches.")
count = paper.derive("count", stages, log(eps_sum) / log(eps), by=solve(power, stages), export="stage_count")
first_x = paper.assume("first_x", x, Pi / y_s1)
paper.derive("19_stages", tau_min, B * stages * Pi / y_s1, by=substitute(all_stages, first_x))
paper.derive("19_deflection", tau_min, B * log(eps_sum) / log(Pi / y_1) * Pi / y_s1,
             by=substitute(all_stages, count, first_x, refined, {y: y_1}))
eq19 = paper.derive("19", tau_min, B * log(eps_sum) / log(x / (1 - exp(-x))) * x,
                    by=substitute(all_stages, count, stage))
paper.export("time_for_stage_length", eq19, summary="time in which stages of a given length give a total refinement")
named_gain = paper.assume("gain", G, gain, source="a name for the denominator of (19)", extension=True)
level = substitute(differentiate(substitute(eq19, {gain: G}), x, varying=[G]), {Derivative(tau_min, x): 0})
condition = paper.derive("condition", gain, 1 - x * exp(-x) / (1 - exp(-x)),
    by=solve(substitute(level, differentiate(named_gain, x)), G), note="The condition for an extremum of (19)")
chosen = {x: "0,4"}
NEAR = r"At \(x = 0.4\) the two sides of the condition agree to two digits"
paper.number("left_side", gain, "0.193342", given=chosen, extension=True, note=NEAR)
paper.number("right_side", condition.expr, "0.186702", given=chosen, extension=True, note=NEAR)
first_end = substitute(eq14_fed, {y: y_1, y_in: 0, y_s: y_s1}, solve(first_x, Pi))
share = paper.number("share", y_1 / y_s1, "0,329", by=first_end, given=chosen)
optimum = paper.number("optimum", eps, "1,215", by=substitute(refined, {y: y_1}, solve(first_x, Pi)),
    given=[share, chosen],
    note=r"The paper's optimum refinement, 0.4/0.329; \(x = 0.4\) is taken as printed, since no equation yields it")
paper.number("optimum_unrounded", eps, "1.21330", given=[stage, chosen], extension=True)

paper.claim("optimum_is_minimum", minimum(tau_min, x, at=0.4), given=eq19,
    at="after (19)", note=r"The time is least at \(x = 0.4\)",
    erratum=error(increasing(tau_min, x), r"\(x = 0.4\), and so \(ε = 1.215\), is no minimum: the time falls all the "
        r"way to \(x = 0\). It is still a sound choice, only 3.4 % slower than that limit", weight=2,
        check=r"by (19), \(τ_{\min}/(B \ln ε_{сум})\) is 2.069 at \(x = 0.4\), 2.034 at 0.2 and 2.017 at 0.1. The two "
            "sides of the paper's condition come close, but never meet",
        effect=r"there is no optimum refinement, only the bound \(2B \ln ε_{сум}\), which no number of stages reaches"))
gap = gain - condition.expr
paper.claim("condition_never_met", no_root(gap, x), extension=True, note="The two sides of the condition never meet")
paper.derive("gap", gap, x**2 / 24, by=series(gap, x, order=2), extension=True,
             note=r"The sides of the condition only come close, for small \(x\)")
bound = paper.derive("infimum", tau_min, 2 * B * log(eps_sum), by=limit(eq19, x, 0), extension=True,
                     note="The bound that ever shorter stages approach")
paper.export("staged_time_bound", bound, summary="lower bound on the time of separate stages, however many")
paper.claim("above_infimum", tau_min > bound.expr, given=eq19, extension=True, note="No stages reach the bound")
paper.number("excess", tau_min / bound.expr - 1, "3.44353 %", given=[eq19, chosen], extension=True,
             note=r"The choice \(x = 0.4\) comes near it")
paper.figure("time_against_stage_length", curve(x, tau_min / bound.expr, over={x: (0.01, 2)}, given=eq19),
             caption=r"The time (19) over its lower bound rises from \(x = 0\); nothing happens at \(x = 0.4\).")

paper.section("The worked numbers")
paper.number("log_total", log(eps_sum), "0,68", given=example, at="after (19), the logarithm of 5.376",
             erratum=misprint("1,68", "the leading 1 is lost",
                              check=r"\(\ln 5.376 = 1.68\), and 1.68/0.2 is the printed 8.4",
                              effect="none: the result was worked from the right value"))
paper.number("log_optimum", log(eps), "0,2", given=optimum)
paper.number("quotient", "0.68/0.2", "8,4", at="the quotient that follows",
             erratum=misprint(Mul(Rational("1.68"), Pow(Rational("0.2"), -1, evaluate=False), evaluate=False),
                              "8.4 was worked from 1.68, not 0.68", repeats="log_total"))
paper.number("count_for_example", stages, "8,4", given=[count, optimum, example], at="after (19), the number of stages",
             erratum=rounding("8,6", r"\(\ln 1.215\) was rounded to 0.2", check="1.682/0.1947 = 8.6",
                              effect="none: nine whole stages of this length are needed either way"))
ROUNDED_DOWN = r"the number of stages was rounded down, so that stages of \(0.4B\) fall short of the refinement"
paper.number("eight_stages", tau_min / B, "3,2", given=[all_stages, chosen, {stages: 8}],
             note="Eight stages of the paper's length")
paper.number("time_for_example", tau_min / B, "3,2", given=[*route, example, {stages: 8}],
    at="after (19), the least time for a refinement of 5.376", note="Eight that reach the refinement",
    erratum=rounding("3,49", ROUNDED_DOWN, weight=1,
        check=r"\(1.215^8 = 4.75\); and no number of stages is quicker than \(2B \ln 5.376 = 3.36 B\)",
        effect="the conclusion stands, and gains: few stages cost even less against many than the paper says"))
paper.number("bound_for_example", tau_min / B, "3.36389", given=[bound, example], extension=True)
paper.number("refinement_of_two_again", eps, "2,32", given=[shared, example, {stages: 2}])
two, eight = (inverse.expr.subs(eps, eps_sum ** Rational(1, many)) * many for many in (2, 8))
paper.number("two_against_eight", two / eight - 1, "15 %", given=example, extension=True,
             note="The paper calls 2 to 8 stages almost equally productive: two take this much longer than eight")
hundred = {eps_sum: 100}
paper.number("count_for_hundred", stages, "23", given=[count, optimum, hundred])
paper.number("many_stages", tau_min / B, "9,2", given=[all_stages, chosen, {stages: 23}],
             note="Twenty-three stages of the paper's length")
paper.number("time_for_hundred", tau_min / B, "9,2", given=[*route, hundred, {stages: 23}],
             at="the least time for a refinement of 100", note="Twenty-three that reach the refinement",
             erratum=rounding("9,54", ROUNDED_DOWN, repeats="time_for_example"))
paper.number("four_stages", tau_min / B, "12", given=[*route, hundred, {stages: 4}])
paper.number("refinement_of_five", eps, "2,5", given=[shared, hundred, {stages: 5}])
paper.number("refinement_of_four", eps, "3,15", given=[shared, hundred, {stages: 4}],
             at="after (19), the refinement of four stages",
             erratum=rounding("3,16", "the last digit is off by one", check=r"\(100^{1/4} = 3.162\)", effect="none"))
