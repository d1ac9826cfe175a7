"""A file as really saved gives the same rows as the clean one, each on its true line."""

import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from warehouse.intake import limits
from warehouse.intake.open import grid, large_text, text

CLEAN = "date,sockeye,comment\n2020-07-01,1200,café\n2020-07-13,3,\n"
ROWS = [("2020-07-01", 1200, "café"), ("2020-07-13", 3, None)]
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "separate accents": CLEAN.replace("é", "e\u0301"),
    "windows": CLEAN.replace("\n", "\r\n").encode(),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 2).encode(),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "european": "Date;Sockeye;Comment\n01.07.2020;1.200,0;café\n13.07.2020;3;\n",
    "spaces": ' DATE , Sockeye ,Comments\n 7/1/2020 , "1,200", café \n7/13/20, 3 ,NA\n',
    "banner": "Klag weir, 2020\nExported:,7/20/2020\nSpecies,Sockeye\n\n" + CLEAN,
    "footer": CLEAN + "\n,,\nSource: the crew's notebook\nExported by:,AB\n",
    "totals": CLEAN + "Total,1203,\nAverage,601.5,\n",
    "header again": CLEAN.replace("café\n", "café\ndate,sockeye,comment\n"),
    "units": CLEAN.replace("comment\n", "comment\n(yyyy-mm-dd),(fish),\n"),
    "groups above": "When,Fish,Other\n" + CLEAN,
    "trailing separators": CLEAN.replace("\n", ",\n").replace("comment,", "comment"),
    "r row numbers": 'date,sockeye,comment\n1,2020-07-01,1200,café\n2,2020-07-13,3,""\n',
    "serial dates": "date,sockeye,comment\n44013,1.2E3,café\n44025.0,3.0,-",
}


@pytest.fixture(params=["small", "large"])
def size(request, monkeypatch):
    """Both the reader of small files and that of large ones."""
    if request.param == "large":
        monkeypatch.setattr(text, "LARGE_BYTES", 0)


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_saved_gives_the_clean_rows(lone, form, size):
    read = lone(SAVED[form], name="a [copy] é.CSV")
    assert (read.rows("date, count, comment"), read.findings) == (ROWS, [])


def test_lines_are_those_of_an_editor_and_skipped_ones_are_listed(lone, size):
    read = lone(
        'Weir\n\ndate,sockeye,comment,crew\n7/13/2020,1,"a\nb",AB\n\n7/14/2020,x,,AB\nTotal,1,,\n'
    )
    assert read.rows("source_line, comment") == [(4, "a\nb"), (7, None)]
    assert read.findings == [("unreadable_value", 7)]
    assert read.reading.skipped == [(1, 2, "above the header"), (6, 6, "blank"), (8, 8, "totals")]
    assert read.reading.unused == ["crew"]
    assert read.sql(f"select c1 from {read.reading.raw_table} where source_line = 7") == [("x",)]


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.none() | st.text('a"\n é', max_size=5), min_size=1, max_size=8),
    st.sampled_from(["\n", "\r\n"]),
)
def test_duckdb_finds_every_row_on_its_line(lone, monkeypatch, comments, line_end):
    monkeypatch.setattr(text, "LARGE_BYTES", 0)
    monkeypatch.setattr(grid.Grid, "load", None)  # the slow way is not to be needed
    content, expected = io.StringIO(), []
    writer = csv.writer(content, lineterminator=line_end)
    writer.writerow(["date", "sockeye", "comment"])
    for number, comment in enumerate([*comments, "last"]):
        if comment is not None:
            expected.append((content.getvalue().count("\n") + 1, number))
        writer.writerow([] if comment is None else ["2020-07-01", number, comment])
    assert lone(content.getvalue().encode()).rows("source_line, count") == expected


def test_the_cells_of_a_very_large_file_are_read_again_when_wanted(lone, monkeypatch):
    monkeypatch.setattr(text, "LARGE_BYTES", 0)
    monkeypatch.setattr(large_text, "KEPT_ROWS", 1)
    read = lone("Weir\ndate,crew,coho\n2020-07-01,AB,1\n2020-07-02,CD,2\n")
    assert read.reading.headers == ["date", "coho"]
    assert read.sql(f"from {read.reading.raw_table}") == [
        (3, "2020-07-01", "1"),
        (4, "2020-07-02", "2"),
    ]


