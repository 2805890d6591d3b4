"""`symgrind new`: start a derivation module."""

import re
from pathlib import Path
from typing import Annotated

import typer

from symgrind.cli.terminal import say
from symgrind.model.errors import InputError, Place


def new(
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="The paper's key. The module is NAME.py, in this folder.")
    ],
    manuscript: Annotated[
        Path | None,
        typer.Option("--from", metavar="FILE", readable=False, help="Take quantities and equations from a manuscript."),
    ] = None,
) -> None:
    """Start a derivation module."""
    name = name.removesuffix(".py")
    if not re.fullmatch(r"[^\W\d_][\w-]{0,99}", name):
        raise InputError(f"{name!r} cannot name a module; use letters, digits and _, as in 'smith2024'")
    from symgrind.library.scanning import drafted
    from symgrind.manuscript.starter import example_module

    path = Path(f"{name}.py")
    if manuscript is None:
        text, contents = example_module(name), "a small example"
    else:
        text, stated, listed, derived = drafted(name, manuscript)
        steps = (
            f"with {derived} step{'s' * (derived > 1)} that verify proves" if derived else "none of them derived yet"
        )
        contents = f"{stated} of {stated + listed} equations filled in, {steps}"
    _create(path, text)
    say(f"Wrote {path}: {contents}.")
    say(f"Next: symgrind verify {path}")


def _create(path: Path, text: str) -> None:
    created = False
    try:
        with path.open("x", encoding="utf-8") as file:
            created = True
            file.write(text)
    except FileExistsError:
        raise InputError("this file exists already; move it, or choose another name", Place(str(path))) from None
    except OSError as error:
        if created:
            path.unlink(missing_ok=True)
        raise InputError(f"cannot write here ({error.strerror}); work in another folder", Place(str(path))) from None
