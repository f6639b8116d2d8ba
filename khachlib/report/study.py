"""A table, solved: all that a report is made from, and the files that keep it."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import khachlib.allocation as allocation
from khachlib.allocation import Frontier, Plan, Project
from khachlib.allocation.tradeoff import as_frontier
from khachlib.errors import InputError
from khachlib.report.options import Options
from khachlib.wording import printable

FRONTIER = "frontier.json"
RECORD = "report-record.json"
COPY = "report-input"


@dataclass(frozen=True)
class Source:
    """The input file: its name without a path, its bytes, and the project in it."""

    name: str
    data: bytes
    project: Project

    @classmethod
    def read(cls, path: Path, options: Options, name: str | None = None) -> "Source":
        project = allocation.read_project(path, **options.reading)
        if not path.is_file():
            raise InputError(f"{path}: a report keeps a copy of its table, so it needs a file.")
        return cls(printable(name or path.name), path.read_bytes(), project)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def copy_name(self) -> str:
        """Not the file's own name, which may be taken by the file itself or by an output."""
        return COPY + Path(self.name).suffix


@dataclass(frozen=True)
class Study:
    """The curve and the chosen plan. `savings` is `Tradeoff.budget_savings` of that plan."""

    source: Source
    options: Options
    curve: Frontier
    savings: Mapping[str, float]

    @classmethod
    def solve(
        cls, source: Source, options: Options, progress: Callable[[int], object] | None = None
    ) -> "Study":
        found = allocation.allocate(
            source.project, options.engine, time_limit=options.time_limit, progress=progress
        )
        plan: Plan = found.knee
        if options.weight is not None:
            plan = found.at_weight(options.weight)
        elif options.deadline is not None:
            plan = found.by_deadline(options.deadline)
        elif options.budget is not None:
            plan = found.within_budget(options.budget)
        return cls(source, options, as_frontier(found, plan), found.budget_savings(plan))

    @classmethod
    def load(cls, folder: Path) -> "Study":
        """The study that `files` left in a folder; solved anew if any of them has changed."""
        record = Record.read(folder)
        source = Source.read(folder / record.file, record.options, record.name)
        saved = folder / FRONTIER
        if saved.is_file() and record.seal == _seal(source, record.options, saved.read_bytes()):
            return cls(source, record.options, allocation.read_frontier(saved), record.savings)
        return cls.solve(source, record.options)

    def files(self) -> dict[str, bytes]:
        """By name, the files from which `load` gives this study back without solving."""
        frontier = self.curve.to_json().encode()
        record = {
            "file": self.source.copy_name,
            "name": self.source.name,
            "options": self.options.given(),
            "savings": self.savings,
            "seal": _seal(self.source, self.options, frontier),
        }
        return {
            FRONTIER: frontier,
            RECORD: json.dumps(record, indent=1).encode() + b"\n",
            self.source.copy_name: self.source.data,
        }

    @property
    def project(self) -> Project:
        return self.source.project

    @property
    def plan(self) -> Plan:
        assert self.curve.chosen is not None
        return self.curve.chosen

    @property
    def title(self) -> str:
        return (
            printable(self.options.title or "") or f"Time and cost: {Path(self.source.name).stem}"
        )

    @cached_property
    def corner(self) -> int | None:
        """The plan's place among the corners, or None if it mixes two."""
        points = [(corner.time, corner.cost) for corner in self.curve.corners]
        point = (self.plan.time, self.plan.cost)
        return points.index(point) if point in points else None


@dataclass(frozen=True)
class Record:
    """What a report's folder says of its table and options, and of the answer saved beside them."""

    file: str
    name: str
    options: Options
    savings: Mapping[str, float]
    seal: str | None

    @classmethod
    def read(cls, folder: Path) -> "Record":
        path = folder / RECORD
        try:
            saved = json.loads(path.read_bytes())
            return cls(
                file=Path(saved["file"]).name,
                name=Path(saved.get("name", saved["file"])).name,
                options=Options(**saved["options"]),
                savings=saved.get("savings", {}),
                seal=saved.get("seal"),
            )
        except OSError as error:
            raise InputError(
                f"{path}: {error.strerror}. Keep the notebook in the folder that "
                "`khachlib report` wrote."
            ) from error
        except (ValueError, TypeError, KeyError) as error:
            raise InputError(f"{path} is not a report's record: {error}") from error


def earlier_copy(folder: Path) -> Path | None:
    """The copy of its table that an earlier report left in the folder."""
    try:
        copy = folder / Record.read(folder).file
    except InputError:
        return None
    return copy if copy.stem == COPY and copy.is_file() else None


def _seal(source: Source, options: Options, frontier: bytes) -> str:
    """Ties an answer to its question."""
    question = json.dumps([source.sha256, options.given()]).encode()
    return hashlib.sha256(question + frontier).hexdigest()
