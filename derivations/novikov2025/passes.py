"""Equations (5) to (10) and Table 1: deflection pass by pass, and what sets its size."""

from sympy import Rational, exp, oo, pi, sqrt, tan

from symgrind import (
    Root,
    column,
    curve,
    decreasing,
    increasing,
    limit,
    misprint,
    recurrence,
    rounding,
    series,
    solve,
    substitute,
)

from .forces import eq3_ratio, eq4_angle
from .quantities import (
    B_0,
    K,
    K_g,
    K_p,
    P_fr,
    P_y,
    Pi,
    Q,
    Q_nom,
    R,
    S,
    V_d,
    V_k,
    V_t,
    a,
    a_1,
    c,
    eps,
    f,
    n,
    omega,
    paper,
    sigma,
    sigma_c,
    sigma_p,
    t,
    y,
    y_prev,
    y_s,
)

paper.section("Deflection pass by pass", "The paper quotes (5). Here it follows from the balance of one pass.")
MODEL = "our reconstruction of the model, which the paper does not print"
spring = paper.assume("spring", y, P_y / c, source=MODEL, extension=True)
power = paper.assume("power", P_y, sigma * Q / (K_g * V_k), source=MODEL, extension=True)
real_cut = paper.assume("real_cut", Q, S * V_d * (t + y_prev - y), source=MODEL, extension=True,
                        note="A pass also meets what the last one left")
nominal = paper.assume("nominal", Q_nom, S * V_d * t)
steady = paper.assume("steady", y_s, sigma * Q_nom / (K_g * c * V_k))
system = paper.assume("system", eps, 1 + K_g * c * V_k / (sigma * S * V_d), extension=True,
                      source=r"the paper's \(ε\) with the depth cancelled, since its own form is 0/0 in spark-out")
per_pass = paper.derive("per_pass", eps, 1 + K_g * c * V_k * t / (sigma * Q_nom), by=system, given=nominal)
paper.export("pass_refinement", system, summary="factor by which one pass of the wheel cuts the error")
one_pass = paper.derive("one_pass", y, (t + y_prev) / eps, by=solve(substitute(spring, power, real_cut), y),
                        given=system, extension=True)
passes = recurrence(one_pass, n, previous=y_prev, start={0: 0})
eq5 = paper.derive("5", y, y_s * (1 - eps**-n), by=passes, given=[steady, system, nominal])
paper.export("pass_deflection", eq5, summary="deflection after a number of equal passes, from none at the start")
paper.claim("grows_with_passes", increasing(y, n), given=eq5, note="The deflection grows with each pass")
paper.claim("settles_sooner", increasing(y, eps), given=eq5, note=r"It settles the sooner, the greater \(ε\) is")
eq6 = paper.derive("6", y, sigma * Q_nom / (K_g * c * V_k), by=limit(eq5, n, oo), given=steady)
paper.export("steady_deflection", eq6, summary="deflection in steady grinding")
paper.derive("6_preloaded", y, y_s, by=recurrence(one_pass, n, previous=y_prev, start={0: y_s}),
             given=[steady, system, nominal], note="With a preload of that size, it is steady from the first pass")
nth_cut = substitute(real_cut, {y_prev: eq5.expr.subs(n, n - 1)}, eq5)
paper.derive("full_depth", Q / (S * V_d), t, by=limit(nth_cut, n, oo), note="The real depth tends to the nominal one")
paper.claim("falls_with_stress", increasing(y, sigma), given=eq6, note="A lower cutting stress lessens the deflection")
for cure in (K_g, c, V_k):
    paper.claim(f"falls_with_{cure.name}", decreasing(y, cure), given=eq6)
paper.figure("deflection_against_passes",
    *(curve(n, y / y_s, over={n: (0, 20)}, given={eps: value}, label=f"ε = {value}") for value in (1.2, 1.5, 3)),
    given=eq5, caption="The deflection approaches its steady value, by (5); the paper's Fig. 2.")

