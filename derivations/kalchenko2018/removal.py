"""Equation (15): the volume that each unit of the wheel's width removes in a unit of time."""

from sympy import Integral, Matrix, acos, cos, sin

from symgrind import component, differentiate, increasing, integrate, limit, multiply, substitute

from .contact import approach, envelope, geometry, solution
from .quantities import R_d, R_u, R_z, beta, p_z, paper, quantity, theta, theta_d, theta_k, y_c
from .surfaces import centres, eq6

paper.section("Specific removal",
              "The wheel cuts where it moves into the work: from the contact angle up to the surface of the stock.")
omega = quantity("work_angular_speed", r"\omega", unit="rad/s", domain="positive", typical=(2, 30),
                 meaning="angular speed of the work")
theta_1 = quantity("entry_angle", r"\theta_1", unit="rad", typical=(-0.01, 0.02),
                   meaning="wheel angle at which the cut begins")
theta_2 = quantity("exit_angle", r"\theta_2", unit="rad", typical=(0.03, 0.06),
                   meaning="wheel angle at which the cut ends")
V_n = quantity("normal_speed", "V_n", unit="mm/s", typical=(0, 100),
               meaning="speed of the wheel into the work, along its normal")
Q = quantity("specific_removal", "Q", unit="mm^2/s", typical=(1, 100),
             meaning="volume removed for each unit of width and time")

normal = Matrix([[-sin(theta) * sin(beta), cos(theta), sin(theta) * cos(beta), 0]])
speed = paper.derive("normal_speed", V_n, omega * approach(theta),
                     by=substitute(component(multiply(normal, -omega, differentiate(eq6, theta_d)), 0),
                                   {theta_d: 0}),
                     note=r"The relative velocity times the wheel's unit normal. The face \(x = 0\) leads, so \(θ_d\) "
                         r"falls at the rate \(ω\). The wheel's own spin adds nothing.")
paper.export("normal_speed", speed, given=geometry)
eq15 = paper.assume("15", Q, Integral(V_n * R_u, (theta, theta_1, theta_2)),
    source="quoted from Maslov (1974) and Filimonov (1979)",
    note=r"The paper's \(\mathrm{Shk}(x)\) is read as the wheel's radius at \(x\). Elsewhere \(\mathrm{Shk}\) is a "
        r"vector, which would make \(Q\) one.")
half_arc, middle = (theta_2 - theta_1) / 2, (theta_1 + theta_2) / 2
rate = paper.derive("15_integrated", Q, 2 * omega * sin(half_arc) * envelope(middle),
                    by=integrate(substitute(eq15, speed)), extension=True)
paper.export("specific_removal", rate, given=geometry)

arc = quantity("cutting_arc", r"\delta", unit="rad", domain="(0, pi/2)", typical=(0.005, 0.05),
               meaning="angle that the cut spans")
from_contact = paper.derive("removal_from_contact", Q,
                            2 * omega * R_u * sin(arc / 2) ** 2 * (y_c * cos(beta) + p_z * sin(beta)) / cos(theta_k),
                            by=substitute(rate, {theta_1: theta_k, theta_2: theta_k + arc}), given=[solution],
                            extension=True, note="The same for a cut that begins on the contact line.")
paper.claim("faster_work_removes_more", increasing(Q, omega), given=[from_contact],
            note="Removal rises with the speed of the work, which does not enter the profile.")
on_blank = acos((R_u**2 + y_c**2 - R_z**2) / (2 * R_u * y_c))
paper.derive("parallel_axes", Q, omega * (R_z**2 - R_d**2) / 2,
             by=substitute(limit(rate, beta, 0), {theta_1: 0, theta_2: on_blank}), given=[centres], extension=True,
             note="With no tilt, (15) removes the ring between the two radii in each turn. That bears out our "
                 r"\(\mathrm{Shk}(x)\).")