def test_an_unquoted_thousands_comma_is_not_read_as_one_fish(lone, size):
    read = lone("date,sockeye\n2020-07-01,5\n2020-07-02,1,234\n2020-07-03,6\n")
    assert read.findings == [("ragged_row", 3)]
    read = lone("date,sockeye,note\n2020-07-01,5,\n2020-07-02,1,234,\n2020-07-03,6,\n")
    assert read.findings == [("uneven_row", 3)]


@pytest.mark.parametrize("last", ['"', ""])
def test_a_stray_quote_does_not_swallow_rows(lone, size, last):
    read = lone(f'date,sockeye,note\n2020-07-01,1,"\n2020-07-02,2,\n2020-07-03,3,{last}\n')
    assert read.findings == [("unreadable_file", 2)]


def test_inches_in_a_comment_are_no_quotation(lone, size):
    read = lone('date,sockeye,note\n2020-07-01,1,up 5"\n2020-07-02,2,up 6"\n')
    assert read.rows("comment") == ['up 5"', 'up 6"']


def test_another_script_needs_its_encoding_named(lone):
    content = CLEAN.replace("café", "высокая вода").encode("cp1251")
    read = lone(content)
    assert read.findings == [("ambiguous_encoding", 2)]
    assert "--encoding" in read.said
    assert lone(content, encoding="cp1251").rows("comment")[0] == "высокая вода"


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"%PDF-1.7",
        b"PK\x03\x04cut",
        b"PAR1cut",
        b"\xd0\xcf\x11\xe0cut",
        b"<html>",
        bytes(range(256)),
    ],
)
def test_what_is_no_table_is_a_finding(lone, content):
    assert lone(content).findings == [("unreadable_file", None)]


def test_limits(lone, monkeypatch):
    assert "1,001 columns" in lone("date" + ",a" * 1000).said
    assert lone("date,count\n" + "9" * 1_000_001).findings == [("over_limit", 2)]
    assert lone("history\n" + "1" * 101, "capture_event", year=2020, species="coho").findings == [
        ("over_limit", 2)
    ]
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert lone(CLEAN).findings == [("over_limit", None)]


def test_mark_inp(lone):
    content = "/* Inlet\nCreek */\n0110 12;\n/* 977 */ 1010 3; 0011 1;\n1100 -2;\n"
    read = lone(content, "capture_event", "a.inp", year=2008)
    expected = [(3, "0110", 12), (4, "1010", 3), (4, "0011", 1), (5, "1200", 2)]
    assert read.rows("source_line, history, n_fish") == expected


def test_mark_inp_does_not_take_a_covariate_for_a_group(lone):
    content = "0110 1 2 512;\n1010 0 -3 498;\n"
    options = {"table": "capture_event", "name": "a.inp", "year": 2008, "species": "coho"}
    assert "--map" in lone(content, **options).said
    read = lone(content, **options, map={"n_fish": "frequency 1+frequency 2"})
    assert (read.rows("history, n_fish"), read.findings) == ([("0110", 3), ("1020", 3)], [])


def test_many_distinct_lengths_and_times_are_left_to_duckdb(lone, monkeypatch):
    monkeypatch.setattr(text, "LARGE_BYTES", 0)
    rows = [
        f"2020-07-01 {n // 3600}:{n // 60 % 60:02}:{n % 60:02},50.{n:05}\n" for n in range(21_000)
    ]
    content = "date,length cm\n" + "".join(rows) + "2020-07-02,x\n2020-07-02,51\n"
    read = lone(content, "asl_sample", species="coho")
    assert read.findings == [("unreadable_value", 21_002)]
    assert read.rows("sum(length_mm)") == [
        pytest.approx(21_000 * 500 + 20_999 * 21_000 / 2e4 + 510)
    ]
    assert read.rows("count(distinct date)") == [2]
