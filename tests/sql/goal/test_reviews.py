"""Ready-made returns, percentiles and forecasts, worked by hand."""

import math

import pytest
from pytest import approx

from tests.sql.caveat.test_counts import BELL, count
from tests.sql.caveat.test_inheritance import stock
from tests.sql.studies import published, table
from tests.support import given, row
from warehouse.report.content.broods import age_history_table
from warehouse.report.season import Exhibits, Season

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


def totals(site, returns, notes=None):
    """1,000 spawners a year from 2000, and these returns."""
    records = series(site, [1000] * len(returns), rate=None)
    for year, fish in enumerate(returns, 2000):
        records += published(year, brood_returns=fish) if fish is not None else []
    notes = [{"year": y, "quantity": "footnote", "note": n} for y, n in (notes or {}).items()]
    return at(site, records + notes)


def sheet(site, changed):
    """Broods of 2000 to 2010 with 10 jacks, 400 fours and 600 fives, come back up to 2010."""
    records = series(site, [500] * 11, rate=None)
    for year in range(2000, 2011):
        cells = {age: n * (year + age <= 2010) for age, n in {3: 10, 4: 400, 5: 600}.items()}
        cells = {str(age): changed(year, age, n) for age, n in cells.items()}
        cells = {age: n for age, n in cells.items() if n is not None}
        records += aged(year, "brood_returns", cells)
        records += published(year, brood_returns=sum(cells.values()))
    return at(site, records)


def pinks(site, quantity, odd=1):
    """Runs on an exact Ricker curve, with alpha 5."""
    spawners = {year: 2000 * (1 + year % 5) * odd ** (year % 2) for year in range(1990, 2010)}
    records = []
    for year in range(1992, 2010):
        run = 5 * spawners[year - 2] * math.exp(-0.0001 * spawners[year - 2] + 0.001 * (year % 3))
        fish = run - spawners[year] * (quantity != "total_run")
        records += published(year, escapement=spawners[year], **{quantity: fish})
    return [record | {"site": site, "species": "pink"} for record in records]


def surveyed(site, harvests):
    """The siblings as escapements by age, with a harvest in some years."""
    records = [record | {"quantity": "escapement_at_age"} for record in siblings(site)]
    for year in range(2001, 2016):
        fish = sum(r["value"] for r in records if r["year"] == year)
        records += published(year, escapement=fish, **{"harvest": 50} if year in harvests else {})
    return at(site, records)


