"""Each doubt holds back some link that would otherwise be a finding."""

import pytest

from symgrind.manuscript.doubts import Doubt

HELD = {
    Doubt.UNREAD: r"$\mine = 2 + 2 = \yours$",
    Doubt.NO_EQUALITY: r"$2 + 2 < 3$",
    Doubt.DEFINITION: r"$F = m a$",
    Doubt.NOTHING_COMPUTED: r"$3 = 4$",
    Doubt.TO_BE_SOLVED: r"$x^2 - 1 = 2x + 2$",
    Doubt.CUT_OFF: r"3 × $2 + 1 = 7$",
    Doubt.AMBIGUOUS: r"$y = \log 8 / 2 \cdot 3 \sin 30 \ln(2)^2 \cdot 30^0 = 7$",
    Doubt.UNKNOWN_FUNCTION: r"$y = f(x) + 1 = f(x)$",
    Doubt.DEPENDENT: r"$\int_0^L F \, dx = F L / 2$",
    Doubt.NOT_REAL_NUMBERS: r"$M = A B - B A = A$",
    Doubt.OTHER_ARITHMETIC: r"$17 \div 5 = 3$ remainder 2",
    Doubt.UNVOUCHED: r"$y = (a * b) * c = -c * (a * b)$",
    Doubt.RUNNING: r"$t = 700 + 200 = 900 = 900 / 20$",
    Doubt.TWO_SIGNS: r"$x = \pm \sqrt{4} = 3$",
    Doubt.MAGNITUDE: r"$F = 2 - 5 = 3$ kN",
    Doubt.ARBITRARY_CONSTANT: r"$y = x + 1 + C = x + C$",
    Doubt.CONVENTION: r"$$2 + 3 = 3, \quad 4 + 1 = 4, \quad 2 + 2 = 2$$",
    Doubt.UNKNOWN_UNIT: r"$2 \cdot 24 = 2$ shifts",
    Doubt.TEMPERATURE: r"$T = 20^\circ C = 293 \text{ K}$",
    Doubt.EMPIRICAL: r"$$v = 0.3 t^{0.4}$$ where $v$ is the speed, m/s; $t$ is the time, s.",
    Doubt.LETTER_REUSED: r"Here $V$ is a speed, m/s. $$m = \rho V$$ where $m$ is mass, kg; $\rho$ is density, kg/m^3.",
    Doubt.APPROXIMATION: r"$\sin x \approx x$",
    Doubt.ROUNDED_INPUT: r"$T = 0.7 / 0.00215 = 341$",
    Doubt.CONDITION: r"$y = \sqrt{x^2} = x$",
    Doubt.PREMISE: r"With $q = 3x$, $\int_0^1 q x \, dx = q / 3$.",
    Doubt.DENIED: r"A tempting answer is $\frac12 + \frac13 = \frac25$.",
    Doubt.NO_STEP_CLAIMED: r"$$a = b / c$$ The rim is cold. $$c = 2 b / a$$",
    Doubt.TWIN_CASE: r"$$u = w + v$$ and so on the way back $$u = w - v$$",
    Doubt.OTHER_CASE: r"$$p = F / A$$ In the case of two rivets, this gives $$F = 2 p A$$",
    Doubt.LARGE_EDIT: r"$$p = F / A + q$$ Hence $$F = A (p - p q)$$",
    Doubt.UNDECIDED: r"$\sqrt{-4} = 2$",
}


@pytest.mark.parametrize("doubt", Doubt, ids=lambda doubt: doubt.name)
def test_a_doubt_holds_a_finding_back_and_is_counted(scan, doubt):
    result = scan(HELD[doubt])
    assert result.findings == ()
    assert result.as_json(why=False)["doubts"][doubt.name.lower()] >= 1
