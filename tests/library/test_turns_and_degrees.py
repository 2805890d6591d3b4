"""A turn is 1 or 2π, and °C a level or a difference. Each expected value is worked out by hand, in the comment."""

import re

import pytest
import sympy as sp

import symgrind
from symgrind import InputError, Paper
from symgrind.library.calculator import Calculator
from symgrind.read.figures import figures_for


def declared(units, formulas):
    """Quantities from words like `speed:rpm` or `spin:rpm:\\omega`, and formulas like `v = pi*D*n`."""
    paper = Paper("shaft")
    for name, unit, *latex in (word.split(":") for word in units.split()):
        paper.quantity(name, *latex, unit=unit, domain="real" if "deg" in unit else "positive")
    return paper, [paper.assume(str(n), *formula.split(" = ")) for n, formula in enumerate(formulas.split("; "), 1)]


def judged(units, formulas, values, printed):
    """The result for a printed value of the last formula's left side."""
    paper, claims = declared(units, formulas)
    given = {paper.symbol(name): text for name, text in (pair.split("=") for pair in values.split())}
    paper.number("example", claims[-1].statement.lhs, printed, given=[*claims, given])
    return symgrind.verify(paper, jobs=1)["example"].printed


RIGHT = [
    ("v:m/s D:m n:rpm", "v = pi*D*n", "D=0.2 n=3000", "31.4"),  # 0.2π·50
    ("v:m/min D:mm speed:об/хв", "v = pi*D*speed", "D=100 speed=400", "125.7"),
    ("v:m/s D:m rate:1/s", "v = pi*D*rate", "D=0.2 rate=3000rpm", "31.4"),
    ("v:m/s D:m n:rpm", "v = pi*D*n", "D=0.2 n=314.16rad/s", "31.4"),
    ("u:mm/min f:mm/rev n:rpm", "u = f*n", "f=0.2 n=500", "100"),
    ("u:mm/min f:mm n:rpm", "u = f*n", "f=0.2mm/rev n=500", "100"),
    ("t:min L:mm feed:mm speed:rpm", "t = L/(feed*speed)", "L=200 feed=0.2 speed=500", "2"),
    ("W:kJ J:kg*m^2 n:rpm", "W = J*n**2/2", "J=2 n=600", "3.948"),  # (20π)²
    ("u:mm/min f:mm/rev omega:rpm", "u = f*omega", "f=0.2 omega=500", "100"),
    ("u:mm/min f:mm/rev omega:rad/s", "u = f*omega", "f=0.2 omega=500rpm", "100"),
    ("u:mm/min f:mm/rev omega:rad/s", "u = f*omega/(2*pi)", "f=0.2 omega=500rpm", "100"),
    ("Q:cm^3/min D:mm t:mm f:mm/rev n:rpm", "Q = pi*D*t*f*n", "D=100 t=2 f=0.2 n=500", "62.8"),
    ("h:um f:mm/rev r:mm", "h = f**2/(8*r)", "f=0.3 r=0.8", "14.06"),
    ("P:kW T:Nm omega:rpm", "P = T*omega", "T=20 omega=3000", "6.283"),  # 20·100π
    ("P:kW T:Nm speed:rpm", "P = T*speed", "T=20 speed=3000", "6.283"),
    ("P:kW T:Nm n:rpm", "P = T*n", "T=20 n=3000", "6.283"),
    ("P:kW T:Nm rate:1/s", "P = T*rate", "T=20 rate=3000rpm", "6.283"),
    ("P:kW T:Nm n:rpm", "P = 2*pi*T*n", "T=20 n=3000", "6.283"),
    ("P:kW T:Nm speed:rpm", "P = 6.28*T*speed", "T=20 speed=3000", "6.28"),
    ("v:m/s r:m n:rpm", "v = r*n", "r=0.1 n=3000", "31.4"),
    ("T:Nm mu:Pas R:m h:mm omega:rpm", "T = pi*mu*omega*R**4/(2*h)", "mu=1 R=0.1 h=1 omega=60", "0.987"),  # π²/10
    ("omega:rad/s n:rpm", "omega = 2*pi*n", "n=3000", "314.2"),
    ("n:rpm omega:rad/s", "n = omega/(2*pi)", "omega=314.16", "3000"),
    ("x:1 speed:rpm t:s", "x = sin(speed*t)", "speed=15 t=1", "1.000"),  # a quarter turn
    ("t:s n:rpm", "t = 1/n", "n=120", "0.5"),
    ("T:Nm p:bar V:cm^3/rev", "T = p*V", "p=100 V=20", "31.83"),  # 100/π
    ("T:Nm k:MPa f:mm/rev D:mm", "T = k*f*D**2/8", "k=2000 f=0.2 D=10", "5"),
    ("v:m/s d:m n:rpm", "v = n*d/2", "d=0.2 n=3000", "31.4"),
    ("S:1 mu:Pas N:rpm P:MPa r:mm c:mm", "S = (r/c)**2*mu*N/P", "mu=0.03 N=1800 P=1 r=25 c=0.025", "0.900"),
    ("F:N T:Nm lead:mm/rev", "F = T/lead", "T=1 lead=5", "1257"),  # 400π
    ("F:N T:Nm lead:mm/rev", "F = 2*pi*T/lead", "T=1 lead=5", "1257"),
    ("Q:L/min V:cm^3 n:rpm", "Q = V*n", "V=20 n=1500", "30"),
    ("g:Hz z:1 n:rpm", "g = z*n", "z=4 n=600", "40"),
    ("N:rev t:min speed:rpm", "N = speed*t", "t=2 speed=600", "1200"),
    ("p:kPa rho:kg/m^3 R:J/(kg*K) T:degC", "p = rho*R*T", "rho=1.2 R=287 T=20", "100.96"),  # at 293.15 K
    ("p:kPa rho:kg/m^3 R:J/(kg*K) T:K", "p = rho*R*T", "rho=1.2 R=287 T=68°F", "100.96"),
    ("q:W/m^2 h:W/(m^2*degC) T:degC T0:degF", "q = h*(T - T0)", "h=10 T=30 T0=68", "100"),
    ("Q:kJ m:kg c:J/kgK rise:degC", "Q = m*c*rise", "m=2 c=500 rise=30", "30"),
    ("Q:kJ m:kg c:J/kgK T:delta_degC", "Q = m*c*T", "m=2 c=500 T=54°F", "30"),
    ("theta:degC q:W/m^2 L:m k:W/mK", "theta = q*L/k", "q=1000 L=0.1 k=2", "50"),
    ("T:degC T0:degC q:W/m^2 h:W/m2K", "T = T0 + q/h", "T0=20 q=100 h=10", "30"),
]


