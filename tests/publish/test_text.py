"""Users' text stays text."""

import random
import string

import pytest

from khachlib.publish import escape, to_pdf
from tests.publish.helpers import code, md, notebook, pages, reader, shown, squeezed, text

NAMES = [
    "=1+1",
    "#read(x) $a_b$",
    "*Żółć* <b>",
    "a|b `c` \\| d",
    "two\n\n# lines",
    '```{=typst}\n#read("main.typ")\n```',
    "![a](b.png) [c](https://example.org) <img src=x>",
    "$$\\frac{$$ \\(x\\) \\begin{align}x\\end{align} \\eqref{a}",
    '1. "it\'s" -- ... ~x~ &amp; &#65; @ref <label> // /* end\\',
    "    - indented",
    "Ελληνικά και Кириллица",
    "www.example.org :smile: [^1]",
]


def markdown_output(source):
    return code("", outputs=[shown({"text/markdown": source})])


@pytest.mark.parametrize("cell", [md, markdown_output])
def test_names_survive_in_prose_headings_and_tables(cell):
    cells = [
        cell(f"## {name}\n\n{name}\n\n| {name} | n |\n|---|---|\n| {name} | **{name}** |")
        for name in map(escape, NAMES)
    ]
    pdf = to_pdf(notebook(*cells), style="report")
    for name in NAMES:
        assert text(pdf).count(squeezed(name)) == 5, name
    assert not any(page.get("/Annots") for page in reader(pdf).pages)


def test_random_punctuation_survives():
    rng = random.Random(0)
    names = ["".join(rng.choices(string.punctuation + "ab1 ", k=12)) for _ in range(150)]
    table = "| name |\n|---|\n" + "".join(f"| {escape(name)} |\n" for name in names)
    printed = text(to_pdf(notebook(markdown_output(table)), style="report"))
    assert [name for name in names if squeezed(name) not in printed] == []


def test_a_name_survives_as_title_footer_and_caption():
    name = '#read("x") $a_b$ *Żółć* <b> \\'
    figure = shown({"image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg"/>'}, caption=name)
    source = notebook(
        md(f"# {escape(name)}"), code("", outputs=[figure]), khachlib={"footer": name}
    )
    pdf = to_pdf(source, style="report")
    assert reader(pdf).metadata.title == name
    assert text(pdf).count(squeezed(name)) == 3


def test_raw_typst_is_shown_and_not_run():
    pdf = to_pdf(notebook(md('```{=typst}\n#panic("a")\n```\n\n`#panic("b")`{=typst} #panic()')))
    assert text(pdf).count("#panic(") == 3


def test_control_characters_are_dropped():
    assert escape("a\x00\x1b[31m\ufdd00\ufdd0\r\n\tb") == "a0 b"


@pytest.mark.parametrize("form", ["{}", "## {}", "| a | b |\n|-|-|\n| {} | c |", "```\n{}\n```"])
def test_a_very_long_word_breaks_over_lines(form):
    pdf = to_pdf(notebook(md(form.format("W" * 300))), style="report")
    lines = reader(pdf).pages[0].extract_text().splitlines()
    assert pages(pdf)[0].count("W") == 300
    assert max(line.count("W") for line in lines) < 150


def test_missing_glyphs_are_noticed(caplog):
    to_pdf(notebook(md("Żółć λ Кириллица ≤ → € ✓"), md("name 漢")), name="n.ipynb")
    (message,) = caplog.messages
    assert message.startswith("n.ipynb, cell 2")
    assert "lack 漢," in message
