import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse

import khachlib as kh
from tests.solver.paper.examples import PAPER, POINT, TRIANGLE, random_system, strictly_solvable


def assert_proved(result, A, b):
    """The proof, checked here without the library's help."""
    A, b = np.array(A, dtype=object), np.array(b, dtype=object)
    assert result.certificate.check()
    if result.status == "feasible":
        assert all(isinstance(value, Fraction) for value in result.x)
        assert (A @ result.x < b).all()
    else:
        y = result.certificate.y
        assert result.status == "infeasible"
        assert result.x is None
        assert min(y) >= 0 < max(y)
        assert not (y @ A).any()
        assert y @ b <= 0


def test_the_papers_example_is_solved_at_the_origin():
    result = kh.khachiyan(*PAPER)
    assert (result.status, result.nit, result.length, result.bound) == ("feasible", 0, 13, 468)
    assert list(result.x) == [0, 0]


@pytest.mark.parametrize(("n", "count"), [(1, 40), (2, 30), (3, 8)])
def test_highs_agrees(n, count):
    rng, seen = np.random.default_rng(n), set()
    for _ in range(count):
        A, b = random_system(rng, n)
        result = kh.khachiyan(A, b)
        assert (result.status == "feasible") == strictly_solvable(A, b)
        assert_proved(result, A, b)
        seen.add(result.status)
    assert seen == {"feasible", "infeasible"}


@pytest.mark.parametrize("row", [[1], [1, 2], [1, 2, 1], [1, 1, 1, 1]])
def test_the_precision_lasts_to_the_bound_when_every_cut_is_in_one_direction(row):
    A, b = [row, [-value for value in row]], [1, -1]
    result = kh.khachiyan(A, b)
    assert result.nit == result.bound == 4 * (len(row) + 1) ** 2 * result.length
    assert_proved(result, A, b)


def test_a_solution_that_no_float_can_hold():
    A, b = [[1], [-1]], [10**30 + 1, -(10**30)]
    result = kh.khachiyan(A, b)
    assert result.status == "feasible"
    assert_proved(result, A, b)


def test_numpy_integers_do_not_overflow():
    A, b = np.array([[-(2**63)]]), np.array([-(2**63)])
    result = kh.khachiyan(A, b)
    assert result.length == 127
    assert_proved(result, A.tolist(), b.tolist())


def test_numbers_beyond_floats_can_be_traced_and_shown():
    result = kh.khachiyan([[-1, 0]], [-(10**5000)], max_iter=3, trace=True)
    assert "feasible" in repr(result) + repr(result.certificate)
    assert result.trace[0].log_volume == pytest.approx(2 * result.length * math.log(2))
    assert result.trace[1].condition == pytest.approx(3)


def test_zero_rows_and_no_rows():
    A, b = [[-1, 0], [0, 0]], [-1, 0]
    assert kh.khachiyan(A, b).nit == 0
    assert_proved(kh.khachiyan(A, b), A, b)
    assert kh.khachiyan(A, [-1, 1]).status == "feasible"
    assert kh.khachiyan(np.zeros((0, 2)), []).status == "feasible"


@pytest.mark.parametrize("kind", [float, np.float32, Fraction, Decimal, mpmath.mpf])
def test_whole_numbers_of_any_type(kind):
    A, b = TRIANGLE
    result = kh.khachiyan([[*map(kind, row)] for row in A], [*map(kind, b)])
    assert list(result.x) == list(kh.khachiyan(scipy.sparse.csr_array(A), b).x)


@pytest.mark.parametrize(
    ("A", "b", "words"),
    [
        ([[1, 0.5]], [1], "holds 0.5.*common denominator.*khachlib.solve"),
        ([[1], [1]], [1, Fraction(1, 4)], "Row 1 .* holds 0.25"),
        ([[1, math.nan]], [1], r"A\[0, 1\] is nan"),
        ([[1]], [math.inf], r"b\[0\] is inf"),
        ([["1"]], [1], r"A\[0, 0\] is '1'"),
        ([[1j]], [1], "not a finite number"),
        ([[1, 2], [3]], [1, 2], "rows of one length"),
        ([1, 2], [1, 2], "must be a matrix"),
        ([[1]], [1, 2], "1 rows, but b has 2"),
        ([[]], [1], "no columns"),
    ],
)
def test_bad_input(A, b, words):
    with pytest.raises(kh.InputError, match=words):
        kh.khachiyan(A, b)


@pytest.mark.parametrize("limit", [-1, 2.5, "3", math.nan, math.inf])
def test_bad_limit(limit):
    with pytest.raises(kh.InputError, match="max_iter"):
        kh.khachiyan(*TRIANGLE, max_iter=limit)


def test_hours_of_work_are_refused_unless_a_limit_is_given():
    rng = np.random.default_rng(0)
    A, b = rng.integers(-99, 100, (30, 12)), rng.integers(-99, 0, 30)
    limited = kh.khachiyan(A, b, max_iter=5)
    assert (limited.status, limited.nit, limited.certificate) == ("iteration_limit", 5, None)
    with pytest.raises(kh.InputError, match=f"bound is {limited.bound} steps.*max_iter"):
        kh.khachiyan(A, b)


def test_a_limit_that_is_just_enough():
    needed = kh.khachiyan(*TRIANGLE).nit
    assert kh.khachiyan(*TRIANGLE, max_iter=needed).status == "feasible"
    assert kh.khachiyan(*TRIANGLE, max_iter=needed - 1).status == "iteration_limit"
    assert kh.khachiyan(*POINT, max_iter=10**9).status == "infeasible"


def test_the_callers_precision_is_neither_used_nor_changed():
    expected = list(kh.khachiyan(*TRIANGLE).x)
    with mpmath.workprec(8):
        assert list(kh.khachiyan(*TRIANGLE, trace=True).x) == expected
        assert mpmath.mp.prec == 8


def test_the_trace_is_the_papers_run():
    result = kh.khachiyan([[1, 2, 1], [-1, -2, -1]], [1, -1], trace=True)
    trace = result.trace
    assert [step.k for step in trace] == list(range(result.bound + 1))
    assert (trace[0].factor == 2.0**result.length * np.eye(3)).all()
    assert np.exp(np.diff([step.log_volume for step in trace])) == pytest.approx(0.84375)
    assert [step.condition for step in trace] == pytest.approx([2.0**step.k for step in trace])
    assert trace[5].offset == pytest.approx(trace[5].normal @ trace[5].centre)
    assert trace[-1].kind is None
