"""What notebooks 1, 2 and 3 say of their widgets, which nbval does not compare."""

import re

import pytest

from khachlib import widgets


@pytest.mark.parametrize("n", [2, 3, 9])
def test_the_best_shift_is_a_notch_and_gives_the_derived_volume(n):
    figure, note = widgets.one_cut().render(shift=1 / (n + 1), n=f"{n} dimensions")
    _, curve, dot = figure.axes[1].lines
    factor = n / (n + 1) * (n**2 / (n**2 - 1)) ** ((n - 1) / 2)
    assert dot.get_ydata()[0] == min(curve.get_ydata()) == pytest.approx(factor)
    assert f"{factor:.3f} times" in note


@pytest.mark.parametrize(
    ("timber", "hours", "verdict"),
    [(2, 0, "exceeds 16.0"), (1.4, 0.2, "exceeds 13.0"), (1.3, 0.2, "no bound")],
)
def test_only_valid_prices_bound_the_profit(timber, hours, verdict):
    assert verdict in widgets.price_bound().render(timber=timber, hours=hours)[1]


@pytest.mark.parametrize("eps", [1, 0.1, 0.01])
def test_the_gap_ends_within_eps(eps):
    note = widgets.closing_gap().render(eps=eps, step=10**4)[1]
    profit, bound = map(float, re.findall(r"= (\d+\.\d+)", note))
    assert profit <= 13 <= bound <= profit + eps


def test_a_ball_that_misses_may_be_lucky_and_a_large_one_is_cheap():
    widget = widgets.first_ball()
    assert widget.render(radius=4)[1].startswith("No point")
    notes = [widget.render(radius=radius)[1] for radius in (6, 1000, 2**21)]
    steps = [int(re.findall(r"A point after (\d+)", note)[0]) for note in notes]
    assert steps == pytest.approx([6, 33, 90], abs=3)
