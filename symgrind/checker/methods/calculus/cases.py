"""Statements that hold limits, integrals, sums or products: each is replaced by its value, and the rest decided.

Where a value turns on the sign of an expression in the parameters, each sign is a case of its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import permutations

import sympy as sp

from symgrind.checker.expressions.binders import Binder, outermost, presumed, with_infinite_ranges
from symgrind.checker.expressions.definedness import branch_points, switches
from symgrind.checker.expressions.domain import Domain, exactly, linear_solution
from symgrind.checker.expressions.evaluation import rewritten
from symgrind.checker.expressions.factors import factors
from symgrind.checker.methods.calculus.counting import counters, with_whole_counters
from symgrind.checker.methods.calculus.indefinite import differentiated, indefinite_integrals
from symgrind.checker.methods.calculus.infinities import is_infinity, judged_with_infinity, judged_without_value
from symgrind.checker.methods.calculus.numerical import judged_numerically
from symgrind.checker.numerics.conditions import SIGNS_OF
from symgrind.checker.numerics.spans import Span
from symgrind.checker.numerics.trees import CALCULUS, INFINITE
from symgrind.checker.provers.limits.outcomes import Converges, Depends, NoClosedForm, Nonexistent, OutOfReach, Value
from symgrind.checker.provers.limits.parameters import Parameters
from symgrind.checker.provers.sums.sums import MAX_TERMS
from symgrind.checker.provers.values import EXACT_SECONDS, exact_value, value_of, with_closed_body
from symgrind.checker.sampling import moderate_points, named_whole_numbers, whole_values
from symgrind.checker.setting import Setting
from symgrind.checker.verdict import Evidence, Examine, Inconclusive, Sample, weakest
from symgrind.model.roots import Root
from symgrind.model.statements import Problem, Relation, Shape, Statement, symbols_of
from symgrind.model.substitution import exchanged
from symgrind.notation.plain import to_text
from symgrind.running.time_limits import attempt

_METHODS = {sp.Limit: "limit", sp.Integral: "integration", sp.Sum: "summation", sp.Product: "product"}
_NOUNS = {sp.Limit: "limit", sp.Integral: "integral", sp.Sum: "sum", sp.Product: "product"}
_MAX_SPLITS = 6
_ENOUGH_INSTANCES = 4
_MAX_WHOLE = 100
_NEAR = sp.Integer(1000)
_LATE_COUNTS = (101, 301)
_CASES = {1: ">", -1: "<", 0: "="}


def decide_calculus(setting: Setting, decide: Examine) -> Evidence | None:
    """`decide` is for the statement that is left once the nodes have their values."""
    statement = setting.statement
    if any(constraint.lhs.has(*CALCULUS) for constraint in setting.stated.constraints):
        return _with_closed_conditions(setting, decide)
    if not any(part.has(*CALCULUS) for part in statement.parts):
        return None
    try:
        if not indefinite_integrals(statement):
            return Cases(decide).whole(setting)
        moving = {x for part in statement.parts for node in part.atoms(sp.Integral) for x in node.variables}
        if any(c.op == "=" and c.lhs.has(*moving) for c in setting.stated.constraints):
            return Inconclusive("none", "an antiderivative is claimed on a range, and not at single points")
        result = decide(Problem(differentiated(statement), setting.stated.conditions))
    except NoClosedForm as reason:
        return Inconclusive("none", str(reason))
    return replace(result, method="differentiation", detail=f"once both sides are differentiated, {result.detail}")


def _with_closed_conditions(setting: Setting, decide: Examine) -> Evidence:
    conditions = [condition for condition in setting.stated.constraints if condition.lhs.has(*CALCULUS)]
    plain = setting.problem()
    domain = Domain.of((), (condition for condition in plain.conditions if condition.op != "="))
    found = {node: value_of(node, domain) for condition in conditions for node in outermost(condition.lhs)}
    values = {node: value.expr for node, value in found.items() if value}
    if len(values) < len(found):
        return Inconclusive(
            "none", "a condition holds a limit, an integral or a sum with no closed form; give its value"
        )
    return decide(setting.problem(*(condition.map(partial(exchanged, parts=values)) for condition in conditions)))


@dataclass(frozen=True)
class Cases:
    decide: Examine  # for what is left
    splits: int = 0
    thorough: bool = True  # whether slow ways to a closed form are tried
    is_instance: bool = False  # whether each parameter has been given a value, as far as it can take one

    def whole(self, setting: Setting) -> Evidence:
        problem, sides = with_whole_counters(
            replace(setting.problem(), statement=setting.statement.map(with_infinite_ranges))
        )
        presumptions = [guard for part in problem.statement.parts for guard in presumed(part)]
        given = Parameters(Domain.of(symbols_of(problem.statement), problem.conditions))
        presumptions = [guard for guard in dict.fromkeys(presumptions) if not given.shows(guard.lhs, guard.op)]
        result = self.case(problem, *presumptions) or _undecided(setting.statement, "no values meet the conditions")
        sides += tuple(map(str, presumptions))
        return replace(result, conditions=tuple(dict.fromkeys(sides + result.conditions))) if result.holds else result

    def case(self, problem: Problem, *conditions: Relation) -> Evidence | None:
        """None if no point meets the conditions."""
        setting = Setting.of(Problem(problem.statement, (*problem.conditions, *conditions)))
        domain = Domain(setting.domain.spans, tuple(c for c in setting.domain.constraints if not c.lhs.has(*CALCULUS)))
        if _is_empty(domain):
            return None
        for symbol in (
            symbol for symbol in domain.symbols if symbol.is_integer and symbol not in _joined(problem.statement)
        ):
            values, complete = whole_values(symbol, domain.spans[symbol])
            if complete and len(values) == 1:
                return self.case(setting.problem(), Relation(symbol, "=", sp.Integer(values[0])))
        if not any(part.has(*CALCULUS) for part in setting.statement.parts):
            return self.decide(setting.problem())
        try:
            return self._judged(setting, Parameters(domain))
        except Depends as depends:
            return self._split(setting, depends)
        except OutOfReach as reason:
            return _undecided(setting.statement, str(reason))

    def _judged(self, setting: Setting, given: Parameters) -> Evidence:
        statement, values, failures = setting.statement, {}, {}
        for node in dict.fromkeys(node for part in statement.parts for node in outermost(part)):
            try:
                values[node] = self._value(node, statement, _around(node, statement, given))
            except Nonexistent as failure:
                if _is_conditional(node, statement):
                    raise OutOfReach(f"inside a piece or a root, {failure}") from None
                return judged_without_value(setting, given.domain, node, failure, _METHODS[type(node)])
            except OutOfReach as failure:
                failures[node] = failure
        rest = statement.map(lambda part: exchanged(part, {node: value.expr for node, value in values.items()}))
        if any(value.expr.is_infinite for value in values.values()) or any(map(is_infinity, rest.parts)):
            if not all(isinstance(failure, Converges) for failure in failures.values()):
                raise next(iter(failures.values()))
            result = judged_with_infinity(setting, given.domain, rest, values)
        elif failures:
            result = self._without_closed_form(setting, rest, failures, given)
        else:
            result = self.decide(replace(setting.problem(), statement=rest))
        return _with_values(result, statement, values)

    def _value(self, node: sp.Expr, statement: Statement, given: Parameters) -> Value:
        roots = {root.args[1] for part in statement.parts for root in part.atoms(Root)}
        try:
            value = attempt(EXACT_SECONDS, exact_value, node, given, self.thorough, _claimed(node, statement))
            if value is None:
                raise OutOfReach("the exact methods ran out of time")
        except Depends as depends:
            if depends.expr.has(*roots):
                raise OutOfReach(str(depends)) from None
            raise
        return value

    def _split(self, setting: Setting, depends: Depends) -> Evidence:
        statement, expr = setting.statement, depends.expr
        if expr.has(*_joined(statement)):
            return _undecided(statement, f"{depends}; state it among the conditions")
        if self.splits == _MAX_SPLITS:
            return _undecided(statement, f"{depends}, after many other cases")
        deeper, problem = replace(self, splits=self.splits + 1), setting.problem()
        conditions = [Relation(expr, op, sp.S.Zero) for sign, op in _CASES.items() if sign in depends.signs]  # type: ignore[arg-type]
        merged = _merged((condition, deeper.case(problem, condition)) for condition in conditions)
        return merged or _undecided(statement, "no values meet the conditions")

    def _without_closed_form(
        self, setting: Setting, rest: Statement, failures: dict[sp.Expr, OutOfReach], given: Parameters
    ) -> Evidence:
        failure = next((f for f in failures.values() if not isinstance(f, Converges)), next(iter(failures.values())))
        if isinstance(rest, Shape) or any(part.has(sp.Derivative) for part in rest.parts):
            raise failure
        problem = replace(setting.problem(), statement=rest)
        if counters(rest):
            return self._by_counts(problem, counters(rest)[0], given.domain, failure)
        if symbols_of(rest) and isinstance(rest, Relation) and not self.is_instance:
            return self._by_instances(problem, given, failure)
        if symbols_of(rest) or not isinstance(failure, Converges) or next(moderate_points(given.domain), None) is None:
            raise failure
        binders = {node: with_closed_body(Binder.of(node), given, self.thorough) for node in failures}
        result = judged_numerically(rest, binders, self.decide, self.thorough)
        return replace(result, witness=result.witness and replace(result.witness, point=_solved(setting)))

    def _by_counts(self, problem: Problem, count: sp.Symbol, domain: Domain, failure: OutOfReach) -> Evidence:
        """Each number of terms gives a statement that can be written out."""
        values, complete = whole_values(count, domain.spans[count])
        if len(counters(problem.statement)) > 1 and not complete:
            values = values[:6]
        # A formula that may change at a late term is tried further out, and no number of terms supports it.
        changes = _changes(problem.statement)
        if changes and not complete and len(counters(problem.statement)) == 1:
            values += [values[0] + step * (values[1] - values[0]) for step in _LATE_COUNTS]
        named = [] if complete else [n for n in named_whole_numbers(problem.statement.parts) if n > min(values)]
        changes += [sp.S(n) for n in named if n > MAX_TERMS // 8]
        values += [n for n in named if n not in values and n <= MAX_TERMS // 8]
        conditions = [Relation(count, "=", sp.Integer(value)) for value in values]
        result = _merged((c, replace(self, thorough=False).case(problem, c)) for c in conditions)
        if result and (complete or result.refutes):
            return result
        if not (result and result.holds and _is_equation(problem.statement)) or changes:
            raise failure
        detail = f"there is no proof, but it holds for {count.name} = {', '.join(map(str, values))}"
        return Sample(_method(problem.statement), detail, cross_check=result.cross_check)

    def _by_instances(self, problem: Problem, given: Parameters, failure: OutOfReach) -> Evidence:
        """What converges throughout, and never switches, is analytic in its real parameters: so a few points tell."""
        statement, agreed = problem.statement, []
        borders = [constraint.lhs for constraint in given.domain.constraints]  # each piece of the domain is a case
        for switch in (*_changes(statement), *borders, *(kink for border in borders for kink in switches(border))):
            if switch.free_symbols <= symbols_of(statement):
                for factor, _ in factors(switch, given.domain.spans):  # a square has one sign, and yet two sides
                    given.sign(factor)
        points = list(moderate_points(given.domain))
        whole = [symbol for symbol in given.domain.symbols if symbol.is_integer]
        named = named_whole_numbers(statement.parts) if whole else []
        for base in points[:1]:  # see `named_whole_numbers`
            moved = [{**base, s: Fraction(n)} for s in whole for n in (*range(-1, 7), *named) if n <= _MAX_WHOLE]
            moved += [{**base, one: base[other]} for one, other in permutations(whole, 2)]
            points += [point for point in moved if point not in points and given.domain.contains(point)]
        for point in points:
            values = [Relation(symbol, "=", value) for symbol, value in exactly(point).items()]
            result = replace(self, thorough=False, is_instance=True).case(problem, *values)
            if result and result.refutes:
                return result
            agreed += [result] if result else []
        is_enough = len(agreed) >= _ENOUGH_INSTANCES and all(result.holds for result in agreed)
        # Two whole numbers may matter in any ratio, as the orders of two modes do.
        is_enough = is_enough and max(named, default=0) <= _MAX_WHOLE and len(whole) < 2
        walls = (factor for border in borders for factor, _ in factors(border, given.domain.spans))
        is_enough = is_enough and all(_is_one_sheet(wall) for wall in walls)
        if not (isinstance(failure, Converges) and _is_equation(statement) and is_enough):
            raise failure
        detail = f"it converges throughout, and at {len(agreed)} points of the parameters the sides agree to 50 digits"
        return Sample("numerical", detail, cross_check=max(result.cross_check for result in agreed))


def _around(node: sp.Expr, statement: Statement, given: Parameters) -> Parameters:
    """Under a derivative, a value must hold near each point: so the conditions may not pin the variable."""
    slopes = (slope for part in statement.parts for slope in part.atoms(sp.Derivative) if slope.has(node))
    moving = {x for slope in slopes for x in slope.variables} & node.free_symbols
    if not moving:
        return given
    if any(x.is_integer for x in moving.difference(counters(statement))):
        raise OutOfReach("its derivative by a whole number needs its values between those; leave integer() out")
    spans, constraints = dict(given.domain.spans), given.domain.constraints
    for x in moving:
        place = spans[x].low if spans[x].low == spans[x].high else None
        lines = (linear_solution(c.lhs, x) for c in constraints if c.op == "=")
        place = next((line[0] for line in lines if line and line[0].is_number), place)
        if place is not None:
            spans[x] = Span(place - (abs(place) or 1) / _NEAR, place + (abs(place) or 1) / _NEAR, True, True)
    closed = [c for c in constraints if c.op in ("=", ">=") and c.lhs.has(*moving)]
    is_half = len(closed) == 1 and closed[0].op == ">=" and all(linear_solution(closed[0].lhs, x) for x in moving)
    return Parameters(Domain(spans, tuple(c for c in constraints if is_half or c not in closed)))


def _is_one_sheet(wall: sp.Expr) -> bool:
    """Whether its zeros leave just one piece of the domain on each side, as those of a*b - 1 need not."""
    lines = (linear_solution(wall, symbol) for symbol in wall.free_symbols)
    return not wall.free_symbols or any(line and line[1].is_nonzero for line in lines)


def _claimed(node: sp.Expr, statement: Statement) -> sp.Expr | None:
    """The value that an equation gives its only node, if it is linear in that."""
    if not _is_equation(statement):
        return None
    name = sp.Dummy(real=True)
    left, right = (exchanged(part, {node: name}) for part in statement.parts)
    if sp.Tuple(left, right).has(*CALCULUS, sp.Derivative, *INFINITE):
        return None
    found = linear_solution(rewritten(left) - rewritten(right), name)
    return found[0] if found else None


def _merged(cases: Iterator[tuple[Relation, Evidence | None]]) -> Evidence | None:
    seen = []

    def described() -> Iterator[Evidence]:
        for condition, result in cases:
            if result:
                seen.append(str(condition))
                yield replace(result, detail=f"where {condition}: {result.detail}")

    try:
        result = weakest(described())
    except ValueError:
        if seen:
            raise
        return None
    if result.holds and len(seen) > 1:
        return replace(result, detail=f"it holds in each of the cases {', '.join(seen)}; {result.detail}")
    return result


def _with_values(result: Evidence, statement: Statement, values: dict[sp.Expr, Value]) -> Evidence:
    if not values:
        return result
    steps = [f"the {_NOUNS[type(node)]} is {_brief(value.expr)} ({value.how})" for node, value in values.items()]
    checks = dict.fromkeys([*(value.cross_check for value in values.values()), result.cross_check])
    return replace(
        result,
        method=_method(statement),
        detail="; ".join(filter(None, [*steps, result.detail])),
        cross_check="; ".join(filter(None, checks)),
    )


def _brief(expr: sp.Expr) -> str:
    is_short = sp.count_ops(expr) < 30 and all(abs(n.p) + n.q < 10**40 for n in expr.atoms(sp.Rational))
    return to_text(expr) if is_short else "found in closed form"


def _solved(setting: Setting) -> dict[str, str]:
    return {symbol.name: to_text(value) for symbol, value in setting.solved}


def _is_empty(domain: Domain) -> bool:
    """Whether it plainly is."""
    box = Parameters(Domain(domain.spans))
    with suppress(OutOfReach):
        for symbol, span in domain.spans.items():
            if symbol.is_integer and not whole_values(symbol, span)[0]:
                return True
            if not box.holds(span.high - span.low, ">" if span.low_open or span.high_open else ">="):
                return True
        for constraint in domain.constraints:
            if constraint.lhs.has(sp.zoo, sp.nan, sp.I) or not box.signs(constraint.lhs) & SIGNS_OF[constraint.op]:
                return True
    return False


def _joined(statement: Statement) -> set[sp.Symbol]:
    """The variables of a shape or a derivative, whose values cannot be judged one at a time."""
    found = {variable for part in statement.parts for d in part.atoms(sp.Derivative) for variable in d.variables}
    return found | {statement.variable} if isinstance(statement, Shape) else found


def _is_conditional(node: sp.Expr, statement: Statement) -> bool:
    return any(outer.has(node) for part in statement.parts for outer in part.atoms(sp.Piecewise, Root))


def _is_equation(statement: Statement) -> bool:
    return isinstance(statement, Relation) and statement.op == "="


def _changes(statement: Statement) -> list[sp.Expr]:
    """Expressions, in free or bound variables, at whose zeros the formula may turn into another."""
    forms = [form for part in statement.parts for form in (part, rewritten(part))]
    found = (u for form in forms for u in (*switches(form), *(guard.lhs for guard in branch_points(form))))
    return [u for u in dict.fromkeys(found) if u.free_symbols and not u.has(*CALCULUS)]


def _method(statement: Statement) -> str:
    return next(_METHODS[type(node)] for part in statement.parts for node in outermost(part))


def _undecided(statement: Statement, reason: str) -> Evidence:
    return Inconclusive(_method(statement), reason)
