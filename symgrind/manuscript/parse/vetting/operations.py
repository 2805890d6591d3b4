"""Signs and letters that may be operators, and operations whose reach is in doubt."""

from __future__ import annotations

from itertools import pairwise

from symgrind.manuscript.parse.usage import is_marked_vector, letter_of, stem
from symgrind.manuscript.parse.vetting.site import Site
from symgrind.read.latex.atoms import every_atom, marks, split
from symgrind.read.latex.calls import function_at
from symgrind.read.latex.names import is_latin, is_name, key_of
from symgrind.read.latex.reading import Cursor
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import OPERATORS, SIGNS, SIMILARITY_NUMBERS, TIMES


def _change(site: Site) -> str | None:
    """The δ of a variation, a Δ with scripts and a D may be operators."""
    atom, after = site.atom, site.beside(1)
    if (
        atom.text == r"\frac"
        and all(part[0].text in (r"\Delta", r"\delta") for part in atom.parts)
        and not atom.inside[1:]
    ):
        return (
            "this could be a quotient or an operator; put what it acts on above the line" if atom.parts[1][1:] else None
        )
    is_before_operand = after is not None and (
        after.kind == "operator" or bool(function_at(Cursor(site.row, site.at + 1))[0])
    )
    is_before_operand |= after is not None and after.mark in TIMES and stem((atom,)) not in site.usage.lone
    if atom.text == r"\Delta" and site.is_symbol(atom) and is_before_operand:
        return "\\Delta could be a factor or a difference here; add brackets, or \\cdot"
    if not site.is_symbol(atom) or not after or after.gap >= THIN or not (is_name(after) or after.kind == "fence"):
        return None
    is_operator = atom.text == r"\Delta" and not atom.is_bare
    is_operator |= (
        atom.text == r"\delta" and after.text != "(" and atom.sub is None and not atom.sup and not site.follows_function
    )
    is_operator |= atom.text == "D" and any(map(is_marked_vector, atom.sub or ()))
    is_operator |= key_of((atom,)) in (r"\cal{D}", r"\square") and is_name(after)
    return (
        f"{key_of((atom.bare(),))} could be a factor or an operator here; add \\cdot to a factor"
        if is_operator
        else None
    )


