"""Columns and words that would change a figure if they were passed over or taken at face value."""

import pytest
import xlsxwriter


def days(header, *rows):
    return "\n".join([header, *(f"2020-07-{n:02},{row}" for n, row in enumerate(rows, 1)), ""])


def test_words_among_otolith_marks(lone):
    marks = ("HAZEL20", "NM", "0", "Overground", "?")
    read = lone(days("Date,Mark", *marks), "otolith", species="sockeye")
    assert read.rows("marked, mark_id") == [
        (True, "HAZEL20"),
        *[(False, None)] * 2,
        *[(None, None)] * 2,
    ]
    odd = days("Date,Mark", "HAZEL20", "Chipped")
    assert lone(odd, "otolith", species="sockeye").findings == [("unknown_code", 3)]
    told = lone(odd, "otolith", species="sockeye", codes={"mark_id": {"Chipped": "unread"}})
    assert (told.rows("marked"), told.findings) == ([True, None], [])


def test_a_recapture_with_no_tag_has_lost_it(lone):
    text = days("Date,Event,Tag,Recap", "1,11,N", "1,12,N", "2,11,Y", "2,,Y", "2,,N")
    read = lone(text, "capture_event", species="coho")
    assert (read.rows("tag_lost"), read.findings) == ([False] * 3 + [True, False], [])


@pytest.mark.parametrize(
    ("table", "header", "cells", "column", "expected"),
    [
        ("weir_daily", "Count,Dead", "5,Y 6,N", "count_type", ["carcass", "counted"]),
        ("weir_daily", "Count,U/D", "5,U 6,D", "count_type", ["counted", "downstream"]),
        ("weir_daily", "Day,Night", "50,4 60,1", "count", [54, 61]),
        ("capture_event", "n,m,R", "5,0,5 6,2,5", "marked, recaptured", [(5, 0), (3, 2)]),
        ("capture_event", "n,M,R", "5,5,0 6,4,2", "marked, recaptured", [(5, 0), (4, 2)]),
        ("weir_daily", "Test count", "50 40", "count", [50, 40]),
        ("interview", "Number,Kept", "5,Y 6,N", "harvest", [5, 0]),
        ("interview", "Number,K/R", "5,K 6,R", "harvest", [5, 0]),
        ("visual_survey", "Count,L/D", "5,L 6,D", "live", [5, None]),
        (
            "asl_sample",
            "Age,Sample Type",
            "1.2,Commercial 1.3,Weir",
            "source",
            ["harvest", "escapement"],
        ),
    ],
)
def test_a_column_that_says_what_its_row_is(lone, table, header, cells, column, expected):
    read = lone(days(f"Date,{header}", *cells.split()), table, species="coho")
    assert (read.rows(column), read.findings) == (expected, [])


@pytest.mark.parametrize(
    ("table", "header", "cells", "check"),
    [
        ("weir_daily", "Sockeye,Coho,Jacks", "50,1,9 60,2,8", "assumed_species"),
        ("weir_daily", "GC Sockeye", "50 40", "assumed_count"),
        ("weir_daily", "Large Coho,Small Coho", "50,1 60,2", "unused_header"),
        ("weir_daily", "Coho,Hatchery Coho", "10,40 20,60", "unused_header"),
        ("weir_daily", "Coho,SO", "10,40 20,60", "unused_header"),
        ("weir_daily", "Coho,QC", "10,ok 20,void", "unused_header"),
        ("weir_daily", "Coho,Alive", "10,Y 20,N", "unused_header"),
        ("weir_daily", "Coho,Weir Down", "10,0 0,1", "unused_header"),
        ("weir_daily", "Coho,% of day counted", "10,100 20,25", "unused_header"),
        ("weir_daily", "Coho,Duration", "10,0:10 20,00:10:00", "sampled_counts"),
        ("weir_daily", "Coho,Seconds", "10,600 20,600", "sampled_counts"),
        ("weir_daily", "Kind,Count", "Coho_Adults,5 Coho_Male,3", "unknown_code"),
        ("weir_daily", "Coho,Min", "10,10 20,10", "unused_header"),
        ("interview", "Coho,Permit,Sets", "1,101,3 2,102,4", "assumed_party"),
        ("interview", "Coho,Trip", "1,C 2,I", "unused_header"),
        ("interview", "Coho,Sockeye lbs", "1,180 2,90", "unused_header"),
        ("capture_event", "Floy #,Clip", "11,AD 12,AD", "unused_header"),
        ("capture_event", "n,m,R", "5,1,5 6,2,6", "ambiguous_header"),
        ("asl_sample", "Sex,Age", "M,4.0 F,5.0", "ambiguous_age"),
        ("asl_sample", "Sex,Age", "M,4.2 F,5.2", "ambiguous_age"),
    ],
)
def test_one_question(lone, table, header, cells, check):
    species = None if "Sockeye" in header or "Coho," in header else "coho"
    read = lone(days(f"Date,{header}", *cells.split()), table, species=species)
    assert [name for name, _ in read.findings] == [check]


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("weir_daily", days("Date,Sockeye,Jacks,Coho,Jacks", "50,1,9,2", "60,2,8,1")),
        ("weir_daily", days("Date,Sockeye,Photo,Row", "50,Y,1", "40,N,2")),
        ("interview", days("Date,Coho,Ad Clips,Interviewer", "5,2,JB", "7,0,KL", "3,1,JB")),
        ("weir_daily", "Expanded from 10-minute counts\n" + days("Date,Sockeye", "50", "40")),
        ("asl_sample", days("Date,Species,Age", "coho,3.1", "coho,3.2", "coho,2.0")),
        ("annual_record", "Year,Species,Escapement,Page\n2020,coho,500,12\n2021,coho,400,9\n"),
    ],
)
def test_their_sound_neighbours_are_quiet(lone, table, text):
    assert lone(text, table).findings == []


