"""Equations (13) and (14): the axial profile, and the scallop that is left between two turns."""

from sympy import Expr, Integral, Matrix, atan, cos, sin, sqrt, tan

from symgrind import Root, component, curve, error, integrate, misprint, multiply, substitute

from .clearance import X, Y, Z, by_offset, clearance, height, line, rise
from .contact import contact, example, geometry
from .quantities import B, C, R_d, R_u, S, beta, p_z, paper, printed, quantity, s, stand_ins, t, theta_k, x, y_c
from .surfaces import M1, M4, centres, wheel_point
from .tilt import eq2

paper.section("The axial profile and its roughness",
              "Each turn leaves a shallow trough. Two troughs, a feed apart, meet in a crest.")
k = quantity("running_offset", "k", unit="mm", typical=(0, 6), meaning="offset along the wheel, as a variable")
Sil = quantity("trace", r"\mathrm{Sil}", unit="mm", meaning=r"\(x\) and \(y\) of the wheel's trace")
Ra = quantity("projected_height", "Ra", unit="um", typical=(0.05, 10),
              meaning="height of the crest in the projection (13)")
H = quantity("scallop_height", "H", unit="um", typical=(0.05, 10), meaning="height of the crest in the axial section")
s_1 = quantity("projected_crest", "s_1", unit="mm", typical=(1, 6),
               meaning="offset that forms the crest in the projection")
s_2 = quantity("section_crest", "s_2", unit="mm", typical=(1, 6), meaning="offset that forms the crest in the section")
X_a = quantity("section_x", "X_a", unit="mm", typical=(-6, 6), meaning="axial coordinate in the axial section")


def section_x(offset: Expr, angle: Expr) -> Expr:
    """Where the helix through a point of the wheel crosses the plane OXY."""
    along, across, aside, _ = wheel_point(offset, angle)
    return along - p_z * atan(aside / across)


eq13 = paper.assume("13", Sil, wheel_point(x - B + C, theta_k)[:2, :], note=r"The paper writes \(k\) for \(x\) here.",
                    source=r"the trace is the first two coordinates of (11) at \(θ_d = 0\)")
off_plane = -tan(theta_k) * ((y_c - R_u * cos(theta_k)) * cos(beta) + p_z * sin(beta))
plane = paper.derive("trace_in_plane", Z, 0, by=line[2], given=[by_offset],
    at="(13)", note="The points of (13) are the work's axial section, in the plane OXY.",
    restated=r"the paper says in words that they lie in OXY; \(Z_k\) is our name for the coordinate that (13) drops",
    erratum=error(off_plane, "the text calls (13) the axial section, but its points lie off the plane OXY, and "
        "dropping their third coordinate gives a projection, in which the crest is too low", weight=1,
        check=r"evaluate the third coordinate of (10): it is zero only at \(x = B − C\)",
        effect=r"the true crest is higher by about the fraction \(R_d/R_u\): 1.84 µm against 1.54 µm for our "
            "stand-ins. So (14) is a fair estimate for work that is much thinner than the wheel"))
into_plane = -atan(Z / Y)
turned = multiply(M1(into_plane * p_z), M4(into_plane), Matrix([X, Y, Z, 1]))
section = quantity("section_point", r"\mathbf{r}_a", unit="mm", meaning="point of the axial section")
in_plane = paper.derive("axial_section", section, Matrix([X + p_z * into_plane, -sqrt(Y**2 + Z**2), 0, 1]), by=turned,
    where=[Y < 0], extension=True,
    note="The screw motion (5) carries each contact point into the plane OXY. That gives the true profile.")
axial = paper.derive("section_x", X_a, section_x(s, theta_k), by=substitute(component(in_plane, 0), *line),
                     extension=True)
paper.export("profile_position", axial, given=[by_offset, *geometry],
             summary="axial position at which a point of the contact line shapes the profile")

opposite = quantity("mirrored_angle", r"\theta_{-s}", unit="rad", typical=(-0.05, 0.05),
                    meaning=r"contact angle at \(−s\)")
paper.derive("odd_angle", opposite, atan(s * sin(beta) / (y_c * cos(beta) + p_z * sin(beta))),
             by=substitute(by_offset, {s: -s}), extension=True)
mirror = quantity("mirrored", r"\mathbf{r}_{-s}", unit="mm", meaning=r"the trace and the section at the offset \(−s\)")
mirrored = substitute(Matrix([X, Y, X_a, rise]), *line[:2], axial, clearance, {s: -s, theta_k: -theta_k})
paper.derive("symmetry", mirror, Matrix([-X, Y, -X_a, rise]), by=mirrored, given=[*line[:2], axial, clearance],
    extension=True,
    note=r"Both profiles are symmetric about the tilt axis, so two successive ones cross \(S/2\) from it.")
