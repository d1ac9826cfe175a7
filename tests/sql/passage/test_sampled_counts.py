"""Expected values are worked by hand from the formulas in docs/methods/sampled-counts.md."""

import datetime
from math import sqrt

import pytest
from pytest import approx

from tests.support import given, rows

RUN = [0, 0, 1, 2, 4, 6, 8, 6, 4, 2, 1, 0, 0]


def day(number):
    return datetime.date(2020, 7, 1) + datetime.timedelta(number)


def watches(site, counts, on=0, minutes=10, **more):
    """`counts` gives the fish for each hour that was watched."""
    counts = counts if isinstance(counts, dict) else dict(enumerate(counts))
    return [
        {"site": site, "date": day(on), "start_time": f"{hour}:00", "minutes": minutes}
        | {"count": count, "net": True}
        | more
        for hour, count in counts.items()
    ]


def whole_run(site, hours=range(24), **more):
    return [
        watch
        for on, rate in enumerate(RUN)
        for watch in watches(site, dict.fromkeys(hours, rate), on, **more)
    ]


def shifts(site, *counts):
    return [
        {"site": site, "date": day(0), "shift": shift, "period": period, "minutes": 20, "count": n}
        for shift, own in enumerate(counts, 1)
        for period, n in enumerate(own, 1)
    ]


