"""Whether what is read as a product is one: its left factor may be an operator, or a part of a name."""

from __future__ import annotations

import re
from itertools import pairwise, takewhile

from symgrind.manuscript.parse.usage import VECTOR_MARKS, has_loose_subscript, letter_of, stem
from symgrind.manuscript.parse.vetting.site import Question, Site
from symgrind.read.latex.atoms import Atom, Row, every_atom, marks
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.names import has_label, is_latin, is_name, key_of, letter_run, name_of
from symgrind.read.latex.reading import Cursor, Factor
from symgrind.read.latex.tokens import THIN, WIDE
from symgrind.read.latex.vocabulary import CIRCULAR, IN_BRACKETS, SIGNS, SIMILARITY_NUMBERS, TIMES

# What is an operator more often than not, and the letters that some field takes for one.
_OPERATOR = re.compile(
    r"\\Delta.*|\\delta|\\frac\{(\\[dD]elta|D)\}\{\1.+|Re|Im|\\[a-z]+\{d\}|\\square|\\cal\{[DFHLOPT].*"
)
_MAY_ACT = re.compile(r"(?:D(?:_\{(?:[a-zA-Z]|vec_.*|bold_.*)\})?|L_\{(?:[a-zXY]|eta|xi)\})(?:\^.*)?|\\cal.*")
_HATTED = re.compile(r"\\hat\{(?:\\bold\{)?[A-Z].*")
_LABELS = re.compile(r"in|out|max|min|eq|eff|ref|av|avg|tot|th|ext|int|net|cr|rms|sat")
_IDEOGRAPH = re.compile("[\u3040-\u9fff\uac00-\ud7af]")  # with kana and hangul
_ELEMENTS = re.compile(r"CO_2|H_2O|[NS]O_[23x]|CH_4|NH_[34]|C_\d+H_\d|HCl|NaCl|NaOH")


def _run(site: Site) -> Row:
    """The letters that stand together from here on, and are each read as a name."""
    is_inside = site.follows("name") and letter_run(site.row, site.factor.start - 1)[1:]
    if is_inside or (site.factor.kind == "name" and site.factor.atoms[1:]):
        return ()
    return tuple(takewhile(lambda letter: letter.start in site.reading.names, letter_run(site.row, site.factor.start)))


def _spilt(site: Site) -> str:
    """The word that is meant, if V_in stands for V_{in}."""
    run = letter_run(site.row, site.factor.start)
    is_spilt = site.follows("name") and has_loose_subscript(site.before) and run and not run[0].gap and run[-1].is_bare
    return "".join(letter.text for letter in (*(site.before.sub or ()), *run)) if is_spilt else ""


def _is_word(atom: Atom) -> bool:
    return atom.kind == "word" and len(atom.text.strip()) > 1 and not atom.sub


def _words(site: Site) -> list[str]:
    """The words among two neighbours that are read as names, unless the first is a number."""
    pair = (site.left, site.factor) if site.left and not site.sign and site.before.kind != "number" else ()
    return [factor.last.text for factor in pair if factor.kind == "name" and _is_word(factor.last)]


def _may_be_transposed(site: Site) -> bool:
    """The primes of x'Px and A'P."""
    left, right = (site.left or site.factor).first, site.atom
    is_form = left.primes == 1 and any(atom.text == left.text and not atom.primes for atom in site.rest)
    has_prime = 1 in (left.primes, right.primes) and letter_of(left).isupper()
    return is_name(right) and letter_of(right).lstrip("\\").istitle() and (is_form or has_prime)


def _may_be_acted_on(site: Site) -> bool:
    if not site.left or site.sign or (site.left.atoms[1:] and site.left.kind != "name"):
        return False
    key = "" if site.atom.text in SIMILARITY_NUMBERS else key_of((site.before,))
    may_act = _MAY_ACT.fullmatch(key) or _HATTED.fullmatch(key) or (key == "L" and site.usage.has_operators)
    return bool(_OPERATOR.fullmatch(key) or (may_act and site.factor.kind in ("name", "call")))


def _is_scalar(site: Site, side: Factor) -> bool:
    """By its form, or by what the manuscript does with its letters elsewhere."""
    is_function = side.first.text in (r"\sqrt", "|", r"\|") or function_at(Cursor(side.row, side.start))[0]
    if is_function or (side.last.sup and not has_label(side.last)):
        return True
    names = (atom for atom in every_atom(side.atoms) if is_name(atom) and atom.kind != "word")
    return side.kind != "operator" and all(stem((atom,)) in site.usage.scalars for atom in names)


def _has_vectors(site: Site) -> bool:
    """Whether the text speaks of them, or the formula has their signs."""
    return site.usage.has_vectors or not site.formula.signs.isdisjoint((r"\|", r"\nabla", r"\hat", *VECTOR_MARKS))


