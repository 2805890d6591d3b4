"""Formulas on one line of Unicode, in the paper's symbols, for terminals and docstrings: τ = B·ln(Π/y₀)."""

from collections.abc import Sequence

from symgrind.notation import glyphs
from symgrind.notation.boxes import Box

_BELOW = {plain: small for small, plain in glyphs.SUBSCRIPTS.items() if plain.isdigit()}
_ABOVE = {plain: small for small, plain in glyphs.SUPERSCRIPTS.items() if plain.isdigit() or plain in "+−"} | {"′": "′"}
_JOINTS = ("operator", "relation", "sign", "comma", "space")


def linear(box: Box) -> str:
    return _row(box.items).strip()


def _row(items: Sequence[Box]) -> str:
    text = ""
    for index, item in enumerate(items):
        neighbours = [items[i] for i in (index - 1, index + 1) if 0 <= i < len(items)]
        piece = _item(item)
        if item.kind == "fraction" and any(other.kind not in _JOINTS for other in neighbours):
            piece = f"({piece})"
        if index and _needs_space(items[index - 1], item):
            text += " "
        text += piece
    return text


def _needs_space(before: Box, after: Box) -> bool:
    """Nothing else shows where a name or an index ends: ln x, K_p V."""
    if {before.kind, after.kind} & {*_JOINTS, "times", "slash"}:
        return False
    if before.nucleus.kind == "large" or after.nucleus.kind in ("function", "large"):
        return True
    is_open = before.nucleus.kind == "function" or before.kind == "root" or bool({"_", "^"} & set(_item(before)))
    return is_open and after.kind != "fence"


def _closed(box: Box, *loose: str) -> str:
    """In brackets, if it holds a sum or one of the `loose` kinds."""
    kinds = {item.nucleus.kind if item.nucleus.kind == "large" else item.kind for item in box.items}
    return f"({linear(box)})" if kinds & {"operator", "relation", "fraction", "slash", "large", *loose} else linear(box)


def _script(box: Box, mark: str, small: dict[str, str]) -> str:
    text = linear(box)
    if all(character in small for character in text):
        return "".join(small[character] for character in text)
    is_one = len(box.items) == 1 and box.kind != "fraction"
    is_name = mark == "_" and not {item.kind for item in box.items} & {"operator", "relation", "slash", "comma"}
    return mark + (text.replace(" ", "") if is_one or is_name else f"({text.replace(', ', ',')})")


def _item(box: Box) -> str:
    match box.kind:
        case "operator" | "relation":
            return f" {box.text} "
        case "times":
            return "×" if box.text == "×" else "·"
        case "comma":
            return f"{box.text} "
        case "space":
            return " "
        case "fraction":
            above, below = box.parts
            return f"{_closed(above)}/{f'({linear(below)})' if below.kind == 'row' else _closed(below)}"
        case "root":
            radicand, degree = box.parts
            inside = f"({linear(radicand)})" if radicand.kind == "row" else _closed(radicand)
            return f"{_script(degree, '^', _ABOVE)}√{inside}"
        case "scripts":
            return _row(box.parts[0].items) + _script(box.parts[1], "_", _BELOW) + _script(box.parts[2], "^", _ABOVE)
        case "fence":
            return f"{box.text[0]}{linear(box.parts[0])}{box.text[1]}"
        case "matrix":
            between = ", " if box.text == "()" else " "
            return f"[{'; '.join(between.join(map(linear, line.parts)) for line in box.parts)}]"
        case "accent":
            return linear(box.parts[0]) + glyphs.COMBINING[glyphs.ACCENTS[box.text]]
    return _row(box.parts) if box.parts and box.kind != "delimiter" else box.text
