"""Units in which a program's variables are of one size, and its rows of about unit length."""

from dataclasses import dataclass

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.system import System

_SIDE_WEIGHT = 0.01  # b and the bounds speak only where A is silent
_EVEN = 16  # units within this factor of each other are left alone, so that a ball stays a ball


@dataclass(frozen=True, eq=False)
class Scaled:
    """`system` in the variables x / `units`, with each row divided by its entry of `norms`.

    Both are powers of 2, so nothing is rounded.
    """

    system: System
    units: Array
    norms: Array
    A: Array
    b: Array
    c: Array
    c_terms: Array


def scale(system: System, units: Array) -> Scaled:
    A = system.A * units
    norms = np.ldexp(1.0, np.frexp(np.abs(A).max(axis=1))[1])
    c, c_terms = system.c * units, system.c_terms * units
    return Scaled(system, units, norms, A / norms[:, None], system.b / norms, c, c_terms)


def natural_units(system: System) -> Array:
    """The powers of 2 that bring the entries of each row of [A b] closest together.

    This is the scaling of Curtis and Reid: least squares on the logarithms.
    """
    entries = np.column_stack([system.magnitudes, np.abs(system.b)])
    weights = (entries > 0).astype(float)
    weights[:, -1] *= _SIDE_WEIGHT
    logs = weights * np.log2(np.where(entries > 0, entries, 1.0))
    shares = weights / np.maximum(weights.sum(axis=1), _SIDE_WEIGHT)[:, None]
    # The normal equations, once each row's own factor is eliminated.
    normal = np.diag(weights.sum(axis=0) + 1e-6) - shares.T @ weights
    powers = np.linalg.solve(normal, logs.sum(axis=1) @ shares - logs.sum(axis=0))[:-1]
    if powers.max() - powers.min() <= np.log2(_EVEN):
        return np.ones(len(powers))
    units: Array = np.exp2(np.round(np.clip(powers - powers.mean(), -120, 120)))
    return units
