"""The multiple-choice knapsack: at most one mode of each operation, within every capacity."""

from collections.abc import Sequence

import numpy as np

from khachlib.allocation.arrays import Floats, Indices, Set
from khachlib.allocation.clock import Clock
from khachlib.allocation.model import first_modes
from khachlib.allocation.pricing.grid import Grid
from khachlib.allocation.pricing.multipliers import lagrangian, multipliers
from khachlib.allocation.pricing.search import Search

# The widths of the beams that are tried before the search that leaves nothing out.
BEAMS = (64, 1024)


class Knapsack:
    """Finds sets worth more than a threshold, or proves that there is none."""

    def __init__(self, owner: Indices, demand: Floats, capacity: Floats) -> None:
        self.owner = owner
        binds = np.maximum.reduceat(demand, first_modes(owner)).sum(axis=0) > capacity
        # Modes × resources, in shares of the capacity.
        self.size = demand[:, binds] / capacity[binds]
        self.grid = Grid.of(owner, demand[:, binds], capacity[binds])
        self._proved = (np.zeros(len(owner)), 0.0)
        self._hint: Floats | None = None

    def hint(self, prices: Floats) -> None:
        """Prices ≥ 0 for the columns of `size`, whose Lagrangian bound is worth trying first."""
        self._hint = np.maximum(prices, 0.0)[None]

    def above(self, values: Floats, threshold: float, clock: Clock, limit: int = 1) -> list[Set]:
        """Up to `limit` sets worth more than `threshold` ≥ 0, the best of them first.

        An empty list is a proof that there is no such set.
        """
        # An engine's last call is repeated by the check of its answer, and is the dearest.
        if threshold >= self._proved[1] and (values <= self._proved[0]).all():
            return []
        hint = self._hint
        if hint is not None and lagrangian(self.owner, self.size, values, hint)[0] <= threshold:
            return []
        found = self._find(values, threshold, limit, (*BEAMS, None), clock)
        if not found:
            self._proved = (np.maximum(values, 0.0), threshold)
        return found

    def guess(self, values: Floats, threshold: float, limit: int) -> list[Set]:
        """As `above`, but always quick, so an empty list proves nothing."""
        return self._find(values, threshold, limit, BEAMS[:1], Clock())

    def ceiling(self, values: Floats) -> float:
        """A number that no set's worth exceeds, found quickly."""
        prices = multipliers(self.owner, self.size, values)
        return float(lagrangian(self.owner, self.size, values, prices).min())

    def _find(
        self,
        values: Floats,
        threshold: float,
        limit: int,
        widths: Sequence[int | None],
        clock: Clock,
    ) -> list[Set]:
        if self.grid:
            return self.grid.above(values, threshold, limit)
        search = Search(self.owner, self.size, values)
        for width in widths:
            found, exhaustive = search.above(threshold, limit, width, clock)
            if found or exhaustive:
                return found
        return []
