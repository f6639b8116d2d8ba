"""How time and memory grow with size, and what BLAS's threads do to small matrices."""

from functools import partial

import numpy as np
from scipy.optimize import linprog
from threadpoolctl import threadpool_info, threadpool_limits

import khachlib as kh
from tests.allocation.helpers import assert_followable, curve_distance, points, random_project
from tests.benchmarks.timing import duration, heading, in_own_process, ratio, row, side_by_side
from tests.solver.programs import dense

SIZES = (10, 20, 50, 100, 200, 300)
OPERATIONS = (5, 10, 20, 30, 50, 100, 300)


def _solve(n):
    program = dense(np.random.default_rng(0), n)
    (ours, result), (highs, answer) = side_by_side(
        partial(kh.solve, **program), partial(linprog, **program), seconds=2
    )
    assert abs(result.fun - answer.fun) <= 1e-8 * abs(answer.fun)
    return ours, highs, result.nit


def _allocate(operations, engine):
    project = random_project(1, operations, crowding=min(0.45, 12 / operations))
    ((seconds, tradeoff),) = side_by_side(partial(kh.allocate, project, engine), seconds=2)
    assert_followable(project, tradeoff.knee)
    return seconds, points(tradeoff)


def growth(plot=None):
    lines = {name: [] for name in ("khachlib", "HiGHS", "ellipsoid engine", "highs engine")}
    heading("Growth of solve", "n", "khachlib", "steps", "peak memory", "HiGHS")
    for n in SIZES:
        (ours, highs, steps), peak = in_own_process(_solve, n)
        row(n, duration(ours), f"{steps:,}", f"{peak:.0f} MB", duration(highs))
        lines["khachlib"].append((n, ours))
        lines["HiGHS"].append((n, highs))
    columns = "highs", "peak memory", "ellipsoid", "peak memory"
    heading("Growth of allocate", "Operations", "corners", *columns)
    for n in OPERATIONS:
        cells, curves = [], []
        for engine in ("highs", "ellipsoid")[: 1 + (n <= 30)]:
            (seconds, curve), peak = in_own_process(_allocate, n, engine)
            cells += [duration(seconds), f"{peak:.0f} MB"]
            curves.append(curve)
            lines[f"{engine} engine"].append((n, seconds))
        assert curve_distance(curves[-1], curves[0]) <= 1e-6
        row(n, len(curves[0]), *[*cells, "", ""][:4])
    if plot:
        _draw(list(lines.items()), plot)


def _draw(lines, path):
    import matplotlib
    from matplotlib.figure import Figure

    from khachlib.plots import style

    with matplotlib.rc_context(style.RC):
        figure = Figure(figsize=(8, 3.2), layout="constrained")
        panels = ("solve", "variables", lines[:2]), ("allocate", "operations", lines[2:])
        for ax, (title, label, pair) in zip(figure.subplots(1, 2), panels, strict=True):
            looks = zip(pair, ("o-", "s--"), (style.ORANGE, style.BLUE), strict=True)
            for (name, measured), marks, colour in looks:
                ax.loglog(*np.transpose(measured), marks, color=colour, label=name)
            ax.set(title=title, xlabel=label, ylabel="seconds")
            ax.legend()
        figure.savefig(path, dpi=110)


def threads(default):
    """`default` is the number of threads that BLAS started with."""
    heading("BLAS threads", "Work", "one", f"default ({default})", "default ÷ one")
    jobs = {
        f"solve, n = {n}": partial(kh.solve, **dense(np.random.default_rng(0), n))
        for n in (10, 30, 100)
    }
    for engine, n in (("ellipsoid", 20), ("highs", 50)):
        jobs[f"{engine} engine, {n} operations"] = partial(
            kh.allocate, random_project(1, n), engine
        )
    for name, job in jobs.items():
        times = []
        for count in (1, default):
            with threadpool_limits(count):
                times.append(side_by_side(job, repeats=20, seconds=2)[0][0])
        row(name, *map(duration, times), ratio(times[1], times[0]))


def default_threads():
    return max(pool["num_threads"] for pool in threadpool_info())
