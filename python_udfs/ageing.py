"""Whether spawners died of age, which the models with one survival for all fish cannot allow.

Marked fish are older than the rest. If the old die sooner, the marks overstate the deaths, and
the total overstates the fish that replaced them. See docs/methods/jolly-seber.md.
"""

import math
from typing import NamedTuple

import numpy as np

from python_udfs.histories import Histories
from python_udfs.inputs import Array
from python_udfs.results import Caveat
from python_udfs.verdict import Z95, caution

Z90 = 1.2815515655446004  # one-sided
# Ageing adds about two-fifths of the turnover, so below this share it adds under a tenth.
MATERIAL_TURNOVER = 0.25
# The fall in the log odds of being caught again where lifetimes have a CV of about 0.5.
USUAL_FALL = 0.4
SLIGHT_FALL = 0.1  # in those log odds, or in log survival


class Evidence(NamedTuple):
    """A measured fall in survival, the fall that ageing would give, and the finding in words."""

    fall: float
    se: float
    usual: float
    words: str


UNKNOWN = Evidence(0.0, math.inf, 0.0, "")


def in_histories(data: Histories) -> Evidence:
    """TEST 3.SR, one-sided: are fish with an earlier mark caught again as often as new ones?"""
    _, marked_before, released, caught_again, _ = data.indicators()
    fish, again = data.fish @ released, data.fish @ caught_again
    old, old_again = (data.fish @ (marked_before * these) for these in (released, caught_again))
    rate = again / np.maximum(fish, 1e-9)
    variance = float((old * (fish - old) * rate * (1 - rate) / np.maximum(fish - 1, 1)).sum())
    if not variance > 0:
        return UNKNOWN
    observed, expected = float(old_again.sum()), float(old @ rate)
    new_rate = (again - old_again) / np.maximum(fish - old, 1e-9)
    words = (
        f"Of {old[:-1].sum():,.0f} recaptured fish that were released, {observed:,.0f} came back "
        f"again. At the rate of newly marked fish it would be {old @ new_rate:,.0f}."
    )
    return Evidence((expected - observed) / variance, variance**-0.5, USUAL_FALL, words)


def in_season(survival: Array, covariance: Array) -> Evidence:
    """The fall in log survival over the season, by generalised least squares.

    Tallies do not tell old marks from new. But a run grows older as its arrivals slacken, so
    ageing shows as a fall about as large as the mean risk of death.
    """
    if len(survival) < 2 or not np.isfinite(covariance).all() or not (survival > 0).all():
        return UNKNOWN
    design = np.column_stack([np.ones(len(survival)), np.linspace(0.5, -0.5, len(survival))])
    weighted = design.T @ np.linalg.pinv(covariance + 1e-9 * np.eye(len(survival)))
    spread = np.linalg.pinv(weighted @ design)
    middle, fall = (spread @ weighted @ np.log(survival)).tolist()
    first, last = np.minimum(np.exp([middle + fall / 2, middle - fall / 2]), 1)
    words = f"Survival between trips fell from about {first:.0%} to {last:.0%} over the season."
    return Evidence(fall, float(np.sqrt(spread[1, 1])), -middle, words)


def cautions(evidence: Evidence, total: float, most_alive: float) -> list[Caveat]:
    """A caution where ageing could move the total, unless the data speak against it."""
    if not total - most_alive > MATERIAL_TURNOVER * total:
        return []
    fall, se, usual, words = evidence
    if fall > max(Z95 * se, SLIGHT_FALL):
        words += " The fish seem to die of age, so the total is likely to be too high."
        return [caution("survival_falls", words)]
    if fall + Z90 * se < usual:
        return []
    words = (
        f"The total of {total:,.0f} allows for many deaths, since at most {most_alive:,.0f} fish "
        "were alive at once. It is too high if spawners die of age, and these data cannot rule "
        "that out."
    )
    return [caution("survival_untested", words)]
