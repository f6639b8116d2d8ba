"""§1 and §2: the ellipsoid method, and linear programs solved by it."""

from khachlib.solver.certificate import Certificate
from khachlib.solver.ellipsoid import Ellipsoid
from khachlib.solver.linear import Solution, solve
from khachlib.solver.loop import CutKind
from khachlib.solver.program import Program
from khachlib.solver.status import Status
from khachlib.solver.trace import Step, Trace

__all__ = [
    "Certificate",
    "CutKind",
    "Ellipsoid",
    "Program",
    "Solution",
    "Status",
    "Step",
    "Trace",
    "solve",
]
