"""A symbol, or a formula in a note, from the LaTeX that a user gave for it.

Only letters, signs, scripts, fractions and roots are understood. Anything else is shown as the text that it is, so it
never reaches TeX.
"""

import re
import unicodedata
from functools import cache

from symgrind.notation import glyphs
from symgrind.notation.boxes import COMMA, EMPTY, SLASH, THIN, Box, fence, row, scripts, word

_CHARACTERS = {command: character for character, command in glyphs.COMMANDS.items()}
_CHARACTERS |= {r"\le": "≤", r"\ge": "≥", r"\rightarrow": "→", r"\dots": "…", "*": "∗", r"\|": "‖", r"\bot": "⊥"}
_UPRIGHT = {"mathrm", "operatorname", "text", "textrm", "textup", "textnormal", "mbox", "textit"}
_ALIASES = {"bm": "boldsymbol", "textbf": "mathbf", "mathscr": "mathcal", "dfrac": "frac", "tfrac": "frac"}
_IGNORED = {r"\left", r"\right", r"\!", r"\mathit", r"\displaystyle"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[0-9]|[^\W\d_]|\s+|.", re.DOTALL)
_MAX_LENGTH = 200
_DECIMAL_COMMA = "\u066b"


class _NotASymbol(Exception):
    pass


@cache
def symbol(latex: str) -> Box:
    text = unicodedata.normalize("NFC", latex).strip()
    if len(text) > 2 and text[0] == text[-1] == "$" and text.count("$") == 2:
        text = text[1:-1]
    try:
        box = _Reader(text).whole() if len(text) <= _MAX_LENGTH else EMPTY
    except _NotASymbol:
        box = EMPTY
    if not box:
        return word(latex)
    is_formula = any(item.kind in ("operator", "sign", "slash", "times") for item in box.items)
    return Box("symbol", parts=box.parts) if box.kind == "row" and not is_formula else box


def formula(latex: str) -> Box | None:
    """None if it cannot be set."""
    text = re.sub(r"(?<=\d)\{,\}(?=\d)", _DECIMAL_COMMA, unicodedata.normalize("NFC", latex))
    try:
        return (_FormulaReader(text).row("") or None) if len(text) <= 2 * _MAX_LENGTH else None
    except (_NotASymbol, RecursionError):
        return None


class _Reader:
    def __init__(self, text: str) -> None:
        self.tokens = _TOKEN.findall(text)[::-1]

    def whole(self) -> Box:
        box = self.row("")
        if any(item.kind == "relation" for item in box.items):
            raise _NotASymbol
        return box

    def take(self) -> str:
        """The next token that counts, or nothing at the end."""
        while self.tokens and (self.tokens[-1].isspace() or self.tokens[-1] in _IGNORED):
            self.tokens.pop()
        return self.tokens.pop() if self.tokens else ""

    def row(self, end: str) -> Box:
        items: list[Box] = []
        while (token := self.take()) != end:
            if token in (r"\rm", r"\bf"):
                rest = self.row(end)
                return row(*items, _upright(rest) if token == r"\rm" else _in_font("mathbf", rest))
            if token in ("_", "^", "'") or token in glyphs.SUBSCRIPTS or token in glyphs.SUPERSCRIPTS:
                items.append(self.scripted(items.pop() if items else EMPTY, token))
                continue
            item = self.item(token)
            if item.kind == "operator" and (not items or items[-1].kind in ("operator", "relation")):
                item = Box("sign", item.text)
            if items and item.kind == items[-1].kind and item.kind in ("word", "number"):
                item = Box(item.kind, items.pop().text + item.text)
            items.append(item)
        return row(*items)

    def scripted(self, base: Box, token: str) -> Box:
        typed = (glyphs.SUBSCRIPTS | glyphs.SUPERSCRIPTS | {"'": "′"}).get(token)
        script = self.item(typed) if typed else self.argument()
        parts = list(base.parts) if base.kind == "scripts" else [_grouped(base), EMPTY, EMPTY]
        place = 1 if token == "_" or token in glyphs.SUBSCRIPTS else 2
        parts[place] = row(parts[place], script)
        return scripts(*parts)

    def argument(self) -> Box:
        return self.item(self.take())

    def item(self, token: str) -> Box:
        if token == "{":
            return self.row("}")
        if token in ("(", "["):
            brackets = "()" if token == "(" else "[]"
            return fence(self.row(brackets[1]), brackets)
        character = _CHARACTERS.get(token, token.translate(glyphs.TWINS))
        if character.startswith("\\"):
            return self.command(_ALIASES.get(token[1:], token[1:]))
        if character in ("", "}", ")", "]", "_", "^"):
            raise _NotASymbol
        if character in ("∑", "∏"):
            return Box("letter", "Σ" if character == "∑" else "Π")
        if character in glyphs.LETTERS or (character.isascii() and character.isalpha()):
            return Box("letter", character)
        if character in glyphs.OPERATORS:
            return Box("times" if character in "·×" else "operator", character)
        if character in glyphs.RELATIONS:
            return Box("relation", character)
        if character in "0123456789.":
            return Box("number", character)
        return {",": COMMA, "/": SLASH, "~": THIN}.get(character) or word(character)

    def command(self, name: str) -> Box:
        if name in _UPRIGHT:
            return self.text() if name.startswith(("text", "mbox")) else _upright(self.argument())
        if name in glyphs.ACCENTS:
            return Box("accent", name, (self.argument(),))
        if name in glyphs.FONTS:
            return _in_font(name, self.argument())
        if name == "frac":
            return Box("fraction", parts=(self.argument(), self.argument()))
        if name == "sqrt":
            return Box("root", parts=(self.argument(), EMPTY))
        if name in (",", ";", ":", " ", "quad"):
            return THIN
        if name in glyphs.FUNCTIONS or name in tuple("&%$#_{}"):
            return word(name)
        raise _NotASymbol

    def text(self) -> Box:
        first = self.take()
        found = [] if first == "{" else [first]
        while first == "{" and (token := self.tokens.pop() if self.tokens else "") != "}":
            found.append(token)
            if not token:
                break
        if any(token in ("", "{") or (token[0] == "\\" and token[1:] not in tuple("&%$#_{} ")) for token in found):
            raise _NotASymbol
        return word("".join(token[-1] for token in found))


class _FormulaReader(_Reader):
    """In a formula ln is a function and ∑ a sum, except inside an index."""

    def item(self, token: str) -> Box:
        character = _CHARACTERS.get(token, token)
        if character in ("∑", "∏", "∫"):
            return Box("large", character)
        if token[:1] == "\\" and token[1:] in glyphs.FUNCTIONS - {"min", "max"}:
            return Box("large" if token == r"\lim" else "function", token[1:])
        return Box("number", ",") if token == _DECIMAL_COMMA else super().item(token)


def _grouped(box: Box) -> Box:
    return Box("symbol", parts=box.parts) if box.kind == "row" else box


def _upright(box: Box) -> Box:
    if all(item.kind in ("letter", "word", "number") and item.text not in glyphs.LETTERS for item in box.items):
        return word("".join(item.text for item in box.items))
    return row(*map(_upright, box.parts)) if box.kind == "row" else box.holding(map(_upright, box.parts))


def _in_font(font: str, box: Box) -> Box:
    if box.kind in ("letter", "number"):
        return Box("font", font, (box,))
    return row(*(_in_font(font, part) for part in box.parts)) if box.kind == "row" else box
