import datetime
import math

import pytest
from pytest import approx

from tests.sql.random_surveys import FIRST_DAY, random_surveys
from tests.support import given, row, rows
from warehouse.settings.goals import Goal

FOLDERS = ["weir", "harvest", "inseason"]
date = datetime.date.fromisoformat


def run(year, *counts):
    return [
        {"year": year, "date": datetime.date(year, 7, day), "count": count}
        for day, count in enumerate(counts, 1)
    ]


def whole(year, *counts):
    """With the zeros on each side that show a count to span its run."""
    quiet = [datetime.date(year, 6, d) for d in range(24, 31)]
    quiet += [datetime.date(year, 7, len(counts) + d) for d in range(1, 8)]
    return run(year, *counts) + [{"year": year, "date": day, "count": 0} for day in quiet]


def history(percents, this_year, **season):
    """Earlier runs of 100 fish with these percentages past on 1 July, and then 2020's counts."""
    years = range(2020 - len(percents), 2020)
    earlier = [r for y, p in zip(years, percents, strict=True) for r in whole(y, p, 100 - p)]
    seasons = [season, *({"year": year} for year in years)]
    return given(FOLDERS, seasons, weir_daily=earlier + run(2020, *this_year))


def on(db, day):
    return row(db, "from inseason_day where year = 2020 and date = ?", day)


def test_nine_years_give_their_range_as_the_interval():
    day = on(history(range(10, 100, 10), [90]), "2020-07-01")
    assert (day["projected_low"], day["projected"], day["projected_high"]) == approx(
        (100, 180, 900)
    )
    assert (day["earlier_years"], day["earlier_mean_count"], day["status"]) == (9, 50, "ok")


def test_more_years_give_limits_between_their_ranks():
    # Fourteen years put the limits at rank 1.5 from each end: 7.5% and 67.5%.
    day = on(history(range(5, 75, 5), [135]), "2020-07-01")
    assert (day["projected_low"], day["projected_high"]) == approx((200, 1800))


def test_a_few_years_give_a_t_interval_and_a_caution():
    day = on(history([40, 50, 60], [100]), "2020-07-01")
    margin = 1.885618 * math.log(60.5 / 40.5) * math.sqrt(4 / 3)
    assert day["projected"] == approx(200)
    assert day["projected_low"] == approx(100 * (1 + math.exp(-margin)))
    assert day["projected_high"] == approx(100 * (1 + math.exp(margin)))
    assert day["status"] == "caution"


@pytest.mark.parametrize(
    ("percents", "count", "words"),
    [
        ([], 10, "it takes 3 with daily counts, and the site has 0"),
        ([40, 50], 10, "Too few earlier years"),
        ([1, 2, 3], 10, "Too early"),
        ([40, 50, 60], 0, "No fish have passed"),
    ],
)
def test_it_says_why_it_cannot_project(percents, count, words):
    day = on(history(percents, [count]), "2020-07-01")
    assert (day["count_to_date"], day["projected"], day["status"]) == (count, None, "not_estimable")
    assert words in day["note"]


def test_a_year_with_no_fish_by_the_date_leaves_no_upper_limit():
    day = on(history(range(0, 90, 10), [80]), "2020-07-01")
    assert (day["projected_low"], day["projected_high"]) == (approx(100), None)
    assert "no upper limit" in day["note"]


def test_days_not_yet_entered_are_not_taken_for_zeros():
    day = on(history([40, 50, 60], [100]), "2020-07-09")
    assert (day["counted_through"], day["projected"]) == (date("2020-07-01"), approx(200))


@pytest.mark.parametrize(
    ("goal", "whole_run", "outlook"),
    [
        ({"low": 50, "high": 80}, True, "above the goal"),
        ({"low": 90}, True, "goal met"),
        ({"low": 91, "high": 99}, True, "likely to exceed the goal"),
        ({"low": 95, "high": 500}, True, "likely to meet the goal"),
        ({"low": 500}, True, "too close to call"),
        ({"low": 901}, True, "likely to fall short"),
        ({"low": 901}, False, None),
    ],
)
def test_the_outlook_sets_the_interval_against_the_goal(goal, whole_run, outlook):
    db = history(range(10, 100, 10), [90], goal=[goal], weir={"whole_run": whole_run})
    assert on(db, "2020-07-01")["outlook"] == outlook


