import pytest
from sympy import Derivative, Eq, Rational, Symbol, elliptic_k, exp, pi, sin, sqrt

import symgrind
from symgrind import InputError, Paper, column, differentiate, error, increasing, misprint, rounding, substitute


@pytest.fixture
def paper():
    return Paper("trial")


def quantities(paper, names):
    return [paper.quantity(name, domain="positive") for name in names.split()]


def test_later_steps_use_the_correction_and_consequences_follow(paper):
    x, y, z = quantities(paper, "x y z")
    law = paper.assume("1", y, x**2)
    slip = paper.derive("2", z, 3 * x, by=differentiate(law, x), erratum=misprint(2 * x, "a digit"))
    paper.derive("3", z**2, 4 * x**2, given=slip)
    paper.number("value", z, "3.0", given=[slip, {x: 1}], erratum=error("2.0", "it follows the slip"))
    paper.derive("4", z**3, x**3, given=slip, erratum=misprint(8 * x**3, "a slip of its own"))
    results = symgrind.verify(paper)
    assert results.ok
    assert repr(results) == "<PaperResult trial: 1 proved, 3 refuted, 1 assumed>"
    assert [(c.claim.id, c.fate) for c in results["eq2"].consequences] == [
        ("eq3", "survives"),
        ("value", "changes"),
        ("eq4", "fails"),
    ]
    assert (paper["eq2"].printed, paper["eq2"].expr) == (3 * x, 2 * x)


def test_an_erratum_that_does_not_fail_and_a_correction_that_does_are_surprises(paper):
    x, y = quantities(paper, "x y")
    law = paper.assume("1", y, 2 * x)
    paper.derive("2", y, x + x, by=law, erratum=misprint(x, "none"))
    paper.derive("3", y, 3 * x, by=law, erratum=misprint(4 * x, "also wrong"))
    assert [bool(result.surprise) for result in symgrind.verify(paper)] == [False, True, True]


def test_a_claim_is_no_surer_than_its_premises(paper):
    x, y, z = paper.quantity("x", domain="(0, 1)"), *quantities(paper, "y z")
    wrong = paper.derive("2", y, 3 * x, by=paper.assume("1", y, 2 * x))
    paper.derive("agrees_with_wrong", y**2, 9 * x**2, given=wrong)
    paper.derive("right_despite_wrong", y**2, 4 * x**2, given=wrong)
    unproved = paper.derive("4", z, sqrt(1 - x) * elliptic_k(x), by=paper.assume("3", z, elliptic_k(x / (x - 1))))
    paper.derive("from_unproved", z**2, (1 - x) * elliptic_k(x) ** 2, given=unproved)
    results = symgrind.verify(paper)
    assert results["eq2"].printed.repairs == ("y = 2*x",)
    assert results["agrees_with_wrong"].verdict == results["right_despite_wrong"].verdict == "undecided"
    assert results["from_unproved"].verdict == "supported"


def test_conditions_pass_down_a_chain(paper):
    x, y, z, w = (paper.quantity(name) for name in "xyzw")
    first = paper.assume("1", y, sqrt(x**2), where=x > 1)
    second = paper.derive("2", y, sqrt((z + 1) ** 2), by=substitute(first, {x: z + 1}))
    paper.derive("3", w, z + 1, by=second)
    result = symgrind.verify(paper)["eq3"]
    assert (result.verdict, list(map(str, result.conditions))) == ("proved", ["z + 1 > 1"])


def test_a_left_side_that_nothing_defines_is_no_accusation(paper):
    x, y, z = quantities(paper, "x y z")
    paper.derive("2", z, 2 * x, given=paper.assume("1", y, 2 * x))
    assert "nothing that is given defines z" in symgrind.verify(paper)["eq2"].printed.detail


def test_a_result_cannot_be_renamed_to_one_of_its_own_inputs(paper):
    x, z = quantities(paper, "x z")
    paper.derive("2", x, x**2, by=paper.assume("1", z, x**2))
    assert symgrind.verify(paper)["eq2"].verdict == "undecided"


