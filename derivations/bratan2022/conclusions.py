"""Removal against phase: Fig. 2 and the paper's conclusions."""

from sympy import Eq, pi

from symgrind import Root, curve, substitute

from .contact import PHASES
from .phases import eq6, eq6_pi, eq8
from .probability import our_wheel
from .quantities import A, Psi, beta, dr, example, paper, phase, quantity, setup, t_f, v_u
from .removal import a_0, a_k, angle, eq4, psi_any_phase
from .steady_state import balance, eq5, n, steady

dr_q = quantity("quarter_removal", r"\Delta r_{\pi/2}", unit="µm", domain="positive", typical=(0.5, 3),
                meaning="removal at the phases π/2 and 3π/2")

paper.section("Removal against phase")
paper.unchecked("harmonic_curve", "Under vibration, removal follows a harmonic curve.",
                reason="the variable is not named; in the phase, (5) is periodic but not a sinusoid")
paper.claim("removal_is_periodic", Eq(psi_any_phase.expr.xreplace({phase: phase + 2 * pi}), Psi), given=[psi_any_phase],
            extension=True, note="The vibration term, and with it the removal, repeats with each turn of the phase.")

for name, at, degrees in [
    ("from", Root(Psi, phase, 0, pi), "101,193"),
    ("to", Root(Psi, phase, pi, 2 * pi), "258,807"),
]:
    paper.number(f"not_real_{name}", at, degrees, unit="deg", given=[psi_any_phase, angle, *example], extension=True)
paper.claim("not_real_between", Psi < 0, where=[phase >= 101.2 * pi / 180, phase <= 258.8 * pi / 180],
            given=[psi_any_phase, angle, *example], extension=True,
            note="In the worked example, Ψ is negative and (5) is not real over more than two fifths of the cycle.")

quarter_by_5 = paper.derive("quarter_by_eq5", dr_q, eq5.expr.xreplace({Psi: eq8.expr}), by=substitute(eq5, eq8),
                            extension=True, note="(5), with (8) put in.")
quarter_by_4 = paper.derive("quarter_by_eq4", dr_q, eq4.expr.xreplace({Psi: eq8.expr}), by=substitute(eq4, eq8),
                            extension=True, note="(4), with (8) put in.")
by_5 = [quarter_by_5, eq5, angle, *example]
by_4 = [quarter_by_4, eq4, angle, our_wheel, {beta: "0,5", a_0: 0, a_k: "0,4"}, *example]
more = "In the worked example, more is removed at π/2 and 3π/2 than at {}, by (5)."
paper.claim("more_than_at_0", dr_q > dr, given=[eq6, *by_5], note=more.format("2π"))
paper.claim("more_than_at_pi", dr_q > dr, given=[eq6_pi, *by_5], note=more.format("π"),
            open="(5) has no real value at the phase π")
ours = "by (4), with βₘ = 0.5, Hᵤ = 180 µm, a₀ = 0 and Σaₖ = 0.4, which are our choices."
paper.claim("less_than_at_0_by_eq4", dr_q < dr, given=[eq6, *by_4], extension=True,
            note=f"But less is removed there than at 2π {ours}")
paper.claim("more_than_at_pi_by_eq4", dr_q > dr, given=[eq6_pi, *by_4], extension=True,
            note=f"More is removed there than at π {ours}")
paper.unchecked("phase_conclusion", "The phases π/2 and 3π/2 remove more than the phase 2π.",
                reason="true of the approximation (5), which the paper uses. But (4), for which (5) stands, rises with "
                "Ψ whatever the constants, and so gives the opposite order; only a measurement can choose between them")
paper.unchecked("figure_2", "The curves of Fig. 2, for a depth of 24.55 µm.",
                reason="the figure was not available, and is redrawn from (5). Its caption has a cross feed of 0.05 "
                    "µm a stroke, a hundredth of the example's, at twice the depth: mm may be meant")
paper.unchecked("other_schemes",
                "The formulas also serve for face, profile, surface and external cylindrical grinding.",
                reason="a statement of scope, for which the paper gives neither formulas nor measurements")

cycle = {phase: (0, 2 * pi)}
paper.figure("removal_against_phase", curve(phase, dr, over=cycle, given=[eq5], label="by (5)"),
    curve(phase, dr, over=cycle, given=[steady, balance, our_wheel, {beta: "0,5", n: 3}], label="steady state, solved"),
    given=[psi_any_phase, angle, *example], units=["deg", None],
    caption="Removal against phase in the worked example. (5) is not real from 101.2° to 258.8°. The steady state is "
        "for 3 contacts, βₘ = 0.5 and Hᵤ = 180 µm, which are our choices; it moves the opposite way.")
paper.figure("vibration_term_against_phase", curve(phase, Psi, over=cycle), given=[psi_any_phase, angle, *example],
    units=["deg", None], caption="The vibration term in the worked example. Where it is negative, (5) is not real.")
paper.figure("removal_against_amplitude",
    *(curve(A, dr, over={A: (0, 12)}, given={phase: PHASES[at]}, label=f"phase {at}") for at in ("0", "π/2", "π")),
    given=[eq5, psi_any_phase, angle, setup, {t_f: "24,55", v_u: "0,25"}],
    caption="Removal by (5) against amplitude, for the conditions of the paper's Fig. 2. The phase 3π/2 gives the "
        "curve of π/2. At π, (5) is not real for small amplitudes.")
