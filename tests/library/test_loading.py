import pytest

import symgrind
from symgrind import InputError

HEAD = 'from symgrind import Paper\npaper = Paper("mine")\nx, y = paper.quantity("x"), paper.quantity("y")\n'


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("paper.assume('1', y, x", 4, "syntax error"),
        ("paper.quantity('z', unit='furlnog')", 4, "unknown unit 'furlnog'"),
        ("paper.assume('1', y, x)\npaper.assume('1', x, y)", 5, "'eq1' is repeated; it is first used on line 4"),
        ("paper.derive('1', y, x, by='eq2')\npaper.derive('2', x, y, by='eq1')", 4, "circular: eq1 -> eq2 -> eq1"),
        ("paper.derive('1', y, x, by='eq9')", 4, "no claim has the id 'eq9'"),
        ("paper.derive('1', y, x)", 4, "derived from nothing"),
        ("paper.assume('1', y, z)", 4, "NameError"),
        ("paper.assume('1', y, x, where=0 < x < 1)", 4, "cannot chain"),
        ("paper.claim('c', x == y)", 4, "already turned this into False"),
        ("paper.number('n', x, 1.2)", 4, "as a string"),
        ("paper.quantity('z', domain='(2, 1)')", 4, "cannot use the domain"),
        ("import symgrind\nsymgrind.load(__file__)", 5, "loads itself"),
    ],
)
def test_a_broken_module_gets_its_file_line_and_cause(tmp_path, body, line, cause):
    module = tmp_path / "mine.py"
    module.write_text(HEAD + body)
    with pytest.raises(InputError) as caught:
        symgrind.load(module)
    assert str(caught.value).startswith(f"{module}:{line}: ")
    assert cause in str(caught.value)


def test_an_edit_of_the_same_length_is_seen_at_once(tmp_path):
    module = tmp_path / "mine.py"
    seen = []
    for sign in "+-":
        module.write_text(HEAD + f"paper.assume('1', y, x {sign} 1)")
        seen.append(str(symgrind.load(module)["eq1"].expr))
    assert seen == ["x + 1", "x - 1"]


def test_other_scripts_in_a_folder_are_not_run(tmp_path):
    (tmp_path / "mine.py").write_text(HEAD)
    (tmp_path / "cleanup.py").write_text("raise SystemExit('ran')")
    assert symgrind.load(tmp_path).key == "mine"


def test_a_cited_paper_is_not_taken_for_the_module_s_own(tmp_path):
    (tmp_path / "mine.py").write_text("import symgrind\nother = symgrind.load('novikov2025')\n" + HEAD)
    assert symgrind.load(tmp_path / "mine.py").key == "mine"


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Windows-1251"), ("utf-16", "UTF-16")])
def test_a_module_in_another_encoding_gets_a_plain_message_even_in_a_folder(tmp_path, encoding, name):
    (tmp_path / "mine.py").write_text(HEAD + "paper.section('Сила різання')\n", encoding=encoding)
    with pytest.raises(InputError, match=rf"mine\.py: this module seems to be saved as {name}.*save it as UTF-8"):
        symgrind.load(tmp_path)
