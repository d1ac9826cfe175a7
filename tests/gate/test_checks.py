"""A project's own SQL checks, the tables' constraints, and findings that would repeat another."""

import random
import re
from pathlib import Path

import pytest

from tests.gate.staging import insert, judge, run
from tests.sql.escapement.test_thin_studies import scraps
from tests.support import _season_row
from warehouse import schema
from warehouse.batch import Batch, Finding
from warehouse.gate.checks import helpers
from warehouse.gate.constraints import table_constraints

WEIR = {"a": {"weir_daily": "date,count / 07-01,5 / 07-02,7015"}}


def write(tmp_path, **checks):
    (tmp_path / "checks").mkdir()
    for name, text in checks.items():
        (tmp_path / "checks" / f"{name}.sql").write_text(text, encoding="utf-8")


def test_a_project_check_needs_only_a_severity_and_rows(tmp_path):
    write(
        tmp_path,
        bare="-- Severity: error\nfrom weir_daily where count = 5; -- as on the first day",
        big_day="""-- Severity: warning
            -- Table: weir_daily
            -- Column: count
            -- Message: {count:,} fish on {date}: it's more
            --   than the trap holds.
            -- Mend: Ask the crew.
            select * from weir_daily where count > 5000""",
    )
    bare, big = judge(WEIR, tmp_path).findings
    assert (bare.check_name, bare.severity, bare.source_line) == ("bare", "error", 2)
    assert (big.source_line, big.column_name, big.value) == (3, "count", "7015")
    assert big.message == "7,015 fish on 2020-07-02: it's more than the trap holds."
    assert big.mend == "Ask the crew."


def test_the_examples_in_the_manual_work(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "checks.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL))
    write(tmp_path, big_day=blocks["sql"])
    (tmp_path / "checks" / "asl_sample.yml").write_text(blocks["yaml"], encoding="utf-8")
    tables = WEIR["a"] | {"asl_sample": "date,age / 07-01,1.2", "season": blocks["toml"]}
    assert [f.message for f in judge({"a": tables}, tmp_path).findings] == [
        "The crew is not in camp in week 27.",
        "The rows of asl_sample give a proportion of 1, which is 0.46 more than the stated 0.54.",
        "Table 1, marking period 2: no rows of weir_daily give a figure to compare with 4,523.",
        "7,015 fish is more than the trap holds in a day.",
    ]


def test_a_project_check_that_cannot_run_refuses_the_load(tmp_path):
    head = "-- Severity: warning\n"
    write(
        tmp_path,
        a=head + "selec 1",
        b=head + "select weight from weir_daily",
        c=head + "delete from staged.weir_daily",
        d="from weir_daily",
        e=head + "select count from weir_daily",
        f=head + "-- Table: weirs\nfrom weir_daily",
    )
    findings = judge(WEIR, tmp_path).findings
    assert {(f.severity, f.check_name) for f in findings} == {("error", "broken_check")}
    reasons = ["selec", "weight", "one select", "Severity", "site and year", "weirs is not"]
    for finding, name, reason in zip(findings, "abcdef", reasons, strict=True):
        assert finding.source_file == f"checks/{name}.sql"
        assert reason in finding.message


def test_a_project_check_may_read_the_models_of_a_study_and_none_outlasts_the_gate(tmp_path):
    write(
        tmp_path, seen="-- Severity: warning\n-- Message: {design}, {phase}.\nfrom capture_record"
    )
    with Batch() as batch:
        insert(batch, "season", [_season_row({})])
        insert(batch, "capture_event", [{"date": "2020-07-01", "tag": "7"}])
        assert [f.message for f in run(batch, tmp_path).findings] == ["two_sample, marking."]
        left = batch.connection.execute("select table_name from duckdb_tables()").fetchall()
    assert not {name for (name,) in left} & set(helpers())


def test_the_checks_of_studies_run_on_rows_with_any_cell_blank():
    pick = random.Random(1).choice
    sites = [f"s{number}" for number in range(60)]
    rows = [row | {"event": pick([None, "1", "x"])} for site in sites for row in scraps(pick, site)]
    columns = ["site", "year", "study", "species", "layout", "fate", "tag_lost", "n_fish", "date"]
    study = {"study": [{"pool_marking": [[1, 2]]}, {"name": "other"}]}
    with Batch() as batch:
        insert(batch, "season", [_season_row({"site": s} | pick([{}, study])) for s in sites])
        insert(batch, "capture_event", [row | {pick(columns): None} for row in rows])
        found = {finding.check_name for finding in run(batch).findings}
    assert "invalid_value" in found
    assert "broken_check" not in found


def test_every_constraint_of_every_table_is_an_error_at_its_line():
    """One row for each constraint, with the value that breaks it."""
    valid = {
        "date": "2020-07-02",
        "start_date": "2020-07-02",
        "end_date": "2020-07-02",
        "count": 0,
        "party": 1,
        "sampled": True,
        "quantity": "footnote",
        "name": "a",
        "simulated": False,
        "declared": False,
        "settings": {},
        "action": "set",
        "reason": "Why.",
    }
    breaking = {"DATE": "2020-07-01", "INTEGER": -1, "DOUBLE": -1, "VARCHAR": "?"}
    expected = set()
    with Batch() as batch:
        for table in schema.RECORD_TABLES:
            described = batch.connection.execute(f"describe staged.{table}").fetchall()
            types = {name: kind for name, kind, *_ in described}
            rows = []
            for line, (column, condition) in enumerate(table_constraints()[table], 2):
                value = None if condition.endswith("not null") else breaking[types[column]]
                value = 1 if "<=" in condition else value
                place = {"site": f"{table}{line}", "source_file": table, "source_line": line}
                rows.append(
                    {k: v for k, v in valid.items() if k in types} | place | {column: value}
                )
                expected.add((table, line))
            insert(batch, table, rows)
        findings = run(batch).findings
    assert len(expected) > 90
    assert {(f.source_file, f.source_line) for f in findings if f.severity == "error"} == expected


@pytest.mark.parametrize("check", ["unreadable_value", "missing_column"])
def test_a_cell_that_could_not_be_read_is_reported_once(check):
    place = {"source_file": "days.csv", "source_line": 2}
    with Batch() as batch:
        insert(batch, "fishery_day", [place | {"date": "2020-07-01"}])
        line = {"source_line": 1} if check == "missing_column" else {}
        batch.add(Finding("error", check, "No.", "Mend.", column_name="sampled", **place | line))
        assert [finding.check_name for finding in run(batch).findings] == [check]
