"""The marking-by-recovery table of a stratified two-sample study."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from python_udfs.inputs import SLACK, Array, NotEstimable, Numbers, at_most, counts

Matrix: TypeAlias = Sequence[Numbers] | Array | None


@dataclass(frozen=True)
class Strata:
    """Rows are marking strata and columns recovery strata. `examined` includes marked fish."""

    marked: Array
    recoveries: Array
    examined: Array

    @property
    def recaptured(self) -> Array:
        """Marks recovered from each marking stratum."""
        return np.asarray(self.recoveries.sum(axis=1))

    @property
    def marks_seen(self) -> Array:
        """Marks recovered in each recovery stratum."""
        return np.asarray(self.recoveries.sum(axis=0))

    @property
    def unmarked(self) -> Array:
        """Unmarked fish examined in each recovery stratum."""
        unmarked = self.examined - self.marks_seen
        return np.where(unmarked > SLACK, unmarked, 0.0)

    @property
    def handled(self) -> float:
        """Distinct fish in the whole study."""
        return float(self.marked.sum() + self.unmarked.sum())

    def pooled(self, row_starts: Sequence[int], column_starts: Sequence[int]) -> "Strata":
        """Join adjacent strata into groups that begin at the given positions."""
        rows = np.add.reduceat(self.recoveries, row_starts, axis=0)
        return Strata(
            np.add.reduceat(self.marked, row_starts),
            np.add.reduceat(rows, column_starts, axis=1),
            np.add.reduceat(self.examined, column_starts),
        )

    def sampled(self) -> "Strata":
        """Without the strata in which no fish was marked or examined."""
        rows, columns = self.marked > 0, self.examined > 0
        return Strata(self.marked[rows], self.recoveries[rows][:, columns], self.examined[columns])


def read_strata(marked: Numbers, recoveries: Matrix, examined: Numbers) -> Strata:
    """Check that the three arguments make a possible table with a recapture in it."""
    released = counts(marked, "fish marked", "marking stratum")
    sampled = counts(examined, "fish examined", "recovery stratum")
    rows = [
        counts(row, f"marks recovered from marking stratum {i}", "recovery stratum")
        for i, row in enumerate(() if recoveries is None else recoveries, 1)
    ]
    if len(rows) != len(released) or any(len(row) != len(sampled) for row in rows):
        raise NotEstimable(
            f"The recoveries need a row for each marking stratum ({len(released)}) and, in each "
            f"row, a number for each recovery stratum ({len(sampled)})."
        )
    table = Strata(released, np.array(rows), sampled)
    at_most(table.recaptured, released, "Marking stratum {} has more recoveries than marks.")
    at_most(table.marks_seen, sampled, "Recovery stratum {} has more marks than fish examined.")
    if not table.sampled().recoveries.any():
        raise NotEstimable("No marked fish were recaptured, so the population has no upper limit.")
    return table
