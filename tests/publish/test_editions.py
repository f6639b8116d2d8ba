import pytest
from nbformat.v4 import new_code_cell, new_notebook

from khachlib.publish.editions import edition

TAGS = ["exercise", "starter", "solution", "slide", "slide-figure"]


@pytest.mark.parametrize(
    ("kind", "kept"),
    [
        ("student", "plain exercise starter slide-figure"),
        ("instructor", "plain exercise solution slide-figure"),
        ("slides", "plain exercise solution slide slide-figure"),
    ],
)
def test_each_edition_keeps_its_own_cells_and_leaves_the_source_whole(kind, kept):
    tagged = [new_code_cell(tag, metadata={"tags": [tag]}) for tag in TAGS]
    source = new_notebook(cells=[new_code_cell("plain"), *tagged])
    assert [cell.source for cell in edition(source, kind).cells] == kept.split()
    assert len(source.cells) == 6
