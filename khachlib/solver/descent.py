"""One run of the sliding objective (§2.3) from one ball, with the finish tried along the way."""

import math

import numpy as np

from khachlib.solver.ellipsoid import Array, Ellipsoid
from khachlib.solver.evidence import Evidence
from khachlib.solver.finish import Guess, lowest_point, nearest_rows, shortest_step, steepest_ray
from khachlib.solver.loop import Stop
from khachlib.solver.oracles import Ball, Rows, SlidingObjective
from khachlib.solver.reduction import Chart
from khachlib.solver.run import Run, Stepwise
from khachlib.solver.system import Indices, Proof
from khachlib.solver.tolerances import FINEST, LOOSENING

_MOST_ROUNDS = 120  # of n² steps; each shrinks the axes by about √e, so these exhaust a float


class Descent:
    """If it ends without a proof, `ball_too_small`, `guess` and `point` say what to try next."""

    def __init__(self, evidence: Evidence, chart: Chart, radius: float, run: Run) -> None:
        self.evidence, self.chart, self.radius, self.run = evidence, chart, radius, run
        self.c, self.G = chart.reduction.c, chart.reduction.G
        self.h = chart.sides(LOOSENING * radius)
        self.rows = Rows(self.G, self.h)
        self.oracle = SlidingObjective(self.c, self.rows, Ball(radius))
        self.ellipsoid = Ellipsoid.ball(len(self.c), radius)
        self.ball_too_small = False
        self.guess: Guess | None = None

    def descend(self) -> Stepwise[Proof | None]:
        n = len(self.c)
        for rounds in range(1, _MOST_ROUNDS):
            stop = yield from self.run.advance(self.chart, self.ellipsoid, self.oracle, n * n + 6)
            self.ball_too_small = self._held_by_ball(stop)
            if stop is not Stop.LIMIT or self.ball_too_small or self._converged():
                break
            if self.run.finish and rounds > 1:
                # A vertex needs n rows. A degenerate one has more, so the allowance grows.
                most = n + math.ceil(n * max(rounds, 4) / 8)
                if proof := self._finish(nearest_rows(self.ellipsoid, self.G, self.h, most)):
                    return proof
        rows = nearest_rows(self.ellipsoid, self.G, self.h, len(self.h))
        if self.oracle.best is None:  # it took all the cuts together to empty the ball
            rows = np.union1d(rows, list(self.rows.used)).astype(np.intp)
        return self._finish(rows, last=True)

    @property
    def point(self) -> Array:
        """The best that is known of where the answer lies."""
        if self.oracle.best is not None:
            return self.chart.point(self.oracle.best)
        if self.guess and self.guess.point is not None:
            return self.chart.point(self.guess.point)
        return self.chart.origin

    def _converged(self) -> bool:
        """Whether no point of the ellipsoid is better than its centre by more than ε."""
        if self.oracle.best is None:
            return False
        size = self.run.eps * np.linalg.norm(self.ellipsoid.centre)
        return bool(self.ellipsoid.widths(self.c) <= max(size, FINEST * self.radius))

    def _held_by_ball(self, stop: Stop) -> bool:
        """Whether the ball is empty, or the ellipsoid has been pressed flat against its edge."""
        if self.oracle.best is None:
            return stop is Stop.EMPTY
        centre = self.ellipsoid.centre
        distance = float(np.linalg.norm(centre))
        if distance < 0.9 * self.radius:
            return False
        width = float(self.ellipsoid.widths(centre / distance))
        return self.radius - distance <= width <= 0.1 * self.radius

    def _finish(self, rows: Indices, *, last: bool = False) -> Proof | None:
        centre = self.ellipsoid.centre
        if self.oracle.best is None or not self.c.any():
            step = shortest_step(self.G[rows], self.h[rows] - self.G[rows] @ centre, rows)
            if step.point is None:
                return self.evidence.contradiction(step)
            self.guess = Guess(step.rows, 0 * step.multipliers, centre + step.point)
        if self.c.any() and (self.oracle.best is not None or not last):
            self.guess = lowest_point(self.ellipsoid, self.c, self.G, self.h, rows)
        if self.ball_too_small:
            ray = steepest_ray(self.c, self.G, rows)
            direction = self.chart.reduction.basis @ ray.point
            if proof := self.evidence.ray(direction, ray.rows):
                return proof
        guess = self.guess
        if guess is None or guess.point is None or not (last or self._inside(guess.point)):
            return None
        if self.ball_too_small and not self.run.finish:
            return None
        return self.evidence.optimum(self.chart, guess, guess.point)

    def _inside(self, point: Array) -> bool:
        """A quick look before the costly one: whether the rows that were left out hold too."""
        excess = (self.G @ point - self.h).max()
        return bool(excess <= 1e-7 * self.radius and np.abs(point).max() < 1e2 * self.radius)
