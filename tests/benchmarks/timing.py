"""Timing side by side, peak memory, and the tables that show them."""

import multiprocessing
import sys
import time
from pathlib import Path

PUBLIC = Path(__file__).resolve().parents[3] / "shared" / "data"
TABLES = Path(__file__).resolve().parents[1] / "data" / "tables"


def side_by_side(*jobs, repeats=5, seconds=6):
    """(best time, answer) for each job. They take turns, so that a slow spell hits all alike."""
    best, answers, start = [float("inf")] * len(jobs), [None] * len(jobs), time.perf_counter()
    for _ in range(repeats):
        for k, job in enumerate(jobs):
            began = time.perf_counter()
            answers[k] = job()
            best[k] = min(best[k], time.perf_counter() - began)
        if time.perf_counter() - start > seconds:
            break
    return list(zip(best, answers, strict=True))


def in_own_process(function, *arguments):
    """The function's result, and the peak memory in MB of a fresh process that ran it."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_with_peak, (function, arguments))


def _with_peak(function, arguments):
    result = function(*arguments)
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, ru_maxrss starts from the parent's
        return result, int(status.read_text().split("VmHWM:")[1].split()[0]) / 2**10
    import resource

    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def heading(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] + ["--:"] * (len(columns) - 1))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def ratio(a, b):
    return f"{a / b:.1f}×" if a < 100 * b else f"{a / b:,.0f}×"


def has_public_data():
    if not PUBLIC.is_dir():
        print("Skipped: the public test problems are not in ../shared/data.", file=sys.stderr)
    return PUBLIC.is_dir()
