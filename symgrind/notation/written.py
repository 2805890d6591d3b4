"""Formulas as a derivation module wrote them, recovered from its source.

SymPy sorts, distributes and cancels as a formula is built. Here the arithmetic of a declaration is followed twice in
step: once as SymPy does it, and once leaving everything in place. The second tree is shown only where the first is the
very expression that was checked, so the two are equal. None of the module's own code is run again.
"""

from __future__ import annotations

import ast
import linecache
import operator
import os
import re
import sys
from collections import ChainMap
from collections.abc import Callable, Mapping
from functools import lru_cache
from types import FunctionType, ModuleType
from typing import Any, NamedTuple

import sympy as sp

from symgrind.notation.formulas import is_reciprocal
from symgrind.notation.ordering import arranged, rebuilt

_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_DECIMAL = re.compile(r"(?<![\w.])(\d{1,20}\.\d{1,20})(?:e(-?[2-9]|-?[1-9]\d))?(?![\w.])")
_MAX_DEPTH = 8  # of names and functions that stand for other formulas


class _Twin(NamedTuple):
    value: Any
    tree: Any


class _Opaque(Exception):
    """Python that is more than arithmetic on formulas."""


def spellings(file: str | None, line: int | None) -> dict[sp.Basic, sp.Basic]:
    """For each formula in the statement at this place, and each part of one: what SymPy made of it, and its tree."""
    found: dict[sp.Basic, sp.Basic] = {}
    if file and line:
        _Source(file, _names_of(file), found, 0).statement_at(line)
    return found


def _names_of(file: str) -> Mapping[str, Any]:
    """The names of the module that was last run from this file. A notebook's cells all run in `__main__`."""
    modules = (getattr(module, "__dict__", {}) for module in reversed(list(sys.modules.values())))
    path, name = os.path.abspath(file), os.path.basename(file)
    named = (names for names in modules if str(names.get("__file__")).endswith(name))
    own = (names for names in named if os.path.abspath(names["__file__"]) == path)
    return next(own, vars(sys.modules["__main__"]))


def _statements(file: str) -> list[ast.stmt]:
    linecache.checkcache(file)
    return _parsed("".join(linecache.getlines(file)))


@lru_cache(maxsize=32)
def _parsed(source: str) -> list[ast.stmt]:
    try:
        found = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    except SyntaxError:
        return []
    return sorted(found, key=lambda node: node.lineno)


