"""A figure under controls: live where a kernel runs, and a still picture everywhere else."""

import base64
import functools
import html
import io
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets
from IPython.display import publish_display_data
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from khachlib.plots import style
from khachlib.widgets.controls import Control
from khachlib.widgets.margins import Margins

_PIXELS_PER_INCH = 96  # on the page; pictures have half as many again, for sharp screens
_DPI = 144
_PICTURES_KEPT = 128
_FRAME_MS = 400

# The sign fades in late, so that a quick redraw shows nothing and a slow one needs no timer.
_CSS = """<style>
@keyframes khachlib-appear { to { opacity: 1 } }
.khachlib-working { opacity: 0; animation: khachlib-appear .2s .4s forwards; font-weight: 600;
    position: absolute; right: 0; bottom: 0; padding: 0 .5em; background: var(--jp-layout-color1) }
.khachlib-widget { position: relative }
.khachlib-widget .widget-html-content { line-height: 1.45 }
.khachlib-widget .widget-toggle-button { width: auto }
</style>"""
_WORKING = '<span class="khachlib-working">working…</span>'

Bundle = tuple[dict[str, Any], dict[str, Any]]


def picture(figure: Figure, text: str) -> Bundle:
    """The data and metadata of a notebook output that shows `figure` as SVG, PNG or `text`."""
    data = {
        "image/png": base64.b64encode(style.png(figure, dpi=_DPI)).decode(),
        "image/svg+xml": style.svg(figure),
        "text/plain": text,
    }
    return data, {"image/png": {"width": round(figure.get_figwidth() * _PIXELS_PER_INCH)}}


@dataclass(frozen=True, eq=False, repr=False)
class Widget:
    """A figure that is drawn again whenever a control moves.

    `draw(figure, **values)` gets an empty figure and a value for each name in `controls`, and may
    return a sentence to go under the picture. `prompt` asks the reader to predict. The controls'
    starting values give the still; `frames` are two to four changes to them that tell the story on
    slides. The variable KHACHLIB_WIDGETS, set to "still" or "frames", shows those alone.
    """

    title: str
    draw: Callable[..., str | None]
    controls: Mapping[str, Control]
    prompt: str
    frames: Sequence[Mapping[str, Any]]
    size: tuple[float, float] = (7.2, 3.6)

    def __repr__(self) -> str:
        return f"Interactive figure: {self.title}"

    def state(self, **changes: Any) -> dict[str, Any]:
        """The controls' starting values with `changes`, each moved to its nearest notch."""
        wanted = {name: control.start for name, control in self.controls.items()} | changes
        return {
            name: self.controls[name].values[self.controls[name].index(value)]
            for name, value in wanted.items()
        }

    @style.styled
    def render(self, **changes: Any) -> tuple[Figure, str]:
        """The figure and its sentence, with the controls at `state(**changes)`."""
        figure = Figure(figsize=self.size, dpi=_DPI)
        return figure, self.draw(figure, **self.state(**changes)) or ""

    def still(self, **changes: Any) -> Bundle:
        """One state as a notebook output, captioned with the controls' values."""
        figure, note = self.render(**changes)
        data, metadata = picture(figure, repr(self))
        caption = ", ".join(
            value if control.kind == "choice" else f"{control.label} = {control.text(value)}"
            for control, value in zip(
                self.controls.values(), self.state(**changes).values(), strict=True
            )
        )
        return data, metadata | {"khachlib": {"caption": f"{caption}. {note}" if note else caption}}

    @style.styled
    def _screen(self, margins: Margins, *indices: int) -> tuple[bytes, str]:
        notches = zip(self.controls.items(), indices, strict=True)
        figure, note = self.render(**{name: control.values[i] for (name, control), i in notches})
        data = io.BytesIO()
        # `savefig` would lay the figure out by drawing it twice.
        canvas: Any = FigureCanvasAgg(figure)
        margins.arrange(figure)
        canvas.print_png(data, pil_kwargs={"compress_level": 2})
        return data.getvalue(), note

    def live(self) -> Any:
        """The ipywidgets box: the prompt, the controls, the picture and its sentence."""
        width = f"{self.size[0] * _PIXELS_PER_INCH:.0f}px"
        # One image whose bytes are replaced never blinks, as a cleared output does.
        image = ipywidgets.Image(format="png", layout={"width": "100%"})
        status = ipywidgets.HTML(layout={"min_height": "3em"})
        inputs, rows = zip(*map(_input, self.controls.values()), strict=True)
        screen = functools.lru_cache(_PICTURES_KEPT)(functools.partial(self._screen, Margins()))

        def redraw(_: object = None) -> None:
            status.value = _WORKING + status.value.removeprefix(_WORKING)
            try:
                image.value, note = screen(*(each.index for each in inputs))
                status.value = html.escape(note)
            except Exception as error:
                # Jupyter would put it in a log that nobody reads, and leave a stale picture.
                message = html.escape(f"{type(error).__name__}: {error}")
                status.value = f'<b style="color:{style.RED}">Could not redraw. {message}</b>'

        for each in inputs:
            each.observe(redraw, "index")
        redraw()
        prompt = ipywidgets.HTML(f"{_CSS}<b>Predict, then look.</b> {html.escape(self.prompt)}")
        box = ipywidgets.VBox([prompt, *rows, image, status], layout={"max_width": width})
        return box.add_class("khachlib-widget")

    def _ipython_display_(self) -> None:
        mode = os.environ.get("KHACHLIB_WIDGETS")
        if mode == "frames":
            outputs = [self.still(**changes) for changes in self.frames]
            for i, (_, metadata) in enumerate(outputs):
                metadata["khachlib"]["frame"] = i
        else:
            outputs = [self.still()]
            if mode != "still":
                data = outputs[0][0]
                data.update(self.live()._repr_mimebundle_() | data)
        for data, metadata in outputs:
            publish_display_data(data, metadata)  # type: ignore[no-untyped-call]


def _input(control: Control) -> tuple[Any, Any]:
    """The ipywidget whose `index` is the control's position, and the row that shows it."""
    options = [(control.text(value), i) for i, value in enumerate(control.values)]
    common = {"options": options, "index": control.index(control.start)}
    label = ipywidgets.Label(control.label, layout={"min_width": "5em", "flex": "none"})
    if control.kind == "choice":
        buttons = ipywidgets.ToggleButtons(**common)
        return buttons, ipywidgets.HBox([label, buttons])
    slider = ipywidgets.SelectionSlider(**common, layout={"flex": "1"})
    if control.kind == "slider":
        return slider, ipywidgets.HBox([label, slider])
    play = ipywidgets.Play(slider.index, max=len(options) - 1, interval=_FRAME_MS)
    ipywidgets.jslink((play, "value"), (slider, "index"))
    return slider, ipywidgets.HBox([label, slider, play])
