"""Two-sample estimates of a closed population: Chapman's, Lincoln-Petersen and Bailey's.

Seber (1982), as given in Bednarski (2010) and Stahl et al. (2007).
See docs/methods/petersen.md.
"""

import math
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from python_udfs.inputs import (
    DEFAULT_REPLICATES,
    DEFAULT_SEED,
    SLACK,
    Array,
    NotEstimable,
    count,
    generator,
)
from python_udfs.resampling import bootstrap, marks_in_sample
from python_udfs.results import Caveat, Estimate, Petersen
from python_udfs.verdict import Z95, caution, conclude, few_recaptures, limits, refusing_as

Fish = TypeVar("Fish", float, Array)


def chapman(marked: Fish, examined: Fish, recaptured: Fish) -> Fish:
    """Chapman's nearly unbiased form of the Petersen estimate."""
    return (marked + 1) * (examined + 1) / (recaptured + 1) - 1


def chapman_variance(marked: Fish, examined: Fish, recaptured: Fish) -> Fish:
    """Seber's variance of `chapman`."""
    unmatched = (marked - recaptured) * (examined - recaptured)
    squared = (recaptured + 1) * (recaptured + 1)
    return (marked + 1) * (examined + 1) * unmatched / (squared * (recaptured + 2))


@refusing_as(Petersen)
def petersen(
    marked: float | None,
    examined: float | None,
    recaptured: float | None,
    *,
    replicates: int = DEFAULT_REPLICATES,
    seed: int = DEFAULT_SEED,
) -> Petersen:
    """Chapman's estimate with Seber's SE and a hypergeometric bootstrap interval."""
    n1, n2, m = _read(marked, examined, recaptured)
    rng = generator(replicates, seed)
    estimate, handled = chapman(n1, n2, m), n1 + n2 - m

    def draw(size: int) -> Array:
        marks = marks_in_sample(rng, estimate, n1, n2, size)
        return chapman(np.asarray(n1), np.asarray(n2), marks)

    spread = bootstrap(draw, replicates)
    inverse = limits(estimate, *_inverse_normal(estimate, n1, n2, m), handled)
    exact = limits(estimate, *_exact_interval(round(n1), round(n2), round(m)), handled)
    bailey_estimate, bailey_se = _bailey(n1, n2, m)
    result = Petersen(
        estimate=estimate,
        se=math.sqrt(chapman_variance(n1, n2, m)),
        ci_low=spread.low,
        ci_high=spread.high,
        fish_handled=handled,
        bootstrap_se=spread.sd,
        inverse_normal_ci_low=inverse[0],
        inverse_normal_ci_high=inverse[1],
        exact_ci_low=exact[0],
        exact_ci_high=exact[1],
        lincoln_estimate=n1 * n2 / m,
        lincoln_se=math.sqrt(n1**2 * n2 * (n2 - m) / m**3),
        bailey_estimate=bailey_estimate,
        bailey_se=bailey_se,
    )
    return conclude(result, _cautions(n1, n2, m))


@refusing_as(Estimate)
def bailey(
    marked: float | None,
    examined: float | None,
    recaptured: float | None,
    *,
    handled: float | None = None,
) -> Estimate:
    """Bailey's estimate, for a second sample taken with replacement.

    Give `handled`, the fish known to be distinct, where the counts are of sightings. There may then
    be more recaptures than marks.
    """
    n1, n2, m = _read(marked, examined, recaptured, of_sightings=handled is not None)
    estimate, se = _bailey(n1, n2, m)
    # Wilson's score interval for the marked share, turned over.
    centre = (m + Z95**2 / 2) / (n2 + Z95**2)
    half = Z95 * math.sqrt(m * (n2 - m) / n2 + Z95**2 / 4) / (n2 + Z95**2)
    result = Estimate(
        estimate=estimate,
        se=se,
        ci_low=n1 / (centre + half),
        ci_high=n1 / (centre - half) if centre > half else math.inf,
        fish_handled=n1 + n2 - m if handled is None else count(handled, "fish handled"),
    )
    return conclude(result, _cautions(n1 if handled is None else math.inf, n2, m))


def _read(
    marked: float | None,
    examined: float | None,
    recaptured: float | None,
    of_sightings: bool = False,
) -> tuple[float, float, float]:
    n1, n2 = count(marked, "fish marked"), count(examined, "fish examined")
    m = count(recaptured, "marks recaptured")
    for total, verb in ((n1, "marked"), (n2, "examined")):
        if total == 0:
            raise NotEstimable(f"No fish were {verb}.")
        if m > total + SLACK and not (of_sightings and verb == "marked"):
            raise NotEstimable(f"More marks were recaptured ({m:g}) than fish {verb} ({total:g}).")
    if m == 0:
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    return n1, n2, min(m, n2) if of_sightings else min(m, n1, n2)


def _cautions(n1: float, n2: float, m: float) -> list[Caveat]:
    cautions = few_recaptures(m)
    if min(n1, n2) - m < 1:
        which = "fish examined bore a mark" if n2 <= n1 else "marked fish was recaptured"
        words = f"Every {which}, so the SE overstates the precision."
        cautions.append(caution("fit_on_boundary", words))
    return cautions


def _bailey(n1: float, n2: float, m: float) -> tuple[float, float]:
    variance = n1**2 * (n2 + 1) * (n2 - m) / ((m + 1) ** 2 * (m + 2))
    return n1 * (n2 + 1) / (m + 1), math.sqrt(variance)


def _inverse_normal(estimate: float, n1: float, n2: float, m: float) -> tuple[float, float]:
    half = Z95 * math.sqrt(m) / (n1 * n2)
    return 1 / (1 / estimate + half), 1 / (1 / estimate - half) if half < 1 / estimate else math.inf


def _exact_interval(n1: int, n2: int, m: int) -> tuple[float, float]:
    """Every population under which `m` recaptures lie in neither 2.5% tail."""
    reach = int(10 * math.sqrt(m)) + 30  # the probability further from m than this is nil

    def tails(population: int) -> tuple[float, float]:
        fewest = max(0, n1 + n2 - population, m - reach)
        k = np.arange(fewest, min(n1, n2, m + reach), dtype=float)
        steps = np.log((n1 - k) * (n2 - k) / ((k + 1) * (population - n1 - n2 + k + 1)))
        log_mass = np.concatenate([[0.0], np.cumsum(steps)])
        mass = np.exp(log_mass - log_mass.max())
        mass /= mass.sum()
        return float(mass[: m - fewest + 1].sum()), float(mass[m - fewest :].sum())

    handled = n1 + n2 - m
    low = _first(lambda population: tails(population)[0] > 0.025, handled)
    if m == 0:  # less than half a fish, apportioned
        return low, math.inf
    return low, _first(lambda population: tails(population)[1] <= 0.025, low) - 1


def _first(holds: Callable[[int], bool], start: int) -> int:
    """The least whole number, from `start` up, at which a rising condition comes true."""
    below, above = start - 1, start
    while not holds(above):
        below, above = above, 2 * above + 1
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (below, middle) if holds(middle) else (middle, above)
    return above
