import io
import re
import zipfile

import pytest

from symgrind import InputError
from symgrind.manuscript.project.word import MAX_UNPACKED, from_word
from symgrind.running.pandoc import find_pandoc, pandoc

try:
    find_pandoc()
except InputError:
    pytest.skip("pandoc is not installed", allow_module_level=True)

TEX = r"""The spring sags under its load.

\[ F = \frac{c}{y} \]

where $F$ is the force, N; $c$ is the stiffness, N/m; $y$ is the sag, m.

The hook and the chain together weigh $12.5 \cdot 9.81 = 132.6$ N.

\[ W = \int_0^y c x \, dx = \frac{c y^2}{3} \]

\[ \varphi = \arctan \frac{3}{4} = 36.9^\circ \]
"""


def word(text, language="latex"):
    return pandoc([f"--from={language}", "--to=docx"], text.encode(), "a")[0]


def changed(data, old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as copy:
        for name in archive.namelist():
            copy.writestr(name, archive.read(name).replace(old, new) if "document" in name else archive.read(name))
    return packed.getvalue()


def test_a_word_file_has_the_findings_of_the_same_text_in_latex(scan):
    ours, theirs = scan(word(TEX), "a.docx"), scan(TEX, "a.tex")
    assert [(f.kind, f.repair) for f in ours.findings] == [(f.kind, f.repair) for f in theirs.findings]
    assert (ours.formulas, ours.read, ours.checked) == (theirs.formulas, theirs.read, theirs.checked)
    assert [finding.origin.line for finding in ours.findings] == [2, 4, 5]
    assert "chain together weigh" in ours.findings[1].message


def test_numbers_beside_equations_and_symbols_typed_as_text_are_read(scan):
    text = """| | |
|-|-|
| $P_z = c / y$ | (2.1) |

где *P*~z~ – сила, Н; *c* – жёсткость, Н/м; *y* – прогиб, м.

Тогда *S* = 12,5·4 = 60 мм^2^.
"""
    findings = scan(word(text, "markdown"), "a.docx").findings
    assert [(f.kind, f.equation) for f in findings] == [("dimensions", "2.1"), ("arithmetic", None)]


def test_mathtype_objects_and_pictures_are_counted_as_unread(scan):
    data = word("First OBJECT here.\n\nPICTURE (2)\n\nPICTURE\n\n$1 + 1 = 2$", "markdown")
    data = changed(data, b"OBJECT", b'</w:t><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object><w:t>')
    result = scan(changed(data, b"PICTURE", b"</w:t><w:drawing><a/></w:drawing><w:t>"), "a.docx")
    assert (result.formulas, result.read) == (3, 1)
    assert ["Convert" in reason or "Insert > Equation" in reason for reason, _ in result.obstacles] == [True, True]


def test_strict_open_xml_is_read(scan):
    usual, strict = (
        b"schemas.openxmlformats.org/wordprocessingml/2006/main",
        b"purl.oclc.org/ooxml/wordprocessingml/main",
    )
    assert len(scan(changed(word("$2 + 2 = 5$"), usual, strict), "a.docx").findings) == 1


def test_a_package_in_utf16_is_read(scan):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(word("$2 + 2 = 5$"))) as archive, zipfile.ZipFile(packed, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, archive.read(name).decode().replace("UTF-8", "UTF-16").encode("utf-16"))
    assert len(scan(packed.getvalue(), "a.docx").findings) == 1


def test_a_merged_cell_does_not_shift_its_row(tmp_path):
    table = '<table><tr><td rowspan="2">a</td><td colspan="2">b</td></tr><tr><td>c</td><td>d</td></tr></table>'
    (tmp_path / "a.docx").write_bytes(word(table, "html"))
    rows = [line.split("|")[1:-1] for line in from_word(tmp_path / "a.docx").text.split("\n") if "|" in line]
    assert [[cell.strip() for cell in row] for row in rows] == [["a", "b", ""], ["", "c", "d"]]


def test_a_bracket_may_open_in_the_base_of_a_script(scan):
    data = changed(word(r"$s = 2 x_1 - 1) = 5$"), b">x<", b">(x<")
    assert scan(data, "a.docx").read == 1


def test_a_damaged_or_swollen_file_is_refused(scan):
    data = word("SWELL")
    assert "damaged" in scan(data[: len(data) // 2], "a.docx").error
    assert "a.docx: this Word file is damaged" in scan(changed(data, b"</w:body>", b"<"), "a.docx").error
    assert "unpacks past the limit" in scan(changed(data, b"SWELL", b" " * MAX_UNPACKED), "a.docx").error


def test_displays_that_share_a_paragraph_are_all_read(scan):
    apart = word("$$2 + 2 = 4$$\n\n$$2 + 3 = 6$$", "markdown")
    with zipfile.ZipFile(io.BytesIO(apart)) as archive:
        between = re.search(rb"</m:oMathPara>.*?<m:oMathPara>", archive.read("word/document.xml"), re.DOTALL)[0]
    result = scan(changed(apart, between, b"</m:oMathPara><m:oMathPara>"), "a.docx")
    assert (result.formulas, len(result.findings), result.warnings) == (2, 1, ())


def test_an_equation_that_is_too_deep_is_unread_and_the_rest_is_scanned(scan):
    data = word(r"$12 \cdot 3 = 38$ \[ y = q \]")
    run = b"<m:r><m:t>%s</m:t></m:r>"
    data = changed(data, run % b"q", b"<m:d><m:e>" * 70 + run % b"q" + b"</m:e></m:d>" * 70)
    result = scan(data, "a.docx")
    assert (result.formulas, result.read, [finding.repair for finding in result.findings]) == (2, 1, ["36"])


def test_a_value_typed_as_text_is_not_read_from_the_middle_of_a_name(scan):
    result = scan(word("Среднее ⟨t⟩N = 4,75 с, а x = 2.", "markdown"), "a.docx")
    assert (result.formulas, result.read) == (1, 1)
