"""The Jolly-Seber superpopulation, with Schwarz's adjustment for fish that die between events.

Seber (1982, p. 204) and Schwarz et al. (1993), as given in Conitz (2010), equations 5 to 9.
See docs/methods/jolly-seber.md.
"""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from python_udfs import ageing, entries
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
    caution,
    conclude,
    figure,
    limits,
    log_interval,
    refusal,
    refusing_as,
    remark,
)

Z_ONE_SIDED = 1.6448536269514722  # at 5%
MANY_MISSED = 0.125  # of the total; more than ageing or chance will often feign
MANY_EVENTS = 9  # from which the last interval alone is too short to show arrivals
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
    # An event at which nothing was caught is no event: the formulas would find no fish there.
    data, numbers, remarks = read_histories(histories, counts).with_a_catch()
    tally = data.tally()
    events = event_table(tally, numbers)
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
        flags = _flags(tally, fit)
        columns = {**fit._asdict(), **_standard_errors(tally, fit)}
    columns |= {"caught_again": tally.caught_again[:-1], "missed": tally.missed[:-1]}
    columns = {name: padded(values, size) for name, values in columns.items()}
    for name in ("missed", "marked_alive", "abundance", "abundance_se", "entries", "entries_se"):
        columns[name][0] = np.nan  # nothing was marked before the first event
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
        *entries.caveats(_flags(tally, fit), "event", numbers),
        *spread.cautions(),
        *entries.late_start("event", estimate, spread.sd, full.estimate or estimate),
        *_season_cautions(data, fit, numbers),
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


def _last_entries(statistics: Array) -> Array:
    """The entries after the last event but one, if survival was as in the interval before."""
    tally = Tally(*statistics)
    fit = _fit(tally)
    n, m, released, _, _ = (statistic[..., -2] for statistic in tally)
    survival = np.minimum(fit.survival[..., -1], 1)
    marks, fish = fit.marked_alive[..., -1] - m + released, fit.abundance[..., -1] - n + released
    diluted = marks * (tally.caught[..., -1] + 1) / (tally.recaptured[..., -1] + 1)
    return np.asarray((diluted - fish) * survival * entries.gross_factor(survival))


def _season_cautions(data: Histories, fit: _Fit, numbers: list[int]) -> list[Caveat]:
    total = float(fit.gross_entries.sum())
    cautions = ageing.cautions(ageing.in_histories(data), total, float(fit.abundance[1:].max()))
    missed, variance = _with_variance(_last_entries, data)
    # Marks that die of age grow scarce just as if new fish had come.
    aged = any(one.code == "survival_falls" for one in cautions)
    clear = not aged and missed > max(entries.MATERIAL * total, Z_ONE_SIDED * np.sqrt(variance))
    if clear or missed > MANY_MISSED * total:
        words = (
            f"About {missed:,.0f} fish seem to have arrived between events {numbers[-2]} and "
            f"{numbers[-1]}. Jolly-Seber counts none after event {numbers[-2]}, so they and any "
            "later fish are left out."
        )
        return [*cautions, caution("still_arriving", words)]
    if len(numbers) >= MANY_EVENTS:
        entering = np.append(fit.entries * entries.gross_factor(fit.survival), missed)
        cautions += entries.still_arriving("event", entering, np.ones(len(entering)), total)
    return cautions


def _with_variance(fish: Callable[[Array], Array], data: Histories) -> tuple[float, float]:
    """A function of the statistics, and its variance with the count of each history as Poisson."""
    statistics, nudge = np.array(data.tally())[:, None, :], 1e-4 * data.indicators()
    slope = (fish(statistics + nudge) - fish(statistics - nudge)) / 2e-4
    return float(fish(statistics)[0]), float(data.fish @ slope**2)


def _delta_method(total: Callable[[Array], Array], data: Histories) -> Estimate:
    """A total's SE, less the variance of the run itself."""
    estimate, variance = _with_variance(total, data)
    handled = float(data.fish.sum())
    estimate = max(estimate, handled)
    se = figure(float(np.sqrt(variance - estimate)))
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
    carried = (fit.abundance + (tally.released - tally.caught)[:-1])[:-1]
    # The last event's recaptures enter no formula but through r and z.
    return [
        entries.few_marks(
            "few recaptures",
            tally.recaptured,
            (position > 0) & (position < size - 1),
            "Only {figures} marked fish were recaptured at {events}.",
        ),
        entries.few_marks(
            "few caught again",
            tally.caught_again,
            position < size - 1,
            "Only {figures} of the fish released at {events} were caught again.",
        ),
        *entries.impossible_rates(fit.abundance, fit.survival, fit.entries, carried, size),
    ]
