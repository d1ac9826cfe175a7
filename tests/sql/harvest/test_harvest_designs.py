"""Strata of the user's own, a calendar for each fishery, counts of parties and known totals."""

import math
from collections import defaultdict

import pytest
from pytest import approx

from tests.sql.harvest.test_harvest_estimate import CENSUS, day, party
from tests.support import given, rows


def days(numbers, sampled, **more):
    return [{"date": day(n), "sampled": n in sampled} | more for n in numbers]


def parties(number, catches, **more):
    return [party(number, fish, **more) for fish in catches]


def total(number, harvest, **more):
    return party(number, harvest, is_total=True, **more)


WEEKENDS, WEEKDAYS = [0, 6, 7, 13], [1, 2, 3, 4, 5, 8, 9, 10, 11, 12]
DAY_TYPES = (
    [
        p
        for n, fish in {0: 40, 6: 50, 7: 60, 13: 70, 2: 4, 4: 6, 9: 8, 10: 10, 11: 12}.items()
        for p in parties(n, [fish])
    ],
    days(WEEKENDS, WEEKENDS, stratum="weekend")
    + days(WEEKDAYS, [2, 4, 9, 10, 11], stratum="weekday"),
)
AREAS = days(range(4), [0, 1], stratum="north") + days(range(3), [1, 2], stratum="south")
IN_AREAS = [
    party(0, 10),
    party(1, 20, stratum="north"),
    party(1, 100, stratum="south"),
    party(2, 200, stratum="South"),
]
SPORT = parties(0, [1], fishery="sport", gear="rod") + parties(1, [3], fishery="sport", gear="rod")
NETS = {"fishery": "subsistence", "gear": "seine"}
SURVEYS = {
    "day-types": DAY_TYPES,
    "by-week": (*DAY_TYPES, {"harvest": {"strata_by_week": True}}),
    "areas": (IN_AREAS, AREAS),
    "area-blank": ([*IN_AREAS, party(1, 5)], AREAS),
    "area-unlisted": ([*IN_AREAS, party(1, 5, stratum="east")], AREAS),
    "areas-one-calendar": (
        parties(0, [2, 4, None], stratum="north") + parties(0, [50], stratum="south"),
        days([0], [0]),
    ),
    "areas-one-stage": (
        parties(0, [2, 4, None], stratum="north") + parties(0, [50, 70, None], stratum="south"),
        [],
    ),
    "types-not-in-calendar": (
        [party(0, 40, stratum="weekend"), party(2, 4, stratum="weekday")],
        days(range(7), [0, 2]),
    ),
    "fisheries": (
        SPORT + parties(1, [20], **NETS) + parties(2, [40], **NETS),
        days(range(7), [0, 1], fishery="sport") + days([1, 2, 3], [1, 2], fishery="subsistence"),
    ),
    "counted": (
        parties(0, [2, 4], gear="rod") + parties(1, [5, 7, None], gear="rod"),
        days([0], [0], parties=10) + days([1], [1], parties=4) + days([2, 3], [], parties=0),
    ),
    "counted-daily": (
        parties(0, [2, 4]),
        days([0], [0], parties=2) + days([1], [], parties=6) + days([2], [], parties=0),
    ),
    "undercounted": (parties(0, [2, 4, 6]), days([0], [0], parties=2)),
    "totals": ([total(0, 500), total(1, 0), total(2, 0), total(9, 300)], []),
    "totals-blank": ([total(0, 500), total(1, None, interviewed=True)], []),
    "totals-and-interviews": (
        [*SPORT, *parties(0, [20, None], **NETS), total(0, 500, **NETS), total(2, 300, **NETS)],
        days(range(4), [0, 1], fishery="sport") + days([0, 2], [0], fishery="subsistence"),
    ),
    "totals-for-some-days": ([party(0, 10), party(1, 20), total(3, 500)], days(range(4), [0, 1])),
    "totals-unnamed": ([*SPORT, total(0, 500)], []),
    "totals-in-shared-calendar": (
        [*SPORT, party(0, 20, **NETS), total(2, 500, **NETS)],
        days(range(4), [0, 1]),
    ),
    "totals-of-one-species": (
        [total(0, 500), party(0, 9, party=50), party(0, 2, party=50, species="coho")],
        [],
    ),
    "area-of-day-type": (
        parties(0, [40], stratum="north") + parties(2, [4], stratum="north"),
        days([0], [0], stratum="north, weekend") + days([2], [2], stratum="north, weekday"),
    ),
    "counted-by-fishery": (
        parties(0, [1] * 10, fishery="sport", gear="rod") + parties(0, [20] * 10, **NETS),
        days([0], [0], fishery="sport", parties=15)
        + days([0], [0], fishery="subsistence", parties=12),
    ),
    "first-day-absent": (parties(1, [2] * 6) + parties(2, [2] * 6), days(range(3), range(3))),
    "first-day-none": (
        parties(1, [2] * 6) + parties(2, [2] * 6),
        days([0], [0], parties=0) + days([1, 2], [1, 2]),
    ),
    "quiet-day": (parties(0, [2] * 6) + parties(2, [2]), days(range(3), range(3))),
    "calendar-ends": (parties(0, [2, 4]) + parties(9, [3, 5]), days([0], [0])),
    "closed-by-order": (
        parties(0, [2]) + parties(1, [4]),
        days([0, 1], [0, 1]) + days([2], [], comment="Closed by EO"),
    ),
    "road-closed": (
        parties(0, [2]) + parties(1, [4]),
        days([0, 1], [0, 1]) + days([2], [], comment="Road closed, no crew"),
    ),
    "weekdays-only": (
        [p for n in WEEKDAYS for p in parties(n, [2, 2, 2])] + parties(1, [None]),
        [],
    ),
    "still-fishing": (
        parties(0, [2] * 19) + parties(0, [50], trip_finished=False),
        days([0], [0]),
    ),
    "not-asked": (
        [party(0, n, species="coho", source_file="a.csv") for n in (0, 6)]
        + parties(0, [3, 3], species="pink", source_file="b.csv"),
        days([0], [0]),
    ),
    "above": (parties(0, [10, 20, 30, None], above_weir=True) + parties(0, [1, 2, 3]), [], CENSUS),
    "above-exposed": (
        parties(0, [1, 2, 3, 4]) + parties(7, [5, 6, 7], above_weir=True) + [party(7, 8)],
        [],
    ),
}
VIEWS = "harvest_estimate harvest_by_week harvest_by_gear harvest_caveat harvest_disclosure"


