import numpy as np
import pytest
from pytest import approx

from python_udfs import poolings
from python_udfs.consistency import consistency_tests
from python_udfs.darroch import darroch
from python_udfs.darroch_likelihood import Likelihood
from python_udfs.poolings import darroch_poolings
from python_udfs.strata import read_strata

FALLS = (
    [133, 221, 77],
    [[8, 16, 2, 1, 0, 1], [27, 33, 5, 5, 2, 0], [5, 7, 6, 4, 3, 2]],
    [165, 254, 49, 88, 34, 23],
)
KLAG = [584, 1768, 973], [[103, 36], [116, 57], [55, 45]], [2464, 844]


def pooled(table, rows):
    strata = read_strata(*table).pooled(rows, range(len(table[2])))
    return strata.marked, strata.recoveries, strata.examined


def test_falls_may_be_pooled_because_one_test_passes():
    tests = consistency_tests(*FALLS)
    assert (tests.mixing_chi_square, tests.mixing_df) == (approx(6.722, abs=5e-4), 2)
    assert (tests.proportions_chi_square, tests.proportions_df) == (approx(8.790, abs=5e-4), 5)
    assert (tests.mixing_p, tests.proportions_p) == approx((0.03, 0.12), abs=0.005)
    assert tests.pooling_ok
    assert "Petersen estimate is used" in tests.decision


def test_klag_fails_both_tests():
    tests = consistency_tests(*KLAG)
    assert (tests.mixing_chi_square, tests.mixing_df) == (approx(85.11, abs=0.005), 2)
    assert (tests.proportions_chi_square, tests.proportions_df) == (approx(15.77, abs=0.005), 1)
    assert tests.pooling_ok is False
    assert "may be biased" in tests.decision


def test_one_recovery_stratum_leaves_one_test():
    tests = consistency_tests([584, 1768], [[139], [173]], [3308])
    assert (tests.proportions_p, tests.pooling_ok, tests.status) == (None, True, "caution")
    assert "only test that can be made fails" in tests.note


def test_falls_with_the_first_two_marking_strata_pooled():
    result = darroch(*pooled(FALLS, [0, 2]))
    assert (result.estimate, result.se) == approx((1990.6, 149.3), abs=0.05)
    assert (round(result.ci_low, -2), round(result.ci_high, -2)) == (1700, 2300)
    assert result.status == "ok"
    assert sum(stratum.estimate for stratum in result.strata) == approx(result.estimate)


def test_falls_unpooled_has_two_maxima_on_boundaries():
    # The second, 2,269.7, was found independently by the EM algorithm.
    result = darroch(*FALLS)
    assert (result.status, result.on_boundary) == ("caution", True)
    assert "An estimate of 2,270 fits the data about as well" in result.note
    assert result.ci_low < result.estimate < 2270 < result.ci_high


def test_klag_has_no_valid_estimate():
    assert "more marking strata (3) than recovery strata (2)" in darroch(*KLAG).note
    for rows in ([0, 1], [0, 2]):
        result = darroch(*pooled(KLAG, rows))
        assert (result.status, result.on_boundary) == ("caution", True)
    assert darroch_poolings(*KLAG) == ()


def test_agrees_with_spas(oracle):
    for name, case in oracle("stratified").items():
        result = darroch(case["marked"], case["recoveries"], case["examined"])
        expected = case["expected"]
        if "refused" in expected:
            assert result.status == "not_estimable"
            continue
        assert result.estimate == approx(expected["estimate"], rel=0.001), name
        assert result.se == approx(expected["se"], rel=0.02), name
        assert result.fit_chi_square == approx(expected["fit_chisq"], abs=0.001), name
        assert (result.fit_df, result.on_boundary) == (expected["fit_df"], expected["on_boundary"])
        assert result.status == "caution" or not expected["on_boundary"]


