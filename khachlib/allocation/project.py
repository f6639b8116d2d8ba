"""A project: operations, their modes, and the resources that they share."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Real
from typing import Any

from khachlib.allocation import project_view
from khachlib.errors import InfeasibleError, InputError

SIZE_LIMITS = {"operations": 2_000, "modes": 20_000, "resources": 200}
# Price × demand × duration, and its square, must stay far from overflow.
LARGEST_NUMBER = 1e30
# A formula such as 0.1 + 0.2 overshoots a capacity of 0.3 by rounding alone.
CAPACITY_ROUNDING = 1e-14


@dataclass(frozen=True)
class Resource:
    """Renewable if it has a capacity; doubly constrained if it has a budget too."""

    name: str
    capacity: float | None = None
    budget: float | None = None
    price: float = 0.0


@dataclass(frozen=True)
class Mode:
    """One way to run an operation. `cost` is the table's cell, without priced resources."""

    name: str
    duration: float
    cost: float = 0.0
    demands: Mapping[str, float] = field(default_factory=dict, hash=False)

    def use(self, resource: Resource) -> float:
        """What a whole run uses: unit-time of a renewable resource, units of any other."""
        demand = self.demands.get(resource.name, 0.0)
        return demand if resource.capacity is None else demand * self.duration


@dataclass(frozen=True)
class Operation:
    """A piece of work, with the modes in which it can run."""

    name: str
    modes: tuple[Mode, ...]


@dataclass(frozen=True, repr=False)
class Project:
    """Operations and the resources that they share. A project is valid once it exists.

    Names are unique, numbers are finite and not negative, and durations are above 0; otherwise
    `InputError` lists every fault. A mode that exceeds a capacity by itself is left out, with a
    sentence in `notices`, and `InfeasibleError` is raised if an operation then has none.
    """

    operations: tuple[Operation, ...]
    resources: tuple[Resource, ...] = ()
    notices: tuple[str, ...] = ()
    precedence_ignored: bool = False

    def __post_init__(self) -> None:
        resources = _members(self.resources, Resource, "resources")
        operations = [
            replace(o, modes=_members(o.modes, Mode, f'the modes of operation "{o.name}"'))
            for o in _members(self.operations, Operation, "operations")
        ]
        faults = list(size_faults(operations=len(operations), resources=len(resources)))
        faults += size_faults(modes=sum(len(o.modes) for o in operations))
        if faults := faults or list(_faults(operations, resources)):
            raise InputError("\n".join(faults))
        resources = tuple(
            Resource(r.name, _limit(r.capacity), _limit(r.budget), float(r.price))
            for r in resources
        )
        runnable, notices = _runnable(operations, resources)
        object.__setattr__(self, "operations", runnable)
        object.__setattr__(self, "resources", resources)
        object.__setattr__(self, "notices", (*_members(self.notices, str, "notices"), *notices))

    @classmethod
    def from_records(
        cls,
        records: Iterable[Mapping[str, Any]],
        *,
        capacity: Mapping[str, float | None] | None = None,
        budget: Mapping[str, float | None] | None = None,
        price: Mapping[str, float | None] | None = None,
        ignore_precedence: bool = False,
        decimal: str | None = None,
    ) -> "Project":
        """Build a project from the rows of its table, by the rules of `read_project`.

        `records` holds one dict per row, or is a pandas DataFrame; None and NaN are empty
        cells. Limits are rows among the records, or mappings from resource to number.

        >>> Project.from_records(
        ...     [{"operation": "Paint", "mode": "alone", "duration": 4, "cost": 100, "crew": 1},
        ...      {"operation": "Paint", "mode": "in a pair", "duration": 2, "crew": 2}],
        ...     capacity={"crew": 3},
        ... )
        <Project: 1 operation, 2 modes, 1 resource>
        """
        from khachlib.allocation.readers.records import read_records

        limits = {"capacity": capacity, "budget": budget, "price": price}
        return read_records(records, limits, ignore_precedence, decimal)

    def cost(self, mode: Mode) -> float:
        """What a whole run adds to K: the mode's own cost and every priced resource."""
        return mode.cost + sum(r.price * mode.use(r) for r in self.resources)

    def __repr__(self) -> str:
        return project_view.summary(self)

    def _repr_html_(self) -> str:
        return project_view.as_html(self)

    def _repr_markdown_(self) -> str:
        return project_view.as_markdown(self)


def size_faults(**counts: int) -> Iterator[str]:
    """A sentence for each count that is past its entry in SIZE_LIMITS."""
    for what, count in counts.items():
        if count > SIZE_LIMITS[what]:
            yield f"the project has {count:,} {what}; the limit is {SIZE_LIMITS[what]:,}."


