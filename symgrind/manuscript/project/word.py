"""Word files, through pandoc. Each paragraph becomes one line, with its equations in LaTeX."""

from __future__ import annotations

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.parsers import expat

from symgrind.manuscript.project.source import MATHTYPE, MAX_TEXT, PICTURE, Origin, Source, plain
from symgrind.model.errors import InputError, Place
from symgrind.running.pandoc import pandoc

MAX_UNPACKED = 50_000_000  # bytes of XML; pictures are never unpacked
_MAX_PARTS = 10_000
_MAX_COLUMNS = 63  # Word's own limit
_OBJECT, _IMAGE = "\ue000", "\ue001"  # in place of a MathType object, and of any other picture
_EMBEDDED = re.compile(rb"<w:(object|pict|drawing)\b[^>]*(?<!/)>|</w:(?:object|pict|drawing)>")
_AROUND_DISPLAY = re.compile(rb"</?m:oMathPara(?:Pr)?\b[^>]*>|<m:jc\b[^>]*>")
_WORDS = re.compile(rb"<w:t(?: [^>]*)?>[^<]{20}")
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")  # "Strict Open XML" differs in its namespaces
_UTF16 = {b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_DECLARATION = re.compile(r"\A<\?xml[^>]*>")
_NUMBER = r"\(\s*((?:[A-ZА-Я]\.?)?\d[\d.-]{0,8}[a-zа-я]?)\s*\)"
_DISPLAY = re.compile(
    rf"[\s|]*(?:\$\$?(?P<formula>[^$]+)\$\$?|(?P<image>{_IMAGE}))(?P<rest>[^$|()]{{0,20}}?)[\s|]*(?:{_NUMBER}[\s.|]*)?"
)
_OPERATOR = re.compile(r"\s*(?:[+*=]|\\(?:cdot|times|bullet)\b)")
_LETTER = r"[A-Za-zΑ-ωА-Я]"
# A symbol that is typed in the text, in italics or with a subscript; \x05 and \x06 enclose italics.
_TYPED_SYMBOL = re.compile(
    rf"(?<![\w$\\{{/·^])(?:\x05?([Δ∆]?{_LETTER})\x06?_\{{([^{{}}$]{{1,20}})\}}\x06?|\x05([Δ∆]?[A-Za-zΑ-ω])\x06)(?![\w^])"
)
_TYPED_VALUE = re.compile(
    r"(?<![^\s(|,;:])(?<![=+*/·×∙⋅^-] )(?:\$(?P<symbol>[^$=\s]+)\$|(?P<letter>[A-Za-zΑ-ω])) ?= ?"
    r"(?P<numbers>[-(]?\d(?:[-+*/·×∙⋅() =]|\d|[.,]\d|\^\{-?[\d.,]+\})*+)(?![$_\\√π])"
)


def from_word(path: Path) -> Source:
    package, equations = _without_pictures(path)
    try:
        blocks = json.loads(pandoc(["--from=docx", "--to=json"], package, str(path))[0])["blocks"]
        writer = _Writer()
        lines = list(writer.blocks(blocks))
    except RecursionError:
        raise InputError("its tables or lists nest too deeply; flatten them", Place(str(path))) from None
    text = plain("\n".join(line for _, line in lines))
    if len(text) > MAX_TEXT:
        raise InputError(f"its text is over the limit of {MAX_TEXT:,} characters; split it", Place(str(path)))
    source = Source(text, [Origin(str(path), n) for n, _ in lines] or [Origin(str(path), 1)], "word")
    if (lost := equations - writer.equations) > 0:
        source.is_complete = False
        source.warnings.append(f"{path}: {lost} of Word's equations are not read: they are empty, or in text boxes")
    return source


def _without_pictures(path: Path) -> tuple[bytes, int]:
    """The file's XML, packed again with a mark for each picture, and the number of Word's own equations in it."""
    packed, room, equations = io.BytesIO(), MAX_UNPACKED, None
    try:
        with zipfile.ZipFile(path) as archive, zipfile.ZipFile(packed, "w") as copy:
            for name in dict.fromkeys(archive.namelist()[:_MAX_PARTS]):
                if not name.endswith((".xml", ".rels")):
                    continue
                with archive.open(name) as part:
                    data = part.read(room + 1)
                room -= len(data)
                if room < 0:
                    break
                data = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", _in_utf8(data))
                if re.fullmatch(r"word/document\d*\.xml", name):
                    expat.ParserCreate().Parse(data, True)
                    data = _with_displays_inline(_marked(data))
                    equations = len(re.findall(rb"<m:oMath[ >]", data))
                copy.writestr(name, data)
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, LookupError, ValueError, OSError):
        equations = None
    if room < 0:
        raise InputError(f"it unpacks past the limit of {MAX_UNPACKED:,} bytes; split it", Place(str(path)))
    if equations is None:
        raise InputError("this Word file is damaged; open it in Word, and save it again as .docx", Place(str(path)))
    return packed.getvalue(), equations


