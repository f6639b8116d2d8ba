"""What the analyst asked for."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from khachlib.errors import InputError
from khachlib.wording import Units

LONGEST = {"title": 200, "time_unit": 30, "currency": 20}  # Characters.


@dataclass(frozen=True)
class Options:
    """The command's flags, without any path. They are valid once they exist."""

    weight: float | None = None
    deadline: float | None = None
    budget: float | None = None
    engine: str = "auto"
    time_limit: float | None = None
    title: str | None = None
    time_unit: str | None = None
    currency: str | None = None
    ignore_precedence: bool = False
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if sum(choice is not None for choice in (self.weight, self.deadline, self.budget)) > 1:
            raise InputError("Give only one of --weight, --deadline and --budget.")
        if self.weight is not None and not 0 <= self.weight <= 1:
            raise InputError(f"--weight must be between 0 and 1, not {self.weight:.15g}.")
        for name, value in (("deadline", self.deadline), ("budget", self.budget)):
            if value is not None and not 0 <= value < math.inf:
                raise InputError(f"--{name} must be a finite number, 0 or more, not {value:.15g}.")
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise InputError(
                f"--time-limit must be a number of seconds above 0, not {self.time_limit:.15g}."
            )
        for name, longest in LONGEST.items():
            if len(getattr(self, name) or "") > longest:
                raise InputError(f"{flag(name)} may have at most {longest} characters.")

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> "Options":
        """The options among a command's arguments."""
        return cls(**{f.name: arguments[f.name] for f in fields(cls) if f.name in arguments})

    @property
    def reading(self) -> dict[str, Any]:
        """The keywords of `read_project`."""
        names = ("ignore_precedence", "decimal", "encoding", "sheet")
        return {name: getattr(self, name) for name in names}

    @property
    def units(self) -> Units:
        return Units(self.time_unit or "", self.currency or "")

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        defaults = asdict(Options())
        return {name: value for name, value in asdict(self).items() if value != defaults[name]}

    def as_typed(self) -> str:
        """The flags that ask for the same report again."""
        words = []
        for name, value in self.given().items():
            words.append(flag(name))
            if isinstance(value, str):
                words.append(value if value.isalnum() else '"' + value.replace('"', '\\"') + '"')
            elif value is not True:
                words.append(repr(value).removesuffix(".0"))
        return " ".join(words)


def flag(name: str) -> str:
    """An option as the command line spells it."""
    return "--" + name.replace("_", "-")
