"""Every spawner that entered, from a model in which fish arrive in a run and die of age.

After the stopover models of Pledger et al. (2009). See docs/methods/stream-life.md.
"""

import dataclasses

import numpy as np

from python_udfs.histories import Texts, read_histories
from python_udfs.inputs import Array, NotEstimable, Numbers
from python_udfs.newton import Minimum
from python_udfs.results import Caveat, StreamLife, StreamLifeEvent
from python_udfs.stream_life_checks import fit_p, profile_interval
from python_udfs.stream_life_likelihood import AGEING, BEND, Model, differenced, life_cv, nudged
from python_udfs.verdict import Z95, caution, conclude, figure, naming, refusing_as

MOST_EVENTS = 60
FEWEST_EVENTS = 4
FEWEST_RECAPTURES = 50
LOOSE_LIFE = 0.3  # the SE of the mean life, as a share of it
MISFIT = 0.01
# The share of a total that may rest on one tail of the arrival curve alone.
MOST_PROJECTED = 0.05
MOST_PROJECTED_AT_LIMIT = 0.25  # of the upper limit


@refusing_as(StreamLife)
def stream_life(histories: Texts, counts: Numbers, days: Numbers) -> StreamLife:
    """All the fish that entered, with those that came and died between or outside the events."""
    data = read_histories(histories, counts)
    dates = _read_days(days, data.codes.shape[1])
    data, numbers, remarks = data.with_a_catch()
    if not data.tally().recaptured.any():
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    if len(numbers) < 3:
        raise NotEstimable("The stream-life model needs three or more events with a catch.")
    if len(numbers) > MOST_EVENTS:
        raise NotEstimable(
            f"The stream-life model takes at most {MOST_EVENTS} events. Pool them, as by week."
        )
    dates = dates[np.array(numbers) - 1]
    model = Model(data, (dates - dates[0]) / (dates[-1] - dates[0]))
    fit = model.maximise()
    # Every parameter counts as free, since one that ends on a bound is no better known for it.
    covariance = dataclasses.replace(fit, free=np.ones_like(fit.free)).covariance()
    if covariance is None or not fit.converged:
        raise NotEstimable("The recaptures cannot tell stream life from the chance of capture.")
    low, high = profile_interval(model, fit, covariance)
    result = _result(model, fit, covariance, dates, numbers, (low.total, high.total))
    tails = _projected(*model.unseen_shares(np.array([fit.point, high.point])))
    return conclude(
        result, [*_thin_data(model, fit, result, dates), *tails, *_misfit(result.fit_p), *remarks]
    )


def _read_days(days: Numbers, events: int) -> Array:
    need = "The events need dates for the stream-life model"
    dates = np.array([] if days is None else days, dtype=float)
    if len(dates) != events:
        raise NotEstimable(f"{need}: there are {events} events and {len(dates)} dates.")
    undated = np.flatnonzero(~(np.abs(dates) < 1e9)) + 1
    if undated.size:
        raise NotEstimable(f"{need}: there is none for {naming('event', 'events', undated)}.")
    early = np.flatnonzero(np.diff(dates) < 1e-6) + 1
    if early.size:
        raise NotEstimable(f"{need}, in order: event {early[0] + 1} is not after event {early[0]}.")
    return dates


def _result(
    model: Model,
    fit: Minimum,
    covariance: Array,
    dates: Array,
    numbers: list[int],
    interval: tuple[float, float],
) -> StreamLife:
    span, around = dates[-1] - dates[0], nudged(fit.point)
    life, slopes = differenced(
        span * np.average(model.lives(around), axis=1, weights=model.arrivals(around))
    )
    run = model.run(fit.point[None])
    total = float(run.arrivals.sum())
    handled = float((model.tally.caught - model.tally.recaptured).sum())
    low, high = interval
    before, after = model.unseen_shares(fit.point[None])[0].tolist()
    rows = zip(numbers, model.tally.caught, model.abundance(run)[0], run.capture[0], strict=True)
    return StreamLife(
        estimate=max(total, handled),
        se=total * np.log(high / low) / (2 * Z95),
        ci_low=low,
        ci_high=high,
        fish_handled=handled,
        stream_life=figure(float(life)),
        stream_life_se=figure(float(np.sqrt(slopes @ covariance @ slopes))),
        stream_life_cv=life_cv(fit.point[AGEING]),
        peak_day=float(dates[0] + span * model.peak(fit.point)),
        share_before=before,
        share_after=after,
        fit_p=fit_p(model, fit, covariance),
        events=tuple(
            StreamLifeEvent(
                event=number,
                caught=float(caught),
                abundance=float(max(alive, caught)),
                capture_probability=float(chance),
            )
            for number, caught, alive, chance in rows
        ),
    )


def _thin_data(model: Model, fit: Minimum, result: StreamLife, dates: Array) -> list[Caveat]:
    """Cautions where the penalties and the shape of the curves do the work of the data."""
    cautions, recaptured = [], model.tally.recaptured.sum()
    if recaptured < FEWEST_RECAPTURES:
        words = (
            f"Recaptures number only {recaptured:.3g}; with fewer than {FEWEST_RECAPTURES} the "
            "stream life and the estimate may be badly biased."
        )
        cautions.append(caution("few_recaptures", words))
    elif len(dates) < FEWEST_EVENTS or result.fit_p is None:
        words = (
            f"The recaptures at these {len(dates)} events are too few or too alike to test the "
            "model, so the shape of the run is largely assumed."
        )
        cautions.append(caution("fit_untested", words))
    life, se, span = result.stream_life or 0.0, result.stream_life_se or 0.0, dates[-1] - dates[0]
    if life > span or se > LOOSE_LIFE * life:
        words = (
            f"Events over {span:,.0f} days do not settle the stream life, which is put at "
            f"{life:,.1f} days with an SE of {se:,.1f}."
        )
        cautions.append(caution("stream_life_uncertain", words))
    if not fit.free[BEND]:
        words = "The catches show no rise and fall of the run, so its start and end are guessed."
        cautions.append(caution("fit_on_boundary", words))
    return cautions


def _projected(shares: Array, at_limit: Array) -> list[Caveat]:
    """Cautions for the fish that no event could see: those of the estimate, or of its limit."""

    def words(end: int, fate: str) -> str:
        return (
            f"About {shares[end]:.0%} of the estimate, and {at_limit[end]:.0%} of its upper limit, "
            f"is fish that {fate} event. Nobody saw them, so their number is projected."
        )

    before, after = (shares > MOST_PROJECTED) | (at_limit > MOST_PROJECTED_AT_LIMIT)
    cautions = []
    if before:
        cautions.append(caution("sampling_began_late", words(0, "died before the first")))
    if after:
        cautions.append(caution("still_arriving", words(1, "arrived after the last")))
    return cautions


def _misfit(p: float | None) -> list[Caveat]:
    if p is None or p > MISFIT:
        return []
    shown = "below 0.001" if p < 0.001 else f"= {p:.3f}"
    words = (
        f"The recaptures do not fit a smooth run of fish with similar lives (p {shown}). The run "
        "may have come in sharp pulses, or the fish may differ in their chance of capture."
    )
    return [caution("poor_fit", words)]
