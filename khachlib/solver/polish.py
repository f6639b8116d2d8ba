"""From a guess to evidence that holds to rounding error, in the caller's units."""

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.linalg import refine
from khachlib.solver.scaling import Scaled
from khachlib.solver.system import Indices, Mask, System
from khachlib.solver.tolerances import ROUNDING

_ROUNDS = 6
_HOPELESS = 1e-7  # tight rows that disagree by this much have no point in common


def _with_equalities(scaled: Scaled, rows: Indices) -> Mask:
    chosen = scaled.system.equal.copy()
    chosen[rows] = True
    return chosen


def _settle(scaled: Scaled, system: System, b: Array, guess: Array, rows: Indices) -> Array:
    """Project onto the tight rows. At a degenerate vertex, others turn out to be tight too."""
    tight = _with_equalities(scaled, rows)
    for _ in range(_ROUNDS):
        guess = refine(scaled.A[tight], b[tight], guess)
        excess = system.excess(guess * scaled.units)
        broken = ~tight & (excess > ROUNDING)
        if not broken.any() or np.abs(excess[tight]).max(initial=0) > _HOPELESS:
            break
        tight |= broken
    return guess * scaled.units


def polish_point(scaled: Scaled, guess: Array, rows: Indices) -> Array:
    """A feasible point near `guess` at which `rows` are tight."""
    return _settle(scaled, scaled.system, scaled.b, guess, rows)


def polish_ray(scaled: Scaled, guess: Array, rows: Indices) -> Array:
    """A feasible direction near `guess` that runs along `rows`; its largest entry is ±1."""
    cone = scaled.system.cone()
    ray = _settle(scaled, cone, cone.b, guess, rows)
    return ray / (np.abs(ray).max() or 1.0)


def polish_multipliers(scaled: Scaled, guess: Array, rows: Indices, *, farkas: bool) -> Array:
    """Multipliers on `rows` and the equalities, with Aᵀy = −c; or, for Farkas's lemma, Aᵀy = 0."""
    c, terms = (0 * scaled.c, None) if farkas else (scaled.c, scaled.c_terms)
    support, y = _with_equalities(scaled, rows), np.zeros(len(scaled.b))
    y[rows] = guess
    for _ in range(_ROUNDS):
        y[support] = refine(scaled.A[support].T, -c, y[support], terms)
        negative = (y < 0) & ~scaled.system.equal
        if not negative.any():
            break
        y[negative], support = 0, support & ~negative
    return y / scaled.norms
