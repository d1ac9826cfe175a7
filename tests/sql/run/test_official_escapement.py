import pytest
from pytest import approx

from tests.sql.studies import INLET, chapman, day, histories, published, season, two_samples, weir
from tests.support import rows

SOUND = two_samples(200, 300, 60)  # 991 fish, with limits of about 830 and 1,220
DOUBTFUL = two_samples(200, 30, 5)
TRAP = {"weir": {"whole_run": False}}
BOTH = chapman(200, 300, 60)

# name: settings, tables, then the method, escapement, status, is_minimum and words expected.
CASES = {
    "weir": ({}, {"weir_daily": weir(900)}, ("weir_count", 900, "ok", False, "whole run")),
    "confirmed": (
        {},
        {"weir_daily": weir(900), "capture_event": SOUND},
        ("weir_count", 900, "ok", False, "no sound estimate is significantly higher"),
    ),
    "leaky": (
        {},
        {"weir_daily": weir(500), "capture_event": SOUND},
        ("petersen", BOTH, "ok", False, "passed uncounted"),
    ),
    "maybe-leaky": (
        {},
        {"weir_daily": weir(300), "capture_event": DOUBTFUL},
        ("weir_count", 300, "caution", False, "may have passed uncounted"),
    ),
    "outage": (
        {},
        {"weir_daily": weir(35, 41, None, None, None, None, 46, 52)},
        ("weir_count", 174, "caution", True, "4 days have no count"),
    ),
    "filled": (
        {"weir": {"fill_outages": True}},
        {"weir_daily": weir(35, 41, None, None, None, None, 46, 52)},
        ("expanded", 174 + 174, "caution", False, "were filled"),
    ),
    "trap": (TRAP, {"weir_daily": weir(900)}, ("weir_count", 900, "caution", True, "Only part")),
    "trap-and-study": (
        TRAP,
        {"weir_daily": weir(900), "capture_event": SOUND},
        ("petersen", BOTH, "ok", False, "No weir counted the whole run"),
    ),
    "trap-above-study": (
        TRAP,
        {"weir_daily": weir(2000), "capture_event": SOUND},
        ("weir_count", 2000, "caution", True, "as a minimum"),
    ),
    "trap-and-publication": (
        TRAP,
        {"weir_daily": weir(900), "annual_record": published(2020, escapement=2500)},
        ("published", 2500, "ok", False, "a publication does"),
    ),
    "weir-and-publication": (
        {},
        {"weir_daily": weir(900), "annual_record": published(2020, escapement=2500)},
        ("weir_count", 900, "caution", False, "over 10% from the published 2,500"),
    ),
    "one-stream": (
        {"study": [{"covers": "stream", "title": "Cold Creek"}]},
        {"capture_event": SOUND},
        ("petersen", BOTH, "caution", True, "Cold Creek alone"),
    ),
    "assumed-whole": (
        {},
        {"capture_event": histories(INLET)},
        ("jolly_seber", 7411.47, "caution", False, "taken to cover all the spawning grounds"),
    ),
    "popan-study": (
        {"study": [{"method": "popan"}]},
        {"capture_event": histories(INLET)},
        ("popan", 7075.15, "caution", False, "short of the run"),
    ),
    "popan-declared": (
        {"escapement": {"method": "popan"}},
        {"capture_event": histories(INLET)},
        ("popan", 7075.15, "caution", False, "short of the run"),
    ),
    "rivals": (
        {},
        {"capture_event": SOUND + two_samples(100, 100, 12, study="other")},
        ("petersen", BOTH, "caution", False, "Other studies"),
    ),
    "declared": (
        {"escapement": {"method": "weir_count", "reason": "The weir's 'tight'."}},
        {"weir_daily": weir(500), "capture_event": SOUND},
        ("weir_count", 500, "ok", False, "The weir's 'tight'."),
    ),
    "declared-study": (
        {"escapement": {"study": "main"}},
        {"weir_daily": weir(900), "capture_event": SOUND},
        ("petersen", BOTH, "ok", False, "chosen in season.toml"),
    ),
    "declared-other": (
        {
            "species": "coho",
            "escapement": {"other": [{"species": "Sockeye", "method": "petersen"}]},
        },
        {"weir_daily": weir(900), "capture_event": SOUND},
        ("petersen", BOTH, "ok", False, "chosen in season.toml"),
    ),
    "declared-absent": (
        {"escapement": {"method": "darroch"}},
        {"weir_daily": weir(900)},
        ("weir_count", 900, "caution", False, "names darroch, which gave no estimate"),
    ),
    "declared-trap": (
        TRAP | {"escapement": {"method": "weir_count"}},
        {"weir_daily": weir(900), "capture_event": SOUND},
        ("weir_count", 900, "caution", True, "Only part"),
    ),
    "nothing": (
        {},
        {"capture_event": two_samples(200, 300, 0)},
        (None, None, "not_estimable", False, "No method gave an estimate"),
    ),
}


