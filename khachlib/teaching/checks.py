"""Checks that a student runs on an answer. They give a hint, and never the answer."""

import copy
import functools
import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from khachlib.errors import InputError
from khachlib.teaching import answers

_ROUNDING = 1e-12  # so that a computed 1e-17 passes for an expected 0


class _Blank(Exception):
    """The answer is still the `...` of the exercise."""


@dataclass(frozen=True)
class Value:
    """The answer is `expected`: a number, a word, a truth value, a set, or a sequence of those."""

    expected: Any
    hint: str
    tolerance: float = 1e-3  # relative: four digits worked out by hand are enough

    def fault(self, answer: Any) -> str | None:
        return None if _same(answer, self.expected, self.tolerance) else ""


@dataclass(frozen=True)
class Function:
    """The answer is a function that agrees with `reference` on each tuple of arguments."""

    reference: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    hint: str
    tolerance: float = 1e-6

    def fault(self, answer: Any) -> str | None:
        if not callable(answer):
            return "Pass the function itself, without calling it."
        # Copies, since an answer may well update its arguments in place.
        results = [answer(*copy.deepcopy(case)) for case in self.cases]
        if all(result is None or _blank(result) for result in results):
            raise _Blank
        for case, result in zip(self.cases, results, strict=True):
            if not _same(result, self.reference(*copy.deepcopy(case)), self.tolerance):
                return f"For the arguments {case!r} your function returns {result!r}."
        return None


@dataclass(frozen=True)
class Property:
    """Many answers are right: those for which `holds` is true. `wrong` lists some near misses."""

    holds: Callable[[Any], Any]
    wrong: Sequence[Any]
    hint: str

    def fault(self, answer: Any) -> str | None:
        return None if self.holds(answer) else ""


Check = Value | Function | Property


def _blank(answer: Any) -> bool:
    if isinstance(answer, np.ndarray):
        answer = answer.tolist()
    return answer is ... or (isinstance(answer, list | tuple | set) and any(map(_blank, answer)))


def _same(answer: Any, expected: Any, tolerance: float) -> bool:
    answer, expected = (
        each.tolist() if isinstance(each, np.ndarray | np.generic) else each
        for each in (answer, expected)
    )
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.casefold()
    if isinstance(expected, list | tuple):
        return (
            isinstance(answer, list | tuple)
            and len(answer) == len(expected)
            and all(_same(*pair, tolerance) for pair in zip(answer, expected, strict=True))
        )
    if isinstance(expected, set):
        return isinstance(answer, list | tuple | set) and set(answer) == expected
    if expected is None or isinstance(expected, bool):
        return answer is expected
    if not hasattr(answer, "__float__"):
        return False
    if isinstance(expected, int):  # a count is right or wrong, however large
        tolerance = _ROUNDING
    margin = 0 if expected else _ROUNDING
    return bool(np.isclose(float(answer), float(expected), rtol=tolerance, atol=margin))


@functools.cache
def exercises() -> dict[str, Check]:
    """Every check of the course, by the number of its exercise."""
    found: dict[str, Check] = {}
    for module in pkgutil.iter_modules(answers.__path__):
        found |= importlib.import_module(f"{answers.__name__}.{module.name}").CHECKS
    return found


def verdict(rule: Check, answer: Any) -> str:
    """What to tell a student about `answer`."""
    blank = "not answered yet. Replace each ... with your answer, and run the cell again."
    if _blank(answer):
        return blank
    try:
        fault = rule.fault(answer)
    except Exception as error:
        # Arithmetic on a `...` that is still inside a function fails with the type's name.
        if isinstance(error, _Blank) or "ellipsis" in str(error):
            return blank
        fault = f"Trying your answer raised {type(error).__name__}: {error}."
    if fault is None:
        return "correct."
    return f"not quite. {fault}".rstrip() + f"\nHint: {rule.hint}"


def check(exercise: str, answer: object) -> None:
    """Say whether `answer` solves that exercise of the course, as in `check("6.1", 0.25)`.

    A wrong answer gets a hint. Neither it nor a blank one (`...`) stops the notebook.
    """
    if exercise not in exercises():
        raise InputError(f"There is no check for exercise {exercise!r}.")
    print(f"Exercise {exercise}: {verdict(exercises()[exercise], answer)}")
