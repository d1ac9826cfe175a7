import pytest

import warehouse
from tests.gate.staging import judge

FISH = "length_mm / 55 / 5500"


def verdict(waiver, fish=FISH, **other_sites):
    head = "action,check_name,file,line,column_name,old_value,reason"
    return judge(
        {"a": {"asl_sample": fish, "correction": f"{head} / waive,{waiver},Seen."}} | other_sites
    )


@pytest.mark.parametrize(
    ("waiver", "lines"),
    [
        ("implausible_length,,,,", [2, 3]),
        ("implausible_length,asl_sample.csv,3,,", [3]),
        ('implausible_length,,,length_mm,"5,500"', [3]),
    ],
)
def test_a_waiver_keeps_the_warning_and_gives_it_a_reason(waiver, lines):
    result = verdict(waiver, b={"asl_sample": FISH})
    waived = [(f.site, f.source_line, f.waiver) for f in result.findings if f.waiver]
    assert waived == [("a", line, "Seen.") for line in lines]
    assert (result.waived, result.warnings) == (len(lines), 4 - len(lines))


@pytest.mark.parametrize(
    "waiver",
    ["weir_gap,,,,", "implausible_length,other.csv,,,", "implausible_length,,3,,55"],
)
def test_a_waiver_that_no_longer_matches_is_a_warning(waiver):
    result = verdict(waiver)
    assert result.waived == 0
    unused = [f for f in result.findings if f.check_name == "unused_waiver"]
    assert [(f.source_file, f.source_line) for f in unused] == [("correction.csv", 2)]


def test_an_error_cannot_be_waived():
    result = verdict("impossible_length,,,,", "length_mm / 0")
    assert result.refused and result.waived == 0
    assert {f.check_name for f in result.findings} == {"impossible_length", "error_not_waived"}


def test_one_line_waives_a_warning_in_a_file_of_many_years(tmp_path):
    path = tmp_path / "ages.csv"
    path.write_text("Date,Length\n2019-07-01,500\n2020-07-01,5500\n", encoding="utf-8")
    (tmp_path / "corrections.csv").write_text(
        "action,check,file,column,reason\n"
        "waive,implausible_length,ages.csv,Length,Seen.\n"
        "waive,repeated_fish,ages.csv,,Seen.\n",
        encoding="utf-8",
    )
    result = warehouse.check(
        path, db=tmp_path / "none.duckdb", table="asl_sample", site="a", species="sockeye"
    )
    assert [(f.check_name, f.source_line, f.waiver) for f in result.findings] == [
        ("unused_waiver", 3, None),
        ("implausible_length", 3, "Seen."),
    ]
