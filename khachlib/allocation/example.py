"""The project that comes with the package."""

from khachlib.allocation.project import Project
from khachlib.allocation.readers import read_project
from khachlib.bundled import bundled


def example_project() -> Project:
    """Eight repairs in a valley after a storm, in days and euros: `khachlib report`'s example."""
    return read_project(bundled("reports") / "example.csv")
