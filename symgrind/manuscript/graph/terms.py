"""A formula in plain algebra: each derivative, differential, value of a function or operator becomes one symbol.

The derivative of y by t is the symbol `y;t`, however it is written, and the differential of p is `d p`. Linear
operators are first taken through sums, so that the mean of a + b is the mean of a plus the mean of b.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import evaluated
from symgrind.manuscript.graph.numerics import Transposed, has_program
from symgrind.manuscript.graph.slopes import slope
from symgrind.manuscript.parse.statements import Statement
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.operators import is_vector, operator_name
from symgrind.read.units import read_unit

MAX_NODES = 400
_ANY_CONSTANT = ("const", "constant", "cst", "cte", "idem")  # another one wherever it stands
_DOTTED = re.compile(r"(bold_|vec_)?(d+)ot_(.+)")
_PRIMED = re.compile(r"(.+?)((?:_prime)+)")
_LINEAR = re.compile(r"mean|grad|div|curl|laplacian|sum|i*int|oint")
_IMAGINARY = re.compile(
    r"imaginary|complex|phasor|impedance|мним|уявн|комплексн|(?:\^\s*\{|\\exp\W*(?:left\W)?)[-\d\s]*[ij]\b"
)


class Unsuitable(Exception):
    """A formula has no plain form."""


def symbol(name: str) -> sp.Symbol:
    return sp.Symbol(name, positive=True)


def derivative_name(name: str, *variables: str) -> str:
    base, *earlier = name.split(";")
    return ";".join((base, *sorted((*earlier, *variables))))


def is_too_large(sides: Iterable[sp.Expr]) -> bool:
    return sum(1 for side in sides for _ in sp.preorder_traversal(side)) > MAX_NODES


def is_term(name: str) -> bool:
    """Whether a symbol stands for an operator or a function's value, and so hides other symbols."""
    return "(" in name


