"""A load ends with the cautions on its headline figures."""

from pathlib import Path

from tests.seasons import write_season

CREEL = """date,gear,trip_status,expansion,sockeye
2020-07-01,rod,complete,1,2
2020-07-01,rod,complete,1,4
2020-07-01,rod,still fishing,1,1
"""
CENSUS = '[[accept]]\ncode = "interviews_assumed_complete"\nreason = "There is one ramp."\n'


def test_cautions_are_shown_until_they_are_accepted_or_waived(cli):
    write_season("creek-2020", interview=CREEL)
    for _ in ("stored", "unchanged"):
        said = cli("load", "creek-2020").stdout
        assert "Caution interviews_assumed_complete" in said
        assert "Caution unanswered_warning" in said and "expansion" in said
        assert "creek 2020, sockeye harvest: Parties whose trips were incomplete" in said

    unfinished = CENSUS.replace("interviews_assumed_complete", "trips_unfinished")
    write_season("creek-2020", settings=CENSUS + unfinished)
    waiver = "action,check,reason\nwaive,unused_header,It is always 1.\n"
    Path("creek-2020/corrections.csv").write_text(waiver, encoding="utf-8")
    assert "Caution" not in cli("load", "creek-2020").stdout
    found = cli("sql", "select harvest, harvest_status from run_summary").stdout
    assert found.split()[-2:] == ["9", "ok"]


def test_a_file_is_loaded_again_when_told_that_a_blank_is_unknown(cli):
    creel = "date,sockeye,coho\n2020-07-01,2,\n2020-07-01,4,1\n2020-07-02,3,\n"
    Path("creel.csv").write_text(creel, encoding="utf-8")
    command = ("load", "creel.csv", "--table", "interview", "--site", "creek")
    assert "blank_count" in cli(*command).stderr
    assert "blank_count" not in cli(*command, "--blank-is-unknown").stderr
