"""Two-day trips: a Petersen estimate on each trip, chained as in Jolly-Seber.

Cook (1998), as given in Conitz and Burril (2008). See docs/methods/petersen-jolly-seber.md.
"""

from typing import NamedTuple

import numpy as np

from python_udfs import ageing, entries
from python_udfs.entries import Flag, padded
from python_udfs.inputs import (
    DEFAULT_REPLICATES,
    DEFAULT_SEED,
    Array,
    NotEstimable,
    Numbers,
    at_most,
    counts,
    generator,
    same_length,
)
from python_udfs.petersen import chapman, chapman_variance
from python_udfs.resampling import Spread, bootstrap, marks_in_sample
from python_udfs.results import Caveat, PetersenJollySeber, Trip
from python_udfs.verdict import (
    FEWEST_RECAPTURES,
    conclude,
    figure,
    limits,
    log_interval,
    refusal,
    refusing_as,
    remark,
)

FALLS_SHORT = (
    "The customary sum misses some fish of the first trip and some of the error; "
    "the full estimate is {:,.0f} (95% interval {:,.0f} to {:,.0f})."
)


class _Trips(NamedTuple):
    marked: Array
    examined: Array
    recaptured: Array
    handled: Array
    earlier_marks: Array


class _Fit(NamedTuple):
    abundance: Array
    marked_alive: Array
    survival: Array
    entries: Array
    gross_entries: Array


@refusing_as(PetersenJollySeber)
def petersen_jolly_seber(
    marked: Numbers,
    examined: Numbers,
    recaptured: Numbers,
    earlier_marks: Numbers,
    *,
    handled: Numbers = None,
    replicates: int = DEFAULT_REPLICATES,
    seed: int = DEFAULT_SEED,
) -> PetersenJollySeber:
    """All fish that entered the study area up to the last trip.

    `earlier_marks` counts each trip's fish that bore an earlier trip's mark. `handled` is each
    trip's distinct fish, where that is not marked + examined - recaptured.
    """
    trips = _read(marked, examined, recaptured, earlier_marks, handled)
    fit = _fit(trips)
    flags = _flags(trips, fit)
    table = _table(trips, fit, flags)
    try:
        _require_recaptures(trips)
        published = _published_bootstrap(trips, fit, replicates, seed)
        full = _full_bootstrap(trips, fit, replicates, seed)
        estimate = float(fit.gross_entries.sum())
        distinct = float((trips.handled - trips.earlier_marks).sum())
        total = max(float(_full_estimate(trips, fit)), distinct)
        low, high = limits(total, *log_interval(total, full.sd, distinct), distinct)
        result = PetersenJollySeber(
            estimate=estimate,
            se=published.sd,
            ci_low=published.low,
            ci_high=published.high,
            fish_handled=distinct,
            full_estimate=total,
            full_se=full.sd,
            full_ci_low=low,
            full_ci_high=high,
            undefined_share=published.undefined_share,
            trips=table,
        )
        cautions = entries.caveats(flags, "trip", range(1, len(table) + 1)) + published.cautions()
        cautions += entries.late_start("trip", estimate, published.sd, total)
        cautions += _season_cautions(trips, fit, estimate)
        return conclude(
            result, [*cautions, remark("full_estimate", FALLS_SHORT.format(total, low, high))]
        )
    except NotEstimable as reason:
        return PetersenJollySeber(trips=table, **refusal(reason))


