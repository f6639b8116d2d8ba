"""Sliders over the figures. No function needs an argument; a notebook displays what it returns."""

from khachlib.widgets.alternatives import adding_rows, race
from khachlib.widgets.boatyard import coarse_curve, steering_by_sets
from khachlib.widgets.compromise import moving_knee, one_more_unit
from khachlib.widgets.cuts import deep_cut, rows_in_reach, sliding_objective
from khachlib.widgets.duality import closing_gap, price_bound
from khachlib.widgets.first_steps import ellipse_steps, first_ball, one_cut
from khachlib.widgets.glimpse import shrinking_ellipses
from khachlib.widgets.plans import deadline_plan, weighted_plan
from khachlib.widgets.rounding import rounded_matrix, thin_strip
from khachlib.widgets.separation import hidden_rows, pricing_sets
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
    "coarse_curve",
    "deadline_plan",
    "deep_cut",
    "ellipse_steps",
    "first_ball",
    "hidden_rows",
    "moving_knee",
    "one_cut",
    "one_more_unit",
    "price_bound",
    "pricing_sets",
    "race",
    "rounded_matrix",
    "rows_in_reach",
    "shrinking_ellipses",
    "skipped_corner",
    "sliding_objective",
    "steering_by_sets",
    "thin_strip",
    "three_starts",
    "turning_objective",
    "weighted_plan",
]
