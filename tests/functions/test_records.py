"""Every field of every record, against mpmath. A new record needs no test of its own."""

import itertools
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from flint import acb, arb

from symgrind.checker.dispatch import decide
from symgrind.checker.expressions.definedness import own_smoothness
from symgrind.checker.expressions.derivatives import derivative
from symgrind.checker.expressions.evaluation import inserted, rewritten
from symgrind.checker.expressions.taylor import taylor_coefficients
from symgrind.checker.numerics.balls import ball_at, enclose, precision
from symgrind.checker.numerics.complex_balls import continued
from symgrind.checker.numerics.conditions import SIGNS_OF, NoValue
from symgrind.checker.numerics.multiprecision import approximate
from symgrind.checker.numerics.ranges import Span, range_of
from symgrind.functions import REACH, RECORDS, Monotone, record_for
from symgrind.read.claims import read_problems

x = sp.Symbol("x", real=True)
REST = sp.Symbol("rest", real=True)
VALUES = [sp.Rational(text) for text in ("-15/2", "-2", "-1", "-3/8", "0", "1/4", "7/8", "1", "3/2", "3", "21/2")]
PARAMETERS = [sp.Rational(text) for text in ("-3/2", "-1", "0", "1/2", "1", "2")]


def calls(record):
    """The arguments of a few calls, with x for the variable."""
    count = record.arity or 2
    for parameters in itertools.islice(
        itertools.product(PARAMETERS[::-1], repeat=count - 1), 0, None, 1 + 150 * (count > 2)
    ):
        place = record.variable % count
        yield [*parameters[:place], x, *parameters[place:]]


def true_value(expr, at):
    try:
        return approximate(expr, {x: approximate(at, {})})
    except NoValue:
        return None


def holds(conditions, at):
    return all(
        ball_at(inserted(sp.S(u), {x: at}), {}) is not None and sp.sign(sp.S(u).subs(x, at)) in SIGNS_OF[op]
        for u, op in conditions
    )


def is_real(record, args, at):
    poles = (pole.subs(x, at) for pole in record.poles(*args))
    return holds(record.domain(*args), at) and not any(pole.is_integer and pole <= 0 for pole in poles)


def close(a, b):
    return abs(a - b) <= 1e-18 * (1 + abs(b))


def faults(record):
    """The name of each field that mpmath contradicts."""
    for turn, args in enumerate(calls(record)):
        call = record.sympy(*args, evaluate=False)
        places = VALUES if len(args) == 1 else VALUES[turn % 3 :: 3]  # each set of parameters takes its share
        known = {
            at: value for at in places if is_real(record, args, at) and (value := true_value(call, at)) is not None
        }
        yield from _at_points(record, args, call, places, known)
        yield from _over_ranges(record, args, call, known)
        yield from _near_ends(record, args, call) if known else ()


def _at_points(record, args, call, places, known):
    formulas = {
        "definition": record.definition and record.definition(*args),
        "closed_form": record.closed_form and record.closed_form(*args),
        "wronskian": record.recurrence and record.recurrence.wronskian and record.recurrence.wronskian(*args),
        **{f"reflection {place}": formula(*args) for place, _, formula in record.reflections},
        **{f"multiplication {k}": record.multiplication and record.multiplication(k, *args) for k in (2, 3)},
        "parity": record.parity and record.parity * record.sympy(*record.with_variable(args, -x), evaluate=False),
    }
    for at in places:
        bounded, regular = ball_at(call, {x: Fraction(at.p, at.q)}, 128), holds(record.continuity(*args), at)
        if (regular and at not in known) or (bounded is not None and at not in known):
            yield "domain"
        if at not in known:
            continue
        value = known[at]
        if (
            bounded is not None
            and bounded.rad() < 1e-25
            and not close(mpmath.mpf(bounded.mid().str(30, radius=False)), value)
        ):
            yield "flint"
        if record.branches:
            found = record.branches(*args)
            formulas["branches"] = found.where(int(sp.sign(found.switch.subs(x, at))))
        yield from (
            name
            for name, form in formulas.items()
            if form and (v := true_value(form, at)) is not None and not close(v, value)
        )
        if record.inverse and abs(at) < 4 and not close(true_value(record.inverse(call), at), approximate(at, {})):
            yield "inverse"
        if record.one_sided:
            beside = (true_value(call, at + side * sp.Rational(1, 10**12)) for side in (1, -1))
            yield from ["one_sided"] * all(abs(other - value) > 1e-9 for other in beside)
        if record.sign_of and mpmath.sign(value) != sp.sign(record.sign_of(at)):
            yield "sign_of"
        if record.image and not float(record.image[0]) - 1e-15 <= value <= float(record.image[1]) + 1e-15:
            yield "image"
        if record.recurrence:
            place, weights, rest, _ = record.recurrence
            moved = ([arg + j * (i == place) for i, arg in enumerate(args)] for j in itertools.count())
            terms = [sp.Mul(w, record.sympy(*next(moved), evaluate=False), evaluate=False) for w in weights(*args)]
            gap = true_value(sp.Add(*terms, -rest(*args), evaluate=False), at)
            yield from ["recurrence"] * (gap is not None and abs(gap) > 1e-15 * (1 + abs(value)))
        if (
            holds(own_smoothness(call).analytic, at)
            and at.q > 1
            and true_value(call, at + sp.Rational(1, 99)) is not None
        ):
            yield from _where_analytic(call, at, value)


