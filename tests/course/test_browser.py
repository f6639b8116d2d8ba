"""What a student does: `khachlib course`, run a notebook, move the sliders."""

import os
import shutil

import pytest

from tests.course import lab

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
PICTURE = """async image => {
    const bytes = await (await fetch(image.src)).arrayBuffer();
    return new Uint8Array(await crypto.subtle.digest('SHA-1', bytes)).join();
}"""


@pytest.fixture
def chromium():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        stop = pytest.fail if os.environ.get("KHACHLIB_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("Chromium is not on PATH")
    return path


def move(page, widget, label, key):
    """Press a key on the slider with this label. Return the picture before and after."""
    image = widget.locator("img")
    source, before = image.get_attribute("src"), image.evaluate(PICTURE)
    row = widget.locator(".widget-hbox", has=page.get_by_text(label, exact=True))
    row.locator(".noUi-handle").press(key)
    widget.locator(f"img:not([src='{source}'])").wait_for()
    return before, image.evaluate(PICTURE)


def test_moving_lambda_and_epsilon_in_jupyterlab_changes_the_figure(chromium, tmp_path):
    with (
        lab.jupyterlab(tmp_path) as server,
        lab.notebook_page(chromium, server, "06_two_objectives.ipynb") as page,
    ):
        outputs = lab.run_all(page)
        assert not any("error" in kinds for kinds in outputs)
        for kinds in outputs:
            assert kinds.count("image/png") <= 1, "a figure is shown twice"
        for call, label in (("widgets.turning_objective", "λ"), ("widgets.skipped_corner", "ε")):
            widget = lab.show_widget(page, call)
            before, after = move(page, widget, label, "ArrowLeft")
            assert after != before
            assert "Could not redraw" not in widget.inner_text()
