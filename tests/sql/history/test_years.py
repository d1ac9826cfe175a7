import math

from pytest import approx

from tests.sql.studies import day, published, season, table, weir
from tests.support import row


def ages(year, shares, quantity="age_proportion"):
    return [{"year": year, "quantity": quantity, "age": a, "value": v} for a, v in shares.items()]


def marks(year, analyzed, by_brood):
    marked = [
        {"year": year, "quantity": "otoliths_marked", "brood_year": brood, "value": n}
        for brood, n in by_brood.items()
    ]
    return published(year, otoliths_analyzed=analyzed) + marked


def test_field_records_win_and_the_published_figure_stays():
    part_year = {"year": 2019, "quantity": "harvest", "value": 5, "start_date": "2019-07-01"}
    db = season(
        {"history": {"permit_harvest_from": 2019}},
        weir_daily=weir(900),
        annual_record=[
            *published(2018, escapement=2000, permit_harvest=30),
            *published(2019, escapement=400, permit_harvest=100, permits=4),
            *published(2020, escapement=1100, harvest=300, permit_harvest=150),
            part_year,
        ],
    )

    columns = "escapement, escapement_origin, harvest_source, terminal_run, harvest_rate"
    assert table(db, f"select {columns}, escapement_rank from annual_run order by year") == [
        (2000, "published", None, None, None, 1),
        (400, "published", "permits", 500, 0.2, 2),
        (900, "field records", "published", 1200, 0.25, 2),
    ]
    latest = row(db, "select * from annual_run where year = 2020")
    assert (latest["published_escapement"], latest["terminal_run_as_published"]) == (1100, 1400)
    assert "over 10% from the published" in latest["note"]
    assert table(db, "select year from run_summary") == [(2020,)]
    compared = "select ratio from method_comparison where year = 2020 and method = 'permits'"
    assert table(db, compared) == [(0.5,)]


def test_an_old_season_sees_nothing_later_and_no_partial_count():
    period = {"period": [{"first_year": 2018, "last_year": 2030, "name": "project"}]}
    db = season(
        seasons=[{"year": 2019, "history": period}, {"weir": {"whole_run": False}}],
        weir_daily=weir(5),
        annual_record=[
            record
            for year, n in [(2005, 100), (2018, 200), (2019, 600), (2022, 700)]
            for record in published(year, escapement=n)
        ],
    )

    query = "select year, period, years, mean, median from run_period order by all"
    assert table(db, query) == [
        (2019, "all years", 3, 300, 200),
        (2019, "previous 10 years", 1, 200, 200),
        (2019, "project", 2, 400, 400),
        (2020, "all years", 3, 300, 200),
        (2020, "previous 10 years", 2, 400, 400),
        (2022, "all years", 4, 400, 400),
        (2022, "previous 10 years", 2, 400, 400),
    ]
    assert table(db, "select escapement_rank from annual_run where year = 2020") == [(None,)]


def test_brood_table_as_of_each_season():
    db = season(
        seasons=[{"year": 2019}, {}],
        weir_daily=weir(400),
        interview=[{"date": day(1), "harvest": 100}],
        fishery_day=[{"date": day(1), "sampled": True}],
        asl_sample=[{"age": "1.3", "n_fish": 100}],
        annual_record=[
            *published(2014, escapement=500),
            *published(2015, escapement=250),
            *published(2018, escapement=800, harvest=200),
            *ages(2018, {"1.2": 0.33, "1.3": 0.66}),
            *published(2019, escapement=1500, harvest=500),
            *ages(2019, {"1.2": 0.25, "1.3": 0.5, "2.2": 0.25}),
        ],
    )

    columns = "brood_year, returns_to_date, returns_per_spawner, missing_years"
    assert table(db, f"select {columns} from brood_table where year = 2019 order by 1") == [
        (2013, approx(2000 / 3), None, [2017]),
        (2014, approx(1000 / 3 + 1500), approx((1000 / 3 + 1500) / 500), []),
        (2015, 500, None, [2020]),
    ]
    finished = row(db, "select * from brood_table where year = 2020 and brood_year = 2015")
    assert (finished["returns"], finished["returns_per_spawner"], finished["note"]) == (
        1000,
        4,
        None,
    )
    # Age 2.2 was a quarter of one year and absent from two.
    mean = "select years, mean, se from age_period where year = 2020 and period = 'all years'"
    assert table(db, f"{mean} and age = '2.2'") == [(3, approx(1 / 12), approx(1 / 12))]


