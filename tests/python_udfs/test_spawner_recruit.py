import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from python_udfs.spawner_recruit import spawner_recruit
from tests.python_udfs.test_thin_data import anything, assert_finite, fish


def broods(n=30, phi=0.0, low=200, high=3000, ln_alpha=1.5, beta=0.0007, seed=1):
    rng, errors = np.random.default_rng(seed), [0.0]
    for shock in rng.normal(0, 0.4, n):
        errors.append(phi * errors[-1] + shock)
    spawners = rng.uniform(low, high, n)
    return spawners, spawners * np.exp(ln_alpha - beta * spawners + np.array(errors[1:]))


def test_the_slope_is_students_t_about_least_squares():
    spawners, recruits = broods(12)
    line, fit = (
        stats.linregress(spawners, np.log(recruits / spawners)),
        spawner_recruit(*broods(12)),
    )
    # A flat prior on sigma costs one more degree of freedom.
    half = stats.t.ppf(0.975, 9) * line.stderr * math.sqrt(10 / 9)
    expected = -line.slope - half, -line.slope, -line.slope + half
    assert (fit.beta_ci_low, fit.beta, fit.beta_ci_high) == approx(expected, abs=0.04 * half)


def test_missing_broods_keep_their_place():
    spawners, recruits = broods(40, phi=0.7)
    recruits[[3, 4, 5, 11, 13, 20, 21, 30]] = np.nan
    years = np.flatnonzero(recruits > 0)
    x, y = np.column_stack([np.ones(32), spawners[years]]), np.log(recruits / spawners)[years]
    # The posterior of phi again, from the whole covariance matrix of the broods that are known.
    phis, logs = np.linspace(-0.98, 0.98, 197), []
    for phi in phis:
        inverse = np.linalg.inv(phi ** abs(years[:, None] - years) / (1 - phi**2))
        errors = y - x @ np.linalg.solve(x.T @ inverse @ x, x.T @ inverse @ y)
        sizes = np.linalg.slogdet(inverse)[1] - np.linalg.slogdet(x.T @ inverse @ x)[1]
        logs.append(sizes / 2 - 29 / 2 * np.log(errors @ inverse @ errors))
    below = np.cumsum(np.exp(logs)) / np.exp(logs).sum()

    fit = spawner_recruit(spawners, recruits, ar1=True)

    expected = phis[np.searchsorted(below, [0.025, 0.5, 0.975])]
    assert [fit.phi_ci_low, fit.phi, fit.phi_ci_high] == approx(expected, abs=0.015)
    assert (fit.broods, fit.status) == (32, "ok")


@pytest.mark.parametrize(
    ("stock", "code"),
    [
        ({}, None),
        ({"n": 10}, "few_broods"),
        ({"low": 600, "high": 2000}, "low_contrast"),
        ({"phi": 0.8}, "broods_in_runs"),
        ({"beta": 0.00005}, "slope_not_fixed"),
        ({"ln_alpha": 0.1}, "may_not_replace"),
        ({"beta": -0.001}, "no_estimate"),
        ({"n": 4}, "no_estimate"),
    ],
)
def test_caveats(stock, code):
    codes = [caveat.code for caveat in spawner_recruit(*broods(**stock), replicates=2000).caveats]
    assert code in codes if code else not codes


def test_a_slip_of_one_figure_is_named():
    spawners, recruits = broods()
    largest = np.argmax(spawners)
    recruits[largest] *= 10
    (caveat,) = spawner_recruit(spawners, recruits, replicates=2000).caveats
    assert caveat.code == "brood_unlike_others"
    assert f"{spawners[largest]:,.0f} spawners returned far more" in caveat.detail


def test_from_sql_on_an_exact_curve(sql):
    spawners = [100, 300, None, 600, 900, 1500]
    recruits = [s and s * math.exp(2 - s / 1000) for s in spawners]
    fit = sql("spawner_recruit(?, ?, curve := 'median', goals := [123])", spawners, recruits)
    assert (fit["s_max"], fit["s_eq"]) == approx((1000, 2000))
    assert (1 - fit["u_msy"]) * math.exp(2 - fit["u_msy"]) == approx(1)
    (point,) = (point for point in fit["profile"] if point["spawners"] == 123)
    assert point["expected_yield"] == approx(123 * math.expm1(2 - 0.123))
    assert (point["optimal_yield_70"], point["overfishing_70"]) == (0, 1)
    assert "'median'" in sql("spawner_recruit([1], [1], curve := 'mode').note")


def test_the_same_broods_give_the_same_figures():
    first, second = (spawner_recruit(*broods(), ar1=True, replicates=500) for _ in range(2))
    assert first == second


@settings(max_examples=20)
@given(st.lists(st.tuples(fish, fish), min_size=7, max_size=12), anything, st.booleans())
def test_thin_data(pairs, odd, ar1):
    spawners, recruits = zip(*pairs, strict=True)
    for last in (5, odd):
        fit = spawner_recruit([*spawners, last], [*recruits, 5], ar1, goals=[odd], replicates=50)
        assert_finite(fit)
        assert fit.note if fit.s_msy is None else fit.ci_low <= fit.s_msy <= fit.ci_high
