"""Equations (16) to (18): how many edges cut, and the forces on each."""

from sympy import Eq, Integral, beta, betainc, cos, pi, sin, tan

from symgrind import curve, solve, substitute

from .quantities import paper, quantity

FILIMONOV = "quoted from Filimonov (1979), which we have not seen"

paper.section("Cutting edges", "The edges stand at different heights, which follow a beta distribution.")
level = quantity("level", r"\bar x", unit="1", domain="[0, 1]", typical=(0.01, 0.99),
                 meaning="depth into the wheel's relief, as a share of the whole")
N_n = quantity("all_edges", "N_n", unit="1/mm", domain="positive", typical=(1, 10),
               meaning="edges on a unit of length, at all levels")
gamma = quantity("top_shape", r"\bar\gamma", unit="1", domain="positive", typical=(1.5, 4),
                 meaning="beta parameter that governs the top of the relief")
eta = quantity("bottom_shape", r"\eta", unit="1", domain="positive", typical=(1.5, 5),
               meaning="beta parameter that governs its bottom")
A = quantity("normaliser", "A", unit="1", domain="positive", typical=(2, 300),
             meaning="constant factor of the beta law")
u = quantity("running_level", r"\bar t", unit="1", domain="(0, 1)", typical=(0.01, 0.99),
             meaning="level, as the variable of integration")
N_z = quantity("edge_count", "N_z", unit="1/mm", typical=(0, 10),
               meaning="edges on a unit of length that reach above the level")

density = u ** (gamma - 1) * (1 - u) ** (eta - 1)
eq16 = paper.assume("16", N_z, N_n * A * Integral(density, (u, 0, level)), source=FILIMONOV,
                    note=r"The paper lists the parameters as \(n\), \(γ\) and \(η\), and explains neither \(N_n\) nor "
                        r"\(A\). We take \(N_n\) as the count of all edges. Bars set \(x\), \(t\) and \(γ\) apart "
                        "from their other uses.")
incomplete = paper.assume("incomplete_beta", Integral(density, (u, 0, level)), betainc(gamma, eta, 0, level),
                          extension=True, source="the definition of the incomplete beta function")
complete = paper.assume("complete_beta", betainc(gamma, eta, 0, 1), beta(gamma, eta), extension=True,
                        source="its value at 1")
whole = paper.derive("normaliser", A, 1 / beta(gamma, eta),
                     by=solve(substitute(eq16, incomplete, {level: 1, N_z: N_n}, complete), A), extension=True,
                     note="At the bottom of the relief all edges are counted.")
edges = paper.derive("16_integrated", N_z, N_n * betainc(gamma, eta, 0, level) / beta(gamma, eta),
                     by=substitute(eq16, incomplete, whole), extension=True, export="edge_count")
paper.figure(
    "beta_law",
    *(
        curve(level, N_z / N_n, over={level: (0, 1)}, given={gamma: g, eta: e}, label=f"γ = {g}, η = {e}")
        for g, e in ((2, 4), (3, 3), (4, 2))
    ),
    given=[edges],
    caption="The share of edges above each level by (16), for parameters of our own choice",
)

paper.section("Forces on one grain",
              "Each force has three parts: shear, friction on the flank, and the inertia of the chip.")
tau_s = quantity("shear_stress", r"\tau_s", unit="MPa", domain="positive", typical=(500, 3000),
                 meaning="shear stress of the work material")
a_z = quantity("chip_thickness", "a_z", unit="um", domain="positive", typical=(0.5, 10),
               meaning="thickness that one edge cuts")
b = quantity("cut_width", "b", unit="um", domain="positive", typical=(5, 50), meaning="width that one edge cuts")
shear = quantity("shear_angle", r"\beta_s", unit="deg", domain="(0, 90)", typical=(5, 20),
                 meaning=r"shear angle, the paper's \(β\) in (17) and (18)")
phi_s = quantity("friction_angle", r"\varphi_s", unit="deg", domain="(0, 90)", typical=(15, 35),
                 meaning="friction angle in the shear plane")
