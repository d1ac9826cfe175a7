"""Simulated seasons go through intake, the gate and the views, and give back their truth."""

import json
from collections import Counter

import pytest
from pytest import approx

import warehouse
from tests.support import row, rows
from warehouse.simulate import grounds, simulate
from warehouse.simulate.stock import generators, runs

WIDTH = 3.5  # standard errors; some sixty figures are compared


@pytest.fixture(scope="module")
def lakes(tmp_path_factory):
    """The connection, the gate's verdict, and each site's truth by its design."""
    scratch = tmp_path_factory.mktemp("simulated")
    folders = simulate(scratch / "seasons")
    loaded = warehouse.load(folders, db=scratch / "weirhouse.duckdb")
    truths = [json.loads((f / "truth.json").read_text(encoding="utf-8")) for f in folders]
    with warehouse.connect(scratch / "weirhouse.duckdb") as connection:
        yield connection, loaded.verdict, {truth["design"]: truth for truth in truths}


def test_the_gate_finds_nothing_but_the_uneven_marking_that_is_simulated(lakes):
    _, verdict, _ = lakes
    assert {f.check_name for f in verdict.findings} <= {"marking_out_of_proportion"}, verdict.text()


def replay(truth):
    """A site's run, and its crew's random numbers as they stood when the study began."""
    nature, crew = generators(1, int(truth["site"][-3:]))
    (run,) = runs(nature, range(truth["year"], truth["year"] + 1))
    return len(run.escapement), crew


def test_histories_are_rebuilt_exactly_despite_lost_tags(lakes):
    connection, _, truths = lakes
    fish, crew = replay(truths["jolly_seber"])
    codes = grounds.open_captures(crew, grounds.spawners(crew, fish), 1.0)
    query = "select history, n_fish from capture_history where site = ?"
    found = connection.execute(query, [truths["jolly_seber"]["site"]]).fetchall()
    assert dict(found) == Counter("".join(map(str, fish)) for fish in codes if fish.any())


def test_trips_are_tallied_exactly_from_punches(lakes):
    connection, _, truths = lakes
    fish, crew = replay(truths["two_day_trips"])
    alive = grounds.spawners(crew, fish).alive(grounds.EVENT_DAYS)
    trips = grounds.seine(crew, alive[crew.random(fish) < grounds.STUDY_AREA_SHARE], 1.0)
    query = "select marked, examined, recaptured, earlier_marks from trip order by trip"
    assert connection.execute(query).fetchall() == list(zip(*trips.table(), strict=True))


@pytest.mark.parametrize(
    ("design", "method", "quantity"),
    [
        ("tags", "darroch", "escapement"),
        ("batch_marks", "petersen", "escapement"),
        ("jolly_seber", "stream_life", "escapement"),
        ("two_day_trips", "stream_life", "study_area_escapement"),
        ("two_day_trips", "expanded", "escapement"),
        ("schnabel", "schnabel", "escapement"),
    ],
)
def test_each_design_recovers_its_run(lakes, design, method, quantity):
    connection, _, truths = lakes
    query = "from escapement_estimate where site = ? and method = ?"
    found = row(connection, query, truths[design]["site"], method)
    assert found["estimate"] == approx(truths[design][quantity], abs=WIDTH * found["se"])
    assert found["cv"] < 0.2


def test_the_published_open_methods_run_high_on_fish_that_age_and_say_so(lakes):
    connection, _, truths = lakes
    for design, method, quantity in [
        ("jolly_seber", "jolly_seber", "escapement"),
        ("two_day_trips", "petersen_jolly_seber", "study_area_escapement"),
    ]:
        query = "from escapement_estimate where site = ? and method = ?"
        found = row(connection, query, truths[design]["site"], method)
        assert found["ci_low"] > truths[design][quantity]
        assert (found["status"], found["preferred"]) == ("caution", False)
        assert "die of age" in found["note"]


def test_the_weir_counts_every_fish_and_the_surveys_nearly_do(lakes):
    connection, _, truths = lakes
    truth = truths["jolly_seber"]
    query = "select method, estimate from escapement_estimate where site = ?"
    found = dict(connection.execute(query, [truth["site"]]).fetchall())
    assert found["weir_count"] == truth["escapement"]
    assert found["auc"] == approx(truth["escapement"], rel=0.06)


def test_harvest_and_hatchery_shares(lakes):
    connection, _, truths = lakes
    for truth in truths.values():
        harvest = row(connection, "from harvest_estimate where site = ?", truth["site"])
        assert harvest["estimate"] == approx(truth["harvest"], abs=WIDTH * harvest["se"])
        for source in ("harvest", "escapement"):
            query = "from hatchery_contribution where site = ? and source = ?"
            found = row(connection, query, truth["site"], source)
            expected = truth[f"hatchery_share_of_{source}"]
            assert found["proportion"] == approx(expected, abs=WIDTH * found["se"])


def test_ages_and_lengths(lakes):
    connection, _, truths = lakes
    query = """
        from age_composition join length_at_age using (site, year, method, sex, age)
        where site = ? and method = ? and sex = 'all' order by age
    """
    for design, truth in truths.items():
        method = "pooled" if design in ("two_day_trips", "schnabel") else "weighted"
        found = rows(connection, query, truth["site"], method)
        for age, expected in zip(found, truth["ages"], strict=True):
            assert age["proportion"] == approx(expected["proportion"], abs=WIDTH * age["se"])
            assert age["mean_mm"] == approx(expected["mean_mm"], abs=WIDTH * age["se_mm"])
