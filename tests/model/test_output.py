import errno
import subprocess
import sys
from pathlib import Path

import pytest

from symgrind import InputError
from symgrind.model.output import MARK, write_generated


def test_nothing_is_written_if_one_file_is_someone_else_s(tmp_path):
    ours, theirs = tmp_path / "a.tex", tmp_path / "b.tex"
    write_generated({ours: f"% {MARK}\nold"})
    theirs.write_text("by hand")
    with pytest.raises(InputError, match="did not generate"):
        write_generated({ours: f"% {MARK}\nnew", theirs: f"% {MARK}"})
    assert (ours.read_text()[-3:], theirs.read_text()) == ("old", "by hand")


def test_a_failed_write_leaves_earlier_output_whole_and_no_drafts(tmp_path):
    ours = tmp_path / "a.tex"
    write_generated({ours: f"% {MARK}\nold"})
    with pytest.raises(InputError, match="cannot write"):
        write_generated({ours: f"% {MARK}\nnew", ours / "inside.tex": MARK})
    assert (list(tmp_path.iterdir()), ours.read_text()[-3:]) == ([ours], "old")


def test_a_full_disk_is_named_and_leaves_no_draft(tmp_path, monkeypatch):
    def fill(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    with pytest.raises(InputError, match=r"a\.tex: cannot write here: the disk is full"):
        write_generated({tmp_path / "a.tex": MARK})
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk_gets_a_plain_message():
    with open("/dev/full", "w") as full:
        done = subprocess.run([sys.executable, "-m", "symgrind", "--version"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"the disk is full" in done.stderr
