"""Ages, sexes and hatchery marks, weighted by strata of the harvest and the escapement."""

import math
from collections import defaultdict

import pytest
from pytest import approx

from tests.sql.age.test_age_and_length import fish, passage, week
from tests.sql.harvest.test_harvest_estimate import day
from tests.support import given, rows

PLAIN = {"finite_population": False}


def read(number, marked, of, source="harvest", brood_year=2016):
    common = {"date": week(number), "source": source}
    return [
        common | {"marked": True, "n_fish": marked, "brood_year": brood_year},
        common | {"marked": False, "n_fish": of - marked},
    ]


def caught(*weeks, **more):
    common = {"is_total": True, "n_parties": 5} | more
    return [common | {"date": week(n), "harvest": total} for n, total in enumerate(weeks)]


def published(year=2020, **figures):
    return [{"year": year, "quantity": name, "value": value} for name, value in figures.items()]


def shares(year, ages):
    return [
        {"year": year, "quantity": "age_proportion", "age": age, "value": share}
        for age, share in ages.items()
    ]


def with_jacks(adults, jacks):
    return [*passage(adults), {"date": week(0), "count": jacks, "stage": "jack"}]


TWO_WEEKS = {"interview": caught(900, 100), "otolith": read(0, 5, 50) + read(1, 45, 50)}
GAP = {"interview": caught(900, 100, 1000), "otolith": TWO_WEEKS["otolith"]}
ADULTS = [fish("1.2", 30, date=week(0)), fish("1.3", 10, date=week(0))]
# In each week 2 of 4 parties were interviewed: 80 fish with V = 800, and 20 with V = 32.
SURVEYED = [
    {"date": week(n), "harvest": catch, "interviewed": catch is not None}
    for n, catches in enumerate([(10, 30, None, None), (3, 7, None, None)])
    for catch in catches
]
SEASONS = {
    "weeks": TWO_WEEKS,
    "pooled": TWO_WEEKS | {"settings": {"otoliths": {"method": "pooled"}}},
    "nearest": GAP,
    "last-years-strata": TWO_WEEKS | {"settings": {"otoliths": {"harvest_strata": [week(-51)]}}},
    "left-out": GAP
    | {"settings": {"otoliths": PLAIN | {"unsampled": "leave_out", "divisor": "n"}}},
    "own-strata": {
        "interview": caught(900, 100, 500),
        "otolith": read(0, 5, 50) + read(1, 45, 50) + read(2, 1, 4),
        "settings": {"otoliths": {"harvest_strata": [week(2)]}},
    },
    "surveyed": {
        "interview": SURVEYED,
        "otolith": read(0, 5, 20) + read(1, 10, 20),
        "asl_sample": [
            fish(age, n, date=week(number), source="harvest")
            for number, age, n in [(0, "1.2", 5), (0, "1.3", 15), (1, "1.2", 10), (1, "1.3", 10)]
        ],
        "settings": {"otoliths": PLAIN, "ages": PLAIN},
    },
    # Four of 14 days, all of one stratum, are sampled. Each gave 10 fish, so the total is exact.
    "long-stratum": {
        "fishery_day": [
            {"date": day(n), "sampled": n in (0, 1, 7, 8), "stratum": "bay"} for n in range(14)
        ],
        "interview": [{"date": day(n), "harvest": 10} for n in (0, 1, 7, 8)],
        "otolith": read(0, 0, 20) + read(1, 20, 20),
    },
    "no-marks": {"otolith": read(0, 0, 50)},
    "two-sources": {
        "weir_daily": passage(8000, 900, 100),
        "annual_record": published(harvest=1000),
        "otolith": read(0, 160, 400) + read(2, 5, 100, "escapement"),
    },
    "no-totals": {"otolith": read(0, 160, 400) + read(2, 5, 100, "escapement")},
    "harvest-alone": TWO_WEEKS | {"weir_daily": passage(4000)},
    "few-parties": {
        "interview": [*caught(900), {"date": week(1), "harvest": 100}],
        "otolith": TWO_WEEKS["otolith"],
    },
    "above": {
        "weir_daily": passage(1000),
        "interview": caught(100, above_weir=False) + caught(300, above_weir=True),
        "otolith": read(0, 20, 40) + read(0, 4, 40, "escapement"),
        "asl_sample": ADULTS,
    },
    "fallback": {
        "weir_daily": [*passage(1000), {"date": week(0), "count": 200, "count_type": "downstream"}],
        "interview": caught(100),
        "asl_sample": [*ADULTS, fish("1.3", 40, source="harvest")],
    },
    "adults": {
        "weir_daily": with_jacks(700, 500),
        "asl_sample": ADULTS,
        "annual_record": published(harvest=100),
    },
    "jacks": {"weir_daily": with_jacks(700, 500), "asl_sample": [*ADULTS, fish("1.1", 20)]},
    "declared": {
        "weir_daily": with_jacks(700, 500),
        "asl_sample": ADULTS,
        "settings": {"ages": {"jacks_sampled": True}},
    },
    "few-jacks": {
        "weir_daily": with_jacks(500, 500),
        "asl_sample": [fish("1.3", 70, date=week(0)), fish("1.1", 30, date=week(0))],
    },
    "age-three": {
        "weir_daily": [row | {"species": "chinook"} for row in with_jacks(700, 300)],
        "asl_sample": [fish(age, n, species="chinook") for age, n in [("3", 30), ("4", 70)]],
    },
    "one-day": {"asl_sample": ADULTS},
    "unlike-published": {
        "asl_sample": [fish("1.2", 30), fish("1.3", 10)],
        "annual_record": shares(2020, {"1.2": 0.5, "1.3": 0.5}),
    },
    "tallies": {
        "weir_daily": [
            {"date": day(7 * n + 3), "end_date": day(7 * n + 9), "count": 100} for n in range(6)
        ],
        "asl_sample": [*ADULTS, fish("1.3", 10, date=week(1))],
    },
    "three-days": {"interview": caught(100), "annual_record": published(harvest=1000)},
    "unaged": {
        "weir_daily": passage(900, 100),
        "asl_sample": [
            fish(None, n, sex=sex, date=week(number))
            for number, sex, n in [
                (0, "male", 30),
                (0, "female", 10),
                (1, "female", 40),
                (1, "unknown", 9),
            ]
        ],
    },
    "mixed": {
        "asl_sample": [fish("1.3", 20), fish("2.2", 10), fish("5", 10), fish("4", 60)],
        "annual_record": [
            *published(escapement=1000),
            *published(2019, escapement=500),
            *shares(2019, {"1.2": 0.2, "1.3": 0.5, "2.2": 0.3}),
        ],
    },
}
VIEWS = """hatchery_contribution hatchery_return hatchery_share_caveat harvest_by_age
    escapement_by_age annual_age age_period sex_composition sample_caveat run_summary"""


