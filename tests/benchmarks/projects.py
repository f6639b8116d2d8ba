"""`allocate` and the commands, beside the obvious ways to a curve. Every answer is checked."""

import json
import subprocess
import sys
import tempfile
from functools import partial

import khachlib as kh
from tests.allocation.helpers import curve_distance, points
from tests.benchmarks.baseline import grid_curve, plain_curve
from tests.benchmarks.timing import (
    PUBLIC,
    TABLES,
    duration,
    has_public_data,
    heading,
    ratio,
    row,
    side_by_side,
)


def curve(project, engine):
    return points(kh.allocate(project, engine))


def engines():
    if not has_public_data():
        return
    columns = "corners", "baseline", "ellipsoid", "÷ baseline", "highs", "baseline ÷ highs"
    heading("The whole curve, beside plain column generation", "Project", "operations", *columns)
    expected = json.loads((PUBLIC / "frontiers.json").read_text())
    for size in ("j10", "j20", "j30", "J50", "J100"):
        for name in (name for name in expected if name.startswith(f"psplib/{size}")):
            project = kh.read_project(PUBLIC / name)
            jobs = [partial(plain_curve, project), partial(curve, project, "highs")]
            if len(project.operations) <= 30:
                jobs.append(partial(curve, project, "ellipsoid"))
            timed = side_by_side(*jobs, seconds=3)
            assert all(curve_distance(found, expected[name]) <= 1e-6 for _, found in timed)
            (plain, _), (highs, corners), *rest = timed
            ellipsoid = [duration(rest[0][0]), ratio(rest[0][0], plain)] if rest else ["", ""]
            sizes = name.removeprefix("psplib/"), len(project.operations), len(corners)
            row(*sizes, duration(plain), *ellipsoid, duration(highs), ratio(plain, highs))


def grid():
    columns = "grid", "highs", "grid ÷ highs", "ellipsoid", "corners", "missed by the grid"
    heading("Beside every set listed, and linprog at 101 values of λ", "Project", *columns)
    j10 = sorted((PUBLIC / "psplib").glob("j10*.mm")) if has_public_data() else []
    for path in [TABLES / "depot.csv", *j10]:
        project = kh.read_project(path)
        (listed, found), (highs, corners), (ellipsoid, same) = side_by_side(
            partial(grid_curve, project),
            partial(curve, project, "highs"),
            partial(curve, project, "ellipsoid"),
            seconds=3,
        )
        assert curve_distance(same, corners) <= 1e-6
        missed = sum(all(abs(t - time) > 1e-7 * time for t, _ in found) for time, _ in corners)
        times = duration(listed), duration(highs), ratio(listed, highs), duration(ellipsoid)
        row(path.name, *times, len(corners), missed)


def commands():
    heading("Commands, from start to exit", "Command", "time")
    for words in (["--help"], ["report"]):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "khachlib", *words]
            job = partial(subprocess.run, command, cwd=folder, check=True, capture_output=True)
            ((seconds, _),) = side_by_side(job, seconds=10)
        row(f"`khachlib {words[0]}`", duration(seconds))
