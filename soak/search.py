"""Looking for a point at which a claim is false, first where a formula has its jumps, kinks, poles and edges."""

import random
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise

from mpmath import mp

from soak import complex_values
from soak.balls import NoValue, Number, Undefined, Unsure, divide, height, sign, subtract
from soak.claims import Claim
from soak.evaluator import RELATIONS, Point, value
from soak.trees import Node, Tree, heads, variables, walk

Exact = dict[str, Fraction]

DIGITS = 35
_ROUND = [Fraction(text) for text in ("0", "1", "-1", "1/2", "2", "-2", "-1/2", "3", "-7/3", "5/7", "4", "-5", "37/3")]
_FAR = [Fraction(text) for text in ("20", "-41/2", "1/1000", "-1/1000", "1001", "-1001", "20000001/2")]
# How many points of the domain are tried, by the dearest thing that the claim holds.
_POINTS = {"integrate": 3, "limit": 8, "Sum": 14, "Product": 14, "diff": 14}
_PLAIN_POINTS = 36
_EXAMPLES = ["u**3 - u + 1/3", "atan(u) - 2", "2*u**2 + u", "cos(u/2)"]  # of unknown functions
_ARITHMETIC = {"+", "-", "*", "/", "**"}


def counterexample(claim: Claim) -> str | None:
    """In words, a place where the claim is false at two precisions; or None if none was found."""
    if claim.is_indirect:
        found = ((meaning, counterexample(meaning)) for meaning in (*claim.meanings, *_examples(claim)))
        return next((f"it implies {meaning}, and {place}" for meaning, place in found if place), None)
    if not claim.is_plain:
        return complex_values.counterexample(claim)
    count = min((_POINTS[head] for head in heads(claim.statement) if head in _POINTS), default=_PLAIN_POINTS)
    if claim.is_shape:
        return next(filter(None, (_against_shape(claim, point) for point in islice(points(claim), 3))), None)
    is_dear = bool(claim.variables) or holds_calculus(claim)
    waiting = deque(islice(points(claim), 2 * count))
    for _ in range(4 * count):
        if not waiting or not count:
            break
        point = waiting.popleft()
        try:
            if failure := confirmed(partial(claim.failure_at, point), is_dear):
                return f"at {shown(point)}, {failure}" if point else failure
        except Undefined:
            waiting.extend(_towards_the_domain(claim, point))
            continue
        except NoValue:
            pass
        count -= 1
    return None


def _examples(claim: Claim) -> Iterator[Claim]:
    for turn in (0, 1) if claim.functions else ():
        yield claim.with_functions(**dict(zip(claim.functions, _EXAMPLES[2 * turn :], strict=False)))


def _towards_the_domain(claim: Claim, point: Exact) -> Iterator[Exact]:
    """The point with its plainest variable moved to where an argument is 1, which most functions take."""
    if len(point) > 1:
        name = min(point, key=lambda name: height(point[name]))
        ones = (_solved(part, name, point, 1) for part in _arguments(claim, name))
        yield from islice((point | {name: at} for at in ones if at is not None and at != point[name]), 1)


def holds_calculus(claim: Claim) -> bool:
    return bool(heads(claim.statement) & _POINTS.keys())


def confirmed(question: Callable[[], str | None], is_dear: bool) -> str | None:
    """None, or a complaint that has come alike at two precisions. Unless that is dear, ties get more digits."""
    answers: list[str | None] = []
    for digits in (DIGITS, DIGITS + 12) if is_dear else (DIGITS, DIGITS + 12, 120, 130, 900, 950):
        try:
            with mp.workdps(digits):
                answers.append(question())
        except Unsure:
            if is_dear:
                raise
            continue
        if answers[-1] is None or answers[-2:] == [answers[-1]] * 2:
            return answers[-1]
    raise Unsure


def shown(point: Exact) -> str:
    return ", ".join(f"{name} = {number}" for name, number in point.items())


def points(claim: Claim) -> Iterator[Exact]:
    """Distinct points that meet the conditions. They depend on the claim alone."""
    rng, seen = random.Random(str(claim)), []
    for point in _candidates(claim, rng):
        for condition in claim.conditions:
            if isinstance(condition, Node) and condition.head == "=" and variables(condition):
                name = rng.choice(sorted(variables(condition)))
                if (solution := _solved(Node("-", condition.args), name, point, 0)) is not None:
                    point = point | {name: solution}
        if point not in seen:
            seen.append(point)
            try:
                with mp.workdps(DIGITS):
                    claim.require(point)
            except NoValue:
                continue
            yield point


