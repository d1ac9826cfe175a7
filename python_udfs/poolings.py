"""A bounded search for the poolings of adjacent strata that give a sound Darroch estimate.

A pooling is written as the positions at which its groups begin. See docs/methods/darroch.md.
"""

import dataclasses
import itertools
from collections import Counter
from typing import NamedTuple

import numpy as np

from python_udfs.darroch import describe, fit_strata, on_boundary
from python_udfs.darroch_likelihood import Likelihood
from python_udfs.inputs import Array, NotEstimable, Numbers
from python_udfs.results import Darroch, Pooling
from python_udfs.strata import Matrix, Strata, read_strata
from python_udfs.verdict import refusing_as

Starts = tuple[int, ...]

MOST_LISTED = 10
MOST_ALIKE = 3  # listed poolings with the same marking groups
MOST_FITS = 400  # after which no further cut is tried
BEAM = 3  # the marking poolings that are split further at each step
ALL_RECOVERY_POOLINGS = 4  # recovery strata up to which every pooling is tried


class _Candidate(NamedTuple):
    rows: Starts
    columns: Starts
    aic: float
    result: Darroch


def _none(**_: object) -> tuple[Pooling, ...]:
    return ()


@refusing_as(_none)
def darroch_poolings(marked: Numbers, recoveries: Matrix, examined: Numbers) -> tuple[Pooling, ...]:
    """Admissible poolings, the lowest AIC first."""
    table = read_strata(marked, recoveries, examined)
    found = sorted(_Search(table).run(), key=lambda c: (round(c.aic, 6), -len(c.columns)))
    alike: Counter[Starts] = Counter()
    listed = []
    for candidate in found:
        alike[candidate.rows] += 1
        if alike[candidate.rows] <= MOST_ALIKE:
            listed.append(candidate)
    best = min((candidate.aic for candidate in found), default=0.0)
    return tuple(_row(rank, c, table, best) for rank, c in enumerate(listed[:MOST_LISTED], 1))


class _Search:
    """Split the marking strata one cut at a time, following the few best poolings."""

    def __init__(self, table: Strata) -> None:
        self.table = table
        self.fits = 0
        self.found: list[_Candidate] = []
        self.columns = _recovery_poolings(table.marks_seen)

    def run(self) -> list[_Candidate]:
        strata = len(self.table.marked)
        beam: list[Starts] = [(0,)]
        followed: list[Starts] = []
        while beam:
            splits = {
                tuple(sorted((*rows, cut)))
                for rows in beam
                for cut in range(1, strata)
                if cut not in rows
            }
            scores = {rows: self._try(rows, self.columns[0]) for rows in sorted(splits)}
            ranked = sorted((aic, rows) for rows, aic in scores.items() if aic is not None)
            beam = [rows for _, rows in ranked[:BEAM]]
            followed += beam
            deepest = max((len(candidate.rows) for candidate in self.found), default=2)
            if self.fits >= MOST_FITS or (beam and len(beam[0]) >= deepest + 2):
                break  # after two cuts with nothing admissible, more will do no better
        for rows, columns in itertools.product(followed, self.columns[1:]):
            self._try(rows, columns)
        return self.found

    def _try(self, rows: Starts, columns: Starts) -> float | None:
        """Keep a pooling if it is admissible, and return its AIC if it can be fitted at all."""
        pooled = self.table.pooled(rows, columns)
        if not (pooled.marked.all() and pooled.examined.all()):
            return None
        try:
            fit = fit_strata(pooled)
            self.fits += 1
            # Scored on the unpooled recovery strata, so that every AIC is of the same data.
            whole = self.table.pooled(rows, range(len(self.table.examined))).sampled()
            aic = 2 * Likelihood(whole)(fit.point)[0] + 2 * len(rows)
            if not np.isfinite(aic):
                return None
            if not on_boundary(fit):
                self.found.append(_Candidate(rows, columns, aic, describe(pooled, fit)))
        except NotEstimable:
            return None
        return aic


def _recovery_poolings(marks: Array) -> list[Starts]:
    """The recovery poolings worth trying, the finest first."""
    finest = _holding(marks, np.nextafter(0, 1))
    if len(finest) <= ALL_RECOVERY_POOLINGS:
        cuts = finest[1:]
        sizes = range(len(cuts), 0, -1)
        coarser = [(0, *kept) for size in sizes for kept in itertools.combinations(cuts, size)]
    else:
        total = float(marks.sum())
        coarser = [_holding(marks, least) for least in (5, 10, total / 8, total / 5, total / 3)]
    return list(dict.fromkeys([finest, *coarser]))


def _holding(marks: Array, least: float) -> Starts:
    """Groups of adjacent strata that each hold at least so many recovered marks."""
    starts, held = [0], 0.0
    for position, seen in enumerate(marks):
        if held >= least and marks[position:].sum() >= least:
            starts.append(position)
            held = 0.0
        held += seen
    return tuple(starts)


def _row(rank: int, candidate: _Candidate, table: Strata, best: float) -> Pooling:
    rows, columns = table.recoveries.shape
    shared = {field.name for field in dataclasses.fields(Pooling)}
    return Pooling(
        rank=rank,
        marking_strata=_in_words(candidate.rows, rows),
        recovery_strata=_in_words(candidate.columns, columns),
        marking_groups=_groups(candidate.rows, rows),
        recovery_groups=_groups(candidate.columns, columns),
        delta_aic=candidate.aic - best,
        **{name: value for name, value in vars(candidate.result).items() if name in shared},
    )


def _groups(starts: Starts, size: int) -> tuple[int, ...]:
    return tuple(sum(start <= position for start in starts) for position in range(size))


def _in_words(starts: Starts, size: int) -> str:
    spans = itertools.pairwise((*starts, size))
    return ", ".join(f"{a + 1}-{b}" if b > a + 1 else str(b) for a, b in spans)
