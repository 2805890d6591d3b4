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
