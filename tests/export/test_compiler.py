import os

import pytest

from symgrind.export.native import _compiler


@pytest.mark.skipif(os.name == "nt", reason="makes a Windows path as one name")
@pytest.mark.parametrize(
    ("name", "variable", "options"),
    [
        (r"C:\msys64\bin\gcc.exe", "{} -m64", ["-m64"]),
        (r"C:\Program Files\LLVM\clang.exe", "{}", []),
        (r"C:\Program Files\LLVM\clang.exe", '"{}" -O1', ["-O1"]),
    ],
)
def test_cc_may_hold_backslashes_and_spaces(tmp_path, monkeypatch, name, variable, options):
    (tmp_path / name).touch(0o700)
    monkeypatch.setenv("CC", variable.format(tmp_path / name))
    assert _compiler() == [str(tmp_path / name), *options]