def _in_utf8(xml: bytes) -> bytes:
    """The parts of a package may be in UTF-16, which pandoc does not read."""
    if encoding := _UTF16.get(xml[:2]):
        return _DECLARATION.sub("", xml.decode(encoding), count=1).encode()
    return xml


def _marked(xml: bytes) -> bytes:
    pieces, done, start, depth = [], 0, 0, 0
    for tag in _EMBEDDED.finditer(xml):
        start = start if depth else tag.start()
        depth = max(depth + (1 if tag[1] else -1), 0)
        if not depth and b"<m:oMath" not in (embedded := xml[start : tag.end()]):
            mark = _OBJECT if re.search(rb'ProgID="(?:Equation|MathType)', embedded) else _IMAGE
            pieces += [xml[done:start], f"<w:t>{mark}</w:t>".encode()]
            done = tag.end()
    return b"".join(pieces) + xml[done:]


def _with_displays_inline(xml: bytes) -> bytes:
    """Of a paragraph with a display, pandoc keeps the first display alone. So one that shares it is made inline."""
    paragraphs = xml.split(b"</w:p>")
    for n, paragraph in enumerate(paragraphs):
        displays = paragraph.count(b"</m:oMathPara>")
        if displays > 1 or (displays and _WORDS.search(paragraph)):
            paragraphs[n] = _AROUND_DISPLAY.sub(b"", paragraph)
    return b"</w:p>".join(paragraphs)


class _Writer:
    """Lines of Markdown from pandoc's tree, each with the number of its paragraph."""

    def __init__(self) -> None:
        self.paragraphs = self.equations = 0

    def blocks(self, blocks: list[Any]) -> Iterator[tuple[int, str]]:
        for block in blocks:
            kind, content = block["t"], block.get("c")
            if kind in ("Para", "Plain", "Header"):
                self.paragraphs += 1
                text = "# " + self.inlines(content[2]) if kind == "Header" else _displayed(self.inlines(content))
                yield from ((self.paragraphs, text), (self.paragraphs, ""))
            elif kind == "Table":
                yield from self.table(content)
            else:
                yield from self.blocks(list(_blocks_in(content)))

    def table(self, content: list[Any]) -> Iterator[tuple[int, str]]:
        _, caption, _, head, bodies, foot = content
        yield from self.blocks(caption[1])
        spanned: dict[int, int] = {}  # for each column, the rows that a cell above still covers
        for _, cells in (*head[1], *(row for body in bodies for row in (*body[2], *body[3])), *foot[1]):
            first = self.paragraphs + 1
            texts: list[str] = []
            for *_, down, across, blocks in cells:
                while spanned.get(len(texts)):
                    texts.append("")
                across = min(across, _MAX_COLUMNS)
                spanned |= dict.fromkeys(range(len(texts), len(texts) + across), down)
                texts += [" ".join(text for _, text in self.blocks(blocks)).replace("$$", "$").strip()] + [""] * (
                    across - 1
                )
            spanned = {column: rows - 1 for column, rows in spanned.items() if rows > 1}
            row = "| " + " | ".join(texts) + " |"
            yield first, _displayed(row) if re.search(_NUMBER + r"[\s.|]*$", row) else row
        yield self.paragraphs, ""

    def inlines(self, inlines: list[Any]) -> str:
        formulas: list[str] = []
        text = re.sub("\x06( ?)\x05", r"\1", self.text(inlines, formulas)).replace("}_{", "")
        text = _TYPED_SYMBOL.sub(lambda m: f"${m[3]}$" if m[3] else f"${m[1]}_{{{''.join(m[2].split())}}}$", text)
        text = _TYPED_VALUE.sub(_value, re.sub("[\x05\x06]", "", text)).replace("$$", "$ $")
        text = re.sub("\x07( ?)", lambda m: formulas.pop(0) + m[1], text.replace("\x07\x07", "\x07 \x07"))
        return text.replace(_OBJECT, f" ${MATHTYPE}$ ")

    def text(self, inlines: list[Any], formulas: list[str]) -> str:
        pieces = []
        for inline in inlines:
            kind, content = inline["t"], inline.get("c")
            if kind == "Str":
                pieces.append(re.sub(r"[\\\x05-\x07]", " ", content).replace("$", "＄").replace("|", "¦"))
            elif kind == "Math":
                self.equations += 1
                latex = re.sub(rf"\\#\s*{_NUMBER}", r"\\tag{\1}", _plain(content[1]))
                marks = "$$" if content[0]["t"] == "DisplayMath" else "$"
                formulas.append(f" {marks}{latex or ' '}{marks}")
                pieces.append("\x07")
            elif kind in ("Subscript", "Superscript"):
                inner = re.sub("[\x05\x06]", "", self.text(content, formulas))
                pieces.append(f"{'_' if kind == 'Subscript' else '^'}{{{inner}}}")
            elif kind == "Emph":
                pieces.append(re.sub("^([^_^]*)", "\x05\\1\x06", self.text(content, formulas), count=1))
            elif kind in ("Strong", "Underline", "SmallCaps"):
                pieces.append(self.text(content, formulas))
            elif kind in ("Span", "Link", "Quoted", "Cite"):
                pieces.append(self.text(content[1], formulas))
            else:
                pieces.append(" ")
        return "".join(pieces)


