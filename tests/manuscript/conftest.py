import pytest

from symgrind.manuscript.scanning import scan_files


@pytest.fixture
def scan(tmp_path):
    """Scan a text, as a file of this name."""

    def scanned(text, name="paper.md"):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return scan_files([path], timeout=120, jobs=1)[0]

    return scanned


@pytest.fixture
def found(scan):
    """The line and kind of each finding."""

    def findings(text, name="paper.md"):
        result = scan(text, name)
        assert result.error is None
        assert not [skip for skip in result.skips if "failed" in skip.reason]
        return [(finding.origin.line, finding.kind) for finding in result.findings]

    return findings
