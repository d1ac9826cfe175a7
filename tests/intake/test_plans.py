"""A plan is a value, and what it prints reads its file to the same rows."""

import json
import shlex
import shutil
import tomllib
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

from tests.intake.conftest import write
from tests.intake.test_field_files import FILES
from warehouse import resources
from warehouse.cli import main
from warehouse.cli.load import command as load_command
from warehouse.schema import FIELD_TABLES

# The headers are not the stored names, so that each block has maps to get right.
LAYOUTS = {
    ("weir_daily", "long"): (
        "Klag weir\n\nObs Date;Spp;Maturity;Type;Daily Count;Tagged;Cum\n"
        "13.07.2020;Red;J;Estimate;2,5;1;2,5\n"
    ),
    ("weir_daily", "species-wide"): (
        "Date,Sockeye,,,Coho,\n,Clipped,Unclipped,Jacks,Up,Down\n7/13/2020,1,2,4,8,16\n"
    ),
    ("weir_daily", "day-by-year"): "Day,X2019,Coho 2020\n31-Dec,1,2\n1-Jan,4,8\n",
    ("weir_daily", "year-by-day"): "Run year,1-Jul,2-Jul,3-Jul\n2020,1,2,4\n",
    ("passage_count", "long"): "When,Begin,Stop,Bank,Fish\n2020-07-01,700,710,LB,5\n",
    ("passage_count", "wide"): (
        "Timestamp,Seconds,Visibility,Reds LB,Reds RB,Reds down LB\n2020-07-01 07:00,600,2,1,2,4\n"
    ),
    ("passage_count", "day-by-period"): "Day,Mins,0:00,1:00,2:00\n2020-07-01,10,1,,4\n",
    ("capture_event", "fish"): "Capture date,Floy,FL (cm),Trip\n2020-07-01,0042,51,1\n",
    ("capture_event", "row-per-tag"): "PIT,Date tagged,Recap date\n7,2020-07-01,2020-08-01\n",
    ("capture_event", "history"): "Season,CH,Freq\n2020,0110,3\n",
    ("capture_event", "tally"): "Month,Day,Year,M,C,R\n9,10,2020,50,40,7\n",
    ("capture_event", "matrix"): "Strata,Released,2020-09-01,2020-09-08\n1,50,3,4\nexamined,,9,8\n",
    ("interview", "species-wide"): "Trip date,Soak (min),Kings,Reds kept\n2020-07-01,90,1,2\n",
    ("interview", "long"): "Date,Boat id,Taxon,Kept\n2020-07-01,a,coho,1\n2020-07-01,a,pink,2\n",
    ("asl_sample", "long"): "Yr,DOY,FW,SW,POH (in),Gender\n2020,190,1,3,20,2\n",
    ("otolith", "long"): "Date,Cell,Mark present,Mark\n2020-07-01,1,Y,AB20\n",
    ("otolith", "tally"): "Date,N,Marked\n2020-07-01,96,5\n",
    ("otolith", "mark-per-column"): "Date,Preps,AB18,A+B19\n2020-07-01,9,1,2\n",
    ("fishery_day", "long"): "Fishing date,Creel day,Is open\n2020-07-01,y,y\n2020-07-02,n,n\n",
    ("visual_survey", "long"): "Date,Stream,Stream no,Alive,Carcasses\n2020-09-01,Mill,7,5,2\n",
    ("visual_survey", "species-wide"): "Date,Silvers live,Silvers dead,Pinks\n2020-09-01,5,2,9\n",
    ("visual_survey", "year-by-stream"): "Yr,Mill Cr,King Creek\n2019,5,2\n",
    ("visual_survey", "stream-by-year"): "River,X2019,X2020\nMill,5,2\n",
    ("visual_survey", "day-by-stream"): "Survey date,Mill Cr,King Creek\n2020-09-01,5,2\n",
    ("visual_survey", "day-by-year"): "Day,X2019,X2020\n1-Sep,5,2\n",
    ("water_daily", "long"): "Date,Staff (ft),Water temp F\n2020-07-01,2,50\n",
    ("annual_record", "long"): "Run year,Measure,Amount\n2019,spawners,50\n",
    (
        "annual_record",
        "wide",
    ): "Year,Spawners,SE,Pink catch,Catch,Catch CV,A1.2\n2019,9,2,7,3,5%,1\n",
    ("annual_record", "brood table"): "Brood,Spawners,1.2,R1_3,Total\n2019,50,200,100,300\n",
}


def records(read):
    return {table: read.sql(f"from staged.{table}") for table in FIELD_TABLES}


def assert_read_back(staged, path, **options):
    """From its block, with the flags that a block cannot hold; and from its command."""
    read = staged(path, **options)
    plan, rows, findings = read.reading.plan, records(read), set(read.findings)
    assert rows[plan.table]
    (block,) = tomllib.loads(plan.block())["file"]
    assert block.pop("path") == path.name
    words = shlex.split(plan.command())[2:]
    flags = load_command.make_context("load", words, **main.context_settings).params
    assert flags["paths"] == (path,)
    flags = {key: value for key, value in flags.items() if key in {*block, *options} and value}
    for settings in (block | {k: v for k, v in options.items() if k in ("site", "year")}, flags):
        again = staged(path, **settings)
        assert records(again) == rows
        assert set(again.findings) <= findings
    return plan


