"""The probability of removal (2), and the integral γ through which vibration enters it."""

from sympy import Integral, Rational, cos, exp, oo, pi, sin, sqrt

from symgrind import curve, integrate, limit, misprint, solve, substitute

from .contact import PHASES, L, eq1, one_harmonic, t_z, z
from .quantities import A, D_e, H_u, K_c, example, n_g, omega, paper, phase, quantity, rho, t_f, v_k, v_r, v_u, y

P = quantity("removal_probability", "P(M)", unit="1", typical=(0, 1),
             meaning="probability that the material is removed")
Q = quantity("survival_probability", r"P(\bar{M})", unit="1", typical=(0, 1), meaning="probability that it remains")
a_y = quantity("earlier_exponent", "a(y)", unit="1", domain="nonnegative", typical=(0, 0.3),
               meaning="exponent before the contact")
a = quantity("contact_exponent", "a(y,z)", unit="1", typical=(0, 3), meaning="exponent that the contact adds")
gamma = quantity("vibration_integral", r"\gamma_{\psi_y}", unit="m^3", typical=(1e-14, 1e-12),
                 meaning="integral of the squared depth below a level, along the contact")
g = quantity("half_angle", r"\gamma", unit="rad", domain="nonnegative", typical=(0, 20),
             meaning="angle through which the vibration turns in half a contact")

paper.section("The probability of removal")
opposite = paper.assume("opposite_events", P + Q, 1, source="the two events are opposite")
eq2 = paper.assume("2", P, 1 - exp(-a_y - a), source="quoted from the paper's reference 5")
paper.derive("survival", Q, exp(-a_y - a), by=solve(substitute(opposite, eq2), Q), extension=True)

grains = n_g * K_c * sqrt(2 * rho) * v_r  # the factor that each later exponent repeats
exponent = paper.assume("contact_exponent", a, 3 * pi * grains * gamma / (8 * v_u * H_u**1.5),
                        source="quoted from the paper's reference 5")
integral = paper.assume("gamma_integral", gamma,
                        Integral((t_f - y - z**2 / D_e + A * cos(omega * z / v_u + phase)) ** 2, (z, -L, L)))

paper.section("The integral along the contact",
              r"The paper works it out for the phase \(2π\). Here it is found for any phase, in three parts.")
h = t_f - y
half_length = paper.assume("half_length", L, sqrt(h) * sqrt(D_e), where=[y < t_f], export="contact_half_length")
half_angle = paper.assume("half_angle", g, omega * sqrt(h) * sqrt(D_e) / v_u, where=[y < t_f], export="half_angle")
zone = [half_length, half_angle]

still = Rational(16, 15) * h**2.5 * sqrt(D_e)
ripple = A**2 * v_u * sin(2 * g) / (2 * omega)
cross = 8 * A * v_u**3 * (sin(g) - g * cos(g)) / (D_e * omega**3)

depth, wave = h - z**2 / D_e, A * cos(omega * z / v_u + phase)
parts = []
for number, (meaning, integrand, value) in enumerate([
    ("the square of the depth without vibration", depth**2, still),
    ("the square of the vibration", wave**2, A**2 * L + ripple * cos(2 * phase)),
    ("twice the product of that depth and the vibration", 2 * depth * wave, cross * cos(phase)),
], 1):
    part = quantity(f"integral_part_{number}", f"I_{number}", unit="m^3", meaning=f"integral of {meaning}")
    parts.append(paper.derive(f"gamma_part_{number}", part, value, by=integrate(integrand, (z, -L, L)), given=zone,
                              where=[omega > 0] * (number > 1), extension=True, note=meaning))
any_phase = paper.derive("gamma_any_phase", gamma, still + A**2 * L + ripple * cos(2 * phase) + cross * cos(phase),
    by=integrate(integral), given=zone, extension=True,
    note=r"The integral \(γ_{ψ_y}\) in closed form, for any phase.")
paper.derive("gamma_in_parts", gamma, sum(part.lhs for part in parts), given=[any_phase, *parts], extension=True,
             note="It is the sum of the three parts")
