"""Notebook 6."""

from khachlib.parametric import sweep
from khachlib.teaching.checks import Check, Function, Property, Value

_FRONT = [(6, 18), (14, 16), (28, 6), (38, -3), (40, -10)]


def _between(left: tuple[int, int], right: tuple[int, int]) -> list[tuple[float, float]]:
    return [(float(p), float(q)) for p, q in _FRONT if left[0] < p < right[0]]


def _finer_is_worse(pair: tuple[float, float]) -> bool:
    mill = [4, 1], [-1, 3], [[0, 1], [1, 2], [2, 3], [2, 1]], [6, 14, 24, 20]
    finer, coarser = (
        len(sweep(*mill, maximize=True, method="bisection", eps=eps).segments) for eps in pair
    )
    return pair[0] < pair[1] and finer < coarser == len(_FRONT)


CHECKS: dict[str, Check] = {
    "6.1": Value(
        (2 / 3, "D"), "How many points is one unit of profit worth? That number is λ / (1 − λ)."
    ),
    "6.2": Function(
        _between,
        [(_FRONT[i], _FRONT[j]) for i, j in ((0, 4), (0, 1), (1, 3), (2, 4))],
        "Compare the weighted sums at the tie. A new corner leaves a gap on each side to search.",
    ),
    "6.3": Value(7 / 207, "Use loss / (gain + loss) from D to E. Only one of the two has changed."),
    "6.4": Property(
        _finer_is_worse,
        [(0.01, 0.02), (0.05, 0.1), (0.05, 0.01)],
        "Give the smaller ε first: len(result.segments) must be 4 for it, and 5 for the other.",
    ),
}
