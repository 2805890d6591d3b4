"""Why an equation that just fails to follow may be no mistake. The first doubt that applies makes it a query."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import sympy as sp

from symgrind.checker import evaluated
from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.confirming import has_matrix_product
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import Edit, parts_of
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Derivation, Linker, is_aside
from symgrind.manuscript.graph.numerics import FAULTS, Point, Transposed, are_close
from symgrind.manuscript.graph.screening import holds_on, plan_for
from symgrind.manuscript.graph.terms import Unsuitable, is_term, symbol
from symgrind.manuscript.parse.statements import Member, has_units
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.vocabulary import EXPECTATIONS

_ARBITRARY = re.compile(r"C(?:_\d)?|c_\d")
_UNIT_VECTOR = re.compile(r"(?:bold_)?hat_(?:bold_)?(?:[ijknrxyze]|theta|phi|varphi)(?:_|$)")
_MATRIX = re.compile(r"bold_[A-EH-Z]")  # F and G are forces
_NEAR = 5  # statements
_MAX_UNCITED = 3
_PHRASE, _SENTENCES = (
    40,
    200,
)  # letters of prose across which "hence" surely points, to a formula in the text or a display
_SOLID = 14  # parts of an equation that cannot be an identity but for one edit by chance


@dataclass(frozen=True)
class Slip:
    target: Fact
    premises: tuple[Fact, ...]
    edit: Edit
    mended: Derivation
    doubt: Doubt | None = None  # that makes it a query


class NearMiss:
    """A slip, with what surrounds it."""

    def __init__(self, slip: Slip, linker: Linker, confirmed: dict[int, set[int]]) -> None:
        self.slip, self.linker, self.confirmed = slip, linker, confirmed
        self.target, self.edit, self.cues = slip.target, slip.edit, linker.cues[slip.target.position]
        self.premises = [fact for fact in slip.premises if fact.statement]
        self.members = [member for fact in (self.target, *self.premises) for member in fact.printed.members]
        self.sides = [member.expr for member in self.members if member.expr is not None]
        self.is_cited = not self.cues.cited.isdisjoint(fact.position for fact in self.premises)
        self.is_below = self.cues.is_next_row and any(f.position == self.target.position - 1 for f in self.premises)
        self.is_inner_sign = self.edit.kind == "sign" and not self.edit.is_of_whole_side

    @property
    def doubt(self) -> Doubt | None:
        def first(table: Table) -> Doubt | None:
            return next((doubt for doubt, applies in table if applies(self)), None)

        if not self.slip.premises:
            return first(_OF_NOTATION) or _doubt_of_identity(self.slip, self.cues)
        return first(_OF_NOTATION) or first(_OF_PREMISES) or (None if self.changes_dimension() else first(_OF_STEP))

    @cached_property
    def is_far(self) -> bool:
        uncited = (fact for fact in self.premises if fact.position not in self.cues.cited)
        return any(self.linker.cues[fact.position].scope != self.cues.scope for fact in uncited)

    def changes_dimension(self) -> bool:
        """Cases and conventions differ in signs and coefficients. Another power needs no claim to be a mistake."""
        quantities = sum(not _ARBITRARY.fullmatch(name) for name in self.edit.fact.essential)
        is_long = quantities > 2 + self.is_far and is_solid(self.edit.fact, 9)
        is_direct = len(self.premises) <= (1 if self.is_far else _MAX_UNCITED) and self.edit.fact is self.target
        later = (self.linker.cues[max(fact.position, self.target.position)] for fact in (self.target, *self.premises))
        is_plain = not (any(map(has_units, self.sides)) or any(cues.is_other_case for cues in later))
        is_of_definitions = all(fact.lone and not fact.parent for fact in self.premises) and not _is_copy(self.slip)
        is_direct &= is_of_definitions or self.cues.is_step or self.is_below or self.is_cited or self.target.is_working
        is_direct &= not self.guesses_the_premises()
        is_exact = quantities > 3 or not self.cues.is_approximate
        return self.edit.is_of_exponent and is_long and is_direct and is_plain and is_exact

    def holds_otherwise(self) -> bool:
        """Whether it follows when some doubtful notation is read in the other way."""
        if any("upper sign" in member.grammar.ambiguities for member in self.members):
            return True
        whole = (self.target, *self.slip.premises)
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

    def may_be_of_matrices(self) -> bool:
        is_of_operator = self.edit.kind == "power" and any(is_term(s.name) for s in self.edit.old.free_symbols)
        return is_of_operator or not _is_of_numbers(self.slip)

    def may_have_a_function(self) -> bool:
        """What is read as a factor here may be a function elsewhere."""
        functions = self.linker.terms.arguments.keys()
        return any(m.grammar.applied & functions for m in self.members) or _is_operator(self.members, self.edit)

    def may_vary_in_an_integral(self) -> bool:
        integrals = (integral for side in self.sides for integral in side.atoms(sp.Integral))
        return self.edit.kind != "sign" and any(not part.function.has(*part.variables) for part in integrals)

    def may_have_negative_symbols(self) -> bool:
        """An author who takes a modulus does not hold all symbols to be positive."""
        return self.edit.kind == "sign" and any(side.has(sp.Abs) for side in (self.target.lhs, self.target.rhs))

    def makes_squares_vanish(self) -> bool:
        """A sum of squares that is zero, as a determinant may give, is a condition that no positive symbols meet."""
        terms = sp.Add.make_args(evaluated(self.target.lhs) - evaluated(self.target.rhs))
        powers = [
            factor
            for term in terms
            for factor in sp.Mul.make_args(term)
            if not factor.is_positive or factor.free_symbols
        ]
        return len(terms) > 1 and self.target.rhs == 0 and all(power.is_Pow and power.exp.is_even for power in powers)

    def holds_for_whole_numbers(self) -> bool:
        """As cos(2 pi n) = 1 does."""
        points: list[Point] = [
            {name: 3 + n + trial for n, name in enumerate(sorted(self.target.names))} for trial in (0, 1)
        ]
        try:
            return all(are_close(self.target.left(point), self.target.right(point)) for point in points)
        except FAULTS:
            return False

    def may_set_a_factor_to_one(self) -> bool:
        fact, left = self.edit.fact, self.edit.mended().essential
        is_whole = self.edit.is_of_whole_side and fact.sided[0] != fact.sided[1]
        return self.edit.kind == "factor" and (is_whole or (bool(left) and left != fact.essential))

    def is_of_a_constant(self) -> bool:
        symbols = self.edit.old.free_symbols
        return bool(symbols) and all(_ARBITRARY.fullmatch(symbol.name) for symbol in symbols)

    def is_in_passing(self) -> bool:
        """A formula in running text is tied to others only by a citation, or by a few words."""
        statement = self.target.statement
        return (statement is not None and not statement.formula.display) and any(
            abs(self.cues.letters - self.linker.cues[at].letters) > _PHRASE or abs(self.target.position - at) > 2
            for at in {fact.position for fact in self.premises} - self.cues.cited
        )

    def joins_two_cases(self) -> bool:
        """Whether the premises give one symbol twice, and so may be of two cases."""
        giving = {fact.position for fact in self.premises if self.target.defined in fact.lone}
        return len(giving - self.cues.cited) > 1 or _are_two_cases(self.premises)

    def states_a_case(self) -> bool:
        """As a = b does."""
        is_point = any(fact.step == "take a point" for fact in self.premises)
        return len(self.target.names) <= 2 and not is_solid(self.target, 5) and not (self.is_cited or is_point)

    def reaches_far_back(self) -> bool:
        """What is not a definition, and is neither near nor cited, is likely to be of another problem."""
        far = [
            f for f in self.premises if self.target.position - f.position > _NEAR and f.position not in self.cues.cited
        ]
        return any(not fact.printed.lone for fact in far) and not (self.cues.is_recalled or self.is_cited)

    def is_of_a_system(self) -> bool:
        """As `a = b and c = d` is, or the `x/a = y/b = z/c` of a line."""
        symbols = [frozenset(m.symbols) for m in self.target.statement.chain] if self.target.statement else []
        is_chain = len(set(symbols)) == len(symbols) > 2 and all(len(some) == 1 for some in symbols)
        return is_chain or (self.cues.is_joined and any(f.position == self.target.position - 1 for f in self.premises))

    def may_vary_under_a_derivative(self) -> bool:
        """A premise ties together symbols of which some were taken for constants."""
        for part in (part for side in self.sides for part in side.atoms(sp.Derivative) if part.expr.args):
            variable = str(part.variables[0])
            constants = {s.name for s in part.expr.free_symbols if not self.linker.terms.depends(s.name, variable)}
            if any(variable in fact.names and constants & fact.names - {variable} for fact in self.premises):
                return True
        return False

    def is_twin(self) -> bool:
        is_twin = _is_copy(self.slip) or _gives_anew(self.target, self.premises, self.cues)
        return is_twin and not self.cues.is_recalled

    def may_reuse_a_letter(self) -> bool:
        return self.is_far and not self.cues.is_recalled and not (self.is_inner_sign and self.target.is_working)

    def is_superseded(self) -> bool:
        """Whether a premise's symbol is given anew before the step, by an equation that does not follow."""
        return any(
            premise.position < later.position < self.target.position
            and premise.defined in later.lone
            and later.position not in self.confirmed
            for premise in self.premises
            if premise.position not in self.cues.cited
            for later in self.linker.having.get(premise.defined or "", [])[-8:]
        )

    def may_convert_units(self) -> bool:
        is_rounded = self.edit.kind == "number" and any(fact.rounding for fact in (self.target, *self.premises))
        return is_rounded or (any(map(has_units, self.sides)) and self.edit.kind != "power")

    def has_a_large_edit(self) -> bool:
        is_pointed = self.target.is_working or self.is_cited or self.cues.is_next_row or len(self.premises) > 1
        is_local = self.edit.fact is self.target and not self.edit.is_of_whole_side
        if self.edit.kind == "symbol":  # the author may know the two to be equal, unless all the premises are named
            is_pointed, is_local = self.is_cited, self.edit.fact is self.target
        is_computed = self.target.is_value  # and so may be wrong by any amount
        if self.edit.kind == "number" and not is_computed and not _look_alike_numbers(self.edit.old, self.edit.new):
            return True
        return self.edit.cost > 2 and not (is_local and is_pointed and is_solid(self.target))

    def blames_a_premise(self) -> bool:
        """Some edit of some earlier equation will often serve. It must be of one that the author points to."""
        blamed = self.edit.fact
        is_above = self.cues.is_next_row and blamed.position == self.target.position - 1
        is_pointed = blamed.position in self.cues.cited or is_above or self.cues.is_recalled
        is_slight = not (self.edit.is_of_whole_side or self.edit.cost > 1)
        is_opaque = any(
            map(is_term, blamed.names - blamed.lone.keys())
        )  # and so may have properties that the step uses
        return blamed is not self.target and (is_opaque or not (is_pointed or is_slight))

    def guesses_the_premises(self) -> bool:
        """What the author does not cite must serve as it is printed, or else be the one equation just above."""
        uncited = [fact for fact in self.premises if fact.position not in self.cues.cited]
        changed = [fact for fact in uncited if fact.step in ("take a case", "differentiate")]
        is_above = len(changed) == 1 and changed[0].position == self.target.position - 1
        is_above = is_above and (changed[0].step == "differentiate" or (self.is_below and len(self.premises) == 1))
        is_circular = not self.is_cited and any(fact.position == self.target.position for fact in self.premises)
        return (
            len({f.position for f in uncited if not is_aside(f)}) > _MAX_UNCITED
            or (bool(changed) and not is_above)
            or is_circular
        )


