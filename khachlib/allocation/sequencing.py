"""Arranging a timetable so that operations are seldom interrupted."""

from khachlib.allocation.model import Modes
from khachlib.allocation.timetable import Timetable


def sequenced(modes: Modes, timetable: Timetable) -> Timetable:
    """The same work in the same time, in the order in which to do it."""
    return timetable
