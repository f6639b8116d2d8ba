"""The allocation program with capacities kept only on average over the whole time."""

from typing import NamedTuple

import numpy as np

from khachlib.allocation.arrays import Floats
from khachlib.allocation.clock import Clock
from khachlib.allocation.highs_model import HighsModel
from khachlib.allocation.model import Model


class Relaxed(NamedTuple):
    shares: Floats
    time: float
    duals: Floats  # feasible for the true dual program, so their objective is a lower bound
    prices: Floats  # of a whole capacity, for each resource of the knapsack


class Relaxation:
    """Its variables are the modes' shares and T, with no sets.

    No operation may take longer than T, and no resource may do more than its capacity × T. When
    many operations run at once they pack almost like a fluid, and this optimum is the true one.
    """

    def __init__(self, model: Model, size: Floats) -> None:
        self._model = model
        member = model.owner[:, None] == np.arange(model.operations)
        work = np.hstack([size, member]) * model.duration[:, None]
        self._resources, self._rows = size.shape[1], model.operations + len(model.budget)
        upper = np.concatenate([np.ones(model.operations), model.budget, np.zeros(work.shape[1])])
        self._lp = HighsModel(np.where(np.arange(len(upper)) < model.operations, 1, -np.inf), upper)
        self._lp.add(np.hstack([member, model.use.T, work]))
        self._lp.add(np.where(np.arange(len(upper)) < self._rows, 0.0, -1.0)[None])

    def solve(self, cost: Floats, time_weight: float, clock: Clock) -> Relaxed:
        x, duals, _ = self._lp.solve(np.append(cost, time_weight), clock)
        n = self._model.operations
        duals[n:] = np.maximum(-duals[n:], 0.0)
        return Relaxed(
            x[:-1], float(x[-1]), duals[: self._rows], duals[self._rows :][: self._resources]
        )
