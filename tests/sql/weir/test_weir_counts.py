import datetime

from pytest import approx

from tests.support import given, row, rows

date = datetime.date.fromisoformat


def weir(records, **season):
    return given(seasons=[season], weir_daily=records)


def column(db, name, view="weir_day", where="species = 'sockeye'"):
    order = "date" if view == "weir_day" else "week_start"
    return [r[name] for r in rows(db, f"from {view} where {where} order by {order}")]


def test_rows_of_a_day_add_up_and_only_passage_counts():
    db = weir(
        [
            {"date": "2020-07-01", "count": 10, "marked": 2},
            {"date": "2020-07-01", "count": 5, "marked": 3},
            {"date": "2020-07-01", "count": 3, "stage": "jack"},
            {"date": "2020-07-01", "count": 2, "count_type": "estimated"},
            {"date": "2020-07-01", "count": 100, "count_type": "downstream"},
            {"date": "2020-07-02", "count": 20},
            {"date": "2020-07-02", "count": 7, "count_type": "carcass"},
            {"date": "2020-07-02", "count": 1, "count_type": "mortality"},
        ]
    )
    assert db.execute(
        "select counted, estimated, total, adults, jacks, marked, marking_rate, cumulative_share "
        "from weir_day order by date"
    ).fetchall() == [(18, 2, 20, 17, 3, 5, 0.25, 0.5), (20, 0, 20, 20, 0, None, None, 1)]
    assert db.execute(
        "select counted, estimated, total, jacks, marking_rate, downstream, carcasses, "
        "mortalities, peak_date, peak_count from weir_season"
    ).fetchall() == [(38, 2, 40, 3, 0.125, 100, 7, 1, date("2020-07-01"), 20)]


GAPPY = [
    {"date": "2020-07-01", "count": 4},
    {"date": "2020-07-02", "count": None},
    {"date": "2020-07-03", "count": 9, "count_type": "not_counted"},
    {"date": "2020-07-05", "count": 6},
    {"date": "2020-07-04", "count": 1, "species": "coho"},
]


def test_uncounted_days_stay_unknown():
    db = weir(GAPPY)
    assert column(db, "total") == [4, None, None, None, 6]
    assert column(db, "cumulative") == [4, 4, 4, 4, 10]
    season = row(db, "from weir_season where species = 'sockeye'")
    assert (season["total"], season["days_counted"], season["days_missed"]) == (10, 2, 3)


def test_absent_days_are_zero_on_request_but_not_those_known_to_be_missed():
    db = weir(GAPPY, weir={"absent_days": "zero"})
    assert column(db, "total") == [4, None, None, 0, 6]
    assert column(db, "total", where="species = 'coho'") == [0, None, None, 1, 0]


def test_a_species_that_never_passed_upstream_has_no_total():
    db = weir([{"date": "2020-05-01", "count": 30, "count_type": "downstream"}])
    assert db.execute("select counted, total, downstream from weir_season").fetchall() == [
        (None, None, 30)
    ]


def test_a_tally_is_never_one_days_passage():
    # 5 July is a Sunday: the first tally lies in one week, and the second in two.
    db = weir(
        [
            {"date": "2020-07-05", "count": 1},
            {"date": "2020-07-06", "end_date": "2020-07-11", "count": 60},
            {"date": "2020-07-12", "end_date": "2020-07-20", "count": 900},
            {"date": "2020-07-26", "count": 39},
        ]
    )
    assert [t for t in column(db, "total") if t is not None] == [1, 39]
    assert column(db, "cumulative")[:7] == [1, None, None, None, None, None, 61]
    assert column(db, "total", "weir_week") == [61, None, None, 39]
    assert column(db, "cumulative", "weir_week") == [61, None, 961, 1000]
    season = row(db, "from weir_season")
    assert (season["total"], season["days_missed"], season["peak_date"]) == (1000, 5, None)


def test_a_week_that_was_missed_altogether_is_unknown():
    db = weir([{"date": "2020-07-11", "count": 8, "marked": 2}, {"date": "2020-07-19", "count": 0}])
    assert column(db, "total", "weir_week") == [8, None, 0]
    assert column(db, "stat_week", "weir_week") == [28, 29, 30]
    assert column(db, "marking_rate", "weir_week") == [approx(0.25), None, None]


def test_a_season_may_cross_new_year():
    days = ["2020-12-26", "2020-12-31", "2021-01-01", "2021-01-03"]
    db = weir(
        [{"date": day, "count": 10**n} for n, day in enumerate(days)],
        start="2020-10-01",
        end="2021-03-01",
    )
    assert column(db, "total", "weir_week") == [1, 110, 1000]
    assert column(db, "cumulative", "weir_week") == [1, 111, 1111]
