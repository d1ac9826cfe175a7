"""Each layout, against rows worked out by hand."""

import pytest

COUNT = "species, stage, count_type, count, marked"


def test_species_wide(lone):
    read = lone(
        """
        Date,Sockeye,marked,Sockeye jacks,Coho,Steelhead down,% sockeye,Total
        2020-07-01,10,4,1,,2,90,13
        2020-07-02,,,,3,,,3
    """.rstrip()
    )
    assert read.rows(COUNT) == [
        ("sockeye", "adult", "counted", 10, 4),
        ("sockeye", "jack", "counted", 1, None),
        ("steelhead", "adult", "downstream", 2, None),
        ("sockeye", "adult", "not_counted", None, None),
        ("coho", "adult", "counted", 3, None),
    ]
    assert (read.findings, read.reading.unused) == ([], ["% sockeye", "Total"])


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("coho_m,coho_f", [("adult", 7, None)]),
        ("Coho marked,Coho unmarked", [("adult", 7, 5)]),
        ("Coho,Coho tagged", [("adult", 5, 2)]),
        ("AM,PM", [("adult", 7, None)]),
        ("Males,Females", [("adult", 7, None)]),
        ("Adults,Jacks", [("adult", 5, None), ("jack", 2, None)]),
        ("Count,Jacks", [("adult", 5, None), ("jack", 2, None)]),
        ("Coho daily,Coho total", [("adult", 5, None)]),
    ],
)
def test_columns_that_share_a_count(lone, headers, expected):
    read = lone(f"date,{headers}\n2020-07-01,5,2\n", species="coho")
    assert (read.rows("stage, count, marked"), read.findings) == (expected, [])


@pytest.mark.parametrize(
    "headers",
    ["coho_pass,coho_samp_m,coho_x", "Coho total,Coho jacks,x", "Total,Jacks,x", "coho,Silver,x"],
)
def test_columns_that_may_overlap_are_never_added_or_dropped_in_silence(lone, headers):
    read = lone(f"date,{headers}\n2020-07-01,5,2,1\n", species="coho")
    assert {name for name, _ in read.findings} in ({"ambiguous_header"}, {"unused_header"})


def test_a_total_is_not_added_to_its_parts(lone):
    read = lone(
        "Date,Counted,Estimated,Total\n2020-07-01,5,2,7\n2020-07-02,5,6,11\n", species="coho"
    )
    assert read.rows("count_type, count")[:2] == [("counted", 5), ("estimated", 2)]
    assert read.findings == [("assumed_sum", 3)]


def test_a_total_that_only_rises_is_not_taken_for_daily_counts(lone):
    content = "Date,Total\n" + "".join(f"2020-07-0{day},{day * 9}\n" for day in range(1, 7))
    assert lone(content, species="coho").findings == [("ambiguous_header", 1)]
    assert lone(content.replace(",54", ",1"), species="coho").rows("sum(count)") == [136]


def test_downstream_fish_are_not_the_count(lone):
    read = lone("Date,Upstream,Downstream,Net\n2020-07-01,5,2,3\n", species="coho")
    assert read.rows("count_type, count") == [("counted", 5), ("downstream", 2)]
    assert lone("Date,Ascending,Down\n2020-07-01,5,2\n").findings == [("missing_column", 1)]


def test_a_row_for_each_fish(lone):
    read = lone("date,species\n2020-07-01,coho\n2020-07-01,coho\n", constants={"count": 1})
    assert read.rows("count") == [1, 1]


def test_a_row_for_each_tag(lone):
    content = "Tag,Tag Date,Recovery Date,Fate\n01,1-Jul,3-Aug,dead\n02,2-Jul,,\n"
    assert lone(content, "capture_event", year=2020).rows("tag, date, phase, fate") == [
        ("01", "2020-07-01", "marking", "released"),
        ("01", "2020-08-03", "recovery", "dead"),
        ("02", "2020-07-02", "marking", "released"),
    ]


def test_a_number_marked_is_not_a_yes_for_the_whole_sample(lone):
    content = "date,species,N,Marked\n2020-07-01,pink,96,1\n"
    assert lone(content, "otolith").findings == [("ambiguous_header", 1)]
    assert lone(content.replace(",1", ",5"), "otolith").rows("marked, n_fish") == [
        (False, 91),
        (True, 5),
    ]
    assert lone("date,read,marked\n2020-07-01,N,N\n2020-07-01,Y,N\n", "otolith").rows("marked") == [
        None,
        False,
    ]


