"""A damped oscillator that is driven by a harmonic force."""

from sympy import Derivative, cos, oo, sin, sqrt

from symgrind import Paper, curve, limit, solve_ode, stationary, substitute

paper = Paper("oscillator", title="The damped driven oscillator")
quantity = paper.quantity
w = quantity("frequency", r"\omega", unit="rad/s", domain="positive", typical=(1, 100), meaning="driving frequency")
w0 = quantity("natural", r"\omega_0", unit="rad/s", domain="positive", typical=(5, 50), meaning="natural frequency")
b = quantity("damping", r"\beta", unit="1/s", domain="positive", typical=(0.01, 3), meaning="rate of decay")
f = quantity("drive", "f", unit="m/s^2", domain="positive", typical=(0.1, 10), meaning="peak force over mass")
t = quantity("time", "t", unit="s", typical=(0.01, 0.2), meaning="time")
x = quantity("position", "x", unit="m", meaning="displacement")
A = quantity("amplitude", "A", unit="m", domain="positive", meaning="steady amplitude")

law = paper.assume("1", Derivative(x, t, 2) + 2 * b * Derivative(x, t) + w0**2 * x, f * cos(w * t), source="Newton")
detuning = w0**2 - w**2
size = detuning**2 + 4 * b**2 * w**2
steady = paper.derive("2", x, f * (detuning * cos(w * t) + 2 * b * w * sin(w * t)) / size, by=solve_ode(law, x, t))
swing = paper.assume("3", A, sqrt(x**2 + (Derivative(x, t) / w) ** 2), source="the amplitude of a harmonic motion")
amplitude = paper.derive("4", A, f / sqrt(size), by=substitute(swing, steady), export="amplitude")

light = 2 * b**2 < w0**2
peak = paper.derive("5", w, sqrt(w0**2 - 2 * b**2), by=stationary(amplitude, w, "maximum"), where=light)
paper.export("resonance", peak, summary="driving frequency of the greatest amplitude")
paper.derive("6", A, f / (2 * b * sqrt(w0**2 - b**2)), by=substitute(amplitude, peak))
paper.derive("7", A, f / abs(detuning), by=limit(amplitude, b, 0), note="With no damping")
paper.derive("8", A, oo, by=limit(substitute(amplitude, {w: w0}), b, 0), note="With no damping, at resonance")

curves = [curve(w, A, over={w: (1, 20)}, given={b: rate}, label=f"β = {rate}/s") for rate in (0.5, 1, 3)]
paper.figure("resonance", *curves, given=[amplitude, {w0: 10, f: 1}], caption="Resonance, for ω₀ = 10 rad/s")
