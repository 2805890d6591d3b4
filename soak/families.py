"""The families of claims. Each draws one claim: often a true one, and else mostly one that is nearly true."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random

from mpmath import mp

from soak import engineering, facts
from soak.balls import NoValue, Number, ball, subtract
from soak.claims import Claim, split
from soak.evaluator import value
from soak.formulas import JUMPING, any_function, call_of, condition, formula, linear, number, shifted, slip, small_place
from soak.functions import SIGNATURES
from soak.search import DIGITS
from soak.trees import parse, put

_ORDINARY = [Fraction(text) for text in ("3/7", "-5/11", "13/7", "-17/11", "29/13")]
_TIGHTER = {"<=": "<", ">=": ">", "<": "<=", ">": ">="}


def identity(rng: Random) -> Claim:
    """A fact at random arguments, sometimes with one function applied to both sides."""
    claim = _instance(rng, rng.choice(facts.IDENTITIES))
    left, op, right = split(claim.text)
    if rng.random() < 0.2 and op == "=":
        outer = any_function(rng)
        claim = replace(claim, text=f"{put(outer, u=left)} = {put(outer, u=right)}")
    return _restricted(rng, _varied(rng, claim))


def inequality(rng: Random) -> Claim:
    return _restricted(rng, _varied(rng, _instance(rng, rng.choice(facts.INEQUALITIES))))


def conjecture(rng: Random) -> Claim:
    """What a formula is seen to do at a few ordinary points, claimed for all. The exceptions are small places."""
    for _ in range(20):
        f, g = any_function(rng), any_function(rng)
        f = f"{rng.choice(JUMPING)}(u)" if rng.random() < 0.4 else f
        u = linear(rng, "x")
        image = put(rng.choice(["-u", "-u", "-u", "u + 1", "1/u", "u + pi", "Abs(u)", "1 - u"]), u=u)
        mirrored = f"{put(f, u=image)} {rng.choice('+-')} {put(f, u=u)}"
        text = rng.choice([mirrored, mirrored, put(f, u=put(rng.choice([f, g]), u=u)), f"{put(f, u=u)}*{put(g, u=u)}"])
        seen = {x: y for x in _ORDINARY if (y := _value_at(text, x)) is not None}
        if len(seen) < 2 or max(abs(ball(y).mid) for y in seen.values()) > 100:
            continue
        for guess in ("0", "1", "-1", "pi", "pi/2", u, f"-({u})", f"Abs({u})", put(f, u=u)):
            if all(_are_close(y, _value_at(guess, x)) for x, y in seen.items()):
                endings = [f"= {guess}", f"< {guess} + 1/2", f"> {guess} - 1/2", f"<= {guess}", f">= {guess}"]
                return _restricted(rng, Claim(f"{text} {rng.choice(endings)}"))
        if rng.random() < 0.25:
            break
    heights = [float(ball(y).mid) for y in seen.values() if abs(ball(y).mid) <= 100] or [0.0]
    bound = rng.choice([f"< {int(max(heights) // 1) + 1}", f">= {int(min(heights) // 1)}", "!= 0"])
    return _restricted(rng, Claim(f"{text} {bound}"))


def constant(rng: Random) -> Claim:
    """A number against a fraction that is very near it, bare or inside a function that jumps there."""
    wants_whole = rng.random() < 0.5
    text, near = "1", Fraction(1)
    for _ in range(60):
        at = Fraction(rng.choice([15, 20, 30, -20, 40])) if wants_whole else rng.choice([Fraction(0), number(rng)])
        drawn = put(any_function(rng), u=at)
        if (found := _value_at(drawn, at)) is None or abs(ball(found).mid) > 10**6:
            continue
        scale = 1 if wants_whole else 10 ** rng.choice([0, 3, 12, 25])
        with mp.workdps(DIGITS):
            text, near = drawn, Fraction(int(mp.nint(ball(found).mid * scale)), scale)
        if not wants_whole or (not isinstance(found, Fraction) and _are_close(found, near)):
            break
    gap, op = shifted(text, near), rng.choice(["=", "<", ">", "<=", ">=", "!="])
    jump = rng.choice([f"floor({text}) = {near // 1}", f"ceiling({text}) = {near // 1}", f"sign({gap}) {op} 0"])
    return Claim(rng.choice([f"{text} {op} {near}", jump, jump]))


def derivative(rng: Random) -> Claim:
    """The chain rule, read as a derivative or as an antiderivative; or the sign of a slope."""
    outer, slope = rng.choice(facts.DERIVATIVES)
    u, rate = rng.choice([("x", "1"), ("-x", "-1"), ("2*x - 1", "2"), ("a*x", "a"), ("x**2 + 1/2", "2*x")])
    function, slope = put(outer, u=u), put(slope, u=u) if rate == "1" else put("r*s", r=rate, s=put(slope, u=u))
    if (draw := rng.random()) < 0.25:
        factor = rng.choice(["Abs(u)", "u**2", "sqrt(u**2)", "Max(u, -u)", "u*sign(u)", "(2 + sign(u))", "Abs(u)**3"])
        rising = put(
            rng.choice([f"u*{factor}", f"u*{factor}", outer]), u=shifted("x", rng.choice([0, 1]) * number(rng))
        )
        return Claim(f"diff({rising}, x{rng.choice(['', '', '', ', 2'])}) {rng.choice(['>', '>', '>=', '!='])} 0")
    if draw < 0.45:
        return Claim(f"integrate({slope}, x) = {slip(rng, function) if rng.random() < 0.4 else function}")
    return _varied(rng, Claim(f"diff({function}, x) = {slope}", (), True))


def definition(rng: Random) -> Claim:
    """A claim about a quantity that an equation among the conditions defines, under names in any order."""
    outer, slope = rng.choice([("u", "1"), ("u**2", "2*u"), *rng.sample(facts.DERIVATIVES, 2)])
    right = put("m*f + b", f=put(outer, u="x"))
    texts = [f"diff(y, x) = m*({put(slope, u='x')})", f"diff(x*y, x) = y + x*m*({put(slope, u='x')})"]
    claim = Claim(rng.choice([*texts, f"y - b = m*({put(outer, u='x')})"]), (f"y = {right}",), True)
    if rng.random() < 0.35:
        claim = Claim(f"{split(claim.text)[0]} = {rng.choice(['0', slip(rng, split(claim.text)[2])])}", claim.where)
    return claim.with_values(**dict(zip("ymxb", rng.sample("bcmpqwxyz", 4), strict=True)))


def limit(rng: Random) -> Claim:
    """A known limit moved to another place; one that a parameter decides; or one that poles or spikes destroy."""
    c = rng.choice([Fraction(0), number(rng)])
    above, below = (shifted("t", c), f"{c}, '+'"), (f"{c} - t", f"{c}, '-'")
    u, place = rng.choice([above, below, ("1/t", "oo"), ("-1/t", "-oo")])
    body, result = rng.choice(facts.LIMITS)
    if (draw := rng.random()) < 0.45:
        is_right = rng.random() < 0.7
        return Claim(f"limit({put(body, u=u)}, t, {place}) = {result}{'' if is_right else ' + 1/10**9'}", (), is_right)
    if draw < 0.6:
        return Claim(f"limit({put(body, u=above[0])}, t, {c}) = {result}")
    if draw < 0.8:
        body, result = rng.choice([("exp(-a/u)", "0"), ("u**a", "0"), ("atan(a/u)", "pi/2"), ("a/(a + u)", "1")])
        where = rng.choice([("a > 0",), ("a >= 0",), ("a != 0",), ()])
        return Claim(f"limit({put(body, u=u)}, t, {place}) = {result}", where, where == ("a > 0",) or None)
    # However fast the first factor falls, a pole or a spike comes again in every period.
    small, far = rng.choice(["exp(-v)", "1/v", "1/v**3", "exp(-v**2)"]), rng.choice(["t", "2*t", "t + 1"])
    poles = ["s/sin(v)", "s*tan(v)", "s/cos(v)**2", "s/frac(v)", "s/(1 + sin(v))", "s + floor(cos(pi*v)**2)"]
    poles += ["s + 1 + floor(v) - ceiling(v)", "s + Max(0, sin(v) - 999/1000)"]
    chosen = rng.choice([*poles, "s*sin(v)", "s/(2 + cos(v))", "s*frac(v)"])
    return Claim(f"limit({put(put(chosen, s=small), v=far)}, t, oo) = 0", (), chosen not in poles)


def integral(rng: Random) -> Claim:
    """A known integral, moved; a peak far out; a parameter; or the difference of an antiderivative that may jump."""
    is_right = rng.random() < 0.65
    if (draw := rng.random()) < 0.35:
        body, low, high, result = rng.choice(facts.INTEGRALS)
        c = rng.choice([Fraction(0), number(rng)])
        low, high = (end if "oo" in end else shifted(end, -c) for end in (low, high))
        left = f"integrate({put(body, u=shifted('t', c))}, (t, {low}, {high}))"
        if result == "none":
            return Claim(f"{left} = {rng.choice(['0', '0', '-2', '1'])}", (), False)
        return Claim(f"{left} = {result}{'' if is_right else ' + 1/10**9'}", (), is_right)
    if draw < 0.5:
        (near, first), (far, second) = rng.choices(facts.PEAKS, k=2)
        peak = put(far, u=f"t - {rng.choice([30, 200, 1000, 10**5])}")
        total = f"{first} + {second}" if is_right else first
        return Claim(f"integrate({put(near, u='t')} + {peak}, (t, -oo, oo)) = {total}", (), is_right)
    if draw < 0.65:
        text = rng.choice(_WITH_PARAMETER)
        where = ("a > 0",) if is_right else rng.choice([("a != 0",), ("a > -2",), ()])
        return Claim(text, where, is_right or None)
    outer, slope = rng.choice(facts.DERIVATIVES)
    low, high = rng.sample(["-2", "-1/2", "1/4", "3/4", "3/2", "2", "3"], 2)
    return Claim(f"integrate({put(slope, u='t')}, (t, {low}, {high})) = {put(outer, u=high)} - ({put(outer, u=low)})")


_WITH_PARAMETER = [  # each is true for a > 0
    "integrate(Abs(t), (t, 0, a)) = a**2/2",
    "integrate(a/(a**2 + t**2), (t, 0, oo)) = pi/2",
    "integrate(exp(-a**2*t**2), (t, 0, oo)) = sqrt(pi)/(2*a)",
    "integrate(exp(-a*t), (t, 0, oo)) = 1/a",
    "integrate(t**(a - 1), (t, 0, 1)) = 1/a",
    "integrate(Max(t + a, 0), (t, 0, 1)) = a + 1/2",
    "integrate(1/(t + a)**2, (t, 0, 1)) = 1/a - 1/(a + 1)",
]


def summation(rng: Random) -> Claim:
    """A known sum or product; or a series with one more peak of terms, far out."""
    if rng.random() < 0.12:
        far, is_right = rng.choice([40, 300, 5000]), rng.random() < 0.5
        extra = rng.choice([f"Max(0, 1 - Abs(k - {far}))", f"floor(1/(1 + (k - {far})**2))"])
        return Claim(f"Sum(1/2**k + {extra}, (k, 1, oo)) = {1 + is_right}", (), is_right)
    claim = rng.choice(facts.SUMS).with_values(u=linear(rng, "x"))
    return _varied(rng, claim).with_conditions(*(("integer(n)", "n >= 1") if "n" in claim.variables else ()))


def shape(rng: Random) -> Claim:
    """A known shape, moved along the axis; with a wider domain or a flaw in a small place; or any shape at all."""
    c = rng.choice([Fraction(0), number(rng)])
    claim = rng.choice(facts.SHAPES).with_values(u=shifted("x", c), c=c)
    if (draw := rng.random()) < 0.35:
        return claim
    if draw < 0.55 and claim.where:
        return Claim(claim.text, _widened(rng, claim.where))
    if draw < 0.8:
        flaw = f" {rng.choice('+-')} {small_place(rng, 'x')[0]}, x"
        return Claim(re.sub(r", x(?=(, [^x]*)?\)$)", flaw, claim.text), claim.where)
    kind = rng.choice(["increasing", "decreasing", "convex", "concave", "no_root", "unique_root"])
    where = rng.choice([(), ("x > 0",), ("0 < x < 1",), ("-1 <= x <= 1",)])
    return Claim(f"{kind}({put(any_function(rng), u=linear(rng, 'x'))}, x)", where)


def rewriting(rng: Random) -> Claim:
    """A function, each as often as any other, through a rewriting that may lose a sign or widen the domain."""
    call = put(call_of(rng, *rng.choice(SIGNATURES)), u=linear(rng, "x"))
    return _varied(rng, rng.choice(facts.ALGEBRA).with_values(u=call, v="x"))


# Each family, with its share of the claims.
FAMILIES: dict[Callable[[Random], Claim], int] = {
    identity: 22,
    inequality: 11,
    conjecture: 15,
    constant: 7,
    rewriting: 8,
    derivative: 10,
    definition: 4,
    limit: 7,
    integral: 5,
    summation: 4,
    shape: 7,
    engineering.complex_value: 5,
    engineering.matrix: 3,
    engineering.unknown_function: 2,
    engineering.transform: 2,
    engineering.approximation: 3,
    engineering.rounded: 2,
}


def _instance(rng: Random, fact: Claim) -> Claim:
    is_whole = "integer(u)" in fact.where
    return fact.with_values(u="x" if is_whole else formula(rng, "xxy"), v=formula(rng, rng.choice("xyy")))


def _varied(rng: Random, claim: Claim) -> Claim:
    """The true claim as it is; or on a wider domain, with a slip, or with a flaw in a small place."""
    left, op, right = split(claim.text)
    if (draw := rng.random()) < 0.35:
        return claim
    if draw < 0.65 and claim.where:
        return Claim(claim.text, _widened(rng, claim.where))
    if draw < 0.55:
        return Claim(
            f"{left} {_TIGHTER[op]} {right}" if op in _TIGHTER else f"{left} {op} {slip(rng, right)}", claim.where
        )
    if draw < 0.85 and claim.variables:
        flaw, outside = small_place(rng, rng.choice(claim.variables))
        text = f"{left} {op} {right} {'-' if '<' in op else '+'} {flaw}"
        return Claim(text, (*claim.where, outside), True) if rng.random() < 0.35 else Claim(text, claim.where)
    if op == "=" and draw < 0.93:
        return Claim(f"{left} {rng.choice(['<=', '>='])} {right}", claim.where, True)
    return Claim(f"{left} {op} {slip(rng, right)}", claim.where)


def _widened(rng: Random, where: tuple[str, ...]) -> tuple[str, ...]:
    """With the ends of its ranges let in, or with one condition fewer."""
    closed = tuple(condition.replace(" < ", " <= ").replace(" > ", " >= ") for condition in where)
    return closed if closed != where and rng.random() < 0.5 else where[1:]


def _restricted(rng: Random, claim: Claim) -> Claim:
    if not claim.variables or rng.random() < 0.7:
        return claim
    return claim.with_conditions(condition(rng, *rng.sample(claim.variables, len(claim.variables))))


def _value_at(text: str, x: Fraction) -> Number | None:
    with suppress(NoValue), mp.workdps(DIGITS):
        return value(parse(text), {"x": x})
    return None


def _are_close(one: Number, other: Number | None) -> bool:
    with mp.workdps(DIGITS):
        return other is not None and abs(ball(subtract(one, other)).mid) < 1e-11
