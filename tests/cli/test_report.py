import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from symgrind import InputError
from symgrind.cli.main import app
from symgrind.model.output import is_generated

PAPER = """
from symgrind import Paper, curve, misprint

paper = Paper("area", title="A square")
a, b, S = (paper.quantity(name, domain="positive") for name in "abS")
eq1 = paper.assume("1", S, (a + b) ** 2)
paper.derive("2", S, a**2 + b**2, by=eq1, erratum=misprint(a**2 + 2 * a * b + b**2, "a term is lost"))
"""
FIGURE = 'paper.figure("growth", curve(a, S, over={a: (0, 1)}), given=[eq1, {b: 1}])\n'


@pytest.fixture
def report(tmp_path, monkeypatch):
    """The command, in this process, on a small paper."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "area.py").write_text(PAPER)
    return lambda *options: CliRunner().invoke(app, ["report", "area.py", *options], catch_exceptions=False)


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ([], {"area.tex"}),
        (["--fragment"], {"area-fragment.tex", "symgrind.sty"}),
        (["--format", "html"], {"area.html", "index.html"}),
        (["--errata"], {"errata.md"}),
        (["--style", "brief", "--format", "docx"], {"area-brief.docx"}),
        (["--style", "brief", "--format", "html"], {"area-brief.html"}),
        (["--style", "appendix", "--only", "2", "--fragment"], {"area-appendix-eq2-fragment.tex", "symgrind.sty"}),
        (["--only", "eq1,(2)", "--format", "html"], {"area-eq1-eq2.html"}),
        (["--format", "md", "--errata"], {"area.md", "errata.md"}),
    ],
)
def test_each_format_writes_its_files_and_may_write_them_again(report, tmp_path, options, names):
    assert [report(*options).exit_code for _ in range(2)] == [0, 0]
    assert set(contents(tmp_path / "reports")) == names


def test_another_process_gives_the_same_bytes(report, tmp_path, need):
    need("pdflatex")
    (tmp_path / "area.py").write_text(PAPER + FIGURE)
    for format in ("pdf", "html"):
        assert report("--format", format, "-o", "one").exit_code == 0
    script = """from symgrind.cli.main import app
for format in ("pdf", "html"):
    app(["report", "area.py", "--format", format, "-o", "two"], standalone_mode=False)"""
    subprocess.run([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": "7"}, check=True)
    assert contents(tmp_path / "one") == contents(tmp_path / "two")
    assert all(is_generated(tmp_path / "one" / name) for name in ("area.pdf", "area-figures/growth.pdf"))


def test_without_tex_the_source_is_written_and_the_packages_are_named(report, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="apt install texlive-latex-recommended"):
        report("--format", "pdf")
    assert set(contents(tmp_path / "reports")) == {"area.tex"}


def test_a_file_of_someone_else_is_kept_and_nothing_is_written(report, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="did not generate"):
        report("--format", "html", "-o", ".")
    assert (tmp_path / "index.html").read_text() == "mine"
    assert not (tmp_path / "area.html").exists()


@pytest.mark.parametrize(
    ("template", "message"),
    [
        (r"\documentclass{article}\begin{document}\nonsense", "Undefined control sequence, at line 2"),
        ("\n<< paper.titel >>", r"appendix.tex:2: cannot use the template: .*titel"),
        ("<% if %>", "appendix.tex:1: cannot use the template"),
    ],
)
def test_a_failed_run_leaves_earlier_output_whole(report, tmp_path, need, template, message):
    need("pdflatex")
    report()
    before = contents(tmp_path / "reports")
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "appendix.tex").write_text(template)
    with pytest.raises(InputError, match=message):
        report("--format", "pdf", "--templates", "own")
    assert contents(tmp_path / "reports") == before


def test_a_template_may_replace_one_block(report, tmp_path):
    (tmp_path / "own").mkdir()
    template = '{% extends "default/paper.md" %}{% block record %}Filed under {{ paper.key }}.{% endblock %}'
    (tmp_path / "own" / "paper.md").write_text(template)
    report("--format", "md", "--templates", "own")
    text = (tmp_path / "reports" / "area.md").read_text(encoding="utf-8")
    assert "A term is lost" in text
    assert text.rstrip().endswith("Filed under area.")


def test_errata_accuse_no_statement_that_is_merely_undecided(report, tmp_path):
    (tmp_path / "area.py").write_text(PAPER + 'paper.number("3", S, "1.5")\n')
    assert report("--errata").exit_code == 1
    assert (tmp_path / "reports" / "errata.md").read_text(encoding="utf-8").count("###") == 1


def test_an_unrecorded_mistake_is_reported_and_fails_the_command(report, tmp_path):
    (tmp_path / "area.py").write_text(PAPER + 'paper.derive("3", S, (a - b) ** 2, by=eq1)\n')
    assert report("--format", "md").exit_code == 1
    assert "Refuted, and no erratum is recorded" in (tmp_path / "reports" / "area.md").read_text(encoding="utf-8")


def test_a_mistake_outside_the_chosen_results_does_not_fail_the_command(report, tmp_path):
    (tmp_path / "area.py").write_text(PAPER + 'paper.derive("3", S, (a - b) ** 2, by=eq1)\n')
    assert [report("--only", id, "--format", "md").exit_code for id in "23"] == [0, 1]


def test_a_path_through_a_parent_folder_keeps_the_formulas_as_typed(tmp_path, monkeypatch):
    (tmp_path / "area.py").write_text(PAPER.replace("(a + b) ** 2", "(b + a) ** 2"))
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    assert "S = (b + a)²" in CliRunner().invoke(app, ["show", "../area.py:1"]).output
    assert "S = (a + b)**2" in CliRunner().invoke(app, ["show", "../area.py:1", "--names"]).output


def test_a_manuscript_gets_a_page_and_takes_no_style(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.md").write_text("$$(a + b)^2 = a^2 + 2ab + b^2$$\n")
    assert CliRunner().invoke(app, ["report", "notes.md"], catch_exceptions=False).exit_code == 0
    assert "<math" in (tmp_path / "reports" / "notes.html").read_text(encoding="utf-8")
    with pytest.raises(InputError, match="web page of its own"):
        CliRunner().invoke(app, ["report", "notes.md", "--style", "brief"], catch_exceptions=False)