Table = tuple[tuple[Doubt, Callable[[NearMiss], bool]], ...]
_OF_NOTATION: Table = (
    (Doubt.AMBIGUOUS, NearMiss.holds_otherwise),
    (Doubt.DENIED, lambda miss: miss.cues.is_denied),
    (Doubt.OTHER_ARITHMETIC, lambda miss: miss.cues.is_other_arithmetic),
    (Doubt.NOT_REAL_NUMBERS, NearMiss.may_be_of_matrices),
    (Doubt.UNKNOWN_FUNCTION, NearMiss.may_have_a_function),
    (Doubt.DEPENDENT, NearMiss.may_vary_in_an_integral),
    (Doubt.CONDITION, NearMiss.may_have_negative_symbols),
    (Doubt.CONDITION, NearMiss.makes_squares_vanish),
    (Doubt.CONDITION, NearMiss.holds_for_whole_numbers),
    (Doubt.OTHER_CASE, NearMiss.may_set_a_factor_to_one),
)
_OF_PREMISES: Table = (
    (Doubt.ARBITRARY_CONSTANT, NearMiss.is_of_a_constant),
    (Doubt.OTHER_CASE, NearMiss.states_a_case),
    (Doubt.TO_BE_SOLVED, NearMiss.is_of_a_system),
    (Doubt.DEPENDENT, NearMiss.may_vary_under_a_derivative),
    (Doubt.LETTER_REUSED, NearMiss.reaches_far_back),
    (Doubt.TWIN_CASE, NearMiss.joins_two_cases),
    (Doubt.OTHER_CASE, NearMiss.is_in_passing),
)
_OF_STEP: Table = (
    (Doubt.TWIN_CASE, NearMiss.is_twin),
    (Doubt.APPROXIMATION, lambda miss: miss.cues.is_approximate and not miss.is_inner_sign),
    (Doubt.LETTER_REUSED, NearMiss.may_reuse_a_letter),
    (Doubt.OTHER_CASE, lambda miss: miss.cues.is_other_case or miss.is_superseded()),
    (Doubt.EMPIRICAL, NearMiss.may_convert_units),
    (Doubt.LARGE_EDIT, NearMiss.has_a_large_edit),
    (Doubt.LARGE_EDIT, NearMiss.blames_a_premise),
    (Doubt.LARGE_EDIT, NearMiss.guesses_the_premises),
    (Doubt.NO_STEP_CLAIMED, lambda miss: not is_claimed(miss.target, miss.slip.premises, miss.linker, miss.confirmed)),
)


