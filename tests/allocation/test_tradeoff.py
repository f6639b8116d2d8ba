import itertools
import math

import pytest

from khachlib.allocation import (
    allocate,
    cost_components,
    mode_shares,
    read_project,
    resource_load,
    resource_use,
)
from khachlib.errors import InfeasibleError, InputError
from tests.allocation.helpers import assert_followable, random_project


@pytest.fixture(scope="module")
def two_jobs(data):
    """Its corners are (10/3, 890/3), (4, 270) and (6, 250)."""
    return allocate(read_project(data / "tables/two_jobs.csv"), "highs")


@pytest.fixture(scope="module")
def depot(data):
    return allocate(read_project(data / "tables/depot.csv"), "highs")


def test_intervals_of_the_weight_are_on_the_objectives_as_given(two_jobs):
    ends = [end for corner in two_jobs.corners for end in (corner.lam_from, corner.lam_to)]
    assert ends == pytest.approx([0, 1 / 41, 1 / 41, 1 / 11, 1 / 11, 1])


def test_intervals_tile_and_each_corner_is_best_inside_its_own(depot):
    assert all(a.lam_to == b.lam_from for a, b in itertools.pairwise(depot.corners))
    for corner in depot.corners:
        lam = (corner.lam_from + corner.lam_to) / 2
        best = min(depot.corners, key=lambda c, lam=lam: lam * c.cost + (1 - lam) * c.time)
        assert depot.at_weight(lam) is best is corner


def test_ties_in_the_weight_go_to_the_faster_plan(two_jobs):
    chosen = [two_jobs.at_weight(lam) for lam in (0, 1 / 41, 1 / 11, 1 / 11 + 1e-9, 1)]
    assert chosen == [two_jobs.corners[k] for k in (0, 0, 1, 2, 2)]


def test_a_deadline_or_a_budget_mixes_neighbours(two_jobs):
    for plan in (two_jobs.by_deadline(5), two_jobs.within_budget(260)):
        assert (plan.time, plan.cost) == (5, 260)
        assert_followable(two_jobs.project, plan)


def test_mixes_can_be_followed_even_next_to_a_corner(depot):
    for a, b in itertools.pairwise(depot.corners):
        for share in (1e-13, 1e-8, 0.4):
            plan = depot.by_deadline(a.time + share * (b.time - a.time))
            assert plan.cost == pytest.approx(a.cost + share * (b.cost - a.cost), rel=1e-8)
            assert_followable(depot.project, plan)


def test_generous_limits_stop_at_the_far_end(two_jobs):
    for limit in (1e3, math.inf):
        assert two_jobs.by_deadline(limit) is two_jobs.corners[-1]
        assert two_jobs.within_budget(limit) is two_jobs.corners[0]


@pytest.mark.parametrize("seed", range(4))
def test_the_nearest_possible_is_named_and_accepted(seed):
    tradeoff = allocate(random_project(seed, 4, fractions=True), "highs")
    for choose, field, end in (
        (tradeoff.by_deadline, "time", 0),
        (tradeoff.within_budget, "cost", -1),
    ):
        least = getattr(tradeoff.corners[end], field)
        with pytest.raises(InfeasibleError) as caught:
            choose(least * (1 - 1e-8))
        named = float(str(caught.value).split()[-1].rstrip("."))
        assert named == pytest.approx(least, rel=1e-5)
        assert getattr(choose(named), field) <= named * (1 + 1e-10)


def test_the_knee(two_jobs, depot):
    assert (two_jobs.knee.time, depot.knee.time) == (4, 10)


@pytest.mark.parametrize("method", ["at_weight", "by_deadline", "within_budget"])
@pytest.mark.parametrize("value", [-1, math.nan, "5", None, True])
def test_bad_choices(two_jobs, method, value):
    with pytest.raises(InputError):
        getattr(two_jobs, method)(value)


def test_a_weight_above_one_is_refused(two_jobs):
    with pytest.raises(InputError, match="between 0 and 1"):
        two_jobs.at_weight(1.5)


def test_analysis_of_a_plan_that_can_be_checked_on_paper(two_jobs):
    project, plan = two_jobs.project, two_jobs.by_deadline(5)
    assert mode_shares(project, plan) == {
        "Paint": pytest.approx({"alone": 1}),
        "Wire": pytest.approx({"alone": 2 / 3, "in a pair": 1 / 3}),
    }
    assert resource_use(project, plan) == pytest.approx({"crew": 10})
    assert cost_components(project, plan) == pytest.approx({None: 260})


def test_components_add_up_to_the_cost_and_loads_to_the_use(depot):
    project, plan = depot.project, depot.by_deadline(8.5)
    components = cost_components(project, plan)
    assert list(components) == [None, "fitters", "power", "parts"]
    assert sum(components.values()) == pytest.approx(plan.cost)
    loads = resource_load(project, plan)
    assert list(loads) == ["fitters", "bay", "power"]
    for name, load in loads.items():
        area = sum(x * (s.end - s.start) for x, s in zip(load, plan.schedule, strict=True))
        assert area == pytest.approx(resource_use(project, plan)[name])
