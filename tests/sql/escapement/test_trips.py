import math

from pytest import approx

from tests.sql.studies import chapman, day, estimate, fish, notes, season, table, tags, tally
from tests.support import row

# Conitz and Burril (2008), Table 2: marked, examined, recaptured, and marks of each earlier trip.
KANALKU = [
    (180, 161, 50, []),
    (132, 180, 65, [112]),
    (204, 141, 57, [44, 110]),
    (103, 120, 37, [6, 17, 26]),
]
COUNTS = "select marked, examined, recaptured, handled, earlier_marks from trip"


def tallies(trips, **columns):
    records = []
    for trip, (marked, examined, recaptured, earlier) in enumerate(trips):
        on = 1 + 7 * trip
        records.append(
            tally(on, marked=marked, examined=examined, recaptured=recaptured, **columns)
        )
        records += [
            tally(on, stratum=str(day(1 + 7 * origin)), earlier_marks=n, **columns)
            for origin, n in enumerate(earlier)
        ]
    return records


def seine_hauls(study, punched):
    """Kanalku's tallies as fish, known by their tags or by a punch for each trip."""
    records, last_seen, punches = [], [], {}
    for trip, (marked, examined, recaptured, earlier) in enumerate(KANALKU):
        caught = [last_seen[origin].pop() for origin, n in enumerate(earlier) for _ in range(n)]
        caught += tags(marked + examined - recaptured - len(caught))
        last_seen.append(list(caught))
        for on, haul in enumerate([caught[:marked], caught[marked - recaptured :]], 1 + 7 * trip):
            for tag in haul:
                carried = punches.setdefault(tag, set())
                marks = {"marks_carried": "+".join(carried) or None, "mark_given": f"p{trip}"}
                records.append(fish(on, study=study, **(marks if punched else {"tag": tag})))
                carried.add(f"p{trip}")
    return records


def test_fish_rows_give_the_same_trips_as_the_published_tallies():
    tagged = seine_hauls("tags", punched=False)
    studies = [{"name": name, "design": "two_day_trips"} for name in ("tags", "punches")]
    db = season(
        {"study": studies},
        capture_event=[
            *tallies(KANALKU),
            *tagged,
            tagged[0],
            *seine_hauls("punches", punched=True),
        ],
    )

    for study in ("main", "tags", "punches"):
        assert table(db, f"{COUNTS} where study = '{study}' order by trip") == [
            (180, 161, 50, 291, 0),
            (132, 180, 65, 247, 112),
            (204, 141, 57, 288, 154),
            (103, 120, 37, 186, 49),
        ]
        origins = f"select earlier_marks from trip_recapture where study = '{study}'"
        assert table(db, f"{origins} order by trip, marked_on_trip") == [
            (n,) for *_, earlier in KANALKU for n in earlier
        ]
        assert estimate(db, "petersen_jolly_seber", study)["estimate"] == approx(1096.05, abs=0.01)
    assert notes(db, "tags") == {"caught twice": (1, "ok")}


def test_labelled_trips_with_both_phases_are_recognised():
    records = [
        record
        | {
            "event": f"trip {(record['date'] - day(1)).days // 7}",
            "phase": "recovery" if (record["date"] - day(1)).days % 7 else "marking",
        }
        for record in seine_hauls("main", punched=False)
    ]
    db = season(capture_event=records)

    assert estimate(db, "petersen_jolly_seber")["estimate"] == approx(1096.05, abs=0.01)


def test_marks_that_pass_between_pooled_trips_are_not_earlier_marks():
    trips = [(10, 12, 0, []), (100, 90, 30, [8]), (80, 70, 20, [3, 40]), (60, 50, 20, [0, 9, 21])]
    db = season({"study": [{"pool_events": [[1, 2]]}]}, capture_event=tallies(trips))

    # The pool handled 22 + 160 - 8 fish, and its abundance is that of its better sampled trip.
    assert table(db, f"{COUNTS} order by trip") == [
        (100, 90, 30, 174, 0),
        (80, 70, 20, 130, 43),
        (60, 50, 20, 90, 30),
    ]
    assert table(db, "select events, date, abundance from trip where trip = 1") == [
        ("1-2", day(8), approx(chapman(100, 90, 30)))
    ]
    assert table(
        db, "select * exclude (site, year, species, study) from trip_recapture order by all"
    ) == [
        (2, 1, 43),
        (3, 1, 9),
        (3, 2, 21),
    ]


def test_blank_earlier_marks_are_not_zero():
    db = season(capture_event=tallies([*KANALKU[:3], (103, 120, 37, [])]))

    result = estimate(db, "petersen_jolly_seber")
    assert result["status"] == "not_estimable"
    assert "trip 4 is not known" in result["note"]
    assert table(db, "select escapement, status from run_summary") == [(None, "not_estimable")]


def test_expansion_by_observers_means_with_a_supplied_share_and_a_missed_survey():
    counts = [(1, 100, 40), (1, 200, 110), (1, 900, None), (7, 100, 90), (12, 100, 1), (40, 50, 50)]
    supplied = {"date": day(23), "share": 0.8}
    db = season(
        {"study": [{"share": [supplied]}], "survey": {"match_days": 1}},
        capture_event=tallies(KANALKU),
        visual_survey=[{"date": day(on), "live": n, "study_area": area} for on, n, area in counts],
    )

    assert table(db, "select share, source from study_area_share order by event") == [
        (0.5, "survey"),
        (approx(0.9), "survey"),
        (None, "none"),
        (0.8, "supplied"),
    ]
    weights = [chapman(*KANALKU[trip][:3]) for trip in (0, 1, 3)]
    pairs = list(zip(weights, [0.5, 0.9, 0.8], strict=True))
    share = sum(w * p for w, p in pairs) / sum(weights)
    whole = row(db, "select * from expanded_estimate")
    assert whole["estimate"] == approx(1096.05 / share, abs=0.01)
    assert whole["share_se"] == approx(
        math.sqrt(sum((w * (p - share)) ** 2 for w, p in pairs) * 3 / 2) / sum(weights)
    )
    assert whole["cv"] > whole["share_se"] / share
    assert whole["ci_low"] < whole["estimate"] < whole["ci_high"]
    assert "no share for 15 July" in whole["note"]
    assert table(db, "select method, is_minimum from official_escapement") == [("expanded", False)]


def test_a_study_area_with_no_survey_is_only_a_minimum():
    db = season(capture_event=tallies(KANALKU))

    assert estimate(db, "expanded")["status"] == "not_estimable"
    official = row(db, "select * from official_escapement")
    assert (official["method"], official["is_minimum"]) == ("petersen_jolly_seber", True)
    assert official["note"].startswith("It is of the study area alone.")


def test_one_share_may_stand_for_every_trip():
    shares = [{"share": 0.5}, {"date": day(90), "share": 0.1}]
    db = season({"study": [{"share": shares}]}, capture_event=tallies(KANALKU))

    whole = estimate(db, "expanded")
    assert whole["estimate"] == approx(2 * 1096.05, abs=0.02)
    assert "matches no trip" in whole["note"]
