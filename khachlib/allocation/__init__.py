"""§4: allocating resources to operations, and the time–cost curve."""

from khachlib.allocation.project import Mode, Operation, Project, Resource
from khachlib.allocation.readers import read_project

__all__ = ["Mode", "Operation", "Project", "Resource", "read_project"]
