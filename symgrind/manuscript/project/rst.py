"""reStructuredText, taken apart by docutils. No directive is carried out: each is only read for its text."""

from __future__ import annotations

import re
from typing import Any, ClassVar

from docutils import frontend, nodes, utils
from docutils.parsers import rst

from symgrind.manuscript.project.source import Origin, Source, silenced
from symgrind.model.errors import InputError, Place

_CODE = re.compile(r"code|literal|jupyter|plot|raw|doctest|test|ipython|graphviz|toctree|include|csv|tikz|highlight")
_INLINE = re.compile(r"``.+?``|(?::(?P<role>[\w:-]+):)?`(?P<text>[^`]+)`(?P<link>_*)|(?P<dollar>\$)", re.DOTALL)
_ESCAPE = re.compile(r"\\(.)")
_OPTION = re.compile(r":([\w-]+):[ \t]*(.*)")


class _Directive(rst.Directive):
    has_content = True
    option_spec: ClassVar[Any] = None

    def run(self) -> list[nodes.Node]:
        if _CODE.search(self.name):
            return []
        if self.name == "math":
            block = nodes.math_block("\n".join(self.content))
            block["lines"] = [offset + 1 for _, offset in self.content.items]
            block["start"] = self.lineno
            return [block]
        box = nodes.container()
        self.state.nested_parse(self.content, self.content_offset, box)
        return [box]


def from_rst(text: str, origins: list[Origin]) -> Source:
    for name in set(re.findall(r"\.\. +(?:\|[^|\n]+\| +)?([\w:+.-]+?) ?::", text)):
        rst.directives.register_directive(name.lower(), _Directive)
    settings = frontend.get_default_settings(rst.Parser)
    settings.report_level = settings.halt_level = 5
    settings.file_insertion_enabled = settings.raw_enabled = False
    document = utils.new_document(origins[0].file, settings)
    try:
        rst.Parser().parse(text, document)
    except RecursionError:
        raise InputError("its blocks nest too deeply; flatten them", Place(origins[0].file)) from None
    writer = _Writer(math_by_default=bool(re.search(r"^\.\. default-role:: math", text, re.MULTILINE)))
    writer.write(document)
    placed = [origins[min(max(line, 1), len(origins)) - 1] for line, _ in writer.lines] or origins[:1]
    source = Source("\n".join(line for _, line in writer.lines), placed, "rst", silenced(text, origins))
    if re.search(r"^\s*\.\. include::", text, re.MULTILINE):
        source.is_complete = False
    return source


class _Writer:
    """Writes the text and formulas again as Markdown, each line with its number in the file."""

    def __init__(self, math_by_default: bool) -> None:
        self.math_by_default = math_by_default
        self.lines: list[tuple[int, str]] = []

    def add(self, line: int | None, text: str) -> None:
        first = line or (self.lines[-1][0] if self.lines else 1)
        self.lines += [(first + n, part) for n, part in enumerate(text.split("\n"))]
        self.lines.append((self.lines[-1][0], ""))

    def write(self, node: Any) -> None:
        if isinstance(node, nodes.math_block):
            self.display(node)
        elif isinstance(node, nodes.row):
            cells = [" ".join(self.inline(p.rawsource) for p in cell.findall(nodes.paragraph)) for cell in node]
            line = next((paragraph.line for paragraph in node.findall(nodes.paragraph)), None)
            self.add(line, "| " + " | ".join(cells).replace("\n", " ") + " |")
            self.lines.pop()
        elif isinstance(node, nodes.title):
            self.add(node.line and node.line - 1, "# " + self.inline(node.rawsource))
        elif isinstance(node, nodes.paragraph | nodes.term | nodes.line):
            self.add(node.line, self.inline(node.rawsource))
        elif not isinstance(node, nodes.system_message | nodes.FixedTextElement):
            for child in node.children:
                self.write(child)

    def display(self, node: Any) -> None:
        """Blank lines part the equations of one directive."""
        self.lines.append((node["start"], "$$"))
        is_open = False
        for line, text in zip(node["lines"], node.rawsource.split("\n"), strict=False):
            if option := _OPTION.fullmatch(text.strip()):
                self.lines.append((line, f"\\label{{{option[2]}}}" if option[1] in ("label", "name") else ""))
            elif text.strip() or not is_open:
                self.lines.append((line, text))
                is_open |= bool(text.strip())
            else:
                self.lines.append((line, "\\\\"))
        self.add(self.lines[-1][0], "$$")

    def inline(self, text: str) -> str:
        def written(found: re.Match[str]) -> str:
            role = found["role"] or ("math" if self.math_by_default and not found["link"] else "")
            if found["text"] and role == "math":
                return f"\\({found['text']}\\)"
            if role in ("eq", "math:numref"):
                return "{eq}`" + _ESCAPE.sub(r"\1", found["text"]) + "`"
            return (found["text"] or "") + " " + "\n" * (0 if found["text"] else found[0].count("\n"))

        return _INLINE.sub(written, text)
