"""The record of a run: its ellipsoids and cuts, thinned so that memory stays bounded."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.loop import Cut, CutKind

MOST_STEPS = 2048
MOST_BYTES = 32 * 2**20
_FEWEST_STEPS = 16


@dataclass(frozen=True, eq=False)
class Step:
    """The ellipsoid {centre + factor·u : ‖u‖ ≤ 1} after `k` cuts, and the cut made in it next.

    The cut keeps normal·x ≤ offset; `kind`, `normal` and `offset` are None at the end of a run.
    `log_volume` is the natural logarithm of the product of the semi-axes, and `condition` the
    condition number of the matrix that the run updates. `best` is the best objective at a
    feasible centre so far, or None.
    """

    k: int
    centre: Array
    factor: Array
    log_volume: float
    condition: float
    best: float | None = None
    kind: CutKind | None = None
    normal: Array | None = None
    offset: float | None = None

    @property
    def volume(self) -> float:
        """The volume, in unit balls. Long runs take it out of a float's range: see `log_volume`."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_volume))


def snapshot(k: int, centre: Array, factor: Array, cut: Cut | None, best: float | None) -> Step:
    """The step that a run with this centre and this J has reached."""
    with np.errstate(divide="ignore", invalid="ignore"):
        axes = np.linalg.svd(factor, compute_uv=False)
        log_volume = float(np.log(axes).sum())
        condition = float(axes[0] / axes[-1]) if axes[-1] else math.inf
    if cut is None:
        return Step(k, centre.copy(), factor, log_volume, condition, best)
    normal, excess, kind = cut
    offset = float(normal @ centre - excess)
    return Step(k, centre.copy(), factor, log_volume, condition, best, kind, normal.copy(), offset)


@dataclass(frozen=True, repr=False, eq=False)
class Trace(Sequence[Step]):
    """A run's steps in order: every `stride`-th one, and the last. A short run has stride 1."""

    steps: tuple[Step, ...]
    stride: int = 1

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self.steps[index]

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def __repr__(self) -> str:
        return f"Trace({len(self)} steps kept, stride={self.stride})"

    @property
    def centres(self) -> Array:
        """The path of the centres, one a row."""
        return np.array([step.centre for step in self.steps])


class Recorder:
    """Collects a trace. When it is full, it drops every second step and doubles its stride."""

    def __init__(self, most: int = MOST_STEPS) -> None:
        self._steps: list[Step] = []
        self._most = most
        self._stride = 1

    def offer(self, k: int, step: Callable[[], Step]) -> None:
        """Keep step `k` if the stride wants it; only then is `step` called."""
        if k % self._stride:
            return
        if self._steps and self._steps[-1].k == k:  # its cut left nothing, and a new ball follows
            self._steps.pop()
        self._steps.append(step())
        room = max(MOST_BYTES // self._steps[-1].factor.nbytes, _FEWEST_STEPS)
        if len(self._steps) > min(self._most, room):
            self._stride *= 2
            self._steps = [kept for kept in self._steps if kept.k % self._stride == 0]

    def close(self, last: Step | None) -> Trace:
        """The trace, ending on `last`."""
        if last is None:
            return Trace(tuple(self._steps), self._stride)
        return Trace((*(kept for kept in self._steps if kept.k < last.k), last), self._stride)
