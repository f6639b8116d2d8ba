"""Matplotlib figures. Each takes a result and an optional `ax`, and returns the axes."""

from khachlib.plots.schedule import gantt, resource_profile, shares_by_mode
from khachlib.plots.time_cost import cost_breakdown, time_cost_curve

__all__ = [
    "cost_breakdown",
    "gantt",
    "resource_profile",
    "shares_by_mode",
    "time_cost_curve",
]
