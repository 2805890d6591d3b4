import datetime
import json

import openpyxl
import pytest
from typer.testing import CliRunner

from symgrind import InputError
from symgrind.cli.main import app

PAPER = """
import sympy as sp
from symgrind import Paper

paper = Paper("feed")
depth = paper.quantity("depth", unit="mm", domain="positive", typical=(0.1, 2))
speed = paper.quantity("speed", unit="m/s", domain="positive")
angle = paper.quantity("angle", unit="deg", domain="[0, 180]", typical=(0, 60))
spin = paper.quantity("spin", unit="rad/s")
time = paper.quantity("time", unit="s")
paper.assume("1", time, depth * sp.sqrt(sp.cos(angle)) / speed, export="time")
paper.assume("2", speed, spin * depth)
paper.assume("3", paper.quantity("response", unit="m", domain="complex"), depth / (1 + sp.I * spin * time))
"""


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    path = tmp_path_factory.mktemp("eval") / "feed.py"
    path.write_text(PAPER)
    return path


@pytest.fixture
def evaluate(paper):
    return lambda *args, name="time": CliRunner().invoke(
        app, ["eval", f"{paper}:{name}", *map(str, args)], catch_exceptions=False
    )


@pytest.fixture
def rows(evaluate, tmp_path):
    def of(text, *args, encoding="utf-8"):
        (tmp_path / "rows.csv").write_bytes(text.encode(encoding))
        return evaluate("--csv", tmp_path / "rows.csv", "angle=0", *args)

    return of


def test_values_may_carry_units_and_a_decimal_comma(run, paper):
    done = run("eval", f"{paper}:time", "depth=0,5mm", "speed=30m/min", "angle=60deg", "--unit", "ms")
    assert (done.returncode, done.stdout) == (0, f"time = {0.5**0.5:.12g} ms\n")


def test_bare_numbers_are_in_si_units(evaluate):
    shown = evaluate("depth=3", "speed=2", "angle=0", "--json").stdout
    assert json.loads(shown) == {"function": "time", "unit": "s", "value": 1.5}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ("depth=1kg speed=1 angle=0", "depth: kg cannot be converted to m"),
        ("depth=-1mm speed=1 angle=0", "depth > 0 must hold"),
        ("depth=1 speed=1 angle=45", "angle <= 3.14"),
        ("depth=1 angle=0", r"also needs speed \(m/s\)"),
        ("dept=1", "dept is no argument"),
        ("depth=1 depth=2", "given twice"),
        ("depth=deep", "cannot read the number"),
        ("depth=1e999", "finite"),
        ("depth", "NAME=VALUE"),
        ("depth=1,500mm", "depth: 1,500 could be 1.500 or 1500"),
        ("--unit m", "m cannot be converted to s"),
    ],
)
def test_a_bad_value_is_refused(evaluate, values, message):
    with pytest.raises(InputError, match=message):
        evaluate(*values.split())


def test_hertz_is_not_taken_for_radians_a_second(evaluate):
    assert evaluate("depth=1", "spin=60rpm", name="eq2").stdout == "eq2 = 6.28318530718 m/s\n"
    with pytest.raises(InputError, match="factor of 2 pi"):
        evaluate("depth=1", "spin=1Hz", name="eq2")


def test_a_result_that_is_not_real_is_said_to_be_so(evaluate):
    done = evaluate("depth=1", "speed=1", "angle=120deg")
    assert (done.exit_code, done.stdout) == (1, "")
    assert "no real value" in done.stderr


def test_a_sheet_comes_back_in_its_own_dialect(rows):
    done = rows("part;depth [mm];speed [m/min]\r\nвал;0,5;30\r\n", encoding="utf-8-sig")
    assert done.stdout == "part;depth [mm];speed [m/min];time [s]\nвал;0,5;30;0,001\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("depth,speed\n1234.5,0.5\n", "utf-8"),
        ("depth [km],speed\n,mm/s\n1.2345,500\n", "utf-8"),
        ("depth [m],speed\nm,m/s\n１２３４．５,0.5\n", "utf-8"),
        ('Depth (m),SPEED\n"1,234.5",0.5\n', "utf-8"),
        ("sep=;\nA title\n\nspeed;depth, m;\n0,5;1.234,5;\n;;\n", "utf-8"),
        ("depth\tspeed\n1\u00a0234,5\t5,0E-01\n", "utf-16"),
        ("примітка;depth;speed\n;km;mm/s\nчорнова обробка;1,2345;500\n", "cp1251"),
        ('depth,speed\n"1234,5 m",30 m/min\n', "utf-8"),
    ],
)
def test_a_sheet_is_read_however_it_was_saved(rows, text, encoding):
    assert json.loads(rows(text, "--json", encoding=encoding).stdout)["values"] == [pytest.approx(2469)]


@pytest.mark.parametrize("heading", ["depth [mm]", "depth, mm"])
def test_a_lone_column_keeps_its_decimal_commas(rows, heading):
    assert json.loads(rows(f"{heading}\n0,5\n", "speed=1", "--json").stdout)["values"] == [0.0005]


def test_a_lone_missing_heading_is_named(rows):
    with pytest.raises(InputError, match="no row has a heading for depth; add"):
        rows("width\n1\n", "speed=1")


