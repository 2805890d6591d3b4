"""The `symgrind` command. Each subcommand has a file, and imports what is slow only when it runs."""

import errno
import gc
import io
import os
import sys
import traceback
from typing import Annotated

import typer

from symgrind.cli import check, evaluate, export, new, report, scan, show, verify
from symgrind.cli.ascii import HANDLER
from symgrind.model.errors import DEBUG, InputError
from symgrind.model.output import NO_ROOM, cause_and_mend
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
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks, of workers and of modules.")] = False,
) -> None:
    """Check the mathematics of engineering papers."""
    if debug:
        os.environ[DEBUG] = "1"


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
    gc.set_threshold(50_000)  # formulas are many small objects with no cycles
    try:
        try:
            # Windows leaves wildcards to the program, but the * of a formula or a unit is none.
            app(prog_name="symgrind", windows_expand_args=not {"check", "eval"} & set(sys.argv[1:3]))
        finally:
            gc.freeze()  # or the last collection looks at every formula, only to exit
            sys.stdout.flush()
    except InputError as error:
        if os.environ.get(DEBUG):
            traceback.print_exception(error.__context__ or error)
        print(f"symgrind: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        is_closed_pipe = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
        if not is_closed_pipe and error.errno not in NO_ROOM:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        if not is_closed_pipe:
            print(f"symgrind: cannot write {error.filename or 'the output'}: {cause_and_mend(error)}", file=sys.stderr)
        sys.exit(141 if is_closed_pipe else 2)
