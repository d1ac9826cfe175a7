"""weirhouse export and snapshot."""

import csv
import zipfile

import duckdb
import pyarrow.dataset
import pytest
from python_calamine import CalamineWorkbook

from tests.seasons import WEIR, contents, write_season

FORMULAS = ["=1+1", "+1 fish", "-2 fish", "@SUM(A1)", "{=A1}"]


@pytest.fixture
def formulas(cli, creek):
    lines = [f"2020-07-0{day},5,{text}" for day, text in enumerate(FORMULAS, 1)]
    write_season("creek-2020", weir_daily="\n".join(["date,count,comment", *lines]))
    assert cli("load", "creek-2020").exit_code == 0


def test_parquet_is_partitioned_by_site_and_year(cli, examples_db, tmp_path):
    assert cli("export", "out", "--db", examples_db).exit_code == 0
    assert (tmp_path / "out/weir_daily/site=klag/year=2004").is_dir()
    tables = {
        folder.name: pyarrow.dataset.dataset(folder, partitioning="hive").to_table()
        for folder in (tmp_path / "out").iterdir()
    }
    totals = {(r["site"], r["species"]): r["total"] for r in tables["weir_season"].to_pylist()}
    assert totals["klawock", "sockeye"] == 21165
    assert all({"site", "year"} <= set(table.column_names) for table in tables.values())


def test_text_never_becomes_a_formula(cli, formulas, tmp_path):
    cli("export", "out", "weir_daily", "--format", "csv")
    with (tmp_path / "out/weir_daily.csv").open(encoding="utf-8", newline="") as file:
        comments = [row["comment"] for row in csv.DictReader(file)]
    assert comments == ["'=1+1", "'+1 fish", "'-2 fish", "'@SUM(A1)", "{=A1}"]

    cli("export", "out", "weir_daily", "--format", "xlsx")
    book = tmp_path / "out/weir_daily.xlsx"
    header, *rows = CalamineWorkbook.from_path(book).get_sheet_by_index(0).to_python()
    assert [row[header.index("comment")] for row in rows] == FORMULAS
    assert [row[header.index("count")] for row in rows] == [5] * 5
    with zipfile.ZipFile(book) as parts:
        assert b"<f" not in parts.read("xl/worksheets/sheet1.xml")


def test_an_export_replaces_only_what_it_is_told_to(cli, creek, tmp_path):
    write_season("river", site="river", weir_daily=WEIR)
    cli("load", "river")
    assert cli("export", "out", "weir_daily").exit_code == 0
    assert cli("export", "out", "weir_daily").exit_code == 2
    assert cli("export", "out", "weir_daily", "--overwrite", "--site", "river").exit_code == 0
    assert [path.name for path in (tmp_path / "out/weir_daily").iterdir()] == ["site=river"]
    assert cli("export", "creek-2020", "--format", "csv", "--overwrite").exit_code == 2
    assert (tmp_path / "creek-2020/weir_daily.csv").read_text(encoding="utf-8") == WEIR
    assert cli("export", "other", "--site", "nowhere").exit_code == 2


def test_a_snapshot_is_whole_and_can_be_held_open_during_a_load(cli, creek, tmp_path):
    copy = tmp_path / "copy.duckdb"
    assert cli("snapshot", copy).exit_code == 0
    assert contents(copy, bookkeeping=True) == contents(creek, bookkeeping=True)
    described = ("describe", "run_summary", "--format", "json")
    assert cli(*described, "--db", copy).stdout == cli(*described).stdout
    with duckdb.connect(copy) as held:
        assert cli("undo", "--wait", 0).exit_code == 0
        assert held.execute("select max(total) from weir_season").fetchall() == [(60,)]
    assert cli("snapshot", copy).exit_code == 2
    assert cli("snapshot", creek, "--overwrite").exit_code == 2
