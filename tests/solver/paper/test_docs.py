"""docs/paper.md stays true to the code."""

import pkgutil
import re
from pathlib import Path

import matplotlib.pyplot as plt

PAGE = (Path(__file__).parents[3] / "docs" / "paper.md").read_text(encoding="utf-8")


def test_every_formula_is_where_the_page_says():
    table = PAGE.split("## Where each formula stands")[1].split("\n## ")[0]
    names = re.findall(r"`(\w+(?:\.\w+)+)`", table)
    assert len(names) > 15
    for name in names:
        assert callable(pkgutil.resolve_name(f"khachlib.{name}")), name


def test_the_examples_do_what_their_comments_say(capsys):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        exec(block, names)
    plt.close("all")
    printed = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert printed == ["feasible", "infeasible", "13", "feasible"]
    assert [run.ending for run in names["forms"].values()] == ["breakdown", "found"]
    assert {run.status for run in names["runs"].values()} == {"optimal"}
