"""A small paper with one derived claim, kept as the source of a derivation module."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from random import Random

from soak.claims import Claim
from soak.formulas import slip
from soak.trees import put

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Derivation:
    """`truth` says whether the printed equation follows, if that is known. If it follows, `meaning` is true."""

    quantities: dict[str, str]  # each name, with further arguments for Paper.quantity
    premises: tuple[str, ...]  # the arguments of Paper.assume after the label, or of derive; they are eq1, eq2, ...
    step: str
    printed: tuple[str, str]
    meaning: Claim
    truth: bool | None
    where: tuple[str, ...] = ()
    given: str = ""
    method: str = "derive"  # or "number"

    def __str__(self) -> str:
        lines = [f'{name} = paper.quantity("{name}"{options})' for name, options in self.quantities.items()]
        for i, premise in enumerate(self.premises, 1):
            lines.append(f'eq{i} = paper.{"derive" if ", by=" in premise else "assume"}("{i}", {premise})')
        options = {"by": self.step, "given": self.given, "where": list(self.where)}
        named = "".join(f", {name}={option}" for name, option in options.items() if option)
        lines.append(f'paper.{self.method}("result", "{self.printed[0]}", "{self.printed[1]}"{named})')
        return "\n".join(lines)

    def module(self) -> str:
        imports = "from sympy import Derivative, Eq, Matrix, S, cos, oo, sin, tan\n\nfrom symgrind import "
        steps = sorted(set(re.findall(r"\b([a-z_]{5,})\(", " ".join(re.findall("by=.*", str(self))))))
        return f'{imports}{", ".join(["Paper", *steps])}\n\npaper = Paper("soak")\n{self}\n'

    def renamed(self, **names: str) -> Derivation:
        """The meaning keeps its own names."""
        return replace(
            self,
            quantities={names[name]: options for name, options in self.quantities.items()},
            premises=tuple(put(premise, **names) for premise in self.premises),
            step=put(self.step, **names),
            given=put(self.given, **names),
            printed=(put(self.printed[0], **names), put(self.printed[1], **names)),
        )

    def with_idle_condition(self) -> Derivation:
        return replace(self, quantities=self.quantities | {"idle": ""}, where=("idle > 1",))


@dataclass(frozen=True)
class Premise:
    """A formula that is given for all x, or only on one side of a cut: by a condition, a domain or a Piecewise."""

    formula: str
    style: str = "plain"
    op: str = "<"
    cut: Fraction = Fraction(0)
    other: str = ""  # the other piece

    @staticmethod
    def drawn(rng: Random, formula: str, cuts: Sequence[Fraction], other: str = "") -> Premise:
        style = rng.choice(["plain", "plain", "condition", "condition", "condition", "pieces", "pieces", "domain"])
        other = other or rng.choice([f"{formula} + 1", f"{formula} + x + 9", "7"])
        return Premise(formula, style, rng.choice(list(_COMPARISONS)), rng.choice(cuts), other)

    @property
    def right(self) -> str:
        pieces = f"Piecewise(({self.formula}, x {self.op} {self.cut}), ({self.other}, True))"
        return pieces if self.style == "pieces" else self.formula

    @property
    def conditions(self) -> tuple[str, ...]:
        return (f"x {self.op} {self.cut}",) if self.style in ("condition", "domain") else ()

    @property
    def options(self) -> str:
        """For the declaration of x."""
        closed = "=" in self.op
        below, above = f"(-oo, {self.cut}{']' if closed else ')'}", f"{'[' if closed else '('}{self.cut}, oo)"
        return f', domain="{below if "<" in self.op else above}"' if self.style == "domain" else ""

    def arguments(self, left: str = "y") -> str:
        return f'"{left}", "{self.right}"' + (f', where="{self.conditions[0]}"' if self.style == "condition" else "")

    def covers(self, *places: Fraction) -> bool:
        """Whether the formula is given at all these values of x."""
        return self.style == "plain" or all(_COMPARISONS[self.op](place, self.cut) for place in places)

    def follows_at(self, *places: Fraction) -> bool | None:
        """Whether what is drawn from the formula at these places follows. From another piece it may, by chance."""
        return self.covers(*places) or (None if self.style == "pieces" else False)


@dataclass(frozen=True)
class Draft:
    """A step and what it should give, before the way in which the paper prints that has been chosen."""

    premises: tuple[str, ...]
    step: str
    result: str  # what an author who trusts the premise everywhere would print
    follows: bool | None
    lefts: dict[str, str]  # left sides that stand for the result, and their values in the soak's own terms
    misnamed: dict[str, str] = field(default_factory=dict)  # left sides that stand for something else
    x: str = ""  # further arguments for the quantity x
    where: tuple[str, ...] = ()  # the conditions that the result inherits
    others: tuple[str, ...] = ()  # values that would be right as well
    compared: Callable[[str, str], str] = "{} = {}".format

    def printed(self, rng: Random) -> Derivation:
        """Right; with a slip; or with a left side that is changed, together with the right side or alone."""
        (left,) = rng.choices(list(self.lefts), [1 if left == "w" else 3 for left in self.lefts])
        value = self.lefts[left]
        right, is_right, outer = self.result, True, "u"
        if (draw := rng.random()) < 0.15:
            right, is_right = slip(rng, right), False
        elif draw < 0.25 and self.misnamed:
            (left, value), is_right = rng.choice(list(self.misnamed.items())), False
        elif draw < 0.55 and left != "w":  # w is only a name for the result, and means nothing inside a formula
            outer, is_right = rng.choice(["-u", "-u", "2*u", "u + 1", "u/a", "a - u"]), rng.random() < 0.5
            right = put(outer, u=right) if is_right else right
        values = [put(outer, u=one) for one in (value, *self.others)]
        any_of = "*".join(f"({one} - ({right}))" for one in values) + " = 0"
        meaning = Claim(any_of if self.others else self.compared(values[0], right), ("a > 0", *self.where))
        # What does not follow as it stands may be mended by a slip, so nothing is known of a changed form.
        truth = self.follows if is_right else None
        premises, printed = self.premises, (put(outer, u=left), right)
        used = set(re.findall(r"\b[a-z]\b", " ".join((*premises, self.step, *printed))))
        options = {"a": ', domain="positive"', "x": self.x, "n": ', domain="[1, oo)", integer=True'}
        quantities = {name: options.get(name, "") for name in sorted(used)}
        return Derivation(quantities, premises, self.step, printed, meaning, truth)
