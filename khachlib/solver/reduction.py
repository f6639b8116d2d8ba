"""The space in which the ellipsoids live: a program without its equalities and its lines."""

import math
from dataclasses import dataclass

import numpy as np

from khachlib.solver.cancellation import drowned, exact_difference, least_size
from khachlib.solver.ellipsoid import Array
from khachlib.solver.linalg import lengths
from khachlib.solver.scaling import Scaled
from khachlib.solver.tolerances import ACCEPTED, RANK, ROUNDING

_NEEDLE = 1e-3


class Reduction:
    """The points origin + basis·u that satisfy the equalities, and the other rows as G·u ≤ h.

    `basis` is orthogonal and G's rows have unit length; `rows` says which they are, and `lengths`
    what they were divided by. A direction that no row limits is left out, as an ellipsoid would
    grow along it for ever; `line` is the objective's descent among those.

    If `careful`, small costs are kept even under the rounding of large ones.
    """

    def __init__(self, scaled: Scaled, *, careful: bool = True) -> None:
        self.scaled, self.careful = scaled, careful
        A, equal = scaled.A, scaled.system.equal
        self._equalities = A[equal]
        self._inverse, free = _invert(self._equalities)
        images = A @ free
        self.rows = np.flatnonzero(~equal & (lengths(images) > 10 * RANK))
        limited, stretch, lines = _split(images[self.rows])
        self.basis = free @ (limited * stretch)
        G = images[self.rows] @ (limited * stretch)
        self.lengths = lengths(G)
        self.G = G / self.lengths[:, None]

        self.cost, self.cost_terms = self._without_equalities(scaled.c, scaled.c_terms)
        self.exact = careful and bool(drowned(self.cost_terms, scaled.c_terms).any())
        if self.exact:
            self.cost, self.cost_terms = self._exactly_without_equalities(scaled.c, scaled.c_terms)
        c = self.cost @ self.basis
        self.slope = math.hypot(*c)  # unlike a sum of squares, it cannot underflow
        flat = math.hypot(*c / stretch) <= RANK * math.hypot(*self.cost)
        self.c = np.zeros_like(c) if flat else c / self.slope
        lines = free @ lines
        self.line = -lines @ (self.cost @ lines) / (math.hypot(*self.cost) or 1.0)

    def _without_equalities(self, c: Array, terms: Array) -> tuple[Array, Array]:
        """Take from c what the equalities hold constant, lest its rounding drown the rest."""
        for _ in range(3 if len(self._equalities) else 0):
            y = c @ self._inverse
            c, terms = c - y @ self._equalities, terms + np.abs(y) @ np.abs(self._equalities)
            specks = min(ROUNDING * terms.max(), ACCEPTED * least_size(self.scaled.c_terms))
            c[np.abs(c) <= np.maximum(ROUNDING * terms, specks)] = 0
        return c, terms

    def _exactly_without_equalities(self, c: Array, terms: Array) -> tuple[Array, Array]:
        """The same, where the multipliers are so large that their rounding would hide a cost."""
        rest, y = c, np.zeros(0)
        for passes in range(1, 5):
            y = np.append(y, rest @ self._inverse)
            rest = exact_difference(c, y, np.tile(self._equalities, (passes, 1)))
        rest[np.abs(rest) <= np.maximum(ROUNDING * terms, ACCEPTED * least_size(terms))] = 0
        return rest, terms + np.abs(rest)

    def descends(self, direction: Array) -> bool:
        """Whether the objective falls along `direction` by more than rounding could explain."""
        return bool(self.cost @ direction < -RANK * (self.cost_terms @ np.abs(direction)))

    def around(self, point: Array) -> "Chart":
        """Coordinates whose origin is the nearest point to `point` that meets the equalities."""
        A, b, equal = self.scaled.A, self.scaled.b, self.scaled.system.equal
        for _ in range(2 if len(self._equalities) else 0):
            point = point + self._inverse @ (b[equal] - self._equalities @ point)
        slacks, terms = b - A @ point, np.abs(b) + np.abs(A) @ np.abs(point)
        return Chart(self, point, slacks, terms)


@dataclass(frozen=True, eq=False)
class Chart:
    """A reduction with its origin chosen. `slacks` and `terms` are every row's, at the origin."""

    reduction: Reduction
    origin: Array
    slacks: Array
    terms: Array

    def sides(self, loosening: float) -> Array:
        """h, with each row moved out by `loosening` and by the rounding in its own slack."""
        rows = self.reduction.rows
        room = self.slacks[rows] + 2 * ROUNDING * self.terms[rows]
        sides: Array = room / self.reduction.lengths + loosening
        return sides

    def point(self, u: Array) -> Array:
        return self.origin + self.reduction.basis @ u


def _invert(E: Array) -> tuple[Array, Array]:
    """The pseudo-inverse of E, and an orthonormal basis of its null space."""
    m, n = E.shape
    if m == 0:
        return np.zeros((n, 0)), np.eye(n)
    U, s, Vt = np.linalg.svd(E, full_matrices=m < n)
    rank = int((s > RANK * s[0]).sum())
    return Vt[:rank].T / s[:rank] @ U[:, :rank].T, Vt[rank:].T


def _split(G: Array) -> tuple[Array, Array, Array]:
    """Orthonormal bases of the directions that some row of G sees, and of those that none does.

    Between them: how much to stretch each of the first. Along a direction that the rows barely
    see, the feasible set is a needle, which no ball fits.
    """
    m, n = G.shape
    if m == 0:
        return np.zeros((n, 0)), np.ones(0), np.eye(n)
    s = np.linalg.svd(G, compute_uv=False)
    rank = int((s > RANK * max(s[0], 1.0)).sum())
    stretch = np.maximum(_NEEDLE * s[0] / s[:rank], 1.0)
    if rank == n and stretch[-1] == 1:
        return np.eye(n), stretch, np.zeros((n, 0))
    V = np.linalg.svd(G, full_matrices=m < n)[2].T
    return V[:, :rank], stretch, V[:, rank:]