def _is_spaced_alike(site: Site) -> bool:
    """E/kT and p V/k T have all in the denominator; in 1/2 m and a/b c the spaces tell otherwise, or nothing."""
    above, below = site.row[site.factor.start - 3], site.before
    is_coefficient = below.kind == "number" and above.kind == "number"
    is_spaced = site.atom.gap > 0 and not below.text.startswith("\\") and below.sub is None
    is_habit = any(is_latin(a) and is_latin(b) and b.gap for a, b in pairwise(site.row[: site.factor.start - 2]))
    if site.atom.text == r"\pi":
        return not is_coefficient or above.text == "1"
    return is_coefficient == (is_spaced and (is_coefficient or not is_habit))


def _has_open_argument(site: Site) -> bool:
    """Word takes all that is typed after sin into its argument, and prints no bracket around it."""
    name, group = function_at(Cursor(site.row, site.factor.start))[0], site.factor.last
    if site.factor.kind == "operator":  # what is transposed?
        return is_name(group) and key_of(group.sup or ()) in ("T", r"\top")
    if name in ("ln", "log", "log10", "exp") and group.kind == "fence" and group.sup and not site.atom.sup:
        return len(site.factor.atoms) == 2 and any(map(is_name, every_atom(group.inside)))
    if name and name not in CIRCULAR and sum(map(is_name, site.factor.atoms)) > 1 and site.atom.kind != "letter":
        return all(atom.text != r"\Delta" for atom in site.factor.atoms)
    if name in ("", "exp") or group.kind != "group":
        return False
    is_open = SIGNS.intersection(marks(group.inside[1:])) or (group.inside[0].kind == "fence" and group.inside[1:])
    has_function = any(function_at(Cursor(group.inside, n))[0] for n in range(1, len(group.inside)))
    return has_function or (site.notation.is_word and bool(is_open))