def _read(
    marked: Numbers, examined: Numbers, recaptured: Numbers, earlier: Numbers, handled: Numbers
) -> _Trips:
    n1, n2 = counts(marked, "fish marked", "trip"), counts(examined, "fish examined", "trip")
    r = counts(recaptured, "first-day marks recaptured", "trip")
    if earlier is not None and len(earlier) and earlier[0] is None:
        earlier = [0.0, *earlier[1:]]  # printed as a dash: there was no earlier trip
    m = counts(earlier, "earlier trips' marks", "trip")
    same_length("trip", n1, n2, r, m)
    at_most(r, np.minimum(n1, n2), "Trip {} has more recaptures than fish marked or examined.")
    n = n1 + n2 - r
    if handled is not None:
        same_length("trip", n, np.zeros(len(handled)))
        given = [own if fish is None else fish for fish, own in zip(handled, n, strict=True)]
        n = counts(given, "fish handled", "trip")
        at_most(np.maximum(n1, n2), n, "Trip {} has fewer fish handled than marked or examined.")
    at_most(m, n, "Trip {} has more marks from earlier trips than fish handled.")
    at_most(m, np.cumsum(n - m) - (n - m), "Trip {} has more earlier marks than had been released.")
    return _Trips(n1, n2, np.minimum(r, np.minimum(n1, n2)), n, m)


def _require_recaptures(trips: _Trips) -> None:
    if len(trips.marked) < 2:
        raise NotEstimable("Two or more trips are needed; one trip gives a Petersen estimate.")
    for seen, what in (
        (trips.recaptured, "None of the first day's marks was recaptured"),
        (trips.earlier_marks, "No mark from an earlier trip was seen"),
    ):
        lacking = np.flatnonzero(seen[1:] == 0)
        if lacking.size:
            raise NotEstimable(f"{what} on trip {lacking[0] + 2}. Pool it with a neighbor.")


def _fit(trips: _Trips) -> _Fit:
    abundance = chapman(trips.marked, trips.examined, trips.recaptured)
    n, m = trips.handled, trips.earlier_marks
    marked_alive = np.where(m == 0, 0.0, m * abundance / n)
    survival = marked_alive[..., 1:] / (marked_alive - m + n)[..., :-1]
    net = abundance[..., 1:] - survival * abundance[..., :-1]
    return _Fit(
        abundance, marked_alive, survival, net, entries.gross_entries(abundance, survival, net)
    )


def _full_estimate(trips: _Trips, fit: _Fit) -> Array:
    """The published sum, with every fish of the first trip counted."""
    first = np.where(trips.recaptured == 0, trips.handled, fit.abundance)[..., 0]
    shortfall = entries.first_event_shortfall(first, fit.survival)
    return np.asarray(fit.gross_entries.sum(axis=-1) + shortfall)


def _published_bootstrap(trips: _Trips, fit: _Fit, replicates: int, seed: int) -> Spread:
    """Same-trip recaptures are hypergeometric; earlier marks are normal, with the same SD."""
    rng, width = generator(replicates, seed), len(trips.marked)
    total, n1, n2 = fit.abundance, trips.marked, trips.examined
    variance = n1 * n2 * (total - n1) * (total - n2) / (total**2 * (total - 1))
    sd = np.sqrt(np.where(total > 1, np.maximum(variance, 0), 0))
    sd[0] = 0

    def draw(size: int) -> Array:
        recaptured = marks_in_sample(rng, total, n1, n2, (size, width))
        earlier = rng.normal(trips.earlier_marks, sd, (size, width))
        replicate = trips._replace(recaptured=recaptured, earlier_marks=earlier)
        return np.asarray(_fit(replicate).gross_entries.sum(axis=-1))

    return bootstrap(draw, replicates, 5 * width)