@pytest.fixture(scope="module")
def found():
    """The rows of each view, by survey."""
    tables = defaultdict(list)
    for site, (interviews, calendar, *settings) in SURVEYS.items():
        tables["seasons"].append({"site": site} | dict(*settings))
        tables["interview"] += [record | {"site": site} for record in interviews]
        tables["fishery_day"] += [record | {"site": site} for record in calendar]
    db, result = given(**tables), defaultdict(list)
    for view in [*VIEWS.split(), "public_harvest_by_day"]:
        for record in rows(db, f"from {view} order by all"):
            result[view, record["site"]].append(record)
    return result


@pytest.mark.parametrize(
    ("site", "estimate", "variance", "cautions"),
    [
        # Every weekend day, and 5 of 10 weekdays with a mean of 8 and s2 of 10.
        ("day-types", 220 + 80, 10 * 5 / 5 * 10, ""),
        ("by-week", 220 + 25 + 50, 5 * 3 / 2 * 2 + 5 * 2 / 3 * 4, ""),
        ("areas", 60 + 450, 4 * 2 / 2 * 50 + 3 * 1 / 2 * 5000, ""),
        ("area-blank", 70 + 450, None, "stratum_unknown"),
        ("area-unlisted", 515, None, "no_calendar"),
        ("areas-one-calendar", 9 + 50, 3 * 1 / 2 * 2, ""),
        ("areas-one-stage", 9 + 180, 3 * 1 / 2 * (2 + 200), ""),
        ("types-not-in-calendar", 154, None, "stratum_unknown"),
        ("fisheries", 14 + 90, 7 * 5 / 2 * 2 + 3 * 1 / 2 * 200, ""),
        # Days of 10 x 3 and 4 x 6 fish, for four open days.
        ("counted", 108, 4 * 2 / 2 * 18 + 2 * (10 * 8 / 2 * 2 + 4 * 2 / 2 * 2), "few_interviews"),
        ("counted-daily", 8 * 3, None, "se_understated few_interviews"),
        ("undercounted", 12, 0, "count_below_interviews"),
        ("totals", 800, 0, ""),
        ("totals-blank", 500, 0, "total_blank"),
        ("totals-and-interviews", 8 + 800, 4 * 2 / 2 * 2, ""),
        ("totals-for-some-days", 45 + 500, 3 * 1 / 2 * 50, ""),
        ("totals-unnamed", 503, 0, "interviews_assumed_complete totals_overlap"),
        ("totals-in-shared-calendar", 48 + 500, None, "totals_overlap"),
        ("area-of-day-type", 44, 0, ""),
        ("counted-by-fishery", 15 + 240, 0, ""),
        ("first-day-absent", 24, 0, "empty_sampled_days"),
        ("first-day-none", 24, 0, ""),
        ("quiet-day", 14, 0, ""),
        ("calendar-ends", 14, 0, "beyond_calendar"),
        ("closed-by-order", 9, None, "closed_days_expanded"),
        ("road-closed", 9, None, ""),
        ("weekdays-only", 62, 0, "interviews_assumed_complete"),
        ("still-fishing", 40, 0, "trips_unfinished"),
        ("above", 80 + 6, 4 * 1 / 3 * 100, ""),
    ],
)
def test_each_design_gives_its_figure_or_a_caution(found, site, estimate, variance, cautions):
    (result,) = found["harvest_estimate", site]
    assert result["estimate"] == approx(estimate)
    assert variance is None or result["se"] == approx(math.sqrt(variance))
    codes = {c["code"] for c in found["harvest_caveat", site] if c["level"] == "caution"}
    assert codes == set(cautions.split())