def test_a_number_that_reads_in_two_ways_needs_the_decimal_mark(rows):
    with pytest.raises(InputError, match=r"rows.csv:2: 1,215 could be 1.215 or 1215"):
        rows("depth\tspeed\n1,215\t1\n")
    assert json.loads(rows("depth\tspeed\n1,215\t1\n", "--decimal", ".", "--json").stdout)["values"] == [1215]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("depth,speed\n1,\n", "rows.csv:2: each row has an empty cell"),
        ("depth,speed\n1,1\n\n-1,1\n", "rows.csv:4: outside the domain: depth > 0"),
        ("depth,speed\n0,5,1\n", "rows.csv:2: this row has more cells"),
        ("depth;speed\n0,5;1\n0.5;1\n", "rows.csv:3: depth: '0.5' is not a number with a decimal comma"),
        ("depth [kg],speed\n1,1\n", "kg cannot be converted to m"),
        ("depth,speed,depth\n1,1,1\n", "two columns are headed depth"),
        ("depth,speed,angle\n1,1,1\n", "angle is a column, and is given as a value too"),
        ("depth,sped\n1,1\n", "no row has a heading for each of depth, speed"),
        ("depth,speed\n", "no rows"),
        ("part,depth,speed\nthe first shaft of the second batch\0,1,1\n", "not text in a known encoding"),
        ("depth,speed\nn/a,n/a\n1,1\n", "rows.csv"),
    ],
)
def test_a_bad_sheet_is_refused_with_its_line(rows, text, message):
    with pytest.raises(InputError, match=message):
        rows(text)


@pytest.mark.parametrize(("mark", "metres"), [(",", 0.0015), (".", 1.5)])
def test_the_decimal_mark_settles_a_typed_number(evaluate, mark, metres):
    done = evaluate("depth=1,500mm", "speed=1,0", "angle=0.0", "--decimal", mark, "--json")
    assert json.loads(done.stdout)["value"] == metres


def test_a_numbered_row_is_no_comment(rows):
    done = rows("part;depth;speed\n# 1;4;2\n# rough passes; see the log\n# 2;9;3\n")
    assert done.stdout == "part;depth;speed;time [s]\n# 1;4;2;2\n# 2;9;3;3\n"


def test_a_row_of_numbers_that_is_commented_out_is_named(rows):
    done = rows("depth;speed\n# 1;4\n6;3\n")
    assert done.stdout == "depth;speed;time [s]\n6;3;2\n"
    assert "rows.csv:2: this row starts with #" in done.stderr


def test_a_row_of_totals_is_named(rows):
    assert (
        "rows.csv:4: the row 'Разом:' is computed like" in rows("part;depth;speed\na;4;2\nb;6;3\nРазом:;10;5\n").stderr
    )
    assert not rows("part;depth;speed\na;4;2\nsump;6;3\n").stderr


def test_a_row_with_an_empty_cell_gets_an_empty_result(rows):
    done = rows("depth,speed\n4,2\n1,\n9,3\n")
    assert (done.exit_code, done.stdout) == (0, "depth,speed,time [s]\n4,2,2\n1,,\n9,3,3\n")
    assert "rows.csv:3" in done.stderr


def test_units_may_be_cyrillic(rows):
    done = rows("depth, мм;speed (м/хв)\n500;30\n250 мкм;1,5 м/с\n", "--json", "--unit", "мс", encoding="cp1251")
    assert json.loads(done.stdout)["values"] == pytest.approx([1000, 1 / 6])


def test_cells_that_the_code_page_cannot_hold_are_kept(run, paper, tmp_path):
    (tmp_path / "rows.csv").write_text("part;depth\nвал;2\n", encoding="utf-8")
    done = run("eval", f"{paper}:time", "rows.csv", "speed=1", "angle=0", env={"PYTHONIOENCODING": "cp1252"})
    assert done.stdout == "\ufeffpart;depth;time [s]\nвал;2;2\n"


@pytest.fixture
def workbook(evaluate, tmp_path):
    def of(*rows, formats=()):
        book = openpyxl.Workbook()
        book.active.append(["Notes, on a sheet of their own"])
        sheet = book.create_sheet("runs")
        for row in rows:
            sheet.append(row)
        for cell, format in formats:
            sheet[cell].number_format = format
        book.save(tmp_path / "runs.xlsx")
        return evaluate("--csv", tmp_path / "runs.xlsx")

    return of


def test_a_workbook_is_read_with_its_numbers_and_its_text(workbook):
    done = workbook(
        ["Runs"],
        [],
        ["part", "depth [mm]", "speed", "angle"],
        ["вал", 1.215, 0.5, 0],
        ["bush", "0,5", "30 m/min", 0],
        ["pin", None, 1, 0],
        formats=[("D4", "0%")],
    )
    assert done.stdout.splitlines()[1:] == ["вал;1,215;0,5;0%;0,00243", "bush;0,5;30 m/min;0;0,001", "pin;;1;0;"]


@pytest.mark.parametrize("cell", [datetime.date(2025, 5, 1), True, "#DIV/0!"])
def test_a_cell_of_a_workbook_that_is_no_number_is_refused(workbook, cell):
    with pytest.raises(InputError, match=r"runs.xlsx:3: depth: .* is not a number"):
        workbook(["depth", "speed", "angle"], [1, 1, 0], [cell, 1, 0])


@pytest.mark.parametrize("start", ["PK\x03\x04", "\xd0\xcf\x11\xe0"])
def test_a_damaged_or_old_workbook_is_refused(rows, start):
    with pytest.raises(InputError, match=r"save it again as .xlsx"):
        rows(start + "depth,speed", encoding="latin-1")


def test_a_complex_result_is_given_as_its_two_parts(evaluate):
    done = evaluate("depth=5", "spin=2", "time=1", name="eq3")
    assert (done.stdout, "imaginary part" in done.stderr) == ("eq3 = [1, -2] m\n", True)
