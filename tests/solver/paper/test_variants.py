import itertools
import math

import numpy as np
import pytest
from scipy.optimize import linprog

import khachlib as kh
from khachlib.solver import experiment, hadamard_radius
from khachlib.solver.trace import MOST_STEPS
from tests.solver.paper.examples import (
    PAPER,
    POINT,
    PROGRAM,
    SLIVER,
    STRIP,
    TRIANGLE,
    random_system,
    strictly_solvable,
)

SWITCHES = [{"form": f, "cuts": c} for f, c in itertools.product("JB", ["central", "deep"])]
METHODS = ["sliding", "primal-dual"]


def test_the_three_radii():
    assert experiment(*PAPER).radius == math.sqrt(80) + 1
    assert experiment(*PAPER, radius="2^L").radius == 8192
    assert experiment(*PAPER, radius=3, trace=True).trace[0].volume == pytest.approx(9)
    steps = [experiment(*TRIANGLE, radius=radius).nit for radius in ("hadamard", "2^L")]
    assert steps[0] < steps[1]


def test_the_papers_radius_needs_its_margin():
    A, b = [[-1]], [-5]
    bare = experiment(A, b, radius=hadamard_radius(A, b), cuts="deep")
    assert (bare.status, bare.ending, bare.x) == ("numerical_trouble", "empty", None)
    assert "ball may be too small" in bare.message
    assert experiment(A, b, cuts="deep").status == "feasible"


@pytest.mark.parametrize("form", "JB")
def test_floats_follow_the_exact_run_while_their_digits_last(form):
    A, b = [[-2, 1], [1, -3], [1, 2]], [-1, -2, 5]
    exact = kh.khachiyan(A, b, trace=True).trace
    rounded = experiment(A, b, radius="2^L", form=form, trace=True).trace
    np.testing.assert_allclose(rounded.centres, exact.centres, rtol=1e-6, atol=1e-6)
    conditions = [step.condition ** (2 if form == "J" else 1) for step in rounded]
    assert conditions == pytest.approx([step.condition for step in exact], rel=1e-6)


@pytest.mark.parametrize("system", [STRIP, SLIVER])
def test_b_breaks_down_where_j_survives(system):
    broken = experiment(*system, radius=10, form="B", trace=True)
    assert (broken.status, broken.ending) == ("numerical_trouble", "breakdown")
    assert broken.trace[-1].condition > 1e14
    survivor = experiment(*system, radius=10, form="J", trace=True)
    assert survivor.status == "feasible"
    assert survivor.certificate.check()
    assert survivor.trace[-1].condition ** 2 > 1e20


def test_a_restart_takes_the_longest_axis_and_can_save_the_run():
    last = experiment(*SLIVER, radius=10, form="B", trace=True).trace[-1]
    saved = experiment(*SLIVER, radius=10, form="B", restarts=3, trace=True)
    assert (saved.status, saved.restarts) == ("feasible", (last.k,))
    ball = saved.trace[last.k]
    assert (ball.centre == last.centre).all()
    longest = np.linalg.norm(last.factor, 2)
    assert np.linalg.svd(ball.factor, compute_uv=False) == pytest.approx([longest, longest])
    assert [step.k for step in saved.trace] == list(range(saved.nit + 1))


@pytest.mark.parametrize(("form", "radius"), [("B", 10), ("J", 1e12)])
def test_restarts_that_would_go_on_for_ever_are_capped(form, radius):
    result = experiment(*STRIP, radius=radius, form=form, restarts=4)
    assert (result.status, len(result.restarts)) == ("numerical_trouble", 4)


@pytest.mark.parametrize("switches", SWITCHES, ids=str)
def test_strict_systems_against_highs(switches):
    rng = np.random.default_rng(0)
    for n in [1, 2, 3] * 12:
        A, b = random_system(rng, n)
        result = experiment(A, b, **switches)
        assert result.status == ("feasible" if strictly_solvable(A, b) else "infeasible")
        assert result.certificate.check()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("switches", SWITCHES, ids=str)
def test_programs_against_highs(switches, method):
    rng = np.random.default_rng(1)
    for n in (1, 2, 3):
        A, b, c = rng.uniform(1, 9, (2, n)), rng.uniform(5, 20, 2), rng.uniform(1, 9, n)
        result = experiment(A, b, c, radius=50, method=method, eps=1e-4, **switches)
        assert result.status == "optimal"
        assert result.certificate.check()
        assert -1e-12 <= -linprog(-c, A, b).fun - result.fun <= 1e-4


@pytest.mark.parametrize("method", METHODS)
def test_no_status_without_a_proof(method):
    assert experiment([[1, 1]], [-1], [1, 1], method=method).status == "infeasible"
    assert experiment([[0, 0]], [-1], [1, 1], method=method).status == "infeasible"
    assert experiment([[1, -1]], [1], [1, 1], method=method).status == "feasible"  # unbounded
    cramped = experiment(*PROGRAM, radius=0.5, method=method)
    assert cramped.status == "feasible"
    assert "not proved optimal" in cramped.message


def test_a_zero_objective_is_optimal_at_any_feasible_point():
    assert experiment([[-1, -1]], [-1], [0, 0]).status == "optimal"


def test_each_modification_of_the_cuts_saves_steps():
    def steps(**switches):
        return experiment(*PROGRAM, radius=20, **switches).nit

    assert steps(cuts="deep") < steps() < steps(method="primal-dual") / 2
    assert steps(method="primal-dual", eps=0.1) < steps(method="primal-dual", eps=1e-8)


def test_the_callers_limit():
    result = experiment(*PROGRAM, max_iter=30)
    assert (result.status, result.nit, result.certificate) == ("iteration_limit", 30, None)
    assert result.fun < 13
    assert experiment(*POINT, max_iter=20).status == "iteration_limit"
    assert experiment(*TRIANGLE, max_iter=experiment(*TRIANGLE).nit).status == "feasible"


@pytest.mark.parametrize("method", METHODS)
def test_the_trace_changes_nothing_and_its_best_value_rises(method):
    plain, traced = (experiment(*PROGRAM, method=method, trace=on) for on in (False, True))
    assert (plain.trace, plain.nit, plain.fun) == (None, traced.nit, traced.fun)
    best = [step.best for step in traced.trace]
    assert best == sorted(best)
    assert best[-1] == pytest.approx(traced.fun, rel=1e-15)
    kinds = {"row", None} | ({"objective"} if method == "sliding" else set())
    assert {step.kind for step in traced.trace} == kinds


def test_a_long_trace_is_thinned():
    n = 12
    result = experiment(np.eye(n), np.ones(n), np.arange(1, n + 1), trace=True)
    assert len(result.trace) <= MOST_STEPS + 1 < result.nit == result.trace[-1].k


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"form": "b"}, "form is 'b'; use 'J' or 'B'"),
        ({"cuts": "shallow"}, "cuts is"),
        ({"method": "dual"}, "method is"),
        ({"method": "primal-dual", "c": None}, "objective c"),
        ({"radius": "large"}, "radius is"),
        ({"radius": 0}, "above 0"),
        ({"radius": 1e200}, "overflow"),
        ({"b": [8, 10**200], "radius": "2^L"}, "overflow"),
        ({"b": [8, 10**400], "radius": 1}, "overflow"),
        ({"b": [8, 0.5]}, "give the radius as a number"),
        ({"eps": math.nan}, "eps is"),
        ({"restarts": -1}, "restarts is"),
        ({"c": [1]}, "2 columns, but c has 1"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(kh.InputError, match=words):
        experiment(**dict(zip("Abc", PROGRAM, strict=True)) | changes)