QUESTIONS = {
    "letters together": Question(
        "these letters could be one name or a product; put spaces in a product, or set a name in \\mathrm",
        lambda s: _run(s)[1:] or (s.factor.kind == "name" and s.atom.kind == "word" and 1 < len(s.atom.text) < 4),
        {
            "each letter is a quantity": lambda s: _run(s) and s.notation.runs.is_product(_run(s), s.formula.position),
            "upright, and no letter is a quantity": lambda s: not _run(s) and s.notation.runs.is_name(s.atom.text),
        },
    ),
    "similarity number": Question(
        "this could be one name or a product; set a name in \\mathrm",
        lambda s: s.factor.kind == "name" and key_of((s.atom, s.factor.last.bare())) in SIMILARITY_NUMBERS,
        {
            "the text names one": lambda s: s.usage.has_similarity,
            "its letters are no quantities": lambda s: not all(s.is_known(a.bare()) for a in s.factor.atoms),
        },
    ),
    "chemical formula": Question(
        "a chemical formula is not read; set it in \\mathrm or \\ce",
        lambda s: s.atom.text in "CHNS" and _ELEMENTS.match(re.sub("[{}]", "", key_of(s.row[s.factor.start :][:4]))),
    ),
    "subscript with no braces": Question(
        "only one letter follows _, but more may be meant; put them in braces, or a space after it",
        _spilt,
        {
            "the rest are quantities, and make no label": lambda s: (
                not _LABELS.fullmatch(_spilt(s))
                and not s.usage.is_attested(f"{s.before.text}_{_spilt(s)}")
                and all(
                    s.usage.is_attested(letter, s.formula.position) or letter in "gijxyt" for letter in _spilt(s)[1:]
                )
            )
        },
    ),
    "exponent with no braces": Question(
        "only one sign follows ^; put the whole exponent in braces",
        lambda s: (
            s.left
            and not (s.sign or s.atom.gap or s.before.sub)
            and (s.before.text == "e" != s.atom.text and is_name(s.atom))
            and re.fullmatch("[-a-z]", key_of(s.before.sup or ()))
            and s.before.end - s.before.start == 3
        ),
    ),
    "superscript": Question(
        "this superscript could be a power, a label, an index or a transpose; write (x)^n, x^{\\text{n}} or x^\\top",
        lambda s: s.factor.kind in ("name", "call", "bracket") and any(atom.sup for atom in s.factor.atoms),
        {
            "usage settles it": lambda s: all(
                s.notation.superscripts.is_settled(a, s.formula.row) for a in s.factor.atoms
            )
        },
    ),
    "prime": Question(
        "this prime could be a transpose; write ^\\top for one",
        lambda s: s.follows("name", "call") and s.usage.has_matrices and _may_be_transposed(s),
    ),
    "d": Question(
        "this d could be a factor or a differential; write \\mathrm{d}, or add \\cdot",
        lambda s: (
            s.follows("name")
            and key_of((s.before.bare(),)) == stem((s.before,)) == "d"
            and (is_name(s.atom) or s.atom.mark in (r"\ln", r"\log"))
        ),
        {
            "d is a quantity, and stands apart": lambda s: (
                is_name(s.atom)
                and ("d" in s.usage.lone | s.usage.operands or s.row[s.factor.start - 2].text == r"\pi")
                and (s.atom.gap or s.before.sup or (s.factor.start > 1 and letter_run(s.row, s.factor.start - 2)[1:]))
                and name_of((s.atom.bare(),)) not in s.notation.differentials
            ),
            "it is squared, among no differentials": lambda s: s.before.sup and not s.reading.style.differentials,
        },
    ),
    "operator": Question(
        "the symbol before this could be a factor or an operator; add \\cdot to a factor",
        _may_be_acted_on,
        {
            "it is a quantity elsewhere, or a diameter": lambda s: (
                (stem((s.before,)) in s.usage.operands or s.row[s.factor.start - 2].text == r"\pi")
                and _MAY_ACT.fullmatch(key_of((s.before,)))
                and not _OPERATOR.fullmatch(key_of((s.before,)))
            ),
        },
    ),
    "word": Question(
        "this word could be a factor, an operator or text; add \\cdot to a factor",
        _words,
        {
            "it is an abbreviation, or a constant": lambda s: all(
                word.isupper() or word in SIMILARITY_NUMBERS or "const" in word for word in _words(s)
            )
        },
    ),
    "ideograph": Question(
        "this character is a word; set it in \\text, or outside the formula",
        lambda s: s.factor.kind == "name" and s.atom.kind == "letter" and _IDEOGRAPH.match(s.atom.text),
    ),
    "wide gap": Question(
        "this could be a factor or the start of another formula; add \\cdot or a comma",
        lambda s: (
            s.left
            and not s.sign
            and s.factor.kind != "measure"
            and s.atom.gap >= (THIN if s.atom.text == IN_BRACKETS else WIDE)
        ),
    ),
    "dot or cross": Question(
        "this could be a product of numbers or of vectors; mark each vector with \\vec",
        lambda s: s.sign in TIMES and s.row[s.factor.start - 1].start not in s.reading.vector_products,
        {
            "one side is a number": lambda s: not (s.left and s.left.has_variables and s.factor.has_variables),
            "the author multiplies numbers so, and has no vectors": lambda s: (
                s.sign in s.usage.times and not _has_vectors(s)
            ),
            "there are no vectors, nor their usual letters at a dot": lambda s: (
                s.sign == r"\cdot" and not _has_vectors(s) and not {s.before.text, s.atom.text} <= set("wxyuvn")
            ),
            "one side of a dot is a scalar, or both of a cross": lambda s: (
                (all if s.sign == r"\times" else any)(_is_scalar(s, side) for side in (s.left or s.factor, s.factor))
                and s.atom.mark != r"\nabla"
            ),
            "the formula marks its vectors, and one side is unmarked": lambda s: (
                s.sign == r"\cdot"
                and s.formula.signs & {r"\vec", r"\bold"}
                and any(side and side.kind == "name" and side.last.kind == "letter" for side in (s.left, s.factor))
                and s.atom.mark != r"\nabla"
            ),
        },
    ),
    "reach of an operator": Question(
        "cannot tell how far this operator reaches; add brackets",
        lambda s: s.follows("operator") and s.factor.kind in ("name", "bracket"),
        {
            "a printed space ends it": lambda s: s.atom.gap >= THIN,
            "its bracket ends it": lambda s: s.left and s.left.first.kind == "operator" and s.before.kind == "fence",
        },
    ),
    "reach of a slash": Question(
        "this could be above or below the slash; use \\frac or brackets",
        lambda s: (
            s.left
            and (not s.sign or (s.sign in TIMES and s.before.kind == "number" and key_of((s.atom,))[:3] == "10^"))
            and s.left.start > 1
            and s.row[s.left.start - 1].mark == "/"
            and (s.factor.kind in ("name", "call", "bracket") or s.atom.text == r"\pi" or s.sign)
        ),
        {
            "a printed space ends it": lambda s: s.atom.gap >= THIN and not s.sign,
            "the spacing agrees": lambda s: (
                not s.sign and "fence" not in (s.atom.kind, s.before.kind) and _is_spaced_alike(s)
            ),
        },
    ),
    "reach of a function": Question(
        "cannot tell where the argument ends; put it in brackets, and a power outside them all",
        _has_open_argument,
    ),
}
