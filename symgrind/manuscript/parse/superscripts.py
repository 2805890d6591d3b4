"""Whether a superscript is a power, or a label such as a frame, a phase or a time step, or cannot be told."""

from __future__ import annotations

import re
from collections import Counter

from symgrind.manuscript.parse.usage import Usage, is_marked_vector, letter_of, lines_within, stem
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks, split
from symgrind.read.latex.names import has_label, is_name, key_of
from symgrind.read.latex.vocabulary import RELATIONS

_COUNTER = re.compile(r"([a-zA-Z]|\\ell)(?:[-+](?:\d|\d/\d|\\frac\{1\}\{2\}))?")  # the n or n + 1 of a time step
_EXPONENTS = {*"abkmnpqxyN", r"\alpha", r"\beta", r"\gamma", r"\kappa", r"\nu", r"\lambda", r"\ell"}  # by custom
_USUAL_BASES = {*"abiqrstxzAR", r"\lambda", r"\alpha", r"\beta", r"\gamma"}
_OF_ANY_BASE = {"m", "n", r"\gamma"}
_GREEK_INDEX = r"\\(?:mu|nu|rho|sigma|alpha|beta|lambda|kappa|gamma|delta|tau)"
_TENSOR = re.compile(rf"(?:{_GREEK_INDEX}){{2,4}}|ij|ik|jk|ijk|kl|ab")
_INDICES = re.compile(rf"(?:{_GREEK_INDEX}|[abcijklmn0-3, ])+")


class Superscripts:
    def __init__(self, rows: list[Row], usage: Usage) -> None:
        self.usage = usage
        self.formula: Row = ()  # the last that was asked about, with its letters on the line and its big operators
        self.line: set[str] = set()
        self.signs: list[Atom] = []
        raised = [
            atom for row in rows for atom in every_atom(row) if atom.sup and is_name(atom) and not _is_euler(atom)
        ]
        self.unraised = {stem((atom,)) for row in rows for atom in every_atom(row) if is_name(atom) and not atom.sup}
        self.counted = {pair for row in rows for pair in _counted(row)}  # each letter with its counter
        self.counters = {counter for _, counter in self.counted}
        steps = ((atom, key_of(atom.sup or ())) for atom in raised)
        self.stepped = {(letter_of(atom), key[0]) for atom, key in steps if key[1:] == "+1"}
        # No one prints a first power, so where c_6^1 stands, c_6^2 is no square.
        self.numbered = {stem((atom,)) for atom in raised if key_of(atom.sup or ()) == "1" and atom.sub}
        self.has_tensors = any(_TENSOR.fullmatch(key_of(atom.sup or ())) for atom in raised)
        self.has_tensors |= any(key_of(a.sub or ()) == r"\mu\nu" for row in rows for a in every_atom(row))

    def is_label(self, atom: Atom) -> bool:
        """Whether a name's superscript is a part of it: x^{(k)}, G^\\circ, T^{old}, or one that has been learnt."""
        sup = atom.sup or ()
        if not sup or not is_name(atom) or _is_euler(atom):
            return False
        key = key_of(sup)
        if len(sup) == 1 and sup[0].text in ("(", "[") and sup[0].is_bare:
            return bool(re.fullmatch(r"\w+(?:[-+]\d|(?:,\w+)+)?|\\[a-z]+", key_of(sup[0].inside)))
        if key in (r"\circ", "o", "0", r"\ominus"):
            is_angle = key == r"\circ" and atom.text.startswith("\\") and atom.kind == "letter"
            return atom.sub is not None or not (is_angle or atom.text in tuple("nxyzts"))
        if re.fullmatch(r"[A-Za-z]+\d[A-Za-z]+", key):
            return True
        if (counter := _COUNTER.fullmatch(key)) and (letter_of(atom), counter[1]) in self.counted:
            return True
        if re.fullmatch("[a-z]{3,}", key) and is_word(key):
            return True
        if atom.kind == "command" and re.fullmatch(r"[A-Z](?:_\{\w+\})?/[A-Z](?:_\{\w+\})?", key):
            return True  # a point, as it is seen from another
        if key == "T" or not re.fullmatch("[A-Za-z]+(?:,[A-Za-z]+)*", key):
            return False
        is_plain = atom.kind == "letter" and atom.sub is None
        if is_marked_vector(atom) and (len(key) > 1 or key not in "ijkmnpNH"):
            return True
        unknown = [letter for letter in key if not self.usage.is_attested(letter)]
        return any(letter not in _EXPONENTS and not (is_plain and letter.islower()) for letter in unknown)

    def is_settled(self, atom: Atom, formula: Row) -> bool:
        """Whether the superscript of a name or a bracket is surely what it is read as."""
        sup = atom.sup or ()
        key, letters = key_of(sup), {letter_of(part) for part in every_atom(sup) if is_name(part)}
        if not sup or has_label(atom) or _is_euler(atom) or key == r"\top" or (atom.kind == "fence" and atom.sub):
            return True
        if atom.text in ("C", "A") and atom.sub and self.usage.has_counting:  # a number of combinations
            return False
        if not letters:
            return not (is_name(atom) and key.isdecimal() and self._is_numbered(atom))
        if formula is not self.formula:
            self.formula, self.line = formula, {letter_of(part) for level in lines_within(formula) for part in level}
            self.signs = [sign for sign in every_atom(formula) if sign.mark in (r"\sum", r"\prod", r"\lim")]
        line = self.line
        if key == "T":
            return self._is_transposed(atom)
        counter = _COUNTER.fullmatch(key)
        if key in (r"\alpha", r"\beta") and key not in line and atom.text in tuple("pTVUSGHnN"):  # of a phase
            return False
        if counter and counter[1] in self.counters and (counter[1] not in line or atom.sub):
            return False
        if counter and (letter_of(atom), counter[1]) in self.stepped and letter_of(atom) not in _USUAL_BASES:
            return False
        if atom.kind == "fence" and not (self.has_tensors and re.fullmatch(rf"(?:{_GREEK_INDEX})+", key)):
            return key not in ("H", "c", "t") or key in line
        if self.has_tensors and _INDICES.fullmatch(key) and (key not in ("n", "m", "k") or atom.sub):
            return False
        if atom.sub and (sup[0].text == "|" or (len(sup) == 1 and sup[0].sub)):  # the order of P_n^{|m|}, or a label
            return letter_of(sup[0]) in _EXPONENTS - set("abkpqxyN")
        is_harmonic = atom.text in ("Y", "P") and key_of(atom.sub or ()) in ("l", r"\ell") and not sup[1:]
        if is_harmonic or (atom.sub and not sup[1:] and sup[0].primes):  # a second index
            return False
        if atom.sub and re.fullmatch(r"\d[xyz]|[A-Za-z]\d", key):  # a body's number, and a component
            return False
        if f"{atom.text}_{key}" in self.usage.places and key not in _EXPONENTS and not re.search(r"\d", key):
            return False  # it also stands below the letter
        if not counter and _is_worked(sup) and not (is_marked_vector(atom) and sup[0].mark != "-"):
            return True
        is_plain = atom.kind != "command" and (atom.sub is None or key_of(atom.sub).isdecimal())
        if not is_plain and counter and key not in _EXPONENTS and stem((atom,)) not in self.unraised:
            return False  # the superscript may be a second index, as the time t often is
        if letters <= line and (is_plain or not re.fullmatch("[A-Z]+", key)):
            return True
        is_vector = is_marked_vector(atom) and not letter_of(atom).isupper()
        is_base = atom.sub is None and atom.text not in (r"\vec", r"\dot", r"\ddot", r"\hat") and not is_vector
        if is_base and letters <= line | {sign.sub[0].text for sign in self.signs if sign.sub} | _EXPONENTS:
            return True
        is_grid = bool(re.match("[ijk](?![a-z])", key_of(atom.sub or ())))
        is_usual = letters <= (_EXPONENTS if is_plain else _OF_ANY_BASE) and atom.kind != "command" and not is_grid
        return is_usual and all(map(self.usage.is_attested, letters)) and (is_plain or len(letters) == 1)

    def _is_transposed(self, atom: Atom) -> bool:
        is_matrix = atom.kind == "fence" or not letter_of(atom).startswith("\\")
        is_index = any(key_of(sign.sup or ()) == "T" for sign in self.signs)
        is_paired = any(stem((a,)) == stem((atom,)) for a in self.formula if not a.sup) and "T" not in self.line
        has_entries = any(part.kind in ("number", "environment") or is_marked_vector(part) for part in atom.inside)
        is_marked = is_marked_vector(atom) or atom.text == "[" or (atom.kind == "fence" and has_entries)
        return is_marked or is_paired or (is_matrix and not is_index and self.usage.has_matrices)

    def _is_numbered(self, atom: Atom) -> bool:
        """Whether a whole number may count components or members of a family."""
        if key_of(atom.sup or ()) in ("0", "1") or stem((atom,)) in self.numbered:
            return True
        return key_of(atom.sup or ()).startswith("0") or (self.has_tensors and key_of(atom.sup or ())[1:] != "")


