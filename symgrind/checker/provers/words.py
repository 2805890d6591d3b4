"""Identities between square matrices of any size, by their normal form in the free algebra.

A matrix formula becomes a sum of *words*: products of matrices, each of which may be transposed or inverted. So
transpose(A*B) and transpose(B)*transpose(A) become the same word. A trace is a symbol for its word, up to rotation and
transposition, and the determinant of a product is the product of the determinants.
"""

from __future__ import annotations

from collections.abc import Collection
from functools import reduce

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.model.nodes import Grid, det, eye, holds_matrix, trace, transpose
from symgrind.model.substitution import rebuilt_as_written

Letter = tuple[str, bool, int]  # a matrix's name, whether it is transposed, and the power 1 or -1
Words = dict[tuple[Letter, ...], sp.Expr]  # each with its coefficient
_SIZE = sp.Symbol("[size]", integer=True, positive=True)
_MAX_WORDS = 2000


class NoNormalForm(Exception):
    pass


class FreeAlgebra:
    def __init__(self, symmetric: Collection[sp.Expr] = ()) -> None:
        self.symmetric = {matrix.name for matrix in symmetric}

    def __call__(self, node: sp.Expr) -> Words:
        if not holds_matrix(node):
            return {(): node}
        if node.is_Symbol or isinstance(node, sp.MatrixSymbol):
            return {((node.name, False, 1),): sp.S.One}
        if isinstance(node, eye | sp.Identity):
            return {(): sp.S.One}
        if isinstance(node, Grid | sp.MatrixBase):
            raise NoNormalForm
        first = self(node.args[0])
        if node.is_Add or node.is_Mul:
            return reduce(added if node.is_Add else _multiplied, map(self, node.args[1:]), first)
        if isinstance(node, transpose | sp.Transpose):
            return {self._transposed(word): weight for word, weight in first.items()}
        if isinstance(node, trace | sp.Trace):
            return {(): sp.Add(*(weight * self._trace(word) for word, weight in first.items()))}
        if isinstance(node, det | sp.Determinant):
            word, weight = _single(first)
            return {(): weight**_SIZE * sp.Mul(*(sp.Symbol(f"det({name})", real=True) ** p for name, _, p in word))}
        if (node.is_Pow or isinstance(node, sp.MatPow)) and (count := rewritten(node.args[1])).is_Integer:
            if count < 0:
                word, weight = _single(first)
                first = {tuple((name, flipped, -p) for name, flipped, p in word[::-1]): 1 / weight}
            return reduce(_multiplied, [first] * min(abs(count), _MAX_WORDS + 1), {(): sp.S.One})
        parts = [self(arg) for arg in node.args]
        if any(word for part in parts for word in part):
            raise NoNormalForm
        return {(): rebuilt_as_written(node, [part.get((), sp.S.Zero) for part in parts])}

    def _transposed(self, word: tuple[Letter, ...]) -> tuple[Letter, ...]:
        return tuple((name, not flipped and name not in self.symmetric, p) for name, flipped, p in word[::-1])

    def _trace(self, word: tuple[Letter, ...]) -> sp.Expr:
        while len(word) > 1 and _cancel(word[-1], word[0]):
            word = word[1:-1]
        turned = (form[i:] + form[:i] for form in (word, self._transposed(word)) for i in range(len(word)))
        return sp.Symbol(f"trace{min(turned)}", real=True) if word else _SIZE


def added(a: Words, b: Words) -> Words:
    total = a | {word: a.get(word, 0) + weight for word, weight in b.items()}
    return {word: weight for word, weight in total.items() if weight != 0}


def _multiplied(a: Words, b: Words) -> Words:
    if len(a) * len(b) > _MAX_WORDS or any(len(word) >= _MAX_WORDS for word in a):
        raise NoNormalForm
    return reduce(added, ({_joined(u, v): c * d for v, d in b.items()} for u, c in a.items()), {})


def _joined(left: tuple[Letter, ...], right: tuple[Letter, ...]) -> tuple[Letter, ...]:
    while left and right and _cancel(left[-1], right[0]):
        left, right = left[:-1], right[1:]
    return left + right


def _cancel(a: Letter, b: Letter) -> bool:
    return a[:2] == b[:2] and a[2] == -b[2]


def _single(words: Words) -> tuple[tuple[Letter, ...], sp.Expr]:
    if len(words) != 1:
        raise NoNormalForm
    return next(iter(words.items()))
