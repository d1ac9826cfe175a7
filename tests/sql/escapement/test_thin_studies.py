"""Random scraps of records, such as the gate would often refuse, must never break a view."""

import random

import pytest

from tests.sql.studies import day, fish, season, table, tally
from tests.support import rows

DESIGNS = [None, "two_sample", "jolly_seber", "two_day_trips", "schnabel"]


def scraps(pick, site):
    def count():
        return pick([None, 0, 1, 5, 40, 200])

    def one_fish():
        return fish(
            pick([1, 2, 8, 9, 15, 16]),
            pick([0, 1, 1, 30]),
            phase=pick([None, "marking", "recovery"]),
            tag=pick([None, None, "a", "b", "c"]),
            tag_lost=pick([False, False, False, True]),
            fate=pick(["released", "released", "dead"]),
            marks_carried=pick([None, None, "x", "x+y", "unreadable"]),
            mark_given=pick([None, "x", "y"]),
            length_mm=pick([None, 400, 550]),
        )

    def one_tally():
        columns = {name: count() for name in ("marked", "examined", "recaptured")}
        extra = {"stratum": pick([None, "1", "2"]), "earlier_marks": pick([None, None, 0, 5])}
        return tally(pick([None, 1, 8, 15]), **columns, **extra)

    def one_history():
        digits = "".join(pick("00112") for _ in range(4))
        return {"layout": "history", "history": digits, "n_fish": pick([0, 1, 20])}

    makers = pick([[one_fish], [one_tally], [one_history], [one_fish, one_tally, one_history]])
    return [pick(makers)() | {"site": site} for _ in range(pick([0, 1, 3, 12, 30]))]


@pytest.fixture(scope="module")
def thin():
    pick = random.Random(1).choice
    seasons, captures, counts = [], [], []
    for number in range(150):
        site = f"s{number}"
        study = {"design": pick(DESIGNS), "covers": pick([None, "stream", "study_area"])}
        if study["design"] == "two_sample":
            study |= {"length_strata": pick([[], [450]]), "pool_marking": pick([[], [[1, 2]]])}
        elif study["design"] != "schnabel":
            study |= {"pool_events": pick([[], [[1, 2]]])}
        survey = {"stream_life": pick([None, 10]), "stream_life_se": pick([None, 0, 2])}
        seasons.append({"site": site, "study": [study], "survey": survey, "replicates": 100})
        captures += scraps(pick, site)
        counts += [
            {
                "site": site,
                "date": day(on),
                "live": pick([None, 0, 50]),
                "study_area": pick([0, 20]),
            }
            for on in (1, 8, 15)[: pick([0, 1, 3])]
        ]
    return season(seasons=seasons, capture_event=captures, visual_survey=counts)


def test_no_figure_is_nan_or_infinite(thin):
    columns = table(
        thin,
        "select schema_name || '.' || table_name, list(column_name) from duckdb_columns()"
        " where data_type = 'DOUBLE' and table_name in (select name from meta.model) group by all",
    )
    for view, names in columns:
        wrong = " or ".join(f'not isfinite("{name}")' for name in names)
        assert table(thin, f"select * from {view} where {wrong}") == [], view


def test_every_study_has_one_estimate_that_stands_for_it_and_says_what_is_wrong(thin):
    estimates = rows(thin, "select * from escapement_estimate")
    assert len({(e["site"], e["study"], e["method"]) for e in estimates}) == len(estimates)
    assert sum(e["preferred"] and e["study"] == "main" for e in estimates) == 150
    assert {e["status"] for e in estimates} >= {"caution", "not_estimable"}
    for e in estimates:
        assert (e["estimate"] is None) == (e["status"] == "not_estimable"), e
        assert e["status"] == "ok" or e["note"], e
        if e["estimate"] is None:
            assert e["se"] is e["cv"] is e["ci_low"] is e["ci_high"] is None, e
        elif e["ci_low"] is not None:
            assert 0 <= e["ci_low"] <= e["estimate"] <= e["ci_high"], e


def test_no_fish_leaves_a_two_sample_study_in_silence(thin):
    query = """
        select site, sum(fish) from (
            select site, n_fish as fish from capture_event where layout = 'fish'
            union all select site, -tagged from marking_stratum
            union all select site, -examined from recovery_stratum
            union all
            select site, -fish from study_note
            where problem in ('marked twice', 'not marked', 'recovered twice')
        )
        where site in (select site from study where design = 'two_sample')
            and site not in (select site from capture_event where layout <> 'fish')
        group by site
    """
    balances = [balance for _, balance in table(thin, query)]
    assert len(balances) > 5
    assert set(balances) == {0}
