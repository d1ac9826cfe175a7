import pytest
from pytest import approx

from tests.sql.studies import (
    chapman,
    day,
    estimate,
    fish,
    histories,
    notes,
    season,
    table,
    tags,
    tally,
    two_samples,
    weir,
)
from tests.support import row

# Bednarski (2010), Table 3, with the marks before tag loss.
FALLS_TAGGED = [141, 235, 82]
FALLS_RECOVERIES = [[8, 16, 2, 1, 0, 1], [27, 33, 5, 5, 2, 0], [5, 7, 6, 4, 3, 2]]
FALLS_EXAMINED = [165, 254, 49, 88, 34, 23]
MARKED_ON, RECOVERED_ON = [10, 26, 38], [53, 61, 66, 73, 79, 86]


def falls_fish():
    """Tag records that add up to the table, eight lost tags among its unmarked fish."""
    records = []
    for on, tagged, recoveries in zip(MARKED_ON, FALLS_TAGGED, FALLS_RECOVERIES, strict=True):
        put_on = tags(tagged)
        records += [fish(on, phase="marking", tag=tag, mark_given="adipose") for tag in put_on]
        for when, found in zip(RECOVERED_ON, recoveries, strict=True):
            records += [
                fish(when, phase="recovery", tag=put_on.pop(), mark_given="punch")
                for _ in range(found)
            ]
    for event, (when, examined) in enumerate(zip(RECOVERED_ON, FALLS_EXAMINED, strict=True)):
        unmarked = examined - sum(stratum[event] for stratum in FALLS_RECOVERIES) - 8 * (event == 1)
        records.append(fish(when, unmarked, phase="recovery", mark_given="punch"))
    return [*records, fish(61, 8, phase="recovery", tag_lost=True, marks_carried="adipose")]


def matrix(marked, recoveries, examined):
    return [
        *(tally(i, stratum=str(i), marked=n) for i, n in enumerate(marked, 1)),
        *(tally(50 + j, examined=n) for j, n in enumerate(examined)),
        *(
            tally(50 + j, stratum=str(i), recaptured=n)
            for i, stratum in enumerate(recoveries, 1)
            for j, n in enumerate(stratum)
        ),
    ]


def test_tag_records_give_the_published_falls_lake_analysis():
    study = {"marking_strata": [day(on) for on in MARKED_ON], "pool_marking": [[1, 2]]}
    records = falls_fish()
    seen = next(r["tag"] for r in records if r["phase"] == "recovery")
    again = [
        fish(86, phase="recovery", tag=seen),
        fish(86, 5, phase="recovery", marks_carried="punch"),
    ]
    db = season({"study": [study]}, capture_event=records + again)

    assert table(db, "select tagged, marked, pool from marking_stratum order by stratum") == [
        (141, 133, 1),
        (235, 221, 1),
        (82, 77, 2),
    ]
    cells = table(
        db, "select list(read order by event) from recovery_cell group by stratum order by stratum"
    )
    assert [cell for (cell,) in cells] == FALLS_RECOVERIES
    pooled = row(db, "select * from petersen_estimate")
    assert (pooled["marked"], pooled["examined"], pooled["recaptured"]) == (431, 613, 127)
    assert pooled["tag_loss_rate"] == approx(8 / 135)
    assert (pooled["estimate"], pooled["status"]) == (2071.25, "ok")
    assert pooled["mixing_chi_square"] == approx(6.722, abs=0.001)
    assert estimate(db, "darroch")["estimate"] == approx(1990.6, abs=0.1)
    assert table(db, "select strata from darroch_stratum order by stratum") == [("1-2",), ("3",)]
    assert notes(db) == {"tag loss: reduce_marks": (8, "ok"), "recovered twice": (6, "ok")}


def test_phases_and_weekly_strata_are_worked_out_from_tag_records():
    db = season(capture_event=[record | {"phase": None} for record in falls_fish()])

    assert table(db, "select design, design_declared from study") == [("two_sample", False)]
    assert table(db, "select label, date, tagged from marking_stratum order by stratum") == [
        ("week 28", day(5), 141),
        ("week 31", day(26), 235),
        ("week 32", day(33), 82),
    ]
    # The punch went to the tagged recoveries, so it is no mark of the first sample.
    assert estimate(db, "petersen")["estimate"] == 2071.25


