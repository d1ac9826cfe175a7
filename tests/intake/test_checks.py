"""Checks of cells that are not stored, and of headers."""

import pytest

from warehouse.errors import UsageError

SITES = "weir,date,coho\nSituk Lower,2020-07-01,1\nSituk Upper,2020-07-01,2\n"


def test_totals_may_be_of_a_week_or_of_the_season(lone):
    content = (
        "date,coho\n2020-07-01,1\n2020-07-02,2\nWeek total,3\n2020-07-08,4\n"
        "Week total,4\nTOTAL:,{}\n"
    )
    assert lone(content.format(7)).findings == []
    read = lone(content.format(9))
    assert read.findings == [("total_disagrees", 7)]
    assert "is 9, and the rows add up to 7" in read.said
    assert read.rows("sum(count)") == [7]


def test_a_dated_subtotal_is_not_a_species(lone):
    read = lone(
        "date,species,count,comment\n2020-07-01,coho,1,total\n2020-07-01,pink,2,\n2020-07-01,Total,3,\n"
    )
    assert (read.rows("count"), read.findings) == ([1, 2], [])


def test_totals_and_notes_are_not_fish(lone):
    content = "card,sex,age,n\n1,m,1.2,3\n2,,,\nTotal,,,3\nRead by the lab in March,,,\n"
    assert lone(content, "asl_sample", year=2020).rows("card") == ["1", "2"]


def test_a_record_with_a_bad_date_is_never_taken_for_a_note(lone):
    read = lone("date,coho\n2020-07-01,1\nWeir flooded\nJuly 32,4\n,5\n7/33/2020,\n")
    assert read.findings == [
        ("heading_among_rows", 3),
        ("unreadable_value", 4),
        ("missing_value", 5),
        ("unreadable_value", 6),
    ]
    assert read.reading.skipped == [(3, 3, "a note")]


def test_a_block_of_another_species_is_not_added_to_the_first(lone):
    read = lone(
        "Sockeye\ndate,count\n2020-07-01,5\nCoho\ndate,count\n2020-07-01,6\n", species="red"
    )
    assert (read.findings, read.said[:10]) == ([("heading_among_rows", 4)], "error Coho")


def test_a_running_total_may_take_in_the_jacks(lone):
    content = "date,coho,coho jacks,coho cum\n2020-07-01,5,1,{}\n2020-07-02,5,1,{}\n"
    assert lone(content.format(5, 10)).findings == lone(content.format(6, 12)).findings == []
    assert lone(content.format(6, 13)).findings == [("cumulative_disagrees", 3)]


def test_a_running_total_is_reported_where_it_goes_astray(lone):
    content = "date,species,count,cumulative\n" + "".join(
        f"{year}-07-0{day},coho,5,{total}\n"
        for year, totals in ((2019, (5, 10, 15)), (2020, (5, 11, 16)))
        for day, total in enumerate(totals, 1)
    )
    read = lone(content)
    assert read.findings == [("cumulative_disagrees", 6)]
    assert "which make it 10." in read.said


def test_an_export_checks_itself(lone):
    read = lone(
        """
        Year,Sample Date,Stat Week,Species,Sex,Sex Code,Age,Brood Year,Length mm,Average Length mm
        2011,7/3/2011,28,red,Male,01,1.2,2007,500,500.00
        2011,7/13/2011,28,red,Male,01,1.2,2007,500,500.00
        2011,7/3/2011,28,red,Male,02,1.2,2007,500,510.00
        2011,7/3/2011,28,red,Male,01,1.2,2006,500,500.00
        2011,7/3/2016,28,red,Male,01,1.2,2007,500,500.00
        """,
        "asl_sample",
    )
    assert read.findings == [
        ("week_disagrees", 3),
        *[("twin_disagrees", 4)] * 2,
        ("brood_year_disagrees", 5),
        ("year_disagrees", 6),
    ]
    assert read.sql("select year from season") == [(2011,)]


