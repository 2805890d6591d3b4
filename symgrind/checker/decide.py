"""The one way into the checker: try each method in turn until one reaches a verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from symgrind.checker import bounds
from symgrind.checker.calculus import decide_calculus
from symgrind.checker.combining import weakest
from symgrind.checker.equations import decide_approximation, decide_equation
from symgrind.checker.implication import is_idle
from symgrind.checker.numbers import decide_number
from symgrind.checker.setting import Setting
from symgrind.checker.shared_sums import decide_shared_sums
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem, Relation, Shape, symbols_of
from symgrind.running.time_limits import expiries

# Each gives None for a statement that is not of its kind. The first to answer decides.
METHODS: tuple[Callable[[Setting], Result | None], ...] = (
    decide_approximation,
    decide_shared_sums,
    decide_calculus,
    decide_number,
    bounds.decide_shape,
    bounds.decide_inequality,
    decide_equation,
)


def decide(problem: Problem) -> Result:
    """Decide in this process, with no time limit."""
    if any(part.is_Matrix for part in problem.statement.parts):
        return weakest(_entries(problem))
    if tie := _tie_on_variable(problem):
        return Result(Verdict.UNDECIDED, "none", f"the condition {tie} leaves open what is held fixed; put it in first")
    before = expiries()
    setting = Setting.of(problem)
    answers = (method(setting) for method in METHODS)
    result = next(filter(None, answers), Result(Verdict.UNDECIDED, "none", "no method applies to such a statement"))
    sides = [str(g) for g in setting.guards if not is_idle(g, setting.stated)] if result.verdict.holds else []
    conditions = tuple(dict.fromkeys((*result.conditions, *sides)))
    return replace(result, conditions=conditions, timed_out=result.timed_out or expiries() > before)


def _tie_on_variable(problem: Problem) -> Relation | None:
    shape = problem.statement
    ties = (
        c for c in problem.conditions if c.op == "=" and isinstance(shape, Shape) and shape.variable in symbols_of(c)
    )
    return next(ties, None)


def _entries(problem: Problem) -> Iterator[Result]:
    statement = problem.statement
    shapes = {getattr(part, "shape", None) for part in statement.parts}
    if not isinstance(statement, Relation) or len(shapes) > 1:
        yield Result(Verdict.UNDECIDED, "none", "a matrix can only be compared with a matrix of the same shape")
        return
    for index, (left, right) in enumerate(zip(*statement.parts, strict=True)):
        result = decide(replace(problem, statement=Relation(left, statement.op, right)))
        row, column = divmod(index, statement.lhs.cols)
        where = f"row {row + 1}, column {column + 1}" if not result.verdict.holds else "each entry"
        yield replace(result, detail=f"in {where}, {result.detail}")