def test_a_gap_or_a_partial_year_leaves_a_brood_incomplete():
    db = season(
        {"history": {"youngest_age": 4, "oldest_age": 5}},
        annual_record=[
            *ages(2015, {"1.2": 10, "1.3": 70}, "escapement_at_age"),
            *published(2016, escapement=900),
            *ages(2016, {"1.3": 20}, "escapement_at_age"),
            *ages(2017, {"1.2": 0.5, "1.3": 0.5}),
            *published(2018, escapement=100),
            *ages(2018, {"1.2": 0.4}),
            *ages(2019, {"1.3": 5}, "escapement_at_age"),
        ],
    )

    query = "select brood_year, measure, returns, note from brood_table order by brood_year"
    assert table(db, query) == [
        (2010, "escapement", None, "Returns are not known for 2014."),
        (2011, "escapement", 30, None),
        (2014, "escapement", 45, None),
    ]


def test_a_sampled_harvest_has_its_own_ages():
    db = season(
        weir_daily=weir(400),
        interview=[{"date": day(1), "harvest": 100}],
        asl_sample=[{"age": "1.2", "n_fish": 10}, {"age": "1.3", "n_fish": 5, "source": "harvest"}],
    )

    assert table(db, "select age, escapement, terminal_run from annual_age order by age") == [
        ("1.2", 400, 400),
        ("1.3", 0, 100),
    ]


def test_hatchery_returns_and_net_contribution():
    read = [(True, 2016, 10), (True, None, 1), (False, None, 39), (None, None, 7)]
    db = season(
        {"history": {"youngest_age": 4, "oldest_age": 5}},
        weir_daily=weir(400),
        interview=[{"date": day(1), "harvest": 100}],
        otolith=[{"date": day(1), "marked": m, "brood_year": b, "n_fish": n} for m, b, n in read],
        annual_record=[
            *(record for year in (2014, 2015, 2016) for record in published(year, broodstock=60)),
            *marks(2018, 100, {2014: 5}),
            *published(2019, escapement=900, harvest=100),
            *marks(2019, 200, {2014: 2, 2015: 10}),
        ],
    )

    # 2018 has no run to expand by; the otoliths of 2020 show that brood 2015 sent no more.
    columns = "brood_year, returns_to_date, net_contribution, missing_years"
    assert table(db, f"select {columns} from hatchery_brood order by 1") == [
        (2014, 10, None, [2018]),
        (2015, 50, -10, []),
        (2016, 100, None, [2021]),
    ]
    assert (
        "no brood year"
        in row(db, "select note from hatchery_brood where brood_year = 2015")["note"]
    )


def test_the_ricker_curve_uses_complete_broods_only():
    spawners = {2000: 300.0, 2001: 1500.0}
    for year in range(2002, 2021):
        parents = spawners[year - 2]
        spawners[year] = 5 * parents * math.exp(-0.001 * parents) * (0.2 + 0.15 * (year % 5))
    records = []
    for year, escapement in spawners.items():
        run = escapement / (0.2 + 0.15 * (year % 5))
        records += published(year, escapement=escapement, harvest=run - escapement)
        records += ages(year, {"0.1": 1})
    db = season(seasons=[{"year": 2008}, {}], annual_record=records)

    early, late = (row(db, "select * from stock_recruit where year = ?", y) for y in (2008, 2020))
    assert (early["broods"], early["last_brood_year"], early["status"]) == (7, 2006, "caution")
    assert (late["broods"], late["alpha"], late["beta"]) == (19, approx(5), approx(0.001))