paper.section("Friction of the bond, and the grain")
grains = paper.assume("grains", P_y - P_fr, sigma_p * Q / (K_p * V_k), where=[K_p > 0, P_fr < P_y],
                      source="the law of power, for the grains alone", extension=True)
eq7 = paper.derive("7", sigma / K_g, sigma_p / K_p / (1 - P_fr / P_y),
                   by=solve(substitute(grains, solve(power, Q)), sigma), export="radial_stress_with_friction",
                   note="Radial force per area of the cut, with friction of the bond")
paper.claim("friction_raises_it", increasing(sigma / K_g, P_fr), given=eq7,
            note=r"\(σ/K_ш\) rises with the share of friction")
paper.unchecked("hundredfold", r"Friction can raise \(σ/K_ш\) up to a hundredfold", reason="it is a measurement")
paper.figure("ratio_against_friction",
             curve(P_fr / P_y, sigma / K_g / (sigma_p / K_p), over={P_fr: (0, 0.9)}, given=[eq7, {P_y: 1}]),
             caption=r"\(σ/K_ш\) over its value in pure cutting, against the share of friction, by (7); the paper's "
                 "Fig. 3a.")

eq8_ratio = paper.derive("8_ratio", sigma_p / K, sigma_c / K**2 * (1 + sqrt(1 + K**2)),
                         by=substitute(eq3_ratio, {sigma: sigma_p}))
eq8 = paper.derive("8", sigma_p / K, sigma_c / 2 * (1 / tan(pi / 4 - omega / 2) ** 2 - 1), given=[eq8_ratio, eq4_angle],
                   export="radial_stress", note="Radial force per area of the cut, in pure cutting")
relative = sigma_p / K / sigma_c
slipped = ("2,56", rounding("2,41", "the half angle 22.5° seems to have been rounded to 22°, which gives 2.56",
                            check=r"at 45°, (8) is \(1 + \sqrt{2}\)", effect="none on the trend of the table"))
table1 = paper.table("1", {omega: [0, 10, 30, 45, 60, 80, 90]},
                     column(relative, ["0", "0,21", "1", slipped, "6,5", "65", "∞"], given=eq8),
                     caption="Radial stress over strength against the angle of action. The heading is our reading")
paper.unchecked("table1_heading", r"The heading is printed as \(σ_р/σ_{ст} · K_{різ}\)", at="Table 1", query=True,
                reason=r"its values are those of \(σ_р/(σ_{ст} K_{різ})\), and we read it so; brackets would help")
paper.claim("rises_with_angle", increasing(relative, omega), given=eq8,
            note=r"\(σ_р/K_{різ}\) rises with the angle of action")

depth = sqrt(a / (2 * R))
sphere = paper.assume("sphere", K_p, 2 * depth - f, source="a small-angle law for a spherical grain, quoted",
                      export="grain_ratio")
blunt = substitute(series(eq3_ratio, K, order=0), {K: K_p, sigma: sigma_p}, sphere)
sphere_stress = paper.derive("sphere_stress", sigma_p, sigma_c / (depth - f / 2), by=blunt, where=depth > f / 2,
                             export="grain_stress",
                             note=r"The stress of a spherical grain is (3) for a small \(K_{різ}\)")
sphere_ratio = paper.derive("sphere_ratio", sigma_p / K_p, sigma_c / (depth - f / 2), given=[sphere_stress, sphere],
    at="after Table 1, for a spherical grain", restated=r"the left side is ours: the text repeats \(σ_р\) there",
    erratum=misprint(sigma_c / (2 * (depth - f / 2) ** 2), r"where the text announces a ratio, the formula for \(σ_р\) "
        "stands a second time; this may well be a fault of the extraction",
        check=r"divide \(σ_р\) by the \(K_{ш,р}\) of the same sentence",
        effect="none: what the text says of the ratio holds for the corrected form"))
paper.claim("thicker_is_easier", decreasing(sigma_p / K_p, a), given=sphere_ratio,
            note=r"\(σ_р/K_{ш,р}\) falls as \(a/R\) grows")
paper.claim("smoother_is_easier", increasing(sigma_p / K_p, f), given=sphere_ratio,
            note=r"A lower \(f\) lowers \(σ_р/K_{ш,р}\)")