mu_s = quantity("shear_friction", r"\mu_s", unit="1", domain="positive", typical=(0.25, 0.7),
                meaning="friction coefficient in the shear plane")
mu = quantity("flank_friction", r"\mu", unit="1", domain="positive", typical=(0.1, 0.5),
              meaning="friction coefficient on the flank")
rho = quantity("density", r"\rho_t", unit="kg/m^3", domain="positive", typical=(2700, 8900),
               meaning="density of the work material")
V = quantity("wheel_speed", "V_{ш}", unit="m/s", domain="positive", typical=(25, 120), meaning="grinding speed")
rake = quantity("rake_angle", r"\gamma", unit="deg", domain="(-90, 90)", typical=(-60, -20),
                meaning="rake angle of the edge")
P_t = quantity("tangential_force", r"P^{\tau}", unit="N", typical=(0.05, 10), meaning="tangential force on one grain")
P_n = quantity("normal_force", "P^{n}", unit="N", typical=(0.05, 20), meaning="normal force on one grain")

shear_t = tau_s * a_z * b * sin(shear + phi_s) / (sin(shear) * sin(phi_s))
shear_n = tau_s * a_z * b * cos(shear + phi_s) / (sin(shear) * sin(phi_s))
inertia_t = a_z * b * rho * V**2 * (1 - sin(shear) * sin(rake) / cos(shear - rake))
inertia_n = a_z * b * rho * V**2 * (1 - sin(shear) * cos(rake) / cos(shear - rake))
chip_forms = [cos(shear - rake) > 0]
paper.assume("17", P_t, shear_t + pi * tau_s * b**2 * mu / (12 * mu_s) + inertia_t, source=FILIMONOV, where=chip_forms,
             export="tangential_grain_force")
paper.assume("18", P_n, shear_n + pi * tau_s * b**2 / (12 * mu_s) + inertia_n, source=FILIMONOV, where=chip_forms,
             note="The momentum balance below puts the last term in doubt.")
paper.export("normal_grain_force", "eq18", summary="normal force on one grain, as printed; its inertia is in doubt")

F_s = quantity("shear_force", "F_s", unit="N", domain="positive", typical=(0.05, 10),
               meaning="force along the shear plane")
part = quantity("force_part", "P", unit="N", typical=(0.001, 10), meaning="one of the three parts of a force")
along = paper.assume("shear_force", F_s, tau_s * a_z * b / sin(shear), extension=True,
                     source="the stress times the area of the shear plane")
across = F_s / tan(phi_s)
paper.derive("17_shear", part, shear_t, by=substitute(F_s * cos(shear) + across * sin(shear), along),
             note="The first term of (17) follows from resolving the forces on the shear plane.")
paper.derive("18_shear", part, shear_n, by=substitute(across * cos(shear) - F_s * sin(shear), along),
             note="So does that of (18).")

V_c = quantity("chip_speed", "V_c", unit="m/s", domain="positive", typical=(2, 100),
               meaning="speed of the chip along the rake face")
chip = paper.derive("chip_speed", V_c, V * sin(shear) / cos(shear - rake),
                    by=solve(Eq(V_c * cos(shear - rake), V * sin(shear)), V_c), where=chip_forms, extension=True,
                    note="As much metal leaves the shear plane as enters it.")
flow = rho * a_z * b * V
paper.derive("17_inertia", part, inertia_t, by=substitute(flow * (V - V_c * sin(rake)), chip),
             note="The last term of (17) is the momentum that the chip gains along the cut in a unit of time.")
paper.derive("18_inertia", part, inertia_n - a_z * b * rho * V**2, by=substitute(-flow * V_c * cos(rake), chip),
             extension=True,
             note="The same balance, into the work, gives the last term of (18) without its leading 1.")
paper.unchecked("inertia_doubt",
    "A balance of the chip's momentum gives the last term of (17), but that of (18) without the 1 in its bracket.",
    reason="was the 1 carried over from (17)? We have not seen Filimonov's book, whose model may differ from ours",
    at="(18)", query=True)
