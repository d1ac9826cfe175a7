"""weirhouse new."""

import re
import zipfile
from xml.sax.saxutils import escape

import pytest
from python_calamine import CalamineWorkbook

import warehouse
from tests.support import rows
from warehouse.errors import UsageError
from warehouse.starter import new
from warehouse.starter.entry_workbooks import COLUMNS

DAY = 44013  # 1 July 2020, as Excel holds it
ENTERED = {
    "weir_daily": {"date": DAY, "stage": "jack", "count": 12, "marked": 3},
    "passage_count": {"date": DAY + 1, "start_time": 0.25, "minutes": 10, "count": 4},
    "capture_event": {"date": DAY, "phase": "marking", "tag": "0042"},
    "interview": {"date": DAY, "gear": "seine", "interviewed": "yes", "coho": 7},
    "asl_sample": {"date": DAY, "sex": "male", "age": "1.0", "length_mm": 330},
    "otolith": {"date": DAY, "source": "harvest", "marked": "no"},
    "fishery_day": {"date": DAY, "sampled": "yes"},
    "visual_survey": {"date": DAY, "live": 40},
    "water_daily": {"date": DAY, "depth_m": 0.4},
    "annual_record": {"year": 2019, "escapement": 900, "method": "weir count"},
}


def enter(path, record):
    """Types a row into a workbook, and leaves the rest of it as it was written."""
    (headers,) = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    cells = "".join(
        f'<c r="{chr(65 + headers.index(name))}2"'
        + (
            f' t="inlineStr"><is><t>{escape(value)}</t></is>'
            if isinstance(value, str)
            else f"><v>{value}</v>"
        )
        + "</c>"
        for name, value in sorted(record.items(), key=lambda item: headers.index(item[0]))
    )
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as book:
        for name, content in parts.items():
            book.writestr(
                name,
                content.replace(b"</sheetData>", f'<row r="2">{cells}</row></sheetData>'.encode()),
            )


def test_a_new_season_loads_empty_and_filled(cli, tmp_path):
    assert (
        cli(
            "new", "s", "--site", "a", "--year", 2020, "--species", "silver", "--name", 'A "B"'
        ).exit_code
        == 0
    )
    verdict = warehouse.check(tmp_path / "s", db=tmp_path / "a.duckdb")
    empty, _, summary = verdict.text(readings=True).splitlines()
    assert "s/otolith.xlsx" in empty and summary == "Passed: 0 errors, 0 warnings."
    assert ENTERED.keys() == COLUMNS.keys()
    for table, record in ENTERED.items():
        enter(tmp_path / "s" / f"{table}.xlsx", record)
    warehouse.load(tmp_path / "s", db=tmp_path / "a.duckdb")
    with warehouse.connect(tmp_path / "a.duckdb") as connection:
        assert rows(connection, "select name, species from season") == [
            {"name": 'A "B"', "species": "coho"}
        ]
        stored = {table: rows(connection, f"from {table}") for table in ENTERED}
    assert {len(found) for found in stored.values()} == {1}
    assert str(stored["weir_daily"][0]["date"]) == "2020-07-01"
    assert (stored["capture_event"][0]["tag"], stored["asl_sample"][0]["age"]) == ("0042", "1.0")
    assert stored["interview"][0]["harvest"] == 7


def test_every_commented_setting_is_valid(staged, tmp_path):
    path = new(tmp_path, "a", 2020)[0]
    path.write_text(re.sub(r"(?m)^# (?=\[|\w+ = )", "", path.read_text("utf-8")), "utf-8")
    (tmp_path / "counts.csv").write_text("Day,Morning,Evening\n2020-08-01,1,2\n", "utf-8")
    read = staged(tmp_path)
    assert (read.rows("count"), read.findings) == ([3], [])
    assert read.sql("select end_date::varchar from season") == [("2021-02-28",)]


def test_ages_are_text_and_sex_is_a_drop_down(tmp_path):
    new(tmp_path, "a", 2020)
    with zipfile.ZipFile(tmp_path / "asl_sample.xlsx") as book:
        sheet, styles = (
            book.read(f"xl/{part}.xml").decode() for part in ("worksheets/sheet1", "styles")
        )
    age = list(COLUMNS["asl_sample"]).index("age") + 1
    style = re.search(rf'<col min="{age}" [^>]*style="(\d+)"', sheet)[1]
    formats = re.findall(r'<xf numFmtId="(\d+)"', styles.partition("<cellXfs")[2])
    assert formats[int(style)] == "49"  # Excel's number for Text
    assert '"male,female,unknown"' in sheet


def test_nothing_is_overwritten(tmp_path):
    mine = [tmp_path / name for name in ("weir_daily.csv", "otolith.xlsx", "corrections.csv")]
    for path in mine:
        path.write_bytes(b"mine")
    written = new(tmp_path, "a", 2020)
    assert not {path.stem for path in written} & {path.stem for path in mine}
    with pytest.raises(UsageError, match="already a season folder"):
        new(tmp_path, "b", 2021)
    assert {path.read_bytes() for path in mine} == {b"mine"}
