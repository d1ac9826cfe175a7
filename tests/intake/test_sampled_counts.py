"""Counts of watched periods, net counts, and what a trap's crew records."""

import pytest

from tests.intake.conftest import write
from tests.intake.test_plans import assert_read_back


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.fixture
def tower(lone):
    def run(text, table="passage_count", **options):
        read = lone(lines(text), table, **{"species": "coho"} | options)
        read.table = read.reading.table
        return read

    return run


@pytest.mark.parametrize(
    ("headers", "first", "second", "starts", "minutes"),
    [
        ("Hour,Minutes", "0,10", "13,20", ["00:00", "13:00"], [10, 20]),
        ("Hour,Duration", "1,0:10", "24,0:20", ["00:00", "23:00"], [10, 20]),
        ("Hour,Minute,Seconds", "7,5,600", "7,35,90", ["07:05", "07:35"], [10, 1.5]),
        ("Start,End", "30,45", "2355,5", ["00:30", "23:55"], [15, 10]),
        ("Start,End", "12:55 PM,1:05 PM", "7:00,7:59", ["12:55", "07:00"], [10, 60]),
        ("Time", "01:00-01:10", "02:00-02:20", ["01:00", "02:00"], [10, 20]),
    ],
)
def test_times_and_minutes(tower, headers, first, second, starts, minutes):
    read = tower(f"Date,{headers},Count / 2020-07-01,{first},5 / 2020-07-01,{second},")
    assert (read.rows("left(start_time::varchar, 5)"), read.rows("minutes")) == (starts, minutes)
    assert (read.rows("count"), read.findings) == ([5, None], [])


def test_the_minutes_are_never_assumed(tower):
    read = tower("date,hour,count / 2020-07-01,7,5", name="vis20min.csv")
    assert (read.findings, read.rows("count")) == ([("missing_column", 1)], [])
    assert "--constant minutes=20" in read.said


def test_banks_and_directions_in_columns(tower):
    read = tower(
        "Timestamp,Minutes,Left bank up,Left bank down,RB,Total,Void / 2020-07-01 7:00,10,5,1,2,6,x"
    )
    assert read.rows("station, direction, count, void") == [
        ("left", None, 5, True),
        ("left", "downstream", 1, True),
        ("right", None, 2, True),
    ]
    assert read.findings == []


def test_a_grid_of_shifts_and_its_twin_of_clarity(folder):
    head = "Day,Shift,Period 1,2,3 / "
    files = {
        "a.csv": lines(f"{head}23-Jun,2,4,,-1"),
        "b-clarity.csv": lines(f'{head}23-Jun,2,1.0,"4,5",'),
    }
    block = '[[file]]\npath = "*.csv"\ntable = "passage_count"\nnet = true\nconstants.minutes = 20'
    read = folder(files, block, look_at="passage_count")
    assert read.rows("date, shift, period, minutes, count, clarity, conditions_only") == [
        ("2020-06-23", "2", 1, 20, 4, None, None),
        ("2020-06-23", "2", 2, 20, None, None, None),
        ("2020-06-23", "2", 3, 20, -1, None, None),
        ("2020-06-23", "2", 1, None, None, "1", True),
        ("2020-06-23", "2", 2, None, None, "4.5", True),
    ]
    assert read.findings == []


@pytest.mark.parametrize(
    ("hours", "minutes", "table"),
    [
        (range(24), 10, "passage_count"),
        (range(0, 24, 2), 60, "passage_count"),
        (range(24), 60, "weir_daily"),
    ],
)
def test_only_a_whole_days_watch_is_a_weir_count(staged, tmp_path, hours, minutes, table):
    rows = "".join(f"2020-07-01,{hour},{minutes},{hour % 3}\n" for hour in hours)
    path = write(tmp_path / "weir_daily.csv", f"date,hour,minutes counted,coho\n{rows}")
    plan = assert_read_back(staged, path, site="a")
    assert (plan.table, plan.questions) == (table, ())


@pytest.mark.parametrize(
    ("headers", "first", "second"),
    [("Start,End", "7:00,7:10", "12:00,12:10"), ("Time", "01:00-01:10", "02:00-02:10")],
)
def test_start_and_end_times_show_a_weirs_file_to_be_sampled(tower, headers, first, second):
    read = tower(
        f"date,{headers},coho / 2020-07-01,{first},5 / 2020-07-01,{second},6", "weir_daily"
    )
    assert (read.table, read.rows("minutes"), read.findings) == ("passage_count", [10, 10], [])