@pytest.mark.parametrize(("units", "formulas", "values", "printed"), RIGHT)
def test_a_unit_has_the_sense_that_the_formula_gives_it(units, formulas, values, printed):
    assert judged(units, formulas, values, printed).verdict == "supported"


@pytest.mark.parametrize(
    ("units", "formulas", "values", "printed"),
    [
        ("v:m/s D:m n:rpm", "v = pi*D*n", "D=0.2 n=3000", "197.4"),
        ("P:kW T:Nm omega:rpm", "P = T*omega", "T=20 omega=3000", "1.000"),
        ("t:s n:rpm", "t = 1/n", "n=120", "0.7"),
        ("q:W/m^2 h:W/m2K T:degC T0:degC", "q = h*(T - T0)", "h=10 T=30 T0=20", "2831"),
    ],
)
def test_a_wrong_number_is_still_refuted(units, formulas, values, printed):
    assert judged(units, formulas, values, printed).verdict == "refuted"


@pytest.mark.parametrize(
    ("units", "formulas", "values", "printed", "mend"),
    [
        ("u:mm/min a:mm speed:rpm", "u = a*speed", "a=0.2 speed=500", "100", "declare it in 1/min"),
        ("v:m/s L:m n:rpm", "v = L*n", "L=0.1 n=3000", "31.4", "declare it in rad/s"),
        ("Q:kJ m:kg c:J/kgK T:degC", "Q = m*c*T", "m=2 c=500 T=30", "30", "declare it in delta_degC"),
        ("omega:rad/s n:rpm", "omega = 2*pi*n/60", "n=3000", "314.2", "factor 60 in eq1 .* empirical=True"),
        ("v:m/min D:mm n:rpm", "v = pi*D*n/1000", "D=100 n=400", "125.7", "factor 1000 in eq1"),
        ("P:kW T:Nm n:rpm", "P = T*n/9550", "T=20 n=3000", "6.28", "empirical=True"),
    ],
)
def test_a_number_that_is_right_under_another_reading_is_not_refuted(units, formulas, values, printed, mend):
    result = judged(units, formulas, values, printed)
    assert result.verdict == "undecided"
    assert re.search(mend, result.detail)


