"""An output folder gets all of its new files, or keeps those that it had."""

import os
import tempfile
from collections.abc import Collection, Mapping
from contextlib import ExitStack
from pathlib import Path

from khachlib.errors import InputError


def check(folder: Path, names: Collection[str], table: Path) -> None:
    """Refuse now a report that would fail after the long work, or would overwrite its table."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is not a folder. Name another with -o.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest}: the folder cannot be written to. Name another with -o.")
    for target in (folder / name for name in names):
        if target.is_dir():
            raise InputError(f"{target} is a folder, and the report needs that name for a file.")
        if target.exists() and target.samefile(table):
            raise InputError(
                f"The report would overwrite its own input, {target}. Name another folder with -o."
            )


def replace(folder: Path, files: Mapping[str, bytes | None]) -> None:
    """Write all of `files` or, on any failure or interruption, none. None removes a file."""
    folder.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(prefix=".khachlib-", dir=folder) as scratch,
        ExitStack() as undo,
    ):
        for name, data in files.items():
            Path(scratch, name).write_bytes(data or b"")
        for name, data in files.items():
            new, old, target = Path(scratch, name), Path(scratch, f"old-{name}"), folder / name
            undo.callback(_restore, new, old, target)
            if os.path.lexists(target):
                target.replace(old)
            if data is not None:
                new.replace(target)
        undo.pop_all()


def _restore(new: Path, old: Path, target: Path) -> None:
    if os.path.lexists(old):
        old.replace(target)
    elif not new.exists():
        target.unlink()
