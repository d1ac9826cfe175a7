"""Total ages, brood tables that come ready made, and the designs of harvest surveys."""

import pytest

from tests.intake.conftest import write
from tests.intake.test_plans import assert_read_back
from tests.intake.test_sampled_counts import lines


@pytest.mark.parametrize(
    ("header", "ages", "species", "is_known"),
    [
        ("Total age", "2 3", "chum", True),
        ("age_scale", "4 5 3", "chinook", True),
        ("Age", "4.0 5.0 6.0", "sockeye", True),
        ("Age", "4 5 3", "chinook", False),
        ("Scale age", "4 5 3", "chum", False),
        ("Scale age", "1 2 3", "sockeye", False),
    ],
)
def test_total_ages_are_known_or_asked_about(lone, header, ages, species, is_known):
    text = f"year,{header}\n" + "".join(f"2020,{age}\n" for age in ages.split())
    read = lone(text, "asl_sample", species=species)
    assert ("--age-notation total" in read.said) is not is_known
    if not is_known:
        read = lone(text, "asl_sample", species=species, age_notation="total")
    assert (read.rows("age"), read.findings) == ([age[0] for age in ages.split()], [])


_SPAWNERS = ("escapement", None, None, 50)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("brood year,escapement,returns", "50,300", [("brood_returns", None, 2001, 300)]),
        ("year,spawn,return 1.2,return 1.3", "50,200,.", [("brood_returns", "1.2", 2001, 200)]),
        ("Brood year,Spawners,4", "50,200", [("brood_returns", "4", 2001, 200)]),
        ("BY,Spawners,Age 4", "50,200", [("brood_returns", "4", 2001, 200)]),
        ("Run year,Escapement,Return 1.2", "50,200", [("run_at_age", "1.2", None, 200)]),
        (
            "yr,S,N,A4",
            "50,200,200",
            [("total_run", None, None, 200), ("run_at_age", "4", None, 200)],
        ),
    ],
)
def test_brood_tables(staged, tmp_path, headers, cells, expected):
    path = write(tmp_path / "a.csv", f"{headers}\n2001,{cells}\n")
    options = {"table": "annual_record", "site": "a", "species": "coho"}
    read = staged(path, **options)
    assert read.rows("quantity, age, brood_year, value") == [_SPAWNERS, *expected]
    assert (set(read.rows("year")), read.findings) == ({2001}, [])
    assert_read_back(staged, path, **options)


def test_returns_beside_a_plain_year_are_asked_about(lone):
    read = lone("year,escapement,returns\n2001,50,300\n", "annual_record", species="coho")
    assert read.rows("quantity") == ["escapement"]
    assert "brood_returns=returns" in read.said and "total_run=returns" in read.said


@pytest.mark.parametrize(
    ("places", "sides", "checks"),
    [
        (("Lake above weir", "below the weir"), [True, False], []),
        (("above weir", "lake"), [True, None], ["unknown_code"]),
        (("Above", "Below"), [None, None], ["unused_header"]),
        (("Below Bridge", "Above Bridge"), [None, None], []),
    ],
)
def test_the_side_of_the_weir(lone, places, sides, checks):
    rows = "".join(f"2020-07-01,{place},2\n" for place in places)
    read = lone(f"date,location,coho\n{rows}", "interview")
    assert (read.rows("above_weir"), [check for check, _ in read.findings]) == (sides, checks)


def test_daily_totals_by_the_name_of_the_file(folder):
    totals = folder({"2020_harvest_by_day.csv": "date,coho\n2020-07-01,90\n"}, look_at="interview")
    assert (totals.rows("harvest, is_total"), totals.findings) == ([(90, True)], [])
    text = lines("date,coho / 2020-07-01,2 / 2020-07-01,3")
    parties = folder({"daily harvest.csv": text}, look_at="interview")
    assert (parties.rows("is_total"), parties.findings) == ([None, None], [("assumed_party", 1)])


def test_a_calendar_with_strata(lone):
    text = "date,fishery,day type,area,sampled,boats\n2020-07-04,Sport,WE,North,y,12\n"
    read = lone(text, "fishery_day")
    assert read.rows("fishery, stratum, parties") == [("sport", "north, weekend", 12)]


@pytest.mark.parametrize(
    ("table", "text", "said"),
    [
        ("fishery_day", "date,sampled,Angler count / 2020-07-04,y,12", "parties=Angler count"),
        ("asl_sample", "age,length,Stage / 1.3,550,adult / 1.0,85,smolt", "Stage=adult"),
        ("otolith", "date,marked,Fishery / 2020-07-04,y,seine / 2020-07-04,n,rod", "Fishery=seine"),
    ],
)
def test_a_column_that_may_change_a_sample_is_asked_about(lone, table, text, said):
    read = lone(lines(text), table, year=2020, species="coho")
    assert [check for check, _ in read.findings] == ["unused_header"]
    assert said in read.said


def test_ages_and_origins_from_one_file(folder):
    text = lines(
        "Sample Type,Harvest Type,Place,Sample Date,Sex,Age,Origin (h/w) / "
        'Grab,Personal Use,A,7/13/2020,M,"1,2",H / Grab,Personal Use,A,7/13/2020,ND,E5, / '
        "Grab,Personal Use,A,7/13/2020,F,E,ND / Grab,Subsistence,B,7/13/2020,F,1.3,W"
    )
    block = '[[file]]\npath = "a.csv"\nwhere.Place = "A"\ntable = "{}"\n'
    read = folder({"a.csv": text}, block.format("asl_sample") + block.format("otolith"))
    ages = read.sql("select source, age from staged.asl_sample")
    assert ages == [("harvest", "1.2"), ("harvest", None), ("harvest", None)]
    assert (read.sql("select marked from staged.otolith"), read.findings) == (
        [(True,), (None,)],
        [],
    )


@pytest.mark.parametrize(
    ("name", "gear", "findings"),
    [
        ("asl-subsistence.csv", "Net", ["assumed_source"]),
        ("asl.csv", "Commercial gillnet", ["assumed_source"]),
        ("Fishery Creek.csv", "Beach seine", []),
    ],
)
def test_signs_that_scales_are_of_a_harvest(lone, name, gear, findings):
    read = lone(f"date,age,gear\n2020-07-01,1.2,{gear}\n", "asl_sample", name, species="coho")
    assert [check for check, _ in read.findings] == findings


def test_otoliths_of_broodstock_are_asked_about(lone):
    text = "date,source,marked\n2020-07-01,broodstock,yes\n2020-07-01,carcass,no\n"
    assert lone(text, "otolith", species="coho").findings == [("assumed_source", 1)]
    read = lone(text, "otolith", species="coho", codes={"source": {"broodstock": "unknown"}})
    assert (read.rows("source"), read.findings) == (["unknown", "escapement"], [])


@pytest.mark.parametrize(("second_day", "findings"), [(2, [("unused_header", 1)]), (1, [])])
def test_a_creel_that_works_one_shift_a_day(lone, second_day, findings):
    text = f"date,shift,sockeye\n2020-07-01,AM,3\n2020-07-0{second_day},PM,4\n"
    assert lone(text, "interview").findings == findings
