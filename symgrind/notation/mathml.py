"""Formulas written as MathML Core, which browsers draw with no script."""

import unicodedata
from collections.abc import Sequence
from html import escape
from itertools import groupby

from symgrind.notation import glyphs
from symgrind.notation.boxes import Box

_THIN = '<mspace width="0.17em"/>'
_BETWEEN = {"": "", " ": _THIN, "·": "<mo>⋅</mo>", "×": '<mo form="infix">×</mo>'}
_BETWEEN |= {"  ": '<mspace width="0.5em"/>', "    ": '<mspace width="2em"/>'}
_SPACED = ("operator", "relation", "sign", "slash", "comma", "space", "delimiter")


def mathml(box: Box, display: bool = False) -> str:
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{_row(box.items)}</math>"


def _row(items: Sequence[Box]) -> str:
    pieces, before = [], None
    for marked, run in groupby(items, lambda item: item.marked):
        text = ""
        for item in run:
            text += (_THIN if before and _needs_space(before, item) else "") + _item(item)
            before = item if item.kind != "times" or item.text else before
        pieces.append(f'<mrow class="mark">{text}</mrow>' if marked else text)
    return "".join(pieces)


def _needs_space(before: Box, after: Box) -> bool:
    """TeX sets the name of a function off from its neighbours. Browsers do not."""
    if before.kind in (*_SPACED, "times") or after.kind in (*_SPACED, "times"):
        return False
    named = [box.nucleus.kind == "function" or box.nucleus.text in ("lim", "root") for box in (before, after)]
    return named[1] or (named[0] and after.kind != "fence")


def _one(box: Box) -> str:
    single = len(box.items) == 1 and box.kind not in ("times", "space")
    return _row(box.items) if single else f"<mrow>{_row(box.items)}</mrow>"


def _item(box: Box) -> str:
    text = escape(box.text)
    match box.kind:
        case "letter" | "function":
            upright = len(text) == 1 and (box.kind == "function" or (text.isupper() and not text.isascii()))
            return f'<mi mathvariant="normal">{text}</mi>' if upright else f"<mi>{text}</mi>"
        case "number":
            return f"<mn>{text}</mn>"
        case "word":
            return "<mtext>{}</mtext>".format(text.replace(" ", "\u00a0"))
        case "large" if text.isalpha():
            return f'<mo movablelimits="true" lspace="0" rspace="0">{text}</mo>'
        case "large":
            return f"<mo>{text}</mo>"
        case "operator" | "relation":
            return f'<mo form="infix" stretchy="false">{text}</mo>'
        case "sign" | "slash":
            return f'<mo lspace="0" rspace="0">{text}</mo>'
        case "comma":
            return f'<mo lspace="0">{text}</mo>' if text == "." else "<mo>,</mo>"
        case "times" | "space":
            return _BETWEEN[box.text]
        case "delimiter":
            size = "2.4em" if box.is_tall else "1.2em"
            return f'<mo stretchy="true" symmetric="true" minsize="{size}" maxsize="{size}">{text}</mo>'
        case "fraction":
            return "<mfrac>{}{}</mfrac>".format(*map(_full_size, box.parts))
        case "root":
            radicand, degree = map(_one, box.parts)
            return f"<mroot>{radicand}{degree}</mroot>" if box.parts[1] else f"<msqrt>{radicand}</msqrt>"
        case "scripts":
            return _scripts(*box.parts)
        case "fence":
            return _fenced(
                _one(box.parts[0]), box.text, box.is_tall or any(i.kind == "root" for i in box.parts[0].items)
            )
        case "matrix":
            lines = ("".join(f"<mtd>{_full_size(cell)}</mtd>" for cell in line.parts) for line in box.parts)
            style = ' class="cases"' if box.text == "{" else ""
            return _fenced(f"<mtable{style}><mtr>{'</mtr><mtr>'.join(lines)}</mtr></mtable>", box.text, True)
        case "accent":
            wide = "true" if box.text.startswith(("wide", "over")) else "false"
            mark = f'<mo stretchy="{wide}">{glyphs.ACCENTS[box.text]}</mo>'
            return f'<mover accent="true">{_one(box.parts[0])}{mark}</mover>'
        case "font":
            return f"<mi>{''.join(_styled(character, glyphs.FONTS[box.text]) for character in box.parts[0].text)}</mi>"
    return f"<mrow>{_row(box.parts)}</mrow>"


def _full_size(box: Box) -> str:
    return f'<mrow displaystyle="true">{_row(box.items)}</mrow>' if box.is_tall else _one(box)


def _scripts(base: Box, below: Box, above: Box) -> str:
    stacked = base.kind == "large" and base.text != "∫"
    tags = ("munder", "mover", "munderover") if stacked else ("msub", "msup", "msubsup")
    tag = tags[2 if below and above else 0 if below else 1]
    inside = "".join(_one(part) for part in (below, above) if part)
    return f"<{tag}>{_one(base)}{inside}</{tag}>" if inside else _one(base)


def _fenced(inside: str, brackets: str, grows: bool) -> str:
    left, *right = (f'<mo stretchy="{str(grows).lower()}" lspace="0" rspace="0">{mark}</mo>' for mark in brackets)
    return f"<mrow>{left}{inside}{''.join(right)}</mrow>"


def _styled(character: str, style: str) -> str:
    """MathML Core has no bold or script type: Unicode has an alphabet for each, some of whose letters stand apart."""
    name = unicodedata.name(character, "").removeprefix("LATIN ").removeprefix("GREEK ").replace("LETTER ", "")
    for candidate in (f"MATHEMATICAL {style} {name}", f"{style.replace('FRAKTUR', 'BLACK-LETTER')} {name}"):
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return escape(character)
