"""The fish to sample for a target CV. Each function returns None for an impossible request.

See docs/methods/sample-size.md.
"""

import math

LARGEST_SAMPLE = 1e12


def fish_to_examine(population: float | None, marked: float | None, cv: float | None) -> int | None:
    """The second sample that gives a Petersen estimate this CV, for the population expected.

    Solves cv^2 = (N - marked)(N - examined) / (marked examined (N - 1)).
    """
    if population is None or marked is None or cv is None:
        return None
    if not (1 <= marked < population <= LARGEST_SAMPLE and 0 < cv <= 1):
        return None
    return _whole(population / (1 + cv**2 * marked * (population - 1) / (population - marked)))


def fish_to_mark(population: float | None, examined: float | None, cv: float | None) -> int | None:
    """The marks that give a Petersen estimate this CV: the variance is alike in both samples."""
    return fish_to_examine(population, examined, cv)


def scales_to_collect(
    proportion: float | None,
    cv: float | None,
    *,
    population: float | None = None,
    readable: float = 1.0,
) -> int | None:
    """The fish to sample so that an age class of about this proportion has this CV."""
    if proportion is None or cv is None:
        return None
    if not (1e-9 < proportion < 1 and 1e-9 < cv <= 1 and 1e-9 < readable <= 1):
        return None
    aged = (1 - proportion) / (proportion * cv**2)
    if population is None:
        return _whole(aged / readable)
    if not 1 <= population <= LARGEST_SAMPLE:
        return None
    collected = aged / (1 + (aged - 1) / population) / readable
    return _whole(collected) if collected <= population * (1 + 1e-12) else None


def _whole(fish: float) -> int | None:
    return max(1, math.ceil(round(fish, 9))) if fish <= LARGEST_SAMPLE else None
