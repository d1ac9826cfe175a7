"""The POPAN form of the Jolly-Seber model, by maximum likelihood.

Survival per unit of time and the chance of capture are constant; entry is free at each event.
See docs/methods/popan.md.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc, loggamma

from python_udfs import ageing, entries
from python_udfs.histories import Tally, Texts, read_histories
from python_udfs.inputs import Array, NotEstimable, Numbers
from python_udfs.newton import Minimum, minimise
from python_udfs.results import Caveat, Popan, PopanEvent
from python_udfs.verdict import (
    caution,
    conclude,
    figure,
    limits,
    log_interval,
    naming,
    refusing_as,
    remark,
)

Complex = NDArray[np.inexact[Any]]

MOST_EVENTS = 60
FEWEST_RECAPTURES = 20
FEWEST_AN_EVENT = 5  # on average, since each event has its own entry to estimate
MISFIT = 0.01
LATE_START = 0.25  # of the net total, present at the first event
VERY_LATE_START = 0.45  # from which a tenth or more of the run has died unseen
# The parameters: deaths per mean interval, log-odds of being missed, log of the fish never
# caught, then a weight of entry for each event.
LOWER = (0.0, -12.0, -7.0)
_TINY = 1e-30  # an imaginary step this small gives derivatives without rounding error


class _Population(NamedTuple):
    survival: Complex  # over each interval
    capture: Complex
    unseen: Complex
    entering: Complex  # shares of the net total
    gross: Complex  # the same, with the fish that died before any event could see them


class _Model:
    def __init__(self, tally: Tally, intervals: Array) -> None:
        self.tally, self.intervals = tally, intervals / intervals.mean()
        self.first_caught = tally.caught - tally.recaptured
        self.handled = float(self.first_caught.sum())

    def population(self, parameters: Complex) -> _Population:
        """Parameters run along the last axis, so that many sets are evaluated at once."""
        deaths = parameters[..., :1] * self.intervals
        entering = parameters[..., 3:] / parameters[..., 3:].sum(axis=-1, keepdims=True)
        factor = np.where(deaths.real > 1e-8, deaths / -np.expm1(-deaths), 1 + deaths / 2)
        gross = np.concatenate([entering[..., :1], entering[..., 1:] * factor], axis=-1)
        capture = 1 / (1 + np.exp(parameters[..., 1]))
        return _Population(np.exp(-deaths), capture, np.exp(parameters[..., 2]), entering, gross)

    def loss(self, parameters: Complex) -> Complex:
        """The negative log-likelihood."""
        phi, p, unseen, entering, _ = self.population(parameters)
        _, m, released, r, z = self.tally
        total = loggamma(self.handled + unseen + 1) - loggamma(unseen + 1)
        total += m.sum() * np.log(p) + z.sum() * np.log(1 - p) + np.log(phi) @ (r + z)[:-1]
        never_again = np.ones_like(p)
        for i in reversed(range(len(m) - 1)):
            never_again = 1 - phi[..., i] * (1 - (1 - p) * never_again)
            if released[i] > r[i]:
                total += (released[i] - r[i]) * np.log(never_again)
        unmarked, seen = np.zeros_like(p), np.zeros_like(p)
        for i, fish in enumerate(self.first_caught):
            unmarked = entering[..., i] + (unmarked * (1 - p) * phi[..., i - 1] if i else 0)
            seen = seen + unmarked * p
            if fish > 0:
                total += fish * np.log(unmarked * p)
        # Only the ratios of the weights matter; the last term pins their sum and moves nothing.
        pin = self.handled * (parameters[..., 3:].sum(axis=-1) - 1) ** 2
        return np.asarray(pin - total - unseen * np.log(1 - seen))

    def __call__(self, point: Array) -> tuple[float, Array, Array]:
        unit, step = np.eye(len(point)), 1e-6
        around = np.vstack([point, point + step * unit])
        values = self.loss(around[:, None, :] + 1j * _TINY * unit)
        gradients = values.imag / _TINY
        hessian = (gradients[1:] - gradients[0]) / step
        value = float(self.loss(point[None])[0])
        return value if np.isfinite(value) else np.inf, gradients[0], (hessian + hessian.T) / 2

    def maximise(self) -> Minimum:
        """Start from the best point of a coarse grid."""
        weights = (self.first_caught + 0.5) / (self.first_caught + 0.5).sum()
        grid = np.array(
            [
                [deaths, missed, np.log(self.handled) + missed + shift, *weights]
                for deaths in (0.1, 0.4, 1.0, 2.0)
                for missed in np.arange(-2.0, 7.0)
                for shift in (-2.0, -1.3, -0.6, 0.0)
            ]
        )
        start = grid[np.argmin(np.nan_to_num(self.loss(grid), nan=np.inf))]
        return minimise(self, start, np.concatenate([LOWER, np.zeros(len(weights))]))


@refusing_as(Popan)
def popan(histories: Texts, counts: Numbers, *, intervals: Numbers = None) -> Popan:
    """The fish present at one event or more, and the gross total that adds those between."""
    data = read_histories(histories, counts)
    tally = data.tally()
    if not tally.recaptured.any():
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    if np.count_nonzero(tally.caught) < 3:
        raise NotEstimable("POPAN needs three or more events at which fish were caught.")
    if len(tally.caught) > MOST_EVENTS:
        raise NotEstimable(f"POPAN takes at most {MOST_EVENTS} events. Pool them, as by week.")
    spacing = _read_intervals(intervals, len(tally.caught) - 1)
    model = _Model(tally, spacing)
    fit = model.maximise()
    covariance = fit.covariance()
    if covariance is None or not fit.converged:
        raise NotEstimable("The recaptures are too few to tell survival from capture.")

    # The delta method, for the net total, the gross total, survival and capture.
    nudged = fit.point + 1j * _TINY * np.eye(len(fit.point))
    near = model.population(nudged)
    totals = model.handled + near.unseen
    daily = np.exp(-nudged[:, 0] / spacing.mean())
    derived = np.array([totals, totals * near.gross.sum(axis=-1), daily, near.capture])
    net, gross, survival, capture = derived.real[:, 0].tolist()
    slopes = derived.imag / _TINY
    se, gross_se, survival_se, capture_se = np.sqrt(np.diag(slopes @ covariance @ slopes.T))

    # How many fish came and died between events is a further matter of chance.
    gross_se = np.sqrt(gross_se**2 + gross * (gross - net) / net)
    low, high = log_interval(net, se, model.handled)
    gross_limits = limits(gross, *log_interval(gross, gross_se, model.handled), model.handled)
    fitted = _Population(*(values.real[0] for values in near))
    result = Popan(
        estimate=net,
        se=se,
        ci_low=low,
        ci_high=high,
        fish_handled=model.handled,
        gross_estimate=figure(gross),
        gross_se=figure(gross_se),
        gross_ci_low=gross_limits[0],
        gross_ci_high=gross_limits[1],
        survival=figure(survival),
        survival_se=figure(survival_se) if fit.free[0] else None,
        capture_probability=figure(capture),
        capture_probability_se=figure(capture_se),
        events=_events(tally, fitted, net),
    )
    words = f"With the fish that came and died between events, the total is {gross:,.0f}."
    most_alive = max(event.abundance for event in result.events)
    caveats = [
        *_cautions(tally, fitted),
        *ageing.cautions(ageing.in_histories(data), gross, most_alive),
        *entries.still_arriving("event", net * fitted.gross[1:].real, spacing, gross),
        remark("gross_total", words),
    ]
    if fitted.entering[0] > LATE_START:
        words = (
            f"{fitted.entering[0]:.0%} of the fish were there by the first event, and any that "
            "died before it are in neither total."
        )
        late = fitted.entering[0] > VERY_LATE_START
        caveats.append(
            caution("sampling_began_late", words) if late else remark("present_at_start", words)
        )
    return conclude(result, caveats)


def _read_intervals(intervals: Numbers, expected: int) -> Array:
    if intervals is None:
        return np.ones(expected)
    spacing = np.array(intervals, dtype=float)
    if len(spacing) != expected or not np.all((spacing > 1e-6) & (spacing < 1e9)):
        raise NotEstimable(f"{expected + 1} events need {expected} intervals, each above zero.")
    return spacing


def _events(tally: Tally, fitted: _Population, net: float) -> tuple[PopanEvent, ...]:
    events, survivors = [], 0.0
    for i, survival in enumerate([*fitted.survival, 0.0]):
        entering = net * float(fitted.entering[i])
        events.append(
            PopanEvent(
                event=i + 1,
                caught=float(tally.caught[i]),
                abundance=survivors + entering,
                entries=entering,
                gross_entries=net * float(fitted.gross[i]),
            )
        )
        survivors = float((survivors + entering - tally.caught[i] + tally.released[i]) * survival)
    return tuple(events)


def _cautions(tally: Tally, fitted: _Population) -> list[Caveat]:
    cautions = []
    needed = max(FEWEST_RECAPTURES, FEWEST_AN_EVENT * (len(tally.caught) - 1))
    if tally.recaptured.sum() < needed:
        words = (
            f"Recaptures number only {tally.recaptured.sum():.0f}; with fewer than "
            f"{needed} over {len(tally.caught)} events the estimate may be badly biased."
        )
        cautions.append(caution("few_recaptures", words))
    if fitted.survival.min() > 0.9999:
        words = "The fit ends on a boundary, with no deaths, so the SE is too small."
        cautions.append(caution("fit_on_boundary", words))
    if fitted.capture > 0.999 or fitted.unseen < 0.01:
        words = "The fit ends on a boundary, with no fish missed, so the SE is too small."
        cautions.append(caution("fit_on_boundary", words))
    if not tally.caught.all():
        empty = naming("event", "events", (np.flatnonzero(tally.caught == 0) + 1).tolist())
        words = f"No fish were caught at {empty}; leave out any that was not fished."
        cautions.append(caution("empty_event", words))
    if _fit_p(tally, fitted) <= MISFIT:
        words = (
            "Recaptures vary among events more than constant survival and capture allow; "
            "Jolly-Seber assumes neither."
        )
        cautions.append(caution("poor_fit", words))
    return cautions


def _fit_p(tally: Tally, fitted: _Population) -> float:
    """A rough Pearson test of each event's recaptures against the marks expected to be alive."""
    newly_marked = tally.released - tally.recaptured
    alive, chi_square, cells = 0.0, 0.0, 0
    for i, survival in enumerate(fitted.survival):
        alive = float((alive + newly_marked[i]) * survival)
        expected = alive * float(fitted.capture)
        if expected >= 2:
            chi_square += (tally.recaptured[i + 1] - expected) ** 2 / expected
            cells += 1
    return float(chdtrc(cells - 1, chi_square)) if cells > 1 else 1.0