def is_claimed(target: Fact, premises: Sequence[Fact], linker: Linker, confirmed: dict[int, set[int]]) -> bool:
    """Whether the author says that it follows from these."""
    cues, positions = linker.cues[target.position], {fact.position for fact in premises if fact.statement}
    earlier = {position for position in positions if position < target.position}
    if target.is_working or not positions.isdisjoint(cues.cited) or cues.is_recalled:
        return True
    if any(fact.step == "take a point" for fact in premises) and len(target.names) == 1:
        return True
    is_restated = {n - 1 for n in positions} == confirmed.get(target.position - 1)  # a system, row by row
    if cues.is_next_row and (target.position - 1 in positions or is_restated):
        return True
    if not (cues.is_step and earlier):
        return False
    is_close = cues.letters - linker.cues[max(earlier)].letters < _SENTENCES
    return (
        is_close
        and target.position - max(earlier) <= _MAX_UNCITED
        and linker.displays_between(max(earlier), target.position) < 2
    )


def _is_of_numbers(slip: Slip) -> bool:
    """Whether matrices may be taken as numbers: they may where each premise only names something."""
    whole = (slip.target, *slip.premises)
    calls = (call for fact in whole for side in (fact.lhs, fact.rhs) for call in side.atoms(sp.Function))
    if any(call.func != Transposed and call.has(Transposed) for call in calls):
        return False
    if any(_multiplies_unit_vectors(member.expr) for fact in whole for member in fact.printed.members):
        return False
    if not any(has_matrix_product(side) for fact in whole for side in (fact.lhs, fact.rhs)):
        return True
    is_named = all(fact.lone and not has_matrix_product(fact.lhs) for fact in slip.premises)
    names = (name for fact in whole for name in fact.names)
    is_of_vectors = not any(_MATRIX.search(name) for name in names)  # whose products commute, as numbers do
    is_inner_sign = slip.edit.kind == "sign" and not slip.edit.is_of_whole_side
    is_safe = is_named or (is_of_vectors and is_inner_sign and is_solid(slip.target))
    return is_safe and slip.edit.kind in ("sign", "number", "coefficient") and slip.edit.fact is slip.target


