"""Equations (6) to (11), and Table 1."""

from sympy import Eq, oo

from symgrind import column, curve, decreasing, increasing, limit, misprint, solve, substitute

from .grinding_ratio import bond_force, coulomb, cutting, eq2, eq5, example, radial, share_of, sharp, tangential
from .quantities import K, K_p, P_y, P_yf, P_yp, P_z, P_zf, P_zp, S, alpha, f, paper, share, sigma, sigma_f, sigma_p

paper.section("Specific energy", "It is the sum of cutting and friction, and has no bound as friction takes over.")

energy = paper.assume("energy", sigma, P_z / S)
of_cutting = paper.assume("energy_of_cutting", sigma_p, P_zp / S)
of_friction = paper.assume("energy_of_friction", sigma_f, P_zf / S)
eq6 = paper.derive("6", sigma, sigma_p + sigma_f, by=substitute(energy, tangential), given=[of_cutting, of_friction])

law = paper.derive("7_law", P_zf, f * P_yf, by=bond_force)
rest = paper.derive("7_difference", P_zf, f * (P_y - P_yp), by=substitute(law, solve(radial, P_yf)))
slip = misprint(f * (P_z / K - P_zp / K_p), "the minus of the link before it has become a plus",
                check=r"put \(P_y = P_z/K_ш\) and \(P_{y\,р} = P_{z\,р}/K_{шр}\) into \(f(P_y - P_{y\,р})\)",
                effect="none: (9) and all after it follow from the minus")
eq7 = paper.derive("7", P_zf, f * (P_z / K + P_zp / K_p), by=substitute(rest, solve(eq2, P_y), solve(cutting, P_yp)),
                   erratum=slip)
balance = substitute(eq6, of_friction, eq7, solve(energy, P_z), solve(of_cutting, P_zp))
as_printed = sigma_p + f * (sigma / K + sigma_p / K_p)
slip = misprint(sigma_p + f * (sigma / K - sigma_p / K_p), "the plus of (7) is carried over", repeats=eq7)
eq8 = paper.derive("8", sigma, as_printed, by=balance, erratum=slip)
eq9 = paper.derive("9", sigma, sigma_p * (1 - f / K_p) / (1 - f / K), by=solve(eq8, sigma), where=[sharp, f < K])
paper.export("energy_from_grinding_ratio", eq9, summary="specific energy of grinding, from a measured grinding ratio")

halfway = [eq5, example, {share: "0.5"}]
paper.number("example", sigma / sigma_p, "1.33333", given=[eq9, *halfway], extension=True)
with_plus = solve(Eq(sigma, as_printed), sigma)
paper.number("example_with_plus", sigma / sigma_p, "2.66667", given=[with_plus, *halfway], extension=True)

paper.claim("energy_falls_with_ratio", decreasing(sigma, K), given=eq9)
paper.derive("energy_at_best_ratio", sigma, sigma_p, by=substitute(eq9, {K: K_p}))
paper.derive("energy_at_worst_ratio", sigma, oo, by=limit(eq9, K, f, "+"), where=sharp)
paper.unchecked("burns", "This explains the heat of grinding and the burns that it leaves", reason="a physical reading")
paper.claim("energy_rises_with_friction_term", increasing(sigma, sigma_f), given=eq6)
paper.unchecked("reference_to_20", "The friction term is cited as the second term of (20)", at="before (10)",
                reason="the paper ends at (16); (6) seems to be meant", query=True)

paper.derive("10_first", sigma, sigma_p + sigma_p * (1 - f / K_p) / (1 - f / K) - sigma_p, by=eq9)
below = 1 / f - 1 / K
reason = "the fraction bar in the numerator is too long; this looks like a fault of the extraction"
slip = misprint(sigma_p + sigma_p * (1 / K - 1 / K_p) / below, reason, effect="none: the last form is right",
                check=r"at \(K_ш = K_{шр}\) the second term must vanish, as it does in the other two forms")
paper.derive("10_middle", sigma, sigma_p + sigma_p * (1 / (K - 1 / K_p)) / below, by=eq9, erratum=slip,
             at="(10), the middle form")
eq10 = paper.derive("10", sigma, sigma_p + sigma_p * f / K_p * (K_p - K) / (K - f), by=eq9)

second = substitute(solve(eq6, sigma_f), eq10)
slip = misprint(0, r"the second term of (10) starts from 0; it is the whole of \(σ\) that starts from \(σ_р\)",
                check=r"its factor \(K_{шр} - K_ш\) is zero there",
                effect="none: after Table 1 the paper itself finds that either term may be the greater")
