"""A weir count is `ok` only if it shows that it spans the run. Each case is a site."""

import datetime
import math

import pytest

from tests.sql.studies import published, season, table

# A bell-shaped run of about 10,000 fish over 61 days, which peaks on day 30 with an SD of 8 days.
BELL = [round(499 * math.exp(-(((day - 30) / 8) ** 2) / 2)) for day in range(61)]
# Two such runs, with a lull between them.
TWO_RUNS = BELL + BELL
FINISHED = {"finished": True}


def count(fish, year=2020, first=0, **columns):
    start = datetime.date(year, 6, 1) + datetime.timedelta(first)
    return [
        {"year": year, "date": start + datetime.timedelta(n), "count": one} | columns
        for n, one in enumerate(fish)
    ]


def without(fish, *days):
    return [None if day in days else one for day, one in enumerate(fish)]


def accepting(code, **more):
    return FINISHED | {"accept": [{"code": code, "reason": "The lake is shut"} | more]}


def remarked(comment, *days):
    return [row | {"comment": comment} if n in days else row for n, row in enumerate(count(BELL))]


RARE = [row for row in count([0, 1, 0, 0, 2, 0, 1] * 6, species="chum", first=9) if row["count"]]
SOUND_YEARS = [row for year in (2017, 2018, 2019) for row in count(BELL, year)]
# name: the settings of 2020, the counts, and the cautions expected on its official escapement.
CASES = {
    "whole": ({}, count(BELL), []),
    "short-run": ({}, count([0, 0, 1, 9, 60, 300, 500, 280, 70, 8, 1, 0, 0]), []),
    "2%-cut": ({}, count(BELL[:47]), []),
    "cut-at-peak": (FINISHED, count(BELL[:31]), ["stopped_early"]),
    "16%-cut": (FINISHED, count(BELL[:39]), ["stopped_early"]),
    "late": ({}, count(BELL[22:]), ["started_late"]),
    "under-way": ({}, count(BELL[:31]), ["season_under_way", "stopped_early"]),
    "ends-as-declared": ({"end": "2020-07-01"}, count(BELL[:31]), ["stopped_early"]),
    "said-under-way": ({"finished": False}, count(BELL), ["season_under_way"]),
    "two-zeros": (FINISHED, count([0, 0]), ["short_count"]),
    "only-zeros": (FINISHED, count([0] * 30), ["few_fish"]),
    "few-but-usual": (FINISHED, count([0] * 30 + [3] + [0] * 30) + SOUND_YEARS, []),
    "one-row": ({}, count([900]), ["single_count"]),
    "one-tally": ({}, count([900], end_date="2020-08-01"), ["count_in_tallies"]),
    "quiet-gap": ({}, count(without(BELL, 3)), []),
    "gap-at-peak": ({}, count(without(BELL, 30)), ["days_missed"]),
    "flood": ({}, count(without(BELL, *range(20, 41))), ["much_missed"]),
    "filled": ({"weir": {"fill_outages": True}}, count(without(BELL, 30)), []),
    "filled-and-cut": (
        FINISHED | {"weir": {"fill_outages": True}},
        count(without(BELL, 15)[:33]),
        ["stopped_early"],
    ),
    "lull": (
        FINISHED,
        count(BELL) + count(TWO_RUNS, 2018) + count(TWO_RUNS, 2019),
        ["stopped_early"],
    ),
    "estimated": (
        {},
        count(BELL[:28]) + count(BELL[28:], first=28, count_type="estimated"),
        ["much_estimated"],
    ),
    "accepted": (accepting("stopped_early"), count(BELL[:31]), []),
    "accepted-for-coho": (
        accepting("stopped_early", species="coho"),
        count(BELL[:31]),
        ["stopped_early"],
    ),
    "zeros-to-come": ({}, count(BELL[:31] + [0] * 30), ["ends_in_zeros", "season_under_way"]),
    "zeros-before": ({}, count([0] * 25 + BELL[25:]), ["sudden_zeros"]),
    "zeros-at-peak": ({}, count(BELL[:27] + [0] * 6 + BELL[33:]), ["sudden_zeros"]),
    "zeros-in-the-tail": ({}, count(BELL[:50] + [0] * 6 + BELL[56:]), []),
    "zeros-into-the-tail": (
        {},
        count(BELL[:33] + [0] * 14 + [6, 6, 6, 3, 1] + [0] * 7),
        ["sudden_zeros"],
    ),
    "zero-for-a-flood": (
        {},
        count(BELL[:30]) + count([0], first=30, comment="Weir out") + count(BELL[31:], first=31),
        ["sudden_zeros"],
    ),
    "flooded": ({}, remarked("Weir flooded, not fish tight", 28, 29), ["fish_got_past"]),
    "pulled": ({}, remarked("Pickets pulled for high water", 30), ["fish_got_past"]),
    "flooded-in-the-tail": ({}, remarked("Overtopped, partial count", 58), []),
    "routine": ({}, remarked("Pickets pulled to pass fish; weir not overtopped", 30), []),
    "interpolated": (
        {},
        remarked("Estimated by interpolation", *range(26, 34)),
        ["much_estimated"],
    ),
    "holding": ({}, remarked("An estimated 200 fish below", *range(26, 34)), []),
    "jacks-go-on": (
        {},
        count(BELL[:27]) + count(BELL[35:], first=35) + count([5] * 61, stage="jack"),
        ["sudden_zeros"],
    ),
    "two-weirs": ({}, count(BELL, source_file="a") + count(BELL, source_file="b"), []),
    "one-weir-stops": (
        {},
        count(BELL, source_file="a") + count(BELL[:25], source_file="b"),
        ["station_missing"],
    ),
    "no-years-to-fill-by": (
        {"weir": {"fill_tails": True}},
        count(BELL[22:]),
        ["started_late", "tails_not_filled"],
    ),
    "accepted-in-mid-run": (
        accepting("stopped_early") | {"finished": None},
        count(BELL[:31]) + SOUND_YEARS,
        ["season_under_way"],
    ),
    "rare-species": ({}, count(BELL) + RARE, []),
    "coho-to-come": ({}, count(BELL) + count(BELL[:31], first=30, species="coho"), []),
    "teaching": (
        {},
        count(BELL)
        + count(BELL[:31], 2015)
        + count(without(BELL, *range(20, 41)), 2016)
        + count(without(BELL, *range(31, 36)), 2013)
        + count([0] * 5 + [30] * 3 + [0] * 7, 2014)
        + SOUND_YEARS,
        [],
    ),
    "history": (
        {},
        count(BELL[:31]) + SOUND_YEARS + count(BELL[:39], 2016),
        ["season_under_way", "stopped_early"],
    ),
}