def test_goals_change_over_the_years():
    old = {"low": 100, "from_year": 2001, "to_year": 2004}
    db = given(
        FOLDERS,
        [
            {"year": 2010, "goal": [old, {"low": 200, "high": 300}]},
            {"year": 2012},
            {"year": 2015, "goal": [{"low": 400}, {"low": 7, "species": "Coho"}]},
        ],
        annual_record=[{"year": y, "quantity": "escapement"} for y in (2000, 2004, 2005)],
    )
    assert db.execute(
        "select year, species, goal_low from escapement_goal order by all"
    ).fetchall() == [
        (2004, "sockeye", 100),
        (2010, "sockeye", 200),
        (2012, "sockeye", 200),
        (2015, "coho", 7),
        (2015, "sockeye", 400),
    ]


@pytest.mark.parametrize(
    "more", [{"high": 5}, {"to_year": 2000}, {"from_year": 2001, "to_year": 2000}]
)
def test_a_goal_out_of_order_is_refused(more):
    with pytest.raises(ValueError, match=r"swap them|needs a from_year"):
        Goal(low=10, **more)


def test_run_timing_against_earlier_years_and_the_harvest():
    db = given(
        FOLDERS,
        [{"year": year} for year in (2018, 2019, 2020, 2021)],
        weir_daily=[
            *run(2018, 60, 40),
            *run(2019, 0, 10, 80, 10),
            *run(2020, 10, 0, 15, 5, 50, 20),
            *run(2021, *[0] * 20, 5),
        ],
        interview=[
            {"date": day, "harvest": fish, "n_parties": 3}
            for day, fish in [("2020-06-30", 80), ("2020-07-03", 15), ("2020-07-20", 5)]
        ],
    )
    timing = rows(db, "from run_timing where year = 2020 order by quantile")
    assert [t["date"].day for t in timing] == [1, 3, 5, 5, 6]
    middle = timing[2]
    assert (middle["earlier_years"], middle["earlier_date"]) == (2, date("2020-07-02"))
    assert (middle["days_late"], middle["harvest_date"]) == (3, date("2020-06-30"))
    assert db.execute(
        "select harvest_share, escapement_share from harvest_timing order by start_date"
    ).fetchall() == [(0.8, 0), (0.95, 0.25), (1, 1)]


def test_timing_carries_over_new_year():
    seasons = [
        {"year": y, "start": f"{y}-10-01", "end": f"{y + 1}-03-01"} for y in range(2017, 2021)
    ]
    counts = [
        {"year": year, "date": datetime.date(year, 12, 24) + datetime.timedelta(n), "count": count}
        for year in range(2017, 2021)
        for n, count in enumerate([*[0] * 7, 25, 25, 50, *[0] * 7])
    ]
    day = on(given(FOLDERS, seasons, weir_daily=counts), "2021-01-01")
    assert (day["count_to_date"], day["projected"]) == (50, 100)


def test_each_day_uses_nothing_later_and_the_harvest_is_the_estimate_as_it_then_stood():
    tables = random_surveys(40, seed=3)
    for number, season in enumerate(tables["seasons"]):
        season["weir"] = {"absent_days": "zero" if number % 3 else "unknown", "fill_outages": True}
        season["finished"] = True  # or else the last days with no party are taken as not entered
    sites = [season["site"] for season in tables["seasons"]]
    years = range(2016, 2022)
    tables["seasons"] += [{"site": s, "year": y} for s in sites[:6] for y in years if y != 2020]
    tables["weir_daily"] = [
        record | {"site": site}
        for number, site in enumerate(sites[:6])
        for year in years
        for record in whole(year, *((day * year + number) % 37 for day in range(1, 22)))
        if (record["date"].day + number) % 4
    ]
    cutoff = FIRST_DAY + datetime.timedelta(10)
    query = f"from inseason_day where date between '2020-07-01' and '{cutoff}' order by all"
    with_later_rows = rows(given(FOLDERS, **tables), query)

    known = {
        name: [r for r in records if r.get("date", cutoff) <= cutoff]
        for name, records in tables.items()
    }
    db = given(FOLDERS, **known)
    then = {(r["site"], r["species"], r["date"]): r for r in rows(db, query)}
    assert sum(r["projected"] is not None for r in then.values()) > 50
    for day in with_later_rows:
        if earlier_view := then.get((day["site"], day["species"], day["date"])):
            assert day == earlier_view
        else:
            assert day["count_to_date"] is day["harvest_to_date"] is None
    totals = rows(db, "from harvest_estimate where parties_interviewed > 0")
    assert len(totals) > 40
    for total in totals:
        to_date = then[total["site"], total["species"], cutoff]["harvest_to_date"]
        assert to_date == approx(total["estimate"], abs=1e-5)
