"""The `symgrind` command. Each subcommand has a file, and imports what is slow only when it runs."""

import io
import os
import sys
from typing import Annotated

import typer

from symgrind.cli import check, evaluate, export, new, report, scan, show, verify
from symgrind.cli.ascii import HANDLER
from symgrind.model.errors import InputError
from symgrind.model.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

app.command("verify")(verify.verify)
app.command("check", context_settings={"ignore_unknown_options": True})(check.check)  # a claim may start with a minus
app.command("show")(show.show)
app.command("report")(report.report)
app.command("export")(export.export)
app.command("eval")(evaluate.evaluate)
app.command("scan")(scan.scan)
app.command("new")(new.new)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"symgrind {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Check the mathematics of engineering papers."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
    try:
        app(prog_name="symgrind")
    except InputError as error:
        print(f"symgrind: {error}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        sys.exit(141)
