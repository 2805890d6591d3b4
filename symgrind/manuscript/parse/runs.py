"""Whether letters that stand together are a product, as in nRT, or one name, as in COP, or cannot be told."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from symgrind.manuscript.parse.superscripts import is_word
from symgrind.manuscript.parse.usage import Usage, letter_runs, stem
from symgrind.read.latex.atoms import Atom, Row, marks, split
from symgrind.read.latex.names import key_of, letter_run
from symgrind.read.latex.vocabulary import RELATIONS, SIGNS

_CAMEL_CASE = re.compile(r"(?:[A-Z](?=[a-z]*[aeiou])[a-z]{3,})+[A-Z]*")
_LONG_NAME = re.compile(r"[A-Za-z](?:in|out|max|min|ref|avg|rms|eff|sat|tot|load)|[A-Za-z][a-z]*[aeiou][a-z]{3,}")
_USUAL_NAMES = "KE PE COP SNR NTU LMTD RMS MSE RMSE SSE CFL TSR NPSH pH"
_MAY_BE_NAMES = "Ma Bi Fo Pe Sc Sh St Ra We Kn Le Ri Ro Cp Cv Cd Cl Cm MW AR CG SG RH"
_USUAL_PRODUCTS = re.compile(
    r"[nNm]?[Rk]T|[Nn][Rk]|[pP][Vv]|G[Mm]{1,2}|E[IA]|G[JA]|R[CL]|LC|IR|RI|[VU]I|IV|mg[a-zHLR]?|m[acv]|h[cf]|kx|ZRT|BIL|ILB|NIAB?|T[Ss]|mvr|F[drVv]|I?[RP]t|Ir|[qe][EBV]"
    r"|[ABHKMQ][xuyq]"  # a matrix and a vector
)
_NO_PRODUCT = re.compile(
    r"sin|cos|tan|log|lim|exp|max|min|det|div|rot|grad|curl|mod|sec|var|cov|sum|abs|adj|eig|inv|arg|sgn|pi$|^(?:i[fn]|o[fr]|[IL]n|Dt|[cst]h|cth|lg|tg|ctg|ln)$"
)
_CONSTANTS = set("gijekchGR")  # letters that an author need not introduce


class Runs:
    def __init__(self, rows: list[Row], levels: list[Row], usage: Usage) -> None:
        self.usage = usage
        runs = Counter("".join(atom.text for atom in run) for level in levels for run in letter_runs(level))
        names = {run for run in runs if _LONG_NAME.fullmatch(run) and is_word(run[1:] + "a") and run[0] != "d"}
        names |= set(filter(_CAMEL_CASE.fullmatch, runs))
        names |= {run for run in _USUAL_NAMES.split() if not all(map(usage.is_attested, run)) or run in usage.lone}
        names |= {"Fr"} if re.search("Froude|Фруд", usage.prose) else set()
        apart = {name for level in levels for name in _set_apart(level)}
        defined = {name for row in rows for name in _defined(row)}
        for run in apart | defined | (usage.abbreviations & runs.keys()):
            is_new = not any(map(usage.is_attested, run[1:])) if run.istitle() else not all(map(usage.is_attested, run))
            if is_new and not run.islower() and not _USUAL_PRODUCTS.fullmatch(run) and run[0] != "d":
                names.add(run)
        self.mentioned = defined | {
            "".join(a.text for a in row) for row in rows if 1 < len(row) == len(letter_run(row, 0))
        }
        self.names = {name for name in names if not name.endswith(("sin", "cos", "tan", "exp", "log"))}

    def is_name(self, word: str) -> bool:
        """Of two or three upright letters. An author who sets single letters upright may set a product so."""
        has_quantities = all(map(self.usage.is_attested, word))
        if word.isascii():
            return not (word.islower() and len(self.usage.upright) > 3 and has_quantities)
        return not (word.islower() or has_quantities)

    def is_product(self, run: Row, position: int) -> bool:
        word = "".join(atom.text for atom in run)
        if _USUAL_PRODUCTS.fullmatch(word):
            return True
        unknown = {letter for letter in word if not self.usage.is_attested(letter, position)}
        is_named = word in self.usage.abbreviations or (
            word in _MAY_BE_NAMES.split() and (run[-1].is_bare or word.isupper())
        )
        is_named |= word.isupper() and word in self.usage.subscripts and not self.usage.has_matrices
        is_named |= word.istitle() and self.usage.is_attested(f"{word[0]}_{word[1:]}") and word[1:] not in tuple("xyz")
        is_named |= word.isupper() and (len(word) > 2 or (word in self.mentioned and not self.usage.has_matrices))
        is_named |= word in self.mentioned and word[1:] in tuple("xyz") and word[0] in "rvuaFfp"  # a component
        is_named |= bool(re.fullmatch("[b-df-hj-np-tv-z]+[aeiou]+[b-df-hj-np-tv-z]+", word))  # it can be pronounced
        is_named |= word.istitle() and word in self.mentioned and run[-1].is_bare and word[1:] not in tuple("xyzuv")
        is_named |= word.isupper() and self._has_own_label(run[-1], position)
        if is_named or _NO_PRODUCT.search(word):
            return False
        if len(word) == 2 and word[0].islower() and "o" not in word:  # the commonest product, and a rare name
            is_sure = len(unknown - _CONSTANTS) < 2 or stem(run) not in self.usage.lone
            is_sure = is_sure and (word[1] not in unknown - _CONSTANTS - set("xyzt") or not run[1].is_bare)
        elif word.isupper():
            is_sure = "O" not in word and (not unknown or (len(word) == 2 and bool(unknown <= _CONSTANTS)))
        else:
            is_sure = unknown <= _CONSTANTS | (set(word[0]) if word[1:] in tuple("xyztsuv") else set())
        return is_sure

    def _has_own_label(self, last: Atom, position: int) -> bool:
        """A word in a subscript that never stands on the last letter alone may belong to all the letters."""
        is_word = bool(re.fullmatch(r"[^\W\d_]{2,}", key_of(last.sub or ())))
        return is_word and not self.usage.is_attested(stem((last,)), position)


def _defined(row: Row) -> Iterator[str]:
    """Letters that are the whole left side of an equation."""
    side, *others = split(tuple(atom for atom in row if atom.mark != "&"), *RELATIONS)
    if others and 1 < len(side) == len(letter_run(side, 0)) and not side[-1].sup:
        yield "".join(atom.text for atom in side)


def _set_apart(row: Row) -> Iterator[str]:
    """Letters that stand together where the products around them have dots, as the Np of Np \\cdot A."""
    for term in split(row, *SIGNS, *RELATIONS, "/") if r"\cdot" in marks(row) else ():
        factors = split(term, r"\cdot")
        words = ["".join(a.text for a in f) for f in factors if 1 < len(f) == len(letter_run(f, 0)) and not f[-1].sup]
        yield from (word for word in words if factors[1:])
