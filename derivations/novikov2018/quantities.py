"""The paper and its symbols. It uses c both for heat capacity and for stiffness."""

from functools import partial

from symgrind import Paper

paper = Paper("novikov2018", title="Progressive directions of high-performance and high-quality metal cutting",
    authors=["F. V. Novikov", "Yu. G. Gutsalenko", "I. A. Ryabenkov"], year=2018,
    note="Only machine-extracted text was available, without the figures, so a misprint may be the extraction's.")
positive = partial(paper.quantity, domain="positive")
nonnegative = partial(paper.quantity, domain="nonnegative")
angle = partial(paper.quantity, unit="deg", domain="[0, 90)")
rate = partial(nonnegative, unit="m^3/s")
length = partial(positive, unit="m")

Q = rate("removal_rate", "Q", typical=(1e-8, 5e-7), meaning="volume removed in unit time")
S = nonnegative("cut_section", "S", unit="m^2", typical=(1e-9, 1e-6), meaning="cross-section of the cut")
P_z = nonnegative("tangential_force", "P_z", unit="N", typical=(20, 2000), meaning="tangential cutting force")
P_y = nonnegative("radial_force", "P_y", unit="N", typical=(20, 500), meaning="radial cutting force")
V = positive("cutting_speed", "V", unit="m/s", typical=(1, 170), meaning="cutting speed")
V_k = positive("wheel_speed", r"V_\text{кр}", unit="m/s", typical=(25, 120), meaning="surface speed of the wheel")
K = positive("grinding_ratio", r"K_\text{ш}", unit="1", typical=(0.2, 0.8), meaning="tangential over radial force")
sigma = positive("specific_energy", r"\sigma", unit="Pa", typical=(2e9, 6e10),
                 meaning="specific energy, or nominal cutting stress")
excess = paper.quantity("excess", r"\Delta\sigma", unit="Pa", typical=(1e9, 5e10),
                        meaning=r"excess of a grain's \(σ\) over a blade's")
sigma_c = positive("strength", r"\sigma_\text{сж}", unit="Pa", typical=(5e8, 3e9), meaning="compressive strength")
f = positive("friction", "f", unit="1", typical=(0.3, 0.8), meaning="coefficient of friction on the rake face")
psi = angle("friction_angle", r"\psi", domain="(0, 90)", typical=(17, 38), meaning="friction angle on the rake face")
gamma = angle("rake_angle", r"\gamma", domain="(-90, 90)", typical=(-10, 15), meaning="rake angle of the tool")
gamma_g = angle("negative_rake", r"\gamma_g", typical=(20, 50),
                meaning=r"size of a grain's negative rake, printed as \(γ\)")
omega_b = angle("blade_angle", r"\omega_b", domain="(0, 90)", typical=(5, 45),
                meaning=r"angle of action, \(ψ − γ\) for a blade")
omega = angle("action_angle", r"\omega", typical=(40, 85), meaning=r"angle of action, \(ψ + γ\) for a grain")

theta = positive("temperature", r"\theta", unit="K", typical=(300, 1400), meaning="mean temperature rise of the chip")
c_p = positive("heat_capacity", "c", unit="J/(kg*K)", typical=(400, 950), meaning="specific heat capacity of the work")
rho = positive("density", r"\rho", unit="kg/m^3", typical=(2700, 8900), meaning="density of the work")
lam = positive("conductivity", r"\lambda", unit="W/(m*K)", typical=(7, 200), meaning="thermal conductivity of the work")
a = length("cut_thickness", "a", typical=(2e-5, 5e-4), meaning="thickness of the cut")
h = length("heated_depth", "h", typical=(2e-6, 1e-4), meaning="thickness of the heated layer of the work")
shear = angle("shear_angle", r"\beta", domain="(0, 90)", typical=(15, 40), meaning="nominal shear angle")
chip_share = paper.quantity("chip_share", r"\eta", unit="1", domain="(0, 1)", typical=(0.5, 0.98),
                            meaning="share of the heat in the chip")

y_0 = nonnegative("initial_deflection", "y_0", unit="m", typical=(2e-5, 2e-4), meaning="deflection at first")
y = nonnegative("deflection", "y", unit="m", typical=(1e-6, 1.5e-5), meaning="elastic deflection of the system")
y_s = nonnegative("steady_deflection", r"y_\text{уст}", unit="m", typical=(5e-6, 1e-4),
                  meaning="deflection once steady")
Q_n = rate("nominal_rate", r"Q_\text{ном}", typical=(1e-8, 3e-7), meaning="removal rate that the infeed asks for")
Q_0 = rate("initial_rate", "Q_0", typical=(2e-8, 5e-7), meaning="removal rate at the start")
Q_m = rate("mean_rate", r"\bar{Q}", typical=(1e-8, 5e-7), meaning="mean removal rate since the start")
P_0 = nonnegative("preload_force", "P_{y_0}", unit="N", typical=(20, 500), meaning="radial force of the preload")
V_0 = nonnegative("infeed", "V_0", unit="m/s", typical=(1e-6, 3e-5), meaning="speed of the cross feed")
c = positive("stiffness", "c", unit="N/m", typical=(1e6, 1e7), meaning="stiffness of machine, wheel and work")
D = length("diameter", r"D_\text{дет}", typical=(0.03, 0.2), meaning="diameter of the work")
l = length("work_length", r"l_\text{дет}", typical=(0.05, 0.4), meaning="ground length of the work")
Pi = nonnegative("allowance", r"\Pi", unit="m", typical=(2e-5, 2e-3), meaning="stock that is removed")
beta = positive("decay_rate", r"\bar{\beta}", unit="1/s", typical=(0.02, 1), meaning="rate at which deflection settles")
tau = nonnegative("time", r"\tau", unit="s", typical=(0.5, 20), meaning="time since the start")
tau_1 = positive("duration", r"\tau_1", unit="s", typical=(2, 30), meaning="time that the whole operation takes")
