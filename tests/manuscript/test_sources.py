import json
import random
import re
import unicodedata

import pytest

from symgrind.manuscript.parse.statements import read_manuscript
from symgrind.manuscript.surveying import survey_of

WRONG = "$2 + 2 = 5$"
PAPER = """Сила резания:
$$P = 2,5 \\cdot 4,1 - 3 = 12,7 \\text{ Н} \\quad (1)$$
$$F = c / y, \\quad (2)$$
где $F$ – сила, Н; $c$ – жёсткость, Н/м; $y$ – прогиб, м.
Из зависимости (7) это следует.
"""
SAVED = {
    **{encoding: PAPER.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251")},
    "crlf": PAPER.replace("\n", "\r\n").encode("cp1251"),
    "no-break spaces": PAPER.replace(" ", "\u00a0").encode(),
    "Chinese code page": PAPER.replace("–", "-").encode("cp936"),
    "minus": PAPER.replace("-", "−").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_findings_do_not_depend_on_how_the_file_was_saved(scan, form):
    findings = scan(SAVED[form]).findings
    assert [(f.origin.line, f.kind) for f in findings] == [(2, "arithmetic"), (3, "dimensions"), (5, "reference")]
    assert findings == scan(PAPER).findings


def test_comments_and_code_are_not_mathematics(found):
    tex = f"% {WRONG}\n\\begin{{verbatim}}\n{WRONG}\n\\end{{verbatim}}\n\\verb|{WRONG}| 5\\% {WRONG}"
    tex += f"\n\\end{{document}}\n{WRONG}"
    assert found(tex, "a.tex") == [(5, "arithmetic")]
    markdown = (
        f"```python\n{WRONG}\n```\n`{WRONG}` <!-- {WRONG} -->\n```{{note}}\n{WRONG}\n```\n```{{math}}\n1 + 1 = 3\n```"
    )
    assert found(markdown) == [(6, "arithmetic"), (9, "arithmetic")]


def test_a_comment_silences_a_finding_and_is_counted(scan):
    result = scan(f"% symgrind: ignore\n{WRONG}\n{WRONG} % symgrind: ignore\n{WRONG}", "a.tex")
    assert ([finding.origin.line for finding in result.findings], result.silenced) == ([4], 2)
    assert scan("<!-- symgrind: ignore -->\n\n$$\n1 + 1 = 3\n$$").silenced == 1


def test_macros_are_put_in_and_lines_keep_their_numbers(found):
    text = r"""\newcommand{\half}[1]{
        \frac{#1}{2}}
    \def\be{\begin{equation}} \def\ee{\end{equation}}
    \DeclareMathOperator{\tang}{tg} \newcommand\twice[2][2]{#1 \cdot #2}
    \be \half{
        6} = 3 \ee
    \be \twice{4} + \tang 0 = 9 \ee"""
    assert found(text, "a.tex") == [(7, "arithmetic")]


@pytest.mark.parametrize(
    "text",
    [
        r"\def\a{\a\a} $\a$",
        r"\newcommand{\a}{\b}\newcommand{\b}{x\a} $\a$",
        r"\def\a#1{#1#1#1#1#1#1#1#1}" + r"\a{" * 9 + "x" * 9000 + "}" * 9,
    ],
    ids=["itself", "each other", "growth"],
)
def test_runaway_macros_are_refused(scan, text):
    assert re.search(r"a\.tex:1: .*(calls itself|limit)", scan(text, "a.tex").error)


def test_inputs_are_read_inside_the_folder_only(scan, tmp_path):
    (tmp_path / "book/parts").mkdir(parents=True)
    (tmp_path / "book/parts/one.tex").write_text("\n" + WRONG)
    (tmp_path / "other.tex").write_text(WRONG)
    (tmp_path / "book/link.tex").symlink_to(tmp_path / "other.tex")
    result = scan("\\input{parts/one}\n\\input{../other}\\input{link}\\include{lost}\n" + WRONG, "book/main.tex")
    assert [(f.origin.file.rpartition("/")[2], f.origin.line) for f in result.findings] == [
        ("main.tex", 3),
        ("one.tex", 2),
    ]
    assert ["outside" in warning for warning in result.warnings] == [True, True, False]
    assert "input of itself" in scan(r"\input{loop}", "loop.tex").error


def test_a_notebook_gives_cell_and_line(scan):
    cells = [
        {"cell_type": "code", "source": [WRONG]},
        {"cell_type": "markdown", "source": ["Text\n", WRONG + "\n", "end"]},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    [finding] = scan(text, "a.ipynb").findings
    assert finding.origin.cell == 2
    assert text.split("\n")[finding.origin.line - 1].strip() == json.dumps(WRONG + "\n") + ","
    assert all("not a notebook" in scan(broken, "a.ipynb").error for broken in ("{", "[]", '{"cells": [1]}'))


@pytest.mark.parametrize(
    ("name", "data", "advice"),
    [("a.pdf", b"%PDF-1.5", "Markdown"), ("a.tex", b"%PDF-1.5", "PDF"), ("a.docx", b"PK\3\4", "damaged")],
)
def test_other_formats_get_advice(scan, name, data, advice):
    assert advice in scan(data, name).error


def test_equations_keep_their_numbers_and_labels(tmp_path):
    (tmp_path / "a.tex").write_text(
        r"""\begin{equation} a = b \label{one} \end{equation} \[ c = d \]
        \begin{eqnarray} e &=& f \nonumber \\ g &=& h \\ i &=& j \end{eqnarray}
        \begin{subequations}\begin{align} k &= l \\ m &= n \tag{A} \end{align}\end{subequations}"""
    )
    passages = read_manuscript(tmp_path / "a.tex").passages
    assert [s.number for p in passages for s in p.statements] == ["1", None, None, "2", "3", "4a", "A"]
    assert passages[0].formula.labels == ["one"]


def test_references_to_labels(scan, found):
    body = "\\begin{equation} a = b \\label{eq:force} \\end{equation}\n\\eqref{eq:force}\n\\eqref{eq:forse}"
    assert [(f.origin.line, f.repair) for f in scan(body, "a.tex").findings] == [(3, "perhaps eq:force")]
    assert found(r"\chapter{One}" + body, "a.tex") == []  # the label may be in another chapter
    assert found("$$a = b$$ (force)\n{eq}`force`\n{eq}`mass`") == [(3, "reference")]


def test_references_to_typed_numbers(found):
    text = (
        "$$a = b \\tag{1}$$\n$$c = d$$ (2)\nA picture (3)\nEqs. (1), (2) and (3).\nформулы (1) и (5) верны; см. (9) там"
    )
    assert found(text) == [(5, "reference")]


def test_a_damaged_manuscript_never_crashes(tmp_path):
    rng = random.Random(2)
    whole = (
        PAPER
        + r"""\begin{align} y(x) &= \int_0^x t\,dt = \frac{d}{dx} x^3 \pm 1 \\ &= 1 + x + O(x^2) \end{align}
        $\lim_{n \to \infty} \sum_{k=1}^n a_k \approx 5\,\text{m/s}^2 + \dots$ where $\bar{v}, w$ are speeds (m/s)."""
    )
    pieces = re.findall(r"\\[a-zA-Z]+|\\.|.", whole, re.DOTALL)
    for _ in range(40):
        damaged = list(pieces)
        for _ in range(6):
            at = rng.randrange(len(damaged))
            damaged[at : at + rng.randrange(3)] = rng.sample(pieces, rng.randrange(3))
        (tmp_path / "a.md").write_text("".join(damaged), encoding="utf-8")
        assert survey_of(tmp_path / "a.md", tmp_path).scan.error is None


def test_an_accent_that_is_stored_apart_joins_its_letter(tmp_path):
    (tmp_path / "a.tex").write_text(unicodedata.normalize("NFD", "$R_{й} = 1$"), encoding="utf-8")
    [passage] = read_manuscript(tmp_path / "a.tex").passages
    assert passage.statements[0].members[0].expr.name == "R_й"
