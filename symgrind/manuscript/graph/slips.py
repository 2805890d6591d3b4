"""Whether an equation that fails to follow is a mistake.

Most near misses are not: they are twin cases, other roots, or old letters with new meanings. A finding needs a sign
that the author claims the step, a small edit that mends it, and no sign of anything else. The rest are queries.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.checker import evaluated
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.confirming import has_matrix_product
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import Edit, constant_edit, parts_of, smallest_edit, with_part
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Attempt, Derivation, Linker, is_aside
from symgrind.manuscript.graph.numerics import FACTOR, FAULTS, Point, Transposed, are_close, root
from symgrind.manuscript.graph.screening import holds_on, is_usual, plan_for, points_of, solved
from symgrind.manuscript.graph.terms import Unsuitable, is_term, symbol
from symgrind.manuscript.parse.statements import Member, has_units
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.operators import operator_name
from symgrind.read.latex.vocabulary import EXPECTATIONS

_ARBITRARY = re.compile(r"C(?:_\d)?|c_\d")
_UNIT_VECTOR = re.compile(r"(?:bold_)?hat_(?:bold_)?(?:[ijknrxyze]|theta|phi|varphi)(?:_|$)")
_MAX_UNCITED = 3
_MAX_SETS = 3
_NEAR = 3  # statements back, within which "hence" may point
_SOLID = 14  # parts of an equation that cannot be an identity but for one edit by chance


@dataclass(frozen=True)
class Slip:
    target: Fact
    premises: tuple[Fact, ...]
    edit: Edit
    mended: Derivation
    doubt: Doubt | None = None  # that makes it a query


class Slips:
    def __init__(self, linker: Linker, confirmed: dict[int, set[int]]) -> None:
        self.linker = linker
        self.guessed: set[Fact] = set()  # the mended forms of queries
        self.confirmed = confirmed  # the positions of the statements that follow from others, and of those others

    def slip_of(self, target: Fact, attempt: Attempt) -> Slip | None:
        if target.is_approximate or (_gives_a_number(target) and not any(map(is_term, target.names))):
            return None
        cues = self.linker.cues[target.position]
        sets = [premises for premises in attempt.failures if self._is_near(target, premises, cues)]
        sets.sort(
            key=lambda some: (
                not self._is_claimed(target, some, cues),
                -len(cues.cited & {f.position for f in some}),
                len(some),
            )
        )
        one_sided = target.essential - (target.sided[0] & target.sided[1])
        is_long = _is_solid(target) or _relates_functions(target)
        if not one_sided or (len(one_sided) == 1 and not target.lone and all(target.sided) and is_long):
            sets.insert(0, ())
        found = [slip for premises in sets[:_MAX_SETS] for slip in islice(self._mends(target, premises), 1)]
        if not found and cues.is_step:
            found = [slip for unsolved in attempt.unsolved[:1] for slip in self._mends_of_solution(target, *unsolved)]
        judged = [replace(slip, doubt=self._doubt(slip, cues)) for slip in found]
        judged = [s for s in judged if s.edit.cost <= 2 or not s.doubt or self._is_claimed(target, s.premises, cues)]
        twins = [slip for slip in judged if slip.doubt == Doubt.TWIN_CASE]
        return min(twins or judged, key=lambda slip: (slip.doubt is not None, slip.edit.cost), default=None)

    def _is_near(self, target: Fact, premises: Sequence[Fact], cues: Cues) -> bool:
        positions = [fact.position for fact in premises if fact.statement]
        is_close = bool(positions) and (target.position - max(positions) <= 3 * _NEAR or target.is_working)
        is_close |= len(premises) == 1 and premises[0].names == target.names and len(target.names) > 3
        is_pointed = cues.is_recalled or not cues.cited.isdisjoint(positions)
        return (
            (is_close or is_pointed)
            and all(self._may_accuse(fact, target) for fact in premises)
            and not all(is_aside(fact.printed) for fact in premises)
        )

    def _may_accuse(self, premise: Fact, target: Fact) -> bool:
        """A value, or a link of an earlier chain that rests on something unsaid, holds only where it stands."""
        printed, distance = premise.printed, target.position - premise.position
        if premise.is_approximate or premise in self.guessed:
            return False
        if _gives_a_number(printed) or is_aside(printed):
            is_inline = printed.statement is not None and not printed.statement.formula.display
            return (
                is_inline
                and (printed.rhs == 0 or printed.rhs.is_Symbol)
                and self._displays_between(premise.position, target.position) == 0
            )
        return distance < 3 or not printed.is_working or premise.step == "take parts"

    def _mends(self, target: Fact, premises: tuple[Fact, ...]) -> Iterator[Slip]:
        """The edit is in the equation itself if it can be, or else in a premise that nothing bears out."""
        blameable = [f for f in premises if f.members and not f.is_value and f.position not in self.confirmed]
        slips = []
        for fact in (target, *blameable[:3]):
            if slip := _mended_in(fact, target, premises):
                slips.append(slip)
                if slip.edit.cost <= 2 or (fact is target and not slip.edit.is_of_whole_side):
                    break
        yield from sorted(slips, key=lambda slip: slip.edit.cost + 0.6 * (slip.edit.fact is not target))

    def rival(self, slip: Slip) -> Edit | None:
        """As small an edit at the other end of the step, if that is as likely to be the wrong one."""
        shaky = [fact for fact in slip.premises if fact.members and (fact.is_working or self._is_shaky(fact.position))]
        others = shaky[:2] if slip.edit.fact is slip.target and slip.mended.conclusion.parent else []
        found = (_mended_in(fact, slip.target, slip.premises) for fact in others)
        return next((other.edit for other in found if other and other.edit.cost <= slip.edit.cost), None)

    def _is_shaky(self, position: int, depth: int = 2) -> bool:
        """Whether a statement is said to follow and is not confirmed, or rests on such a one."""
        if position in self.confirmed:
            return depth > 0 and any(self._is_shaky(n, depth - 1) for n in self.confirmed[position] - {position})
        cues = self.linker.cues[position]
        return cues.is_step or cues.is_next_row or len(self.linker.at[position]) > 2

    def _mends_of_solution(self, target: Fact, equation: Fact, others: tuple[Fact, ...]) -> Iterator[Slip]:
        """A wrong sign or coefficient in the solution of a differential equation."""

        def premises_with(solution: Fact) -> list[Fact]:
            derived = self.linker.with_derivatives(solution, equation)
            is_needed = bool(derived) and bool(solution.names & equation.names - derived[-1].names)
            return [*others, *[solution] * is_needed, *derived] if derived else []

        for path, part in islice(parts_of(target), 16):
            scaled = target.made(*with_part(target, path, sp.Mul(symbol(FACTOR), part, evaluate=False)), "")
            premises = premises_with(scaled)
            factors = [_factor_for(equation, premises, trial) for trial in (0, 1)]
            if factors[0] is None or factors[1] is None or not are_close(factors[0], factors[1], 1e-6):
                continue
            if found := constant_edit(part, factors[0], lambda _: True):
                edit = Edit(found[0], target, path, part, found[1])
                mended = plan_for(premises_with(edit.mended()), equation.names)
                if mended and holds_on(equation, mended):
                    yield Slip(target, (equation, *others), edit, Derivation(equation, mended, (), ""))
                    return

    def _is_claimed(self, target: Fact, premises: Sequence[Fact], cues: Cues) -> bool:
        positions = {fact.position for fact in premises if fact.statement}
        earlier = {position for position in positions if position < target.position}
        if target.is_working or not positions.isdisjoint(cues.cited) or cues.is_recalled:
            return True
        if any(fact.step == "take a point" for fact in premises) and len(target.names) == 1:
            return True
        if cues.is_next_row and target.position - 1 in positions:
            return True
        if cues.is_next_row and {n - 1 for n in positions} == self.confirmed.get(target.position - 1):
            return True  # a system is restated row by row
        return cues.is_step and bool(earlier) and self._displays_between(max(earlier), target.position) < 2

    def _displays_between(self, first: int, last: int) -> int:
        facts = (self.linker.at[position][:1] for position in range(first + 1, min(last, first + 20)))
        return sum(fact.statement is not None and fact.statement.formula.display for some in facts for fact in some)

    def _doubt(self, slip: Slip, cues: Cues) -> Doubt | None:
        target, edit, premises = slip.target, slip.edit, [fact for fact in slip.premises if fact.statement]
        members = [member for fact in (target, *premises) for member in fact.printed.members]
        if any("upper sign" in member.grammar.ambiguities for member in members) or self._holds_otherwise(slip):
            return Doubt.AMBIGUOUS
        if cues.is_denied:
            return Doubt.DENIED
        if not _is_of_numbers(slip) or (edit.kind == "power" and any(is_term(s.name) for s in edit.old.free_symbols)):
            return Doubt.NOT_REAL_NUMBERS
        if any(m.grammar.applied & self.linker.terms.arguments.keys() for m in members) or _is_operator(members, edit):
            return Doubt.UNKNOWN_FUNCTION  # it is read as a factor here, and as a function elsewhere
        integrals = (part for m in members if m.expr is not None for part in m.expr.atoms(sp.Integral))
        if any(not integral.function.has(*integral.variables) for integral in integrals) and edit.kind != "sign":
            return Doubt.DEPENDENT
        if edit.kind == "factor" and edit.fact.essential != edit.mended().essential != frozenset():
            return Doubt.OTHER_CASE  # a factor may have been set to 1
        if edit.kind == "factor" and edit.is_of_whole_side and edit.fact.sided[0] != edit.fact.sided[1]:
            return Doubt.OTHER_CASE  # a factor may have been set to 1
        if not slip.premises:
            return _doubt_of_identity(slip, cues)
        if edit.old.free_symbols and all(_ARBITRARY.fullmatch(s.name) for s in edit.old.free_symbols):
            return Doubt.ARBITRARY_CONSTANT
        if len(target.names) == 2 and not _is_solid(target, 5) and cues.cited.isdisjoint(f.position for f in premises):
            return Doubt.OTHER_CASE  # a = b says what holds in one case
        if _are_two_cases(premises):
            return Doubt.TWIN_CASE
        is_far = any(
            self.linker.cues[f.position].scope != cues.scope and f.position not in cues.cited for f in premises
        )
        # Cases and conventions differ in signs and coefficients. Another power would change the dimensions.
        quantities = sum(not _ARBITRARY.fullmatch(name) for name in edit.fact.essential)
        if edit.is_of_exponent and quantities > 2 + is_far and len(premises) <= (1 if is_far else _MAX_UNCITED):
            is_plain = not any(m.expr is not None and has_units(m.expr) for m in members) and _is_solid(edit.fact, 9)
            if is_plain and (quantities > 3 or not (cues.is_other_case or cues.is_approximate)):
                return None
        if (_is_copy(slip) or _gives_anew(target, premises, cues)) and not cues.is_recalled:
            return Doubt.TWIN_CASE
        if cues.is_approximate and not (edit.kind == "sign" and not edit.is_of_whole_side):
            return Doubt.APPROXIMATION
        is_deep = edit.kind == "sign" and not edit.is_of_whole_side and target.is_working
        if is_far and not cues.is_recalled and not is_deep:
            return Doubt.LETTER_REUSED
        if cues.is_other_case or any(self._is_superseded(fact, target) for fact in premises):
            return Doubt.OTHER_CASE
        is_converted = any(m.expr is not None and has_units(m.expr) for m in members) and edit.kind != "power"
        if is_converted or (edit.kind == "number" and any(fact.rounding for fact in (target, *premises))):
            return Doubt.EMPIRICAL
        is_pointed = target.is_working or not cues.cited.isdisjoint(fact.position for fact in premises)
        is_local = edit.fact is target and (edit.kind == "symbol" or not edit.is_of_whole_side)
        if edit.cost > 2 and not (
            is_local and (is_pointed or cues.is_next_row or len(premises) > 1) and _is_solid(target)
        ):
            return Doubt.LARGE_EDIT
        if edit.fact is not target and edit.cost > 1 and len(premises) > 2 and not is_pointed:
            return Doubt.LARGE_EDIT
        uncited = {fact.position for fact in premises if not is_aside(fact)} - cues.cited
        guessed = uncited - {target.position - 1} if cues.is_next_row and len(premises) == 1 else uncited
        if len(uncited) > _MAX_UNCITED or any(f.step == "take a case" and f.position in guessed for f in premises):
            return Doubt.LARGE_EDIT
        return None if self._is_claimed(target, slip.premises, cues) else Doubt.NO_STEP_CLAIMED

    def _is_superseded(self, premise: Fact, target: Fact) -> bool:
        """Whether its symbol is given anew before the step, by an equation that does not follow."""
        is_cited = premise.position in self.linker.cues[target.position].cited
        later = [] if is_cited else self.linker.having.get(premise.defined or "", [])[-8:]
        return any(
            premise.position < f.position < target.position
            and premise.defined in f.lone
            and f.position not in self.confirmed
            for f in later
        )

    def _holds_otherwise(self, slip: Slip) -> bool:
        """Whether it follows when some doubtful notation is read in the other way."""
        whole = (slip.target, *slip.premises)
        for fact in whole:
            for ambiguity in sorted({a for member in fact.members for a in member.grammar.ambiguities}):
                try:
                    sides = [member.reread(frozenset([ambiguity]), printed=False) for member in fact.members]
                    other = fact.made(*self.linker.terms.plain(*sides), "")  # type: ignore[call-arg]
                except (Unreadable, Unsuitable):
                    continue
                target, *premises = (other if each is fact else each for each in whole)
                plan = plan_for(premises, target.names)
                if plan is not None and holds_on(target, plan) is not False:
                    return True
        return False


def _mended_in(fact: Fact, target: Fact, premises: tuple[Fact, ...]) -> Slip | None:
    whole = (target, *premises)
    plan = plan_for([other for other in whole if other is not fact], fact.names)
    if plan is None:
        return None
    found = points_of(plan, fact.names)
    has_branches = any(_has_branches(side) for other in whole for side in (other.lhs, other.rhs))
    points = list(islice(filter(is_usual, found) if has_branches else found, 4))
    if any(_is_degenerate(fact, point, whole) for point in points):
        return None
    edit = smallest_edit(fact, points, frozenset(name for other in whole for name in other.names if not is_term(name)))
    if edit is None or not _needs_all(edit, whole):
        return None
    return Slip(target, premises, edit, Derivation(edit.mended(), plan, premises, ""))


def _has_branches(side: sp.Expr) -> bool:
    is_root = any(not power.exp.is_Integer and not power.base.is_number for power in side.atoms(sp.Pow))
    return is_root or bool(side.has(sp.Abs, sp.asin, sp.acos, sp.atan, sp.acot, sp.acosh))


def _is_degenerate(fact: Fact, point: Point, whole: Sequence[Fact]) -> bool:
    """Whether the equation holds there after all, or the others hold only because something vanishes."""
    given = {name for other in whole if other.is_value for name in other.names}
    vanishes = any(abs(value) < 1e-9 for name, value in point.items() if name not in given)
    try:
        return vanishes or are_close(fact.left(point), fact.right(point), 1e-6)
    except FAULTS:
        return True


def _gives_a_number(fact: Fact) -> bool:
    """Values are given anew for each example, and come with units; `values.py` follows them."""
    numbers = [side for side, names in zip((fact.lhs, fact.rhs), fact.sided, strict=True) if not names]
    return fact.is_value or any(number not in (0, 1) for number in numbers)


def _is_of_numbers(slip: Slip) -> bool:
    """Whether matrices may be taken as numbers: they may where each premise only names something."""
    whole = (slip.target, *slip.premises)
    calls = (call for fact in whole for side in (fact.lhs, fact.rhs) for call in side.atoms(sp.Function))
    if any(call.func != Transposed and call.has(Transposed) for call in calls):
        return False
    if any(_has_other_algebra(member.expr) for fact in whole for member in fact.printed.members):
        return False
    if not any(has_matrix_product(side) for fact in whole for side in (fact.lhs, fact.rhs)):
        return True
    is_named = all(fact.lone and not has_matrix_product(fact.lhs) for fact in slip.premises)
    return is_named and slip.edit.kind in ("sign", "number", "coefficient") and slip.edit.fact is slip.target


def _is_operator(members: Sequence[Member], edit: Edit) -> bool:
    """Whether a letter that stands only before brackets may be a function: of probability, or of what is edited."""
    alone = {name for member in members for name in member.grammar.alone}
    applied = {name for member in members for name in member.grammar.applied} - alone
    part, enclosing = (edit.fact.lhs, edit.fact.rhs)[edit.path[0]], set()
    for index in edit.path[1:]:
        enclosing |= {str(part.args[index - 1])} if part.is_Mul and index else set()
        part = part.args[index]
    is_twice = any(sum(name in m.grammar.applied for m in edit.fact.members) > 1 for name in applied & enclosing)
    return is_twice or not applied.isdisjoint(EXPECTATIONS)


def _has_other_algebra(side: sp.Expr) -> bool:
    """Whether it multiplies unit vectors, or has a bar over a bar, as logic does."""
    hats = (sum(any(map(_UNIT_VECTOR.match, map(str, f.free_symbols))) for f in p.args) for p in side.atoms(sp.Mul))
    barred = (s.name for call in side.atoms(AppliedUndef) if operator_name(call) == "mean" for s in call.free_symbols)
    is_logic = any(re.fullmatch("bar_[A-Z]", name) for name in barred) or "bar_bar_" in str(side.free_symbols)
    return is_logic or max(hats, default=0) > 1


def _needs_all(edit: Edit, whole: Sequence[Fact]) -> bool:
    """An edit that cancels a symbol, and so leaves a premise idle, has not mended the step but removed it."""
    mended = edit.mended()
    if len(whole) == 1:
        return True
    lost = edit.fact.essential - mended.essential
    others = [fact for fact in whole if fact is not edit.fact]
    is_idle = any(sum(name in fact.names for fact in others) == 1 for name in lost)
    is_unexplained = any(all(name not in fact.names for fact in others) for name in edit.fact.names - mended.names)
    return not (mended.is_identity or is_idle or is_unexplained or (lost and edit.cost <= 2))


def _factor_for(equation: Fact, premises: list[Fact], trial: int) -> complex | None:
    plan = plan_for(premises, equation.names | {FACTOR})
    if not plan or any(name == FACTOR for _, name in plan):
        return None

    def sides(factor: complex) -> tuple[complex, complex]:
        point = solved(plan, equation.names, trial, {FACTOR: factor})
        if point is None:
            raise ValueError
        return equation.left(point), equation.right(point)

    try:
        return root(sides, 1.1)
    except FAULTS:
        return None


def _is_solid(fact: Fact, parts: int = _SOLID) -> bool:
    return sum(1 for _ in parts_of(fact)) >= parts


def _relates_functions(fact: Fact) -> bool:
    """Whether it gives some functions in terms of others, as a rule of trigonometry does."""
    left, right = ({call.func for call in side.atoms(sp.Function)} for side in (fact.lhs, fact.rhs))
    return bool(left and right) and left != right and _is_solid(fact, 10)


def _sides(fact: Fact) -> set[sp.Expr]:
    return {evaluated(fact.lhs), evaluated(fact.rhs)}


def _is_copy(slip: Slip) -> bool:
    """Whether the edit only makes two equations the same, which then differ as two cases or two roots do."""
    mended = _sides(slip.edit.mended())
    others = (
        fact for fact in (slip.target, *slip.premises) if fact is not slip.edit.fact and fact.step != "take a point"
    )
    copies = (fact for fact in others if _sides(fact) == mended and fact.step != "differentiate")
    return any(abs(fact.position - slip.edit.fact.position) > 1 or _look_alike(fact, slip.edit.fact) for fact in copies)


def _look_alike(first: Fact, second: Fact) -> bool:
    """Twins are printed alike. The next line of a working is not, even if only brackets have been opened."""
    ours, theirs = (
        Counter(
            re.findall(
                r"\\[a-zA-Z]+|[\w()/]",
                re.sub(r"\\(?:left|right|cdot)", "", " ".join(m.source for m in fact.printed.members)),
            )
        )
        for fact in (first, second)
    )
    return (ours - theirs).total() + (theirs - ours).total() < 2 or not _is_solid(second, 10)


def _gives_anew(target: Fact, premises: Sequence[Fact], cues: Cues) -> bool:
    """Whether a chain conflicts only with an earlier formula for the symbol that it begins by defining."""
    heads = {fact.defined for fact in premises if fact.position == target.position}
    return any(f.defined and f.defined in heads and f.position not in (target.position, *cues.cited) for f in premises)


def _are_two_cases(premises: Sequence[Fact]) -> bool:
    """Whether two premises give one symbol by the same formula in other letters, as at two places."""
    for first, second in combinations(premises, 2):
        ours, theirs = first.names - second.names, second.names - first.names
        if first.lone.keys() & second.lone.keys() and len(ours) == len(theirs) == 1 and len(first.names) > 2:
            renamed = {symbol(min(ours)): symbol(min(theirs))}
            if {side.xreplace(renamed) for side in _sides(first)} == _sides(second):
                return True
    return False


def _doubt_of_identity(slip: Slip, cues: Cues) -> Doubt | None:
    target = slip.target
    chain = target.statement.chain if target.statement else []
    is_set = any(member.expr is not None and not member.symbols for member in chain)
    if is_set or cues.is_solving or (len(chain) < 3 and len(_sides(slip.edit.mended())) == 1) or target.lhs.is_Symbol:
        return Doubt.TO_BE_SOLVED
    is_solid = _is_solid(target) or _relates_functions(target)
    if (cues.is_approximate and slip.edit.kind != "sign") or (cues.is_other_case and not is_solid):
        return Doubt.OTHER_CASE
    if slip.edit.cost > 2 and not is_solid:
        return Doubt.LARGE_EDIT
    return None if len(chain) > 2 or (is_solid and not slip.edit.is_of_whole_side) else Doubt.NO_STEP_CLAIMED
