"""Equations (1) and (2)."""

from sympy import Derivative, tan

from symgrind import decreasing, increasing, limit, solve, substitute

from .quantities import P_z, Q, S, V, f, gamma, omega_b, paper, psi, sigma, sigma_c

paper.section("Removal rate and specific energy", "More is removed with more force, more speed or less friction.")

swept = paper.assume("1_section", Q, S * V, source="the cut section is swept at the cutting speed")
energy = paper.assume("energy", sigma, P_z / S)
by_energy = solve(energy, S)
eq1 = paper.derive("1", Q, P_z / sigma * V, by=substitute(swept, by_energy), export="removal_rate")
paper.claim("rate_rises_with_section", increasing(Q, S), given=swept)
paper.claim("rate_rises_with_force", increasing(Q, P_z), given=eq1)
paper.claim("rate_rises_with_speed", increasing(Q, V), given=eq1, where=P_z > 0)
paper.claim("rate_falls_with_energy", decreasing(Q, sigma), given=eq1, where=P_z > 0)

cuts = "0 < friction_angle - rake_angle < pi/2"
eq2 = paper.assume("2", sigma, 2 * sigma_c * tan(psi - gamma), where=cuts, source="quoted law")
paper.export("specific_cutting_energy", eq2, summary="energy per volume removed by a blade")
friction = paper.assume("friction", tan(psi), f)
blade = paper.derive("by_blade_angle", sigma, 2 * sigma_c * tan(omega_b), by=substitute(eq2, {gamma: psi - omega_b}),
                     extension=True)
paper.claim("energy_rises_with_angle", increasing(sigma, omega_b), given=blade)
paper.claim("energy_rises_with_friction_angle", Derivative(sigma, psi) > 0, given=eq2)
paper.claim("energy_rises_with_friction", increasing(sigma, f), given=[eq2, solve(friction, psi)])
paper.claim("energy_falls_with_rake", Derivative(sigma, gamma) < 0, given=eq2)
paper.derive("energy_vanishes", sigma, 0, by=limit(blade, omega_b, 0))
loaded, note = P_z > 0, "At the same force"
paper.claim("section_falls_with_angle", decreasing(S, omega_b), given=[by_energy, blade], where=loaded, note=note)
paper.claim("rate_falls_with_angle", decreasing(Q, omega_b), given=[eq1, blade], where=loaded, note=note)
paper.unchecked("edge_strength", "The strength of the edge limits the section of the cut", reason="not in the model")
paper.unchecked("friction_and_speed", "Friction on the rake face falls with speed", reason="known from experiments")
