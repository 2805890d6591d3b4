"""Numbers from the text, or from earlier results, put into a formula and compared with the printed result."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from flint import arb
from sympy.core.function import AppliedUndef

from symgrind.checker import CALCULUS, NoValue, check_dimensions, enclose, evaluated, precision
from symgrind.manuscript.checks.arithmetic import judge_arithmetic, without_nouns
from symgrind.manuscript.checks.links import Link
from symgrind.manuscript.checks.rounding import BITS, exact_but_units, mantissa_of
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.findings import Outcome, brief, held
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.parse.context import Context
from symgrind.manuscript.parse.statements import Member, Statement
from symgrind.model.results import Verdict
from symgrind.model.statements import Relation
from symgrind.model.substitution import exchanged
from symgrind.read.functions import product
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.measures import Measure, Noun
from symgrind.read.latex.numbers import Printed, variables
from symgrind.read.units import read_unit

_OPAQUE = (AppliedUndef, sp.Derivative, sp.Piecewise, *CALCULUS)
_DECIMAL = re.compile(r"(\d{1,30})(?:[.,]|\{,\})(\d{1,30})")
_VAST, _VAST_EXPONENT = arb(10) ** 300, 10_000
_AHEAD = 12  # statements after a formula, among which its "where" may give values
_DESCRIPTION = 200  # letters of prose between two of them
# Besides powers of ten, what may stand unseen between numbers whose units are not all printed.
_CONVERSIONS = (1, 60, 3600, 3.6, 2 * math.pi, 30 / math.pi, 180 / math.pi, 9.81, 12, 144, 32.2, 25.4, 1.602, 4.186)


@dataclass(frozen=True)
class Value:
    expr: sp.Expr  # with its printed digits and its unit
    position: int
    source: str


@dataclass(frozen=True)
class Worked:
    """What became of a formula's numbers. A failure with a doubt is a query."""

    outcome: Outcome
    premises: tuple[int, ...]
    doubt: Doubt | None = None


def face_value(expr: sp.Expr, in_si: bool = False) -> float:
    units = {unit: read_unit(unit.name).scale if in_si or unit.name == "deg" else 1 for unit in expr.atoms(Measure)}
    try:
        return float(evaluated(exact_but_units(without_nouns(expr)).xreplace(units)))
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _is_vast(expr: sp.Expr) -> bool:
    """Whether some power in it has too many digits to be worked out exactly. The innermost are tried first."""
    expr = exact_but_units(without_nouns(expr))
    units = dict.fromkeys(expr.free_symbols, arb(1))
    for power in (part for part in sp.postorder_traversal(expr) if part.is_Pow):
        with suppress(NoValue), precision(BITS):
            if abs(enclose(power.exp, units)) > _VAST_EXPONENT:
                return True
            size = abs(enclose(power, units))
            if size > _VAST or 0 < size < 1 / _VAST:
                return True
    return False


def compared(formula: sp.Expr, values: dict[sp.Symbol, sp.Expr], result: sp.Expr, link: Link) -> Outcome:
    left = exchanged(formula, values)
    if _is_vast(left):
        return held(Doubt.UNDECIDED)
    return judge_arithmetic(replace(link, is_substituted=True), left, result)


