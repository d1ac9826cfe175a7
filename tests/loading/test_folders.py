"""A folder's load gives the folder's figures, or names the rows that make the difference."""

import lzma
import shutil
from pathlib import Path

import pytest

from tests.seasons import ASL, WEIR, write_season
from warehouse import resources

pytestmark = pytest.mark.usefixtures("records_only")

UNAGED = "date,sex,length_mm\n2020-07-01,male,500\n2020-07-02,female,550\n"
AGED = "select count(age), count(*) from asl_sample"


def test_an_unchanged_file_leaves_the_labs_ages(desk):
    desk.load(write_season("creek-2020", asl_sample=UNAGED), "--replace")
    assert "filled in the ages" in desk.lone("lab.csv", ASL, table="asl_sample").stdout
    assert desk.warnings == {}
    # Saved again, and beside a file that did change.
    write_season("creek-2020", asl_sample=f"\n{UNAGED}", weir_daily=WEIR.replace(",20,", ",25,"))
    desk.load("creek-2020")
    assert (desk.rows(AGED), desk.fish["sockeye"]) == ([(2, 2)], 65)
    assert "came later from lab.csv" in desk.warnings["rows_from_elsewhere"]
    Path("creek-2020/asl_sample.csv").rename("creek-2020/asl_sample-crew.csv")
    desk.load("creek-2020")
    assert desk.rows(AGED) == [(2, 2)]
    assert "erased the ages" in desk.load("creek-2020", "--replace").stdout
    assert (desk.rows(AGED), desk.warnings) == ([(0, 2)], {})


def test_the_labs_file_may_take_its_place_in_the_folder(desk):
    desk.lone("asl_sample.csv", ASL.replace("1.3", "2.3"), table="asl_sample")
    desk.load("creek-2020")
    Path("asl_sample.csv").replace("creek-2020/asl_sample.csv")
    desk.load("creek-2020")
    desk.load(write_season("creek-2020", asl_sample=ASL.replace("1.3", "3.3")))
    assert (desk.rows("select max(age) from asl_sample"), desk.warnings) == ([("3.3",)], {})


def test_a_new_days_file_leaves_a_recount_of_another_day(desk):
    desk.lone("recount.csv", "date,sockeye,marked", "2020-07-02,25,2", flags=["--add"])
    desk.write("creek-2020/weir_daily-0704.csv", "date,sockeye", "2020-07-04,40")
    desk.load("creek-2020")
    assert desk.fish["sockeye"] == 10 + 25 + 30 + 40
    desk.load(write_season("creek-2020", weir_daily=WEIR.replace(",10,", ",11,")))
    assert desk.fish["sockeye"] == 11 + 20 + 30 + 40
    assert list(desk.warnings) == ["correction_reversed"]


@pytest.mark.parametrize("how", ["emptied", "dropped"])
@pytest.mark.figures
def test_a_file_with_no_rows_left_empties_its_table(desk, how):
    drops = "action,file,line,reason\ndrop,asl_sample.csv,2,kelt\ndrop,asl_sample.csv,3,kelt\n"
    edit = {"asl_sample": "date,sex,age\n"} if how == "emptied" else {"corrections": drops}
    desk.load(write_season("creek-2020", **edit))
    assert desk.rows("from asl_sample") == desk.rows("from age_composition") == []
    assert list(desk.warnings) == (["rows_removed"] if how == "emptied" else [])


def test_a_crews_file_that_is_cut_short_beside_anothers(desk):
    def crew(name, parties):
        lines = (f"2020-07-0{day},{hours},{name * 10 + hours}" for day, hours in parties)
        desk.write(f"creek-2020/interview-{name}.csv", "date,hours,sockeye", *lines)

    parties = [(day, hours) for day in (1, 2) for hours in range(1, 6)]
    crew(1, parties)
    crew(2, parties)
    desk.load("creek-2020")
    crew(2, parties[:-1])
    desk.load("creek-2020")
    assert desk.warnings == {}
    crew(2, parties[:5])
    desk.load("creek-2020")
    assert "(2 July), with 90 sockeye, from creek-2020/interview-2" in desk.warnings["rows_removed"]


@pytest.mark.parametrize("fix", ["set,weir_daily.csv,3,count,20,12", "drop,weir_daily.csv,3,,,"])
def test_corrections_that_are_lost_are_named(desk, fix):
    desk.write("creek-2020/corrections.csv", "action,file,line,column,old,new,reason", f"{fix},why")
    desk.load("creek-2020")
    Path("creek-2020/corrections.csv").unlink()
    desk.load("creek-2020")
    assert "1 day (2 July)" in desk.warnings["correction_reversed"]


