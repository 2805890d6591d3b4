"""What is released stays: each line of public_surface.txt must still be true. To add to it, run this file."""

import inspect
import json
from pathlib import Path

import pytest
import typer

import symgrind
from symgrind.cli.main import app
from symgrind.library.loading import load_all
from symgrind.library.paper import contents_of

PINNED = Path(__file__).with_name("public_surface.txt")


def parameters(name, function):
    """One line for each, with its position if it has one, so that new ones can be added."""
    yield name
    for index, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else index
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        yield f"{name}({position}: {parameter.name}{default})"


def names():
    for name in symgrind.__all__:
        value = getattr(symgrind, name)
        yield from parameters(name, value) if callable(value) and name != "InputError" else [name]
    for name, method in vars(symgrind.Paper).items():
        if not name.startswith("_"):
            yield from parameters(f"Paper.{name}", method)


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"symgrind {name}"
        yield from (f"symgrind {name} {flag}" for option in command.params for flag in option.opts if flag[0] == "-")


def keys(path, data):
    if isinstance(data, dict) and not path.endswith(".point"):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from keys(f"{path}.{key}", value)
    elif isinstance(data, list):
        yield from (line for item in data for line in keys(f"{path}[]", item))


def papers():
    for paper in load_all([]):
        yield from (f"{paper.key}[{claim.id}]" for claim in paper if claim.ref.startswith("eq:"))
        for export in contents_of(paper).exports:
            yield f"{paper.key}:{export.name}({', '.join(arg.name for arg in export.args)})"


def surface():
    verified = json.loads(json.dumps({"papers": [symgrind.verify("novikov2017").as_json()]}))
    checked = symgrind.check("x = 2*x").as_json()
    return {*names(), *commands(), *keys("verify", verified), *keys("check", checked), *papers()}


@pytest.mark.xdist_group("bundled")
def test_the_public_surface_is_the_pinned_one():
    now, pinned = surface(), set(PINNED.read_text(encoding="utf-8").splitlines())
    made_optional = {line.split(" = ")[0] + ")" for line in now if " = " in line}
    assert now == pinned - (made_optional - now)


if __name__ == "__main__":
    PINNED.write_text("\n".join(sorted(surface() | set(PINNED.read_text("utf-8").splitlines()))) + "\n", "utf-8")