@pytest.fixture(scope="module")
def found():
    """A function that gives a site's rows of a view that have certain values."""
    tables = defaultdict(list)
    for site, season in SEASONS.items():
        for table, records in ({"settings": {}} | season).items():
            if table == "settings":
                tables["seasons"].append({"site": site, "weir": {"absent_days": "zero"}} | records)
            else:
                tables[table] += [record | {"site": site} for record in records]
    tables["seasons"].append({"site": "mixed", "year": 2019})
    db = given(**tables)
    views = {view: rows(db, f"from {view} order by all") for view in VIEWS.split()}

    def select(view, site, **equal):
        equal = {"site": site, "year": 2020} | equal
        return [r for r in views[view] if all(r[name] == value for name, value in equal.items())]

    return select


def own_cautions(found, site):
    caveats = found("hatchery_share_caveat", site, subject="all", level="caution", from_figure=None)
    return {caveat["code"] for caveat in caveats}


@pytest.mark.parametrize(
    ("site", "method", "share", "hatchery_fish", "cautions"),
    [
        ("weeks", "weighted", 0.18, 180, ""),
        ("pooled", "pooled", 0.5, None, "pooled_differs"),
        ("last-years-strata", "weighted", 0.5, 500, "setting_not_used"),
        ("nearest", "weighted", 0.54, 90 + 990, "run_not_sampled"),
        ("left-out", "weighted", 0.18, 180, "run_not_sampled"),
        ("own-strata", "weighted", 625 / 1500, 500 + 125, "small_sample"),
        ("two-sources", "weighted", 0.085, 400 + 450, ""),
        ("no-totals", "pooled", 0.33, None, "sources_pooled"),
        ("harvest-alone", "weighted", 0.18, 900, "source_not_sampled"),
        ("above", "weighted", 150 / 1100, 50 + 100, ""),
    ],
)
def test_hatchery_fish_in_the_run(found, site, method, share, hatchery_fish, cautions):
    (run,) = found("hatchery_contribution", site, source="all")
    assert (run["method"], run["proportion"]) == (method, approx(share))
    assert run["fish"] == approx(hatchery_fish)
    assert own_cautions(found, site) == set(cautions.split())


def test_the_variance_follows_the_settings_and_the_pooled_share_stays(found):
    (ours,) = found("hatchery_contribution", "weeks", source="harvest")
    assert ours["fish_se"] ** 2 == approx(0.09 / 49 * (900 * 850 + 100 * 50))
    assert (ours["pooled_proportion"], ours["status"]) == (0.5, "ok")
    (theirs,) = found("hatchery_contribution", "left-out", source="harvest")
    assert theirs["fish_se"] ** 2 == approx(0.09 / 50 * (900**2 + 100**2))
    assert "The harvest of week 30 is left out" in theirs["note"]


