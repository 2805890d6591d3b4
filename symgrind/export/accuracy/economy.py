"""A form with fewer operations, if it is as accurate."""

from collections.abc import Sequence

import numpy as np
import sympy as sp

from symgrind.checker import Domain
from symgrind.export.accuracy.budget import Budget
from symgrind.export.accuracy.measuring import errors
from symgrind.export.accuracy.reference import reference
from symgrind.export.accuracy.sample import Sample
from symgrind.export.accuracy.soundness import is_sound
from symgrind.export.forms import Choice, Held, exact
from symgrind.export.formula import BINDERS
from symgrind.export.program import Node, cost, lowered

_LARGEST = 400  # operations
_HARMLESS = 1e-13


def cheapened(expr: sp.Expr, sample: Sample, domain: Domain, known: Sequence[Node] = ()) -> sp.Expr:
    """What is `known` is computed in any case, and so its parts are free."""
    if not len(sample) or expr.has(Choice, sp.Piecewise, *BINDERS) or cost([lowered(expr)]) > _LARGEST:
        return expr
    forms = [expr, sp.factor_terms(expr, clear=False)]
    forms += [form.replace(lambda part: part.is_Mul, _under_one_root) for form in forms]
    for form in sorted(forms, key=lambda form: cost([*known, lowered(form)])):
        if form == expr or (
            _is_as_accurate(form, expr, sample) and is_sound(expr, form, (), sample, domain, Budget(0))
        ):
            return form
    return expr


def _under_one_root(product: sp.Mul) -> sp.Expr:
    """SymPy takes the root of each positive factor by itself."""
    roots = [f for f in product.args if f.is_Pow and (f.exp - sp.S.Half).is_Integer and f.base.is_nonnegative]
    roots = [root for root in roots if root.free_symbols]
    if len(roots) < 2:
        return product
    inside = sp.Mul(*(root.base ** sp.sign(root.exp) for root in roots))
    outside = [f.base ** (f.exp - sp.sign(f.exp) / 2) if f in roots else f for f in product.args]
    return sp.Mul(*outside, sp.sqrt(Held(inside)))


def _is_as_accurate(form: sp.Expr, expr: sp.Expr, sample: Sample) -> bool:
    new, old = sample.doubles(form), sample.doubles(expr)
    apart = np.flatnonzero(~np.isclose(new, old, rtol=_HARMLESS / 10, atol=0, equal_nan=True))
    true = np.array([reference(exact(expr), sample.point(index)).value for index in apart.tolist()])
    return bool((errors(new[apart], true) <= np.maximum(_HARMLESS, 10 * errors(old[apart], true))).all())
