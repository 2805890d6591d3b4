"""The removal in one contact: (3), the vibration term Ψ, and (4)."""

from sympy import Derivative, Rational, cos, exp, log, pi, sin, sqrt

from symgrind import differentiate, misprint, solve, substitute

from .probability import P, a, a_y, any_phase, exponent, g, gamma, grains, minus_cos, ripple, sine_term, still, zone
from .quantities import A, D_e, H_u, Psi, beta, dr, omega, paper, phase, quantity, t_f, v_u, y

a_0 = quantity("first_exponent", "a_0", unit="1", typical=(0, 0.1), meaning="exponent of the surface at the start")
a_k = quantity("exponent_sum", r"\sum_{k=1}^{j-1} a_k", unit="1", domain="nonnegative", typical=(0, 0.1),
               meaning="sum of the exponents of the earlier contacts")

paper.section("The removal in one contact",
              r"From here on, the angle \(γ\) and the term \(Ψ\) are taken at the level \(y = 0\).")
boundary = paper.derive("boundary_probability", beta, 1 - exp(-a_0 - a_k - a),
                        by=substitute("eq2", {P: beta, a_y: a_0 + a_k}))
angle = paper.derive("surface_angle", g, omega * sqrt(t_f * D_e) / v_u, by=substitute("half_angle", {y: 0}))

share = paper.assume("vibration_share", Psi, 15 * (gamma - still) / (16 * sqrt(D_e)), extension=True,
    source=r"definition that (6) and (8) imply: the part of \(γ_{ψ_y}\) that is due to vibration, divided by "
        r"\(16\sqrt{D_e}/15\)")
mean_part = Rational(15, 16) * A**2 * sqrt(t_f)
ripple_part = 15 * A**2 * v_u * sin(2 * g) / (32 * omega * sqrt(D_e))
sine_part = 15 * A * v_u**3 * sin(g) / (2 * D_e**1.5 * omega**3)
cosine_factor = 15 * A * v_u**2 * sqrt(t_f) / (2 * D_e * omega**2)
over_the_cycle = mean_part + ripple_part * cos(2 * phase) + (sine_part - cosine_factor * cos(g)) * cos(phase)
psi_any_phase = paper.derive("psi_any_phase", Psi, over_the_cycle,
    by=substitute(share, any_phase), given=[*zone, {y: 0}], extension=True, note="The vibration term for any phase.")
paper.export("vibration_term", psi_any_phase, given=[angle])

split = paper.assume("gamma_split", gamma, still + 16 * sqrt(D_e) * Psi / 15, extension=True,
    source=r"our reading of (3): the level counts in the leading term of \(γ_{ψ_y}\) only, and \(Ψ\) keeps its value "
        r"at \(y = 0\)")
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
                   erratum=misprint(mended_rate * mended_bracket + a_k + a_0,
                                    r"three terms lack \(\sqrt{D_e}\); the last "
                       r"denominator needs \(ω²\), not \(ω³\); \(H_u\) has the power 3/2 in \(a(y, z)\), not 2",
                       check="each term in the bracket must be a volume, and the whole a pure number",
                       effect="none on (5), or on the worked example"))

demand = (-log(1 - beta) - a_k + a_0) / rate
mended_demand = 15 * (-log(1 - beta) - a_k - a_0) / (16 * sqrt(D_e) * mended_rate)
slips = (r"\(a₀\) must be subtracted, the quotient lacks the factor \(15/(16\sqrt{D_e})\), and \(H_u\) needs the power "
         "3/2")
mean_printed = Rational(15, 16) * A**2 * sqrt(t_f * D_e)
cosine_printed = 15 * A * v_u**2 * sqrt(t_f * D_e) * minus_cos / (2 * D_e * omega**2)
cosine_part = 15 * A * v_u**2 * sqrt(t_f) * minus_cos / (2 * D_e * omega**2)
psi_printed = mean_printed + ripple_part + sine_part + cosine_printed
psi_mended = mean_part + ripple_part + sine_part + cosine_part
extra_root = r"the first and last terms of \(Ψ\) have a stray \(D_e\) under the root"
paper.derive("removal_power", (t_f - dr) ** 2.5, demand - mean_printed - ripple_part - sine_part - cosine_printed,
    given=[solve(eq3, a_0)], note="(3), rearranged.", at="the display after (3)",
    erratum=misprint(mended_demand - mean_part - ripple_part - sine_part - cosine_part,
                     "these slips begin", repeats="eq4"))
paper.derive("psi_definition", Psi, psi_printed, by=at_2pi, at="before (4), the definition of the vibration term",
             erratum=misprint(psi_mended, extra_root, check="compare (6)", effect="none: the example uses (6)"))

eq4 = paper.derive("4", dr, t_f - (demand - Psi) ** (1 / 2.5), by=solve(at_boundary, dr),
                   erratum=misprint(t_f - (mended_demand - Psi) ** (1 / 2.5), slips, check="solve the corrected (3)",
                                    effect="none on the order of the phases; Table 1 cannot be recomputed"))
paper.export("removal_in_one_contact", eq4, summary="radial removal in one contact, after given earlier ones",
    needs={
        "the earlier contacts and the vibration term alone exceed the boundary probability": mended_demand >= Psi,
        "this contact does not reach the boundary probability even at the outer surface, so it removes nothing":
            mended_demand - Psi <= t_f**2.5,
    },
    note=r"As in the paper, the vibration term keeps its value at the outer surface, \(y = 0\), though it changes with "
        "the level. So this is exact only without vibration; removal_probability makes no such approximation.")
paper.derive("removal_rises_by_eq4", Derivative(dr, Psi), 0.4 / (t_f - dr) ** 1.5, by=differentiate(eq4, Psi),
             given=[eq4], extension=True, note="The slope is positive: by (4), removal rises with the vibration term.")
