"""Letters and words that may be one name, a part of a script, or no quantity at all."""

from __future__ import annotations

import re
from itertools import takewhile

from symgrind.manuscript.parse.usage import has_loose_subscript
from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import marks
from symgrind.read.latex.measures import unit_of
from symgrind.read.latex.names import has_label, is_latin, is_name, key_of, letter_run, name_of
from symgrind.read.latex.tokens import WIDE
from symgrind.read.latex.vocabulary import SIGNS, SIMILARITY_NUMBERS

_LABELS = re.compile(r"in|out|max|min|eq|eff|ref|av|avg|tot|th|ext|int|net|cr|rms|sat")
_ELEMENTS = re.compile(r"CO_2|H_2O|[NS]O_[23x]|CH_4|NH_[34]|C_\d+H_\d|HCl|NaCl|NaOH")
_DIFFERENTIAL_OR_FACTOR = "this d could be a factor or a differential; write \\mathrm{d}, or add \\cdot"


def _chemical_formula(site: Site) -> str | None:
    if not site.is_symbol(site.atom) or site.atom.text not in ("C", "H", "N", "S"):
        return None
    spelled = re.sub("[{}]", "", key_of(site.row[site.at : site.at + 4]))
    return "a chemical formula is not read; set it in \\mathrm or \\ce" if _ELEMENTS.match(spelled) else None


def _superscript(site: Site) -> str | None:
    atom = site.atom
    after = site.beside(1)
    if atom.text == "e" and marks(atom.sup) == ["-"] and after and not after.mark and after.text != "e":
        return "only the minus follows ^; put the whole exponent in braces"
    if (
        atom.text == "e"
        and key_of(atom.sup or ()) in ("i", "j")
        and after
        and is_name(after)
        and not after.gap
        and atom.sup
        and atom.sup[0].end == atom.end
    ):
        return "only one letter follows ^; put the whole exponent in braces"
    if atom.text == r"\delta" and atom.sup and after and after.text == "(" and after.start not in site.reading.factored:
        return "this could be a power or the dimension of a delta function; write its factors"
    if atom.text in ("C", "A") and atom.sub and atom.sup and not has_label(atom) and site.usage.has_counting:
        return "this could be a power or a number of combinations; write \\binom for those"
    is_base = atom.start in site.reading.names or atom.kind == "fence"
    return site.notation.superscripts.doubt(atom, site.formula) if atom.sup and is_base else None


def _differential(site: Site) -> str | None:
    atom, after, before = site.atom, site.beside(1), site.beside(-1)
    if atom.text != "d" or atom.sub or atom.primes or not site.is_symbol(atom) or not after:
        return None
    if after.mark in (r"\ln", r"\log") or (is_name(after) and site.reading.style.differentials and atom.sup):
        return _DIFFERENTIAL_OR_FACTOR
    if not is_name(after):
        return None
    is_spaced = after.gap > 0 or (before is not None and is_latin(before) and not atom.gap) or bool(atom.sup)
    is_varied = name_of((after.bare(),)) in site.notation.differentials
    if (is_spaced and not is_varied) or (is_spaced and site.usage.is_attested("d", site.position)):
        return None
    return _DIFFERENTIAL_OR_FACTOR


def _run_of_letters(site: Site) -> str | None:
    before = site.beside(-1)
    if not is_latin(site.atom) or (site.is_symbol(before) and len(letter_run(site.row, site.at - 1)) > 1):
        return None
    run = tuple(takewhile(site.is_symbol, letter_run(site.row, site.at)))
    if run[1:] and run[-1].text == "e" and run[-1].sup:
        run = run[:-1]
    return site.notation.runs.doubt(run, site.position) if run[1:] else None


