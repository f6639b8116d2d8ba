import gzip
import json

import pytest

from khachlib.cli import main

LP = """Maximize
 gain: 3 x + 2 y + 10
Subject To
 first: x + y <= 4
 second: x + 3 y <= 6
Bounds
 x <= 3
End
"""

# The same program, with a range on its first row. MPS gives the constant with its sign reversed.
MPS = """NAME same
OBJSENSE
    MAX
ROWS
 N gain
 G first
 L second
COLUMNS
 x gain 3 first 1
 x second 1
 y gain 2 first 1
 y second 3
RHS
 side gain -10 first 1
 side second 6
RANGES
 range first 3
BOUNDS
 UP bound x 3
ENDATA
"""


@pytest.fixture
def solve(tmp_path, capfd):
    def run(name, content, *flags):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["solve", str(tmp_path / name), *flags]), *capfd.readouterr()

    return run


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("model.lp", LP),
        ("Żółć.LP", LP.replace("\n", "\r\n").encode("utf-16")),
        ("model.mps", MPS.encode("utf-8-sig")),
        ("model.mps.gz", gzip.compress(MPS.encode(), mtime=0)),
        ("AFIRO", MPS),
        ("model.mps", MPS.replace("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE")),
        ("model.mps", "*SENSE:Maximize\n" + MPS.replace("OBJSENSE\n    MAX\n", "")),
    ],
    ids=["lp", "utf-16", "mps", "gzip", "no-suffix", "one-line-sense", "pulp"],
)
def test_the_sense_and_the_constant_are_honoured(solve, name, content):
    code, out, err = solve(name, content, "--json")
    answer = json.loads(out)
    assert (code, err, answer["status"], answer["names"]) == (0, "", "optimal", ["x", "y"])
    assert [answer["fun"], *answer["x"]] == pytest.approx([21, 3, 1])
    assert answer["nit"] > 0


def test_the_plain_output_names_the_variables(solve):
    lines = solve("model.lp", LP)[1].splitlines()
    assert lines[:2] + lines[-2:] == ["status     optimal", "objective  21", "x  3", "y  1"]


def test_any_proved_status_exits_0_and_no_proof_exits_1(solve):
    code, out, _ = solve("model.lp", LP.replace("<= 4", "<= -4"), "--json")
    assert (code, json.loads(out)["status"], json.loads(out)["fun"]) == (0, "infeasible", None)
    code, out, err = solve("model.lp", LP, "--json", "--max-iter", "1")
    assert (code, json.loads(out)["status"]) == (1, "iteration_limit")
    assert "--max-iter" in err


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("bad.lp", LP.replace("End", "General\n y\nEnd"), "variables: y."),
        ("bad.lp", LP.replace("+ 10", "+ [ x^2 ]/2"), "quadratic"),
        ("bad.lp", LP.replace("<= 6", "<= six"), "six"),
        ("bad.lp", LP.replace("3 y", "1e-14 y"), "would be lost"),
        ("bad.mps", MPS.replace("y second", "y third"), "third"),
        ("bad.mps", MPS[:90], "cannot be read as an MPS file"),
        ("bad.mps", MPS.replace("RHS\n", " x second 2\nRHS\n"), "two columns have one name"),
        ("bad.mps", MPS.replace("-10", "1e999"), "constant"),
        ("bad.mps", "", "cannot be read"),
        ("bad.mps.gz", gzip.compress(MPS.encode(), mtime=0)[:40], "damaged gzip"),
    ],
    ids=[
        "integer",
        "quadratic",
        "word",
        "tiny",
        "unknown-row",
        "cut-off",
        "split",
        "constant",
        "empty",
        "damaged",
    ],
)
def test_a_bad_model_exits_2_with_the_cause(solve, name, content, cause):
    code, out, err = solve(name, content)
    assert (code, out) == (2, "")
    assert name in err
    assert cause in err
