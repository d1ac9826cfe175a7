"""Schwarz's adjustment, and the warnings that the models which sum entries have in common."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from python_udfs.inputs import Array
from python_udfs.results import Caveat
from python_udfs.verdict import FEW_MARKS, FEWEST_RECAPTURES, caution, listing, naming, remark

MATERIAL = 0.05  # of a total
# Arrivals at the end, against their mean rate, in a bell-shaped run with 5% yet to come.
BRISK = 0.6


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


def still_arriving(unit: str, entering: Array, intervals: Array, total: float) -> list[Caveat]:
    """The caution for brisk entry in the last fifth of a study. `entering` is by interval."""
    left = np.cumsum(intervals[::-1]) / intervals.sum()
    last = int(np.argmin(np.abs(left - 0.2)))
    late = float(entering[::-1][: last + 1].sum())
    if not late > max(BRISK * left[last] * entering.sum(), MATERIAL * total):
        return []
    words = (
        f"About {late:,.0f} fish arrived over the last {last + 2} {unit}s, so the run was not "
        f"over. Those that came after the last {unit} are not counted."
    )
    return [caution("still_arriving", words)]


class Flag(NamedTuple):
    """A weakness, the events that show it, and its sentence, with {figures} and {events}."""

    code: str
    label: str
    where: NDArray[np.bool_]
    figures: Array
    words: str
    level: Callable[[str, str], Caveat] = caution


def few_marks(label: str, marks: Array, used: NDArray[np.bool_], words: str) -> Flag:
    """Flag counts of marks under the textbook's minimum. Only the least of them bias a total."""
    few = used & (marks <= FEW_MARKS)
    if np.any(few & (marks < FEWEST_RECAPTURES)):
        return Flag("few_recaptures", label, few, marks, words)
    return Flag("thin_event", label, few, marks, words, remark)


def impossible_rates(
    abundance: Array, survival: Array, entries: Array, carried: Array, size: int
) -> list[Flag]:
    """Flag, without clipping, the estimates that sampling error has pushed out of range.

    They are cautions only if clipping one would move the total. `carried` is the fish alive at
    the start of each interval, and `size` the number of events.
    """
    clipped = np.minimum(survival, 1)
    possible = np.maximum(entries + (survival - clipped) * carried, 0)
    terms = gross_entries(abundance, survival, entries)
    shifts = gross_entries(abundance, clipped, possible) - terms
    survival, entries = padded(survival, size), padded(entries, size)
    # The entries after the first event are no term of the total.
    high, negative = survival > 1 + 1e-9, (entries < -1e-9) & (np.arange(size) > 0)
    above = "Survival after {events} is estimated at {figures} percent"
    below = "Entries after {events} are estimated at {figures} fish"
    percent, fish = np.ceil(100 * survival), np.floor(entries)
    if np.any(shifts > MATERIAL * terms.sum()):
        why = ", which is impossible, and far enough out to move the total."
        return [
            Flag("impossible_rate", "survival above 1", high, percent, above + why),
            Flag("impossible_rate", "negative entries", negative, fish, below + why),
        ]
    why = ", which chance can do and which barely moves the total."
    return [
        Flag("rate_out_of_range", "survival above 1", high, percent, above + why, remark),
        Flag("rate_out_of_range", "negative entries", negative, fish, below + why, remark),
    ]


def labels(flags: Sequence[Flag], position: int) -> str | None:
    """The flags of one event, for its row in the table."""
    return "; ".join(flag.label for flag in flags if flag.where[position]) or None


def caveats(flags: Sequence[Flag], unit: str, numbers: Sequence[int]) -> list[Caveat]:
    """A sentence for each flag that is raised, with the events and their figures."""
    found = []
    for flag in flags:
        if flag.where.any():
            events = naming(unit, f"{unit}s", np.compress(flag.where, numbers).tolist())
            figures = listing(f"{round(value, 1):,.10g}" for value in flag.figures[flag.where])
            words = _in_number(flag.words.format(events=events, figures=figures), figures)
            found.append(flag.level(flag.code, words))
    return found


def _in_number(words: str, figures: str) -> str:
    """A sentence written for several fish, made to suit one or none."""
    if figures == "0":
        return words.replace("Only 0 of", "None of").replace("Only 0", "No")
    return words.replace(" were ", " was ") if figures == "1" else words


def padded(values: Array, length: int) -> Array:
    """Figures by interval as a column by event: NaN where the last events have none."""
    return np.concatenate([values, np.full(length - len(values), np.nan)])
