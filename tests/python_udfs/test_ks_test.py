from math import exp

from pytest import approx

from python_udfs.ks_test import ks_test


def test_by_hand():
    # The cumulative shares are 0.5, 0.8, 1 and 0.2, 0.6, 1.
    result = ks_test([550, 450, 500], [20, 50, 30], [450, 500, 550, None], [20, 40, 40, 9])
    assert (result.d, result.split_length) == (approx(0.3), 450)
    assert (result.n_a, result.n_b) == (100, 100)
    assert result.p_value == approx(2 * exp(-2 * 50 * 0.3**2), rel=1e-6)
    assert (result.differ, result.status) == (True, "ok")


def test_single_fish_equal_their_tally():
    assert ks_test([2, 1, 2], None, [3, 1], None) == ks_test([1, 2], [1, 2], [1, 3], [1, 1])


def test_equal_samples_do_not_differ():
    result = ks_test([1, 2], [5, 5], [1, 2], [9, 9])
    assert (result.d, result.p_value, result.split_length) == (0, 1, None)
    assert result.status == "caution"


def test_an_unmeasured_sample_is_named():
    assert ks_test([1], [1], [None], [4]).note == "No fish of the second sample were measured."
