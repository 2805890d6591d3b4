"""The families of claims about complex values, matrices, unknown functions, transforms and approximations."""

import re
from dataclasses import replace
from fractions import Fraction
from random import Random

from mpmath import mp

from soak import facts
from soak.balls import ball
from soak.claims import Claim, split
from soak.evaluator import value
from soak.formulas import linear, slip, small_place
from soak.trees import parse, put

_COMPLEX = ["z", "z", "-z", "1/z", "conjugate(z)", "1j*z", "z + 1000", "z/100", "1j*x", "x + 1j*y", "1 + 1j*x", "z*w"]
_ENTRIES = ["0", "1", "-2", "3", "x", "y", "x", "1 - x", "x*y", "1j"]


def complex_value(rng: Random) -> Claim:
    """A fact at complex arguments; with a slip; or without the condition that keeps it off a branch cut."""
    claim = rng.choice(facts.COMPLEX).with_values(u=rng.choice(_COMPLEX), v=rng.choice(["w", "1j", "1 - 2j", "1j*y"]))
    if claim.where and rng.random() < 0.6:
        claim = Claim(claim.text)
    elif rng.random() < 0.3:
        claim = _slipped(rng, claim)
    return _declaring("complex", [name for name in "zw" if name in claim.variables], claim)


def matrix(rng: Random) -> Claim:
    """A law of matrices or a near miss: for symbols of any size, or written out."""
    claim = rng.choice(facts.MATRICES) if rng.random() < 0.6 else Claim(rng.choice(facts.NO_LAWS_OF_MATRICES))
    if rng.random() < 0.2:
        claim = _slipped(rng, claim)
    if rng.random() < 0.5:
        claim = claim.with_values(A=rng.choice(["A", "A", "transpose(A)", "A*B", "2*A", "A + B"]))
        return _declaring("matrix", [name for name in "ABC" if name in claim.variables], claim)
    size = rng.choice([2, 2, 2, 3])

    def written() -> str:
        return f"Matrix([{', '.join('[' + ', '.join(rng.choices(_ENTRIES, k=size)) + ']' for _ in range(size))}])"

    return claim.with_values(A=written(), B=written(), C=written())


def unknown_function(rng: Random) -> Claim:
    """A rule of the calculus, with a slip or without; or what only the usual functions do."""
    if (draw := rng.random()) < 0.25:
        claim = replace(rng.choice(facts.NO_RULES), truth=False)
    else:
        claim = rng.choice(facts.RULES).with_values(u=linear(rng, "x"))
        claim = claim if draw < 0.65 else _slipped(rng, claim)
    return _declaring("function", sorted(set(re.findall(r"\b[fg](?=\()", claim.text))), claim)


def transform(rng: Random) -> Claim:
    """A pair from the table, damped or delayed, in either direction. The function may be given by a definition."""
    function, image, growth = rng.choice(facts.TRANSFORMS)
    rate, delay = rng.choice([(0, 0), (0, 0), (2, 0), (-1, 0), (0, 1)])
    if rate:
        function, image = f"exp({rate}*t)*({function})", put(image, s=f"s - ({rate})")
    if delay and "Delta" not in function:
        function, image = f"Heaviside(t - 1)*({put(function, t='t - 1')})", f"exp(-s)*({image})"
    is_right = rng.random() < 0.65
    image = image if is_right else put(rng.choice(["-u", "2*u", "u/s", "u + 1/(10**5*s)"]), u=image)
    is_ordinary = "Delta" not in function and not delay
    meaning = Claim(f"integrate(exp(-s*t)*({function}), (t, 0, oo)) = {image}", (f"s > {int(growth) + rate + 1}",))
    meanings = (meaning,) if is_ordinary else ()
    if (draw := rng.random()) < 0.35 and "Delta" not in function:
        return Claim(f"inverse_laplace_transform({image}, s, t) = {function}", (), is_right, meanings)
    if draw > 0.85 and "t" in Claim(f"{function} = 0").variables and is_ordinary:
        return Claim(f"laplace_transform(y, t, s) = {image}", (f"y = {function}",), is_right, meanings)
    return Claim(f"laplace_transform({function}, t, s) = {image}", (), is_right, meanings)


def approximation(rng: Random) -> Claim:
    """The first terms of a series, with << or with O(). A wrong one has a wrong last term, or too small a remainder."""
    function, *terms = rng.choice(facts.SERIES)
    count, is_right = rng.randint(1, len(terms) - 1), rng.random() < 0.55
    kept, last, following = terms[:count], terms[count - 1], re.sub(r"^-|1j\*|/\d+$", "", terms[count])
    u, where = rng.choice([("x", ("x << 1",)), ("1/x", ("x >> 1",)), ("h/R", ("h << R", "R > 0"))])
    has_order = u != "h/R" and rng.random() < 0.5
    if not is_right and has_order and rng.random() < 0.5:
        following = f"u*{following}"
    elif not is_right:
        kept[-1] = put(rng.choice(["-v", "2*v", "v*1001/1000"]), v=last)
    printed = " + ".join(f"({term})" for term in kept)
    if has_order:
        text = f"{function} = {printed} + O({following})"
        where = () if u == "x" and rng.random() < 0.5 and following != "1" else where
    else:
        text = f"{function} ~ {printed}"
    meaning = Claim(f"limit(({function} - ({printed}))/({last}), u, 0, '+') = 0")
    return Claim(put(text, u=u), where, is_right, () if "1j" in text else (meaning,))


def rounded(rng: Random) -> Claim:
    """A coefficient to a few digits; or off by two units or more; or right, but with a flaw in a small place."""
    exact, places = rng.choice(facts.COEFFICIENTS), rng.choice([1, 2, 2, 3, 5])
    with mp.workdps(30):
        digits = int(mp.nint(ball(value(parse(exact), {})).mid * 10**places))
    miss = rng.choice([0, 0, 0, 2, -2, 7])
    printed = f"{float(Fraction(digits + miss, 10**places)):.{places}f}"
    form = rng.choice(["c*x", "c*sqrt(x)", "x/c", "exp(-c*x)", "x**2 + c*x", "c*x*y"])
    flaw = f" + {small_place(rng, 'x')[0]}" if not miss and "sqrt" not in form and rng.random() < 0.25 else ""
    return Claim(f"{put(form, c=exact)}{flaw} ~ {form.replace('c', printed)}", (), not (miss or flaw))


def _slipped(rng: Random, claim: Claim) -> Claim:
    """A number that is added to a matrix has no one meaning, so there the slip is a factor."""
    left, op, right = split(claim.text)
    changed = put(rng.choice(["-u", "2*u"]), u=right) if re.search(r"\b[ABC]\b", claim.text) else slip(rng, right)
    return Claim(f"{left} {op} {changed}", claim.where)


def _declaring(kind: str, names: list[str], claim: Claim) -> Claim:
    return replace(claim, where=(f"{kind}({', '.join(names)})", *claim.where)) if names else claim
