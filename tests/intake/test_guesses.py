"""What is told from a column's values, and what is asked. Each file is made up."""

import pytest

from tests.intake.conftest import write
from tests.intake.test_workbooks import xlsx
from warehouse.errors import UsageError


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def checks(read):
    return [check for check, _ in read.findings if check != "assumed_species"]


@pytest.mark.parametrize("header", ["fish", "Kind", "stock", "x"])
def test_a_column_of_species_is_the_species_whatever_it_is_called(lone, header):
    read = lone(lines(f"year,{header},sex / 2020,Kokanee,m / 2020,Sockeye,f"), "asl_sample")
    assert (read.rows("species"), read.findings) == (["kokanee", "sockeye"], [])


@pytest.mark.parametrize(
    ("header", "cells"),
    [("crew", "SK CO"), ("flag", "pink silver"), ("creek", "Coho Coho"), ("target", "coho chum")],
)
def test_initials_colours_and_places_are_no_species(lone, header, cells):
    rows = "".join(f"2020,{cell},m\n" for cell in cells.split())
    read = lone(f"year,{header},sex\n{rows}", "asl_sample", target="chinook")
    assert read.rows("species") == ["chinook"] * 2


def test_dates_sexes_and_stages_are_known_by_their_values(lone):
    read = lone(lines("When,Size,count / 7/13/2020,Adult,5 / 7/13/2020,Jack,1"))
    assert read.rows("date, stage") == [("2020-07-13", "adult"), ("2020-07-13", "jack")]
    read = lone(lines("year,G,age / 2020,M,1.2 / 2020,F,1.3"), "asl_sample")
    assert read.rows("sex") == ["male", "female"]


@pytest.mark.parametrize(
    ("name", "content", "table"),
    [
        ("a.csv", "date,sex,age,length / 2020-07-01,f,1.2,500", "asl_sample"),
        ("a.csv", "date,gear,hours,coho / 2020-07-01,rod,2,1", "interview"),
        ("a.csv", "date,live,dead / 2020-07-01,5,1", "visual_survey"),
        ("a.csv", "date,examined,recaptured / 2020-07-01,5,1", "capture_event"),
        ("a.csv", "date,2019,2020 / 1-Jul,5,1", "weir_daily"),
        ("a.csv", "year,spawners,recruits / 2019,50,70", "annual_record"),
        ("Mill weir.csv", "date,coho / 2020-07-01,5", "weir_daily"),
    ],
)
def test_the_table_is_taken_where_it_is_plain(lone, name, content, table):
    reading = lone(lines(content), None, name).reading
    assert (reading.table, reading.plan.table_reason, reading.rows > 0) == (table, "values", True)


def test_the_table_is_only_proposed_where_the_rows_could_be_of_another(lone):
    with pytest.raises(
        UsageError, match=r"could be interview or visual_survey.*--table weir_daily"
    ):
        lone(lines("date,coho / 2020-07-01,5"), None)


@pytest.mark.parametrize(
    ("content", "table", "rows"),
    [
        ("site,year,length / ELK,2020,700 / MIN,2020,650 / SE,2020,610", "asl_sample", 3),
        ("site,year,length / ELK,2020,700 / ELK,2020,800 / MIN,2020,700", "asl_sample", 3),
        (
            "site,year,length / A,2020,700 / A,2020,800 / Min,2020,700 / Max,2020,800",
            "asl_sample",
            2,
        ),
        ("site,year,spawners / ELK,2020,50 / MIN,2020,50 / Total,2020,100", "annual_record", 2),
    ],
)
def test_a_row_is_a_total_only_where_its_figures_say_so_too(lone, content, table, rows):
    read = lone(lines(content), table, site=None)
    assert (read.reading.rows, checks(read)) == (rows, [])


def test_a_stream_called_total(lone):
    content = lines("date,stream,live / 2020-09-01,Mill,5 / 2020-09-01,Elk,7 / 2020-09-01,Total,{}")
    assert lone(content.format(12), "visual_survey").rows("live") == [5, 7]
    assert checks(lone(content.format(19), "visual_survey")) == ["total_disagrees"]


@pytest.mark.parametrize(
    ("footer", "options"),
    [
        (",coho,60 / ,pink,3 / ,,63 / Goal,,100", {}),
        (",coho,60 / ,pink,3", {"fill_down": ["date"]}),
        ("2020-07-03,pink,3 / 2020-07-03,coho,60", {}),
        ("Coho,,60", {}),
    ],
)
def test_sums_under_the_last_date_are_a_footer(lone, footer, options):
    days = "2020-07-01,coho,10 / 2020-07-01,pink,1 / 2020-07-02,coho,20 / 2020-07-02,pink,2"
    read = lone(lines(f"date,species,count / {days} / 2020-07-03,coho,30 / {footer}"), **options)
    assert (read.rows("sum(count)"), read.findings) == ([63], [])


