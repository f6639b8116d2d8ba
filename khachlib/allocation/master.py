"""The allocation program over the sets found so far."""

import numpy as np

from khachlib.allocation.arrays import Floats, Set
from khachlib.allocation.clock import Clock
from khachlib.allocation.engine import Solution
from khachlib.allocation.highs_model import HighsModel
from khachlib.allocation.model import Model, incidence
from khachlib.allocation.tolerances import ROUNDING

# With more than this many sets for each row, those furthest from entering the basis are retired.
SETS_PER_ROW, SPARE_SETS = 4, 60


class Master:
    """A column is a set, run until the shortest of its modes would finish: no entry exceeds 1.

    The sets of one mode are never retired, so the program is always feasible.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        ones = np.ones(model.operations)
        lower = np.append(ones, np.full(len(model.budget), -np.inf))
        self._lp = HighsModel(lower, np.append(ones, model.budget))
        self._room = SETS_PER_ROW * len(lower) + SPARE_SETS
        self._sets: list[Set] = []
        self._shares, self._spans = np.zeros((0, len(model.owner))), np.zeros(0)
        self._objective = -np.inf
        self.add([(j,) for j in range(len(model.owner))])

    def add(self, sets: list[Set]) -> bool:
        """Take on those of the sets that are new, and say whether there were any."""
        model, known = self._model, set(self._sets)
        sets = [members for members in dict.fromkeys(sets) if members not in known]
        if not sets:
            return False
        rates = incidence(sets, len(model.owner)) / model.duration
        spans = 1 / rates.max(axis=1)
        shares = rates * spans[:, None]
        done = np.add.reduceat(shares, model.starts, axis=1)
        self._lp.add(np.hstack([done, shares @ model.use.T]))
        self._sets += sets
        self._shares, self._spans = np.vstack([self._shares, shares]), np.append(self._spans, spans)
        return True

    def solve(self, cost: Floats, time_weight: float, clock: Clock) -> Solution:
        costs = self._shares @ cost + time_weight * self._spans
        x, duals, reduced_costs = self._lp.solve(costs, clock)
        duals[self._model.operations :] *= -1
        used = np.flatnonzero(x > 0).tolist()
        solution = Solution([self._sets[k] for k in used], (x * self._spans)[used], duals)
        # Retiring sets while the objective stands still could make the rounds cycle.
        if x @ costs < self._objective * (1 - ROUNDING):
            self._retire(reduced_costs / self._spans)
        self._objective = x @ costs
        return solution

    def _retire(self, reduced_costs: Floats) -> None:
        singles = len(self._model.owner)
        if len(self._sets) > singles + self._room:
            worst = singles + np.argsort(reduced_costs[singles:])[self._room * 2 // 3 :]
            worst = np.sort(worst[reduced_costs[worst] > 0])
            self._lp.delete(worst)
            kept = np.delete(np.arange(len(self._sets)), worst)
            self._sets = [self._sets[k] for k in kept.tolist()]
            self._shares, self._spans = self._shares[kept], self._spans[kept]