def test_two_columns_headed_alike(lone):
    """Appendix A3 of the Falls Lake report heads two columns 3.2."""
    content = "Year,species,2.4,3.2,3.2,3.3\n1985,red,0.01,0.00,0.08,0.04\n"
    assert lone(content, "annual_record").findings == [("repeated_header", 1)]
    read = lone(content, "annual_record", map={"age 3.1": "3.2#1"})
    assert read.rows("age, value")[1:3] == [("3.1", 0), ("3.2", 0.08)]
    assert lone("date,species,count,Count\n2020-07-01,coho,1,2\n").findings == [
        ("repeated_header", 1)
    ]


def test_a_missing_column_is_named_with_the_setting_that_gives_it(lone):
    content = "Day,species,Fishies\n2020-07-01,coho,5\n"
    assert lone(content).findings == [("missing_column", 1)]
    assert "--map count=" in lone(content).said
    assert lone(content, map={"count": "fishies"}).rows("date, count") == [("2020-07-01", 5)]
    assert "Did you mean Fishies?" in lone(content, map={"count": "Fishes"}).said
    assert "Did you mean count?" in lone(content, map={"cuont": "Fishies"}).said


def test_a_misspelt_header_is_not_passed_over(lone):
    assert lone("date,coho,sokeye,markd\n2020-07-01,5,6,1\n").findings == [("unused_header", 1)] * 2


def test_a_sum_does_not_hide_a_negative_part(lone):
    read = lone("date,a,b\n2020-07-01,5,0\n2020-07-02,5,-1\n2020-07-03,,\n", map={"coho": "a+b"})
    assert (read.rows("count"), read.findings) == ([5, 4, None], [("negative_part", 3)])


def test_constants_and_filling_down(lone):
    read = lone(
        "date,coho,stage\n2020-07-01,5,adult\n,6,\n", constants={"stage": "J"}, fill_down=["date"]
    )
    assert read.rows("date, stage") == [("2020-07-01", "adult"), ("2020-07-01", "jack")]


def test_several_sites_are_honoured_or_refused(lone):
    assert lone(SITES).findings == [("several_sites", 1)]
    assert lone(SITES.replace("weir", "Count Location")).findings == [("several_sites", 1)]
    assert lone(SITES, site=None).rows("site") == ["situk-lower", "situk-upper"]
    assert lone(SITES, site=None, codes={"site": {"Situk Lower": "low"}}).rows("site")[0] == "low"
    one = lone(SITES, where={"weir": "situk upper"})
    assert one.rows("site, count") == [("test", 2)]
    assert one.reading.skipped == [(2, 2, "weir is not situk upper")]
    assert lone(SITES, ignore=["weir"]).rows("site") == ["test", "test"]


def test_a_row_without_a_year_is_not_put_in_another(lone):
    content = "date,species,age\n2019-07-01,red,1.2\n,red,1.3\n"
    assert lone(content, "asl_sample").rows("year") == [2019, 2019]
    assert lone(content + "2020-07-01,red,1.2\n", "asl_sample").findings == [("missing_value", 3)]


def test_species_narrows_the_load(lone):
    long = lone("date,species,count\n2020-07-01,coho,1\n2020-07-01,pink,2\n", species="Silver")
    assert (long.rows("species"), long.batch.species) == (["coho"], "coho")
    assert long.reading.skipped == [(3, 3, "not coho")]
    wide = lone("date,sockeye,marked,coho\n2020-07-01,9,4,2\n", species="coho")
    assert wide.rows("species, count, marked") == [("coho", 2, None)]
    assert lone("date,sockeye\n2020-07-01,9\n", species="coho").findings == [("no_rows", 1)]


def test_a_file_that_names_no_species_says_what_was_assumed(lone):
    read = lone("date,count\n2019-07-01,1\n2020-07-01,2\n")
    assert read.sql("select check_name, site, year from staged.finding") == [
        ("assumed_species", "test", 2019)
    ]
    assert read.sql("select year, declared from season") == [(2019, False), (2020, False)]


@pytest.mark.parametrize(
    "options",
    [
        {"site": None},
        {"site": "Klag Lake"},
        {"table": None},
        {"table": "weir"},
        {"year": 20},
        {"species": "sokeye"},
        {"encoding": "rot13"},
    ],
)
def test_wrong_arguments_are_usage_errors(lone, options):
    with pytest.raises(UsageError):
        lone("date,count\n2020-07-01,1\n", **options)