def test_a_formula_on_the_left_of_a_number_tells_the_sense_too():
    paper, _ = declared("D:m speed:rpm v:m/s u:m/s", "u = v")
    diameter, speed, v = map(paper.symbol, ("D", "speed", "v"))
    paper.number("rim", sp.pi * diameter * speed, "31.4 m/s", given={diameter: 0.2, speed: 3000})
    paper.number("spindle", v / (sp.pi * diameter), "3000", unit="rpm", given={diameter: 0.2, v: "31.42"})
    result = symgrind.verify(paper, jobs=1)
    assert [result[id].verdict for id in ("rim", "spindle")] == ["supported"] * 2


def test_twin_quantities_of_papers_with_other_formulas_stay_apart():
    units = "v:m/s D:m P:W T:Nm speed:rpm"
    papers = [declared(units, formula)[0] for formula in ("v = pi*D*speed", "P = T*speed")]
    speeds = [(2 * paper.symbol("speed")).args[1] for paper in papers]
    assert [speed.about.unit for speed in speeds] == ["rev/s", "rad/s"]


@pytest.mark.parametrize(
    ("unit", "text"), [("rad/s", "50 Hz"), ("rad/s", "50 1/min"), ("Hz", "3 rad/s"), ("K", "9 °C")]
)
def test_a_value_that_may_be_in_either_sense_is_refused(unit, text):
    with pytest.raises(InputError, match="give it in"):
        figures_for(Paper("p").quantity("x", unit=unit), text)


def test_eval_and_exports_name_the_sense_and_warn_of_a_guess():
    sure, guess = declared("v:m/min D:mm n:rpm", "v = pi*D*n")[0], declared("u:m/s a:mm x:rpm", "u = a*x")[0]
    calculator = Calculator(sure, "eq1", False, "m/min")
    assert calculator.at(calculator.read(["D=100мм", "n=400об/хв"])) == pytest.approx(125.66370614)
    assert not calculator.cautions
    assert "n : rev/s" in sure.function("eq1").__doc__
    with pytest.warns(RuntimeWarning, match="it takes x as an angle.* may mean x as a count"):
        guess.function("eq1")


def test_eval_refuses_a_formula_that_would_convert_twice():
    with pytest.raises(InputError, match="factor 60 in eq1"):
        Calculator(declared("omega:rad/s n:rpm", "omega = 2*pi*n/60")[0], "eq1", False, None)


def test_eval_takes_and_gives_degrees():
    calculator = Calculator(declared("T:degC T0:degC q:W/m^2 h:W/m2K", "T = T0 + q/h")[0], "eq1", False, "°F")
    assert calculator.at(calculator.read(["T0=20°C", "q=100", "h=10"])) == pytest.approx(86)
