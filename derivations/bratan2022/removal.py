"""The removal in one contact: (3), the vibration term Ψ, and (4)."""

from sympy import Derivative, Rational, cos, exp, log, pi, sin, sqrt

from symgrind import differentiate, misprint, solve, substitute

from .probability import P, a, a_y, any_phase, exponent, g, gamma, grains, minus_cos, ripple, sine_term, still, zone
from .quantities import A, D_e, H_u, Psi, beta, dr, omega, paper, phase, quantity, t_f, v_u, y

a_0 = quantity("first_exponent", "a_0", unit="1", typical=(0, 0.1), meaning="exponent of the surface at the start")
a_k = quantity("exponent_sum", r"\sum_{k=1}^{j-1} a_k", unit="1", domain="nonnegative", typical=(0, 0.1),
               meaning="sum of the exponents of the earlier contacts")

paper.section("The removal in one contact", "From here on, the angle γ and the term Ψ are taken at the level y = 0.")
boundary = paper.derive("boundary_probability", beta, 1 - exp(-a_0 - a_k - a),
                        by=substitute("eq2", {P: beta, a_y: a_0 + a_k}))
angle = paper.derive("surface_angle", g, omega * sqrt(t_f * D_e) / v_u, by=substitute("half_angle", {y: 0}))

share = paper.assume("vibration_share", Psi, 15 * (gamma - still) / (16 * sqrt(D_e)), extension=True,
    source="definition that (6) and (8) imply: the part of γ that is due to vibration, divided by 16√Dₑ/15")
mean_part = Rational(15, 16) * A**2 * sqrt(t_f)
ripple_part = 15 * A**2 * v_u * sin(2 * g) / (32 * omega * sqrt(D_e))
sine_part = 15 * A * v_u**3 * sin(g) / (2 * D_e**1.5 * omega**3)
cosine_factor = 15 * A * v_u**2 * sqrt(t_f) / (2 * D_e * omega**2)
psi_any_phase = paper.derive("psi_any_phase", Psi,
    mean_part + ripple_part * cos(2 * phase) + (sine_part - cosine_factor * cos(g)) * cos(phase),
    by=substitute(share, any_phase), given=[*zone, {y: 0}], extension=True, note="The vibration term for any phase.")
paper.export("vibration_term", psi_any_phase, given=[angle])

split = paper.assume("gamma_split", gamma, still + 16 * sqrt(D_e) * Psi / 15, extension=True,
    source="our reading of (3): the level counts in the leading term of γ only, and Ψ keeps its value at y = 0")
at_boundary = substitute(boundary, exponent, split, {y: dr})
at_2pi = substitute(psi_any_phase, {phase: 2 * pi})

rate = 3 * pi * grains / (8 * v_u * H_u**2)
mended_rate = 3 * pi * grains / (8 * v_u * H_u**1.5)
leading = Rational(16, 15) * (t_f - dr) ** 2.5
last = 8 * A * v_u**2 * sqrt(t_f) * minus_cos
bracket = A**2 * sqrt(t_f) + leading + ripple + sine_term + last / (D_e * omega**3)
mended_bracket = (
    A**2 * sqrt(t_f) * sqrt(D_e) + leading * sqrt(D_e) + ripple + sine_term + last * sqrt(D_e) / (D_e * omega**2)
)
eq3 = paper.derive("3", -log(1 - beta), rate * bracket + a_k + a_0, by=substitute(-log(1 - beta), at_boundary, at_2pi),
                   erratum=misprint(mended_rate * mended_bracket + a_k + a_0, "three terms lack √Dₑ; the last "
                       "denominator needs ω², not ω³; Hᵤ has the power 3/2 in a(y, z), not 2"))

demand = (-log(1 - beta) - a_k + a_0) / rate
mended_demand = 15 * (-log(1 - beta) - a_k - a_0) / (16 * sqrt(D_e) * mended_rate)
slips = "a₀ must be subtracted, the quotient lacks the factor 15/(16√Dₑ), and Hᵤ needs the power 3/2"
mean_printed = Rational(15, 16) * A**2 * sqrt(t_f * D_e)
cosine_printed = 15 * A * v_u**2 * sqrt(t_f * D_e) * minus_cos / (2 * D_e * omega**2)
cosine_part = 15 * A * v_u**2 * sqrt(t_f) * minus_cos / (2 * D_e * omega**2)
psi_printed = mean_printed + ripple_part + sine_part + cosine_printed
psi_mended = mean_part + ripple_part + sine_part + cosine_part
extra_root = "the first and last terms of Ψ have a stray Dₑ under the root, which (6) does not have"
paper.derive("removal_power", (t_f - dr) ** 2.5, demand - mean_printed - ripple_part - sine_part - cosine_printed,
    given=[solve(eq3, a_0)], note="(3), rearranged.",
    erratum=misprint(mended_demand - mean_part - ripple_part - sine_part - cosine_part, f"{slips}; {extra_root}"))
paper.derive("psi_definition", Psi, psi_printed, by=at_2pi, erratum=misprint(psi_mended, extra_root))

eq4 = paper.derive("4", dr, t_f - (demand - Psi) ** (1 / 2.5), by=solve(at_boundary, dr),
                   erratum=misprint(t_f - (mended_demand - Psi) ** (1 / 2.5), slips))
paper.export("removal_in_one_contact", eq4, summary="radial removal in one contact, after given earlier ones")
paper.derive("removal_rises_by_eq4", Derivative(dr, Psi), 0.4 / (t_f - dr) ** 1.5, by=differentiate(eq4, Psi),
             given=[eq4], extension=True, note="The slope is positive: by (4), removal rises with the vibration term.")
