"""Fish marked at the weir and looked for among the carcasses."""

from dataclasses import dataclass

import numpy as np

from warehouse.simulate.records import Column, Records, Table, blank_unless, stacked, yes_no
from warehouse.simulate.samples import weir_count
from warehouse.simulate.stock import PASSAGE_DAYS, Run

STRATUM_STARTS = np.array([0, 29, 41])
SURVEY_DAYS = PASSAGE_DAYS + np.array([3, 10, 17, 24])
FIN_CLIPS = np.array(["left axillary", "right axillary", "pelvic"])
TAG_LOSS = 0.06
UNREADABLE = 0.04

# The share marked in each stratum, and the share of the carcasses found at each survey. Where
# both are uneven, the pooled Petersen estimate is biased.
EVEN_MARKING = np.array([0.12, 0.12, 0.12])
UNEVEN_MARKING = np.array([0.08, 0.15, 0.26])
RECOVERY = np.array([0.30, 0.22, 0.16, 0.12])


@dataclass(frozen=True)
class TwoSample:
    """What became of each fish of the escapement."""

    stratum: Column
    marked: Column
    survey: Column  # at which its carcass could be found
    examined: Column

    def table(self) -> tuple[Column, Column, Column]:
        """Marks by stratum, recoveries by stratum and survey, and fish examined by survey."""
        rows, columns = len(STRATUM_STARTS), len(SURVEY_DAYS)
        cell = (self.stratum * columns + self.survey)[self.marked & self.examined]
        return (
            np.bincount(self.stratum[self.marked], minlength=rows),
            np.bincount(cell, minlength=rows * columns).reshape(rows, columns),
            np.bincount(self.survey[self.examined], minlength=columns),
        )


def mark_and_recover(
    rng: np.random.Generator, run: Run, effort: float, marking: Column
) -> TwoSample:
    """Early fish tend to die early, so the strata mix only in part."""
    day = run.escapement.day
    stratum = np.searchsorted(STRATUM_STARTS, day, side="right") - 1
    survey = np.searchsorted([26, 35, 44], rng.normal(day, 6))
    marked = rng.random(len(day)) < marking[stratum] * effort
    return TwoSample(stratum, marked, survey, rng.random(len(day)) < RECOVERY[survey] * effort)


def tags(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Numbered tags at a rate that varies, with an adipose clip to show the loss of one."""
    study = mark_and_recover(rng, run, effort, UNEVEN_MARKING)
    marked, fish = study.marked, run.escapement
    tag, lost = np.cumsum(marked) + 1000, marked & (rng.random(len(marked)) < TAG_LOSS)
    measured = {"sex": fish.sex, "length_mm": fish.length_mm}
    marking = {
        "date": run.dates(fish.day[marked]),
        "phase": "marking",
        "tag": tag[marked],
        "mark_given": "adipose",
        "fate": "released",
        **{name: column[marked] for name, column in measured.items()},
    }
    recovery = _carcasses(
        run,
        study,
        tag=blank_unless(marked & ~lost, tag),
        tag_lost=yes_no(lost),
        marks_carried=blank_unless(marked, "adipose"),
        **measured,
    )
    settings = {"design": "two_sample", "marking_strata": run.dates(STRATUM_STARTS).tolist()}
    captures = Records({"capture_event": stacked(marking, recovery)}, {"study": [settings]})
    return weir_count(run, marked) | captures


def batch_marks(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """A fin clip for each stratum at a steady rate, counted on the weir's daily sheet."""
    study = mark_and_recover(rng, run, effort, EVEN_MARKING)
    clip = np.where(
        rng.random(len(study.marked)) < UNREADABLE, "unreadable", FIN_CLIPS[study.stratum]
    )
    recovery = _carcasses(run, study, marks_carried=blank_unless(study.marked, clip))
    settings = {
        "design": "two_sample",
        "marking_strata": run.dates(STRATUM_STARTS).tolist(),
        "marks": FIN_CLIPS.tolist(),
    }
    return weir_count(run, study.marked) | Records(
        {"capture_event": recovery}, {"study": [settings]}
    )


def _carcasses(run: Run, study: TwoSample, **columns: Column) -> Table:
    found = np.flatnonzero(study.examined)
    found = found[np.argsort(study.survey[found], kind="stable")]
    return {
        "date": run.dates(SURVEY_DAYS[study.survey[found]]),
        "phase": "recovery",
        "fate": "dead",
        **{name: column[found] for name, column in columns.items()},
    }
