"""A claim and its conditions, from plain text, LaTeX or SymPy."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import sympy as sp

from symgrind.model.errors import InputError
from symgrind.model.nodes import is_complex
from symgrind.model.quantity import without_arguments
from symgrind.model.statements import Numerical, Operator, Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.read.figures import read_figures
from symgrind.read.plain import parse_expression, parse_statements

Symbols = Mapping[str, sp.Symbol]

_OPERATORS: dict[str, Operator] = {"==": "=", "!=": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">=", "~": "~"}
_LONE_DECIMAL = re.compile(
    r"\s*([-+−]?)\s*((?:\d*\.\d+|\d+\.)(?:[eE][-+]?\d+|\s*[*·×]\s*10\s*(?:\*\*|\^)\(?[-+−]?\d+\)?)?|\d+[eE][-+]?\d+)\s*"
)
_DECIMAL = re.compile(r"(?<![\w.])\d*\.\d+(?:[eE][-+]?\d{1,3})?")
# What each kind of declaration makes of a name.
_KINDS: dict[str, Callable[[str], Any]] = {
    "integer": partial(sp.Symbol, integer=True),
    "real": partial(sp.Symbol, real=True),
    "complex": partial(sp.Symbol, complex=True),
    "imaginary": lambda name: sp.I,
    "matrix": partial(sp.Symbol, commutative=False),
    "function": sp.Function,
}
_DECLARATION = re.compile(rf"\s*({'|'.join(_KINDS)})\(\s*(\w+(?:\s*,\s*\w+)*)\s*\)\s*")
_IN_WORDS = re.compile(r"\s*(\w+)\s+(?:is\s+)?(?:an\s+)?integer\s*")
# E is a variable if a condition is about it: "E > 0", "0 < E", "a < E < b", but not "x > E" or "E < x < 5".
_ABOUT_E = re.compile(r"\s*(?:E\s*[<>!=≤≥≠]+[^<>≤≥]*|[-+\d.\s]+[<>=≤≥]+\s*E|.*[<>=≤≥]\s*E\s*[<>≤≥].*)\s*")


def is_latex(text: str) -> bool:
    return any(mark in text for mark in "\\{$")


def read_problems(claim: Any, where: Iterable[Any] = (), variables: Iterable[str] = ()) -> tuple[Problem, ...]:
    """One problem for each link of the claim. The names in `variables`, which have units, are never constants."""
    where = [where] if isinstance(where, str | sp.Basic) else list(where)
    claim = _with_printed_float(claim)
    symbols = {name: sp.Symbol(name, real=True) for name in variables}
    declarations = [_declared(item) if isinstance(item, str) else {} for item in where]
    conditions = [item for item, declared in zip(where, declarations, strict=True) if not declared]
    if any(isinstance(item, str) and _ABOUT_E.fullmatch(item) for item in conditions):
        symbols["E"] = sp.Symbol("E", real=True)
    for item in (claim, *conditions):  # text that goes with SymPy objects speaks of their symbols
        if not isinstance(item, str | bool | sp.logic.boolalg.BooleanAtom):
            symbols |= {symbol.name: symbol for symbol in symbols_of(*read_statements(item))}
    for declared in declarations:
        symbols |= declared
    statements = read_statements(claim, symbols)
    if isinstance(claim, str) and len(statements) == 1:
        statements = (_printed_number(claim, statements[0]),)
    relations = read_conditions(conditions, symbols)
    real = {name for declared in declarations for name in declared.values() if getattr(name, "is_real", None) is True}
    equations = (relation.parts[::order] for relation in relations if relation.op == "=" for order in (1, -1))
    complex_values = (value for name, value in equations if name in real and is_complex(value))
    relations = (*relations, *(Relation(sp.im(value, evaluate=False), "=", sp.S.Zero) for value in complex_values))
    return tuple(
        Problem(_named(statement, symbols), tuple(_named(relation, symbols) for relation in relations))
        for statement in statements
    )


def _declared(condition: str) -> dict[str, Any]:
    if found := _DECLARATION.fullmatch(_IN_WORDS.sub(r"integer(\1)", condition)):
        return {name.strip(): _KINDS[found[1]](name.strip()) for name in found[2].split(",")}
    return {}


def read_statements(claim: Any, symbols: Symbols | None = None) -> tuple[Statement, ...]:
    if isinstance(claim, Relation | Shape | Numerical):
        return (claim,)
    if isinstance(claim, str):
        links: tuple[Statement, ...]
        if not is_latex(claim):
            links = parse_statements(claim, symbols)
        else:
            links = read_statements(_from_latex(claim, symbols or {}))
        return tuple(
            replace(link, decimals=decimals_in(claim)) if isinstance(link, Relation) else link for link in links
        )
    if isinstance(claim, tuple | sp.And):
        parts = claim if isinstance(claim, tuple) else claim.args
        return tuple(statement for part in parts for statement in read_statements(part))
    if isinstance(claim, sp.core.relational.Relational):
        return (Relation(exact(claim.lhs), _OPERATORS[claim.rel_op], exact(claim.rhs), decimals_in(claim)),)
    if isinstance(claim, bool | sp.logic.boolalg.BooleanAtom):
        raise InputError(
            f"Python or SymPy has already turned this into {claim}; write it as text, or as Eq(a, b, evaluate=False)"
        )
    raise InputError("this is no equation or inequality; write one, such as sqrt(x**2) = Abs(x)")


def read_conditions(where: Iterable[Any], symbols: Symbols | None = None) -> tuple[Relation, ...]:
    conditions = []
    for item in where:
        if item is sp.true or item is True:  # it follows from the domains
            continue
        try:
            links = read_statements(item, symbols)
        except InputError as error:
            shown = str(item)[:60]
            raise InputError(f"in the condition {shown!r}: {error}") from None
        for link in links:
            if not isinstance(link, Relation) or link.op == "~":
                raise InputError(f"the condition {link} is no equation or inequality; write one, such as x > 0")
            conditions.append(link)
    return tuple(conditions)


def read_formula(formula: Any, symbols: Symbols | None = None) -> sp.Expr:
    if isinstance(formula, str):
        formula = _from_latex(formula, symbols or {}) if is_latex(formula) else parse_expression(formula, symbols)
    return exact(formula)


def exact(value: Any) -> sp.Expr:
    """A SymPy expression with each float replaced by the short decimal or small fraction that was typed."""
    if isinstance(value, sp.MatrixBase):
        return sp.ImmutableMatrix(value.rows, value.cols, [exact(entry) for entry in value])
    try:
        expr = sp.sympify(value, strict=True)
    except sp.SympifyError:
        expr = None
    if not isinstance(expr, sp.Expr):
        raise InputError(f"expected a formula, not {type(value).__name__}; for a claim's right side write claim.expr")
    return exchanged(without_arguments(expr), {number: _typed(number) for number in expr.atoms(sp.Float)})


def decimals_in(*formulas: Any) -> tuple[str, ...]:
    """The numbers that were typed with a point, in text or in SymPy. Of a float, the trailing zeros are lost."""
    found = []
    for formula in formulas:
        if isinstance(formula, str):
            found += _DECIMAL.findall(formula.replace("{,}", "."))
        elif isinstance(formula, float | sp.Basic | sp.MatrixBase):
            nodes = sp.preorder_traversal(sp.sympify(formula))
            found += [f"{abs(float(node)):.12g}" for node in nodes if isinstance(node, sp.Float)]
    return tuple(sorted(text for text in found if "." in text))


def _typed(number: sp.Float) -> sp.Rational:
    value = float(number)
    for guess in (Fraction(f"{value:.11e}"), Fraction(value).limit_denominator(10_000)):
        if abs(guess - Fraction(value)) <= abs(guess) * Fraction(1, 10**15):
            return sp.Rational(guess)
    raise InputError(f"{value!r} has been rounded by Python; write it exactly, with sympy's Rational, sqrt or pi")


def _from_latex(text: str, symbols: Symbols) -> Any:
    from symgrind.read.latex import read_latex

    spellings = {symbol.declared.latex: name for name, symbol in symbols.items() if hasattr(symbol, "declared")}
    read = read_latex(text, symbols=spellings or None)
    parts = [
        exchanged(part, {s: own for s in part.atoms(sp.Symbol) if isinstance(own := symbols.get(s.name), sp.Expr)})
        for part in (read if isinstance(read, tuple) else (read,))
    ]
    return tuple(parts) if isinstance(read, tuple) else parts[0]


def _named(statement: Any, symbols: Symbols) -> Any:
    """Make one symbol of each name. One of SymPy's with no assumptions is real, unless it is declared otherwise."""

    def is_bare(symbol: Any) -> bool:
        return type(symbol) is sp.Symbol and symbol.is_commutative and not symbol.is_complex

    bare = (symbol for part in statement.parts for symbol in part.free_symbols if is_bare(symbol))
    named = {symbol: symbols.get(symbol.name, symbol) for symbol in bare}
    renamed = {symbol: sp.Symbol(symbol.name, real=True) if is_bare(own) else own for symbol, own in named.items()}
    return statement.map(lambda part: exchanged(part, renamed))


def _with_printed_float(claim: Any) -> Any:
    """In SymPy too, a lone float in an equation with no variable is a printed number. Its trailing zeros are lost."""
    if isinstance(claim, sp.Equality) and not claim.free_symbols:
        for side, other in (claim.args[::-1], claim.args):
            if side.is_Float:
                return Numerical(exact(other), read_figures(f"{float(side):.15g}"))
    return claim


def _printed_number(text: str, statement: Statement) -> Statement:
    """In an equation with no variable, a side that is a lone decimal is a printed number."""
    if not isinstance(statement, Relation) or statement.op not in "=~" or symbols_of(statement):
        return statement
    if is_latex(text):
        text = re.sub(r"\\(?:cdot|times)", "*", text.replace(r"\approx", "=").replace("{,}", ".").replace(",", "."))
        text = re.sub(r"[{}$]|\\[.;! ]", "", text)
    sides = re.split("==|[=~≈]", text)
    for side, other in ((sides[-1], statement.lhs), (sides[0], statement.rhs)):
        if lone := _LONE_DECIMAL.fullmatch(side):
            return Numerical(other, read_figures(lone[1] + lone[2]))
    return statement
