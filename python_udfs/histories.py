"""Capture histories, and the tallies by event on which the open-population models rest."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from python_udfs.inputs import Array, NotEstimable, Numbers, count
from python_udfs.results import Caveat
from python_udfs.verdict import naming, remark

Texts: TypeAlias = Sequence[str | None] | None


class Tally(NamedTuple):
    """Jolly's statistics. Events run along the last axis."""

    caught: Array  # n
    recaptured: Array  # m: caught, and caught before
    released: Array  # R
    caught_again: Array  # r: released, and caught later
    missed: Array  # z: caught before and later, but not now


@dataclass(frozen=True)
class Histories:
    """Distinct histories in sorted order, so that nothing depends on the order of the rows."""

    codes: Array  # history x event: 0 not caught, 1 released, 2 caught and not released
    fish: Array

    def with_a_catch(self) -> tuple["Histories", list[int], list[Caveat]]:
        """Without the events at which nothing was caught: the rest, their numbers and a remark."""
        fished = self.codes.any(axis=0)
        kept, remarks = np.flatnonzero(fished), []
        if not fished.all():
            empty = naming("event", "events", (np.flatnonzero(~fished) + 1).tolist())
            words = f"No fish were caught at {empty}, which the estimate passes over."
            remarks.append(remark("event_passed_over", words))
        return Histories(self.codes[:, kept], self.fish), (kept + 1).tolist(), remarks

    def indicators(self) -> Array:
        """What one fish of each history adds to each statistic: statistic x history x event."""
        seen = self.codes > 0
        so_far = np.cumsum(seen, axis=1)
        before, later = so_far - seen > 0, so_far < so_far[:, -1:]
        statistics = [seen, seen & before, self.codes == 1, seen & later, ~seen & before & later]
        return np.array(statistics, dtype=float)

    def tally(self) -> Tally:
        """The statistics of the fish observed."""
        return Tally(*(self.fish @ self.indicators()))


def read_histories(histories: Texts, counts: Numbers) -> Histories:
    """Read strings of 0, 1 and 2. A negative count is fish not released at their last capture."""
    if histories is None or counts is None or len(histories) == 0:
        raise NotEstimable("There are no capture histories.")
    if len(histories) != len(counts):
        raise NotEstimable(
            f"There are {len(histories)} capture histories but {len(counts)} numbers of fish."
        )
    texts = [(history or "").strip() for history in histories]
    _check(sorted(set(texts)))
    fish: defaultdict[str, list[float]] = defaultdict(list)
    for text, number in sorted(zip(texts, counts, strict=True), key=lambda row: row[0]):
        size = count(None if number is None else abs(number), f"fish with history {text}")
        last = len(text.rstrip("0")) - 1
        if size > 0 and last >= 0:
            lost = number is not None and number < 0
            fish[f"{text[:last]}2{text[last + 1 :]}" if lost else text].append(size)
    if not fish:
        raise NotEstimable("No fish were caught.")
    distinct = sorted(fish)
    return Histories(
        np.array([[int(code) for code in text] for text in distinct], dtype=float),
        np.array([math.fsum(fish[text]) for text in distinct]),
    )


def _check(texts: list[str]) -> None:
    for text in texts:
        if not text:
            raise NotEstimable("A capture history is blank.")
        if set(text) - set("012"):
            raise NotEstimable(f"Capture history {text[:40]} holds something other than 0, 1 or 2.")
        if "2" in text.rstrip("0")[:-1]:
            raise NotEstimable(f"Capture history {text} has a fish caught after it was removed.")
        if len(text) != len(texts[0]):
            raise NotEstimable(
                f"Histories {texts[0]} and {text} differ in length. Were leading zeros lost?"
            )
