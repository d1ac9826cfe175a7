from fractions import Fraction
from math import comb

import pytest
from pytest import approx

from python_udfs.petersen import bailey, petersen


def test_falls_lake_2009():
    result = petersen(431, 613, 127, replicates=200_000)
    assert result.estimate == approx(2071.25)
    assert (result.ci_low, result.ci_high) == approx((1828, 2367), abs=1)
    assert result.cv == approx(0.066, abs=0.0005)
    assert (result.status, result.note, result.fish_handled) == ("ok", None, 917)


def test_klag_lake_2004():
    result = petersen(3325, 3308, 412)
    assert result.estimate == approx(26647.27, abs=0.005)
    assert result.inverse_normal_ci_low == approx(24305, abs=1)
    assert result.inverse_normal_ci_high == approx(29490, abs=1)


def test_agrees_with_recapr_and_fsa(oracle):
    for case in oracle("two_sample").values():
        counts, expected = (case["marked"], case["examined"], case["recaptured"]), case["expected"]
        result, alone = petersen(*counts), bailey(*counts)
        assert {"estimate": result.estimate, "se": result.se} == approx(expected["chapman"])
        lincoln = {"estimate": result.lincoln_estimate, "se": result.lincoln_se}
        assert lincoln == approx(expected["petersen"])
        assert {"estimate": alone.estimate, "se": alone.se} == approx(expected["bailey"])
        assert (result.bailey_estimate, result.bailey_se) == (alone.estimate, alone.se)


@pytest.mark.parametrize("counts", [(109, 177, 57), (20, 30, 2), (15, 10, 8), (400, 300, 1)])
def test_exact_limits_are_the_last_populations_outside_the_tails(counts):
    marked, examined, recaptured = counts

    def chance(population, marks):
        ways = sum(comb(marked, k) * comb(population - marked, examined - k) for k in marks)
        return Fraction(ways, comb(population, examined))

    result = petersen(*counts)
    low, high = int(result.exact_ci_low), int(result.exact_ci_high)
    as_few, as_many = range(recaptured + 1), range(recaptured, examined + 1)
    assert chance(low - 1, as_few) <= Fraction(1, 40) < chance(low, as_few)
    assert chance(high + 1, as_many) <= Fraction(1, 40) < chance(high, as_many)


def test_bailey_interval_is_wilsons_turned_over():
    # Wilson's 95% limits for 81 of 263 are 0.2553 and 0.3662.
    result = bailey(1000, 263, 81)
    assert (1000 / result.ci_high, 1000 / result.ci_low) == approx((0.2553, 0.3662), abs=1e-4)


def test_apportioned_counts_are_not_rounded_in_the_estimate():
    assert petersen(430.5, 613, 126.5).estimate == approx(431.5 * 614 / 127.5 - 1)


@pytest.mark.parametrize(
    ("counts", "status", "words"),
    [
        ((100, 100, 0), "not_estimable", "No marked fish were recaptured"),
        ((0, 100, 0), "not_estimable", "No fish were marked"),
        ((100, 10, 11), "not_estimable", "than fish examined (10)"),
        ((100, None, 5), "not_estimable", "fish examined is not known"),
        ((-1, 100, 5), "not_estimable", "negative"),
        ((100, 100, 6), "caution", "Recaptures number only 6"),
        ((100, 40, 40), "caution", "Every fish examined bore a mark"),
    ],
)
def test_says_why_it_cannot_be_trusted(counts, status, words):
    result = petersen(*counts)
    assert result.status == status
    assert words in result.note
