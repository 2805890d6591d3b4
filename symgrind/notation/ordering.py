"""An order for terms and factors where SymPy has imposed its own. The result is equal, and only for display."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import sympy as sp

from symgrind.notation.formulas import Leading, Partial, is_reciprocal
from symgrind.notation.numerals import as_decimal

Spellings = Mapping[sp.Basic, sp.Basic]  # what SymPy made of a formula, and the tree as it was written


def arranged(expr: sp.Basic, spellings: Spellings | None = None, like: Sequence[sp.Basic] = ()) -> sp.Basic:
    """Each part as it was written, if that is known. Elsewhere symbols follow their order in the formulas `like`."""
    spellings = spellings or {}
    symbols = dict.fromkeys(part for model in like for part in sp.preorder_traversal(model) if part.is_Symbol)
    ranks = {symbol: rank for rank, symbol in enumerate(symbols)}

    is_arithmetic = not expr.free_symbols  # a worked example, whose numbers are shown as they were typed

    def rank(part: sp.Basic) -> int:
        return min((ranks[symbol] for symbol in part.free_symbols if symbol in ranks), default=len(ranks))

    def visit(part: sp.Basic) -> sp.Basic:
        if isinstance(part, sp.MatrixBase):
            return sp.ImmutableMatrix(part.rows, part.cols, [visit(entry) for entry in part])
        if not part.args:
            typed = spellings.get(part, part) if is_arithmetic and part.is_Rational and part not in (0, 1) else part
            return part if typed.free_symbols else typed
        if part in spellings and not (like and _uses(spellings[part]) > _uses(part)):  # no terms that cancel
            return spellings[part]
        if part.is_Pow and part.exp.is_Rational:
            return rebuilt(part, [visit(part.base), part.exp])
        if not (part.is_Add or part.is_Mul) or not _in_sympys_order(part):
            return rebuilt(part, [visit(arg) for arg in part.args])
        args = sorted(part.args, key=rank)
        return _sum([(visit(arg), arg) for arg in args]) if part.is_Add else _product([visit(arg) for arg in args])

    firsts = {power: power.base for power in expr.atoms(sp.Pow) if power.exp is sp.S.One}  # a handbook's t**1.0
    if firsts and not expr.is_Matrix and (plain := expr.xreplace(firsts)) in spellings:
        return spellings[plain]
    return visit(_without_ones(expr) if expr.has(sp.Sum, sp.Integral) else expr)


def _without_ones(expr: sp.Basic) -> sp.Basic:
    """A sum or an integral that is built with no evaluation multiplies its term by 1."""
    if not expr.args or isinstance(expr, sp.MatrixBase):
        return expr
    args = [_without_ones(arg) for arg in expr.args]
    if isinstance(expr, sp.Sum | sp.Integral) and args[0].is_Mul and args[0].args[:-1] == (1,):
        args[0] = args[0].args[-1]
    return rebuilt(expr, args)


def with_partials(expr: sp.Basic, functions: Collection[sp.Basic]) -> sp.Basic:
    """With ∂ in each derivative of these quantities."""
    if not functions or not expr.args or not expr.has(sp.Derivative):
        return expr
    if isinstance(expr, sp.MatrixBase):
        return sp.ImmutableMatrix(expr.rows, expr.cols, [with_partials(entry, functions) for entry in expr])
    if isinstance(expr, sp.Derivative) and expr.expr in functions:
        return sp.Basic.__new__(Partial, *expr.args)
    return rebuilt(expr, [with_partials(arg, functions) for arg in expr.args])


def _uses(expr: sp.Basic) -> int:
    return sum(part.is_Symbol for part in sp.preorder_traversal(expr))


def _in_sympys_order(expr: sp.Expr) -> bool:
    rest = expr.args[expr.args[0].is_Number :]
    plain = expr.is_commutative and not any(arg.is_Number or arg.func is expr.func for arg in rest)
    return bool(plain) and all(one.compare(other) < 0 for one, other in pairwise(rest))


def rebuilt(expr: sp.Basic, args: Sequence[sp.Basic]) -> sp.Basic:
    if tuple(args) == expr.args:
        return expr
    if type(expr) in (sp.Add, sp.Mul, sp.Pow):
        return expr.func(*args, evaluate=False)
    copy = sp.Basic.__new__(type(expr), *args)  # the constructors of integrals and the like sort what they are given
    for slot in ("is_commutative", "nargs"):
        if hasattr(expr, slot) and not hasattr(copy, slot):
            setattr(copy, slot, getattr(expr, slot))
    return copy


def _sum(terms: list[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """1 + x and 1 − x, but x − 1; what is added comes before what is taken away, and a remainder last."""

    def place(term: sp.Expr) -> tuple[bool, ...]:
        negative = bool(term.as_coeff_Mul()[0].is_extended_negative)
        return term.is_Order, negative, term.is_Number == negative

    if any(term.is_Order for _, term in terms):
        terms.sort(key=lambda pair: (pair[1].is_Order, sum(power.exp for power in _powers(pair[1]))))
    else:
        terms.sort(key=lambda pair: place(pair[1]))
    return sp.Add(*(shown for shown, _ in terms), evaluate=False)


def _powers(term: sp.Expr) -> list[sp.Pow]:
    factors = [
        sp.Pow(*factor.as_base_exp(), evaluate=False) for factor in sp.Mul.make_args(term) if factor.free_symbols
    ]
    return [factor for factor in factors if factor.exp.is_Rational]


def _product(factors: list[sp.Expr]) -> sp.Expr:
    """One fraction, with any tall factor after it."""
    number = next((factor for factor in factors if factor.is_Rational), sp.S.One)
    factors = sorted((factor for factor in factors if not factor.is_Rational), key=_weight)
    below = [factor for factor in factors if is_reciprocal(factor)]
    if as_decimal(number.p, number.q) is None or (below and 1 < number.q < 100):
        number, below = sp.Integer(number.p), [sp.Pow(number.q, -1, evaluate=False), *below]
    above = [factor for factor in factors if not is_reciprocal(factor)]
    tall = [factor for factor in above if below and _is_tall(factor)]
    if tall == above and number in (1, -1) and any(map(_is_tall, below)):
        tall = []
    return sp.Mul(number, *(factor for factor in above if factor not in tall), *below, *tall, evaluate=False)


def _weight(factor: sp.Expr) -> int:
    """Constants, then symbols, brackets, roots, functions, and last whatever reaches to the end of the term."""
    base = factor.base if factor.is_Pow else factor
    if base.is_Atom and not (factor.is_Pow and abs(factor.exp) == sp.S.Half):
        return -1 if isinstance(base, Leading) else 0 if factor.is_number else 1
    if factor.is_Pow and abs(factor.exp) == sp.S.Half:
        return 0 if factor.is_number else 3
    return 2 if base.is_Add or base.is_Mul else 4 if base.is_Function else 5


def _is_tall(factor: sp.Expr) -> bool:
    base = factor.base if factor.is_Pow else factor
    if isinstance(base, sp.exp):
        return False
    own = isinstance(base, sp.Integral | sp.Sum | sp.Limit | sp.Derivative | sp.Piecewise)
    return own or any(is_reciprocal(arg) or _is_tall(arg) for arg in base.args if isinstance(arg, sp.Expr))
