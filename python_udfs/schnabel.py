"""A closed population from several samples: Schnabel's and Schumacher and Eschmeyer's estimates.

In the forms of FSA's mrClosed. See docs/methods/schnabel.md.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import betaln, stdtrit

from python_udfs.inputs import Array, NotEstimable, Numbers, at_most, counts, same_length
from python_udfs.results import Estimate, Schnabel
from python_udfs.verdict import Z95, conclude, few_recaptures, limits, refusing_as, remark

TOO_WIDE = "This interval is wider than it need be; the likelihood interval is {:,.0f} to {:,.0f}."
TOO_NARROW = "This interval is a little too narrow; prefer the Schnabel likelihood interval."
UNBOUNDED = "The usual interval has no upper limit here, so the likelihood interval is given."


class _Samples(NamedTuple):
    examined: Array
    recaptured: Array
    at_large: Array  # marks in the population before each sample
    handled: float


@refusing_as(Schnabel)
def schnabel(examined: Numbers, recaptured: Numbers, released: Numbers = None) -> Schnabel:
    """Chapman's form of the Schnabel estimate. `released` counts recaptured fish too."""
    samples = _read(examined, recaptured, released)
    exposure, marks = float(samples.examined @ samples.at_large), float(samples.recaptured.sum())
    estimate, inverse_se = exposure / (marks + 1), math.sqrt(marks + 1) / exposure
    likelihood = _likelihood_interval(samples)
    interval = _inverse_t(estimate, inverse_se, len(samples.examined) - 1)
    low, high = interval or likelihood
    likelihood_low, likelihood_high = limits(estimate, *likelihood, samples.handled)
    result = Schnabel(
        estimate=estimate,
        se=estimate**2 * inverse_se,
        ci_low=low,
        ci_high=high,
        fish_handled=samples.handled,
        plain_estimate=exposure / marks,
        likelihood_ci_low=likelihood_low,
        likelihood_ci_high=likelihood_high,
    )
    words = TOO_WIDE.format(likelihood_low, likelihood_high) if interval else UNBOUNDED
    return conclude(result, [*few_recaptures(marks), remark("other_interval", words)])


@refusing_as(Estimate)
def schumacher_eschmeyer(
    examined: Numbers, recaptured: Numbers, released: Numbers = None
) -> Estimate:
    """The weighted regression, through the origin, of the marked share on the marks at large."""
    samples = _read(examined, recaptured, released)
    n, m, marks, handled = samples
    df = len(n) - 2
    if df < 1:
        raise NotEstimable("Schumacher-Eschmeyer needs three or more samples with fish in them.")
    weight = float(n @ marks**2)
    estimate = weight / float(m @ marks)
    inverse_se = math.sqrt(float(np.sum((m - n * marks / estimate) ** 2 / n)) / df / weight)
    interval = _inverse_t(estimate, inverse_se, df)
    low, high = interval or _likelihood_interval(samples)
    result = Estimate(
        estimate=estimate,
        se=estimate**2 * inverse_se,
        ci_low=low,
        ci_high=high,
        fish_handled=handled,
    )
    words = TOO_NARROW if interval else UNBOUNDED
    return conclude(result, [*few_recaptures(float(m.sum())), remark("other_interval", words)])


def _read(examined: Numbers, recaptured: Numbers, released: Numbers) -> _Samples:
    n, m = counts(examined, "fish examined"), counts(recaptured, "marks recaptured")
    freed = n if released is None else counts(released, "marked fish released")
    same_length("sample", n, m, freed)
    at_most(m, n, "Sample {} has more recaptures than fish examined.")
    at_most(freed, n, "Sample {} has more fish released than examined.")
    at_large = np.cumsum(freed - m) - (freed - m)
    at_most(m, at_large, "Sample {} has more recaptures than there were marks at large.")
    fished = n > 0
    if not (m * at_large)[fished].sum() > 0:
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    return _Samples(n[fished], m[fished], at_large[fished], float((n - m).sum()))


def _inverse_t(estimate: float, inverse_se: float, df: int) -> tuple[float, float] | None:
    """Student's interval for 1 / N, turned over; None where it reaches zero."""
    half = float(stdtrit(df, 0.975)) * inverse_se
    if not half < 1 / estimate:
        return None
    return 1 / (1 / estimate + half), 1 / (1 / estimate - half)


def _likelihood_interval(samples: _Samples) -> tuple[float, float]:
    """The populations within 1.92 of the greatest hypergeometric log-likelihood."""
    n, m, marks, handled = samples

    def log_likelihood(unseen: Array) -> Array:
        total = handled + unseen[:, None]
        return np.asarray((_log_choose(total - marks, n - m) - _log_choose(total, n)).sum(axis=1))

    # A grid even in the logarithm, from no fish unseen to far more than the marks allow.
    widest = 200 * (float(n @ marks) / float(m.sum()) + handled)
    unseen = np.geomspace(1, widest + 1, 400) - 1
    for _ in range(2):
        values = log_likelihood(unseen)
        inside = np.flatnonzero(values >= np.nanmax(values) - Z95**2 / 2)
        first, last = max(inside[0] - 1, 0), min(inside[-1] + 1, len(unseen) - 1)
        low, high = unseen[inside[[0, -1]]].tolist()
        unseen = np.linspace(unseen[first], unseen[last], 1000)
    return handled + low, handled + high


def _log_choose(total: Array, chosen: Array) -> Array:
    return np.asarray(-np.log1p(total) - betaln(np.maximum(total - chosen, 0) + 1, chosen + 1))
