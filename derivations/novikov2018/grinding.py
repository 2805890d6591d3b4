"""Equations (5) and (6)."""

from sympy import Derivative, Eq, cos, cot, oo, pi, sin, tan

from symgrind import curve, decreasing, increasing, limit, misprint, solve, substitute

from .cutting import blade, by_energy, eq1, eq2, swept
from .quantities import K, P_y, P_z, Q, S, V, V_k, excess, gamma, gamma_g, omega, omega_b, paper, psi, sigma, sigma_c

paper.section("Grinding", "Grains have a negative rake, so they need more energy than a blade.")

bites = "friction_angle + negative_rake < pi/2"
eq5 = paper.derive("5", sigma, 2 * sigma_c * tan(psi + gamma_g), by=substitute(eq2, {gamma: -gamma_g}), where=bites)
paper.export("specific_grinding_energy", eq5, summary="energy per volume removed by grains of negative rake")
action = paper.assume("action", omega, psi + gamma_g, extension=True)
by_action = paper.derive("by_action", sigma, 2 * sigma_c * tan(omega), by=eq5, given=action, extension=True)
paper.derive("tangent_unbounded", tan(omega), oo, by=limit(tan(omega), omega, pi / 2))
steep = curve(omega, sigma / (2 * sigma_c), over={omega: (0, 85)})
paper.figure("grinding_energy", steep, given=by_action,
             caption=r"The paper's Fig. 2: specific energy against the angle \(ψ + γ\)")
paper.claim("grinding_energy_rises_with_friction", Derivative(sigma, psi) > 0, given=eq5)
paper.claim("grinding_energy_rises_with_bluntness", Derivative(sigma, gamma_g) > 0, given=eq5)

difference = substitute(sigma - blade.expr, by_action)
extra = 2 * sigma_c * sin(2 * gamma_g) / (cos(omega) * cos(omega_b))
gap = paper.derive("excess", excess, extra, by=difference, given={gamma_g: (omega - omega_b) / 2}, extension=True)
paper.claim("blade_needs_less", excess > 0, given=gap, where=gamma_g > 0,
            note=r"(5) exceeds (2) for the same \(ψ\) and \(γ\)")
note = "At the same force, more specific energy means a smaller section: so grains cut less than a blade"
paper.claim("grains_cut_less", decreasing(S, sigma), given=by_energy, where=P_z > 0, note=note)
paper.derive("grain_section", S, Q / V_k, by=solve(substitute(swept, {V: V_k}), S))

ratio = paper.assume("ratio", K, P_z / P_y)
by_force = paper.derive("rate_by_force", Q, K * P_y * V_k / sigma, by=substitute(eq1, {V: V_k}, solve(ratio, P_z)),
                        extension=True)
note = r"What (1) and (5) give with no further premise: (6), divided by \(\tan(ψ + γ)\)"
paper.derive("rate_by_angle", Q, P_y * V_k * K / (2 * sigma_c * tan(psi + gamma_g)), by=substitute(by_force, eq5),
             note=note, extension=True)
source = "the direction of the force on a grain; not stated here, but it is (4) of Novikov (2025) for a negative rake"
direction = paper.assume("direction", K, cot(psi + gamma_g), source=source, extension=True)
reason = (r"(1) and (5) give a further factor \(1/\tan(ψ + γ)\), so the printed form holds only at \(ψ + γ = 45°\). "
          r"If that factor is \(K_ш\), as in (4) of Novikov (2025), \(K_ш\) must be squared")
slip = misprint(P_y * V_k * K**2 / (2 * sigma_c), reason, weight=1, check=r"put \(P_z = K_ш P_y\) and (5) into (1)",
                effect=r"the rate is smaller by that factor. The conclusions stand, and the advice to raise \(K_ш\) "
                    "first gains")
eq6 = paper.derive("6", Q, P_y * V_k * K / (2 * sigma_c), by=substitute(by_force, eq5), given=direction, erratum=slip)
paper.export("grinding_rate", eq6, summary="volume ground in unit time under a given radial force")

loaded = P_y > 0
paper.claim("rate_rises_with_ratio", increasing(Q, K), given=eq6, where=loaded)
paper.claim("rate_rises_with_wheel_speed", increasing(Q, V_k), given=eq6, where=loaded)
note = (r"The paper puts \(K_ш\) first. Once (6) is corrected, one per cent more \(K_ш\) does gain more than one "
        "per cent more force")
paper.claim("ratio_matters_most", K * Derivative(Q, K) > P_y * Derivative(Q, P_y), given=eq6, where=loaded, note=note,
            extension=True)
paper.claim("force_and_speed_alike", Eq(P_y * Derivative(Q, P_y), V_k * Derivative(Q, V_k)), given=eq6)
paper.claim("force_and_speed_reinforce", Derivative(Q, P_y, V_k) > 0, given=eq6)
paper.unchecked("ratio_range", r"\(K_ш\) lies between \(f\) and 1", reason="an empirical range")
paper.unchecked("fast_machines", "Grinding machines are built for 300 m/s", reason="industrial experience")