class Terms:
    def __init__(self, statements: list[Statement], text: str) -> None:
        sides = [m.expr for statement in statements for m in statement.members if m.expr is not None]
        calls: dict[str, Counter[tuple[sp.Expr, ...]]] = defaultdict(Counter)
        self.varies: dict[str, set[str]] = defaultdict(set)  # with which variables each symbol is known to
        self.hidden: dict[str, sp.Expr] = {}  # what each term stands for
        for part in (part for side in sides for part in side.atoms(AppliedUndef, sp.Derivative)):
            if isinstance(part, sp.Derivative) and isinstance(part.expr, sp.Symbol | AppliedUndef):
                self.varies[part.expr.name].update(map(str, part.variables))
            elif isinstance(part, AppliedUndef) and not operator_name(part) and all(a.is_Symbol for a in part.args):
                calls[part.name][part.args] += 1
        self.arguments = {name: usual for name, counts in calls.items() if (usual := _usual(counts))}
        self.primes = self._prime_variables(statements)
        for name, arguments in self.arguments.items():
            self.varies[name].update(map(str, arguments))
        for name in {s.name for side in sides for s in side.free_symbols}:
            base, *variables = self.name_of(name).split(";")
            self.varies[base].update(variables)
        self.is_complex = bool(_IMAGINARY.search(text))

    def _prime_variables(self, statements: list[Statement]) -> dict[str, str]:
        """By what a prime differentiates each name, unless the manuscript has other signs for its derivatives."""
        company: dict[str, Counter[str]] = defaultdict(Counter)
        for statement in statements:
            parts = {p for m in statement.members if m.expr is not None for p in m.expr.atoms(sp.Symbol, AppliedUndef)}
            names = {part.name for part in parts}
            for name in names:
                company[re.sub("(?:_prime)+$", "", name)].update(names & {"x", "t"} - {name})
        usual = {name: arguments[0].name for name, arguments in self.arguments.items() if len(arguments) == 1}
        guessed = {name: counts.most_common(1)[0][0] for name, counts in company.items() if counts}
        return {name: variable for name, variable in (guessed | usual).items() if self.varies[name] <= {variable}}

    def name_of(self, name: str) -> str:
        if dotted := _DOTTED.fullmatch(name):
            return derivative_name(self.name_of((dotted[1] or "") + dotted[3]), *"t" * len(dotted[2]))
        if (primed := _PRIMED.fullmatch(name)) and primed[1] in self.primes:
            return derivative_name(primed[1], *[self.primes[primed[1]]] * primed[2].count("_"))
        return name

    def plain(self, *sides: sp.Expr) -> list[sp.Expr]:
        """The sides of one equation, which share a meaning of i and j."""
        if is_too_large(sides):
            raise Unsuitable
        names = {s.name for side in sides for s in side.free_symbols}
        is_indexed = any(re.search(r"_[ij]+(?:_|$)", name) for name in names)
        imaginary = {"i", "j"} if self.is_complex and not is_indexed and not {"i", "j"} <= names else set()
        try:
            return [self._plain(side, imaginary) for side in sides]
        except (RecursionError, TypeError, ValueError, NotImplementedError) as error:
            raise Unsuitable from error

    def _plain(self, expr: sp.Expr, imaginary: set[str]) -> sp.Expr:
        def inner(part: sp.Expr) -> sp.Expr:
            return self._plain(part, imaginary)

        if isinstance(expr, Measure | Noun):
            if isinstance(expr, Noun) or read_unit(expr.name).offset:
                raise Unsuitable
            return read_unit(expr.name).scale
        if expr.is_Symbol:
            if expr.name.lower() in _ANY_CONSTANT:
                raise Unsuitable
            is_identity = expr.name == "bold_I"
            return sp.I if expr.name in imaginary else sp.S.One if is_identity else symbol(self.name_of(expr.name))
        if not expr.args:
            if not expr.is_finite:
                raise Unsuitable
            return expr
        if isinstance(expr, sp.Abs) and (self.is_complex or is_vector(expr.args[0])):
            return self._term("modulus", inner(expr.args[0]))
        if isinstance(expr, sp.Limit) and expr.args[2].is_infinite and expr.args[0].free_symbols == {expr.args[1]}:
            return inner(_at_infinity(expr))
        if has_program(expr):
            return expr.func(*map(inner, expr.args), evaluate=False)
        if isinstance(expr, sp.Derivative):
            value = inner(expr.expr)
            for variable in expr.variables:
                value = self._derivative(value, self.name_of(variable.name))
            return value
        if isinstance(expr, sp.Integral) and len(expr.limits) == 1:
            return self._integral(inner(expr.function), *map(self._limit, expr.limits[0]))
        if isinstance(expr, sp.Sum) and len(expr.limits) == 1:
            return self._sum(expr, inner(expr.function))
        if isinstance(expr, AppliedUndef):
            return self._applied(expr, [inner(argument) for argument in expr.args])
        return self._term(type(expr).__name__, expr)

    def _limit(self, end: sp.Expr) -> sp.Expr:
        return evaluated(end) if end.has(sp.oo) else self._plain(end, set())

    def _term(self, head: str, *arguments: sp.Expr) -> sp.Symbol:
        name = f"{head}({', '.join(str(evaluated(argument)) for argument in arguments)})".replace(";", "'")
        self.hidden.setdefault(name, sp.Tuple(*arguments))
        return symbol(name)

    def value_at(self, name: str, arguments: list[sp.Expr]) -> sp.Symbol:
        return self._term(name, *arguments)

    def _applied(self, call: sp.Expr, arguments: list[sp.Expr]) -> sp.Expr:
        name = operator_name(call)
        if not name:
            plain = self.name_of(call.name)
            usual = self.arguments.get(call.name), self.arguments.get(plain.partition(";")[0])
            return symbol(plain) if call.args in usual else self._term(plain, *arguments)
        if name == "d":
            return differentiated(arguments[0], None, (s.name for s in arguments[0].free_symbols))
        if name == "material":
            return differentiated(arguments[0], "Dt", (s.name for s in arguments[0].free_symbols))
        if name == "transpose":
            return Transposed(arguments[0])
        if name == "dot" and not any("hat_" in s.name for s in call.free_symbols):
            return sp.Mul(Transposed(arguments[0]), arguments[1], evaluate=False)
        if _LINEAR.fullmatch(name.partition(" ")[0]) and len(arguments) == 1:
            terms = (term.as_coeff_Mul() for term in sp.Add.make_args(_expanded(arguments[0])))
            return sp.Add(*(number * self._term(name, rest) for number, rest in terms), evaluate=False)
        return self._term(("vec_" if is_vector(call) else "") + name, *arguments)

    def depends(self, name: str, variable: str) -> bool:
        if is_term(name):
            inside = self.hidden.get(name.partition(";")[0], sp.Tuple()).free_symbols
            return any(s.name == variable or self.depends(s.name, variable) for s in inside)
        return variable in self.varies.get(name.partition(";")[0], ())

    def _derivative(self, value: sp.Expr, variable: str) -> sp.Expr:
        if value.is_Symbol and value.name != variable:
            return symbol(derivative_name(value.name, variable))
        names = {s.name for s in value.free_symbols}
        varying = {name for name in names if self.depends(name, variable)}
        if not varying and variable not in names:
            return symbol(derivative_name(self._term("", value).name, variable))
        return differentiated(value, variable, varying)

    def _integral(self, integrand: sp.Expr, variable: sp.Symbol, *ends: sp.Expr) -> sp.Expr:
        """Term by term. A symbol is a constant only beside the variable itself, and if it is not known to vary."""
        parts = []
        for term in sp.Add.make_args(_expanded(integrand)):
            varying = [s for s in term.free_symbols if s != variable and self.depends(s.name, variable.name)]
            constant, rest = term.as_independent(variable, *varying, as_Add=False)
            primitive = None if varying else _antiderivative(rest, variable)
            if primitive is None:
                parts.append(constant * self._term("integral", rest, variable, *ends))
            elif ends:
                low, high = (primitive.xreplace({variable: evaluated(end)}) for end in ends)
                parts.append(constant * (high - low))
            else:
                parts.append(constant * primitive)
        total = sp.Add(*parts)
        if not all(part.is_Atom or has_program(part) for part in sp.preorder_traversal(total)) or total.has(
            sp.zoo, sp.oo, sp.nan
        ):
            raise Unsuitable
        return total

    def _sum(self, whole: sp.Sum, term: sp.Expr) -> sp.Expr:
        index, low, high = symbol(whole.limits[0][0].name), *map(self._limit, whole.limits[0][1:])
        if term.has(sp.I) and index.name in "ij":
            raise Unsuitable
        sequences = {self.name_of(call.name) for call in whole.function.atoms(AppliedUndef)}
        varying = [s for s in term.free_symbols if s == index or is_term(s.name) or s.name in sequences]
        parts = []
        for part in sp.Add.make_args(_expanded(term)):
            constant, rest = part.as_independent(*varying, as_Add=False) if varying else part.as_coeff_Mul()
            is_count = rest == 1 and not high.has(sp.oo)
            parts.append(constant * (evaluated(high - low + 1) if is_count else self._term("sum", rest, low, high)))
        return sp.Add(*parts)


