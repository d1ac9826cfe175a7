"""Season folders: season.toml, the files that it speaks for, corrections and vocabulary."""

import sys

import pytest

from tests.intake.conftest import write
from warehouse.errors import UsageError
from warehouse.intake.staging import progress

COUNTS = "date,count\n2020-07-01,5\n2020-07-02,500\n2020-07-02,500\n"
FIXES = "action,file,line,column,old,new,check,reason\n"


def test_files_named_after_tables_need_no_word(folder):
    files = {"weir_daily.csv": COUNTS, "Weir_Daily-late.TSV": "date\tcount\n2020-08-01\t7\n"}
    read = folder(
        files
        | {
            "README.md": "",
            "notes.txt": "Wet, cold.\nAll well.\n\n",
            "report/a.csv": "",
            "~$a.xlsx": "",
        },
        'species = "Silver"',
    )
    assert read.rows("source_file, species, count")[:2] == [
        ("Weir_Daily-late.TSV", "coho", 7),
        ("weir_daily.csv", "coho", 5),
    ]
    assert read.findings == []
    assert read.sql("select name, species, declared from season") == [("test", "coho", True)]


def test_an_undeclared_file_is_never_ignored_in_silence(folder):
    files = {"weir_dialy.csv": COUNTS, "old/counts.xlsx": ""}
    read = folder(files)
    assert read.findings == [("undeclared_file", None)] * 2
    assert 'table = "weir_daily"' in read.said
    declared = (
        '[[file]]\npath = "weir_d*.csv"\ntable = "weir_daily"\n[[file]]\npath = "old/*"\n'
        "skip = true"
    )
    read = folder(files, declared)
    assert (read.rows("sum(count)"), read.findings) == ([1005], [])


def test_a_file_that_fits_a_pattern_may_be_skipped_or_declared_apart(folder):
    files = {
        "a.csv": "date,count\n1/7/2020,1\n",
        "b.csv": "date,count\n1/7/2020,2\n",
        "c.csv": COUNTS,
    }
    declared = """
        [[file]]
        path = "*.csv"
        table = "weir_daily"
        [[file]]
        path = "b.csv"
        table = "weir_daily"
        date_order = "dmy"
        [[file]]
        path = "c.csv"
        skip = true
    """
    read = folder(files, declared)
    assert (read.rows("date, count"), read.findings) == ([("2020-01-07", 1), ("2020-07-01", 2)], [])


def test_a_copy_does_not_double_the_counts(folder):
    for name, content in (("weir_daily-2.csv", COUNTS), ("weir_daily.txt", COUNTS + "\n")):
        assert folder({"weir_daily.csv": COUNTS, name: content}).findings == [
            ("duplicate_file", None)
        ]


def test_one_file_may_feed_two_tables(folder):
    declared = (
        '[[file]]\npath = "a.csv"\ntable = "weir_daily"\n[[file]]\npath = "a.csv"\n'
        'table = "water_daily"'
    )
    read = folder({"a.csv": "date,count,depth (ft)\n2020-07-01,5,2\n"}, declared)
    assert read.sql("select count, depth_m from weir_daily, water_daily") == [(5, 0.6096)]
    assert len(read.batch.sources) == 2


def test_rows_of_other_years_are_not_merged_into_the_season(folder):
    files = {"asl_sample.csv": "year,age\n2019,1.2\n2020,1.3\n"}
    assert folder(files).findings == [("other_year", 2)]
    read = folder(
        files, '[[file]]\npath = "asl_sample.csv"\nwhere.year = 2020', look_at="asl_sample"
    )
    assert (read.rows("age"), read.findings) == (["1.3"], [])


def test_a_file_of_another_site_is_queried(folder):
    assert folder({"weir_daily.csv": "site,date,count\nklag,2020-07-01,5\n"}).findings == [
        ("other_site", 1)
    ]


@pytest.mark.parametrize(
    ("settings", "line", "words"),
    [
        ('speceis = "coho"', 3, "Did you mean species?"),
        ('species = "cohho"', 3, "Did you mean coho?"),
        ("[weir]\n\nwhole_rn = false", 5, "Did you mean whole_run?"),
        ('[weir]\nname = "Klag"', 4, "Move it to the top"),
        ("fill_tails = true", 3, "under the heading weir"),
        ('[[file]]\npath = "a"\n[[file]]\npath = "b"\nshet = 1', 7, "Did you mean sheet?"),
        ('[[file]]\npath = "a"\nmap.count = 5', 5, "file.map.count cannot be used"),
        ('[file]\npath = "a"', 3, "[[file]]"),
        ('[[file]]\ntable = "otolith"', 3, "path is missing"),
        ('[[file]]\npath = "../a.csv"', 3, "inside the season folder"),
        ('[[file]]\npath = "season.tml"', 4, "Did you mean season.toml?"),
        ("name = Klag", 3, "not valid TOML"),
        ("name = “Klag”", 3, "curly quote"),
        ("start = 2020-09-01\nend = 2020-02-01", 4, "ends before it starts"),
        ("start = 2021-09-01", 3, "do not suit the year"),
    ],
)
def test_a_fault_in_the_settings_has_its_line_and_its_mend(folder, settings, line, words):
    read = folder({}, settings)
    assert [found for _, found in read.findings] == [line]
    assert read.said.startswith("error")
    assert words in read.said


