import json


def test_findings_and_counts_are_printed_in_any_locale(run, tmp_path):
    (tmp_path / "a.md").write_text("$$F = m a$$\n$2 \\cdot 3 = 7 \\text{ Н}$\n", encoding="utf-8")
    done = run("scan", "a.md", "--why", "--jobs", "1", env={"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 1
    for line in (
        "a.md:2: arithmetic",
        "repair: 6 N",
        "a.md:1: not checked",
        "2 formulas: 2 read, 1 checked, 1 skipped",
    ):
        assert line in done.stdout


def test_a_bad_file_does_not_stop_the_others(run, tmp_path):
    (tmp_path / "a.tex").write_text("$1 + 1 = 3$")
    done = run("scan", "lost.md", "a.tex", "--json", "--jobs", "1")
    lost, found = json.loads(done.stdout)["files"]
    assert (done.returncode, done.stderr) == (2, f"symgrind: {lost['error']}\n")
    assert set(found) >= {"path", "formulas", "read", "checked", "skipped", "silenced", "findings", "warnings", "error"}
    assert set(found["findings"][0]) >= {"file", "line", "cell", "kind", "message", "repair", "equation"}
    assert (found["path"], found["formulas"], found["read"]) == ("a.tex", 1, 1)
    assert [(finding["line"], finding["kind"]) for finding in found["findings"]] == [(1, "arithmetic")]


def test_a_sound_manuscript_passes(run, tmp_path):
    (tmp_path / "a.md").write_text("$1 + 1 = 2$")
    assert run("scan", "a.md").returncode == 0
