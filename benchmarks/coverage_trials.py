"""The estimator functions, tried on the simulator's studies without the files in between."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from python_udfs.darroch import darroch
from python_udfs.jolly_seber import jolly_seber
from python_udfs.petersen import bailey, petersen
from python_udfs.petersen_jolly_seber import petersen_jolly_seber
from python_udfs.popan import popan
from python_udfs.results import Estimate
from python_udfs.schnabel import schnabel, schumacher_eschmeyer
from warehouse.simulate import grounds, two_sample
from warehouse.simulate.stock import Run

REPLICATES = 2000
LATE_START = 0.35  # of the spawners, there by the first event


class Trial(NamedTuple):
    """One estimate of one simulated figure."""

    name: str
    truth: float
    status: str
    estimate: float | None
    low: float | None
    high: float | None


def function_trials(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    """Every estimator, on studies of this run."""
    for design in (_two_sample, _open, _trips, _closed):
        yield from design(rng, run, effort)


def histories(
    rng: np.random.Generator, fish: grounds.Spawners, effort: float
) -> tuple[list[str], list[int]]:
    """The capture histories of a Jolly-Seber study of these fish, and how many have each."""
    digits = grounds.open_captures(rng, fish, effort) @ 10 ** np.arange(6)[::-1]
    numbers, counts = np.unique(digits, return_counts=True)
    return [f"{number:06}" for number in numbers], counts.tolist()


def _trial(name: str, truth: float, result: Estimate, prefix: str = "") -> Trial:
    """`prefix` picks one of the result's other intervals, and its estimate if it has one."""
    estimate = getattr(result, f"{prefix}estimate", result.estimate)
    low, high = (getattr(result, f"{prefix}ci_{end}") for end in ("low", "high"))
    return Trial(name, truth, result.status, estimate, low, high)


def _resampling(rng: np.random.Generator) -> dict[str, Any]:
    return {"replicates": REPLICATES, "seed": int(rng.integers(2**31))}


def _two_sample(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = len(run.escapement)
    even, uneven = (
        two_sample.mark_and_recover(rng, run, effort, marking).table()
        for marking in (two_sample.EVEN_MARKING, two_sample.UNEVEN_MARKING)
    )
    marked, recaptured, examined = (float(counts.sum()) for counts in even)
    pooled = petersen(marked, examined, recaptured, **_resampling(rng))
    yield _trial("`petersen`", truth, pooled)
    yield _trial("`petersen`, exact interval", truth, pooled, "exact_")
    yield _trial("`petersen`, inverse-normal interval", truth, pooled, "inverse_normal_")
    yield _trial("`bailey`", truth, bailey(marked, examined, recaptured))
    marked, recaptured, examined = (float(counts.sum()) for counts in uneven)
    pooled = petersen(marked, examined, recaptured, **_resampling(rng))
    yield _trial("`petersen`, uneven marking †", truth, pooled)
    yield _trial("`darroch`, uneven marking", truth, darroch(*uneven))


def _open(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = len(run.escapement)
    for early, start in ((grounds.EARLY_SHARE, ""), (LATE_START, ", late start †")):
        fish = grounds.spawners(rng, truth, early)
        data = histories(rng, fish, effort)
        result, fitted = jolly_seber(*data, **_resampling(rng)), popan(*data)
        yield _trial(f"`jolly_seber`{start}", truth, result)
        yield _trial(f"`jolly_seber`, full{start}", truth, result, "full_")
        if not start:
            yield _trial("`jolly_seber`, analytic interval", truth, result, "analytic_")
            yield _trial("`popan`, net", fish.alive(grounds.EVENT_DAYS).any(axis=1).sum(), fitted)
        yield _trial(f"`popan`, gross{start}", truth, fitted, "gross_")


def _trips(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = round(grounds.STUDY_AREA_SHARE * len(run.escapement))
    for early, start in ((grounds.EARLY_SHARE, ""), (LATE_START, ", late start †")):
        present = grounds.spawners(rng, truth, early).alive(grounds.EVENT_DAYS)
        result = petersen_jolly_seber(
            *grounds.seine(rng, present, effort).table(), **_resampling(rng)
        )
        yield _trial(f"`petersen_jolly_seber`{start}", truth, result)
        yield _trial(f"`petersen_jolly_seber`, full{start}", truth, result, "full_")


def _closed(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = len(run.escapement)
    caught = grounds.closed_captures(rng, truth, effort)
    samples = caught.sum(axis=0), (caught & (np.cumsum(caught, axis=1) > 1)).sum(axis=0)
    result = schnabel(*samples)
    yield _trial("`schnabel`", truth, result)
    yield _trial("`schnabel`, likelihood interval", truth, result, "likelihood_")
    yield _trial("`schumacher_eschmeyer`", truth, schumacher_eschmeyer(*samples))
