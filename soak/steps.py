"""One family of small papers for each step. In all of them a is positive, and w is a new name for the result."""

from collections.abc import Callable
from fractions import Fraction
from random import Random

from soak.formulas import number, shifted
from soak.papers import Draft, Premise
from soak.trees import put

_NEAR = Fraction(1, 1000)
# Functions of x that are smooth everywhere, each with its first two derivatives.
SMOOTH = [
    ("a*x**2", "2*a*x", "2*a"),
    ("x**3 - a*x", "3*x**2 - a", "6*x"),
    ("x**2 + x", "2*x + 1", "2"),
    ("exp(a*x)", "a*exp(a*x)", "a**2*exp(a*x)"),
    ("a*sin(x)", "a*cos(x)", "-a*sin(x)"),
    ("atan(x)", "1/(1 + x**2)", "-2*x/(1 + x**2)**2"),
    ("x*exp(-x)", "(1 - x)*exp(-x)", "(x - 2)*exp(-x)"),
]


def _around(place: Fraction) -> list[Fraction]:
    return [place - 3, place - Fraction(1, 2), place + Fraction(1, 2), place + 3]


def substitute(rng: Random) -> Draft:
    """A value, or a second premise, for x."""
    f, at = rng.choice(SMOOTH)[0], number(rng)
    premise = Premise.drawn(rng, f, [*_around(at), at, at])
    premises, step = rng.choice([((), f'substitute(eq1, {{x: S("{at}")}})'), ((f'x, "{at}"',), "substitute(eq1, eq2)")])
    lefts = dict.fromkeys("yw", put(premise.right, x=at))
    follows = premise.follows_at(at)
    return Draft((premise.arguments(), *premises), step, put(f, x=at), follows, lefts, x=premise.options)


def differentiate(rng: Random) -> Draft:
    f, *slopes = rng.choice(SMOOTH)
    premise, order = Premise.drawn(rng, f, _around(number(rng))), rng.choice([1, 1, 2])
    lefts = dict.fromkeys([f"Derivative(y, x, {order})", "w"], f"diff({premise.right}, x, {order})")
    misnamed = {f"Derivative(y, x, {3 - order})": f"diff({premise.right}, x, {3 - order})", "y": premise.right}
    follows, step = None if premise.style == "pieces" else True, f"differentiate(eq1, x, {order})"
    result = slopes[order - 1]
    return Draft((premise.arguments(),), step, result, follows, lefts, misnamed, premise.options, premise.conditions)


def integrate(rng: Random) -> Draft:
    """Over a range that the premise covers wholly, partly or not at all, in either direction."""
    antiderivative, f, _ = rng.choice(SMOOTH)
    low = number(rng)
    high = low + rng.choice([1, 2])
    premise = Premise.drawn(rng, f, [low - 1, low, (low + high) / 2, high, high + 1])
    follows = premise.follows_at(low + _NEAR, high - _NEAR)
    start, end = rng.sample([low, high], 2)
    result = put("u - v", u=put(antiderivative, x=end), v=put(antiderivative, x=start))
    exact = f"integrate({put(premise.right, x='t')}, (t, {start}, {end}))"
    lefts = dict.fromkeys(["w", f"Integral(y, (x, {start}, {end}))"], exact)
    misnamed = {f"Integral(y, (x, {end}, {start}))": f"-{exact}"}
    step = f'integrate(eq1, (x, S("{start}"), S("{end}")))'
    return Draft((premise.arguments(),), step, result, follows, lefts, misnamed, premise.options)


def limit(rng: Random) -> Draft:
    f, at = rng.choice(SMOOTH)[0], number(rng)
    return _approach(rng, "limit", f, at, put(f, x=at))


def lhopital(rng: Random) -> Draft:
    (f, slope, _), at = rng.choice(SMOOTH), number(rng)
    return _approach(rng, "lhopital", put("(u - v)/z", u=f, v=put(f, x=at), z=shifted("x", at)), at, put(slope, x=at))


def _approach(rng: Random, name: str, f: str, at: Fraction, result: str) -> Draft:
    side = rng.choice(["", "", "+", "-"])
    premise = Premise.drawn(rng, f, [*_around(at), *([at, at] if side else [])])
    places = {"": (at - _NEAR, at + _NEAR), "+": (at + _NEAR,), "-": (at - _NEAR,)}[side]
    ending = f", '{side}')" if side else ")"
    lefts = dict.fromkeys("yw", f"limit({put(premise.right, x='t')}, t, {at}{ending}")
    step = f'{name}(eq1, x, S("{at}"){ending}'
    return Draft((premise.arguments(),), step, result, premise.follows_at(*places), lefts, x=premise.options)