def test_an_estimated_harvest_adds_goodmans_variance_to_marks_and_ages_alike(found):
    strata = [(80, 800, 0.25, 0.1875 / 19), (20, 32, 0.5, 0.25 / 19)]
    variance = sum(N * N * v + p * p * V - v * V for N, V, p, v in strata)
    (marks,) = found("hatchery_contribution", "surveyed", source="harvest")
    (ages,) = found("harvest_by_age", "surveyed", method="weighted", sex="all", age="1.2")
    assert (marks["fish"], marks["fish_se"] ** 2) == approx((30, variance))
    assert (ages["estimate"], ages["se"] ** 2) == approx((30, variance))
    of_share = sum(N * N * v + (p - 0.3) ** 2 * V - v * V for N, V, p, v in strata)
    assert marks["se"] == approx(math.sqrt(of_share) / 100)


def test_the_weeks_of_a_long_stratum_are_uncertain_though_its_total_is_not(found):
    # The sampled days have 0, 0, 10 and 10 hatchery fish: N (N - n) s2 / n, with the divisor n.
    (marks,) = found("hatchery_contribution", "long-stratum", source="harvest")
    assert (marks["fish"], marks["fish_se"] ** 2) == approx((70, 14 * 10 * 25 / 4))


def test_finding_no_marks_still_gives_an_upper_limit(found):
    (marks,) = found("hatchery_contribution", "no-marks", source="all")
    assert (marks["ci_low"], marks["ci_high"]) == approx((0, 1.96**2 / (50 + 1.96**2)), abs=1e-5)


def test_a_broods_return_adds_the_harvest_and_the_escapement(found):
    (brood,) = found("hatchery_return", "two-sources")
    variance = 1000**2 * 0.24 / 399 + 9000**2 * 0.0475 / 99
    assert (brood["returns"], brood["se"] ** 2) == approx((850, variance))


def test_weights_that_would_give_away_a_party_are_flagged(found):
    flags = [
        found("hatchery_contribution", s, source="harvest")[0] for s in ("weeks", "few-parties")
    ]
    assert [flag["confidential"] for flag in flags] == [False, True]


def by_age(records, column):
    return {record["age"]: record[column] for record in records}


def test_jacks_take_ages_only_where_they_were_sampled(found):
    def ages(site):
        return found("escapement_by_age", site, method="pooled", sex="all")

    assert by_age(ages("adults"), "estimate") == approx({"1.2": 525, "1.3": 175})
    assert "adults alone" in ages("adults")[0]["note"]
    assert by_age(ages("jacks"), "estimate") == approx({"1.1": 400, "1.2": 600, "1.3": 200})
    assert by_age(ages("declared"), "estimate") == approx({"1.2": 900, "1.3": 300})
    assert by_age(found("annual_age", "adults"), "terminal_run") == approx({"1.2": 600, "1.3": 200})


@pytest.mark.parametrize(
    ("site", "cautions"),
    [
        ("adults", ""),
        ("jacks", ""),
        ("few-jacks", "jacks_in_doubt"),
        ("age-three", "jacks_in_doubt"),
        ("one-day", "run_not_sampled"),
        ("unlike-published", "differs_from_published"),
        ("tallies", "run_not_sampled"),
    ],
)
def test_scales_that_may_not_stand_for_the_run(found, site, cautions):
    own = found("sample_caveat", site, figure="age", level="caution", from_figure=None)
    assert {caveat["code"] for caveat in own} == set(cautions.split())


def test_a_survey_of_under_half_the_published_harvest_gives_way(found):
    assert [run["harvest"] for run in found("run_summary", "three-days")] == [1000]


def test_the_run_by_age_counts_harvest_above_the_weir_once(found):
    assert by_age(found("annual_age", "above"), "terminal_run") == approx({"1.2": 825, "1.3": 275})


def test_fish_that_fell_back_have_the_ages_of_the_escapement(found):
    assert by_age(found("annual_age", "fallback"), "terminal_run") == approx(
        {"1.2": 600, "1.3": 300}
    )


def test_unaged_fish_give_a_sex_ratio(found):
    females = found("sex_composition", "unaged", sex="female")
    assert {r["method"]: r["proportion"] for r in females} == approx(
        {"pooled": 50 / 80, "weighted": 0.9 * 0.25 + 0.1}
    )


def test_total_and_european_ages_are_summed_by_total_age(found):
    season = found("annual_age", "mixed")
    assert by_age(season, "escapement") == approx({"4": 600, "5": 400})
    assert by_age(season, "brood_year") == {"4": 2016, "5": 2015}
    assert {r["freshwater_age"] for r in season} == {None}
    assert by_age(found("age_period", "mixed", last_year=2020), "mean") == approx(
        {"4": 0.4, "5": 0.6}
    )
    assert by_age(found("annual_age", "mixed", year=2019), "escapement")["2.2"] == approx(150)
