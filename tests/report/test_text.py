"""Users' text comes out as the same text in each format."""

import re
import runpy
import subprocess
import unicodedata
from html.parser import HTMLParser
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from symgrind.report.files import errata_files, markdown_files, tex_files
from symgrind.report.pdflatex import compiled
from symgrind.report.templates import Templates

TEXT = runpy.run_path(Path(__file__).parent / "samples" / "awkward.py")["TEXT"]
PLACES = "Title Author Source Note Meaning Section Words Law Claim Reason Question Why Cell Caption Figure".split()  # noqa: SIM905
SYMBOLS = [r"\input{secret}", "a&b%", "x_{", "<script>", "Kріз", "$#"]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def squeezed(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def missing(text, places=PLACES):
    return [place for place in places if squeezed(f"{place} {TEXT}") not in squeezed(text)]


def test_in_html(pages):
    page = Page(pages["awkward.html"])
    assert missing(page.text) == []
    assert all(symbol in page.text for symbol in SYMBOLS)
    assert page.tags.count("script") == 1
    assert "<m" not in page.text
    assert missing(Page(pages["index.html"]).text, PLACES[:3]) == []


@pytest.mark.parametrize(
    ("name", "places"), [("awkward.md", PLACES), ("errata.md", ["Title", "Note", "Reason", "Cell"])]
)
def test_in_markdown(awkward, name, places):
    files = markdown_files(awkward, Templates()) | errata_files([awkward], Templates())
    page = Page(MarkdownIt().enable(["table", "strikethrough"]).render(files[Path(name)]))
    assert missing(page.text, places) == []
    assert "script" not in page.tags


def test_in_pdf(awkward, need, faults, tmp_path):
    need("pdflatex")
    (path, source), *figures = tex_files(awkward, Templates()).items()
    done = compiled(source, dict(figures), path.name)
    (tmp_path / "a.pdf").write_bytes(done.pdf)
    text = subprocess.run([need("pdftotext"), "-raw", tmp_path / "a.pdf", "-"], capture_output=True).stdout.decode()
    text = re.sub(r"(?i)assumed|undecided|refuted|% x > 0|-\n(?=[a-z])", "", text)  # the margin, and hyphenation
    assert missing(text) == []
    assert all(squeezed(symbol) in squeezed(text) for symbol in [*SYMBOLS[:4], "різ", "$#"])
    assert faults(done.log) == []