def _is_operator(members: Sequence[Member], edit: Edit) -> bool:
    """Whether a letter that stands only before brackets may be a function: of probability, or of what is edited."""
    alone = {name for member in members for name in member.grammar.alone}
    applied = {name for member in members for name in member.grammar.applied} - alone
    part, enclosing = (edit.fact.lhs, edit.fact.rhs)[edit.path[0]], set()
    for index in edit.path[1:]:
        enclosing |= {str(part.args[index - 1])} if part.is_Mul and index else set()
        part = part.args[index]
    is_twice = any(sum(name in m.grammar.applied for m in edit.fact.members) > 1 for name in applied & enclosing)
    return is_twice or (edit.kind == "power" and str(edit.old) in applied) or not applied.isdisjoint(EXPECTATIONS)


def _multiplies_unit_vectors(side: sp.Expr) -> bool:
    hats = (sum(any(map(_UNIT_VECTOR.match, map(str, f.free_symbols))) for f in p.args) for p in side.atoms(sp.Mul))
    return max(hats, default=0) > 1


def _look_alike_numbers(old: sp.Expr, new: sp.Expr) -> bool:
    """Whether one is a likely slip for the other: by a small factor, a digit, or the order of the digits."""
    ratio = sp.Rational(abs(new / old))
    first, second = (re.sub(r"\D", "", str(number)) for number in (old, new))
    is_retyped = len(first) == len(second) and sum(map(str.__ne__, first, second)) <= 1
    is_small = max(ratio.p, ratio.q) <= 4 or abs(old * new) == 1
    return bool(is_small or is_retyped or sorted(first) == sorted(second))


