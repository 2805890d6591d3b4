import sympy as sp

from symgrind.derivation.met_conditions import met_by
from symgrind.model.statements import Relation

x, y, z = sp.symbols("x y z", real=True)


def test_only_a_condition_that_the_numbers_certainly_meet_is_dropped():
    is_met = met_by([(y, sp.sqrt(x)), (x, sp.Integer(2))])
    tiny = sp.Rational(1, 10**40)
    assert is_met(Relation(y, "<", x))
    unsure = [Relation(y, ">", x), Relation(y**2, ">=", x + tiny), Relation(y, "<", z), Relation(sp.log(-y), "<", x)]
    assert not any(map(is_met, unsure))
