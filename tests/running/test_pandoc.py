import importlib.util

import pytest

from symgrind import InputError
from symgrind.running.pandoc import find_pandoc, pandoc


@pytest.fixture
def installed():
    try:
        find_pandoc()
    except InputError:
        pytest.skip("pandoc is not installed")


def test_a_formula_survives_the_way_through_word(installed):
    word, _ = pandoc(["--from=markdown", "--to=docx"], "Сила $x^{2}$".encode(), "a.md")
    assert pandoc(["--from=docx", "--to=markdown"], word, "a.docx")[0].decode().strip() == "Сила $x^{2}$"


def test_a_file_that_is_not_words_is_named(installed):
    with pytest.raises(InputError, match=r"^a\.docx: pandoc failed: \S"):
        pandoc(["--from=docx", "--to=json"], b"not a zip", "a.docx")


def test_without_pandoc_the_message_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"symgrind\[word\]"):
        find_pandoc()
