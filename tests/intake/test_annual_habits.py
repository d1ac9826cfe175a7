"""What the keepers of brood tables and yearly summaries do to their spreadsheets."""

import pytest

from tests.intake.conftest import write
from tests.intake.test_plans import assert_read_back
from tests.intake.test_sampled_counts import lines


@pytest.fixture
def annual(lone):
    return lambda text, **options: lone(lines(text), "annual_record", species="coho", **options)


def test_percent_touches_only_proportions(annual):
    percent = {"units": {"value": "percent"}}
    wide = annual("year,escapement,age 4,age 5 / 2001,500,40,60", **percent)
    assert wide.rows("value") == [500, 0.4, 0.6]
    text = "year,quantity,age,value,se / 2001,escapement,,1234,9 / 2001,age_proportion,4,40,2"
    assert annual(text, **percent).rows("value, se") == [(1234, 9), (0.4, 0.02)]


@pytest.mark.parametrize(
    "top",
    [
        "brood year,spawners (thousands),returns",
        "brood year,spawners,returns / ,(thousands),(thousands)",
        "In thousands,, / brood year,spawners,returns (000s)",
    ],
)
def test_thousands_in_a_header_are_refused_once(annual, top):
    read = annual(f"{top} / 2001,5,30 / 2002,4,20")
    assert [check for check, _ in read.findings] == ["assumed_unit"]
    assert read.said.startswith("error") and "in whole fish" in read.said


def test_two_harvests_are_added_by_the_mend(annual):
    text = "year,escapement,sport harvest,subsistence harvest / 2001,500,30,40"
    assert '--map "harvest=sport harvest+subsistence harvest"' in annual(text).said
    read = annual(text, map={"harvest": "sport harvest+subsistence harvest"})
    assert (read.rows("value"), read.findings) == ([500, 70], [])


def test_a_harvest_rate_and_a_broods_note_are_read(annual):
    read = annual("brood year,spawners,harvest rate (%),note / 2001,500,30,minimum count")
    assert read.rows("quantity, value, note") == [
        ("escapement", 500, None),
        ("harvest_rate", 0.3, None),
        ("footnote", None, "minimum count"),
    ]


def test_gilbert_rich_headers(annual, staged, tmp_path):
    text = "brood year,return 4_2,return 5_2 / 2001,30,40"
    assert "--age-notation gilbert-rich" in annual(text).said
    assert annual(text, age_notation="gilbert-rich").rows("age") == ["1.2", "1.3"]
    path = write(tmp_path / "a.csv", "brood year,4sub2,6sub3\n2001,300,400\n")
    options = {"table": "annual_record", "site": "a", "species": "coho"}
    assert staged(path, **options).rows("age") == ["1.2", "2.3"]
    assert_read_back(staged, path, **options)


def test_a_total_age_among_european_ones_has_its_mend(annual):
    text = "year,quantity,age,value / 2001,age_proportion,1.2,1 / 2002,age_proportion,3,1"
    assert "--age-notation total" in annual(text).said


def test_blanks_of_a_rare_age(annual):
    # The brood of 2002 has no ages, and the jacks of 2004 were due in 2007.
    text = "brood year,return 3,return 4 / 2000,2,50 / 2001,,60 / 2002,, / 2003,1,70 / 2004,,"
    assert "--blank-is-zero" in annual(text).said
    read = annual(text, blank_is_zero=True)
    assert read.findings == []
    assert [key for *key, fish in read.rows("year, age, value") if not fish] == [
        [2001, "3"],
        [2004, "3"],
        [2004, "4"],
    ]


def test_european_ages_without_their_point(annual):
    read = annual("brood year,Age 12,Age 13,Age 22 / 2001,300,400,200")
    assert read.rows("age, value") == [("1.2", 300), ("1.3", 400), ("2.2", 200)]


def test_a_rate_is_kept_beside_the_harvest_of_one_fishery(annual):
    read = annual("year,escapement,harvest,exploitation rate / 2001,500,20,0.6")
    assert read.rows("value") == [500, 20, 0.6]
