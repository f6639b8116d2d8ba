"""Where the search starts. The paper's radii (§2.1) need integers, and are far too large."""

import math

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.reduction import Chart
from khachlib.solver.scaling import Scaled
from khachlib.solver.tolerances import RANK

_REMOTE = 1e5


def first_centre(scaled: Scaled) -> Array:
    """The origin, moved into the bounds."""
    start = np.zeros(scaled.A.shape[1])
    rows = np.flatnonzero((scaled.b < 0) & (np.count_nonzero(scaled.A, axis=1) == 1))
    columns = np.abs(scaled.A[rows]).argmax(axis=1)
    start[columns] = scaled.b[rows] / scaled.A[rows, columns]
    return start


def first_radius(chart: Chart) -> float:
    """A guess from the rows' distances. A wrong one costs steps, never the answer.

    Remote rows are often stand-ins for infinity, and an answer found out there would have lost
    its digits, so they count only if the origin breaks them.
    """
    h, rows = chart.sides(0.0), chart.reduction.rows
    distances = np.abs(h[np.abs(chart.slacks[rows]) > RANK * np.abs(chart.origin).max()])
    near = np.sort(distances[distances <= _REMOTE])
    typical = near[(len(near) - 1) // 2] if len(near) else 1.0
    # A vertex of n rows at a typical distance lies about √n times as far away.
    return float(max(2.5 * math.sqrt(len(chart.reduction.c)) * typical, -4 * h.min()))
