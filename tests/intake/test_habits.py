"""Habits of agencies' files, each in a small made-up file."""

from datetime import date
from itertools import accumulate

import duckdb
import pytest
import xlsxwriter

RISING = list(accumulate(range(1, 21)))


def workbook(path, rows):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
    return path.read_bytes()


def checks(read):
    return {check for check, _ in read.findings} - {"assumed_species"}


@pytest.mark.parametrize("corner", ["Year", ""])
def test_years_down_the_side_of_a_grid(lone, corner):
    read = lone(f"{corner},30-Dec,31-Dec,1-Jan,Total\n2001,1,,3,4\n2002,0,5,,5\n")
    assert read.rows("year, date, count") == [
        (2001, "2001-12-30", 1),
        (2001, "2002-01-01", 3),
        (2002, "2002-12-30", 0),
        (2002, "2002-12-31", 5),
    ]


def test_whole_dates_across_the_top_are_days_apart(lone):
    read = lone("Species,1/7/2023,2/7/2023,3/7/2023\nCoho,1,,3\n")
    assert read.rows("species, date, count") == [
        ("coho", "2023-07-01", 1),
        ("coho", "2023-07-03", 3),
    ]


def test_a_mistyped_day_across_the_top_is_not_dropped(lone):
    read = lone("Year,29-Jun,30-Jun,31-Jun,1-Jul\n2001,1,2,3,4\n")
    assert "31-Jun is not a date" in read.said


def test_years_over_a_row_of_one_word(lone):
    read = lone(",1993,,1994,\n,Raw,Raw,Raw,Raw\nDate,Daily,Cum,Daily,Cum\n7-Jul,4,9,1,8\n")
    assert read.rows("year, count") == [(1993, 4), (1994, 1)]


def test_a_years_percentage_is_no_count(lone):
    read = lone("Date,2001 sockeye percent,2001 sockeye\n7-Jul,12,4\n")
    assert read.rows("count") == [4]


def test_dates_as_row_names(lone):
    assert lone('"",Count\n2024-07-13,4\n').rows("date, count") == [("2024-07-13", 4)]


@pytest.mark.parametrize("header", ["Year,Date,Count", "Note,Date,2020"])
def test_running_totals_are_questioned_and_can_be_read(lone, header):
    text = header + "".join(f"\n2020,{day}-Jul,{n}" for day, n in enumerate(RISING, 1))
    assert checks(lone(text)) == {"assumed_daily"}
    read = lone(text, running_totals=True)
    assert (read.rows("count"), checks(read)) == (list(range(1, 21)), set())


def test_a_running_total_alone_starts_again_each_year_and_spans_gaps(lone):
    text = "Date,Cumulative\n2020-07-01,4\n2020-07-02,\n2020-07-03,9\n2021-07-01,2\n"
    assert "--running-totals" in lone(text).said
    assert lone(text, running_totals=True).rows("count") == [4, None, 5, 2]


def test_which_columns_of_a_weir_are_passage(lone):
    read = lone(
        "Date,Coho clipped,Coho unclipped,Coho unknown,cohojacks,Pink harvest,Chum fry,Sockeye\n"
        "2020-07-01,1,2,4,8,16,32,\n"
    )
    passed = [("coho", "adult", 7), ("coho", "jack", 8)]
    assert read.rows("species, stage, count") == [*passed, ("chum", "smolt", 32)]


def test_a_run_is_its_species(lone):
    read = lone("Date,Species,Count\n2020-07-01,Sockeye - Late Run,1\n2020-07-01,Fall chum,1\n")
    assert read.rows("species") == ["sockeye", "chum"]


def test_released_fish_are_no_harvest(lone):
    text = "date,party,species,fate,count\n2020-07-01,a,coho,Kept,2\n2020-07-01,b,coho,Released,5\n"
    assert lone(text, "interview").rows("interviewed, harvest") == [(True, 2), (True, 0)]


@pytest.mark.parametrize(
    ("headers", "harvest", "found"),
    [
        ("Coho caught,Coho kept,Coho released", [2], set()),
        ("Total coho catch,coho_killed,coho_rel", [2], set()),
        ("Coho caught,Anglers,Coho released", [], {"ambiguous_header"}),
        ("Coho,Anglers,Coho estimate", [5], {"unused_header"}),
    ],
)
def test_the_harvest_is_the_fish_kept(lone, headers, harvest, found):
    read = lone(f"Date,{headers}\n2020-07-01,5,2,3\n", "interview")
    assert (read.rows("harvest"), checks(read)) == (harvest, found)


