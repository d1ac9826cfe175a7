"""A doubt follows its figure, and thin records do not displace a published one."""

import math

import pytest
from pytest import approx

from tests.sql.caveat.test_counts import BELL, count, without
from tests.sql.studies import day, published, season, surveys, table, weir

YEARS = range(1996, 2021)


def stock(site, commercial=0.0, but=()):
    """A two-year-old stock on an exact Ricker curve with alpha 5, less the escapements in `but`."""
    spawners, records = {1994: 3000.0, 1995: 15000.0}, []
    for year in YEARS:
        parents = spawners[year - 2]
        run = 5 * parents * math.exp(-0.0001 * parents + 0.01 * (-1) ** year)
        spawners[year] = run * (1 - commercial) * (0.15 + 0.2 * (year % 5))
        figures = {
            "harvest": run * (1 - commercial) - spawners[year],
            "commercial_harvest": run * commercial,
        }
        records += published(
            year, **figures, **{} if year in but else {"escapement": spawners[year]}
        )
        records.append({"year": year, "quantity": "age_proportion", "age": "0.1", "value": 1})
    return [record | {"site": site} for record in records]


ON_THE_FIT = {"code": "stopped_early", "figure": "stock_recruit", "reason": "It moves nothing."}
SETTINGS = {
    "sound": {},
    "cut": {},
    "cut-accepted": {"accept": [ON_THE_FIT]},
    "cut-unasked": {"accept": [ON_THE_FIT | {"figure": None}]},
    "flood": {},
    "under-way": {},
    "scraps": {},
    "commercial": {},
    "total-run": {"history": {"returns": "total_run"}},
}
COUNTS = {
    **dict.fromkeys(("cut", "cut-accepted", "cut-unasked"), count(BELL[:39], 2010)),
    "flood": count(without(BELL, *range(15, 46)), 2010),
    "under-way": count(BELL[:31]),
    "scraps": count(BELL[:3], 2010),
}


@pytest.fixture(scope="module")
def db():
    records = []
    for site in SETTINGS:
        counted = {row["year"] for row in COUNTS.get(site, []) if site != "scraps"}
        records += stock(site, 0.5 * (site in ("commercial", "total-run")), counted)
    scraps = {"site": "scraps", "year": 2010, "date": "2010-06-02"}
    return season(
        seasons=[{"site": site} | settings for site, settings in SETTINGS.items()]
        + [{"site": site, "year": 2010} for site in COUNTS if site != "under-way"],
        annual_record=records,
        weir_daily=[row | {"site": site} for site, rows in COUNTS.items() for row in rows],
        interview=[scraps | {"harvest": 10}] * 4,
        asl_sample=[scraps | {"age": "1.2", "n_fish": 2}],
    )


def fits(db, columns):
    found = table(db, f"select site, ({columns}) from stock_recruit where year = 2020")
    return dict(found)


def test_a_doubtful_year_reaches_its_broods_and_the_fit(db):
    query = "select brood_year from brood_table where site = 'cut' and year = 2020"
    assert table(db, f"{query} and status = 'caution' order by 1") == [(2008,), (2010,)]
    query = "select code, from_figure, from_year from caveat where site = 'cut' and year = 2020"
    assert table(db, f"{query} and figure = 'stock_recruit' and from_year is not null") == [
        ("stopped_early", "escapement", 2010)
    ]
    query = "select status from annual_age where site = 'cut' and year = 2010"
    assert table(db, query) == [("caution",)]


def test_another_years_doubt_is_accepted_only_on_a_named_figure(db):
    query = "select site, level from caveat where figure = 'stock_recruit' and from_year = 2010"
    assert dict(table(db, f"{query} and year = 2020")) == {
        "cut": "caution",
        "cut-accepted": "note",
        "cut-unasked": "caution",
    }