class Values:
    def __init__(self, statements: list[Statement], cues: list[Cues], context: Context) -> None:
        self.statements, self.cues, self.context = statements, cues, context
        self.values: dict[sp.Symbol, list[Value]] = defaultdict(list)
        self.formulas: dict[sp.Symbol, list[tuple[int, Member]]] = defaultdict(list)
        self.used: set[tuple[sp.Expr, tuple[int, ...]]] = set()  # these values have already gone into this formula
        for position, statement in enumerate(statements):
            chain = statement.chain
            name = chain[0].expr
            if type(name) is not sp.Symbol or any(
                r.mark not in ("=", r"\approx", r"\equiv") for r in statement.relations
            ):
                continue
            self.formulas[name] += [
                (position, m) for m in statement.members[1:] if is_explicit(m) and name not in m.symbols
            ]
            if len(chain) > 1 and (value := self.number(chain[-1], statement)) is not None:
                self.values[name].append(Value(value, position, chain[-1].source))

    def number(self, member: Member, statement: Statement) -> sp.Expr | None:
        """A member that is only numbers, with the unit that follows it in the text."""
        if member.expr is None or member.symbols or member.truncated or member.expr.has(*_OPAQUE):
            return None
        is_last = member is statement.members[-1]
        if "upper sign" in member.grammar.ambiguities or self.context.is_cut_off(
            statement, len(statement.relations) - 1
        ):
            return None
        try:
            value = member.reread()
        except Unreadable:
            return None
        unit = self.context.unit_after(statement) if is_last and not value.has(Measure) else None
        noun = self.context.noun_after(statement) if is_last and not unit and not value.has(Measure) else None
        is_abbreviated = noun and self.context.is_abbreviation_after(statement)
        return product(value, Measure(unit)) if unit else product(value, Noun(noun)) if is_abbreviated else value

    def given(self, name: sp.Symbol, position: int) -> tuple[Value, bool] | None:
        """The value that holds at this place, and whether there is no other that could be meant."""
        values = self.values.get(name, [])
        after = bisect_by_position(values, position)
        earlier, later = (
            values[max(after - 8, 0) : after],
            [v for v in values[after : after + 8] if v.position > position],
        )
        explained = [v for v in later[:1] if self._is_in_explanation(v.position, position)]
        if not explained and not earlier:
            return None
        chosen = (explained or earlier)[-1]
        scope = self.cues[min(position, len(self.cues) - 1)].scope
        rivals = {
            v.expr
            for v in (*earlier, *later)
            if scope in (self.cues[v.position].scope,) or self.cues[chosen.position].scope != scope
        }
        is_stale = any(chosen.position < at < position for at, _ in self.formulas.get(name, [])[-50:])
        return chosen, rivals <= {chosen.expr} and not is_stale and self.cues[chosen.position].scope == scope

    def _is_in_explanation(self, position: int, of: int) -> bool:
        between = range(of + 1, position + 1)
        is_inline = len(between) <= _AHEAD and not any(self.statements[n].formula.display for n in between)
        gaps = (self.cues[n].letters - self.cues[n - 1].letters for n in between)
        return is_inline and self.cues[of + 1].is_explanation and max(gaps) < _DESCRIPTION

    def worked(self, position: int, index: int) -> Worked | None:
        """For the link from a formula, or from the symbol of an earlier one, to numbers."""
        statement = self.statements[position]
        left, right = statement.members[index : index + 2]
        result = self.number(right, statement)
        if result is None or left.expr is None:
            return None
        if type(left.expr) is sp.Symbol:
            earlier = [(at, member) for at, member in self.formulas.get(left.expr, ()) if at < position][-3:]
            options = list(reversed(earlier)) if index == 0 else []
        else:
            options = [(position, left)] if is_explicit(left) else []
        found = [w for at, member in options if (w := self._put_in(position, index, at, member, result)) is not None]
        return next((w for w in found if w.outcome.status == "holds"), found[0] if found else None)

    def _numbers_before(self, position: int) -> set[sp.Expr]:
        sources = (statement.source for statement in self.statements[max(position - _AHEAD, 0) : position])
        return {Printed(f"{whole}.{part}") for source in sources for whole, part in _DECIMAL.findall(source)}

    def _put_in(self, position: int, index: int, at: int, formula: Member, result: sp.Expr) -> Worked | None:
        statement, cues = self.statements[position], self.cues[position]
        found = {name: self.given(name, position) for name in sorted(formula.symbols, key=str)}
        values = {name: given[0] for name, given in found.items() if given}
        if len(values) < len(found):
            return None
        right = statement.members[index + 1]
        listed = ", ".join(f"{name} = {brief(value.source)}" for name, value in values.items())
        is_last = right is statement.members[-1]
        link = Link("arithmetic", (), statement.relations[index].mark == r"\approx", (formula.source, right.source))
        link = replace(link, noun=self.context.noun_after(statement) if is_last else None, steps=(2, 3, 6, 9))
        link = replace(link, spread=right.grammar.spread)
        rules = {name: value.expr for name, value in values.items()}
        try:
            readings = [formula.reread(frozenset(a)) for a in ((), *([a] for a in sorted(formula.grammar.ambiguities)))]
            others = [right.reread(frozenset([ambiguity])) for ambiguity in sorted(right.grammar.ambiguities)]
        except Unreadable:
            return None
        pairs = [(reading, result) for reading in readings if variables(reading) <= set(rules)]
        pairs += [(readings[0], other) for other in others]
        outcomes = [compared(reading, rules, number, link) for reading, number in pairs]
        outcome = next((o for o in outcomes if o.status != "fails"), outcomes[0])
        premises = tuple(sorted({at, *(value.position for value in values.values())} - {position}))
        if outcome.status != "fails":
            self.used.add((formula.expr, premises))
            return Worked(outcome, premises) if outcome.status == "holds" else None
        is_worked = len(statement.chain) > 2 or at != position  # or else it may be a condition
        is_claimed = (
            (at == position and is_worked)
            or at in cues.cited
            or (cues.is_step and is_worked and cues.scope == self.cues[at].scope)
        )
        is_sure = all(given and given[1] for given in found.values()) and (formula.expr, premises) not in self.used
        if mantissa_of(result) is None:
            wrong = _wrong_number(readings[0], values, result, link, self._numbers_before(position))
            if wrong is None or not (is_claimed or position - at < 4):
                return None
            return Worked(wrong, premises, None if is_sure and not cues.is_other_case else Doubt.LETTER_REUSED)
        if not is_claimed or _is_conversion(readings[0], rules, result):
            return None
        doubt = outcome.doubt or (None if is_sure and not cues.is_other_case else Doubt.LETTER_REUSED)
        doubt = doubt or (None if at == position or at in cues.cited else Doubt.NO_STEP_CLAIMED)
        doubt = doubt or (None if _has_clear_units(readings[0], rules, result) else Doubt.UNKNOWN_UNIT)
        return Worked(replace(outcome, message=f"with {listed}, {outcome.message}"), premises, doubt)


