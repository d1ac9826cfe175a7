import datetime
import math

from pytest import approx

from tests.support import given, row, rows

OUTAGE = [35, 41, None, None, None, None, 46, 52]


def days(counts, year=2020, first=1):
    start = datetime.date(year, 7, first)
    return [
        {"year": year, "date": start + datetime.timedelta(n), "count": count}
        for n, count in enumerate(counts)
    ]


def whole(counts, year):
    """With the week of zeros on each side that shows a count to span its run."""
    quiet = [*range(-7, 0), *range(len(counts), len(counts) + 7)]
    start = datetime.date(year, 7, 1)
    zeros = [{"year": year, "date": start + datetime.timedelta(n), "count": 0} for n in quiet]
    return days(counts, year) + zeros


def weir(records, earlier=(), accept=(), **settings):
    accepted = [{"code": code, "reason": "The fish cannot pass at other times."} for code in accept]
    seasons = [{"weir": settings, "accept": accepted}, *({"year": year} for year in earlier)]
    return given(seasons=seasons, weir_daily=records)


def test_nothing_is_filled_unless_asked():
    db = weir(days(OUTAGE))
    assert db.execute("select days, filled from weir_outage").fetchall() == [(4, None)]
    assert rows(db, "from weir_expanded") == rows(db, "from weir_filled_day") == []


def test_an_outage_is_interpolated_and_kept_apart_from_the_count():
    db = weir(days(OUTAGE), fill_outages=True)
    filled = [r["filled"] for r in rows(db, "from weir_filled_day order by date")]
    assert filled == approx([40.2, 42.4, 44.6, 46.8])
    assert row(db, "from weir_season")["total"] == 174
    result = row(db, "from weir_expanded")
    assert (result["total"], result["filled"], result["estimate"]) == (174, 174, 348)
    # The four neighbours have a variance of 157 / 3.
    assert result["se"] == approx(math.sqrt(157 / 3 * (4 + 16 / 4)))
    assert 174 < result["ci_low"] < 348 < result["ci_high"]
    assert result["status"] == "caution"


def test_the_error_of_a_fill_comes_from_the_days_that_were_counted():
    # Days alternate 9 and 29, so the rule always gives 19: with the added fish, 20 for 10 or 30.
    db = weir(
        days([9, 29] * 7 + [None, 29, 9]),
        accept=["started_late", "stopped_early"],
        fill_outages=True,
    )
    outage = row(db, "from weir_outage")
    log_variance = (math.log(0.5) ** 2 + math.log(1.5) ** 2) / 2
    assert (outage["filled"], outage["trials"]) == (19, 10)
    assert outage["se"] == approx(20 * math.sqrt(math.exp(log_variance) - 1))
    result = row(db, "from weir_expanded")
    assert result["ci_high"] == approx(304 + 20 * math.exp(1.959964 * log_variance**0.5) - 1)
    assert result["status"] == "ok"


def test_a_long_outage_is_left_and_flagged():
    result = row(weir(days(OUTAGE), fill_outages=True, longest_outage_days=3), "from weir_expanded")
    assert (result["estimate"], result["status"]) == (174, "caution")
    assert "unfilled: 4" in result["note"]


def test_an_outage_beside_a_tally_is_not_filled_from_it():
    tally = {"date": "2020-06-25", "end_date": "2020-06-30", "count": 500}
    outage = row(weir([tally, *days([None, 5, 6])], fill_outages=True), "from weir_outage")
    assert outage["filled"] is None


EARLIER = (
    whole([10, 40, 40, 10], 2017) + whole([0, 90, 90, 20], 2018) + whole([5, 30, 50, 15], 2019)
)


def test_tails_are_expanded_by_earlier_years_mean_share():
    later = days([900, 1, 1, 900], 2021)
    db = weir(
        EARLIER + days([100, 400], first=2) + later, (2017, 2018, 2019, 2021), fill_tails=True
    )
    result = row(db, "from weir_expanded")
    # The two days held 80%, 90% and 80% of the earlier runs; 5% came before them on average.
    assert result["estimate"] == approx(600)
    assert (result["early_fill"], result["late_fill"]) == approx((30, 70))
    assert result["se"] == approx(600 * math.sqrt(1 / 300 * 4 / 3) / (5 / 6))
    assert (result["ci_low"], result["earlier_years"], result["status"]) == (500, 3, "ok")


def test_tails_need_enough_earlier_years():
    records = EARLIER + days([100, 400], first=2)
    db = weir(records, (2017, 2018, 2019), fill_tails=True, leave_out_years=[2018])
    result = row(db, "from weir_expanded")
    assert (result["estimate"], result["status"]) == (500, "caution")
    assert "needs 3 earlier years, and the site has 2" in result["note"]
