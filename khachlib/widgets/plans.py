"""Notebooks 0, 8 and 9: a point on any time–cost curve, and its schedule, under one slider."""

import functools
import itertools
import math
import statistics
from collections.abc import Callable

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from khachlib import plots, wording
from khachlib.allocation import Corner, Plan, Tradeoff, allocate, example_project
from khachlib.errors import InputError
from khachlib.plots import style
from khachlib.plots.mode_bars import GAP, KEY_WIDTH, NAME_WIDTH, rows_height, text_width
from khachlib.widgets import controls
from khachlib.widgets.base import Widget

_NOTCHES = 48  # about as many as a slider has, unless the corners are more
_ROWS = 12  # of the Gantt chart at once: more would take too long to redraw
_DIGITS = 15  # all that a float is sure to keep
_WIDTH, _CURVE_HEIGHT, _AXIS_HEIGHT, _EDGE = 7.2, 2.1, 0.55, 0.12  # inches
_POINTS = 72


def weighted_plan(
    tradeoff: Tradeoff | None = None, *, time_unit: str = "", currency: str = ""
) -> Widget:
    """The plan that minimises λK + (1−λ)T, on the curve and as a Gantt chart.

    The slider gives every corner the same length, and shows the λ of the table's own units.
    With no `tradeoff` it shows the example project. `time_unit` and `currency` are labels.
    """
    curve, units = _subject(tradeoff, time_unit, currency)
    time, cost = _spans(curve)
    notches = _weights(curve)
    knee = curve.knee
    start = statistics.median_high(lam for lam, corner in notches.items() if corner is knee)

    def draw(figure: Figure, lam: float, row: int = 1) -> str:
        corner = notches[lam]
        ax = _panels(figure, curve, corner, units, row)
        # A second point of the level line, about a picture away whatever the slope.
        reach = time * cost / math.hypot(lam * cost, (1 - lam) * time)
        other = corner.time + reach * lam, corner.cost - reach * (1 - lam)
        level = ax.axline((corner.time, corner.cost), other, label="equal λK + (1−λ)T")
        level.set(color=style.ORANGE, ls="--", lw=1.4, zorder=1.5)
        ax.legend(loc="upper right")
        worth = (
            f"Each {units.period} is worth {units.money(wording.number((1 - lam) / lam, 3))}"
            if lam
            else "Only time counts"
        )
        place = f"corner {curve.corners.index(corner) + 1} of {len(curve.corners)}"
        return f"{worth}: {place} takes {_outcome(corner, units)}."

    return _widget(
        "The weight, the curve and the schedule",
        curve,
        draw,
        "lam",
        controls.slider("λ", notches, start, text=lambda lam: wording.number(lam, _DIGITS)),
        "As λ grows, which operations will change their mode, and in what order?",
    )


def deadline_plan(
    tradeoff: Tradeoff | None = None, *, time_unit: str = "", currency: str = ""
) -> Widget:
    """The cheapest plan for a deadline, on the curve and as a Gantt chart.

    The slider stops at round times and at every corner. The arguments are `weighted_plan`'s.
    """
    curve, units = _subject(tradeoff, time_unit, currency)
    plan_by = functools.cache(curve.by_deadline)
    times = _deadlines(curve)
    digits = wording.digits_to_tell(times)
    start = 0.4 * curve.corners[0].time + 0.6 * curve.knee.time  # as a rule, a mix

    def draw(figure: Figure, deadline: float, row: int = 1) -> str:
        plan = plan_by(deadline)
        _panels(figure, curve, plan, units, row)
        faster = sum(corner.time <= plan.time for corner in curve.corners)
        kind = f"a mix of corners {faster} and {faster + 1}"
        kind = f"corner {faster}" if isinstance(plan, Corner) else kind
        return f"The cheapest plan is {kind}. It takes {_outcome(plan, units)}."

    return _widget(
        "The deadline, the curve and the schedule",
        curve,
        draw,
        "deadline",
        controls.slider("deadline", times, start, text=lambda time: wording.number(time, digits)),
        "As the deadline tightens, which operation will be hurried first, and which last?",
    )


def _subject(
    tradeoff: Tradeoff | None, time_unit: str, currency: str
) -> tuple[Tradeoff, wording.Units]:
    if tradeoff is None:
        return allocate(example_project()), wording.Units(time_unit or "days", currency or "€")
    if not isinstance(tradeoff, Tradeoff):
        raise InputError(
            f"tradeoff must be what kh.allocate(project) returns, not a {type(tradeoff).__name__}."
        )
    return tradeoff, wording.Units(time_unit, currency)


def _spans(curve: Tradeoff) -> tuple[float, float]:
    """How much time and how much cost the picture covers, roughly."""
    fastest, cheapest = curve.corners[0], curve.corners[-1]
    time, cost = cheapest.time - fastest.time, fastest.cost - cheapest.cost
    return time or fastest.time, cost or fastest.cost or 1


