"""The LaTeX appendix and fragment, compiled."""

import re
import subprocess

import pytest
import sympy as sp

import symgrind
from symgrind.notation import glyphs
from symgrind.report.document import Document
from symgrind.report.files import tex_files
from symgrind.report.pdflatex import compiled
from symgrind.report.selection import named
from symgrind.report.templates import Templates


@pytest.fixture(autouse=True)
def tex(need):
    need("pdflatex")


def typeset(document):
    (path, source), *figures = tex_files(document, Templates()).items()
    return compiled(source, dict(figures), path.name)


def test_the_full_report_with_most_kinds_of_formula_and_figure_compiles_cleanly(bundled, faults):
    assert faults(typeset(bundled["kalchenko2018"]).log) == []


@pytest.fixture(scope="module")
def fragments(beam, awkward):
    return tex_files(beam, Templates(), fragment=True) | tex_files(awkward, Templates(), fragment=True)


@pytest.mark.parametrize(
    "preamble",
    [r"\documentclass[twocolumn]{article}", r"\documentclass[12pt]{report}\usepackage{hyperref}\pagestyle{headings}"],
)
def test_fragments_compile_inside_a_manuscript_and_leave_its_numbers_alone(fragments, faults, preamble):
    source = (
        preamble
        + r"""\usepackage{symgrind}\begin{document}\tableofcontents\listoffigures\section{Ours}
        \begin{equation}a\label{eq1}\end{equation}\input{beam-fragment}\input{awkward-fragment}
        \begin{equation}b\label{eq2}\end{equation}
        \typeout{NEXT: \arabic{equation}, \csname f@encoding\endcsname}\end{document}"""
    )
    log = compiled(source, fragments, "manuscript.tex").log
    assert faults(log) == []
    assert "NEXT: 2, OT1" in log


def test_every_character_and_any_length_of_formula_is_set_within_the_page(faults):
    blocks = [*range(0xA0, 0x220), *range(0x370, 0x4FF), *range(0x1E00, 0x1E10), *range(0x2000, 0x20A0), 0x4E2D]
    text = " ".join([*map(chr, blocks), *glyphs.COMMANDS, "x" * 300, "a\nb\x00"])
    paper = symgrind.Paper("wide", note=text)
    x = paper.quantity("x", " ".join(glyphs.LETTERS[c] for c in "αβΓ") + r"_{\hat{\mathbf{a}},\mathcal{L}}")
    long = sum(k * sp.sin(k * x) for k in range(1, 40))
    for index, formula in enumerate([long, 1 / (1 + sp.sqrt(long)), sp.exp(long), sp.Matrix([[long, 1], [x, long]])]):
        paper.assume(f"f{index}", paper.quantity(f"y{index}"), formula, where=long > 0)
    assert faults(typeset(Document(symgrind.verify(paper))).log) == []


def test_the_check_of_the_log_can_fail(faults):
    source = r"\documentclass{article}\begin{document}\ref{no}\hbox to 1cm{far too wide}\char200\end{document}"
    found = " ".join(faults(compiled(source, {}, "bad.tex").log))
    assert all(word in found for word in ("Overfull", "undefined", "Missing character"))


def test_tex_has_no_shell_escape():
    source = r"\documentclass{article}\begin{document}\typeout{ESCAPE \the\pdfshellescape}x\end{document}"
    assert "ESCAPE 0" in compiled(source, {}, "shell.tex").log


def pages(log):
    return int(re.search(r"Output written on .*\((\d+) pages?", log)[1])


def typeset_in_style(document, style):
    return compiled(*tex_files(document, Templates(), style=style).values(), {}, style).log


@pytest.mark.parametrize(
    ("key", "style", "only", "most"),
    [("bratan2022", "brief", [], 3), ("novikov2025", "appendix", [], 12), ("novikov2025", "appendix", ["13"], 2)],
)
def test_the_longest_brief_and_appendix_keep_within_their_pages(faults, key, style, only, most):
    result = symgrind.verify(key)
    log = typeset_in_style(Document(result, named(result.paper, only)), style)
    assert faults(log) == []
    assert pages(log) <= most


# IEEEtran is set in Times, which a small TeX Live lacks. Computer Modern is wider, so the test is no easier with it.
WITHOUT_TIMES = "".join(
    rf"\DeclareFontFamily{{{code}}}{{ptm}}{{}}"
    + "".join(
        rf"\DeclareFontShape{{{code}}}{{ptm}}{{{series}}}{{{shape}}}{{<->{font}}}{{}}"
        for series in ("m", "b", "bx")
        for shape in ("n", "it", "sc")
    )
    for code, font in (("OT1", "cmr10"), ("T1", "ec-lmr10"), ("TS1", "ts1-lmr10"))
)


@pytest.mark.parametrize("journal", ["[5p]{elsarticle}", "[journal]{IEEEtran}"])
def test_appendices_and_briefs_fit_the_columns_of_a_journal(need, beam, awkward, probe, faults, journal):
    def has(file):
        return subprocess.run([need("kpsewhich"), file], capture_output=True).stdout

    if not has("IEEEtran.cls"):
        pytest.skip("texlive-publishers is not installed")
    files = {}
    for document, style in ((probe, "appendix"), (awkward, "appendix"), (beam, "brief")):
        files |= tex_files(document, Templates(), True, style)
    inputs = "".join(rf"\input{{{path.stem}}}" for path in files if path.suffix == ".tex")
    source = rf"\documentclass{journal}\usepackage{{symgrind}}\begin{{document}}Ours.\appendix{inputs}\end{{document}}"
    assert faults(compiled(WITHOUT_TIMES * (not has("ptmr7t.tfm")) + source, files, "manuscript.tex").log) == []


def test_a_copied_package_that_knows_only_the_full_style_serves_the_others(beam, faults, tmp_path):
    (tmp_path / "symgrind.sty").write_text('\\ProvidesPackage{symgrind}\n<% include "preamble.tex" %>\n')
    source = r"\documentclass{article}\usepackage{symgrind}\begin{document}\input{beam-fragment}\end{document}"
    assert faults(compiled(source, tex_files(beam, Templates(tmp_path), True, "brief"), "manuscript.tex").log) == []
