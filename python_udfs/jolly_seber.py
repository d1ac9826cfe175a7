"""The Jolly-Seber superpopulation, with Schwarz's adjustment for fish that die between events.

Seber (1982, p. 204) and Schwarz et al. (1993), as given in Conitz (2010), equations 5 to 9.
See docs/methods/jolly-seber.md.
"""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from python_udfs import entries
from python_udfs.entries import Flag, padded
from python_udfs.histories import Histories, Tally, Texts, read_histories
from python_udfs.inputs import (
    DEFAULT_REPLICATES,
    DEFAULT_SEED,
    Array,
    NotEstimable,
    Numbers,
    generator,
)
from python_udfs.resampling import bootstrap
from python_udfs.results import Caveat, Estimate, JollySeber, JollySeberEvent
from python_udfs.verdict import (
    FEW_MARKS,
    conclude,
    figure,
    limits,
    log_interval,
    naming,
    refusal,
    refusing_as,
    remark,
)

FALLS_SHORT = (
    "The customary sum misses some fish of the first event; if it was fished as hard as the "
    "second, the full estimate is {:,.0f} (95% interval {:,.0f} to {:,.0f})."
)


class _Fit(NamedTuple):
    """Estimates for events 1 to s - 1, and for the s - 2 intervals between those."""

    marked_alive: Array
    abundance: Array
    survival: Array
    entries: Array
    gross_entries: Array


@refusing_as(JollySeber)
def jolly_seber(
    histories: Texts,
    counts: Numbers,
    *,
    replicates: int = DEFAULT_REPLICATES,
    seed: int = DEFAULT_SEED,
) -> JollySeber:
    """All fish that entered up to the last event but one, with a bootstrap of the histories."""
    data = read_histories(histories, counts)
    # An event at which nothing was caught is no event: the formulas would find no fish there.
    fished = data.codes.any(axis=0)
    numbers = (np.flatnonzero(fished) + 1).tolist()
    data = data.of_events(np.flatnonzero(fished).tolist())
    tally = data.tally()
    events = event_table(tally, numbers)
    remarks = []
    if not fished.all():
        empty = naming("event", "events", (np.flatnonzero(~fished) + 1).tolist())
        words = f"No fish were caught at {empty}, which the estimate passes over."
        remarks.append(remark("event_passed_over", words))
    try:
        result, cautions = _superpopulation(data, tally, numbers, replicates, seed)
        if result.full_ci_high is not None:
            full = result.full_estimate, result.full_ci_low, result.full_ci_high
            remarks.append(remark("full_estimate", FALLS_SHORT.format(*full)))
        return conclude(dataclasses.replace(result, events=events), cautions + remarks)
    except NotEstimable as reason:
        return JollySeber(events=events, **refusal(reason))


def event_table(tally: Tally, numbers: list[int]) -> tuple[JollySeberEvent, ...]:
    """The statistics, estimates and analytic SEs of each event; None where there is none."""
    size = len(numbers)
    with np.errstate(all="ignore"):
        fit = _fit(tally)
        columns = {**fit._asdict(), **_standard_errors(tally, fit)}
    columns |= {"caught_again": tally.caught_again[:-1], "missed": tally.missed[:-1]}
    columns = {name: padded(values, size) for name, values in columns.items()}
    for name in ("missed", "marked_alive", "abundance", "abundance_se", "entries", "entries_se"):
        columns[name][0] = np.nan  # nothing was marked before the first event
    flags = _flags(tally, fit)
    return tuple(
        JollySeberEvent(
            event=number,
            caught=float(tally.caught[i]),
            recaptured=float(tally.recaptured[i]),
            released=float(tally.released[i]),
            flags=entries.labels(flags, i),
            **{name: figure(values[i]) for name, values in columns.items()},
        )
        for i, number in enumerate(numbers)
    )


def _superpopulation(
    data: Histories, tally: Tally, numbers: list[int], replicates: int, seed: int
) -> tuple[JollySeber, list[Caveat]]:
    if not tally.recaptured.any():
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    if len(numbers) < 3:
        raise NotEstimable("Jolly-Seber needs three or more events at which fish were caught.")
    fit = _fit(tally)
    broken = np.flatnonzero(~np.isfinite(fit.gross_entries))
    if broken.size:
        raise NotEstimable(
            f"No fish marked at or before event {numbers[broken[0]]} was seen after it, so "
            "survival to the next event cannot be estimated. Pooling events may help."
        )
    estimate, handled = float(fit.gross_entries.sum()), float(data.fish.sum())
    rng, indicators = generator(replicates, seed), data.indicators()

    def draw(size: int) -> Array:
        fish = rng.multinomial(round(handled), data.fish / handled, size)
        return _total(fish.astype(float) @ indicators)

    spread = bootstrap(draw, replicates, width=max(len(data.fish), 5 * len(numbers)))
    analytic, full = (_delta_method(total, data) for total in (_total, _full_total))
    result = JollySeber(
        estimate=estimate,
        se=spread.sd,
        ci_low=spread.low,
        ci_high=spread.high,
        fish_handled=handled,
        undefined_share=spread.undefined_share,
        analytic_se=analytic.se,
        analytic_ci_low=analytic.ci_low,
        analytic_ci_high=analytic.ci_high,
        full_estimate=full.estimate,
        full_se=full.se,
        full_ci_low=full.ci_low,
        full_ci_high=full.ci_high,
    )
    return result, [
        *entries.cautions(_flags(tally, fit), "event", numbers),
        *spread.cautions(),
        *entries.late_start("event", estimate, spread.sd, full.estimate or estimate),
    ]