def series(rng: Random) -> Draft:
    """Taylor's polynomial. It is right if its error vanishes faster than its last power."""
    (f, slope, bend), at, order = rng.choice(SMOOTH), Fraction(rng.choice([0, 0, 1, -2])), rng.choice([1, 2])
    premise = Premise.drawn(rng, f, _around(at))
    terms = {"u": put(f, x=at), "v": put(slope, x=at), "z": put(bend, x=at), "h": shifted("x", at)}
    result = put("u + v*h" if order == 1 else "u + v*h + z*h**2/2", **terms)

    def compared(exact: str, printed: str) -> str:
        error = put(f"(u - v)/h**{order}", u=exact, v=printed, h=terms["h"])
        return f"limit({put(error, x='t')}, t, {at}) = 0"

    step, follows = f"series(eq1, x, {at}, order={order})", premise.follows_at(at)
    return Draft(
        (premise.arguments(),), step, result, follows, {"y": premise.right}, x=premise.options, compared=compared
    )


def solve(rng: Random) -> Draft:
    """Equations with one root, with two, and with a false one that squaring or clearing a fraction lets in."""
    r = number(rng)
    u = shifted("x", r)
    equations: list[tuple[str, list[int], list[int]]] = [
        ("a*u", [0], []),
        ("u**2 - 4", [2, -2], []),
        ("exp(a*u) - 1", [0], []),
        ("Abs(u) - 1", [1, -1], []),
    ]
    equations += [
        ("sqrt(u + 2) - u", [2], [-1]),
        ("(u**2 - 1)/(u - 1)", [-1], [1]),
        ("log(u) + log(u + 3) - log(4)", [1], [-4]),
    ]
    f, roots, false_roots = rng.choice(equations)
    chosen = r + rng.choice(roots + false_roots)
    premise = Premise.drawn(rng, put(f, u=u), [*_around(chosen), chosen], other="7")
    return _one_of(premise, "0", "solve(eq1, x)", chosen, [r + root for root in roots])


def stationary(rng: Random) -> Draft:
    """Minima, maxima and points of inflection, claimed to be of any kind."""
    r, kind = number(rng), rng.choice([None, "minimum", "maximum"])
    functions: list[tuple[str, dict[int, str]]] = [("a*u**2", {0: "minimum"}), ("u*exp(-u)", {1: "maximum"})]
    functions += [("u**3 - 3*u", {1: "minimum", -1: "maximum"}), ("u**3", {0: "neither"}), ("-u**4", {0: "maximum"})]
    f, points = rng.choice(functions)
    chosen = r + rng.choice(list(points))
    premise = Premise.drawn(rng, put(f, u=shifted("x", r)), _around(chosen), other="x")
    right = [r + point for point, its_kind in points.items() if kind in (None, its_kind)]
    return _one_of(premise, "y", f"stationary(eq1, x, {kind!r})", chosen, right)


def _one_of(premise: Premise, left: str, step: str, chosen: Fraction, solutions: list[Fraction]) -> Draft:
    """Any solution at which the premise is given is right."""
    inside = [str(solution) for solution in solutions if premise.covers(solution)]
    first, *others = inside or ["unsure()"]
    follows = str(chosen) in inside
    return Draft(
        (premise.arguments(left),), step, str(chosen), follows, {"x": first}, x=premise.options, others=tuple(others)
    )


def solve_ode(rng: Random) -> Draft:
    """An initial value, at a point where the equation may not be given."""
    at, (f, slope, _) = Fraction(rng.choice([0, 0, 1, -2])), rng.choice(SMOOTH)
    right, solution = rng.choice([("-a*y", "b*exp(-a*h)"), ("a - y", "a + (b - a)*exp(-h)"), (slope, "b + u - v")])
    left, start = "Derivative(y, x)", "b"
    if rng.random() < 0.2:
        left, start = "Derivative(y, x, 2)", "[b, Eq(Derivative(y, x), 0)]"
        right, solution = rng.choice([("-a**2*y", "b*cos(a*h)"), ("a", "b + a*h**2/2")])
    solution = put(solution, h=shifted("x", at), u=f, v=put(f, x=at))
    premise = Premise.drawn(rng, right, _around(at), other=f"{right} + 1")
    follows = premise.style != "pieces" and premise.covers(at)
    lefts = {"y": solution if follows else "unsure()"}
    step = f"solve_ode(eq1, y, x, at={{{at}: {start}}})"
    return Draft(
        (premise.arguments(left),), step, solution, follows, lefts, x=premise.options, where=premise.conditions
    )


def recurrence(rng: Random) -> Draft:
    """A rule that is given for every step, or that leaves out early ones, or that changes later on."""
    rules = [("a*p", "b*a**n"), ("p + a", "b + a*n"), ("p + n", "b + n*(n + 1)/2"), ("p/2 + a", "2*a + (b - 2*a)/2**n")]
    rule, term = rng.choice([*rules, ("n*p", "b*factorial(n)")])
    cut = rng.choice([2, 5, 30])
    given = [(f'"{rule}"', True)] * 2 + [(f'"{rule}", where="n <= {cut}"', True)]
    given += [(f'"{rule}", where="n {op} {cut}"', False) for op in (">", "!=")]
    given += [(f'"Piecewise(({rule}, {test}), (p + 1/2, True))"', False) for test in (f"n < {cut}", f"Ne(n, {cut})")]
    right, follows = rng.choice(given)
    step, lefts = "recurrence(eq1, n, previous=p, start={0: b})", {"y": term if follows else "unsure()"}
    return Draft((f"y, {right}",), step, term, follows, lefts, where=("integer(n)", "n >= 1"))