paper.derive("second_term_from", sigma_f, sigma_p, by=substitute(second, {K: K_p}), erratum=slip, at="after (10)",
             restated="the paper says this in words")
paper.derive("second_term_to", sigma_f, oo, by=limit(second, K, f, "+"), where=sharp)
even = K_p / (K_p + f)
reason = r"the second term is called the greater, which it is only above the share \(K_{шр}/(K_{шр} + f)\)"
slip = misprint((sigma_f - sigma_p) * (share - even) >= 0, reason, repeats="second_term_from")
paper.claim("second_term_larger", sigma_f > sigma_p, given=[second, eq5], erratum=slip, at="earlier in that sentence")

eq11 = paper.derive("11", sigma, sigma_p + sigma_p * f / K_p * share / (1 - share), by=substitute(eq10, eq5))
paper.export("specific_energy", eq11, summary="specific energy of grinding, with friction of the bond")
odds = paper.assume("odds", alpha, 1 / (1 / share - 1))
with_odds = paper.derive("11_inverse", sigma, sigma_p + sigma_p * f / K_p * (1 / (1 / share - 1)), by=eq11)
paper.derive("energy_without_friction", sigma, sigma_p, by=substitute(eq11, {share: 0}))
paper.derive("energy_unbounded", sigma, oo, by=limit(eq11, share, 1))
paper.unchecked("reference_to_7", "Fig. 1b is cited as the graph of (7)", at="after (11)", query=True,
                reason="(7) gives a force; (9) seems to be meant")
for cause in (share, sigma_p, f):
    paper.claim(f"energy_rises_with_{cause.name}", increasing(sigma, cause), given=eq11, where=share > 0)
paper.claim("energy_falls_with_cutting_ratio", decreasing(sigma, K_p), given=eq11, where=share > 0)

caption = (r"The paper's Fig. 1b: specific energy against the friction share, for \(K_{шр} = 0.6\) and \(f = 0.2\) "
           "(our values)")
rising = curve(share, sigma / sigma_p, over={share: (0, 0.95)})
paper.figure("specific_energy", rising, given=[eq11, example, {sigma_p: 1}], caption=caption)

shares = {share: ["0", "0,25", "0,5", "0,75", "1,0"]}
note = "The form that is defined at a share of 0"
plain_odds = paper.derive("odds_from_zero", alpha, share / (1 - share), by=odds, note=note, extension=True)
paper.table("1", shares, column(alpha, ["0", "0,33", "1,0", "3,0", "∞"], given=plain_odds), caption=r"The factor \(α\)")

# From the forces, since (11) came by way of (9), which is 0/0 at the end f = Kр of the range below.
forces = [of_friction, of_cutting, coulomb, cutting, share_of, radial]
friction_term = paper.derive("friction_term", sigma_f, sigma_p * f / K_p * share / (1 - share), given=forces,
                             note="The second term of (11) is the energy of friction", export="friction_energy")
equal_terms = substitute(Eq(sigma_f, sigma_p), friction_term)
note = "The friction share at which friction takes as much energy as cutting"
paper.derive("even", share, even, by=solve(equal_terms, share), note=note, extension=True)
paper.export("break_even_share", "even", summary="friction share at which friction takes as much energy as cutting")
paper.unchecked("ratio_range", r"\(f/K_ш\) lies between about 0.3 and 1", reason="an empirical range")
slip = misprint(f / K_p, r"the range 0.3 to 1.0 is given for \(f/K_ш\), but it is used for the \(f/K_{шр}\) of (11)",
                check=r"the terms of (11) are equal at a share of 0.75 if \(f/K_{шр} = 1/3\); by (5), \(f/K_ш\) is "
                    "then 2/3",
                effect=r"none: the shares 0.5 to 0.75 are right for that range of \(f/K_{шр}\)")
at_balance, note = [solve(equal_terms, f), eq5], "Where the two terms are equal"
paper.number("even_at_075", f / K, "0,3", given=[*at_balance, {share: "0,75"}], note=note, erratum=slip,
             at="after Table 1", restated="we pair the ends of the paper's two ranges")
paper.number("even_at_05", f / K, "1,0", given=[*at_balance, {share: "0,5"}], note=note)
paper.claim("friction_larger_beyond", sigma_f > sigma_p, given=friction_term, where=share > even)
