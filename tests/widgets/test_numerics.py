"""What notebooks 4, 5 and 10 say of their widgets, which nbval does not compare."""

import re

import pytest

from khachlib import widgets


def numbers(pattern, widget, **state):
    return [float(each) for each in re.findall(pattern, widget.render(**state)[1])]


def test_four_digits_lose_b_long_before_j():
    widget = widgets.rounded_matrix()
    b, j = numbers(r"has ([\d.]+)", widget, digits=4, cuts=10)
    assert b > 2
    assert j == pytest.approx(1, abs=0.015)
    assert "B is no ellipse" in widget.render(digits=4, cuts=12)[1]


@pytest.mark.parametrize(("eps", "finders"), [(1e-4, "BJ"), (2e-9, "J"), (1e-14, "")])
def test_j_finds_thinner_strips_than_b(eps, finders):
    note = widgets.thin_strip().render(eps=eps, step=70)[1]
    assert re.findall(r"(\w) found a point", note) == list(finders)


@pytest.mark.parametrize("step", [0, 20, 90])
def test_the_sliding_objectives_bounds_hold_the_optimum(step):
    low, high = numbers(r"\d+\.\d+", widgets.sliding_objective(), eps=1e-4, step=step)
    assert low <= 13 <= high


@pytest.mark.parametrize("n", [2, 5, 20])
def test_a_deep_cut_shrinks_the_volume_by_the_derived_factor(n):
    central = n / (n + 1) * (n**2 / (n**2 - 1)) ** ((n - 1) / 2)
    shown = numbers(r"multiplied by ([\d.]+)", widgets.deep_cut(), space=f"{n} dimensions")
    assert shown == pytest.approx([central * 0.7 * 0.91 ** ((n - 1) / 2)], abs=1e-3)


def test_two_rows_are_left_within_reach():
    widget = widgets.rows_in_reach()
    assert [numbers(r"touches (\d+)", widget, step=step) for step in (0, 35)] == [[12], [2]]


def test_a_billion_rows_cost_no_more_than_a_few_dozen():
    (met,) = numbers(r"meets (\d+)", widgets.hidden_rows(), sides=10**9)
    assert 12 < met < 36


def test_the_six_prices_settle_where_the_text_says():
    figure, _ = widgets.pricing_sets().render(step=10**4)
    prices = [bar.get_height() for bar in figure.axes[0].patches]
    assert prices == pytest.approx([0.8, 0.6, 0.4, 0.4, 0.2, 0.2], abs=0.02)