def test_a_file_with_no_entry_for_a_species_is_named(found):
    (doubt,) = [c for c in found["harvest_caveat", "not-asked"] if c["level"] == "caution"]
    assert (doubt["species"], doubt["code"]) == ("coho", "species_not_recorded")
    assert "b.csv, so 2 parties" in doubt["detail"]


def test_a_date_counts_once_however_many_calendars_have_it(found):
    (result,) = found["harvest_estimate", "fisheries"]
    assert (result["days_open"], result["days_sampled"]) == (7, 3)


def test_a_week_has_an_se_only_where_it_holds_whole_strata(found):
    assert [w["se"] for w in found["harvest_by_week", "day-types"]] == [None, None]
    assert [w["se"] ** 2 for w in found["harvest_by_week", "by-week"]] == approx([15, 40 / 3])
    assert found["harvest_by_gear", "areas-one-stage"][0]["se"] == approx(math.sqrt(303))


def test_totals_replace_interviews_only_for_the_species_that_they_give(found):
    coho, sockeye = found["harvest_estimate", "totals-of-one-species"]
    assert (coho["estimate"], coho["design"]) == (2, "one-stage")
    assert (sockeye["estimate"], sockeye["design"], sockeye["set_aside"]) == (
        500,
        "known totals",
        9,
    )


def test_days_of_no_catch_do_not_hide_a_total(found):
    assert [d["estimate"] for d in found["public_harvest_by_day", "totals"]] == [None]


def test_the_harvest_above_the_weir_is_expanded_apart_and_kept_confidential(found):
    (result,) = found["harvest_estimate", "above"]
    assert (result["above_weir"], result["above_weir_confidential"]) == (80, False)
    assert not found["harvest_disclosure", "above"][0]["days_withheld"]
    # The second week less the harvest above the weir would be one party's catch.
    assert found["harvest_disclosure", "above-exposed"][0]["days_withheld"]
