import subprocess
import sys

MODULE = """
from symgrind import Paper, misprint
paper = Paper("mine")
x, y = paper.quantity("x"), paper.quantity("y")
law = paper.assume("1", y, 2 * x)
paper.derive("2", y**2, 4 * x**2, given=law)
paper.derive("3", y**3, 6 * x**3, given=law, erratum=misprint(8 * x**3, "a digit"))
paper.derive("4", y**4, 15 * x**4, given=law)
"""


def pytest_in(folder, *args):
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "-p", "no:hypothesispytest", *args]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


def test_each_claim_of_a_file_or_package_is_a_test(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    (tmp_path / "long").mkdir()
    (tmp_path / "long" / "section.py").write_text(MODULE.replace("mine", "long"))
    (tmp_path / "long" / "__init__.py").write_text("from .section import paper")
    output = pytest_in(tmp_path, "--symgrind", ".")
    assert "2 failed, 4 passed, 2 xfailed" in output
    assert "witness: at x = 2: 256 against 240" in output


def test_without_the_flag_sympy_is_not_imported(tmp_path):
    (tmp_path / "mine.py").write_text(MODULE)
    check = "assert 'symgrind.cli.pytest_plugin' in sys.modules and 'sympy' not in sys.modules"
    (tmp_path / "test_light.py").write_text(f"import sys\ndef test_light():\n    {check}\n")
    assert "1 passed" in pytest_in(tmp_path)
