import datetime

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import warehouse
from tests.seasons import write_season
from tests.sql.inseason.test_inseason import by_hand, history, limits_of, on, whole
from tests.support import given, row, rows

# 1,000 fish from 1 July: 1% by the 5th, 10% by the 7th, half by the 10th.
RUN = [0, 0, 0, 0, 10, 30, 60, 100, 140, 160, 160, 140, 100, 60, 30, 10]


def july(counts, year=2020, **more):
    """None is a day with no row."""
    return [
        {"year": year, "date": datetime.date(year, 7, day), "count": count} | more
        for day, count in enumerate(counts, 1)
        if count is not None
    ]


def after_nine_runs(records, **season):
    years = range(2011, 2020)
    earlier = [r for y in years for r in whole(y, *(n * (y - 2005) // 10 for n in RUN))]
    return given([season, *({"year": y} for y in years)], weir_daily=earlier + records)


def codes(db, day):
    query = "select code, level from projection_caveat where species = 'sockeye' and subject = ?"
    return dict(db.execute(query, [f"2020-07-{day:02}"]).fetchall())


def test_the_two_forecasts_by_hand():
    # Still to come, latest year first, were 40, 50 and 60. Each is padded by 2% of 100 fish.
    day = row(history([40, 50, 60], [100]), "from run_projection where year = 2020")
    usual = (42 * 52 ** (1 / 2) * 62 ** (1 / 3)) ** (6 / 11)
    assert (day["projected_by_timing"], day["projected_by_size"]) == approx((200, 98 + usual))
    # Timing did worse than size, so it has its least weight.
    assert day["timing_weight"] == approx(0.5)
    assert day["projected"] == approx(98 + (102 * usual) ** 0.5)


def test_runs_of_different_sizes_agree_with_the_formulas():
    counts, totals = [100, 330, 90, 700, 260], [600, 1500, 800, 2400, 1000]
    earlier = [
        record
        for year, count, total in zip(range(2015, 2020), counts, totals, strict=True)
        for record in whole(year, count, total - count)
    ]
    seasons = [{"year": year} for year in range(2015, 2021)]
    for records in (earlier, earlier[::-1]):
        day = on(given(seasons, weir_daily=records + july([500])), "2020-07-01")
        assert limits_of(day) == approx(by_hand(500, counts, totals), rel=1e-3)


def test_a_run_that_is_always_on_time_is_projected_from_its_count():
    day = on(after_nine_runs(july([2 * n for n in RUN[:10]])), "2020-07-10")
    assert limits_of(day) == approx([2000] * 3, rel=1e-4)


@pytest.mark.parametrize(("size_sd", "timing_sd"), [(0.6, 1), (0.5, 3)])
def test_simulated_runs_are_covered_and_projected_as_well_as_by_the_rivals(size_sd, timing_sd):
    draw, years, days = np.random.default_rng(5), range(2005, 2021), np.arange(0, 65, 2)
    sites = [f"site-{number}" for number in range(30)]
    shape = (len(sites), len(years), 1)
    curves = stats.norm.pdf(days, draw.normal(32, timing_sd, shape), 8)
    curves *= draw.lognormal(0, 0.3, curves.shape)
    fish = draw.poisson(draw.lognormal(9, size_sd, shape) * curves)
    db = given(
        [{"site": s, "year": y, "weir": {"absent_days": "zero"}} for s in sites for y in years],
        weir_daily=[
            {
                "site": sites[s],
                "year": years[y],
                "date": datetime.date(years[y], 6, 1) + datetime.timedelta(int(days[d])),
                "count": int(count),
            }
            for (s, y, d), count in np.ndenumerate(fish)
        ],
    )
    passed, totals = fish.cumsum(axis=2), fish.sum(axis=2)
    for d in (11, 13, 16, 19, 21):
        errors, covered = [], []
        query = "from run_projection where year >= 2010 and dayofyear(date) - dayofyear({}) = ?"
        for day in rows(db, query.format("make_date(year, 6, 1)"), int(days[d])):
            s, y = sites.index(day["site"]), years.index(day["year"])
            count, counts, before = passed[s, y, d], passed[s, :y, d], totals[s, :y]
            rivals = (
                count / np.mean(counts / before),
                count + np.mean(before - counts),
                before.mean(),
            )
            errors.append(abs(np.array([day["projected"], *rivals]) / totals[s, y] - 1))
            covered.append(day["projected_low"] <= totals[s, y] <= day["projected_high"])
        own, *others = np.mean(errors, axis=0)
        assert len(covered) == 330
        assert own <= 1.05 * min(others)
        assert 0.72 <= np.mean(covered) <= 0.88


@pytest.mark.parametrize("sockeye", [RUN[:8], []])
def test_days_on_which_other_species_were_counted_are_zeros(sockeye):
    def days(counts):
        records = july(counts) + july([5] * 12, species="pink")
        db = after_nine_runs(records, weir={"absent_days": "zero"})
        return rows(db, "from inseason_day where year = 2020 and species = 'sockeye' order by date")

    left_out = days([n or None for n in sockeye])
    assert left_out == days(sockeye + [0] * (12 - len(sockeye)))
    assert (left_out[-1]["counted_through"].day, left_out[-1]["count_to_date"]) == (
        12,
        sum(sockeye),
    )


def test_other_species_say_nothing_where_absent_days_are_unknown():
    db = after_nine_runs(july(RUN[:8]) + july([5] * 12, species="pink"))
    query = "from inseason_day where species = 'sockeye' and date = '2020-07-12'"
    assert row(db, query)["counted_through"].day == 8


@pytest.mark.parametrize(
    ("counts", "found"),
    [
        (RUN[:10], {}),
        ([0, None, None, *RUN[3:10]], {"quiet_days_missed": "note"}),
        ([*RUN[:7], None, *RUN[8:10]], {"days_missed": "caution"}),
        # Only 1% of the run, but 15 fish by the days beside it, and 3% of the count so far.
        ([*RUN[:4], None, *RUN[5:10]], {"days_missed": "caution"}),
        ([*[None] * 5, *RUN[5:10]], {}),
        ([*[None] * 7, *RUN[7:10]], {"started_late": "caution"}),
        ([n // 4 for n in RUN[:10]], {"unlike_earlier_years": "caution"}),
        ([n * 3 for n in RUN[:10]], {"unlike_earlier_years": "caution"}),
        ([*RUN, 0, 50, 50], {"run_goes_on": "caution"}),
        ([*RUN, 0, 1, 1], {}),
    ],
)
def test_doubts_on_the_count_follow_it(counts, found):
    db = after_nine_runs(july(counts))
    assert codes(db, len(counts)) == found
    day = on(db, f"2020-07-{len(counts)}")
    assert day["status"] == ("caution" if "caution" in found.values() else "ok")
    assert (day["note"] is None) == (not found)


@pytest.mark.parametrize(
    ("more", "found"),
    [
        ({"count_type": "not_counted", "count": None}, {"days_partial": "caution"}),
        ({"count_type": "estimated", "count": 200}, {"much_estimated": "caution"}),
        ({"count_type": "estimated", "count": 20}, {"crew_estimated": "note"}),
    ],
)
def test_a_doubt_begins_on_its_day(more, found):
    db = after_nine_runs([*july(RUN[:10]), {"date": "2020-07-09"} | more])
    assert [codes(db, day) for day in (8, 9, 10)] == [{}, found, found]


def test_an_accepted_doubt_is_a_note():
    accept = [{"code": "started_late", "reason": "The bar was closed"}]
    day = on(after_nine_runs(july([*[None] * 7, *RUN[7:10]]), accept=accept), "2020-07-10")
    assert (day["status"], day["note"]) == (
        "ok",
        "In earlier years 10% of the run came before 8 July, when this count began. "
        "Accepted: The bar was closed.",
    )


def test_an_unanswered_warning_follows_the_count_from_its_day(tmp_path):
    lines = [f"2020-07-{day:02},{count}\n" for day, count in [*enumerate(RUN[:10], 1), (9, 33)]]
    folder = write_season(
        tmp_path / "s", "run", 2020, "", weir_daily="date,count\n" + "".join(lines)
    )
    warehouse.load([folder], db=tmp_path / "w.duckdb")
    with warehouse.connect(tmp_path / "w.duckdb") as db:
        warned = rows(db, "from run_projection where note like '%repeated_count%' order by date")
        listed = rows(db, "from caveat where figure = 'projection'")
    assert [day["date"].day for day in warned] == [9, 10]
    assert {(c["subject"], c["code"]) for c in listed} == {
        ("2020-07-10", "no_estimate"),
        ("2020-07-10", "unanswered_warning"),
    }


def test_a_finished_season_has_no_projection_in_the_view_of_caveats():
    db = after_nine_runs(july([*[None] * 7, *RUN[7:10]]), finished=True)
    assert codes(db, 10)
    assert not rows(db, "from caveat where figure = 'projection'")
