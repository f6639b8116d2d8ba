"""Seeded programs with two objectives, and a judge of sweeps that asks HiGHS."""

import itertools

import numpy as np
import pytest

from tests.solver.programs import dense, highs, small_integer

# Maximised, its corners are (0, 4), (2, 4), (4, 2) and (4, 0); only the middle two are efficient.
ROOF = {"A_ub": [[1, 1], [1, 0], [0, 1]], "b_ub": [6, 4, 4]}


def integer_pair(seed, most=5):
    rng = np.random.default_rng(seed)
    program = small_integer(rng, most)
    c1 = program.pop("c")
    others = [rng.integers(-3, 4, len(c1))] * 7 + [c1, -2 * c1, 0 * c1]
    return c1, others[rng.integers(len(others))], program


def dense_pair(seed, n):
    """Every second one has so few rows that some λ are unbounded."""
    rng = np.random.default_rng(seed)
    program = dense(rng, n)
    del program["c"]
    rows = 3 * n if seed % 2 else n + 2
    A, b = program["A_ub"][:rows], program["b_ub"][:rows]
    centre, turn = -rng.uniform(0, 1, rows) @ A, rng.normal(size=n) * n**0.5
    return centre + turn, centre - turn * rng.random(), program | {"A_ub": A, "b_ub": b}


def assert_agrees_with_highs(c1, c2, program, result):
    """Each x is feasible and optimal at both ends of its interval; beyond them, nothing is."""

    def ask(lam):
        c = lam * np.asarray(c1) + (1 - lam) * np.asarray(c2)
        return highs(program | {"c": np.where(np.abs(c) < 1e-13, 0, c)})

    if result.status != "optimal":
        assert result.segments == ()
        assert result.finite_for is None
        assert {ask(lam)[0] for lam in np.linspace(0, 1, 13)} == {result.status}
        return
    low, high = result.finite_for
    for lam in (low - 1e-5, high + 1e-5):
        assert not 0 <= lam <= 1 or ask(lam)[0] == "unbounded"
    for segment in result.segments:
        assert_feasible(result, segment.x)
        assert segment.objectives == pytest.approx((np.dot(c1, segment.x), np.dot(c2, segment.x)))
        for lam in (segment.lam_from, segment.lam_to):
            assert ask(lam) == ("optimal", pytest.approx(segment.value(lam), rel=1e-7, abs=1e-7))
    assert_tiles(result)


def assert_feasible(result, x):
    G, h = result.program.inequalities()
    assert (G @ x - h <= 1e-9).all()


def assert_tiles(result):
    """Neighbours meet where they tie, and neither dominates or repeats the other."""
    sign = -1 if result.program.maximize else 1
    for a, b in itertools.pairwise(result.segments):
        assert a.lam_from < a.lam_to == b.lam_from < b.lam_to
        assert sign * a.objectives[0] > sign * b.objectives[0]
        assert sign * a.objectives[1] < sign * b.objectives[1]
        size = np.abs([*a.objectives, *b.objectives]).max()
        assert a.value(a.lam_to) == pytest.approx(b.value(a.lam_to), abs=1e-12 * size)


def assert_resolves(coarse, exact, eps):
    """The bisection finds only true corners, all that are wider than 2ε, and their ends to 2ε."""
    assert coarse.status == exact.status
    if exact.status != "optimal":
        return
    assert_tiles(coarse)
    assert coarse.finite_for == pytest.approx(exact.finite_for, abs=2 * eps)
    assert [s.efficient for s in coarse.segments[:1]] == [s.efficient for s in exact.segments[:1]]
    if not exact.corners:
        assert not coarse.corners
        return
    size = 1e-9 * (np.abs([exact.c1, exact.c2]) @ (1 + np.abs(exact.segments[0].x)))
    matched = 0
    for true in exact.segments:
        same = [
            s
            for s in coarse.segments
            if (abs(np.subtract(s.objectives, true.objectives)) <= size).all()
        ]
        assert len(same) == 1 or (not same and true.lam_to - true.lam_from <= 2 * eps)
        for segment in same:
            ends = (segment.lam_from, segment.lam_to)
            assert ends == pytest.approx((true.lam_from, true.lam_to), abs=2 * eps)
        matched += len(same)
    assert matched == len(coarse.segments)
