"""Equations (15) and (16)."""

from sympy import Derivative, Eq

from symgrind import decreasing, limit, solve, substitute

from .grinding_ratio import grain_force
from .passes import eq14, grain_spring, lag
from .quantities import B, K_p, P_yp, P_zp, Q, S, V, V_w, c, f, n, paper, sigma, sigma_f, sigma_p, t, t_f, y, y_1
from .specific_energy import eq6, of_cutting

paper.section("Actual and nominal depth", "The specific energy follows from how much of the set depth is ground.")

section = paper.assume("section", S, Q / V, source="the grains sweep the volume at the wheel's speed", extension=True)
removal = paper.assume("removal", Q, B * V_w * t_f, source="the definition that (15) puts in")
index = paper.assume("index", y, y_1, source=r"our reading: (15) drops the index, and does not define \(y\)",
                     extension=True)
power = paper.derive("15_power", sigma_p, P_zp * V / Q, by=substitute(of_cutting, section))
force = paper.derive("15_force", sigma_p, K_p * P_yp * V / (B * V_w * t_f), by=substitute(power, grain_force, removal))
spring = paper.derive("15_spring", sigma_p, K_p * c * y * V / (B * V_w * t_f),
                      by=substitute(force, grain_spring, solve(index, y_1)))
depth = paper.derive("15_depth", sigma_p, K_p * c * (t - t_f) * V / (B * V_w * t_f), by=substitute(spring, index, lag))
eq15 = paper.derive("15", sigma_p, K_p * c * V / (B * V_w) * (t / t_f - 1), by=depth, where=t_f < t)
paper.export("cutting_energy_from_depths", eq15, summary="specific energy of pure cutting, from set and actual depth")

rubbing = c * f * V / (B * V_w) * n * (t / t_f - 1)
eq16 = paper.derive("16", sigma, sigma_p + rubbing, by=eq14, given=eq15, where=t_f < t)
paper.export("energy_from_depths", eq16, given=eq15, summary="specific energy of grinding, from set and actual depth")
paper.derive("second_term_of_16", sigma_f, rubbing, by=substitute(solve(eq6, sigma_f), eq16))
paper.claim("energy_falls_with_actual_depth", decreasing(sigma, t_f), given=eq16)
note = r"With \(σ_р\) held fixed, friction vanishes at the full depth"
paper.derive("energy_at_full_depth", sigma, sigma_p, by=limit(eq16, t_f, t, "-"), note=note)
note = r"By (15), however, \(σ_р\) is not fixed: it tends to 0 along with the friction term"
paper.derive("cutting_at_full_depth", sigma_p, 0, by=limit(eq15, t_f, t, "-"), note=note, extension=True)
note = "So the actual depth does not change the proportion of friction to cutting"
paper.claim("proportion_fixed", Eq(Derivative(sigma / sigma_p, t_f), 0), given=[eq16, eq15], note=note, extension=True)
reached = t / (1 + sigma_p * B * V_w / (K_p * c * V))
paper.derive("depth_reached", t_f, reached, by=solve(eq15, t_f), extension=True, export="actual_depth")
paper.unchecked("full_depth_and_cutting", r"\(σ\) is said to fall to \(σ_р\) as \(t_ф → t\)", at="after (16)",
                query=True,
                reason=r"by (15), \(σ_р\) tends to 0 there too, and by (14) the proportion of friction to cutting does "
                    "not depend on the depth. Which quantities are meant to stay fixed?")
paper.unchecked("soft_wheels", "Soft, self-sharpening wheels offset the deflection", reason="wear is not in the model")
