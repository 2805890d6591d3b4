"""A formula near one end of its variable's range, rewritten for `asymptotics`.

Each kink, piece and branch is settled by a sign that holds close enough to the end. The formula is read as written,
so a part that is not real there is noticed before SymPy can simplify it away. What is left is built from powers, exp,
log, and functions that are analytic around the values which their arguments take.
"""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from symgrind.checker.calculus.asymptotics import GROWING, Phase, Scale, ScaledEi, ScaledErfc, varies
from symgrind.checker.calculus.outcomes import INFINITE, NotReal, OutOfReach
from symgrind.checker.calculus.switching import settled
from symgrind.checker.guards import evaluated, guards

_INVERSE, _ROOT = sp.S.NegativeOne, sp.S.Half

# Functions in terms of simpler ones; f(function, *arguments) applies one, and checks that it is defined.
_DEFINITIONS: dict[str, Callable[..., sp.Expr]] = {
    "tan": lambda f, u: f(sp.sin, u) * f(sp.sec, u),
    "cot": lambda f, u: f(sp.cos, u) * f(sp.csc, u),
    "sec": lambda f, u: f(sp.Pow, f(sp.cos, u), _INVERSE),
    "csc": lambda f, u: f(sp.Pow, f(sp.sin, u), _INVERSE),
    "sinc": lambda f, u: f(sp.sin, u) * f(sp.Pow, u, _INVERSE),
    "tanh": lambda f, u: f(sp.sinh, u) / f(sp.cosh, u),
    "coth": lambda f, u: f(sp.cosh, u) * f(sp.csch, u),
    "sech": lambda f, u: 1 / f(sp.cosh, u),
    "csch": lambda f, u: f(sp.Pow, f(sp.sinh, u), _INVERSE),
    "acos": lambda f, u: sp.pi / 2 - f(sp.asin, u),
    "acot": lambda f, u: f(sp.atan, f(sp.Pow, u, _INVERSE)),
    "asec": lambda f, u: f(sp.acos, f(sp.Pow, u, _INVERSE)),
    "acsc": lambda f, u: f(sp.asin, f(sp.Pow, u, _INVERSE)),
    "asinh": lambda f, u: sp.log(u + sp.sqrt(u**2 + 1)),
    "acosh": lambda f, u: sp.log(u + f(sp.Pow, u - 1, _ROOT) * sp.sqrt(u + 1)),
    "atanh": lambda f, u: (f(sp.log, 1 + u) - f(sp.log, 1 - u)) / 2,
    "acoth": lambda f, u: f(sp.atanh, f(sp.Pow, u, _INVERSE)),
    "asech": lambda f, u: f(sp.acosh, f(sp.Pow, u, _INVERSE)),
    "acsch": lambda f, u: f(sp.asinh, f(sp.Pow, u, _INVERSE)),
    "ceiling": lambda f, u: -f(sp.floor, -u),
    "Mod": lambda f, u, v: u - v * f(sp.floor, u * f(sp.Pow, v, _INVERSE)),
    "erfc": lambda f, u: 1 - f(sp.erf, u),
    "factorial": lambda f, u: f(sp.gamma, u + 1),
    "binomial": lambda f, n, k: f(sp.gamma, n + 1) / f(sp.gamma, k + 1) / f(sp.gamma, n - k + 1),
    "RisingFactorial": lambda f, u, k: f(sp.gamma, u + k) / f(sp.gamma, u),
    "beta": lambda f, a, b: f(sp.gamma, a) * f(sp.gamma, b) / f(sp.gamma, a + b),
    "digamma": lambda f, u: f(sp.polygamma, sp.S.Zero, u),
}


