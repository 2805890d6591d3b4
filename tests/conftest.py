import contextlib
import gc
import io
import os
import shutil
import subprocess
import sys
from unittest import mock

import pytest
from hypothesis import settings

gc.set_threshold(50_000)  # as in the command and its workers: formulas are many small objects with no cycles
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """One cache for the whole run, shared by its processes, so that each paper is verified about once."""
    base = tmp_path_factory.getbasetemp()
    os.environ["SYMGRIND_CACHE"] = str((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache")


@pytest.fixture(scope="session")
def need():
    """need("pdflatex") gives the program's path. Without it the test skips, but in CI it fails."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return path

    return find


def run_here(args, folder):
    from symgrind.cli.main import main

    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    status = 0
    with (
        contextlib.chdir(folder),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        mock.patch.dict(os.environ, COLUMNS="80"),
        mock.patch.object(sys, "argv", ["symgrind", *args]),
    ):
        try:
            main()
        except SystemExit as end:
            status = end.code or 0
    return subprocess.CompletedProcess(args, status, *(stream.buffer.getvalue().decode() for stream in (out, err)))


@pytest.fixture
def run(tmp_path):
    """Run the command in an empty folder. Unless it is to run apart, it runs here, where the workers are warm."""

    def symgrind(*args, env=None, input=None, apart=False):
        if not (apart or env or input is not None):
            return run_here(list(map(str, args)), tmp_path)
        command = [sys.executable, "-m", "symgrind", *map(str, args)]
        environment = os.environ | {"COLUMNS": "80"} | (env or {})
        return subprocess.run(
            command, cwd=tmp_path, env=environment, input=input, capture_output=True, encoding="utf-8", timeout=240
        )

    return symgrind