def test_a_minimum_and_a_provisional_year_stay_out_of_the_fit(db):
    found = fits(db, "broods, alpha")
    # 1996 to 2018; less the broods of 2008 and 2010; and less that of 2018.
    assert [found[site][0] for site in ("sound", "flood", "under-way")] == [23, 21, 22]
    assert [found[site][1] for site in ("sound", "flood", "under-way")] == approx([5] * 3, rel=0.02)


def test_a_commercial_harvest_is_included_or_is_a_caution(db):
    found = fits(db, "alpha, note")
    assert found["commercial"][0] == approx(2.5, rel=0.02)
    assert "leave out the commercial harvest, 50% of the run" in found["commercial"][1]
    assert found["total-run"][0] == approx(5, rel=0.02)
    assert "commercial" not in (found["total-run"][1] or "")


def test_scraps_of_field_records_leave_the_published_figures_standing(db):
    query = "select site, (escapement, harvest) from annual_run where year = 2010"
    found = dict(table(db, query))
    assert found["scraps"] == found["sound"]
    assert fits(db, "alpha")["scraps"] == fits(db, "alpha")["sound"]
    query = "select figure from caveat where site = 'scraps' and code = 'published_kept'"
    assert {"escapement", "harvest", "age"} <= {figure for (figure,) in table(db, query)}


def test_thin_weeks_of_scales_are_merged_before_weighting():
    # Days 5 and 12 are Sundays. One scale would otherwise stand for 8,000 of the 10,000 fish.
    scales = [
        {"date": day(1), "age": "1.2", "n_fish": 10},
        {"date": day(1), "age": "1.3", "n_fish": 30},
        {"date": day(5), "age": "1.2"},
        {"date": day(12), "age": "1.2", "n_fish": 4},
        {"date": day(12), "age": "1.3", "n_fish": 45},
    ]
    db = season(weir_daily=weir(1000, 0, 0, 0, 8000, *[0] * 6, 1000), asl_sample=scales)
    query = "select proportion, status, note from age_composition where method = 'weighted'"
    ((share, status, note),) = table(db, f"{query} and sex = 'all' and age = '1.2'")
    assert (share, status) == (approx(0.1 * 10 / 40 + 0.9 * 5 / 50), "caution")
    assert "hold 80% of the passage" in note
    assert "Week 28 has only 1 aged fish, so weeks 28 and 29 are weighted as one." in note


def test_a_curve_is_judged_by_its_longest_gap_while_fish_are_there():
    every_five = {1: 0, 6: 20, 11: 100, 16: 250, 21: 300, 26: 250, 31: 100, 36: 20, 41: 0}
    counts = {
        "even": every_five,
        "early-look": every_five | {-40: 0},
        "gap": {on: live for on, live in every_five.items() if on not in (16, 21)},
    }
    settings = {"survey": {"stream_life": 10, "observer_efficiency": 0.8}}
    db = season(
        seasons=[settings | {"site": site} for site in counts],
        visual_survey=[row for site, own in counts.items() for row in surveys(own, site=site)],
    )
    query = "select site, code from caveat where figure = 'escapement' and level = 'caution'"
    assert table(db, query) == [("gap", "survey_gap")]


def test_a_published_minimum_is_a_doubt_whichever_column_says_so():
    remarks = {
        2016: {"quantity": "note", "note": "Weir washed out; count is a minimum"},
        2017: {"quantity": "escapement", "value": 900, "method": "partial weir count"},
        2018: {"quantity": "note", "note": "Complete count; minimum escapement goal met"},
        2019: {"quantity": "note", "note": "Harvest records incomplete"},
    }
    records = [{"year": year} | remark for year, remark in remarks.items()]
    records += [r for year in (2016, 2018, 2019, 2020) for r in published(year, escapement=1000)]
    db = season(annual_record=records)

    assert table(
        db, "select year from annual_run where escapement_status = 'caution' order by 1"
    ) == [
        (2016,),
        (2017,),
    ]
    details = table(db, "select distinct detail from caveat where figure = 'rank' and year = 2020")
    assert details == [
        (
            "The escapement of 2016 and 2017 is in doubt: "
            "the published escapement is noted as incomplete.",
        )
    ]
