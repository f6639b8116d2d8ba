"""What the course's notebooks need beside the mathematics: their settings and exercise checks."""

from khachlib.teaching.checks import check
from khachlib.teaching.settings import setup

__all__ = ["check", "setup"]