def test_a_title_that_changes_every_figure(lone):
    tower = lone("10 minutes of each hour\n" + days("Date,Sockeye", "50", "40")).findings
    history = lone("In thousands\nYear,Species,Escapement\n2020,coho,125\n", "annual_record")
    assert [name for name, _ in tower + history.findings] == [
        "sampled_counts",
        "assumed_unit",
    ]


def test_ages_that_only_gilbert_rich_explains(lone):
    text = days("Date,Age", 32, 42, 52, 53, 63)
    read = lone(text, "asl_sample", species="sockeye")
    assert (read.rows("age"), read.findings) == (
        ["1.1", "1.2", "1.3", "2.2", "2.3"],
        [("assumed_age", 2)],
    )
    assert lone(text, "asl_sample", species="dolly varden").findings == [("ambiguous_age", 2)]


def test_a_last_row_that_is_nearly_the_sum(lone):
    hours = "".join(f"2020-07-01,{hour},{fish}\n" for hour, fish in ((6, 10), (7, 20), (8, 15)))
    footed = f"Date,Hour,Sockeye\n{hours}2020-07-01,,44\n"
    assert lone(footed).findings == [("total_disagrees", 5)]
    assert lone(footed.replace(",,44", ",9,44")).findings == []


def test_titles_that_say_how_to_read_a_column(lone):
    rising = "Cumulative counts\n" + days("Date,Sockeye", 10, 30, 45)
    assert lone(rising).findings == [("assumed_daily", 2)]
    fish = days("Date,Species,Length", "coho,560")
    for title, kind in (("Fork lengths", "fork"), ("Mid-eye to fork lengths", "mid-eye to fork")):
        assert lone(f"{title}\n{fish}", "asl_sample").rows("length_type") == [kind]


def test_a_tag_of_0_is_none(lone):
    text = days("Date,Species,Tag", "coho,10", "coho,0", "coho,010")
    assert lone(text, "capture_event").rows("tag") == ["10", None, "010"]


def test_a_history_in_a_column_for_each_event(lone):
    read = lone("id,may,june,july\n7,1,0,1\n8,0,1,0\n", "capture_event", species="coho", year=2020)
    assert (read.rows("history"), read.findings) == (["101", "010"], [])


def test_lengths_are_not_proposed_as_counts(lone):
    read = lone(days("Date,Species,Sex,Fork Length", "coho,M,682", "coho,F,670"))
    assert read.reading.plan.command(True).endswith("--constant count=1")


def test_sheets_named_for_species(staged, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "weir.xlsx") as book:
        for name, count in (("Coho", 11), ("Chinook", 110)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["Date", "Count"])
            sheet.write_row(1, 0, ["2020-07-04", count])
    read = staged(tmp_path / "weir.xlsx", table="weir_daily", site="test", sheet="*")
    assert (read.rows("species, count"), read.findings) == ([("coho", 11), ("chinook", 110)], [])
