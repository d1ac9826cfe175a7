"""A Bayesian Ricker curve, ln(R / S) = ln(alpha) - beta S + e, with its yield profiles.

The priors are flat, so the posterior can be drawn from directly. The profiles are those of
Fleischman et al. (2013, CJFAS 70:401-414). See docs/methods/goals.md.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from python_udfs.inputs import (
    DEFAULT_SEED,
    Array,
    NotEstimable,
    Numbers,
    counts,
    generator,
    same_length,
)
from python_udfs.results import ProfilePoint, SpawnerRecruit
from python_udfs.ricker import Line, comes_in_runs, harvest_rate, regress, series_cautions
from python_udfs.verdict import caution, figure, refusal, refusing_as, verdict

FEWEST_BROODS = 5
DRAWS = 20_000
# Nearer to 1 the mean curve, which divides by 1 - phi^2, has no bound.
PHI = np.linspace(-0.98, 0.98, 393)


class _Draws(NamedTuple):
    ln_alpha: Array
    beta: Array
    phi: Array
    sigma: Array


@refusing_as(SpawnerRecruit)
def spawner_recruit(
    spawners: Numbers,
    recruits: Numbers,
    ar1: bool = False,
    curve: str = "mean",
    *,
    goals: Numbers = None,
    replicates: int = DRAWS,
    seed: int = DEFAULT_SEED,
) -> SpawnerRecruit:
    """The curve through the broods of consecutive years, with None for what is not known.

    The profile is given at round numbers of spawners, and at each of `goals`.
    """
    if curve not in ("mean", "median"):
        raise NotEstimable(f"The curve is 'mean' or 'median', not {curve!r}.")
    (parents, has_parents), (returns, has_returns) = (
        _known(spawners, "spawners"),
        _known(recruits, "recruits"),
    )
    same_length("brood", parents, returns)
    years = np.flatnonzero((parents > 0) & (returns > 0))
    parents, returns = parents[years], returns[years]
    try:
        line = regress(parents, returns, FEWEST_BROODS)
    except NotEstimable as reason:
        return SpawnerRecruit(broods=len(years), **refusal(reason))

    phis = PHI if ar1 else np.zeros(1)
    every = _posterior(parents, returns, years, phis, generator(replicates, seed), replicates)
    possible = (every.ln_alpha > 0) & (every.beta > 0)
    if possible.mean() < 0.25:
        raise NotEstimable("Most of the curves that fit these broods have no greatest yield.")
    draws = _Draws(*(values[possible] for values in every))
    productivity = draws.ln_alpha + (curve == "mean") * draws.sigma**2 / (2 * (1 - draws.phi**2))
    u_msy = harvest_rate(productivity)
    s_msy, s_eq = u_msy / draws.beta, productivity / draws.beta
    low, middle, high = _quantiles(s_msy)

    zeros = int((has_parents & has_returns).sum()) - len(years)
    cautions = series_cautions(line, float(np.median(s_msy)), zeros)
    if (rising := np.mean(every.beta <= 0)) > 0.025:
        words = (
            "The chance that returns per spawner do not fall as spawners rise is "
            f"{rising:.0%}, so S_MSY could lie far above its interval."
        )
        cautions.append(caution("slope_not_fixed", words))
    if (failing := np.mean(every.ln_alpha <= 0)) > 0.1:
        words = f"The chance that even a few spawners do not replace themselves is {failing:.0%}."
        cautions.append(caution("may_not_replace", words))
    if (odd := _odd_brood(line, returns)) is not None:
        words = (
            f"The brood of {parents[odd]:,.0f} spawners returned far "
            f"{'more' if line.residuals[odd] > 0 else 'fewer'} fish than the others would suggest."
        )
        cautions.append(caution("brood_unlike_others", words))
    if not ar1 and comes_in_runs(line, np.diff(years) == 1):
        words = "Good and poor broods come in runs, which a fit with no AR(1) term leaves out."
        cautions.append(caution("broods_in_runs", words))

    figures = draws._asdict() | {"u_msy": u_msy, "s_max": 1 / draws.beta, "s_eq": s_eq}
    figures["msy"] = s_msy * np.expm1(productivity - u_msy)
    if not ar1:
        del figures["phi"]
    summaries: dict[str, Any] = {}
    for name, values in figures.items():
        names = f"{name}_ci_low", name, f"{name}_ci_high"
        summaries |= zip(names, _quantiles(values), strict=True)
    # Fine steps where there is a yield, and coarser ones out to the most spawners seen.
    grid = _steps(1.25 * float(np.median(s_eq)), 200) | _steps(1.05 * parents.max(), 50)
    asked = [float(fish) for fish in (() if goals is None else goals) if fish is not None]
    grid |= {fish for fish in asked if 0 <= fish < math.inf}
    return SpawnerRecruit(
        s_msy=middle,
        ci_low=low,
        ci_high=high,
        broods=len(years),
        contrast=float(parents.max() / parents.min()),
        profile=_profile(sorted(grid), productivity, draws.beta, u_msy),
        **summaries,
        **verdict(cautions),
    )


def _odd_brood(line: Line, recruits: Array) -> int | None:
    """The brood that fails Bonferroni's outlier test at 1%, if it moves S_MSY by over a tenth."""
    n, centred = len(recruits), line.spawners - line.spawners.mean()
    room = np.maximum(1 - 1 / n - centred**2 / (centred @ centred), 1e-12)
    odd = int(np.argmax(line.residuals**2 / room))
    try:
        rest = regress(np.delete(line.spawners, odd), np.delete(recruits, odd))
    except NotEstimable:
        return None
    limit = -stdtrit(n - 3, 0.01 / (2 * n)) * rest.sigma * math.sqrt(room[odd])
    moves = abs(rest.s_msy - line.s_msy) > 0.1 * line.s_msy
    return odd if abs(line.residuals[odd]) > limit and moves else None


