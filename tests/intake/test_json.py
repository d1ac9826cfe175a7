"""Tables in JSON, and JSON that is no table."""

import json

import pytest

RECORDS = [{"date": "2020-07-01", "sockeye": 12}, {"sockeye": None, "date": "2020-07-02"}]
AGENCY = {
    "COLUMNS": ["YEAR", "COUNTDATE", "FISHCOUNT", "SPECIESID", "COUNTLOCATION", "SPECIES"],
    "DATA": [
        [2020, "July, 01 2020 00:00:00", 12, 430, "Test", "Coho"],
        [2020, "July, 02 2020 00:00:00", 1300, 430, "Test", "Coho"],
    ],
}
CSV = "date,sockeye\n2020-07-01,12\n"


@pytest.mark.parametrize(("indent", "lines"), [(None, [1, 2]), (2, [11, 19])])
def test_the_agencys_download(lone, indent, lines):
    read = lone(json.dumps(AGENCY, indent=indent), name="a.json")
    assert read.rows("date, species, count") == [
        ("2020-07-01", "coho", 12),
        ("2020-07-02", "coho", 1300),
    ]
    assert (read.rows("source_line"), read.findings) == (lines, [])
    assert ("first record" in str(read.reading.notes)) == (indent is None)


def test_kenai(staged, shared):
    path = shared / "field" / "kenai_late_sockeye_2023.json"
    read = staged(path, table="weir_daily", site="kenai")
    assert (read.rows("count(*), sum(count)"), read.findings) == ([(60, 2_351_020)], [])


@pytest.mark.parametrize(
    ("content", "lines"),
    [
        (json.dumps(RECORDS), [1, 2]),
        (json.dumps(RECORDS, indent=1).replace("\n", "\r\n").encode("utf-16"), [2, 6]),
        ("\n\n".join(map(json.dumps, RECORDS)), [1, 3]),
    ],
)
def test_records_whatever_the_file_is_called(lone, content, lines):
    read = lone(content, name="a.txt")
    assert read.rows("date, count") == [("2020-07-01", 12), ("2020-07-02", None)]
    assert read.rows("source_line") == lines


def test_a_key_that_only_later_records_have_is_read(lone):
    records = [RECORDS[0], {"date": "2020-07-02", "sockeye": 1.0, "coho": 4, "comment": "]\ud83d"}]
    assert lone(json.dumps(records)).rows("species, count")[1:] == [("sockeye", 1), ("coho", 4)]


def test_a_csv_that_starts_with_a_bracket_is_no_json(lone):
    assert lone(f"[Birch weir]\n{CSV}").rows("count") == [12]


@pytest.mark.parametrize(
    ("content", "finding", "says"),
    [
        ('{"site": "a", "counts": [1, 2]}', ("unreadable_file", None), "keys are site and counts"),
        ("[1, 2]", ("unreadable_file", None), "neither a list of records"),
        ('[\n{"date": "2020-07-01",\n"sockeye": 1', ("unreadable_file", 3), "cut short"),
        ("[" * 100_000, ("unreadable_file", None), "damaged"),
        ('[{"date": "2020-07-01", "coho": 1, "coho": 2}]', ("repeated_header", None), "coho twice"),
        ('[{"date": "2020-07-01", "coho": [1, 2]}]', ("unreadable_value", 1), "not a number"),
        ('{"COLUMNS": ["date", "coho"], "DATA": [["2020-07-01", 1, 2]]}', ("ragged_row", 1), ""),
        (json.dumps(AGENCY) * 2, ("unreadable_file", None), "several downloads"),
        ("[]", ("no_rows", None), ""),
        (f"// saved in July\n{json.dumps(AGENCY)}", ("unreadable_file", 1), "JSON is damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_other_json_is_refused_plainly(lone, content, finding, says):
    read = lone(content, name="a.json")
    assert read.findings == [finding]
    assert says in read.said


def test_a_season_folder_reads_json_that_is_named_after_a_table(folder):
    assert folder({"weir_daily.json": json.dumps(AGENCY)}).rows("count") == [12, 1300]
    for unread in (json.dumps({"results": RECORDS}), json.dumps(AGENCY)[:-9]):
        assert [check for check, _ in folder({"weir_daily.json": unread}).findings] == [
            "unreadable_file"
        ]
    assert folder({"download.json": json.dumps(AGENCY)}).findings == [("undeclared_file", None)]


def test_a_season_folder_passes_over_other_json(folder):
    read = folder(
        {
            "weir_daily.csv": CSV,
            "weir_daily.json": json.dumps(RECORDS),
            "interview.json": '{"crew": ["A", "B"], "form": 2}',
            "truth.json": json.dumps({"escapement": 9, "days": RECORDS}),
            "camera.json": "{broken",
            "corrections.json": "{}",
        }
    )
    assert (read.rows("count"), read.findings) == ([12], [])
