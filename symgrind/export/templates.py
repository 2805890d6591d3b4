"""The templates of generated code."""

from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from symgrind.model.bundled import bundled
from symgrind.model.output import MARK
from symgrind.model.version import __version__


def rendered(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(mark=f"{MARK} {__version__}", **values)


@cache
def _environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(bundled("codegen/templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
