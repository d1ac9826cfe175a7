"""However it is written down, 100 marks and 20 of them among 80 fish is one study."""

import pytest

from tests.sql.studies import estimate, fish, season, table, tally


def tagged(on, first, last, **columns):
    return [fish(on, tag=f"T{n}", **columns) for n in range(first, last)]


def labelled(rows, **columns):
    return [one | columns for one in rows]


MARKING, RECAPTURES, UNMARKED = tagged(1, 0, 100), tagged(30, 0, 20), [fish(30, 60)]
NEW_TAGS = tagged(30, 100, 160)
FORMS = {
    "plain": ("ok", MARKING + RECAPTURES + UNMARKED),
    "unmarked fish tagged at recovery": ("ok", MARKING + RECAPTURES + NEW_TAGS),
    "the same with phases": (
        "ok",
        labelled(MARKING, phase="marking") + labelled(RECAPTURES + NEW_TAGS, phase="recovery"),
    ),
    "fish let go untagged at marking": ("ok", [*MARKING, fish(1, 50), *RECAPTURES, *UNMARKED]),
    "deaths at marking": (
        "ok",
        MARKING + labelled([fish(1, 9), *tagged(1, 500, 505), *RECAPTURES, *UNMARKED], fate="dead"),
    ),
    "numbered events and no dates": (
        "ok",
        labelled(MARKING, event="1", date=None)
        + labelled(RECAPTURES + UNMARKED, event="2", date=None),
    ),
    "tallies with the first catch": (
        "ok",
        [tally(1, marked=100, examined=120, recaptured=0), tally(30, examined=80, recaptured=20)],
    ),
    "tallies that mark in both samples": (
        "caution",
        [tally(1, marked=100, examined=100), tally(30, marked=60, examined=80, recaptured=20)],
    ),
    "a misread tag": ("caution", [*MARKING, *RECAPTURES[1:], fish(30, tag="t0"), *UNMARKED]),
    "batch marks on some of the first catch": (
        "caution",
        [fish(1, 100, mark_given="LV"), fish(1, 500), fish(30, 20, marks_carried="LV"), *UNMARKED],
    ),
}
OTHERS = {
    "caught again at the weir": [
        *tagged(1, 0, 50),
        *tagged(2, 50, 100),
        fish(2, tag="T0"),
        *tagged(30, 1, 11),
        *tagged(35, 61, 71),
        fish(30, 30),
        fish(35, 30),
    ],
    "three undated events": [
        {"event": event, "tag": tag}
        for event, caught in {"1": "abc", "2": "ade", "3": "bdf"}.items()
        for tag in caught
    ],
}


@pytest.fixture(scope="module")
def studies():
    forms = {name: rows for name, (_, rows) in FORMS.items()} | OTHERS
    db = season(capture_event=[r for name in forms for r in labelled(forms[name], study=name)])
    query = "select study, (marked, examined, recaptured, status) from petersen_estimate"
    histories = table(db, "select history, n_fish from capture_history order by all")
    return dict(table(db, query)), histories


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_same_two_samples(studies, name):
    assert studies[0][name] == (100, 80, 20, FORMS[name][0])


def test_one_fish_caught_again_while_marking_makes_no_jolly_seber_study(studies):
    assert studies[0]["caught again at the weir"] == (100, 81, 21, "caution")


def test_event_numbers_put_undated_captures_in_order(studies):
    assert studies[1] == [(history, 1) for history in ("001", "010", "011", "100", "101", "110")]


def test_a_schnabel_table_may_leave_its_corners_blank():
    samples = [
        tally(1, examined=100, marked=100),
        tally(2, examined=100, recaptured=10, marked=90),
        tally(3, examined=100, recaptured=19),
    ]
    found = estimate(season(capture_event=samples), "schnabel")
    assert found["estimate"] == pytest.approx((100 * 100 + 100 * 190) / (29 + 1))
