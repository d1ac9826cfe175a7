import csv
import datetime
import json
import math
from collections import Counter

import pytest
from pytest import approx

from tests.support import given, row, rows

SUNDAY = datetime.date(2020, 7, 5)


def day(number):
    return SUNDAY + datetime.timedelta(number)


def party(number, harvest, **more):
    return {"date": day(number), "harvest": harvest, "interviewed": harvest is not None} | more


def open_days(numbers, sampled):
    return [{"date": day(n), "sampled": n in sampled} for n in numbers]


CENSUS = {"accept": [{"code": "interviews_assumed_complete", "reason": "One ramp"}]}


def survey(interviews, days=(), **settings):
    return given([settings], interview=interviews, fishery_day=list(days))


def test_one_stage_expands_each_gear_by_its_own_mean():
    rods = [party(0, n, gear="rod", hours=h) for n, h in [(2, 1), (4, 1), (9, 4)]]
    db = survey([*rods, party(1, None, gear="rod"), party(2, 100, gear="seine", hours=2)])
    total = row(db, "from harvest_estimate")
    # Rods: 4 x 5 fish with s2 = 13, and 4 x 2 hours with s2 = 3; their covariance is 6.
    assert (total["estimate"], total["reported"], total["hours"]) == approx((120, 115, 10))
    assert (total["se"], total["hours_se"]) == approx((math.sqrt(4 / 3 * 13), 2))
    assert total["catch_per_hour"] == approx(12)
    assert total["catch_per_hour_se"] == approx(math.sqrt(4 / 3 * (13 - 24 * 6 + 144 * 3)) / 10)
    assert total["ci_high"] == approx(120 + 4.302653 * total["se"])
    assert (total["ci_low"], total["status"], total["design"]) == (115, "ok", "one-stage")
    rod = row(db, "from harvest_by_gear where gear = 'rod'")
    assert (rod["estimate"], rod["catch_per_hour"]) == approx((20, 2.5))
    assert rod["catch_per_hour_se"] == approx(math.sqrt(4 / 3 * (13 - 5 * 6 + 6.25 * 3)) / 8)


def test_a_census_has_no_error():
    total = row(survey([party(0, 5), party(1, 50, n_parties=4)], **CENSUS), "from harvest_estimate")
    assert [total[c] for c in ("estimate", "se", "ci_low", "ci_high")] == [55, 0, 55, 55]
    assert (total["status"], total["hours"]) == ("ok", None)
    assert total["note"].endswith("no missed party on record. Accepted: One ramp.")


def test_a_tally_with_a_missed_party_has_no_standard_error():
    total = row(survey([party(0, 40, n_parties=4), party(0, None)]), "from harvest_estimate")
    assert (total["estimate"], total["se"], total["ci_low"]) == (50, None, None)
    assert total["status"] == "caution"
    assert "a tally hides the spread between parties" in total["note"]


def test_effort_with_no_interview_is_flagged_and_never_zero():
    db = survey([party(0, 7, gear="rod"), party(1, None, n_parties=2), party(2, 9, gear="a+b")])
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["parties_unestimated"], total["status"]) == (16, 2, "caution")
    assert "2 parties" in total["note"] and "unknown gear" in total["note"]
    gears = {r["gear"]: r["estimate"] for r in rows(db, "from harvest_by_gear")}
    assert gears == {"rod": 7, "a+b": 9, "unknown": None}
    assert [r["estimate"] for r in rows(db, "from harvest_by_day order by start_date")] == [
        7,
        None,
        9,
    ]


def test_no_interview_at_all_is_not_estimable():
    db = survey([party(0, None)], open_days([0, 7], sampled=[0, 7]))
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["se"], total["status"]) == (None, None, "not_estimable")


def test_a_species_left_off_is_zero_and_a_blank_one_unknown():
    db = survey(
        [
            party(0, 10, party=1),
            party(0, 20, party=2),
            party(0, 6, party=2, species="coho"),
            party(0, 30, party=3),
            party(0, None, party=3, species="coho", interviewed=True),
        ]
    )
    assert {r["species"]: r["estimate"] for r in rows(db, "from harvest_estimate")} == {
        "sockeye": 60,
        "coho": 9,
    }


def test_a_sampled_day_with_no_fishing_is_zero():
    db = survey([party(0, 30)], open_days(range(4), sampled=[0, 1]))
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["se"]) == approx((60, math.sqrt(4 * 2 / 2 * 450)))
    daily = [r["estimate"] for r in rows(db, "from harvest_by_day order by start_date")]
    assert daily == [30, 0, None, None]


def test_a_week_with_one_sampled_day_or_none_is_named():
    db = survey([party(0, 30)], open_days([0, 1, 7, 8], sampled=[0]))
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["se"], total["status"]) == (60, None, "caution")
    assert "week 28 (only one day was sampled)" in total["note"]
    assert "leaves out week 29" in total["note"]
    weekly = [r["estimate"] for r in rows(db, "from harvest_by_week order by week_start")]
    assert weekly == [60, None]


