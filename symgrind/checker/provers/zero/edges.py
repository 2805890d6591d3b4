"""What is left of a case of signs that a radicand or a weak constraint rules out: the points where that is just 0.

Where it changes sign at such a point, a neighbouring case takes the point in. Elsewhere the point stands alone, as
x = 0 does for sqrt(x**2*(x - 1)), and needs a proof of its own.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import sympy as sp

from symgrind.checker.expressions.definedness import smoothness
from symgrind.checker.provers.zero.field import Field
from symgrind.checker.provers.zero.ratios import Ratio


class Edges:
    def __init__(self) -> None:
        self.one_signed: set[sp.Expr] = set()  # factors that may reach 0 without changing the sign of their product
        # For each factor, the sets of factors with it whose product may not have this sign.
        self._bans: dict[sp.Expr, set[tuple[frozenset[sp.Expr], int]]] = defaultdict(set)

    def add(self, edge: Ratio, field: Field, case: Mapping[sp.Expr, int]) -> None:
        """`edge` must be at least 0, and in this case is at most 0."""
        powers = {field.meaning(Ratio.of(factor)): power for factor, power in field.factors(edge)[1]}
        free = frozenset(factor for factor, power in powers.items() if power % 2 and factor in case)
        for factor in (factor for factor, power in powers.items() if power > 0):
            self._bans[factor].add((free, math.prod(case[other] for other in free)))
            if factor not in free:
                self.one_signed.add(factor)
        # The formula may also be 0 where a factor has no value, as y**a is where exp(a*log(y)) has none.
        for factor in (f for f, power in powers.items() if f not in free and (power > 0 or not f.has(sp.tan))):
            for hidden, _ in (need for need in getattr(smoothness(factor, None), "needs", ()) if need[1] != ">="):
                self.one_signed.add(hidden)
                self._bans[hidden].add((free, 0))
        for generator in field.used(edge.bottom):
            # Where the tangent of a half angle is infinite, there is a zero of this order that no factor shows.
            order = edge.bottom.degrees()[generator.index] - edge.top.degrees()[generator.index]
            if isinstance(generator.meaning, sp.tan) and order > 0 and order % 2 == 0:
                self.one_signed.add(hidden := sp.cos(generator.meaning.args[0]))
                self._bans[hidden].add((free, 0))

    def lone(self) -> Iterator[sp.Expr]:
        """Expressions whose zeros no case takes in. If two edges share a factor, its other sign may be banned too."""
        for factor, bans in self._bans.items():
            if factor in self.one_signed or len(bans) > 1:
                yield factor.base if factor.is_Pow and factor.exp.is_positive else factor
