"""What `report` and `frontier` share: how the curve is computed, and what is said about it."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from khachlib.commands.progress import progress_bar
from khachlib.wording import printable

if TYPE_CHECKING:
    from khachlib.allocation import Plan


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the options to a command that computes a curve."""
    group = parser.add_argument_group("computing the curve")
    group.add_argument(
        "--engine",
        choices=("auto", "ellipsoid", "highs"),
        default="auto",
        help="auto (the default) takes the ellipsoid for small projects and HiGHS for the rest",
    )
    group.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="stop the search then, and give the corners found so far with a proved bound",
    )


def arrange(plans: Sequence["Plan"]) -> None:
    """Work out the plans' schedules now, under a progress bar: a plan keeps its own."""
    with progress_bar("Arranging the schedules", "corners") as update:
        for done, _ in enumerate((plan.schedule for plan in plans), 1):
            update(done, len(plans))


def tell(notices: Iterable[str]) -> None:
    """Print notices on standard error."""
    for notice in notices:
        print(f"notice: {printable(notice)}", file=sys.stderr)
