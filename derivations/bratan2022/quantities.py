"""The paper, and the quantities that run through it. Those of one section only are declared there."""

from sympy import Symbol

from symgrind import Paper

paper = Paper("bratan2022",
    title="Modeling the effect of relative vibrations of the tool and the workpiece on the removal of material "
        "during internal grinding", authors=["S. M. Bratan", "A. S. Chasovitina"], year=2022,
    source="Science Intensive Technologies in Mechanical Engineering, no. 9 (135), pp. 3-9, "
        "doi:10.30987/2223-4608-2022-9-3-9",
    note="Only machine-extracted text was available, without the figures, so a misprint may be the extraction's and "
        r"not the authors'. The paper's \(γ\) is an integral and an angle, and its \(ψ\) a phase and the vibration "
        r"term. Here the integral and the phase keep their subscripts, and the term is \(Ψ\).")
quantity = paper.quantity

t_f = quantity("depth", "t_f", unit="µm", domain="positive", typical=(4, 30), meaning="actual depth of cut")
y = quantity("level", "y", unit="µm", domain="nonnegative", typical=(0, 3), meaning="level below the outer surface")
D_e = quantity("equivalent_diameter", "D_e", unit="m", domain="positive", typical=(0.03, 0.4),
               meaning="equivalent wheel diameter")
v_u = quantity("work_speed", "v_u", unit="m/s", domain="positive", typical=(0.15, 0.5), meaning="workpiece speed")
v_k = quantity("wheel_speed", "v_k", unit="m/s", domain="positive", typical=(20, 60), meaning="wheel speed")
v_r = quantity("relative_speed", r"(v_k \pm v_u)", unit="m/s", domain="positive", typical=(20, 60),
               meaning="speed of the grains past the work: the sum of the speeds in up-grinding, else their difference")

A = quantity("amplitude", "A", unit="µm", domain="nonnegative", typical=(0, 3), meaning="amplitude of the vibration")
omega = quantity("angular_frequency", r"\omega", unit="rad/s", domain="nonnegative", typical=(0, 5700),
                 meaning="angular frequency of the vibration")
phase = quantity("phase", r"\psi_y", unit="rad", typical=(0, 6.28), meaning="phase of the vibration in the main plane")

n_g = quantity("grain_density", "n_g", unit="mm^-2", domain="positive", typical=(5, 30),
               meaning="grains per area of the wheel")
K_c = quantity("chip_factor", "K_c", unit="1", domain="positive", typical=(0.6, 1), meaning="chip formation factor")
rho = quantity("grain_radius", r"\rho_g", unit="µm", domain="positive", typical=(5, 30),
               meaning="radius of a grain tip")
H_u = quantity("working_layer", "H_u", unit="µm", domain="positive", typical=(100, 250),
               meaning="depth of the wheel's working layer")
beta = quantity("boundary_probability", r"\beta_m", unit="1", domain="(0, 1)", typical=(0.4, 0.7),
                meaning="probability of removal at the level that is taken as the surface")

Psi = quantity("vibration_term", r"\Psi", unit="m^2.5", typical=(0, 2e-13),
               meaning="what vibration adds to the 2.5th power of the depth")
dr = quantity("removal", r"\Delta r_\omega", unit="µm", domain="positive", typical=(0.5, 3), meaning="radial removal")

# The worked example. Table 1 and Fig. 2 are for the same wheel, bore and alloy.
setup = {D_e: "0,1", v_k: "35", K_c: "0,9", n_g: "15,866", rho: "7,31", omega: "628"}
regime = {t_f: "11,54", v_u: "0,25"}
usual_amplitude = {A: 0.2 * t_f}
example = [setup, regime, usual_amplitude]


def setup_without(constant: Symbol) -> dict[Symbol, str]:
    return {key: value for key, value in setup.items() if key != constant}
