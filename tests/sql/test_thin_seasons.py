import datetime
import math
import random

from pytest import approx

from tests.support import given, rows


def thin_seasons():
    """Ten sites of six years, with tallies, blanks, zeros and a handful of sampled fish."""
    draw = random.Random(4)
    tables = {"seasons": [], "weir_daily": [], "asl_sample": []}
    for site in "abcdefghij":
        for year in range(2015, 2021):
            key = {"site": site, "year": year}
            absent = draw.choice(["zero", "unknown"])
            weir = {"fill_outages": True, "fill_tails": True, "absent_days": absent}
            tables["seasons"].append(key | {"weir": weir})
            days = [datetime.date(year, 7, day) for day in range(1, 26)]
            for day in draw.sample(days, draw.choice([1, 3, 24])):
                end = day + datetime.timedelta(draw.randint(1, 8)) if draw.random() < 0.03 else None
                count = draw.choice([None, 0, 0, 1, 7, 900])
                tables["weir_daily"].append(key | {"date": day, "end_date": end, "count": count})
            for _ in range(draw.randint(0, 8)):
                fish = {
                    "date": draw.choice([None, *days]),
                    "age": draw.choice([None, "1.2", "1.3"]),
                    "length_mm": draw.choice([None, 500, 543.2]),
                    "length_sd": draw.choice([None, 0, 20]),
                    "n_fish": draw.choice([0, 1, 1, 5]),
                }
                tables["asl_sample"].append(key | fish)
    return tables


def test_thin_seasons_give_finite_figures_that_add_up():
    db = given(**thin_seasons())
    for (view,) in db.execute("select schema_name || '.' || name from meta.model").fetchall():
        for record in db.execute(f"from {view}").fetchall():
            assert all(math.isfinite(v) for v in record if isinstance(v, float)), view
    for run in rows(db, "from weir_expanded"):
        assert run["total"] <= run["ci_low"] <= run["estimate"] <= run["ci_high"] + 1e-9
        assert run["estimate"] == approx(run["total"] + run["filled"])
    for day in rows(db, "from run_projection where projected is not null"):
        assert day["count_to_date"] <= day["projected_low"] <= day["projected"]
        assert day["projected"] <= (day["projected_high"] or math.inf)
    sums = db.execute(
        "select method, sum(proportion) from age_composition where sex = 'all' "
        "group by site, year, method"
    ).fetchall()
    assert {method for method, _ in sums} == {"pooled", "weighted"}
    assert [total for _, total in sums] == approx([1] * len(sums))
