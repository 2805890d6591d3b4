"""Users' text files, in whatever encoding their editor or spreadsheet chose."""

import codecs
import locale
import re
from collections import Counter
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
# A word of two high letters or more, or one that stands alone and is not, in Windows-1252, one of Ø × à é è ÷.
_CYRILLIC = re.compile(
    rb"(?<![A-Za-z\xc0-\xff])(?:[\xc0-\xff]{2,}|(?![\xd8\xd7\xe0\xe9\xe8\xf7])[\xc0-\xff])(?![A-Za-z])"
)
_ACCENTED = re.compile(rb"[A-Za-z]{2}[\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}")
# The ³ of m³ and the like is left out, for in Windows-1250 it is ł.
_BESIDE_LETTERS = re.compile(
    rb"(?!(?<=m)\xb3(?![a-z]))(?:(?<=[A-Za-z\x8a-\xff])[\x8a-\xff]|[\x8a-\xff](?=[A-Za-z\xc0-\xff]))"
)
_ALPHABETS = {
    # French, German, Spanish, Portuguese, Italian, Catalan, the Nordic languages, Icelandic, Estonian, Dutch.
    "cp1252": (
        "àâçéèêëîïôœùûü",
        "äöüßé",
        "áéíñóúü¿¡",
        "àáâãçéêíóôõúºª",
        "àèéìòù",
        "àçèéíïòóúü",
        "æøåäöé",
        "áðéíóúýþæö",
        "äöõüšž",
        "éèëïö",
    ),
    # Polish, Czech, Slovak, Hungarian, Slovene and Croatian, Romanian.
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
}
# Places in a word where the Western letter never stands: è before a vowel, ê before d or k, ñ before a consonant.
_CENTRAL = re.compile(
    rb"[\xc8\xe8][aiouk]|\xe8n[aioy]|(?<![A-Za-z\xc0-\xff])[\xc8\xe8](?!re)[a-z]|\xea[dkbgzs]"
    rb"|\xf1(?![aeiou\xe1\xe9\xed\xf3\xfa])|\xec[a-z]|[a-z]\xf9[a-z]|[pt]\xf8[eia]|i\xe6(?![a-z])|\xf5(?![a-z])"
)
# Each double-byte code page, and the part that its standard gives to signs, alphabets and everyday characters.
_EVERYDAY = {
    "cp949": re.compile(rb"[\xa1\xa3\xac\xb0-\xc8][\xa1-\xfe]"),  # Korean
    "cp932": re.compile(rb"[\x81-\x84\x88-\x98]."),  # Japanese
    "cp936": re.compile(rb"[\xa1\xa3\xa6\xa7\xb0-\xd7][\xa1-\xfe]"),  # simplified Chinese
    "euc-jp": re.compile(rb"[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]"),
    "cp950": re.compile(rb"[\xa1\xa4-\xc6]."),  # traditional Chinese
}
_WIDE_WORD = re.compile(r"[\u0391-\u0451\u3000-\ud7ff\uff01-\uff5e]{2,}")
# Words in Cyrillic capitals, with the signs of such a text, may be valid pairs of bytes too.
_CAPITALS = re.compile(rb"[\x00-\x7f\x85\x93\x94\x96\x97\xa0\xa8\xaa\xab\xaf\xb2\xb9\xbb\xc0-\xdf]*")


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
        text = data.decode(encoding_of(data + b"\n" * (b"\0" not in data)))  # a whole file has no letter cut short
    except UnicodeDecodeError as error:
        text, place = "\0", Place(str(path), data.count(b"\n", 0, error.start) + 1)
    if "\0" in text:
        raise InputError("not text in a known encoding; save it as UTF-8", place)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """The encoding of a file, from its bytes or the first of them."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 50 * data.count(0) > len(data):  # UTF-16 with no mark: the zeros are the high bytes of ASCII characters
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        mended = data.decode(errors="ignore")  # UTF-8 with a stray byte is still UTF-8, and no code page
        sound, stray = len(mended.encode()) - len(mended), len(data) - len(mended.encode())
        return "utf-8" if sound > 2 * stray else _double_byte_page(data) or _code_page(data)
    return "utf-8"


def _double_byte_page(data: bytes) -> str | None:
    """The East Asian code page in which all the bytes pair, and make words of everyday characters."""
    shares = {}
    for page, everyday in _EVERYDAY.items():
        try:
            text = codecs.getincrementaldecoder(page)().decode(data)
        except UnicodeDecodeError:
            continue
        wide = Counter(re.sub(r"[\0-\x7f]+", "", text))
        usual = sum(count for char, count in wide.items() if everyday.fullmatch(char.encode(page, "replace")))
        if 2 * sum(map(len, _WIDE_WORD.findall(text))) > wide.total():
            shares[page] = usual / wide.total()
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] > 0.8 and not _CAPITALS.fullmatch(data) else None


def _code_page(data: bytes) -> str:
    """Cyrillic letters make words of their own, while accented Latin ones stand among plain letters.

    Statistics of the whole text do not serve: a manuscript is mostly LaTeX, and a table mostly digits.
    """
    cyrillic, latin = len(_CYRILLIC.findall(data)), len(_ACCENTED.findall(data))
    if cyrillic > latin:
        return "cp1251"
    letters = b"".join(_BESIDE_LETTERS.findall(data))
    western, central = (_fit(letters.decode(page, "replace").lower(), _ALPHABETS[page]) for page in _ALPHABETS)
    if central == western:  # each byte is a letter of one language in both: č is è, and ę is ê
        return "cp1250" if _CENTRAL.search(data) or locale.getencoding() == "cp1250" else "cp1252"
    return "cp1250" if central > western else "cp1252"


def _fit(letters: str, alphabets: tuple[str, ...]) -> int:
    """How many of the letters one language has."""
    counts = Counter(letters)
    return max(sum(counts[letter] for letter in alphabet) for alphabet in alphabets)
