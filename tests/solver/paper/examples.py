"""Systems with a story, and HiGHS as an independent judge."""

import numpy as np
from scipy.optimize import linprog

PAPER = [[1, 1], [1, 0], [1, 2]], [2, 1, 2]
TRIANGLE = [[-1, 0], [0, -1], [1, 1]], [-1, -1, 3]
POINT = [[-1, 0], [0, -1], [1, 1]], [-1, -1, 2]  # closed, it would hold (1, 1)
PROGRAM = [[1, 2], [3, 1]], [8, 9], [2, 3]  # 13 at (2, 3)

# From a ball of radius 10, each takes over 40 cuts in one direction, and each cut triples cond(B).
STRIP = [[3 * 10**8, 4 * 10**8], [-3 * 10**8, -4 * 10**8]], [5 * 10**8 + 1, -5 * 10**8]
SLIVER = [[-3 * 10**6, -4 * 10**6]], [1 - 5 * 10**7]  # the ball barely reaches this half-plane


def random_system(rng, n, size=2):
    """Small integers, so that zero rows, ties and flat sets are common."""
    m = rng.integers(1, 2 * n + 2)
    A, b = rng.integers(-size, size + 1, (m, n)), rng.integers(-size, size + 1, m)
    if m > 1 and rng.random() < 0.3:
        A[-1], b[-1] = -A[0], -b[0] + rng.integers(0, 2)
    return A, b


def strictly_solvable(A, b):
    """Whether Ax + t ≤ b allows some t > 0."""
    m, n = A.shape
    rows = np.column_stack([A, np.ones(m)])
    return -linprog([0] * n + [-1], rows, b, bounds=[(None, None)] * n + [(None, 1)]).fun > 1e-9
