"""Removal against phase: Fig. 2 and the paper's conclusions."""

from sympy import Rational, pi

from symgrind import Root, curve, error, increasing, substitute

from .contact import PHASES
from .phases import NOT_REAL, eq6, eq6_pi, eq8
from .probability import our_wheel
from .quantities import A, Psi, beta, dr, example, paper, phase, quantity, setup, t_f, v_u
from .removal import a_0, a_k, angle, eq4, psi_any_phase
from .steady_state import balance, eq5, n, steady
from .table import dr_5

dr_q = quantity("quarter_removal", r"\Delta r_{\pi/2}", unit="µm", domain="positive", typical=(0.5, 3),
                meaning=r"removal at the phases \(π/2\) and \(3π/2\)")
Psi_q = quantity("quarter_vibration_term", r"\Psi_{\pi/2}", unit="m^2.5", typical=(0, 2e-14),
                 meaning=r"vibration term at the phases \(π/2\) and \(3π/2\)")
dr_5q = quantity("fitted_quarter_removal", r"\Delta r_{(5),\pi/2}", unit="µm", domain="positive", typical=(1, 5),
                 meaning=r"removal by (5) at the phases \(π/2\) and \(3π/2\)")

paper.section("Removal against phase")
paper.unchecked("harmonic_curve", "Under vibration, removal follows a harmonic curve.",
                reason="the variable is not named; in the phase, (5) is periodic but not a sinusoid")

for name, at, degrees in [
    ("from", Root(Psi, phase, 0, pi), "101,193"),
    ("to", Root(Psi, phase, pi, 2 * pi), "258,807"),
]:
    paper.number(f"not_real_{name}", at, degrees, unit="deg", given=[psi_any_phase, angle, *example], extension=True)
paper.claim("not_real_between", Psi < 0, where=[phase >= 101.2 * pi / 180, phase <= 258.8 * pi / 180],
            given=[psi_any_phase, angle, *example], extension=True,
            note=r"In the worked example, \(Ψ\) is negative and (5) is not real over more than two fifths of the "
                "cycle.")

quarter_by_5 = paper.assume("quarter_by_eq5", dr_q, eq5.expr.xreplace({Psi: Psi_q}), source=r"(5) at \(π/2\)",
                            extension=True)
quarter_by_4 = paper.assume("quarter_by_eq4", dr_q, eq4.expr.xreplace({Psi: Psi_q}), source=r"(4) at \(π/2\)",
                            extension=True)
quarter_term = paper.assume("quarter_term", Psi_q, eq8.expr, source="a name for (8)", extension=True)
by_5 = [quarter_by_5, quarter_term, eq5, angle, *example]
by_4 = [quarter_by_4, quarter_term, eq4, angle, our_wheel, {beta: "0,5", a_0: 0, a_k: "0,4"}, *example]
more = r"In the worked example, more is removed at \(π/2\) and \(3π/2\) than at {}, if (5) is used."
paper.claim("more_than_at_0", dr_q > dr, given=[eq6, *by_5], note=more.format("2π"))
paper.claim("more_than_at_pi", dr_q > dr, given=[eq6_pi, *by_5], note=more.format("π"),
            open=NOT_REAL, at="the conclusions")
ours = "if (4) is used, with constants of our own choice."
paper.claim("less_than_at_0_by_eq4", dr_q < dr, given=[eq6, *by_4], extension=True,
            note=rf"But less is removed there than at \(2π\) {ours}")
paper.claim("more_than_at_pi_by_eq4", dr_q > dr, given=[eq6_pi, *by_4], extension=True,
            note=rf"More is removed there than at \(π\) {ours}")

# (5) is offered only as an approximation of (4). The constants that (4) needs are not given, but they drop out.
from_phase_0 = paper.derive("quarter_from_phase_0", dr_q, t_f - ((t_f - dr) ** 2.5 + Psi - Psi_q) ** 0.4,
    by=substitute(eq4, {Psi: Psi_q, dr: dr_q}), given=[eq4], extension=True,
    note="By (4), after the same earlier contacts, the removal at one phase fixes that at another.")
