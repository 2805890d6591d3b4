"""Equations (3) and (4)."""

from sympy import oo, sqrt, tan

from symgrind import curve, decreasing, increasing, limit, solve, substitute

from .quantities import V, a, c_p, chip_share, h, lam, paper, rho, shear, sigma, theta

paper.section("Temperature", "At high speed the chip takes all the heat, and its temperature levels off.")

eq3 = paper.assume("3", theta, sigma / (c_p * rho * (1 + h / a)), source="quoted approximate law")
eq4 = paper.assume("4", h / a, sqrt(lam / (c_p * rho * a * V * tan(shear))), source="quoted law")
layer = paper.derive("layer", h, sqrt(lam * a / (c_p * rho * V * tan(shear))), by=solve(eq4, h), extension=True,
                     export="heated_depth")
paper.export("chip_temperature", eq3, given=eq4)
paper.unchecked("shear_and_speed", "The shear angle rises with speed", reason="known from experiments")
paper.claim("layer_thins_with_speed", decreasing(h / a, V), given=layer)
paper.claim("layer_thins_with_shear", decreasing(h / a, shear), given=layer)

heat = paper.assume("heat", chip_share, c_p * rho * theta / sigma, source="heat in the chip over work", extension=True)
paper.export("chip_heat_share", heat, given=[eq3, eq4])
paper.claim("chip_takes_more_heat", increasing(chip_share, V), given=[heat, eq3, layer])
note = r"The paper expects \(σ\) to fall with speed, but gives no law for that, so \(σ\) is held fixed here"
paper.claim("temperature_rises", increasing(theta, V), given=[eq3, layer], note=note)
paper.derive("factor_at_high_speed", 1 + h / a, 1, by=limit(substitute(1 + h / a, layer), V, oo))
note = "The limit, which is printed as σ/c·ρ, in the way that the paper writes J/kg·K"
ceiling = paper.derive("temperature_limit", theta, sigma / (c_p * rho), by=limit(substitute(eq3, layer), V, oo),
                       note=note)
paper.export("limiting_temperature", ceiling, summary="temperature rise of the chip at very high speed")
paper.claim("below_the_limit", theta < ceiling.expr, given=eq3)

reason = "the paper gives no material, cut or tolerance; an example of ours follows"
paper.unchecked("level_above_100", "Above 100 m/s the temperature is all but constant", reason=reason)
steel = {c_p: "460", rho: "7800", lam: "40", a: "0.1 mm", shear: "30", sigma: "4 GPa"}
note = "A chip of steel is near its limit at 100 m/s"
paper.number("steel_at_100", chip_share, "0.958", given=[heat, eq3, layer, steel, {V: 100}], note=note, extension=True)
needed = lam / (c_p * rho * a * tan(shear)) * (chip_share / (1 - chip_share)) ** 2
paper.derive("speed_for_share", V, needed, by=solve(substitute(heat, eq3, layer), V), extension=True)
paper.export("speed_for_chip_share", "speed_for_share", summary="speed at which the chip takes a share of the heat")

paper.figure("temperature", curve(V, theta, over={V: (0.05, 150)}, given=[eq3, layer], label="(3) with (4)"),
             curve(V, theta, over={V: (0.05, 150)}, given=ceiling, label="limit"), given=steel,
             caption=r"The paper's Fig. 1: temperature against speed, for steel with \(σ = 4\) GPa in a 0.1 mm cut at "
                 r"\(β\) = 30° (our values)")
note = "Usual speeds are at most 2 m/s; high speeds, of the order of 10 000 m/min, give over ten times the output"
paper.unchecked("practice", note, reason="industrial experience")
paper.unchecked("non_metals", "In cutting non-metals nearly all heat goes into the tool", reason="not in the model")
