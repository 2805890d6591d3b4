import pytest

from symgrind.model.errors import InputError
from symgrind.read.files import read_text

TEXTS = {
    "cp1251": [
        "де $c$ – жорсткість, Н/м",
        "\\frac{a}{b} = 1\n" * 200 + "где v, м/с",
        "t;Н\n1;2",
        "$x = 5$ м",
        "СИЛА;«ВАЛЫ»",
        "сила веса",
    ],
    "cp932": ["ここで $F$ は力、表は能率を示す。", "圧力と温度"],
    "euc-jp": ["ここで $F$ は力である。"],
    "cp936": ["其中 $F$ 是作用力，单位为牛顿。", "温度;压力"],
    "cp950": ["其中 $F$ 是作用力，功率為定值。"],
    "cp949": ["여기서 $F$ 는 힘이고 단위는 뉴턴이다."],
    "cp1252": [
        "Kühlung und Größe, 5 µm",
        "équation à résoudre",
        "2 × 3 – 1 °C",
        "pressão e tensões",
        "très près d'un arrêt, 2 m³",
        "año",
        "the rod’s “length”",
        "højde og længde",
        "velocità è più",
        "Ø20 mm³/s",
        "pièce, modèle",
    ],
    "cp1250": [
        "wał;prędkość",
        "hřídel",
        "část",
        "pręd",
        "otáčky",
        "hűtőfolyadék",
        "učinek",
        "Łódź, 5 µm",
        "přes",
        "měd",
    ],
}


@pytest.mark.parametrize(("encoding", "text"), [(page, text) for page, texts in TEXTS.items() for text in texts])
def test_a_few_words_are_enough_to_tell_the_code_page(tmp_path, encoding, text):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "a") == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_with_any_line_ends(tmp_path, encoding):
    (tmp_path / "a").write_bytes("сила F\r\n= 1\rend\n".encode(encoding))
    assert read_text(tmp_path / "a") == "сила F\n= 1\nend\n"


@pytest.mark.parametrize(("data", "message"), [(b"x" * 11, "limit of 10 bytes"), (b"\0\0\0\1\xff", "not text")])
def test_what_is_too_large_or_no_text_is_refused(tmp_path, data, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(tmp_path / "a", 10)


def test_a_stray_byte_in_utf8_is_pointed_out(tmp_path):
    (tmp_path / "a").write_bytes("сила резания\n".encode() + b"\xe9 x")
    with pytest.raises(InputError, match="a:2: not text"):
        read_text(tmp_path / "a")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.tex: cannot read"):
        read_text(tmp_path / "nothing.tex")
