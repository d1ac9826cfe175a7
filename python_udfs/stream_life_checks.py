"""How far a stream-life fit can be believed: its profile interval and its goodness of fit."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from python_udfs.inputs import Array
from python_udfs.newton import Minimum, Objective, minimise
from python_udfs.stream_life_likelihood import Model, differenced, nudged
from python_udfs.verdict import Z95

FARTHEST = 4.0  # of a limit from the estimate, in logs
MOST_REFITS = 6
FEWEST_EXPECTED = 4.0  # in a cell of the fit test


class Limit(NamedTuple):
    """An end of the interval, and the parameters that fit best there."""

    total: float
    point: Array


def profile_interval(model: Model, fit: Minimum, covariance: Array) -> tuple[Limit, Limit]:
    """The totals at which the best fit is 1.92 lower in log-likelihood.

    The likelihood is lopsided, and with ageless fish it ends on a bound, so an SE will not do.
    """
    total = float(model.arrivals(fit.point[None]).sum())
    limits = []
    for side in (-1, 1):
        log_distance, point = _search(model, fit, covariance, side)
        distance = total * np.expm1(side * log_distance)
        # The likelihood is for the expected run. The run that came is surer, by a Poisson variance.
        distance = np.sqrt(max(distance**2 - Z95**2 * total, 0))
        limits.append(Limit(total + side * float(distance), point))
    return limits[0], limits[1]


def _search(model: Model, fit: Minimum, covariance: Array, side: int) -> tuple[float, Array]:
    """Refit with the total held near a trial limit, and move the limit in proportion."""
    center, slopes = _log_total(model, fit.point)
    se = float(np.sqrt(slopes @ covariance @ slopes))
    distance, point = min(Z95 * se, 1.0), fit.point
    for _ in range(MOST_REFITS):
        target, stiffness = center + side * distance, (10 / distance) ** 2
        held = _holding(model, target, stiffness)
        refit = minimise(held, point, model.lower, enough=0.01)
        point, (reached, _) = refit.point, _log_total(model, refit.point)
        fall = refit.value - stiffness * (reached - target) ** 2 / 2 - fit.value
        z = float(np.sqrt(2 * max(fall, 1e-6)))
        # A flat likelihood grows more slowly than in proportion, so a step is never very long.
        distance = float(np.clip(abs(reached - center) * Z95 / z, distance / 3, 3 * distance))
        if abs(z - Z95) < 0.1 or not distance < FARTHEST:
            break
    return min(distance, FARTHEST), point


def _holding(model: Model, target: float, stiffness: float) -> Objective:
    def objective(point: Array) -> tuple[float, Array, Array]:
        value, gradient, information = model(point)
        log_total, slopes = _log_total(model, point)
        pull = stiffness * (log_total - target)
        value += pull * (log_total - target) / 2
        return (
            value if np.isfinite(value) else np.inf,
            gradient + pull * slopes,
            information + stiffness * np.outer(slopes, slopes),
        )

    return objective


def _log_total(model: Model, point: Array) -> tuple[float, Array]:
    value, slopes = differenced(np.log(model.arrivals(nudged(point)).sum(axis=1)))
    return float(value), slopes


def fit_p(model: Model, fit: Minimum, covariance: Array) -> float | None:
    """Pearson's test of the counts; None where the fit leaves less than one degree of freedom."""
    fish, slopes = differenced(model.expected(nudged(fit.point)))
    first, last = model.pairs
    pairs, size = len(first), len(model.times)
    # Small cells are pooled by the events from first to last capture, and then all together.
    group = np.arange(pairs)
    for pool in (pairs + last - first, np.full(pairs, pairs + size)):
        sums = np.bincount(group, fish[:pairs] + fish[pairs : 2 * pairs])
        group = np.where(sums[group] < FEWEST_EXPECTED, pool, group)
    ends = np.tile(group == np.unique(group)[:, None], 2)
    ends = ends[ends @ fish[: 2 * pairs] >= 1]
    testable = fish[2 * pairs :].reshape(2, size).min(axis=0) >= FEWEST_EXPECTED
    fates = np.tile(testable, 2)

    def cells(values: Array) -> Array:
        pooled = values[..., : 2 * pairs] @ ends.T
        return np.concatenate([pooled, values[..., 2 * pairs :][..., fates]], axis=-1)

    observed, fish, slopes = cells(model.observed), cells(fish), cells(slopes)
    # A penalised parameter uses only part of a degree of freedom.
    used = np.trace(covariance @ (slopes / fish) @ slopes.T)
    freedom = len(ends) + testable.sum() - used
    return (
        float(chdtrc(freedom, (np.square(observed - fish) / fish).sum())) if freedom >= 1 else None
    )
