"""The course's notebooks as test parameters."""

from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]


def pairs(*folders):
    """The .ipynb path of every pair of which either half exists."""
    halves = (path for folder in folders for path in (ROOT / folder).glob("*.*py*"))
    return sorted({path.with_suffix(".ipynb") for path in halves})


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4)


def printed(cell):
    return "".join(output.get("text", "") for output in cell.get("outputs", ()))