def test_a_day_with_no_interview_takes_the_weeks_mean_catch():
    db = survey([party(0, 10), party(0, 20), party(1, None)], open_days([0, 1], sampled=[0, 1]))
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["status"], total["se_is_lower_bound"]) == (45, "caution", True)


def test_parties_off_the_sampled_days_are_accounted_for():
    interviews = [party(0, 10), party(1, 20), party(2, 500), party(5, 7, gear="rod")]
    total = row(survey(interviews, open_days(range(3), sampled=[0, 1])), "from harvest_estimate")
    assert total["estimate"] == 45 + 7
    assert "not sampled are not used: 1" in total["note"]
    assert "not listed as open" in total["note"]


def test_a_tally_over_several_days_is_not_shown_as_one():
    tally = party(1, 90, n_parties=9, end_date=day(8))
    db = survey([party(0, 1), tally, party(3, 5), party(14, 2)])
    assert db.execute(
        "select start_date, end_date, estimate from harvest_by_day order by 1"
    ).fetchall() == [(day(0), day(0), 1), (day(1), day(8), 95), (day(14), day(14), 2)]
    assert db.execute("select end_date, estimate from harvest_by_week order by 1").fetchall() == [
        (day(8), 96),
        (day(14), 2),
    ]


def test_a_tally_over_some_of_a_weeks_days_gives_no_spread_between_them():
    tally = party(0, 90, n_parties=9, end_date=day(3))
    total = row(survey([tally], open_days([1, 2, 3], sampled=[1, 2])), "from harvest_estimate")
    assert (total["estimate"], total["se"]) == (135, None)


def test_fisheries_add_up_to_the_season():
    sport = [party(0, n, gear="rod", fishery="sport") for n in (1, 3, None)]
    db = survey([*sport, party(0, 50, gear="seine", fishery="subsistence")])
    assert db.execute("select fishery, estimate from harvest_by_fishery order by 1").fetchall() == [
        ("sport", 6),
        ("subsistence", 50),
    ]


def test_the_klag_creel_of_2024(shared):
    with (shared / "field" / "klag-2024" / "creel.csv").open(encoding="utf-8-sig") as file:
        creel = [party(0, r["sock"] or None, gear=r["gear"]) for r in csv.DictReader(file)]
    total = row(survey(creel), "from harvest_estimate")
    assert (total["estimate"], total["se"], total["status"]) == (approx(590.8), approx(4.2), "ok")


def oracle_survey(columns):
    """The peer's rows as interviews and open days. It numbers its days from 1, seven to a week."""
    records = [dict(zip(columns, v, strict=True)) for v in zip(*columns.values(), strict=True)]
    interviewed = Counter(r["day"] for r in records)
    missed = {r["day"]: r.get("sets_counted", 1) - interviewed[r["day"]] for r in records}
    interviews = [
        party(r["day"] - 1, r[species], species=species, hours=r["hours"], party=number)
        for number, r in enumerate(records)
        for species in ("sockeye", "coho")
        if r["hours"]  # its day without fishing is a row of zeros; ours has no row
    ] + [party(d - 1, None, n_parties=n, party=1000 + d) for d, n in missed.items() if n]
    days = []
    for week, count in {r["week"]: r["open_days"] for r in records}.items():
        in_week = sorted(range(7 * week - 6, 7 * week + 1), key=lambda d: d not in interviewed)
        days += [{"date": day(d - 1), "sampled": d in interviewed} for d in in_week[:count]]
    return survey(interviews, days)


@pytest.mark.parametrize(
    ("name", "understated"),
    [
        ("two_stage_basic", None),
        ("two_stage_single_day_week", "week 29 (only one day was sampled)"),
        ("two_stage_single_interview_day", "week 28 (one interview stands for several parties)"),
        ("two_stage_zero_effort_day", None),
        ("one_stage_stratified", None),
    ],
)
def test_it_agrees_with_r_survey(shared, name, understated):
    cases = json.loads((shared / "oracles" / "survey.json").read_text(encoding="utf-8"))
    (case,) = (c for c in cases if c["case"] == name)
    expected, db = case["expected"], oracle_survey(case["rows"])
    coho, sockeye = rows(db, "from harvest_estimate order by species")
    assert [sockeye["estimate"], coho["estimate"], coho["hours"]] == approx(expected["total"])
    assert [sockeye["se"], coho["se"], coho["hours_se"]] == approx(expected["se"])
    assert sockeye["catch_per_hour"] == approx(expected["sockeye_per_hour"]["ratio"])
    assert sockeye["catch_per_hour_se"] == approx(expected["sockeye_per_hour"]["se"])
    weeks = rows(db, "from harvest_by_week where species = 'sockeye' order by week_start")
    assert [w["estimate"] for w in weeks] == approx(expected["sockeye_by_week"]["total"])
    assert [w["se"] for w in weeks] == approx(expected["sockeye_by_week"]["se"])
    assert sockeye["status"] == ("caution" if understated else "ok")
    assert understated in sockeye["note"] if understated else sockeye["note"] is None