def is_solid(fact: Fact, parts: int = _SOLID) -> bool:
    return sum(1 for _ in parts_of(fact)) >= parts


def relates_functions(fact: Fact) -> bool:
    """Whether it gives some functions in terms of others, as a rule of trigonometry does."""
    left, right = ({call.func for call in side.atoms(sp.Function)} for side in (fact.lhs, fact.rhs))
    return bool(left and right) and left != right and is_solid(fact, 10)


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
    return (ours - theirs).total() + (theirs - ours).total() < 2 or not is_solid(second, 10)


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
    is_long = is_solid(target) or relates_functions(target)
    if (cues.is_approximate and slip.edit.kind != "sign") or (cues.is_other_case and not is_long):
        return Doubt.OTHER_CASE
    if slip.edit.kind == "symbol" or (slip.edit.cost > 2 and not is_long):
        return Doubt.LARGE_EDIT
    is_opaque = any(map(is_term, target.names)) or target.lhs.has(Transposed) or target.rhs.has(Transposed)
    if not is_solid(target, 8) or (is_opaque and slip.edit.is_of_whole_side):
        return Doubt.PREMISE  # it may state a property, such as a symmetry
    return None if len(chain) > 2 or (is_long and not slip.edit.is_of_whole_side) else Doubt.NO_STEP_CLAIMED
