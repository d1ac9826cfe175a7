"""history, diff, check --diff and undo."""

import getpass
import hashlib
import json

import pytest

import warehouse
from tests.seasons import WEIR, contents, write_season

EDITED = WEIR.replace(",20,", ",25,")


@pytest.fixture
def edited(cli, creek):
    """The warehouse's contents before load 2, which adds five fish to 2 July."""
    before = contents(creek)
    write_season("creek-2020", weir_daily=EDITED)
    assert cli("load", "creek-2020").exit_code == 0
    return before


def as_json(cli, *arguments):
    return json.loads(cli(*arguments, "--format", "json").stdout)


def assert_five_more_fish(diff):
    (table,) = diff["tables"]
    assert table["table"] == "weir_daily"
    assert [(row["count"], row["source_line"]) for row in table["removed"]] == [(20, 3)]
    assert [(row["count"], row["source_line"]) for row in table["added"]] == [(25, 3)]
    moved = {
        (f["view_name"], f["row_key"], f["column_name"]): (f["old_value"], f["new_value"])
        for f in diff["figures"]
    }
    assert moved["weir_season", "sockeye", "total"] == (60, 65)
    assert moved["run_summary", "sockeye", "escapement"] == (60, 65)
    assert not any("coho" in row for _, row, _ in moved)


def test_history_says_who_loaded_what(cli, edited, tmp_path):
    first, second = as_json(cli, "history")
    assert (first["load_id"], second["load_id"]) == (1, 2)
    assert second["loaded_by"] == getpass.getuser()
    assert second["product_version"] == warehouse.__version__
    assert second["options"] == {"paths": ["creek-2020"]}
    hashes = {file["source_file"]: file["sha256"] for file in second["files"]}
    content = (tmp_path / "creek-2020" / "weir_daily.csv").read_bytes()
    assert hashes["weir_daily.csv"] == hashlib.sha256(content).hexdigest()
    (full,) = as_json(cli, "history", 1)
    assert full["settings"][0]["settings"]["name"] == "Test Creek"
    assert len(full["findings"]) == full["warnings"]
    assert "creek 2020" in cli("history").stdout
    assert hashes["weir_daily.csv"] in cli("history", 2).stdout


def test_the_files_of_a_replaced_load_come_back(cli, edited, tmp_path):
    assert cli("history", 1, "--files", "back").exit_code == 0
    assert (tmp_path / "back/creek-2020/weir_daily.csv").read_text(encoding="utf-8") == WEIR
    assert (tmp_path / "back/creek-2020/season.toml").is_file()
    assert cli("history", 2, "--files", "back").exit_code == 2
    assert (tmp_path / "back/creek-2020/weir_daily.csv").read_text(encoding="utf-8") == WEIR


def test_diff_shows_the_rows_and_figures(cli, edited):
    assert_five_more_fish(as_json(cli, "diff"))
    assert "weir_daily: 1 removed, 1 added" in cli("diff", 2).stdout
    assert cli("diff", 9).exit_code == 1


def test_diff_passes_over_rows_that_only_moved_and_names_a_setting(cli, creek):
    header, *lines = WEIR.splitlines()
    write_season("creek-2020", settings="seed = 7\n", weir_daily="\n".join([header, *lines[::-1]]))
    cli("load", "creek-2020")
    assert [table["table"] for table in as_json(cli, "diff")["tables"]] == ["season"]
    assert "seed" in cli("diff").stdout


def test_check_shows_what_would_change_and_changes_nothing(cli, creek):
    before = creek.read_bytes()
    write_season("creek-2020", weir_daily=EDITED)
    assert_five_more_fish(as_json(cli, "check", "creek-2020", "--diff")["diff"])
    assert creek.read_bytes() == before


def test_undo_restores_the_state_before_and_is_recorded(cli, creek, edited):
    assert cli("undo").exit_code == 0
    assert contents(creek) == edited
    entries = as_json(cli, "history")
    assert [(e["action"], e["undoes"], e["undone_by"]) for e in entries] == [
        ("load", None, None),
        ("load", None, 3),
        ("undo", 2, None),
    ]
    assert [row["count"] for row in as_json(cli, "diff", 3)["tables"][0]["added"]] == [20]
    assert_five_more_fish(as_json(cli, "diff", 2))
    assert cli("undo", 2).exit_code == 1
    assert cli("undo").exit_code == 0
    assert not any(contents(creek).values())


def test_undo_waits_for_later_loads_of_the_same_season_only(cli, creek, edited):
    write_season("other", site="river", weir_daily=WEIR)
    cli("load", "other")
    refused = cli("undo", 1)
    assert refused.exit_code == 1
    assert "Undo load 2 first" in refused.stderr
    assert cli("undo", 2).exit_code == 0
    rows = as_json(cli, "sql", "select site, total from weir_season where species = 'sockeye'")
    assert {row["site"]: row["total"] for row in rows} == {"creek": 60, "river": 60}


def test_another_years_load_moves_no_figure_of_a_season_with_two_length_types(cli, creek):
    fish = "sex,age,length_mm,length_type\nmale,1.2,500,mid-eye to fork\nmale,1.2,540,fork\n"
    assert cli("load", write_season("creek-2020", asl_sample=fish)).exit_code == 0
    cli("load", write_season("creek-2021", year=2021, weir_daily=WEIR))
    assert {figure["year"] for figure in as_json(cli, "diff")["figures"]} == {2021}


def test_undo_goes_back_to_the_earlier_folder_for_the_authors_sections(cli, creek):
    cli("load", write_season("theirs", weir_daily=EDITED), "--replace")
    folders = ("sql", "select folder from meta.season_folder")
    assert as_json(cli, *folders) == [{"folder": "theirs"}]
    cli("undo")
    assert as_json(cli, *folders) == [{"folder": "creek-2020"}]