def test_two_header_rows(lone):
    read = lone(
        "Date,Sockeye,,Coho,\n,Daily,Cum.,Daily,Cum.\n7/13/2020,5,5,1,1\n7/14/2020,2,7,1,3\n"
    )
    assert read.rows("species, count") == [("sockeye", 5), ("coho", 1), ("sockeye", 2), ("coho", 1)]
    assert read.findings == [("cumulative_disagrees", 4)]
    read = lone(",Sockeye,,Coho,\nDate,Adults,Jacks,Adults,Jacks\n7/13/2020,5,4,3,2\n")
    assert read.rows("species || ' ' || stage") == [
        "sockeye adult",
        "sockeye jack",
        "coho adult",
        "coho jack",
    ]


def test_count_types(lone):
    read = lone(
        "date,species,Weir Count Type,count\n2020-07-01,coho,Zero fish observed,\n"
        "2020-07-02,coho,Calculated value,2.5\n2020-07-03,coho,Weir closed on this date,\n"
        "2020-07-04,coho,Weir closed on this date,4\n2020-07-04,coho,Weir mortalities,1\n"
    )
    expected = [
        ("counted", 0),
        ("estimated", 2.5),
        ("not_counted", None),
        ("counted", 4),
        ("mortality", 1),
    ]
    assert read.rows("count_type, count") == expected
    assert read.findings == [("closed_with_fish", 5)]


def test_a_direction_or_a_flag_gives_the_count_type(lone):
    read = lone(
        "date,coho,direction,estimated\n2020-07-01,5,Up,0\n2020-07-02,6,up,1\n2020-07-02,7,Down,0\n"
    )
    assert read.rows("count_type, count") == [("counted", 5), ("estimated", 6), ("downstream", 7)]


def test_day_by_year(lone):
    content = 'Date,2019,X2020,Average\n31-Dec,0,"2,146",1073\n1-Jan,,7,7\nTotal,0,2154,\n'
    read = lone(content, species="coho")
    assert read.rows("year, date, count") == [
        (2019, "2019-12-31", 0),
        (2020, "2020-12-31", 2146),
        (2020, "2021-01-01", 7),
    ]
    assert read.sql("select check_name, year from staged.finding") == [("total_disagrees", 2020)]
    assert read.sql("select max(end_date)::varchar from season") == [("2021-01-01",)]
    assert lone(content, year=2019).rows("year") == [2019]


def test_interviews_wide_and_long(folder):
    wide = "date,Gear,Kings,Reds,chum\n2020-07-01,Seine,1,20,\n2020-07-01,rod,,,\n"
    long = (
        "date,party,species,kept\n2020-07-02,a,coho,1\n2020-07-02,b,coho,2\n"
        "2020-07-02,a,red,3\n2020-07-03,a,red,4\n"
    )
    read = folder({"interview-1.csv": wide, "interview-2.csv": long}, look_at="interview")
    assert read.rows("party, interviewed, species, harvest") == [
        *[(1, True, "chinook", 1), (1, True, "sockeye", 20)],
        *[(2, False, "chinook", None), (2, False, "sockeye", None)],
        *[
            (3, True, "coho", 1),
            (4, True, "coho", 2),
            (3, True, "sockeye", 3),
            (5, True, "sockeye", 4),
        ],
    ]
    assert read.findings == []


def test_long_interviews_without_parties_are_queried(lone):
    read = lone("date,species,harvest\n2020-07-02,coho,1\n2020-07-02,pink,2\n", "interview")
    assert read.findings == [("assumed_party", 2)]


def test_a_tally_of_lengths_takes_a_standard_error(lone):
    read = lone("sex,age,n_fish,length_mm,length_se\nmale,1.2,49,513,4\n", "asl_sample", year=2009)
    assert read.rows("n_fish, length_sd, date, source") == [(49, 28, None, "escapement")]


