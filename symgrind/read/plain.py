"""The grammar of plain text. The tree is built as written, because `sqrt(x)**2` has a smaller domain than `x`."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, cast, get_args

import sympy as sp

from symgrind.model.errors import InputError, Place
from symgrind.model.nodes import Grid
from symgrind.model.statements import Operator, Relation, Shape, ShapeKind
from symgrind.read.functions import FUNCTIONS, OPERATIONS, negative, power, product, reciprocal
from symgrind.read.sizes import MAX_DEPTH, check_power
from symgrind.read.tokens import Token, tokens

_CALLS = FUNCTIONS | OPERATIONS
_CONSTANTS = {"pi": sp.pi, "E": sp.E, "oo": sp.oo}
_RELATIONS = {"=": sp.Eq, "!=": sp.Ne, "<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
_NAMED_RELATIONS: dict[str, Operator] = {"Eq": "=", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}
_MAX_NUMBER_DIGITS = 2000


def parse_expression(text: str, symbols: Mapping[str, Any] | None = None) -> sp.Expr:
    """Read a formula. Names in `symbols` stand for what it gives; any other is a real variable or a constant."""
    parser = _Parser(text, symbols or {})
    return parser.whole(parser.sum)


def parse_statements(text: str, symbols: Mapping[str, Any] | None = None) -> tuple[Relation | Shape, ...]:
    """Read a relation, the links of a chain such as `0 < x < 1`, or a shape such as `increasing(f, x)`."""
    parser = _Parser(text, symbols or {})
    is_shape = parser.next.text in get_args(ShapeKind) and parser.tokens[1].text == "("
    return cast(tuple[Relation | Shape, ...], parser.whole(parser.shape if is_shape else parser.chain))


class _Parser:
    def __init__(self, text: str, symbols: Mapping[str, Any]) -> None:
        self.tokens = tokens(text)
        self.symbols = symbols
        self.at = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *texts: str) -> str | None:
        if self.next.text not in texts:
            return None
        self.at += 1
        return self.tokens[self.at - 1].text

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.unexpected(repr(text))

    def error(self, message: str, token: Token | None = None) -> InputError:
        return InputError(message, Place(column=(token or self.next).start + 1))

    def unexpected(self, wanted: str) -> InputError:
        found = repr(self.next.text) if self.next.text else "the end"
        joined = self.next.kind in ("name", "number") or self.next.text == "("
        hint = "; write a product with *" if joined and self.at else ""
        if self.next.text == "," and self.tokens[self.at + 1].kind == "number":
            hint = "; write decimals with a point"
        return self.error(f"expected {wanted}, found {found}{hint}")

    def whole(self, rule: Callable[[], Any]) -> Any:
        result = rule()
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")
        return result

    def nested(self, rule: Callable[[], Any]) -> Any:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"nesting is over the limit of {MAX_DEPTH} levels; name the inner parts")
        result = rule()
        self.depth -= 1
        return result

    def shape(self) -> tuple[Shape]:
        kind = cast(ShapeKind, self.take(self.next.text))
        self.expect("(")
        function = self.sum()
        self.expect(",")
        variable = self.variable()
        at = self.sum() if kind in ("minimum", "maximum") and self.take(",") else None
        self.expect(")")
        return (Shape(kind, function, variable, at),)

    def chain(self) -> tuple[Relation, ...]:
        if self.next.text in _NAMED_RELATIONS and self.tokens[self.at + 1].text == "(":
            named = _NAMED_RELATIONS[str(self.take(self.next.text))]
            self.expect("(")
            left = self.sum()
            self.expect(",")
            right = self.sum()
            self.expect(")")
            return (Relation(left, named, right),)
        left, links = self.sum(), []
        while op := self.take(*get_args(Operator), ">>"):
            right = self.sum()
            links.append(Relation(right, "<<", left) if op == ">>" else Relation(left, cast(Operator, op), right))
            left = right
        if not links:
            raise self.unexpected("one of = < <= > >=")
        return tuple(links)

    def sum(self) -> sp.Expr:
        terms = [self.term()]
        while sign := self.take("+", "-"):
            terms.append(self.term() if sign == "+" else negative(self.term()))
        return sp.Add(*terms, evaluate=False)

    def term(self) -> sp.Expr:
        factors = [self.signed()]
        while op := self.take("*", "/"):
            factor = self.signed()
            factors.append(factor if op == "*" else reciprocal(factor))
            if op == "/" and len(factors) == 2 and factors[0].is_Integer:
                if factor.is_Integer and factor > 1 and sp.igcd(factors[0], factor) == 1:
                    factors = [factors[0] / factor]
                elif factors[0] == 1:
                    del factors[0]
        return product(*factors)

    def signed(self) -> sp.Expr:
        if sign := self.take("+", "-"):
            operand = self.nested(self.signed)
            return operand if sign == "+" else negative(operand)
        start, base = self.next, self.atom()
        if not self.take("**"):
            return base
        exponent = self.nested(self.signed)
        try:
            check_power(base, exponent)
        except InputError as error:
            raise self.error(error.message, start) from None
        return sp.exp(exponent, evaluate=False) if base is sp.E else power(base, exponent)

    def atom(self) -> sp.Expr:
        token = self.next
        if self.take("("):
            inside = self.nested(self.sum)
            self.expect(")")
            return inside
        if token.kind not in ("number", "name"):
            raise self.unexpected("a number, a name or '('")
        self.at += 1
        if token.kind == "number":
            text = token.text.removesuffix("j")
            digits, _, exponent = text.lower().partition("e")
            if len(exponent) > 6 or len(digits) + abs(int(exponent or 0)) > _MAX_NUMBER_DIGITS:
                raise self.error(f"this number is over the limit of {_MAX_NUMBER_DIGITS} digits", token)
            value = sp.Rational(*Decimal(text).as_integer_ratio())
            return value if text == token.text else sp.I if value == 1 else product(value, sp.I)
        if self.take("("):
            call = self.nested(lambda: self.call(token))
            self.expect(")")
            return call
        return self.named(token.text)

    def named(self, name: str) -> sp.Expr:
        if isinstance(self.symbols.get(name), sp.FunctionClass):
            raise self.error(f"{name} is a function; write it with its argument, as in {name}(x)")
        if name in self.symbols:
            return self.symbols[name]
        return _CONSTANTS[name] if name in _CONSTANTS else sp.Symbol(name, real=True)

    def variable(self) -> sp.Symbol:
        if self.next.kind != "name" or not self.named(self.next.text).is_Symbol:
            raise self.unexpected("a variable")
        return self.named(str(self.take(self.next.text)))

    def listed(self, rule: Callable[[], Any]) -> list[Any]:
        items = [rule()]
        while self.take(","):
            items.append(rule())
        return items

    def call(self, name: Token) -> sp.Expr:
        binders: dict[str, Callable[[], sp.Expr]] = {
            **dict.fromkeys(("diff", "Derivative"), self.derivative),
            **dict.fromkeys(("limit", "Limit"), self.limit),
            **dict.fromkeys(("integrate", "Integral"), lambda: self.over_ranges(sp.Integral)),
            **dict.fromkeys(("Sum", "summation"), lambda: self.over_ranges(sp.Sum)),
            "Product": lambda: self.over_ranges(sp.Product),
            **dict.fromkeys(("laplace_transform", "LaplaceTransform"), lambda: self.transform(sp.LaplaceTransform)),
            **dict.fromkeys(("inverse_laplace_transform", "InverseLaplaceTransform"), self.inverse_transform),
            "Matrix": self.matrix,
            "Piecewise": lambda: sp.Piecewise(*self.listed(self.piece), evaluate=False),
        }
        if isinstance(declared := self.symbols.get(name.text), sp.FunctionClass):
            return declared(*self.listed(self.sum))
        if name.text not in binders and name.text not in _CALLS:
            near = difflib.get_close_matches(name.text, [*_CALLS, *binders], 1) if len(name.text) > 2 else []
            mend = f"for a product write {name.text}*(...); for any function add the condition function({name.text})"
            mend = f"did you mean {near[0]}?" if near else mend
            raise self.error(f"unknown function {name.text!r}; {mend}", name)
        try:
            if name.text in binders:
                return binders[name.text]()
            build, least, most = _CALLS[name.text]
            args = self.listed(self.sum)
            if not least <= len(args) <= most:
                wanted = str(least) if least == most else f"{least} to {most}"
                raise self.error(f"{name.text} takes {wanted} argument(s), not {len(args)}", name)
            return build(*args)
        except InputError:
            raise
        except (ValueError, TypeError, NotImplementedError) as error:  # SymPy's own objections to the arguments
            raise self.error(f"{name.text} cannot take these arguments: {str(error).strip()}", name) from None

    def derivative(self) -> sp.Expr:
        result = self.sum()
        self.expect(",")
        while True:
            variable, order = self.variable(), 1
            more = self.take(",")
            if more and self.next.text.isdigit():
                if len(self.next.text) > 2:
                    raise self.error("the order of a derivative is over the limit of 99")
                order, more = int(str(self.take(self.next.text))), self.take(",")
            result = sp.Derivative(result, (variable, order), evaluate=False)
            if not more:
                return result

    def limit(self) -> sp.Expr:
        function = self.sum()
        self.expect(",")
        variable = self.variable()
        self.expect(",")
        point, side = self.sum(), "+-"
        if self.take(","):
            if self.next.kind != "side":
                raise self.unexpected("'+' or '-' in quotes")
            side = str(self.take(self.next.text))[1:-1]
        return sp.Limit(function, variable, point.doit() if point.has(sp.oo, -sp.oo) else point, side)

    def transform(self, kind: Callable[..., sp.Expr]) -> sp.Expr:
        function = self.sum()
        self.expect(",")
        old = self.variable()
        self.expect(",")
        return kind(function, old, self.variable())

    def inverse_transform(self) -> sp.Expr:
        return self.transform(lambda *args: sp.InverseLaplaceTransform(*args, None))

    def matrix(self) -> sp.Expr:
        """A list of rows; or a plain list, which is a column."""
        start = self.next
        rows = self.bracketed(lambda: self.bracketed(self.sum) if self.next.text == "[" else [self.sum()])
        if len(set(map(len, rows))) > 1:
            raise self.error("the rows of this matrix differ in length", start)
        return Grid(len(rows[0]), *(entry for row in rows for entry in row))

    def bracketed(self, rule: Callable[[], Any]) -> list[Any]:
        self.expect("[")
        items = self.listed(rule)
        self.expect("]")
        return items

    def over_ranges(self, kind: type) -> sp.Expr:
        function = self.sum()
        self.expect(",")
        return kind(function, *self.listed(self.range))

    def range(self) -> tuple[sp.Expr, ...]:
        if not self.take("("):
            return (self.variable(),)
        span = [self.variable()]
        for _ in range(2):
            self.expect(",")
            span.append(self.sum())
        self.expect(")")
        return tuple(span)

    def piece(self) -> tuple[sp.Expr, sp.Basic]:
        self.expect("(")
        value = self.sum()
        self.expect(",")
        condition = self.either()
        self.expect(")")
        return value, condition

    def either(self) -> sp.Basic:
        options = [self.both()]
        while self.take("|"):
            options.append(self.both())
        return sp.Or(*options)

    def both(self) -> sp.Basic:
        parts = [self.condition()]
        while self.take("&"):
            parts.append(self.condition())
        return sp.And(*parts)

    def condition(self) -> sp.Basic:
        if self.take("True"):
            return sp.true
        if self.opens_condition():
            self.expect("(")
            inside = self.nested(self.either)
            self.expect(")")
            return inside
        links = self.chain()
        if any(link.op not in _RELATIONS for link in links):
            raise self.error("a condition cannot be approximate")
        return sp.And(*(_RELATIONS[link.op](link.lhs, link.rhs, evaluate=False) for link in links))

    def opens_condition(self) -> bool:
        """Whether a bracket starts here and holds a comparison, as in `(x > 0) & (x < 1)`."""
        depth = 0
        for token in self.tokens[self.at :]:
            depth += {"(": 1, ")": -1}.get(token.text, 0)
            if depth <= 0 or token.text in (*_RELATIONS, *_NAMED_RELATIONS):
                return depth > 0
        return False
