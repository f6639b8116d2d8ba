"""A table of plain text, for a terminal or for Markdown."""

from collections.abc import Sequence
from dataclasses import dataclass

from khachlib.publish import escape


@dataclass(frozen=True)
class Table:
    """`align` has a "<" or a ">" for each column. The row numbered `marked` stands out."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    marked: int | None = None

    def text(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        layout = "  ".join(f"{{:{a}{width}}}" for a, width in zip(self.align, widths, strict=True))
        return "\n".join(layout.format(*line).rstrip() for line in lines)

    def markdown(self) -> str:
        rule = [":--" if side == "<" else "--:" for side in self.align]
        rows = [
            [f"**{escape(cell)}**" if k == self.marked and cell else escape(cell) for cell in row]
            for k, row in enumerate(self.rows)
        ]
        lines = [list(map(escape, self.header)), rule, *rows]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)
