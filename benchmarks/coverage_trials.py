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
from python_udfs.stream_life import stream_life
from warehouse.simulate import grounds, two_sample
from warehouse.simulate.records import Column
from warehouse.simulate.stock import Run

REPLICATES = 2000
LATE_START = 0.35  # of the spawners, there by the first event
EARLY_STOP = 49  # the day on which entry ends, two weeks after the last event
UNEVEN_EFFORT = np.array([0.6, 1.4, 0.5, 1.2, 1.6, 0.7])
UNEVEN_DAYS = np.array([0, 3, 13, 17, 29, 35])


class Season(NamedTuple):
    """How the spawners and the crew behave, and the methods whose assumptions that breaks."""

    name: str
    fish: dict[str, Any]
    breaks: tuple[str, ...]
    effort: float | Column = 1.0
    days: Column = grounds.EVENT_DAYS


AGELESS = {"life_cv": 1.0}
ONE_SURVIVAL = ("jolly_seber", "popan", "petersen_jolly_seber")
EVERY_METHOD = ("stream_life", *ONE_SURVIVAL)
SEASONS = (
    Season("ageing", {}, ONE_SURVIVAL),
    Season("ageless", AGELESS, ()),
    Season("ageing, late start", {"early_share": LATE_START}, EVERY_METHOD),
    Season("ageless, late start", {**AGELESS, "early_share": LATE_START}, EVERY_METHOD),
    Season("ageing, early stop", {"entry_ends": EARLY_STOP}, EVERY_METHOD),
    Season("ageless, early stop", {**AGELESS, "entry_ends": EARLY_STOP}, EVERY_METHOD),
    Season("ageing, two peaks", {"two_peaks": True}, EVERY_METHOD),
    Season("ageing, shortening life", {"shortening": 0.5}, EVERY_METHOD),
    Season("ageing, uneven effort", {}, ONE_SURVIVAL, effort=UNEVEN_EFFORT),
    Season("ageing, uneven spacing", {}, ONE_SURVIVAL, days=UNEVEN_DAYS),
)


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
    rng: np.random.Generator,
    fish: grounds.Spawners,
    effort: float | Column,
    days: Column = grounds.EVENT_DAYS,
) -> tuple[list[str], list[int]]:
    """The capture histories of a Jolly-Seber study of these fish, and how many have each."""
    digits = grounds.open_captures(rng, fish, effort, days) @ 10 ** np.arange(len(days))[::-1]
    numbers, counts = np.unique(digits, return_counts=True)
    return [f"{number:0{len(days)}}" for number in numbers], counts.tolist()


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


def _name(method: str, season: Season, figure: str = "") -> str:
    return f"`{method}`{figure}, {season.name}{' †' if method in season.breaks else ''}"


def _open(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = len(run.escapement)
    for season in SEASONS:
        fish = grounds.spawners(rng, truth, **season.fish)
        data = histories(rng, fish, effort * season.effort, season.days)
        result = jolly_seber(*data, **_resampling(rng))
        fitted = popan(*data, intervals=np.diff(season.days))
        yield _trial(_name("stream_life", season), truth, stream_life(*data, season.days))
        yield _trial(_name("jolly_seber", season), truth, result)
        yield _trial(_name("popan", season, ", gross"), truth, fitted, "gross_")
        if not season.breaks:
            present = fish.alive(season.days).any(axis=1).sum()
            yield _trial(_name("jolly_seber", season, ", full"), truth, result, "full_")
            analytic = _name("jolly_seber", season, ", analytic interval")
            yield _trial(analytic, truth, result, "analytic_")
            yield _trial(_name("popan", season, ", net"), present, fitted)


def _trips(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = round(grounds.STUDY_AREA_SHARE * len(run.escapement))
    for season in SEASONS:
        present = grounds.spawners(rng, truth, **season.fish).alive(season.days)
        trips = grounds.seine(rng, present, effort * season.effort)
        result = petersen_jolly_seber(*trips.table(), **_resampling(rng))
        yield _trial(_name("petersen_jolly_seber", season), truth, result)
        if not season.breaks:
            yield _trial(_name("petersen_jolly_seber", season, ", full"), truth, result, "full_")


def _closed(rng: np.random.Generator, run: Run, effort: float) -> Iterator[Trial]:
    truth = len(run.escapement)
    caught = grounds.closed_captures(rng, truth, effort)
    samples = caught.sum(axis=0), (caught & (np.cumsum(caught, axis=1) > 1)).sum(axis=0)
    result = schnabel(*samples)
    yield _trial("`schnabel`", truth, result)
    yield _trial("`schnabel`, likelihood interval", truth, result, "likelihood_")
    yield _trial("`schumacher_eschmeyer`", truth, schumacher_eschmeyer(*samples))
