import datetime
import json

import pytest

from tests.sql.inseason.test_inseason import by_hand, whole
from tests.support import given
from warehouse.errors import UsageError
from warehouse.status import read_status


def nine_years(**season):
    """Earlier runs with 10%, 20%, ... 90% past on 1 July, and 90 fish by then in 2020."""
    counts = [record for n in range(1, 10) for record in whole(2010 + n, 10 * n, 100 - 10 * n)]
    return given(
        [season, *({"year": year} for year in range(2011, 2020))],
        weir_daily=[
            *counts,
            {"date": "2020-07-01", "count": 90},
            {"date": "2020-07-03", "count": 5},
        ],
        interview=[{"date": "2020-06-30", "harvest": 12}, {"date": "2020-07-04", "harvest": 30}],
    )


def test_the_status_in_words():
    assert [round(n) for n in by_hand(90, range(10, 100, 10), [100] * 9)] == [96, 137, 384]
    db = nine_years(name="Test\x1b Lake", goal=[{"low": 95, "high": 2000, "kind": "SEG"}])
    assert read_status(db, "test", "2020-07-02").text().splitlines() == [
        "Test  Lake, sockeye, as of 2020-07-02",
        "",
        "Count to date    90 (last counted on 2020-07-01)",
        "Earlier years    50 by then, 50% of the run (mean of 9 years)",
        "Harvest to date  12 (too few parties to publish)",
        "Projected count  137 (80% interval 96 to 384)",
        "Goal             95 to 2,000 (SEG)",
        "Outlook          likely to meet the goal",
    ]


def test_the_date_is_the_last_with_records_by_default():
    latest = read_status(nine_years(), "test")
    assert (latest.date, latest.count_to_date) == (datetime.date(2020, 7, 4), 95)
    assert latest.harvest_to_date == 42


def test_a_winter_date_belongs_to_the_season_that_is_counting():
    db = given(
        [{"start": "2020-10-01", "end": "2021-03-01"}, {"year": 2021}],
        weir_daily=[
            {"date": "2020-12-30", "count": 4},
            {"year": 2021, "date": "2021-10-30", "count": 9},
        ],
    )
    assert read_status(db, "test", "2021-01-15").count_to_date == 4
    assert "There is no weir count yet." in read_status(db, "test", "2021-06-01").text()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["tset'"], "The sites are: test"),
        (["test", "1 July"], "Write it as 2024-07-31"),
        (["test", "2030-07-01"], "The nearest runs from 2020-01-01 to 2020-12-31"),
        (["test", "2020-07-01", "pink"], "It has: sockeye"),
        (["test"], "no weir counts or interviews"),
    ],
)
def test_a_mistake_is_explained(arguments, words):
    with pytest.raises(UsageError, match=words):
        read_status(given(), *arguments)


def test_the_command_says_when_there_are_too_few_earlier_years(cli, examples_db):
    command = ("status", "--site", "klawock", "--as-of", "2008-07-11", "--db", examples_db)
    assert "Too few earlier years" in cli(*command).stdout
    (found,) = json.loads(cli(*command, "--format", "json").stdout)
    assert (round(found["harvest_to_date"]), found["projected"]) == (628, None)
    assert cli("status", "--site", "nowhere", "--db", examples_db).exit_code == 2
