"""Precedence is outside the model, so a table that states any must never pass unremarked."""

import re

from khachlib.allocation.readers import vocabulary as words
from khachlib.allocation.readers.grid import Findings, Row, Sheet, quote
from khachlib.allocation.readers.layout import Layout
from khachlib.allocation.readers.numbers import is_blank, is_number

NOTICE = (
    "The input says which operations must precede others, and this is ignored: the model treats "
    "operations as independent, so a schedule may break that order and the real project may "
    "take longer."
)
_REFUSAL = (
    "Precedence is outside the model, which treats operations as independent. To go on without "
    "it, give --ignore-precedence (ignore_precedence=True in Python)."
)
_NO_ENTRY = {"none", "n/a", "na", "brak", "[]"}
_LONGEST_HEADER_WORDS = 4


def _has_entry(row: Row, column: int) -> bool:
    return not is_blank(row.cells.get(column)) and row.text(column).casefold() not in _NO_ENTRY


def precedence_columns(layout: Layout) -> dict[int, Row | None]:
    """The columns that state precedence by name or by content, each with its first entry."""
    names = {row.text(layout.operation).casefold() for row in layout.rows}
    found = {}
    for column in layout.unused:
        rows = [r for r in layout.rows if r.number not in layout.limits and _has_entry(r, column)]
        if words.may_mean_precedence(layout.header.text(column)):
            found[column] = rows[0] if rows else None
        elif rows and _names_others(rows, column, layout.operation, names - {""}):
            found[column] = rows[0]
    return found


def _names_others(rows: list[Row], column: int, operation: int, names: set[str]) -> bool:
    """Whether every entry of a column is a list of other operations."""
    for row in rows:
        text = row.text(column).casefold()
        parts = {text} if text in names else set(re.split(r" ?[,;|+&] ?", text))
        own = row.text(operation).casefold()
        if is_number(row.cells[column]) or own in parts or not parts <= names:
            return False
    return True


def _states_precedence(sheet: Sheet) -> bool:
    if words.means_precedence(sheet.name) and any(len(row.cells) > 1 for row in sheet.rows):
        return True
    return any(
        len(text.split()) <= _LONGEST_HEADER_WORDS
        and words.may_mean_precedence(text)
        and any(_has_entry(below, column) for below in sheet.rows[index + 1 :])
        for index, row in enumerate(sheet.rows[:100])
        if len(row.cells) > 1
        for column, text in row.cells.items()
        if isinstance(text, str)
    )


def check_precedence(
    columns: dict[int, Row | None], others: list[Sheet], ignore: bool, findings: Findings
) -> bool:
    """Refuse precedence in the table or beside it, or give notice; True if there is any."""
    entries = {column: row for column, row in columns.items() if row}
    sheets = [sheet for sheet in others if _states_precedence(sheet)]
    if not ignore:
        for column, row in entries.items():
            cause = f"{quote(row.text(column))} puts operations in an order. {_REFUSAL}"
            findings.error(cause, row, column)
        for sheet in sheets:
            findings.error(f"sheet {quote(sheet.name)} puts operations in an order. {_REFUSAL}")
    elif entries or sheets:
        findings.notices.insert(0, NOTICE)
    return bool(entries or sheets)
