"""Reference answers for allocation, built without any of the library's own mathematics."""

import itertools
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from khachlib.allocation import Mode, Operation, Project, Resource

ENGINES = ("ellipsoid", "highs")


def points(tradeoff):
    return [(corner.time, corner.cost) for corner in tradeoff.corners]


def curve_distance(found, expected):
    """The farthest that a corner of either curve is from the other, on the expected's scale."""
    found, expected = np.array(found, dtype=float), np.array(expected, dtype=float)
    scale = np.ptp(expected, axis=0) if len(expected) > 1 else np.maximum(1, expected[0])
    found, expected = (found - expected[0]) / scale, (expected - expected[0]) / scale

    def distance(point, curve):
        nearest = np.linalg.norm(curve - point, axis=1).min()
        for a, b in itertools.pairwise(curve):
            along = np.clip((point - a) @ (b - a) / ((b - a) @ (b - a)), 0, 1)
            nearest = min(nearest, np.linalg.norm(a + along * (b - a) - point))
        return nearest

    return max(*(distance(p, expected) for p in found), *(distance(p, found) for p in expected))


def random_project(seed, operations, *, renewable=2, fractions=False, costs=True, crowding=0.45):
    """A feasible project with all three kinds of resource, in which faster modes take more.

    A capacity is about `crowding` of what all the operations would hold at once.
    """
    rng = np.random.default_rng(seed)
    names = [f"crew {r}" for r in range(renewable)]

    def draw(low, high):
        if fractions:
            return round(float(rng.uniform(low, high)), 3)
        return float(rng.integers(low, high + 1))

    made = []
    for i in range(operations):
        durations = sorted((draw(1, 9) for _ in range(rng.integers(1, 4))), reverse=True)
        modes = (
            Mode(
                f"mode {j}",
                duration,
                draw(10 * j, 10 * j + 20) if costs else 0.0,
                {name: draw(0, 3 + j) for name in names} | {"parts": draw(0, 5 + 2 * j)},
            )
            for j, duration in enumerate(durations)
        )
        made.append(Operation(f"job {i}", tuple(modes)))

    # Budgets are set by one choice of modes, so they can be met, and sometimes only just.
    choice = [op.modes[rng.integers(len(op.modes))] for op in made]
    resources = [Resource(name, max(5.0, round(2 * crowding * operations))) for name in names]
    resources = [replace(r, capacity=r.capacity + draw(0, 2)) for r in resources]
    resources.append(Resource("parts", price=draw(0, 2) if costs else 0.0))
    for k in {0, len(resources) - 1}:
        if rng.random() < 0.8:
            used = sum(mode.use(resources[k]) for mode in choice)
            resources[k] = replace(resources[k], budget=used + rng.integers(0, 2) * draw(0, 4))
    return Project(tuple(made), tuple(resources))


def with_budgets(project, **budgets):
    resources = (replace(r, budget=budgets.get(r.name, r.budget)) for r in project.resources)
    return replace(project, resources=tuple(resources))


def every_set(project):
    """The program over every set: K per set, and linprog's rows."""
    renewable = [r for r in project.resources if r.capacity is not None]
    budgeted = [r for r in project.resources if r.budget is not None]
    sets = [((), [0.0] * len(renewable))]
    for i, op in enumerate(project.operations):
        for (members, load), mode in itertools.product(sets[:], op.modes):
            load = [x + mode.demands.get(r.name, 0) for x, r in zip(load, renewable, strict=True)]
            if all(x <= r.capacity * (1 + 1e-12) for x, r in zip(load, renewable, strict=True)):
                sets.append(((*members, (i, mode)), load))
    cost = np.zeros(len(sets) - 1)
    A_eq = np.zeros((len(project.operations), len(cost)))
    A_ub = np.zeros((len(budgeted), len(cost)))
    for k, (members, _) in enumerate(sets[1:]):
        for i, mode in members:
            cost[k] += project.cost(mode) / mode.duration
            A_eq[i, k] = 1 / mode.duration
            A_ub[:, k] += [mode.use(r) / mode.duration for r in budgeted]
    b_ub = np.array([r.budget for r in budgeted])
    return cost, {"A_ub": A_ub, "b_ub": b_ub, "A_eq": A_eq, "b_eq": np.ones(len(A_eq))}


def reference_curve(project):
    """The corners by HiGHS on the program over every set, or None if there is no schedule."""
    cost, rows = every_set(project)
    tight = {"dual_feasibility_tolerance": 1e-10, "primal_feasibility_tolerance": 1e-10}

    def solve(weights):
        result = linprog(weights[0] + weights[1] * cost, **rows, options=tight)
        assert result.status in (0, 2), result.message
        return np.array([result.x.sum(), cost @ result.x]) if result.success else None

    def between(a, b):
        weights = np.array([a[1] - b[1], b[0] - a[0]])
        if (weights <= 1e-9 * (1 + a[::-1])).any():
            return []
        weights /= weights.sum()
        c = solve(weights)
        inside = weights @ c < weights @ a * (1 - 1e-10)
        return [*between(a, c), c, *between(c, b)] if inside else []

    if (fastest := solve([1, 0])) is None:
        return None
    cheapest = solve([0, 1])
    curve = [fastest, *between(fastest, cheapest), cheapest]
    while len(curve) > 1 and curve[-2][1] <= curve[-1][1] + 1e-9 * (1 + curve[-1][1]):
        curve.pop()
    while len(curve) > 1 and curve[1][0] <= curve[0][0] * (1 + 1e-9):
        curve.pop(0)
    return [tuple(corner) for corner in curve]


def assert_followable(project, plan):
    """The schedule keeps every limit, does every operation, and takes and costs what it says."""
    modes = {(op.name, mode.name): mode for op in project.operations for mode in op.modes}
    done, used, cost, now = Counter(), Counter(), 0.0, 0.0
    for piece in plan.schedule:
        assert now == piece.start < piece.end
        now = piece.end
        running = {run.operation: modes[run.operation, run.mode] for run in piece.running}
        assert len(running) == len(piece.running) > 0
        assert piece.end - piece.start > 1e-11 * min(mode.duration for mode in running.values())
        for r in project.resources:
            load = sum(mode.demands.get(r.name, 0) for mode in running.values())
            assert r.capacity is None or load <= r.capacity * (1 + 1e-11)
        for name, mode in running.items():
            share = (piece.end - piece.start) / mode.duration
            done[name] += share
            cost += share * project.cost(mode)
            used.update({r.name: share * mode.use(r) for r in project.resources})
    assert now == plan.time
    assert cost == pytest.approx(plan.cost, rel=1e-8)
    assert done == pytest.approx({op.name: 1 for op in project.operations}, rel=1e-8)
    for r in project.resources:
        assert r.budget is None or used[r.name] <= r.budget * (1 + 1e-8)
