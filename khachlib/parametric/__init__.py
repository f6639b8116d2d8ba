"""§3: two objectives, and the sweep over their weight λ."""

from khachlib.parametric.results import Probe, Question, Segment, Sweep
from khachlib.parametric.sweeping import sweep

__all__ = ["Probe", "Question", "Segment", "Sweep", "sweep"]
