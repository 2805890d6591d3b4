"""What the paper says in words of the wheel's two ends: the calibrating length and the leading face."""

from sympy import Expr, Matrix, atan, cos, sin, sqrt

from symgrind import component, differentiate, error, multiply, substitute

from .contact import eq10, example, geometry, solution
from .quantities import (
    B,
    C,
    R_d,
    R_u,
    R_z,
    beta,
    p_z,
    paper,
    printed,
    quantity,
    s,
    stand_ins,
    t,
    theta,
    theta_d,
    theta_k,
    x,
    y_c,
)
from .surfaces import centres, eq6, wheel_point
from .tilt import eq1, eq2, exact_tilt

paper.section("The two ends of the wheel",
              "The contact line meets the finished radius at the tilt axis, and rises on each side of it.")
X = quantity("contact_x", "X_k", unit="mm", typical=(-15, 5), meaning="axial coordinate of a contact point")
Y = quantity("contact_y", "Y_k", unit="mm", typical=(-50, -10), meaning="its coordinate towards the work's axis")
Z = quantity("contact_z", "Z_k", unit="mm", typical=(-1, 1), meaning="its distance from the plane OXY")
rise = quantity("rise", "h", unit="um", typical=(0, 50), meaning="height of a contact point above the finished radius")

by_offset = paper.derive("angle_by_offset", theta_k, -atan(s * sin(beta) / (y_c * cos(beta) + p_z * sin(beta))),
                         by=substitute(solution, {x: s + B - C}), extension=True,
                         note=r"The contact angle, with \(s = x − B + C\) counted from the tilt axis.")
on_line = substitute(eq10, {x: s + B - C})
coordinates = {
    X: s * cos(beta) - R_u * sin(theta_k) * sin(beta),
    Y: R_u * cos(theta_k) - y_c,
    Z: s * sin(beta) + R_u * sin(theta_k) * cos(beta),
}
line = [
    paper.derive(name.name, name, coordinates[name], by=component(on_line, i), extension=True)
    for i, name in enumerate(coordinates)
]


def height(offset: Expr, angle: Expr) -> Expr:
    """√(Y² + Z²) − R_d, written so that no digits cancel. −Y exceeds R_d by the wheel's sagitta."""
    sagitta, z = 2 * R_u * sin(angle / 2) ** 2, wheel_point(offset, angle)[2]
    return (sagitta * (2 * R_d + sagitta) + z**2) / (sqrt((R_d + sagitta) ** 2 + z**2) + R_d)


clearance = paper.derive("clearance", rise, height(s, theta_k), by=substitute(sqrt(Y**2 + Z**2) - R_d, *line[1:]),
                         given=[centres], extension=True)
paper.export("contact_clearance", clearance, given=[by_offset, *geometry])
paper.derive("calibration", rise, 0, by=substitute(clearance, by_offset, {s: 0}),
             note=r"The wheel reaches the finished radius at the distance \(C\) from its trailing face.")
paper.claim("no_undercut", rise >= 0, given=[clearance], extension=True,
            note="No point of the wheel cuts below the finished radius.")
paper.unchecked("accuracy", "The calibrating length makes the work more accurate.",
                reason="neither a model of wear nor a measurement is given")

at_A = substitute(sqrt(Y**2 + Z**2), *line[1:], {s: C - B, theta_k: 0})
paper.derive("point_A", R_z, R_d + t, by=at_A, given=[centres, exact_tilt, eq1],
             note="At the exact tilt, the point A of the rim lies on the blank.")
finest = [*geometry, eq2, printed, stand_ins | {t: "0.01"}]  # the least depth that the paper names
rim = [solution, {x: 0, s: C - B}]
paper.number("rim_clearance", rise, "0.016857", unit="mm", given=[clearance, *rim, *example], extension=True,
             note="The leading rim passes well inside the 0.1 mm of stock.")
advance = quantity("face_advance", "a_f", unit="mm", typical=(-5, 2),
                   meaning="how far the leading face moves outwards for each radian")
# The face x = 0 leads while θ_d falls, so its outward normal and its velocity both take a minus.
outwards = multiply(Matrix([[cos(beta), 0, sin(beta), 0]]), differentiate(eq6, theta_d))
face = paper.derive("face_advance", advance, p_z * cos(beta) + (R_u * cos(theta_k) - y_c) * sin(beta), extension=True,
    by=substitute(component(outwards, 0), {theta_d: 0, theta: theta_k}),
    note=r"The face advances if the feed exceeds about the work's girth times \(\tan β\); otherwise it trails the rim.")
paper.claim("face_is_idle", advance <= 0, given=[face, *rim, *finest], at="before (1)",
    note="With the tilt (2), the wheel's face takes no part in the cutting.",
    restated=r"the paper says this in words; \(a_f\) is our measure of how fast the face moves into the stock",
    erratum=error(None, "the face is said to take no part in the cutting, but the tilt (2) does not ensure that. The "
        r"face lies in the stock, and cuts if the feed exceeds about \(2π R_d \tan β\)",
        check=r"take the paper's \(B = 20\) mm, \(S = 10\) mm and least depth, 0.01 mm, with our \(R_d = 20\) mm and "
            r"\(C = 5\) mm: (2) gives \(β = 0.042\), and \(2π R_d \tan β = 5.3\) mm, about half of the feed",
        effect="the feed has a second limit, beside the roughness. At a depth of 0.1 mm the same case keeps within it; "
            "the paper's own case cannot be told, as its radius and depth are not given"))
paper.number("face_advance_value", advance, "-1.087", given=[face, *rim, *example], extension=True,
             note="With our stand-ins the face trails, and the rim cuts a step.")
paper.number("face_advance_fine", advance, "0.747", given=[face, *rim, *finest], extension=True,
             note="At the paper's least depth, 0.01 mm, the face cuts.")
