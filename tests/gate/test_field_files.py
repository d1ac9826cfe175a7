"""Agencies' own files pass the gate, with the warnings that they deserve and no others."""

import shutil
from collections import Counter
from pathlib import Path

import pytest

import warehouse

COHO = {"species": "coho"}


def check(path, tmp_path, **options):
    return warehouse.check(path, db=tmp_path / "none.duckdb", **options)


@pytest.mark.parametrize(
    ("name", "table", "options", "expected"),
    [
        ("klag_daily_2001-2023.csv", "weir_daily", {"species": "sockeye"}, set()),
        ("hugh_smith_coho_weir_1982-2019.csv", "weir_daily", COHO, {"weir_gap"}),
        ("sockeye_asl_2019.csv", "asl_sample", {"year": 2019}, {"implausible_length"}),
        ("pws_pink_otoliths_2022.csv", "otolith", {}, set()),
        ("kuskokwim_interviews_2023-06-17.csv", "interview", {}, set()),
        ("southeast_coho_surveys.csv", "visual_survey", {}, {"repeated_survey"}),
        ("salmon_lake_coho_histories_2016.csv", "capture_event", COHO | {"year": 2016}, set()),
    ],
)
def test_a_sound_file_passes(shared, tmp_path, name, table, options, expected):
    verdict = check(shared / "field" / name, tmp_path, table=table, site="a", **options)
    assert not verdict.refused
    assert {f.check_name for f in verdict.findings if f.stage != "read"} == expected
    assert len(verdict.text().splitlines()) < 15


def test_situk_has_four_repeated_keys(shared, tmp_path):
    path = shared / "field" / "situk_weir_1988-2018.csv"
    verdict = check(path, tmp_path, table="weir_daily", site="situk")
    assert not verdict.refused
    repeated = Counter(f.value for f in verdict.findings if f.check_name == "repeated_count")
    assert repeated == {"2010-06-06": 1, "2010-06-22": 3}


def test_the_duplicated_fish_at_eagle_are_reported(shared, tmp_path):
    path = shared / "field" / "eagle_chinook_asl.csv"
    verdict = check(path, tmp_path, table="asl_sample", site="eagle")
    assert not verdict.refused
    lines = path.read_text(encoding="utf-8").splitlines()
    first = {text: number for number, text in reversed(list(enumerate(lines, 1)))}
    copies = {number for number, text in enumerate(lines, 1) if first[text] != number}
    reported = {f.source_line for f in verdict.findings if f.check_name == "repeated_fish"}
    assert len(copies) == 1272
    # One more is a different fish under a number already used.
    assert reported > copies and len(reported) == 1273


def test_a_sample_dated_2024_refuses_the_2022_season_until_corrected(shared, tmp_path):
    path = shared / "field" / "cook_inlet_sockeye_otoliths.csv"
    options = {"table": "otolith", "site": "cook-inlet", "year": 2022, "where": {"Year": "2022"}}
    errors = [f for f in check(path, tmp_path, **options).findings if f.severity == "error"]
    assert [(f.source_line, f.value) for f in errors] == [(234, "2024-06-18")]
    corrections = tmp_path / "corrections.csv"
    corrections.write_text(
        "action,file,line,column,old,new,reason\n"
        f"set,{path.name},234,SampleDate,6/18/2024,6/18/2022,The sample's number is of 2022.\n",
        encoding="utf-8",
    )
    assert not check(path, tmp_path, corrections=corrections, **options).refused


def test_the_shifts_of_a_crew_sheet_are_not_repeats(shared, tmp_path):
    season = tmp_path / "klag-2024"
    season.mkdir()
    for path in (shared / "field" / "klag-2024").iterdir():
        shutil.copyfile(path, season / path.name)
    settings = Path(__file__).parents[1] / "intake" / "data" / "klag-2024.toml"
    shutil.copyfile(settings, season / "season.toml")
    verdict = check(season, tmp_path)
    assert not verdict.refused
    assert [f for f in verdict.findings if f.stage != "read"] == []
