"""The multiple-choice knapsack: at most one mode of each operation, within every capacity."""

import math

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

    def above(self, values: Floats, threshold: float, clock: Clock, limit: int = 1) -> list[Set]:
        """Up to `limit` sets worth more than `threshold` ≥ 0, the best of them first.

        An empty list is a proof that there is no such set.
        """
        # An engine's last call is repeated by the check of its answer, and is the dearest.
        if threshold >= self._proved[1] and (values <= self._proved[0]).all():
            return []
        if self.grid:
            found = self.grid.above(values, threshold, limit)
        else:
            search = Search(self.owner, self.size, values)
            for width in (*BEAMS, None):
                found, exhaustive = search.above(threshold, limit, width, clock)
                if found or exhaustive:
                    break
        if not found:
            self._proved = (np.maximum(values, 0.0), threshold)
        return found

    def ceiling(self, values: Floats) -> float:
        """A number that no set's worth exceeds, found quickly."""
        if self.grid:
            return math.fsum(values[j] for best in self.grid.above(values, 0.0, 1) for j in best)
        prices = multipliers(self.owner, self.size, values)
        return float(lagrangian(self.owner, self.size, values, prices).min())
