"""The likelihood of the stratified two-sample model that SPAS fits (Plante et al. 1998).

The marks m[i, j] and the unmarked fish u[j] are Poisson, with means theta[i, j] and
sum_i odds[i] theta[i, j], where odds[i] is the unmarked fish for each marked one in marking
stratum i. Given the odds, the best theta is m[i, j] / (1 + odds[i] d[j]) for one number d[j] in
each recovery stratum, so the search is over the odds alone.
"""

import numpy as np
from numpy.typing import NDArray

from python_udfs.inputs import Array
from python_udfs.newton import Minimum, minimise
from python_udfs.strata import Strata


class Likelihood:
    """Half the deviance of a table, as a function of the odds."""

    def __init__(self, table: Strata) -> None:
        self.marks, self.unmarked = table.recoveries, table.unmarked

    def maximise(self, start: Array | None = None) -> Minimum:
        """The fit nearest `start`, which is by default the least-squares solution."""
        if start is None:
            weight = 1 / np.sqrt(self.marks.sum(axis=0) + 1)
            solution = np.linalg.lstsq((self.marks * weight).T, self.unmarked * weight, rcond=None)
            start = np.maximum(solution[0], 0.05 * self.unmarked.sum() / self.marks.sum())
        return minimise(self, start, np.zeros(len(start)))

    def maximise_from_boundary(self, stratum: int) -> Minimum:
        """The fit nearest the best one that has every fish of this stratum marked."""
        held = np.arange(len(self.marks)) == stratum

        def holding(odds: Array) -> tuple[float, Array, Array]:
            value, gradient, hessian = self(odds)
            return value, np.where(held, 0.0, gradient), hessian

        start = np.where(held, 0.0, self.unmarked.sum() / self.marks.sum())
        return self.maximise(minimise(holding, start, np.zeros(len(start))).point)

    def __call__(self, odds: Array) -> tuple[float, Array, Array]:
        """The value, gradient and Hessian."""
        top = int(odds.argmax())
        if odds[top] <= 0:
            return np.inf, odds, np.diag(odds)
        d, floored = self._solve(odds)
        divisor, rest = 1 + odds[:, None] * d, np.where(self.unmarked > 0, 1 - d, 1.0)
        theta = self.marks / divisor
        value = float(np.sum(self.marks * np.log(divisor)) + self.unmarked @ np.log(rest))
        cross = theta / divisor
        curve = odds**2 @ cross + self.unmarked / rest**2
        inner = ~floored & (self.unmarked > 0)
        gradient = theta @ d
        hessian = (cross[:, inner] / curve[inner]) @ cross[:, inner].T - np.diag(cross @ d**2)
        if floored.any():  # there d = -1 / odds[top], and moves with it
            surplus = (odds @ theta - self.unmarked / rest)[floored].sum()
            pull = cross[:, floored].sum(axis=1) / odds[top] ** 2
            gradient[top] += surplus / odds[top] ** 2
            hessian[top] += pull
            hessian[:, top] += pull
            hessian[top, top] -= (curve[floored].sum() / odds[top] + 2 * surplus) / odds[top] ** 3
        return value, gradient, hessian

    def chi_square(self, odds: Array) -> float:
        """Pearson's statistic over the recoveries and the unmarked fish."""
        d, floored = self._solve(odds)
        theta = self.marks / (1 + odds[:, None] * d)
        unexplained = np.where(floored, self.unmarked / (1 - d) - odds @ theta, 0)
        theta[odds.argmax()] += unexplained / odds.max()
        observed = np.vstack([self.marks, self.unmarked])
        expected = np.vstack([theta, odds @ theta])
        return float(np.sum((observed - expected)[expected > 0] ** 2 / expected[expected > 0]))

    def _solve(self, odds: Array) -> tuple[Array, NDArray[np.bool_]]:
        """Find d in each recovery stratum by Newton's method within a shrinking bracket.

        d is at its floor where the marks seen cannot account for the unmarked fish, and the rest
        are put down to the most lightly marked stratum, none of whose marks happened to be seen.
        """
        column, unmarked = odds[:, None], self.unmarked
        weighted = column * self.marks
        floor = -(1 - 1e-10) / odds.max()
        at_floor = (weighted / (1 + column * floor)).sum(axis=0) * (1 - floor) - unmarked
        floored = (at_floor <= 0) & (unmarked > 0)
        fixed = floored | (unmarked == 0)
        low, high = np.full(len(unmarked), floor), np.ones(len(unmarked))
        d = np.where(floored, floor, np.where(fixed, 1.0, 0.0))
        for _ in range(60):
            divisor = 1 + column * d
            share = weighted / divisor
            predicted = np.where(fixed, 1.0, share.sum(axis=0))
            # Written so as to be linear in d when all the odds are equal.
            excess = (1 - d) - unmarked / predicted
            slope = 1 + unmarked * (column * share / divisor).sum(axis=0) / predicted**2
            step = np.where(fixed, 0.0, excess / slope)
            if np.abs(step).max() < 1e-11 * min(1.0, -floor):
                break
            low, high = np.where(step > 0, d, low), np.where(step < 0, d, high)
            d = d + step
            d = np.where(fixed | ((d >= low) & (d <= high)), d, (low + high) / 2)
        return d, floored