def number_fault(value: object, *, duration: bool = False) -> str | None:
    """Why `value` cannot be one of a project's numbers, as words that follow it; or None."""
    if isinstance(value, bool) or not isinstance(value, (float, Real, Decimal)) or value != value:
        return "is not a number"
    if value < 0:
        return "is negative"
    if not value <= LARGEST_NUMBER:
        return "is not finite" if value == math.inf else f"is above the limit, {LARGEST_NUMBER:g}"
    if duration and value < 1 / LARGEST_NUMBER:
        return "is too short: a duration must be above 0"
    return None


def _members(given: Any, kind: type, what: str) -> tuple[Any, ...]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        members = tuple(given)
        if all(isinstance(member, kind) for member in members):
            return members
    raise InputError(f"{what} must be a list of {kind.__name__} objects.")


def _limit(value: float | None) -> float | None:
    return None if value is None else float(value)


def _name_faults(names: list[Any], what: str) -> Iterator[str]:
    for name in names:
        if not isinstance(name, str) or not name.strip():
            yield f"{what} {name!r}: a name must be text, and not empty."
    for name, count in Counter(map(str, names)).items():
        if count > 1:
            yield f'{what} "{name}": the name is used {count} times.'


def _faults(operations: list[Operation], resources: tuple[Resource, ...]) -> Iterator[str]:
    if not operations:
        yield "a project needs at least one operation."
    yield from _name_faults([o.name for o in operations], "operation")
    yield from _name_faults([r.name for r in resources], "resource")
    for r in resources:
        for what, value in (("capacity", r.capacity), ("budget", r.budget), ("price", r.price)):
            if (value is not None or what == "price") and (fault := number_fault(value)):
                yield f'resource "{r.name}", {what}: {value!r} {fault}.'
    known = {str(r.name) for r in resources}
    for operation in operations:
        place = f'operation "{operation.name}"'
        if not operation.modes:
            yield f"{place}: it has no mode."
        yield from _name_faults([m.name for m in operation.modes], f"{place}, mode")
        for mode in operation.modes:
            yield from (f'{place}, mode "{mode.name}", {f}.' for f in _mode_faults(mode, known))


def _mode_faults(mode: Mode, resources: set[str]) -> Iterator[str]:
    if fault := number_fault(mode.duration, duration=True):
        yield f"duration: {mode.duration!r} {fault}"
    if fault := number_fault(mode.cost):
        yield f"cost: {mode.cost!r} {fault}"
    if not isinstance(mode.demands, Mapping):
        yield "demands: they must be a dict from resource name to number"
        return
    for name, demand in mode.demands.items():
        if name not in resources:
            yield f'demand for "{name}": the project has no such resource'
        elif fault := number_fault(demand):
            yield f'demand for "{name}": {demand!r} {fault}'


def _runnable(
    operations: list[Operation], resources: tuple[Resource, ...]
) -> tuple[tuple[Operation, ...], list[str]]:
    """The operations with only those modes that fit by themselves, and a notice for each other."""
    capacities = {r.name: r.capacity for r in resources if r.capacity is not None}
    kept, notices, stuck = [], [], []
    for operation in operations:
        modes, needs = [], []
        for mode in operation.modes:
            demands = {name: float(demand) for name, demand in mode.demands.items()}
            excess = " and ".join(
                f'{demands[name]:.15g} of "{name}" (capacity {capacity:.15g})'
                for name, capacity in capacities.items()
                if demands.get(name, 0.0) > capacity * (1 + CAPACITY_ROUNDING)
            )
            if excess:
                needs.append(f'mode "{mode.name}" needs {excess}')
                notices.append(
                    f'Mode "{mode.name}" of "{operation.name}" can never run and is left out: '
                    f"it needs {excess}."
                )
            else:
                demands = {n: min(d, capacities.get(n, d)) for n, d in demands.items()}
                modes.append(Mode(mode.name, float(mode.duration), float(mode.cost), demands))
        if not modes:
            stuck.append(_stuck(operation, capacities, needs))
        kept.append(Operation(operation.name, tuple(modes)))
    if stuck:
        raise InfeasibleError("\n".join(stuck))
    return tuple(kept), notices


def _stuck(operation: Operation, capacities: dict[str, float], needs: list[str]) -> str:
    """Why no mode fits, and the least that would do for one capacity with the others held."""
    least: dict[str, float] = {}
    for mode in operation.modes:
        over = [n for n, demand in mode.demands.items() if demand > capacities.get(n, math.inf)]
        if len(over) == 1:
            least[over[0]] = min(least.get(over[0], math.inf), float(mode.demands[over[0]]))
    message = f'operation "{operation.name}" can never run: {"; ".join(needs)}.'
    cures = " or ".join(f'{demand:.15g} for "{name}"' for name, demand in least.items())
    return f"{message} The least capacity that would do is {cures}." if cures else message
