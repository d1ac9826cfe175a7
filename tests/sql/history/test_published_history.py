"""The source reports' historical tables, against the figures printed or recomputed from them."""

from pytest import approx

from tests.sql.studies import table
from tests.support import row


def period(examples, site, first_year, last_year, column, view="run_period", key="quantity"):
    query = (
        f"select distinct {key}, {column} from {view} where site = '{site}' and species = 'sockeye'"
        f" and first_year = {first_year} and last_year = {last_year}"
    )
    return dict(table(examples, query))


def test_klawock_methods_compared(examples):
    query = (
        "select year, estimate, reference, reference_in_interval from method_comparison"
        " where site = 'klawock' and method = 'weir-based mark-recapture' order by year"
    )
    assert table(examples, query)[:2] == [(2001, 14000, 7236, False), (2002, 13000, 13631, True)]
    streams = row(
        examples, "select * from method_comparison where site = 'klawock' and method = 'sum'"
    )
    assert streams["ratio"] == approx(15505.9 / 21165, abs=1e-5)


def test_klawock_means(examples):
    printed = period(examples, "klawock", 2001, 2008, "round(mean_as_published)")
    assert (
        printed.items()
        >= {
            "escapement": 16195,
            "terminal_run": 20630,
            "harvest": 4434,
            "permit_harvest": 2605,
        }.items()
    )
    # The interviews give a harvest of 6,681 in 2008, which was printed as 6,700.
    recomputed = period(examples, "klawock", 2001, 2008, "mean")
    assert recomputed["terminal_run"] == approx(20629.625 - (6700 - 6681) / 8, abs=0.1)
    assert period(examples, "klawock", 1930, 1937, "round(mean)") == {"escapement": 33397}
    latest = row(
        examples,
        "select * from annual_run where (site, year, species) = ('klawock', 2008, 'sockeye')",
    )
    assert (latest["terminal_run_rank"], latest["terminal_run_years"], latest["harvest_rank"]) == (
        1,
        8,
        1,
    )
    assert latest["harvest_rate"] == approx(0.24, abs=0.005)


def test_klawock_hatchery_returns(examples):
    query = (
        "select brood_year, marked, round(returns_as_published), returns from hatchery_return"
        " where site = 'klawock' and year = 2008 order by brood_year"
    )
    assert table(examples, query) == [
        (brood, marked, printed, approx(marked / 629 * (21165 + 6681), abs=0.1))
        for brood, marked, printed in [(2002, 7, 310), (2003, 31, 1373), (2004, 55, 2437)]
    ]
    misprinted = "select round(returns), published_returns from hatchery_return where year = 2004"
    assert table(examples, f"{misprinted} and brood_year = 2000") == [(43, 23)]
    query = (
        "select complete, round(returns_as_published), round(net_contribution_as_published)"
        " from hatchery_brood where site = 'klawock' order by brood_year"
    )
    incomplete = (False, None, None)
    assert table(examples, query) == [
        incomplete,
        (True, 144, -106),
        (True, 206, -685),
        (True, 537, -294),
        incomplete,
        incomplete,
    ]


def test_mean_age_compositions(examples):
    # The printed means are of unrounded proportions, and so may differ in the last place.
    for site, first, last, printed in [
        ("klawock", 1982, 1997, {"1.1": 0.14, "1.2": 0.23, "1.3": 0.46, "2.2": 0.09, "2.3": 0.06}),
        ("klawock", 2001, 2008, {"1.1": 0.06, "1.2": 0.28, "1.3": 0.35, "2.2": 0.23, "2.3": 0.05}),
        ("falls", 1981, 1989, {"1.2": 0.18, "1.3": 0.37, "2.2": 0.18, "2.3": 0.23}),
        ("falls", 2001, 2009, {"1.2": 0.28, "1.3": 0.33, "2.2": 0.24, "2.3": 0.14}),
    ]:
        means = period(examples, site, first, last, "mean", "age_period", "age")
        assert {age: means[age] for age in printed} == approx(printed, abs=0.007)
    groups = period(
        examples, "klawock", 1930, 2008, "freshwater_mean", "age_period", "freshwater_age"
    )
    assert groups == approx({1: 0.78, 2: 0.22, 3: 0}, abs=0.007)
    latest = row(
        examples, "select * from annual_age where (site, year, age) = ('klawock', 2008, '1.2')"
    )
    assert (latest["proportion"], latest["published_proportion"]) == (approx(245 / 556), 0.44)


def test_klag_permits(examples):
    for first, printed in [(1985, (26, 591, 23)), (1995, (60, 1961, 31))]:
        means = period(examples, "klag", first, first + 9, "round(mean)")
        assert (means["permits"], means["permit_harvest"], means["harvest_per_permit"]) == printed


def test_falls_runs(examples):
    query = (
        "select year, terminal_run_as_published from annual_run"
        " where site = 'falls' and species = 'sockeye' and terminal_run is not null order by year"
    )
    # 2008 was misprinted as 2,350, and 2009 printed as 3,400 from unrounded parts.
    runs = [4500, 3700, 8400, 6200, 4300, 10307, 3420, 2450, 3450]
    assert table(examples, query) == list(enumerate(runs, 2001))
    assert period(examples, "falls", 1981, 1989, "median")["escapement"] == approx(1870, abs=1)
    assert period(examples, "falls", 2001, 2009, "median")["escapement"] == 2600
    assert period(examples, "falls", 1913, 2009, "median")["commercial_harvest"] == 3214
    actions = (
        "select distinct year from annual_note where site = 'falls' and kind = 'management_action'"
    )
    assert {year for (year,) in table(examples, actions)} == {1985, 1999, *range(2001, 2006), 2009}


def test_sitkoh_brood_table(examples):
    query = (
        "select brood_year, returns_as_published, round(returns_per_spawner, 2) from brood_table"
        " where site = 'sitkoh' and complete order by brood_year"
    )
    # 8,430 / 6,000 is 1.405 exactly.
    assert table(examples, query) == [
        (1996, 16227, 1.00),
        (1997, 8430, approx(1.41, abs=0.0101)),
        (1998, 6084, 0.92),
        (1999, 8673, 0.83),
        (2000, 11456, 0.67),
    ]
    curve = row(examples, "select * from stock_recruit where site = 'sitkoh'")
    assert (curve["broods"], curve["status"]) == (5, "caution")
    assert "leave out the harvest" in curve["note"]
