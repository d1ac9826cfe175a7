"""The Ricker stock-recruit curve, R = alpha S exp(-beta S), and the escapement of greatest yield.

See docs/methods/history.md.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import wrightomega

from python_udfs.inputs import (
    DEFAULT_REPLICATES,
    DEFAULT_SEED,
    Array,
    NotEstimable,
    Numbers,
    counts,
    generator,
    same_length,
)
from python_udfs.results import Caveat, Ricker
from python_udfs.verdict import Z95, caution, figure, refusal, refusing_as, verdict

FEWEST_BROODS = 4
SHORT_SERIES = 15
LOW_CONTRAST = 4


class Line(NamedTuple):
    """The regression of ln(R / S) on S."""

    spawners: Array
    log_alpha: float
    beta: float
    sigma: float
    residuals: Array

    @property
    def productivity(self) -> float:
        """The ln(alpha) of the mean curve."""
        return self.log_alpha + self.sigma**2 / 2

    @property
    def u_msy(self) -> float:
        return float(harvest_rate(self.productivity))

    @property
    def s_msy(self) -> float:
        return self.u_msy / self.beta


@refusing_as(Ricker)
def ricker(
    spawners: Numbers,
    recruits: Numbers,
    *,
    replicates: int = DEFAULT_REPLICATES,
    seed: int = DEFAULT_SEED,
) -> Ricker:
    """The least-squares curve through broods given in order of their years.

    The reference points are those of the mean curve, whose ln(alpha) is greater by sigma^2 / 2.
    """
    parents, returns = counts(spawners, "spawners", "brood"), counts(recruits, "recruits", "brood")
    same_length("brood", parents, returns)
    usable = (parents > 0) & (returns > 0)
    broods = int(usable.sum())
    try:
        line = regress(parents[usable], returns[usable])
    except NotEstimable as reason:
        return Ricker(broods=broods, **refusal(reason))

    u_msy, s_msy = line.u_msy, line.s_msy
    draws = np.sort(_bootstrap(line, replicates, seed))
    low, high = np.quantile(draws, [0.025, 0.975], method="inverted_cdf").tolist()
    cautions = series_cautions(line, s_msy, len(parents) - broods)
    if math.isinf(high):
        cautions.append(caution("slope_not_fixed", "The interval of S_MSY has no upper limit."))
    if comes_in_runs(line):
        words = "Good and poor broods come in runs, so the interval is too narrow."
        cautions.append(caution("broods_in_runs", words))
    return Ricker(
        broods=broods,
        alpha=math.exp(line.log_alpha),
        beta=line.beta,
        sigma=line.sigma,
        contrast=float(line.spawners.max() / line.spawners.min()),
        s_msy=s_msy,
        # The SD of a ratio's replicates is ruled by the few whose beta is near zero.
        s_msy_se=figure((high - low) / (2 * Z95)),
        s_msy_ci_low=figure(min(low, s_msy)),
        s_msy_ci_high=figure(max(high, s_msy)),
        u_msy=u_msy,
        msy=figure(s_msy * u_msy / np.float64(1 - u_msy)),
        s_max=1 / line.beta,
        s_eq=line.productivity / line.beta,
        **verdict(cautions),
    )


def regress(spawners: Array, recruits: Array, fewest: int = FEWEST_BROODS) -> Line:
    """The least-squares line, unless it gives no greatest yield."""
    if len(spawners) < fewest:
        raise NotEstimable(f"A curve needs {fewest} or more complete broods.")
    if np.ptp(spawners) < 1:
        raise NotEstimable("Every brood had the same number of spawners.")
    log_ratio, centred = np.log(recruits / spawners), spawners - spawners.mean()
    beta = -float(centred @ log_ratio / (centred @ centred))
    log_alpha = float(log_ratio.mean() + beta * spawners.mean())
    residuals = log_ratio - (log_alpha - beta * spawners)
    sigma = math.sqrt(residuals @ residuals / (len(spawners) - 2))
    if beta * np.ptp(spawners) < 1e-9:
        raise NotEstimable(
            "Returns per spawner do not fall as spawners rise, so the yield has no maximum."
        )
    if log_alpha + sigma**2 / 2 <= 0:
        raise NotEstimable("Even the fewest spawners do not replace themselves: there is no yield.")
    if log_alpha > 30:
        raise NotEstimable("The spawners vary too little to show how productive the stock is.")
    return Line(spawners, log_alpha, beta, sigma, residuals)


def harvest_rate(productivity: ArrayLike) -> Array:
    """The root of (1 - U) exp(productivity - U) = 1, which is beta times S_MSY."""
    return np.asarray(1 - wrightomega(1 - np.asarray(productivity, dtype=float)))


def _bootstrap(line: Line, replicates: int, seed: int) -> Array:
    """S_MSY in a studentised parametric bootstrap: 0 with no yield, infinite with no maximum.

    Normal errors make the refitted height, slope and variance independent, so they are drawn
    directly. Scaling by each replicate's own sigma widens the interval of a short series.
    """
    rng, n = generator(replicates, seed), len(line.spawners)
    mean = float(line.spawners.mean())
    sigma = line.sigma / np.sqrt(rng.chisquare(n - 2, replicates) / (n - 2))
    height, slope = rng.standard_normal((2, replicates)) * sigma / math.sqrt(n)
    beta = line.beta + slope / line.spawners.std()
    productivity = line.log_alpha + height + (beta - line.beta) * mean + sigma**2 / 2
    s_msy = np.where(productivity > 0, harvest_rate(productivity) / beta, 0)
    return np.where(beta > 0, s_msy, np.inf)


def series_cautions(line: Line, s_msy: float, left_out: int) -> list[Caveat]:
    """What the broods themselves say against any curve that is fitted to them."""
    n, fewest, most = len(line.spawners), line.spawners.min(), line.spawners.max()
    doubts = {
        "few_broods": n < SHORT_SERIES
        and f"With only {n} broods the curve is uncertain, and tends to put S_MSY too low.",
        "low_contrast": most < LOW_CONTRAST * fewest
        and f"The largest escapement is under {LOW_CONTRAST} times the smallest, too little "
        "contrast to fix the curve.",
        "beyond_the_data": not fewest <= s_msy <= most
        and "S_MSY lies outside the escapements observed.",
        "broods_left_out": left_out > 0
        and f"Broods with no spawners or no returns are left out ({left_out}).",
    }
    return [caution(code, words) for code, words in doubts.items() if words]


def comes_in_runs(line: Line, adjacent: ArrayLike = True) -> bool:
    """Whether the residuals are serially correlated. `adjacent` picks the pairs a year apart."""
    errors = line.residuals
    products = errors[1:] * errors[:-1] * np.asarray(adjacent)
    serial = products.sum() / (errors @ errors) if line.sigma > 1e-9 else 0
    return bool(serial > Z95 / math.sqrt(len(errors)))
