"""Text for a terminal that cannot show it."""

import codecs
import unicodedata

HANDLER = "symgrind.spelled"
_SIGNS = {
    "−": "-",
    "–": "-",
    "—": "-",
    "·": "*",
    "×": "x",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "±": "+/-",
    "→": "->",
    "∞": "oo",
    "√": "sqrt",
    "°": " deg",
    "µ": "u",
    "′": "'",
    "’": "'",
    "‘": "'",
    "“": '"',
    "”": '"',
    "∫": "integral ",
    "∂": "d",
    "⁻": "^-",
    "⁄": "/",
    "²": "^2",
    "³": "^3",
}


def _spelled(letter: str) -> str:
    """A sign in ASCII, a Greek letter by its name, a letter without its accent; else its escape."""
    plain = "".join(_SIGNS.get(part, part) for part in _SIGNS.get(letter) or unicodedata.normalize("NFKD", letter))
    plain = "".join(part for part in plain if not unicodedata.combining(part))
    words = unicodedata.name(plain[:1] or " ", "").split()
    if words[:1] == ["GREEK"]:
        name = words[-1].replace("LAMDA", "LAMBDA")
        return name.title() if "CAPITAL" in words else name.lower()
    return plain.encode("ascii", "backslashreplace").decode()


def _replace(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


codecs.register_error(HANDLER, _replace)
