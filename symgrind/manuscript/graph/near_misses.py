"""Why an equation that just fails to follow may be no mistake. The first doubt that applies makes it a query."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property

import sympy as sp

from symgrind.manuscript.doubts import Doubt
from symgrind.manuscript.graph.claims import is_claimed
from symgrind.manuscript.graph.cues import Cues
from symgrind.manuscript.graph.edits import Slip, is_solid, relates_functions, size_of
from symgrind.manuscript.graph.facts import Fact
from symgrind.manuscript.graph.linking import Linker, is_aside
from symgrind.manuscript.graph.misreadings import doubt_of_reading
from symgrind.manuscript.graph.numerics import Transposed
from symgrind.manuscript.graph.terms import is_term
from symgrind.manuscript.graph.twins import are_two_cases, gives_anew, is_copy
from symgrind.manuscript.parse.statements import has_units

_ARBITRARY = re.compile(r"C(?:_\d)?|c_\d")
_NEAR = 5  # statements
_MAX_UNCITED = 3
_PHRASE = 40  # letters of prose across which "hence" surely points to a formula in the text


class NearMiss:
    """A slip, with what surrounds it."""

    def __init__(self, slip: Slip, linker: Linker, confirmed: dict[int, set[int]]) -> None:
        self.slip, self.linker, self.confirmed = slip, linker, confirmed
        self.target, self.edit, self.cues = slip.target, slip.edit, linker.cues[slip.target.position]
        self.premises = [fact for fact in slip.premises if fact.statement]
        self.is_cited = not self.cues.cited.isdisjoint(fact.position for fact in self.premises)
        self.is_below = self.cues.is_next_row and any(f.position == self.target.position - 1 for f in self.premises)

    @property
    def doubt(self) -> Doubt | None:
        def first(table: Table) -> Doubt | None:
            return next((doubt for doubt, applies in table if applies(self)), None)

        if doubt := first(_OF_WORDS) or doubt_of_reading(self.slip, self.linker.terms):
            return doubt
        if not self.slip.premises:
            return _doubt_of_identity(self.slip, self.cues)
        if self.is_misquoted():
            return None
        return first(_OF_PREMISES) or (None if self.changes_dimension() else first(_OF_STEP))

    @cached_property
    def is_far(self) -> bool:
        uncited = (fact for fact in self.premises if fact.position not in self.cues.cited)
        return any(self.linker.cues[fact.position].scope != self.cues.scope for fact in uncited)

    def is_misquoted(self) -> bool:
        """A long formula that is printed again needs no claim. Its twin would stand near it, or be announced."""
        if len(self.premises) != 1 or self.premises[0].parent or self.edit.fact is not self.target:
            return False
        if abs(size_of(self.premises[0]) - size_of(self.target)) > 2:  # the edit has made something cancel
            return False
        is_announced = self.cues.is_other_case or self.cues.is_reversed or self.cues.is_approximate
        if is_announced or len(self.target.essential) < 4 or not is_copy(self.slip):
            return False
        if self.edit.is_of_exponent:
            return is_solid(self.target, 12)
        is_apart = self.target.position - self.premises[0].position >= _NEAR
        is_inner = self.edit.cost == 1 and not (self.edit.is_of_whole_side or self.edit.is_of_argument)
        return is_apart and is_inner and is_solid(self.target)

    def changes_dimension(self) -> bool:
        """Cases and conventions differ in signs and coefficients. Another power needs no claim to be a mistake."""
        quantities = sum(not _ARBITRARY.fullmatch(name) for name in self.edit.fact.essential)
        is_long = quantities > 2 + self.is_far and is_solid(self.edit.fact, 9)
        is_direct = len(self.premises) <= (1 if self.is_far else _MAX_UNCITED) and self.edit.fact is self.target
        later = (self.linker.cues[max(fact.position, self.target.position)] for fact in (self.target, *self.premises))
        is_plain = not (any(map(has_units, self.slip.sides)) or any(cues.is_other_case for cues in later))
        is_of_definitions = all(fact.lone and not fact.parent for fact in self.premises) and not is_copy(self.slip)
        is_direct &= is_of_definitions or self.cues.is_step or self.is_below or self.is_cited or self.target.is_working
        is_direct &= not self.guesses_the_premises()
        is_exact = quantities > 3 or not self.cues.is_approximate
        return self.edit.is_of_exponent and is_long and is_direct and is_plain and is_exact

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
        return len(giving - self.cues.cited) > 1 or are_two_cases(self.premises)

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
        for part in (part for side in self.slip.sides for part in side.atoms(sp.Derivative) if part.expr.args):
            variable = str(part.variables[0])
            constants = {s.name for s in part.expr.free_symbols if not self.linker.terms.depends(s.name, variable)}
            if any(variable in fact.names and constants & fact.names - {variable} for fact in self.premises):
                return True
        return False

    def is_twin(self) -> bool:
        is_twin = is_copy(self.slip) or gives_anew(self.target, self.premises, self.cues)
        return is_twin and not self.cues.is_recalled

    def may_reuse_a_letter(self) -> bool:
        is_worked = self.edit.is_inner_sign and self.target.is_working and self.target.rhs != 0
        return self.is_far and not self.cues.is_recalled and not is_worked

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
        return is_rounded or (any(map(has_units, self.slip.sides)) and self.edit.kind != "power")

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

    def is_asked_for(self, premise: Fact) -> bool:
        """In `u = dy/dx = ...`, the derivative of the last formula for y is no guess."""
        name = premise.printed.defined
        latest = [fact for fact in self.linker.having.get(name or "", [])[-20:] if name in fact.lone][-1:]
        return self.target.is_working and premise.lhs == self.target.lhs and latest == [premise.parent]

    def guesses_the_premises(self) -> bool:
        """What the author does not cite must serve as it is printed, or else be the one equation just above."""
        uncited = [fact for fact in self.premises if fact.position not in self.cues.cited]
        changed = [f for f in uncited if f.step in ("take a case", "differentiate") and not self.is_asked_for(f)]
        is_above = len(changed) == 1 and changed[0].position == self.target.position - 1
        is_above = is_above and (changed[0].step == "differentiate" or (self.is_below and len(self.premises) == 1))
        is_circular = not self.is_cited and any(fact.position == self.target.position for fact in self.premises)
        return (
            len({f.position for f in uncited if not is_aside(f)}) > _MAX_UNCITED
            or (bool(changed) and not is_above)
            or is_circular
        )


Table = tuple[tuple[Doubt, Callable[[NearMiss], bool]], ...]
_OF_WORDS: Table = (
    (Doubt.DENIED, lambda miss: miss.cues.is_denied),
    (Doubt.OTHER_ARITHMETIC, lambda miss: miss.cues.is_other_arithmetic),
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
    (Doubt.APPROXIMATION, lambda miss: miss.cues.is_approximate and not miss.edit.is_inner_sign),
    (Doubt.LETTER_REUSED, NearMiss.may_reuse_a_letter),
    (Doubt.OTHER_CASE, lambda miss: miss.cues.is_other_case or miss.is_superseded()),
    (Doubt.EMPIRICAL, NearMiss.may_convert_units),
    (Doubt.LARGE_EDIT, NearMiss.has_a_large_edit),
    (Doubt.LARGE_EDIT, NearMiss.blames_a_premise),
    (Doubt.LARGE_EDIT, NearMiss.guesses_the_premises),
    (Doubt.NO_STEP_CLAIMED, lambda miss: not is_claimed(miss.target, miss.slip.premises, miss.linker, miss.confirmed)),
)


def _look_alike_numbers(old: sp.Expr, new: sp.Expr) -> bool:
    """Whether one is a likely slip for the other: by a small factor, a digit, or the order of the digits."""
    ratio = sp.Rational(abs(new / old))
    first, second = (re.sub(r"\D", "", str(number)) for number in (old, new))
    is_retyped = len(first) == len(second) and sum(map(str.__ne__, first, second)) <= 1
    is_small = max(ratio.p, ratio.q) <= 4 or abs(old * new) == 1
    return bool(is_small or is_retyped or sorted(first) == sorted(second))


def _doubt_of_identity(slip: Slip, cues: Cues) -> Doubt | None:
    target = slip.target
    chain = target.statement.chain if target.statement else []
    is_set = any(member.expr is not None and not member.symbols for member in chain)
    if is_set or cues.is_solving or (len(chain) < 3 and len(slip.edit.mended().sides) == 1) or target.lhs.is_Symbol:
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
