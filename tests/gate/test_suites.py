"""How suites are run, and a project's own suites."""

import json
import socket

import pytest

from tests.gate.staging import insert, judge
from warehouse import gate
from warehouse.batch import Batch
from warehouse.gate import suites, validation

FISH = "sex,length_mm,card / male,500,1 / male,500,1 / male,500,1 / female,600,2 / female,500,3"


def found(tmp_path, text, seasons=None, name="asl_sample.yml"):
    (tmp_path / "checks").mkdir(exist_ok=True)
    (tmp_path / "checks" / name).write_text(text, encoding="utf-8")
    return judge(seasons or {"a": {"asl_sample": FISH}}, tmp_path).findings


def suite(*expectations):
    return "expectations:\n" + "".join(f"  - {{{entry}}}\n" for entry in expectations)


def test_every_row_is_judged_though_few_are_handed_over(tmp_path, monkeypatch):
    handed = []

    def counting(frame, expectations):
        handed.append(len(frame))
        return validation.validate(frame, expectations)

    monkeypatch.setattr(suites, "validate", counting)
    with Batch() as batch:
        batch.connection.execute(
            """
            insert into staged.asl_sample by name
            select 'a' as site, 2020 as year, i as source_line, 1 as n_fish,
                if(i % 100 = 0, -(i % 30000), 400 + i % 200) as length_mm
            from range(1, 300001) as lines (i)
            """
        )
        gate.run_suites(batch, tmp_path)
        lines = batch.connection.execute("select source_line from finding order by 1").fetchall()
    assert lines == [(line,) for line in range(100, 300001, 100)]
    assert sum(handed) < 600


def test_a_row_condition_keeps_equal_values_apart(tmp_path):
    findings = found(
        tmp_path,
        """
        expectations:
          - type: expect_column_values_to_be_between
            kwargs: {column: length_mm, min_value: 550, row_condition: 'sex == "female"',
                     condition_parser: pandas}
            severity: warning
            meta: {check: small_female, message: "A {sex} of {value} mm, {odd}.", mend: Look.}
        """,
    )
    assert [(f.severity, f.check_name, f.source_line, f.message, f.mend) for f in findings] == [
        ("warning", "small_female", 6, "A female of 500 mm, {odd}.", "Look.")
    ]


def test_uniqueness_sees_every_row_of_one_season(tmp_path):
    findings = found(
        tmp_path,
        suite("type: expect_column_values_to_be_unique, kwargs: {column: card}"),
        {"a": {"asl_sample": FISH}, "b": {"asl_sample": "card / 2"}},
    )
    assert [(f.severity, f.site, f.source_line) for f in findings] == [
        ("error", "a", line) for line in (2, 3, 4)
    ]


def test_aggregates_and_shares_are_of_all_rows_not_of_distinct_ones(tmp_path):
    between = "type: expect_column_values_to_be_between, kwargs: {column: length_mm, max_value: 550"
    findings = found(
        tmp_path,
        suite(
            "type: expect_column_mean_to_be_between, kwargs: {column: length_mm, min_value: 540}",
            "type: expect_table_row_count_to_equal, kwargs: {value: 5}",
            between + ", mostly: 0.8}, meta: {check: lenient}",
            between + ", mostly: 0.9}, meta: {check: strict}",
        ),
    )
    assert [(f.check_name, f.source_line, f.column_name, f.value) for f in findings] == [
        ("column_mean_to_be_between", None, "length_mm", "520"),
        ("strict", 5, "length_mm", "600"),
    ]