def test_an_unknown_derivative_is_not_taken_for_zero(paper):
    t, y, k = quantities(paper, "t y k")
    balance = differentiate(Eq(k * y, t), t, varying=[y])
    paper.derive("right", k * Derivative(y, t), 1, by=balance)
    paper.derive("wrong", 2 * k * Derivative(y, t), 1, by=balance)
    paper.claim("bare", Eq(Derivative(y, t), 0, evaluate=False))
    assert [result.verdict for result in symgrind.verify(paper)] == ["proved", "refuted", "refuted"]


def test_a_shape_whose_variable_is_tied_by_an_equation_is_undecided(paper):
    x, y = quantities(paper, "x y")
    paper.claim("rises", increasing(x + y, x), where=Eq(x + y, 2))
    assert symgrind.verify(paper)["rises"].verdict == "undecided"


def test_numbers_are_read_in_the_declared_unit(paper):
    length = paper.quantity("length", unit="mm", domain="positive")
    angle = paper.quantity("angle", unit="deg", domain="(0, 90)")
    height = paper.quantity("height", unit="um")
    law = paper.assume("1", height, length * sin(angle))
    paper.number("half", height, "1000,0", given=[law, {length: 2, angle: "30"}])
    paper.number("metres", height, "0.001 m", given=[law, {length: "0,2 cm", angle: pi / 6}])
    paper.number("missing", height, "1000", given=[law, {length: 2}], open="no angle")
    assert [result.verdict for result in symgrind.verify(paper)][1:] == ["supported", "supported", "undecided"]


def test_a_table_checks_each_cell_and_takes_limits_at_open_ends(paper):
    x, y, k = quantities(paper, "x y k")
    law = paper.assume("1", y, k * (1 - exp(-x)) / x)
    cells = ["1,00", ("1,27", rounding("1,26", "last digit")), None]
    paper.table("3", {x: [0, 1, 2]}, column(y, cells, given=[law, {k: [1, 2, 3]}]))
    results = symgrind.verify(paper)
    assert [(r.id, r.claim.ref, r.verdict) for r in results][1:] == [
        ("table3_row1_column1", "table:3", "supported"),
        ("table3_row2_column1", "table:3", "refuted"),
    ]
    assert results.ok


def test_an_assumed_law_has_its_dimensions_checked(paper):
    force, stress = paper.quantity("force", unit="N"), paper.quantity("stress", unit="MPa")
    paper.assume("7", force, stress)
    assert symgrind.verify(paper)["eq7"].printed.detail == "force is in N but stress is in Pa"


def test_formulas_may_be_plain_text_or_latex(paper):
    rho, v, q = paper.quantity("density", r"\rho"), paper.quantity("v"), paper.quantity("q")
    law = paper.assume("1", q, rho * v**2 / 2)
    paper.derive("2", "2*q", "density*v^2", given=law)
    paper.derive("3", q, r"\frac{1}{2} \rho v^2", by="eq2")
    assert [result.verdict for result in symgrind.verify(paper)] == ["assumed", "proved", "proved"]


@pytest.mark.parametrize(
    ("label", "id", "ref"),
    [
        ("12", "eq12", "eq:12"),
        ("2.1a_mid", "eq2.1a_mid", "eq:2.1a"),
        ("(A.1)", "eqA.1", "eq:A.1"),
        ("M1", "M1", "text"),
    ],
)
def test_labels_give_ids_and_references(paper, label, id, ref):
    claim = paper.assume(label, paper.quantity("x"), 1)
    assert (claim.id, claim.ref) == (id, ref)


def test_typed_floats_are_exact_and_rounded_ones_are_refused(paper):
    x, y = quantities(paper, "x y")
    assert paper.assume("1", y, 16 / 15 * x**2.5 + 0.1).expr == Rational(16, 15) * x ** Rational(5, 2) + Rational(1, 10)
    with pytest.raises(InputError, match="rounded by Python"):
        paper.assume("2", y, 2**0.5 * x)


def test_a_stray_symbol_is_refused(paper):
    with pytest.raises(InputError, match="z is not a quantity"):
        paper.assume("1", paper.quantity("x"), Symbol("z"))


def test_a_complex_quantity_is_not_taken_as_real():
    impedance = symgrind.Paper("circuit").quantity("Z", unit="ohm", domain="complex")
    assert (impedance.is_complex, impedance.is_real, impedance.about.is_complex) == (True, None, True)
