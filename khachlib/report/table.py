"""A table of plain text, for a terminal or for Markdown."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from khachlib.publish import escape


@dataclass(frozen=True)
class Table:
    """`align` has a "<" or a ">" for each column. The cells at `bold` stand out in Markdown."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    bold: Collection[tuple[int, int]] = ()  # Row and column; the header is row 0.

    def text(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = "  ".join(f"{{:{a}{width}}}" for a, width in zip(self.align, widths, strict=True))
        return "\n".join(layout.format(*line).rstrip() for line in lines)

    def markdown(self) -> str:
        rule = [":--" if side == "<" else "--:" for side in self.align]
        lines = [list(map(escape, line)) for line in (self.header, *self.rows)]
        for row, column in self.bold:
            lines[row][column] = f"**{lines[row][column]}**"
        lines.insert(1, rule)
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)
