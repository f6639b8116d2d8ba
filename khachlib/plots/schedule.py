"""A plan's schedule: what runs when, in which mode, and what it holds meanwhile."""

import itertools
import textwrap
from collections.abc import Iterable, Sequence

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb

from khachlib import wording
from khachlib.allocation import Operation, Plan, Project, mode_shares, resource_load
from khachlib.allocation.stretches import stretches
from khachlib.errors import InputError
from khachlib.plots.style import BLUE, COLOURS, FAINT, GREY, INK, RED, SHADE, axes, styled
from khachlib.plots.time_cost import PlainTicks

# A mode's hatching, and the character that shows the same pattern in the key beside its row.
PATTERNS = (
    *(("", "■"), ("////", "▨"), ("xxxx", "▩"), ("||||", "▥")),
    *(("\\\\\\\\", "▧"), ("++++", "▦"), ("----", "▤")),
)
ROOMY_ROWS = 20  # Up to this many, a row is tall enough for two lines of text.
NAME_WIDTH = 26  # Characters.
LANE = 0.72  # The height of a resource's capacity, in rows.
LEVEL_ROOM = 0.013  # The width of a digit, as a share of the time axis.
AXIS_HEIGHT, LANE_HEIGHT = 0.6, 0.5  # Inches.

Bar = tuple[str, str, float, float]  # Operation, mode, from, to.


@styled
def gantt(
    project: Project,
    plan: Plan,
    *,
    ax: Axes | None = None,
    operations: Sequence[str] | None = None,
    time_unit: str = "",
) -> Axes:
    """When each operation runs, with a pattern for each mode and its key beside the row.

    `operations` names the rows to draw, in order; by default, all as they are in the project.
    """
    ax = _mode_bars(ax, project, operations, stretches(plan))
    _time_axis(ax, plan, time_unit)
    return ax


@styled
def shares_by_mode(project: Project, plan: Plan, *, ax: Axes | None = None) -> Axes:
    """How much of each operation is done in each of its modes."""
    bars = []
    for operation, shares in mode_shares(project, plan).items():
        edges = itertools.pairwise(itertools.accumulate(shares.values(), initial=0.0))
        bars += [(operation, mode, *edge) for mode, edge in zip(shares, edges, strict=True)]
    ax = _mode_bars(ax, project, None, bars)
    ax.set_xticks([k / 4 for k in range(5)], [f"{25 * k}%" for k in range(5)])
    ax.set(xlim=(0, 1), xlabel="Share of the operation")
    return ax


@styled
def resource_profile(
    project: Project,
    plan: Plan,
    *,
    ax: Axes | None = None,
    resources: Sequence[str] | None = None,
    time_unit: str = "",
) -> Axes:
    """How much of each renewable resource is held over time, in a lane as high as its capacity.

    `resources` names the lanes to draw, in order; by default, every renewable resource.
    """
    loads = resource_load(project, plan)
    capacities = {r.name: r.capacity for r in project.resources if r.capacity is not None}
    names = _chosen(resources, capacities, "renewable resource")
    ax = axes(ax, (6.4, AXIS_HEIGHT + LANE_HEIGHT * max(len(names), 1)))
    for row, name in enumerate(names):
        capacity, floor = capacities[name], len(names) - 1 - row
        edges, levels = _steps(plan, loads[name])
        heights = [floor + LANE * level / (capacity or 1) for level in levels]
        ax.stairs(heights, edges, baseline=floor, fill=True, fc=SHADE, ec=BLUE, linewidth=1.1)
        for level, (start, end) in zip(levels, itertools.pairwise(edges), strict=True):
            text = wording.number(level)
            if level and end - start > (len(text) + 1) * LEVEL_ROOM * plan.time:
                place = ((start + end) / 2, floor + 0.05)
                ax.text(*place, text, ha="center", va="bottom", fontsize=8, in_layout=False)
    floors = range(len(names) - 1, -1, -1)
    ceilings = [floor + LANE for floor in floors]
    ax.hlines(floors, 0, plan.time, GREY, linewidth=0.6)
    ax.hlines(ceilings, 0, plan.time, RED, "--", linewidth=1, zorder=3)
    _row_labels(ax, [floor + LANE / 2 for floor in floors], [_fit(name, 2) for name in names])
    _key(ax, ceilings, [f"capacity {wording.number(capacities[name], 6)}" for name in names])
    if not names:
        ax.text(0.5, 0.5, "No resource has a capacity.", ha="center", transform=ax.transAxes)
    ax.set_ylim(0, max(len(names), 1) - 0.15)
    _time_axis(ax, plan, time_unit)
    return ax


def rows_height(rows: int) -> float:
    """The inches that this many operations need."""
    return rows * (0.31 if rows <= ROOMY_ROWS else 0.165)


