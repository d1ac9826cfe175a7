"""Schwarz's adjustment, and the warnings that the models which sum entries have in common."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from python_udfs.inputs import Array
from python_udfs.results import Caveat
from python_udfs.verdict import caution, naming


def gross_factor(survival: Array) -> Array:
    """Fish that enter between two events for each one still alive at the second.

    ln(phi) / (phi - 1), which tends to 1 as phi does (Schwarz et al. 1993).
    """
    return np.where(np.abs(survival - 1) < 1e-9, 1.0, np.log(survival) / (survival - 1))


def gross_entries(abundance: Array, survival: Array, entries: Array) -> Array:
    """The terms of the superpopulation, by interval. The first holds all fish up to event 2."""
    return np.concatenate([abundance[..., 1:2], entries[..., 1:]], axis=-1) * gross_factor(survival)


def first_event_shortfall(first_abundance: Array, survival: Array) -> Array:
    """Fish of the first event that the sum misses, by taking them for later entries."""
    return np.asarray(first_abundance * (1 - survival * gross_factor(survival))[..., 0])


def late_start(unit: str, estimate: float, se: float, full_estimate: float) -> list[Caveat]:
    """The caution for a study whose shortfall at the first event is more than its SE."""
    if full_estimate - estimate <= se:
        return []
    words = f"Many fish seem to have arrived before the first {unit}, so the estimate may be low."
    return [caution("sampling_began_late", words)]


class Flag(NamedTuple):
    """A weakness, the events that show it, and the caution, with a {} for their names."""

    code: str
    label: str
    where: NDArray[np.bool_]
    words: str


def impossible_rates(survival: Array, entries: Array) -> list[Flag]:
    """Flag, without clipping, the estimates that sampling error has pushed out of range."""
    return [
        Flag(
            "impossible_rate",
            "survival above 1",
            survival > 1 + 1e-9,
            "Survival after {} is estimated above 1.",
        ),
        Flag(
            "impossible_rate",
            "negative entries",
            entries < -1e-9,
            "Entries after {} are estimated below zero.",
        ),
    ]


def labels(flags: Sequence[Flag], position: int) -> str | None:
    """The flags of one event, for its row in the table."""
    return "; ".join(flag.label for flag in flags if flag.where[position]) or None


def cautions(flags: Sequence[Flag], unit: str, numbers: Sequence[int]) -> list[Caveat]:
    """A sentence for each flag that is raised, naming the events."""
    return [
        caution(
            flag.code,
            flag.words.format(naming(unit, f"{unit}s", np.compress(flag.where, numbers).tolist())),
        )
        for flag in flags
        if flag.where.any()
    ]


def padded(values: Array, length: int) -> Array:
    """Figures by interval as a column by event: NaN where the last events have none."""
    return np.concatenate([values, np.full(length - len(values), np.nan)])
