"""A manuscript's text, with its inputs put in and its comments and code blanked, and the origin of each line."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from pathlib import Path
from typing import Any, NamedTuple

from symgrind.model.errors import InputError, Place
from symgrind.read.files import read_text

MAX_TEXT = 5_000_000  # characters, with all inputs
MAX_NOTEBOOK = 50_000_000  # bytes, most of which are pictures
MAX_INPUTS = 500
MAX_INPUT_DEPTH = 20

_PANDOC = "convert it with `pandoc {0} -o {1}.md`, and scan that"
_CONVERSIONS = {
    ".pdf": "this is a PDF; scan its LaTeX source, or convert it to Markdown with a tool that reads formulas "
    "(such as marker or nougat)",
    ".doc": "this is a Word file; save it as .docx, then convert it with `pandoc {1}.docx -o {1}.md`, and scan that",
    **dict.fromkeys((".docx", ".odt", ".rtf"), f"this is a Word or office file; {_PANDOC}"),
}
_SIGNATURES = {b"%PDF": ".pdf", b"PK\x03\x04": ".docx", b"\xd0\xcf\x11\xe0": ".doc", b"{\\rtf": ".rtf"}
_PLAIN = str.maketrans("\u00a0\u202f\u2009\u2007\ufeff\f−", "      -")
_SILENCE = re.compile(r"(?:%|<!--)\s*symgrind:\s*ignore\b")
_TEX_HIDDEN = re.compile(
    r"""\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|tikzpicture)\} .*? (?:\\end\{\1\}|\Z)
      | \\iffalse\b .*? (?:\\fi\b|\\else\b|\Z) | (?<=\\end\{document\}) .*
      | \\(?:verb\*?|lstinline)([^\w\s{])[^\n]{0,500}?\2 | \\url\{[^}\n]{0,500}\} | (?P<kept>\\[^a-z]) | %[^\n]*""",
    re.VERBOSE | re.DOTALL,
)
_MARKDOWN_HIDDEN = re.compile(
    r"""(?P<kept> ^[ \t]*`{3,}[ ]?\{?math\b .*? (?:^[ \t]*`{3,}|\Z) | \{(?:math|eq)\}`[^`]*` | \$`[^`]*`\$
                | ^[ \t]*`{3,}\{(?!code|literal|eval|raw|python|r\b|julia|mermaid) )
      | ^[ \t]*(?P<fence>`{3,}+|~{3,}+)(?P<language>[^\n`]*)$
      | <!-- .*? (?:-->|\Z) | (?P<ticks>`{1,2})[^`\n]+(?P=ticks)""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_INPUT = re.compile(r"\\(?:input|include|subfile)\b[ \t]*(?:\{([^{}\n]+)\}|([\w./-]+))")


class Origin(NamedTuple):
    file: str
    line: int
    cell: int | None = None  # of a notebook, counted from 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" + (f" (cell {self.cell})" if self.cell else "")


@dataclass
class Source:
    text: str
    origins: list[Origin]  # of each line of the text
    is_tex: bool
    silenced: set[Origin] = field(default_factory=set)  # lines with the comment, or just below one that stands alone
    unread: list[str] = field(default_factory=list)  # why each input that is missing from the text is so

    @cached_property
    def _breaks(self) -> list[int]:
        return [found.end() for found in re.finditer("\n", self.text)]

    def origin(self, offset: int) -> Origin:
        return self.origins[bisect_right(self._breaks, offset)]

    def is_silenced(self, start: int, end: int) -> bool:
        lines = self.origins[bisect_right(self._breaks, start) : bisect_right(self._breaks, end) + 1]
        return not self.silenced.isdisjoint(lines)


def load(path: Path) -> Source:
    _refuse_other_formats(path)
    if path.suffix.lower() == ".ipynb":
        return _markdown(*_notebook(path))
    text = _read(path)
    if path.suffix.lower() in (".tex", ".ltx", ".latex") or text.lstrip().startswith(r"\documentclass"):
        source = Source("", [], is_tex=True)
        source.text = "\n".join(_Inputs(path, source).lines(path, text, ()))
        return source
    return _markdown(text, [Origin(str(path), n) for n in range(1, text.count("\n") + 2)])


def _refuse_other_formats(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise InputError("this is not a file; name a .tex, .md or .ipynb file", Place(str(path)))
    try:
        with path.open("rb") as file:
            start = file.read(8)
    except OSError:
        return  # reading it will say why
    kind = next((kind for mark, kind in _SIGNATURES.items() if start.startswith(mark)), path.suffix.lower())
    if kind in _CONVERSIONS:
        raise InputError(_CONVERSIONS[kind].format(path.name, path.stem), Place(str(path)))


def _read(path: Path) -> str:
    return read_text(path, MAX_TEXT).translate(_PLAIN)


def blank(text: str) -> str:
    """As many spaces, on the same lines."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def _silenced(text: str, origins: list[Origin]) -> set[Origin]:
    lines, found = text.split("\n"), set()
    for n, line in enumerate(lines):
        if comment := _SILENCE.search(line):
            found.add(origins[n])
            if not line[: comment.start()].strip():
                found.update(next(([origins[m]] for m in range(n + 1, len(lines)) if lines[m].strip()), []))
    return found


def _markdown(text: str, origins: list[Origin]) -> Source:
    pieces, at = [], 0
    directives: list[str] = []  # the fences of the open MyST directives, whose contents are text
    while found := _MARKDOWN_HIDDEN.search(text, at):
        end, fence = found.end(), found["fence"]
        if found["kept"] and found["kept"].endswith("{"):
            directives.append(found["kept"].strip(" \t{"))
        elif fence and directives[-1:] == [fence] and not found["language"].strip():
            directives.pop()
        elif fence:
            closing = re.compile(rf"^[ \t]*{fence}+[ \t]*$", re.MULTILINE).search(text, end)
            end = closing.end() if closing else len(text)
        pieces += [text[at : found.start()], found["kept"] or blank(text[found.start() : end])]
        at = end
    return Source("".join(pieces) + text[at:], origins, is_tex=False, silenced=_silenced(text, origins))


class _Located(str):
    offset = 0


def _notebook(path: Path) -> tuple[str, list[Origin]]:
    """The Markdown cells. Each line's origin is the line of the JSON file on which its string stands."""

    def string(text: str, start: int, strict: bool) -> tuple[str, int]:
        value, end = json.decoder.scanstring(text, start, strict)  # type: ignore[attr-defined]
        located = _Located(value)
        located.offset = start
        return located, end

    raw = read_text(path, MAX_NOTEBOOK).replace("\u00a0", " ")
    decoder: Any = json.JSONDecoder()
    decoder.parse_string = string
    decoder.scan_once = py_make_scanner(decoder)
    breaks = [found.end() for found in re.finditer("\n", raw)]
    texts, origins = [], []
    try:
        for number, cell in enumerate(decoder.decode(raw)["cells"], 1):
            if cell["cell_type"] != "markdown":
                continue
            strings: list[Any] = [cell["source"]] if isinstance(cell["source"], str) else cell["source"]
            lines = [bisect_right(breaks, part.offset) + 1 for part in strings]
            ends = [line for line, part in zip(lines, strings, strict=True) for _ in range(part.count("\n"))]
            origins += [Origin(str(path), line, number) for line in ends + (lines[-1:] or [1]) * 2]
            texts.append("".join(strings) + "\n")
    except json.JSONDecodeError as error:
        raise InputError(f"not a notebook ({error.msg}); save it again", Place(str(path), error.lineno)) from None
    except (LookupError, TypeError, AttributeError, RecursionError, ValueError):
        raise InputError("not a notebook of format 4; open and save it in Jupyter", Place(str(path))) from None
    text = "\n".join(texts).replace("\r", " ").translate(_PLAIN)
    if len(text) > MAX_TEXT:
        raise InputError(f"its text is over the limit of {MAX_TEXT:,} characters; split it", Place(str(path)))
    return text, origins or [Origin(str(path), 1)]


class _Inputs:
    """Puts in the files that a .tex file names, if they lie in its folder or below."""

    def __init__(self, main: Path, source: Source) -> None:
        self.folder, self.source = main.parent, source
        self.count = self.size = 0

    def lines(self, path: Path, text: str, within: tuple[Path, ...]) -> list[str]:
        self.size += len(text)
        origins = [Origin(str(path), n) for n in range(1, text.count("\n") + 2)]
        self.source.silenced |= _silenced(text, origins)
        shown = _TEX_HIDDEN.sub(lambda found: found["kept"] or blank(found[0]), text)
        lines = []
        for origin, line in zip(origins, shown.split("\n"), strict=True):
            at = 0
            for found in _INPUT.finditer(line):
                lines.append(line[at : found.start()])
                self.source.origins.append(origin)
                lines += self.included((found[1] or found[2]).strip(), origin, (*within, path.resolve()))
                at = found.end()
            lines.append(line[at:])
            self.source.origins.append(origin)
        return lines

    def included(self, name: str, origin: Origin, within: tuple[Path, ...]) -> list[str]:
        place = Place(origin.file, origin.line)
        self.count += 1
        if self.count > MAX_INPUTS or len(within) > MAX_INPUT_DEPTH or self.size > MAX_TEXT:
            limits = f"{MAX_INPUTS} files, {MAX_INPUT_DEPTH} levels or {MAX_TEXT:,} characters"
            raise InputError(f"the inputs are over the limit of {limits}; scan the parts one at a time", place)
        try:
            paths = [self.folder / f"{name}.tex", self.folder / name]
            if not all(path.resolve().is_relative_to(self.folder.resolve()) for path in paths):
                self.source.unread.append(f"{origin}: \\input{{{name}}} is not read: it is outside this folder")
                return []
            path = next((path for path in paths if path.is_file()), None)
        except (OSError, RuntimeError, ValueError):  # too long a name, or a loop of links
            path = None
        if path is None:
            self.source.unread.append(f"{origin}: \\input{{{name}}} is not read: there is no such file")
            return []
        if path.resolve() in within:
            raise InputError(f"{name} is an input of itself; remove this \\input", place)
        return self.lines(path, _read(path), within)
