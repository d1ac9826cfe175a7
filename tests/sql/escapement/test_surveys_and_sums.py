import math

from pytest import approx

from tests.sql.studies import (
    INLET,
    chapman,
    day,
    estimate,
    histories,
    season,
    surveys,
    table,
    two_samples,
)
from tests.support import row

# Trapezoids of 500, 2,000, 2,000 and 500 fish-days.
CURVE = {1: 0, 11: 100, 21: 300, 31: 100, 41: 0}
SURVEY = {"stream_life": 10, "observer_efficiency": 0.8}


def test_area_under_the_curve_takes_the_mean_of_observers_and_skips_blanks():
    second_observer = surveys({21: 340}, dead=30)
    counts = surveys(CURVE | {21: 260, 26: None}) + second_observer
    db = season({"survey": SURVEY | {"stream_life_se": 1}}, visual_survey=counts)

    stream = row(db, "select * from survey_stream")
    assert (stream["peak_live"], stream["peak_date"], stream["peak_total"]) == (300, day(21), 330)
    assert (stream["surveys"], stream["fish_days"], stream["tail_fish_days"]) == (5, 5000, 0)
    assert (stream["estimate"], stream["cv"], stream["status"]) == (625, approx(0.1), "ok")
    assert table(db, "select escapement, escapement_method from run_summary") == [(625, "auc")]


def test_the_rule_for_the_tails():
    cut = {11: 100, 21: 300, 31: 100}
    rules = ["stream_life", "none"]
    db = season(
        seasons=[{"site": str(i), "survey": SURVEY | {"tails": r}} for i, r in enumerate(rules)],
        visual_survey=surveys(cut, site="0") + surveys(cut, site="1"),
    )

    assert table(
        db, "select tail_fish_days, estimate, status from survey_stream order by site"
    ) == [
        (1000, 625, "caution"),
        (0, 500, "caution"),
    ]


def test_without_a_stream_life_there_is_a_peak_but_no_escapement():
    db = season({"survey": SURVEY}, visual_survey=surveys(CURVE, species="coho"))

    assert table(db, "select peak_live, fish_days, status from survey_stream") == [
        (300, 5000, "not_estimable")
    ]
    assert table(db, "select * from escapement_estimate") == []


def test_streams_have_their_own_settings_and_share_their_errors():
    own = [{"name": "north", "stream_life": 20}, {"species": "coho", "stream_life": 5}]
    db = season(
        {"survey": SURVEY | {"observer_efficiency_se": 0.08, "stream": own}},
        visual_survey=[
            *surveys(CURVE, stream="north"),
            *surveys(CURVE, stream="south"),
            *surveys({21: 50}, stream="west"),
            *surveys(CURVE, stream="north", species="coho"),
        ],
    )

    # North's 5,000 / 16 is fewer than the 300 / 0.8 present at its peak.
    query = "select species, stream, estimate from survey_stream order by all"
    assert table(db, query) == [
        ("coho", "north", 1000),
        ("sockeye", "north", 375),
        ("sockeye", "south", 625),
        ("sockeye", "west", None),
    ]
    total = estimate(db, "sum", "surveyed streams")
    assert (total["estimate"], total["se"], total["covers"]) == (1000, approx(100), "part")
    assert "no estimate for west" in total["note"]
    assert table(db, "select is_minimum from official_escapement where species = 'sockeye'") == [
        (True,)
    ]


def test_streams_are_summed_with_their_variances():
    streams = [{"name": name, "covers": "stream"} for name in "ab"]
    records = two_samples(200, 300, 60, study="a") + two_samples(100, 150, 40, study="b")
    db = season({"study": streams}, capture_event=records)

    a, b = (estimate(db, "petersen", name) for name in "ab")
    total = estimate(db, "sum", "all streams")
    assert total["estimate"] == approx(chapman(200, 300, 60) + chapman(100, 150, 40))
    assert total["se"] == approx(math.hypot(a["se"], b["se"]))
    assert total["ci_high"] - total["estimate"] == approx(
        math.hypot(a["ci_high"] - a["estimate"], b["ci_high"] - b["estimate"])
    )
    assert table(db, "select method, status from official_escapement") == [("sum", "ok")]


def test_undeclared_spawning_ground_studies_are_summed_with_a_caution():
    db = season(capture_event=histories(INLET, study="a") + histories(INLET, study="b"))

    official = row(db, "select * from official_escapement")
    assert (official["method"], official["escapement"]) == ("sum", approx(2 * 7411.47, abs=0.02))
    assert "taken to be separate streams" in official["note"]
    assert "tends to be low" in official["note"]
    one = row(db, "select gross_estimate, gross_se from popan_estimate where study = 'a'")
    assert table(db, "select popan_estimate, popan_se from stream_sum") == [
        (approx(2 * one["gross_estimate"]), approx(math.sqrt(2) * one["gross_se"]))
    ]


def test_a_declared_sum_mixes_methods_and_counts_each_stream_once():
    total = {"name": "lake", "studies": ["a", "b"]}
    db = season(
        {"escapement": {"sum": [total]}, "survey": SURVEY},
        capture_event=two_samples(200, 300, 60, study="a"),
        visual_survey=surveys(CURVE, stream="a") + surveys(CURVE, stream="b"),
    )

    lake = estimate(db, "sum", "lake")
    assert (lake["estimate"], lake["se"]) == (approx(chapman(200, 300, 60) + 625), None)
    assert table(db, "select study, is_minimum from official_escapement") == [("lake", False)]


def test_a_study_of_one_surveyed_stream_is_not_the_whole_run():
    db = season(
        capture_event=histories(INLET, study="a"),
        visual_survey=surveys(CURVE, stream="a") + surveys(CURVE, stream="b"),
    )

    official = row(db, "select * from official_escapement")
    assert official["is_minimum"]
    assert official["note"].startswith("It is of a alone, one stream of several.")
