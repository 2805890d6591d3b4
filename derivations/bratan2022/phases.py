"""The vibration term at four phases: (6), (7) and (8)."""

from sympy import Derivative, cos, pi, sin, sqrt

from symgrind import error, misprint, substitute

from .probability import g
from .quantities import A, D_e, Psi, omega, paper, phase, t_f, v_u, y
from .removal import angle, cosine_part, mean_part, psi_any_phase, psi_mended, ripple_part, sine_part

paper.section("The vibration term at four phases", r"The paper offers (6) and (7) alike for the phases 0 and \(π\).")
at_0, at_pi = substitute(psi_any_phase, {phase: 0}), substitute(psi_any_phase, {phase: pi})
surface = [angle, {y: 0}]
psi_at_pi = mean_part + ripple_part - sine_part - cosine_part
turned = r"(6) and (7) are offered for the phase \(π\) too, but there the last two terms change sign"
NOT_REAL = r"(5) has no real value at the phase \(π\), so nothing can be compared there"

eq6 = paper.derive("6", Psi, psi_mended, by=at_0)
eq6_pi = paper.derive("6_phase_pi", Psi, psi_mended, by=at_pi, given=surface,
                      at=r"(6) at the phase \(π\)",
    erratum=error(psi_at_pi, turned, weight=1,
        check=r"in the integral \(γ_{ψ_y}\), the term that is linear in \(A\) has the factor \(\cos ψ_y\)",
        effect=r"in the worked example \(Ψ\) is then negative, so (5) has no real value at \(π\), nor anywhere from "
            "102° to 258°"))

root_part = 15 * A * v_u**2 * sqrt(t_f) * sqrt(1 - sin(g) ** 2) / (2 * D_e * omega**2)
with_root = mean_part + ripple_part + sine_part + root_part
eq7 = paper.derive("7", Psi, with_root, by=at_0, given=surface,
    erratum=misprint(psi_mended, r"the root is \(|\cos γ|\), where \(-\cos γ\) is needed",
                     check=r"(6) and (7) differ at \(γ = 1\)",
                     effect=r"none in the worked example, where \(\cos γ < 0\)"))
paper.derive("root_form_holds", Psi, with_root, by=at_0, where=[cos(g) <= 0], extension=True,
             note=r"(7) is right for the phase 0 wherever \(\cos γ ≤ 0\).")
paper.derive("7_phase_pi", Psi, with_root, by=at_pi, given=surface,
             erratum=error(psi_at_pi, turned, repeats=eq6_pi))

eq8 = paper.derive("8", Psi, mean_part - ripple_part, by=substitute(psi_any_phase, {phase: pi / 2}))
at_three_half_pi = substitute(psi_any_phase, {phase: 3 * pi / 2})
paper.derive("8_phase_three_half_pi", Psi, mean_part - ripple_part, by=at_three_half_pi)
paper.claim("quarter_term_positive", Psi > 0, given=[eq8, angle], where=[A > 0, omega > 0], extension=True,
            note=r"At \(π/2\) and \(3π/2\) the vibration term is positive, so (5) is real there for any regime.")
paper.claim("amplitude_matters", Derivative(Psi, A) > 0, given=[eq8, angle], where=[A > 0, omega > 0],
            note=r"Removal depends on the amplitude: at these phases, \(Ψ\) rises with it.")