crest_1 = paper.assume("14_crossing", s_1, Root(wheel_point(k, contact(k))[0] - S / 2, k, 0, S / cos(beta)),
                       note="Where two successive traces (13) cross.")
crest_2 = paper.assume("crest", s_2, Root(section_x(k, contact(k)) - S / 2, k, 0, S / cos(beta)), extension=True,
                       note="The same in the axial section.")
projected = paper.derive("14_height", Ra, R_u * (1 - cos(contact(s_1))),
    by=substitute(-Y - R_d, line[1], by_offset, {s: s_1}), given=[centres],
    note="The height of that crossing above the finished radius.")
scallop = paper.assume("scallop", H, height(s_2, contact(s_2)), extension=True,
                       source="the proved height of a contact point, at the crest")
paper.export("scallop_height", scallop, given=[crest_2, *geometry],
    summary="peak-to-valley height of the profile, if the wheel spans half a feed on each side of the tilt axis")
paper.export("projected_scallop_height", projected, given=[crest_1, *geometry],
             summary="the paper's lower estimate of the scallop height, from the projection (13)")

paper.number("half_width_feed", B / 2, "10", unit="mm", given=[printed],
             note=r"The feed of the example is \(S = 0.5B\).")
w = quantity("across_trough", "w", unit="1", typical=(0, 1),
             meaning="distance from a trough's middle, over half a feed")
R_m = quantity("mean_deviation", r"R_{\text{mean}}", unit="um", typical=(0.01, 3),
               meaning="mean deviation of the profile from its mean line, which the standards call Ra")
level = 1 / sqrt(3)  # where a parabola crosses its mean line
deviation = paper.assume("parabolic_trough", R_m,
    Integral(Ra * (level**2 - w**2), (w, 0, level)) + Integral(Ra * (w**2 - level**2), (w, level, 1)), extension=True,
    source=r"a trough is taken as the parabola \(Ra · w^2\), which crosses its mean line at \(w = 1/\sqrt{3}\)")
paper.derive("14_mean", R_m, Ra, by=integrate(deviation), at="(14)",
    note="The mean deviation of a parabolic trough.",
    restated=r"the paper only uses the name; \(R_{\text{mean}}\) is what the standards mean by it",
    erratum=misprint(4 * Ra / (9 * sqrt(3)), "the height of the crest, from peak to valley, is called Ra, which is the "
        "standard name for the mean deviation of a profile",
        check="a trough is nearly a parabola. One of height 1 has its mean line at 1/3, and departs from that by "
            "0.257 on average",
        effect="1.69 µm is an Ra of about 0.43 µm; with another name for the height, nothing changes"))
paper.number("14", Ra, "1,69", given=[plane, projected, crest_1, *geometry, eq2, printed],
             open="the paper does not give the work radius, the depth of cut or the calibrating length")
paper.number("projected_value", Ra, "1.54157", given=[projected, crest_1, *example], extension=True)
paper.number("scallop_value", H, "1.84442", given=[scallop, crest_2, *example], extension=True)

but_radius = [*geometry, eq2, printed, {t: stand_ins[t], C: stand_ins[C]}]
paper.number("radius_by_projection", Ra, "1.69000", given=[projected, crest_1, *but_radius, {R_d: "23.0444"}],
    extension=True,
    note="The printed height is plausible.")
paper.number("radius_by_section", H, "1.69000", given=[scallop, crest_2, *but_radius, {R_d: "18.0138"}], extension=True)
paper.unchecked("figure6", "The roughness at other feeds can be read from Fig. 6.",
                reason="the figure was not available")
paper.figure(
    "scallop_profile",
    *(
        curve(
            X_a + turn * S, rise, over={s: (-5, 5)}, given=[axial, clearance], label=f"axial section, turn {turn + 1}"
        )
        for turn in (0, 1)
    ),
    *(
        curve(X + turn * S, -Y - R_d, over={s: (-5, 5)}, given=line[:2], label=f"projection (13), turn {turn + 1}")
        for turn in (0, 1)
    ),
    given=[by_offset, *example],
    units=["mm", "um"],
    caption="The profile that two turns leave, as in Fig. 6, for the stand-in values",
)
paper.figure("scallop_against_feed", curve(S, H, over={S: (1, 10)}, given=[scallop, crest_2], label="axial section"),
    curve(S, Ra, over={S: (1, 10)}, given=[projected, crest_1], label="projection (13)"), given=example,
    units=["mm", "um"], caption="The height of the crest against the feed, for the stand-in values")
