import pytest
from hypothesis import given
from hypothesis import strategies as st

from khachlib import wording
from khachlib.wording import Units


def value(text):
    return float(text.replace(",", ""))


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.0, "0"),
        (-0.0, "0"),
        (270.0, "270"),
        (10 / 3, "3.333"),
        (87_775.4, "87,775"),
        (0.00123456, "0.001235"),
        (9.99996, "10"),
        (1.5e9, "1,500,000,000"),
        (2.5e-12, "2.5e-12"),
        (3e20, "3e+20"),
    ],
)
def test_numbers_read_well_at_every_scale(number, text):
    assert wording.number(number) == text


@given(
    st.integers(-12, 18),
    st.integers(0, 9),
    st.lists(st.integers(0, 999), min_size=1, max_size=8, unique=True),
)
def test_a_column_keeps_close_values_apart_and_true(scale, closeness, steps):
    values = [10.0**scale * (1 + step / 10**closeness) for step in sorted(steps)]
    shown = list(map(value, wording.column(values)))
    assert shown == sorted(set(shown))
    assert shown == pytest.approx(values, rel=0.05, abs=0)


def test_a_column_lines_up_without_needless_zeros_or_false_ones():
    assert wording.column([10 / 3, 4, 6]) == ["3.333", "4.000", "6.000"]
    assert wording.column([0, 2.5, 100]) == ["0.0", "2.5", "100.0"]
    assert wording.column([100, 1000]) == ["100", "1,000"]
    assert wording.column([0.0004, 0, 17.25], tell=False) == ["0.0004", "0.00", "17.25"]


@given(st.floats(1e-9, 1e9))
def test_a_rounded_bound_still_holds(bound):
    assert value(wording.rounded(bound, up=False)) <= bound * (1 + 1e-11)
    assert value(wording.rounded(bound, up=True)) >= bound * (1 - 1e-11)


def test_a_share_is_all_or_nothing_only_if_it_is():
    shares = [0, 1e-5, 0.5, 0.9996, 1 - 1e-13]
    assert list(map(wording.percent, shares)) == ["0%", "0.001%", "50%", "99.96%", "100%"]


@pytest.mark.parametrize(
    ("unit", "one", "two"),
    [
        ("", "1 time unit", "2 time units"),
        ("day", "1 day", "2 days"),
        ("working weeks", "1 working week", "2 working weeks"),
        ("dni", "1 dni", "2 dni"),
        ("s", "1 s", "2 s"),
    ],
)
def test_only_english_units_are_inflected(unit, one, two):
    assert (Units(unit).time(1), Units(unit).time(2)) == (one, two)


def test_a_sign_goes_before_and_a_word_after():
    amounts = [Units(currency=currency).money(1200) for currency in ("€", "zł", "")]
    assert amounts == ["€1,200", "1,200 zł", "1,200"]


def test_money_never_has_one_decimal():
    amounts = [Units(currency="€").money(value) for value in (12.5, 487.46, 487, 4874.6)]
    assert amounts == ["€12.50", "€487.46", "€487", "€4,875"]


def test_names_lose_only_their_control_characters():
    assert wording.printable("Żółć\n\x1b[2J\u202eλ") == "Żółć \ufffd[2J\ufffdλ"
    assert wording.shorten("Repair of the old bridge, phase 2", 16) == "Repair of…ase 2"
