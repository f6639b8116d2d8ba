"""Runs a notebook in this Python, untouched by the user's Jupyter and matplotlib settings."""

import copy
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Literal

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode

from khachlib.errors import InputError
from khachlib.publish.cells import place
from khachlib.publish.escaping import printable

_LONGEST_SOCKET_FOLDER = 80  # bytes; the whole path of a Unix socket must stay near 100

# Nobody attaches a debugger to this kernel, and loading one is a third of its start.
_LAUNCH = (
    "import sys; sys.modules['debugpy'] = None;"
    "from ipykernel.kernelapp import launch_new_instance; launch_new_instance()"
)
_OPTIONS = (
    "--HistoryManager.enabled=False",
    "--InlineBackend.figure_formats=svg",
    "--InteractiveShellApp.exec_PYTHONSTARTUP=False",
)


class _ThisPython(KernelSpecManager):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        launch = [sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}"]
        return KernelSpec(argv=[*launch, *_OPTIONS], language="python")


def _environment(scratch: Path, widgets: str) -> dict[str, str]:
    settings = scratch / "matplotlibrc"
    settings.write_text("svg.hashsalt: khachlib\n", encoding="utf-8")
    # The kernel starts in another folder, where a relative entry would mean something else.
    path = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    return os.environ | {
        "IPYTHONDIR": str(scratch),
        "KHACHLIB_WIDGETS": widgets,
        "MATPLOTLIBRC": str(settings),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "PYTHONHASHSEED": "0",
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, path)),
    }


def _manager(scratch: Path) -> AsyncKernelManager:
    manager = AsyncKernelManager(
        kernel_spec_manager=_ThisPython(), connection_file=str(scratch / "kernel.json")
    )
    if os.name == "posix" and len(os.fsencode(scratch)) <= _LONGEST_SOCKET_FOLDER:
        # Sockets in a private folder: no port to race for, and none for other users to read.
        manager.transport, manager.ip = "ipc", str(scratch / "socket")
    return manager


def execute(
    notebook: NotebookNode,
    *,
    cwd: str | os.PathLike[str],
    name: str,
    widgets: Literal["still", "frames"] = "still",
) -> NotebookNode:
    """A copy of `notebook` that has been run in the folder `cwd`, the same on every run.

    The kernel is this Python, whichever one the notebook asks for. Each of the course's widgets
    shows one still, or a few `frames`. A cell that fails, unless it is tagged `raises-exception`,
    raises `InputError` with `name` and the cell's number.
    """
    result = copy.deepcopy(notebook)
    result.nbformat_minor = max(result.nbformat_minor, 5)  # the first with cell ids
    result.metadata.pop("widgets", None)
    for index, cell in enumerate(result.cells):
        cell.id = f"cell-{index + 1}"
        cell.metadata.pop("execution", None)
    if not any(cell.cell_type == "code" and cell.source.strip() for cell in result.cells):
        return result

    running = [name]

    def note(cell: NotebookNode, cell_index: int, **_: Any) -> None:
        running.append(place(name, cell_index, cell))

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            result,
            km=_manager(Path(folder)),
            coalesce_streams=True,
            on_cell_execute=note,
            record_timing=False,
            store_widget_state=False,
        )
        try:
            client.execute(
                cleanup_kc=True,
                cwd=os.fspath(cwd),
                env=_environment(Path(folder), widgets),
                stderr=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
            )
        except CellExecutionError as error:
            cause = printable(f"{error.ename}: {error.evalue}").rstrip(": ")
            raise InputError(f"{running[-1]}: {cause}") from error
        except DeadKernelError as error:
            raise InputError(f"{running[-1]}: Python stopped while it ran this cell.") from error
    return result