def _known(values: Numbers, what: str) -> tuple[Array, NDArray[np.bool_]]:
    """The numbers with 0 for those that are missing, and which of them are not."""
    listed = [math.nan if one is None else one for one in (() if values is None else values)]
    known = ~np.isnan(np.array(listed, dtype=float))
    return counts(np.where(known, listed, 0), what, "brood"), known


def _posterior(
    spawners: Array,
    recruits: Array,
    years: NDArray[np.intp],
    phis: Array,
    rng: np.random.Generator,
    size: int,
) -> _Draws:
    """Draw phi from its grid, then sigma given phi, then the line given both.

    Each row is whitened by the brood before it, however many years back that is.
    """
    n, mean, spread = len(years), spawners.mean(), spawners.std()
    rows = np.column_stack([np.ones(n), (spawners - mean) / spread, np.log(recruits / spawners)])
    carried = np.column_stack([np.zeros(len(phis)), phis[:, None] ** np.diff(years)])
    scale = np.sqrt((1 - phis[:, None] ** 2) / (1 - carried**2))
    white = (rows - carried[..., None] * np.roll(rows, 1, axis=0)) * scale[..., None]
    # R of the QR decomposition holds the root of X'X, the fitted line and the root of the RSS.
    upper = np.asarray(np.linalg.qr(white, mode="r"))
    root_rss = np.maximum(np.abs(upper[:, 2, 2]), 1e-12)
    log_weight = (
        np.log(scale).sum(axis=1)
        - np.log(np.abs(upper[:, 0, 0] * upper[:, 1, 1]))
        - (n - 3) * np.log(root_rss)
    )
    weight = np.exp(log_weight - log_weight.max())
    chosen = rng.choice(len(phis), size, p=weight / weight.sum())
    sigma = root_rss[chosen] / np.sqrt(rng.chisquare(n - 3, size))
    # The signs of R's rows are the library's choice, and must not change the draws.
    r = (upper[:, :2] * np.sign(upper[:, [0, 1], [0, 1]])[..., None])[chosen]
    noise = rng.standard_normal((2, size)) * sigma
    slope = (r[:, 1, 2] + noise[1]) / r[:, 1, 1]
    height = (r[:, 0, 2] + noise[0] - r[:, 0, 1] * slope) / r[:, 0, 0]
    return _Draws(height - slope * mean / spread, -slope / spread, phis[chosen], sigma)


def _quantiles(values: Array) -> list[float | None]:
    points = np.quantile(values, [0.025, 0.5, 0.975], method="inverted_cdf")
    return [figure(point) for point in points]


def _steps(top: float, most: int) -> set[float]:
    """Round numbers from zero to `top`, in no more than `most` steps."""
    power = 10.0 ** math.floor(math.log10(top / most))
    step = next(power * k for k in (1, 2.5, 5, 10, 25) if top <= most * power * k)
    return {step * k for k in range(math.ceil(top / step) + 1)}


def _profile(
    grid: list[float], productivity: Array, beta: Array, u_msy: Array
) -> tuple[ProfilePoint, ...]:
    # Yields are divided by alpha, which can overflow in a short series.
    replacement, s_msy = np.exp(-productivity), u_msy / beta
    best = s_msy * (np.exp(-u_msy) - replacement)
    points = []
    for spawners in grid:
        surplus, too_few = spawners * (np.exp(-beta * spawners) - replacement), spawners < s_msy
        chances = {}
        for percent in (90, 80, 70):
            enough = surplus > percent / 100 * best
            chances[f"optimal_yield_{percent}"] = float(enough.mean())
            chances[f"overfishing_{percent}"] = float((too_few & ~enough).mean())
        yields = spawners * np.expm1(np.minimum(productivity - beta * spawners, 600))
        low, middle, high = _quantiles(yields)
        points.append(
            ProfilePoint(
                spawners=spawners,
                expected_yield=middle,
                yield_ci_low=low,
                yield_ci_high=high,
                **chances,
            )
        )
    return tuple(points)
