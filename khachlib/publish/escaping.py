"""Text that stays text, in Markdown and in Typst."""

import re
import string
from collections.abc import Iterable

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")

_MARKDOWN = {ord(mark): "\\" + mark for mark in string.punctuation}
# Jupyter looks for formulas after it has read the escapes, but never across an element's edge.
_MARKDOWN |= {ord(mark): f"<span>\\{mark}</span>" for mark in "$\\"}

_TYPST = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})


def cleaned(text: str) -> str:
    """`text` without a terminal's colour codes, control characters and non-characters."""
    return _CONTROL.sub("", _TERMINAL_CODE.sub("", text))


def escape(text: str) -> str:
    """Markdown that shows `text` literally, in a paragraph, a heading or a table's cell.

    Each run of white space, line ends included, becomes one space.
    """
    return cleaned(re.sub(r"[^\S\xa0\u202f]+", " ", text)).strip().translate(_MARKDOWN)


def quoted(text: str) -> str:
    """`text` as a Typst string."""
    return f'"{cleaned(text).translate(_TYPST)}"'


def array(items: Iterable[str]) -> str:
    """A Typst array of these expressions."""
    return f"({''.join(f'{item}, ' for item in items)})"
