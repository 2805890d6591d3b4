"""Equation (12) and Table 2."""

from sympy import Derivative, Eq, oo

from symgrind import column, curve, error, increasing, limit, solve, substitute

from .grinding_ratio import eq5
from .quantities import K, K_p, R, R_p, f, paper, share, sigma, sigma_f, sigma_p
from .specific_energy import eq6, eq11, shares

paper.section("Specific energy over grinding ratio", r"This ratio depends on the friction share, and not on \(f\).")

long_form = sigma_p * (1 + f / K_p * share / (1 - share)) / (K_p * (1 - share) + f * share)
paper.derive("12_quotient", sigma / K, long_form, given=[eq11, eq5])
eq12 = paper.derive("12", sigma / K, sigma_p / K_p * (1 / (1 - share)), by="eq12_quotient")
paper.derive("quotient_from", sigma / K, sigma_p / K_p, by=substitute(eq12, {share: 0}))
paper.derive("quotient_to", sigma / K, oo, by=limit(eq12, share, 1))
paper.claim("quotient_free_of_f", Eq(Derivative(long_form, f), 0), given="eq12_quotient")
reason = r"\(σ/K_ш\) is proportional to \(σ_р/K_{шр}\), and the paper does not say how far either factor can be changed"
paper.unchecked("sharpness_matters_less", r"Sharper grains lower \(σ/K_ш\) less than less friction does", reason=reason)

quotient = paper.assume("quotient", R, sigma / K, extension=True)
sharp_quotient = paper.assume("sharp_quotient", R_p, sigma_p / K_p, extension=True)
named = paper.derive("named", R, R_p / (1 - share), by=substitute(quotient, eq12), given=sharp_quotient,
                     note="(12), with each quotient as one quantity", extension=True)
paper.export("radial_stress", named, summary="radial force per area of the cut, with friction of the bond")
paper.claim("quotient_rises", increasing(R, share), given=named)
note = r"The friction share, from \(σ/K_ш\) measured now and on the freshly dressed wheel"
paper.derive("measured_share", share, 1 - R_p / R, by=solve(named, share), where=R_p <= R, note=note)
paper.export("share_from_radial_stress", "measured_share",
             summary=r"friction share, from \(σ/K_ш\) now and after dressing")
true_share = f * share / (f * share + K_p * (1 - share))
paper.claim("energy_share", Eq(sigma_f / sigma, share), given=[solve(eq6, sigma_f), eq11], at="after (12)",
    note="That share of the force is the share of friction in the energy",
    restated="the paper says in words that the one estimates the other",
    erratum=error(Eq(sigma_f / sigma, true_share), "(12) gives the share of friction in the radial force, which is "
        r"taken for its share in the energy. The two rise together, but the second is as a rule smaller, and needs "
        r"\(f/K_{шр}\) too",
        check=r"for \(K_{шр} = 0.6\), \(f = 0.2\) and half of the force, (11) gives \(σ = 4σ_р/3\): friction takes a "
            "quarter of the energy",
        effect=r"(12) alone, which is free of \(f\), gives only an upper bound on the share of energy, if "
            r"\(K_{шр} > f\)"))
paper.claim("energy_share_is_smaller", true_share <= share, where=K_p > f, extension=True)

growth = column(R / R_p, ["1", "1,33", "2,0", "4,0", "∞"], given=named)
table2 = paper.table("2", shares, growth, caption="The factor 1/(1 − friction share)")
formula = curve(share, R / R_p, over={share: (0, 0.9)}, given=named, label="(12)")
caption = r"The paper's Fig. 2: \(σ/K_ш\) against the friction share, as a multiple of its value in pure cutting"
paper.figure("radial_stress", formula, curve(share, R / R_p, over=table2, label="Table 2"), caption=caption)
