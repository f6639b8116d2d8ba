"""The `highs` engine: column generation, with HiGHS on the sets found so far."""

import highspy
import numpy as np

from khachlib.allocation.arrays import Floats, Set
from khachlib.allocation.clock import Clock
from khachlib.allocation.engine import Solution
from khachlib.allocation.model import Model, incidence
from khachlib.allocation.pricing import Knapsack
from khachlib.allocation.tolerances import RESOLUTION


class HighsEngine:
    def __init__(self, model: Model, knapsack: Knapsack) -> None:
        self.model, self.knapsack = model, knapsack
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("dual_feasibility_tolerance", 1e-10)
        self.highs.setOptionValue("primal_feasibility_tolerance", 1e-10)
        n = model.operations
        lower = np.concatenate([np.ones(n), np.full(len(model.budget), -np.inf)])
        upper = np.concatenate([np.ones(n), model.budget])
        self.highs.addRows(len(lower), lower, upper, 0, [], [], [])
        self.sets: list[Set] = []
        self.shares = np.zeros((0, len(model.owner)))
        self.spans = np.zeros(0)
        self._add([(j,) for j in range(len(model.owner))])

    def _add(self, sets: list[Set]) -> None:
        model = self.model
        rates = incidence(sets, len(model.owner)) / model.duration
        spans = 1 / rates.max(axis=1)
        shares = rates * spans[:, None]
        columns = np.hstack([np.add.reduceat(shares, model.starts, axis=1), shares @ model.use.T])
        column, row = np.nonzero(columns)
        zeros = np.zeros(len(sets))
        starts = np.searchsorted(column, np.arange(len(sets)))
        self.highs.addCols(
            len(sets), zeros, zeros, zeros + np.inf, len(row), starts, row, columns[column, row]
        )
        self.sets += sets
        self.shares = np.vstack([self.shares, shares])
        self.spans = np.append(self.spans, spans)

    def solve(self, cost: Floats, time_weight: float, clock: Clock) -> Solution:
        model = self.model
        scale = 10.0 * model.operations
        while True:
            clock.tick()
            costs = scale * (self.shares @ cost + time_weight * self.spans)
            self.highs.changeColsCost(len(costs), np.arange(len(costs)), costs)
            self.highs.run()
            solution = self.highs.getSolution()
            duals = np.array(solution.row_dual) / scale
            duals[model.operations :] *= -1
            values = model.values(cost, model.shaded(duals, RESOLUTION))
            found = self.knapsack.above(values, time_weight, clock, 10)
            if not found:
                return Solution(self.sets[:], np.array(solution.col_value) * self.spans, duals)
            self._add(found)
