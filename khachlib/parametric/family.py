"""The programs (3.1), one for every λ, and the account of what is asked about them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from khachlib.errors import SolverError
from khachlib.parametric.exact import Point, Weights
from khachlib.parametric.results import Probe, Question, Segment
from khachlib.solver.ellipsoid import Array
from khachlib.solver.program import Program, as_system
from khachlib.solver.run import OutOfSteps, Run, complete
from khachlib.solver.search import search, step_allowance
from khachlib.solver.status import Status
from khachlib.solver.system import Proof, System
from khachlib.solver.tolerances import ROUNDING
from khachlib.solver.trace import Recorder

TIE = 1e-13  # values this close, against the sum of their terms, are equal
_PATH_LENGTH = 256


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
        self.system = as_system(program)
        self.objectives = np.array([program.c, c2]) * (-1 if program.maximize else 1)
        self.probes: list[Probe] | None = [] if trace else None
        self.steps = 0
        self._finish, self._max_iter = finish, max_iter

    def at(self, weights: Weights) -> System:
        c, terms = np.dot(weights, self.objectives), np.dot(weights, np.abs(self.objectives))
        return self.system.minimising(np.where(np.abs(c) > ROUNDING * terms, c, 0.0), terms)

    def point(self, weights: Weights, x: Array) -> Point[Array]:
        x = np.clip(x, self.program.lower, self.program.upper) + 0.0
        first, second = (self.objectives @ x).tolist()
        noise = (TIE * np.abs(self.objectives) @ np.abs(x)).tolist()
        return Point(weights, (first, second), (noise[0], noise[1]), x)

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
            answer, total = inquiry.answer, sum(steps.values())
            self.probes.append(Probe(inquiry.lam, question, answer, total, inquiry.x, path, steps))

    def solve(self, weights: Weights) -> Proof:
        return self._prove(Question.SOLVE, weights, self.at(weights))

    def _prove(self, question: Question, weights: Weights, system: System) -> Proof:
        with self.ask(question, weights.first, {"(3.2)": system}) as inquiry:
            proof = conclude(inquiry, complete(search(system, inquiry.runs["(3.2)"])))
        assert proof
        return proof

    def best_among_optima(self, weights: Weights, optimum: Proof, *, rising: bool) -> Array | None:
        """The optimum that stays optimal as λ rises, or falls; failing that, the other way.

        None if the objectives are unbounded among the optima whichever way λ can move.
        """
        assert optimum.y is not None
        face = self.system.on_face(optimum.y > 0)
        for which in (0, 1) if rising else (1, 0):
            if weights[1 - which] > 0:
                proof = self._prove(
                    Question.TIE_BREAK, weights, face.minimising(self.objectives[which])
                )
                if proof.status is Status.OPTIMAL:
                    return proof.x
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
