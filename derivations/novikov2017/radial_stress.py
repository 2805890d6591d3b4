"""Equation (12) and Table 2."""

from sympy import Derivative, Eq, oo

from symgrind import column, curve, increasing, limit, solve, substitute

from .grinding_ratio import eq5
from .quantities import K, K_p, R, R_p, f, paper, share, sigma, sigma_p
from .specific_energy import eq11, shares

paper.section("Specific energy over grinding ratio", "This ratio depends on the friction share, and not on f.")

long_form = sigma_p * (1 + f / K_p * share / (1 - share)) / (K_p * (1 - share) + f * share)
note = "The paper cites (5) and (6); the numerator is (11)"
paper.derive("12_quotient", sigma / K, long_form, given=[eq11, eq5], note=note)
eq12 = paper.derive("12", sigma / K, sigma_p / K_p * (1 / (1 - share)), by="eq12_quotient")
paper.derive("quotient_from", sigma / K, sigma_p / K_p, by=substitute(eq12, {share: 0}), note="At a share of 0")
paper.derive("quotient_to", sigma / K, oo, by=limit(eq12, share, 1), note="As the share tends to 1")
paper.claim("quotient_free_of_f", Eq(Derivative(long_form, f), 0), given="eq12_quotient")
reason = "σ/K is proportional to σр/Kр, and the paper does not say how far either factor can be changed"
paper.unchecked("sharpness_matters_less", "Sharper grains lower σ/K less than less friction does", reason=reason)

quotient = paper.assume("quotient", R, sigma / K, extension=True)
sharp_quotient = paper.assume("sharp_quotient", R_p, sigma_p / K_p, extension=True)
named = paper.derive("named", R, R_p / (1 - share), by=substitute(quotient, eq12), given=sharp_quotient,
                     note="(12), with each quotient as one quantity", extension=True)
paper.export("radial_stress", named, summary="radial force per area of the cut, with friction of the bond")
paper.claim("quotient_rises", increasing(R, share), given=named)
note = "The friction share, from σ/K measured now and on the freshly dressed wheel"
paper.derive("measured_share", share, 1 - R_p / R, by=solve(named, share), where=R_p <= R, note=note)
paper.export("share_from_radial_stress", "measured_share", summary="friction share, from σ/K now and after dressing")

growth = column(R / R_p, ["1", "1,33", "2,0", "4,0", "∞"], given=named)
table2 = paper.table("2", shares, growth, caption="The factor 1/(1 − friction share)")
formula = curve(share, R / R_p, over={share: (0, 0.9)}, given=named, label="(12)")
caption = "The paper's Fig. 2: σ/K against the friction share, as a multiple of its value in pure cutting"
paper.figure("radial_stress", formula, curve(share, R / R_p, over=table2, label="Table 2"), caption=caption)
