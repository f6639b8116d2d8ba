"""Matplotlib figures. Each takes a result and an optional `ax`, and returns the axes."""

from khachlib.plots.criteria import front, weighted_objective
from khachlib.plots.plane import ellipses, polygon
from khachlib.plots.runs import condition_numbers, convergence, volumes
from khachlib.plots.schedule import gantt, resource_profile, shares_by_mode
from khachlib.plots.time_cost import cost_breakdown, time_cost_curve
from khachlib.plots.weights import optimal_value, probes

__all__ = [
    "condition_numbers",
    "convergence",
    "cost_breakdown",
    "ellipses",
    "front",
    "gantt",
    "optimal_value",
    "polygon",
    "probes",
    "resource_profile",
    "shares_by_mode",
    "time_cost_curve",
    "volumes",
    "weighted_objective",
]
