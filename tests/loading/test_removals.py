"""What a load says, asks and warns of when stored rows would go."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

import warehouse
from tests.seasons import ASL, WEIR, write_season
from warehouse.loading.results import CancelledError

pytestmark = pytest.mark.usefixtures("records_only")

TODAY = ("date,sockeye", "2020-07-04,40")


@pytest.mark.figures
def test_a_load_says_where_it_stored_what(cli, tmp_path):
    said = cli("load", write_season("creek-2020", weir_daily=WEIR)).stdout
    assert f"There was no warehouse at {tmp_path / 'weirhouse.duckdb'}" in said
    assert "Weir counts: added 3 days (1 to 3 July), with 60 sockeye and 3 coho." in said
    write_season(
        "creek-2020", weir_daily=WEIR.replace(",20,", ",25,") + "2020-07-04,sockeye,40,,\n"
    )
    checked, result = cli("check", "creek-2020"), cli("load", "creek-2020")
    words = "added 1 day (4 July); changed 1 day (2 July). That takes sockeye from 60 to 105."
    assert words in checked.stdout
    assert words in result.stdout
    assert "Sockeye escapement was 60, and is now 105." in result.stdout
    assert "no warehouse" not in result.stdout
    assert "rows_" not in result.stderr


def test_a_script_replaces_and_is_told_how_to_go_back(desk):
    desk.lone("today.csv", *TODAY)
    assert desk.fish == {"sockeye": 40}
    warning = desk.warnings["rows_removed"]
    assert "3 days (1 to 3 July), with 60 sockeye and 3 coho, from creek-2020/weir_daily" in warning
    assert "`weirhouse undo 2`" in warning
    desk.cli("undo", 2)
    desk.lone("today.csv", flags=["--add"])
    assert (desk.fish, desk.warnings) == ({"sockeye": 100, "coho": 3}, {})


def test_add_takes_the_files_word_for_what_it_covers_and_only_once(desk, creek):
    desk.lone("today.csv", *TODAY, "2020-07-03,35", flags=["--add"])
    assert desk.fish == {"sockeye": 10 + 20 + 35 + 40, "coho": 3}
    before = creek.read_bytes()
    Path("today.csv").write_bytes(Path("today.csv").read_bytes() + b"\n")
    assert "Nothing changed" in desk.lone("today.csv", flags=["--add"]).stdout
    assert creek.read_bytes() == before


@pytest.mark.figures
def test_added_interviews_are_parties_of_their_own(desk):
    options = {"table": "interview", "flags": ["--add"]}
    desk.lone("a.csv", "date,fishery,sockeye", *["2020-07-01,sport,2"] * 2, **options)
    desk.lone("b.csv", "date,fishery,sockeye", "2020-07-01,subsistence,30", **options)
    assert "Nothing changed" in desk.lone("a.csv", **options).stdout
    assert desk.rows("select estimate, parties from harvest_estimate") == [(34, 3)]


@pytest.mark.figures
def test_added_events_make_one_study(desk):
    options = {"table": "capture_event", "site": "pond", "flags": ["--add"]}
    desk.lone("one.csv", "event,date,tag", "1,2020-06-06,11", "1,2020-06-06,12", **options)
    second = ("2,2020-08-06,11", "2,2020-08-06,", "2,2020-08-07,")
    desk.lone("two.csv", "event,date,tag", *second, **options)
    assert desk.rows("select marked, examined, recaptured from petersen_estimate") == [(2, 3, 1)]


def test_the_warning_stands_until_the_rows_are_back_or_the_user_agrees(desk):
    shorter = WEIR.replace("2020-07-01,sockeye,10,1,\n", "")
    desk.load(write_season("creek-2020", weir_daily=shorter))
    desk.load(write_season("creek-2020", weir_daily=shorter + "2020-07-04,sockeye,40,,\n"))
    assert "1 day (1 July), with 10 sockeye" in desk.warnings["rows_removed"]
    desk.load(write_season("creek-2020", weir_daily=WEIR + "2020-07-04,sockeye,40,,\n"))
    assert desk.warnings == {}
    desk.load(write_season("creek-2020", weir_daily=WEIR))
    assert "4 July" in desk.warnings["rows_removed"]
    assert desk.cli("confirm", 4).exit_code == 2
    assert desk.cli("confirm", 5).exit_code == 0
    desk.load("creek-2020")
    assert desk.warnings == {}
    desk.cli("undo")
    assert "4 July" in desk.warnings["rows_removed"]
    desk.load("creek-2020", "--replace")
    assert desk.warnings == {}


@pytest.mark.parametrize(
    ("table", "first", "second", "words"),
    [
        (
            "weir_daily",
            "date,sockeye|2020-07-01,5|2020-07-02,6",
            "date,sockeye|2020-07-01,5|2020-07-02,",
            "(2 July), with 6 sockeye",
        ),
        (
            "annual_record",
            "year,escapement,harvest|2001,500,70",
            "year,escapement|2001,500",
            "(harvest)",
        ),
        (
            "asl_sample",
            "date,age,length_mm|2020-07-01,1.2,500",
            "date,length_mm|2020-07-01,500",
            "erases the ages",
        ),
        (
            "interview",
            "date,hours,sockeye|2020-07-01,1,5|2020-07-01,2,6|2020-07-01,3,7",
            "date,hours,sockeye|2020-07-01,4,8|2020-07-01,5,9|2020-07-01,6,10",
            "puts different rows in the place",
        ),
        (
            "otolith",
            "date,sample_id,marked|2020-08-01,A,yes",
            "date,sample_id,marked|2020-08-01,B,no",
            "puts different rows in the place",
        ),
        (
            "capture_event",
            "stratum,date,marked,examined,recaptured|1,2020-07-06,500,,|2,2020-08-05,900,,|"
            ",2020-09-11,,800,|1,2020-09-11,,,30|2,2020-09-11,,,40",
            "stratum,date,marked,examined,recaptured|1,2020-07-06,500,,|2,2020-08-05,900,,|"
            ",2020-09-11,,800,|1,2020-09-11,,,30",
            "stratum 2",
        ),
        (
            "weir_daily",
            "date,time,sockeye|2020-07-01,08:00,10",
            "date,time,sockeye|2020-07-01,09:00,11",
            "with 10 sockeye",
        ),
    ],
    ids=[
        "a count made blank",
        "a quantity",
        "the ages",
        "another crew's day",
        "another sample",
        "a stratum's recaptures",
        "another hour",
    ],
)
def test_other_ways_for_rows_to_go(desk, table, first, second, words):
    desk.lone("first.csv", *first.split("|"), table=table, site="pond")
    desk.lone("second.csv", *second.split("|"), table=table, site="pond")
    assert words in desk.warnings["rows_removed"]


def test_one_crews_file_covers_only_its_own_rows(desk):
    days = [f"2020-07-0{day}," for day in (1, 2, 3)]
    desk.write("upper.csv", "date,sockeye", *(f"{day}100" for day in days[:2]))
    desk.write("lower.csv", "date,sockeye", *(f"{day}400" for day in days[:2]))
    desk.lone("upper.csv", flags=["lower.csv"], site="pond")
    pond = "select sum(count) from weir_daily where site = 'pond'"
    desk.lone(
        "upper.csv", "date,sockeye", *(f"{day}100" for day in days), flags=["--add"], site="pond"
    )
    assert (desk.rows(pond), desk.warnings) == ([(1100,)], {})
    desk.lone("upper.csv", site="pond")
    assert "with 800 sockeye, from lower.csv" in desk.warnings["rows_removed"]
    desk.lone("upper.csv", "date,sockeye", *(f"{day}101" for day in days), site="pond")
    assert "rows_removed" in desk.warnings


def test_a_recount_is_quiet_and_the_other_weirs_count_is_not(desk):
    recount = ("2020-07-01,11,1", "2020-07-02,22,2", "2020-07-03,33,3")
    desk.lone("checked.csv", "date,sockeye,marked", *recount, flags=["--add"])
    desk.lone("upper-0704.csv", "date,sockeye", "2020-07-04,500", flags=["--add"])
    assert desk.warnings == {}
    desk.lone("lower-0704.csv", "date,sockeye", "2020-07-04,100", flags=["--add"])
    assert "with 500 sockeye, from upper-0704.csv" in desk.warnings["rows_removed"]


def test_one_sheet_or_part_of_a_file_does_not_replace_the_other_in_silence(desk):
    with xlsxwriter.Workbook("both.xlsx") as book:
        for name, count in (("Upper", 100), ("Lower", 7)):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, ["date", "sockeye"])
            sheet.write_row(1, 0, ["2020-07-04", count])
    for sheet in ("*", "Lower"):
        desk.lone("both.xlsx", flags=["--add", "--sheet", sheet])
    assert (desk.fish["sockeye"], desk.warnings) == (60 + 107, {})
    desk.write("chutes.csv", "date,chute,sockeye", "2020-07-05,a,100", "2020-07-05,b,99")
    for chute in "ab":
        desk.lone("chutes.csv", flags=["--add", "--where", f"chute={chute}"])
    assert "with 100 sockeye" in desk.warnings["rows_removed"]


@pytest.mark.figures
def test_interviews_loaded_a_species_at_a_time_keep_every_party(desk):
    rows = ("1,yes,sockeye,10", "2,yes,sockeye,20", "3,yes,coho,6", "4,no,sockeye,")
    desk.write(
        "d.csv", "date,party,interviewed,species,harvest", *(f"2020-07-01,{r}" for r in rows)
    )
    # Four parties, at the mean of the three that were met.
    harvests = "select species, estimate from harvest_estimate order by 1"
    desk.lone("d.csv", table="interview", flags=["--species", "sockeye"])
    assert desk.rows(harvests) == [("sockeye", 40)]
    desk.lone("d.csv", table="interview", flags=["--species", "coho"])
    assert desk.rows(harvests) == [("coho", 8), ("sockeye", 40)]
    desk.lone("d.csv", table="interview")
    assert desk.cli("remove", "--site", "creek", "--species", "coho").exit_code == 1


@pytest.mark.figures
def test_lone_files_carry_a_season_over_new_year(desk):
    winter = {"site": "pond", "flags": ["--add", "--season-start", "08-01"]}
    desk.lone("a.csv", "date,coho", "2020-12-31,20", **winter)
    cut = desk.lone("b.csv", "date,coho", "2021-01-01,30", site="pond", flags=["--add"])
    assert "crosses_new_year" in cut.stderr
    desk.cli("undo")
    desk.lone("b.csv", **winter)
    desk.lone("c.csv", "date,coho", "2021-01-02,9", **winter)
    assert desk.rows("select year, total from weir_season where site = 'pond'") == [(2020, 59)]


def test_a_renamed_stream_is_no_loss(desk):
    for stream in ("Inlte", "Inlet"):
        desk.lone("s.csv", "date,stream,live", f"2020-08-01,{stream},12", table="visual_survey")
    assert desk.warnings == {}


@pytest.mark.parametrize(("answer", "sockeye"), [("add", 100), ("replace", 40), ("cancel", 60)])
def test_whoever_is_asked_decides(desk, answer, sockeye):
    asked = []

    def ask(question):
        asked.append(question)
        return answer

    try:
        warehouse.load(desk.write("today.csv", *TODAY), table="weir_daily", site="creek", ask=ask)
    except CancelledError:
        assert answer == "cancel"
    assert [question.answers for question in asked] == [("add", "replace", "cancel")]
    assert (desk.fish["sockeye"], desk.warnings) == (sockeye, {})


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_terminal_is_asked(desk):
    ours, theirs = os.openpty()
    os.write(ours, b"a\n")
    command = ["load", desk.write("today.csv", *TODAY), "--table", "weir_daily", "--site", "creek"]
    done = subprocess.run(
        [sys.executable, "-m", "warehouse", *command],
        stdin=theirs,
        stdout=subprocess.PIPE,
        stderr=theirs,
        check=True,
    )
    assert b"Add, replace or cancel?" in os.read(ours, 10_000)
    assert b"was 60, and is now 100" in done.stdout
    for end in (ours, theirs):
        os.close(end)


def test_an_old_export_does_not_reverse_a_correction_in_silence(desk):
    desk.cli("export", "old", "weir_daily", "--format", "csv")
    fix = "action,file,line,column,old,new,reason\nset,weir_daily.csv,3,count,20,12,recount\n"
    desk.load(write_season("creek-2020", corrections=fix))
    assert desk.warnings == {}
    desk.load("old/weir_daily.csv")
    assert "1 day (2 July)" in desk.warnings["correction_reversed"]


def test_nor_does_it_reverse_an_edit_or_a_dropped_line(desk):
    old = ("date,sockeye", "2020-07-01,10", "2020-07-02,200")
    desk.lone("june.csv", *old, site="pond")
    desk.lone("july.csv", *old[:2], "2020-07-02,20", site="pond")
    assert desk.warnings == {}
    desk.lone("june.csv", site="pond")
    assert list(desk.warnings) == ["correction_reversed"]
    desk.cli("remove", "--site", "pond")
    drop = "action,file,line,reason\ndrop,asl_sample.csv,2,a kelt\n"
    desk.load(write_season("lake", site="lake", asl_sample=ASL, corrections=drop))
    desk.lone("lab.csv", ASL, table="asl_sample", site="lake")
    assert list(desk.warnings) == ["correction_reversed"]


def test_the_choice_is_on_record(desk):
    desk.lone("today.csv", *TODAY, flags=["--add"])
    assert json.loads(desk.cli("history", "--format", "json").stdout)[-1]["options"]["add"] is True
    desk.lone("today.csv", flags=["--add", "--replace"], status=2)
