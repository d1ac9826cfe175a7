"""Each site passes 10,000 fish, and the sums are worked by hand."""

import datetime

import pytest
from pytest import approx

from tests.support import given, rows

RUN = [0, 10, 90, 400, 1000, 2000, 3000, 2000, 1000, 400, 90, 10, 0, 0]
GOAL = {"low": 9000}
MET_EVERY_BOAT = [{"code": "interviews_assumed_complete", "reason": "We met every boat."}]


def day(number):
    return datetime.date(2020, 7, 1) + datetime.timedelta(number)


def counts(site, *extra, share=1, **more):
    own = [{"date": day(on), "count": fish * share} | more for on, fish in enumerate(RUN)]
    return [{"site": site, "date": day(6)} | record for record in [*own, *extra]]


def parties(site, number, catch, **more):
    return [{"site": site, "date": day(6), "gear": "rod", "harvest": catch} | more] * number


WEIR = {
    "fallback": counts("fallback", {"count": 1975, "count_type": "downstream"}),
    "kelts": counts(
        "kelts",
        {"count": 4000, "count_type": "downstream", "stage": "kelt"},
        {"count": 90000, "stage": "smolt"},
    ),
    "drifters": counts("drifters", {"count": 4000, "count_type": "downstream"}),
    "ignored": counts("ignored", {"count": 4000, "count_type": "downstream"}),
    "net": counts("net", {"count": 1975, "count_type": "downstream"}, net=True),
    "hatchery": counts("hatchery"),
    "trap": [
        *counts("trap", share=0.8, origin="wild"),
        *counts("trap", share=0.1, origin="hatchery", disposition="broodstock"),
        *counts("trap", share=0.1, origin="hatchery", disposition="killed"),
    ],
    "above": counts("above"),
    **{
        site: counts(site, share=0.7) + counts(site, share=0.3, stage="jack")
        for site in ("jacks", "adults", "all-fish")
    },
    # Fourteen days with an SE of 100 or 200 each give a total with one of 374 or 748.
    "sharp": counts("sharp", se=100),
    "rough": counts("rough", se=200),
    "smolts": counts("smolts", stage="smolt"),
}
SETTINGS = {
    "ignored": {"weir": {"not_subtracted": ["fallback"]}},
    "adults": {"goal": [GOAL | {"adults_only": True}]},
    "all-fish": {"goal": [GOAL | {"adults_only": False}]},
}


@pytest.fixture(scope="module")
def of():
    db = given(
        seasons=[
            {"site": site, "goal": [GOAL], "accept": MET_EVERY_BOAT} | SETTINGS.get(site, {})
            for site in WEIR
        ],
        weir_daily=[record for records in WEIR.values() for record in records],
        interview=[
            *parties("above", 7, 100),
            *parties("above", 21, 100, above_weir=True),
            *parties("fallback", 5, 100),
        ],
        annual_record=[
            {"site": site, "quantity": "broodstock", "value": fish}
            for site, fish in [("hatchery", 3000), ("trap", 1000)]
        ],
    )
    queries = {
        view: f"from {view}" for view in ("run_summary", "goal_result", "weir_group", "year_caveat")
    } | {"inseason_day": "from inseason_day where date = '2020-10-01'"}
    found = {view: rows(db, f"{query} order by all") for view, query in queries.items()}
    return lambda view, site: [r for r in found[view] if r["site"] == site]


@pytest.mark.parametrize(
    ("site", "spawners", "result", "outlook"),
    [
        ("fallback", 8025, "below", None),
        ("kelts", 10000, "met", "goal met"),
        ("ignored", 10000, "met", "goal met"),
        ("net", 10000, "met", "goal met"),
        ("hatchery", 7000, "below", None),
        ("trap", 8000, "below", None),
        ("above", 7900, "below", None),
    ],
)
def test_goals_are_judged_by_the_fish_left_to_spawn(of, site, spawners, result, outlook):
    (run,), (goal,), (now,) = (of(v, site) for v in ("run_summary", "goal_result", "inseason_day"))
    assert (run["escapement"], run["spawners"]) == approx((10000, spawners))
    assert (run["spawners_status"], goal["result"]) == ("ok", result)
    assert (now["toward_goal"], now["outlook"]) == (approx(spawners), outlook)


def test_an_interval_that_takes_in_the_goal_leaves_the_verdict_uncertain(of):
    found = [of("goal_result", site)[0] for site in ("kelts", "sharp", "rough")]
    assert [(r["result"], r["is_uncertain"]) for r in found] == [("met", n == 2) for n in range(3)]
    assert found[2]["ci_low"] == approx(10000 - 1.96 * 200 * 14**0.5, rel=1e-4)


def test_a_fish_is_in_the_run_once(of):
    assert of("run_summary", "above")[0]["terminal_run"] == approx(10000 + 700)
    assert of("run_summary", "fallback")[0]["terminal_run"] == approx(8025 + 500)


def test_many_fish_going_down_are_a_caution_on_the_spawners_alone(of):
    (run,) = of("run_summary", "drifters")
    assert (run["escapement_status"], run["spawners_status"]) == ("ok", "caution")
    assert {r["code"] for r in of("year_caveat", "drifters")} == {
        "fallback_in_doubt",
        "not_all_spawned",
    }


@pytest.mark.parametrize(
    ("site", "fish", "result", "outlook"),
    [
        ("jacks", 10000, "met only with jacks", "met only with jacks"),
        ("adults", 7000, "below", None),
        ("all-fish", 10000, "met", "goal met"),
    ],
)
def test_a_goal_may_be_for_adults_only(of, site, fish, result, outlook):
    (goal,), (now,) = of("goal_result", site), of("inseason_day", site)
    assert (goal["fish"], goal["result"]) == (approx(fish), result)
    assert (now["toward_goal"], now["outlook"]) == (approx(fish), outlook)


def test_groups_keep_origin_and_disposition_and_smolts_are_no_escapement(of):
    assert [(r["origin"], r["disposition"], r["share"]) for r in of("weir_group", "trap")] == [
        ("hatchery", "broodstock", approx(0.1)),
        ("hatchery", "killed", approx(0.1)),
        ("wild", "passed", approx(0.8)),
    ]
    assert [(r["stage"], r["fish"]) for r in of("weir_group", "smolts")] == [("smolt", 10000)]
    assert of("run_summary", "smolts") == []
