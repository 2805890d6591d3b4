"""What the words around an equation say of it, in English, Ukrainian and Russian."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate, pairwise

from symgrind.manuscript.parse.context import DENYING, SOLVING, SUPPOSING, Context
from symgrind.manuscript.parse.formulas import NUMBER
from symgrind.manuscript.parse.statements import Manuscript, Statement

_REACH = 500  # characters before a formula
_CLAUSE = 100  # and those within which "recall" surely means it
_RARE = 300  # letters for each common word, beyond which the language is another
_HEADING = re.compile(
    r"""\\(?:chapter|(?:sub)*section|paragraph) | \\begin\{(?:exa|exer|prob|quest|task)\w*\*?\}
      | \\end\{(?:exa|exer|sol)\w*\*?\}
      | ^\#{1,6}[ ]
      | ^\W{0,12}(?:\\\w+\{)?(?:Example|Exercise|Problem|Case|Пример|Приклад|Задача|Задание|Завдання)\b""",
    re.VERBOSE | re.MULTILINE,
)
_REFERENCE = re.compile(
    r"\\(?:eq|c|C|auto)?ref\*?\{([^{}]{1,200})\}|\{eq\}`([^`\n]{1,200})`|@(eq-[\w-]*\w)|\\@ref\(([\w:.-]+)\)"
    rf"|(?<![\w\\])\(({NUMBER})\)|\b(?:[Ee]quations?|[Ee]qs?\.?|[Ee]qn\.?)[ ~]({NUMBER})\b"
)
_SENTENCE = re.compile(r"(?<![Ee]q)(?<![Ee]qs)(?<![Ee]qn)(?<!i\.e)(?<!e\.g)[.!?]\s+(?=[A-ZА-ЯІЇЄ\x01])|\n\s*\n")
_MARKUP = re.compile(r"\\(?:begin|end|label)\{[^{}]*\}|\\[a-zA-Z]+|<[^<>]{0,200}>|:\w+:.*|\{math\}|\.\. math::")
_ENVIRONMENT = re.compile(r"\\(?:begin|end)\{[^{}]*\}")  # "solution" is no word of the author's there
_THIS_CASE = re.compile(r"\b(?:this|that|our|which|(?:дан|эт|ць|наш|так)\w+)\s+(?:case|случа|випад)\w*", re.IGNORECASE)


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(r"(?<![\w\\])(?:" + "|".join(pattern.split()).replace("~", r"\s+") + ")", re.IGNORECASE)


_STEP = _words(
    r"""substitut plug insert putting hence\b thus\b therefore so\b gives?\b giving yield becomes? obtain get\b
    find\b leads? leading rearrang solv solution simplif reduces? combin divid multipl which follows rewrit re-writ
    equating integrating differentiating expand results?~in we~have~that or\W*$ factor cancel collect eliminat
    consequently then implies arrive using leaves
    подстав отсюда откуда получ следовательно тогда таким~образом имеем найд[её]м находим выраз преобраз или\W*$
    учитывая підстав звідси звідки отрима одержи отже тоді таким~чином маємо знайдемо знаходимо або\W*$ враховуючи
    с~уч[её]том з~урахуванням после~преобр примет~вид принимает~вид набуде набуває"""
)
_RECALL = _words(r"recall remember restat as~(?:we~)?(?:saw|found|shown|derived) repeat напомн нагада")
_OTHER_CASE = _words(
    r"""cases?\b similar likewise analog whereas instead assum suppos other\b second~(?:root|solution) negative opposite
    revers without otherwise conversely alternativ same~way special new\b redefin absorb magnitude convention rescal
    normali[sz] dimensionless non-?dimension per~unit modif correct(?:ion|ed) generali[sz] different\b
    (?:natural|restor\w+~the)~units however cannot can['’]t
    whilst variant some~(?:text|books|authors|sources)
    versus guess try\b случа аналогичн предполож вместо нельзя безразмер
    не~можна випад аналогічн припуст замість безрозмір"""
)
_SUPPOSITION = _words(  # these reach no further than their sentence
    r"""for~(?:an?|the~(?:other|second|special))\b if\b when\b consider let\b defin replac
    если когда пусть обознач якщо коли нехай познач"""
)
_APPROXIMATION = _words(
    r"""negl[ei] approximat lineari[sz] small large drop ignor order~of limit\b roughly leading first~order
    taylor series vanish dominat estimat scal(?:e|ing) пренебре нехту приближ наближ мал[оыаіи] оцен оцін"""
)
_VANISHING = _words(r"zero no\b steady absen rest\b constant without stand нул без\b відсутн отсутств")
_LIMIT = _words(r"limit tends? infinit approach l.h[oô]s?pital предел стремл границ прямує нескінч бесконеч лоп[иі]тал")
_EXTREMUM = _words(r"extrem minim maxim optim stationary peak [эе]кстрем миним мінім максим оптим")
_REVERSAL = _words(r"negative opposite revers отрицат противопол від.?ємн негативн протилеж")
_CONDITION = re.compile(r"(?:&|\\q?quad|,).{0,60}?(?:[<>≤≥]|\\[lg]eq?\b|\b(?:for|if|when|при|если|якщо)\b)", re.DOTALL)
_TENDS = re.compile(r"(?:\\to|\\rightarrow|→)\s*\+?(?:0|\\infty|∞)")
_BRACE = re.compile(r"\\begin\{[dr]?cases\*?\}|\\\{\s*\\begin")
_AND = re.compile(r"[\s,]*(?:and|и|і|й|та)\s+")
_COMMON = _words(r"(?:the|of|and|is|with|for|that|и|в|на|что|для|при|і|та|що|з|у)\b")
_WHERE = _words(r"where\b with\b here\b since\b because\b где\b здесь де\b тут\b")


def _letters(text: str) -> int:
    """Markup has none. A Chinese character says as much as three."""
    words = _MARKUP.sub("", text)
    return sum(1 + 2 * (letter > "\u2e80") for letter in words if letter.isalpha())


def _is_foreign(prose: str) -> bool:
    """English, Ukrainian and Russian have one of their commonest words in every 30 to 60 letters."""
    return _letters(prose) > _RARE * (1 + len(_COMMON.findall(prose)))


@dataclass(frozen=True)
class Cues:
    scope: int
    cited: frozenset[int]  # the positions of the statements that the words refer to
    is_next_row: bool
    is_joined: bool  # to the formula before, by "and" or by the brace of a system
    is_step: bool  # "hence", "substituting"
    is_solving: bool
    is_denied: bool
    is_other_arithmetic: bool
    is_recalled: bool
    is_other_case: bool
    is_approximate: bool
    may_vanish: bool  # a term may be said to be zero
    is_limit: bool  # by words, or by an arrow in the formula before
    is_extremum: bool
    is_reversed: bool  # a quantity may be said to have the other sign
    is_explanation: bool  # it follows "where", and so belongs to the formula before
    is_foreign: bool  # the words are in a language of which no cue is known
    words: str
    letters: int  # of prose, from the start of the manuscript

    @property
    def may_announce_a_case(self) -> bool:
        return self.is_other_case or self.is_reversed or self.is_approximate or self.is_foreign


class Prose:
    def __init__(self, manuscript: Manuscript, context: Context) -> None:
        self.context, statements = context, context.statements
        self.text, self.masked, self.statements = manuscript.source.text, manuscript.masked, statements
        self.headings = [found.start() for found in _HEADING.finditer(self.masked)]
        self.display_ends = [formula.outer[1] for formula in manuscript.formulas if formula.display]
        starts = [0, *(statement.formula.outer[0] for statement in statements)]
        starts[0] = starts[min(1, len(statements))]
        self.letters = list(accumulate(_letters(self.masked[a:b]) for a, b in pairwise(starts)))
        self.is_foreign = _is_foreign(self.masked[slice(*manuscript.source.focus or (None,))])
        self.named: dict[str, list[int]] = defaultdict(list)
        for position, statement in enumerate(statements):
            labels = statement.formula.labels_at(*statement.span)
            is_typed = statement.formula.is_typed or manuscript.source.is_tex
            for name in (*labels, *([statement.number] if statement.number and is_typed else [])):
                self.named[name].append(position)

    def scope(self, offset: int) -> int:
        return bisect_right(self.headings, offset)

    def cues(self, position: int) -> Cues:
        statement = self.statements[position]
        formula, before = statement.formula, self.statements[position - 1] if position else None
        is_next = before is not None and before.formula is formula
        start = before.span[1] if before and is_next else 0
        inside = formula.text[start : statement.span[0]] + " ".join(
            text for at, text in formula.asides if start <= at <= statement.span[0]
        )
        lead_in = self._lead_in(statement)
        is_unbroken = not re.search(r"[^\W\d_]{2}", re.sub(r"\\[a-zA-Z]+(?:\{[^{}]*\})?", "", lead_in))
        follows_display = before is not None and before.formula.display and formula.display and is_unbroken
        words = re.sub(r"\\(?:text\w*|mbox)", " ", inside) + (" " if is_next else " " + lead_in)
        implies = bool(re.search(r"\\(?:implies|to\b|\w*ightarrow|therefore|iff)|[⇒∴]", inside))
        names = (name.strip() for found in _REFERENCE.findall(words + lead_in) for name in "".join(found).split(","))
        cited = {n for name in names for n in [p for p in self.named.get(name, ()) if p < position][-4:]}
        words = _ENVIRONMENT.sub(" ", _REFERENCE.sub(" ", words))
        remark = formula.text[statement.span[1] :].partition("\\\\")[0]
        around = words + " " + lead_in + " " + " ".join(re.findall(r"\\(?:text\w*|mbox)\{([^{}]*)\}", remark))
        last = _SENTENCE.split((lead_in if is_next else words).strip())[-1] + " " + around[len(words + lead_in) + 2 :]
        is_joined = before is not None and bool(_AND.fullmatch(self.masked, before.formula.outer[1], formula.outer[0]))
        is_joined |= is_next and not implies and bool(_BRACE.search(formula.text, 0, start)) and r"\end" not in inside
        return Cues(
            self.scope(formula.start),
            frozenset(cited),
            is_next_row=(is_next and ("\\\\" in inside or implies)) or (follows_display and not is_next),
            is_joined=is_joined,
            is_step=implies or bool(_STEP.search(_SENTENCE.split(words.strip())[-1])),
            is_solving=bool(re.search(f"{SOLVING}|{SUPPOSING}", last, re.IGNORECASE)),
            is_denied=bool(re.search(DENYING, around + " " + self._sequel(statement), re.IGNORECASE)),
            is_other_arithmetic=self.context.is_other_arithmetic(statement),
            is_recalled=bool(_RECALL.search(words.rstrip()[-_CLAUSE:])),
            is_other_case=bool(_OTHER_CASE.search(_THIS_CASE.sub("", around)) or _SUPPOSITION.search(last))
            or self._is_one_of_cases(statement),
            is_approximate=bool(_APPROXIMATION.search(around)),
            may_vanish=bool(_VANISHING.search(around)),
            is_limit=bool(
                _LIMIT.search(around) or _TENDS.search(self.text, max(formula.start - _CLAUSE, 0), formula.start)
            ),
            is_extremum=bool(_EXTREMUM.search(around)),
            is_reversed=bool(_REVERSAL.search(around)),
            is_explanation=bool(_WHERE.search(words[:60])) or (is_next and not implies and "\\\\" not in inside),
            is_foreign=self.is_foreign,
            words=" ".join(around.split()),
            letters=self.letters[position],
        )

    def _is_one_of_cases(self, statement: Statement) -> bool:
        """Whether it stands in a table, or in a display that sets a condition after it."""
        formula = statement.formula
        if formula.display:
            return bool(_CONDITION.search(formula.text[statement.span[1] :][:_REACH]))
        line = self.masked[max(formula.outer[0] - _REACH, 0) : formula.outer[0]].rpartition("\n")[2]
        return line.lstrip().startswith("|") or "&" in line.replace(r"\&", "")

    def _sequel(self, statement: Statement) -> str:
        """The two sentences after a formula."""
        end = statement.formula.outer[1]
        return " ".join(_SENTENCE.split(self.masked[end : end + _REACH // 2].lstrip("\x01\x02\x03 \n."))[:2])

    def _lead_in(self, statement: Statement) -> str:
        """The two sentences before a formula, as far as they follow the last display and heading."""
        end = statement.formula.outer[0]
        displays, headings = bisect_right(self.display_ends, end), self.scope(end)
        start = max(
            end - _REACH, *self.display_ends[displays - 1 : displays], *self.headings[headings - 1 : headings], 0
        )
        return ". ".join(_SENTENCE.split(self.masked[start:end].replace("\x02", "").strip())[-2:])