@pytest.mark.parametrize(
    ("tag_loss", "counts"),
    [("reduce_marks", (80, 20)), ("apportion", (100, 25)), ("already_reduced", (100, 20))],
)
def test_tag_loss_in_tallies(tag_loss, counts):
    lost = tally(60, tag_lost=True, recaptured=5)
    db = season(
        {"study": [{"tag_loss": tag_loss}]}, capture_event=[*two_samples(100, 200, 20), lost]
    )

    marked, recaptured = counts
    assert table(
        db, "select marked, examined, recaptured, tag_loss_rate from petersen_estimate"
    ) == [(marked, 200, recaptured, 0.2)]


def test_marks_come_from_the_weir_where_the_study_has_none():
    passage = [*weir(4000, 3262, marked=476), *weir(50, species="coho", marked=9)]
    db = season(weir_daily=passage, capture_event=[tally(72, examined=611, recaptured=84)])

    assert estimate(db, "petersen")["estimate"] == approx(6860.6, abs=0.01)
    assert table(db, "select method from escapement_estimate where study = 'main'") == [
        ("petersen",)
    ]
    assert table(db, "select escapement from run_summary where species = 'sockeye'") == [(7262,)]


def test_unreadable_marks_are_shared_like_those_read_at_the_same_event():
    study = {"marking_strata": [day(1), day(3)], "marks": ["Left", "Right"]}
    recoveries = [
        fish(50, 30, phase="recovery", marks_carried="adipose + left"),
        fish(50, 10, phase="recovery", marks_carried="right"),
        fish(50, 8, phase="recovery", marks_carried="unreadable"),
        fish(50, 152, phase="recovery"),
        fish(57, 4, phase="recovery", marks_carried="unreadable"),
        fish(57, 46, phase="recovery"),
    ]
    db = season(
        {"study": [study]}, weir_daily=weir(200, 300, 400, marked=100), capture_event=recoveries
    )

    # 8 shared 30 : 10 at the first event; none was read at the second, so 4 are shared likewise.
    assert table(db, "select read, recaptured from recovery_cell order by event, stratum") == [
        (30, 36),
        (10, 12),
        (0, 3),
        (0, 1),
    ]
    assert table(db, "select label, counted, marked from marking_stratum order by stratum") == [
        ("Left", 500, 200),
        ("Right", 400, 100),
    ]
    assert estimate(db, "petersen")["estimate"] == approx(chapman(300, 250, 52))
    assert notes(db)["no stratum"] == (12, "ok")


def test_batch_marks_make_the_strata():
    db = season(
        capture_event=[
            fish(1, 100, phase="marking", mark_given="adipose+left"),
            fish(9, 50, phase="marking", mark_given="adipose+right"),
            fish(9, 7, phase="marking"),
            fish(9, 2, phase="marking", mark_given="adipose+right", fate="dead"),
            fish(9, 3, phase="marking", marks_carried="adipose+left"),
            fish(50, 20, phase="recovery", marks_carried="left+adipose"),
            fish(50, 10, phase="recovery", marks_carried="right"),
            fish(50, 3, phase="recovery", marks_carried="adipose"),
            fish(50, 3, phase="recovery", marks_carried="dorsal"),
            fish(50, 64, phase="recovery"),
        ]
    )

    assert table(db, "select marked, recaptured from marking_stratum order by stratum") == [
        (100, 24),
        (50, 12),
    ]
    assert notes(db) == {
        "not marked": (9, "ok"),
        "marked twice": (3, "ok"),
        "no stratum": (6, "ok"),
        "unknown mark": (3, "caution"),
    }
    assert estimate(db, "petersen")["status"] == "caution"


