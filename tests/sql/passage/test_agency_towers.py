"""The Alaska Department of Fish and Game's towers, from its own files to its own figures."""

import csv
import shutil

import pytest
from pytest import approx

import warehouse

GULKANA = """
site = "gulkana"
year = {year}
species = "chinook"

[[file]]
path = "gulkana_{year}.csv"
table = "passage_count"
constants.minutes = 10
net = true

[passage]
day_starts = 16
void_clarity = [4.5, 5]
"""
SALCHA = """
site = "salcha"
year = 2025
species = "chinook"

[[file]]
path = "2025_SalchaKing_vis20min.csv"
table = "passage_count"
constants.minutes = 20
net = true

[[file]]
path = "2025_SalchaClarity_vis20min.csv"
table = "passage_count"

[passage]
void_clarity = [-1, 4, 5]
blank_is_zero = true
"""


@pytest.fixture(scope="module")
def towers(shared, tmp_path_factory):
    root, files = tmp_path_factory.mktemp("towers"), shared / "oracles" / "sampled-counts"
    seasons = {f"gulkana_{year}.csv": GULKANA.format(year=year) for year in (2014, 2015)}
    for number, (pattern, settings) in enumerate((seasons | {"2025_Salcha*": SALCHA}).items()):
        folder = root / "seasons" / str(number)
        folder.mkdir(parents=True)
        (folder / "season.toml").write_text(settings, encoding="utf-8")
        for path in files.glob(pattern):
            shutil.copyfile(path, folder / path.name)
    warehouse.load(root / "seasons", db=root / "weirhouse.duckdb")
    with warehouse.connect(root / "weirhouse.duckdb") as connection:
        yield connection


def test_gulkanas_complete_days(towers):
    found = towers.execute(
        "select sum(estimate), sqrt(sum(variance)) from passage_day "
        "where site = 'gulkana' and is_complete group by year, species order by year, species"
    ).fetchall()
    expected = [(1992, 172.81), (16776, 848.40), (3492, 248.18), (23706, 960.48)]
    assert found == [approx(figures, abs=0.005) for figures in expected]


def test_gulkanas_season_is_near_the_agencys_where_no_day_is_filled(towers):
    found = towers.execute(
        "select escapement, se from official_escapement where year = 2015 order by species"
    ).fetchall()
    assert found == [approx((3738, 251.0), rel=0.01), approx((24636, 970.4), rel=0.01)]


def test_salcha_day_by_day(towers, shared):
    path = shared / "oracles" / "sampled-counts" / "expected_2025_SalchaChinook_daily.csv"
    with path.open(encoding="utf-8") as file:
        expected = {
            day["date"]: approx((float(day["vis_count_expanded"]), float(day["vis_var_expansion"])))
            for day in csv.DictReader(file)
            if day["DailyMethod"] == "Visual"
        }
    days = towers.execute(
        "select date::varchar, total, variance from weir_day "
        "where site = 'salcha' and total is not null"
    ).fetchall()
    assert {date: (total, variance) for date, total, variance in days} == expected
    assert towers.execute("select total, se from weir_season where site = 'salcha'").fetchall() == [
        approx((1699.10, 117.65), abs=0.005)
    ]
