import itertools

import numpy as np
import pytest

import khachlib as kh
from khachlib.solver import trace
from tests.solver.programs import dense, small_integer


def test_tracing_changes_no_answer():
    for seed in range(60):
        program = small_integer(np.random.default_rng(seed))
        plain, traced = kh.solve(**program), kh.solve(**program, trace=True)
        assert plain.trace is None
        assert (traced.status, traced.nit, traced.fun) == (plain.status, plain.nit, plain.fun)
        assert np.array_equal(traced.x, plain.x)


def test_steps_are_in_the_callers_variables():
    """The units are uneven and an equality takes a dimension away."""
    A, E = [[1e3, 2, 0], [3e3, 1, 0]], [[1e3, 1, 1]]
    result = kh.solve([2e3, 3, 0], A, [8, 9], E, [7], maximize=True, finish=False, trace=True)
    steps = result.trace
    assert [step.k for step in steps] == list(range(result.nit + 1))
    assert {step.kind for step in steps} >= {"row", "objective", None}
    assert steps.centres @ E[0] == pytest.approx(7)
    for step in steps[:40]:
        u = np.linalg.lstsq(step.factor, result.x - step.centre, rcond=None)[0]
        assert step.centre + step.factor @ u == pytest.approx(result.x)
        assert np.linalg.norm(u) <= 1
        assert step.normal @ result.x <= step.offset + 1e-9
        assert step.normal @ step.centre >= step.offset - 1e-9
    assert all(b.volume <= 0.77 * a.volume for a, b in itertools.pairwise(steps))
    assert steps[-1].best == pytest.approx(13)


def test_the_best_value_never_worsens_from_ball_to_ball():
    result = kh.solve([-1, -1], [[1e-6, 1], [0, 1]], [5, 1], trace=True)
    best = [step.best for step in result.trace if step.best is not None]
    assert best == sorted(best, reverse=True)


def test_a_long_run_is_thinned_to_a_bounded_size(monkeypatch):
    monkeypatch.setattr(trace, "MOST_BYTES", 100 * 12 * 12 * 8)
    result = kh.solve(**dense(np.random.default_rng(0), 12), finish=False, trace=True)
    ks = [step.k for step in result.trace]
    assert 50 <= len(ks) <= 101 < result.nit / 10
    assert ks == [*range(0, result.nit, result.trace.stride), result.nit]
