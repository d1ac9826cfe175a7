"""Ready-made returns, percentiles and forecasts, worked by hand."""

import math

import pytest
from pytest import approx

from tests.sql.caveat.test_counts import BELL, count
from tests.sql.caveat.test_inheritance import stock
from tests.sql.studies import FOLDERS, published, table
from tests.support import given, row

TENS = [100 * k for k in range(1, 12)]  # its pth percentile is 100 + 10p


def at(site, records):
    return [record | {"site": site} for record in records]


def aged(year, quantity, fish):
    return [{"year": year, "quantity": quantity, "age": a, "value": n} for a, n in fish.items()]


def series(site, escapements, rate=0.2, method=None):
    records = []
    for year, fish in enumerate(escapements, 2000):
        records.append({"year": year, "quantity": "escapement", "value": fish, "method": method})
        records += published(year, harvest=fish * rate / (1 - rate)) if rate else []
    return at(site, records)


def siblings(site, last=1.0):
    """Age 5 is ten times the root of age 4, but for the last year's, which is `last` times that."""
    fours = {year: (10 + 3 * (year % 4)) ** 2 for year in range(2000, 2016)}
    records = []
    for year in range(2001, 2016):
        five = 10 * math.sqrt(fours[year - 1]) * (last if year == 2015 else 1)
        records += aged(year, "run_at_age", {"4": fours[year], "5": five})
    return at(site, records)


RECORDS = [
    *at("totals", [r for y in (1982, 1983) for r in published(y, escapement=50, brood_returns=y)]),
    *at("totals", published(1983, broodstock=10) + published(1984, escapement=70)),
    # A spreadsheet, with its sums of unfinished broods and a zero for a year to come.
    *at("sheet", aged(2000, "brood_returns", {"4": 10, "5": 20})),
    *at("sheet", aged(2001, "brood_returns", {"5": 40})),
    *at("sheet", aged(2002, "brood_returns", {"4": 50, "5": 0})),
    *at("sheet", published(2000, brood_returns=31) + published(2002, brood_returns=50)),
    *at("one-age", aged(2000, "brood_returns", {"4": 10}) + aged(2001, "brood_returns", {"4": 9})),
    *at("one-age", published(2000, brood_returns=100)),
    *at("scales", aged(2004, "run_at_age", {"4": 1, "5": 3}) + published(2004, total_run=800)),
    *at("scales", aged(2005, "age_proportion", {"1.2": 0.9, "1.3": 0.1})),
    *at("scales", published(2005, escapement=100, total_run=500)),
    *series("weir", TENS, method="Weir count"),
    *series("aerial", TENS, method="peak aerial survey"),
    *series("unsaid", TENS, rate=None),
    *series("declared", [5, *TENS], method="aerial"),
    *series("middling", [fish + 100 for fish in TENS]),
    *series("flat", [fish + 1000 for fish in TENS], method="foot"),
    *series("fished", TENS, rate=0.4),
    *series("short", TENS[:4]),
    *series("minimum", TENS, method="weir"),
    {"site": "minimum", "year": 2011, "quantity": "escapement", "value": 1, "note": "A minimum."},
    *siblings("exact"),
    *siblings("surprise", last=2),
    *series("doubted", range(10, 110, 10)),
    *siblings("doubted"),
    *siblings("failure"),
    *at("failure", aged(2016, "run_at_age", {"4": 0, "5": 190})),
    *stock("sound"),
    *stock("cut", but={2010}),
    *stock("under-way", but={2020}),
]
ACCEPT = {"code": "stopped_early", "figure": "spawner_recruit", "reason": "It moves nothing."}
SEASONS = [
    {"site": "totals", "year": 1983},
    {
        "site": "declared",
        "history": {"review": {"counted_by": "tower", "first_brood_year": 2001}},
    },
    {"site": "cut", "year": 2010},
    {"site": "cut", "year": 2020, "accept": [ACCEPT]},
    {"site": "under-way"},
    {"site": "doubted", "year": 2010, "finished": True},
]


@pytest.fixture(scope="module")
def db():
    counts = at("cut", count(BELL[:39], 2010)) + at("under-way", count(BELL[:31]))
    counts += at("doubted", count(BELL[:39], 2010))
    folders = dict.fromkeys([*FOLDERS, "goal"])
    return given(folders, seasons=SEASONS, annual_record=RECORDS, weir_daily=counts)