def bisect_by_position(values: list[Value], position: int) -> int:
    return bisect_left(values, position, key=lambda value: value.position)


def is_explicit(member: Member) -> bool:
    expr = member.expr
    is_formula = expr is not None and bool(member.symbols) and not expr.is_Symbol and not member.truncated
    return is_formula and not expr.has(*_OPAQUE) and "upper sign" not in member.grammar.ambiguities  # type: ignore[union-attr]


def _wrong_number(
    formula: sp.Expr, values: dict[sp.Symbol, Value], numbers: sp.Expr, link: Link, used: set[sp.Expr]
) -> Outcome | None:
    """All the values but one are in the line, and with that one in place of another number it would be right.

    A number that is already `used` may be a second value of the symbol, such as a finer measurement.
    """
    printed = numbers.atoms(Printed)
    own = {name: mantissa_of(value.expr) for name, value in values.items()}
    absent = [name for name, number in own.items() if number is None or all(n.value != number.value for n in printed)]
    if len(absent) != 1 or len(values) < 2 or (given := own[absent[0]]) is None:
        return None
    rules = {name: value.expr for name, value in values.items()}
    for number in sorted(printed - formula.atoms(Printed) - set(own.values()) - used, key=str):
        if not number.value or _is_round(float(given.value / number.value)):
            continue
        mended = exchanged(numbers, {number: given})
        if compared(formula, rules, mended, link).status == "holds":
            name = absent[0]
            message = (
                f"{number} stands for {name} in {brief(link.shown[1])}, but {name} is {brief(values[name].source)}"
            )
            return Outcome("fails", message, f"{given} for {number}")
    return None


def _is_round(ratio: float, tolerance: float = 0.03) -> bool:
    """Whether it is a power of ten, perhaps with the factor between two units."""
    if not ratio or not math.isfinite(ratio):
        return True
    logarithms = (math.log10(abs(ratio) * factor**sign) for factor in _CONVERSIONS for sign in (1, -1))
    return any(abs(log - round(log)) < tolerance / 2.3 for log in logarithms)


def _is_conversion(formula: sp.Expr, rules: dict[sp.Symbol, sp.Expr], result: sp.Expr) -> bool:
    left = exchanged(formula, rules)
    ratios = (face_value(left, in_si) / (face_value(result, in_si) or math.nan) for in_si in (False, True))
    return not _are_units_complete(left, result) and any(_is_round(ratio, 0.01) for ratio in ratios)


def _are_units_complete(left: sp.Expr, result: sp.Expr) -> bool:
    known = {unit: read_unit(unit.name).dimension for unit in left.atoms(Measure) | result.atoms(Measure)}
    claim = Relation(exact_but_units(left), "=", exact_but_units(result))
    return left.has(Measure) and result.has(Measure) and check_dimensions(claim, known).verdict == Verdict.PROVED


def _has_clear_units(formula: sp.Expr, rules: dict[sp.Symbol, sp.Expr], result: sp.Expr) -> bool:
    """In a sum or a function, a unit that is left unsaid could change the result by any factor."""
    left = exchanged(formula, rules)
    if left.has(Noun) or result.has(Noun):
        return False
    is_bare = not left.has(Measure) and not formula.atoms(sp.Function)
    is_product = not any(variables(part) for part in formula.atoms(sp.Add, sp.Function))
    has_bare_values = not all(value.has(Measure) for value in (*rules.values(), result))  # or else it may be Gaussian
    return is_bare or (is_product and has_bare_values) or _are_units_complete(left, result)
