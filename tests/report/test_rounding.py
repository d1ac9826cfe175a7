import datetime

import pytest

from warehouse.report import rounding


@pytest.mark.parametrize(
    ("value", "se", "text"),
    [
        (7411.47, 1675, "7,400"),
        (2071.25, 137, "2,070"),
        (1096.05, 47, "1,096"),
        (17178, 0, "17,178"),
        (17178, None, "17,178"),
        (166, 4670, "170"),
        (-685, 300, "−690"),
        (None, 5, "–"),
        (float("nan"), 5, "–"),
    ],
)
def test_an_estimate_keeps_two_digits_of_its_standard_error(value, se, text):
    assert str(rounding.estimate(value, se)) == text


def test_halves_round_up_as_on_paper():
    assert [str(rounding.count(value)) for value in (0.5, 2.5, -0.2)] == ["1", "3", "0"]
    assert str(rounding.decimal(2.675, 2)) == "2.68"
    assert str(rounding.percent(9 / 40, 0)) == "23%"


def test_some_is_never_shown_as_none_nor_most_as_all():
    shown = [str(rounding.percent(share)) for share in (0, 0.0002, 0.441, 0.9999, 1)]
    assert shown == ["0.0%", "<0.1%", "44.1%", ">99.9%", "100.0%"]
    assert str(rounding.p_value(1e-9)) == "<0.001"


def test_a_span_of_dates_names_a_month_once():
    july, later, august = (datetime.date(2008, *day) for day in ((7, 7), (7, 11), (8, 2)))
    assert rounding.days(july, later) == "7–11 Jul"
    assert rounding.days(july, august) == "7 Jul–2 Aug"
    assert rounding.days(july, None) == "7 Jul"


def test_columns_of_a_view_are_written_by_their_names():
    row = {"brood_year": 2004, "estimate": 7411.47, "se": 1675.0, "cv": 0.226, "n": 1210}
    shown = [str(rounding.by_name(name, row)) for name in row]
    assert shown == ["2004", "7,400", "1,700", "22.6%", "1,210"]