class Germ:
    """Rewrites formulas in which `variable` is `path`, an expression in GROWING.

    With `whole`, GROWING is an integer. With `angle`, every phase is held at that value: if there is just one in
    `phases`, that follows the formula along a sequence of points.
    """

    def __init__(
        self, scale: Scale, variable: sp.Symbol, path: sp.Expr, whole: bool = False, angle: sp.Expr | None = None
    ) -> None:
        self.scale, self.variable, self.whole, self.angle = scale, variable, whole, angle
        self.phases: dict[sp.Expr, sp.Expr] = {}  # by the growing expression for which each stands
        self._bounded: dict[object, sp.Expr] = {}
        self._known: dict[sp.Expr, sp.Expr] = {variable: path}

    def of(self, expr: sp.Expr) -> sp.Expr:
        if expr not in self._known:
            if not expr.has(self.variable):
                found = evaluated(expr)
            elif isinstance(expr, sp.Piecewise):
                found = self.of(settled(expr, lambda part: self.scale.sign(self.of(part))))
            elif expr.is_Add or expr.is_Mul:
                found = expr.func(*map(self.of, expr.args))
            elif expr.is_Pow or expr.is_Function:
                found = self._apply(expr.func, *map(self.of, expr.args))
            else:
                raise OutOfReach(f"{type(expr).__name__} has no expansion here")
            if found.has(*INFINITE):
                raise OutOfReach("the function holds an infinite value")
            if found.has(sp.nan, sp.zoo, sp.I):
                raise NotReal("the function has no real value there")
            self._known[expr] = found
        return self._known[expr]

    def _apply(self, function: type, *args: sp.Expr) -> sp.Expr:
        name = function.__name__
        if not any(varies(arg) or arg.has(Phase) for arg in args):
            result = function(*args, evaluate=False)
            if not all(self.scale.parameters.holds(guard.lhs, guard.op) for guard in guards(result)):
                raise NotReal("the function has no real value there")
            return function(*args)
        if name in _DEFINITIONS:
            return _DEFINITIONS[name](self._apply, *args)
        if name in ("Max", "Min", "Heaviside", "atan2"):
            return self._switch(function(*args, evaluate=False))
        rule = getattr(self, f"_{name.lower()}", None) if getattr(sp, name, None) is function else None
        if rule is None or (len(args) > 1 and name in ("log", "zeta", "LambertW")):
            raise OutOfReach(f"{name} has no expansion here")
        return rule(*args)

    def _switch(self, node: sp.Expr) -> sp.Expr:
        chosen = settled(node, self.scale.sign)
        return chosen.replace(sp.atan, self._atan) if isinstance(node, sp.atan2) else chosen

    def _within_one(self, *key: object) -> sp.Expr:
        """Something between -1 and 1."""
        return self._bounded.setdefault(key, sp.sin(Phase("bounded", real=True)))

    def _positive(self, u: sp.Expr) -> sp.Expr:
        if self.scale.sign(u) <= 0:
            raise NotReal("the function has no real value there")
        return u

    def _pow(self, base: sp.Expr, power: sp.Expr) -> sp.Expr:
        if power.is_Integer and power > 0:
            return base**power
        if power.is_Rational and power > 0 and isinstance(base, sp.Abs) and not varies(base):
            return base**power
        if self.scale.is_zero(base):
            if self.scale.sign(power) > 0:
                return sp.S.Zero
            raise NotReal("a denominator is zero throughout")
        if not varies(power) and power.is_integer:
            return base**power
        if not varies(power) and power.free_symbols and self.scale.sign(base) < 0:
            # It is real just where the parameters make the exponent whole, and then has either sign.
            return self._within_one(sp.Pow, power) * (-base) ** power
        return self._positive(base) ** power

    def _exp(self, u: sp.Expr) -> sp.Expr:
        return sp.exp(u)

    def _log(self, u: sp.Expr) -> sp.Expr:
        return sp.log(self._positive(u))

    def _abs(self, u: sp.Expr) -> sp.Expr:
        if not varies(u):
            return sp.Abs(u)
        try:
            return self.scale.sign(u) * u
        except OutOfReach:
            return sp.Mul(*map(self._abs, u.args)) if u.is_Mul else u * self._within_one(sp.sign, u)

    def _sign(self, u: sp.Expr) -> sp.Expr:
        try:
            return sp.Integer(self.scale.sign(u))
        except OutOfReach:
            return self._within_one(sp.sign, u)

    def _floor(self, u: sp.Expr) -> sp.Expr:
        end = self.scale.limit(u)
        if end in INFINITE and self.angle is not None and not u.has(Phase):
            self.phases[u] = self.angle
            return u - sp.frac(self.angle / (2 * sp.pi))
        if end in INFINITE or end.has(Phase):
            return u - (1 + self._within_one(sp.floor, u)) / 2
        step = sp.floor(end)
        return step - 1 if self.scale.sign(u - step) < 0 else step

    def _sin(self, u: sp.Expr) -> sp.Expr:
        try:
            return sp.sin(self._reduced(u))
        except OutOfReach:
            return self._within_one(sp.sin, u)

    def _cos(self, u: sp.Expr) -> sp.Expr:
        return self._sin(u + sp.pi / 2)

    def _reduced(self, u: sp.Expr) -> sp.Expr:
        """An angle that differs by whole turns, and stays bounded but for its phases."""
        angle = sp.S.Zero
        for _ in range(4):
            if self.scale.limit(u) not in INFINITE:
                return angle + u
            constant, monomial = self.scale.leading(u)
            u -= constant * monomial
            base, power = monomial.as_base_exp()
            if self.whole and base == GROWING and power.is_Integer and (constant / (2 * sp.pi)).is_integer:
                continue
            multiple, unit = constant.as_coeff_Mul(rational=True)
            if unit.has(Phase):
                break
            fresh = Phase("phase", real=True) if self.angle is None else self.angle
            angle += multiple * self.phases.setdefault(unit * monomial, fresh)
        raise OutOfReach("an angle has too many growing terms")

    def _sinh(self, u: sp.Expr) -> sp.Expr:
        return (sp.exp(u) - sp.exp(-u)) / 2 if self.scale.limit(u) in INFINITE else sp.sinh(u)

    def _cosh(self, u: sp.Expr) -> sp.Expr:
        return (sp.exp(u) + sp.exp(-u)) / 2 if self.scale.limit(u) in INFINITE else sp.cosh(u)

    def _atan(self, u: sp.Expr) -> sp.Expr:
        try:
            end = self.scale.limit(u)
        except OutOfReach:
            return 2 * self._within_one(sp.atan, u)
        return sp.sign(end) * sp.pi / 2 - sp.atan(1 / u) if end in INFINITE else sp.atan(u)

    def _asin(self, u: sp.Expr) -> sp.Expr:
        gap = self._positive(1 - u**2)
        return sp.asin(u) if self.scale.sign(self.scale.limit(gap)) else self._atan(u / sp.sqrt(gap))

    def _erf(self, u: sp.Expr) -> sp.Expr:
        end = self.scale.limit(u)
        side = sp.sign(end)
        return side * (1 - sp.exp(-(u**2)) * ScaledErfc(side * u)) if end in INFINITE else sp.erf(u)

    def _shift(self, u: sp.Expr) -> int:
        """How many steps of 1 bring the argument of gamma to the right of its poles."""
        end = self.scale.limit(u)
        if end == sp.oo or self.scale.sign(end) > 0:
            return 0
        if end.free_symbols or end < -100:
            raise OutOfReach("the poles of gamma are in the way")
        return int(sp.floor(-end)) + 1

    def _gamma(self, u: sp.Expr) -> sp.Expr:
        if self.scale.limit(u) == sp.oo:
            return sp.exp(sp.loggamma(u))
        steps = self._shift(u)
        return sp.gamma(u + steps) * sp.Mul(*(self._pow(u + j, _INVERSE) for j in range(steps)))

    def _loggamma(self, u: sp.Expr) -> sp.Expr:
        return sp.loggamma(u + 1) - sp.log(u) if self._shift(self._positive(u)) else sp.loggamma(u)

    def _polygamma(self, order: sp.Expr, u: sp.Expr) -> sp.Expr:
        if not (order.is_Integer and order >= 0):
            raise OutOfReach("polygamma needs a whole order")
        steps = self._shift(u)
        poles = sp.Add(*(self._pow(u + j, -order - 1) for j in range(steps)))
        return sp.polygamma(order, u + steps) - (-1) ** order * sp.factorial(order) * poles

    def _ei(self, u: sp.Expr) -> sp.Expr:
        end = self.scale.limit(u)
        if end in INFINITE:
            return sp.exp(u) * ScaledEi(u)
        if self.scale.sign(end):
            return sp.Ei(u)
        return sp.EulerGamma + self._log(self._abs(u)) + u + u**2 / 4 + u**3 * self._within_one(sp.Ei, u)

    def _expint(self, order: sp.Expr, u: sp.Expr) -> sp.Expr:
        if not (order.is_Integer and 0 < order < 20):
            raise OutOfReach("expint needs a small whole order")
        if self.scale.is_zero(u):
            raise OutOfReach("expint has no expansion there")
        if order == 1:
            return -self._ei(-self._positive(u))
        return (sp.exp(-u) - u * self._expint(order - 1, u)) / (order - 1)

    # Below, the remainder of each short expansion is at most the last term, once the end is near.

    def _si(self, u: sp.Expr) -> sp.Expr:
        end, remainder = self.scale.limit(u), self._within_one(sp.Si, u)
        if end in INFINITE:
            return sp.sign(end) * sp.pi / 2 - self._cos(u) / u + 2 * remainder / u**2
        return sp.Si(u) if self.scale.sign(end) else u - u**3 / 18 + u**5 / 600 + u**7 * remainder

    def _ci(self, u: sp.Expr) -> sp.Expr:
        end, remainder = self.scale.limit(self._positive(u)), self._within_one(sp.Ci, u)
        if end == sp.oo:
            return self._sin(u) / u + 2 * remainder / u**2
        return sp.Ci(u) if self.scale.sign(end) else sp.EulerGamma + sp.log(u) - u**2 / 4 + u**4 * remainder

    def _zeta(self, u: sp.Expr) -> sp.Expr:
        end, remainder = self.scale.limit(u), self._within_one(sp.zeta, u)
        if end == sp.oo:
            return sp.Add(*(n**-u for n in range(1, 8))) + 2 * 8**-u * remainder
        if end == 1:
            return self._pow(u - 1, _INVERSE) + sp.EulerGamma + (u - 1) * remainder
        if end == -sp.oo or not self.scale.sign(end - 1):
            raise OutOfReach("zeta has no expansion there")
        return sp.zeta(u)

    def _lambertw(self, u: sp.Expr) -> sp.Expr:
        end = self.scale.limit(u)
        if end == sp.oo:
            first, second = sp.log(u), sp.log(sp.log(u))
            return first - second + second / first + (second / first) ** 2 * self._within_one(sp.LambertW, u)
        if end == 0:
            return u - u**2 + 3 * u**3 / 2 + 3 * u**4 * self._within_one(sp.LambertW, u)
        if self.scale.sign(end if end == -sp.oo else end + 1 / sp.E) <= 0 or not self.scale.sign(end):
            raise OutOfReach("LambertW has no expansion there")
        return sp.LambertW(u)

    def _harmonic(self, u: sp.Expr, order: sp.Expr = sp.S.One) -> sp.Expr:
        whole = sp.EulerGamma if order == 1 else sp.zeta(order)
        return whole - (-1) ** order * self._polygamma(order - 1, u + 1) / sp.factorial(order - 1)
