import pytest

import warehouse
from tests.seasons import write_season
from tests.sql.inseason.test_inseason import whole
from warehouse.report import ReportsFailedError, report


def test_the_page_projects_the_run_from_nothing_later_than_its_date(own, read):
    # Three earlier runs had 40%, 50% and 60% of 100 fish by 2 July. By the formulas of the docs,
    # 120 fish by then project to 194 (128 to 723), which the page rounds to tens.
    days = {2017: (10, 30, 60), 2018: (20, 30, 50), 2019: (20, 40, 40), 2020: (50, 70, 7777)}
    folders = [
        write_season(
            own.root / f"run-{year}",
            "run",
            year,
            "[[goal]]\nlow = 100\nhigh = 900\n" if year == 2020 else "",
            weir_daily="date,count\n"
            + "".join(f"{day['date']},{day['count']}\n" for day in whole(2020, *fish)),
        )
        for year, fish in days.items()
    ]
    warehouse.load(folders, db=own.db)
    (outcome,) = report(db=own.db, site="run", kind="inseason", as_of="2020-07-02")
    assert [file.name for file in outcome.files] == [
        f"run-2020-inseason.{to}" for to in ("html", "docx", "pdf")
    ]
    for file in outcome.files:
        text = read.text(file)
        assert "As of 2 July 2020, 120 sockeye salmon have been counted." in text
        assert "Projected total count 190 (80% interval 130–720)" in text
        assert "Escapement goal 100–900" in text
        assert not any(later in text for later in ("7,777", "7,897", "3 Jul"))
    assert len(read.pages(outcome.files[2])) == 1


def test_the_harvest_of_two_parties_is_withheld(made_up, read, tmp_path):
    (outcome,) = report(
        db=made_up.db, site="few", year=2019, kind="inseason", to="html", out=tmp_path
    )
    text = read.text(outcome.files[0])
    assert "Count through 3 July 60" in text
    assert "Withheld for confidentiality" in text
    assert "4,321" not in text


def test_a_site_with_no_count_is_told_so_when_named_and_otherwise_passed_over(made_up, tmp_path):
    options = {"db": made_up.db, "kind": "inseason", "to": "html", "out": tmp_path, "jobs": 1}
    with pytest.raises(ReportsFailedError, match="bare has no weir counts or interviews"):
        report(site="bare", **options)
    assert [each.name for each in report(**options)] == ["few-2020-inseason", "odd-2020-inseason"]
