"""Table 1, which sets (5) beside the numerical solution, and the rough layer."""

from functools import partial

from sympy import Abs, Max, pi, sqrt

from symgrind import column, error, misprint, substitute

from .phases import eq6
from .quantities import D_e, K_c, Psi, dr, n_g, omega, paper, quantity, rho, setup, t_f, usual_amplitude, v_k, v_r, v_u
from .removal import angle, eq4
from .steady_state import eq5, n

dr_4 = quantity("solved_removal", r"\Delta r_{(4)}", unit="µm", domain="positive", typical=(1, 4),
                meaning="removal by (4)")
dr_5 = quantity("fitted_removal", r"\Delta r_{(5)}", unit="µm", domain="positive", typical=(1, 4),
                meaning="removal by (5)")
delta = quantity("deviation", r"\delta", unit="%", domain="nonnegative", typical=(0, 5),
                 meaning="deviation")
H = quantity("rough_layer", "H", unit="µm", typical=(2, 20), meaning="depth of the layer that holds the roughness")

paper.section("Table 1 and the rough layer")
deviation = paper.assume("deviation", delta, Abs(dr_5 - dr_4) / dr_4, source="definition that rows 1 to 4 imply",
                         extension=True)
# Row 5 is the worked example. The paper gives the constants of its grains for that, and not for the other rows.
in_row_5 = {constant: [None, None, None, None, setup[constant], None] for constant in (K_c, n_g, rho)}
constants = [{D_e: setup[D_e], omega: setup[omega]}, in_row_5, usual_amplitude, {v_r: v_k + v_u}]
speeds = ["0,15", "0,25", "0,25", "0,50", "0,25", "0,262"]
depths = ["4,81", "4,81", "8,80", "8,80", "11,54", "11,54"]
solved = ["1,38", "0,99", "2,41", "1,69", "3,60", "3,53"]
fitted = ["1,32", "1,02", "2,48", "1,77", "3,606", "3,541"]
twice = error("4,232", "row 5 has the wheel, bore and regime of the worked example, but another removal by (5), in the "
    "column headed (4)",
    check="the example finds 4.232 µm by (5) for the same speeds, depth, amplitude and frequency",
    effect="either the table rests on other constants, which are not given, or (5) is 18 % above the 3.60 µm of (4), "
        "and not within 4.7 %. With the example's constants, the other rows too come out 17 to 24 % higher")
shifted = partial(misprint, reason="the decimal mark seems to be one place too far to the right",
                  check="(3.606 − 3.60)/3.60 = 0.17 %", effect="none: the agreement is better than stated")
paper.table(
    "1",
    {
        v_k: ["35"] * 6,
        v_u: speeds,
        t_f: depths,
        n: [2, 12, 3, 7, 3, 5],
    },
    column(dr_4, solved, by=eq4, given=[eq6, angle, *constants],
           open=r"the column by (4) needs \(β_m\), \(H_u\) and the \(a_k\), which are not given"),
    column(dr_5, [*fitted[:4], (fitted[4], twice), fitted[5]], by=eq5, given=[eq6, angle, *constants],
           open="the constants of the grains are given only for the worked example, which is row 5"),
    column(delta, ["4,3", "3,0", "2,9", "4,7", ("2,0", shifted("0,17")), ("3,1", shifted("0,31"))],
           given=[deviation, {dr_4: solved, dr_5: fitted}]),
    caption=r"Radial removal at the phase 0, with A = 0.2 × depth and \(ω = 628\) rad/s: solved numerically, and by "
        "(5).",
)
paper.unchecked("table1_headings", "The two columns of removals are headed (3) and (4).",
    reason="the text names (4) and (5), and we read them so", at="Table 1", query=True)
for row, value in {1: "1,60176", 2: "1,26521", 3: "2,94916", 4: "2,20109", 6: "4,15795"}.items():
    regime = {v_u: speeds[row - 1], t_f: depths[row - 1]}
    paper.number(f"row{row}_with_example_constants", dr_5, value, by=eq5, extension=True,
                 given=[eq6, angle, setup, regime, usual_amplitude])
cells = [paper[f"table1_row{row}_column3"] for row in range(1, 7)]
paper.number("largest_deviation", Max(*(cell.expr for cell in cells)), "4,7", unit="%",
             note="The largest deviation between the printed columns.")

layer = paper.assume("layer", H, t_f - dr, source="definition: what is cut into but not removed")
below = 7 * pi / 15 * t_f + 13 * pi / 3 * (v_u / (K_c * (v_k + v_u) * n_g * sqrt(D_e * rho))) + Psi**0.4
paper.derive("rough_layer", H, t_f - t_f**2 / below, by=substitute(layer, eq5), export="rough_layer")
