"""Heat loss from a thin fin with an insulated tip."""

from sympy import Derivative, Eq, cosh, exp, oo, sqrt, tanh

from symgrind import Paper, curve, decreasing, differentiate, limit, solve_ode, substitute

paper = Paper("fin", title="Heat loss from a fin")
quantity = paper.quantity
h = quantity(
    "transfer", "h", unit="W/(m^2*K)", domain="positive", typical=(5, 200), meaning="heat transfer coefficient"
)
k = quantity("conductivity", "k", unit="W/(m*K)", domain="positive", typical=(15, 400), meaning="conductivity")
P = quantity("perimeter", "P", unit="m", domain="positive", typical=(0.01, 0.2), meaning="perimeter of the section")
A = quantity("section", "A", unit="m^2", domain="positive", typical=(1e-5, 1e-3), meaning="area of the section")
L = quantity("length", "L", unit="m", domain="positive", typical=(0.02, 0.2), meaning="length of the fin")
m = quantity("decay", "m", unit="1/m", domain="positive", typical=(2, 50), meaning="fin parameter")
x = quantity("distance", "x", unit="m", domain="nonnegative", typical=(0.001, 0.02), meaning="distance from the base")
base = quantity("base", r"\theta_b", unit="K", domain="positive", typical=(10, 100), meaning="excess at the base")
theta = quantity("excess", r"\theta", unit="K", meaning="temperature above the air")
q = quantity("heat", "q", unit="W", meaning="heat flow at the base")
eta = quantity("efficiency", r"\eta", unit="1", meaning="heat flow over that of a fin at one temperature")

decay = paper.assume("1", m, sqrt(h * P / (k * A)))
balance = paper.assume("2", Derivative(theta, x, 2), m**2 * theta, source="the heat balance of a slice")
ends = {0: base, L: Eq(Derivative(theta, x), 0)}
profile = paper.derive("3", theta, base * cosh(m * (L - x)) / cosh(m * L), by=solve_ode(balance, theta, x, at=ends))

fourier = paper.assume("4", q, -k * A * Derivative(theta, x), source="Fourier's law")
at_base = substitute(fourier, differentiate(profile, x), {x: 0})
heat = paper.derive("5", q, sqrt(h * P * k * A) * base * tanh(m * L), by=at_base, given=decay)
paper.export("heat_loss", heat, given=decay)

definition = paper.assume("6", eta, q / (h * P * L * base))
efficiency = paper.derive("7", eta, tanh(m * L) / (m * L), by=substitute(definition, heat), given=decay)
paper.export("efficiency", efficiency)
paper.claim("longer_is_worse", decreasing(eta, L), given=efficiency, note="A longer fin is less efficient")
paper.derive("8", theta, base * exp(-m * x), by=limit(profile, L, oo), note="The profile of a long fin")
paper.derive("9", q, sqrt(h * P * k * A) * base, by=limit(heat, L, oo), note="The heat loss of a long fin")

line = curve(m * L, eta, over={L: (0.01, 5)}, given=[efficiency, {m: 1}])
paper.figure("efficiency", line, caption="Efficiency against mL")
