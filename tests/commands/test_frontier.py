"""`frontier`, and the failures that it shares with `report`."""

import io
import json
import subprocess
import sys

import pytest

from khachlib.cli import main
from khachlib.commands import progress
from tests.allocation.helpers import curve_distance
from tests.report.helpers import EXAMPLE, write_table


def test_the_table_lists_the_corners_and_names_the_engine(data, capsys):
    assert main(["frontier", str(data / "tables/two_jobs.csv"), "--engine", "highs"]) == 0
    out, err = capsys.readouterr()
    first, _, *rows = out.splitlines()
    assert (first, err) == ("3 corners, by the highs engine", "")
    assert [row.split() for row in rows] == [
        ["1", "3.33333", "296.667", "40", "0", "0.02439"],
        ["2", "4.00000", "270.000", "10", "0.02439", "0.090909", "knee"],
        ["3", "6.00000", "250.000", "–", "0.090909", "1"],
    ]


def test_json_is_the_known_curve(data, capsys):
    assert main(["frontier", str(data / "tables/depot.csv"), "--json"]) == 0
    found = [(c["time"], c["cost"]) for c in json.loads(capsys.readouterr().out)["corners"]]
    known = json.loads((data / "tables/frontiers.json").read_text())
    assert curve_distance(found, next(v for k, v in known.items() if "depot.csv" in k)) < 1e-6


def test_a_time_limit_is_marked_in_both_forms(capsys):
    arguments = ["frontier", str(EXAMPLE), "--time-limit", "1e-9"]
    assert main(arguments) == 0
    out, err = capsys.readouterr()
    assert "incomplete" in out.splitlines()[0]
    assert "time limit" in err
    assert main([*arguments, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["complete"] is False


def test_notices_go_to_standard_error_and_cannot_drive_the_terminal(tmp_path, capsys):
    rows = [["operation", "duration", "\x1b[2Jspare"], ["Dig", 3, 1]]
    assert main(["frontier", str(write_table(tmp_path / "a.csv", rows)), "--json"]) == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["corners"][0]["time"] == 3
    assert "spare" in err
    assert "\x1b" not in err


def test_no_drawing_or_notebook_machinery_is_loaded(data):
    script = "import sys, khachlib.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "frontier", data / "tables/two_jobs.csv"]
    loaded = set(subprocess.run(command, capture_output=True, check=True).stdout.decode().split())
    assert "khachlib.allocation" in loaded
    assert not loaded & {"matplotlib", "nbformat", "IPython", "jupyter_client", "openpyxl", "typst"}


@pytest.mark.parametrize(
    ("terminal", "patience", "shows"), [(True, 0, True), (True, 60, False), (False, 0, False)]
)
def test_a_bar_needs_a_terminal_and_long_work(monkeypatch, terminal, patience, shows):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "PATIENCE", patience)
    with progress.progress_bar("Digging", "holes") as update:
        update(1, 2)
    assert ("Digging" in stream.getvalue()) == shows
