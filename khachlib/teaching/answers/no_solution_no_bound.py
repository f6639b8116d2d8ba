"""Notebook 7."""

import numpy as np
from numpy.typing import ArrayLike

from khachlib.solver import Status, solve
from khachlib.solver.ellipsoid import Array
from khachlib.teaching.checks import Check, Function, Property, Value

_ROUNDING = 1e-9


def _refutes_the_smoke_law(answer: ArrayLike) -> bool:
    y = np.asarray(answer, dtype=float)
    rows, limits = np.array([[-2, -1], [-1, -2], [3, 2]]), np.array([-6, -6, 9])
    noise = _ROUNDING * np.abs(y).sum()
    return bool((y >= 0).all() and (y @ rows >= -noise).all() and y @ limits < -noise)


def _proves_unbounded(d: Array, A: Array, b: Array, x: Array, r: Array) -> bool:
    return bool(all(A @ x <= b) and all(x >= 0) and all(A @ r <= 0) and all(r >= 0) and d @ r > 0)


def _ray_without_a_point(answer: tuple[ArrayLike, ArrayLike]) -> bool:
    A, b = answer
    rays = solve([1, 1], A, np.zeros(np.size(b)), maximize=True)
    return rays.status is Status.UNBOUNDED and solve([0, 0], A, b).status is Status.INFEASIBLE


# Two true claims, and then one that breaks each condition alone.
_CLAIMS = [
    ((1, 0), (2, 2), (1, 0)),
    ((1, -1), (6, 0), (3, 1)),
    ((1, 0), (1, 1), (1, 0)),
    ((1, 0), (9, -1), (1, 0)),
    ((1, 0), (2, 2), (1, 2)),
    ((1, 0), (2, 2), (3, -1)),
    ((1, -1), (2, 2), (1, 1)),
]
_A, _B = [[-2, -1], [-1, -2], [-1, 1]], [-6, -6, 6]

CHECKS: dict[str, Check] = {
    "7.1": Property(
        _refutes_the_smoke_law,
        [(1, 1, 3), (0, 0, 0), (4, 1, 2), (-4, -1, -3)],
        "Write all three rows with ≤. Fix y₃, and solve for the y₁ and y₂ that cancel x₁ and x₂.",
    ),
    "7.2": Function(
        _proves_unbounded,
        [tuple(map(np.array, (d, _A, _B, x, r))) for d, x, r in _CLAIMS],
        "The point has conditions of its own, signs count, and one inequality is strict.",
    ),
    "7.3": Value(
        (12.0, 0.2),
        "Both entries of d(λ) must be at most 0. Each gives a limit on λ: when do they meet?",
    ),
    "7.4": Property(
        _ray_without_a_point,
        [([[1, -1]], [1]), ([[1, 1]], [-1])],
        "Think of two parallel rows that contradict each other, and a ray that runs along them.",
    ),
}
