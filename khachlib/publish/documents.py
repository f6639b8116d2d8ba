"""Whole documents: a report, a handout, a deck or a book."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Literal

from nbformat import NotebookNode

from khachlib.errors import InputError
from khachlib.publish.cells import notes
from khachlib.publish.escaping import quoted
from khachlib.publish.pages import flow, split_title
from khachlib.publish.rendering import render
from khachlib.publish.typesetting import compile_pdf

Style = Literal["report", "handout", "slides"]


def to_pdf(
    notebook: NotebookNode,
    *,
    style: Style = "handout",
    name: str = "notebook",
    folder: str | os.PathLike[str] | None = None,
) -> bytes:
    """Typeset `notebook` with the outputs that it has. The same notebook gives the same bytes."""
    if style not in ("report", "handout", "slides"):
        raise InputError(f'style must be "report", "handout" or "slides", not {style!r}.')
    files: dict[str, bytes] = {}
    cells = render(notebook, name, files, folder=None if folder is None else Path(folder), links={})
    if style == "report":
        cells = [replace(cell, code="") for cell in cells]
    title, cells = split_title(cells, Path(name).stem)
    footer = quoted(str(notes(notebook).get("footer", title.text if style == "report" else "")))
    lines = [
        (name, f"#show: setup.with(title: {quoted(title.text)}, footer: {footer})"),
        (name, f"#heading(level: 1)[{title.markup}]"),
        *flow(cells),
    ]
    return compile_pdf(style, lines, files)
