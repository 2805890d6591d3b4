"""Word files, as pandoc reads them."""

import io
import re
import zipfile
from xml.etree import ElementTree

import pytest

from symgrind.model.output import is_generated
from symgrind.notation.omml import omml
from symgrind.notation.symbols import symbol
from symgrind.report.files import word_files
from symgrind.report.templates import Templates
from symgrind.running.pandoc import pandoc


def word(document, style):
    (content,) = word_files(document, Templates(), style).values()
    return content


@pytest.fixture
def read(need):
    need("pandoc")
    return lambda content, to: pandoc(["--from=docx", f"--to={to}", "--wrap=none"], content, "a.docx")[0].decode()


@pytest.mark.parametrize(
    ("style", "formulas"),
    [
        ("appendix", [r"\frac{PL^{3}}{3EJ_{z}}", r"\int_{0}^{L}", r"\begin{pmatrix}", r"\lim_{t\rightarrow0^{"]),
        ("brief", [r"⟦2", r"⟦3"]),
        ("full", [r"\frac{Px^{2}}{6EJ_{z}}", "media/picture3.png"]),
    ],
)
def test_equations_are_words_own(beam, read, style, formulas):
    text = read(word(beam, style), "markdown").replace(" ", "").replace(r"\llbracket", "⟦")
    assert [formula for formula in formulas if formula not in text] == []


@pytest.mark.parametrize("style", ["appendix", "brief", "full"])
def test_users_text_stays_text_in_a_well_formed_file(awkward, read, style):
    content = word(awkward, style)
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        for name in package.namelist():
            assert name.endswith(".png") or len(ElementTree.fromstring(package.read(name)))
    assert r"Reason R&D 5% $x$ #1 a_b {c} \relax <script>alert(1)</script>" in read(content, "plain")


@pytest.mark.parametrize(("name", "scripts"), [("y'", []), ("y_1'", ["sSub"]), ("y^2", ["sSup"])])
def test_a_prime_is_not_raised_a_second_time(name, scripts):
    text = omml(symbol(name))
    assert re.findall(r"<m:(sSu\w+)>", text) == scripts
    assert text.count("′") == name.count("'")


def test_a_word_file_is_known_as_generated_and_is_the_same_each_time(beam, tmp_path):
    (tmp_path / "a.docx").write_bytes(content := word(beam, "brief"))
    assert is_generated(tmp_path / "a.docx")
    assert content == word(beam, "brief")
