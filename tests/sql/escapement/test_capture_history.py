import json
import random

from pytest import approx

from python_udfs.popan import popan
from tests.sql.studies import (
    INLET,
    day,
    estimate,
    fish,
    histories,
    notes,
    season,
    table,
    tags,
    tally,
)

OPEN = {"study": [{"design": "jolly_seber"}]}
PUNCHES = ["round", "square", "star", "heart", "moon"]


def built(db, study="main"):
    query = f"select history, n_fish from capture_history where study = '{study}' and n_fish > 0"
    return dict(table(db, query))


def captures(counts, study, keeps_tag):
    """A row for each capture of each fish, punched every time; `keeps_tag` says if a tag shows."""
    records = []
    for history, n in counts.items():
        events = [i for i, digit in enumerate(history) if digit == "1"]
        for tag in tags(n):
            for capture, event in enumerate(events):
                tag = tag if tag and keeps_tag(capture) else None
                records.append(
                    fish(
                        1 + 7 * event,
                        study=study,
                        tag=tag,
                        tag_lost=tag is None and capture > 0 and keeps_tag(0),
                        mark_given=PUNCHES[event],
                        marks_carried="+".join(PUNCHES[e] for e in events[:capture]) or None,
                    )
                )
    return records


def test_tags_lost_tags_and_punches_alone_all_give_the_published_histories():
    chance = random.Random(1)
    records = [
        *captures(INLET, "tags", lambda capture: True),
        *captures(INLET, "shed", lambda capture: capture == 0 or chance.random() < 0.5),
        *captures(INLET, "punches", lambda capture: False),
    ]
    chance.shuffle(records)
    db = season(capture_event=records)

    for study in ("tags", "shed", "punches"):
        assert built(db, study) == INLET
        assert estimate(db, "jolly_seber", study)["estimate"] == approx(7411.47, abs=0.01)
    assert notes(db, "shed") == {"rebuilt": (sum(r["tag_lost"] for r in records), "ok")}


def test_repeats_losses_and_retagging():
    db = season(
        OPEN,
        capture_event=[
            *(fish(1, tag=tag, mark_given="round") for tag in "abcde"),
            fish(1, tag="a", marks_carried="round"),
            fish(1, 2, fate="dead"),
            fish(8, tag="a", mark_given="square"),
            fish(8, tag="a", fate="dead"),
            fish(8, tag="new", tag_lost=True, marks_carried="round", mark_given="square"),
            fish(8, 3),
            fish(15, tag="new"),
            fish(15, tag="c"),
        ],
    )

    assert built(db) == {"100": 2, "120": 1, "111": 1, "101": 1, "200": 2, "020": 3}
    events = (
        "select caught, recaptured, released, caught_again from jolly_seber_event order by event"
    )
    assert table(db, events)[:2] == [(7, 0, 5, 3), (5, 2, 1, 1)]
    assert notes(db) == {
        "caught twice": (2, "ok"),
        "rebuilt": (1, "ok"),
        "left unmarked": (3, "ok"),
    }


def test_marks_that_cannot_be_placed_are_a_caution():
    db = season(
        OPEN,
        capture_event=[
            fish(1, tag="a", mark_given="round+adipose"),
            fish(8, tag="b", mark_given="square+adipose", fate="dead"),
            fish(8, 2, tag_lost=True, marks_carried="adipose"),
            fish(15, 3, tag_lost=True, marks_carried="round"),
            fish(15, tag="b"),
            tally(15, examined=40),
        ],
    )

    assert notes(db) == {
        "unplaced": (2, "caution"),
        "rebuilt": (3, "ok"),
        "unmatched punches": (2, "caution"),
        "seen after death": (1, "caution"),
        "wrong layout": (40, "caution"),
    }
    assert "leaves out 2 marked fish" in estimate(db, "jolly_seber")["note"]


