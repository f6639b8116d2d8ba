"""§1 and §2: the ellipsoid method, and linear programs solved by it."""

from khachlib.solver.ellipsoid import Ellipsoid
from khachlib.solver.loop import CutKind
from khachlib.solver.status import Status
from khachlib.solver.trace import Step, Trace

__all__ = [
    "CutKind",
    "Ellipsoid",
    "Status",
    "Step",
    "Trace",
]