def ricker_totals(site, last=1.0, methods=("weir", "weir")):
    records = []
    for k in range(16):
        fish = 2000 * (1 + k % 5)
        returns = 5 * fish * math.exp(-0.0001 * fish + 0.01 * (-1) ** k) * (last if k == 15 else 1)
        records += [published(1960 + k, escapement=fish)[0] | {"method": methods[k // 8]}]
        records += published(1960 + k, brood_returns=returns)
    return at(site, records)


LATER = [
    record
    for year in (2011, 2012)
    for record in published(year, escapement=300, harvest=700)
    + aged(year, "age_proportion", {"4": 0.5, "5": 0.5})
]
HABITS = [
    *totals("zeros", [2000] * 6 + [0] * 4),
    *totals("noted", [2000] * 6 + [900], {2001: "Minimum count", 2003: "partial", 2006: "partial"}),
    *totals("oldest", [2000] * 5 + [900, 100, None, None, None]),
    *sheet("whole", lambda year, age, n: n),
    *sheet("leading", lambda year, age, n: n if year + age >= 2005 else None),
    *sheet("unsampled", lambda year, age, n: n * (year + age != 2007)),
    *sheet("rare", lambda year, age, n: None if (age == 3 and year % 2) or not n else n),
    *sheet("stray", lambda year, age, n: 77 if (year, age) == (2009, 5) else n),
    *at("stray", published(2015, harvest=0)),
    *sheet("later", lambda year, age, n: n) + at("later", LATER),
    *sheet("joined", lambda year, age, n: n) + at("joined", LATER),
    *series("no-ages", [100, 100]),
    *at("no-ages", aged(2000, "escapement_at_age", {"4": 40, "5": 60})),
    *at("no-ages", aged(2001, "escapement_at_age", {"4": 0, "5": 0})),
    *at("notation", aged(2000, "age_proportion", {"1.2": 0.3, "1.3": 0.7})),
    *at("notation", aged(2001, "age_proportion", {"4": 0.4, "5": 0.6})),
    *series("thin-catch", [900] * 5),
    *at(
        "thin-catch",
        aged(2003, "age_proportion", {"4": 1}) + aged(2004, "age_proportion", {"4": 1}),
    ),
    *at("tower", published(2020, alternative_escapement=6000)),
    *series("no-survey", [0, *TENS], method="weir"),
    *series("rated", TENS, rate=None),
    *at("rated", [r for year in range(2000, 2011) for r in published(year, harvest_rate=55)]),
    *ricker_totals("mixed", methods=("aerial", "weir")),
    *ricker_totals("unfinished", last=0.2),
    *pinks("pink", "harvest") + pinks("pink-run", "total_run"),
    *pinks("pink-sold", "commercial_harvest") + pinks("pink-lines", "total_run", odd=0.1),
    *surveyed("fished-early", range(2001, 2006)),
]
NOTES = {
    2000: "Partial fishery closure",
    2001: "Minimum size limit of 28 inches",
    2002: "Lower bound SEG adopted",
    2003: "Weir washed out; the missed days were interpolated",
    2004: "Weir washed out in August",
    2005: "An underestimate",
    2006: "Lower bound",
}
HARVESTS = [
    *totals("worded", [2000] * 7, NOTES),
    *series("sold-at-sea", TENS, method="weir"),
    *at("sold-at-sea", [r for y in range(2000, 2011) for r in published(y, harvest_rate=0.6)]),
    *surveyed("sold", range(2001, 2016)),
    *at("sold", [r for y in range(2001, 2016) for r in published(y, commercial_harvest=99)][8:]),
    *surveyed("catch-noted", range(2001, 2016)),
    {"site": "catch-noted", "year": 2009, "quantity": "footnote", "note": "Harvest incomplete"},
    *series("catch-blank", [100] * 3),
    *at("catch-blank", published(2003, escapement=100, total_run=100)),
    *ricker_totals("flown", methods=("Helicopter", "Mark-recapture")),
    *series("didson", TENS, method="DIDSON"),
]
RECORDS = [
    *HABITS,
    *HARVESTS,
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
    {"site": "thin-catch", "year": 2004},
    {"site": "tower"},
    {"site": "oldest", "year": 2010, "history": {"oldest_age": 5}},
    {"site": "joined", "year": 2012, "history": {"returns": "terminal_run"}},
    {"site": "doubted", "year": 2010, "finished": True},
]


@pytest.fixture(scope="module")
def db():
    counts = at("cut", count(BELL[:39], 2010)) + at("under-way", count(BELL[:31]))
    counts += at("doubted", count(BELL[:39], 2010))
    scales = {"site": "thin-catch", "year": 2004, "source": "harvest", "age": "1.2", "n_fish": 3}
    counts += at("tower", [day | {"se": 5} for day in count(BELL)])
    return given(seasons=SEASONS, annual_record=RECORDS, weir_daily=counts, asl_sample=[scales])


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
        ("didson", (250, 750), []),
        ("sold-at-sea", (None, None), ["harvest_too_high"]),
        ("aerial", (300, 700), []),
        ("unsaid", (300, 700), ["count_kind_unknown", "harvest_rate_unknown"]),
        ("declared", (250, 750), []),
        ("middling", (250, 850), []),
        ("minimum", (250, 750), ["minimum_left_out"]),
        ("no-survey", (250, 750), ["published_as_zero"]),
        ("rated", (None, None), ["harvest_too_high"]),
        ("zeros", (None, None), ["harvest_too_high"]),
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


@pytest.mark.parametrize(
    ("site", "last_year", "complete"),
    [
        ("zeros", 2009, range(2000, 2006)),
        ("noted", 2006, range(2000, 2006)),
        ("oldest", 2010, range(2000, 2005)),
        ("whole", 2010, range(2000, 2006)),
        ("leading", 2010, range(2001, 2006)),
        ("unsampled", 2010, [2000, 2001, 2004, 2005]),
        ("rare", 2010, range(2000, 2006)),
        ("stray", 2010, range(2000, 2006)),
        ("later", 2012, range(2000, 2006)),
        ("joined", 2012, range(2000, 2008)),
        ("no-ages", 2001, []),
    ],
)
def test_only_finished_broods_are_complete(db, site, last_year, complete):
    query = f"select year, brood_year from brood_total where site = '{site}' and complete"
    assert sorted(table(db, query)) == [(last_year, brood) for brood in complete]


def test_a_brood_says_why_it_is_incomplete(db):
    query = "select (site, brood_year), note from brood_table where not complete"
    notes = dict(table(db, query))
    assert "notes that its returns are incomplete" in notes["noted", 2006]
    assert "2011 and 2012 are left out" in notes["later", 2006]
    assert 'returns = "terminal_run"' in notes["later", 2006]
    query = "select brood_year from review_year where site = 'noted' and is_minimum order by 1"
    assert table(db, query) == [(2001,), (2003,)]
    query = "select actual from sibling_run where site = 'rare' and year = 2010 order by 1"
    assert table(db, query) == [(0,), (400,), (600,)]


def test_a_note_is_read_for_the_figure_that_it_means(db):
    query = "select brood_year from review_year where site = 'worded' and is_minimum order by 1"
    assert table(db, query) == [(2004,), (2005,), (2006,)]
    query = "select site, year, figure from published_warning where code = 'harvest_incomplete'"
    assert sorted(table(db, query)) == [
        ("catch-blank", 2003, "run_by_age"),
        ("catch-noted", 2009, "harvest"),
    ]


def test_a_forecast_says_that_it_leaves_out_the_commercial_catch(db):
    query = """
        select site, code from forecast_caveat
        where site in ('sold', 'catch-noted') and is_latest and code like 'harvest%' order by 1"""
    assert table(db, query) == [("catch-noted", "harvest_incomplete"), ("sold", "harvest_left_out")]


def test_pink_salmon_need_no_ages(db):
    query = "select site, broods, ln_alpha, beta from spawner_recruit where species = 'pink'"
    fit = (16, approx(math.log(5), rel=0.01), approx(0.0001, rel=0.01))
    sites = ("pink", "pink-lines", "pink-run", "pink-sold")
    assert sorted(table(db, query)) == [(site, *fit) for site in sites]


def test_the_series_is_judged_as_a_whole(db):
    codes = ("methods_mixed", "may_be_unfinished", "lines_differ")
    query = f"select site, code from curve_caveat where code in {codes}"
    assert sorted(table(db, f"{query} and figure = 'spawner_recruit'")) == [
        ("flown", "methods_mixed"),
        ("mixed", "methods_mixed"),
        ("pink-lines", "lines_differ"),
        ("unfinished", "may_be_unfinished"),
    ]


def test_a_hindcast_is_not_of_a_measure_that_only_later_years_chose(db):
    # The harvest is known for 5 years from 2001, which is over half of the years until 2010.
    query = "select min(year) from forecast_fit where site = 'fished-early'"
    assert table(db, query) == [(2011,)]


def test_a_doubt_about_the_harvests_ages_reaches_its_broods_and_not_the_run(db):
    query = "select brood_year, status, note from brood_table where site = 'thin-catch' order by 1"
    sound, doubted = table(db, query)
    assert (sound, doubted[:2]) == ((1999, "ok", None), (2000, "caution"))
    assert doubted[2].startswith("The ages of the harvest of 2004 are in doubt")
    assert table(db, "select distinct status from annual_run where site = 'thin-catch'") == [
        ("ok",)
    ]


def test_a_sampled_count_is_the_reference_for_other_estimates(db):
    query = "select method, reference_method from method_comparison where site = 'tower' order by 1"
    assert table(db, query) == [("not stated", "weir count"), ("sampled_count", "weir count")]


def test_the_table_of_ages_keeps_total_ages_apart(db):
    exhibits = Exhibits()
    age_history_table(Season(db, "notation", 2001, exhibits, "", "sockeye"))
    shown = exhibits.tables["apx-age-history"]
    assert [cell.text for cell in shown.headings] == ["Year", "1.2", "1.3", "1", "4", "5"]
    assert shown.spanners[-1] == ("Total age",)
    assert [[cell.text for cell in line.cells] for line in shown.lines[:2]] == [
        ["2000", "0.30", "0.70", "1.00", "", ""],
        ["2001", "", "", "", "0.40", "0.60"],
    ]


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
