import json
import os

import pytest


@pytest.mark.parametrize(
    ("args", "status", "shown"),
    [
        (["sqrt(x**2) = x", "--where", "x > 0"], 0, "proved"),
        (["-sqrt(x**2) = x"], 1, "witness: at x = 2: -2 against 2"),
        ([r"\frac{x}{2} + \frac{x}{2} = 2x", "--repair"], 1, "repair: x/2 + x/2 = x"),
        (["F = m*v", "--unit", "F=N", "--unit", "m=kg", "--unit", "v=m/s", "--dimensions"], 1, "F is in N"),
        (["x = ("], 2, "column 6"),
        (["x = x", "--unit", "x"], 2, "NAME=UNIT"),
        (["--batch", "missing.jsonl"], 2, "missing.jsonl: cannot read"),
        (["--batch", os.devnull], 2, "there is no claim"),
        ([], 2, "give one claim"),
    ],
)
def test_status_and_message(run, args, status, shown):
    done = run("check", *args)
    assert done.returncode == status
    assert shown in (done.stderr if status == 2 else done.stdout)
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_batch_answers_each_line_in_order_and_goes_on_past_bad_ones(run, tmp_path, encoding):
    lines = [
        json.dumps({"id": "a", "claim": "sqrt(x**2) = x", "where": ["x > 0"]}),
        "{not json",
        "",
        json.dumps({"id": 7, "claim": "import os"}),
        json.dumps({"id": "d", "claim": "F = m", "ask": "dimensions", "units": {"F": "N", "m": "kg"}}),
    ]
    (tmp_path / "claims.jsonl").write_text("\r\n".join(lines), encoding=encoding)
    done = run("check", "--batch", "claims.jsonl", "--json", "--jobs", "2")
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(row["id"], row["verdict"]) for row in rows] == [
        ("a", "proved"),
        ("2", "error"),
        (7, "error"),
        ("d", "refuted"),
    ]
    assert rows[2]["message"].startswith("line 4: ")
    assert done.returncode == 2
