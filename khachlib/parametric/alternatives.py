"""§3's systems in the multipliers y, one for each row of the program.

The paper writes Aᵀy ≥ c, as its x ≥ 0 are not among the rows; here they are, so it is Aᵀy = c.
"""

import numpy as np

from khachlib.parametric.exact import Weights
from khachlib.parametric.family import Family
from khachlib.solver.ellipsoid import Array
from khachlib.solver.system import Mask, System


def _system(c: Array, equalities: Array, sides: Array, at_most_zero: Array) -> System:
    A = np.vstack([equalities, at_most_zero])
    b = np.append(sides, np.zeros(len(at_most_zero)))
    return System(c, A, b, np.arange(len(A)) < len(equalities), np.abs(c))


def without_objective(system: System) -> System:
    """(3.3) before any feasible point is known: y ≥ 0, Aᵀy = 0 and b·y < 0.

    Its solutions form a cone, which b·y = −‖b‖ cuts.
    """
    m, n = system.A.shape
    sides = np.append(np.zeros(n), -(np.abs(system.b).max(initial=0) or 1.0))
    signs = -np.eye(m)[~system.equal]
    return _system(np.zeros(m), np.vstack([system.A.T, system.b]), sides, signs)


def _dual(family: Family, weights: Weights | None, *, cost: Array, gap: Array | None) -> System:
    """The dual constraints in the variables (y, λ, 1 − λ); the last two are free if no weights.

    Fixed weights are variables too, so that a proof sees the terms of λ·c1 + (1−λ)·c2 one by one.
    """
    system = family.system
    m, n = system.A.shape
    identity = np.eye(m + 2)
    balance = np.hstack([system.A.T, family.objectives.T])
    fixing = identity[m:] if weights else identity[m:].sum(axis=0)
    signs = -identity[np.append(~system.equal, [not weights] * 2)]
    rows = signs if gap is None else np.vstack([signs, np.append(gap, [0, 0])])
    sides = np.append(np.zeros(n), weights or 1.0)
    return _system(np.append(cost, [0, 0]), np.vstack([balance, fixing]), sides, rows)


def with_objective(family: Family, weights: Weights) -> System:
    """(3.3) with the objective's row, whose multiplier is set to 1 to cut the cone.

    What is left of (3.3) is that b·y pass the target. The target moves with every solution of
    (3.2), so b·y slides down to meet it, and no cut is lost when it moves.
    """
    return _dual(family, weights, cost=family.system.b, gap=None)


def still_optimal(family: Family, weights: Weights, tight: Mask) -> System:
    """(3.4) for a point at which these rows are tight: dual feasibility, and no duality gap.

    Given the first, the gap is slacks·y. That is 0 or not whatever the sizes of the positive
    slacks, so each is taken as its row's size, lest a remote bound drown the others. The paper's ε
    on the right is the solver's own loosening, which the finish takes back.
    """
    sizes = family.system.magnitudes.max(axis=1)
    return _dual(family, weights, cost=0 * sizes, gap=np.where(tight, 0.0, sizes))


def finite_somewhere(family: Family) -> System:
    """The dual constraints with λ as one more variable."""
    return _dual(family, None, cost=0 * family.system.b, gap=None)
