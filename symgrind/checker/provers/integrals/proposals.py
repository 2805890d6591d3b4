"""Asking SymPy for a closed form. It is only a proposal: whoever asks must verify it."""

from collections.abc import Callable

import sympy as sp

from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.rewriting import restored
from symgrind.checker.numerics.conditions import SIGNS_OF, ZERO, Signs, possible_pieces
from symgrind.checker.numerics.trees import CALCULUS
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.running.time_limits import attempt

_FACTS = {
    SIGNS_OF[">"]: "positive",
    SIGNS_OF[">="]: "nonnegative",
    SIGNS_OF["<"]: "negative",
    SIGNS_OF["!="]: "nonzero",
}


def ask_sympy(
    seconds: float, method: Callable[..., sp.Expr], args: tuple[sp.Basic, ...], given: Parameters
) -> sp.Expr | None:
    """The answer, with SymPy told the signs that are known. Of an answer in pieces, the first that may apply."""
    symbols = sorted(sp.Tuple(*args).free_symbols, key=sp.default_sort_key)
    told = {
        symbol: sp.Dummy(symbol.name, **{_FACTS.get(given.signs(symbol), "real"): True}, **_kind(symbol))
        for symbol in symbols
    }
    try:
        answer = attempt(seconds, lambda: method(*(restored(arg).xreplace(told) for arg in args)))
        if not isinstance(answer, sp.Expr):
            return None
        answer = answer.xreplace({dummy: symbol for symbol, dummy in told.items()})
        answer = answer.replace(sp.Piecewise, lambda *pieces: _likely(pieces, given))
    except Exception:  # SymPy gives up with exceptions of many kinds
        return None
    return None if answer.has(sp.nan, sp.zoo, sp.I, sp.AccumBounds, *CALCULUS) else rewritten(answer)


def _kind(symbol: sp.Symbol) -> dict[str, bool]:
    return {"integer": True} if symbol.is_integer else {}


def _likely(pieces: tuple[sp.Tuple, ...], given: Parameters) -> sp.Expr:
    def generically(a: sp.Expr, b: sp.Expr) -> Signs:
        return given.signs(a - b) - ZERO or ZERO

    found = possible_pieces(sp.Piecewise(*pieces, evaluate=False), generically)[0]
    return sp.nan if found is None else found
