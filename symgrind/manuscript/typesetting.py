"""An author's own formula as MathML, from its atoms, so that a page shows what the manuscript prints."""

from __future__ import annotations

from html import escape

from symgrind.read.latex.atoms import Atom, Row, lay_out, split
from symgrind.read.latex.lexemes import Unreadable
from symgrind.read.latex.tokens import THIN
from symgrind.read.latex.vocabulary import BRACKETS, FUNCTION_NAMES, SYNONYMS

_CHARACTERS = {command: character for character, command in reversed(SYNONYMS.items()) if not character.isascii()}
_CHARACTERS |= {r"\circ": "∘", r"\prod": "∏", r"\%": "%", r"\{": "{", r"\}": "}", r"\hbar": "ℏ", r"\ell": "ℓ"}
_CHARACTERS |= {r"\lfloor": "⌊", r"\rfloor": "⌋", r"\lceil": "⌈", r"\rceil": "⌉", r"\iint": "∬", r"\iiint": "∭"}
_CHARACTERS |= {r"\dd": "d", r"\left.": "", r"\rvert": "|", r"\otimes": "⊗", r"\varkappa": "ϰ", r"\vartheta": "ϑ"}
_ACCENTS = {r"\bar": "‾", r"\hat": "^", r"\tilde": "~", r"\dot": "˙", r"\ddot": "¨", r"\vec": "→", r"\check": "ˇ"}
_AROUND = {"pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|"), "cases": ("{", "")}


def typeset(latex: str) -> str:
    """What cannot be laid out is shown as its source."""
    try:
        return f'<math displaystyle="true">{_row(lay_out(latex))}</math>'
    except Unreadable:
        return f"<code>{escape(latex)}</code>"


def _row(row: Row) -> str:
    shown = (atom for atom in row if atom.mark not in ("&", "\\\\"))
    return (
        "<mrow>"
        + "".join('<mspace width=".17em"/>' * (atom.gap >= THIN) + _scripted(atom) for atom in shown)
        + "</mrow>"
    )


def _scripted(atom: Atom) -> str:
    above = "<mo>′</mo>" * atom.primes + (_row(atom.sup) if atom.sup else "")
    scripts = (_row(atom.sub) if atom.sub else "") + (f"<mrow>{above}</mrow>" if above else "")
    tag = "m" + "sub" * bool(atom.sub) + "sup" * bool(above)
    return f"<{tag}>{_nucleus(atom)}{scripts}</{tag}>" if scripts else _nucleus(atom)


def _character(text: str) -> str:
    return escape(_CHARACTERS.get(text, text))


def _nucleus(atom: Atom) -> str:
    parts = "".join(map(_row, atom.parts))
    if atom.kind == "fault":
        raise atom.refused(atom.text)
    if atom.kind == "environment":
        cells = (
            "".join(f"<mtd>{_row(cell)}</mtd>" for cell in split(line, "&")) for line in split(atom.inside, "\\\\")
        )
        opening, closing = _AROUND.get(atom.text, ("", ""))
        return (
            f"<mrow><mo>{opening}</mo><mtable><mtr>{'</mtr><mtr>'.join(cells)}</mtr></mtable><mo>{closing}</mo></mrow>"
        )
    if atom.kind == "fence":
        closing = "|" if atom.text == r"\left." else BRACKETS.get(atom.text, atom.text)
        return f"<mrow><mo>{_character(atom.text)}</mo>{parts}<mo>{_character(closing)}</mo></mrow>"
    if atom.text in _ACCENTS:
        return f'<mover accent="true">{parts}<mo stretchy="false">{_ACCENTS[atom.text]}</mo></mover>'
    if atom.text in (r"\frac", r"\sqrt"):
        tag = "mfrac" if atom.text == r"\frac" else "mroot" if atom.parts[1:] else "msqrt"
        return f"<{tag}>{parts}</{tag}>"
    if atom.text == r"\binom":
        return f'<mrow><mo>(</mo><mfrac linethickness="0">{parts}</mfrac><mo>)</mo></mrow>'
    if atom.parts:
        return f'<mrow class="bold">{parts}</mrow>' if atom.text == r"\bold" else parts
    if atom.text[1:] in (*FUNCTION_NAMES, "lim") and atom.kind == "mark":
        return f'<mo lspace=".17em" rspace=".17em">{atom.text[1:]}</mo>'
    tag = {"number": "mn", "letter": "mi", "mark": "mi" if atom.text == r"\partial" else "mo"}.get(atom.kind, "mtext")
    return f"<{tag}>{_character(atom.text)}</{tag}>"