def _lie_derivative(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    is_lie = (
        atom.text == "L" and key_of(atom.sub or ()) in ("f", "g") and after is not None and after.text in tuple("hLV")
    )
    return "this could be a factor or a Lie derivative; add \\cdot to a factor" if is_lie else None


def _primed_matrix(site: Site) -> str | None:
    """The prime of x'Px."""
    atom, after = site.atom, site.beside(1)
    if atom.primes != 1 or not site.is_symbol(atom) or not after or not letter_of(after).isupper():
        return None
    is_form = any(other.text == atom.text and not other.primes for other in split(site.row[site.at :], *SIGNS)[0])
    return "this prime could be a transpose; write ^\\top for one" if is_form and site.usage.has_matrices else None


def _real_part(site: Site) -> str | None:
    atom, after = site.atom, site.beside(1)
    is_word = atom.text.strip() in ("Re", "Im") and site.is_symbol(atom) and atom.is_bare
    if is_word and after and after.mark and after.mark not in OPERATORS and after.mark not in (",", "&", "\\\\"):
        return "Re could be a real part or a Reynolds number; add brackets, or \\cdot"
    if (
        is_word
        and after
        and not after.mark
        and after.text not in SIMILARITY_NUMBERS
        and (after.kind != "fence" or after.start in site.reading.factored)
    ):
        return "Re could be a real part or a Reynolds number; add brackets, or \\cdot"
    return None


def _product_of_vectors(site: Site) -> str | None:
    """Vectors that are not marked as such."""
    atom, before, after = site.atom, site.beside(-1), site.beside(1)
    if atom.mark not in (r"\times", r"\cdot") or not before or not after or atom.start in site.reading.vector_products:
        return None
    if before.mark == r"\nabla":
        return None
    if atom.mark == r"\cdot":
        is_doubtful = after.mark == r"\nabla" and not after.sup and is_name(before) and site.beside(2) is not None
        is_doubtful |= (
            is_name(before)
            and is_name(after)
            and any(a.text == r"\|" and key_of(a.inside) == key_of((after,)) for a in site.formula)
        )
        if site.usage.has_vectors and (is_name(before) or before.kind == "fence") and is_name(after):
            is_doubtful |= before.text == after.text and before.text in (r"\hat", r"\bar")
            is_doubtful |= (letter_of(after) == "n" and r"\nabla" in marks(site.formula)) or key_of(
                (after,)
            ) == r"\hat{n}"
    else:
        operands = [side for side in (before, after) if (is_name(side) and side.kind != "word") or side.kind == "fence"]
        is_numeric = any(part.kind == "number" and not part.text.isdecimal() for part in every_atom(site.row))
        is_doubtful = len(operands) == 2 and not is_numeric and site.usage.has_vectors
        is_doubtful = is_doubtful and not any(a.inside and a.inside[0].kind == "number" for a in operands)
        is_doubtful |= len(operands) == 2 and any(map(is_marked_vector, operands))
    return "this could be a product of numbers or of vectors; mark each vector with \\vec" if is_doubtful else None


def _reach_of_operator(site: Site) -> str | None:
    atom, operand, after = site.atom, site.beside(1), site.beside(2)
    if (
        (atom.mark not in (r"\nabla", r"\partial") and (atom.kind != "operator" or atom.sub))
        or not operand
        or (atom.mark == r"\partial" and not atom.sub)
    ):
        return None
    is_doubtful = key_of(operand.sup or ()) in ("T", r"\top") and is_name(operand)
    is_doubtful |= is_name(operand) and site.is_symbol(after) and after is not None and after.gap < THIN
    is_doubtful |= (
        operand.kind == "fence"
        and atom.kind != "operator"
        and site.is_symbol(after)
        and after is not None
        and after.gap < THIN
    )
    return "cannot tell how far this operator reaches; add brackets" if is_doubtful else None


def _slash(site: Site) -> str | None:
    """a/2 (b + c) and 1/2mv^2 are written for either meaning. No one doubts h/2π or E/kT."""
    before, below, after = site.beside(-1), site.beside(1), site.beside(2)
    if site.atom.mark != "/" or not before or not below or not after or "slash product" not in site.reading.ambiguities:
        return None
    if after.text == r"\pi" and before.kind == below.kind == "number" and before.text != "1":
        return "this could be above or below the slash; use \\frac or brackets"
    if after.mark in OPERATORS or after.gap >= THIN or not (site.is_symbol(after) or after.kind == "fence"):
        return None
    is_coefficient = (before.kind == below.kind == "number") or (before.text == "1" and below.text == "2")
    is_spaced = after.gap > 0 and not below.text.startswith("\\") and below.sub is None
    is_habit = any(is_latin(a) and is_latin(b) and b.gap for a, b in pairwise(site.row[: site.at]))
    is_spaced = is_spaced and (is_coefficient or not is_habit)  # as in p V/k T, where all factors are spaced
    if after.kind == "fence" and is_name(below) and after.start not in site.reading.factored:
        return None
    is_doubtful = after.kind == "fence" or below.kind == "fence" or is_coefficient != is_spaced
    return "this could be above or below the slash; use \\frac or brackets" if is_doubtful else None


def _braced_argument(site: Site) -> str | None:
    """Word takes all that is typed after sin into its argument, and prints no bracket around it."""
    group = site.beside(1)
    if not group or group.kind != "group" or not site.atom.mark or not function_at(Cursor(site.row, site.at))[0]:
        return None
    inner = [n for n in range(1, len(group.inside)) if function_at(Cursor(group.inside, n))[0]]
    is_sum = site.notation.is_word and bool(SIGNS.intersection(marks(group.inside[1:])))
    is_closed = group.inside[0].kind == "fence" and len(group.inside) > 1
    is_doubtful = site.atom.mark != r"\exp" and (inner or is_sum or (is_closed and site.notation.is_word))
    return "cannot tell where the argument ends, as braces print nothing; add brackets" if is_doubtful else None


def _power_of_logarithm(site: Site) -> str | None:
    bracket = site.beside(1)
    is_logarithm = function_at(Cursor(site.row, site.at))[0] in ("ln", "log", "log10", "exp") and not site.atom.sup
    if (
        is_logarithm
        and bracket
        and bracket.kind == "fence"
        and bracket.sup
        and any(map(is_name, every_atom(bracket.inside)))
    ):
        return "the power could be of the function or of its argument; add brackets"
    return None


RULES = (
    _change,
    _lie_derivative,
    _primed_matrix,
    _real_part,
    _product_of_vectors,
    _reach_of_operator,
    _slash,
    _braced_argument,
    _power_of_logarithm,
)
