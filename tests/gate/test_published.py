"""The gate on the published seasons."""

import shutil

import warehouse
from warehouse import resources

EXAMPLES = resources.folder("examples")


def test_the_examples_warn_of_each_misprint(examples):
    stored = examples.execute("select site, check_name, message from findings").fetchall()
    expected = [
        ("klag", "control_total", "sum to 17,178, which is 191 less than the stated 17,369"),
        ("klag", "control_total", "sum to 4,332, which is 191 less than the stated 4,523"),
        ("klag", "marking_out_of_proportion", "week of 2004-07-25"),
        ("klawock", "control_total", "mean of 16,195.2"),
        ("klawock", "control_total", "mean of 20,629.6"),
        ("klawock", "control_total", "sum to 123, which is 21 less than the stated 144"),
        ("klawock", "control_total", "the stated -116"),
        ("klawock", "control_total", "sum to -685"),
        ("klawock", "control_total", "sum to -294"),
        ("klawock", "hatchery_return_disagrees", "brood 2000 in 2004 is given as 23"),
        ("falls", "control_total", "sum to 1,334, which is 40 more than the stated 1,294"),
        ("falls", "control_total", "count of 6, which is 1 less than the stated 7"),
        ("falls", "terminal_run_disagrees", "2008 is given as 2,350"),
        ("kanalku", "control_total", "standard error of 0.0101"),
        ("kanalku", "control_total", "mean of 501.4"),
        ("kanalku", "control_total", "mean of 485,"),
        ("kanalku", "control_total", "mean of 494.5"),
        ("sitkoh", "control_total", "sum to 340, which is 1 less than the stated 341"),
    ]
    for site, check, says in expected:
        assert [row for row in stored if row[:2] == (site, check) and says in row[2]], says
    assert len(stored) == len(expected)


def test_klawock_table_3_as_printed_has_a_history_twice(tmp_path):
    season = shutil.copytree(EXAMPLES / "klawock-2008", tmp_path / "klawock")
    (season / "corrections.csv").unlink()
    findings = warehouse.check(season, db=tmp_path / "none.duckdb").findings
    about = [f for f in findings if f.table_name == "capture_event"]
    assert [(f.check_name, f.value) for f in about] == [
        ("repeated_history", "000110"),
        ("control_total", "1210"),
    ]
    assert "sum to 1,220" in about[1].message


def test_falls_appendix_a3_as_printed_has_an_age_twice(tmp_path):
    printed = tmp_path / "ages.csv"
    printed.write_text(
        "Year,1.1,1.2,1.3,1.4,2.1,2.2,2.3,2.4,3.2,3.2,3.3\n"
        "1985,0.00,0.02,0.19,0.00,0.00,0.23,0.44,0.01,0.00,0.08,0.04\n",
        encoding="utf-8",
    )
    verdict = warehouse.check(
        printed, db=tmp_path / "none.duckdb", table="annual_record", site="falls"
    )
    assert verdict.refused
    assert "3.2" in verdict.findings[0].message
