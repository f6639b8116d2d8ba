import numpy as np
import pytest
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

import khachlib as kh
from khachlib import plots
from khachlib.plots import style
from khachlib.solver import experiment
from tests.solver.paper.examples import POINT, PROGRAM, STRIP, TRIANGLE

A, b, c = PROGRAM
RUNS = {
    "exact": lambda: kh.khachiyan(*TRIANGLE, trace=True),
    "infeasible": lambda: kh.khachiyan(*POINT, trace=True),
    "broken": lambda: experiment(*STRIP, radius=10, form="B", restarts=1, trace=True),
    "primal-dual": lambda: experiment(*PROGRAM, method="primal-dual", cuts="deep", trace=True),
    "solve": lambda: kh.solve(c, A, b, maximize=True, finish=False, trace=True),
    "equality": lambda: kh.solve(c, A, b, [[1, 1]], [2], finish=False, trace=True),
}


@pytest.fixture
def ax():
    return Figure().add_subplot()


def shaded_area(ax):
    shapes = [p.get_xy() for p in ax.patches if p.get_facecolor() == to_rgba(style.SHADE)]
    return sum(abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2 for x, y in map(np.transpose, shapes))


def line(ax, label):
    (found,) = (each for each in ax.lines if each.get_label() == label)
    return found.get_xydata()


@pytest.mark.parametrize(
    ("rows", "limits", "area"),
    [
        (*TRIANGLE, 0.5),
        ([[1, 1]], [4], 8),
        ([[1, 0], [-1, 0]], [2, -1], 4),
        ([[1, 0], [-1, 0]], [1, -2], 0),
        ([[0, 0], [1, 0]], [-1, 2], 0),
        ([[0, 0], [1e12, 0]], [1, 2e12], 8),
        (np.zeros((0, 2)), [], 16),
        (*POINT, 0),
    ],
)
def test_the_shaded_part_is_the_set(ax, rows, limits, area):
    assert shaded_area(plots.polygon(rows, limits, window=(0, 4, 0, 4), ax=ax)) == pytest.approx(
        area
    )
    left, right = plots.polygon(rows, limits, ax=Figure().add_subplot()).get_xlim()
    assert -np.inf < left < right < np.inf


def test_the_window_holds_a_distant_polygon_and_its_labels(ax):
    plots.polygon(TRIANGLE[0], [-1000, -1000, 2001], labels="abc", ax=ax)
    assert shaded_area(ax) == pytest.approx(0.5)
    assert 999 < ax.get_xlim()[0] < ax.get_xlim()[1] < 1002
    assert [text.get_text() for text in ax.texts] == ["a", "b", "c"]


@pytest.mark.parametrize("name", RUNS)
def test_the_window_follows_the_ellipse(name):
    result = RUNS[name]()
    for step in (0, result.trace[-1].k // 2, -1):
        ax = plots.ellipses(result, step, ax=Figure().add_subplot())
        rim = line(ax, "ellipse")
        assert line(ax, "centre")[0] == pytest.approx(result.trace[step].centre[:2])
        for values, (low, high) in zip(rim.T, (ax.get_xlim(), ax.get_ylim()), strict=True):
            assert low < values.min() <= values.max() < high
        assert high - low < max(4 * np.ptp(rim, axis=0).max(), 1e-10)
    assert style.png(ax.figure, dpi=30).startswith(b"\x89PNG")


def test_the_rim_and_the_cut_are_the_steps_own(ax):
    result = experiment(*PROGRAM, cuts="deep", trace=True)
    step = result.trace[7]
    plots.ellipses(result, 7, ax=ax)
    inside = np.linalg.solve(step.factor, (line(ax, "ellipse") - step.centre).T)
    assert np.linalg.norm(inside, axis=0) == pytest.approx(1)
    cut = line(ax, "cut" if step.kind == "row" else "objective cut")
    assert cut @ step.normal == pytest.approx([step.offset] * 2, abs=1e-9)


def test_what_cannot_be_drawn_says_why(ax):
    with pytest.raises(kh.InputError, match="trace=True"):
        plots.ellipses(experiment(*PROGRAM), ax=ax)
    with pytest.raises(kh.InputError, match="two variables"):
        plots.ellipses(experiment([[1, 1, 1]], [-1], trace=True), ax=ax)
    with pytest.raises(kh.InputError, match="no step 9999"):
        plots.ellipses(RUNS["exact"](), 9999, ax=ax)
    with pytest.raises(kh.InputError, match="window is 'all'"):
        plots.ellipses(RUNS["exact"](), window="all", ax=ax)
    with pytest.raises(kh.InputError, match="too large"):
        plots.ellipses(kh.khachiyan([[1, 1]], [-(10**200)], max_iter=1, trace=True), ax=ax)
