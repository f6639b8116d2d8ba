"""Imports run one way, and the light things stay light."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import khachlib

MATHEMATICS = ["solver", "parametric", "allocation"]
LAYERS = [*MATHEMATICS, "plots", "widgets", "teaching", "publish", "report", "commands"]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_beneath_it(layer):
    allowed = [layer] if layer == "publish" else LAYERS[: LAYERS.index(layer) + 1]
    for file in (Path(khachlib.__file__).parent / layer).rglob("*.py"):
        source = file.read_text(encoding="utf-8")
        imported = re.findall(r"(?m)^\s*(?:from|import) khachlib(?:\.| import )(\w+)", source)
        assert set(imported) & set(LAYERS) <= set(allowed), file


@pytest.mark.parametrize(
    ("code", "absent"),
    [
        (
            "import khachlib as kh; kh.solve, kh.sweep, kh.allocate, kh.khachiyan",
            ["matplotlib", "nbconvert", "highspy", "openpyxl", "mpmath"],
        ),
        ("from khachlib.cli import _parser; _parser()", ["numpy", "nbformat", "tqdm"]),
    ],
    ids=["the mathematics", "the help"],
)
def test_heavy_packages_load_only_when_needed(code, absent):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()
    assert "khachlib" in loaded
    assert not set(absent) & set(loaded)
