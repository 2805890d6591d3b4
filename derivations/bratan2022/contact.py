"""The depth of cut along the contact zone, up to (1)."""

from sympy import cos, pi, sqrt

from symgrind import curve, decreasing, increasing, maximum, misprint, series, solve, substitute

from .quantities import A, D_e, example, omega, paper, phase, quantity, t_f, v_u

D = quantity("wheel_diameter", "D", unit="mm", domain="positive", typical=(20, 80), meaning="diameter of the wheel")
d = quantity("bore_diameter", "d", unit="mm", domain="positive", typical=(100, 300), meaning="diameter of the bore")
z = quantity("position", "z", unit="mm", typical=(-0.3, 0.3), meaning="distance of a section from the main plane")
L = quantity("half_length", "L_y", unit="mm", domain="positive", typical=(0.3, 3), meaning="half the contact length")
t_z = quantity("local_depth", "t_z", unit="µm", typical=(0, 30), meaning="local depth of cut")
tau = quantity("time", r"\tau", unit="s", typical=(-0.004, 0.004), meaning="time since the main plane was passed")
Y = quantity("displacement", "Y", unit="µm", typical=(-3, 3), meaning="displacement along the line of centres")
A_2 = quantity("second_amplitude", "A_2", unit="µm", domain="nonnegative", typical=(0, 1),
               meaning="amplitude of a second harmonic")
omega_2 = quantity("second_frequency", r"\omega_2", unit="rad/s", domain="nonnegative", typical=(0, 5700),
                   meaning="angular frequency of a second harmonic")
phase_2 = quantity("second_phase", r"\psi_{y2}", unit="rad", typical=(0, 6.28), meaning="phase of a second harmonic")

paper.section("The depth of cut under vibration", "Sums over the harmonics are written out for two of them.")
paper.unchecked("frequencies",
                "Forced vibrations of grinders lie at 150 to 350 Hz, and self-excited ones at 300 to 900 Hz.",
                reason="measurements, quoted from the paper's reference 4")
displacement = paper.assume("displacement", Y, A * cos(omega * tau + phase) + A_2 * cos(omega_2 * tau + phase_2),
                            source="the vibration is a sum of harmonics")

circles = paper.assume("circles", t_z, t_f - (D / 2 - sqrt(D**2 / 4 - z**2)) + (d / 2 - sqrt(d**2 / 4 - z**2)),
    where=[d > D], source="two circles: in the main plane, the wheel overlaps the bore by the depth of cut",
    extension=True)
parabola = paper.derive("local_depth", t_z, t_f - z**2 * D * d / (d - D) ** 2, by=series(circles, z, order=2),
    at="before (1), the depth of cut", restated="the paper has an equals sign",
    erratum=misprint(t_f - z**2 * (d - D) / (D * d),
                     r"the fraction is upside down, and \(d − D\) should not be squared",
                     check="the term that is subtracted is an area, and not a length",
                     effect=r"none: \(D_e = Dd/(d - D)\) is the 0.1 m of the example"))
smooth = paper.assume("smooth_depth", t_z, t_f - z**2 / D_e, source="definition of the equivalent diameter")
diameter = paper.derive("equivalent_diameter", D_e, D * d / (d - D), by=solve(substitute(smooth, parabola), D_e),
                        where=[z > 0], extension=True, export="equivalent_diameter")

paper.claim("depth_rises", increasing(t_z, z), given=[smooth], where=[z <= 0], note="The depth rises from A on.")
paper.claim("depth_peaks", maximum(t_z, z, at=0), given=[smooth], note="The depth peaks in the main plane.")
paper.derive("peak_depth", t_z, t_f, by=substitute(smooth, {z: 0}))
paper.claim("depth_falls", decreasing(t_z, z), given=[smooth], where=[z >= 0], note="The depth falls until B.")
paper.derive("depth_at_ends", t_z, 0, by=substitute(smooth, {z**2: t_f * D_e}), note="The depth is 0 at A and B.")

time = paper.assume("contact_time", tau, z / v_u, source="the section moves at the speed of the work")
origin = r"\(τ = z/v_u\) counts from the main plane, as (1) does, while the times given for A and B count from A"
paper.derive("time_at_entry", tau, 0, by=substitute(time, {z: -L}), at="before (1), the time at A",
             restated=r"the paper has \(L\) for \(L_y\)",
             erratum=misprint(-L / v_u, origin, check=r"put \(z = −L\) into \(τ = z/v_u\)",
                              effect="none: the contact lasts as long either way"))
paper.derive("time_at_exit", tau, 2 * L / v_u, by=substitute(time, {z: L}), at="the time at B",
             restated=r"the paper has \(L\) for \(L_y\)",
             erratum=misprint(L / v_u, origin, repeats="time_at_entry"))

eq1 = paper.derive("1", t_z,
                   t_f - z**2 / D_e + A * cos(omega * z / v_u + phase) + A_2 * cos(omega_2 * z / v_u + phase_2),
                   by=substitute(t_z + Y, smooth, displacement, time))
one_harmonic = {A_2: 0}
paper.export("local_depth", eq1, given=one_harmonic, summary="depth of cut at a section, under one harmonic")

PHASES = {"0": 0, "π/2": pi / 2, "π": pi, "3π/2": 3 * pi / 2}
zone = {z: (-1.074, 1.074)}
paper.figure("depth_along_contact", curve(z, t_z, over=zone, given=[smooth], label="no vibration"),
    *(curve(z, t_z, over=zone, given=[eq1, {phase: at}], label=f"phase {name}") for name, at in PHASES.items()),
    given=[one_harmonic, *example],
    caption="The depth of cut from A to B in the worked example, as in the paper's Fig. 1.")