def _plain(latex: str) -> str:
    latex = _without_stray_braces(" ".join(latex.split())).replace(r"\$", r"\text{USD}")
    return re.sub(r"\\left\((\s*[\d.]+\s*)\\right\)", r"(\1)", latex) + " " * latex.endswith("\\")


def _without_stray_braces(latex: str) -> str:
    """Word takes all that was typed before a script as its base, as in `{(a}_1 + b)`. The braces print nothing."""
    characters, opened = list(latex), []  # where each group opens, and how many brackets are open in it
    for found in re.finditer(r"\\.|[{}()]", latex):
        if found[0] == "{":
            opened.append([found.start(), 0])
        elif found[0] in "()" and opened:
            opened[-1][1] += 1 if found[0] == "(" else -1
        elif found[0] == "}" and opened:
            start, brackets = opened.pop()
            if latex[found.end() : found.end() + 1] in ("_", "^") and (brackets or _OPERATOR.match(latex, start + 1)):
                is_argument = latex[start - 1 : start] in ("_", "^")
                characters[start], characters[found.start()] = "{}" if is_argument else "  "
            if opened:
                opened[-1][1] += brackets
    return "".join(characters)


def _value(found: re.Match[str]) -> str:
    """`D = 0,4` or `F = 12·3 = 36`, typed as text. What goes on in letters is left as text."""
    numbers = found["numbers"].rstrip(" ")
    if numbers.count(")") > numbers.count("(") and numbers.endswith(")"):
        numbers = numbers[:-1]
    if not re.search(r"[\d)}]$", numbers) or numbers.count("(") != numbers.count(")"):
        return found[0]
    return f"${found['symbol'] or found['letter']} = {numbers}${found['numbers'][len(numbers) :] or ' '}"


def _blocks_in(content: Any) -> Iterator[Any]:
    for part in content if isinstance(content, list) else ():
        if isinstance(part, dict) and part["t"] in ("Para", "Plain", "Header", "Table", "Div", "BlockQuote"):
            yield part
        else:
            yield from _blocks_in(part.get("c") if isinstance(part, dict) else part)


def _displayed(line: str) -> str:
    """A formula that is alone on its line is a display, and a picture with an equation's number is a formula."""
    found = _DISPLAY.fullmatch(line)
    number = found[4] if found else None
    if not found or (found["image"] and not number):
        return line.replace(_IMAGE, " ")
    tag = f"\\tag{{{number}}}" if number else ""
    return f"$${found['formula'] or PICTURE}{tag}$${found['rest']}"
