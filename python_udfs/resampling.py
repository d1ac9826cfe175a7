"""What the bootstraps share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from python_udfs.inputs import Array, NotEstimable
from python_udfs.results import Caveat
from python_udfs.verdict import caution

CELLS_AT_ONCE = 200_000
MOST_UNDEFINED = 0.01
_HYPERGEOMETRIC_LIMIT = 10**9 - 1  # NumPy's


@dataclass(frozen=True)
class Spread:
    """The SD and the 2.5% and 97.5% points of the replicates that gave an estimate."""

    sd: float
    low: float
    high: float
    undefined_share: float

    def cautions(self) -> list[Caveat]:
        """A warning if enough replicates failed to distort the interval."""
        if self.undefined_share <= MOST_UNDEFINED:
            return []
        words = (
            f"{self.undefined_share:.0%} of the bootstrap replicates gave no estimate and are "
            "left out of the SE and interval."
        )
        return [caution("bootstrap_failed", words)]


def bootstrap(draw: Callable[[int], Array], replicates: int, width: int = 1) -> Spread:
    """Summarise `replicates` values of `draw(size)`, drawn in chunks to bound memory.

    `width` is the number of values that `draw` holds in an array for one replicate.
    """
    chunk = max(1, CELLS_AT_ONCE // width)
    values = np.concatenate([draw(min(chunk, replicates - i)) for i in range(0, replicates, chunk)])
    defined = values[np.isfinite(values)]
    if defined.size < 2:
        raise NotEstimable("There are too few recaptures: the bootstrap gave no estimates.")
    low, high = np.quantile(defined, [0.025, 0.975]).tolist()
    return Spread(float(defined.std(ddof=1)), low, high, 1 - defined.size / replicates)


def marks_in_sample(
    rng: np.random.Generator,
    population: ArrayLike,
    marked: ArrayLike,
    examined: ArrayLike,
    size: int | tuple[int, int],
) -> Array:
    """Hypergeometric draws, after rounding to whole fish that the population can hold."""
    total = np.rint(population).astype(np.int64)
    good = np.minimum(np.rint(marked).astype(np.int64), total)
    taken = np.minimum(np.rint(examined).astype(np.int64), total)
    if total.max() > _HYPERGEOMETRIC_LIMIT:
        return np.asarray(rng.binomial(taken, good / np.maximum(total, 1), size), dtype=float)
    return np.asarray(rng.hypergeometric(good, total - good, taken, size), dtype=float)
