"""Equations (1) to (5)."""

from sympy import Derivative, Eq

from symgrind import curve, decreasing, differentiate, increasing, limit, misprint, solve, substitute

from .quantities import K, K_p, P_y, P_yf, P_yp, P_z, P_zf, P_zp, f, paper, share

paper.section("The grinding ratio", "Each force is split into cutting by the grains and friction of the wheel's bond.")
paper.unchecked("friction_dominates", "Friction takes far more energy than cutting", reason="quoted from experiments")

eq1 = paper.assume("1", K, f + K_p, source="quoted from Uzunyan (2003); the paper rejects it, and nothing rests on it")
eq2 = paper.assume("2", K, P_z / P_y)
tangential = paper.assume("tangential", P_z, P_zp + P_zf, source="the forces on grains and bond add up")
radial = paper.assume("radial", P_y, P_yp + P_yf, source="the forces on grains and bond add up")
parts = paper.derive("2_parts", K, (P_zp + P_zf) / (P_yp + P_yf), by=substitute(eq2, tangential, radial))
cutting = paper.assume("cutting", K_p, P_zp / P_yp)
coulomb = paper.assume("coulomb", f, P_zf / P_yf, source="Coulomb's law of friction")
grain_force, bond_force = solve(cutting, P_zp), solve(coulomb, P_zf)
share_of = paper.assume("share", share, P_yf / P_y, source="our name for the ratio that the paper writes out")

note = (r"(1) follows only if the bond bears no radial force, and \(f\) is redefined as its friction over the grains' "
        "force")
paper.derive("sum_rule", K, eq1.expr, by=substitute(parts, {P_yf: 0}), given=[cutting, {f: P_zf / P_yp}], note=note,
             extension=True)
paper.derive("sum_rule_with_own_f", K, K_p, by=substitute(parts, bond_force, {P_yf: 0}), given=cutting, extension=True,
             note=r"With the paper's own \(f\), that term is missing")
paper.unchecked("sum_rule_condition", r"(1) is said to hold if \(P_{y\,тр} = 0\)", at="after (2)", query=True,
                reason=r"with the \(f\) of (3), that gives \(K_ш = K_{шр}\); (1) needs \(f\) to mean "
                    r"\(P_{z\,тр}/P_{y\,р}\). Is that how [4] defines it? The paper rejects (1) either way")
note = "With no radial force on the bond there is no friction"
paper.derive("no_friction", P_zf, 0, by=limit(bond_force, P_yf, 0), note=note)

eq3 = paper.derive("3", K * P_y, K_p * P_yp + f * P_yf, given=[eq2, tangential, cutting, coulomb])
ratio_by_forces = substitute(solve(eq3, K), solve(radial, P_yp), solve(share_of, P_yf))
eq4 = paper.derive("4", (K_p - K) / (K_p - f), share, by=ratio_by_forces)
possible = [f < K, K_p >= K]
paper.derive("share_by_ratio", share, (K_p - K) / (K_p - f), by=solve(eq4, share), where=possible, extension=True)
paper.export("share_from_grinding_ratio", "share_by_ratio", summary="friction share, from a measured grinding ratio")

sharp = K_p > f  # The paper takes this for granted: the grains cut better than the bond rubs.
by_4 = solve(eq4, K)
paper.derive("pure_cutting", K, K_p, by=substitute(by_4, {share: 0}),
             note=r"Without friction, \(K_ш\) is that of cutting")
paper.claim("numerator_smaller", K_p - K < K_p - f, given=by_4, where=sharp)
paper.claim("above_friction", f < K, given=by_4, where=sharp)
paper.claim("gap_widens", increasing(K_p - K, share), given=by_4, where=sharp)
note = r"A grinding ratio below \(f\) would need a share above 1"
paper.claim("below_friction", (K_p - K) / (K_p - f) > 1, where=[sharp, f > K], note=note)
note = "A higher grinding ratio means a smaller share of friction"
paper.claim("share_falls_with_ratio", decreasing(share, K), given="share_by_ratio", note=note)

cut, rubbed = K_p * (1 - share), f * share
eq5 = paper.derive("5", K, cut + rubbed, by=ratio_by_forces)
paper.export("grinding_ratio", eq5, summary="tangential over radial force, with friction of the bond")
slip = misprint("bond_radial > 0", r"\(K_ш = f > 0\) stands where a force is named; the bond's radial force is meant",
                check=r"by (5), \(K_ш = f\) only if \(K_{шр} = f\) or the bond bears the whole force", effect="none")
paper.claim("contact_force", Eq(K, f), given=[eq5, solve(coulomb, P_yf)], where=P_zf > 0, erratum=slip,
            at="after (2)")
paper.claim("first_term_falls", decreasing(cut, share))
paper.claim("second_term_rises", increasing(rubbed, share))
paper.derive("first_term_ends", cut, 0, by=limit(cut, share, 1))
paper.derive("second_term_ends", rubbed, f, by=limit(rubbed, share, 1))

slope = paper.derive("slope", Derivative(K, share), f - K_p, by=differentiate(eq5, share), extension=True)
note = "The slope is zero only if the grains cut no better than the bond rubs"
level = paper.derive("level", K_p, f, by=solve(slope.expr, K_p), note=note, extension=True)
note = r"A zero slope locates no extremum, as the paper goes on to find, since \(K_ш\) is then the same at every share"
paper.derive("zero_slope", K, f, by=substitute(eq5, level), note=note)
note = r"Below a share of 1, \(K_ш = f\) and a zero slope are therefore the same condition"
paper.claim("slope_by_ratio", Eq(Derivative(K, share), (f - K) / (1 - share)), given=eq5, note=note, extension=True)
paper.derive("second_derivative", Derivative(K, share, 2), 0, by=differentiate(eq5, share, 2))
note = r"\(K_ш\) has no extremum, and falls all the way; this needs \(K_{шр} > f\), which the paper does not state"
paper.claim("ratio_falls", decreasing(K, share), given=eq5, where=sharp, note=note)
paper.claim("ratio_rises", increasing(K, share), given=eq5, where=K_p < f, extension=True)
paper.derive("pure_friction", K, f, by=limit(eq5, share, 1))

example = {K_p: "0.6", f: "0.2"}
caption = (r"The paper's Fig. 1a: the grinding ratio against the friction share, for \(K_{шр} = 0.6\) and \(f = 0.2\) "
           "(our values)")
paper.figure("grinding_ratio", curve(share, K, over={share: (0, 1)}), given=[eq5, example], caption=caption)
