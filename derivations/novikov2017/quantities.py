"""The paper and its symbols. The index р marks pure cutting by the grains, and тр friction of the bond."""

from functools import partial

from symgrind import Paper

paper = Paper("novikov2017", title="Analytical determination and analysis of energy parameters of the grinding process",
    authors=["F. V. Novikov", "V. A. Andilakhai"], year=2017,
    note="Only machine-extracted text was available, without the figures, so a misprint may be the extraction's.")
positive = partial(paper.quantity, domain="positive")
nonnegative = partial(paper.quantity, domain="nonnegative")
ratio = partial(positive, unit="1")
stress = partial(positive, unit="Pa")

sigma = stress("specific_energy", r"\sigma", typical=(1e10, 2e11), meaning="specific energy, or nominal cutting stress")
sigma_p = stress("cutting_energy", r"\sigma_\text{р}", typical=(5e9, 3e10), meaning="specific energy of pure cutting")
sigma_f = nonnegative("friction_energy", r"\sigma_\text{тр}", unit="Pa", typical=(1e9, 1e11),
                      meaning="specific energy of bond friction")
K = ratio("grinding_ratio", r"K_\text{ш}", typical=(0.3, 0.45), meaning="tangential over radial force")
K_p = ratio("cutting_ratio", r"K_\text{шр}", typical=(0.45, 0.9), meaning="grinding ratio of pure cutting")
f = ratio("friction", "f", typical=(0.1, 0.28), meaning="coefficient of friction between bond and work")
share = paper.quantity("friction_share", r"(P_{y\,\text{тр}}/P_y)", unit="1", domain="[0, 1)", typical=(0.05, 0.9),
                       meaning="share of the radial force that the wheel's bond bears")
alpha = nonnegative("friction_odds", r"\alpha", unit="1", typical=(0.05, 9), meaning="radial force, bond over grains")
R = stress("radial_stress", "R", typical=(7e10, 5e11), meaning="specific energy over grinding ratio")
R_p = stress("sharp_radial_stress", r"R_\text{р}", typical=(1e10, 6e10),
             meaning=r"\(σ/K_ш\) in pure cutting")

P_z = positive("tangential_force", "P_z", unit="N", typical=(10, 200), meaning="whole tangential force")
P_y = positive("radial_force", "P_y", unit="N", typical=(30, 600), meaning="whole radial force")
P_zp = positive("grain_tangential", r"P_{z\,\text{р}}", unit="N", typical=(5, 100), meaning="tangential force, grains")
P_yp = positive("grain_radial", r"P_{y\,\text{р}}", unit="N", typical=(10, 200), meaning="radial force, grains")
P_zf = nonnegative("bond_tangential", r"P_{z\,\text{тр}}", unit="N", typical=(1, 90), meaning="tangential force, bond")
P_yf = nonnegative("bond_radial", r"P_{y\,\text{тр}}", unit="N", typical=(5, 400), meaning="radial force, bond")
S = positive("cut_section", r"S_\text{сум}", unit="m^2", typical=(5e-10, 1e-8), meaning="section cut by all grains")

c = positive("stiffness", "c", unit="N/m", typical=(2e6, 2e7), meaning="stiffness of machine, wheel and work")
t = positive("nominal_depth", "t", unit="m", typical=(2e-5, 4e-5), meaning="depth of grinding that is set")
t_f = positive("actual_depth", r"t_\text{ф}", unit="m", typical=(5e-6, 1.8e-5), meaning="depth that is really ground")
n = positive("passes", "n", unit="1", integer=True, typical=(1, 20), meaning="number of passes of the wheel")
y_1 = positive("grain_deflection", "y_1", unit="m", typical=(2e-6, 3e-5), meaning="deflection due to the grains' force")
y_2 = positive("bond_deflection", "y_2", unit="m", typical=(2e-6, 2e-4), meaning="deflection due to the bond's force")
y = positive("deflection", "y", unit="m", typical=(2e-6, 3e-5), meaning="the deflection in (15)")
V = positive("wheel_speed", r"V_\text{кр}", unit="m/s", typical=(25, 60), meaning="surface speed of the wheel")
V_w = positive("work_speed", r"V_\text{дет}", unit="m/s", typical=(0.2, 1), meaning="surface speed of the work")
B = positive("width", "B", unit="m", typical=(0.01, 0.05), meaning="width of grinding")
Q = positive("removal_rate", r"Q_\text{ф}", unit="m^3/s", typical=(2e-8, 5e-7), meaning="volume ground in unit time")
