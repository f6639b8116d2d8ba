"""The programs (3.1), one for every λ, and the account of what is asked about them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from khachlib.errors import SolverError
from khachlib.parametric.exact import Point, Weights
from khachlib.parametric.results import Probe, Question, Segment
from khachlib.solver.ellipsoid import Array
from khachlib.solver.forgiveness import MOST_NUDGES, nudged
from khachlib.solver.program import Program, as_system
from khachlib.solver.run import OutOfSteps, Run, complete
from khachlib.solver.search import search, step_allowance
from khachlib.solver.status import Status
from khachlib.solver.system import Proof, System
from khachlib.solver.tolerances import ROUNDING, STRICT
from khachlib.solver.trace import Recorder

TIE = 1e-13  # values this close, against the sum of their terms, are equal
_PATH_LENGTH = 256


def _pair(values: Array) -> tuple[float, float]:
    return float(values[0]), float(values[1])


@dataclass(frozen=True)
class Optimum(Point[Array]):
    """Two are compared on the variables in which they differ: a shared cost hides nothing."""

    costs: Array

    def _moved(self, other: Point[Array]) -> Array:
        """The size of each variable that differs, and 0 for the others."""
        sizes = np.maximum(np.abs(self.solution), np.abs(other.solution))
        return np.where(np.abs(other.solution - self.solution) > TIE * sizes, sizes, 0.0)

    def change_to(self, other: Point[Array]) -> tuple[float, float]:
        return _pair(self.costs @ ((other.solution - self.solution) * (self._moved(other) > 0)))

    def doubt(self, other: Point[Array]) -> tuple[float, float]:
        return _pair(STRICT * np.abs(self.costs) @ self._moved(other))


@dataclass
class Inquiry:
    """A probe in progress."""

    lam: float | None
    runs: dict[str, Run]
    answer: str | None = None
    x: Array | None = None


class Family:
    """Inside, both objectives are minimised: `objectives` holds them as two rows."""

    def __init__(
        self, program: Program, c2: Array, *, finish: bool, trace: bool, max_iter: int | None
    ) -> None:
        self.program, self.c2 = program, c2
        self.system = self._given = as_system(program)
        self.objectives = np.array([program.c, c2]) * (-1 if program.maximize else 1)
        self.probes: list[Probe] | None = [] if trace else None
        self.steps = self.nudges = 0
        self._finish, self._max_iter = finish, max_iter

    def at(self, weights: Weights) -> System:
        c, terms = np.dot(weights, self.objectives), np.dot(weights, np.abs(self.objectives))
        return self.system.minimising(np.where(np.abs(c) > ROUNDING * terms, c, 0.0), terms)

    def point(self, weights: Weights, x: Array) -> Point[Array]:
        x = np.clip(x, self.program.lower, self.program.upper) + 0.0
        return Optimum(weights, _pair(self.objectives @ x), (0.0, 0.0), x, self.objectives)

    def segment(self, x: Array, lam_from: float, lam_to: float, *, corner: bool = True) -> Segment:
        objectives = float(self.program.c @ x) + 0.0, float(self.c2 @ x) + 0.0
        # An efficient point is optimal for some weights that are both above 0.
        efficient = corner or 0 < lam_from < 1
        return Segment(lam_from, lam_to, x, objectives, efficient, corner)

    @contextmanager
    def ask(
        self, question: Question, lam: float | None, systems: Mapping[str, System]
    ) -> Iterator[Inquiry]:
        """Give each system a run. An inquiry that ends with no answer ends the sweep."""
        runs = {
            name: Run(step_allowance(system, self._max_iter), finish=self._finish)
            for name, system in systems.items()
        }
        if self.probes is not None and question in (Question.SOLVE, Question.TIE_BREAK):
            next(iter(runs.values())).recorder = Recorder(_PATH_LENGTH)
        inquiry, advice = Inquiry(lam, runs), "Bring the program's numbers closer in size."
        try:
            yield inquiry
        except OutOfSteps:
            advice = "Raise max_iter."
        steps = {name: run.steps for name, run in runs.items()}
        self.steps += sum(steps.values())
        if inquiry.answer is None:
            where = "" if lam is None else f" at λ = {lam:.12g}"
            raise SolverError(
                f'The question "{question}"{where} ended without a proof after '
                f"{sum(steps.values()):,} steps, so the sweep has no result. {advice}"
            )
        if self.probes is not None:
            trace = next(iter(runs.values())).trace()
            path = trace.centres if trace else np.zeros((0, len(self.c2)))
            x = None if inquiry.x is None else inquiry.x.copy()
            answer, total = inquiry.answer, sum(steps.values())
            self.probes.append(Probe(inquiry.lam, question, answer, total, x, path, steps))

    def forgive(self, proof: Proof) -> bool:
        """If this contradiction is in the last digits of b, remove it, as `solve` does."""
        moved = nudged(self._given, self.system, proof)
        if not moved or self.nudges == MOST_NUDGES:
            return False
        self.system, self.nudges = moved, self.nudges + 1
        return True

    def solve(self, weights: Weights) -> Proof:
        return self._prove(Question.SOLVE, weights, self.at(weights))

    def worst_ray(self, weights: Weights, limit: Weights) -> Array | None:
        """Of the rays that worsen the objective at `limit`, the one that improves it longest."""
        cone, level = self.at(weights).cone(), self.at(limit).c
        rays = replace(
            cone,
            A=np.vstack([cone.A, level]),
            b=np.append(cone.b, np.abs(level).max()),
            equal=np.append(cone.equal, True),
        )
        proof = self._prove(Question.RAY, weights, rays)
        return proof.x if proof.ray is None else proof.ray

    def _prove(self, question: Question, weights: Weights, system: System) -> Proof:
        with self.ask(question, weights.first, {"(3.2)": system}) as inquiry:
            proof = conclude(inquiry, complete(search(system, inquiry.runs["(3.2)"])))
        assert proof
        return proof

    def best_among_optima(self, weights: Weights, optimum: Proof, *, rising: bool) -> Array | None:
        """The optimum that stays optimal as λ rises, or falls; failing that, the other way.

        None if the objectives are unbounded among the optima whichever way λ can move.
        """
        assert optimum.x is not None
        assert optimum.y is not None
        face = self.system.on_face(optimum.y > 0)
        for which in (0, 1) if rising else (1, 0):
            if weights[1 - which] > 0:
                proof = self._prove(
                    Question.TIE_BREAK, weights, face.minimising(self.objectives[which])
                )
                if proof.status is Status.OPTIMAL and proof.x is not None:
                    # Rounding can hide a small multiplier, and the face is then too wide.
                    found, known = self.point(weights, proof.x), self.point(weights, optimum.x)
                    return optimum.x if known.beats(found, weights) else proof.x
                if proof.status is Status.INFEASIBLE:
                    raise contradiction(weights)
        return None


def conclude(inquiry: Inquiry, proof: Proof | None) -> Proof | None:
    """Enter a program's status as the inquiry's answer."""
    if proof:
        inquiry.answer = proof.status.value
        inquiry.x = proof.x if proof.status is Status.OPTIMAL else None
    return proof


def contradiction(weights: Weights) -> SolverError:
    return SolverError(
        f"The answers near λ = {weights.first:.12g} contradict each other: the program's status "
        "turns on rounding. Bring its numbers closer in size."
    )
