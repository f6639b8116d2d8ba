"""Keeps a widget's panels where they were in the last picture, for as long as their labels fit."""

import itertools

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox


class Margins:
    """Panels that stay put do not jump under a slider, and are quicker to draw."""

    def __init__(self) -> None:
        self._boxes: list[Bbox] = []

    def arrange(self, figure: Figure) -> None:
        """Place the panels as before if they fit so, or else by the figure's layout engine."""
        engine = figure.get_layout_engine()
        if not isinstance(engine, ConstrainedLayoutEngine):
            return
        figure.set_layout_engine("none")
        if len(self._boxes) == len(figure.axes):
            for ax, box in zip(figure.axes, self._boxes, strict=True):
                ax.set_position(box)
                ax.set_in_layout(True)  # which `set_position` switches off
            if _fits(figure):
                return
        engine.execute(figure)
        self._boxes = [ax.get_position(original=True) for ax in figure.axes]


def _fits(figure: Figure) -> bool:
    """Whether the panels, with their labels, are inside the figure and clear of one another."""
    boxes = [box for ax in figure.axes if (box := ax.get_tightbbox(for_layout_only=True))]
    inside = all(figure.bbox.contains(*corner) for box in boxes for corner in (box.min, box.max))
    return inside and not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