def is_word(letters: str) -> bool:
    return bool(re.search("[aeou]|rms|std|pk", letters)) and not re.search("[xjz]|sin|cos|ln", letters)


def _is_euler(atom: Atom) -> bool:
    return atom.text == "e" and atom.sub is None


def _is_worked(sup: Row) -> bool:
    """Whether there is arithmetic in it, as there is in no label."""
    if any(part.kind in ("fence", "number") or part.text in (r"\frac", r"\sqrt") or not part.is_bare for part in sup):
        return ("," not in marks(sup) and sup[-1].kind != "number") or not all(is_name(part) for part in sup[:-1])
    return any(mark and mark != "," for mark in marks(sup))


def _counted(row: Row) -> set[tuple[str, str]]:
    """The n of `u_i^{n+1}`, or of `P^n = P_1^n + ...`, where n stands nowhere but alone on a name."""
    atoms = [atom for atom in every_atom(row) if is_name(atom)]
    raised = [(a, m[1]) for a in atoms if a.sup and not _is_euler(a) and (m := _COUNTER.fullmatch(key_of(a.sup)))]
    if not raised:
        return set()
    uses, raisings = Counter(atom.text for atom in atoms), Counter(letter for _, letter in raised)
    only_raised = {letter for letter, count in raisings.items() if uses[letter] == count and letter != "T"}
    left = [atom for atom in split(row, *RELATIONS)[0] if atom.mark != "&"]
    lone = next((letter for atom, letter in raised if [atom] == left), "")
    is_next = any(key_of(atom.sup or ())[1:] == "+1" and (atom.sub or [atom] == left) for atom, _ in raised)
    is_lone = lone in only_raised and any(atom.sub and letter == lone for atom, letter in raised)
    is_lone = is_lone and not (lone in _EXPONENTS and key_of(left[0].sub or ()).isdecimal())
    stepped = {
        letter_of(atom) for atom, _ in raised if atom.sub or [atom] == left or key_of(atom.sup or ())[1:2] == "+"
    }
    pairs = {
        (letter_of(atom), letter) for atom, letter in raised if letter_of(atom) in stepped or is_marked_vector(atom)
    }
    pairs -= {(letter_of(a), n) for a, n in raised if is_marked_vector(a) and letter_of(a).isupper() and not a.sub}
    return {pair for pair in pairs if pair[1] in only_raised and (is_lone or is_next)}
