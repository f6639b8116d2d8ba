import pytest

from khachlib.publish import to_pdf
from tests.publish.helpers import assert_inside, code, md, notebook, pages, reader, runs, shown, svg


def deck(*cells):
    return to_pdf(notebook(md("# Lecture\nProse."), *cells), style="slides")


def figure(label, *size, **notes):
    return shown({"image/svg+xml": svg(label, *size)}, **notes)


def points(count, words=6):
    return "".join(f"- point{i}; {'word ' * words}\n" for i in range(count))


def test_only_tagged_cells_make_slides_and_frames_follow_each_other():
    frames = [figure(f"frame{i}", caption=f"caption{i} " * (1 + 20 * i), frame=i) for i in range(3)]
    pdf = deck(
        md("## First\n- a point", "slide"),
        md("## Only in the handout"),
        code("hidden()", outputs=[figure("unwanted")]),
        code("widget()", "slide-figure", outputs=frames),
    )
    title, *slides = pages(pdf)
    assert title == "Lecture"
    assert len(slides) == 3
    for i, slide in enumerate(slides):
        assert slide.startswith(f"First•apointframe{i}zcaption{i}")
    first, *others = reader(pdf).pages[1:]
    assert first.mediabox.width / first.mediabox.height == pytest.approx(16 / 9)
    corner = [run for run in runs(first) if run[0] == "z"]
    assert corner
    assert all(corner == [run for run in runs(page) if run[0] == "z"] for page in others)


@pytest.mark.parametrize("size", [None, (500, 250), (200, 900), (1500, 100)])
def test_nothing_is_lost_or_leaves_its_slide(size):
    cells = []
    for count in (1, 4, 9, 40):
        cells.append(md(f"## Heading{count};\n{points(count, 12)}", "slide"))
        if size:
            cells.append(code("", "slide-figure", outputs=[figure("picture", *size)]))
    pdf = deck(*cells)
    assert_inside(pdf, margin=8)
    slides = pages(pdf)[1:]
    assert all(slide.startswith("Heading") for slide in slides)
    for count in (1, 4, 9, 40):
        own = "".join(slide for slide in slides if slide.startswith(f"Heading{count};"))
        assert all(own.count(f"point{i};") == 1 for i in range(count))
        assert own.count("picture") == bool(size)
    sizes = [s for page in reader(pdf).pages for words, _, _, s in runs(page) if "point" in words]
    assert min(sizes) >= 16.9


def test_a_narrow_table_stands_beside_its_points():
    table = "| name | n |\n|-|-|\n" + "".join(f"| row{i}; | 1 |\n" for i in range(9))
    pdf = deck(md(f"## Both\n{points(4)}\n{table}", "slide"))
    _, slide = reader(pdf).pages
    starts = {
        kind: [x for words, x, _, _ in runs(slide) if kind in words] for kind in ("point", "row")
    }
    assert len(starts["row"]) == 9
    assert min(starts["row"]) > max(starts["point"]) + 300


def test_a_tall_formula_and_a_long_table_fit():
    tall = r"$$\begin{aligned}" + r"\\".join(f"x &= {i}" for i in range(30)) + r"\end{aligned}$$"
    table = "| name | n |\n|-|-|\n" + "".join(f"| row{i}; | 1 |\n" for i in range(40))
    pdf = deck(md(f"## Tall\n{tall}", "slide"), md(f"## {'Long ' * 60}\n{table}", "slide"))
    assert_inside(pdf, margin=8)
    _, formula, *rest = pages(pdf)
    assert "x=29" in formula
    assert all("namen" in slide and "row" in slide for slide in rest)
    assert "row39;" in rest[-1]


def test_a_notebook_without_tags_gets_a_deck_from_its_text():
    paragraph = "First claim, e.g. Euler's. " + "Some detail. " * 9
    pdf = deck(
        md(f"## Idea\n{paragraph}\n\n{paragraph}\n\n{paragraph} So we have\n$$a = b \\tag{{7}}$$"),
        md("## Picture\nLook here."),
        code("draw()", outputs=[figure("drawing")]),
    )
    *_, idea, picture = pages(pdf)
    assert idea.startswith("Idea" + "Firstclaim,e.g.Euler’s." * 3 + "Sowehavea=b(7)")
    assert picture.startswith("PictureLookhere.drawing")
