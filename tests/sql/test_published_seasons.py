"""The weir, harvest, age and hatchery figures of the published reports."""

import pytest
from pytest import approx

from tests.support import row, rows


def sockeye(examples, view, site, where="true"):
    return row(examples, f"from {view} where site = ? and species = 'sockeye' and {where}", site)


def test_weir_counts(examples):
    klawock = sockeye(examples, "weir_season", "klawock")
    assert (klawock["total"], klawock["jacks"]) == (21_165, 3_155)
    coho = row(examples, "from weir_season where site = 'klawock' and species = 'coho'")
    assert (coho["adults"], coho["jacks"]) == (6_210, 2_566)
    klag = sockeye(examples, "weir_season", "klag")
    assert (klag["total"], round(klag["marking_rate"], 2)) == (17_178, 0.19)
    falls = sockeye(examples, "weir_season", "falls")
    assert (falls["adults"], falls["jacks"], falls["marked"]) == (818, 6, 458)
    assert not falls["whole_run"]


def test_klawock_harvest(examples):
    total = sockeye(examples, "harvest_estimate", "klawock")
    assert (round(total["estimate"]), total["design"]) == (6_681, "two-stage")
    weeks = rows(examples, "from public_harvest_by_week where site = 'klawock' order by start_date")
    assert [(round(w["estimate"]), round(w["se"]), w["se_is_lower_bound"]) for w in weeks] == [
        (628, 97, True),
        (1_807, 0, False),
        (2_589, 0, False),
        (1_657, 0, False),
    ]
    first = sockeye(examples, "public_harvest_by_day", "klawock", "start_date = '2008-07-07'")
    assert (round(first["estimate"]), first["parties_missed"]) == (222, 2)


def test_falls_harvest(examples):
    total = sockeye(examples, "harvest_estimate", "falls")
    assert (round(total["estimate"]), total["se"], total["parties_unestimated"]) == (1_346, None, 3)
    where = "where site = 'falls' and species = 'sockeye'"
    assert examples.execute(
        f"select gear, estimate, se from public_harvest_by_gear {where} order by gear"
    ).fetchall() == [
        ("gillnet", 311.25, None),
        ("rod", 0, 0),
        ("seine", 1_035, 0),
        ("unknown", None, None),
    ]
    assert examples.execute(
        f"select first_week, last_week, reported from public_reported_harvest {where} order by 1"
    ).fetchall() == [(27, 28, 560), (29, 29, 373), (30, 34, 401)]


def test_klag_harvest(examples):
    where = "where site = 'klag' and species = 'sockeye'"
    gears = rows(examples, f"from public_harvest_by_gear {where} order by gear")
    assert [g["catch_per_hour"] for g in gears] == approx([37, 3, 45], abs=0.5)
    total = sockeye(examples, "harvest_estimate", "klag")
    assert (total["estimate"], total["hours"], total["status"]) == (2_900, 108, "ok")


@pytest.mark.parametrize(
    ("site", "age", "brood_year", "n", "percent", "se"),
    [
        ("klawock", "1.2", 2004, 245, 44.1, 2.1),
        ("falls", "1.3", 2004, 167, 32.7, 2.1),
        ("kanalku", "1.3", 2001, 10, 3.2, 1.0),
        ("sitkoh", "1.2", 2002, 340, 66.9, 2.1),
        ("klag", "1.2", 2000, 318, 54.0, 2.1),
    ],
)
def test_age_composition(examples, site, age, brood_year, n, percent, se):
    found = sockeye(examples, "age_composition", site, f"sex = 'all' and age = '{age}'")
    assert (found["method"], found["brood_year"], found["n"]) == ("pooled", brood_year, n)
    assert (100 * found["proportion"], 100 * found["se"]) == approx((percent, se), abs=0.05)


def test_klag_ages_by_week_are_shown_as_published(examples):
    week = sockeye(examples, "age_by_week", "klag", "age = '1.2' and start_date = '2004-07-25'")
    assert (week["proportion"], week["passage"], week["origin"]) == (0.46, 8_382, "published")


def test_lengths_pooled_from_the_printed_sexes(examples):
    klag = sockeye(examples, "length_at_age", "klag", "sex = 'all' and age = '1.3'")
    assert (klag["mean_mm"], klag["se_mm"]) == approx((548.1, 2.0), abs=0.06)
    for sex, mean in (("male", (170 * 498 + 10 * 559) / 180), ("female", 485)):
        kanalku = sockeye(examples, "length_by_sex", "kanalku", f"aged_only and sex = '{sex}'")
        assert kanalku["mean_mm"] == approx(mean)


def test_klawock_hatchery_marks(examples):
    assert examples.execute(
        "select source, marked, analyzed, round(100 * se, 1) from hatchery_contribution "
        "where site = 'klawock' order by source"
    ).fetchall() == [("all", 93, 629, 1.4), ("escapement", 32, 224, 2.3), ("harvest", 61, 405, 1.8)]
    assert examples.execute(
        "select brood_year, marked from hatchery_by_brood "
        "where site = 'klawock' and source = 'all' order by 1"
    ).fetchall() == [(2002, 7), (2003, 31), (2004, 55)]
