import datetime
import json
import math

from pytest import approx

from tests.support import given, row, rows


def week(number):
    return datetime.date(2020, 7, 5) + datetime.timedelta(7 * number)


def fish(age, n=1, **more):
    return {"age": age, "n_fish": n} | more


def passage(*weeks):
    return [{"date": week(number), "count": count} for number, count in enumerate(weeks)]


def test_pooled_composition_is_of_the_aged_escapement_samples():
    db = given(
        asl_sample=[
            fish("1.2", 5, sex="male"),
            fish("1.2", 1),
            fish("1.3", 3, sex="female"),
            fish("2.2", 1, sex="female"),
            fish(None, 7, sex="male"),
            fish("1.4", 50, source="harvest"),
        ],
    )
    assert db.execute(
        "select method, age, brood_year, n, proportion from age_composition where sex = 'all' "
        "order by age"
    ).fetchall() == [
        ("pooled", "1.2", 2016, 6, 0.6),
        ("pooled", "1.3", 2015, 3, 0.3),
        ("pooled", "2.2", 2015, 1, 0.1),
    ]
    assert row(db, "from age_composition where sex = 'male'")["se"] == approx(math.sqrt(0.25 / 9))
    sexes = {r["sex"]: r["proportion"] for r in rows(db, "from sex_composition")}
    assert sexes == {"male": 0.5, "female": 0.4, "unknown": 0.1}
    broods = {r["brood_year"]: r["proportion"] for r in rows(db, "from brood_composition")}
    assert broods == {2016: 0.6, 2015: 0.4}
    assert row(db, "from harvest_age_composition where sex = 'all'")["n"] == 50
    summary = row(db, "from asl_summary where source = 'escapement'")
    assert (summary["sampled"], summary["aged"], summary["males"]) == (17, 10, 12)


WEEKLY = [
    fish("1.2", 8, date=week(0)),
    fish("1.3", 2, date=week(0)),
    fish("1.2", 1, date=week(3)),
    fish("1.3", 4, date=week(3)),
]
WEIGHTED = "from age_composition where method = 'weighted' and sex = 'all' and age = '1.2'"


def test_a_week_without_samples_joins_its_nearest_and_says_so():
    others = [fish("1.2", 100), fish("1.2", 100, date=week(9))]
    db = given(weir_daily=passage(60, 40, 200, 50, 50), asl_sample=WEEKLY + others)
    weighted = row(db, WEIGHTED)
    assert (weighted["n"], weighted["proportion"]) == (9, approx(0.25 * 0.8 + 0.75 * 0.2))
    variance = 0.25**2 * 0.16 / 9 * (1 - 10 / 100) + 0.75**2 * 0.16 / 4 * (1 - 5 / 300)
    assert weighted["se"] == approx(math.sqrt(variance))
    for words in ("Week 29 had passage and no aged fish, and joins week 28", "Week 37", "no date"):
        assert words in weighted["note"]
    assert row(db, WEIGHTED.replace("weighted", "pooled"))["n"] == 209


def test_a_trap_takes_no_finite_population_factor():
    trap = [{"weir": {"whole_run": False}}]
    db = given(trap, weir_daily=passage(10, 0, 0, 10), asl_sample=WEEKLY)
    assert row(db, WEIGHTED)["se"] == approx(math.sqrt(0.25 * 0.16 / 9 + 0.25 * 0.16 / 4))


def test_nothing_is_weighted_by_a_tally_that_spans_weeks():
    tally = {"date": week(1), "end_date": week(2), "count": 999}
    db = given(weir_daily=[*passage(60, 0, 0, 50), tally], asl_sample=WEEKLY)
    assert rows(db, WEIGHTED) == []
    assert len(rows(db, "from age_by_week")) == 4


def test_tallies_of_length_pool_as_their_fish_would():
    # 490, 500 and 510; then 530; and a fish measured another way.
    db = given(
        asl_sample=[
            fish("1.2", 3, sex="male", length_mm=500, length_sd=10),
            fish("1.2", 1, sex="female", length_mm=530),
            fish("1.2", 1, sex="female"),
            fish("1.2", 1, sex="female", length_mm=600, length_type="fork"),
            fish("1.3", 2, length_mm=560),
            fish(None, 1, length_mm=400),
        ],
    )
    query = "select n, mean_mm, se_mm from {} where sex = 'all' and {} order by length_type"
    assert db.execute(query.format("length_at_age", "age = '1.2'")).fetchall() == [
        (1, 600, None),
        (4, 507.5, approx(math.sqrt(875 / 3 / 4))),
    ]
    assert db.execute(query.format("length_at_age", "age = '1.3'")).fetchall() == [(2, 560, None)]
    assert db.execute(query.format("length_by_sex", "aged_only")).fetchall()[1] == (6, 525, None)
    everyone = db.execute(query.format("length_by_sex", "not aged_only")).fetchall()
    assert everyone[1] == (7, approx(3550 / 7), None)
    males = rows(db, "from length_by_sex where sex = 'male'")
    assert [m["se_mm"] for m in males] == approx([10 / math.sqrt(3)] * 2)


def oracle_tables(shared):
    cases = json.loads((shared / "oracles" / "survey.json").read_text(encoding="utf-8"))
    (case,) = (c for c in cases if c["case"] == "age_length_by_week")
    data, expected = case["rows"], case["expected"]
    tables = {
        "weir_daily": passage(*dict(zip(data["week"], data["escapement"], strict=True)).values()),
        "asl_sample": [
            fish(age, date=week(number - 1), length_mm=length)
            for number, age, length in zip(
                data["week"], data["age"], data["length_mm"], strict=True
            )
        ],
    }
    return tables, expected


def test_it_agrees_with_r_survey(shared):
    tables, expected = oracle_tables(shared)
    db = given(**tables)

    def column(name, view):
        query = f"from {view} where method = 'weighted' and sex = 'all' order by all"
        return [r[name] for r in rows(db, query)]

    by_age = expected["by_age"]
    assert column("proportion", "age_composition") == approx(by_age["proportion"])
    assert column("se", "age_composition") == approx(by_age["proportion_se"])
    assert column("mean_mm", "length_at_age") == approx(by_age["mean_length"])
    assert column("se_mm", "length_at_age") == approx(by_age["mean_length_se"])
    assert column("mean_mm", "length_by_sex") == approx([expected["mean_length"]])
    assert column("se_mm", "length_by_sex") == approx([expected["mean_length_se"]])
    weekly = rows(db, "from age_by_week order by week_start, age")
    for ours, theirs in (("proportion", "proportion"), ("se", "proportion_se")):
        table = expected[f"week_by_age_{theirs}"]
        assert [r[ours] for r in weekly] == approx([cell for line in table for cell in line])
