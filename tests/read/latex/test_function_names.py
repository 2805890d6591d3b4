"""Each spelling of a function, against mpmath and the definitions in handbooks."""

import mpmath as mp
import pytest

from symgrind import InputError, read_latex
from symgrind.read.latex.vocabulary import FUNCTION_NAMES

MEANT = {
    "sin sen": mp.sin,
    "cos": mp.cos,
    "tan tg": lambda x: mp.sin(x) / mp.cos(x),
    "cot ctg cotan cotg": lambda x: mp.cos(x) / mp.sin(x),
    "sec": lambda x: 1 / mp.cos(x),
    "csc cosec": lambda x: 1 / mp.sin(x),
    "asin arcsin arcsen": mp.asin,
    "acos arccos": mp.acos,
    "atan arctan arctg": mp.atan,
    "acot arccot": lambda x: mp.atan(1 / x),
    "arcctg arccotg": lambda x: mp.atan2(1, x),
    "asec arcsec": lambda x: mp.acos(1 / x),
    "acsc arccsc arccosec": lambda x: mp.asin(1 / x),
    "sinh sh": mp.sinh,
    "cosh ch": mp.cosh,
    "tanh th tgh": mp.tanh,
    "coth cth ctgh": lambda x: 1 / mp.tanh(x),
    "sech sch": lambda x: 1 / mp.cosh(x),
    "csch cosech": lambda x: 1 / mp.sinh(x),
    "asinh arsinh arcsinh arsh Arsh arcsh argsh": mp.asinh,
    "acosh arcosh arccosh arch Arch arcch argch": mp.acosh,
    "atanh artanh arctanh arth Arth argth": mp.atanh,
    "acoth arcoth arccoth Arcth": lambda x: mp.atanh(1 / x),
    "asech arsech arcsech": lambda x: mp.acosh(1 / x),
    "acsch arcsch arccsch": lambda x: mp.asinh(1 / x),
    "lg": mp.log10,
    "ln log": mp.log,
    "exp": mp.exp,
    "erf": mp.erf,
    "erfc": mp.erfc,
    "floor": mp.floor,
    "ceil": mp.ceil,
    "sign sgn": mp.sign,
    "abs": abs,
}
SPELLINGS = {spelling: function for spellings, function in MEANT.items() for spelling in spellings.split()}


def test_every_spelling_is_tested():
    assert set(FUNCTION_NAMES) - set(SPELLINGS) == {"max", "min", "sqrt"}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_spelling_means_what_engineers_mean(spelling):
    expected = {x: SPELLINGS[spelling](mp.mpf(x)) for x in ("0.3", "-0.3", "1.7", "-1.7")}
    real = {x: value for x, value in expected.items() if mp.im(value) == 0}
    assert real
    for x, value in real.items():
        assert float(read_latex(rf"\operatorname{{{spelling}}}({x})").doit()) == pytest.approx(float(value))


@pytest.mark.parametrize("spelling", ["arcth", "arsin", "artg", "arcos", "arcot", "Arctg", "Ln", "ash", "ld"])
def test_a_spelling_with_two_meanings_or_none_is_refused(spelling):
    with pytest.raises(InputError):
        read_latex(rf"\operatorname{{{spelling}}}(x)")
