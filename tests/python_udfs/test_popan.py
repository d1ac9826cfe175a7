import itertools
import math

import pytest
from pytest import approx

from python_udfs.popan import popan
from tests.python_udfs.spawning import codes

ENTRIES = [40_000, 30_000, 20_000, 10_000]


def expected_histories(survivals, captures, lost=0.0):
    """Every history with the number of fish expected to have it, by following each one's fate."""
    fish = {}
    for first, last in itertools.combinations_with_replacement(range(4), 2):
        lives = ENTRIES[first] * math.prod(survivals[first:last]) * (1 - [*survivals, 0][last])
        for fates in itertools.product("012", repeat=last - first + 1):
            chances = [
                {"0": 1 - p, "1": p * (1 - lost), "2": p * lost}[fate]
                for fate, p in zip(fates, captures[first:], strict=False)
            ]
            seen, removed, _ = "".join(fates).partition("2")
            history = ("0" * first + seen + removed).ljust(4, "0")
            fish[history] = fish.get(history, 0) + lives * math.prod(chances)
    return [*fish], [*fish.values()]


def test_agrees_with_marked(oracle):
    for case in oracle("popan").values():
        result = popan([*case["histories"]], [*case["histories"].values()])
        found = result.estimate, result.se, result.survival, result.capture_probability
        assert found == approx(tuple(case["expected"].values()), rel=1e-3)
        assert codes(result) == {"survival_untested"}


@pytest.mark.parametrize("lost", [0, 0.2])
def test_recovers_the_truth_with_unequal_intervals(lost):
    days = [3, 10, 5]
    survivals = [0.92**d for d in days]
    result = popan(*expected_histories(survivals, [0.3] * 4, lost), intervals=days)
    assert (result.survival, result.capture_probability) == approx((0.92, 0.3), rel=1e-3)
    assert result.estimate == approx(sum(ENTRIES), rel=1e-3)
    assert [event.entries for event in result.events] == approx(ENTRIES, rel=1e-3)
    later = sum(b * math.log(s) / (s - 1) for b, s in zip(ENTRIES[1:], survivals, strict=True))
    assert result.gross_estimate == approx(ENTRIES[0] + later, rel=1e-3)
    assert result.status == "ok"


def test_recaptures_spread_thinly_over_many_events_are_a_caution():
    once = [("0" * i + "1").ljust(8, "0") for i in range(8)]
    twice = [("0" * i + "11").ljust(8, "0") for i in range(7)]
    result = popan([*once, *twice], [50] * 8 + [4] * 7)
    assert result.status == "caution"
    assert "only 28; with fewer than 35" in result.note


def test_uneven_effort_is_a_caution():
    result = popan(*expected_histories([0.6] * 3, [0.3, 0.1, 0.5, 0.2]))
    assert result.status == "caution"
    assert "constant survival and capture" in result.note


@pytest.mark.parametrize("intervals", [[7, 7], [7, 0, 7, 7], [7, None, 7, 7]])
def test_intervals_must_fit_the_events(klawock, intervals):
    result = popan(*klawock["inlet"], intervals=intervals)
    assert result.note == "5 events need 4 intervals, each above zero."
