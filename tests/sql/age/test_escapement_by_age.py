import math

from pytest import approx

from tests.sql.age.test_age_and_length import fish, oracle_tables
from tests.support import given, row, rows

SAMPLE = [fish("1.2", 80), fish("1.3", 20)]
QUERY = "from escapement_by_age where sex = 'all' and age = '1.2'"


def test_an_estimated_escapement_adds_goodmans_variance():
    tally = {"layout": "tally", "marked": 199, "examined": 99, "recaptured": 19}
    db = given(asl_sample=SAMPLE, capture_event=[tally])
    # Chapman's estimate is 999, and Seber's variance 200 x 100 x 180 x 80 / (20^2 x 21).
    of_fish, of_share = 200 * 100 * 180 * 80 / 8400, 0.16 / 99
    result = row(db, QUERY)
    assert result["estimate"] == approx(799.2)
    assert result["se"] == approx(math.sqrt(999**2 * of_share + (0.64 - of_share) * of_fish))


def test_a_published_escapement_with_no_standard_error_is_noted():
    published = {"quantity": "escapement", "value": 1000, "method": "mark-recapture"}
    result = row(given(asl_sample=SAMPLE, annual_record=[published]), QUERY)
    assert result["se"] == approx(1000 * math.sqrt(0.16 / 99))
    assert "no standard error" in result["note"]


def test_it_agrees_with_r_survey(shared):
    tables, expected = oracle_tables(shared)
    ages = rows(
        given(**tables),
        "from escapement_by_age where method = 'weighted' and sex = 'all' order by age",
    )
    assert [a["estimate"] for a in ages] == approx(expected["by_age"]["total"])
    assert [a["se"] for a in ages] == approx(expected["by_age"]["total_se"])


def test_a_filled_weir_count_is_the_escapement_that_ages_are_raised_to():
    counts = [35, 41, None, None, None, None, 46, 52]
    weir = [{"date": f"2020-07-0{day}", "count": n} for day, n in enumerate(counts, 1)]
    db = given([{"weir": {"fill_outages": True}}], weir_daily=weir, asl_sample=SAMPLE)
    estimates = dict(db.execute("select method, estimate from escapement_estimate").fetchall())
    assert estimates == {"weir_count": 174, "expanded": 348}
    assert row(db, QUERY)["estimate"] == approx(0.8 * 348)
