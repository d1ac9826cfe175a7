"""Simulated studies of a run whose size is known."""

from collections import Counter

import numpy as np

from warehouse.simulate import grounds

FISH = 4000
DAYS = grounds.EVENT_DAYS


def study(seed, effort=1.0, days=DAYS, fish=FISH, **behavior):
    """Histories and counts."""
    rng = np.random.default_rng(seed)
    return tallied(
        grounds.open_captures(rng, grounds.spawners(rng, fish, **behavior), effort, days)
    )


def tallied(codes):
    table = Counter(row.tobytes().decode() for row in (codes + ord("0")).astype(np.uint8))
    return [*table], [*table.values()]


def trips(seed, effort=1.0, **behavior):
    rng = np.random.default_rng(seed)
    present = grounds.spawners(rng, FISH, **behavior).alive(DAYS)
    return grounds.seine(rng, present, effort).table()


def codes(result, level="caution"):
    return {caveat.code for caveat in result.caveats if caveat.level == level}
