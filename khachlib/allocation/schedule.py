"""From a timetable to a schedule that has been checked against the project itself."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from time import monotonic

import numpy as np

from khachlib.allocation.amounts import tidy
from khachlib.allocation.clock import Clock
from khachlib.allocation.model import Modes
from khachlib.allocation.plan import Run, Schedule, Slice
from khachlib.allocation.project import Project
from khachlib.allocation.sequencing import sequenced
from khachlib.allocation.timetable import Timetable
from khachlib.allocation.tolerances import FEASIBILITY, FIT, LAST_DIGIT
from khachlib.errors import SolverError
from khachlib.solver.linalg import one_thread


@dataclass
class Arranger:
    """Arranges a curve's schedules. Once they have taken `seconds` in all, it repacks no more."""

    project: Project
    modes: Modes
    seconds: float = math.inf

    def __call__(self, timetable: Timetable, time: float, cost: float) -> Schedule:
        clock = Clock(monotonic() + self.seconds)
        schedule = arrange(self.project, self.modes, timetable, time, cost, clock)
        self.seconds = clock.seconds_left
        return schedule


def arrange(
    project: Project, modes: Modes, timetable: Timetable, time: float, cost: float, clock: Clock
) -> Schedule:
    """The timetable's work in an order with few interruptions, ending at `time`."""
    runs = [Run(op.name, mode.name) for op in project.operations for mode in op.modes]
    with one_thread():
        timetable = sequenced(modes, timetable.without_slivers(modes.duration), clock)
    # Rounding is put where it is the least share of any operation.
    lengths = timetable.lengths.copy()
    lengths[lengths.argmax()] += time - timetable.time
    ends = [min(tidy(end), time) for end in accumulate(lengths[:-1].tolist())] + [time]
    schedule = tuple(
        Slice(start, end, tuple(runs[j] for j in np.flatnonzero(row).tolist()))
        for start, end, row in zip([0.0, *ends], ends, timetable.running, strict=False)
        if start < end
    )
    check(project, schedule, time, cost)
    return schedule


def check(project: Project, schedule: Schedule, time: float, cost: float) -> None:
    """Raise `SolverError` unless the schedule does the whole project in this time, at this cost.

    It reads the project alone, and none of the arrays from which the schedule was computed.
    """

    def require(holds: bool, fault: str) -> None:
        if not holds:
            raise SolverError(f"The schedule for the time {time:.6g} failed its check: {fault}.")

    modes = {(op.name, mode.name): mode for op in project.operations for mode in op.modes}
    worked = dict.fromkeys(modes, 0.0)
    pieces: Counter[tuple[str, str]] = Counter()
    now = 0.0
    for piece in schedule:
        require(now == piece.start < piece.end, f"its slices do not follow each other at {now:g}")
        now = piece.end
        keys = [(run.operation, run.mode) for run in piece.running]
        require(all(key in modes for key in keys), "it has a mode that the project lacks")
        require(len(dict(keys)) == len(keys), "an operation runs twice at once")
        demands = [modes[key].demands for key in keys]
        for r in project.resources:
            if r.capacity is not None:
                load = math.fsum([demand.get(r.name, 0.0) for demand in demands])
                require(load <= r.capacity * (1 + 2 * FIT), f'"{r.name}" is over its capacity')
        pieces.update(keys)
        for key in keys:
            worked[key] += piece.end - piece.start
    require(now == time, "it ends at another time")

    share = {key: worked[key] / modes[key].duration for key in pieces}
    # A moment late in a long schedule is known only to its last digit.
    blur = {key: count * LAST_DIGIT * time / modes[key].duration for key, count in pieces.items()}
    for op in project.operations:
        keys = [key for mode in op.modes if (key := (op.name, mode.name)) in share]
        done, doubt = sum(share[key] for key in keys), sum(blur[key] for key in keys)
        require(abs(done - 1) <= FEASIBILITY + doubt, f'it does {done:.10g} of "{op.name}"')
    for r in project.resources:
        if r.budget is not None:
            used = sum((share[key] - blur[key]) * modes[key].use(r) for key in share)
            require(used <= r.budget * (1 + FEASIBILITY), f'"{r.name}" is over its budget')
    costs = {key: project.cost(modes[key]) for key in share}
    spent = sum(share[key] * costs[key] for key in share)
    doubt = sum((FEASIBILITY * share[key] + blur[key]) * abs(costs[key]) for key in share)
    require(abs(spent - cost) <= doubt, f"it costs {spent:.10g} and not {cost:.10g}")
