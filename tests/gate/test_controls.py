"""Control totals, against figures worked out by hand."""

import pytest
from pydantic import ValidationError

from tests.gate.staging import judge
from warehouse.settings.controls import ControlTotal

TABLES = {
    "weir_daily": "date,species,stage,count_type,count / 07-01,,,,10 / 07-01,,jack,,1 "
    "/ 07-01,coho,,,100 / 07-02,,,estimated,20 / 07-02,,,downstream,1000 / 07-03,,,,40",
    # Lengths 490, 500, 510 as a tally, and one fish of 540.
    "asl_sample": "age,n_fish,length_mm,length_sd / 1.2,3,500,10 / 1.3,1,540, / ,6,,",
    "interview": "party,date,species,n_parties,hours,harvest / 1,07-01,sockeye,3,6,30 "
    "/ 1,07-01,coho,3,6,2 / 2,07-02,coho,1,4,5 / 3,07-02,sockeye,1,1,2",
    "annual_record": "year,quantity,value / 2018,escapement,100 / 2019,escapement,300 "
    "/ 2019,harvest,40 / 2021,escapement,9000",
}
FIGURES = [
    ("weir_daily", "", 71),
    ("weir_daily", 'where = { stage = "Jack" }', 1),
    ("weir_daily", 'where = { species = ["coho", "sockeye"] }', 171),
    ("weir_daily", 'where = { count_type = "downstream" }', 1000),
    ("weir_daily", "start = 2020-07-02, end = 2020-07-02", 20),
    ("weir_daily", "where = { date = 2020-07-03 }", 40),
    ("weir_daily", 'statistic = "count"', 4),
    ("weir_daily", 'statistic = "count", column = "date"', 3),
    ("asl_sample", "", 10),
    ("asl_sample", 'where = { age = "" }', 6),
    ("asl_sample", 'where = { age = "*" }', 4),
    ("asl_sample", "where = { age = 1.2 }", 3),
    ("asl_sample", 'statistic = "mean", column = "length_mm"', 510),
    ("asl_sample", 'statistic = "mean_se", column = "length_mm"', 10.801),  # sqrt(1400 / 3 / 4)
    ("asl_sample", 'statistic = "proportion", part = { age = "1.2" }', 0.75),
    ("asl_sample", 'statistic = "proportion_se", part = { age = "1.2" }', 0.25),
    ("interview", "", 32),
    ("interview", 'column = "hours"', 11),
    ("interview", 'column = "n_parties"', 5),
    ("interview", 'statistic = "mean"', 8),
    ("annual_record", 'statistic = "mean", where = { quantity = "escapement" }', 200),
    ("annual_record", 'where = { quantity = "escapement" }, start = 2019-01-01', 300),
    ("annual_record", 'where = { quantity = "harvest" }, less = { year = 2018 }', -60),
]


def findings(*controls):
    entries = ", ".join(
        "{" + ", ".join(filter(None, [f'table = "{table}"', keys, f"total = {total}"])) + "}"
        for table, keys, total in controls
    )
    return judge({"a": TABLES | {"season": f"control_total = [{entries}]"}}).findings


def test_true_figures_pass_and_those_a_little_off_do_not():
    assert findings(*FIGURES) == []
    off = [(table, keys, round(total + 0.011, 3)) for table, keys, total in FIGURES]
    found = findings(*off)
    assert {finding.check_name for finding in found} == {"control_total"}
    assert sorted(float(finding.value) for finding in found) == sorted(t for *_, t in off)


def test_tolerance_is_half_the_last_place_unless_stated():
    se = 'statistic = "mean_se", column = "length_mm"'
    found = findings(
        *(("asl_sample", se, total) for total in (11, 10.8, 10.7, 10)),
        ("weir_daily", "tolerance = 50", 100),
        ("weir_daily", 'tolerance = 28, severity = "error", label = "Log"', 100),
    )
    assert [(f.severity, f.value) for f in found] == [
        ("error", "100"),
        ("warning", "10"),
        ("warning", "10.7"),
    ]
    assert found[0].message == (
        "Log: the rows of weir_daily sum to 71, which is 29 less than the stated 100."
    )


def test_a_difference_holds_where_there_is_nothing_to_subtract():
    less = 'less = { count_type = "mortality" }'
    found = findings(("weir_daily", less, 71), ("weir_daily", less, 0))
    assert [finding.value for finding in found] == ["0"]


def test_users_text_stays_text():
    found = findings(
        ("weir_daily", """where = { stage = "jack' or 'a' = 'a" }""", 71),
        ("weir_daily", """where = { 'stage" is null or "x' = 1 }""", 1),
        ("weir_daily", 'column = "1) from season; --"', 2),
        ("weir_daily", 'where = { date = "soon" }', 3),
        ("weir_daily", 'column = "stage"', 4),
        ("water_daily", "", 5),
    )
    assert [(f.check_name, f.value) for f in found] == [
        *(("invalid_control_total", total) for total in "12345"),
        ("control_total", "71"),
    ]
    assert "No rows of weir_daily" in found[-1].message


@pytest.mark.parametrize(
    "keys",
    [
        {"statistic": "proportion"},
        {"part": {"age": "1.2"}},
        {"statistic": "mean", "less": {"year": 2000}},
        {"start": "2020-07-02", "end": "2020-07-01"},
        {"total": float("nan")},
    ],
)
def test_keys_that_do_not_go_together_are_refused(keys):
    with pytest.raises(ValidationError):
        ControlTotal.model_validate({"table": "asl_sample", "total": 1} | keys)