def test_strata_that_no_recapture_tells_apart_give_no_darroch_estimate():
    marks = [tally(1, stratum="a", marked=100), tally(9, stratum="b", marked=50)]
    totals = [tally(50, examined=100, recaptured=20), tally(57, examined=80, recaptured=10)]
    db = season(capture_event=marks + totals)

    assert table(db, "select method, estimate from escapement_estimate") == [
        ("petersen", approx(chapman(150, 180, 30)))
    ]
    assert table(db, "select mixing_p from petersen_estimate") == [(None,)]


def test_darroch_stands_for_a_study_that_fails_both_tests():
    # 1,000 and 4,000 fish, a fifth and a twentieth of them marked; the recoveries are as expected.
    db = season(capture_event=matrix([200, 200], [[80, 20], [10, 40]], [600, 900]))

    pooled, stratified = estimate(db, "petersen"), estimate(db, "darroch")
    assert (pooled["status"], pooled["preferred"]) == ("caution", False)
    assert "Both consistency tests fail" in pooled["note"]
    assert (stratified["estimate"], stratified["preferred"]) == (approx(5000, rel=1e-5), True)
    assert table(db, "select estimate from darroch_stratum order by stratum") == [
        (approx(1000, rel=1e-5),),
        (approx(4000, rel=1e-5),),
    ]
    assert table(db, "select escapement_method from run_summary") == [("darroch",)]


def test_recovery_events_are_gathered_by_date_and_pooled():
    study = {"event_dates": [day(50), day(51), day(53)], "pool_recovery": [[2, 3]]}
    records = matrix([200, 200], [[80, 5, 5, 10], [10, 10, 10, 20]], [600, 225, 225, 450])
    db = season({"study": [study]}, capture_event=records)

    assert table(db, "select examined, recaptured, pool from recovery_stratum order by event") == [
        (600, 90, 1),
        (450, 30, 2),
        (450, 30, 2),
    ]
    assert table(db, "select estimate, fit_df from darroch_estimate") == [
        (approx(5000, rel=1e-5), 0)
    ]


def selective_study():
    """Short fish are caught a quarter as readily as long ones in both samples."""
    records = []
    for length, marked, recaptured, unmarked in [(400, 100, 10, 90), (560, 400, 160, 240)]:
        put_on = tags(marked)
        records += [fish(1, phase="marking", tag=tag, length_mm=length) for tag in put_on]
        # Measured again as 480, they stay in the stratum of their length at marking.
        records += [
            fish(50, phase="recovery", tag=tag, length_mm=480) for tag in put_on[:recaptured]
        ]
        records.append(fish(50, unmarked, phase="recovery", length_mm=length))
    return records


def test_size_selectivity_in_both_samples_is_a_caution():
    db = season(capture_event=selective_study())

    tests = table(db, "select d, differ from size_selectivity where phase_tested is not null")
    assert tests == [(approx(100 / 500 - 10 / 170), True)] * 2
    assert "length_strata = [400]" in estimate(db, "petersen")["note"]
    assert table(db, "select method, status from escapement_estimate") == [("petersen", "caution")]
    assert table(db, "select label, declared from length_stratum order by stratum") == [
        ("up to 400 mm", False),
        ("over 400 mm", False),
    ]


def test_declared_length_strata_are_summed_with_the_unmeasured_fish():
    unmeasured = fish(50, 33, phase="recovery")
    db = season(
        {"study": [{"length_strata": [450]}]}, capture_event=[*selective_study(), unmeasured]
    )

    parts = table(db, "select examined, se from length_stratum order by stratum")
    assert [examined for examined, _ in parts] == approx([109, 424])
    total = estimate(db, "sum")
    assert total["estimate"] == approx(chapman(100, 109, 10) + chapman(400, 424, 160))
    assert total["se"] ** 2 == approx(sum(se**2 for _, se in parts))
    assert table(db, "select method from official_escapement") == [("sum",)]


