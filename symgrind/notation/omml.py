"""Formulas written as Office Math (ECMA-376, part 1, 22.1), which Word shows and edits as its own equations."""

from collections.abc import Sequence
from html import escape
from itertools import groupby

from symgrind.notation import glyphs
from symgrind.notation.boxes import Box

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_BETWEEN = {"": "", " ": "\u2009", "  ": "\u2002", "    ": "\u2003\u2003", "·": "⋅", "×": "×"}
_ALPHABETS = {
    "mathbf": '<m:sty m:val="b"/>',
    "boldsymbol": '<m:sty m:val="bi"/>',
    **{
        name: f'<m:scr m:val="{script}"/><m:sty m:val="p"/>'
        for name, script in (
            ("mathcal", "script"),
            ("mathbb", "double-struck"),
            ("mathfrak", "fraktur"),
            ("mathsf", "sans-serif"),
            ("mathtt", "monospace"),
        )
    },
}
_UPRIGHT, _WORDS = '<m:sty m:val="p"/>', "<m:nor/>"
_ENDS_A_TERM = ("operator", "relation", "comma")


def omml(box: Box) -> str:
    return f"<m:oMath>{_row(box.items)}</m:oMath>"


def _run(text: str, style: str = "") -> str:
    properties = f"<m:rPr>{style}</m:rPr>" if style else ""
    return f'<m:r>{properties}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>' if text else ""


def _element(name: str, properties: str = "", **parts: str) -> str:
    inside = "".join(f"<m:{part}>{content}</m:{part}>" for part, content in parts.items())
    return f"<m:{name}>{f'<m:{name}Pr>{properties}</m:{name}Pr>' if properties else ''}{inside}</m:{name}>"


def _row(items: Sequence[Box]) -> str:
    """A sum or an integral holds the rest of its term, and a function its argument."""
    pieces: list[tuple[bool, str]] = []
    at = 0
    while at < len(items):
        item, end = items[at], at + 1
        if item.nucleus.kind == "large":
            end = next((i for i in range(end, len(items)) if items[i].kind in _ENDS_A_TERM), len(items))
        elif item.nucleus.kind == "function" and end < len(items) and items[end].kind not in _ENDS_A_TERM:
            end += 1
        # A sign at the edge of a row or of a mark has no operand there, which LibreOffice takes for a mistake.
        is_bare = at in (0, len(items) - 1) or (item.marked and not (items[at - 1].marked and items[at + 1].marked))
        is_bare &= item.kind in ("operator", "relation", "times", "slash") or (
            item.kind == "sign" and (item.marked or not items[1:])
        )
        operand = _row(items[at + 1 : end])
        text = _applied(item, operand) if operand else _run(_spaced(item), _WORDS) if is_bare else _item(item)
        pieces.append((item.marked, text))
        at = end
    runs = ((marked, "".join(text for _, text in run)) for marked, run in groupby(pieces, lambda piece: piece[0]))
    return "".join(_marked(text) if marked else text for marked, text in runs)


def _marked(text: str) -> str:
    """Shaded, and between double brackets, since LibreOffice shows neither shades nor frames in an equation."""
    return _fenced(text.replace("</w:rPr>", '<w:shd w:val="clear" w:fill="FFE3A3"/></w:rPr>'), "⟦⟧")


def _spaced(sign: Box) -> str:
    return _BETWEEN[sign.text] if sign.kind == "times" else f"\u2005{sign.text}\u2005"


def _applied(head: Box, operand: str) -> str:
    below, above = (_row(part.items) for part in head.parts[1:]) if head.kind == "scripts" else ("", "")
    name = head.nucleus.text
    if head.nucleus.kind == "function":
        return _element("func", fName=_item(head), e=operand)
    if name.isalpha():
        return _element("func", fName=_element("limLow", e=_run(name, _UPRIGHT), lim=below), e=operand)
    hidden = '<m:subHide m:val="1"/>' * (not below) + '<m:supHide m:val="1"/>' * (not above)
    properties = f'<m:chr m:val="{name}"/><m:limLoc m:val="{"subSup" if name == "∫" else "undOvr"}"/>{hidden}'
    return _element("nary", properties, sub=below, sup=above, e=operand)


def _item(box: Box) -> str:
    parts = [] if box.kind == "matrix" else [_row(part.items) for part in box.parts]
    match box.kind:
        case "letter" if box.text.isalpha():
            return _run(box.text, _UPRIGHT * (box.text.isupper() and not box.text.isascii()))
        case "letter" if box.text in "∞⋯":
            return _run(box.text)
        case "word" | "letter" | "delimiter":
            return _run(box.text, _WORDS)
        case "number":  # Word would set a decimal comma as it does one in a list
            return _run(box.text, "" if box.text.replace(".", "").isdigit() else _WORDS)
        case "function" | "large":
            return _run(box.text, _UPRIGHT)
        case "times" | "space":
            return _run(_BETWEEN[box.text], "" if box.text in ("·", "×") else _WORDS)
        case "operator" | "relation" | "sign" | "slash" | "comma":
            return _run(box.text)
        case "fraction":
            return _element("f", num=parts[0], den=parts[1])
        case "root":
            return _element("rad", "" if parts[1] else '<m:degHide m:val="1"/>', deg=parts[1], e=parts[0])
        case "scripts" if box.parts[2] and all(item.text == "′" for item in box.parts[2].items):
            # The glyph is small and raised already. As a superscript, LibreOffice makes a speck of it.
            primed = parts[0] + _run("′" * len(box.parts[2].items), _WORDS)
            return _element("sSub", e=primed, sub=parts[1]) if parts[1] else primed
        case "scripts":
            scripts = {name: part for name, part in zip(("sub", "sup"), parts[1:], strict=True) if part}
            name = "s" + "".join(map(str.title, scripts))
            return _element(name, e=parts[0] or _run("\u200b", _WORDS), **scripts) if scripts else parts[0]
        case "fence":
            return _fenced(parts[0], box.text)
        case "matrix":
            lines = ("".join(f"<m:e>{_row(cell.items)}</m:e>" for cell in line.parts) for line in box.parts)
            return _fenced(f"<m:m><m:mr>{'</m:mr><m:mr>'.join(lines)}</m:mr></m:m>", box.text)
        case "accent":
            return _element("acc", f'<m:chr m:val="{glyphs.COMBINING[glyphs.ACCENTS[box.text]]}"/>', e=parts[0])
        case "font":
            return _run(box.parts[0].text, _ALPHABETS[box.text])
    return "".join(parts) if box.kind != "symbol" else _row(box.parts)


def _fenced(inside: str, brackets: str) -> str:
    return _element("d", f'<m:begChr m:val="{brackets[0]}"/><m:endChr m:val="{brackets[1:]}"/>', e=inside)
