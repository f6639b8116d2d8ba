"""A progress bar for work that turns out to be long."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

PATIENCE = 1.0  # Seconds before the bar appears.


class Update(Protocol):
    """Says how many units are done and, if it is known, how many there are."""

    def __call__(self, done: int, total: int | None = None) -> None: ...


@contextmanager
def progress_bar(description: str, unit: str) -> Iterator[Update]:
    """Show progress on standard error, if that is a terminal, and wipe it at the end."""
    if not sys.stderr.isatty():
        yield lambda done, total=None: None
        return

    from tqdm import tqdm

    # With miniters=0, an update that adds nothing still moves the clock.
    with tqdm(desc=description, unit=f" {unit}", delay=PATIENCE, leave=False, miniters=0) as bar:

        def update(done: int, total: int | None = None) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield update
