"""The fish expected with each first and last capture, given arrivals, lifetimes and catches.

Time runs from 0 at the first event to 1 at the last. See docs/methods/stream-life.md.
"""

import itertools
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaincc

from python_udfs.histories import Histories
from python_udfs.inputs import Array
from python_udfs.newton import Minimum, minimise

# The parameters: log of the mean life, ageing (see `life_cv`), the change in log life over the
# study, the arrival curve's level, slope, bend and bumps, then each event's log-odds of capture.
LIFE, AGEING, DRIFT, LEVEL, SLOPE, BEND, BUMPS = range(7)
MOST_BUMPS = 11
LEAST_LIFE_CV = 0.1  # lives more alike than this would slip between the nodes
LEAST_BEND = 0.5  # a bell whose SD is the length of the study
# The penalties, as SDs of normal priors. They settle what the recaptures leave open.
BUMP_SD = 0.5
CAPTURE_SD = 0.7
DRIFT_SD = 0.3
USUAL_AGEING, AGEING_SD = 0.8, 1.5
USUAL_LIFE, LIFE_SD = 0.5, 2.0
# Arrivals are summed this far beyond each end of the study, in steps that lengthen.
BEYOND = np.array([0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0])
LONGEST_STEP = 0.1
CLOSE_ENOUGH = 1e-4  # in log-likelihood: a hundredth of an SE
_NUDGE = 1e-7
_TINY = 1e-12  # fish, so that no history is impossible


class Run(NamedTuple):
    """What a set of parameters says of the fish. Sets run along the first axis."""

    arrivals: Array  # at each node
    alive: Array  # b x d: arrived between events b - 1 and b, and alive at event d
    capture: Array


