"""The manual's examples are run, page by page, in an empty folder.

A `python` block is run, unless its first line names a file: then it is written to that file, as is any block under
`<!-- file: NAME -->`. In a `console` block each command is run, and each line that is shown must be in its output.
"""

import contextlib
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?:<!-- file: (?P<file>\S+) -->\n+)?```(?P<language>\w+)\n(?P<text>.*?)^```", re.M | re.S)


def run_session(text, run, need):
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.M):
        program, *args = shlex.split(command)
        if "pdf" in args:
            need("pdflatex")
        if program == "symgrind":
            done = run(*args)
        else:
            module = {"python": [], "pytest": ["-m", "pytest"]}[program]
            done = subprocess.run([sys.executable, *module, *args], capture_output=True, encoding="utf-8")
        output = " ".join((done.stdout + done.stderr).split())
        assert "Traceback" not in output
        for line in shown.splitlines():
            assert line.strip() == "..." or " ".join(line.split()) in output, f"{command}\n{done.stdout}{done.stderr}"


@pytest.mark.xdist_group("bundled")
@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```(python|console)", p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_examples_of_a_page_run_as_shown(page, tmp_path, run, need, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    namespace = {}
    with contextlib.chdir(tmp_path):
        for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
            named = re.match(r"# (\S+\.py)\n", block["text"])
            if name := block["file"] or (named and named[1]):
                Path(name).parent.mkdir(parents=True, exist_ok=True)
                Path(name).write_text(block["text"], encoding="utf-8")
            elif block["language"] == "python":
                if 'backend="c"' in block["text"]:
                    need("cc")
                exec(block["text"], namespace)
            elif block["language"] == "console":
                run_session(block["text"], run, need)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#\s]*)(?:#([\w-]+))?\)", BLOCK.sub("", page.read_text("utf-8"))
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
