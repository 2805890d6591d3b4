import pytest

from symgrind.read.batch import read_batch


@pytest.fixture
def read(tmp_path):
    def line(keys):
        (tmp_path / "claims.jsonl").write_text('{"claim": "sqrt(x**2) = x", ' + keys + "}")
        return next(read_batch(tmp_path / "claims.jsonl"))

    return line


@pytest.mark.parametrize("key", ["where", "Where", "WHERE "])
def test_the_case_of_a_key_does_not_matter(read, key):
    question = read(f'"{key}": ["x > 0"], "source": "own", "true": true, "task": 3')
    assert (question.where, question.trouble) == (["x > 0"], "")


@pytest.mark.parametrize(
    ("keys", "mend"),
    [
        ('"wehre": ["x > 0"]', 'write "where"'),
        ('"conditions": ["x > 0"]', 'write "where"'),
        ('"unit": {"x": "m"}', 'write "units"'),
        ('"where": ["x > 0"], "where": ["x < 9"]', "given twice"),
        ('"where": ["x > 0"], "Where": []', "given twice"),
    ],
)
def test_a_condition_is_never_lost_in_silence(read, keys, mend):
    assert mend in read(keys).trouble


def test_a_stray_byte_spoils_its_own_line_only(tmp_path):
    sound = '{"id": "сила різання", "claim": "x = x"}\n'.encode()
    (tmp_path / "claims.jsonl").write_bytes(sound + b'{"claim": "\xe9"}')
    assert [question.trouble[:8] for question in read_batch(tmp_path / "claims.jsonl")] == ["", "not text"]