class Model:
    """Poisson counts of fish by first and last capture, and of their fates in between."""

    def __init__(self, data: Histories, times: Array) -> None:
        size = len(times)
        self.times, self.tally = times, data.tally()
        self.nodes, self.weights = _nodes(times)
        self.centers = np.linspace(0, 1, min(size, MOST_BUMPS))
        self.curve = self.basis(self.nodes)
        self.captures = slice(BUMPS + len(self.centers), None)
        self.age = np.maximum(times - self.nodes[:, None], 0)
        self.interval = np.searchsorted(times, self.nodes) == np.arange(size)[:, None]
        self.pairs = np.triu_indices(size)
        self.lost = 1 - self.tally.released / self.tally.caught

        seen = data.codes > 0
        first, last = seen.argmax(axis=1), size - 1 - seen[:, ::-1].argmax(axis=1)
        ends = np.zeros((2, size, size))
        np.add.at(ends, ((data.codes == 2).any(axis=1).astype(int), first, last), data.fish)
        between = (first[:, None] < np.arange(size)) & (np.arange(size) < last[:, None])
        self.known_alive = data.fish @ between
        fates = data.fish @ (between & seen), self.tally.missed
        self.observed = np.concatenate([*ends[:, *self.pairs], *fates])
        self.prior_mean, self.penalty = self._prior()
        self.lower = np.full(len(self.prior_mean), -np.inf)
        self.lower[[AGEING, BEND]] = 0, LEAST_BEND

    def basis(self, times: Array) -> Array:
        """The terms of the log arrival rate: a bell, and bumps that let it lean or split."""
        bumps = np.exp(-np.square((times - self.centers[:, None]) / self.centers[1]))
        return np.vstack([np.ones_like(times), times - 0.5, -np.square(times - 0.5), bumps])

    def peak(self, point: Array) -> float:
        """The time at which fish arrive fastest."""
        times = np.arange(self.nodes[0], self.nodes[-1], 0.002)
        return float(times[np.argmax(point[LEVEL : self.captures.start] @ self.basis(times))])

    def arrivals(self, parameters: Array) -> Array:
        """The fish that arrive at each node."""
        return self.weights * np.exp(parameters[:, LEVEL : self.captures.start] @ self.curve)

    def lives(self, parameters: Array) -> Array:
        """The mean life of the fish that arrive at each node."""
        season = np.clip(self.nodes, 0, 1) - 0.5
        return np.asarray(np.exp(parameters[:, [LIFE]] + parameters[:, [DRIFT]] * season))

    def run(self, parameters: Array) -> Run:
        """The fish, before any is caught."""
        arrivals = self.arrivals(parameters)
        alive = np.empty((len(parameters), len(self.times), len(self.times)))
        # Most nudged sets share their lifetimes, which are the slow part.
        kinds = [tuple(row) for row in np.nan_to_num(parameters[:, :LEVEL]).tolist()]
        for kind in set(kinds):
            rows = [i for i, other in enumerate(kinds) if other == kind]
            shape, life = life_cv(kind[AGEING]) ** -2, self.lives(np.array([kind])).T
            surviving = gammaincc(shape, shape * self.age / life) * (self.age > 0)
            alive[rows] = (self.interval * arrivals[rows, None, :]) @ surviving
        return Run(arrivals, alive, expit(parameters[:, self.captures]))

    def unseen_shares(self, parameters: Array) -> Array:
        """Of all fish, those that died before the first event and that came after the last."""
        arrivals, alive, _ = self.run(parameters)
        before = np.maximum(arrivals[:, self.nodes < 0].sum(axis=1) - alive[:, 0, 0], 0)
        after = arrivals[:, self.nodes > 1].sum(axis=1)
        return np.asarray(np.column_stack([before, after]) / arrivals.sum(axis=1)[:, None])

    def abundance(self, run: Run) -> Array:
        """The fish alive at each event, less those killed at earlier ones."""
        return np.asarray((run.alive * _products(1 - run.capture * self.lost)).sum(axis=1))

    def expected(self, parameters: Array) -> Array:
        """The counterpart of `observed`: released at last, lost at last, caught and missed."""
        _, alive, p = self.run(parameters)
        freed, spared = p * (1 - self.lost), 1 - p * self.lost
        unseen = _products(1 - p)
        # First caught at f and alive at d; then, of those alive at l, the ones caught again.
        marked = (unseen.swapaxes(1, 2) @ alive) * p[:, :, None]
        next_caught = np.triu(np.roll(unseen, -1, axis=1), 1) * p[:, None, :]
        next_caught[:, -1] = 0
        gone = np.maximum(marked - marked @ next_caught.swapaxes(1, 2), 0)
        reaching = (1 - self.lost)[:, None] * np.roll(_products(spared), -1, axis=1) * p[:, None, :]
        reaching = np.where(np.eye(len(self.times), dtype=bool), 1, reaching)
        released, lost = gone * reaching * (1 - self.lost), marked * reaching * self.lost
        fates = self.known_alive * freed / spared, self.known_alive * (1 - p) / spared
        cells = [released[:, *self.pairs], lost[:, *self.pairs], *fates]
        return np.concatenate(cells, axis=1) + _TINY

    def __call__(self, point: Array) -> tuple[float, Array, Array]:
        """Half the penalised deviance, its gradient, and the expected information."""
        fish, slopes = differenced(self.expected(nudged(point)))
        pull = self.penalty @ (point - self.prior_mean)
        value = float(self._misfit(fish) + pull @ (point - self.prior_mean) / 2)
        gradient = slopes @ (1 - self.observed / fish) + pull
        information = (slopes / fish) @ slopes.T + self.penalty
        return value if np.isfinite(value) else np.inf, gradient, information

    def maximise(self) -> Minimum:
        """Start from the best point of a coarse grid, with arrivals shaped like the catch."""
        new = self.tally.caught - self.tally.recaptured
        middle = np.average(self.times, weights=new)
        bend = 0.5 / (np.average(np.square(self.times - middle), weights=new) + 0.01)
        grid = np.tile(self.prior_mean, (24, 1))
        choices = itertools.product((0.1, 0.25, 0.6, 1.5), (-5.0, -4.0, -3.0, -2.0, -1.0, 0.5))
        for row, (life, odds) in zip(grid, choices, strict=True):
            peak = middle - min(life, 0.6) / 2
            row[[LIFE, SLOPE, BEND]] = np.log(life), 2 * bend * (peak - 0.5), bend
            row[self.captures] = odds
        handled = self.expected(grid)[:, : 2 * len(self.pairs[0])].sum(axis=1)
        grid[:, LEVEL] = np.log(new.sum() / handled)
        start = grid[np.argmin(np.nan_to_num(self._misfit(self.expected(grid)), nan=np.inf))]
        return minimise(self, start, self.lower, CLOSE_ENOUGH)

    def _misfit(self, fish: Array) -> Array:
        logs = np.log(np.maximum(self.observed, _TINY) / fish)
        return np.asarray((fish - self.observed + self.observed * logs).sum(axis=-1))

    def _prior(self) -> tuple[Array, Array]:
        size = len(self.times)
        sds = [LIFE_SD, AGEING_SD, DRIFT_SD, np.inf, np.inf, np.inf]
        sds += [BUMP_SD] * len(self.centers) + [CAPTURE_SD] * size
        mean, penalty = np.zeros(len(sds)), np.diag(np.array(sds) ** -2)
        mean[[LIFE, AGEING]] = np.log(USUAL_LIFE), USUAL_AGEING
        # Capture is drawn toward its own mean over the events, whatever that is.
        penalty[self.captures, self.captures] -= CAPTURE_SD**-2 / size
        return mean, penalty


def life_cv(ageing: float) -> float:
    """1 with no ageing, and never more: an old spawner is no safer than a fresh one."""
    return float(LEAST_LIFE_CV + (1 - LEAST_LIFE_CV) * np.exp(-ageing))


def nudged(point: Array) -> Array:
    """The point, and then the point with each parameter moved a little in turn."""
    return np.vstack([point, point + _NUDGE * np.eye(len(point))])


def differenced(values: Array) -> tuple[Array, Array]:
    """The values at a point and their slopes, from the values at its `nudged` sets."""
    return values[0], (values[1:] - values[0]) / _NUDGE


def _products(chances: Array) -> Array:
    """i x j: the product of the chances from event i up to, but not at, event j; 0 if j < i."""
    logs = np.log(np.maximum(chances, _TINY))
    before = np.cumsum(logs, axis=1) - logs
    return np.asarray(np.triu(np.exp(before[:, None, :] - before[:, :, None])))


def _nodes(times: Array) -> tuple[Array, Array]:
    """Gauss-Legendre points and weights for the day of arrival, in steps that end at events."""
    inside = [
        np.linspace(start, end, int(np.ceil((end - start) / LONGEST_STEP - 1e-6)) or 1, False)
        for start, end in itertools.pairwise(times)
    ]
    edges = np.concatenate([-BEYOND[::-1], *inside, [1], 1 + BEYOND])
    half = np.diff(edges)[:, None] / 2
    points, weights = np.array([-(0.6**0.5), 0, 0.6**0.5]), np.array([5, 8, 5]) / 9
    return (edges[:-1, None] + half * (1 + points)).ravel(), (half * weights).ravel()
