"""The one cutting loop. Every variant in the paper is a choice of its region and its oracle."""

from collections.abc import Callable
from enum import Enum, StrEnum, auto
from typing import Any, Protocol

from numpy.typing import NDArray

Point = NDArray[Any]  # of floats, or of mpmath's numbers in §1


class CutKind(StrEnum):
    """Why a cut was made."""

    ROW = "row"  # the centre broke a constraint
    OBJECTIVE = "objective"  # the centre was feasible, and better points are sought (2.17)
    BALL = "ball"  # the centre left the first ball


# (normal, excess, kind): keep the points where normal·(x − centre) ≤ −excess.
Cut = tuple[Point, Any, CutKind]

# Given the centre, a cut that loses no point of interest; or None, if the centre will do.
Oracle = Callable[[Point], Cut | None]


class Region(Protocol):
    """An ellipsoid, however it is stored."""

    centre: Point

    def cut(self, normal: Point, excess: Any, /) -> bool:
        """Shrink around the part that the cut keeps; False if that cannot be done."""


class Stop(Enum):
    """Why the loop ended."""

    FOUND = auto()  # the oracle accepted the centre
    EMPTY = auto()  # the cut left nothing, or rounding has flattened the region
    LIMIT = auto()  # the steps ran out; another call carries on from here


def cutting_loop(
    region: Region,
    oracle: Oracle,
    steps: int,
    watch: Callable[[Cut], None] | None = None,
) -> tuple[Stop, int]:
    """Cut `region` up to `steps` times; return why it ended and the number of cuts made.

    `watch` sees each cut just before it is made.
    """
    for step in range(steps):
        cut = oracle(region.centre)
        if cut is None:
            return Stop.FOUND, step
        if watch:
            watch(cut)
        if not region.cut(cut[0], cut[1]):
            return Stop.EMPTY, step
    return Stop.LIMIT, steps
