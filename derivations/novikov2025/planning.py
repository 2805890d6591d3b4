"""Our extension: the paper's results, turned into what an engineer sets on the machine."""

from sympy import Eq, LambertW, ceiling, exp, log

from symgrind import recurrence, solve, substitute

from .quantities import B, Pi, duration, eps, eps_sum, feed_rate, n_2, paper, ratio, small, stages, x, y_0, y_1
from .spark_out import decay
from .stages import inverse, shared

k = ratio("stage_number", "k", domain="[1, oo)", integer=True, typical=(1, 3), meaning="number of a stage, from 1")
left = small("stock_left", "y_k", meaning="stock that a stage leaves")
left_before = small("stock_before", "y_{k-1}", meaning="stock that the stage before it left")
tau_k = duration("stage_duration", r"\tau_k", meaning="time of each stage")
V_k = feed_rate("stage_infeed", "V_k", meaning="speed of the infeed in a stage")
N = ratio("passes_needed", "N", integer=True, typical=(1, 50), meaning="least whole number of spark-out passes")

paper.section("Planning a cycle", "This is our extension. Each stage feeds the stock that the one before it left.")
overall = paper.assume("overall", eps_sum, Pi / y_0, source="the stages take the allowance down to the tolerance",
                       extension=True)
lasting = paper.assume("lasting", tau_k, B * x, extension=True)
feeding = paper.assume("feeding", V_k, left_before / tau_k, extension=True)
each = paper.derive("duration_of_stage", tau_k, B * (eps + LambertW(-eps * exp(-eps))), by=substitute(lasting, inverse),
                    extension=True)
shrinking = recurrence(Eq(left, left_before / eps), k, previous=left_before, start={0: Pi})
remains = paper.derive("stock_after_stage", left, Pi * eps**-k, by=shrinking, extension=True)
infeed = paper.derive("infeed_of_stage", V_k, Pi * eps ** (1 - k) / tau_k,
                      by=substitute(feeding, {left_before: eps * left}, remains), extension=True)

plan = {Pi: "1 mm", y_0: "0,186 mm", B: "1 s", stages: 2}
FINER = {"the allowance must exceed the tolerance": Pi > y_0,
         "the number of stages must be whole": "stages = floor(stages)"}
TWO_STAGES = "The example is the paper's: 1 mm down to 0.186 mm in two stages, each of 2 time constants. "
TWO_STAGES += "The paper gives no time constant, so it is set to 1 s."
paper.export("stage_duration", each, given=[shared, overall], needs=FINER, example=plan, note=TWO_STAGES,
             summary="time of each of several equal stages that take an allowance down to a tolerance")
paper.export("stage_infeed", infeed, given=[each, shared, overall], example=plan | {k: 1}, note=TWO_STAGES,
             needs=FINER | {"the stage must be one of the stages": k <= stages},
             summary="speed of the infeed in one of several equal stages that take an allowance down to a tolerance")
paper.number("planned_duration", tau_k, "2.007", given=[each, shared, overall, plan], extension=True)

passes = paper.derive("passes_for_tolerance", n_2, log(y_1 / y_0) / log(eps), by=solve(decay, n_2), where=y_1 > y_0,
                      extension=True, note="The spark-out passes that take a preload down to the tolerance")
whole = paper.assume("whole_passes", N, ceiling(n_2 - 1e-9), extension=True,
                     source="passes are whole; 10⁻⁹ keeps a rounding error from adding one")
paper.export("spark_out_passes_needed", whole, given=passes, needs={"the preload must exceed the tolerance": y_1 > y_0},
             example={y_1: "1 mm", y_0: "0,186 mm", eps: "1,215"},
             summary="least number of spark-out passes that take a preload down to a tolerance",
             note="pass_refinement gives the refinement of a pass. The example has the paper's numbers after (19); "
                 "the paper rounds this count down to 8, which leaves 0.21 mm.")