@pytest.fixture(scope="module")
def db():
    seasons = [
        {"site": f"s{n}", "year": year} | (settings if year == 2020 else {})
        for n, (settings, rows, _) in enumerate(CASES.values())
        for year in {row["year"] for row in rows}
    ]
    counts = [row | {"site": f"s{n}"} for n, case in enumerate(CASES.values()) for row in case[1]]
    figures = [row | {"site": site("history")} for row in published(2015, escapement=4000)]
    return season(seasons=seasons, weir_daily=counts, annual_record=figures)


def site(name):
    return f"s{list(CASES).index(name)}"


def of(db, name, query, species="sockeye"):
    """The rows of a query that ends in a where clause, for one case."""
    return table(db, f"{query} and site = '{site(name)}' and species = '{species}' order by all")


CAUTIONS = (
    "select code from caveat where figure = 'escapement' and level = 'caution' and year = 2020"
)


@pytest.mark.parametrize("name", CASES)
def test_the_cautions_on_a_count(db, name):
    expected = CASES[name][2]
    assert [code for (code,) in of(db, name, CAUTIONS)] == expected
    query = "select escapement_status, provisional, is_minimum from run_summary where year = 2020"
    assert of(db, name, query) == [
        (
            "caution" if expected else "ok",
            "season_under_way" in expected,
            bool({"short_count", "much_missed"} & set(expected)),
        )
    ]


def test_each_species_is_judged_alone(db):
    assert of(db, "coho-to-come", CAUTIONS, "coho") == [("stopped_early",)]
    # The weir counted sockeye on all the days that list no chum.
    assert of(db, "rare-species", CAUTIONS, "chum") == []


def test_an_accepted_caution_is_a_note_with_its_reason(db):
    ((note,),) = of(db, "accepted", "select note from official_escapement where true")
    assert note.startswith("More may have come after the count stopped on 1 July")
    assert note.endswith("Accepted: The lake is shut.")


def test_only_whole_years_teach_timing(db):
    query = "select earlier_year from earlier_run where year = 2020"
    assert of(db, "teaching", query) == [(2017,), (2018,), (2019,)]


def test_a_provisional_year_is_not_ranked_or_averaged_and_a_doubtful_one_is_named(db):
    ranks = "select escapement_rank, escapement_years from annual_run where year = 2020"
    assert of(db, "history", ranks) == [(None, 5)]
    query = "select years, mean, status, note from run_period where period = 'all years'"
    assert of(db, "history", f"{query} and year = 2020 and quantity = 'escapement'") == [
        (
            5,
            pytest.approx((4000 + sum(BELL[:39]) + 3 * sum(BELL)) / 5),
            "caution",
            "The escapement of 2016 is in doubt: the count stopped before the run did.",
        )
    ]
    query = "select code, from_figure, from_year from caveat where figure = 'rank' and year = 2019"
    assert of(db, "history", query) == [("stopped_early", "escapement", 2016)]
