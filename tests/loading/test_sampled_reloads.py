"""Sampled counts, loaded again and added to."""

WATCHES = "select hour(start_time), count from passage_count order by all"


def test_a_sample_displaces_its_own_census_and_hours_can_be_added(desk):
    desk.write("tower/season.toml", 'site = "tower"', "year = 2020")
    desk.write("tower/weir_daily.csv", "date,count", "2020-07-01,11")
    desk.load("tower")
    header = "date,hour,minutes,count"
    desk.write("tower/weir_daily.csv", header, "2020-07-01,1,10,5", "2020-07-01,2,10,6")
    desk.load("tower")
    assert desk.rows("from weir_daily where site = 'tower'") == []
    later = ("2020-07-01,2,10,7", "2020-07-01,3,10,8")
    said = desk.lone("later.csv", header, *later, site="tower", flags=["--add"]).output
    assert desk.rows(WATCHES) == [(1, 5), (2, 7), (3, 8)]
    assert "from 11 to 20" in said
