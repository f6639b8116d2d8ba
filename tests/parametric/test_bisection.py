"""The bisection takes the paper's steps, in the paper's order."""

import pytest

import khachlib as kh
from khachlib.allocation import explicit_program
from tests.allocation.helpers import curve_distance, points, random_project
from tests.parametric.test_sweep import BOWL, WEDGE


def probes(program, eps=0.1):
    result = kh.sweep([1, 0], [0, 1], **program, method="bisection", eps=eps, trace=True)
    return [probe for probe in result.trace if probe.question != "tie-break"]


def test_the_far_end_first_then_halves_then_a_step_of_two_eps():
    assert [(p.question, p.lam, p.answer) for p in probes(BOWL)[:7]] == [
        ("solve", 0, "optimal"),
        ("still optimal", 1, "no"),
        ("still optimal", 0.5, "no"),
        ("still optimal", 0.25, "yes"),
        ("still optimal", 0.375, "no"),
        ("still optimal", 0.3125, "yes"),
        ("solve", 0.3125 + 0.2, "optimal"),
    ]


def test_each_question_goes_to_its_own_systems():
    solve, test, *_ = probes(BOWL)
    assert set(solve.searches) == {"(3.2)", "(3.3)", "(3.3) without the objective", "ray"}
    assert min(solve.searches.values()) > 0
    assert list(test.searches) == ["(3.4)"]
    assert test.steps > 0


def test_from_the_second_start_the_sweep_goes_down():
    asked = probes(WEDGE | {"bounds": [(0, None), (None, None)]}, eps=0.01)
    solved = [p.lam for p in asked if p.question == "solve"]
    assert solved == [0, *sorted(solved[1:], reverse=True)]
    assert (solved[1], asked[-1].answer) == (1, "unbounded")


def test_from_the_third_start_it_goes_down_and_then_up():
    asked = [p for p in probes(WEDGE, eps=0.01) if p.question != "still optimal"]
    assert [p.answer for p in asked[:4]] == ["unbounded", "unbounded", "yes", "optimal"]
    middle, later = asked[2].lam, [p.lam for p in asked[4:]]
    down, up = [lam for lam in later if lam < middle], [lam for lam in later if lam > middle]
    assert asked[3].lam == middle
    assert later == sorted(down, reverse=True) + sorted(up)
    assert down[-1] < 0.2 < 0.8 < up[-1]


def test_the_dual_shows_that_no_weight_is_finite():
    last = probes({"bounds": (None, 0)})[-1]
    assert (last.question, last.lam, last.answer) == ("finite", None, "no")


@pytest.mark.parametrize("seed", [None, 1, 2, 3])
def test_the_papers_route_to_a_projects_curve(seed, data):
    project = random_project(seed, 3) if seed else kh.read_project(data / "tables" / "two_jobs.csv")
    p = explicit_program(project)
    result = kh.sweep(p.c1, p.c2, p.A_ub, p.b_ub, p.A_eq, p.b_eq, method="bisection", eps=1e-7)
    curve = [(time, cost) for cost, time in result.corners]
    assert curve_distance(curve, points(kh.allocate(project))) < 1e-9
