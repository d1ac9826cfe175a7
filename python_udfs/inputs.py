"""Turns what SQL passes into arrays, or says why no estimate can come of it."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = Sequence[float | None] | Array | None

DEFAULT_SEED = 20080825
DEFAULT_REPLICATES = 10_000
MOST_REPLICATES = 10_000_000
MOST_FISH = 1e8
# Apportioned counts reach us with rounding error, which must not read as a fish.
SLACK = 1e-6


class NotEstimable(Exception):
    """The data cannot give an estimate. The message becomes the note."""


def count(value: float | None, what: str) -> float:
    """One number of fish. `what` completes 'the number of ...'."""
    if value is None or np.isnan(value):
        raise NotEstimable(f"The number of {what} is not known.")
    if value < -SLACK:
        raise NotEstimable(f"The number of {what} is negative.")
    if value > MOST_FISH:
        raise NotEstimable(f"The number of {what} is too large to be a count of fish.")
    return float(value) if value > SLACK else 0.0


def counts(values: Numbers, what: str, unit: str = "sample") -> Array:
    """A list of numbers of fish, one for each `unit`."""
    if values is None or len(values) == 0:
        raise NotEstimable(f"The number of {what} is not known.")
    return np.array([count(v, f"{what} in {unit} {i}") for i, v in enumerate(values, 1)])


def same_length(unit: str, *lists: Array) -> None:
    """Refuse lists that do not describe the same samples."""
    if len({len(values) for values in lists}) > 1:
        lengths = ", ".join(str(len(values)) for values in lists)
        raise NotEstimable(f"Each list needs one number for each {unit}, but they hold {lengths}.")


def at_most(part: Array, whole: Array, problem: str) -> None:
    """Refuse a part larger than its whole. `problem` has a {} for the first place at fault."""
    over = np.flatnonzero(part > whole + SLACK)
    if over.size:
        raise NotEstimable(problem.format(over[0] + 1))


def generator(replicates: int, seed: int) -> np.random.Generator:
    """A fresh generator, so that no result depends on what was computed before it."""
    if not 2 <= replicates <= MOST_REPLICATES:
        raise NotEstimable(f"The number of replicates must be from 2 to {MOST_REPLICATES:,}.")
    return np.random.default_rng(seed % 2**64)
