import pytest

import symgrind.library.scanning
from symgrind import InputError
from symgrind.manuscript.scanning import scan_files

WRONG = r"\[ 7 \by 6 = 44 \]"
BY = r"\newcommand{\by}{\times}"
PLAIN = "$7 \\cdot 6 = 44$"


def document(body, preamble=""):
    return f"\\documentclass{{book}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


@pytest.fixture
def project(tmp_path):
    """Write the files, scan one of them or a folder, and give each finding's file and line."""

    def scanned(files, name):
        for file, text in files.items():
            (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / file).write_text(text, encoding="utf-8")
        scans = scan_files([tmp_path / name], timeout=120, jobs=1)
        assert [scan.error for scan in scans if scan.error] == []
        return [f"{f.origin.file.rpartition('/')[2]}:{f.origin.line}" for scan in scans for f in scan.findings]

    return scanned


WAYS = {
    "package": {"m.tex": document(r"\input{c/one}", r"\usepackage{amsmath, mine}"), "mine.sty": BY},
    "class": {"m.tex": document(r"\include{c/one}").replace("book", "thesis"), "thesis.cls": BY},
    "import": {"m.tex": document(r"\import{c/}{all}", BY), "c/all.tex": r"\input{one}"},
    "subimport": {"m.tex": document(r"\subimport{c}{one.tex}", BY)},
    "macro in a path": {"m.tex": document(r"\def\d{c}\input{\d/one}", BY)},
    "own command": {"m.tex": document(r"\part{one}", BY + r"\renewcommand\part[1]{\input{c/#1}}")},
    "robust": {"m.tex": document(r"\input c/one", r"\DeclareRobustCommand\by{\ifmmode\cdot\else x\fi}")},
    "xparse": {"m.tex": document(r"\input{c/one}", r"\NewDocumentCommand\by{m}{\cdot #1}")},
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", ["m.tex", "c/one.tex", "."])
def test_a_chapter_is_read_with_its_project_however_it_is_named(project, way, name):
    assert project(WAYS[way] | {"c/one.tex": WRONG}, name) == ["one.tex:1"]


def test_a_subfile_takes_the_preamble_of_its_main_file(project):
    child = document(WRONG).replace("{book}", "[../m]{subfiles}")
    assert project({"m.tex": document(r"\subfile{c/one}", BY), "c/one.tex": child}, ".") == ["one.tex:3"]


def test_a_chapter_has_its_own_findings_only_and_the_labels_of_all(project):
    files = {
        "m.tex": document(r"\input{a}\input{b}"),
        "a.tex": "\\begin{equation} 1 + 1 = 3 \\label{eq:a} \\end{equation}",
        "b.tex": "\\eqref{eq:a}\n\\eqref{eq:none}",
    }
    assert project(files, "b.tex") == ["b.tex:2"]


def test_the_folder_above_gives_definitions_but_no_text_unless_it_is_in_the_repository(project):
    files = {"lab/m.tex": document("\\input{../defs}\n" + WRONG), "defs.tex": BY + PLAIN}
    assert project(files, "lab/m.tex") == ["m.tex:4"]
    assert project(files | {".git/HEAD": ""}, "lab/m.tex") == ["m.tex:4", "defs.tex:1"]


def test_nothing_is_read_from_beyond_the_repository(project):
    assert project({"p/.git/HEAD": "", "p/m.tex": document(r"\input{../defs}" + WRONG), "defs.tex": BY}, "p") == []


def test_a_folder_has_its_roots_its_stray_files_and_nothing_generated(project):
    files = {"a.tex": document(r"\input{c}"), "b.tex": document(r"\input{c}"), "c.tex": PLAIN, "notes/d.md": PLAIN}
    assert project(files | {"e.tex": PLAIN, "_build/f.md": PLAIN}, ".") == ["c.tex:1", "e.tex:1", "d.md:1"]


@pytest.mark.parametrize(
    ("configuration", "suffix", "first", "second"),
    [
        ("_quarto.yml", "qmd", "$$a = b$$ {#eq-a}", "$$c = d$$ {#eq-c}\n\n@eq-a\n@eq-none"),
        ("_toc.yml", "md", "```{math}\n:label: a\na = b\n```", "$$c = d$$ (c)\n\n{eq}`a`\n{eq}`none`"),
        ("_bookdown.yml", "Rmd", r"$$a = b (\#eq:a)$$", "$$c = d (\\#eq:c)$$\n\n\\@ref(eq:a)\n\\@ref(eq:none)"),
        ("conf.py", "rst", ".. math:: a = b\n   :label: a", ".. math:: c = d\n   :label: c\n\n:eq:`a` :eq:`none`"),
    ],
)
def test_a_book_shares_its_labels(project, configuration, suffix, first, second):
    files = {configuration: "", f"one/a.{suffix}": first, f"two/b.{suffix}": second}
    assert project(files, f"two/b.{suffix}") == [f"b.{suffix}:4"]


@pytest.mark.parametrize(
    "files",
    [
        {"conf.py": 'mathjax3_config = {"tex": {"macros": {"by": r"\\times"}}}'},
        {"_toc.yml": "", "_config.yml": 'tex:\n  macros:\n    "by": "\\\\times"'},
    ],
)
def test_a_book_shares_its_macros(project, files):
    assert project(files | {"a.md": "$7 \\by 6 = 44$"}, "a.md") == ["a.md:1"]


def test_labels_are_sought_in_the_whole_checkout_and_many_lost_ones_mean_a_lost_chapter(project):
    own = ".. math::\n   :label: own\n\n   a = b\n\n"
    files = {".git/HEAD": "", "one/a.rst": own.replace("own", "heat balance"), "two/b.rst": own + ":eq:`heat balance`"}
    assert project(files, "two/b.rst") == []
    assert project({"two/b.rst": own + ":eq:`lost`\n\n:eq:`lost`"}, "two/b.rst") == ["b.rst:6"]
    assert project({"two/b.rst": own + ":eq:`k` :eq:`l` :eq:`m` :eq:`n`"}, "two/b.rst") == []


def test_a_macro_may_hold_the_end_of_the_document(project):
    text = document(WRONG, "\\newcommand{\\stop}{\n\\end{document}}" + BY)
    assert project({"a.tex": text}, "a.tex") == ["a.tex:4"]


def test_restructured_text_keeps_its_lines_and_hides_its_code(project):
    text = """\
Title
=====

Inline :math:`1 + 1 = 3`, and ``:math:`1 + 1 = 3` ``::

   :math:`1 + 1 = 3`

.. note:: Take care.

   .. math::
      :label: one

      2 + 2 = 4

      2 + 3 = 6

.. code-block:: tex

   $1 + 1 = 3$

.. :math:`1 + 1 = 3`
.. include:: other.rst
"""
    assert project({"a.rst": text, "other.rst": ":math:`1 + 1 = 3`"}, "a.rst") == ["a.rst:4", "a.rst:15"]


def test_markdown_has_code_in_lists_and_citations_in_brackets(scan):
    result = scan(f"- item\n\n  ~~~\n  {PLAIN}\n  ~~~\n\nSee \\[3\\]. $\\def\\a{{2}}$\n\n$$\n\\a + 2 = 5\n$$")
    assert (result.formulas, [finding.origin.line for finding in result.findings]) == (1, [10])


def test_a_file_that_is_not_understood_does_not_look_clean(scan):
    assert "no formula was found" in scan("F = m a", "a.tex").warnings[0]
    result = scan("$\\mine a = b$ $\\mine c = d$ $x = y$", "a.tex")
    assert "no formula could be checked" in result.warnings[0]
    [(reason, count)] = result.obstacles
    assert (count, "\\mine" in reason, "definition" in reason) == (2, True, True)


def test_the_function_scans_a_file_or_a_folder(tmp_path):
    scan = symgrind.library.scanning.scan
    with pytest.raises(InputError, match="there is no"):
        scan(tmp_path, jobs=1)
    for name, text in {"a.md": PLAIN, "b.md": PLAIN, "c.docx": "?"}.items():
        (tmp_path / name).write_text(text)
    whole = scan(tmp_path, jobs=1)
    assert (whole.formulas, len(whole.findings), "damaged" in whole.warnings[0]) == (2, 2, True)
    assert scan(str(tmp_path / "a.md"), jobs=1).findings == whole.findings[:1]