def test_matrix(folder):
    matrix = (
        "stratum,marked,11-Sep,17-Sep,Total\n1,584,103,36,139\n2,973,55,0,56\n"
        "unreadable,,2,,2\nTotal,1557,160,36,\nexamined,,2464,844,\n"
    )
    read = folder(
        {"capture_event.csv": matrix}, '[[study]]\nname = "lake"', look_at="capture_event"
    )
    assert read.rows("stratum, date, marked, recaptured, examined") == [
        *[
            ("1", None, 584, None, None),
            ("1", "2020-09-11", None, 103, None),
            ("1", "2020-09-17", None, 36, None),
        ],
        *[
            ("2", None, 973, None, None),
            ("2", "2020-09-11", None, 55, None),
            ("2", "2020-09-17", None, 0, None),
        ],
        ("unreadable", "2020-09-11", None, 2, None),
        *[(None, "2020-09-11", None, None, 2464), (None, "2020-09-17", None, None, 844)],
    ]
    assert set(read.rows("study, layout")) == {("lake", "tally")}
    assert read.findings == [("total_disagrees", 3)]


def test_histories_in_a_column_for_each_event(lone):
    content = "fish,e1,e2,e3\na,0,1,1\nb,1,,0\n"
    read = lone(
        content, "capture_event", year=2020, species="coho", map={"history": ["e1", "e2", "e3"]}
    )
    assert (read.rows("history"), read.findings) == (["011", None], [("unreadable_value", 3)])


def test_a_yes_or_no_about_one_fish_is_no_tally(lone):
    content = "date,sex,marked\n2020-09-01,m,1\n2020-09-01,f,0\n"
    assert lone(content, "capture_event").findings == [("ambiguous_header", 1)]
    read = lone(content, "capture_event", map={"marks_carried": "marked"})
    assert read.rows("layout, marks_carried") == [("fish", "marked"), ("fish", None)]


def test_a_column_for_each_mark(lone):
    content = (
        "date,species,Preps,NotMarked,Marked,LCI,HAZEL13,TUTKA14\n2018-06-06,red,26,21,5,5,1,3\n"
    )
    read = lone(content, "otolith", brood_year_in_mark=True)
    assert read.rows("marked, mark_id, brood_year, n_fish") == [
        (False, None, None, 21),
        (True, None, None, 1),
        (True, "HAZEL13", 2013, 1),
        (True, "TUTKA14", 2014, 3),
    ]
    assert (read.findings, read.reading.unused) == ([], ["LCI"])
    assert lone(content.replace("26", "27"), "otolith").findings == [("subtotal_disagrees", 2)]
    assert "error" in lone(content.replace("1,3", "3,3"), "otolith").said


def test_otoliths_known_only_by_their_marks(lone):
    read = lone(
        "date,species,mark id\n2020-07-01,pink,AFK20B\n2020-07-01,pink,No mark\n2020-07-01,pink,\n",
        "otolith",
    )
    assert read.rows("marked, mark_id") == [(True, "AFK20B"), (False, None), (None, None)]
    assert read.findings == [("assumed_unread", 4)]


def test_surveys(lone):
    read = lone(
        "date,Stream,Stream No,Coho live,Coho dead,Pink\n2020-09-01,Fish Creek,101-15,5,2,\n",
        "visual_survey",
    )
    assert read.rows("stream, stream_name, species, live, dead") == [
        ("101-15", "Fish Creek", "coho", 5, 2)
    ]


def test_wide_annual_records(lone):
    content = (
        "Year,Escapement,SE,method,Harvest,Harvest CV,Age 1.2,note\n"
        "2001,240,12,weir,30,5%,0.4,\n2002,,,,,,,Flood\nAverage,240\n"
    )
    read = lone(content, "annual_record", species="sockeye")
    assert read.rows("year, quantity, value, se, cv, method, age, note") == [
        (2001, "escapement", 240, 12, None, "weir", None, None),
        (2001, "harvest", 30, None, 0.05, None, None, None),
        (2001, "age_proportion", 0.4, None, None, None, "1.2", None),
        (2002, "footnote", None, None, None, None, None, "Flood"),
    ]
    assert (read.findings, read.sql("from season")) == ([], [])


def test_percentages_of_age_are_asked_about(lone):
    content = "year,species,1.2,1.3\n2001,red,40,60\n"
    assert "--unit value=percent" in lone(content, "annual_record").said
    assert lone(content, "annual_record", units={"value": "percent"}).rows("value") == [0.4, 0.6]