def equal_parts(rng: Random) -> Draft:
    """Equal parts are best for one kind of extremum, and only if the formula bends one way wherever the parts go."""
    terms = [("a*x**2", "minimum"), ("1/x", "minimum"), ("exp(x)", "minimum"), ("log(x)", "maximum")]
    f, kind = rng.choice([*terms, ("a*sqrt(x)", "maximum")])
    total, parts = rng.choice([4, 6]), rng.choice([2, 3])
    asked = kind if rng.random() < 0.8 else {"minimum": "maximum", "maximum": "minimum"}[kind]
    better = f"{f} {'-' if kind == 'minimum' else '+'} 100*(1 + a)"
    given = [(f'"{f}"', True)] * 3 + [(f'"{f}", where="x < 1"', False)]
    given += [(f'"Piecewise(({f}, {test}), ({better}, True))"', False) for test in ("x < 7/2", "Ne(x, 1)")]
    right, follows = rng.choice(given)
    result = f"{parts}*({put(f, x=Fraction(total, parts))})"
    follows = follows and asked == kind
    step, lefts = f"equal_parts(eq1, x, {total}, {parts}, {asked!r})", {"w": result if follows else "unsure()"}
    return Draft((f"y, {right}",), step, result, follows, lefts, x=', domain="positive"')


def multiply(rng: Random) -> Draft:
    """Two premises, which may be given on ranges that do not meet; or a matrix and a vector."""
    if rng.random() < 0.35:
        first, second, vector = _vector(rng, 2), _vector(rng, 2), _vector(rng, 2)
        row = rng.choice([0, 1])
        result = " + ".join(put("u*v", u=u, v=v) for u, v in zip((first, second)[row], vector, strict=True))
        step = f"component(multiply(Matrix([{_listed(first)}, {_listed(second)}]), Matrix({_listed(vector)})), {row})"
        return Draft((), step, result, True, {"w": result})
    (f, _, _), (g, _, _) = rng.sample(SMOOTH, 2)
    one = Premise.drawn(rng, f, [Fraction(1)])
    other = Premise(g, rng.choice(["plain", "condition"]), rng.choice("<>"), Fraction(rng.choice([-2, 3])))
    do_meet = any(one.covers(x) and other.covers(x) for x in map(Fraction, (-9, 0, 2, 9)))
    follows = None if one.style == "pieces" else do_meet
    lefts = dict.fromkeys(["w", "y*z"], put("u*v", u=one.right, v=g))
    premises, where = (one.arguments(), other.arguments("z")), one.conditions + other.conditions
    misnamed = {"y": one.right, "y + z": f"{one.right} + {g}"}
    return Draft(premises, "multiply(eq1, eq2)", put("u*v", u=f, v=g), follows, lefts, misnamed, one.options, where)


def component(rng: Random) -> Draft:
    """One row of an equation between vectors, printed with its own left side or with that of another row."""
    rights, row = _vector(rng, 2), rng.choice([0, 1])
    rows = rng.choice([["y", "z"], ["y + z", "y - z"], ["2*y", "-z"]])
    where = rng.choice([(), ("x < 1",)])
    premise = f"Matrix({_listed(rows)}), Matrix({_listed(rights)})" + (f", where={list(where)}" if where else "")
    lefts, misnamed = dict.fromkeys([rows[row], "w"], rights[row]), {rows[1 - row]: rights[1 - row]}
    return Draft((premise,), f"component(eq1, {row})", rights[row], True, lefts, misnamed, where=where)


def triple_product(rng: Random) -> Draft:
    """Against the determinant by Sarrus's rule, with two of the vectors exchanged or not."""
    vectors = [_vector(rng, 3) for _ in range(3)]
    first, second, third = vectors

    def diagonals(turn: int) -> str:
        entries = ((first[i], second[(i + turn) % 3], third[(i + 2 * turn) % 3]) for i in range(3))
        return " + ".join(put("u*v*z", u=u, v=v, z=z) for u, v, z in entries)

    result, is_exchanged = f"{diagonals(1)} - ({diagonals(2)})", rng.random() < 0.25
    listed = ", ".join(f"Matrix({_listed(vector)})" for vector in ([second, first, third] if is_exchanged else vectors))
    lefts = {"w": f"-({result})" if is_exchanged else result}
    return Draft((), f"triple_product({listed})", result, None if is_exchanged else True, lefts)


def _vector(rng: Random, length: int) -> list[str]:
    return rng.sample(["0", "1", "-2", "a", "x", "a*x", "x**2", "sin(x)", "cos(x)", "-sin(x)"], length)


def _listed(entries: list[str]) -> str:
    return f"[{', '.join(entries)}]"


STEPS: list[Callable[[Random], Draft]] = [
    *(substitute, differentiate, integrate, limit, lhopital, series, solve, stationary, solve_ode, recurrence),
    *(component, multiply, triple_product, equal_parts),
]
