"""The finish: from a small ellipsoid to the few rows that decide the answer.

The ellipsoid picks the rows, and non-negative least squares finds multipliers on them. What comes
out is a guess; only a check on the caller's data makes it an answer.
"""

import math
from dataclasses import dataclass

import numpy as np

from khachlib.solver.ellipsoid import Array, Ellipsoid
from khachlib.solver.linalg import lengths, nonnegative_least_squares
from khachlib.solver.system import Indices
from khachlib.solver.tolerances import TOUCHING

MOST_ROUNDS = 120  # of n² steps; each shrinks the axes by about √e, so these exhaust a float
_FAR = 1e5  # in semi-axes: from this far along the objective, the nearest feasible point is optimal
_OUT_OF_REACH = 1e-14  # a squared residual this small says that no point is near enough to matter


@dataclass(frozen=True, eq=False)
class Guess:
    """Rows with their multipliers, and the point at which they are tight, if there is one."""

    rows: Indices
    multipliers: Array
    point: Array | None


def nearest_rows(ellipsoid: Ellipsoid, G: Array, h: Array, most: int) -> Indices:
    """Up to `most` rows of Gx ≤ h that touch the ellipsoid, those nearest its centre."""
    room = (h - G @ ellipsoid.centre) / np.maximum(ellipsoid.widths(G), np.finfo(float).tiny)
    rows = np.argsort(room, kind="stable")[:most]
    touching: Indices = rows[room[rows] < TOUCHING]
    return touching


def early_allowance(dimension: int, rounds: int) -> int:
    """How many rows an early try may see, after so many rounds of n² steps.

    A vertex needs n. A degenerate one has more, so the allowance grows while the ellipsoid shrinks.
    """
    return dimension + math.ceil(dimension * max(rounds, 4) / 8)


def shortest_step(G: Array, slacks: Array, rows: Indices) -> Guess:
    """The shortest step d with G·d ≤ slacks; with no such step, multipliers that show why.

    By Farkas's lemma there is none exactly when Gᵀy = 0 and slacks·y = −1 for some y ≥ 0. When
    least squares cannot achieve that, its residual points along the step (Lawson and Hanson).
    """
    size = -slacks.min(initial=0.0)
    if size == 0:
        return Guess(rows[:0], np.zeros(0), np.zeros(G.shape[1]))
    M = np.column_stack([G, slacks / size])
    norms = np.maximum(lengths(M), np.finfo(float).tiny)
    target = np.zeros(M.shape[1])
    target[-1] = -1
    y = nonnegative_least_squares(M.T / norms, target) / norms
    residual, used = y @ M - target, y > 0
    squared = residual @ residual
    if squared <= _OUT_OF_REACH:
        return Guess(rows[used], y[used], None)
    y *= size / squared
    return Guess(rows[used], y[used], -y @ G)


def lowest_point(ellipsoid: Ellipsoid, c: Array, G: Array, h: Array, rows: Indices) -> Guess:
    """Where c·x is least subject to these rows alone, and multipliers with Gᵀy ≈ −c.

    In the coordinates in which the ellipsoid is the unit ball, the rows that matter have slacks
    and multipliers of one size, however the program is scaled.
    """
    J, normals = ellipsoid.factor, G[rows]
    images, gradient = normals @ J, c @ J
    widths, height = lengths(images), np.linalg.norm(gradient)
    if not (widths.all() and height):
        return Guess(rows[:0], np.zeros(0), None)
    images /= widths[:, None]
    start = -_FAR * gradient / height
    slacks = (h[rows] - normals @ ellipsoid.centre) / widths
    step = shortest_step(images, slacks - images @ start, np.arange(len(rows)))
    y = step.multipliers / widths[step.rows] * height / _FAR
    point = None if step.point is None else ellipsoid.centre + J @ (start + step.point)
    return Guess(rows[step.rows], y, point)


def steepest_ray(c: Array, G: Array, rows: Indices) -> tuple[Array, Indices]:
    """The direction in which c·x falls fastest while none of these rows rises, and its rows."""
    y = nonnegative_least_squares(G[rows].T, -c)
    return -c - y @ G[rows], rows[y > 0]