@pytest.mark.parametrize(
    ("hours", "table", "findings"),
    [
        (range(0, 24, 4), "passage_count", []),
        (range(6, 14), "weir_daily", [("unused_header", 1)]),
        (range(24), "weir_daily", []),
    ],
)
def test_whole_hours_between_start_and_end_times(tower, hours, table, findings):
    rows = " / ".join(f"2020-07-01,{hour}:00,{hour + 1}:00,{hour % 3}" for hour in hours)
    read = tower(f"date,start,end,coho / {rows}", "weir_daily")
    assert (read.table, read.findings) == (table, findings)


def test_a_day_of_a_few_hours_with_no_times_is_refused(tower):
    read = tower("date,minutes counted,coho / 2020-07-01,240,5 / 2020-07-02,240,6", "weir_daily")
    assert read.findings == [("sampled_counts", 1)]


def test_a_slip_in_a_grids_header_loses_no_period(tower):
    read = tower("date,minutes,6,7,B,9 / 2020-07-01,10,1,2,3,4")
    assert read.findings == [("unreadable_value", 1)]


def test_only_passage_is_net(tower):
    text = "date,type,count / 2020-07-01,counted,-1 / 2020-07-01,carcass,-1"
    assert tower(text, "weir_daily", net=True).rows("count, net") == [(-1, True), (-1, None)]
    twice = tower("date,coho,coho down / 2020-07-01,5,1", "weir_daily", net=True)
    assert twice.findings == [("ambiguous_header", 1)]


@pytest.mark.parametrize(
    ("header", "cell"), [("SE", 30), ("Variance", 900), ("CV (%)", 10), ("Coho SE", 30)]
)
def test_a_daily_standard_error(tower, header, cell):
    read = tower(f"date,coho,coho jacks,{header} / 2020-07-01,300,2,{cell}", "weir_daily")
    assert (read.rows("count, se"), read.findings) == ([(300, 30), (2, None)], [])


def test_a_traps_rows(tower):
    read = tower(
        "Trapped Date,Species,Count,Age Designation,Origin,Disposition,Living Status / "
        "7/13/2020,Spring Chinook,1,Adult,Natural,Released,Alive / "
        "7/13/2020,Spring Chinook,1,Jack/Jill,Hatchery,Ponded,Alive / "
        "7/13/2020,Chinook,1,Adult,AD,Released,DOA",
        "weir_daily",
        species=None,
    )
    assert read.rows("stage, count_type, run, origin, disposition") == [
        ("adult", "counted", "spring", "wild", "passed"),
        ("jack", "counted", "spring", "hatchery", "broodstock"),
        ("adult", "counted", None, "clipped", "killed"),
    ]
    assert read.findings == []


@pytest.mark.parametrize(
    ("name", "headers", "cells", "expected"),
    [
        ("smolt_trap.csv", "coho", "5", [("smolt", "counted")]),
        ("fry creek.csv", "coho", "5", [("adult", "counted")]),
        ("a.csv", "coho,coho fry", "5,9", [("adult", "counted"), ("smolt", "counted")]),
        ("a.csv", "coho,coho kelts", "5,9", [("adult", "counted"), ("kelt", "downstream")]),
        ("a.csv", "life stage,count", "Parr,5", [("smolt", "counted")]),
        ("a.csv", "count type,count", "Kelt,5", [("kelt", "downstream")]),
        ("a.csv", "kelt,count", "Y,5", [("kelt", "downstream")]),
    ],
)
def test_smolts_and_kelts(tower, name, headers, cells, expected):
    read = tower(f"date,{headers} / 2020-07-01,{cells}", "weir_daily", name=name)
    assert (read.rows("stage, count_type"), read.findings) == (expected, [])


def test_smolts_are_no_sample_of_the_run(tower):
    read = tower("date,species,age / 2020-07-01,coho smolt,1.0", "asl_sample", species=None)
    assert read.rows("species") == ["coho smolt"]


def test_the_agencies_towers(staged, shared):
    """The sums are those of the files' own columns."""
    folder = shared / "oracles" / "sampled-counts"
    for name, minutes, fish in (("gulkana_2014", 10, 437), ("2025_SalchaKing_vis20min", 20, 455)):
        options = {"net": True, "constants": {"minutes": minutes}, "species": "chinook"}
        year = {"year": 2025} if "Salcha" in name else {}
        read = staged(folder / f"{name}.csv", look_at="passage_count", site="a", **options, **year)
        assert (read.rows("sum(count)"), read.findings) == ([fish], [])
