"""What a reader can move. Each control is a list of values, so that states can be cached."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Control:
    """A label, the values on offer, the one to start at, and how a value is written."""

    label: str
    values: tuple[Any, ...]
    start: Any
    text: Callable[[Any], str]
    kind: Literal["slider", "player", "choice"]

    def index(self, value: Any) -> int:
        """The position of `value` or, on a slider of numbers, of the nearest value."""
        if value in self.values or self.kind == "choice":
            return self.values.index(value)
        return min(range(len(self.values)), key=lambda i: abs(self.values[i] - value))

    @property
    def ends(self) -> tuple[Any, ...]:
        """A slider's two ends, or every option of a choice."""
        return self.values if self.kind == "choice" else (self.values[0], self.values[-1])


def slider(
    label: str,
    values: Iterable[Any],
    start: Any,
    *,
    text: Callable[[Any], str] = "{:.3g}".format,
) -> Control:
    """A slider whose notches are `values`, evenly spaced whatever their sizes."""
    return Control(label, tuple(values), start, text, "slider")


def weight(start: float = 0.5) -> Control:
    """The λ slider, from 0 to 1 in hundredths."""
    return slider("λ", (i / 100 for i in range(101)), start, text="{:.2f}".format)


def accuracy(start: float, *, finest: float = 1e-4, coarsest: float = 0.2) -> Control:
    """The ε slider: logarithmic, with notches at 1, 2 and 5 times each power of ten."""
    powers = range(math.floor(math.log10(finest)), math.ceil(math.log10(coarsest)) + 1)
    notches = (float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5))
    return slider("ε", (eps for eps in notches if finest <= eps <= coarsest), start)


def steps(last: int, start: int = 0, *, label: str = "step") -> Control:
    """A slider over 0, 1, …, `last`, with a play button."""
    return Control(label, tuple(range(last + 1)), start, str, "player")


def choice(label: str, options: Iterable[str], start: str | None = None) -> Control:
    """A row of buttons, of which one is down: `start`, or the first."""
    values = tuple(options)
    return Control(label, values, values[0] if start is None else start, str, "choice")
