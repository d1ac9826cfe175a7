"""An event column decides the samples, in the estimates and at the gate alike."""

import random

import pytest
from pytest import approx

from tests.gate.staging import insert, run
from tests.sql.studies import day, season, table, tally
from tests.support import _season_row
from warehouse.batch import Batch

# Days 180 to 190 run from 27 December to 6 January.
SEASON = {"start": day(1), "end": day(300)}


def caught(event, on, tags=(), untagged=0, **columns):
    where = {"event": event, "date": on and day(on)} | columns
    rows = [where | {"tag": f"T{tag}"} for tag in tags]
    return rows + [where | {"n_fish": untagged}] * bool(untagged)


def two_events(first="1", second="2", days=(1, 2, 30, 31), marking=None, recovery=None):
    """40 tagged, and 30 examined with 12 of them. Each event catches a fish twice."""
    return [
        *caught(first, days[0], range(25), phase=marking),
        *caught(first, days[1], [0, *range(25, 40)], untagged=7, phase=marking),
        *caught(second, days[2], [*range(6), 5], untagged=8, phase=recovery),
        *caught(second, days[3], range(6, 12), untagged=10, phase=recovery),
    ]


def undated(first, second):
    return [
        *caught(first, None, range(40), untagged=7),
        *caught(second, None, range(12), untagged=18),
    ]


PAIRS = [
    ("2", "10"),
    ("first", "second"),
    ("Mark", "Recap"),
    ("release", "capture"),
    ("Trip 9", "trip 10"),
    ("9th", "10th"),
    ("IV", "IX"),
    ("M", "C"),
    ("marking", "recapture survey"),
]
TWO_SAMPLES = {
    "days": two_events(),
    "new year": two_events(days=(184, 186, 188, 190)),
    "week numbers": two_events("52", "2", days=(176, 177, 188, 190)),
    "overlapping": two_events(days=(1, 20, 10, 31)),
    "with phases": two_events(marking="marking", recovery="recovery"),
    "spelled two ways": [
        row | {"event": row["event"].upper() if n % 2 else row["event"]}
        for n, row in enumerate(two_events("spring", "fall"))
    ],
    "a blank label": [*caught(None, 1, [24]), *(r for r in two_events() if r.get("tag") != "T24")],
    "new tags in the second": [
        *two_events()[:-1],
        *caught("2", 31, range(100, 106), untagged=4),
    ],
    "a death in the first": [
        *two_events(),
        *caught("1", 1, [99]),
        *caught("1", 2, [99], fate="dead"),
    ],
    "two marking events": [
        *caught("mark 1", 1, range(20)),
        *caught("mark 2", 8, [0, 1, 2, *range(20, 40)]),
        *caught("recap", 30, range(12), untagged=18),
    ],
    "a batch mark": [
        *caught("1", 1, untagged=40, mark_given="LV"),
        *caught("1", 2, untagged=3, marks_carried="LV", mark_given="LV"),
        *caught("1", 2, untagged=7),
        *caught("2", 30, untagged=12, marks_carried="LV"),
        *caught("2", 30, untagged=18),
    ],
    "tallies": [
        tally(1, event="1", marked=40),
        tally(30, event="2", marked=18, examined=30, recaptured=12),
    ],
    **{f"{first}, {second}": undated(first, second) for first, second in PAIRS},
}

# The tags of four events. A fish of the first, and one of the third, is caught on both days.
HAULS = [
    (range(10), [0, *range(10, 20)]),
    ([*range(5), *range(20, 30)], range(30, 35)),
    ([3, 4, 5, 6, 7, 20, 21, 22], [7, *range(40, 52)]),
    ([0, 3, 8, 20, 23, 24], [40, 41, 42, *range(60, 71)]),
]
LABELS = {
    "numbers": (["1", "2", "10", "11"], [None] * 4),
    "words": (["first", "second", "third", "fourth"], [None] * 4),
    "dates": (["north", "east", "south", "west"], [170, 184, 190, 200]),
}


def four_events(labels, days):
    """With no dates, a repeat is told from a second tag by the clip that it carries."""
    return [
        row | {"marks_carried": "clip" if later and row["tag"] in ("T0", "T7") else None}
        for label, on, hauls in zip(labels, days, HAULS, strict=True)
        for later, haul in enumerate(hauls)
        for row in caught(label, on and on + later, haul)
    ]


