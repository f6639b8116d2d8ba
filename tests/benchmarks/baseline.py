"""The two obvious ways to a project's curve, against which the engines are timed."""

import highspy
import numpy as np
from scipy.optimize import linprog

from tests.allocation.helpers import every_set

TOLERANCE = 1e-9


def plain_curve(project):
    """Plain column generation, for whole-number demands: the corners as (time, cost).

    One warm-started HiGHS model, one new set a round, exact dynamic programming every round,
    and a solve wherever two neighbouring corners tie.
    """
    renewable = [r for r in project.resources if r.capacity is not None]
    budgeted = [r for r in project.resources if r.budget is not None]
    modes = [(i, mode) for i, op in enumerate(project.operations) for mode in op.modes]
    n = len(project.operations)
    groups = [[j for j, (owner, _) in enumerate(modes) if owner == i] for i in range(n)]
    demands = [[int(mode.demands.get(r.name, 0)) for r in renewable] for _, mode in modes]
    shape = tuple(int(r.capacity) + 1 for r in renewable)
    rates = np.array([project.cost(mode) / mode.duration for _, mode in modes])
    columns = np.zeros((len(modes), n + len(budgeted)))
    for j, (i, mode) in enumerate(modes):
        columns[j, i] = 1 / mode.duration
        columns[j, n:] = [mode.use(r) / mode.duration for r in budgeted]

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("dual_feasibility_tolerance", TOLERANCE)
    lower = [1.0] * n + [-np.inf] * len(budgeted)
    upper = [1.0] * n + [r.budget for r in budgeted]
    highs.addRows(len(lower), lower, upper, 0, [], [], [])
    costs = []

    def add(members, weights):
        column = columns[members].sum(axis=0)
        rows = np.flatnonzero(column)
        costs.append(rates[members].sum())
        highs.addCol(weights[0] + weights[1] * costs[-1], 0, np.inf, len(rows), rows, column[rows])

    def solve(weights):
        weights = weights / weights.sum()
        objective = weights[0] + weights[1] * np.array(costs)
        highs.changeColsCost(len(costs), np.arange(len(costs)), objective)
        while True:
            highs.run()
            solution = highs.getSolution()
            values = columns @ solution.row_dual - weights[1] * rates
            worth, members = _knapsack(groups, demands, shape, values)
            if worth <= weights[0] + 2 * TOLERANCE:
                times = np.array(solution.col_value)
                return np.array([times.sum(), times @ costs])
            add(members, weights)

    def between(a, b):
        weights = np.array([a[1] - b[1], b[0] - a[0]])
        if (weights <= TOLERANCE * (1 + a[::-1])).any():
            return []
        c = solve(weights)
        inside = weights @ c < weights @ a * (1 - TOLERANCE)
        return [*between(a, c), c, *between(c, b)] if inside else []

    for j in range(len(modes)):
        add([j], (0, 0))
    fastest, cheapest = solve(np.array([1.0, 0.0])), solve(np.array([0.0, 1.0]))
    return _efficient([fastest, *between(fastest, cheapest), cheapest])


def grid_curve(project):
    """What an analyst would write: every set listed, and `linprog` at 101 values of λ."""
    cost, rows = every_set(project)
    times = [linprog(lam * cost + 1 - lam, **rows).x for lam in np.linspace(0, 1, 101)]
    return _efficient([(x.sum(), cost @ x) for x in times])


def _knapsack(groups, demands, shape, values):
    tables = [np.zeros(shape)]
    for group in groups:
        before, after = tables[-1], tables[-1].copy()
        for j in group:
            if values[j] > 0:
                left = tuple(slice(size - d) for size, d in zip(shape, demands[j], strict=True))
                taken = after[tuple(slice(d, None) for d in demands[j])]
                np.maximum(taken, before[left] + values[j], out=taken)
        tables.append(after)
    cell, members = tuple(size - 1 for size in shape), []
    for k in reversed(range(len(groups))):
        if tables[k + 1][cell] > tables[k][cell]:
            for j in groups[k]:
                rest = tuple(c - d for c, d in zip(cell, demands[j], strict=True))
                if min(rest) >= 0 and tables[k][rest] + values[j] == tables[k + 1][cell]:
                    members.append(j)
                    cell = rest
                    break
    return tables[-1].flat[-1], members


def _efficient(points):
    """Points by rising λ, without repeats and without those that a neighbour dominates."""
    curve = []
    for time, cost in points:
        if curve and time <= curve[-1][0] * (1 + TOLERANCE):
            curve.pop()
        if not curve or cost < curve[-1][1] * (1 - TOLERANCE):
            curve.append((float(time), float(cost)))
    return curve
