"""Sliders over the figures. Each function needs no argument; a notebook displays what it returns."""

from khachlib.widgets.duality import closing_gap, price_bound
from khachlib.widgets.first_steps import ellipse_steps, first_ball, one_cut

__all__ = [
    "closing_gap",
    "ellipse_steps",
    "first_ball",
    "one_cut",
    "price_bound",
]