def test_what_cannot_be_used_is_said():
    put_on = tags(20)
    db = season(
        {"study": [{"name": "empty"}, {"name": "pool", "pool_marking": [[2, 3]]}]},
        capture_event=[
            *histories({"10": 80, "11": 20, "01": 180, "20": 4, "00": 3}, study="digits"),
            *two_samples(100, 200, 20, study="pool"),
            *two_samples(100, 200, 20, study="gaps"),
            tally(61, recaptured=4, study="gaps"),
            tally(62, examined=50, study="gaps"),
            *(tally(on, marked=50, examined=60, recaptured=9, study="trips") for on in (1, 8)),
            *(fish(1, phase="marking", tag=tag, study="tags") for tag in put_on),
            *(fish(9, phase="recovery", tag=tag, study="tags") for tag in [*put_on[:9], "stray"]),
            tally(9, examined=30, recaptured=3, study="unmarked"),
        ],
    )

    assert estimate(db, "petersen", "digits")["estimate"] == approx(chapman(100, 200, 20))
    assert notes(db, "digits") == {"empty history": (3, "caution"), "not marked": (4, "ok")}
    assert notes(db, "pool") == {"wrong pool": (None, "caution")}
    assert notes(db, "gaps") == {
        "too few examined": (4, "caution"),
        "recaptures blank": (50, "caution"),
    }
    assert notes(db, "trips") == {"design in doubt": (None, "caution")}
    assert notes(db, "tags") == {"unknown tag": (1, "caution")}
    assert dict(table(db, "select study, status from escapement_estimate")) == {
        **dict.fromkeys(["digits", "pool", "gaps", "trips", "tags"], "caution"),
        **dict.fromkeys(["empty", "unmarked"], "not_estimable"),
    }


def test_the_season_sets_the_seed_and_each_species_has_its_own_estimate():
    seasons = [{"site": site, "seed": seed} for site, seed in [("a", 1), ("b", 1), ("c", 2)]]
    records = [r for site in "abc" for r in two_samples(500, 600, 70, site=site)]
    db = season(
        seasons=seasons, capture_event=records + two_samples(50, 60, 10, site="a", species="coho")
    )

    a, b, c = table(
        db, "select bootstrap_se from petersen_estimate where species = 'sockeye' order by site"
    )
    assert a == b != c
    assert table(db, "select escapement from run_summary where species = 'coho'") == [
        (approx(chapman(50, 60, 10)),)
    ]


def test_where_unmarked_fish_cannot_be_known_again_every_sighting_counts():
    # 20 tags in 100 fish, seen in full on each of three days, with no punch for the unmarked.
    tagged = tags(20)
    records = [fish(1, phase="marking", tag=tag) for tag in tagged]
    for on in (30, 37, 44):
        records += [fish(on, phase="recovery", tag=tag) for tag in tagged]
        records.append(fish(on, 80, phase="recovery"))
    pooled = row(season(capture_event=records), "select * from petersen_estimate")

    assert (pooled["examined"], pooled["recaptured"], pooled["status"]) == (300, 60, "ok")
    assert pooled["estimate"] == approx(20 * 301 / 61)
    assert pooled["se"] == approx((20**2 * 301 * 240 / (61**2 * 62)) ** 0.5)
    assert pooled["ci_low"] < 100 < pooled["ci_high"]


def test_repeats_are_left_out_only_where_most_unmarked_fish_were_punched():
    # As above, but so many of the 80 unmarked fish are punched on the first day.
    tagged, records = tags(20), []
    for study, punched in (("stray", 1), ("some", 30)):
        own = [fish(1, phase="marking", tag=tag) for tag in tagged]
        own.append(fish(30, punched, phase="recovery", mark_given="punch"))
        for on in (30, 37, 44):
            own += [fish(on, phase="recovery", tag=tag) for tag in tagged]
            own.append(fish(on, 80 - punched, phase="recovery"))
        own += [fish(on, punched, phase="recovery", marks_carried="punch") for on in (37, 44)]
        records += [record | {"study": study} for record in own]
    studies = [{"name": name, "design": "two_sample"} for name in ("stray", "some")]
    db = season({"study": studies}, capture_event=records)

    assert table(db, "select study, estimate, status from petersen_estimate order by 1") == [
        ("some", approx(20 * 301 / 61), "caution"),
        ("stray", approx(20 * 301 / 61), "ok"),
    ]