@pytest.fixture(scope="module")
def official():
    """Each case as a site of one warehouse."""
    tables = {}
    for site, (_, records, _) in CASES.items():
        for name, listed in records.items():
            tables.setdefault(name, []).extend(record | {"site": site} for record in listed)
    db = season(seasons=[case[0] | {"site": site} for site, case in CASES.items()], **tables)
    found = rows(db, "select * from official_escapement")
    assert len(found) == len(CASES)
    return {one["site"]: one for one in found}


@pytest.mark.parametrize("site", CASES)
def test_the_rule(official, site):
    method, escapement, status, is_minimum, words = CASES[site][2]
    found = official[site]
    # The POPAN figure is from marked, in R, whose optimiser stops at a different point.
    slack = 0.5 if method == "popan" else 0.01
    assert (found["method"], found["escapement"]) == (method, approx(escapement, abs=slack))
    assert (found["status"], found["is_minimum"]) == (status, is_minimum)
    assert words in f"{found['reason']} {found['note']}"


def test_an_unknown_harvest_or_escapement_is_not_zero():
    catches = [("sockeye", 100), ("pink", 7)]
    db = season(
        weir_daily=weir(900) + weir(40, species="coho"),
        interview=[{"date": day(1), "party": 1, "species": s, "harvest": n} for s, n in catches],
    )

    query = (
        "select escapement, harvest, terminal_run, harvest_rate from run_summary order by species"
    )
    assert db.execute(query).fetchall() == [
        (40, None, None, None),
        (None, 7, None, None),
        (900, 100, 1000, 0.1),
    ]


def test_precision_objectives():
    objectives = [
        {"cv": 0.1},
        {"cv": 0.15, "study": "main"},
        {"cv": 0.05, "method": "petersen"},
        {"relative_precision": 0.1, "study": "main"},
        {"quantity": "age", "cv": 0.1},
        {"quantity": "hatchery", "cv": 0.5},
        {"quantity": "harvest", "cv": 0.15},
    ]
    ages = [{"age": age, "n_fish": n} for age, n in [("1.2", 80), ("1.3", 20), ("2.2", 1)]]
    otoliths = [{"date": day(1), "marked": m, "n_fish": n} for m, n in [(True, 20), (False, 81)]]
    db = season(
        {"objective": objectives},
        weir_daily=weir(900),
        capture_event=SOUND,
        asl_sample=ages,
        otolith=otoliths,
    )

    found = rows(db, "select * from precision_objective order by objective, subject")
    assert [(one["objective"], one["met"]) for one in found] == [
        (1, None), (2, True), (3, False), (4, False), (5, True), (5, False), (6, True), (7, None),
    ]  # fmt: skip
    seber = (201 * 301 * 140 * 240 / (61**2 * 62)) ** 0.5
    assert found[1]["achieved"] == approx(seber / BOTH)
    assert found[4]["achieved"] == approx((21 / 80 / 100) ** 0.5)
    assert (found[-1]["result"], found[-1]["note"]) == ("cannot be judged", "There is no estimate.")
