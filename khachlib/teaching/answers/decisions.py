"""Notebooks 0, 8 and 9."""

import numpy as np

from khachlib.allocation import allocate, example_project
from khachlib.teaching.checks import Check, Function, Value

# The days of the boatyard's nine sets, at each corner of its curve.
_CORNERS = np.array(
    [
        [0, 0, 0, 0, 0, 3, 0, 1, 2],
        [0, 0, 0, 0, 0, 3.4, 0.2, 1.8, 1],
        [0, 0, 0, 0, 0, 4.24, 0.32, 2.48, 0],
        [0, 0, 0, 0, 0, 6, 0, 2, 0],
        [4, 0, 0, 0, 0, 8, 0, 0, 0],
    ]
)


def _schedule(deadline: float) -> list[float]:
    return [float(np.interp(deadline, _CORNERS.sum(axis=1), days)) for days in _CORNERS.T]


def _safest(low: float, high: float) -> int:
    corners = allocate(example_project()).corners
    totals = np.array([[corner.cost + v * corner.time for corner in corners] for v in (low, high)])
    return int((totals - totals.min(axis=1, keepdims=True)).max(axis=0).argmin()) + 1


CHECKS: dict[str, Check] = {
    "0.1": Value(11.0, "Between which two corners does €1,400 lie? What does a day cost there?"),
    "0.2": Value(9.0, "Start from 16 days. Is the next day that you could save worth its price?"),
    "0.3": Value(800.0, 'Use capacity={"people": 3}, and give the difference of the two costs.'),
    "8.1": Value([8, 10], "Count the single modes too. Add up the painters of each pair."),
    "8.2": Value(
        [1 / 6, 1 / 8, 0.0, 2.0, 850.0],
        "Every entry is for one day of both modes. The cost includes the painters and the paint.",
        tolerance=3e-3,  # the table of sets shows three decimals
    ),
    "8.3": Function(
        _schedule,
        [(6.1,), (6.5,), (7.5,), (11.0,)],
        "A corner's time is the sum of its vector. Mix the two on either side of the deadline.",
    ),
    "8.4": Value([8.0, 6.0], "There are 12 days of work. Must a painter ever stand idle?"),
    "9.1": Value([1 / 6001, 2], "λ = 1 / (1 + v). In which corner's range of prices does v lie?"),
    "9.2": Value(
        [19.0, 87160.0],
        "On each side of day 19, compare what a day costs with what it is worth to the firm.",
    ),
    "9.3": Function(
        _safest,
        [(100, 2000), (500, 900), (0, 450), (200, 9000), (6000, 20000), (0, 250)],
        "K + v * T holds every corner's total. Corners are numbered from 1.",
    ),
    "9.4": Value(
        [2515.0, 30.5],
        "Compare by_deadline(17.5).cost for 31 and 32 loads. With too few, read the error.",
    ),
}
