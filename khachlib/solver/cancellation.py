"""Where large terms cancel, a residual that is small beside them can still hide what matters.

A cost of 1e16 on a variable that the rows hold at 0 needs multipliers of that size, whose rounding
covers the other costs. A point at 1e14 meets two rows that disagree by 1. These functions tell the
search when to look again at the smaller scale.
"""

import math

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.system import Mask, Proof, System
from khachlib.solver.tolerances import ACCEPTED, STRICT

_SPLITTER = 2.0**27 + 1


def least_size(values: Array) -> float:
    """The smallest magnitude that is not 0."""
    return float(np.abs(values[values != 0]).min(initial=math.inf))


def drowned(terms: Array, data: Array) -> Mask:
    """The equations whose allowed residual is not negligible beside the data that they hold."""
    hidden: Mask = STRICT * terms > ACCEPTED * np.maximum(np.abs(data), least_size(data))
    return hidden


def hides_costs(system: System, optimum: Proof, units: Array | float = 1.0) -> bool:
    """Whether the multipliers are so large that they say nothing of the least cost."""
    if optimum.y is None or optimum.x is None:
        return False
    terms = np.abs(optimum.y) @ system.magnitudes
    return bool(drowned(terms * units, system.c_terms * units).any())


def drowned_rows(system: System, x: Array) -> Mask:
    """The rows that are all but tight at x, and too large there for their right sides to show."""
    near = system.equal | (system.excess(x) >= -ACCEPTED)
    rows: Mask = near & drowned(system.magnitudes @ np.abs(x), system.b)
    return rows


def exact_difference(c: Array, y: Array, E: Array) -> Array:
    """c − yᵀE, rounded once. Dekker's halves of two floats multiply without rounding."""
    parts = [-a[:, None] * B for a in _halves(y) for B in _halves(E)]
    return np.array([math.fsum(column[column != 0]) for column in np.vstack([c, *parts]).T])


def _halves(values: Array) -> tuple[Array, Array]:
    spread = _SPLITTER * values
    high = spread - (spread - values)
    return high, values - high
