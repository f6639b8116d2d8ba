import itertools

import numpy as np
import pytest
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from khachlib import InputError, allocate, plots, read_project
from khachlib.allocation import Plan, Project, Run, Slice
from tests.report.helpers import EXAMPLE, ODD_NAMES, odd_table


def blank():
    return Figure((6.6, 4), layout="constrained").add_subplot()


def texts(ax):
    return [text.get_text() for text in (*ax.texts, *ax.get_yticklabels())]


def bars(ax):
    """Row, start and end, by hatching."""
    return {
        shapes.get_hatch(): [
            (round(box.y0 + box.height / 2), box.x0, box.x1)
            for box in (path.get_extents() for path in shapes.get_paths())
        ]
        for shapes in ax.collections
        if isinstance(shapes, PolyCollection)
    }


@pytest.fixture
def project(data):
    return read_project(data / "tables/two_jobs.csv")


@pytest.fixture
def plan():
    paint, alone, pair = Run("Paint", "alone"), Run("Wire", "alone"), Run("Wire", "in a pair")
    running = {(0, 1): (paint, pair), (1, 3): (paint, alone), (3, 4): (paint, pair)}
    return Plan(4, 270, lambda: tuple(Slice(*span, runs) for span, runs in running.items()))


def test_the_curve_goes_through_the_corners_and_marks_the_plan(project):
    tradeoff = allocate(project)
    ax = plots.time_cost_curve(tradeoff, tradeoff.by_deadline(5), ax=blank(), currency="€")
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    corners = [(10 / 3, 890 / 3), (4, 270), (6, 250)]
    np.testing.assert_allclose(lines["least cost for each time"], corners)
    np.testing.assert_allclose(lines["chosen plan"], [(5, 260)])
    assert ax.get_ylabel() == "Cost (€)"


def test_an_unfinished_curve_shows_its_bound():
    tradeoff = allocate(read_project(EXAMPLE), time_limit=1e-9)
    ax = plots.time_cost_curve(tradeoff, ax=blank())
    (bound,) = (line for line in ax.lines if "proved" in line.get_label())
    np.testing.assert_allclose(bound.get_xydata()[1:-1], tradeoff.lower_bound)
    assert ax.get_xlim()[0] < tradeoff.lower_bound[0][0]


def test_the_gantt_chart_merges_neighbours_and_hatches_modes(project, plan):
    ax = plots.gantt(project, plan, ax=blank())
    solid, hatched = bars(ax).values()
    assert (solid, hatched) == ([(0, 0, 4), (1, 1, 3)], [(1, 0, 1), (1, 3, 4)])
    assert [swatch.get_hatch() for swatch in ax.patches] == [None, *bars(ax)]
    assert texts(ax) == ["alone", "alone", "in a pair", "Paint", "Wire"]
    assert "Paint" not in texts(plots.gantt(project, plan, ax=blank(), operations=["Wire"]))
    with pytest.raises(InputError, match="no operation named 'Roof'"):
        plots.gantt(project, plan, ax=blank(), operations=["Roof"])


def test_shares_fill_each_row(project, plan):
    solid, hatched = bars(plots.shares_by_mode(project, plan, ax=blank())).values()
    np.testing.assert_allclose(solid + hatched, [(0, 0, 1), (1, 0, 1 / 3), (1, 1 / 3, 1)])


def test_a_load_is_drawn_against_its_capacity(project, plan):
    ax = plots.resource_profile(project, plan, ax=blank())
    heights, edges, _ = ax.patches[0].get_data()
    capacity = ax.collections[-1].get_segments()[0][0, 1]
    np.testing.assert_allclose(heights / capacity, [1, 2 / 3, 1])
    assert list(edges) == [0, 1, 3, 4]
    assert "capacity 3" in texts(ax)


def test_the_components_add_up_to_the_cost():
    project = read_project(EXAMPLE)
    plan = allocate(project, "highs").knee
    ax = plots.cost_breakdown(project, plan, ax=blank())
    assert len(ax.patches) == 5
    assert sum(bar.get_width() for bar in ax.patches) == pytest.approx(plan.cost)


@pytest.mark.filterwarnings("error")
def test_the_smallest_project_draws_without_a_warning():
    project = Project.from_records([{"operation": "Dig", "duration": 3}])
    tradeoff = allocate(project)
    drawn = [plots.time_cost_curve(tradeoff, tradeoff.knee, ax=blank())]
    for plot in (plots.gantt, plots.cost_breakdown, plots.resource_profile):
        drawn.append(plot(project, tradeoff.knee, ax=blank()))
    for ax in drawn:
        ax.figure.draw_without_rendering()
    assert "No resource has a capacity." in texts(drawn[-1])


@pytest.mark.filterwarnings("error")
def test_odd_and_long_names_stay_text_distinct_and_on_the_figure(tmp_path):
    long = [f"Repair of the old stone bridge, phase {k}, with all that goes with it" for k in "12"]
    project = read_project(odd_table(tmp_path / "a.csv", [*ODD_NAMES, *long, "W" * 300]))
    tradeoff = allocate(project, "highs")
    plan, units = tradeoff.knee, {"time_unit": "$^$", "currency": "$_$"}
    chart = plots.gantt(project, plan, ax=blank(), time_unit="$^$")
    for ax in (
        chart,
        plots.time_cost_curve(tradeoff, plan, ax=blank(), **units),
        plots.resource_profile(project, plan, ax=blank(), time_unit="$^$"),
        plots.cost_breakdown(project, plan, ax=blank(), currency="$^$"),
    ):
        ax.figure.draw_without_rendering()
        assert ax.get_position().width > 0.4
        assert all(
            0 <= x <= ax.figure.bbox.x1 for t in ax.texts for x in t.get_tightbbox().intervalx
        )
    names = chart.texts[-len(project.operations) :]
    assert [name.get_text() for name in names[: len(ODD_NAMES)]] == ODD_NAMES
    assert len({name.get_text() for name in names}) == len(names)
    boxes = [name.get_window_extent() for name in names]
    assert not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))
