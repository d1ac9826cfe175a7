"""Loads that cannot be meant."""

import shutil

import pytest

from tests.seasons import WEIR, write_season

pytestmark = pytest.mark.usefixtures("records_only")

NEXT_YEAR = ("date,sockeye", "2021-07-08,7", "2020-07-09,5", "2021-07-10,8", "2021-07-11,9")


def test_a_mistyped_year_does_not_replace_that_season(desk):
    said = desk.lone("next.csv", *NEXT_YEAR, status=1).stderr
    assert said.count("stray_rows") == 1
    assert 'line 3, column date, value "2020-07-09"' in said
    assert desk.fish == {"sockeye": 60, "coho": 3}
    assert "Warning stray_rows" in desk.lone("next.csv", flags=["--add"]).stderr
    assert desk.fish == {"sockeye": 60 + 5 + 24, "coho": 3}


def test_a_mistyped_site_does_not_either(desk):
    rows = ("pond,2020-07-01,1", "pond,2020-07-02,2", "creek,2020-07-03,3", "pond,2020-07-04,4")
    desk.write("weir_daily.csv", "site,date,sockeye", *rows)
    assert "Correct their site" in desk.load("weir_daily.csv", status=1).stderr


def test_a_short_year_in_a_long_export_is_no_stray(desk):
    years = [f"{year}-07-{day},5" for year in (2017, 2018) for day in range(10, 20)]
    desk.lone("all.csv", "date,sockeye", *years, "2019-07-10,1", site="pond")
    result = desk.lone(
        "all.csv", "date,sockeye", *years, "2019-07-10,1", "2019-07-11,2", site="pond"
    )
    assert "stray_rows" not in result.stderr


@pytest.mark.parametrize(
    "second", [{"weir_daily": WEIR.replace(",20,", ",25,")}, {"settings": 'species = "coho"\n'}]
)
def test_a_second_folder_does_not_take_a_season_over(desk, second):
    said = desk.load(write_season("other", **second), status=1).stderr
    assert "loaded from the folder creek-2020, which is still there" in said
    desk.load("other", "--replace")
    assert "second_folder" in desk.load("creek-2020", status=1).stderr


def test_a_folder_may_move(desk):
    shutil.move("creek-2020", "moved")
    desk.load(write_season("moved", weir_daily=WEIR.replace(",20,", ",25,")))
    assert (desk.fish["sockeye"], desk.warnings) == (65, {})
