"""Markdown, with the fences of MyST, Quarto and R Markdown: the parser says what is code, and that is blanked."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from markdown_it import MarkdownIt

from symgrind.manuscript.project.source import Origin, Source, blank, silenced

_MAX_NESTING = 10  # directives within one another
_CODE_DIRECTIVE = re.compile(r"\{(?:code|literal|eval|raw|python|r\b|julia|mermaid|glue|bash|sql|dot|ojs|tikz|[.=])")
_FRONT_MATTER = re.compile(r"\A---\n.*?\n(?:---|\.\.\.)$", re.DOTALL | re.MULTILINE)
_DEFINITION = re.compile(r"\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b.*")
_ROW = re.compile(r"\s*\|.*\$.*(?<!\\)\|\s*")  # of a table, in which \| is a single bar that parts no cells
_INLINE = re.compile(
    r"""(?P<kept> \{(?:math|eq|numref)\}`[^`]*` | \$`[^`]*`\$ | ^[ \t>]*`{3,} )
      | <!-- .*? (?:-->|\Z) | <(?P<tag>script|style|pre)\b .*? (?:</(?P=tag)>|\Z)
      | (?P<computed> `(?:r|\{python\}|\{r\})[ ][^`\n]+` ) | (?P<ticks>`{1,2})[^`\n]+(?P=ticks)""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark").disable(["inline", "html_block", "reference"])


def from_markdown(text: str, origins: list[Origin]) -> Source:
    quiet = silenced(text, origins)
    if front := _FRONT_MATTER.match(text):  # it may define macros
        kept = ((_DEFINITION.findall(line) or [""])[0] for line in front[0].split("\n"))
        text = "\n".join(kept) + text[front.end() :]
    lines = text.split("\n")
    for start, end in list(_code(text, 0, 0)):
        lines[start:end] = [""] * len(lines[start:end])
    lines = [line.replace(r"\|", r"\vert ") if _ROW.fullmatch(line) else line for line in lines]
    return Source(_INLINE.sub(_shown, "\n".join(lines)), origins, "markdown", quiet)


def _shown(found: re.Match[str]) -> str:
    """A value that a program fills in is not known, but it is there."""
    return found["kept"] or (r"\computed " if found["computed"] else blank(found[0]))


def _code(text: str, first: int, depth: int) -> Iterator[tuple[int, int]]:
    """The ranges of lines that are code. What a directive such as {note} holds is Markdown again."""
    for token in _parser().parse(text):
        if token.type not in ("fence", "code_block") or token.map is None:
            continue
        start, end, language = first + token.map[0], first + token.map[1], token.info.strip()
        if token.type == "code_block":
            if not re.search(r"\$|\\[a-z]{2}", token.content):  # authors indent displays, and the text of boxes
                yield start, end
        elif re.match(r"\{?math\b", language):
            continue
        elif language.startswith("{") and not _CODE_DIRECTIVE.match(language) and depth < _MAX_NESTING:
            yield from _code(token.content, start + 1, depth + 1)
        else:
            yield start, end