def nights_missed(site, whole, **more):
    """In three shifts. The night's has 4 fish in each watch for the others' 1."""
    return [
        watch | {"shift": hour // 8} | more
        for on, rate in enumerate(RUN)
        for hour in range(0 if on in whole else 8, 24)
        for watch in watches(site, {hour: rate * (4 if hour < 8 else 1)}, on)
    ]


def in_turn(site, minute, **more):
    later = [w | {"start_time": w["start_time"][:-2] + minute} for w in whole_run(site, **more)]
    return whole_run(site, source_file="a.csv") + later


def without_zeros(site):
    return [
        watch
        for on, rate in enumerate(RUN)
        for watch in watches(site, {(on + 5 * n) % 24: 1 for n in range(3 * rate)}, on)
    ]


def remarked(site, comment):
    return [
        watch | {"count": 0, "comment": comment} if 144 <= number < 150 else watch
        for number, watch in enumerate(whole_run(site))
    ]


BY_DAY = [3] * 12 + [1] * 12
SITES = {
    "zigzag": ({}, watches("zigzag", [1, 3] * 12)),
    "sound": ({}, whole_run("sound")),
    "census": ({}, whole_run("census", minutes=60)),
    "two-hourly": ({}, whole_run("two-hourly", range(0, 24, 2))),
    "daylight": ({}, whole_run("daylight", range(6, 18))),
    "short-day": ({"day_starts": 6, "day_hours": 12}, whole_run("short-day", range(6, 18))),
    "too-short": ({"day_starts": 6, "day_hours": 12}, whole_run("too-short")),
    "evening": (
        {"day_starts": 16},
        watches("evening", [1] * 24) + watches("evening", [2] * 24, 1),
    ),
    "part": (
        {},
        [
            *(watch for on in (0, 1) for watch in watches("part", BY_DAY, on)),
            *watches("part", [6] * 12, 2),
            *watches("part", dict.fromkeys(range(20, 24), 5), 3),
        ],
    ),
    "banks": (
        {},
        [
            *watches("banks", [1, 3] * 12, station="left"),
            *watches("banks", [2, 0] * 12, station="right"),
            *watches("banks", [1] * 24, 1, station="left"),
            *watches("banks", [1] * 24, 2, station="left"),
            *watches("banks", [1] * 24, 2, station="right"),
        ],
    ),
    "murky": (
        {"void_clarity": [5]},
        watches("murky", [2] * 23, clarity="1") + watches("murky", {23: 0}, clarity="5"),
    ),
    "unjudged": (
        {},
        watches("unjudged", [2] * 23, clarity="1") + watches("unjudged", {23: 0}, clarity="5"),
    ),
    "mixed": (
        {},
        [
            *watches("mixed", [2] * 24),
            *watches("mixed", {3: 4}, species="chum"),
            *watches("mixed", {5: 1}, stage="jack"),
            *watches("mixed", {7: 3}, direction="downstream"),
            *watches("mixed", {9: 50}, stage="smolt", direction="downstream"),
        ],
    ),
    "uneven": (
        {},
        watches("uneven", [1] * 12)
        + watches("uneven", dict.fromkeys(range(12, 24), 9), minutes=30),
    ),
    "shifts": (
        {},
        shifts("shifts", [1] * 8, [0, 2, None, 2, 0, None, None, None], [9, 9, 9, *[None] * 5]),
    ),
    "nights": ({}, nights_missed("nights", whole=(3, 6, 9))),
    "quiet-nights": ({}, nights_missed("quiet-nights", whole=(0, 1, 11, 12))),
    "no-shifts": ({}, nights_missed("no-shifts", whole=(0, 1, 11, 12), shift=None)),
    "two-files": ({}, in_turn("two-files", "30", source_file="b.csv")),
    "pairs": ({}, in_turn("pairs", "10", source_file="a.csv")),
    "half-hourly": ({}, in_turn("half-hourly", "30", source_file="a.csv")),
    "no-zeros": ({}, without_zeros("no-zeros")),
    "zeros-meant": ({"absent_watches": "zero"}, without_zeros("zeros-meant")),
    "sonar-down": ({}, remarked("sonar-down", "Sonar down")),
    "bear": ({}, remarked("bear", "Bear in the river; did not see any fish")),
    "bank-silent": (
        {},
        whole_run("bank-silent", station="left")
        + [
            watch | {"count": 0} if watch["date"] in (day(5), day(6)) else watch
            for watch in whole_run("bank-silent", station="right")
        ],
    ),
    "bank-unused": (
        {},
        whole_run("bank-unused", station="left")
        + [watch | {"count": 0} for watch in whole_run("bank-unused", station="right")],
    ),
    "brood": ({}, whole_run("brood")),
    "both": ({}, watches("both", [1] * 24) + watches("both", [1] * 24, 1)),
}


@pytest.fixture(scope="module")
def found():
    db = given(
        seasons=[{"site": s, "passage": own, "finished": True} for s, (own, _) in SITES.items()]
        + [{"site": "sonar"}, {"site": "net", "weir": {"fill_outages": True}}],
        passage_count=[watch for _, own in SITES.values() for watch in own],
        weir_daily=[
            {"site": "both", "date": day(1), "count": 150},
            *(
                {"site": "brood", "date": day(on), "count": 20, "disposition": fate}
                for on, fate in [(5, "broodstock"), (6, "killed"), (20, "broodstock")]
            ),
            *(
                {
                    "site": "sonar",
                    "date": day(on),
                    "count": 300,
                    "se": se,
                    "count_type": "estimated",
                }
                for on, se in enumerate([30, 40])
            ),
            *(
                {"site": "net", "date": day(on), "count": count, "net": True}
                for on, count in enumerate([12, -4, -3, None, -2, -1, 14, *[1, -2] * 8])
            ),
        ],
    )
    views = ("weir_day", "official_escapement", "escapement_caveat", "passage_day", "weir_season")
    views += ("spawner_total",)
    tables = {view: rows(db, f"from {view} order by all") for view in views}

    def select(view, site, **where):
        where = {"site": site, "species": "sockeye"} | where
        return [r for r in tables[view] if all(r[key] == value for key, value in where.items())]

    return select


def official(found, site):
    (only,) = found("official_escapement", site)
    return only


def cautions(found, site):
    return {r["code"] for r in found("escapement_caveat", site, level="caution")}


def daily(found, site, **where):
    return [r["total"] for r in found("weir_day", site, **where)]


def test_ten_minutes_in_the_hour_are_expanded_with_successive_differences(found):
    result = official(found, "zigzag")
    # Each of the 23 differences is 2, so s^2 = 2.
    se = sqrt((1 - 24 / 144) * 144**2 * 2 / 24)
    assert (result["method"], result["escapement"]) == ("sampled_count", approx(6 * 48))
    assert (result["se"], result["ci_high"]) == approx((se, 288 + 1.96 * se), rel=1e-4)
    (season,) = found("weir_season", "zigzag")
    assert (season["counted"], season["expanded"]) == approx((48, 240))


def test_a_whole_run_that_is_well_sampled_is_ok_and_has_no_note(found):
    for site, fish in [("sound", 144), ("census", 24), ("two-hourly", 144), ("short-day", 72)]:
        result = official(found, site)
        assert result["escapement"] == approx(fish * sum(RUN)), site
        assert (result["status"], result["note"]) == ("ok", None), site


def test_hours_that_nobody_watched_and_fish_outside_the_day_are_cautions(found):
    assert official(found, "daylight")["escapement"] == approx(144 * sum(RUN))
    assert cautions(found, "daylight") == {"hours_not_watched"}
    assert cautions(found, "too-short") == {"fish_outside_hours"}


def test_a_day_that_starts_in_the_evening_takes_the_next_date(found):
    whole = found("passage_day", "evening", is_complete=True)
    assert [(r["date"], r["estimate"]) for r in whole] == [(day(1), approx(6 * (8 + 2 * 16)))]


def test_a_part_day_follows_the_daily_pattern_and_one_barely_seen_is_missed(found):
    # The first twelve hours carry three quarters of the fish, and the last four a twelfth.
    assert [r["estimate"] for r in found("passage_day", "part")] == [
        *map(approx, [288, 288, 6 * 72 / 0.75]),
        None,
    ]


def test_banks_add_up_and_a_day_that_lacks_one_is_partial(found):
    assert daily(found, "banks") == approx([432, 144, 288])
    assert found("weir_day", "banks")[0]["variance"] == approx(2 * 1440)
    assert "days_partial" in cautions(found, "banks")


def test_a_count_in_murky_water_is_void_or_else_a_caution(found):
    assert daily(found, "murky") == approx([288])
    assert daily(found, "unjudged") == approx([276])
    assert cautions(found, "unjudged") - cautions(found, "murky") == {"clarity_not_judged"}


def test_a_watch_without_a_row_for_a_species_saw_none_and_smolts_stay_apart(found):
    assert daily(found, "mixed", species="chum") == approx([24])
    (sockeye,) = found("weir_day", "mixed")
    assert (sockeye["total"], sockeye["jacks"]) == approx((6 * (48 + 1 - 3), 6))
    assert found("passage_day", "mixed", stage="smolt")[0]["estimate"] == approx(300)


def test_each_hour_is_expanded_by_its_own_minutes(found):
    assert daily(found, "uneven") == approx([12 * 6 + 12 * 18])


def test_shifts_are_a_sample_of_the_day(found):
    (result,) = found("passage_day", "shifts")
    # The third shift has too few counts. The second has two differences of 2, and a divisor of 6.
    within = (1 - 4 / 24) * 24**2 * (8 / 6) / 4
    assert (result["estimate"], result["variance"]) == approx((72, 3 / 2 * within))


def test_a_census_of_the_same_day_stands(found):
    assert daily(found, "both") == approx([144, 150])


def test_fish_taken_out_are_no_count_of_the_day(found):
    (result,) = found("spawner_total", "brood")
    assert (result["escapement"], result["spawners"]) == approx((144 * 34, 144 * 34 - 60))
    assert cautions(found, "brood") == set()


def test_a_shift_that_is_mostly_missed_follows_the_pattern_or_is_named(found):
    assert official(found, "nights")["escapement"] == approx(6 * (8 * 4 + 16) * sum(RUN))
    assert cautions(found, "nights") == set()
    for site in ("quiet-nights", "no-shifts"):
        (caveat,) = found("escapement_caveat", site, level="caution")
        assert caveat["code"] == "hours_not_watched"
        assert "00:00 to 08:00" in caveat["detail"]


def test_watches_that_may_be_of_two_banks(found):
    assert cautions(found, "two-files") == cautions(found, "pairs") == {"banks_in_turn"}
    assert cautions(found, "half-hourly") == set()


def test_watches_with_no_fish_that_are_left_out(found):
    assert "zeros_left_out" in cautions(found, "no-zeros")
    assert daily(found, "zeros-meant") == approx([6 * 3 * rate for rate in RUN if rate])
    assert not cautions(found, "zeros-meant") & {"zeros_left_out", "hours_not_watched"}


def test_a_zero_whose_comment_says_that_nobody_watched(found):
    assert (cautions(found, "sonar-down"), cautions(found, "bear")) == (
        {"zeros_not_watched"},
        set(),
    )


def test_a_bank_that_falls_silent_while_the_other_is_busy(found):
    assert cautions(found, "bank-silent") == {"sudden_zeros"}
    assert cautions(found, "bank-unused") == set()


def test_daily_estimates_keep_their_standard_errors(found):
    result = official(found, "sonar")
    assert (result["escapement"], result["se"]) == approx((600, 50))
    assert "much_estimated" not in cautions(found, "sonar")


def test_net_counts_below_zero_add_up(found):
    assert official(found, "net")["escapement"] == approx(12 - 10 + 14 - 8)
