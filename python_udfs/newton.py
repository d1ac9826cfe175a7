"""Newton's method with lower bounds, for the small likelihoods of this package.

These fits end on bounds and along flat ridges, and need the Hessian for their SEs. SciPy's
bounded optimisers do not use it, stop short on the ridges, and are too slow for a search over
hundreds of poolings.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from python_udfs.inputs import Array

Objective = Callable[[Array], tuple[float, Array, Array]]  # value, gradient, Hessian

MOST_STEPS = 80
SHORTEST_STEP = 1e-8


@dataclass(frozen=True)
class Minimum:
    """Where the search ended. `free` marks the parameters that are off their bounds."""

    point: Array
    value: float
    hessian: Array
    free: NDArray[np.bool_]
    converged: bool

    def covariance(self) -> Array | None:
        """The inverse Hessian, holding bounded parameters fixed; None where it is singular."""
        covariance = np.zeros_like(self.hessian)
        if not np.isfinite(self.hessian).all():
            return None
        if self.free.any():
            values, vectors = _scaled_eigen(self.hessian, self.free)
            if values.min() < 1e-9:
                return None
            covariance[np.ix_(self.free, self.free)] = (vectors / values) @ vectors.T
        return covariance


def minimise(objective: Objective, start: Array, lower: Array, enough: float = 1e-11) -> Minimum:
    """Descend to the nearest minimum of a negative log-likelihood, to within about `enough`."""
    point = np.maximum(start, lower)
    value, gradient, hessian = objective(point)
    converged = False
    for _ in range(MOST_STEPS):
        if not (np.isfinite(value) and np.isfinite(gradient).all() and np.isfinite(hessian).all()):
            break
        step = _direction(gradient, hessian, point <= lower)
        gain = -float(gradient @ step)
        if gain < enough:
            converged = True
            break
        # Stop at the first bound on the way, and land on it exactly.
        room = np.where(step < 0, (lower - point) / np.where(step < 0, step, 1), np.inf)
        length = min(1.0, float(room.min()))
        while True:
            trial = np.where(room <= length, lower, point + length * step)
            outcome = objective(trial)
            if outcome[0] <= value - 1e-4 * length * gain or length < SHORTEST_STEP:
                break
            length /= 3
        if not outcome[0] < value and not (room <= length).any():
            converged = gain < 1e-5  # no lower point within the precision of the arithmetic
            break
        point, (value, gradient, hessian) = trial, outcome
    return Minimum(point, value, hessian, point > lower, converged)


def _direction(gradient: Array, hessian: Array, at_bound: NDArray[np.bool_]) -> Array:
    """The Newton step, turned downhill where the surface curves the wrong way."""
    moving = ~(at_bound & (gradient >= 0))
    while moving.any():
        values, vectors = _scaled_eigen(hessian, moving)
        step = np.zeros_like(gradient)
        step[moving] = -vectors @ (gradient[moving] @ vectors / np.maximum(np.abs(values), 1e-10))
        blocked = at_bound & (step < 0)
        if not blocked.any():
            return step
        moving &= ~blocked
    return np.zeros_like(gradient)


def _scaled_eigen(hessian: Array, keep: NDArray[np.bool_]) -> tuple[Array, Array]:
    """Eigenvalues free of the parameters' units, and vectors V with inverse = V / values @ V.T."""
    block = hessian[keep][:, keep]
    scale = np.sqrt(np.maximum(np.abs(np.diag(block)), 1e-30))
    values, vectors = np.linalg.eigh(block / np.outer(scale, scale))
    return values, vectors / scale[:, None]
