"""What surrounds a link: the equations near it, the words before it and the unit after it."""

from __future__ import annotations

import re
from bisect import bisect_left

import sympy as sp
from sympy.core.function import AppliedUndef

from symgrind.manuscript.parse.formulas import Formula
from symgrind.manuscript.parse.statements import Manuscript, Statement, has_units
from symgrind.model.statements import Relation
from symgrind.read.latex.atoms import marks
from symgrind.read.latex.measures import spelled_unit
from symgrind.read.latex.numbers import variables
from symgrind.read.latex.vocabulary import CONNECTIVES

_REACH = 40  # statements on each side
_NEXT_DOOR = 3  # x = 0 is said in passing everywhere, so it counts only from this near
_MAX_PREMISES = 12
# Words after which an equals sign need not mean an identity.
SOLVING = r"\b(?:solv|equat(?:e|ing)\b|intersect|requir|set(?:ting)?\b|приравн|прирівн|реш[аеи]|розв'яз|пересе|перетин)"
SUPPOSING = (
    r"\b(?:(?:if|when|whenever|condition|constraint|equilibrium|roots?|если|якщо|когда|коли)\b"
    r"|suppos|assum|balanc|услови|умов[аиі]|равновеси|рівноваг|баланс)"
)
NEGLECTING = r"\b(?:negl[ei]|approximat|lineari[sz]|small\b|large\b|пренебре|нехту|приближ|наближ)|\\(?:ll|gg)\b"
DENYING = r"\b(?:wrong|incorrect|mistake|erroneous|false\b|tempt|absurd|contradict|неверн|ошибочн|невірн|помилков|хибн)"
_OTHER_ARITHMETIC = re.compile(
    r"mod\b|\b(?:modul[oa]r?|binary|hexadecimal|boolean|xor|по модулю)\b"
    r"|convol|св[её]ртк|згортк|remainder|остат[ок]|остач",
    re.IGNORECASE,
)
_FINITE_FIELD = re.compile(
    r"\\[bp]?mod\b|modulo|boolean|\bxor\b|galois|\bGF\b|finite field|по модулю \S*\d|галуа|булев", re.IGNORECASE
)
_FIELD_REACH = 3000  # characters, within which two such words cast doubt on working in whole numbers
_PARTICLES = "is are was were which that in on of to by from but the we на по что що це это"
_NO_NOUNS = CONNECTIVES | set(_PARTICLES.split())
_BEGUN = re.compile(r"(?:[+×·/=^√]|\d|\$ ?\*)[ ~]{0,2}\Z|\$ ?\Z")
_GOES_ON = re.compile(r"[ ~]?(?:[+×·∙/^]|[*x] ?\d|[-–] ?\d| ?\$(?:\\times|\\cdot|[+/^]|10\^))|\d")
_SENTENCE_START = re.compile(r"[.!?]\s+(?=[A-ZА-ЯІЇЄ\\])|\n\s*\n(?=\s*\S)")
_ABBREVIATION = re.compile(r"~|\\[,;]|\s?[^\W\d_]{1,4}[./]")
# The next sentence, the Russian for "with", and its abbreviations for "that is" and "since".
_NO_UNIT = re.compile(r"\.|[сc] [а-яё]+(?:[оеыи]м|[ая]ми|ью|[ое]й)\b|[,\s]*т\.[ ~]?[а-я]\.")
_DIFFERENTIATED = re.compile(r"(?:d?dot_)(.+)|(.+?)(?:_prime)+")


