"""Reading a project from a file."""

import csv
import os
from pathlib import Path

from khachlib.allocation.project import Mode, Operation, Project, Resource


def read_project(
    path: str | os.PathLike[str],
    *,
    ignore_precedence: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Project:
    """Read a project from a clean CSV table or a PSPLIB file."""
    if Path(path).suffix == ".mm":
        return _psplib(Path(path))
    with open(path, encoding=encoding or "utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    limits = {row["operation"]: row for row in rows if not row["duration"]}
    names = [n for n in rows[0] if n not in ("operation", "mode", "duration", "cost")]

    def limit(kind: str, name: str) -> float | None:
        cell = limits.get(kind, {}).get(name)
        return float(cell) if cell else None

    modes: dict[str, list[Mode]] = {}
    for row in rows:
        if row["duration"]:
            demands = {name: float(row[name] or 0) for name in names}
            modes.setdefault(row["operation"], []).append(
                Mode(
                    row.get("mode", "1"),
                    float(row["duration"]),
                    float(row.get("cost") or 0),
                    demands,
                )
            )
    return Project(
        tuple(Operation(name, tuple(found)) for name, found in modes.items()),
        tuple(
            Resource(n, limit("capacity", n), limit("budget", n), limit("price", n) or 0.0)
            for n in names
        ),
    )


def _psplib(path: Path) -> Project:
    import psplib

    instance = psplib.parse_psplib(path)
    resources: list[Resource] = []
    for found in instance.resources:
        number = 1 + sum((r.capacity is not None) == found.renewable for r in resources)
        resources.append(
            Resource(f"R{number}", capacity=float(found.capacity))
            if found.renewable
            else Resource(f"N{number}", budget=float(found.capacity), price=1.0)
        )
    operations = tuple(
        Operation(
            str(job),
            tuple(
                Mode(
                    str(j),
                    float(m.duration),
                    0.0,
                    {r.name: float(d) for r, d in zip(resources, m.demands, strict=True)},
                )
                for j, m in enumerate(activity.modes, 1)
                if all(
                    r.capacity is None or d <= r.capacity
                    for r, d in zip(resources, m.demands, strict=True)
                )
            ),
        )
        for job, activity in enumerate(instance.activities[1:-1], 2)
    )
    return Project(operations, tuple(resources), ("Precedence is left out.",), True)
