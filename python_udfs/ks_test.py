"""The two-sample Kolmogorov-Smirnov test, for size selectivity.

See docs/methods/ks-test.md.
"""

import math

import numpy as np
from scipy.special import kolmogorov

from python_udfs.inputs import Array, NotEstimable, Numbers, count
from python_udfs.results import KsTest
from python_udfs.verdict import SIGNIFICANCE, caution, refusing_as, verdict

FEWEST_FISH = 20


@refusing_as(KsTest)
def ks_test(lengths_a: Numbers, counts_a: Numbers, lengths_b: Numbers, counts_b: Numbers) -> KsTest:
    """The largest gap between two cumulative length distributions, and its large-sample p."""
    samples = _read(lengths_a, counts_a, "first"), _read(lengths_b, counts_b, "second")
    lengths = np.union1d(samples[0][0], samples[1][0])
    a, b = (so_far[np.searchsorted(own, lengths, side="right")] for own, so_far in samples)
    n_a, n_b = float(a[-1]), float(b[-1])
    gaps = np.abs(a / n_a - b / n_b)
    d = float(gaps.max())
    p_value = float(kolmogorov(d * math.sqrt(n_a * n_b / (n_a + n_b))))
    weak = caution(
        "weak_test", f"With under {FEWEST_FISH} fish in a sample the test has little power."
    )
    return KsTest(
        d=d,
        p_value=p_value,
        n_a=n_a,
        n_b=n_b,
        split_length=float(lengths[np.argmax(gaps >= d - 1e-12)]) if d > 1e-12 else None,
        differ=p_value <= SIGNIFICANCE,
        **verdict([weak] if min(n_a, n_b) < FEWEST_FISH else []),
    )


def _read(lengths: Numbers, counts: Numbers, which: str) -> tuple[Array, Array]:
    """The sorted lengths, and the fish up to each of them after a leading zero."""
    lengths = () if lengths is None else lengths
    counts = [1.0] * len(lengths) if counts is None else counts
    if len(lengths) != len(counts):
        raise NotEstimable(f"The {which} sample needs one number of fish for each length.")
    rows = sorted(
        (length, count(fish, f"fish of some length in the {which} sample"))
        for length, fish in zip(lengths, counts, strict=True)
        if length is not None and math.isfinite(length)
    )
    if not any(fish for _, fish in rows):
        raise NotEstimable(f"No fish of the {which} sample were measured.")
    return np.array([row[0] for row in rows]), np.cumsum([0.0, *(row[1] for row in rows)])
