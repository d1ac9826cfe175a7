"""No input, however thin or impossible, gives an exception, NaN or fewer fish than were handled."""

import dataclasses
import math

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from python_udfs.consistency import consistency_tests
from python_udfs.darroch import darroch
from python_udfs.jolly_seber import jolly_seber
from python_udfs.ks_test import ks_test
from python_udfs.petersen import bailey, petersen
from python_udfs.petersen_jolly_seber import petersen_jolly_seber
from python_udfs.poolings import darroch_poolings
from python_udfs.popan import popan
from python_udfs.sample_size import fish_to_examine, scales_to_collect
from python_udfs.schnabel import schnabel, schumacher_eschmeyer
from python_udfs.stream_life import stream_life

fish = st.sampled_from([0, 0, 1, 1, 2, 3, 0.4, 2.5, 8, 15, 40, 300, 10**7])
anything = st.one_of(fish, st.none(), st.floats())
any_list = st.none() | st.lists(anything, max_size=3)


def rows(width, longest=5):
    """Columns of a table of possible counts."""
    table = st.lists(st.lists(fish, min_size=width, max_size=width), min_size=1, max_size=longest)
    return table.map(lambda table: np.array(table, dtype=float).T)


def assert_finite(value):
    if dataclasses.is_dataclass(value):
        value = tuple(vars(value).values())
    if isinstance(value, tuple):
        for item in value:
            assert_finite(item)
    assert not isinstance(value, float) or math.isfinite(value)


def assert_sound(result, handled=0):
    assert_finite(result)
    assert result.status == "ok" or result.note
    if result.status == "not_estimable":
        assert (result.estimate, result.se, result.ci_low, result.ci_high) == (None,) * 4
        return
    assert result.ci_low <= result.estimate <= result.ci_high
    assert result.se > 0 or result.status == "caution"
    lows = [value for name, value in vars(result).items() if name.endswith("ci_low")]
    assert all(low is None or low >= handled * (1 - 1e-12) for low in lows)


@given(fish, fish, fish)
def test_two_samples(both, first, second):
    counts = both + first, both + second, both
    assert_sound(petersen(*counts, replicates=50), both + first + second)
    assert_sound(bailey(*counts), both + first + second)


@settings(max_examples=60)
@given(st.integers(2, 5).flatmap(lambda width: rows(width, longest=4)))
def test_strata(table):
    # The last row is the unmarked fish, and the last column the marks never seen again.
    strata = table[:-1].sum(axis=1), table[:-1, :-1], table[:, :-1].sum(axis=0)
    result = darroch(*strata)
    assert_sound(result, table[:-1].sum() + table[-1, :-1].sum())
    assert not (result.on_boundary and result.status == "ok")
    assert_finite(consistency_tests(*strata))
    for pooling in darroch_poolings(*strata):
        assert_sound(pooling, table[:-1].sum())


@st.composite
def histories(draw):
    events = draw(st.integers(1, 5))
    history = st.text("01", min_size=events, max_size=events)
    return draw(st.dictionaries(history, fish | fish.map(lambda n: -n), min_size=1, max_size=12))


@given(histories())
def test_histories(table):
    handled = sum(abs(n) for history, n in table.items() if "1" in history)
    assert_sound(jolly_seber([*table], [*table.values()], replicates=50), handled)
    assert_sound(popan([*table], [*table.values()]), handled)


@settings(max_examples=25, derandomize=True)
@given(histories(), st.lists(st.sampled_from([0.01, 1, 7, 300]), min_size=5, max_size=5))
def test_dated_histories(table, gaps):
    handled = sum(abs(n) for history, n in table.items() if "1" in history)
    days = np.cumsum(gaps)[: len(next(iter(table)))]
    assert_sound(stream_life([*table], [*table.values()], days), handled)


@given(rows(4))
def test_trips_and_repeated_samples(columns):
    both, first, second, earlier = columns
    handled = both + first + second
    for i in range(len(earlier)):
        earlier[i] = min(earlier[i], handled[i], (handled - earlier)[:i].sum())
    distinct = (handled - earlier).sum()
    trips = petersen_jolly_seber(both + first, both + second, both, earlier, replicates=50)
    assert_sound(trips, distinct)
    assert_sound(schnabel(handled, earlier), distinct)
    assert_sound(schumacher_eschmeyer(handled, earlier), distinct)


@given(anything, anything, anything)
def test_impossible_numbers(a, b, c):
    assert_sound(petersen(a, b, c, replicates=50))
    assert_sound(bailey(a, b, c))
    for size in fish_to_examine(a, b, c), scales_to_collect(a, b, population=c):
        assert size is None or size >= 1


@given(any_list, any_list, any_list, any_list, st.lists(st.none() | st.text("012x "), max_size=3))
def test_impossible_lists(a, b, c, d, texts):
    assert_sound(darroch(a, [b, c], d))
    assert_sound(petersen_jolly_seber(a, b, c, d, handled=a, replicates=50))
    assert_sound(schnabel(a, b, c))
    assert_sound(jolly_seber(texts, a, replicates=50))
    assert_sound(popan(texts, a, intervals=b))
    assert_sound(stream_life(texts, a, b))
    assert_finite((consistency_tests(a, [b, c], d), darroch_poolings(a, [b, c], d)))
    assert_finite(ks_test(a, b, c, d))
