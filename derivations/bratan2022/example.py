"""The worked example, with its arithmetic as typed."""

from sympy import pi

from symgrind import error, misprint, rounding, solve, substitute

from .contact import D, d, diameter
from .phases import NOT_REAL, eq6, eq6_pi, eq8
from .probability import any_phase, gamma, zone
from .quantities import D_e, Psi, dr, example, n_g, paper, phase, regime, rho, setup_without, usual_amplitude, y
from .removal import angle, psi_any_phase
from .steady_state import eq5

nu = paper.quantity("frequency", r"\nu", unit="1/s", domain="positive", typical=(100, 900),
                    meaning="frequency of the vibration")

paper.section("The worked example", "A bore of 150 mm in the titanium alloy VT3-1, ground with a wheel of 60 mm.")
paper.unchecked("example_depth", "The feeds of 33 mm/s and 0.005 mm a stroke give a depth of 11.54 µm.",
                reason="it comes from a balance of displacements in the paper's reference 6")
paper.unchecked("example_constants", "The chip factor, and the radius and density of the grains.",
                reason="measurements from the paper's references 5 to 7")
paper.number("example_diameter", D_e, "0,1", given=[diameter, {D: "60", d: "150"}])
paper.number("example_frequency", 2 * pi * nu, "628", unit="rad/s", given={nu: "100"})

for name, at, value, term in [
    ("0", 0, "1,908888652e-13", "1,13524e-13"),
    ("half_pi", pi / 2, "1,591397486e-13", "1,93997e-14"),
    ("pi", pi, "1,241051777e-13", "-8,44650e-14"),
    ("three_half_pi", 3 * pi / 2, "1,591397486e-13", "1,93997e-14"),
    ("one_radian", 1, "1,76701883e-13", "7,14651e-14"),
]:
    paper.number(f"example_gamma_{name}", gamma, value, given=[any_phase, *zone, {phase: at, y: 0}, *example],
                 extension=True)
    paper.number(f"example_term_{name}", Psi, term, given=[psi_any_phase, angle, {phase: at}, *example], extension=True)

MEAN = "15/16*(0.2*11.54e-6)^2*sqrt(11.54e-6)"
RIPPLE = "15*(0.2*11.54e-6)^2*0.25*sin(2*628*sqrt(11.54e-6)*0.1^0.5/0.25)/(32*628*0.1^0.5)"
SINE = "15*0.2*11.54e-6*0.25^{power}*sin(628*sqrt(11.54e-6)*0.1^0.5/0.25)/(2*0.1^1.5*628^{power})"
COSINE = "15*0.2*11.54e-6*0.25^2*sqrt(11.54e-6)*(2*sin(628*sqrt(11.54e-6)*0.1^0.5/(2*0.25))^2 - 1)/(2*0.1*628^2)"
PSI = f"{MEAN} + {RIPPLE} + {SINE} + {COSINE}"
REMOVAL = "(11.54e-6)^2/(7*pi/15*11.54e-6 + 13*pi/3*0.25/{rest})"
TYPED = REMOVAL.format(rest="(0.9*(35 + 0.25)*15.866e-6*sqrt(0.1*7.31e-6) + ({})^0.4)")
MEANT = REMOVAL.format(rest="(0.9*(35 + 0.25)*15.866e6*sqrt(0.1*7.31e-6)) + ({})^0.4")
slips = (
    r"the grain density needs 10⁶, not 10⁻⁶; the power of \(Ψ\) belongs outside the inner fraction; "
    r"and 17.79·10⁻¹⁴ is not the \(Ψ\) just found"
)
FIRST, SECOND = r"the worked example, the terms of \(Ψ\) at \(2π\)", r"the worked example, the removal at \(2π\)"

paper.number("example_psi_0_working", PSI.format(power=2), "1,134e-13", at=FIRST,
             erratum=misprint((PSI.format(power=3), "1,135e-13"), "the third term needs cubes", check="compare (6)",
                              effect="none: but for its last digit, the result is that of the cubes"))
paper.number("example_psi_0", Psi, "1,134e-13", given=[eq6, angle, *example],
    at=r"the worked example, the value of \(Ψ\) at \(2π\)", note=r"At the phase \(2π\)",
    erratum=rounding("1,135e-13", "the last digit is one too low", check="evaluate (6)", effect="none"))
paper.number("example_psi_0_by_eq7", Psi, "1,135e-13", by=substitute("root_form_holds", angle), given=example,
             extension=True)
paper.number("example_removal_0_working", TYPED.format("17.79e-14"), "4,232e-6", at=SECOND,
             erratum=misprint((MEANT.format("1.134e-13"), "4,232e-6"), slips, check="compare (5)",
                              effect="none: both results are those of (5)"))
removal_0 = paper.number("example_removal_0", dr, "4,232", given=[eq5, eq6, angle, *example])
paper.number("example_psi_pi", Psi, "1,134e-13", given=[eq6_pi, angle, *example],
    at=r"the worked example at \(π\)", note=r"At the phase \(π\)",
    erratum=error("-8,446e-14", r"this \(Ψ\) is that of the phase 0; at \(π\) it is negative", repeats=eq6_pi))
paper.number("example_removal_pi", dr, "4,232", given=[eq5, eq6_pi, angle, *example],
             open=NOT_REAL, at="the worked example")

paper.number("example_psi_half_pi_working", f"{MEAN} - {RIPPLE}", "1,939e-14")
paper.number("example_psi_half_pi", Psi, "1,939e-14", given=[eq8, angle, *example],
             note=r"At the phases \(π/2\) and \(3π/2\)")
paper.number("example_removal_half_pi_working", TYPED.format("1.883e-14"), "4,739e-6", at=r"the removal at \(π/2\)",
             erratum=misprint((MEANT.format("1.939e-14"), "4,739e-6"), "the same two slips stand, and 1.883·10⁻¹⁴ is "
                 r"not the \(Ψ\) just found", repeats="example_removal_0_working"))
paper.number("example_removal_half_pi", dr, "4,739", given=[eq5, eq8, angle, *example])
for name, source, value in [("0", eq6, "4,23240"), ("half_pi", eq8, "4,73901")]:
    paper.number(f"unrounded_removal_{name}", dr, value, given=[eq5, source, angle, *example], extension=True)

# Each of two constants, recovered from the printed removal and all the others.
known = [removal_0, eq6, angle, usual_amplitude, regime]
paper.number("example_grain_radius", rho, "7,31e-6", unit="mm",
             by=solve(substitute(eq5, *known, setup_without(rho)), rho),
             at="the worked example, the grain radius", note="The grain radius that the result implies",
             erratum=misprint("7,3e-3", "the unit is m, not mm", effect="none",
                              check="the working puts in 7.31·10⁻⁶ among lengths in metres, and only so gets 4.232 µm"))
paper.number("example_grain_density", n_g, "15,86", by=solve(substitute(eq5, *known, setup_without(n_g)), n_g),
             note="The grain density that it implies")
