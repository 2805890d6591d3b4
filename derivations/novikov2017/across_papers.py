"""Our comparison with Novikov (2025), which quotes the result of this paper."""

from symgrind import load, substitute

from .grinding_ratio import share_of
from .quantities import K, K_p, P_y, P_yf, paper, sigma, sigma_p
from .radial_stress import eq12

paper.section("Against Novikov (2025)", r"The later paper uses the same law for \(σ/K_ш\) against the friction share.")

later = load("novikov2025")
ours = {"cutting_stress": sigma, "grinding_ratio": K, "pure_stress": sigma_p, "pure_ratio": K_p}
ours |= {"friction_force": P_yf, "radial_force": P_y}
theirs = substitute(later["eq7"], {later.symbol(name): quantity for name, quantity in ours.items()})
note = "(12) is (7) of the later paper"
paper.derive("same_as_2025", sigma / K, eq12.expr, by=theirs, given=share_of, note=note, extension=True)