def test_ready_made_returns_are_kept_and_unfinished_ones_are_not(db):
    query = """
        select site, year, brood_year, returns from brood_table
        where site in ('totals', 'sheet', 'one-age', 'scales') order by all"""
    assert table(db, query) == [
        ("one-age", 2005, 2000, 100),
        ("one-age", 2005, 2001, None),
        ("scales", 2005, 1999, None),
        ("scales", 2005, 2000, approx(800 / 4 + 500 / 10)),
        ("scales", 2005, 2001, None),
        ("sheet", 2006, 2000, 31),
        ("sheet", 2006, 2001, None),
        ("sheet", 2006, 2002, None),
        ("totals", 1984, 1982, 1982),
        ("totals", 1984, 1983, 1983),
    ]
    query = "select spawners, returns_per_spawner from brood_table where brood_year = 1983"
    assert table(db, query) == [(40, 1983 / 40)]


@pytest.mark.parametrize(
    ("site", "limits", "codes"),
    [
        ("weir", (250, 750), []),
        ("aerial", (300, 700), []),
        ("unsaid", (300, 700), ["count_kind_unknown", "harvest_rate_unknown"]),
        ("declared", (250, 750), []),
        ("middling", (250, 850), []),
        ("minimum", (250, 750), ["minimum_left_out"]),
        ("flat", (None, None), ["counts_too_alike"]),
        ("fished", (None, None), ["harvest_too_high"]),
        ("short", (None, None), ["no_estimate"]),
    ],
)
def test_percentiles(db, site, limits, codes):
    goal = row(db, "from percentile_goal where site = ?", site)
    assert (goal["goal_low"], goal["goal_high"]) == approx(limits)
    assert (goal["status"] == "not_estimable") == (limits[0] is None)
    found = table(db, f"select code from percentile_caveat where site = '{site}' order by 1")
    assert [code for (code,) in found] == codes


def test_a_forecast_uses_only_earlier_years(db):
    query = (
        "select * exclude (site, actual) from sibling_forecast where site = '{}' and year < 2016"
    )
    exact, surprise = (table(db, query.format(s) + " order by all") for s in ("exact", "surprise"))
    assert exact == surprise
    assert exact[0][0] == 2007  # after five pairs, from 2002 to 2006
    five = row(db, "from sibling_forecast where site = 'exact' and year = 2016 and age = '5'")
    assert (five["sibling"], five["forecast"], five["better"]) == (361, approx(190), "sibling")
    assert five["recent_average"] == approx((160 + 190 + 100 + 130 + 160) / 5)
    run = row(db, "from run_forecast where site = 'exact' and year = 2016")
    assert run["forecast"] == approx(190 + (361 + 100 + 169 + 256 + 361) / 5)
    # One of nine hindcasts was half the return, and Student's t is 2.262.
    five = row(db, "from sibling_forecast where site = 'surprise' and year = 2016 and age = '5'")
    assert (five["hindcasts"], five["forecast_error"]) == (9, approx(0.5 / 9))
    factor = math.exp(2.262 * math.log(321 / 161) / 3)
    assert five["ci_high"] == approx(five["forecast"] * factor, rel=0.001)


def test_a_sibling_far_outside_the_range_is_taken_at_its_end(db):
    five = row(db, "from sibling_forecast where site = 'failure' and year = 2017 and age = '5'")
    assert (five["forecast"], five["status"]) == (approx(100, rel=0.001), "caution")
    assert "far outside" in five["note"]


def test_doubts_follow_and_a_season_under_way_stays_out(db):
    query = "select site, broods, status from spawner_recruit where year = 2020 order by site"
    assert table(db, query) == [("cut", 23, "ok"), ("sound", 23, "ok"), ("under-way", 22, "ok")]
    sound = row(db, "from spawner_recruit where site = 'sound'")
    assert (sound["ln_alpha"], sound["beta"]) == approx((math.log(5), 0.0001), rel=0.01)
    query = "select site, level from caveat where figure = 'spawner_recruit' and from_year = 2010"
    assert sorted(table(db, query)) == [("cut", "note"), ("doubted", "caution")]
    assert table(db, "select last_year from percentile_goal where site = 'under-way'") == [(2019,)]
    query = "select figure from caveat where site = 'doubted' and code = 'stopped_early'"
    assert {("percentile_goal",), ("forecast",)} <= set(table(db, query))
    query = "select year from sibling_forecast where site = 'doubted' and note like '%of 2010%'"
    assert min(table(db, query)) == (2011,)
