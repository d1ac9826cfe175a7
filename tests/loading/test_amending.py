"""remove and rename."""

import pytest

from tests.seasons import ASL, WEIR, contents, write_season


def test_a_misspelt_site_goes_and_other_sites_loads_stay(desk, creek):
    desk.load("creek-2020", write_season("typo", site="dogwod", weir_daily=WEIR))
    desk.load(write_season("creek-2020", weir_daily=WEIR.replace(",20,", ",25,")))
    before = contents(creek)
    result = desk.cli("remove", "--site", "dogwod")
    assert "removed 3 days (1 to 3 July)" in result.stdout
    assert "next load of typo" in result.stderr
    assert not any("dogwod" in row for rows in contents(creek).values() for row in rows)
    assert desk.fish["sockeye"] == 65
    assert "remove" in desk.cli("history").stdout
    assert "weir_daily: 4 removed" in desk.cli("diff").stdout
    assert desk.cli("undo").exit_code == 0
    assert contents(creek) == before


def test_a_table_or_a_species_goes_alone(desk):
    desk.cli("remove", "--site", "creek", "--species", "Coho")
    assert desk.fish == {"sockeye": 60}
    desk.cli("remove", "--site", "creek", "--year", 2020, "--table", "weir_daily")
    assert desk.rows("from weir_season") == []
    assert desk.rows("select count(*) from asl_sample") == [(2,)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["remove", "--site", "creak"], "It has creek"),
        (["remove", "--site", "creek", "--year", 2002], "for 2020"),
        (["remove", "--site", "creek", "--table", "weir"], "weir_daily"),
        (["remove", "--site", "creek", "--species", "x' or true --"], "nothing was removed"),
        (["rename", "creek", "Big Creek"], "lower-case"),
    ],
)
def test_a_slip_changes_nothing(desk, creek, arguments, words):
    before = contents(creek, bookkeeping=True)
    result = desk.cli(*arguments)
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert contents(creek, bookkeeping=True) == before


def test_a_renamed_site_keeps_its_figures_files_and_later_rows(desk, creek):
    desk.lone("lab.csv", ASL.replace("1.3", "2.3"), table="asl_sample")
    before = contents(creek)
    assert 'site = "brook"' in desk.cli("rename", "creek", "brook").stderr
    assert desk.rows("select site, max(escapement) from run_summary group by all") == [
        ("brook", 60)
    ]
    assert desk.rows("select source_file from report.loaded_file order by 1") == [
        ("lab.csv",),
        ("season.toml",),
        ("weir_daily.csv",),
    ]
    assert "site_renamed" in desk.load("creek-2020", status=1).stderr
    desk.load(write_season("creek-2020", site="brook"))
    assert desk.rows("select max(age), count(*) from asl_sample") == [("2.3", 2)]
    assert list(desk.warnings) == ["rows_from_elsewhere"]
    for _ in range(2):
        desk.cli("undo")
    assert contents(creek) == before


def test_a_site_joins_another_unless_both_have_the_same_table(desk):
    desk.lone("creel.csv", "date,sockeye", "2020-07-01,4", table="interview", site="crek")
    assert desk.cli("rename", "crek", "creek").exit_code == 0
    assert desk.rows("select max(terminal_run) from run_summary") == [(64,)]
    assert desk.rows("select name from season") == [("Test Creek",)]
    desk.lone("counts.csv", WEIR, site="creak")
    refused = desk.cli("rename", "creak", "creek")
    assert (refused.exit_code, "both have weir counts for 2020" in refused.stderr) == (1, True)
