"""A SymPy expression, laid out as a person would write it. Terms and factors stay in the order of the tree.

Brackets are decided by what is shown, not by what SymPy holds: a symbol may be spelled τ/B, and a number 2×10⁻⁶.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby, pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.notation import numerals
from symgrind.notation.boxes import EMPTY, EQUALS, MINUS, SLASH, THIN, Box, fence, joined, row, scripts, width, word
from symgrind.notation.plain import to_text
from symgrind.notation.symbols import symbol

RELATIONS = {"=": "=", "==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "~": "≈", "<<": "≪"}
_ONE = Box("number", "1")
_CONSTANTS = {
    sp.pi: Box("letter", "π"),
    sp.oo: Box("letter", "∞"),
    -sp.oo: row(MINUS, Box("letter", "∞")),
    sp.E: word("e"),
    sp.I: word("i"),
    sp.nan: word("undefined"),
    sp.zoo: word("undefined"),
    sp.true: word("true"),
    sp.false: word("false"),
    sp.EulerGamma: symbol(r"\gamma_{\mathrm{E}}"),
}
_CIRCULAR = [name + kind for name in ("sin", "cos", "tan", "cot", "sec", "csc") for kind in ("", "h")]
_NAMES = {"a" + name: ("ar" if name.endswith("h") else "arc") + name for name in _CIRCULAR}
_NAMES |= {"log": "ln", "Max": "max", "Min": "min", "LambertW": "W", "sign": "sgn", "Heaviside": "H", "beta": "B"}
_NAMES |= {"gamma": "Γ", "zeta": "ζ", "elliptic_k": "K", "elliptic_e": "E", "Order": "O", "Mod": "mod"}
_NAMES |= {"re": "Re", "im": "Im", "trace": "tr", "DiracDelta": "δ"}
_INDEXED = {"besselj": "J", "bessely": "Y", "besseli": "I", "besselk": "K", "polylog": "Li", "polygamma": "ψ"}
_INDEXED |= {"legendre": "P", "chebyshevt": "T", "chebyshevu": "U", "hermite": "H", "laguerre": "L", "expint": "E"}
_TRANSFORMS = {"LaplaceTransform": "L", "FourierTransform": "F"}
_FENCES = {"Abs": "||", "floor": "⌊⌋", "ceiling": "⌈⌉"}
_LONGEST_EXPONENT = 9  # ems; beyond it e^x becomes exp(x)


class Leading(sp.Dummy):
    """A constant that is shown by its first digits, which are its name. Two that start alike stay apart."""


class Partial(sp.Derivative):
    """A derivative that is shown with ∂, though nothing in it says that there are other variables."""


class Between(sp.Function):
    """An antiderivative, a lower limit and an upper one: [F] from a to b. It is only shown."""


def typeset(expr: sp.Basic, inline: bool = False) -> Box:
    """With `inline`, fractions take a slash, as they do inside a sentence or an exponent."""
    return _Compositor(inline).set(expr)


def _has(box: Box, *kinds: str) -> bool:
    return any(item.kind in kinds for item in box.items)


def _as_factor(box: Box) -> Box:
    return fence(box) if _has(box, "operator", "sign", "relation") else box


def _as_base(box: Box) -> Box:
    closed = box.kind not in ("row", "symbol", "fraction", "root") and not (box.kind == "scripts" and box.parts[2])
    return box if closed else fence(box)


def _opens_a_scope(box: Box) -> bool:
    """Whether what follows could be read as belonging to it, as after ∑ or a slash."""
    return _has(box, "slash") or any(item.nucleus.kind == "large" for item in box.items) or box.items[0].text == "d/d"


def _ends_in_bare_argument(box: Box) -> bool:
    return len(box.items) > 1 and box.items[-2].nucleus.kind == "function" and box.items[-1].kind != "fence"


def _times(left: Box, right: Box) -> Box:
    last, first = left.items[-1], right.items[0]
    numeric = last.nucleus.kind in ("number", "fraction")
    if first.nucleus.kind in ("function", "large"):
        return Box("times")
    if last.kind == "number" and first.kind == "scripts" and first.nucleus.text == "10":
        return Box("times", "×")
    if first.nucleus.kind == "number" or _ends_in_bare_argument(left) or (first.kind == "fraction" and numeric):
        return Box("times", "·")
    is_quotient = first.kind == "fence" and _has(first.parts[0], "slash") and not _has(first.parts[0], "operator")
    if last.kind == "letter" and is_quotient:  # or f(a/b) would read as a function
        return Box("times", "·")
    crowded = last.kind == "root" or any(item.nucleus.kind in ("symbol", "word") for item in (last, first))
    crowded |= (last.text, first.nucleus.text) == ("l", "n")  # or it would read as a logarithm
    return Box("times", " " if crowded or _has(left, "times") else "")


def _product(factors: Sequence[Box]) -> Box:
    if len(factors) < 2:
        return factors[0] if factors else _ONE
    shown = [fence(box) if _opens_a_scope(box) else _as_factor(box) for box in factors[:-1]]
    shown.append(_as_factor(factors[-1]))
    return row(shown[0], *(row(_times(left, right), right) for left, right in pairwise(shown)))


def _negated(box: Box) -> Box:
    return row(MINUS, _as_factor(box))


def _lowered(box: Box) -> Box:
    """Inside a fraction, sin(θ/2) takes a slash, or the whole would be four storeys high."""
    inside = box.parts[0] if box.kind == "fence" else EMPTY
    if inside.kind == "fraction" and not inside.text and width(inside) < 4 and not any(p.is_tall for p in inside.parts):
        return box.holding([_Compositor(inline=True).fraction(*inside.parts)])
    return box if box.kind == "symbol" else box.holding(map(_lowered, box.parts))


def _flattened(below: Box) -> Box:
    """So does a denominator that is just 1/n."""
    *sign, last = below.items or (EMPTY,)
    is_small = last.kind == "fraction" and last.parts[0] == _ONE and last.parts[1].nucleus.kind == "letter"
    return row(*sign, _ONE, SLASH, last.parts[1]) if is_small and sign in ([], [MINUS]) else below


def is_reciprocal(expr: sp.Basic) -> bool:
    """The inverse of a matrix is none: it has a side."""
    is_scalar = expr.is_Pow and expr.base.is_commutative is not False
    return bool(is_scalar and expr.exp.is_Rational and expr.exp < 0 and (expr.base != 10 or expr.exp == -1))


class _Compositor:
    def __init__(self, inline: bool) -> None:
        self.inline = inline

    def set(self, expr: sp.Basic) -> Box:
        if isinstance(expr, sp.MatrixBase):
            lines = (Box("cells", parts=tuple(typeset(entry) for entry in line)) for line in expr.tolist())
            return Box("matrix", "()", tuple(lines))
        if expr.is_Atom and not expr.is_Rational and expr in _CONSTANTS:
            return _CONSTANTS[expr]
        for kind in type(expr).__mro__:
            if method := getattr(self, f"_{kind.__name__}", None):
                return method(expr)
        return word(to_text(expr))

    def fraction(self, above: Box, below: Box) -> Box:
        if not self.inline:
            return Box("fraction", parts=(_lowered(above), _lowered(_flattened(below))))
        if _ends_in_bare_argument(above):
            above = row(*above.items[:-1], fence(above.items[-1]))
        above = fence(above) if _opens_a_scope(above) else _as_factor(above)
        is_call = len(below.items) == 2 and below.items[0].nucleus.kind == "function"
        return row(above, SLASH, fence(below) if below.kind == "row" and not is_call else below)

    def call(self, name: Box, *args: sp.Basic) -> Box:
        return row(name, fence(joined(map(self.set, args))))

    def _Symbol(self, expr: sp.Symbol) -> Box:
        return symbol(expr.declared.latex if hasattr(expr, "declared") else sp.latex(sp.Symbol(expr.name)))

    def _Leading(self, expr: Leading) -> Box:
        digits, *power = numerals.decimal(Decimal(expr.name), keep_zeros=True).items
        return row(Box("number", digits.text + "…"), *power)

    def _Rational(self, expr: sp.Rational) -> Box:
        if (value := numerals.as_decimal(expr.p, expr.q)) is not None:
            return numerals.decimal(value)
        size = self.fraction(numerals.decimal(Decimal(abs(expr.p))), numerals.decimal(Decimal(expr.q)))
        return row(MINUS, size) if expr < 0 else size

    def _Float(self, expr: sp.Float) -> Box:
        return numerals.decimal(Decimal(str(expr)))

    def _Add(self, expr: sp.Add) -> Box:
        items = [self.set(expr.args[0])]
        for term in map(self.set, expr.args[1:]):
            if _has(term, "operator"):
                term = fence(term)
            negative = term.items[0] == MINUS
            items += [Box("operator", "−" if negative else "+"), *term.items[negative:]]
        return row(*items)

    def _Mul(self, expr: sp.Mul) -> Box:
        """Each run of divisors goes under the run of factors before it, so a/b*c keeps c beside the fraction."""
        first, *rest = expr.args
        if first.is_Mul and not any(map(is_reciprocal, first.args)):
            return self._Mul(sp.Mul(*first.args, *rest, evaluate=False))
        if first.is_Number and first.is_extended_negative:
            return _negated(self.set(sp.Mul(*([] if first == -1 else [-first]), *rest, evaluate=False)))
        factors: list[Box] = []
        above: list[Box] = []
        for divides, run in groupby((factor for factor in expr.args if factor not in (1, 1.0)), is_reciprocal):
            if divides:
                ahead = max((i for i, box in enumerate(above[:-1], 1) if box.kind == "fraction"), default=0)
                factors, above = factors + above[:ahead], above[ahead:]
                below = [self.power(factor.base, -factor.exp) for factor in run if factor.base is not sp.S.One]
                factors += [self.fraction(_product(above), _product(below))] if below else above
                above = []
            else:
                above = [self.set(factor) for factor in run]
        return _product(factors + above)

    def _MatMul(self, expr: sp.MatMul) -> Box:
        return _product([self.set(factor) for factor in expr.args])

    def _Pow(self, expr: sp.Pow) -> Box:
        if is_reciprocal(expr):
            return self.fraction(_ONE, self.power(expr.base, -expr.exp))
        return self.power(expr.base, expr.exp)

    def power(self, base: sp.Expr, exponent: sp.Expr) -> Box:
        shown = self.set(base)
        if exponent is sp.S.One:
            return shown
        if exponent.is_Rational and exponent.p == 1 and exponent.q <= 4:
            return Box("root", parts=(shown, EMPTY if exponent.q == 2 else Box("number", str(exponent.q))))
        raised = typeset(exponent, inline=True)
        if type(base).__name__ in (*_CIRCULAR, "log") and exponent.is_Integer and exponent > 0:
            return row(scripts(shown.items[0], above=raised), *shown.items[1:])
        return scripts(_as_base(shown), above=raised)

    def _exp(self, expr: sp.exp) -> Box:
        raised = typeset(expr.exp, inline=True)
        if width(raised) > _LONGEST_EXPONENT or raised.is_tall:
            return self.call(Box("function", "exp"), expr.exp)
        return scripts(word("e"), above=raised)

    def _Application(self, expr: sp.Function) -> Box:
        name, args = type(expr).__name__, expr.args
        if name in _FENCES:
            return fence(self.set(args[0]), _FENCES[name])
        if name in _INDEXED:
            return self.call(scripts(Box("function", _INDEXED[name]), typeset(args[0], inline=True)), *args[1:])
        if name == "LambertW" and len(args) == 2:
            return self.call(scripts(Box("function", "W"), self.set(args[1])), args[0])
        if name == "betainc" and args[2] == 0:
            return self.call(scripts(Box("function", "B"), typeset(args[3], inline=True)), *args[:2])
        if name == "Heaviside":
            args = expr.pargs
        function = Box("function", _NAMES.get(name, name))
        if (name == "log" or name.removeprefix("a") in _CIRCULAR) and len(args) == 1:
            argument = self.set(args[0])
            if args[0].is_Atom and argument.kind not in ("row", "fraction"):
                return row(function, argument)
        return self.call(function, *args)

    def _AppliedUndef(self, expr: sp.Function) -> Box:
        return self.call(self._Symbol(sp.Symbol(expr.func.__name__)), *expr.args)

    def _Grid(self, expr: sp.Function) -> Box:
        return Box("matrix", "()", tuple(Box("cells", parts=tuple(map(typeset, line))) for line in expr.rows))

    def _eye(self, expr: sp.Function) -> Box:
        return scripts(Box("font", "mathbf", (Box("letter", "I"),)), typeset(expr.args[0], inline=True))

    def _transpose(self, expr: sp.Function) -> Box:
        return scripts(_as_base(self.set(expr.args[0])), above=word("T"))

    def _conjugate(self, expr: sp.Function) -> Box:
        return Box("accent", "overline", (self.set(expr.args[0]),))

    def _factorial(self, expr: sp.factorial) -> Box:
        return row(_as_base(self.set(expr.args[0])), word("!"))

    def _Order(self, expr: sp.Order) -> Box:
        return self.call(Box("function", "O"), expr.expr)

    def _UnevaluatedExpr(self, expr: sp.UnevaluatedExpr) -> Box:
        return self.set(expr.args[0])

    def _Derivative(self, expr: sp.Derivative) -> Box:
        partial = len(expr.variable_count) > 1 or (not expr.expr.is_Symbol and len(expr.expr.free_symbols) > 1)
        partial |= isinstance(expr, Partial)
        d = Box("letter", "∂") if partial else word("d")

        def raised(box: Box, order: sp.Expr) -> Box:
            return box if order == 1 else scripts(_as_base(box), above=typeset(order, inline=True))

        above = raised(d, expr.derivative_count)
        below = joined((row(d, raised(_as_factor(self.set(x)), n)) for x, n in expr.variable_count), THIN)
        function, below = self.set(expr.expr), Box("symbol", parts=below.items)
        if isinstance(expr.expr, AppliedUndef) or (expr.expr.is_Symbol and function.kind != "row"):
            return self.fraction(row(above, THIN if function.nucleus.kind == "word" else EMPTY, function), below)
        operator = fence(row(above, SLASH, below)) if self.inline else Box("fraction", "d/d", (above, below))
        return row(operator, function if function.kind in ("fence", "fraction", "matrix") else fence(function))

    def _Subs(self, expr: sp.Subs) -> Box:
        at = (row(self.set(x), EQUALS, typeset(a, inline=True)) for x, a in zip(*expr.args[1:], strict=True))
        return scripts(fence(self.set(expr.expr), "[]"), joined(at))

    def _IntegralTransform(self, expr: sp.Function) -> Box:
        name = type(expr).__name__
        letter = _TRANSFORMS.get(name.removeprefix("Inverse"))
        if not letter:
            return self._Application(expr)
        sign = Box("font", "mathcal", (Box("letter", letter),))
        sign = scripts(sign, above=row(MINUS, _ONE)) if name.startswith("Inverse") else sign
        return row(sign, fence(self.set(expr.args[0]), "[]"), fence(self.set(expr.args[2])))

    def _Between(self, expr: Between) -> Box:
        return scripts(fence(self.set(expr.args[0]), "[]"), *(typeset(end, inline=True) for end in expr.args[1:]))

    def _Integral(self, expr: sp.Integral) -> Box:
        box = _as_factor(self.set(expr.function))
        for variable, *ends in expr.limits:
            low, high = [EMPTY, EMPTY, *(typeset(end, inline=True) for end in ends)][-2:]
            sign = scripts(Box("large", "∫"), low, high) if ends else Box("large", "∫")
            box = row(sign, box, THIN, word("d"), _as_factor(self.set(variable)))
        return box

    def _ExprWithIntLimits(self, expr: sp.Sum | sp.Product) -> Box:
        box = _as_factor(self.set(expr.function))
        for variable, low, high in expr.limits:
            start = row(self.set(variable), EQUALS, typeset(low, inline=True))
            sign = Box("large", "∑" if isinstance(expr, sp.Sum) else "∏")
            box = row(scripts(sign, start, typeset(high, inline=True)), box)
        return box

    def _Limit(self, expr: sp.Limit) -> Box:
        function, variable, point, side = expr.args
        goal = typeset(point, inline=True)
        if str(side) != "+-" and not point.is_infinite:
            goal = scripts(_as_base(goal), above=Box("sign", str(side).replace("-", "−")))
        below = row(self.set(variable), Box("relation", "→"), goal)
        return row(scripts(Box("large", "lim"), below), _as_factor(self.set(function)))

    def _Root(self, expr: sp.Expr) -> Box:
        function, variable, low, high = expr.args
        span = joined((typeset(part, inline=True) for part in (low, variable, high)), Box("relation", "≤"))
        return row(scripts(Box("large", "root"), span), fence(self.set(function)))

    def _Piecewise(self, expr: sp.Piecewise) -> Box:
        cases = [
            (self.set(value), word("otherwise") if test is sp.true else row(word("if "), typeset(test, inline=True)))
            for value, test in expr.args
        ]
        return Box("matrix", "{", tuple(Box("cells", parts=case) for case in cases))

    def _Relational(self, expr: sp.Rel) -> Box:
        return row(self.set(expr.lhs), Box("relation", RELATIONS[expr.rel_op]), self.set(expr.rhs))

    def _BooleanFunction(self, expr: sp.Basic) -> Box:
        parts = [self.set(part) if part.is_Relational else fence(self.set(part)) for part in expr.args]
        name = type(expr).__name__.lower()
        return joined(parts, word(f" {name} ")) if len(parts) > 1 else row(word(f"{name} "), *parts)

    def _Tuple(self, expr: sp.Tuple) -> Box:
        return fence(joined(map(self.set, expr)))

    def _Interval(self, expr: sp.Interval) -> Box:
        brackets = "[("[bool(expr.left_open)] + "])"[bool(expr.right_open)]
        return fence(joined(typeset(end, inline=True) for end in (expr.start, expr.end)), brackets)

    _MatAdd = _Add
