"""The sliders over a time–cost curve must serve any curve, in any units."""

import numpy as np
import pytest

import khachlib as kh
from khachlib import widgets
from khachlib.allocation import example_project
from khachlib.plots import style


def ladder(corners, *, days=1.0, euros=1.0):
    """One operation whose modes all lie on a convex curve."""
    rows = [
        {"operation": "$x^$ <b>", "mode": f"m{k}", "duration": days * k, "cost": euros * 1e4 / k}
        for k in range(1, corners + 1)
    ]
    return kh.Project.from_records(rows)


def many_operations():
    rows = [
        {"operation": f"{'A very long name ' * 5}{i}", "mode": mode, "duration": d, "cost": cost}
        for i in range(30)
        for mode, d, cost in (("slow", 5 + i, 10), ("fast", 2, 50 + i))
    ]
    return kh.Project.from_records(rows)


PROJECTS = {
    "example": example_project,
    "one corner": lambda: ladder(1),
    "no cost": lambda: ladder(1, euros=0),
    "two corners": lambda: ladder(2),
    "a hundred corners": lambda: ladder(100),
    "λ near 0": lambda: ladder(7, days=1e-3, euros=1e6),
    "λ near 1": lambda: ladder(7, days=1e6, euros=1e-7),
    "many operations": many_operations,
}


@pytest.fixture(scope="module", params=PROJECTS)
def curve(request):
    return kh.allocate(PROJECTS[request.param](), "highs")


def marked(widget, **changes):
    """The point that the picture marks, and the time at which its Gantt chart's bars end."""
    figure, _ = widget.render(**changes)
    assert style.png(figure, dpi=20)
    upper, lower = figure.axes
    (point,) = (line.get_xydata()[0] for line in upper.lines if line.get_label() == "chosen plan")
    bars = [path for boxes in lower.collections[:-1] for path in boxes.get_paths()]
    return tuple(point), max(path.vertices[:, 0].max() for path in bars)


def test_the_weight_slider_gives_each_corner_an_equal_share_of_true_weights(curve):
    slider = widgets.weighted_plan(curve).controls["lam"]
    assert slider.ends == (0, 1)
    assert list(slider.values) == sorted(slider.values)
    shown = [float(slider.text(lam)) for lam in slider.values[1:-1]]
    assert shown == list(slider.values[1:-1])
    shares = np.bincount([curve.corners.index(curve.at_weight(lam)) for lam in shown])
    assert len(shares) == len(curve.corners)
    assert shares.min() == shares.max()


def test_the_weight_moves_the_point_and_the_schedule_together(curve):
    widget = widgets.weighted_plan(curve)
    weights = widget.controls["lam"].values
    last_page = {"row": 30} if "row" in widget.controls else {}
    for lam in (0, weights[len(weights) // 2], 1):
        plan = curve.at_weight(lam)
        point, end = marked(widget, lam=lam, **last_page)
        assert point == (plan.time, plan.cost)
        assert end == pytest.approx(plan.time)


def test_the_deadline_slider_stops_at_every_corner(curve):
    widget = widgets.deadline_plan(curve)
    slider = widget.controls["deadline"]
    assert {corner.time for corner in curve.corners} <= set(slider.values)
    assert len(set(map(slider.text, slider.values))) == len(slider.values)
    for deadline in (*slider.ends, slider.values[1]):
        plan = curve.by_deadline(deadline)
        assert marked(widget, deadline=deadline)[0] == (plan.time, plan.cost)


def test_a_curve_that_was_cut_short_can_be_shown():
    curve = kh.allocate(example_project(), time_limit=1e-9)
    assert not curve.complete
    cheapest = curve.corners[-1]
    assert marked(widgets.weighted_plan(curve), lam=1)[0] == (cheapest.time, cheapest.cost)


def test_a_project_in_place_of_its_curve_is_refused():
    with pytest.raises(kh.InputError, match=r"kh\.allocate\(project\) returns, not a Project"):
        widgets.weighted_plan(example_project())


@pytest.mark.parametrize(
    ("name", "changes", "sentence"),
    [
        ("steering_by_sets", {"t6": 3, "t8": 1, "t9": 2, "t1": 0}, "6 days for €9,100, within"),
        ("steering_by_sets", {"t6": 0, "t8": 0, "t9": 4, "t1": 0}, "a budget is broken"),
        ("coarse_curve", {"eps": 0.01}, "2 of 5"),
        ("coarse_curve", {"eps": 0.01, "unit": "thousands of euros"}, "5 of 5"),
        ("moving_knee", {"latest": 26}, "€963, and the knee is corner 4"),
        ("moving_knee", {"latest": 20}, "€1,750, and the knee is corner 3"),
        ("one_more_unit", {"extra": 2}, "saved €1,482"),
        ("one_more_unit", {"extra": 3}, "saved €0"),
    ],
)
def test_a_widget_shows_what_its_lesson_says(name, changes, sentence):
    assert sentence in getattr(widgets, name)().render(**changes)[1]
