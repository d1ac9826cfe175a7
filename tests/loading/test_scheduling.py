"""Loads that nobody watches."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import warehouse
from tests.seasons import WEIR, write_season
from warehouse.errors import RefusedError
from warehouse.loading import receipts, steps

pytestmark = pytest.mark.usefixtures("records_only")

TYPO = WEIR.replace(",20,", ",2O,")
SEASONS = "select site, year from season where site <> 'creek' order by all"


def test_each_folder_passes_or_fails_alone_and_refusals_show(desk):
    write_season("seasons/birch", site="birch", weir_daily=WEIR)
    write_season("seasons/cedar-2019", site="cedar", year=2019, weir_daily=WEIR)
    write_season("seasons/cedar-2020", site="cedar", weir_daily=TYPO)
    desk.write("seasons/elm/season.toml", "site = elm")
    for _ in range(2):
        assert "seasons/cedar-2020" in desk.load("seasons", "--each", status=1).stderr.replace(
            "\\", "/"
        )
    assert desk.rows(SEASONS) == [("birch", 2020), ("cedar", 2019)]
    history = desk.cli("history").stdout
    assert history.count("refused 2 times") == 2
    assert "cedar-2020/weir_daily.csv, line 3" in history

    def index():
        desk.cli("report", "--site", "creek", "--to", "html", "--changed")
        return Path("reports/index.html").read_text(encoding="utf-8")

    assert "The load of cedar 2020 was refused" in index()
    assert "2O" not in index()
    write_season("seasons/cedar-2020", site="cedar", weir_daily=WEIR)
    with pytest.raises(RefusedError, match="season_file"):
        warehouse.load("seasons", each=True)
    assert ("cedar", 2020) in desk.rows(SEASONS)
    assert "cedar" not in index()
    assert "The load of elm was refused" in index()
    entries = json.loads(desk.cli("history", "--format", "json").stdout)
    assert sorted(e["stands"] for e in entries if e["action"] == "refused") == [False, True]


def test_a_refusal_ends_when_the_file_is_put_back(desk):
    desk.load("creek-2020")
    desk.load(write_season("creek-2020", weir_daily=TYPO), status=1)
    assert "Still refused: creek-2020" in desk.cli("history").stdout
    desk.load(write_season("creek-2020", weir_daily=WEIR))
    assert "Still refused" not in desk.cli("history").stdout


def test_two_folders_of_one_season_are_refused_together(desk):
    for name in ("birch", "birch - Copy"):
        write_season(f"seasons/{name}", site="birch", weir_daily=WEIR)
    assert "duplicate_season" in desk.load("seasons", "--each", "--replace", status=1).stderr
    assert desk.rows(SEASONS) == []


def test_two_folders_histories_that_disagree(desk):
    for year in (2018, 2019):
        history = f"year,escapement\n2001,{year}\n"
        write_season(f"seasons/{year}", site="birch", year=year, annual_record=history)
    assert "repeated_figure" in desk.load("seasons", "--each", status=1).stderr
    assert desk.rows("from annual_record") == []
    desk.load("seasons/2018")
    assert "rows_removed" in desk.load("seasons/2019").stderr


def test_stray_files_stop_nothing(desk):
    write_season("seasons/birch", site="birch", weir_daily=WEIR)
    for folder in ("seasons", "seasons/birch"):
        for name in (
            "README.txt",
            "desktop.ini",
            "._weir_daily.csv",
            "~$weir_daily.xlsx",
            "plan.docx",
        ):
            desk.write(f"{folder}/{name}", "a,b", "1,2", "3,4")
    assert desk.load(*Path("seasons").iterdir()).stderr == ""
    assert desk.rows(SEASONS) == [("birch", 2020)]


def test_an_unchanged_load_ends_on_its_hashes_with_the_same_warnings(desk):
    control = '[[control_total]]\ntable = "weir_daily"\ntotal = 61\n'
    first = desk.load(write_season("creek-2020", settings=control))
    command = [sys.executable, "-X", "importtime", "-m", "warehouse", "load", "creek-2020"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "Nothing changed" in done.stdout
    assert "great_expectations" not in done.stderr
    assert first.stderr in done.stderr


def test_whatever_could_change_the_outcome_has_the_folder_read_again(desk, monkeypatch):
    class ReadError(Exception):
        pass

    def read(*_):
        raise ReadError

    def is_read(**options):
        with monkeypatch.context() as patch:
            patch.setattr(steps, "load", read)
            try:
                warehouse.load("creek-2020", **options)
            except ReadError:
                return True
        return False

    desk.load("creek-2020")
    assert not is_read()
    assert is_read(species="coho")
    for name in (
        "creek-2020/corrections.csv",
        "creek-2020/July/more.csv",
        "checks/mine.sql",
        "vocabulary.toml",
        "views/mine.sql",
    ):
        desk.write(name, "")
        assert is_read(), name
        Path(name).unlink()
        assert not is_read(), name
    with monkeypatch.context() as patch:
        patch.setattr(receipts, "_code", lambda: "the next release")
        assert is_read()
    desk.load(write_season("pond", site="pond", weir_daily=WEIR))
    assert not is_read()
    desk.cli("remove", "--site", "creek", "--species", "coho")
    assert is_read()


def test_only_the_sites_that_changed_are_read(desk):
    for site in ("birch", "cedar"):
        write_season(f"seasons/{site}", site=site, weir_daily=WEIR)
    desk.load("seasons")
    write_season("seasons/cedar", site="cedar", weir_daily=WEIR.replace(",20,", ",25,"))
    readings = warehouse.load("seasons").verdict.readings
    assert [name for name, _ in readings] == ["cedar/weir_daily.csv"]