def _usual(calls: Counter[tuple[sp.Expr, ...]]) -> tuple[sp.Expr, ...] | None:
    """The arguments with which a function's value is its bare name. Of x(t_0) and x(t_1), neither is."""
    general = [arguments for arguments in calls if not any("_" in argument.name for argument in arguments)]
    return min(general or (calls if len(calls) == 1 else ()), key=lambda a: (-calls[a], str(a)), default=None)


def differentiated(value: sp.Expr, variable: str | None, varying: Iterable[str]) -> sp.Expr:
    """With these symbols as functions of the variable; with no variable, the total differential."""
    if variable is None:
        return slope(value, {name: symbol(f"d {name}") for name in varying})
    return slope(value, {name: symbol(derivative_name(name, variable)) for name in varying} | {variable: sp.S.One})


def as_scalar(value: sp.Expr) -> sp.Expr:
    """Evaluated, which forgets the order of products and so suits no matrices."""
    if value.has(Transposed):
        value = value.replace(Transposed, lambda inner: inner)
    return evaluated(value)


def _expanded(value: sp.Expr) -> sp.Expr:
    value = as_scalar(value)
    powers = [power.exp for power in value.atoms(sp.Pow) if power.base.is_Add]
    is_small = sp.count_ops(value) < 40 and all(not power.is_number or abs(power) < 5 for power in powers)
    return sp.expand(value, power_exp=False, log=False) if is_small else value


def _at_infinity(limit: sp.Limit) -> sp.Expr:
    """The end of [1/x]_r^oo. What is infinite or in doubt there has no plain form."""
    function, variable, point, _ = limit.args
    return evaluated(function).xreplace({variable: point})


def _antiderivative(term: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Of a power, an exponential, a sine or a cosine of something linear."""
    if term == 1:
        return x
    base, exponent = (term.args[0], None) if isinstance(term, sp.exp | sp.sin | sp.cos) else term.as_base_exp()
    rate = base.diff(x) if base.is_polynomial(x) else x
    if rate.has(x) or rate == 0 or (exponent is not None and exponent.has(x)):
        return None
    if exponent is not None:
        return (sp.log(base) if exponent == -1 else base ** (exponent + 1) / (exponent + 1)) / rate
    return {sp.exp: term, sp.sin: -sp.cos(base), sp.cos: sp.sin(base)}[term.func] / rate
