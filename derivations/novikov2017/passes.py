"""Equations (13) and (14)."""

from sympy import Eq, oo

from symgrind import curve, increasing, limit, misprint, solve, substitute

from .grinding_ratio import example, radial, share_of
from .quantities import K_p, P_y, P_yf, P_yp, c, f, n, paper, share, sigma, sigma_f, sigma_p, t, t_f, y_1, y_2
from .specific_energy import eq6, with_odds

paper.section("Deflection and passes", "The friction share is tied to the deflection that builds up pass by pass.")

grain_spring = paper.assume("grain_spring", P_yp, c * y_1, source="a linear spring")
bond_spring = paper.assume("bond_spring", P_yf, c * y_2, source="a linear spring")
springs = paper.derive("springs", P_y, c * y_1 + c * y_2, by=substitute(radial, grain_spring, bond_spring))
lag = paper.assume("lag", y_1, t - t_f, where=t_f < t, source="the depth that one pass leaves uncut")
built_up = paper.assume("built_up", y_2, n * (t - t_f), where=t_f < t, source="each pass leaves as much")

middle = 1 / ((y_1 + y_2) / y_2 - 1)
slip = misprint(Eq(1 / (P_y / P_yf - 1), middle), "the ratio of forces is upside down",
                check=r"the share is below 1, so the printed left side is negative: it is \(−(n + 1)\), not \(n\)",
                effect="none: (14) uses the right form")
eq13 = paper.derive("13", 1 / (P_yf / P_y - 1), middle, given=[springs, bond_spring], erratum=slip)
paper.claim("13_middle", Eq(middle, y_2 / y_1, evaluate=False))
paper.derive("13_last", y_2 / y_1, n, given=[lag, built_up])
chain = substitute(eq13, "eq13_middle", "eq13_last")
ends = paper.derive("odds_by_passes", 1 / (1 / share - 1), n, by=chain, given=share_of,
                    note="The two ends of (13), once corrected")
paper.derive("share_by_passes", share, n / (n + 1), by=solve(ends, share), extension=True)
paper.export("share_after_passes", "share_by_passes", summary="friction share after a number of passes")

eq14 = paper.derive("14", sigma, sigma_p + sigma_p * f / K_p * n, by=substitute(with_odds, solve(ends, share)))
paper.export("energy_after_passes", eq14, summary="specific energy of grinding after a number of passes")
paper.claim("energy_rises_with_passes", increasing(sigma, n), given=eq14)
paper.derive("energy_after_many_passes", sigma, oo, by=limit(eq14, n, oo))
paper.claim("friction_larger_after", sigma_f > sigma_p, given=[solve(eq6, sigma_f), eq14], where=n > K_p / f)
caption = r"Specific energy against the number of passes by (14), for \(K_{шр} = 0.6\) and \(f = 0.2\) (our values)"
paper.figure("passes", curve(n, sigma / sigma_p, over={n: (1, 12)}), given=[eq14, example, {sigma_p: 1}],
             caption=caption)