def _spilt_subscript(site: Site) -> str | None:
    """V_in prints as V_i n."""
    atom, after = site.atom, site.beside(1)
    if not (site.is_symbol(atom) and site.is_symbol(after) and atom.sub and has_loose_subscript(atom)):
        return None
    rest = letter_run(site.row, site.at + 1)
    if not rest or rest[0].gap or not rest[-1].is_bare:
        return None
    word, usage = "".join(letter.text for letter in (*atom.sub, *rest)), site.usage
    is_known = all(usage.is_attested(letter.text, site.position) or letter.text in "gijxyt" for letter in rest)
    if _LABELS.fullmatch(word) or usage.is_attested(f"{atom.text}_{word}") or not is_known:
        return f"only one letter follows _, but {word} may be meant; put it in braces, or a space after it"
    return None


def _short_word(site: Site) -> str | None:
    atom = site.atom
    if not site.is_symbol(atom) or atom.kind != "word" or not 1 < len(atom.text) < 4:
        return None
    usage = site.usage
    if atom.text.isascii():  # an author who sets single letters upright may set a product so
        is_product = atom.text.islower() and len(usage.upright) > 3 and all(map(usage.is_attested, atom.text))
    else:
        is_product = atom.text.islower() or all(map(usage.is_attested, atom.text))
    return f"{atom.text} could be one name or a product; put spaces in a product" if is_product else None


def _similarity_number(site: Site) -> str | None:
    """Pr is Prandtl's number in a text on heat, and a pressure times a radius in one on vessels."""
    run, usage = site.row[site.at : site.at + 2], site.usage
    word = "".join(atom.text for atom in run)
    if word not in SIMILARITY_NUMBERS or not all(map(is_latin, run)) or run[1].gap or not run[0].is_bare:
        return None
    is_product = not usage.has_similarity and (word != "Re" or usage.is_attested("e")) and usage.is_attested(word[0])
    is_product = is_product and word not in site.notation.runs.mentioned and run[1].start in site.reading.names
    return f"{word} could be one name or a product; set a name in \\mathrm" if is_product else None


def _words_in_a_row(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    if not site.is_symbol(atom) or atom.kind != "word" or len(atom.text.strip()) < 2 or atom.sub:
        return None
    if atom.text.isupper() or atom.text in SIMILARITY_NUMBERS or "const" in atom.text:
        return None
    is_beside = any(other and not other.mark and other.kind != "number" for other in (site.beside(-1), after))
    is_applied = after is not None and after.kind == "fence" and after.start not in site.reading.factored
    if (is_beside and not is_applied) or "," in atom.text:
        return "this word could be a factor, an operator or text; add \\cdot to a factor"
    return "this unit follows no number; put it after one, or in the text" if unit_of((atom,)) else None


def _number_after_name(site: Site) -> str | None:
    after, last = site.beside(1), site.beside(2)
    if not after or not site.is_symbol(site.atom):
        return None
    if after.kind == "number" and after.is_bare and (last is None or last.mark in SIGNS) and not site.follows_function:
        return "this number could be a factor or an index; add \\cdot to a factor"
    return None


def _star_of_name(site: Site) -> str | None:
    """The star of P* + Q is no product."""
    before, after = site.beside(-1), site.beside(1)
    is_loose = (
        site.atom.mark == r"\cdot" and not site.atom.gap and after is not None and after.mark in SIGNS and after.gap
    )
    return (
        "this star could be a product or a part of a name; write ^* for that"
        if is_loose and site.is_symbol(before)
        else None
    )


def _wide_gap(site: Site) -> str | None:
    before = site.beside(-1)
    if before and site.atom.gap == WIDE and not before.mark and site.is_symbol(site.atom):
        return "this could be a factor or the start of another formula; add \\cdot or a comma"
    return None


RULES = (
    _chemical_formula,
    _superscript,
    _differential,
    _run_of_letters,
    _spilt_subscript,
    _short_word,
    _similarity_number,
    _words_in_a_row,
    _number_after_name,
    _star_of_name,
    _wide_gap,
)