class _Source:
    def __init__(self, file: str, names: Mapping[str, Any], found: dict[sp.Basic, sp.Basic], depth: int) -> None:
        self.file, self.names, self.found, self.depth = file, names, found, depth
        self.whole: dict[sp.Basic, sp.Basic] = {}  # a whole formula comes before any part that has the same value

    def inner(self, file: str, names: Mapping[str, Any]) -> _Source:
        if self.depth >= _MAX_DEPTH:
            raise _Opaque
        return _Source(file, names, self.found, self.depth + 1)

    def statement_at(self, line: int) -> None:
        around = [node for node in _statements(self.file) if node.lineno <= line <= (node.end_lineno or 0)]
        if around:
            self.search(around[-1])
            self.found |= self.whole

    def search(self, node: ast.AST) -> _Twin | None:
        """Follow it if it is a formula, and if not, each largest piece that is."""
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            self.decimals(node.value)
        try:
            twin = self.formula(node)
        except (_Opaque, TypeError, ValueError, ArithmeticError, RecursionError):
            for child in ast.iter_child_nodes(node):
                self.search(child)
            return None
        if twin.tree.args:
            self.whole.setdefault(twin.value, twin.tree)
        return twin

    def decimals(self, text: str) -> None:
        """A formula in text is read as written, but for its numbers: 0.25 and 11.54e-6 become fractions."""
        for digits, power in _DECIMAL.findall(text):
            tree = _decimal(sp.Rational(digits))
            tree = sp.Mul(tree, sp.Pow(10, int(power), evaluate=False), evaluate=False) if power else tree
            self.found.setdefault(sp.Rational(f"{digits}e{power or 0}"), tree)

    def formula(self, node: ast.AST) -> _Twin:
        twin = self.follow(node)
        if not isinstance(twin.value, sp.Expr) or twin.value.is_Matrix:
            raise _Opaque
        if twin.tree.args:
            self.found.setdefault(twin.value, twin.tree)
        return twin

    def follow(self, node: ast.AST) -> _Twin:
        match node:
            case ast.Constant(value=int() | float() as number):
                return _number(number)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                value, tree = self.formula(operand)
                return _Twin(-value, _negative(tree))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                one, other = self.formula(left), self.formula(right)
                tree = _combined(op, one.tree, other.tree, bracketed=isinstance(right, ast.BinOp))
                return _Twin(_OPERATORS[type(op)](one.value, other.value), tree)
            case ast.Name(id=name) if name in self.names:
                return self.name(name, node.lineno)
            case ast.Attribute(value=owner, attr=attribute):
                return self.attribute(self.follow(owner).value, attribute)
            case ast.Call(func=function, args=args, keywords=[]):
                return self.call(self.follow(function).value, args)
        raise _Opaque

    def name(self, name: str, line: int) -> _Twin:
        value = self.names[name]
        if isinstance(value, _Twin):
            return value
        if callable(value) or isinstance(value, ModuleType | sp.Symbol) or hasattr(value, "place"):
            return _Twin(value, value)
        twin = self.definition(name, line)  # which holds even if the name was bound anew further down
        return twin or (_number(value) if isinstance(value, int | float) else self.known(value))

    def known(self, value: Any) -> _Twin:
        is_formula = isinstance(value, sp.Expr) and value.args
        return _Twin(value, arranged(value, self.found) if is_formula else value)

    def definition(self, name: str, line: int) -> _Twin | None:
        """Follow the statement that last bound the name, in this file or the one that it is imported from."""
        for node in reversed(_statements(self.file)):
            if (node.end_lineno or 0) >= line or node.col_offset:
                continue
            if isinstance(node, ast.Assign) and (value := _bindings(node.targets[0], node.value).get(name)):
                return self.inner(self.file, self.names).search(value)
            if isinstance(node, ast.ImportFrom) and any(alias.name == name for alias in node.names):
                package = str(self.names.get("__package__")).rsplit(".", node.level - 1)[0] if node.level else None
                home = sys.modules.get(".".join(filter(None, (package, node.module))))
                file = getattr(home, "__file__", None)
                if file and not (node.module or "").startswith("sympy"):
                    return self.inner(file, vars(home)).definition(name, sys.maxsize)
        return None

    def attribute(self, owner: Any, name: str) -> _Twin:
        if isinstance(owner, ModuleType) and name in vars(owner):
            return self.known(vars(owner)[name])
        if name not in ("expr", "printed") or not hasattr(owner, "place"):
            raise _Opaque
        if owner.place.file and getattr(owner, name) not in self.found:  # the right side of an earlier claim
            self.inner(owner.place.file, _names_of(owner.place.file)).statement_at(owner.place.line)
        return self.known(getattr(owner, name))

    def call(self, function: Any, args: list[ast.expr]) -> _Twin:
        if function in (sp.Rational, sp.Integer):
            value = function(*map(ast.literal_eval, args))
            if len(args) == 2:
                return _Twin(value, _combined(ast.Div(), *(self.formula(arg).tree for arg in args)))
            return _Twin(value, value if "/" in ast.unparse(args[0]) else _decimal(value))
        if function in (sp.Sum, sp.Product, sp.Integral) and len(args) == 2 and isinstance(args[1], ast.Tuple):
            term, span = self.formula(args[0]), [self.formula(part).value for part in args[1].elts]
            value = function(term.value, tuple(span))
            limits = (arranged(limit, self.found) for limit in value.args[1:])
            return _Twin(value, rebuilt(value, [term.tree, *limits]) if value.args[0] == term.value else value)
        twins = [self.formula(arg) for arg in args]
        if function is sp.Derivative:
            slope = sp.Derivative(*(twin.value for twin in twins))
            is_same = slope.args[:1] == (twins[0].value,)
            return _Twin(slope, rebuilt(slope, [twins[0].tree, *slope.args[1:]]) if is_same else slope)
        values, trees = [twin.value for twin in twins], [twin.tree for twin in twins]
        if function is sp.sqrt:
            return _Twin(sp.sqrt(*values), sp.Pow(*trees, sp.S.Half, evaluate=False))
        if isinstance(function, sp.FunctionClass) and not (function is sp.log and len(args) > 1):
            return _Twin(function(*values), function(*trees, evaluate=False))
        if isinstance(function, FunctionType) and not function.__module__.startswith(("sympy", "symgrind")):
            return self.body(function, twins)
        raise _Opaque

    def body(self, function: FunctionType, args: list[_Twin]) -> _Twin:
        """Follow one of the module's own functions, if it only names formulas and returns one."""
        code = function.__code__
        own = dict(zip(code.co_varnames[: code.co_argcount], args, strict=True))
        inside = self.inner(code.co_filename, ChainMap(own, function.__globals__))
        start = next((node for node in _statements(code.co_filename) if node.lineno == code.co_firstlineno), None)
        for node in start.body if isinstance(start, ast.FunctionDef) else []:
            match node:
                case ast.Assign(targets=[ast.Name(id=name)], value=value):
                    own[name] = inside.formula(value)
                case ast.Return(value=ast.expr() as value):
                    return inside.formula(value)
                case ast.Expr(value=ast.Constant()):
                    continue
                case _:
                    break
        raise _Opaque


def _bindings(target: ast.expr, value: ast.expr) -> dict[str, ast.expr]:
    if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple):
        pairs = zip(target.elts, value.elts, strict=False)
        return {name: bound for pair in pairs for name, bound in _bindings(*pair).items()}
    return {target.id: value} if isinstance(target, ast.Name) else {}


def _number(number: float) -> _Twin:
    value = sp.Rational(str(number))
    return _Twin(value, _decimal(value))


def _decimal(value: sp.Rational) -> sp.Expr:
    """A number that was written as a decimal is shown as one."""
    return value if value.is_Integer else sp.Float(value, 15 + len(str(value.p)) + value.q.bit_length())


def _negative(tree: sp.Expr) -> sp.Expr:
    return -tree if tree.is_Number and tree > 0 else sp.Mul(-1, tree, evaluate=False)


def _combined(op: ast.operator, left: sp.Expr, right: sp.Expr, bracketed: bool = False) -> sp.Expr:
    if isinstance(op, ast.Pow):
        halves = right.is_Mul and right.args == (1, sp.Pow(2, -1, evaluate=False))
        return sp.Pow(left, sp.S.Half if halves else right, evaluate=False)
    if isinstance(op, ast.Add | ast.Sub):
        added = sp.Add.make_args(right) if isinstance(op, ast.Add) else [sp.Mul(-1, right, evaluate=False)]
        return sp.Add(*sp.Add.make_args(left), *added, evaluate=False)
    if isinstance(op, ast.Div):
        return sp.Mul(*sp.Mul.make_args(left), sp.Pow(right, -1, evaluate=False), evaluate=False)
    factors = sp.Mul.make_args(right)
    apart = (bracketed and any(map(is_reciprocal, factors))) or factors[0].is_Number
    return sp.Mul(*sp.Mul.make_args(left), *([right] if apart else factors), evaluate=False)