paper.export("vibration_integral", any_phase, given=zone)
for name, at, value in [
    ("gamma_phase_0", 0, still + A**2 * L + ripple + cross),
    ("gamma_phase_half_pi", pi / 2, still + A**2 * L - ripple),
    ("gamma_phase_pi", pi, still + A**2 * L + ripple - cross),
    ("gamma_phase_three_half_pi", 3 * pi / 2, still + A**2 * L - ripple),
]:
    paper.derive(name, gamma, value, by=substitute(any_phase, {phase: at}), extension=True)

sine_term = 8 * A * v_u**3 * sin(g) / (D_e * omega**3)
minus_cos = 2 * sin(g / 2) ** 2 - 1  # the paper's way of writing −cos γ
last = 8 * A * v_u**2 * L * minus_cos
printed = A**2 * L + still + ripple + sine_term + last / (D_e * omega**3)
mended = A**2 * L + still + ripple + sine_term + last / (D_e * omega**2)
turn = omega * sqrt(h) * sqrt(D_e)
mean_in_full = A**2 * sqrt(h) * sqrt(D_e)
ripple_in_full = A**2 * v_u * sin(2 * omega * sqrt(h) * sqrt(D_e) / v_u) / (2 * omega)
sine_in_full = 8 * A * v_u**3 * sin(turn / v_u) / (D_e * omega**3)
last_in_full = 8 * A * v_u**2 * sqrt(h) * sqrt(D_e) * (2 * sin(turn / (2 * v_u)) ** 2 - 1)
at_2pi = substitute(any_phase, {phase: 2 * pi})
paper.derive(
    "gamma_2pi", gamma,
    mean_in_full + Rational(16, 15) * h**2.5 + ripple_in_full + sine_in_full + last_in_full / (D_e * omega**3),
    by=at_2pi, given=zone, note=r"\(γ_{ψ_y}\) at the phase \(2π\).",
    at=r"between (2) and (3), the integral at the phase \(2π\)",
    erratum=misprint(
        mean_in_full + still + ripple_in_full + sine_in_full + last_in_full / (D_e * omega**2),
        r"the second term lacks \(\sqrt{D_e}\), and the last needs \(ω²\), not \(ω³\)",
        check=r"\(γ_{ψ_y}\) is a volume, but these two terms are not", effect="none: (6) has both right",
    ),
)
paper.derive("gamma_2pi_short", gamma, printed, by=at_2pi, given=zone, note="The same in the new variables.",
             at="its shorter form", erratum=misprint(mended, r"\(ω³\) stands again", repeats="gamma_2pi"))

paper.derive("gamma_no_vibration", gamma, still, by=substitute(any_phase, {A: 0}), extension=True)
paper.derive("gamma_zero_frequency", gamma, still + 2 * A**2 * L * cos(phase) ** 2 + 8 * A * h * L * cos(phase) / 3,
             by=limit(substitute(any_phase, half_angle), omega, 0), given=[half_length], extension=True,
             note=r"The closed form divides by \(ω\), but it has a limit at \(ω = 0\), where the wheel is merely "
                 "offset.")
paper.derive("gamma_high_frequency", gamma, still + A**2 * L, by=limit(substitute(any_phase, half_angle), omega, oo),
             extension=True, note="With many periods in one contact, the phase no longer matters.")
paper.number("depth_at_exit", t_z, "-2,08", given=[eq1, one_harmonic, {z: L, y: 0, phase: 0}, half_length, *example],
             extension=True,
             note="The integral keeps the limits of the contact without vibration. In the worked example the wheel is "
                 "clear of the work at both ends, and the square of that gap is counted as if it were cut.")

paper.export("contact_exponent", exponent, given=[any_phase, *zone],
             summary=r"what one contact adds to \(−\ln(1 − P)\)")
paper.export("removal_probability", eq2, given=[exponent, any_phase, *zone],
             summary="probability that the material at a level is gone after one more contact")

# The paper gives no working layer. Ours is about one grain of its wheel deep, and serves only to illustrate.
our_wheel = {H_u: "180", v_r: v_k + v_u}
paper.figure(
    "probability_against_level",
    *(
        curve(y, P, over={y: (0, 11.5)}, given={phase: PHASES[name]}, label=f"phase {name}")
        for name in ("0", "π/2", "π")
    ),
    given=[eq2, exponent, any_phase, *zone, {a_y: 0}, our_wheel, *example],
    caption="The probability that one contact removes the material at a level, in the worked example. "
    r"\(H_u = 180\) µm is our choice.",
)
