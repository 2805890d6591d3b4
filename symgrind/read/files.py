"""Users' text files, in whatever encoding their editor or spreadsheet chose."""

import codecs
from pathlib import Path

from symgrind.model.errors import InputError, Place

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251"]


def read_text(path: Path, limit: int | None = None) -> str:
    """The text of a file of at most `limit` bytes, with `\\n` for each line end."""
    place = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(-1 if limit is None else limit + 1)
    except OSError as error:
        raise InputError(f"cannot read this file ({error.strerror}); check the path", place) from None
    if limit is not None and len(data) > limit:
        raise InputError(f"larger than the limit of {limit:,} bytes; split it", place)
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError("not text in a known encoding; save it as UTF-8", place)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """The encoding of a file, from its bytes or the first of them."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data:  # UTF-16 with no mark: the zeros are the high bytes of ASCII characters
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        guess = from_bytes(data, cp_isolation=_CODE_PAGES).best()
        return guess.encoding if guess else _CODE_PAGES[0]
    return "utf-8"
