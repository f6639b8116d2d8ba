"""`solve`: a linear program in, a status and its proof out."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from khachlib.errors import InputError
from khachlib.solver.certificate import Certificate, certify
from khachlib.solver.ellipsoid import Array
from khachlib.solver.forgiveness import FORGIVEN, MOST_NUDGES, nudged
from khachlib.solver.linalg import one_thread
from khachlib.solver.program import Program, as_system, read_limit, read_number, read_program
from khachlib.solver.run import OutOfSteps, Run, Stepwise, complete
from khachlib.solver.search import search, step_allowance
from khachlib.solver.status import Status
from khachlib.solver.system import Proof, System
from khachlib.solver.trace import Recorder, Trace

_MESSAGES = {
    Status.OPTIMAL: "Optimal: the certificate's multipliers show that no point is better.",
    Status.INFEASIBLE: "Infeasible: the certificate's multipliers add the rows up to 0 < 0.",
    Status.UNBOUNDED: "Unbounded: the objective improves for ever along the certificate's ray.",
    Status.ITERATION_LIMIT: "No proof within {nit:,} steps. Raise max_iter, or use HiGHS.",
    Status.NUMERICAL_TROUBLE: (
        "No proof could be found in floating point. Look for rows that are almost parallel and "
        "for coefficients that are only rounding noise, change the units so that the variables "
        "are of one size, or use HiGHS."
    ),
}


@dataclass(frozen=True, eq=False)
class Solution:
    """What `solve` found. `x` and `fun` are None unless the status is optimal.

    `nit` counts the cuts. `certificate` proves an optimal, infeasible or unbounded status.
    """

    status: Status
    x: Array | None
    fun: float | None
    nit: int
    message: str = field(repr=False)
    certificate: Certificate | None = field(repr=False)
    trace: Trace | None = field(repr=False)
    program: Program = field(repr=False)

    @property
    def success(self) -> bool:
        return self.status is Status.OPTIMAL


def solve(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    maximize: bool = False,
    eps: float = 1e-9,
    finish: bool = True,
    trace: bool = False,
    max_iter: int | None = None,
    progress: Callable[[int], object] | None = None,
) -> Solution:
    """Minimise c·x subject to A_ub·x ≤ b_ub, A_eq·x = b_eq and the bounds, by ellipsoids.

    The first six arguments mean what they do in `scipy.optimize.linprog`. The ellipsoids shrink
    until the objective varies by a relative `eps` within them, or, with `finish`, until they have
    singled out the rows that are tight. Either way the answer is then made exact and proved.

    `trace` keeps the steps, `max_iter` caps them, and `progress` is told their count now and then.
    """
    program = read_program(c, A_ub, b_ub, A_eq, b_eq, bounds, maximize)
    if not 0 < (eps := read_number("eps", eps)) < 1:
        raise InputError(f"eps must lie between 0 and 1, not {eps}.")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of the steps' count, not {progress!r}.")
    system = as_system(program)
    limit = step_allowance(system, read_limit(max_iter))
    run = Run(limit, eps, finish, Recorder() if trace else None, program)

    status, certificate, forgiven = Status.NUMERICAL_TROUBLE, None, False
    try:
        with one_thread(), np.errstate(all="ignore"):
            searching = _forgiving_search(system, run)
            proof, forgiven = complete(searching, progress and (lambda: progress(run.steps)))
    except OutOfSteps:
        status = Status.ITERATION_LIMIT
    else:
        if proof and (claim := certify(program, proof)).check():
            status, certificate = claim.status, claim

    x = fun = None
    if certificate and certificate.x is not None and status is Status.OPTIMAL:
        x, fun = certificate.x.copy(), float(program.c @ certificate.x) + 0.0
    message = _MESSAGES[status].format(nit=run.steps) + f" {FORGIVEN}" * forgiven
    return Solution(status, x, fun, run.steps, message, certificate, run.trace(), program)


def _forgiving_search(given: System, run: Run) -> Stepwise[tuple[Proof | None, bool]]:
    """The proof, and whether a contradiction in the last digits of b was removed to reach it."""
    first = yield from search(given, run)
    system, proof = given, first
    for _ in range(MOST_NUDGES):
        if not proof or not (moved := nudged(given, system, proof)):
            break
        system, proof = moved, (yield from search(moved, run))
    if proof and proof.status is not Status.INFEASIBLE:
        return proof, system is not given
    return first, False
