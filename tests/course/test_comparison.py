"""nbval, as this project sets it up, must notice a changed number and forgive a step count."""

import shutil
import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output

from tests.course.notebooks import ROOT

# What is stored, what the cell prints now, and nbval's verdict.
CASES = [
    ("λ = 0.4167", "λ = 0.4168", "FAILED"),
    ("x = [-0.5]", "x = [0.5]", "FAILED"),
    ("x = [-0.001]", "x = [0.001]", "FAILED"),
    ("13 after 97 steps", "14 after 97 steps", "FAILED"),
    ("13 after 97 steps", "13 after 1,204 steps", "PASSED"),
    ("error about 2e-15", "error about 3.1e-16", "PASSED"),
    ("[ 1. -0.]", "[1. 0.]", "PASSED"),
]


def test_nbval_compares_numbers_but_not_those_that_vary_with_the_blas(tmp_path):
    cells = [
        new_code_cell(
            f"print({now!r})", execution_count=1, outputs=[new_output("stream", text=f"{stored}\n")]
        )
        for stored, now, _ in CASES
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    command = [sys.executable, "-m", "pytest", "-v", "--color=no", "lesson.ipynb"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    for number, (*_, verdict) in enumerate(CASES):
        assert f"Cell {number} {verdict}" in report