def test_a_file_that_was_always_empty_leaves_rows_from_elsewhere(desk):
    desk.load(write_season("creek-2020", interview="date,sockeye\n"))
    desk.lone("creel.csv", "date,sockeye", "2020-07-01,4", table="interview")
    desk.load("creek-2020", "--replace")
    assert desk.rows("select harvest from interview") == [(4,)]
    assert "came from creel.csv" in desk.warnings["rows_from_elsewhere"]


def test_a_deleted_files_rows_stay_and_are_named(desk):
    Path("creek-2020/asl_sample.csv").unlink()
    desk.load("creek-2020")
    assert desk.rows(AGED) == [(2, 2)]
    assert "scale samples for 2 days (1 to 2 July)" in desk.warnings["rows_stranded"]
    desk.lone("today.csv", "date,sockeye", "2020-07-04,40", flags=["--add"])
    assert "rows_stranded" in desk.warnings
    desk.load("creek-2020", "--replace")
    assert (desk.rows(AGED), desk.warnings) == ([(0, 0)], {})


def test_a_year_taken_out_of_a_history_goes_and_its_neighbours_stays(desk):
    history = "year,escapement\n2001,500\n2002,600\n"
    write_season("creek-2020", annual_record=history)
    write_season("creek-2021", year=2021, annual_record="year,escapement\n2003,700\n")
    desk.load("creek-2020", "creek-2021")
    desk.load(write_season("creek-2020", annual_record=history.replace("2002,600\n", "")))
    assert desk.rows("select year from annual_record order by 1") == [(2001,), (2003,)]
    assert list(desk.warnings) == ["rows_removed"]
    assert "2002" in desk.warnings["rows_removed"]


def test_a_warning_about_a_history_outlasts_a_load_of_its_seasons_counts(desk):
    desk.load(write_season("creek-2020", annual_record="year,escapement,jacks\n2001,500,9\n"))
    desk.lone("today.csv", "date,sockeye", "2020-07-04,40", flags=["--add"])
    assert desk.rows("select check_name from findings") == [("unused_header",)]


def test_a_year_taken_out_of_a_lone_file_is_named(desk):
    desk.lone("all.csv", "date,sockeye", "2018-07-01,5", "2019-09-01,6", site="pond")
    desk.lone("all.csv", "date,sockeye", "2019-07-01,5", "2019-09-01,6", site="pond")
    assert "remove --site pond --year 2018" in desk.warnings["rows_stranded"]
    for year in (2017, 2016):
        rows = (f"{year}-01-01,5", "2019-07-01,5", "2019-09-01,6")
        desk.lone("all.csv", "date,sockeye", *rows, site="pond")
    assert "remove --site pond --year 2017" in desk.warnings["rows_stranded"]


def test_a_folder_that_is_gone_or_relabelled_is_named(desk):
    for site in ("dogwod", "elm", "fir"):
        write_season(f"seasons/{site}", site=site, weir_daily=WEIR)
    desk.load("seasons")
    shutil.move("seasons/elm", "elm")
    assert "seasons/elm is gone" in desk.load("seasons").stderr
    write_season("seasons/dogwod", site="dogwood")
    desk.load("seasons", "elm")
    stranded = "select site from findings where check_name = 'rows_stranded'"
    assert desk.rows(stranded) == [("dogwod",)]
    desk.cli("remove", "--site", "dogwod")
    assert "rows_stranded" not in desk.load("seasons", "elm").stderr


def test_a_format_1_warehouse_knows_which_rows_are_its_folders(cli, tmp_path):
    fixture = Path(__file__).parents[1] / "store" / "formats" / "001.duckdb.xz"
    (tmp_path / "weirhouse.duckdb").write_bytes(lzma.decompress(fixture.read_bytes()))
    folder = shutil.copytree(resources.folder("examples") / "klag-2004", tmp_path / "klag-2004")
    assert "Warning rows_" not in cli("load", folder).stderr
    (folder / "water_daily.csv").write_text("date,temperature_c\n", encoding="utf-8")
    assert cli("load", folder).exit_code == 0
    assert cli("sql", "select count(*) from water_daily").stdout.split()[-1] == "0"