def test_a_dated_sum_of_a_few_rows_is_not_dropped_in_silence(lone):
    read = lone(lines("date,coho / 2020-07-01,2 / 2020-07-01,5 / 2020-07-01,8 / 2020-07-01,15"))
    assert (read.rows("count"), read.findings) == ([2, 5, 8], [("assumed_total", 5)])


def test_an_average_day_is_no_average(lone):
    content = "date,coho,Flow / 2020-07-01,2,Low / 2020-07-02,4,Low / 2020-07-03,3,Average"
    read = lone(lines(content))
    assert (read.rows("count"), read.findings) == ([2, 4, 3], [])


def test_a_last_row_that_is_no_sum_is_not_dropped(lone):
    days = "date,coho / 2020-07-01,10 / 2020-07-02,20 / 2020-07-03,30"
    read = lone(lines(f"{days} / ,61"))
    assert read.findings == [("missing_value", 5)]
    assert "--fill-down" not in read.said
    assert lone(lines(f"{days} / 2020-07-03,61")).rows("sum(count)") == [121]


@pytest.mark.parametrize(
    ("table", "header", "first", "second"),
    [
        ("weir_daily", "Walleye", 5, 2),
        ("weir_daily", "Coho broodstock", 0, 2),
        ("weir_daily", "Total", 50, 20),
        ("weir_daily", "Counter off", "", "x"),
        ("weir_daily", "Fish tight", "Y", "N"),
        ("weir_daily", "Outcome", "Passed on", "Killed"),
        ("weir_daily", "Hours counted", 24, 12),
        ("interview", "Complete", "N", "N"),
        ("interview", "Trip", "refused", "unfinished"),
        ("visual_survey", "Holding count", 3, 4),
    ],
)
def test_an_unread_column_that_matters_is_a_finding(lone, table, header, first, second):
    content = lines(f"date,coho,{header} / 2020-07-01,5,{first} / 2020-07-02,6,{second}")
    assert lone(content, table).findings == [("unused_header", 1)]
    assert lone(content, table, ignore=[header]).findings == []


def test_an_unread_column_that_does_not_matter_is_no_finding(lone):
    read = lone(
        lines(
            "date,coho,Crew,Water temp,Row,Total,Coho males,Fish tight,Counter off,Hour,Spare / "
            "2020-07-01,5,AB,9,1,5,2,Y,,14, / 2020-07-02,6,CD,8,2,6,1,Y,0,9,"
        )
    )
    assert read.findings == []
    assert [why for _, why in read.reading.plan.unread] == [*["harmless"] * 8, "empty"]


def test_a_column_may_start_to_matter_far_down(lone):
    rows = "2020-07-01,5,\n" * 1500 + "2020-07-02,0,x\n"
    assert lone(f"date,coho,Weir closed early\n{rows}").findings == [("unused_header", 1)]


def test_a_column_that_another_declaration_reads_is_accounted_for(folder):
    declared = "".join(
        f'[[file]]\npath = "a.csv"\ntable = "weir_daily"\nspecies = "{name}"\n'
        f'map.count = "{header}"\n'
        for name, header in (("coho", "Left count"), ("pink", "Right count"))
    )
    read = folder({"a.csv": lines("date,Left count,Right count / 2020-07-01,5,2")}, declared)
    assert (read.rows("species, count"), read.findings) == ([("coho", 5), ("pink", 2)], [])


@pytest.mark.parametrize(
    ("headers", "first", "second", "found"),
    [
        ("Minutes watched", "20", "20", ["sampled_counts"]),
        ("Minutes watched", "60", "60", []),
        ("Temp sampled (C),Time sampled", "9,730", "8,1400", []),
        ("Start,End", "7:00,7:15", "7:15,7:30", []),
        ("Start,End", "700,725", "1200,1340", []),
    ],
)
def test_counts_of_part_of_the_time_do_not_pass_for_the_run(lone, headers, first, second, found):
    read = lone(lines(f"date,{headers},coho / 2020-07-01,{first},5 / 2020-07-01,{second},6"))
    assert checks(read) == found
    assert read.reading.plan.answers() == []


def test_a_zero_from_a_counter_that_was_off_is_no_count(lone):
    read = lone(lines("date,coho,Counter on / 2020-07-01,0,1 / 2020-07-02,0,0"))
    assert (read.rows("count_type"), read.findings) == (["counted", "not_counted"], [])