def _where_analytic(call, at, value):
    """A derivative may have no formula, and a series or a continuation no bounds; but none may be wrong."""
    step = mpmath.mpf(10) ** -10
    slope = (approximate(call, {x: at + step}) - approximate(call, {x: at - step})) / (2 * step)
    found = {"derivative": true_value(derivative(rewritten(call), x), at)}
    with precision(128), suppress(NoValue):
        found["series"] = float(taylor_coefficients(call, {x: enclose(at, {})}, x, 3)[1])
        if continued(call, x, acb(enclose(at, {}), arb(0, 1e-9))).is_finite():
            found["cuts"] = float(continued(call, x, acb(enclose(at, {}), 1e-10)).imag) / 1e-10
    yield from (name for name, own in found.items() if own is not None and abs(own - slope) > 1e-9 * (1 + abs(slope)))


def _over_ranges(record, args, call, known):
    for course in record.monotone(*record.parameters(args)):
        inside = [value for at, value in known.items() if course.low < at < course.high]
        ends = [
            true_value(call, sp.S(edge)) if limit is None else approximate(sp.S(limit), {})
            for edge, limit in zip(course[:2], course[2:], strict=True)
        ]
        run = [ends[0], *inside, ends[1]]
        if run not in (sorted(run), sorted(run, reverse=True)):
            yield "monotone"
    for low, high in itertools.combinations([-sp.oo, *VALUES[1 :: 1 + len(args)], sp.oo], 2):
        bounds = range_of(call, {x: Span(low, high, low.is_infinite, high.is_infinite)})
        for value in (float(value) for at, value in known.items() if low <= at <= high):
            slack = 1e-12 * abs(value) + 1e-20
            if not float(bounds.low) - slack <= value <= float(bounds.high) + slack:
                yield "interval"


def _near_ends(record, args, call):
    """The value lies between those of the expansion for the remainders -1 and 1."""
    reach = REACH * (1 + sum(p**2 for p in record.parameters(args)))
    for point in (*record.expansions, *(record.asymptotic.ends if record.asymptotic else ())):
        formula = record.expansion(sp.S(point), *args, REST)
        places = (
            [sp.sign(point) * reach * k for k in (1, 2)[: 3 - len(args)]]
            if point in (sp.oo, -sp.oo)
            else [point + sp.Rational(k, 7 * REACH) for k in (-7, 1, 7)]
        )
        for at in places if formula is not None else ():
            with mpmath.workdps(40):
                value, *edges = (true_value(form, at) for form in (call, formula.subs(REST, -1), formula.subs(REST, 1)))
                if None not in (value, *edges) and not min(edges) - 1e-32 * abs(value) <= value <= max(
                    edges
                ) + 1e-32 * abs(value):
                    yield "expansion"


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: f"{record.name}/{record.arity}")
def test_a_record_agrees_with_mpmath(record):
    with mpmath.workdps(30):
        assert not set(faults(record))


@pytest.mark.parametrize("order", [-1, 0, 1])
def test_gamma_and_polygamma_at_fractions_agree_with_mpmath(order):
    record, parameters = (record_for("gamma"), []) if order < 0 else (record_for("polygamma", 2), [sp.S(order)])
    fractions = {sp.Rational(p, q) for q in (3, 8, 12) for p in range(-2, q + 3) if p % q}
    forms = {u: form for u in fractions if (form := record.closed_form(*parameters, u)) is not None}
    assert len(forms) > 2 * len(fractions) / 3
    with mpmath.workdps(30):
        for u, form in forms.items():
            assert close(approximate(form, {}), approximate(record.sympy(*parameters, u, evaluate=False), {}))


@pytest.mark.parametrize(
    ("field", "wrong"),
    [
        ("parity", 1),
        ("closed_form", lambda u: sp.airybi(u)),
        ("image", (0, sp.S.Half / 2)),
        ("definition", lambda u: sp.exp(-u) / 3),
        ("monotone", lambda: [Monotone(-3, sp.oo, None, 0)]),
        ("expansions", {sp.oo: lambda u, rest: sp.exp(-u) * (1 + rest / u)}),
    ],
)
def test_a_wrong_field_is_noticed(field, wrong):
    with mpmath.workdps(30):
        assert field.removesuffix("s") in set(faults(replace(record_for("airyai"), **{field: wrong})))


@pytest.mark.parametrize(
    "claim",
    [
        "diff(airyai(x), x, 2) = x*airyai(x)",
        "limit(airyai(x)*airybi(x)*sqrt(x), x, oo) = 1/(2*pi)",
        "limit(airyai(x), x, -oo) = 0",
        "airyai(x**2) > 0",
        "integrate(airyai(x), (x, 0, oo)) < 0.3334",
        "increasing(airybi(exp(x)), x)",
    ],
)
def test_the_airy_functions_reach_every_prover_through_their_records_alone(claim):
    assert decide(read_problems(claim)[0]).verdict == "proved"


def test_a_jump_to_a_value_of_its_own_is_not_one_sided():
    assert "one_sided" in set(faults(replace(record_for("sign"), one_sided=True)))
