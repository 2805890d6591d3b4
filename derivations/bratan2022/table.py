"""Table 1, which sets (5) beside the numerical solution, and the rough layer."""

from sympy import Abs, Max, pi, sqrt

from symgrind import column, error, misprint, substitute

from .phases import eq6
from .quantities import D_e, K_c, Psi, dr, n_g, paper, quantity, rho, setup_without, t_f, usual_amplitude, v_k, v_r, v_u
from .removal import angle, eq4
from .steady_state import eq5, n

dr_4 = quantity("solved_removal", r"\Delta r_{(4)}", unit="µm", domain="positive", typical=(1, 4),
                meaning="removal by (4)")
dr_5 = quantity("fitted_removal", r"\Delta r_{(5)}", unit="µm", domain="positive", typical=(1, 4),
                meaning="removal by (5)")
delta = quantity("deviation", r"\delta", unit="%", domain="nonnegative", typical=(0, 5),
                 meaning="deviation of (5) from (4)")
H = quantity("rough_layer", "H", unit="µm", typical=(2, 20), meaning="depth of the layer that holds the roughness")

paper.section("Table 1 and the rough layer")
deviation = paper.assume("deviation", delta, Abs(dr_5 - dr_4) / dr_4, source="definition that rows 1 to 4 imply",
                         extension=True)
constants = [setup_without(v_k), usual_amplitude, {v_r: v_k + v_u}]
solved = ["1,38", "0,99", "2,41", "1,69", "3,60", "3,53"]
fitted = ["1,32", "1,02", "2,48", "1,77", "3,606", "3,541"]
recomputed = ["1,60176", "1,26521", "2,94916", "2,20109", "4,23240", "4,15795"]
other_constants = (
    "with the paper's constants for this wheel and bore, (5) gives more; row 5 is the worked example, where the paper "
    "itself finds 4.232 µm. The table may rest on others: 0.6 times the grain density comes near, but no value fits "
    "all rows"
)
off_row = "the two removals of row {} differ by {} %"
paper.table(
    "1",
    {
        v_k: ["35"] * 6,
        v_u: ["0,15", "0,25", "0,25", "0,50", "0,25", "0,262"],
        t_f: ["4,81", "4,81", "8,80", "8,80", "11,54", "11,54"],
        n: [2, 12, 3, 7, 3, 5],
    },
    column(dr_4, solved, by=eq4, given=[eq6, angle, *constants], open="the paper gives no βₘ, Hᵤ or aₖ"),
    column(
        dr_5, [(cell, error(value, other_constants)) for cell, value in zip(fitted, recomputed, strict=True)], by=eq5,
        given=[eq6, angle, *constants],
    ),
    column(
        delta,
        [
            "4,3", "3,0", "2,9", "4,7",
            ("2,0", misprint("0,17", off_row.format(5, 0.17))),
            ("3,1", misprint("0,31", off_row.format(6, 0.31))),
        ],
        given=[deviation, {dr_4: solved, dr_5: fitted}],
    ),
    caption="Radial removal at the phase 0, with A = 0.2 × depth and ω = 628 rad/s: solved numerically, and by (5).",
)
paper.unchecked("table1_headings", "The two columns of removals are headed (3) and (4).",
    reason="a wrong cross-reference: (4) is (3) solved for the removal, and the text names (4) and (5), as we do")
cells = [paper[f"table1_row{row}_column3"] for row in range(1, 7)]
paper.number("largest_deviation", Max(*(cell.expr for cell in cells)), "4,7", unit="%",
             note="The largest deviation between the printed columns.")
paper.unchecked("accuracy_of_eq5", "(5) is within 4.7 % of (4).",
                reason="(4) needs βₘ, Hᵤ and the aₖ, which are not given; note that the two move opposite ways with Ψ")

layer = paper.assume("layer", H, t_f - dr, source="definition: what is cut into but not removed")
below = 7 * pi / 15 * t_f + 13 * pi / 3 * (v_u / (K_c * (v_k + v_u) * n_g * sqrt(D_e * rho))) + Psi**0.4
paper.derive("rough_layer", H, t_f - t_f**2 / below, by=substitute(layer, eq5), export="rough_layer")
