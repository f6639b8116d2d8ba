"""Seeded families of linear programs, and HiGHS's answer to them."""

import numpy as np
from scipy.optimize import linprog

BOUNDS = [(0, None)] * 4 + [(None, None), (None, None), (0, 1), (-2, 3), (None, 2), (1, 1)]


def small_integer(rng, most=5):
    """Full of ties, flat sets, empty sets and rays."""
    n = int(rng.integers(1, most + 1))
    m, k = int(rng.integers(0, 2 * n + 2)), int(rng.choice([0, 0, 1, 2]))
    size = int(rng.choice([1, 2, 5]))
    A = rng.integers(-size, size + 1, (m + k, n)) * (rng.random((m + k, n)) < 0.8)
    bounds = [BOUNDS[i] for i in rng.integers(len(BOUNDS), size=n)]
    if rng.random() < 0.6:  # many rows through one point
        b = A @ rng.integers(0, 2, n) + rng.integers(0, 2, m + k) * (np.arange(m + k) < m)
    else:
        b = rng.integers(-2, 6, m + k)
    A_ub, b_ub = A[:m], b[:m]
    if m and rng.random() < 0.3:  # an equality hidden as two inequalities
        A_ub, b_ub = np.vstack([A_ub, -2 * A[0]]), np.append(b_ub, -2 * b[0])
    c = rng.integers(-size, size + 1, n)
    return {"c": c, "A_ub": A_ub, "b_ub": b_ub, "A_eq": A[m:], "b_eq": b[m:], "bounds": bounds}


def dense(rng, n):
    """3n rows, free variables and a finite optimum."""
    A = rng.normal(size=(3 * n, n))
    b = A @ rng.normal(size=n) + rng.uniform(0.1, 1, 3 * n)
    return {"c": -rng.uniform(0, 1, 3 * n) @ A, "A_ub": A, "b_ub": b, "bounds": (None, None)}


def _bounds(program, move):
    return [
        tuple(None if side is None else move(side, j) for side in pair)
        for j, pair in enumerate(program["bounds"])
    ]


def rows_scaled(rng, program):
    """The same feasible set, with each row multiplied by 1e-6 to 1e16."""
    scaled = dict(program)
    for A, b in (("A_ub", "b_ub"), ("A_eq", "b_eq")):
        factors = 10.0 ** rng.integers(-6, 17, len(program[b]))
        scaled[A], scaled[b] = program[A] * factors[:, None], program[b] * factors
    return scaled


def columns_scaled(rng, program):
    """The same program, with each variable in units of 1e-6 to 1e8."""
    units = 10.0 ** rng.integers(-6, 9, len(program["c"]))
    scaled = {name: program[name] * units for name in ("c", "A_ub", "A_eq")}
    return program | scaled | {"bounds": _bounds(program, lambda side, j: side / units[j])}


def shifted(program, shift):
    """The same program, moved by `shift`."""
    sides = {f"b_{k}": program[f"b_{k}"] + program[f"A_{k}"] @ shift for k in ("ub", "eq")}
    return program | sides | {"bounds": _bounds(program, lambda side, j: side + shift[j])}


def highs(program):
    """(status, minimum). HiGHS's presolve confuses the two ways to fail, so ask twice."""
    result = linprog(**program)
    if result.status == 0:
        return "optimal", result.fun
    feasible = linprog(**program | {"c": np.zeros(len(program["c"]))})
    assert feasible.status in (0, 2)
    return "unbounded" if feasible.status == 0 else "infeasible", None
