"""The ellipsoid as §1 keeps it: a centre and the matrix B, in floats or in mpmath's numbers."""

import math
from typing import Any

import numpy as np
from scipy.linalg.lapack import dpotrf

from khachlib.solver.ellipsoid import Array
from khachlib.solver.loop import Point


class Unfactored:
    """(1.5): {z : (z − centre)ᵀB⁻¹(z − centre) ≤ 1}. It starts as a ball, B = radius²·I."""

    def __init__(self, centre: Point, radius: Any) -> None:
        self.centre = centre.copy()
        self.matrix: Point = np.eye(len(centre), dtype=centre.dtype) * radius**2

    @property
    def factor(self) -> Array:
        """A matrix J with JJᵀ = B, for B in floats."""
        squares, directions = np.linalg.eigh(self.matrix)
        factor: Array = directions * np.sqrt(np.maximum(squares, 0))
        return factor

    def widths(self, normals: Array) -> Array:
        """How far normal·x can move from its value at the centre, for B in floats."""
        widths: Array = np.sqrt(np.maximum(((normals @ self.matrix) * normals).sum(axis=-1), 0))
        return widths

    def cut(self, normal: Point, excess: Any = 0) -> bool:
        """Become the smallest ellipsoid around the part where normal·(x − centre) ≤ −excess.

        With no excess, `depth` is 0 and the formulas are the paper's. Returns False, and changes
        nothing, when no such part is left or when rounding would leave no ellipsoid.
        """
        n = len(normal)
        # Not `@`: each build of BLAS rounds it differently, and B's breakdown should repeat.
        image = (self.matrix * normal).sum(axis=1)
        square = (normal * image).sum()
        if not excess**2 < square < math.inf:
            return False
        width = square**0.5
        depth = excess / width  # of B's own type, so that no quotient below is rounded to a float
        step = image * (1 / width)  # Ba / √(aᵀBa)
        if n == 1:  # (1.4) would divide by zero; what is kept is an interval already
            matrix = self.matrix * (1 - depth) ** 2 / 4
        else:
            loss = np.outer(step, step) * (2 * (1 + n * depth)) / ((n + 1) * (1 + depth))
            matrix = (self.matrix - loss) * (n * n * (1 - depth**2)) / (n * n - 1)  # (1.4)
        # §1 takes enough digits to keep B positive definite. Floats have to be watched.
        if matrix.dtype != object and (not np.isfinite(matrix).all() or dpotrf(matrix)[1]):
            return False
        self.centre = self.centre - step * (1 + n * depth) / (n + 1)  # (1.3)
        self.matrix = matrix
        return True
