"""The vibration term at four phases: (6), (7) and (8)."""

from sympy import Derivative, cos, pi, sin, sqrt

from symgrind import error, misprint, substitute

from .probability import g
from .quantities import A, D_e, Psi, omega, paper, phase, t_f, v_u, y
from .removal import angle, cosine_part, mean_part, psi_any_phase, psi_mended, ripple_part, sine_part

paper.section("The vibration term at four phases", "The paper offers (6) and (7) alike for the phases 0 and π.")
at_0, at_pi = substitute(psi_any_phase, {phase: 0}), substitute(psi_any_phase, {phase: pi})
surface = [angle, {y: 0}]
psi_at_pi = mean_part + ripple_part - sine_part - cosine_part
turned = "at the phase π the last two terms change sign, since they carry the cosine of the phase"

eq6 = paper.derive("6", Psi, psi_mended, by=at_0, note="At the phase 0, or 2π.")
eq6_pi = paper.derive("6_phase_pi", Psi, psi_mended, by=at_pi, given=surface, note="At π.",
                      erratum=error(psi_at_pi, turned))

root_part = 15 * A * v_u**2 * sqrt(t_f) * sqrt(1 - sin(g) ** 2) / (2 * D_e * omega**2)
with_root = mean_part + ripple_part + sine_part + root_part
eq7 = paper.derive("7", Psi, with_root, by=at_0, given=surface, note="At the phase 0, or 2π.",
    erratum=misprint(psi_mended, "the root is |cos γ| where −cos γ is needed; in the worked example the two agree"))
paper.derive("root_form_holds", Psi, with_root, by=at_0, where=[cos(g) <= 0], extension=True,
             note="(7) is right for the phase 0 wherever cos γ ≤ 0.")
paper.derive("7_phase_pi", Psi, with_root, by=at_pi, given=surface, note="At π.", erratum=error(psi_at_pi, turned))

eq8 = paper.derive("8", Psi, mean_part - ripple_part, by=substitute(psi_any_phase, {phase: pi / 2}), note="At π/2.")
at_three_half_pi = substitute(psi_any_phase, {phase: 3 * pi / 2})
paper.derive("8_phase_three_half_pi", Psi, mean_part - ripple_part, by=at_three_half_pi, note="At 3π/2.")
paper.claim("quarter_term_positive", Psi > 0, given=[eq8, angle], where=[A > 0, omega > 0], extension=True,
            note="At π/2 and 3π/2 the vibration term is positive, so (5) is real there for any regime.")
paper.claim("amplitude_matters", Derivative(Psi, A) > 0, given=[eq8, angle], where=[A > 0, omega > 0],
            note="Removal depends on the amplitude: at these phases, Ψ rises with it.")
