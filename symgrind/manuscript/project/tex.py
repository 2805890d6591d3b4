"""A LaTeX document with its inputs put in, and the macros of its own packages."""

from __future__ import annotations

import os
import re
from pathlib import Path

from symgrind.manuscript.project.folders import folders_above, repository_of
from symgrind.manuscript.project.macros import Expander
from symgrind.manuscript.project.source import MAX_TEXT, Origin, Source, blank, origins_of, silenced, text_of
from symgrind.model.errors import InputError, Place

MAX_INPUTS = 2000
MAX_INPUT_DEPTH = 20

_HIDDEN = re.compile(
    r"""\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|(?:tikzpicture|circuitikz)|filecontents\*?)\}
            .*? (?:\\end\{\1\}|\Z)
      | (?<![a-zA-Z]) \\iffalse\b .*? (?:\\fi\b|\\else\b|\Z) | (?<=\n\\end\{document\}) (?!\s*\}) .*
      | (?<=\n)\\endinput\b .*
      | \\(?:verb\*?|lstinline)([^\w\s{])[^\n]{0,500}?\2 | \\url\{[^}\n]{0,500}\} | (?P<kept>\\[^a-z]) | %[^\n]*""",
    re.VERBOSE | re.DOTALL,
)
_NAME = r"\s*\{((?:[^{}\n]|\{[^{}\n]*\}){1,300})\}"
_INCLUSION = re.compile(
    rf"""\\(?: (?:input|include|subfile|subfileinclude|InputIfFileExists)\b (?:{_NAME}|[ \t]+([\w./-]+))
             | (sub)?(?:import|inputfrom|includefrom)\*? \s*\{{([^{{}}\n]*)\}} {_NAME}
             | (usepackage|RequirePackage|documentclass|LoadClass) \s*(?:\[([^\]]{{0,999}})\])? {_NAME} )""",
    re.VERBOSE,
)
_PLACEHOLDER = re.compile("\x04(\\d+)\x04")
Lines = list[tuple[Origin, str]]


class Document:
    """The project is the repository of the root file. With none, it is the root file's folder and all below it;
    the folder above may then give definitions, as `\\input{../preamble}` does, but no text."""

    def __init__(self, root: Path) -> None:
        self.source = Source("", [], "tex")
        self.top = repository_of(root) or root.parent.resolve()
        self.above = self.top if repository_of(root) else folders_above(root)[:2][-1].resolve()
        self.folders = [root.parent]  # against which names are resolved; \import adds one
        self.within: list[Path] = []
        self.files: set[Path] = set()
        self.parts: list[Lines] = []
        self.size = 0
        self.expander = Expander(self.inclusion)

    def read(self, path: Path, only_preamble: bool = False) -> Lines:
        text = text_of(path)
        self.size += len(text)
        origins = origins_of(path, text)
        self.source.silenced |= silenced(text, origins)
        text = _HIDDEN.sub(lambda found: found["kept"] or blank(found[0]), text)
        self.files.add(path.resolve())
        self.within.append(path.resolve())
        text = self.expander.expanded(text.partition(r"\begin{document}")[0] if only_preamble else text, origins)
        self.within.pop()
        lines: Lines = []
        for origin, line in zip(origins, text.split("\n"), strict=False):
            for n, piece in enumerate(_PLACEHOLDER.split(line)):
                lines += self.parts[int(piece)] if n % 2 else [(origin, piece)]
        return lines

    def finished(self, lines: Lines) -> Source:
        self.source.text = "\n".join(line for _, line in lines)
        self.source.origins = [origin for origin, _ in lines]
        return self.source

    def inclusion(self, text: str, at: int, origin: Origin) -> tuple[str, int] | None:
        """If a command that reads a file stands here: what takes its place, and where it ends."""
        found = _INCLUSION.match(text, at)
        if not found:
            return None
        braced, bare, is_relative, folder, imported, loader, options, packages = found.groups()
        if loader:
            suffix = ".cls" if loader.endswith("lass") else ".sty"
            for name in self.expander.plain(packages).split(","):
                path = self.find(name.strip() + suffix)
                if path and self.is_near(path) and path.resolve() not in self.files:
                    self.included(path, origin)
            main = self.find(options) if packages == "subfiles" and options and len(self.within) == 1 else None
            if main and self.is_near(main):
                self.read(main, only_preamble=True)
            return found[0], found.end()
        name = self.expander.plain(braced or bare or imported)
        if folder is not None:
            self.folders.append(self.folders[-1 if is_relative else 0] / self.expander.plain(folder))
        self.parts.append(self.input(name, origin))
        del self.folders[len(self.folders) - (folder is not None) :]
        return f"\x04{len(self.parts) - 1}\x04", found.end()

    def input(self, name: str, origin: Origin) -> Lines:
        path = self.find(name)
        if path and self.is_near(path):
            if path.resolve() in self.within:
                raise InputError(f"{name} is an input of itself; remove this \\input", Place(origin.file, origin.line))
            lines = self.included(path, origin)
            if path.resolve().is_relative_to(self.top):
                return lines
            if not any(re.search(r"\$|\\\[|\\begin\{(?:eq|align)|\\label", line) for _, line in lines):
                return []
        reason = "it is outside the project" if path else "there is no such file"
        self.source.warnings.append(f"{origin}: \\input{{{name}}} is not read: {reason}")
        self.source.is_complete = False
        return []

    def find(self, name: str) -> Path | None:
        """A name may also be meant from the folder of the file that uses it, as in the subfiles package."""
        own = Path(self.expander.origin.file).parent
        try:
            paths = (folder / (name + suffix) for folder in (*self.folders[::-1], own) for suffix in (".tex", ""))
            return next((Path(os.path.normpath(path)) for path in paths if path.is_file()), None)
        except (OSError, RuntimeError, ValueError):  # too long a name, or a loop of links
            return None

    def is_near(self, path: Path) -> bool:
        real = path.resolve()
        is_beside = (
            real.is_relative_to(self.above) and real.suffix in (".tex", ".sty", ".cls") and not path.is_symlink()
        )
        return real.is_relative_to(self.top) or is_beside

    def included(self, path: Path, origin: Origin) -> Lines:
        if len(self.parts) > MAX_INPUTS or len(self.within) > MAX_INPUT_DEPTH or self.size > MAX_TEXT:
            limits = f"{MAX_INPUTS:,} files, {MAX_INPUT_DEPTH} levels or {MAX_TEXT:,} characters"
            message = f"the inputs are over the limit of {limits}; scan the parts one at a time"
            raise InputError(message, Place(origin.file, origin.line))
        return self.read(path)
