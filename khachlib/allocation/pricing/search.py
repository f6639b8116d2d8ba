"""Branch and bound for the knapsack, on many partial sets at once. It needs no grid."""

from dataclasses import dataclass

import numpy as np

from khachlib.allocation.arrays import Floats, Indices, Set
from khachlib.allocation.clock import Clock
from khachlib.allocation.model import first_modes
from khachlib.allocation.pricing.multipliers import gains, lagrangian, multipliers
from khachlib.allocation.tolerances import FIT

# Up to this many operations, finding good prices takes longer than searching without them.
FEW_OPERATIONS = 12
# Partial sets are extended this many at a time, which bounds the memory.
BATCH = 4096
# The prices around the best ones: how many, and by what factors' logarithms they differ at most.
VARIANTS, SPREAD = 48, 1.5

# For each operation so far, the latest first: where each partial set came from.
Trail = tuple[Indices, Indices, "Trail"] | None


@dataclass
class Batch:
    """Partial sets in which the first `depth` operations are decided."""

    depth: int
    room: Floats  # resources × sets
    worth: Floats
    trail: Trail


class Search:
    """Decides one operation after another, and drops what cannot reach the threshold.

    A partial set can still earn at most its room at some prices, plus what the remaining
    operations gain at those prices. Which prices give the least bound depends on the room that
    is left, so a family of them is tried.
    """

    def __init__(self, owner: Indices, size: Floats, values: Floats) -> None:
        modes = np.flatnonzero(values > 0)
        owner = np.unique(owner[modes], return_inverse=True)[1]
        size, values = size[modes], values[modes]
        starts = first_modes(owner)
        self._prices = _prices(owner, size, values)
        gain = gains(owner, size, values, self._prices)
        # Operations that are clearly in or clearly out cause no branching, so they go first.
        net = np.maximum.reduceat(values - size @ self._prices[0], starts)
        order = np.argsort(-(np.abs(net) + np.maximum.reduceat(values, starts)), kind="stable")
        self._to_come = np.cumsum(gain.T[order[::-1]], axis=0)[::-1][1:, :, None]
        # Each operation's choices, the first of which is to leave it out.
        spans = np.append(starts, len(modes)).tolist()
        rows = [[-1, *range(spans[i], spans[i + 1])] for i in order.tolist()]
        modes, values = np.append(modes, -1), np.append(values, 0.0)
        size = np.vstack([size, np.zeros(size.shape[1])]).T
        self._choices = [(modes[r], size[:, r, None], values[r, None]) for r in rows]

    def above(
        self, threshold: float, limit: int, width: int | None, clock: Clock
    ) -> tuple[list[Set], bool]:
        """Sets worth more than the threshold, and whether no set was passed over unseen.

        With a `width`, only that many partial sets, the most promising, are kept at each depth.
        """
        exhaustive = True
        stack = [Batch(0, np.full((self._prices.shape[1], 1), 1 + FIT), np.zeros(1), None)]
        work = 0
        while stack and self._choices:
            batch = stack.pop()
            work += len(batch.worth)
            if work > 4 * BATCH:
                clock.tick()
                work = 0
            _, size, values = self._choices[batch.depth]
            count = len(batch.worth)
            worth = (batch.worth + values).ravel()
            room = (batch.room[:, None, :] - size).reshape(len(size), len(worth))
            kept = np.flatnonzero(room.min(axis=0, initial=0.0) >= 0)
            room, worth = room.take(kept, axis=1), worth[kept]
            depth = batch.depth + 1
            if depth == len(self._choices):
                best = np.argsort(-worth, kind="stable")[:limit]
                if worth[best[0]] > threshold:
                    trail = (*np.divmod(kept[best[worth[best] > threshold]], count), batch.trail)
                    return self._sets(trail), exhaustive
                continue
            bound = self._prices @ room
            bound += self._to_come[batch.depth]
            promise = bound.min(axis=0) + worth
            alive = np.flatnonzero(promise > threshold)
            if len(alive) > (width or BATCH):
                alive = alive[_undominated(room.take(alive, axis=1), worth[alive])]
                alive = alive[np.argsort(-promise[alive])]
                if width and len(alive) > width:
                    alive, exhaustive = alive[:width], False
            for start in reversed(range(0, len(alive), BATCH)):
                part = alive[start : start + BATCH]
                trail = (*np.divmod(kept[part], count), batch.trail)
                stack.append(Batch(depth, room.take(part, axis=1), worth[part], trail))
        return [], exhaustive

    def _sets(self, trail: Trail) -> list[Set]:
        columns = []
        position: Indices | slice = slice(None)
        for modes, _, _ in reversed(self._choices):
            assert trail is not None
            choice, parent, trail = trail
            columns.append(modes[choice[position]])
            position = parent[position]
        rows = np.sort(np.array(columns).T, axis=1).tolist()
        return [tuple(row[row.count(-1) :]) for row in rows]


def _prices(owner: Indices, size: Floats, values: Floats) -> Floats:
    """A family of prices for the resources, with the best for the whole knapsack first."""
    resources = size.shape[1]
    if not len(owner) or owner[-1] < FEW_OPERATIONS:
        return np.zeros((1, resources))
    iterates = multipliers(owner, size, values)
    best = iterates[lagrangian(owner, size, values, iterates).argmin()]
    noise = np.random.default_rng(0).uniform(-1, 1, (VARIANTS, resources))
    spread = np.linspace(0, SPREAD, VARIANTS + 1)[1:, None]
    variants = np.maximum(best + spread * noise * (best + best.mean()) / 2, 0.0)
    return np.vstack([best, np.zeros(resources), variants])


def _undominated(room: Floats, worth: Floats) -> Indices:
    """Leaves out partial sets that a neighbour, in an order by room, matches in room and worth."""
    key = np.sqrt(np.arange(2.0, len(room) + 2)) @ room
    order = np.argsort(key.astype(np.float32) + 1j * worth)
    room, worth = room.take(order, axis=1), worth[order]
    beaten = (worth[:-1] <= worth[1:]) & (room[:, :-1] <= room[:, 1:]).all(axis=0)
    return np.delete(order, np.flatnonzero(beaten))
