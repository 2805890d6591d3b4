import symgrind


def test_the_example_module_verifies(run, tmp_path):
    assert run("new", "cooling").returncode == 0
    assert [result.verdict for result in symgrind.verify(tmp_path / "cooling.py")] == ["assumed", "proved", "supported"]


def test_a_module_from_a_manuscript_verifies_with_nothing_proved(run, tmp_path):
    (tmp_path / "a.md").write_text("$$F = c y \\tag{1}$$\n$$W = F y / 2 \\tag{2}$$\n$$\\nabla u = 0 \\tag{3}$$")
    assert "2 of 3 equations" in run("new", "spring", "--from", "a.md").stdout
    results = symgrind.verify(tmp_path / "spring.py")
    assert results.ok
    assert [result.verdict for result in results] == ["assumed", "assumed", "undecided"]


def test_nothing_is_overwritten_or_written_elsewhere(run, tmp_path):
    (tmp_path / "mine.py").write_text("kept")
    assert [run("new", name).returncode for name in ("mine", "../up")] == [2, 2]
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


def test_a_module_has_the_steps_the_numbers_and_the_exports_of_a_manuscript(run, tmp_path):
    text = "$$F = c y$$\n$$W = F y / 2$$\nHence $$W = c y^2 / 2$$\n"
    text += "With $c = 200$ N/m and $y = 30$ mm, $$F = 6 \\text{ N}$$"
    (tmp_path / "a.md").write_text(text)
    assert "with 2 steps" in run("new", "spring", "--from", "a.md").stdout
    results = symgrind.verify(tmp_path / "spring.py", jobs=1)
    assert [(one.claim.kind, one.verdict.holds) for one in results if one.claim.kind != "assumed"] == [
        ("derived", True),
        ("number", True),
    ]
    assert 'paper.export("W_line3", line3)' in (tmp_path / "spring.py").read_text()
