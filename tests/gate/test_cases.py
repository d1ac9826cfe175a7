"""Every check fires on its bad records and on no clean ones. Each case is a site in one batch."""

import re
import tomllib
from pathlib import Path

import pytest

from tests.gate.staging import judge
from warehouse.gate import checks, constraints, controls, suite_file, waivers

_FILE = tomllib.loads(Path(__file__).with_name("cases.toml").read_text(encoding="utf-8"))
CASES = {
    f"{check.replace('_', '-')}-{number}": (check, case)
    for check, cases in _FILE.items()
    for number, case in enumerate(cases, 1)
}
RULES = [
    *(e.rule for suite in suite_file.product_suites() for e in suite.expectations),
    *(check.rule for check in checks.product_checks()),
    constraints.RULE,
]


def verdict_on(side):
    return judge(
        {
            site: {
                name: re.sub(r"<([^|]*)\|([^>]*)>", side, text)
                for name, text in case.items()
                if name not in ("finds", "says")
            }
            for site, (_, case) in CASES.items()
        }
    )


@pytest.fixture(scope="module")
def bad():
    return verdict_on(r"\1")


@pytest.mark.parametrize("site", CASES)
def test_the_check_alone_fires_and_says_where(bad, site):
    check, case = CASES[site]
    found = [finding for finding in bad.findings if finding.site == site]
    assert {finding.check_name for finding in found} == {check}
    places = (f"{f.source_line or ''} {f.column_name or ''} {f.value or ''}".strip() for f in found)
    assert "; ".join(places) == case["finds"]
    for finding in found:
        assert case.get("says", "") in finding.message
        assert finding.year and finding.table_name and finding.source_file
        for sentence in (finding.message, finding.mend):
            assert sentence.endswith(".") and "{" not in sentence


def test_the_mended_records_are_clean():
    assert [(f.site, f.check_name, f.message) for f in verdict_on(r"\2").findings] == []


def test_every_expectation_and_check_has_a_case(bad):
    fired = {(f.check_name, f.stage, f.table_name, f.column_name) for f in bad.findings}
    for rule in RULES:
        if rule.stage == "suite":
            assert (rule.name, "suite", rule.table, rule.column) in fired
        else:
            assert (rule.name, "check") in {found[:2] for found in fired}


def test_the_manual_lists_every_check_with_its_severity():
    page = (Path(__file__).parents[2] / "docs" / "checks.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"^\| `(\w+)` \| (error|warning) \|", page, re.MULTILINE))
    assert listed == {
        *((rule.name, rule.severity) for rule in [*RULES, waivers.UNUSED, waivers.REFUSED]),
        (controls.DISAGREES, "warning"),
        (controls.INVALID, "error"),
        ("broken_check", "error"),
    }
