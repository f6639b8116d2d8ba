"""Turns what the ellipsoids suggest into proofs, and lets none through unchecked."""

import numpy as np

from khachlib.solver.cancellation import hides_costs
from khachlib.solver.ellipsoid import Array
from khachlib.solver.finish import Guess
from khachlib.solver.linalg import least_squares, nonnegative_least_squares
from khachlib.solver.polish import polish_multipliers, polish_point, polish_ray
from khachlib.solver.reduction import Chart, Reduction
from khachlib.solver.status import Status
from khachlib.solver.system import Indices, Mask, Proof, ray_error
from khachlib.solver.tolerances import FIRM, LAST_RESORT, STRICT

_SUSPECTS = 8


class Evidence:
    """Judges guesses about one reduced program. `fallback` is the best optimum that fell short."""

    def __init__(self, reduction: Reduction) -> None:
        self.reduction = reduction
        self.scaled = reduction.scaled
        self.fallback: Proof | None = None
        self._fallback_error = LAST_RESORT

    def judge(self, proof: Proof) -> Proof | None:
        """The proof, if it holds strictly."""
        error = proof.error(self.scaled.system)
        if proof.status is Status.OPTIMAL and error <= self._fallback_error:
            self.fallback, self._fallback_error = proof, error
        return proof if error <= STRICT else None

    def _lift(self, guess: Guess) -> tuple[Array, Indices]:
        """A guess's multipliers and rows, as those of the program before its reduction."""
        reduction = self.reduction
        return guess.multipliers / reduction.lengths[guess.rows], reduction.rows[guess.rows]

    def optimum(self, chart: Chart, guess: Guess, point: Array) -> Proof | None:
        multipliers, rows = self._lift(guess)
        x = polish_point(self.scaled, chart.point(point), rows)
        y = polish_multipliers(self.scaled, multipliers * self.reduction.slope, rows, farkas=False)
        proof = self.judge(Proof(Status.OPTIMAL, x, y))
        if proof and self.may_hide_costs(proof):
            # The equalities' large multipliers play no part in the reduced program.
            G, c = self.reduction.G[guess.rows], self.reduction.c
            if np.abs(nonnegative_least_squares(G.T, -c) @ G + c).max(initial=0) > FIRM:
                return None
        return proof

    def may_hide_costs(self, proof: Proof) -> bool:
        return self.reduction.careful and hides_costs(self.scaled.system, proof, self.scaled.units)

    def contradiction(self, guess: Guess) -> Proof | None:
        return self._farkas(*self._lift(guess))

    def _farkas(self, multipliers: Array, rows: Indices) -> Proof | None:
        """Complete these multipliers with the equalities' own, and judge them."""
        A, equal = self.scaled.A, self.scaled.system.equal
        y = np.zeros(len(A))
        y[rows] = multipliers
        y[equal] += least_squares(A[equal].T, -y @ A)
        rows = np.flatnonzero(y)
        y = polish_multipliers(self.scaled, y[rows], rows, farkas=True)
        return self.judge(Proof(Status.INFEASIBLE, y=y / (np.abs(y).max() or 1.0)))

    def plain_contradiction(self, chart: Chart) -> Proof | None:
        """One that needs no ellipsoid: equalities that clash, or a row that they make false."""
        equal = self.scaled.system.equal
        broken = np.where(equal, np.abs(chart.slacks), -chart.slacks) > STRICT * chart.terms
        broken[self.reduction.rows] = False
        if not broken.any():
            return None
        for row in np.argsort(-np.abs(chart.slacks) * broken)[: min(broken.sum(), _SUSPECTS)]:
            if proof := self._farkas(-np.sign(chart.slacks[[row]]), np.array([row])):
                return proof
        return None

    def ray(self, direction: Array, rows: Indices) -> Proof | None:
        """An improving ray. It proves "unbounded" only once a feasible point joins it."""
        if not self.reduction.descends(direction):
            return None
        ray = polish_ray(self.scaled, direction, self.reduction.rows[rows])
        if ray_error(self.scaled.system, ray) > STRICT:
            return None
        sound = self.reduction.descends(ray / self.scaled.units)
        return Proof(Status.UNBOUNDED, ray=ray) if sound else None

    def firm_rows(self, guess: Guess) -> Mask:
        """The rows whose multipliers are too large to be in doubt."""
        y = least_squares(self.reduction.G[guess.rows].T, -self.reduction.c)
        firm = np.zeros(len(self.scaled.b), dtype=bool)
        firm[self.reduction.rows[guess.rows[y > FIRM * y.max(initial=1.0)]]] = True
        return firm
