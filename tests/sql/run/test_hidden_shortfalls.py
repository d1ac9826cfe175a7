"""What is wrong with a figure must reach the views that are built on it."""

from tests.sql.studies import counted, day, estimate, published, season, table, two_samples, weir

UNCOUNTED = {"count_type": "not_counted"}


def test_a_day_counted_in_part_is_a_caution_on_the_weir_count():
    blanks = [
        {"date": day(1)} | UNCOUNTED,
        {"date": day(2), "stage": "jack"},
        {"date": day(4)},
        {"date": day(4), "stage": "jack", "count": 1},
    ]
    count = estimate(season(weir_daily=weir(5, 100, 100) + blanks), "weir_count", "weir")
    assert (count["estimate"], count["status"]) == (206, "caution")
    assert count["note"] == "Days counted only in part: 2."


def test_uncounted_days_at_the_ends_matter_only_while_fish_run():
    blanks = [{"date": day(n)} | UNCOUNTED for n in (0, 4, 5)]
    count = estimate(season(weir_daily=counted(1, 100, 500) + blanks), "weir_count", "weir")
    assert (count["estimate"], count["status"]) == (601, "caution")
    assert "while fish were running: 2." in count["note"]


def test_a_count_that_stops_while_the_run_is_strong_is_a_caution():
    # The last week has 14 of 224 fish, and then 28 of 238.
    over = estimate(
        season(weir_daily=counted(*[0] * 7, *[10] * 21, *[2] * 7)), "weir_count", "weir"
    )
    assert (over["estimate"], over["status"]) == (224, "ok")
    running = estimate(
        season(weir_daily=counted(*[0] * 7, *[10] * 21, *[4] * 7)), "weir_count", "weir"
    )
    assert (running["estimate"], running["status"]) == (238, "caution")
    assert "last week of counting" in running["note"]


def test_history_takes_the_pooled_ages_where_weighting_drops_most_fish():
    scales = [
        {"date": day(1), "age": "1.2", "n_fish": 2},
        {"date": day(60), "age": "1.3", "n_fish": 98},
    ]
    db = season(weir_daily=weir(600, 400), asl_sample=scales)
    query = "select age, round(escapement, 6) from annual_age order by age"
    assert table(db, query) == [("1.2", 20), ("1.3", 980)]


def test_returns_that_hold_a_confidential_harvest_are_flagged():
    def flags(parties):
        db = season(
            weir_daily=weir(900),
            interview=[{"date": day(1), "harvest": 50}] * parties,
            asl_sample=[{"age": "1.2", "n_fish": 10}],
            otolith=[{"date": day(1), "marked": True, "brood_year": 2016}],
            annual_record=published(2016, escapement=500),
        )
        views = "annual_age brood_return brood_table stock_recruit hatchery_return hatchery_brood"
        return [table(db, f"select confidential from {view}") for view in views.split()]

    assert flags(2) == [[(True,)]] * 6
    assert flags(3) == [[(False,)]] * 6


def test_a_declared_estimate_below_the_weir_count_is_a_caution():
    db = season(
        {"escapement": {"method": "petersen"}},
        weir_daily=weir(2100),
        capture_event=two_samples(99, 79, 19),
    )
    assert table(db, "select escapement, status, note from official_escapement") == [
        (399, "caution", "It is less than the 2,100 fish counted at the weir.")
    ]


def test_a_few_scales_that_carry_much_of_the_run_are_named():
    db = season(weir_daily=weir(1000), asl_sample=[{"date": day(1), "age": "1.2", "n_fish": 2}])
    assert table(db, "select note from age_week where aged > 0") == [
        ("Week 27 has only 2 aged fish, which stand for over a tenth of the passage.",)
    ]
