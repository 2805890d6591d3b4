"""Cosines and sines, as rational functions of tangents of half angles, which obey no relation of their own."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial, reduce

import sympy as sp
from flint import fmpq

from symgrind.checker.provers.zero.field import Field
from symgrind.checker.provers.zero.lattice import Lattice
from symgrind.checker.provers.zero.powers import Powers
from symgrind.checker.provers.zero.ratios import NIL, ONE, Ratio, Unprovable

Pair = tuple[Ratio, Ratio]  # cosine and sine
_HALF = Ratio.of(fmpq(1, 2))
_MAX_MULTIPLE = 200


class Angles:
    def __init__(self, field: Field, powers: Powers, translate: Callable[[sp.Expr], Ratio]) -> None:
        self.field, self.powers, self.translate = field, powers, translate
        self.lattice: Lattice[Pair] = Lattice(field, "angle", self._new_angle)
        self.arctangents: list[tuple[Ratio, Ratio]] = []
        self.arctangent_generators: set[int] = set()
        self.pi = field.new(sp.pi, nonnegative=True).value
        self._other_share_of_pi = cache(partial(self.lattice.free, self.pi))
        self.lattice.know(self.pi, self._share_of_pi)

    def pair(self, angle: Ratio) -> Pair:
        return reduce(_added, self.lattice.parts(angle), (ONE, NIL))

    def atan(self, tangent: Ratio) -> Ratio:
        if self.field.vanishes(tangent):
            return NIL
        for known, angle in self.arctangents:
            for sign in (1, -1):
                if self.field.vanishes(tangent - known * sign):
                    return angle * sign
                if self.field.vanishes(tangent * known - ONE * sign):  # the other angle of a right triangle
                    return (self.pi * _HALF * self.field.sign(known) - angle) * sign
        generator = self.field.new(sp.atan(self.field.meaning(tangent)))
        self.arctangents.append((tangent, generator.value))
        self.arctangent_generators.add(generator.index)
        self.lattice.know(generator.value, partial(self._share_of_arctangent, tangent))
        return generator.value

    def _new_angle(self, step: Ratio, meaning: sp.Expr) -> Callable[[int], Pair]:
        t = self.field.new(sp.tan(meaning / 2)).value
        return partial(_multiple, ((ONE - t**2) / (ONE + t**2), t * 2 / (ONE + t**2)))

    def _share_of_pi(self, weight: fmpq) -> Pair:
        if 120 % int(weight.q):
            return self._other_share_of_pi()(weight)
        angle = sp.pi * sp.Rational(int(weight.p), int(weight.q))
        cosine, sine = (function(angle).rewrite(sp.sqrt) for function in (sp.cos, sp.sin))
        if cosine.has(sp.pi) or sine.has(sp.pi):
            raise Unprovable
        return self.translate(cosine), self.translate(sine)

    def _share_of_arctangent(self, tangent: Ratio, weight: fmpq) -> Pair:
        """An arctangent and its halves lie within a quarter turn of zero, so their cosines are the positive roots."""
        cosine, parts = self.powers.power(ONE + tangent**2, -_HALF), int(weight.q)
        sine = tangent * cosine
        while parts % 2 == 0:
            cosine, parts = self.powers.power((ONE + cosine) * _HALF, _HALF), parts // 2
            sine = sine * _HALF / cosine
        if parts != 1:
            raise Unprovable
        return _multiple((cosine, sine), int(weight.p))


def _added(a: Pair, b: Pair) -> Pair:
    return a[0] * b[0] - a[1] * b[1], a[1] * b[0] + a[0] * b[1]


def _multiple(pair: Pair, count: int) -> Pair:
    if abs(count) > _MAX_MULTIPLE:
        raise Unprovable
    return reduce(_added, [pair if count > 0 else (pair[0], -pair[1])] * abs(count), (ONE, NIL))
