"""The search for a proof: ball after ball, each chosen from how the last one ended."""

import math

import numpy as np

from khachlib.solver.descent import Descent
from khachlib.solver.ellipsoid import Array
from khachlib.solver.evidence import Evidence
from khachlib.solver.finish import Guess
from khachlib.solver.program import MOST_DIMENSIONS, refuse_if_wide
from khachlib.solver.reduction import Chart, Reduction
from khachlib.solver.run import Run, Stepwise
from khachlib.solver.scaling import Scaled, natural_units, scale
from khachlib.solver.status import Status
from khachlib.solver.system import Proof, System, ray_error
from khachlib.solver.tolerances import RANK, STRICT

_MOST_BALLS = 24
_BALLS_BEFORE_RAY = 3
_MOST_ZOOMS = 4
_FIRST_GROWTH, _LAST_GROWTH = 16.0, 1e6
_ZOOM = 1e-6
_REMOTE = 1e5
_NO_ROWS = np.zeros(0, dtype=np.intp)


def step_allowance(system: System, max_iter: int | None) -> int:
    """The cap on steps. The default has room for a dozen runs to the limit of floating point."""
    dimension = min(len(system.c), MOST_DIMENSIONS)
    return 200_000 + 600 * dimension**2 if max_iter is None else max_iter


def search(system: System, run: Run) -> Stepwise[Proof | None]:
    """A checked proof of the program's status, or None if floating point does not yield one."""
    fallback = None
    for units in _units_to_try(system):
        evidence = Evidence(Reduction(scale(system, units)))
        refuse_if_wide(len(evidence.reduction.c))
        if proof := (yield from _prove(evidence, run)):
            return proof
        fallback = fallback or evidence.fallback
    return fallback


def search_ray(system: System, run: Run) -> Stepwise[Proof | None]:
    """An improving ray, if one is found. It proves "unbounded" once a feasible point joins it."""
    program, run.program = run.program, None  # these centres are directions, and have no value
    found = yield from search(system.rays(), run)
    run.program = program
    if found and found.x is not None and ray_error(system, found.x) <= STRICT:
        return Proof(Status.UNBOUNDED, ray=found.x / np.abs(found.x).max())
    return None


def _units_to_try(system: System) -> list[Array]:
    """A few stray coefficients can mislead the scaling, so the caller's own units come second."""
    units = natural_units(system)
    return [units] if (units == 1).all() else [units, np.ones(len(units))]


def _prove(evidence: Evidence, run: Run) -> Stepwise[Proof | None]:
    proof = yield from _explore(evidence, run)
    if proof and proof.status is Status.UNBOUNDED and proof.x is None:
        system = evidence.scaled.system
        point = yield from search(system.minimising(0 * system.c), run)
        if point and point.status is Status.OPTIMAL:
            return evidence.judge(Proof(Status.UNBOUNDED, point.x, ray=proof.ray))
        return point
    return proof


def _explore(evidence: Evidence, run: Run) -> Stepwise[Proof | None]:
    reduction = evidence.reduction
    chart = reduction.around(_start(evidence.scaled))
    if proof := evidence.plain_contradiction(chart) or evidence.ray(reduction.line, _NO_ROWS):
        return proof
    if not len(reduction.c):  # no room for an ellipsoid: the equalities leave one point, or lines
        return evidence.optimum(chart, Guess(_NO_ROWS, np.zeros(0), None), np.zeros(0))

    radius, growth, zooms = _first_radius(chart), _FIRST_GROWTH, 0
    for ball in range(_MOST_BALLS):
        descent = Descent(evidence, chart, radius, run)
        if proof := (yield from descent.descend()):
            return proof
        if descent.ball_too_small:
            # Growth without end suggests a ray too slight to be read off the ball's edge.
            suspect = ball == _BALLS_BEFORE_RAY and reduction.c.any()
            if suspect and (proof := (yield from search_ray(evidence.scaled.system, run))):
                return proof
            reach = float(np.linalg.norm(descent.point))
            radius, growth = max(radius * growth, 2 * reach), min(growth**2, _LAST_GROWTH)
            continue
        # The ellipsoid has converged, and what is left to decide is below its resolution. That is
        # either a small part of the objective, which shows on the face that the large part picks,
        if descent.guess and (firm := evidence.firm_rows(descent.guess)).any():
            face = scale(evidence.scaled.system.on_face(firm), evidence.scaled.units)
            found = yield from _prove(Evidence(Reduction(face)), run)
            if proof := found and evidence.judge(found):
                return proof
        # or a small feature of the feasible set, which shows in a small ball.
        if (zooms := zooms + 1) > _MOST_ZOOMS:
            break
        chart = reduction.around(chart.point(descent.point))
        radius, growth = radius * max(_ZOOM, min(10 * run.eps, 0.1)), _FIRST_GROWTH
        if proof := evidence.plain_contradiction(chart):
            return proof
    return None


def _start(scaled: Scaled) -> Array:
    """The origin, moved into the bounds."""
    start = np.zeros(scaled.A.shape[1])
    rows = np.flatnonzero((scaled.b < 0) & (np.count_nonzero(scaled.A, axis=1) == 1))
    columns = np.abs(scaled.A[rows]).argmax(axis=1)
    start[columns] = scaled.b[rows] / scaled.A[rows, columns]
    return start


def _first_radius(chart: Chart) -> float:
    """A guess from the rows' distances. A wrong one costs steps, never the answer.

    Remote rows are often stand-ins for infinity, and an answer found out there would have lost
    its digits, so they count only if the origin breaks them.
    """
    h, rows = chart.sides(0.0), chart.reduction.rows
    distances = np.abs(h[np.abs(chart.slacks[rows]) > RANK * np.abs(chart.origin).max()])
    near = np.sort(distances[distances <= _REMOTE])
    typical = near[(len(near) - 1) // 2] if len(near) else 1.0
    # A vertex of n rows at a typical distance lies about √n times as far away.
    return float(max(2.5 * math.sqrt(len(chart.reduction.c)) * typical, -4 * h.min()))