def test_fish_killed_do_not_take_in_those_released(lone):
    content = lines("Date,Coho catch kept,Coho catch released / 2020-07-01,2,5")
    read = lone(content, "interview")
    assert (read.rows("harvest"), read.findings) == ([2], [])


def test_words_are_not_tags(lone):
    content = lines("date,tag / 2020-07-01,101 / 2020-07-01,no read / 2020-07-02,too small")
    assert checks(lone(content, "capture_event")) == ["unknown_code"] * 2
    read = lone(content, "capture_event", codes={"tag": {"no read": "lost", "too small": "none"}})
    assert read.rows("tag, tag_lost") == [("101", False), (None, True), (None, False)]
    content = lines("date,tag / 2020-07-01,{} / 2020-07-01,{}")
    assert lone(content.format("AB", "AC"), "capture_event").rows("tag") == ["AB", "AC"]
    assert checks(lone(content.format("Y", "N"), "capture_event")) == ["unknown_code"] * 2


def test_a_whole_number_is_the_same_name_with_a_point(lone):
    content = lines("year,card,fish,sex / 2020,7.0,1.0,f / 2020,,1.5,m")
    assert lone(content, "asl_sample").rows("card, fish_number") == [("7", "1.0"), (None, "1.5")]


CATCHES = lines("date,hours,pink,coho / 2020-07-01,2,4, / 2020-07-01,3,, / 2020-07-01,1,0,6")


def test_a_blank_catch_is_a_question_with_a_switch(lone):
    read = lone(CATCHES, "interview")
    assert read.findings == [("blank_count", 2)]
    assert "--blank-is-zero" in read.said
    read = lone(CATCHES, "interview", blank_is_zero=True)
    assert (read.rows("harvest"), read.findings) == ([4, 0, 0, 0, 0, 6], [])
    assert set(read.rows("interviewed")) == {True}
    read = lone(CATCHES, "interview", blank_is_zero=False)
    assert (read.rows("harvest"), read.findings) == ([4, None, None, None, 0, 6], [])


def test_a_missed_partys_catch_is_never_zero(lone):
    content = lines("date,interviewed,coho / 2020-07-01,no, / 2020-07-01,yes,3")
    for switch in (None, True):
        read = lone(content, "interview", blank_is_zero=switch)
        assert (read.rows("harvest"), read.findings) == ([None, 3], [])


@pytest.mark.parametrize("options", [{}, {"map": {"count": "AM+PM"}}])
def test_a_blank_shift_is_not_counted_as_it_would_be_in_a_row(lone, options):
    content = lines("date,AM,PM / 2020-07-01,1,2 / 2020-07-02,4,")
    read = lone(content, species="coho", **options)
    assert read.rows("count_type, count")[1:] == [("counted", 4), ("not_counted", None)]
    assert read.findings == [("blank_count", 3)]
    read = lone(content, species="coho", blank_is_zero=True, **options)
    assert (read.rows("count"), read.findings) == ([3, 4], [])


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("date,coho / 2019-12-30,1 / 2020-01-02,2", {}),
        ("date,coho / 30-Dec,1 / 2-Jan,2", {"year": 2019}),
        ("year,month,day,coho / 2019,12,30,1 / 2020,1,2,2", {}),
        ("species,2019-12-30,2020-01-02,2020-01-03 / coho,1,2,", {}),
    ],
)
def test_a_run_across_new_year_is_not_cut_in_silence(lone, content, options):
    read = lone(lines(content), **options)
    assert checks(read) == ["crosses_new_year"]
    assert "--season-start 03-01" in read.said
    read = lone(lines(content), season_start="03-01", **options)
    assert read.rows("year, date") == [(2019, "2019-12-30"), (2019, "2020-01-02")]
    assert (read.findings, read.sql("select end_date::varchar from season")) == (
        [],
        [("2020-01-02",)],
    )
    assert lone(lines(content), season_start="01-01", **options).findings == []


def test_records_that_say_their_season_or_never_stop_are_not_questioned(lone):
    assert lone(lines("year,date,coho / 2019,2019-12-30,1 / 2019,2020-01-02,2")).findings == []
    months = "".join(f"{y}-{m:02}-15,{m}\n" for y in (2019, 2020) for m in range(1, 13))
    assert lone(f"date,coho\n{months}").findings == []


def test_a_study_may_cross_new_year_between_two_files(staged, tmp_path):
    first = write(tmp_path / "a.csv", lines("date,tag / 2019-06-01,1 / 2019-12-20,2"))
    second = write(tmp_path / "b.csv", lines("date,tag / 2020-01-05,1"))
    options = {"table": "capture_event", "site": "a", "species": "coho"}
    assert staged(first, second, **options).findings == [("crosses_new_year", 2)]
    assert staged(first, second, **options, season_start="03-01").rows("year") == [2019] * 3


