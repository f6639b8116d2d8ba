"""Runs a notebook, with the same result on every run."""

import asyncio
import copy
import os
import re

from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbclient.output_widget import OutputWidget
from nbformat import NotebookNode

from khachlib.errors import InputError
from khachlib.publish.cells import place
from khachlib.publish.escaping import cleaned
from khachlib.publish.kernels import Kernel, Widgets, kernel

_WIDGET = "application/vnd.jupyter.widget-view+json"
_MODEL = "IPY_MODEL_"

# What a warning says about this machine and this run, rather than about the notebook.
_CELL_FILE = re.compile(r"\S*ipykernel_\d+[/\\]\d+\.py")
_FONT_CACHE = re.compile(r"Matplotlib is building the font cache.*\n?")


class _ListeningOutput(OutputWidget):
    def sync_state(self) -> None:
        """Send nothing back: that races with the wait for the cell's reply, which then hangs."""


def execute(
    notebook: NotebookNode, *, cwd: str | os.PathLike[str], name: str, widgets: Widgets = "still"
) -> NotebookNode:
    """A copy of `notebook` that has been run in the folder `cwd`, the same on every run.

    The kernel is this Python, whichever one the notebook asks for. Each of the course's widgets
    shows one "still", or a few "frames". A cell that fails, unless it is tagged
    `raises-exception`, raises `InputError` with `name` and the cell's number.
    """
    if not any(cell.cell_type == "code" and cell.source.strip() for cell in notebook.cells):
        return _cleared(notebook)
    with kernel(cwd, widgets=widgets) as started:
        return execute_in(started, notebook, name=name)


def execute_in(started: Kernel, notebook: NotebookNode, *, name: str) -> NotebookNode:
    """As `execute`, in a kernel that was started earlier."""
    result = _cleared(notebook)
    client = NotebookClient(result, km=started.manager, coalesce_streams=True, record_timing=False)
    client.widget_registry["@jupyter-widgets/output"] = {"OutputModel": _ListeningOutput}
    client.reset_execution_trackers()
    try:
        channels = client.start_new_kernel_client()
    except RuntimeError as error:
        last_words = started.log.read_text(errors="replace").strip().rpartition("\n")[2]
        raise OSError(f"{name}: Python's kernel did not start. {last_words}") from error
    # Cell by cell: nbclient's own loop takes over Ctrl-C, and reports it as a dead kernel.
    try:
        for index, cell in enumerate(result.cells):
            try:
                client.execute_cell(cell, index, execution_count=client.code_cells_executed + 1)
            except CellExecutionError as error:
                cause = cleaned(f"{error.ename}: {error.evalue}").rstrip(": ")
                raise InputError(f"{place(name, index, cell)}: {_steady(cause)}") from error
            except DeadKernelError as error:
                cause = "Python stopped while it ran this cell."
                raise InputError(f"{place(name, index, cell)}: {cause}") from error
            if cell.get("outputs"):
                cell.outputs = [each for output in cell.outputs for each in _stills(client, output)]
            for output in cell.get("outputs", ()):
                if output.get("name") == "stderr":
                    output.text = _steady(output.text)
    except KeyboardInterrupt:
        run_sync(_abandon)()
        raise
    finally:
        channels.stop_channels()
    return result


async def _abandon() -> None:
    """End the tasks that waited for an interrupted cell, or each prints a traceback at exit."""
    waiting = asyncio.all_tasks() - {asyncio.current_task()}
    for task in waiting:
        task.cancel()
    await asyncio.gather(*waiting, return_exceptions=True)


def _stills(client: NotebookClient, output: NotebookNode) -> list[NotebookNode]:
    """In place of a widget such as `interact`, what it shows at first, if that can be had."""

    def inside(model: str) -> list[NotebookNode]:
        own = getattr(client.comm_objects.get(model), "outputs", [])
        children = client.widget_state.get(model, {}).get("children", ())
        return own + [each for child in children for each in inside(child.removeprefix(_MODEL))]

    return inside(output.get("data", {}).get(_WIDGET, {}).get("model_id", "")) or [output]


def _steady(message: str) -> str:
    return _FONT_CACHE.sub("", _CELL_FILE.sub("<cell>", message))


def _cleared(notebook: NotebookNode) -> NotebookNode:
    """A copy with fixed cell ids, and nothing left of earlier runs."""
    result = copy.deepcopy(notebook)
    result.nbformat_minor = max(result.nbformat_minor, 5)  # the first with cell ids
    result.metadata.pop("widgets", None)
    for index, cell in enumerate(result.cells):
        cell.id = f"cell-{index + 1}"
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return result
