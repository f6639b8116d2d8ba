"""Page 1, mostly on two_jobs.csv: its corners are (10/3, 890/3), (4, 270) and (6, 250)."""

import pytest

from khachlib.report import summary
from tests.report.helpers import EXAMPLE, study_of, write_table


@pytest.fixture
def two_jobs(data):
    return lambda **options: study_of(data / "tables/two_jobs.csv", time_unit="days", **options)


@pytest.mark.parametrize(
    ("options", "answer", "reason"),
    [
        ({}, "4 days at a cost of 270.", "the knee"),
        ({"deadline": 5}, "5 days at a cost of 260.", "meets the deadline of 5 days."),
        ({"deadline": 9}, "6 days at a cost of 250.", "It ends earlier"),
        ({"deadline": 4.99996}, "4.99996 days", "deadline of 4.99996 days"),
        ({"budget": 280}, "3.75 days at a cost of 280.", "within the budget of 280."),
        ({"budget": 279.9996}, "cost of 279.9996.", "within the budget"),
        ({"budget": 1000}, "3.333 days", "It costs less"),
        ({"weight": 0}, "3.333 days", "only time counts"),
        ({"weight": 0.05}, "4 days", "each day saved is worth 19."),
        ({"weight": 1}, "6 days", "only cost counts"),
    ],
)
def test_the_answer_and_its_reason(two_jobs, options, answer, reason):
    study = two_jobs(**options)
    assert answer in summary.answer(study)
    assert reason in summary.reason(study)


def test_the_plan_is_set_against_the_ends_and_its_neighbours(two_jobs):
    study = two_jobs(currency="€")
    assert summary.comparison(study).rows == [
        ("3.333 days", "4 days", "6 days"),
        ("€296.67", "€270", "€250"),
    ]
    assert summary.findings(study) == [
        "This plan ends 2 days sooner than the cheapest plan, and costs €20 more (8%).",
        "The fastest plan would save 0.667 days, for another €26.67.",
        "Finishing a little sooner costs €40 per day saved, for up to 0.667 days.",
        "Finishing a little later saves €10 per day added, for up to 2 days.",
    ]


def test_between_corners_time_has_one_price_and_an_end_has_one_side(two_jobs):
    assert summary.findings(two_jobs(deadline=5))[2:] == [
        "Finishing a little sooner costs 10 per day saved, for up to 1 day.",
        "Finishing a little later saves 10 per day added, for up to 1 day.",
    ]
    assert "little sooner" not in " ".join(summary.findings(two_jobs(weight=0)))
    assert "little later" not in " ".join(summary.findings(two_jobs(weight=1)))


def test_a_curve_with_no_knee_says_so(tmp_path):
    header = ["operation", "mode", "duration", "cost"]
    point = study_of(write_table(tmp_path / "a.csv", [header, ["Dig", "slow", 3, 0]]))
    assert summary.answer(point) == "Finish in 3 time units, at no cost."
    assert "single point" in summary.reason(point)
    rows = [header, ["Dig", "slow", 3, 0], ["Dig", "fast", 1, 5]]
    line = study_of(write_table(tmp_path / "b.csv", rows))
    assert "straight" in summary.reason(line)
    assert summary.findings(line)[0].endswith("costs 5 more.")


def test_the_example_has_a_story_to_tell():
    study = study_of(EXAMPLE, engine="highs")
    kinds = {(r.capacity is not None, r.budget is not None) for r in study.project.resources}
    assert kinds == {(True, False), (True, True), (False, True)}
    assert 6 <= len(study.curve.corners) <= 15
    assert 0 < study.corner < len(study.curve.corners) - 1
    assert study.savings["timber"] > 0
    assert not study.project.notices
