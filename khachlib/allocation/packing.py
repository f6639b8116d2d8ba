"""List scheduling: a quick timetable in which each mode runs for a given time."""

import numpy as np

from khachlib.allocation.arrays import Floats
from khachlib.allocation.model import Modes
from khachlib.allocation.timetable import Timetable
from khachlib.allocation.tolerances import FIT, ROUNDING


def packed(modes: Modes, mode_times: Floats, priority: Floats) -> Timetable:
    """Whenever a mode ends, start those that fit, by falling priority. None is interrupted."""
    left = mode_times.copy()
    waiting = np.flatnonzero(left > 0)
    waiting = waiting[np.argsort(-priority[waiting], kind="stable")]
    running = np.zeros(len(left), dtype=bool)
    rows, lengths = [], []
    while len(waiting) or running.any():
        while len(waiting):
            room = modes.capacity * (1 + FIT) - running @ modes.demand
            busy = np.zeros(len(left), dtype=bool)
            busy[modes.owner[running]] = True
            fits = (modes.demand[waiting] <= room).all(axis=1) & ~busy[modes.owner[waiting]]
            if not fits.any() and running.any():
                break
            running[waiting[fits.argmax()]] = True
            waiting = np.delete(waiting, fits.argmax())
        rows.append(running.copy())
        lengths.append(left[running].min())
        left[running] -= lengths[-1]
        running &= left > ROUNDING * mode_times
    return Timetable(np.array(rows), np.array(lengths))
