"""Equations (1) to (4): the cutting forces."""

from sympy import atan, cot, oo, pi, sqrt, tan

from symgrind import curve, decreasing, limit, solve, substitute

from .quantities import K, P_y, P_z, a, b, f, gamma, omega, paper, psi, sigma, sigma_c

paper.section("Cutting forces",
              r"The forms in \(K_{різ}\) and in the angles agree only for an angle of action from 0° to 90°.")
force_ratio = paper.assume("force_ratio", K, P_z / P_y)
stress = paper.assume("stress", sigma, P_z / (a * b))
action = paper.assume("action", omega, psi - gamma)
friction = paper.assume("friction", psi, atan(f))
eq4_angle = paper.assume("4_angle", K, cot(omega), source="the geometry of the cut")

slope = tan(psi - gamma)
in_angles = [eq4_angle, action]
eq1_ratio = paper.assume("1_ratio", P_z, a * b * sigma_c / K * (1 + sqrt(1 + K**2)), source="quoted from [8, 9]")
eq1 = paper.derive("1", P_z, a * b * sigma_c * (slope + sqrt(slope**2 + 1)), by=substitute(eq1_ratio, *in_angles))
eq2_ratio = paper.derive("2_ratio", P_y, a * b * sigma_c / K**2 * (1 + sqrt(1 + K**2)),
                         by=substitute(solve(force_ratio, P_y), eq1_ratio))
eq2 = paper.derive("2", P_y, a * b * sigma_c * slope * (slope + sqrt(slope**2 + 1)),
                   by=substitute(eq2_ratio, *in_angles))
eq3_ratio = paper.derive("3_ratio", sigma, sigma_c / K * (1 + sqrt(1 + K**2)), by=substitute(stress, eq1_ratio))
eq3 = paper.derive("3", sigma, sigma_c * (slope + sqrt(slope**2 + 1)), by=substitute(eq3_ratio, *in_angles))
eq4 = paper.derive("4", K, (1 + f * tan(gamma)) / (f - tan(gamma)), by=substitute(eq4_angle, action, friction))
paper.export("tangential_force", eq1_ratio)
paper.export("radial_force", eq2_ratio)
paper.export("cutting_stress", eq3_ratio)
paper.export("cutting_ratio", eq4)

below_zero = {K: cot(-pi / 18), psi: gamma - pi / 18}
for label, form, value in (("ratio", eq3_ratio, "-1.19175"), ("angle", eq3, "0.839100")):
    note = rf"\(σ\) over the strength by the {label} form of (3), at an angle of action of −10°: the forms part"
    paper.number(f"{label}_form_below_zero", form.expr.subs(below_zero) / sigma_c, value, note=note, extension=True)

both = [eq1_ratio, eq2_ratio]
paper.derive("equal_forces", P_z, P_y, given=[*both, {K: 1}], note=r"The forces are equal at \(K_{різ} = 1\)")
paper.claim("radial_leads", P_z < P_y, given=both, where=K < 1, note="The radial force leads in abrasive machining")
paper.claim("tangential_leads", P_z > P_y, given=both, where=K > 1, note="The tangential force leads under a blade")
paper.claim("tangential_falls", decreasing(P_z, K), given=both,
            note=r"A greater \(K_{різ}\) needs less tangential force")
paper.claim("radial_falls", decreasing(P_y, K), given=both, note=r"A greater \(K_{різ}\) needs less radial force")
paper.derive("least_stress", sigma, sigma_c, by=limit(eq3_ratio, K, oo),
             note=r"\(σ\) tends to the strength as \(K_{різ}\) grows")
paper.claim("blade_angles", K > 1, given=eq4_angle, where=omega < pi / 4, note="A blade cuts below 45°")
paper.claim("abrasive_angles", K < 1, given=eq4_angle, where=omega > pi / 4, note="A grain cuts above 45°")
paper.derive("sharpest", K, oo, by=limit(eq4_angle, omega, 0),
             note=r"\(K_{різ}\) grows without bound as \(ω\) tends to 0")
paper.derive("sharpest_by_friction", K, oo, by=limit(eq4, f, tan(gamma), "+"), where=gamma > 0,
             note=r"So it does as \(f\) falls to \(\tan γ\)")
paper.derive("no_chip", sigma, oo, by=limit(substitute(eq3_ratio, eq4_angle), omega, pi / 2),
             note=r"No chip forms at \(ω = 90°\)")
paper.figure("stress_against_ratio", curve(K, sigma / sigma_c, over={K: (0.2, 5)}, given=eq3_ratio),
             caption="Cutting stress over strength against the cutting ratio, by (3); the paper's Fig. 1.")
