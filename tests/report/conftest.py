import re
from pathlib import Path

import pytest

import symgrind
from symgrind.library.loading import load_all
from symgrind.library.verifying import verify_all
from symgrind.report.document import Document
from symgrind.report.files import html_files
from symgrind.report.templates import Templates

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def beam():
    return Document(symgrind.verify(SAMPLES / "beam.py"))


@pytest.fixture(scope="session")
def awkward():
    return Document(symgrind.verify(SAMPLES / "awkward.py"))


@pytest.fixture(scope="session")
def probe():
    return Document(symgrind.verify(SAMPLES / "probe.py"))


@pytest.fixture(scope="session")
def bundled():
    return {result.key: Document(result) for result in verify_all(load_all([]))}


@pytest.fixture(scope="session")
def pages(beam, awkward):
    return {path.name: text for path, text in html_files([beam, awkward], Templates()).items()}


@pytest.fixture(scope="session")
def faults():
    """What a pdflatex log says is wrong with the pages."""

    def find(log):
        wide = [line for line, excess in re.findall(r"(Overfull \\hbox \(([\d.]+)pt.*)", log) if float(excess) > 5]
        pattern = (
            r"Missing character.*|.* undefined.*|.*multiply.defined.*|Overfull \\vbox.*|.*same identifier.*|.*\.\d+pk"
        )
        return wide + re.findall(f"(?m)^(?:{pattern})", log)

    return find