SEVERAL = {
    f"{design} by {name}": four_events(*labels)
    for design in ("open", "closed")
    for name, labels in LABELS.items()
}
DOUBTFUL = {
    "no order": (undated("weir", "grounds"), "events_in_doubt", "weir, grounds"),
    "dates against labels": (two_events("2", "1"), "events_in_doubt", "2, 1"),
    "a day with no label": (
        [*four_events(*LABELS["dates"]), *caught(None, 202, [80])],
        "events_in_doubt",
        "names no event",
    ),
    "tallies with no events": (
        [tally(marked=n - m, examined=n, recaptured=m) for n, m in [(30, 0), (40, 10), (50, 20)]],
        "events_in_doubt",
        "names no event",
    ),
    "no labels": (two_events(None, None), "missing_phase", "23 fish"),
    "one label": (two_events("1", "1")[:43], "missing_phase", "no phase"),
    "several samples": (
        [
            *four_events(*LABELS["dates"]),
            *(
                r
                for n in (1, 2, 3)
                for r in caught(*list(zip(*LABELS["dates"], strict=True))[n], untagged=2)
            ),
        ],
        "design_in_doubt",
        "both marked fish and recaptured",
    ),
    "trips with no dates": (
        [
            row
            for trip in (1, 2, 3)
            for row in caught(str(trip), None, range(trip, trip + 3), phase="marking")
            + caught(str(trip), None, [trip, trip + 3], untagged=4, phase="recovery")
        ],
        "design_in_doubt",
        "both marked fish and recaptured",
    ),
    "event for tagged or not": (
        [
            *caught("mark", 1, range(40)),
            *caught("recap", 30, range(12)),
            *caught("mark", 30, range(40, 58)),
        ],
        "design_in_doubt",
        "no unmarked fish",
    ),
    "phase for tagged or not": (
        [
            *caught("1", 1, range(40), phase="marking"),
            *caught("2", 30, range(12), phase="recovery"),
            *caught("2", 30, range(40, 58), phase="marking"),
        ],
        "design_in_doubt",
        "no unmarked fish",
    ),
}
SOUND = TWO_SAMPLES | SEVERAL


def seasons(studies):
    return [
        SEASON | {"site": f"s{n}", "study": [{"design": "schnabel"}] * name.startswith("closed")}
        for n, name in enumerate(studies)
    ]


def records(studies, seed=None):
    rows = [row | {"site": f"s{n}"} for n, study in enumerate(studies.values()) for row in study]
    if seed is not None:
        random.Random(seed).shuffle(rows)
    return [row | {"source_file": "f.csv", "source_line": n} for n, row in enumerate(rows, 2)]


@pytest.fixture(scope="module", params=[None, 1], ids=["in order", "shuffled"])
def results(request):
    db = season(seasons=seasons(SOUND), capture_event=records(SOUND, request.param))
    query = """
        select site, [[marked, examined, recaptured]], estimate from petersen_estimate
        union all
        select site, list([caught, recaptured, released, caught_again, missed] order by event), null
        from jolly_seber_event group by site
        union all
        select site, list([e.examined, e.recaptured] order by event), any_value(s.estimate)
        from schnabel_event as e join schnabel_estimate as s using (site) group by site
    """
    return {list(SOUND)[int(site[1:])]: tuple(rest) for site, *rest in table(db, query)}


@pytest.fixture(scope="module")
def findings():
    studies = SOUND | {name: rows for name, (rows, *_) in DOUBTFUL.items()}
    with Batch() as batch:
        insert(batch, "season", [_season_row(settings) for settings in seasons(studies)])
        insert(batch, "capture_event", records(studies))
        found = run(batch).findings
    return {name: [f for f in found if f.site == f"s{n}"] for n, name in enumerate(studies)}


@pytest.mark.parametrize("name", TWO_SAMPLES)
def test_two_events_give_the_chapman_estimate(results, name):
    assert results[name] == ([[40, 30, 12]], approx(41 * 31 / 13 - 1))


@pytest.mark.parametrize("labels", LABELS)
def test_four_events_give_the_jolly_seber_and_schnabel_counts(results, labels):
    events, _ = results[f"open by {labels}"]
    assert [event[:3] for event in events] == [[20, 0, 20], [20, 5, 20], [20, 8, 20], [20, 9, 20]]
    # Caught again: tags 0-8; 0, 3, 4 and 20-24; 3, 20 and 40-42. Missed: 5-8; 0, 8, 23 and 24.
    assert [event[3] for event in events[:3]] == [9, 8, 5]
    assert [event[4] for event in events[1:3]] == [4, 4]
    assert results[f"closed by {labels}"] == (
        [[20, 0], [20, 5], [20, 8], [20, 9]],
        approx(20 * (20 + 35 + 47) / (22 + 1)),
    )


def test_sound_studies_load_quietly(findings):
    assert [(name, f.check_name, f.message) for name in SOUND for f in findings[name]] == []


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubt_is_said_once(findings, name):
    _, check, words = DOUBTFUL[name]
    assert [(f.severity, f.check_name) for f in findings[name]] == [("warning", check)]
    assert words in findings[name][0].message


def test_a_repeat_on_one_day_counts_once_whichever_line_comes_first():
    first, again = caught("1", 1, [0]), caught("1", 1, [0], marks_carried="clip")
    recovery = caught("2", 30, [0], untagged=5)
    studies = {"a": first + again + recovery, "b": again + first + recovery}
    db = season(seasons=seasons(studies), capture_event=records(studies))
    assert (
        table(db, "select marked, examined, recaptured from petersen_estimate") == [(1, 6, 1)] * 2
    )


def test_the_week_of_new_year_is_one_marking_stratum():
    marking = [*caught("1", 184, [1]), *caught("1", 185, [2]), *caught("1", 187, [3])]
    db = season(SEASON, capture_event=marking + caught("2", 200, [1, 3], untagged=5))
    assert table(db, "select label, tagged from marking_stratum order by stratum") == [
        ("week 53", 2),
        ("week 2", 1),
    ]