threshold = paper.derive("threshold", a_1, R * f**2 / 2, by=solve(substitute(sphere, {K_p: 0}), a),
                         export="least_cut_thickness", note=r"Cutting starts at \(a/R = f²/2\)")
paper.claim("cuts_above_threshold", K_p > 0, given=sphere, where=a / R > f**2 / 2, note="A thicker cut forms a chip")
paper.derive("no_cutting", sigma_p / K_p, oo, by=limit(sphere_ratio, a, threshold.expr, "+"),
             note=r"At the threshold \(σ_р/K_{ш,р}\) is unbounded")
for friction, value in (("0,2", "0,02"), ("0,3", "0,045"), ("0,4", "0,08")):
    paper.number(f"threshold_at_{friction[-1]}_tenths", a_1 / R, value, given=[threshold, {f: friction}])
paper.unchecked("threshold_trials", "These thresholds match experiments", reason="the data, from [3], are not given")
paper.figure(
    "ratio_against_thickness",
    *(
        curve(a / R, sigma_p / K_p / sigma_c, over={a: (f0**2 * 0.75, 0.5)}, given={f: f0}, label=f"f = {f0}")
        for f0 in (0.2, 0.3, 0.4)
    ),
    given=[sphere_ratio, {R: 1}],
    log="y",
    caption=r"\(σ_р/K_{ш,р}\) of a spherical grain, over the strength, against the thickness of the cut; the "
    "paper's Fig. 3b.",
)

paper.section("One pass or many")
eq9 = paper.derive("9", y, sigma * Q_nom / (K * c * V_t), by=substitute(eq6, {K_g: K, V_k: V_t}))
paper.export("turning_deflection", eq9, summary="deflection in turning")
turning_rate = paper.assume("turning_rate", Q_nom, S * V_t * t)
paper.claim("speed_helps", decreasing(y, V_t), given=eq9, note="At a given output, faster cutting deflects less")
paper.claim("smaller_cut", decreasing(S * t, V_t), given=solve(turning_rate, S), where=t > 0,
            note="That is because the same output then needs a smaller feed or depth")
paper.claim("speed_yields", increasing(Q_nom, V_t), given=solve(eq9, Q_nom), where=y > 0,
            note="At a given deflection, faster cutting gives more output")
compliance = paper.assume("compliance", B_0, sigma * Q_nom / (c * K_g * V_k * Pi))
equal_depths = paper.assume("equal_depths", t, Pi / n, source=r"the allowance is fed in \(n\) equal passes")
eq10 = paper.derive("10", y, B_0 * Pi * (1 - 1 / (1 + 1 / (B_0 * n)) ** n),
                    by=substitute(eq5, steady, per_pass, equal_depths), given=compliance)
paper.export("multipass_deflection", eq10, summary="deflection once an allowance is fed in equal passes")
paper.claim("rises_with_passes", increasing(y, n), given=eq10, extension=True,
            note="More passes never lessen the deflection")
endless = paper.derive("endless", y, B_0 * Pi * (1 - exp(-1 / B_0)), by=limit(eq10, n, oo), extension=True)
rise = endless.expr / eq10.expr.subs(n, 1)
note = r"The deflection is almost constant in \(n\): from one pass to endlessly many it rises by less than 30 %"
paper.claim("almost_constant", y / eq10.expr.subs(n, 1) < Rational(13, 10), given=endless, note=note)
worst = Root(rise.diff(B_0), B_0, Rational(1, 10), 2)
paper.number("worst_compliance", worst, "0.557637", extension=True, note="Where that rise is greatest")
paper.number("worst_rise", rise, "1.29843", given={B_0: worst}, extension=True, note="The greatest rise")
paper.figure("deflection_at_fixed_output",
    *(curve(n, y / Pi, over={n: (1, 20)}, given={B_0: value}, label=f"B = {value}") for value in (0.1, 0.56, 2)),
    given=eq10, caption="Deflection over allowance against the number of passes, by (10); the paper's Fig. 4.")
