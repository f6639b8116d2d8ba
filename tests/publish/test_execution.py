import json
import sys

import pytest

from khachlib import InputError
from khachlib.publish import execute
from tests.publish.helpers import code, md, notebook


def test_a_run_repeats_exactly_whatever_the_user_has_set_up(tmp_path, monkeypatch, capfd):
    source = notebook(
        code("import sys, os, warnings; print(sys.executable, os.getcwd()); warnings.warn('w')"),
        code("import matplotlib.pyplot as plt; plt.plot([1, 2]); set('abcdefg').pop()"),
        code("1 / 0", "raises-exception"),
        kernelspec={"name": "python3", "display_name": "Another", "language": "python"},
    )
    first = execute(source, cwd=tmp_path, name="n")

    spec = tmp_path / "jupyter" / "kernels" / "python3"
    startup = tmp_path / "ipython" / "profile_default" / "startup"
    spec.mkdir(parents=True)
    startup.mkdir(parents=True)
    (spec / "kernel.json").write_text(json.dumps({"argv": ["false"], "display_name": "x"}))
    (startup / "loud.py").write_text("print = None")
    (tmp_path / "rc").write_text("lines.linewidth: 9")
    (tmp_path / "zmq.py").write_text("raise SystemExit")
    for name, value in [
        ("JUPYTER_PATH", tmp_path / "jupyter"),
        ("IPYTHONDIR", tmp_path / "ipython"),
        ("MATPLOTLIBRC", tmp_path / "rc"),
        ("MPLBACKEND", "pdf"),
    ]:
        monkeypatch.setenv(name, str(value))

    assert execute(source, cwd=tmp_path, name="n") == first
    assert first.cells[0].outputs[0].text == f"{sys.executable} {tmp_path}\n"
    assert "image/svg+xml" in first.cells[1].outputs[-1].data
    assert first.cells[2].outputs[0].ename == "ZeroDivisionError"
    assert not source.cells[0].outputs
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("source", "cause"),
    [("input()", "StdinNotImplementedError"), ("import os; os._exit(1)", "Python stopped")],
)
def test_a_cell_that_would_wait_or_dies_is_named(tmp_path, source, cause):
    with pytest.raises(InputError, match=rf"n\.ipynb, cell 2 .*{cause}"):
        execute(notebook(md("text"), code(source), code("1")), cwd=tmp_path, name="n.ipynb")


def test_a_module_beside_the_notebook_loads_and_interact_shows_its_first_state(tmp_path):
    (tmp_path / "mine.py").write_text("def show(n):\n    print('n is', n)")
    # Many of them, since waiting for a cell with an output widget can hang once in some dozens.
    cells = [
        code(f"import ipywidgets, mine\nipywidgets.interact(mine.show, n={n});")
        for n in range(1, 61)
    ]
    done = execute(notebook(*cells), cwd=tmp_path, name="n")
    printed = [output.text for cell in done.cells for output in cell.outputs]
    assert printed == [f"n is {n}\n" for n in range(1, 61)]
