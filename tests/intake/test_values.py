"""Dates, numbers, ages and codes, in the dialects that agencies write."""

from datetime import date

import pytest

from warehouse.intake.values.dates import read_date
from warehouse.intake.vocabulary import built_in


def column(lone, header, cells, table="asl_sample", **options):
    content = f"date,{header}\n" + "".join(f'2020-07-01,"{cell}"\n' for cell in cells)
    return lone(content, table, **{"species": "sockeye"} | options)


def days(lone, texts, header="date", **options):
    return lone(f"{header},sockeye\n" + "".join(f"{text},1\n" for text in texts), **options)


@pytest.mark.parametrize(
    "text",
    [
        *("2022-09-29", "2022/9/29", "20220929", "9/29/2022", "9/29/22", "09-29-2022", "44833"),
        *("9/29/2022 0:00", "2022-09-29T23:30:00-08:00", "29-Sep-22", "29-SEP-2022", "29SEP2022"),
        *("Sept. 29, 2022", "Thursday, September 29th, 2022", "2022-Sep-29", "44833.75"),
    ],
)
def test_dates(text):
    assert read_date(text, "mdy", built_in()) == date(2022, 9, 29)


@pytest.mark.parametrize(
    "text",
    [
        "2022-02-30",
        "9/31/2022",
        "2022",
        "29",
        "Sep 2022",
        "7.10",
        "9/29/202",
        "0004-07-01",
        "1-3 Sep 2022",
    ],
)
def test_not_dates(text):
    assert read_date(text, "mdy", built_in()) is None


def test_a_file_that_proves_day_first_is_so_throughout(lone):
    assert days(lone, ["01/07/2020", "13/07/2020"]).rows("date") == ["2020-07-01", "2020-07-13"]
    assert days(lone, ["01/07/2020"], "Date (dd/mm/yyyy)").rows("date") == ["2020-07-01"]
    assert days(lone, ["9/10/2020"]).rows("date") == ["2020-09-10"]


def test_a_date_against_the_order_of_the_rest_is_an_error(lone):
    read = days(lone, ["7/13/2020", "7/14/2020", "15/7/2020"])
    assert read.findings == [("unreadable_value", 4)]


def test_daily_dates_that_would_be_monthly_are_asked_about(lone):
    texts = ["01/07/2020", "02/07/2020", "03/07/2020"]
    assert "--date-order dmy" in days(lone, texts).said
    assert days(lone, texts, date_order="dmy").rows("month(date)") == [7, 7, 7]


def test_one_slip_does_not_turn_a_file_day_first(lone):
    read = days(lone, [*(f"7/{day}/2020" for day in range(1, 8)), "13/7/2020"])
    assert read.findings == [("ambiguous_date", 2)]


def test_dates_without_a_year(lone, folder):
    assert days(lone, ["6/3", "7-Jul"], year=2019).rows("date") == ["2019-06-03", "2019-07-07"]
    assert "--year" in days(lone, ["7-Jul"]).said
    assert days(lone, ["29-Feb"], year=2019).findings == [("unreadable_value", 2)]
    assert days(lone, ["2019,7,4", "2020,Jul,5"], "Year,Month,Day").rows("date") == [
        "2019-07-04",
        "2020-07-05",
    ]
    assert days(lone, ["2019,60", "2020,60"], "Year,DOY").rows("date") == [
        "2019-03-01",
        "2020-02-29",
    ]
    winter = folder(
        {"weir_daily.csv": "date,count\n30-Dec,1\n2-Jan,2\n"},
        "start = 2020-09-01\nend = 2021-02-01",
    )
    assert winter.rows("year, date") == [(2020, "2020-12-30"), (2020, "2021-01-02")]


def test_blanks_stay_unknown_and_words_are_findings(lone):
    cells = ["", "NA", "n/a", "#N/A", ".", "-", "0", "2,146", "not surveyed", "#REF!", "1,23"]
    read = column(lone, "count", cells, "weir_daily")
    assert read.rows("count")[:8] == [None] * 6 + [0, 2146]
    assert read.rows("count_type")[:7] == ["not_counted"] * 6 + ["counted"]
    assert read.findings == [("unreadable_value", line) for line in (10, 11, 12)]
    declared = column(
        lone, "count", ["not surveyed", "-99"], "weir_daily", missing=["Not surveyed", -99]
    )
    assert (declared.rows("count"), declared.findings) == ([None, None], [])


def test_what_can_be_typed_is_left_for_the_gate_to_judge(lone):
    read = column(lone, "count", ["-3", "2.5"], "weir_daily")
    assert (read.rows("count"), read.findings) == ([-3, 2.5], [])
    assert "whole number" in column(lone, "harvest", ["2.5"], "interview").said


