"""An invented paper with the mathematics that the bundled ones lack."""

from sympy import Abs, Derivative, Eq, I, InverseLaplaceTransform, LaplaceTransform, Matrix, erf, exp, pi, sqrt

from symgrind import Paper, differentiate, recurrence, series, solve, stationary, substitute

paper = Paper("probe", title="A thermometer that lags")
quantity = paper.quantity
t = quantity("time", "t", unit="s", domain="positive")
lag = quantity("lag", r"\tau", unit="s", domain="positive")
s = quantity("s", unit="1/s", domain="positive")
w = quantity("omega", r"\omega", unit="rad/s", domain="positive")
H = quantity("response", "H", unit="1", domain="complex")
r = quantity("reading", "r", unit="1")
image = quantity("image", r"\hat{r}", unit="s")
loss = quantity("loss", r"\ell", unit="1")

eq1 = paper.assume("1", H, 1 / (1 + I * w * lag))
eq2 = paper.derive("2", Abs(H), 1 / sqrt(1 + (w * lag) ** 2), by=eq1)
paper.claim("3", "1/sqrt(1 + (omega*lag)**2) ~ 1 - (omega*lag)**2/2", where="omega*lag << 1")
eq4 = paper.assume("4", image, LaplaceTransform(1 - exp(-t / lag), t, s))
paper.derive("5", image, 1 / (s * (1 + lag * s)), by=eq4)
eq6 = paper.derive("6", r, 1 - exp(-t / lag), by=InverseLaplaceTransform(1 / (s * (1 + lag * s)), s, t, None))
paper.derive("7", r, t / lag, by=series(eq6, t, order=1))
eq8 = paper.assume("8", loss, w * lag / (1 + (w * lag) ** 2))
paper.derive("9", w, 1 / lag, by=stationary(eq8, w, "maximum"))

x = quantity("x", unit="m", domain="nonnegative")
a = quantity("diffusivity", "a", unit="m^2/s", domain="positive")
u = quantity("u", unit="1")
depth = quantity("depth", r"\delta", unit="m", domain="positive")
eq10 = paper.assume("10", u, erf(x / (2 * sqrt(a * t))))
paper.claim("11", Eq(Derivative(u, t), a * Derivative(u, x, 2)), given=eq10)
paper.derive("11_wall", u, 0, by=substitute(eq10, {x: 0}))
paper.derive("11_slope", Derivative(u, x), 1 / sqrt(pi * a * t), by=substitute(differentiate(eq10, x), {x: 0}))
eq12 = paper.assume("12", depth, sqrt(pi * a * t))
paper.derive("13", depth, 1.77 * sqrt(a * lag), by=substitute(eq12, {t: lag}))

n = quantity("n", unit="1", domain="nonnegative", integer=True)
e, before = quantity("error", "e_n", unit="1"), quantity("last_error", "e_{n-1}", unit="1")
eq14 = paper.assume("14", e, before / 2)
paper.derive("15", e, 2**-n, by=recurrence(eq14, n, previous=before, start={0: 1}))

p, q = quantity("p", unit="1"), quantity("q", unit="1")
eq16 = paper.assume("16", Matrix([p + q, p - q]), Matrix([r, 0]))
paper.derive("17", p, r / 2, by=solve(eq16, [p, q]))
paper.derive("18", q, r / 2, by=solve(eq16, [p, q]))

emf = quantity("emf", "E", unit="mV", domain="positive")
heat = quantity("temperature", r"\theta", unit="degC")
eq19 = paper.assume("19", heat, 24.6 * emf**1.0 + 0.3, empirical=True, source="a calibration")
paper.number("bath", heat, "100 ± 2", given=[eq19, {emf: "4.1"}])
