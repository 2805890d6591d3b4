"""Asking SymPy for a closed form. It is a witness: whoever asks must verify or confirm the answer."""

from collections.abc import Callable

import sympy as sp

from symgrind.checker.calculus.parameters import SIGNS, Parameters
from symgrind.checker.calculus.switching import is_met
from symgrind.checker.guards import CALCULUS
from symgrind.running.time_limits import attempt

_FACTS = {SIGNS[">"]: "positive", SIGNS[">="]: "nonnegative", SIGNS["<"]: "negative", SIGNS["!="]: "nonzero"}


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
        answer = attempt(seconds, lambda: method(*(arg.xreplace(told) for arg in args)))
        if not isinstance(answer, sp.Expr):
            return None
        answer = answer.xreplace({dummy: symbol for symbol, dummy in told.items()})
        answer = answer.replace(sp.Piecewise, lambda *pieces: _likely(pieces, given))
    except Exception:  # SymPy gives up with exceptions of many kinds
        return None
    return None if answer.has(sp.nan, sp.zoo, sp.I, sp.AccumBounds, *CALCULUS) else answer


def _kind(symbol: sp.Symbol) -> dict[str, bool]:
    return {"integer": True} if symbol.is_integer else {}


def _likely(pieces: tuple[sp.Tuple, ...], given: Parameters) -> sp.Expr:
    def generically(expr: sp.Expr, op: str) -> bool:
        signs = given.signs(expr)
        return bool(((signs - {0}) or signs) & SIGNS[op])

    return next((value for value, condition in pieces if is_met(condition, generically)), sp.nan)
