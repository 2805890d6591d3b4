"""What people write out of habit from SymPy, NumPy or paper, and how to write it here."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import sympy as sp

from symgrind.model.quantity import Quantity

_A_STEP = "a step is carried out only when the paper is verified; make it a claim with derive(), and use its .expr"
# Python's error, and the mend.
_MENDS = (
    ("cannot determine truth value", "Python cannot chain comparisons of formulas, or decide them in `if` or max(); "
     "write [a < x, x < b] or the text 'a < x < b', or use Piecewise or Max"),
    (r"operand type\(s\) for \^|expecting bool or Boolean|not Xor", "in Python a power is x**2, and not x^2"),
    (r"ufunc|Cannot convert expression to float|Cannot convert symbols to",
     "the functions of math and NumPy need numbers; import sqrt, exp, sin and pi from sympy"),
    (r"(?:operand type|not supported between|SympifyError|object has no|object is not).*\bClaim\b|'Claim' object",
     "a claim is no formula; write claim.rhs or claim.lhs, or put it in with substitute(...) or given="),
    (r"(?:operand type|not supported between|SympifyError).*\bStep\b|'Step' object|not Step;", _A_STEP),
    (r"operand type.*'(?:Equality|Relation)'|not Equality;", "an equation is no formula; write its .lhs or .rhs"),
    (r"not (?:list|dict|tuple);", "expected a formula. Write a matrix as Matrix([...]); and import the steps solve, "
     "integrate, limit and series from symgrind, after any `from sympy import *`"),
    (r"'(?:Add|Mul|Pow|Integer|Rational|int|float)' object is not callable", "a product needs its *, as in a*(b + c)"),
    (r"unhashable type: '(?:list|MutableDenseMatrix)'", "each key of the values is one quantity: {a: 1, b: 2}"),
)  # fmt: skip


def mend_for(cause: str) -> str:
    """The cause of a module's failure, in terms of what to write, where that is known."""
    if missing := re.match(r"NameError: name '(\w+)' is not defined", cause):
        name = missing[1]
        homes = (package for package in ("symgrind", "sympy") if name in sys.modules[package].__all__)
        home = next(homes, None) if len(name) > 1 else None
        mend = f"add `from {home} import {name}`" if home else f"for a symbol, write {name} = paper.quantity({name!r})"
        return f"{cause}; {mend}"
    return next((mend for pattern, mend in _MENDS if re.search(pattern, cause)), cause)


def vanished_derivatives(source: bytes, names: Mapping[str, Any]) -> Iterator[tuple[int, str]]:
    """The lines with y.diff(x) or diff(y, x) for two quantities. SymPy makes that 0 at once, and so leaves no trace."""
    if b"diff(" not in source:
        return
    nodes = list(ast.walk(ast.parse(source)))
    loops = [node.target for node in nodes if isinstance(node, ast.For | ast.comprehension)]
    varying = {name.id for target in loops for name in ast.walk(target) if isinstance(name, ast.Name)}
    varying |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    for call in nodes:
        if not isinstance(call, ast.Call) or getattr(call.func, "attr", getattr(call.func, "id", "")) != "diff":
            continue
        owner = getattr(call.func, "value", None)
        is_method = owner is not None and names.get(getattr(owner, "id", "")) is not sp
        pair = [getattr(node, "id", "") for node in ([owner] if is_method else []) + call.args][:2]
        if len(set(pair) - varying) == 2 and all(isinstance(names.get(name), Quantity) for name in pair):
            y, x = pair
            yield call.lineno, f"to SymPy, {y} does not depend on {x}, so this is 0; write Derivative({y}, {x})"
