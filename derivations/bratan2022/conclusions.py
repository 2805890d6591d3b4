"""Removal against phase: Fig. 2 and the paper's conclusions."""

from sympy import Eq, pi

from symgrind import Root, curve, error, substitute

from .contact import PHASES
from .phases import eq6, eq6_pi, eq8
from .probability import our_wheel
from .quantities import A, Psi, beta, dr, example, paper, phase, quantity, setup, t_f, v_u
from .removal import a_0, a_k, angle, eq4, psi_any_phase
from .steady_state import balance, eq5, n, steady

dr_q = quantity(
    "quarter_removal", r"\Delta r_{\pi/2}", unit="µm", domain="positive", typical=(0.5, 3),
    meaning="removal at the phases π/2 and 3π/2",
)

paper.section("Removal against phase")
by_phase = paper.derive(
    "removal_at_phase", dr, eq5.expr.xreplace({Psi: psi_any_phase.expr}), by=substitute(eq5, psi_any_phase),
    extension=True,
)
paper.claim(
    "removal_is_periodic", Eq(by_phase.expr.xreplace({phase: phase + 2 * pi}), dr), given=[by_phase],
    note="The paper calls the law of removal a harmonic curve. It is periodic in the phase, though not a sinusoid.",
)

for name, at, degrees in [
    ("from", Root(Psi, phase, 0, pi), "101,193"),
    ("to", Root(Psi, phase, pi, 2 * pi), "258,807"),
]:
    paper.number(f"not_real_{name}", at, degrees, unit="deg", given=[psi_any_phase, angle, *example], extension=True)
paper.claim(
    "not_real_between", Psi < 0, where=[phase >= 101.2 * pi / 180, phase <= 258.8 * pi / 180],
    given=[psi_any_phase, angle, *example], extension=True,
    note="In the worked example, Ψ is negative and (5) is not real over more than two fifths of the cycle.",
)

quarter_by_5 = paper.derive(
    "quarter_by_eq5", dr_q, eq5.expr.xreplace({Psi: eq8.expr}), by=substitute(eq5, eq8), extension=True
)
quarter_by_4 = paper.derive(
    "quarter_by_eq4", dr_q, eq4.expr.xreplace({Psi: eq8.expr}), by=substitute(eq4, eq8), extension=True
)
by_5 = [quarter_by_5, eq5, angle, *example]
by_4 = [quarter_by_4, eq4, angle, our_wheel, {beta: "0,5", a_0: 0, a_k: "0,4"}, *example]
more = "In the worked example, more is removed at π/2 and 3π/2 than at {}, by {}."
ours = "(4) with constants of our choice: β_m = 0.5, H_u = 180 µm, a₀ = 0 and Σa_k = 0.4"
paper.claim("more_than_at_0", dr_q > dr, given=[eq6, *by_5], note=more.format("2π", "(5)"))
paper.claim(
    "more_than_at_pi", dr_q > dr, given=[eq6_pi, *by_5], note=more.format("π", "(5)"),
    open="(5) has no real value at the phase π",
)
paper.claim(
    "more_than_at_0_by_eq4", dr_q > dr, given=[eq6, *by_4], note=more.format("2π", ours),
    erratum=error(
        dr_q < dr,
        "the conclusion is drawn from the fit (5); by (4), which the fit stands for, the order is the reverse, "
        "since there removal rises with Ψ whatever the constants",
    ),
)
paper.claim("more_than_at_pi_by_eq4", dr_q > dr, given=[eq6_pi, *by_4], note=more.format("π", ours))
paper.unchecked(
    "figure_2", "The curves of Fig. 2, for t_f = 24.55 µm.",
    reason="the figure was not available; it is redrawn here from (5)",
)
paper.unchecked(
    "other_schemes", "The formulas also serve for face, profile, surface and external cylindrical grinding.",
    reason="a statement of scope, for which the paper gives neither formulas nor measurements",
)

cycle = {phase: (0, 2 * pi)}
paper.figure(
    "removal_against_phase",
    curve(phase, dr, over=cycle, given=[eq5], label="by (5)"),
    curve(phase, dr, over=cycle, given=[steady, balance, our_wheel, {beta: "0,5", n: 3}], label="steady state, solved"),
    given=[psi_any_phase, angle, *example], units=["deg", None],
    caption="Removal against phase in the worked example. (5) is not real from 101.2° to 258.8°. The steady state is "
    "for 3 contacts, β_m = 0.5 and H_u = 180 µm, which are our choices; it moves the opposite way.",
)
paper.figure(
    "vibration_term_against_phase",
    curve(phase, Psi, over=cycle),
    given=[psi_any_phase, angle, *example], units=["deg", None],
    caption="The vibration term in the worked example. Where it is negative, (5) is not real.",
)
paper.figure(
    "removal_against_amplitude",
    *(curve(A, dr, over={A: (0, 12)}, given={phase: PHASES[name]}, label=f"phase {name}") for name in ("0", "π/2")),
    given=[eq5, psi_any_phase, angle, setup, {t_f: "24,55", v_u: "0,25"}],
    caption="Removal by (5) against amplitude, for the conditions of the paper's Fig. 2.",
)
