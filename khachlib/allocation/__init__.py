"""§4: allocating resources to operations, and the time–cost curve."""

from khachlib.allocation.project import Mode, Operation, Project, Resource

__all__ = ["Mode", "Operation", "Project", "Resource"]