def _weights(curve: Tradeoff) -> dict[float, Corner]:
    """Rising λ from 0 to 1, equally many inside each corner's interval, each with its corner.

    Within an interval they are even in the weight of the scaled axes, so the line turns steadily.
    """
    time, cost = _spans(curve)
    each = max(1, _NOTCHES // len(curve.corners))
    notches = {0.0: curve.corners[0]}
    for corner in curve.corners:
        low, high = (
            lam * cost / (lam * cost + (1 - lam) * time) for lam in (corner.lam_from, corner.lam_to)
        )
        scaled = (low + (high - low) * k / each for k in range(each + 1))
        edges = (w * time / (w * time + (1 - w) * cost) for w in scaled)
        notches |= {_round_between(*pair): corner for pair in itertools.pairwise(edges)}
    return notches | {1.0: curve.corners[-1]}


def _round_between(low: float, high: float) -> float:
    """A number near the middle with few digits, so that the λ on show is the λ in use."""
    middle = (low + high) / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, _DIGITS + 1))
    return next((lam for lam in rounded if abs(lam - middle) < (high - low) / 4), middle)


def _deadlines(curve: Tradeoff) -> list[float]:
    """The corners' times and the round times among them, or a little past a lone corner."""
    corners = [corner.time for corner in curve.corners]
    first, span = corners[0], _spans(curve)[0]
    unit = 10.0 ** math.floor(math.log10(span / _NOTCHES))
    step = next(m * unit for m in (1, 2.5, 5, 10) if span / (m * unit) <= _NOTCHES)
    even = (k * step for k in range(math.ceil(first / step), math.floor((first + span) / step) + 1))
    # Keyed by their digits, so that a corner replaces a round time that differs by rounding alone.
    times = {wording.number(time, wording.TYPED_DIGITS): time for time in (*even, *corners)}
    return sorted(times.values())


def _outcome(plan: Plan, units: wording.Units) -> str:
    return f"{units.time(plan.time)} and costs {units.money(plan.cost)}"


def _widget(
    title: str,
    curve: Tradeoff,
    draw: Callable[..., str],
    name: str,
    slider: controls.Control,
    prompt: str,
) -> Widget:
    """The widget with its slider, and with a second to turn the pages of a long Gantt chart."""
    operations = len(curve.project.operations)
    sliders = {name: slider}
    if operations > _ROWS:
        sliders["row"] = controls.slider("first row", range(1, operations + 1, _ROWS), 1, text=str)
    tenth = len(slider.values) // 10
    frames = [{name: slider.values[tenth]}, {}, {name: slider.values[-1 - tenth]}]
    height = _EDGE + _CURVE_HEIGHT + 2 * _AXIS_HEIGHT + rows_height(min(operations, _ROWS))
    return Widget(title, draw, sliders, prompt=prompt, frames=frames, size=(_WIDTH, height))


def _panels(figure: Figure, curve: Tradeoff, plan: Plan, units: wording.Units, row: int) -> Axes:
    """Draw the curve above the Gantt chart, and return the curve's axes.

    The margins are fixed: a layout engine would move the chart whenever a mode's name changed.
    """
    names = [operation.name for operation in curve.project.operations][row - 1 :][:_ROWS]
    width, height = figure.get_size_inches()
    figure.set_layout_engine("none")

    def panel(left: float, right: float, bottom: float, top: float) -> Axes:
        box = left / width, bottom / height, (right - left) / width, (top - bottom) / height
        return figure.add_axes(box)

    ticks = text_width(wording.number(curve.corners[0].cost), 9) / _POINTS + _AXIS_HEIGHT
    labels = min(NAME_WIDTH, max(text_width(wording.printable(name), 9) for name in names))
    left = max(ticks, labels / _POINTS + 2 * _EDGE)
    right, floor = width - (KEY_WIDTH + GAP) / _POINTS, height - _EDGE - _CURVE_HEIGHT
    upper = panel(left, width - 2 * _EDGE, floor, height - _EDGE)
    lower = panel(left, right, _AXIS_HEIGHT, floor - _AXIS_HEIGHT)
    plots.time_cost_curve(curve, plan, ax=upper, time_unit=units.time_unit, currency=units.currency)
    plots.gantt(curve.project, plan, ax=lower, operations=names, time_unit=units.time_unit)
    lower.axvline(plan.time, color=style.RED, ls=":", lw=1.4)
    lower.set_xlim(0, 1.02 * curve.corners[-1].time)
    lower.locator_params("x", nbins=7 if len(wording.number(curve.corners[-1].time, 2)) < 4 else 4)
    return upper