@pytest.mark.parametrize(
    ("headers", "cells", "counts"),
    [
        ("Live/Dead,Count", "Dead,7", (None, 7)),
        ("Live adults,Live jacks,Dead adults", "5,1,2", (6, 2)),
        ("Coho live,Coho estimate", "5,12", (5, None)),
    ],
)
def test_live_and_dead_in_a_survey(lone, headers, cells, counts):
    read = lone(f"Date,Stock,{headers}\n2020-07-01,Mill Creek,{cells}\n", "visual_survey")
    assert read.rows("stream, live, dead") == [("Mill Creek", *counts)]


def test_a_formula_copied_down_too_far_makes_no_fish(lone):
    text = "Date,Stat week,Age\n2020-07-01,27,1.3\n" + ",0,\n" * 30
    assert lone(text, "asl_sample").rows("age") == ["1.3"]


def test_samples_that_may_be_of_a_harvest_are_questioned(lone):
    text = "Date,Fishery,Age\n2020-07-01,State,1.3\n"
    assert checks(lone(text, "asl_sample")) == {"assumed_source"}
    assert checks(lone(text, "asl_sample", constants={"source": "harvest"})) == set()


def test_a_length_under_a_strange_header_is_not_lost_in_silence(lone):
    read = lone("Date,Age,Length to nearest 5\n2020-07-01,1.3,545\n", "asl_sample")
    assert checks(read) == {"unused_header"}


def test_error_codes_among_ages_are_settled_as_the_finding_says(lone):
    text = "Date,Age\n2020-07-01,1.3\n2020-07-01,3\n"
    assert "age:3=E3" in lone(text, "asl_sample").said
    read = lone(text, "asl_sample", codes={"age": {"3": "E3"}})
    assert read.rows("age, age_error") == [("1.3", None), (None, "E3")]


def test_a_file_of_tag_recoveries_marks_no_fish(lone):
    assert lone("TagID,RecoveryDate\n7,2020-07-01\n", "capture_event").rows("phase") == ["recovery"]


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("year,spawn,recruit", [("sockeye", "escapement", 50), ("sockeye", "brood_returns", 7)]),
        ("Year,Escapement_Count,Harvest %", [("sockeye", "escapement", 50)]),
        ("Brood year,Escapement,1.2", [("sockeye", "escapement", 50)]),
        ("Year,Coho escapement,Pink catch", [("coho", "escapement", 50), ("pink", "harvest", 7)]),
    ],
)
def test_annual_tables(lone, headers, rows):
    read = lone(f"{headers}\n2001,50,7\n", "annual_record")
    assert read.rows("year, species, quantity, value") == [(2001, *row) for row in rows]


def test_an_annual_figure_of_no_name_is_settled_as_the_finding_says(lone):
    text = "Year,Estimate,SE\n2001,50,7\n"
    assert "--map escapement=" in lone(text, "annual_record").said
    read = lone(text, "annual_record", map={"escapement": "Estimate"})
    assert read.rows("quantity, value, se") == [("escapement", 50, 7)]


def test_dates_that_a_spreadsheet_turned_round(lone, tmp_path):
    rows = [["Date", "Count"], ["30/07/2024", 1], ["31/07/2024", 1], [date(2024, 1, 8), 1]]
    content = workbook(tmp_path / "book.xlsx", rows)
    assert checks(lone(content)) == {"ambiguous_date"}
    assert lone(content, date_order="dmy").rows("date")[-1] == "2024-08-01"


def test_a_year_that_a_spreadsheet_made_up(lone):
    read = lone("Year,Date,Count\n2001,2024-07-07,1\n2002,2024-07-07,2\n")
    assert (read.rows("date"), checks(read)) == (["2001-07-07", "2002-07-07"], {"year_disagrees"})


def test_whole_numbers_kept_as_doubles_in_parquet(staged, tmp_path):
    path = tmp_path / "fish.parquet"
    duckdb.connect().execute(
        "copy (select date '2020-07-01' as date, 1012::double as card, 1::double as fw_age, "
        f"3::double as sw_age, 545.5::double as length) to '{path}'"
    )
    read = staged(path, table="asl_sample", site="test")
    assert read.rows("card, age, length_mm") == [("1012", "1.3", 545.5)]
