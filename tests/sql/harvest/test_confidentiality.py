import datetime
import math
import random
from collections import defaultdict
from itertools import combinations

import numpy as np
from pytest import approx

from tests.sql.random_surveys import FIRST_DAY, random_surveys
from tests.support import given, row, rows


def parties(*days_and_gears):
    """A party for each (day, gear); the nth caught 2^n, so a sum says who is in it."""
    return [
        {"date": FIRST_DAY + datetime.timedelta(day), "gear": gear, "harvest": 2**n}
        for n, (day, gear) in enumerate(days_and_gears)
    ]


def published(db, view):
    return [r["estimate"] for r in rows(db, f"from {view} order by 4")]


def test_small_days_and_weeks_join_a_neighbour():
    days = [0, 1, 1, 2, 2, 2, 3, 7, 14, 14, 15, 21]
    db = given(interview=parties(*((day, "rod") for day in days)))
    assert published(db, "public_harvest_by_week") == [127, 4095 - 127]
    assert published(db, "public_harvest_by_day") == [7, 120, 4095 - 127]


def test_small_gears_are_merged():
    gears = ["dip net", "rod", "rod", "seine", "seine", "seine"]
    db = given(interview=parties(*((0, gear) for gear in gears)))
    assert db.execute(
        "select gear, merged, estimate from public_harvest_by_gear order by gear"
    ).fetchall() == [("dip net, rod", True, 7), ("seine", False, 56)]


def test_gears_are_withheld_where_a_week_less_a_gear_is_one_party():
    first_week = [(0, "seine")] * 3 + [(0, "rod")]
    db = given(interview=parties(*first_week, *[(7, "rod")] * 3))
    assert published(db, "public_harvest_by_week") == [15, 112]
    assert published(db, "public_harvest_by_gear") == [None, None]


def test_a_season_of_two_parties_is_withheld_unless_the_setting_allows():
    two = parties((0, "rod"), (7, "seine"))
    db = given(interview=two)
    for view in ("public_harvest", *(f"public_harvest_by_{x}" for x in ("day", "week", "gear"))):
        assert db.execute(f"select estimate, withheld from {view}").fetchall() == [(None, True)]
    assert row(db, "from harvest_estimate")["estimate"] == 3
    db = given(seasons=[{"harvest": {"min_parties": 1}}], interview=two)
    assert (
        published(db, "public_harvest_by_day") == published(db, "public_harvest_by_gear") == [1, 2]
    )


def test_the_published_lower_limit_does_not_give_away_the_reported_catch():
    missed = {"date": FIRST_DAY, "gear": "rod", "interviewed": False}
    db = given(interview=[*parties(*[(0, "rod")] * 2, (0, "seine")), missed])
    assert row(db, "from harvest_estimate")["ci_low"] == 7
    assert db.execute("select estimate, ci_low from public_harvest").fetchall() == [(8.5, 0)]


def weekly_records(*weeks):
    return [
        {"quantity": quantity, "value": value, "start_date": FIRST_DAY + datetime.timedelta(7 * n)}
        for n, week in enumerate(weeks)
        for quantity, value in zip(("parties_interviewed", "reported_harvest"), week, strict=True)
    ]


def test_published_weeks_are_merged_too():
    db = given(annual_record=weekly_records((4, 1), (1, 20), (3, 300), (2, 4000)))
    assert db.execute(
        "select first_week, last_week, reported from public_reported_harvest order by 1"
    ).fetchall() == [(28, 28, 1), (29, 31, 4320)]


def test_published_weeks_of_unknown_or_too_few_parties_are_withheld():
    db = given(annual_record=weekly_records((None, 10), (1, 20)))
    assert db.execute("select reported from public_reported_harvest").fetchall() == [(None,)]


def by_survey(db, query):
    groups = defaultdict(list)
    for record in rows(db, query):
        groups[record["site"], record["species"]].append(record)
    return groups


def with_designs(tables, seed):
    """The surveys, with strata, known totals or a fishery above the weir at three sites in four."""
    draw = random.Random(seed)
    chance = defaultdict(draw.random)
    design = {s["site"]: n // 2 % 4 for n, s in enumerate(tables["seasons"])}
    for day in tables["fishery_day"]:
        if design[day["site"]] == 1:
            day |= {"stratum": draw.choice("ab"), "parties": draw.choice([None, 5])}
    for record in tables["interview"]:
        own = chance[record["site"], record["party"]]
        record["is_total"] = design[record["site"]] == 2 and own < 0.3
        record["above_weir"] = design[record["site"]] == 3 and own < 0.4
    return tables


def test_no_sum_or_difference_of_published_cells_gives_away_two_parties():
    db = given(**with_designs(random_surveys(240, seed=1), seed=1))
    cells = "from public_harvest{} where estimate is not null"
    totals, days, weeks, gears = (
        by_survey(db, cells.format(view)) for view in ("", "_by_day", "_by_week", "_by_gear")
    )
    assert sum(len(blocks) > 1 for blocks in gears.values()) > 40
    above = by_survey(db, "from harvest_total where above_weir > 0 and not above_weir_confidential")
    assert len(above) > 20
    samples = by_survey(db, "from harvest_party where harvest is not null and parties > 0")
    for survey, sample in samples.items():
        # Each published figure as a weighted sum of the parties' catches.
        figures = [(c, [p["weight"] for p in sample]) for c in totals[survey]]
        for blocks, weight in ((days, "party_weight"), (weeks, "weight")):
            figures += [
                (c, [p[weight] * (c["start_date"] <= p["date"] <= c["end_date"]) for p in sample])
                for c in blocks[survey]
            ]
        figures += [
            (c, [p["weight"] * (p["gear"] in c["gear"].split(", ")) for p in sample])
            for c in gears[survey]
        ]
        figures += [
            ({"estimate": c["above_weir"]}, [p["weight"] * p["above_weir"] for p in sample])
            for c in above[survey]
        ]
        reported = sum(p["harvest"] for p in sample)
        figures += [
            ({"estimate": reported}, [1] * len(sample))
            for c in totals[survey]
            if c["ci_low"] == reported and reported and c["se"]
        ]
        if not figures:
            continue
        sums = np.array([weights for _, weights in figures])
        assert sums @ [p["harvest"] for p in sample] == approx([c["estimate"] for c, _ in figures])
        # Some combination rests on a pair alone if and only if dropping the pair loses rank.
        rank = np.linalg.matrix_rank(sums)
        assert len(sample) >= 3
        for pair in combinations(range(len(sample)), 2):
            assert np.linalg.matrix_rank(np.delete(sums, pair, axis=1)) == rank, survey


def test_thin_surveys_give_no_nan_and_no_estimate_below_the_reported_catch():
    db = given(**with_designs(random_surveys(160, seed=2), seed=2))
    for (view,) in db.execute("select schema_name || '.' || name from meta.model").fetchall():
        for record in db.execute(f"from {view}").fetchall():
            assert all(math.isfinite(v) for v in record if isinstance(v, float)), view
    for total in rows(db, "from harvest_estimate"):
        assert (total["estimate"] is None) == (total["status"] == "not_estimable")
        assert total["status"] == "ok" or total["note"]
        assert total["estimate"] is None or total["estimate"] >= (total["reported"] or 0) - 1e-9
