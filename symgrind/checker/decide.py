"""The one way into the checker: try each method in turn until one reaches a verdict."""

from collections.abc import Callable
from dataclasses import replace

from symgrind.checker.budget import expiries
from symgrind.checker.setting import Setting
from symgrind.model.results import Result, Verdict
from symgrind.model.statements import Problem

# Each takes a setting, and gives None for a statement that is not of its kind. The first to answer decides.
METHODS: tuple[Callable[[Setting], Result | None], ...] = ()


def decide(problem: Problem) -> Result:
    """Decide in this process, with no time limit."""
    before = expiries()
    setting = Setting.of(problem)
    answers = (method(setting) for method in METHODS)
    result = next(filter(None, answers), Result(Verdict.UNDECIDED, "none", "no method applies to such a statement"))
    return replace(result, timed_out=result.timed_out or expiries() > before)
