"""Notebooks to PDF, through pandoc and Typst, with no TeX and no system package."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from khachlib.publish.documents import to_pdf
    from khachlib.publish.escaping import escape
    from khachlib.publish.execution import execute
    from khachlib.publish.exporter import PDFExporter

__all__ = ["PDFExporter", "escape", "execute", "to_pdf"]

# Names load on first use: a kernel that wants `escape` should not wait for nbconvert.
_MODULES = {
    "PDFExporter": "exporter",
    "escape": "escaping",
    "execute": "execution",
    "to_pdf": "documents",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