def test_a_catch_that_is_not_used_is_counted_and_is_a_caution():
    interviews = [party(0, 10), party(0, 20), party(0, 300, interviewed=False), party(1, 900)]
    total = row(survey(interviews[:3]), "from harvest_estimate")
    assert (total["estimate"], total["set_aside"], total["status"]) == (45, 300, "caution")
    assert "that catch is not used: 1" in total["note"]
    assert "300" not in total["note"]  # the note is published, and that is one party's catch
    total = row(survey(interviews, open_days([0, 1], sampled=[0])), "from harvest_estimate")
    assert (total["estimate"], total["set_aside"]) == (90, 1200)


def test_a_blank_that_may_mean_none_is_a_caution():
    db = survey([party(0, 4), party(0, 2), party(0, None, interviewed=True)])
    total = row(db, "from harvest_estimate")
    assert (total["estimate"], total["status"]) == (9, "caution")
    assert "if a blank means none: 1" in total["note"]


def test_missed_parties_of_a_gear_that_fisheries_share_are_a_caution():
    seen = [party(0, 100, fishery="subsistence"), party(0, 2, fishery="sport")]
    assert row(survey(seen, **CENSUS), "from harvest_estimate")["status"] == "ok"
    total = row(survey([*seen, party(0, None, fishery="sport")]), "from harvest_estimate")
    assert (total["estimate"], total["status"]) == (153, "caution")


def test_open_days_with_no_interviews_are_no_harvest_of_zero():
    assert rows(survey([], open_days([0, 1], sampled=[0, 1])), "from harvest_estimate") == []
    db = survey([party(0, 0, n_parties=0)], open_days([0, 1], sampled=[0, 1]))
    assert row(db, "from harvest_estimate")["estimate"] == 0


def test_a_missed_party_takes_the_mean_of_its_own_gear_and_period_in_both_designs():
    def fished(number, seines):
        rods = [party(number, n, gear="rod") for n in (0, 1, 2)]
        return rods + [party(number, n, gear="seine") for n in seines]

    # The missed seines take 50 in the first week, and 6 in the second: 3 + 200 + 3 + 18.
    interviews = fished(0, [40, 60, None, None]) + fished(7, [4, 8, None])
    for days in ([], open_days([0, 7], sampled=[0, 7])):
        total = row(survey(interviews, days, **CENSUS), "from harvest_estimate")
        assert (total["estimate"], total["status"]) == (approx(224), "ok")
        assert total["se"] == approx(math.sqrt(4 * 2 / 2 * 200 + 3 * 1 / 2 * 8))


def test_a_period_with_no_interview_of_the_gear_takes_its_mean_for_the_season():
    seines = [party(0, 40, gear="seine"), party(0, 60, gear="seine"), party(7, None, gear="seine")]
    interviews = [*seines, party(7, 1, gear="rod"), party(7, 3, gear="rod")]
    for days in ([], open_days([0, 7], sampled=[0, 7])):
        total = row(survey(interviews, days, **CENSUS), "from harvest_estimate")
        assert (total["estimate"], total["se"]) == approx((154, math.sqrt(3 * 1 / 2 * 200)))
        assert "no interview of their gear" in total["note"]


def test_a_missed_party_of_unknown_gear_takes_the_mean_of_its_day():
    interviews = [party(0, 2, gear="rod"), party(0, 40, gear="seine"), party(0, None)]
    total = row(survey(interviews, open_days([0], sampled=[0])), "from harvest_estimate")
    assert (total["estimate"], total["se"]) == approx((63, math.sqrt(3 * 1 / 2 * 722)))
    assert "no gear on record" in total["note"]


@pytest.mark.parametrize(
    ("fished", "missed", "status"),
    [
        ([0, 1, 2, 4], True, "ok"),
        ([0, 1, 2, 4], False, "caution"),
        ([0, 3, 7, 10], True, "caution"),
    ],
)
def test_interviews_are_a_census_only_on_evidence(fished, missed, status):
    interviews = [party(n, fish) for n in fished for fish in (4, 6)] + [party(0, None)] * missed
    assert row(survey(interviews), "from harvest_estimate")["status"] == status


def test_days_scheduled_and_not_yet_entered_are_not_zeros():
    interviews, days = [party(0, 10), party(1, 20)], open_days(range(14), sampled=[0, 1, 3, 8, 9])
    total = row(survey(interviews, days), "from harvest_estimate")
    # Three days have passed, and two of them were sampled.
    assert (total["estimate"], total["days_open"], total["status"]) == (45, 3, "caution")
    assert "provisional" in total["note"] and "3 sampled days from 8 July" in total["note"]
    total = row(survey(interviews, days, finished=True), "from harvest_estimate")
    assert (total["estimate"], total["status"]) == (approx(30 * 7 / 3), "ok")


def test_an_unfinished_trip_takes_the_mean_of_finished_ones():
    interviews = [
        party(0, 2, hours=5),
        party(0, 4, hours=7),
        party(0, 1, hours=1, trip_finished=False),
    ]
    total = row(survey(interviews, **CENSUS), "from harvest_estimate")
    assert (total["estimate"], total["hours"], total["set_aside"]) == approx((9, 18, 1))
    assert (total["status"], "finished trips: 1 of 3." in total["note"]) == ("caution", True)