def test_strata_that_do_not_mix_are_separate_petersen_estimates():
    result = darroch([100, 200], [[20, 0], [0, 50]], [300, 400])
    assert [s.estimate for s in result.strata] == approx([1500, 1600])
    assert [s.capture_probability for s in result.strata] == approx([1 / 15, 1 / 8])
    variances = [100 * 300 * 80 * 280 / 20**3, 200 * 400 * 150 * 350 / 50**3]
    assert [s.se**2 for s in result.strata] == approx(variances)
    assert result.se**2 == approx(sum(variances))


def test_unmarked_fish_where_no_mark_was_seen_still_count():
    # With one marking stratum the fit is Lincoln-Petersen on the pooled recoveries.
    assert darroch([100], [[20, 10, 0]], [100, 60, 8]).estimate == approx(100 * 168 / 30)


@pytest.mark.parametrize("odds", [[2.0, 9.0], [9.0, 2.0]])
def test_derivatives_match_differences_with_empty_cells(odds):
    likelihood = Likelihood(read_strata([90, 80], [[9, 4, 0, 3], [0, 8, 0, 2]], [90, 60, 7, 5]))
    _, gradient, hessian = likelihood(np.array(odds))
    for i, step in enumerate(1e-4 * np.eye(2)):
        up, down = likelihood(odds + step), likelihood(odds - step)
        assert gradient[i] == approx((up[0] - down[0]) / 2e-4, rel=1e-4)
        assert hessian[i] == approx((up[1] - down[1]) / 2e-4, rel=1e-3)


@pytest.mark.parametrize(
    ("table", "status", "words"),
    [
        (([99, 99], [[10, 20], [20, 40]], [200, 300]), "not_estimable", "singular"),
        (([99, 99], [[10, 20], [0, 0]], [200, 300]), "not_estimable", "from marking stratum 2"),
        (([99, 9], [[10, 20], [5, 5]], [200, 300]), "not_estimable", "stratum 2 has more"),
        (([99, 99], [[10, 20]], [200, 300]), "not_estimable", "a row for each"),
        (([99, 0], [[10, 20], [0, 0]], [200, 300]), "caution", "No fish were marked in"),
        (([400], [[50, 10]], [200, 300]), "caution", "goodness-of-fit"),
    ],
)
def test_says_why_it_cannot_be_trusted(table, status, words):
    result = darroch(*table)
    assert result.status == status
    assert words in result.note


def test_the_best_pooling_for_falls_is_the_published_one():
    found = darroch_poolings(*FALLS)
    assert (found[0].marking_strata, found[0].marking_groups) == ("1-2, 3", (1, 1, 2))
    assert found[0].recovery_groups == (1, 2, 3, 4, 5, 6)
    assert found[0].estimate == approx(1990.6, abs=0.05)
    assert [p.rank for p in found] == list(range(1, len(found) + 1))
    assert [p.delta_aic for p in found] == sorted(p.delta_aic for p in found)


def test_twenty_weekly_strata_are_searched_within_bounds(monkeypatch):
    rng = np.random.default_rng(1)
    run = np.full(20, 3000)
    marked = rng.binomial(run, np.where(np.arange(20) < 8, 0.05, 0.25))
    lag = np.arange(20) - np.arange(20)[:, None]
    chance = np.select([lag == 0, lag == 1, lag == 2], [0.08, 0.06, 0.03])
    recoveries = rng.binomial(marked[:, None], chance)
    unmarked = rng.binomial((run - marked)[:, None], chance)
    fits, fit_strata = [], poolings.fit_strata
    monkeypatch.setattr(poolings, "fit_strata", lambda table: fits.append(1) or fit_strata(table))

    best = darroch_poolings(marked, recoveries, (recoveries + unmarked).sum(axis=0))[0]

    assert len(fits) < 700  # of 2 ** 38 poolings
    assert best.marking_groups[7] != best.marking_groups[8]
    assert best.estimate == approx(run.sum(), abs=2.5 * best.se)
