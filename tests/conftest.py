import os
import shutil
import subprocess
import sys

import pytest
from hypothesis import settings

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


@pytest.fixture
def run(tmp_path):
    """Run the command in an empty folder."""

    def symgrind(*args, env=None, input=None):
        command = [sys.executable, "-m", "symgrind", *map(str, args)]
        environment = os.environ | {"COLUMNS": "80"} | (env or {})
        return subprocess.run(
            command, cwd=tmp_path, env=environment, input=input, capture_output=True, encoding="utf-8", timeout=240
        )

    return symgrind
