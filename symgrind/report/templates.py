"""Filling the Jinja templates: a user's, where there is one of that name, and otherwise those in reports/templates."""

from __future__ import annotations

import re
import traceback
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from symgrind.model.bundled import bundled
from symgrind.model.errors import InputError, Place
from symgrind.model.output import MARK
from symgrind.report.document import MEANINGS
from symgrind.report.markup import Format, Tex

# Braces are LaTeX's own.
_TEX_DELIMITERS = ("<%", "%>", "<<", ">>", "<#", "#>")


class Templates:
    def __init__(self, own: Path | None = None) -> None:
        if own and not own.is_dir():
            raise InputError("no such folder; --templates names a folder of Jinja templates", Place(str(own)))
        shipped = jinja2.FileSystemLoader(bundled("reports/templates"))
        loaders = [shipped, jinja2.PrefixLoader({"default": shipped})]
        self._loader = jinja2.ChoiceLoader([jinja2.FileSystemLoader(own, "utf-8-sig"), *loaders] if own else loaders)
        self._own = own

    def fill(self, name: str, format: Format, **context: Any) -> str:
        """The text of a file, marked as generated whatever its template says."""
        environment = SandboxedEnvironment(
            *(_TEX_DELIMITERS if isinstance(format, Tex) else ()),
            loader=self._loader,
            finalize=format,
            autoescape=True,  # so that what a macro returns is not escaped twice
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        environment.globals |= {"format": format, "display": format.display, "meanings": MEANINGS, **context}
        try:
            text = re.sub(r"\n{3,}", "\n\n", re.sub(r"(?<!\\)[ \t]+\n", "\n", environment.get_template(name).render()))
        except InputError:
            raise
        except Exception as error:
            if not self._own:
                raise
            raise self._explained(error) from None
        if isinstance(format, Tex):
            return f"% {MARK}. Edit the derivation module, not this file.\n{text}"
        doctype = re.match(r"(?i)\s*<!doctype[^>]*>\n?|", text).end()  # type: ignore[union-attr]
        return f"{text[:doctype]}<!-- {MARK}. Edit the derivation module, not this file. -->\n{text[doctype:]}"

    def verbatim(self, name: str) -> str:
        """A file that has nothing to fill in."""
        try:
            return self._loader.get_source(jinja2.Environment(), name)[0]
        except UnicodeDecodeError as error:
            raise self._explained(error) from None

    def _explained(self, error: Exception) -> InputError:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if Path(f.filename).parent == self._own]
        place = Place(frames[-1].filename, frames[-1].lineno) if frames else Place(str(self._own))
        cause = {UnicodeDecodeError: "save it as UTF-8", jinja2.TemplateNotFound: f"there is no template {error}"}
        return InputError(f"cannot use the template: {cause.get(type(error), error)}", place)