def _full_bootstrap(trips: _Trips, fit: _Fit, replicates: int, seed: int) -> Spread:
    """The full estimate's spread when the fitted run is lived and sampled again, trip by trip."""
    rng, width = generator(replicates, seed), len(trips.marked)
    phi = np.minimum(fit.survival, 1)
    factor = entries.gross_factor(phi)
    arriving = np.rint(np.minimum(np.maximum(fit.entries, 0) * factor, 1e15)).astype(np.int64)
    present = round(max(fit.abundance[0], trips.handled[0]))
    others = trips.handled - (trips.marked + trips.examined - trips.recaptured)  # of pooled trips

    def draw(size: int) -> Array:
        n1, n2, r, n, m = np.zeros((5, size, width))
        marks, unmarked = np.zeros(size, dtype=np.int64), np.full(size, present)
        for i in range(width):
            if i:
                marks = rng.binomial(marks, phi[i - 1])
                unmarked = rng.binomial(unmarked, phi[i - 1])
                unmarked += rng.binomial(arriving[i - 1], 1 / factor[i - 1], size)
            alive = marks + unmarked
            n1[:, i] = np.minimum(np.rint(trips.marked[i]), alive)
            n2[:, i] = np.minimum(np.rint(trips.examined[i]), alive)
            r[:, i] = marks_in_sample(rng, alive, n1[:, i], n2[:, i], size)
            n[:, i] = np.clip(np.rint(n1[:, i] + n2[:, i] - r[:, i] + others[i]), 0, alive)
            m[:, i] = marks_in_sample(rng, alive, marks, n[:, i], size)
            new = np.minimum(n[:, i] - m[:, i], unmarked).astype(np.int64)
            marks, unmarked = marks + new, unmarked - new
        replicate = _Trips(n1, n2, r, n, m)
        return np.asarray(_full_estimate(replicate, _fit(replicate)))

    return bootstrap(draw, replicates, 5 * width)


def _season_cautions(trips: _Trips, fit: _Fit, estimate: float) -> list[Caveat]:
    evidence = ageing.in_season(fit.survival, _log_survival_covariance(trips, fit))
    entering = fit.entries * entries.gross_factor(fit.survival)
    return [
        *ageing.cautions(evidence, estimate, float(fit.abundance[1:].max())),
        *entries.still_arriving("trip", entering, np.ones(len(entering)), estimate),
    ]


def _log_survival_covariance(trips: _Trips, fit: _Fit) -> Array:
    """By the delta method, from each trip's N and share of earlier marks, and chance deaths."""
    n, m, marks = trips.handled, trips.earlier_marks, fit.marked_alive
    of_abundance = chapman_variance(trips.marked, trips.examined, trips.recaptured)
    of_share = (1 - m / n) * np.maximum(1 - n / fit.abundance, 0) / m
    covariance = np.diag(np.maximum(1 - fit.survival, 0) / marks[1:])
    # A trip's error raises the survival before it and lowers the survival after it.
    ending, starting = np.eye(len(n))[1:], np.eye(len(n))[:-1]
    for relative, carried in ((of_abundance / fit.abundance**2, marks), (of_share, marks - m)):
        slopes = (ending - starting * carried / (marks - m + n))[:, 1:]
        covariance += (slopes * relative[1:]) @ slopes.T
    return covariance


def _flags(trips: _Trips, fit: _Fit) -> list[Flag]:
    size = len(trips.marked)
    later = np.arange(size) > 0
    return [
        Flag(
            "few_recaptures",
            "few recaptures",
            trips.recaptured < FEWEST_RECAPTURES,
            trips.recaptured,
            "Only {figures} of the first day's marks were recaptured on {events}.",
        ),
        entries.few_marks(
            "few earlier marks",
            trips.earlier_marks,
            later,
            "Only {figures} fish with a mark from an earlier trip were seen on {events}.",
        ),
        *entries.impossible_rates(
            fit.abundance, fit.survival, fit.entries, fit.abundance[:-1], size
        ),
    ]


def _table(trips: _Trips, fit: _Fit, flags: list[Flag]) -> tuple[Trip, ...]:
    size = len(trips.marked)
    variance = chapman_variance(trips.marked, trips.examined, trips.recaptured)
    columns = {**fit._asdict(), "abundance_se": np.sqrt(variance)}
    columns = {name: padded(values, size) for name, values in columns.items()}
    for name in ("abundance", "abundance_se"):
        columns[name][trips.recaptured == 0] = np.nan
    return tuple(
        Trip(
            trip=i + 1,
            flags=entries.labels(flags, i),
            marked=float(trips.marked[i]),
            examined=float(trips.examined[i]),
            recaptured=float(trips.recaptured[i]),
            handled=float(trips.handled[i]),
            earlier_marks=float(trips.earlier_marks[i]),
            **{name: figure(values[i]) for name, values in columns.items()},
        )
        for i in range(size)
    )