class Context:
    def __init__(self, manuscript: Manuscript) -> None:
        self.text, self.masked = manuscript.source.text, manuscript.masked
        self.is_cyrillic = manuscript.notation.is_cyrillic
        self.statements = [statement for passage in manuscript.passages for statement in passage.statements]
        self.position = {id(statement): n for n, statement in enumerate(self.statements)}
        self.equations = [_equations(statement) for statement in self.statements]
        self.varying = manuscript.style.spellings.functions | self._differentiated()
        self.finite = [found.start() for found in _FINITE_FIELD.finditer(self.text)]
        self.steps = (3, 6, 2, 4) if re.search(r"\b(?:cm|см)\b", self.text) else (3, 6)

    def _differentiated(self) -> set[str]:
        """The symbols whose derivatives are taken somewhere, and so are no constants."""
        sides = [
            member.expr for statement in self.statements for member in statement.members if member.expr is not None
        ]
        names = {part.expr.name for side in sides for part in side.atoms(sp.Derivative) if part.expr.is_Symbol}
        marked = (_DIFFERENTIATED.fullmatch(symbol.name) for side in sides for symbol in variables(side))
        return names | {found[1] or found[2] for found in marked if found}

    def premises(self, statement: Statement, symbols: set[sp.Symbol]) -> tuple[Relation, ...]:
        """The equations nearby, nearest first, that tie these symbols together or define them."""
        here = self.position[id(statement)]
        near = range(max(here - _REACH, 0), min(here + _REACH + 1, len(self.statements)))
        candidates = [
            (equation, used)
            for n in sorted(near, key=lambda n: abs(n - here + 0.25))
            for equation, used in self.equations[n]
            if n != here and (abs(n - here) <= _NEXT_DOOR or not (equation.lhs.is_Symbol and equation.rhs in (0, 1)))
        ]
        found = [equation for equation, used in candidates if used <= symbols or equation.lhs in symbols]
        further = {symbol for equation in found for symbol in variables(equation.rhs)} - symbols
        found += [equation for equation, _ in candidates if equation.lhs in further]
        return tuple(dict.fromkeys(found))[:_MAX_PREMISES] if symbols else ()

    def sentence_before(self, statement: Statement) -> str:
        start = statement.formula.outer[0]
        return _SENTENCE_START.split(self.text[max(start - 200, 0) : start].rstrip())[-1]

    def words_before(self, formula: Formula) -> str:
        before = re.sub("[\x01-\x03|#]+", " ", self.masked[max(formula.outer[0] - 2000, 0) : formula.outer[0]])
        return " ".join(before.split()[-8:])

    def cue(self, statement: Statement, *cues: str) -> str:
        found = re.search("|".join(cues), self.sentence_before(statement), re.IGNORECASE)
        return f"after {found[0]!r}" if found else ""

    def is_other_arithmetic(self, statement: Statement) -> bool:
        start, end = statement.formula.outer
        if _OTHER_ARITHMETIC.search(self.sentence_before(statement) + self.text[start : end + 20]):
            return True
        is_whole = not re.search(r"\d[.,]\d|\\(?:frac|sqrt|sin|cos|pi)", statement.source)
        near = bisect_left(self.finite, end + _FIELD_REACH) - bisect_left(self.finite, start - _FIELD_REACH)
        return is_whole and near > 1

    def is_cut_off(self, statement: Statement, index: int) -> bool:
        """Whether the link cannot be judged apart from the text around it, as in "3 × $2 + 1 = 7$"."""
        start, end = statement.formula.outer
        before, after = self.text[max(start - 12, 0) : start], self.text[end : end + 12]
        if any(member.is_cut for member in statement.members[index : index + 2]):
            return True
        if index == 0 and marks(statement.members[0].row[:1]) == ["+"]:
            return True
        if statement.formula.display:
            return False
        begins_before = index == 0 and not statement.earlier and _BEGUN.search(before)
        return bool(begins_before or (index == len(statement.relations) - 1 and _GOES_ON.match(after)))

    def unit_after(self, statement: Statement) -> str | None:
        end = statement.formula.outer[1]
        following = re.split(r"\n\s*\n", self.text[end : end + 80])[0].lstrip().partition("\n")[0]
        if _NO_UNIT.match(following):
            return None
        ends = [found.start() for found in re.finditer(r"[\s,;:)}&]|\.(?!\w)|\\hspace|\Z", following)][:12]
        unit = next(filter(None, (spelled_unit(following[:end]) for end in reversed(ends))), None)
        return "s" if not unit and self.is_cyrillic and re.match(r"~?c *(?:[.,;&}]|$)", following) else unit

    def noun_after(self, statement: Statement) -> str | None:
        """The next word, if it could be a unit that is not known, such as "days" or "million"."""
        end = statement.formula.outer[1]
        word = re.match(r"(?:\s|~|\\[ ,;]){0,2}([^\W\d_]+|[‰¢])", self.text[end : end + 40])
        return word[1] if word and word[1].lower() not in _NO_NOUNS else None

    def is_abbreviation_after(self, statement: Statement) -> bool:
        """Whether the next word is tied on, or is short and ends in a point or a slash, as a unit would."""
        return bool(_ABBREVIATION.match(self.text, statement.formula.outer[1]))


def _equations(statement: Statement) -> list[tuple[Relation, set[sp.Symbol]]]:
    """The first member against each other that it equals, with the symbols of both."""
    first, found = statement.members[0].expr, []
    for relation, member in zip(statement.relations, statement.members[1:], strict=True):
        if relation.mark not in ("=", r"\approx", r"\equiv"):
            first = member.expr
        elif first is not None and member.expr is not None and not member.truncated:
            sides = (member.expr, first) if member.expr.is_Symbol and not first.is_Symbol else (first, member.expr)
            opaque = (AppliedUndef, sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit)
            used = variables(first) | member.symbols
            if used and not any(side.has(*opaque) for side in sides):
                found.append((Relation(sides[0], "=", _without_units(sides[1])), used))
    return found


def _without_units(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace(dict.fromkeys(expr.free_symbols - variables(expr), 1)) if has_units(expr) else expr
