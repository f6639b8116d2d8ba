from fractions import Fraction

import numpy as np
import pytest

from khachlib import InputError
from khachlib.teaching import check
from khachlib.teaching.checks import Function, Property, Value, exercises, verdict


def spoil(value):
    """A wrong answer of the same kind as `value`, and near it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return f"not {value}"
    if isinstance(value, set):
        return value | {"one more"}
    if isinstance(value, list | tuple):
        return [*value[:-1], spoil(value[-1])] if value else [1]
    return value * 1.25 if value else 0.25


@pytest.mark.parametrize("name", exercises())
def test_every_check_of_the_course_fails_on_a_wrong_answer(name):
    rule = exercises()[name]
    if isinstance(rule, Value):
        wrong = [spoil(rule.expected)]
    elif isinstance(rule, Function):
        wrong = [lambda *case: spoil(rule.reference(*case))]
    else:
        wrong = rule.wrong
    assert wrong
    for answer in [*wrong, "nonsense", object()]:
        assert verdict(rule, answer).startswith("not quite.")
        assert verdict(rule, answer).endswith(rule.hint)
    assert verdict(rule, ...).startswith("not answered yet")


@pytest.mark.parametrize(
    ("expected", "right", "wrong"),
    [
        (1 / 3, [0.3333, Fraction(1, 3), np.float32(1 / 3)], [0.33, "1/3", [1 / 3], np.nan, None]),
        (1e-15, [1e-15], [0, 2e-15]),
        (12345, [12345.0], [12346]),
        ([0.0, 2.0], [(1e-17, 2), np.array([0, 2])], [2, [0, 2, 0], [[0, 2]]]),
        ("unbounded", [" Unbounded"], ["optimal", 3]),
        (True, [np.True_], [False, "yes"]),
        ({1, 2}, [[2, 1]], [{1}, 1]),
    ],
)
def test_a_value_is_compared_by_meaning_and_not_by_type(expected, right, wrong):
    rule = Value(expected, "Look again.")
    assert {verdict(rule, answer) for answer in right} == {"correct."}
    assert {verdict(rule, answer) for answer in wrong} == {"not quite.\nHint: Look again."}


def test_a_function_is_told_its_own_result_and_never_the_right_one():
    rule = Function(lambda x: 111 * x, [(0,), (7,)], "Multiply.")
    assert verdict(rule, lambda x: x * 111) == "correct."
    told = verdict(rule, lambda x: x)
    assert "returns 7" in told
    assert "777" not in told
    assert "ZeroDivisionError" in verdict(rule, lambda x: 1 / x)


def test_a_function_that_works_in_place_does_not_spoil_the_cases():
    rule = Function(lambda x: 2 * x, [(np.ones(2),)], "Double it.")
    assert verdict(rule, lambda x: np.multiply(x, 2, out=x)) == "correct."


@pytest.mark.parametrize(
    "answer", [..., (..., 1), lambda x: ..., lambda x: None, lambda x: x * ..., lambda x: (x, ...)]
)
def test_a_blank_is_not_called_wrong(answer):
    assert verdict(Function(abs, [(1,)], ""), answer).startswith("not answered yet")


def test_a_property_accepts_every_answer_that_has_it():
    rule = Property(lambda n: n % 2 == 0, [1], "Even.")
    assert [verdict(rule, n)[:7] for n in (2, 3, 4)] == ["correct", "not qui", "correct"]


def test_an_unknown_exercise_is_an_error():
    with pytest.raises(InputError, match="no check for exercise '99'"):
        check("99", 1)
