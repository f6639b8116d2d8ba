"""§4: allocating resources to operations, and the time–cost curve."""

from khachlib.allocation.allocator import allocate
from khachlib.allocation.analysis import cost_components, mode_shares, resource_load, resource_use
from khachlib.allocation.example import example_project
from khachlib.allocation.explicit import ExplicitProgram, explicit_program
from khachlib.allocation.frontier import Frontier, read_frontier
from khachlib.allocation.plan import Corner, Plan, Run, Slice
from khachlib.allocation.project import Mode, Operation, Project, Resource
from khachlib.allocation.readers import read_project
from khachlib.allocation.tradeoff import Tradeoff

__all__ = [
    "Corner",
    "ExplicitProgram",
    "Frontier",
    "Mode",
    "Operation",
    "Plan",
    "Project",
    "Resource",
    "Run",
    "Slice",
    "Tradeoff",
    "allocate",
    "cost_components",
    "example_project",
    "explicit_program",
    "mode_shares",
    "read_frontier",
    "read_project",
    "resource_load",
    "resource_use",
]
