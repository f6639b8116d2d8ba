"""Where the cuts come from: a list of rows, and the sliding objective of §2.3."""

import math

import numpy as np
from scipy.linalg.blas import ddot, dgemv

from khachlib.solver.ellipsoid import Array, Ellipsoid
from khachlib.solver.loop import Cut, CutKind, Oracle
from khachlib.solver.tolerances import TOUCHING


class Rows:
    """The oracle of Ax ≤ b: it cuts with the row that the centre breaks by most.

    A deep cut runs along the row itself, a central one through the centre (1.6). `used` holds
    the rows that have cut so far.
    """

    def __init__(self, A: Array, b: Array, *, deep: bool = True) -> None:
        self._A = np.ascontiguousarray(A, dtype=float)
        self._b = np.asarray(b, dtype=float)
        self._deep = deep
        self.used: set[int] = set()

    def extend(self, A: Array, b: Array) -> None:
        self._A, self._b = np.concatenate([self._A, A]), np.concatenate([self._b, b])

    def __call__(self, centre: Array) -> Cut | None:
        if not len(self._b):
            return None
        # Ax − b in one call. BLAS reads by columns, so it gets Aᵀ and is told to transpose it.
        excess = dgemv(1.0, self._A.T, centre, -1.0, self._b, 0, 1, 0, 1, 1)
        row = int(excess.argmax())
        worst = excess.item(row)
        if worst <= 0:
            return None
        self.used.add(row)
        return self._A[row], worst if self._deep else 0.0, CutKind.ROW


class Ball:
    """The oracle of ‖x‖ ≤ radius. It keeps the centre from drifting along an unbounded set."""

    def __init__(self, radius: float) -> None:
        self.radius = radius

    def __call__(self, centre: Array) -> Cut | None:
        distance = math.sqrt(ddot(centre, centre))
        if distance <= self.radius:
            return None
        return centre / distance, distance - self.radius, CutKind.BALL

    def presses(self, ellipsoid: Ellipsoid) -> bool:
        """Whether the ellipsoid lies flat against the ball's edge: the optimum is farther out."""
        distance = math.sqrt(ddot(ellipsoid.centre, ellipsoid.centre))
        if distance < 0.9 * self.radius:
            return False
        width = float(ellipsoid.widths(ellipsoid.centre / distance))
        return self.radius - distance <= TOUCHING * width and width <= 0.1 * self.radius


class SlidingObjective:
    """(2.17), to minimise c·x: a centre that the oracles accept is cut with the objective.

    `best` is the best such centre so far and `value` its objective. A deep cut runs through
    `best`, a central one through the centre.
    """

    def __init__(self, c: Array, *oracles: Oracle, deep: bool = True) -> None:
        self.c = np.array(c, dtype=float)
        self.oracles = oracles
        self.best: Array | None = None
        self.value = math.inf
        self._deep = deep
        self._constant = not self.c.any()

    def __call__(self, centre: Array) -> Cut | None:
        value = ddot(self.c, centre)
        if self._deep and value > self.value:  # no need to ask whether a worse point is feasible
            return self.c, value - self.value, CutKind.OBJECTIVE
        for oracle in self.oracles:
            if cut := oracle(centre):
                return cut
        if value < self.value:
            self.best, self.value = centre.copy(), value
        return None if self._constant else (self.c, 0.0, CutKind.OBJECTIVE)
