"""Sliders over the figures. Each function needs no argument; a notebook displays what it returns."""

from khachlib.widgets.alternatives import adding_rows, race
from khachlib.widgets.duality import closing_gap, price_bound
from khachlib.widgets.first_steps import ellipse_steps, first_ball, one_cut
from khachlib.widgets.sweep import (
    approaching_the_front,
    skipped_corner,
    three_starts,
    turning_objective,
)

__all__ = [
    "adding_rows",
    "approaching_the_front",
    "closing_gap",
    "ellipse_steps",
    "first_ball",
    "one_cut",
    "price_bound",
    "race",
    "skipped_corner",
    "three_starts",
    "turning_objective",
]