def test_columns_of_every_type_may_have_blanks(tmp_path):
    """As in Great Expectations, a blank beside a figure fails unless `ignore_row_if` spares it."""
    pair = "type: expect_column_pair_values_"
    spare = "ignore_row_if: either_value_is_missing"
    rules = {
        "whole": pair + "a_to_be_greater_than_b, kwargs: {column_A: harvest, column_B: n_parties}",
        "spared": pair + f"to_be_equal, kwargs: {{column_A: harvest, column_B: hours, {spare}}}",
        "truth": pair + "to_be_equal, kwargs: {column_A: caught, column_B: interviewed}",
        "sum": "type: expect_multicolumn_sum_to_equal, "
        "kwargs: {column_list: [harvest, n_parties], sum_total: 6}",
        "day": "type: expect_column_max_to_be_between, "
        "kwargs: {column: end_date, max_value: 2020-09-01}",
    }
    text = "meta: {derived: {caught: harvest > 0}}\n"
    text += suite(*(f"{rule}, meta: {{check: my_{name}}}" for name, rule in rules.items()))
    rows = "date,interviewed,harvest,hours / 07-01,true,5,5 / 07-01,false,,2 / 07-01,true,0,3"
    findings = found(tmp_path, text, {"a": {"interview": rows}}, "interview.yml")
    assert "broken_check" not in {f.check_name for f in findings}
    assert {(f.check_name, f.source_line) for f in findings if f.check_name[:3] == "my_"} == {
        *((f"my_{name}", line) for name in ("whole", "truth", "sum") for line in (3, 4)),
        ("my_spared", 4),
        ("my_day", None),
    }


def test_an_expectation_that_raises_refuses_the_load_and_spares_the_rest(tmp_path):
    between = "type: expect_column_values_to_be_between, severity: warning, kwargs: "
    findings = found(
        tmp_path,
        suite(
            between + "{column: weight, min_value: 0}",
            between + "{column: sex, min_value: 0}",
            between + "{column: length_mm, least: 0}",
            "type: expect_wonders",
            "type: expect_column_values_to_match_regex, kwargs: {column: card, regex: '('}",
            between + "{column: length_mm, max_value: 550}",
            between + "{column: length_sd, least: 0}",
        ),
    )
    assert [(f.severity, f.check_name, f.source_file, f.source_line) for f in findings] == [
        *(("error", "broken_check", "checks/asl_sample.yml", n) for n in (2, 3, 4, 5, 6, 8)),
        ("warning", "column_values_to_be_between", "asl_sample.csv", 5),
    ]


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("asl_sample.yml", "expectations: [", "could not be run"),
        ("asl_sample.yml", "", "a list called expectations"),
        ("fish.yml", "expectations: []", "fish is not a table"),
        ("asl_sample.yml", suite("type: expect_x, column: age"), "column belongs under kwargs"),
        ("asl_sample.yml", suite("type: expect_x, severity: grave"), "critical or warning"),
        ("asl_sample.yml", "meta: {derived: {a: weight}}\nexpectations: []", "weight"),
    ],
)
def test_a_suite_that_cannot_be_read_is_an_error(tmp_path, name, text, says):
    (finding,) = found(tmp_path, text, name=name)
    assert (finding.severity, finding.source_file) == ("error", f"checks/{name}")
    assert says in finding.message


def test_a_suite_saved_by_great_expectations_runs_as_it_is(tmp_path):
    from great_expectations import ExpectationSuite, expectations

    only_males = expectations.ExpectColumnValuesToBeInSet(column="sex", value_set=["male"])
    saved = json.dumps(ExpectationSuite("mine", expectations=[only_males]).to_json_dict())
    findings = found(tmp_path, saved, name="asl_sample-mine.json")
    assert [(f.severity, f.source_line, f.value) for f in findings] == [
        ("error", 5, "female"),
        ("error", 6, "female"),
    ]


def test_suites_are_silent_and_open_no_socket(tmp_path, monkeypatch, capfd):
    attempts = []
    monkeypatch.setattr(socket.socket, "connect", lambda *arguments: attempts.append(arguments))
    validation.warm_up.cache_clear()
    with Batch() as batch:
        insert(batch, "weir_daily", [{"count": -1}])
        gate.run_suites(batch, tmp_path)
        assert gate.verdict(batch).errors == 1
    assert attempts == []
    assert capfd.readouterr() == ("", "")
