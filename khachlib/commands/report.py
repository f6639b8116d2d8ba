"""Write the time–cost report of a project: a PDF, a notebook, the curve and the schedule."""

import argparse
import dataclasses
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from khachlib.bundled import bundled
from khachlib.commands import curve_options, table_options
from khachlib.commands.progress import progress_bar
from khachlib.wording import printable

if TYPE_CHECKING:
    from khachlib.report.options import Options

PDF, NOTEBOOK, WORKBOOK = "report.pdf", "report.ipynb", "schedule.xlsx"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        help="the project: .csv, .tsv, .xlsx or PSPLIB .mm (default: a built-in example)",
    )
    parser.add_argument(
        "-o", "--output", metavar="DIR", default="report", help="where to write (default: report)"
    )
    group = parser.add_argument_group("choosing the plan (default: the knee of the curve)")
    choice = group.add_mutually_exclusive_group()
    choice.add_argument("--deadline", type=float, metavar="T", help="the cheapest that ends by T")
    choice.add_argument(
        "--budget", type=float, metavar="K", help="the fastest that costs at most K"
    )
    choice.add_argument(
        "--weight", type=float, metavar="λ", help="the least λ·cost + (1−λ)·time, for λ in 0 to 1"
    )
    group = parser.add_argument_group("wording")
    group.add_argument("--title", metavar="TEXT", help="the report's title")
    group.add_argument("--time-unit", metavar="WORD", help="the unit of durations, such as days")
    group.add_argument("--currency", metavar="SIGN", help="the unit of costs, such as € or PLN")
    curve_options.configure(parser)
    table_options.configure(parser)


def run(args: argparse.Namespace) -> None:
    from khachlib.report import folder, summary
    from khachlib.report.corners import cut_short
    from khachlib.report.study import FRONTIER, RECORD, Source, Study

    table, options = _question(args)
    output = Path(args.output)
    source = Source.read(table, options)
    folder.check(output, (PDF, NOTEBOOK, WORKBOOK, FRONTIER, RECORD), table)
    curve_options.tell(source.project.notices)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        with progress_bar("Finding the curve", "corners") as update:
            study = Study.solve(source, options, update)
        if not study.curve.complete:
            curve_options.tell([cut_short(study.curve, options.units)])
        files = study.files()
        for name, data in files.items():
            Path(scratch, name).write_bytes(data)

        import nbformat

        from khachlib.publish import execute, to_pdf
        from khachlib.report.workbook import workbook

        notebook = nbformat.read(bundled("reports") / NOTEBOOK, 4)
        notebook = execute(notebook, cwd=scratch, name=NOTEBOOK)
    notebook.metadata.pop("jupytext", None)
    notebook.metadata["khachlib"] = {"footer": f"{summary.provenance(study)} · {study.title}"}
    files[PDF] = to_pdf(notebook, style="report", name=NOTEBOOK)
    files[NOTEBOOK] = nbformat.writes(notebook).encode() + b"\n"
    files[WORKBOOK] = workbook(study)
    folder.replace(output, files)
    print(summary.answer(study), summary.reason(study), sep="\n")
    print(f"Wrote {printable(str(output / PDF))} ({summary.provenance(study)}).")


def _question(args: argparse.Namespace) -> tuple[Path, "Options"]:
    """The table and the options. The example brings its own title and units."""
    from khachlib.report.options import Options
    from khachlib.report.study import Record

    options = Options(**{f.name: getattr(args, f.name) for f in dataclasses.fields(Options)})
    if args.file is not None:
        return Path(args.file), options
    example = Record.read(bundled("reports"))
    options = dataclasses.replace(example.options, **options.given())
    return bundled("reports") / example.file, options
