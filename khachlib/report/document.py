"""The report, piece by piece, for a notebook to show."""

import base64
import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from khachlib.publish import escape
from khachlib.report import details, summary
from khachlib.report.corners import corner_rows, cut_short
from khachlib.report.study import Study
from khachlib.report.table import Table
from khachlib.wording import count

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ROWS_IN_BRIEF = 40  # A longer list of corners goes to the end, and a selection takes its place.
SELECTION = 8
CURVE_HEIGHT, WARNING_HEIGHT = 4.5, 0.7  # Inches: page 1's curve gives way to each warning.
SCREEN_DPI = 110


class Report:
    """The report kept in a folder that `khachlib report` wrote.

    The saved curve is used as it is, unless the copy of the table or the options in the folder
    have changed: then the project is solved again. Each method shows one piece in a notebook.
    """

    def __init__(self, folder: str | os.PathLike[str] = ".") -> None:
        self._study = Study.load(Path(folder))
        self._units = self._study.options.units

    def title(self) -> None:
        """The title, as a heading."""
        _show(f"# {escape(self._study.title)}")

    def scope(self) -> None:
        """The input's name, its size and the engine that ran."""
        _show(escape(summary.scope(self._study)))

    def answer(self) -> None:
        """The chosen plan in one sentence."""
        _show(f"**{escape(summary.answer(self._study))}**")

    def reason(self) -> None:
        """Why this plan was chosen."""
        _show(escape(summary.reason(self._study)))

    def warnings(self) -> None:
        """What a reader must know before trusting the answer, if anything."""
        _show(*self._warnings())

    def comparison(self) -> None:
        """The chosen plan beside the fastest and the cheapest."""
        _show(summary.comparison(self._study).markdown())

    def findings(self) -> None:
        """What finishing sooner or later would change."""
        points = [*summary.findings(self._study), *details.best_saving(self._study)]
        others = len(self._study.project.notices) - self._study.project.precedence_ignored
        if others > 0:
            points.append(f"See {count(others, 'notice')} about the input, near the end.")
        _show(_bullets(points))

    def curve(self) -> None:
        """The time–cost curve, with the plan marked."""
        from khachlib.report import figures

        crowding = len(self._warnings()) + len(self._study.title) // 80
        if len(self._study.curve.corners) == 1:
            crowding = 2
        height = CURVE_HEIGHT - WARNING_HEIGHT * min(crowding, 2)
        _draw(lambda: [figures.curve(self._study, height)], "The time–cost curve")

    def corners(self) -> None:
        """The corners with their prices and λ intervals; of a long list, a selection."""
        study, total = self._study, len(self._study.curve.corners)
        shown, notes = set(range(total)), []
        near = sum(corner.time < study.plan.time for corner in study.curve.corners)
        if study.corner is None:
            notes.append(f"The chosen plan is a mix of corners {near} and {near + 1}.")
        elif total > 1:
            notes.append(f"The chosen plan is corner {near + 1}, in bold.")
        if total > ROWS_IN_BRIEF:
            evenly = {k * (total - 1) // SELECTION for k in range(SELECTION + 1)}
            shown &= evenly | {near - 1, near, near + 1}
            notes.append(f"These are {len(shown)} of {total} corners; the appendix has them all.")
        if not study.curve.complete:
            notes.append(
                "The time limit left this list incomplete: the prices and weights compare only "
                "the plans that were found."
            )
        _show(self._corner_table(sorted(shown)), " ".join(notes))

    def appendix(self) -> None:
        """Every corner, if `corners` shows only a selection."""
        if (total := len(self._study.curve.corners)) > ROWS_IN_BRIEF:
            found = "" if self._study.curve.complete else " found within the time limit"
            _show(f"## Appendix: every corner{found}", self._corner_table(list(range(total))))

    def interruptions(self) -> None:
        """How often the schedule stops an operation and resumes it."""
        if stops := self._study.plan.interruptions:
            _show(
                f"The schedule has **{count(stops, 'interruption')}**, where an operation stops "
                "and later resumes. The work was arranged to keep them few."
            )
        else:
            _show("The schedule has **no interruptions**: no operation stops before it is done.")

    def schedule(self) -> None:
        """The Gantt chart, and each renewable resource against its capacity."""
        from khachlib.report import figures

        _draw(lambda: figures.schedule(self._study), "The schedule")

    def costs(self) -> None:
        """The plan's cost by component."""
        from khachlib.report import figures

        study = self._study
        total = escape(self._units.money(study.plan.cost))
        if not study.plan.cost:
            _show("This plan costs nothing.")
        elif not any(resource.price for resource in study.project.resources):
            _show(f"No resource has a price, so the total of {total} is all from the cost column.")
        else:
            _draw(lambda: [figures.costs(study)], "The cost by component")
            direct = any(mode.cost for op in study.project.operations for mode in op.modes)
            _show(
                f"The total is {total}. A resource is charged at its price for what the plan uses."
                + " Direct costs come from the table's cost column." * direct
            )

    def limits(self) -> None:
        """Which capacities and budgets bind, and what one more unit of each budget would save."""
        capacities, budgets = details.capacities(self._study), details.budgets(self._study)
        if capacities.rows:
            _show(
                "A **capacity** limits how much of a resource is in use at once. One that is "
                "often fully used is the first place to look for a faster plan.",
                capacities.markdown(),
            )
        else:
            _show("No resource has a capacity, so all operations can run at once.")
        if budgets.rows:
            saving = "The saving is for the same finishing time, after paying for the extra unit."
            if not self._study.curve.complete:
                saving = "The time limit left no proof of what one more unit would save."
            _show(
                "A **budget** limits the total over the whole project, and binds when the plan "
                f"uses all of it. {saving}",
                budgets.markdown(),
            )
        else:
            _show("No resource has a budget.")

    def operations(self) -> None:
        """Each operation's share by mode, with its times and its cost."""
        _show(details.operations(self._study).markdown())

    def notices(self) -> None:
        """Everything that was left out or assumed in reading the input."""
        _show(_bullets(self._study.project.notices) or "None: the whole table was used as it is.")

    def record(self) -> None:
        """The input's name and SHA-256, the options, the engine and the versions."""
        lines = (f"- **{name}:** {escape(text)}" for name, text in details.record(self._study))
        _show("\n".join(lines))

    def _warnings(self) -> list[str]:
        found = []
        if self._study.project.precedence_ignored:
            found.append(
                "**Precedence is ignored.** The input says that some operations must wait for "
                "others. This plan treats them all as independent, so keeping to that order may "
                "take longer or cost more."
            )
        if not self._study.curve.complete:
            found.append(f"**Not final.** {escape(cut_short(self._study.curve, self._units))}")
        return found

    def _corner_table(self, shown: list[int]) -> str:
        units, rows = self._units, corner_rows(self._study.curve.corners)
        price = f"Price per {units.period} saved"
        header = ["Corner", units.time_label, units.cost_label, price, "λ from", "λ to"]
        chosen = [row for row, k in enumerate(shown, 1) if k == self._study.corner]
        bold = [(row, column) for row in chosen for column in range(len(header))]
        return Table(header, [rows[k] for k in shown], "<>>>>>", bold).markdown()


def _bullets(points: Iterable[str]) -> str:
    return "\n".join(f"- {escape(point)}" for point in points)


def _show(*paragraphs: str) -> None:
    if text := "\n\n".join(filter(None, paragraphs)):
        _display({"text/markdown": text})


def _draw(make: Callable[[], list["Figure"]], name: str) -> None:
    """As SVG for the PDF, and as PNG for a notebook that Jupyter does not yet trust."""
    from khachlib.plots import style

    with warnings.catch_warnings():
        # It would put this machine's paths in the notebook. `to_pdf` names the same letters.
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        for figure in make():
            svg = style.svg(figure)
            figure.set_layout_engine("none")  # Laid out once is enough.
            png = base64.b64encode(style.png(figure, dpi=SCREEN_DPI)).decode()
            _display({"image/svg+xml": svg, "image/png": png, "text/plain": name})


def _display(data: dict[str, str]) -> None:
    from IPython.display import publish_display_data

    publish_display_data(data)  # type: ignore[no-untyped-call]