def _mode_bars(
    ax: Axes | None, project: Project, operations: Sequence[str] | None, bars: Iterable[Bar]
) -> Axes:
    known = {op.name: op for op in project.operations}
    names = _chosen(operations, known, "operation")
    roomy = len(names) <= ROOMY_ROWS
    ax = axes(ax, (6.4, AXIS_HEIGHT + rows_height(len(names))))
    spans: dict[str, dict[str, list[tuple[float, float]]]] = {name: {} for name in known}
    for operation, mode, start, end in bars:
        spans[operation].setdefault(mode, []).append((start, end))

    boxes: dict[int, list[list[tuple[float, float]]]] = {}
    keys = []
    for row, name in enumerate(names):
        patterns = _patterns(known[name], spans[name])
        low, high = row - 0.32, row + 0.32
        for mode, k in patterns.items():
            boxes.setdefault(k, []).extend(
                [(start, low), (end, low), (end, high), (start, high)]
                for start, end in spans[name][mode]
            )
        keys.append(_mode_key(patterns, 2 if roomy else 1))
    for k, shapes in boxes.items():
        tint = [0.3 * part + 0.7 for part in to_rgb(COLOURS[k])]
        look = {"fc": [tint if k else BLUE], "ec": COLOURS[k], "hatch": PATTERNS[k][0] or None}
        ax.add_collection(PolyCollection(shapes, linewidth=0.6, **look), autolim=False)

    rows = range(len(names))
    ax.hlines(rows, 0, 1, FAINT, linewidth=0.5, zorder=0, transform=ax.get_yaxis_transform())
    _row_labels(ax, rows, [_fit(name, 2 if roomy else 1) for name in names])
    _key(ax, rows, keys)
    ax.set_ylim(len(names) - 0.4, -0.6)
    return ax


def _patterns(operation: Operation, used: Iterable[str]) -> dict[str, int]:
    """A mode's pattern follows its place in the table, so that it is the same in every plan."""
    places = {mode.name: k for k, mode in enumerate(operation.modes) if mode.name in used}
    if len({k % len(PATTERNS) for k in places.values()}) < len(places):
        places = {name: k for k, name in enumerate(places)}
    return {name: k % len(PATTERNS) for name, k in places.items()}


def _mode_key(patterns: dict[str, int], lines: int) -> str:
    across = -(-len(patterns) // lines) or 1
    width = max(4, NAME_WIDTH // across - 3)
    items = [f"{PATTERNS[k][1]} {wording.shorten(name, width)}" for name, k in patterns.items()]
    return "\n".join("  ".join(items[k : k + across]) for k in range(0, len(items), across))


def _steps(plan: Plan, loads: Sequence[float]) -> tuple[list[float], list[float]]:
    """The edges and levels of a load, with equal neighbours merged."""
    edges, levels = [0.0], []
    for level, pieces in itertools.groupby(zip(loads, plan.schedule, strict=True), lambda p: p[0]):
        levels.append(level)
        edges.append(max(piece.end for _, piece in pieces))
    return edges, levels


def _chosen(names: Sequence[str] | None, known: Iterable[str], kind: str) -> list[str]:
    for name in names or ():
        if name not in known:
            raise InputError(f"The project has no {kind} named {name!r}.")
    return list(known if names is None else names)


def _fit(name: str, lines: int) -> str:
    text = wording.shorten(name, lines * NAME_WIDTH - 2)
    wrapped = textwrap.wrap(text, NAME_WIDTH)
    return "\n".join(wrapped if len(wrapped) <= lines else (text[:NAME_WIDTH], text[NAME_WIDTH:]))


def _row_labels(ax: Axes, rows: Sequence[float], labels: Sequence[str]) -> None:
    # Plain text, since a tick with its label takes several times as long to make.
    size = 9 if len(rows) <= ROOMY_ROWS else 8
    at = ax.get_yaxis_transform()
    for row, label in zip(rows, labels, strict=True):
        ax.text(-0.015, row, label, size=size, ha="right", va="center", transform=at).set(
            parse_math=False, linespacing=1
        )
    ax.set_yticks([])
    ax.spines["left"].set_visible(False)


def _key(ax: Axes, rows: Sequence[float], labels: Sequence[str]) -> None:
    at = ax.get_yaxis_transform()
    for row, label in zip(rows, labels, strict=True):
        ax.text(1.015, row, label, size=8, color=INK, va="center", transform=at, parse_math=False)


def _time_axis(ax: Axes, plan: Plan, time_unit: str) -> None:
    ax.set_xlim(0, plan.time)
    ax.set_xlabel(wording.shorten(wording.Units(time_unit).time_label, 40), parse_math=False)
    ax.locator_params(
        "x", steps=[1, 2, 5, 10], nbins=10 if len(wording.number(plan.time, 2)) < 4 else 4
    )
    ax.xaxis.set_major_formatter(PlainTicks())
    ax.grid(axis="x")
