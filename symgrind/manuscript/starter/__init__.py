"""The text of a new derivation module: a small example, or the quantities, equations and steps of a manuscript."""

from __future__ import annotations

import re
from pathlib import Path
from string import Template

from symgrind.manuscript.parse.statements import read_manuscript
from symgrind.manuscript.starter.python import literal
from symgrind.manuscript.starter.steps import Draft
from symgrind.model.bundled import bundled

_CALL = re.compile(r'^(?:\w+ = )?paper\.(\w+)\(\s*"([^"]*)"', re.MULTILINE)
_TITLE = re.compile(r"\\title\s*\{([^{}]{1,200})\}|^#[ \t]+(.{1,200})$", re.MULTILINE)


def example_module(name: str) -> str:
    return _template("example").substitute(name=name)


def module_from(name: str, path: Path, unproved: frozenset[str] = frozenset()) -> tuple[str, int, int]:
    """The module, how many equations it states, and how many it could only list. The `unproved` get no step."""
    manuscript = read_manuscript(path)
    draft = Draft(manuscript, unproved)
    for passage in manuscript.passages:
        draft.add(passage)
    draft.add_steps()
    title = _TITLE.search(manuscript.source.text)
    text = _template("from").substitute(
        name=name,
        title=literal((title[1] or title[2]).strip(" *") if title else name),
        source=literal(path.name),
        imports=", ".join(sorted(draft.imports)),
        quantities="\n".join(draft.declarations()),
        equations="\n".join((*draft.lines, "", *draft.exports)),
    )
    return re.sub(r"\n{3,}", "\n\n", text).rstrip() + "\n", draft.stated, draft.listed


def step_at(module: str, line: int) -> str | None:
    """The label of the step that is declared at this line of a drafted module."""
    calls = [found for found in _CALL.finditer(module) if module.count("\n", 0, found.start()) < line]
    return calls[-1][2] if calls and calls[-1][1] in ("derive", "number", "claim") else None


def _template(kind: str) -> Template:
    return Template((bundled("codegen/templates") / f"derivation_{kind}.txt").read_text(encoding="utf-8"))