def test_an_unknown_key_does_not_hide_the_faults_of_the_files(folder):
    read = folder({"weir_daily.csv": "date,count\n2020-07-01,x\n"}, "colour = 1")
    assert read.findings == [("unreadable_value", 2), ("season_file", 3)]


def test_a_season_comes_once_and_takes_no_flags(staged, tmp_path):
    for name in "ab":
        write(tmp_path / name / "season.toml", 'site = "a"\nyear = 2020')
    assert staged(tmp_path).findings == [("duplicate_season", None)]
    assert staged(tmp_path / "a", tmp_path / "a" / "season.toml").findings == []
    with pytest.raises(UsageError, match="--year"):
        staged(tmp_path / "a", year=2021)


def test_corrections_change_what_is_loaded_and_keep_what_was_there(folder):
    fixes = (
        "set,weir_daily.csv,3,count,500,50,,Slip\ndrop,weir_daily.csv,4,,,,,Twice\n"
        "waive,,,,,,gap,Flood\n"
    )
    read = folder({"weir_daily.csv": COUNTS, "corrections.csv": FIXES + fixes})
    assert (read.rows("count"), read.findings) == ([5, 50], [])
    assert read.sql("select action, old_value, new_value, source_line from correction") == [
        ("set", "500", "50", 2),
        ("drop", "2020-07-02,500", None, 3),
        ("waive", None, None, 4),
    ]
    assert read.reading.skipped == [(4, 4, "dropped by a correction: Twice")]


def test_a_correction_mends_a_header_or_a_cell_that_cannot_be_read(folder):
    fixes = (
        "set,annual_record.csv,1,3.2#1,3.2,3.1,,Misprint\n"
        "set,annual_record.csv,2,3.2,x,0.9,,Smudge\n"
    )
    files = {"annual_record.csv": "year,3.2,3.2\n1985,0.1,x\n", "corrections.csv": FIXES + fixes}
    read = folder(files, look_at="annual_record")
    assert (read.rows("age, value"), read.findings) == ([("3.1", 0.1), ("3.2", 0.9)], [])


@pytest.mark.parametrize(
    ("fix", "check"),
    [
        ("set,weir_daily.csv,2,count,500,50,,Why", "stale_correction"),
        ("set,weir_daily.csv,9,count,500,50,,Why", "stale_correction"),
        ("set,weir_daily.csv,3,fish,500,50,,Why", "stale_correction"),
        ("set,counts.csv,3,count,500,50,,Why", "stale_correction"),
        ("drop,weir_daily.csv,2,count,500,,,Why", "stale_correction"),
        ("set,weir_daily.csv,2,count,50,5,,Why", "needless_correction"),
        ("set,weir_daily.csv,3,count,500,50,,", "bad_correction"),
        ("change,weir_daily.csv,3,count,500,50,,Why", "bad_correction"),
    ],
)
def test_a_correction_that_does_not_match_is_a_finding_and_changes_nothing(folder, fix, check):
    read = folder({"weir_daily.csv": COUNTS, "corrections.csv": FIXES + fix})
    assert read.sql("select check_name, source_file, source_line from staged.finding") == [
        (check, "corrections.csv", 2)
    ]
    assert read.rows("count") == [5, 500, 500]


def test_corrections_beside_a_lone_file(lone, tmp_path):
    write(
        tmp_path / "corrections.csv",
        FIXES + "set,file.csv,5,count,1,2,,Slip\ndrop,other.csv,2,,,,,Twice",
    )
    read = lone(COUNTS + "2021-07-01,1\n", species="coho")
    assert (read.rows("count")[-1], read.findings) == (2, [])
    assert read.sql("select year, line from correction") == [(2021, 5)]


def test_a_project_extends_the_vocabulary(lone, tmp_path):
    words = (
        '[headers.weir_daily]\ndate = ["Jour J"]\n[codes.species]\nwalleye = ["doré"]\n'
        'coho = ["red"]\n'
    )
    write(tmp_path / "vocabulary.toml", words)
    read = lone("Jour J,Doré,red\n2020-07-01,5,6\n", project=tmp_path)
    assert (read.rows("species, count"), read.findings) == ([("walleye", 5), ("coho", 6)], [])
    write(tmp_path / "vocabulary.toml", '[codes.sex]\nmael = ["h"]')
    assert "Did you mean male?" in lone(COUNTS, project=tmp_path).said


@pytest.mark.parametrize("terminal", [True, False])
def test_a_long_load_shows_progress_on_a_terminal_only(tmp_path, capsys, monkeypatch, terminal):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    monkeypatch.setenv("TERM", "xterm")
    path = write(tmp_path / "[a].csv", COUNTS)
    with progress.progress_bar([path] * 50, True) as bar, bar.reading(path):
        pass
    out, err = capsys.readouterr()
    assert (out, "Reading [a].csv" in err) == ("", terminal)
