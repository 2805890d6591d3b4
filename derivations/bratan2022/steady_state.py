"""The steady state over several contacts, and the approximate formula (5) for it."""

from sympy import Min, Piecewise, Sum, exp, log, pi, sqrt

from symgrind import Root, decreasing, misprint, substitute

from .probability import P, a, a_y, eq2, exponent, grains, our_wheel
from .quantities import D_e, H_u, K_c, Psi, beta, dr, example, n_g, paper, phase, quantity, rho, t_f, v_k, v_u, y
from .removal import a_0, angle, psi_any_phase, split

n = quantity("contacts", "n", unit="1", domain="[1, oo)", typical=(2, 12), integer=True,
             meaning="number of contacts that renew the relief of the surface")
i = quantity("contact", "i", unit="1", domain="nonnegative", typical=(0, 11), integer=True,
             meaning="index of a contact")
y_n = quantity("first_level", "y_{j-n}", unit="µm", domain="nonnegative", typical=(0, 3),
               meaning=r"level at the first of \(n\) contacts")
Psi_0 = quantity("first_vibration_term", r"\Psi_{j0}", unit="m^2.5", typical=(0, 2e-13),
                 meaning="vibration term of the first contact")
x = quantity("trial_removal", "x", unit="µm", domain="nonnegative", typical=(0, 4),
             meaning="a trial value of the removal")

paper.section("The steady state")
rate = 2 * pi * grains / (5 * v_u * H_u**1.5)
one_contact = paper.derive("exponent_with_psi", a, rate * sqrt(D_e) * ((t_f - y) ** 2.5 + Psi),
                           by=substitute(exponent, split), extension=True)
first_contact = paper.derive("first_exponent", a_0, rate * sqrt(D_e) * ((t_f - y_n) ** 2.5 + Psi_0),
    by=substitute(one_contact, {y: y_n, Psi: Psi_0}), extension=True,
    note=r"The same, for the first of \(n\) contacts.")

first, later = (t_f - y_n) ** 2.5 + Psi_0, (t_f - (y_n - i * dr)) ** 2.5
several = paper.derive(
    "steady_probability", P, 1 - exp(rate * (first + Sum(later + i * Psi, (i, 1, n - 1)))), where=[y_n <= t_f],
    by=substitute(eq2, {a_y: a_0, a: Sum(a, (i, 1, n - 1))}, first_contact, one_contact, {y: y_n - i * dr}),
    erratum=misprint(
        1 - exp(-rate * sqrt(D_e) * (first + Sum(later + Psi, (i, 1, n - 1)))),
        r"the exponent lacks the minus of (2) and the factor \(\sqrt{D_e}\); and each contact adds its \(Ψ\) once, so "
        r"the last term needs no factor \(n − 1\)",
        check="as printed, the probability is negative", effect="none that can be traced, as (5) is not derived",
    ),
    at="between (4) and (5)", restated="the paper prints three terms; the sum is our reading of them",
)
paper.export("probability_after_contacts", several,
             summary=r"probability that the material is gone after \(n\) contacts",
             needs={"the vibration term must not outweigh the depth of the first contact": first >= 0})

reach = t_f - (n - i) * x  # the contact number i found the new surface (n − i)x deep
cutting = Sum(Piecewise((reach**2.5 + Psi * Min(1, 100 * reach / t_f), reach > 0), (0, True)), (i, 0, n - 1))
balance = paper.assume("steady_balance", P, 1 - exp(-rate * sqrt(D_e) * cutting), extension=True,
    source=r"the corrected probability at the new surface, if each contact removes \(x\); a contact that does not "
        r"reach that level adds nothing, and its \(Ψ\) fades out over the last 1 % of the depth")
steady = paper.assume("steady_removal", dr, Root(P - beta, x, 0, 1.1 * t_f), extension=True,
    source=r"the removal at which that probability is \(β_m\); the paper too finds it numerically")
demand = -log(1 - beta) / (rate * sqrt(D_e))
our_state = [{beta: "0,5", n: 3}, our_wheel, psi_any_phase, angle, *example]
paper.export("steady_removal", steady, given=[balance], summary="steady removal per contact, over a number of contacts",
    needs={
        "these contacts do not reach the boundary probability even at the outer surface, so they remove nothing":
            n * (t_f**2.5 + Psi) > demand,
    },
    example=[{phase: 0}, *our_state],
    note=r"As in the paper, the vibration term keeps its value at the outer surface, \(y = 0\), for each contact. The "
        "example is row 5 of its Table 1, where it has 3.60 µm. It gives no working layer or boundary probability, so "
        "those are ours; the thinner the layer, the more is removed.")
for name, at, value in [("0", 0, "3,70515"), ("half_pi", pi / 2, "2,07587"), ("pi", pi, "1,13262")]:
    paper.number(f"steady_removal_phase_{name}", dr, value, by=substitute(steady, balance),
                 given=[{phase: at}, *our_state], extension=True)

paper.unchecked("only_numerical", "The removal can be found only numerically.",
    reason=r"(4) is explicit once the \(a_k\) are known; for the steady state we know of no closed form, nor of a "
        "proof")
paper.unchecked("contact_count", "Between 2 and 12 contacts renew the surface.",
                reason="quoted from the paper's reference 4")
eq5 = paper.assume("5", dr,
    t_f**2 / (7 * pi / 15 * t_f + 13 * pi / 3 * (v_u / (K_c * (v_k + v_u) * n_g * sqrt(D_e * rho))) + Psi**0.4),
    where=["vibration_term >= 0"], source="offered as an approximate solution, with no derivation")
paper.export("approximate_removal", eq5, summary="approximate radial removal per contact, from the vibration term")
paper.export("approximate_removal_at_phase", eq5, given=[psi_any_phase, angle],
             summary="approximate radial removal per contact, from the amplitude, frequency and phase of the vibration",
             example=[{phase: 0}, *example],
             note="The example is the paper's. Do not compare phases by it: (4), for which it stands, orders them the "
                 "other way.")
paper.claim("removal_falls_by_eq5", decreasing(dr, Psi), given=[eq5], extension=True,
            note="The approximation moves the opposite way to (4), for which it stands.")
