"""`sweep`: a program with two objectives in, its optimum for every weight out."""

import math
from collections.abc import Callable, Generator
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from khachlib.errors import InputError
from khachlib.parametric.bisection import bisection_sweep
from khachlib.parametric.breakpoints import exact_sweep
from khachlib.parametric.family import Family
from khachlib.parametric.results import Segment, Sweep
from khachlib.solver.forgiveness import FORGIVEN
from khachlib.solver.linalg import one_thread
from khachlib.solver.program import (
    MOST_DIMENSIONS,
    read_limit,
    read_number,
    read_program,
    read_vector,
)
from khachlib.solver.status import Status

FINEST_EPS = 1e-12  # below this, rounding would decide the test (3.4)


def sweep(
    c1: ArrayLike,
    c2: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    *,
    maximize: bool = False,
    method: Literal["exact", "bisection"] = "exact",
    eps: float = 1e-6,
    finish: bool = True,
    trace: bool = False,
    max_iter: int | None = None,
    callback: Callable[[Segment], object] | None = None,
) -> Sweep:
    """Optimise λ·c1 + (1−λ)·c2 for every λ in [0, 1], under the constraints that `solve` takes.

    "exact" finds every corner and its exact breakpoints. "bisection" is the paper's method (§3):
    it resolves λ to `eps`, and may skip a corner whose interval is narrower than 2·`eps`.

    `trace` keeps every probe, and `max_iter` caps the steps of each. `callback` receives each
    segment as soon as it is known, and stops the sweep by returning True.

    Raises `SolverError` if a probe ends without a proof.
    """
    program = read_program(c1, A_ub, b_ub, A_eq, b_eq, bounds, maximize, name="c1")
    second = read_vector("c2", c2)
    if len(second) != len(program.c):
        raise InputError(f"c2 has {len(second)} entries, but c1 has {len(program.c)}.")
    if not FINEST_EPS <= (eps := read_number("eps", eps)) < math.inf:
        cause = "is too fine for floating point" if 0 < eps < 1 else "is not a positive number"
        raise InputError(f"eps = {eps} {cause}: it must be at least {FINEST_EPS}.")
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be a function of a segment, not {callback!r}.")
    family = Family(program, second, finish=finish, trace=trace, max_iter=read_limit(max_iter))
    if method == "exact":
        found, resolution = exact_sweep(family), 0.0
    elif method == "bisection":
        if (spare := len(family.system.b) - len(second)) > MOST_DIMENSIONS:
            raise InputError(
                f"The program has {spare:,} more rows and bounds than variables, and the limit for "
                f'the bisection\'s systems is {MOST_DIMENSIONS}. Use method="exact".'
            )
        found, resolution = bisection_sweep(family, eps), 2 * eps
    else:
        raise InputError(f'method must be "exact" or "bisection", not {method!r}.')

    segments, ending = _collect(found, callback)
    status, complete = ending or Status.OPTIMAL, ending is not None
    forgiven = family.nudges > 0 and status is not Status.INFEASIBLE
    return Sweep(
        status=status,
        segments=tuple(segments),
        finite_for=(segments[0].lam_from, segments[-1].lam_to) if segments else None,
        resolution=resolution,
        complete=complete,
        nit=family.steps,
        message=_message(status, segments, resolution, complete) + f" {FORGIVEN}" * forgiven,
        trace=None if family.probes is None else tuple(family.probes),
        c1=program.c,
        c2=second,
        program=program,
    )


def _collect(
    found: Generator[Segment, None, Status], callback: Callable[[Segment], object] | None
) -> tuple[list[Segment], Status | None]:
    """The segments by rising λ, and the status unless the callback stopped the sweep."""
    segments, status = [], None
    while True:
        try:
            with one_thread(), np.errstate(all="ignore"):
                segments.append(next(found))
        except StopIteration as end:
            status = end.value
            break
        reply = callback(segments[-1]) if callback else None
        if isinstance(reply, bool | np.bool_) and reply:
            break
    return sorted(segments, key=lambda segment: (segment.lam_from, segment.lam_to)), status


def _message(status: Status, segments: list[Segment], resolution: float, complete: bool) -> str:
    if status is Status.INFEASIBLE:
        return "Infeasible: no point meets the constraints."
    if status is Status.UNBOUNDED:
        return "Unbounded for every λ."
    low, high = segments[0].lam_from, segments[-1].lam_to
    sentences = [
        f"The optimum is finite for λ from {low:.6g} to {high:.6g}."
        if low < high
        else f"The optimum is finite at λ = {low:.6g}."
    ]
    if not complete:
        sentences.append("The sweep was stopped there; other λ were not examined.")
    if not segments[0].efficient:
        sentences.append("No point is efficient: the other objective improves for ever.")
    elif not segments[0].corner:
        sentences.append("The efficient front is a whole line, with no corner.")
    if resolution:
        sentences.append(
            "Bisection may have skipped a solution that is optimal on an interval of λ "
            f"narrower than {resolution:g}."
        )
    return " ".join(sentences)