@pytest.mark.parametrize(("table", "layout"), LAYOUTS)
def test_every_layout(staged, tmp_path, table, layout):
    path = write(tmp_path / "a file.csv", LAYOUTS[table, layout])
    plan = assert_read_back(staged, path, table=table, site="a")
    assert plan.layout == layout
    hash(plan)  # nothing in it is a list, set or dict
    with pytest.raises(FrozenInstanceError):
        plan.fields[0].column = "other"


@pytest.mark.parametrize("site", FILES)
def test_the_field_files(staged, shared, site):
    name, table, options = FILES[site]
    assert_read_back(staged, shared / "field" / name, table=table, site=site, **options)


def assert_folder_read_back(staged, folder):
    read = staged(folder)
    rows, blocks = records(read), [reading.plan.block() for reading in read.batch.readings]
    settings = (folder / "season.toml").read_text(encoding="utf-8").partition("[[file]]")[0]
    write(folder / "season.toml", "\n\n".join([settings, *blocks]))
    again = staged(folder)
    assert (records(again), again.findings) == (rows, [])


@pytest.mark.parametrize("example", sorted(resources.folder("examples").glob("*-*")), ids=str)
def test_the_examples(staged, tmp_path, example):
    assert_folder_read_back(staged, Path(shutil.copytree(example, tmp_path / "season")))


def test_a_crews_season(staged, shared, tmp_path):
    for path in (shared / "field" / "klag-2024").iterdir():
        shutil.copyfile(path, tmp_path / path.name)
    shutil.copyfile(Path(__file__).parent / "data" / "klag-2024.toml", tmp_path / "season.toml")
    assert_folder_read_back(staged, tmp_path)


def test_a_block_holds_without_the_vocabulary_that_it_was_made_with(staged, tmp_path):
    write(tmp_path / "vocabulary.toml", '[headers.weir_daily]\ndate = ["Jour J"]\ncount = ["Nb"]')
    path = write(tmp_path / "a.csv", "Jour J,Nb\n2020-07-01,5\n")
    plan = assert_read_back(staged, path, table="weir_daily", site="a", project=tmp_path)
    assert 'map.count = "Nb"' in plan.block()


def test_each_header_has_its_role_unit_codes_and_reason(lone):
    content = "When,MEF (cm),Sex,Crew\n2020-07-01,51,02,AB\n"
    data = lone(content, "asl_sample", map={"date": "When"}, species="coho").reading.plan.as_data()
    assert [[tuple(role.values()) for role in each["roles"]] for each in data["headers"]] == [
        [("date", "declared", None, {})],
        [("length_mm", "header", "cm", {})],
        [("sex", "header", None, {"02": "female"})],
        [],
    ]
    assert {"column": "source", "value": "escapement", "reason": "default"} in data["constants"]


DOUBTS = "Date,Length,Age,Sex\n1/7/2020,51,42,M\n2/7/2020,55,52,F\n3/7/2020,52,53,Femle\n"


def test_all_questions_come_at_once_with_a_command_that_answers_them(cli, tmp_path):
    write(tmp_path / "a.csv", DOUBTS)
    asked = cli("check", "a.csv", "--table", "asl_sample", "--site", "a", "--species", "coho")
    (command,) = (line for line in asked.stdout.splitlines() if "weirhouse load" in line)
    assert (asked.exit_code, cli(*shlex.split(command)[1:]).exit_code) == (1, 0)
    stored = cli("sql", "select date, length_mm, age, sex from asl_sample", "--format", "csv")
    assert stored.stdout.splitlines()[-1] == "2020-07-03,520.0,2.2,female"


def test_a_folders_questions_come_with_a_block_that_answers_them(folder):
    plan = folder({"asl_sample.csv": DOUBTS}).reading.plan
    read = folder({"asl_sample.csv": DOUBTS}, "\n".join(plan.answers()), look_at="asl_sample")
    assert (read.rows("age"), read.findings) == (["1.2", "1.3", "2.2"], [])


def test_a_missing_header_does_not_hide_the_other_questions(lone):
    read = lone("When,Gauge,Temperature\nx,140,warm\n", "water_daily", year=2020)
    assert {check for check, _ in read.findings} == {
        "missing_column",
        "ambiguous_unit",
        "unreadable_value",
    }


def test_check_prints_the_blocks_and_gives_the_choices_as_data(cli, tmp_path):
    write(tmp_path / "a.csv", "Obs Date,Length\n2020-07-01,51\n")
    arguments = ("check", "a.csv", "--table", "asl_sample", "--site", "a", "--species", "coho")
    (block,) = tomllib.loads(cli(*arguments, "--plan").stdout)["file"]
    assert block["map"] == {"date": "Obs Date", "length_mm": "Length"}
    (reading,) = json.loads(cli(*arguments, "--format", "json").stdout)["readings"]
    (question,) = reading["plan"]["questions"]
    assert question["headers"] == ["Length"]
    assert [c["settings"][0]["value"] for c in question["choices"]] == ["cm", "inches", "mm"]


def test_a_header_stays_text_in_a_command(lone):
    header = '$(x) `y` "z" it\'s'
    read = lone(f"date,{header}\n2020-07-01,5\n", map={"count": header})
    assert f"count={header}" in shlex.split(read.reading.plan.command())
    assert '"count=$' not in read.reading.plan.command()