def _candidates(claim: Claim, rng: random.Random) -> Iterator[Exact]:
    if not claim.variables:
        yield {}
        return
    for turn in range(8):
        base = {name: rng.choice(_ROUND[1:] if turn else _ROUND[7:]) for name in claim.variables}
        yield base
        moves = [(name, at) for name in claim.variables for at in _places(claim, name, base)]
        for name, at in sorted(moves, key=lambda move: [m for m in moves if m[0] == move[0]].index(move)):
            yield base | {name: at}
        if len(claim.variables) == 1:
            return


def _arguments(claim: Claim, name: str) -> list[Tree]:
    """Of each function, quotient and power, and the difference in each comparison, if they hold the variable."""
    parts: list[Tree] = []
    for part in walk(Node("&", (claim.statement, *claim.conditions))):
        if isinstance(part, Node) and part.head in (*RELATIONS, "Max", "Min") and len(part.args) == 2:
            parts.append(Node("-", part.args))
        if isinstance(part, Node) and part.head not in ("+", "-", "*", "&", *RELATIONS):
            parts += part.args
    return [part for part in dict.fromkeys(parts) if name in variables(part) and heads(part) <= _ARITHMETIC]


def _places(claim: Claim, name: str, point: Exact) -> list[Fraction]:
    """Values of one variable: where an argument or a comparison is 0, 1 or -1; round and far ones; and neighbours."""
    parts = _arguments(claim, name)
    zeros, ones, others = (
        [at for part in parts if (at := _solved(part, name, point, level)) is not None] for level in (0, 1, -1)
    )
    beside = [zero + step for zero in zeros for step in (Fraction(1, 10**4), -Fraction(1, 10**4))]
    return list(dict.fromkeys([*zeros, *_ROUND[:5], *ones, *others, *_ROUND, *_FAR, *beside]))


def _solved(tree: Tree, name: str, point: Exact, level: int) -> Fraction | None:
    """Where the formula takes the value `level`, if it is linear in the variable and its values are exact."""
    if not heads(tree) <= _ARITHMETIC:
        return None
    with suppress(NoValue):
        one, two, three = (value(tree, point | {name: Fraction(at)}) for at in (1, 2, 3))
        if isinstance(one, Fraction) and isinstance(two, Fraction) and one != two and three == 2 * two - one:
            return 1 + (level - one) / (two - one)
    return None


def _against_shape(claim: Claim, point: Exact) -> str | None:
    """Evidence from a table of the function, with its other variables as they are at the point."""
    kind, (function, x, *best) = claim.statement
    assert isinstance(x, str)

    def function_at(at: Point) -> Number:
        claim.require(at)
        return value(function, at)

    with mp.workdps(DIGITS + 12):
        table: list[tuple[Fraction, Number]] = []
        for at in sorted(_places(claim, x, point)):
            with suppress(NoValue):
                table.append((at, function_at(point | {x: at})))
        signed: list[tuple[Fraction, Number]] = []
        if kind in ("minimum", "maximum"):
            with suppress(NoValue, IndexError):
                extreme = function_at({**point, x: value(best[0], point)})
                signed = [(at, subtract(y, extreme)) for at, y in table]
        elif kind in ("no_root", "unique_root"):
            signed = table
        else:
            signed = [(a, divide(subtract(z, y), b - a)) for (a, y), (b, z) in pairwise(table)]
            if kind in ("convex", "concave"):
                signed = [(b, subtract(z, y)) for (_, y), (b, z) in pairwise(signed)]
        wrong = [at for at, number in signed if _sign_or_none(number) in _WRONG_SIGNS[kind]]
    if len(wrong) > (kind == "unique_root"):
        return f"it is false at or just beyond {shown(point | {x: wrong[-1]})}"
    return None


# Of the slope between two points, the change of slope, the height above the extreme, or the value.
_WRONG_SIGNS = {
    **dict.fromkeys(("increasing", "convex"), (-1, 0)),
    **dict.fromkeys(("decreasing", "concave"), (0, 1)),
    "minimum": (-1,),
    "maximum": (1,),
    "no_root": (0,),
    "unique_root": (0,),
}


def _sign_or_none(number: Number) -> int | None:
    try:
        return sign(number)
    except Unsure:
        return None