def test_a_folders_file_may_give_its_seasons_start(folder):
    files = {"weir_daily.csv": lines("date,count / 30-Dec,1 / 2-Jan,2")}
    assert folder(files).findings == [("crosses_new_year", 3)]
    read = folder(files, '[[file]]\npath = "weir_daily.csv"\nseason_start = "08-01"')
    assert (read.rows("date"), read.findings) == (["2020-12-30", "2021-01-02"], [])
    assert read.sql("select end_date::varchar from season") == [("2021-07-31",)]


@pytest.mark.parametrize(
    "grid",
    [
        "Year,King Creek,Fish Creek,Total / 2001,5,,5 / 2002,1,2,3 / Average,3,2,4",
        "Stream,2001,2002 / King Creek,5,1 / Fish Creek,,2 / Total,5,3",
    ],
)
def test_a_grid_of_streams_and_years(lone, grid):
    read = lone(lines(grid), "visual_survey", species="coho")
    assert sorted(read.rows("year, stream, live")) == [
        (2001, "King Creek", 5),
        (2002, "Fish Creek", 2),
        (2002, "King Creek", 1),
    ]
    assert read.findings == [("assumed_date", 1)]
    read = lone(lines(grid), "visual_survey", species="coho", constants={"date": "10-15"})
    assert (min(read.rows("date")), read.findings) == ("2001-10-15", [])


@pytest.mark.parametrize(("cell", "offered"), [("1O", False), ("#REF!", False), ("flood", True)])
def test_only_a_word_is_offered_as_a_blank(lone, cell, offered):
    assert ("--missing" in lone(f"date,coho\n2020-07-01,{cell}\n").said) == offered


@pytest.mark.parametrize(
    "headers", ["Coho total,Coho clipped,Coho jacks", "Coho,Coho adipose clips seen,x"]
)
def test_no_mend_counts_clipped_fish_twice(lone, headers):
    read = lone(f"date,{headers}\n2020-07-01,5,2,1\n")
    assert read.findings and "+" not in read.said


def test_no_mend_names_a_readme(lone):
    readme = [["Date", "Coho"], ["First counted", 1988]]
    counts = [["Date", "Coho"], ["2020-07-01", 5]]
    assert lone(xlsx({"Read me": readme, "Data": counts})).rows("count") == [5]
    read = lone(xlsx({"README": readme, "A": counts, "B": counts}))
    assert "--sheet A" in read.said and "README" not in read.said


def test_a_file_in_a_subfolder_is_told_why_it_was_not_read(folder):
    assert "subfolders are not read" in folder({"July/weir_daily.csv": "date,count\n"}).said


@pytest.mark.parametrize("path", [r"data\weir.csv", r"data\trap.csv"])
def test_a_backslash_in_a_path_has_its_own_mend(folder, path):
    assert "write / in place of" in folder({}, f'[[file]]\npath = "{path}"').said


def test_reaches_that_are_numbered_within_streams_are_not_one_place(lone):
    content = lines("date,stream,reach,live / 2020-09-01,Mill,1,5 / 2020-09-01,Elk,1,7")
    assert lone(content, "visual_survey").rows("stream") == ["Mill; 1", "Elk; 1"]


def test_a_stream_is_not_lost_for_the_way_its_counts_are_written(lone):
    content = lines("Year;Mill;King Creek;Note / ;(fish);-; / 2001;1\u00a0200;2;Rain / 2002;3;4;")
    read = lone(content, "visual_survey")
    assert read.rows("stream, live")[:2] == [("Mill", 1200), ("King Creek", 2)]
    assert read.rows("comment")[0] == "Rain; The file gives the year of this count, and no day."
    worded = lone(lines("Year,Mill,Elk / 2001,1,NS / 2002,2,NS / 2003,3,4"), "visual_survey")
    assert checks(worded) == ["assumed_date", "unreadable_value", "unreadable_value"]


def test_a_tag_that_a_spreadsheet_rounded_is_not_taken_for_a_recapture(lone):
    content = lines("date,tag / 2020-07-01,9.82E+14 / 2020-08-01,3D9.1E2")
    assert lone(content, "capture_event", species="coho").findings == [("unreadable_value", 2)]


def test_a_column_with_some_species_in_it_is_asked_about(lone):
    content = lines("year,fish,sex / 2020,Kokanee,m / 2020,Hybrid,f / 2020,Residual,f")
    assert checks(lone(content, "asl_sample")) == ["unused_header"]
