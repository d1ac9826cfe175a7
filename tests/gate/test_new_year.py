import pytest

import warehouse
from tests.seasons import write_season


@pytest.fixture
def winter(creek, tmp_path):
    """Checks January's scales, at a site whose stored 2020 season runs to March."""
    warehouse.load(write_season(tmp_path / "creek-2020", settings="end = 2021-03-01\n"), db=creek)

    def check(date, **options):
        scales = tmp_path / "scales.csv"
        scales.write_text(f"date,age\n{date},1.1\n", encoding="utf-8")
        options |= {"table": "asl_sample", "site": "creek", "species": "sockeye"}
        return [f for f in warehouse.check(scales, creek, **options).findings if f.source_line == 2]

    return check


def test_a_lone_files_winter_rows_do_not_start_the_next_season(winter):
    (finding,) = winter("2021-01-15")
    assert (finding.severity, finding.check_name) == ("error", "date_outside_season")
    assert "--year 2020" in finding.mend
    assert winter("2021-01-15", year=2020) == []
    assert winter("2021-03-02") == []
