"""Our extension: with an idle time for each stage, there is a true optimum."""

from sympy import Derivative, exp, log, oo, sqrt

from symgrind import Root, curve, differentiate, increasing, limit, solve, substitute

from .optimum import count, optimum
from .quantities import B, delta, eps, eps_sum, paper, stages, tau_min, x, x_best
from .stages import gain, inverse, rising, stage

paper.section("A true optimum, if each stage costs an idle time",
    r"This is our extension. Each stage length \(x\) makes the time stationary for just one idle time, which rises "
    r"with \(x\) from 0 without bound. The time falls with \(x\) until that reaches the real idle time, and rises "
    "afterwards. So there is one minimum, and it is global.")
cycle = paper.assume("idle_cycle", tau_min, B * stages * (x + delta), source=r"each stage also takes \(δ·B\)",
                     extension=True)
total = substitute(cycle, count, stage)
slope = 1 / x - 1 / (exp(x) - 1)
level = paper.derive("level_idle_time", delta, gain / slope - x,
                     by=solve(substitute(differentiate(total, x), {Derivative(tau_min, x): 0}), delta), extension=True,
                     note=r"The idle time for which a stage of length \(x\) is best")
paper.derive("idle_slope", Derivative(tau_min, x), B * log(eps_sum) * slope * (level.expr - delta) / gain**2,
             by=differentiate(total, x), given=rising, extension=True,
             note="The slope of the time has the sign of the difference of the two idle times")
paper.claim("level_rises", increasing(delta, x), given=level, extension=True)
paper.derive("level_from_zero", delta, 0, by=limit(level, x, 0), extension=True)
paper.derive("level_unbounded", delta, oo, by=limit(level, x, oo), extension=True)
best = paper.assume("best_stage", x_best, Root(level.expr - delta, x, sqrt(delta), delta + 8),
                    source="the only root, by the results above", extension=True, export="best_relative_stage_time")
best_refinement = paper.assume("best_refinement", eps, stage.expr.subs(x, x_best), extension=True,
                               source="the refinement of a stage of that length")
paper.export("best_refinement", best_refinement, given=best,
             summary="refinement per stage that gives the least time, with idle time")
for label, idle, value in (("short", "0.01", "1.17797"), ("middling", "0.1", "1.59066"), ("long", "1", "3.05484")):
    paper.number(f"best_for_{label}_idle", eps, value, given=[best_refinement, best, {delta: idle}], extension=True,
                 note=f"The best refinement for a {label} idle time")
paper.number("idle_time_for_optimum", delta, "0.0144474", given=[level, inverse, optimum], extension=True,
             note="The idle time at which 1.215 is exactly optimal")
paper.figure("best_refinement", curve(delta, eps, over={delta: (0.001, 1)}, given=[best_refinement, best]), log="x",
             caption="Our extension: the best refinement per stage against the idle time. It is 1.215 at "
                 r"\(δ = 0.0144\).")
