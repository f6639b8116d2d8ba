"""The proof of a status, in the caller's own terms."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from khachlib.solver.ellipsoid import Array
from khachlib.solver.program import Program, as_system
from khachlib.solver.status import Status
from khachlib.solver.system import Proof
from khachlib.solver.tolerances import ACCEPTED


@dataclass(frozen=True, eq=False)
class Certificate:
    """Evidence for `status` that anyone can check, without trusting the solver.

    The multipliers y_ub, y_lower and y_upper are at least 0, and y_eq has either sign. Adding up
    the constraints with them gives g·x ≤ h for every feasible x, where

        g = A_ubᵀ·y_ub + A_eqᵀ·y_eq − y_lower + y_upper
        h = b_ub·y_ub + b_eq·y_eq − lower·y_lower + upper·y_upper

    - optimal: g is c when maximising and −c when minimising, `x` is feasible, and every
      constraint with a multiplier is tight at `x`, so that g·x = h.
    - infeasible: g = 0 and h < 0.
    - unbounded: `x` is feasible, stays so along `ray`, and the objective improves along it.
    """

    status: Status
    program: Program = field(repr=False)
    x: Array | None = None
    ray: Array | None = None
    y_ub: Array | None = None
    y_eq: Array | None = None
    y_lower: Array | None = None
    y_upper: Array | None = None

    @property
    def error(self) -> float:
        """The largest residual, each relative to the sum of the magnitudes of its terms."""
        program, y = self.program, None
        if not (
            self.y_ub is None or self.y_eq is None or self.y_lower is None or self.y_upper is None
        ):
            low, high = np.isfinite(program.lower), np.isfinite(program.upper)
            if (self.y_lower < 0).any() or self.y_lower[~low].any() or self.y_upper[~high].any():
                return math.inf
            y = np.concatenate([self.y_ub, self.y_eq, self.y_lower[low], self.y_upper[high]])
        system = as_system(program)
        if self.x is not None:  # a row whose terms all vanish holds, whatever speck is on its right
            moved = system.magnitudes @ np.abs(self.x)
            vanishing = (moved == 0) & system.vanishes(np.abs(system.b))
            system = replace(system, b=np.where(vanishing, 0.0, system.b))
        return Proof(Status(self.status), self.x, y, self.ray).error(system)

    def check(self, tolerance: float = ACCEPTED) -> bool:
        """Whether the evidence proves the status on the program's data, bounds included."""
        return self.error <= tolerance


def certify(program: Program, proof: Proof) -> Certificate:
    """Sort a proof about `as_system(program)` into the program's own blocks."""
    # Adding 0.0 turns −0.0 into 0.0.
    x = None if proof.x is None else np.clip(proof.x, program.lower, program.upper) + 0.0
    if proof.y is None:
        ray = None if proof.ray is None else proof.ray + 0.0
        return Certificate(proof.status, program, x, ray)
    low, high = np.isfinite(program.lower), np.isfinite(program.upper)
    ends = np.cumsum([len(program.b_ub), len(program.b_eq), low.sum()])
    y_lower, y_upper = np.zeros((2, len(program.c)))
    y_ub, y_eq, y_lower[low], y_upper[high] = np.split(proof.y + 0.0, ends)
    # A fixed variable is an equality on its lower bound; a negative multiplier is the upper one's.
    y_lower, y_upper = np.maximum(y_lower, 0), y_upper + np.maximum(-y_lower, 0)
    return Certificate(proof.status, program, x, None, y_ub, y_eq, y_lower, y_upper)
