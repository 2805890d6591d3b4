"""Equations (7) to (12): the line along which the wheel touches the surface that it leaves."""

from sympy import Expr, Rational, atan, cos, pi, prod, sin

from symgrind import Root, curve, differentiate, multiply, solve, substitute, triple_product, unique_root

from .quantities import B, C, R_u, beta, p_z, paper, printed, quantity, stand_ins, theta, theta_d, theta_k, x, y_c
from .surfaces import M1, M2, M4, M5, centres, chain, e4, eq6, helix, wheel_point
from .tilt import eq2

paper.section("The contact line",
              "The paper finds it point by point and joins the points by a spline. It has a closed form.")
F = quantity("envelope", "F", unit="mm^2", typical=(-500, 500),
             meaning="triple product that is zero on the contact line")
geometry = [centres, helix]
example = [*geometry, eq2, printed, stand_ins]


def approach(angle: Expr) -> Expr:
    """How far the wheel moves along its normal for each radian that the work turns."""
    return (x - B + C) * sin(beta) * cos(angle) + (y_c * cos(beta) + p_z * sin(beta)) * sin(angle)


def envelope(angle: Expr) -> Expr:
    return R_u * approach(angle)


def contact(offset: Expr) -> Expr:
    return -atan(offset * sin(beta) / (y_c * cos(beta) + p_z * sin(beta)))


eq7 = paper.derive("7", F, envelope(theta),
    by=triple_product(*(differentiate(eq6, along) for along in (x, theta, theta_d))),
    note=r"The product \(∂\mathrm{Det}/∂x × ∂\mathrm{Det}/∂θ · ∂\mathrm{Det}/∂θ_d\) that (7) sets to 0, worked out. It "
        r"does not depend on \(θ_d\).")
T = quantity("contact_tangent", "T", unit="1", typical=(-0.05, 0.05), meaning="tangent of the contact angle")
facing = paper.assume("facing_side", theta_k, atan(T), extension=True,
                      note="Of the wheel's two sides, we take the one that faces the work.")
tangent = solve(substitute(eq7, {F: 0, theta: atan(T)}), T)
solution = paper.derive("7_solved", theta_k, contact(x - B + C), by=substitute(facing, tangent), extension=True,
                        note=r"Condition (7) is linear in \(\tan θ\), so it has a closed solution.")
paper.export("contact_angle", solution, given=geometry)
paper.number("contact_angle_value", theta_k, "0.0167559", given=[solution, *example, {x: 0}], extension=True)

paper.claim("8_one_root", unique_root(envelope(theta_k) / cos(theta_k), theta_k), extension=True,
            note="That side holds just one root, so the search in (8) cannot find another.")
paper.derive("8", theta_k, Root(envelope(theta), theta, -pi / 2, pi / 2), by=solution,
             note=r"The root that (8) finds at each \(x\) is the closed form.")
N = quantity("intervals", "N", unit="1", domain="[1, oo)", integer=True, typical=(3, 40),
             meaning="number of steps along the wheel")
j = quantity("step", "j", unit="1", domain="nonnegative", integer=True, typical=(0, 40),
             meaning=r"number of a point, 0 to \(N\)")
x_min = quantity("first_position", r"x_{\min}", unit="mm", typical=(0, 1), meaning="position of the first point")
x_max = quantity("last_position", r"x_{\max}", unit="mm", typical=(20, 60), meaning="position of the last point")
grid = paper.assume("8_grid", x, x_min + x_max / N * j, note="The points of (8), and those of (13).")
paper.derive("8_last_point", x, B, by=substitute(grid, {j: N, x_min: 0, x_max: B}),
             note="The points span the wheel. The step omits the start, which does no harm as that is 0.")

# Through four points, a cubic spline with cubic ends is one cubic, here in Lagrange's form.
spline = quantity("spline", r"\mathrm{LK}", unit="rad", typical=(-0.05, 0.05), meaning="contact angle by the spline")
knots = [B * Rational(i, 3) for i in range(4)]
cubic = sum(contact(k - B + C) * prod((x - other) / (k - other) for other in knots if other != k) for k in knots)
eq9 = paper.assume("9", spline, cubic,
                   note=r"The cubic spline through the points of (8). \(N\) is not given; this is the coarsest case, "
                       r"\(N = 3\).")
paper.claim("9_error", (spline - theta_k) ** 2 < 1e-20, given=[eq9, solution, *example], where=[x >= 0, x <= B],
    extension=True, note="The spline fits the contact angle (Fig. 4): for our stand-ins, even this one to 10⁻¹⁰ rad.")
paper.figure("contact_points", curve(x, theta_k, over={x: (0, 20)}, given=[solution], label="closed form"),
    curve(x, spline, over={x: (0, 20)}, given=[eq9], label="spline (9)"), given=example, units=["mm", "deg"],
    caption="Where the contact points lie on the wheel, as in Fig. 4, for the stand-in values. The two curves coincide")

LK = quantity("contact_point", r"\mathbf{LK}", unit="mm", meaning="point of the contact line")
ground = quantity("ground_point", r"\mathrm{Det}_k", unit="mm", meaning="point of the ground surface")
Shk = quantity("wheel_point", r"\mathrm{Shk}", unit="mm", meaning="point of the wheel, in the work's frame")
eq10 = paper.derive("10", LK, wheel_point(x - B + C, theta_k), by=chain(theta_k, 0),
    note=r"The product (6) at \(θ_d = 0\) and the contact angle. The paper writes \(\mathrm{LK}(x)\) for both the "
        "angle and the point.")
eq11 = paper.derive("11", ground, wheel_point(x - B + C, theta_k, theta_d), by=chain(theta_k, theta_d),
                    note=r"The product (6) at the contact angle. The paper's \(\mathrm{LK}(X)\) is read as "
                        r"\(\mathrm{LK}(x)\).")
eq12 = paper.derive("12", Shk, wheel_point(x - B + C, theta),
                    by=multiply(M2(-y_c), M5(-beta), M1(-B + C), M1(x), M4(theta), M2(R_u), e4),
                    note=r"The product \(M_2(−y_c)·M_5(−β)·M_1(−B + C)·M_1(x)·M_4(θ)·M_2(R_u)·e_4\).")
paper.unchecked("figure5_reference",
                "The work, the wheel and the contact line of Fig. 5 are said to be (9), (10) and (11).",
                reason="they seem to be (11), (12) and (10)", at="after (12)", query=True)
paper.figure("crossed_axes", curve(Shk, over={x: (0, 20), theta: (-0.3, 0.3)}, given=[eq12], label="wheel (12)"),
    curve(ground, over={x: (0, 20), theta_d: (-3.14, 3.14)}, given=[eq11, solution], label="work (11)"),
    curve(LK, over={x: (0, 20)}, given=[eq10, solution], label="contact line (10)"), given=example, units=["mm"] * 3,
    caption="One turn of the work, a sector of the wheel and their contact line, as in Fig. 5, for the stand-ins")

point = quantity("point", r"\mathbf{r}", unit="mm", meaning=r"coordinates \(x\), \(y\) and \(z\) in the work's frame")
for name, number, turn, summary in (
    ("contact_line", 10, 0, "point (x, y, z) of the line along which the wheel touches the ground surface"),
    ("ground_surface", 11, theta_d, "point (x, y, z) of the helical surface that the wheel leaves"),
):
    plain = paper.assume(name, point, wheel_point(x - B + C, theta_k, turn)[:3, :], extension=True,
                         source=f"the proved ({number}), without its fourth coordinate")
    paper.export(name, plain, given=[solution, *geometry], summary=summary)
