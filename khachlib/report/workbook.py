"""schedule.xlsx: the plan and the corners as plain tables, at full precision."""

import datetime
import io
import zipfile
from collections.abc import Iterator, Sequence

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.writer.excel import ExcelWriter

from khachlib.allocation.stretches import stretches
from khachlib.report import details, summary
from khachlib.report.corners import cut_short, prices
from khachlib.report.study import Study
from khachlib.wording import printable

EPOCH = datetime.datetime(1980, 1, 1)  # For every date in the file, so that its bytes repeat.
COLUMN_WIDTHS = (12, 70)  # The least and the most, in characters.

Row = Sequence[str | float | None]


def workbook(study: Study) -> bytes:
    """The file's bytes."""
    book = Workbook()
    book.remove(book.active)
    found = "" if study.curve.complete else " (incomplete)"
    _add_sheet(book, "Plan", list(_plan(study)))
    _add_sheet(book, f"Corners{found}", list(_corners(study)))
    _add_sheet(book, "About", list(_about(study)))
    book.properties.creator = "khachlib"
    book.properties.created = book.properties.modified = EPOCH

    dated, undated = io.BytesIO(), io.BytesIO()
    # `Workbook.save` would stamp the file with the present time.
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name, EPOCH.timetuple()[:6])
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def _plan(study: Study) -> Iterator[Row]:
    modes = {(op.name, mode.name): mode for op in study.project.operations for mode in op.modes}
    yield "operation", "mode", "start", "end", "duration", "share", "cost"
    for operation, name, start, end in stretches(study.plan):
        mode = modes[operation, name]
        share = (end - start) / mode.duration
        yield operation, name, start, end, end - start, share, share * study.project.cost(mode)


def _corners(study: Study) -> Iterator[Row]:
    corners = study.curve.corners
    yield "corner", "time", "cost", "price per unit of time saved", "λ from", "λ to"
    for k, (corner, price) in enumerate(zip(corners, [*prices(corners), None], strict=True)):
        yield k + 1, corner.time, corner.cost, price, corner.lam_from, corner.lam_to


def _about(study: Study) -> Iterator[Row]:
    units = study.options.units
    yield "item", "value"
    yield "Title", study.title
    yield "Plan", f"{summary.answer(study)} {summary.reason(study)}"
    yield units.time_label, study.plan.time
    yield units.cost_label, study.plan.cost
    yield "Interruptions", study.plan.interruptions
    if not study.curve.complete:
        yield "Warning", cut_short(study.curve, units)
    yield from (("Notice", notice) for notice in study.project.notices)
    yield from details.record(study)


def _add_sheet(book: Workbook, name: str, rows: Sequence[Row]) -> None:
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append([printable(value) if isinstance(value, str) else value for value in row])
    for column in sheet.columns:
        words = [cell for cell in column if isinstance(cell.value, str)]
        for cell in words:
            # A name such as =1+1 or #N/A stays text, also after the cell has been edited.
            cell.data_type, cell.quotePrefix = "s", True
        column[0].font = Font(name="Calibri", size=11, bold=True)
        width = max(COLUMN_WIDTHS[0], *(len(cell.value) + 2 for cell in words))
        sheet.column_dimensions[column[0].column_letter].width = min(width, COLUMN_WIDTHS[1])
    sheet.freeze_panes = "A2"