def test_pooled_events_count_a_fish_once():
    counts = {"1000": 5, "0100": 4, "1100": 3, "1020": 2, "0200": 1, "0011": 6}
    study = {"pool_events": [[1, 2]], "event_dates": [day(1), day(3), day(10), day(20)]}
    db = season({"study": [study]}, capture_event=histories(counts))

    assert built(db) == {"100": 12, "120": 2, "200": 1, "011": 6}
    assert table(db, "select dates, intervals from open_population_fit") == [
        ([day(1), day(10), day(20)], [8, 10])
    ]


def test_days_are_gathered_into_events_by_label_or_declared_date():
    def study(name, *labels):
        days = zip((1, 2, 8, 9, 15), labels or [None] * 5, strict=True)
        return [fish(on, tag="a", study=name, event=label) for on, label in days]

    settings = [
        {"name": "dates", "design": "jolly_seber", "event_dates": [day(1), day(8), day(15)]},
        {"name": "labels", "design": "jolly_seber"},
    ]
    db = season({"study": settings}, capture_event=study("dates") + study("labels", *"ccbba"))

    assert built(db, "dates") == built(db, "labels") == {"111": 1}


def test_popan_takes_its_intervals_from_the_event_dates():
    dates = [day(on) for on in (1, 9, 15, 22, 29)]
    settings = [{"name": "dated", "event_dates": dates, "method": "popan", "covers": "run"}]
    db = season(
        {"study": settings},
        capture_event=histories(INLET, study="dated") + histories(INLET, study="even"),
    )

    # R's marked gives 7,075.15 at even intervals.
    assert estimate(db, "popan", "even")["estimate"] == approx(7075.15, rel=1e-4)
    uneven = popan(list(INLET), list(INLET.values()), intervals=[8, 6, 7, 7])
    assert estimate(db, "popan", "dated")["estimate"] == approx(uneven.estimate)
    assert table(
        db, "select study, method from escapement_estimate where preferred order by 1"
    ) == [
        ("dated", "popan"),
        ("even", "jolly_seber"),
    ]


def test_histories_that_do_not_fit_are_said():
    study = {"event_dates": [day(1), day(8)]}
    records = [*histories(INLET | {"011": 4}), fish(1, 2, mark_given="round")]
    db = season({"study": [study]}, capture_event=records)

    assert built(db) == INLET
    assert notes(db) == {
        "short history": (4, "caution"),
        "mixed layouts": (2, "caution"),
        "wrong dates": (None, "caution"),
    }


def test_schnabel_from_tallies_and_from_histories():
    samples = [(1, 30, 0), (2, 40, 10), (3, 50, 20)]
    tallies = [tally(on, examined=n, recaptured=m, marked=n - m) for on, n, m in samples]
    counts = {"100": 10, "110": 10, "101": 10, "010": 20, "011": 10, "001": 30}
    db = season(
        {"study": [{"name": "fish", "design": "schnabel", "covers": "run"}]},
        capture_event=tallies + histories(counts, study="fish"),
    )

    for study in ("main", "fish"):
        assert estimate(db, "schnabel", study)["estimate"] == approx((40 * 30 + 50 * 60) / 31)
    slope = (40 * 30**2 + 50 * 60**2) / (10 * 30 + 20 * 60)
    assert table(db, "select schumacher_estimate from schnabel_estimate") == [(approx(slope),)] * 2
    assert notes(db) == {"taken as closed": (None, "ok")}


def test_schnabel_tallies_match_fsa(shared):
    case = json.loads((shared / "oracles" / "schnabel.json").read_text(encoding="utf-8"))[0]
    samples = zip(case["caught"], case["recaptured"], case["released_marked"], strict=True)
    records = [
        tally(on, examined=n, recaptured=m, marked=released - m)
        for on, (n, m, released) in enumerate(samples, 1)
    ]
    db = season(capture_event=records)

    expected = case["expected"]["Schnabel_chapman"]["estimate"]
    assert estimate(db, "schnabel")["estimate"] == approx(expected)