def _fit(tally: Tally) -> _Fit:
    n, m, released, r, z = (statistic[..., :-1] for statistic in tally)
    marked_alive = m + (released + 1) * z / (r + 1)
    abundance = (n + 1) * marked_alive / (m + 1)
    survival = marked_alive[..., 1:] / (marked_alive - m + released)[..., :-1]
    net = abundance[..., 1:] - survival * (abundance - n + released)[..., :-1]
    return _Fit(
        marked_alive, abundance, survival, net, entries.gross_entries(abundance, survival, net)
    )


def _total(statistics: Array) -> Array:
    return np.asarray(_fit(Tally(*statistics)).gross_entries.sum(axis=-1))


def _full_total(statistics: Array) -> Array:
    """With every fish of the first event, taking them to be as catchable as at the second."""
    tally = Tally(*statistics)
    fit = _fit(tally)
    first = tally.caught[..., 0] * fit.abundance[..., 1] / tally.caught[..., 1]
    shortfall = entries.first_event_shortfall(first, fit.survival)
    return np.asarray(fit.gross_entries.sum(axis=-1) + shortfall)


def _delta_method(total: Callable[[Array], Array], data: Histories) -> Estimate:
    """A total's SE with the count of each history as Poisson, less the variance of the run."""
    statistics, nudge = np.array(data.tally())[:, None, :], 1e-4 * data.indicators()
    slope = (total(statistics + nudge) - total(statistics - nudge)) / 2e-4
    handled = float(data.fish.sum())
    estimate = max(float(total(statistics)[0]), handled)
    se = figure(float(np.sqrt(data.fish @ slope**2 - estimate)))
    if se is None:
        return Estimate()
    low, high = limits(estimate, *log_interval(estimate, se, handled), handled)
    return Estimate(estimate=estimate, se=se, ci_low=low, ci_high=high)


def _standard_errors(tally: Tally, fit: _Fit) -> dict[str, Array]:
    """Jolly's large-sample variances, as FSA's mrOpen has them from Pollock et al. (1990)."""
    n, m, released, r, _ = (statistic[:-1] for statistic in tally)
    marks, total, phi, net, _ = fit
    at_large = marks - m + released
    returns = 1 / r - 1 / released
    # What an event adds to the relative variance as the end, and as the start, of an interval.
    ending = ((marks - m) * at_large / marks**2 * returns)[1:]
    starting = ((marks - m) / at_large * returns)[:-1]
    marked_share = (total - n) * (total - marks) / m
    abundance = total * (total - n) * at_large / marks * returns + marked_share
    survival = phi**2 * (ending + starting + (1 - phi) / marks[1:])
    deaths = ((total - n) * (total - marks) / (total * at_large))[:-1] * (1 - phi)
    entering = (
        net**2 * ending
        + starting * (phi * (released * (total - marks) / marks)[:-1]) ** 2
        + deaths * (total[1:] - net)
        + marked_share[1:]
        + phi**2 * marked_share[:-1]
    )
    return {
        "abundance_se": np.sqrt(abundance),
        "survival_se": np.sqrt(survival),
        "entries_se": np.sqrt(entering),
    }


def _flags(tally: Tally, fit: _Fit) -> list[Flag]:
    size = len(tally.caught)
    position = np.arange(size)
    # The last event's recaptures enter no formula but through r and z.
    return [
        Flag(
            "few_recaptures",
            "few recaptures",
            (tally.recaptured <= FEW_MARKS) & (position > 0) & (position < size - 1),
            f"Only {FEW_MARKS} or fewer marked fish were recaptured at {{}}.",
        ),
        Flag(
            "few_recaptures",
            "few caught again",
            (tally.caught_again <= FEW_MARKS) & (position < size - 1),
            f"Only {FEW_MARKS} or fewer of the fish released at {{}} were caught again.",
        ),
        *entries.impossible_rates(
            padded(fit.survival, size), np.where(position > 0, padded(fit.entries, size), np.nan)
        ),
    ]
