"""The paper, the quantities of its geometry, and the values of its example."""

from symgrind import Paper

paper = Paper("kalchenko2018", title="Single pass finishing grinding with crossed axes tool and cylindrical part",
              authors=["V. Kalchenko", "A. Kolohoida", "Ya. Kuzhelnyi", "V. Morochko"], year=2018,
              source="Technical Sciences and Technologies 4(14), 9-17, doi:10.25140/2411-5363-2018-4(14)-9-17",
              note="Only machine-extracted text was available, without the figures, so a misprint may be the "
                  "extraction's. The paper's example gives no work radius, depth of cut or calibrating length. Where "
                  "a number or a figure needs them, we use stand-ins of our own: 20 mm, 0.1 mm and 5 mm.")
quantity = paper.quantity

R_u = quantity("wheel_radius", "R_u", unit="mm", domain="positive", typical=(75, 300), meaning="radius of the wheel")
R_d = quantity("work_radius", "R_d", unit="mm", domain="positive", typical=(10, 50), meaning="finished work radius")
t = quantity("depth", "t", unit="mm", domain="positive", typical=(0.01, 0.3), meaning="depth of cut")
B = quantity("wheel_width", "B", unit="mm", domain="positive", typical=(20, 60), meaning="width of the wheel")
C = quantity("calibrating_length", "C", unit="mm", domain="positive", typical=(4, 8),
             meaning="length of the wheel behind the axis about which it is tilted")
beta = quantity("tilt", r"\beta", unit="rad", domain="(0, pi/2)", typical=(0.02, 0.3),
                meaning="angle between the axes of the wheel and the work")
S = quantity("feed", "S", unit="mm", domain="positive", typical=(2, 12), meaning="axial feed for each turn of the work")
x = quantity("position", "x", unit="mm", typical=(0, 20), meaning=r"distance from the wheel's leading face, 0 to \(B\)")
s = quantity("offset", "s", unit="mm", typical=(-15, 5),
             meaning=r"distance along the wheel from the tilt axis, \(x − B + C\)")
theta = quantity("wheel_angle", r"\theta", unit="rad", typical=(-0.05, 0.05), meaning="angle round the wheel")
theta_k = quantity("contact_angle", r"\theta_k", unit="rad", domain="(-pi/2, pi/2)", typical=(-0.05, 0.05),
                   meaning="angle round the wheel at which it touches the ground surface")
theta_d = quantity("work_angle", r"\theta_d", unit="rad", typical=(0, 6.28),
                   meaning="angle through which the work has turned")

R_z = quantity("blank_radius", "R_z", unit="mm", domain="positive", typical=(10, 50), meaning="radius before grinding")
y_c = quantity("centre_distance", "y_c", unit="mm", domain="positive", typical=(85, 350),
               meaning="distance between the axes")
p_z = quantity("helix_parameter", "p_z", unit="mm", domain="positive", typical=(0.3, 2),
               meaning="axial feed for each radian")

printed = {R_u: "100", B: "20", S: "10"}
stand_ins = {R_d: "20", t: "0.1", C: "5"}
