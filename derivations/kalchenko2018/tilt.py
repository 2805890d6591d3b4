"""Equations (1) and (2): how far the wheel is tilted."""

from sympy import Eq, asin, sin, sqrt

from symgrind import curve, decreasing, increasing, series, solve, substitute

from .quantities import B, C, R_d, R_z, beta, paper, printed, quantity, stand_ins, t

paper.section("The tilt of the wheel", "The wheel is tilted until the point A of its leading rim lies on the blank.")
L_x = quantity("half_chord", "L_x", unit="mm", domain="positive", typical=(0.5, 5),
               meaning="half of the blank's chord that touches the finished surface")

paper.unchecked("deep_grinding", "The known deep-grinding schemes are not accurate enough at depths of 0.01 to 0.3 mm.",
                reason="a matter of experience; no data are given")
blank = paper.assume("blank", R_z, R_d + t)
chord = paper.derive("1_middle", L_x, sqrt(R_z**2 - R_d**2), by=solve(Eq(L_x**2 + R_d**2, R_z**2), L_x),
    where=[R_z > R_d], note="The chord, by Pythagoras.")
paper.unchecked("chord_name", r"\(L_x\) is called the chord AD before (1), and the chord AC after it.", at="(1)",
                query=True,
                reason="which is meant? We could not see Fig. 2")
eq1 = paper.derive("1", L_x, sqrt((R_d + t) ** 2 - R_d**2), by=substitute(chord, blank))

exact_tilt = paper.derive("exact_tilt", beta, asin(L_x / (B - C)), by=solve(Eq((B - C) * sin(beta), L_x), beta),
    where=[B > C], extension=True,
    note=r"Tilting moves A sideways by \((B − C) \sin β\), which is to be the chord.")
small_tilt = paper.derive("2_middle", beta, L_x / (B - C), by=series(exact_tilt, L_x, order=1),
                          note=r"Printed as an equality; it is the small-angle form, with \(β\) for \(\sin β\).")
eq2 = paper.derive("2", beta, sqrt((R_d + t) ** 2 - R_d**2) / (B - C), by=substitute(small_tilt, eq1))
paper.export("tilt_angle", eq2, summary="tilt of the wheel by the paper's small-angle rule")
paper.export("exact_tilt_angle", exact_tilt, given=[eq1], summary="tilt that puts the point A of the rim on the blank")
paper.number("tilt_value", beta, "0.133500", given=[eq2, printed, stand_ins], extension=True)
paper.number("exact_tilt_value", beta, "0.133900", given=[exact_tilt, eq1, printed, stand_ins], extension=True)

paper.claim("tilt_falls_with_width", decreasing(beta, B), given=[eq2], note="A wider wheel needs less tilt (Fig. 3a).")
paper.claim("tilt_rises_with_depth", increasing(beta, t), given=[eq2], note="A deeper cut needs more tilt (Fig. 3b).")
paper.claim("tilt_rises_with_radius", increasing(beta, R_d), given=[eq2], extension=True,
            note="The paper names the depth and the width as what chiefly sets the tilt. The work radius counts too.")

paper.figure(
    "tilt_against_width",
    *(
        curve(B, beta, over={B: (15, 60)}, given={t: depth}, label=f"t = {depth} mm")
        for depth in ("0.01", "0.1", "0.3")
    ),
    given=[eq2, {R_d: stand_ins[R_d], C: stand_ins[C]}],
    units=["mm", "deg"],
    caption="The tilt by (2) against the wheel's width, as in Fig. 3a, for the stand-in radius and calibrating length",
)
paper.figure("tilt_against_depth", curve(t, beta, over={t: (0.01, 0.3)}, given=[eq2], label="by (2)"),
             curve(t, beta, over={t: (0.01, 0.3)}, given=[exact_tilt, eq1], label="by the arcsine"),
             given=[printed, stand_ins], units=["mm", "deg"],
             caption="The tilt against the depth of cut, as in Fig. 3b, for the stand-in radius and calibrating length")