def test_a_point_that_may_mark_thousands_is_asked_about(lone):
    content = "date;sockeye\n2020-07-01;3.000\n"
    assert lone(content).findings == [("ambiguous_number", 2)]
    assert lone(content.replace(";", ",")).findings == [("ambiguous_number", 2)]
    assert lone(content, decimal=",").rows("count") == [3000]
    assert lone(content + "2020-07-02;2.5\n").rows("count") == [3, 2.5]


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Length (cm)", "52.3", (523, "mid-eye to fork")),
        ("Length in mm", "523", (523, "mid-eye to fork")),
        ("length", "52.3 cm", (523, "mid-eye to fork")),
        ("ForkLength_in", "20", (508, "fork")),
        ("POH", "450", (450, "post-orbital to hypural")),
    ],
)
def test_lengths(lone, header, cell, expected):
    read = column(lone, header, [cell])
    assert (read.rows("length_mm, length_type"), read.findings) == ([expected], [])


def test_units_that_are_not_named_are_asked_for(lone):
    assert "--unit length_mm=cm" in column(lone, "length", [52, 48]).said
    assert column(lone, "length", [52], units={"length_mm": "cm"}).rows("length_mm") == [520]
    assert column(lone, "gauge", [1.5], "water_daily").findings == [("assumed_unit", 2)]
    assert column(lone, "Water temp (°F)", [50], "water_daily").rows("temperature_c") == [10]
    assert column(lone, "hours,coho", ['2:30","1'], "interview", species=None).rows("hours") == [
        2.5
    ]


def test_ages(lone):
    read = column(lone, "age", ["1.3", "13", "03", "3", "2,2", "1F", "2M", "E4", "regenerated", ""])
    assert read.rows("age") == ["1.3", "1.3", "0.3", "0.3", "2.2", *[None] * 5]
    assert read.rows("age_error")[4:] == [None, "1F", "2M", "E4", "regenerated", None]
    assert column(lone, "age", ["1.33", "3-Jan"]).findings == [
        ("unreadable_value", n) for n in (2, 3)
    ]
    assert column(lone, "age", [4, 5]).findings == [("ambiguous_age", 2), ("ambiguous_age", 3)]


def test_gilbert_rich_ages(lone):
    ages, european = [42, 52, 53, 31], ["1.2", "1.3", "2.2", "0.2"]
    assert "--age-notation gilbert-rich" in column(lone, "age", ages).said
    assert column(lone, "age", ages, age_notation="gilbert-rich").rows("age") == european
    assert column(lone, "GR Age", ages).rows("age") == european
    assert column(lone, "age", [32], age_notation="european").rows("age") == ["3.2"]


def test_an_age_in_two_columns(lone):
    read = lone(
        "FW Age,SW Age,Total Age\n1,3,5\n,2,\n,,\n0,3,4\n0,0,1\n1,,\n", "asl_sample", year=2020
    )
    assert read.rows("age, age_error") == [
        ("1.3", None),
        (None, "?.2"),
        ("0.3", None),
        ("0.0", None),
        (None, "1.?"),
    ]


def test_species_and_sex(lone):
    names = [
        "410",
        "sock",
        "Sk",
        "red",
        "KING",
        "Sockeye Salmon",
        "General dolly varden",
        "Coho jacks",
    ]
    read = lone("date,species,count\n" + "".join(f"2020-07-01,{name},1\n" for name in names))
    assert read.rows("species") == [
        "chinook",
        *["sockeye"] * 3,
        "chinook",
        "sockeye",
        "dolly varden",
        "coho",
    ]
    assert read.rows("stage")[-2:] == ["adult", "jack"]
    sexes = column(
        lone, "sex", ["01", "02", "99", "00", "-1", "M", "f", "UNK", "JUV", "Female", ""]
    )
    assert "".join(sex[0] for sex in sexes.rows("sex")) == "mfuuumfuufu"


def test_an_unknown_code_is_an_error_that_a_declaration_settles(lone):
    assert "sex:3=MEANING" in column(lone, "sex", [3]).said
    assert column(lone, "sex", ["03"], codes={"sex": {"3": "female"}}).rows("sex") == ["female"]
    read = lone("date,species,count\n2020-07-01,sokeye,1\n2020-07-01,Walleye,1\n")
    assert read.findings == [("unknown_code", 2), ("unknown_species", 3)]


def test_a_gear_is_one_however_it_is_typed(lone):
    read = lone("date,gear,coho\n2020-07-01,Rod.,1\n2020-07-01, rod,1\n", "interview")
    assert read.rows("gear") == ["rod", "rod"]


def test_tags(lone):
    read = column(lone, "Tag #", ["0042", "TL", "Lost tag", "NONE", ""], "capture_event")
    assert read.rows("tag") == ["0042", None, None, None, None]
    assert read.rows("tag_lost") == [False, True, True, False, False]


def test_text_stays_text(lone):
    text = "'); drop table season; -- {detail} ? $1 \\"
    read = lone(f"date,gear,sockeye,x'y,comment\n2020-07-01,{text},{text},1,{text}\n", "interview")
    assert read.rows("gear, comment") == [(text, text)]
    assert read.sql("select value from staged.finding") == [(text,)]
