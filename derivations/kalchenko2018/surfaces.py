"""Equations (3) to (6): the wheel's surface and its motion, as products of matrices."""

from typing import Any

from sympy import Expr, Matrix, cos, pi, sin

from symgrind import multiply, substitute

from .quantities import B, C, R_d, R_u, S, beta, p_z, paper, quantity, theta, theta_d, x, y_c

paper.section("The wheel and its motion", r"Points are in homogeneous coordinates. The work's axis is the \(x\) axis.")
u = quantity("shift", "u", unit="mm", typical=(-300, 300), meaning="length of a translation")
phi = quantity("turn", r"\varphi", unit="rad", typical=(-3, 3), meaning="angle of a rotation")


def motion(number: int, meaning: str, parameter: Expr, rows: list[list[Any]]) -> Any:
    """Declare one of M1 to M6. The result gives that matrix for a length or an angle."""
    name = quantity(f"M{number}", f"M_{number}", meaning=meaning)
    source = "named in the paper, and written out here by the right-handed convention"
    matrix = paper.assume(f"M{number}", name, Matrix([*rows, [0, 0, 0, 1]]), source=source, note=f"The {meaning}.")
    return lambda value: substitute(matrix, {parameter: value})


M1 = motion(1, r"translation along \(x\)", u, [[1, 0, 0, u], [0, 1, 0, 0], [0, 0, 1, 0]])
M2 = motion(2, r"translation along \(y\)", u, [[1, 0, 0, 0], [0, 1, 0, u], [0, 0, 1, 0]])
M3 = motion(3, r"translation along \(z\)", u, [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, u]])
M4 = motion(4, r"rotation about \(x\)", phi, [[1, 0, 0, 0], [0, cos(phi), -sin(phi), 0], [0, sin(phi), cos(phi), 0]])
M5 = motion(5, r"rotation about \(y\)", phi, [[cos(phi), 0, sin(phi), 0], [0, 1, 0, 0], [-sin(phi), 0, cos(phi), 0]])
M6 = motion(6, r"rotation about \(z\)", phi, [[cos(phi), -sin(phi), 0, 0], [sin(phi), cos(phi), 0, 0], [0, 0, 1, 0]])
e4 = Matrix([0, 0, 0, 1])

cylinder = quantity("wheel_module", r"C^{u}_{x,\theta}", unit="mm", meaning="point of the wheel, in its own frame")
eq3 = paper.derive("3", cylinder, Matrix([x, R_u * cos(theta), R_u * sin(theta), 1]),
                   by=multiply(M1(x), M4(theta), M2(R_u), e4),
                   note=r"The wheel's surface \(\mathrm{Shk}(x, θ) = M_1(x)·M_4(θ)·M_2(R_u)·e_4\).")

centres = paper.assume("centres", y_c, R_u + R_d)
transfer = quantity("transfer", "M^{пер}", meaning="passage from the wheel's frame to the work's")
orientation = quantity("orientation_module", r"C^{o}_{\beta}",
                       meaning=r"tilt about an axis at \(C\) from the trailing face")
tilted = [
    [cos(beta), 0, -sin(beta), (C - B) * cos(beta)],
    [0, 1, 0, 0],
    [sin(beta), 0, cos(beta), (C - B) * sin(beta)],
    [0, 0, 0, 1],
]
moved = paper.assume("4_transfer", transfer, Matrix([[1, 0, 0, 0], [0, 1, 0, -y_c], [0, 0, 1, 0], [0, 0, 0, 1]]),
                     source=r"the transfer \(M_2(−y_c)\)")
turned = paper.derive("4_orientation", orientation, Matrix(tilted), by=multiply(M5(-beta), M1(-B + C)),
                      note=r"The orientation module \(M_5(−β)·M_1(−B + C)\).")
placing = quantity("placing", r"M^{пер} C^{o}_{\beta}", meaning="the wheel's place against the work")
eq4 = paper.derive("4", placing, Matrix([tilted[0], [0, 1, 0, -y_c], *tilted[2:]]), by=multiply(moved, turned),
                   note=r"The product \(M_2(−y_c)·M_5(−β)·M_1(−B + C)\).")

helix = paper.assume("helix", p_z, S / (2 * pi))
shaping = quantity("shaping_module", r"C^{\phi}_{\theta_d}", meaning="screw motion of the wheel round the work")
screw = Matrix(
    [[1, 0, 0, theta_d * p_z], [0, cos(theta_d), -sin(theta_d), 0], [0, sin(theta_d), cos(theta_d), 0], [0, 0, 0, 1]]
)
eq5 = paper.derive("5", shaping, screw, by=multiply(M1(theta_d * p_z), M4(theta_d)),
                   note=r"The shaping module \(M_1(θ_d·p_z)·M_4(θ_d)\).")


def wheel_point(offset: Expr, angle: Expr, turn: Expr | int = 0) -> Matrix:
    """A point of the wheel in the work's frame, once the work has made this turn. `offset` is x − B + C."""
    X = offset * cos(beta) - R_u * sin(angle) * sin(beta)
    Y = R_u * cos(angle) - y_c
    Z = offset * sin(beta) + R_u * sin(angle) * cos(beta)
    return Matrix([X + turn * p_z, Y * cos(turn) - Z * sin(turn), Y * sin(turn) + Z * cos(turn), 1])


def chain(angle: Expr, turn: Expr | int) -> Any:
    """The eight factors that (6), (10) and (11) print."""
    return multiply(M1(turn * p_z), M4(turn), M2(-y_c), M5(-beta), M1(-B + C), M1(x), M4(angle), M2(R_u), e4)


Det = quantity("swept_point", r"\mathrm{Det}", unit="mm", meaning="point of the moving wheel, in the work's frame")
swept = wheel_point(x - B + C, theta, theta_d)
paper.derive("6_modules", Det, swept, by=multiply(eq5, eq4, eq3),
    note=r"The product of (5), (4) and (3). The paper ends it with \(e_4\), which (3) already holds; we apply it once.")
eq6 = paper.derive("6", Det, swept, by=chain(theta, theta_d),
                   note=r"The product "
                       r"\(M_1(θ_d·p_z)·M_4(θ_d)·M_2(−y_c)·M_5(−β)·M_1(−B + C)·M_1(x)·M_4(θ)·M_2(R_u)·e_4\).")
