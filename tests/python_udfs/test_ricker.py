import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import linregress

from python_udfs.ricker import ricker


def broods(rng, n, sigma=0.4):
    spawners = rng.uniform(200, 3000, n)
    return spawners, 5 * spawners * np.exp(-0.001 * spawners + rng.normal(0, sigma, n))


def best_escapement(log_alpha, beta):
    """S_MSY and its yield, by trying every escapement."""
    spawners = np.arange(0, 5000, 0.05)
    surplus = spawners * np.exp(log_alpha - beta * spawners) - spawners
    return spawners[surplus.argmax()], surplus.max()


def test_the_fit_is_least_squares_and_s_msy_is_the_peak_of_the_mean_yield():
    spawners, recruits = broods(np.random.default_rng(1), 30)
    line = linregress(spawners, np.log(recruits / spawners))
    fit = ricker(spawners, recruits)

    assert (fit.alpha, fit.beta) == approx((math.exp(line.intercept), -line.slope))
    assert fit.sigma == approx(line.stderr * spawners.std() * math.sqrt(30))
    best = best_escapement(line.intercept + fit.sigma**2 / 2, -line.slope)
    assert (fit.s_msy, fit.msy) == approx(best, rel=1e-4)
    assert fit.u_msy == approx(fit.msy / (fit.msy + fit.s_msy))
    assert (fit.status, fit.note) == ("ok", None)
    assert fit == ricker(spawners, recruits) != ricker(spawners, recruits, seed=2)


@pytest.mark.parametrize("n", [8, 30])
def test_the_interval_holds_the_true_s_msy_about_95_times_in_100(n):
    rng = np.random.default_rng(n)
    truth, _ = best_escapement(math.log(5) + 0.4**2 / 2, 0.001)
    fits = [ricker(*broods(rng, n), replicates=1000, seed=run) for run in range(1000)]

    held = [f.s_msy_ci_low <= truth <= (f.s_msy_ci_high or math.inf) for f in fits if f.s_msy]
    assert len(held) > 990
    assert 0.93 <= np.mean(held) <= 0.97


def test_a_short_series_is_a_caution():
    spawners, recruits = broods(np.random.default_rng(1), 8)
    fit = ricker([*spawners, 100], [*recruits, 0])

    assert (fit.broods, fit.status) == (8, "caution")
    assert "only 8 broods" in fit.note
    assert "left out (1)" in fit.note


@pytest.mark.parametrize(
    ("spawners", "recruits", "words"),
    [
        ([1, 2, 3], [3, 4, 5], "4 or more"),
        ([9, 9, 9, 9], [3, 4, 5, 6], "same number"),
        ([1, 2, 3, 4], [1, 4, 9, 16], "no maximum"),
        ([100, 200, 300, 400], [50, 80, 100, 110], "no yield"),
        ([1, 2, None, 4], [1, 2, 3, 4], "not known"),
    ],
)
def test_no_curve(spawners, recruits, words):
    fit = ricker(spawners, recruits)
    assert (fit.status, fit.s_msy) == ("not_estimable", None)
    assert words in fit.note


@given(st.lists(st.tuples(st.integers(0, 10**7), st.integers(0, 10**7)), max_size=8))
def test_thin_series_give_no_exception_nan_or_infinity(pairs):
    fit = ricker([s for s, _ in pairs], [r for _, r in pairs], replicates=100)
    assert fit.status != "ok"
    assert all(math.isfinite(value) for value in astuple(fit) if isinstance(value, float))
