"""Where the course and the report notebook are, in a wheel or in a checkout."""

from pathlib import Path
from typing import Literal


def bundled(name: Literal["course", "reports"]) -> Path:
    """The folder `name`: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "_bundled" / name
    return installed if installed.is_dir() else package.parent / name
