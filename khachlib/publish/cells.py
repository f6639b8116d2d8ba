"""How a message names a cell."""

import copy
import textwrap
from typing import Any

from nbformat import NotebookNode

from khachlib.publish.escaping import cleaned


def notes(item: NotebookNode) -> dict[str, Any]:
    """Our part of the metadata of a notebook, a cell or an output."""
    return dict(item.get("metadata", {}).get("khachlib", {}))


def numbered(notebook: NotebookNode) -> NotebookNode:
    """A copy whose cells remember their numbers, so that an edition can leave some out."""
    result = copy.deepcopy(notebook)
    for number, cell in enumerate(result.cells, 1):
        cell.metadata["khachlib"] = {"number": number} | notes(cell)
    return result


def place(name: str, index: int, cell: NotebookNode) -> str:
    """The notebook, and the number and first words of the cell at `index`."""
    start = textwrap.shorten(cleaned(cell.source), 44, placeholder=" …")
    return f'{name}, cell {notes(cell).get("number", index + 1)} ("{start}")'
