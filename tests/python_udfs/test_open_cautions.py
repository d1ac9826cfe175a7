"""What Jolly-Seber, POPAN and two-day trips say of seasons whose faults are known."""

import numpy as np
import pytest
from pytest import approx

from python_udfs import ageing
from python_udfs.histories import read_histories
from python_udfs.jolly_seber import jolly_seber
from python_udfs.petersen_jolly_seber import petersen_jolly_seber
from python_udfs.popan import popan
from tests.python_udfs.spawning import codes, study, trips

METHODS = {
    "jolly_seber": lambda seed, **design: jolly_seber(*study(seed, **design), replicates=200),
    "popan": lambda seed, **design: popan(*study(seed, **design)),
    "trips": lambda seed, **design: petersen_jolly_seber(*trips(seed, **design), replicates=200),
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


@every_method
def test_ageless_seasons_are_ok(method):
    assert sum(method(seed, life_cv=1).status == "ok" for seed in range(20)) >= 16


@every_method
@pytest.mark.parametrize(
    ("design", "code", "not_code"),
    [
        ({"life_cv": 0.3}, "survival_falls", "still_arriving"),
        ({"life_cv": 1, "entry_ends": 56}, "still_arriving", "survival_falls"),
    ],
)
def test_a_fault_gets_the_caution_that_names_it(method, design, code, not_code):
    found = [codes(method(seed, **design)) for seed in range(10)]
    assert sum(code in one for one in found) >= 9
    assert sum(not_code in one for one in found) <= 2


@every_method
def test_ageing_that_thin_data_cannot_show_is_still_a_caution(method):
    results = [method(seed, effort=0.25) for seed in range(10)]
    found = [codes(result) for result in results if result.estimate]
    assert any("survival_untested" in one for one in found)
    assert sum(not one & {"survival_untested", "survival_falls"} for one in found) <= 2


def test_arrivals_are_seen_over_many_short_intervals():
    data = study(1, days=np.arange(15) * 2.5, life_cv=1, entry_ends=56)
    assert "still_arriving" in codes(jolly_seber(*data, replicates=200))


def test_popan_cautions_a_very_late_start():
    assert "sampling_began_late" in codes(popan(*study(1, life_cv=1, early_share=0.7)))


def test_the_ageing_test_by_hand():
    # At event 2, 10 of 100 old marks and 50 of 100 new ones are caught again: 30 were expected.
    evidence = ageing.in_histories(read_histories(["111", "110", "011", "010"], [10, 90, 50, 50]))
    variance = 100 * 100 * 60 * 140 / (200**2 * 199)
    assert (evidence.fall, evidence.se) == approx((20 / variance, variance**-0.5))
    assert "Of 100 recaptured fish that were released, 10 came back" in evidence.words


def test_ageing_is_no_caution_where_few_fish_were_replaced():
    assert not ageing.cautions(ageing.UNKNOWN, total=1000, most_alive=900)


@pytest.mark.parametrize(
    ("recaptured", "earlier", "level", "code"),
    [(104, 410, "note", "rate_out_of_range"), (160, 440, "caution", "impossible_rate")],
)
def test_negative_entries_are_a_caution_only_if_large(recaptured, earlier, level, code):
    # With more recaptures, trip 3 finds far fewer unmarked fish than trip 2 left alive.
    result = petersen_jolly_seber([300] * 3, [300] * 3, [100, 100, recaptured], [0, 278, earlier])
    assert result.trips[1].entries < 0 and "negative entries" in result.trips[1].flags
    assert code in codes(result, level)
    assert len({"rate_out_of_range", "impossible_rate"} & {c.code for c in result.caveats}) == 1


def test_few_recaptures_are_given_by_number(klawock):
    result = jolly_seber(*klawock["inlet"], replicates=200)
    said = {caveat.code: caveat.detail for caveat in result.caveats}
    assert said["few_recaptures"] == "Only 4 marked fish were recaptured at event 2."
    assert "thin_event" in codes(result, "note")
    assert result.events[0].flags == "few caught again"