by_any_4 = [from_phase_0, quarter_term, eq6, angle, *example, {dr_5: "4,232", dr_5q: "4,739"}]
STATED = Rational("0.047")
near_5 = [dr >= (1 - STATED) * dr_5, dr <= (1 + STATED) * dr_5]
paper.claim("quarter_rises_with_phase_0", increasing(dr_q, dr), given=by_any_4, where=near_5, extension=True,
            note=r"Let (4) be within the stated 4.7 % of (5) at \(2π\)")
paper.number("quarter_at_most", dr_q, "2.753", given=[*by_any_4, {dr: (1 + STATED) * dr_5}], extension=True,
             note=r"The most that (4) can give at \(π/2\), if it is within 4.7 % of (5) at \(2π\).")
paper.claim("phase_conclusion", dr_q > dr, given=by_any_4, where=near_5, at="the conclusions",
    note=r"The phases \(π/2\) and \(3π/2\) remove more than the phase \(2π\).",
    restated=r"the paper says this in words; we put the removal at \(2π\) on the right",
    erratum=error(dr_q < dr,
        r"the phases \(π/2\) and \(3π/2\) are said to remove more than \(2π\). That comes from the approximation "
        r"(5), in which removal falls with \(Ψ\). In (4), for which (5) stands, it rises with \(Ψ\), and the order is "
        "the reverse",
        weight=2,
        check=r"by (4), \((t_f - Δr)^{2.5} + Ψ\) is the same at each phase, after the same earlier contacts. Take the "
            r"worked example: if (4) is within 4.7 % of 4.232 µm at \(2π\), it gives at most 2.76 µm at \(π/2\), where "
            "(5) gives 4.739 µm",
        effect=r"in the worked example, (4) removes more at \(2π\) than at \(π/2\); against \(π\), the paper's order "
            "stands. Fig. 2 needs redrawing if it comes from (5)"))
paper.claim("accuracy_of_eq5", dr_q >= (1 - STATED) * dr_5q, given=by_any_4, where=near_5, at="after Table 1",
    note="(5) is within 4.7 % of (4).", restated="the paper says this in words, with no word of the phase",
    erratum=error(dr_q < 0.59 * dr_5q, "the bound of 4.7 % on the error of (5) rests on the phase 0 alone, and cannot "
        r"hold at \(π/2\) too", repeats="phase_conclusion"))
paper.unchecked("figure_2", "The cross feed is 0.05 µm a stroke, a hundredth of the example's, at twice the depth.",
                reason="are mm meant?", at="the caption of Fig. 2", query=True)
paper.unchecked("other_schemes",
                "The formulas also serve for face, profile, surface and external cylindrical grinding.",
                reason="a statement of scope, for which the paper gives neither formulas nor measurements")

cycle = {phase: (0, 2 * pi)}
paper.figure("removal_against_phase", curve(phase, dr, over=cycle, given=[eq5], label="by (5)"),
    curve(phase, dr, over=cycle, given=[steady, balance, our_wheel, {beta: "0,5", n: 3}], label="steady state, solved"),
    given=[psi_any_phase, angle, *example], units=["deg", None],
    caption="Removal against phase in the worked example. (5) is not real from 101.2° to 258.8°. The steady state is "
        r"for 3 contacts, \(β_m = 0.5\) and \(H_u = 180\) µm, which are our choices; it moves the opposite way.")
paper.figure("vibration_term_against_phase", curve(phase, Psi, over=cycle), given=[psi_any_phase, angle, *example],
    units=["deg", None], caption="The vibration term in the worked example. Where it is negative, (5) is not real.")
paper.figure("removal_against_amplitude",
    *(curve(A, dr, over={A: (0, 12)}, given={phase: PHASES[at]}, label=f"phase {at}") for at in ("0", "π/2", "π")),
    given=[eq5, psi_any_phase, angle, setup, {t_f: "24,55", v_u: "0,25"}],
    caption=r"Removal by (5) against amplitude, for the conditions of the paper's Fig. 2. The phase \(3π/2\) gives the "
        r"curve of \(π/2\). At \(π\), (5) is not real for small amplitudes.")
