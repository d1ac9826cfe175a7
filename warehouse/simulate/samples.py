"""The weir count, and the scales and otoliths taken from the run.

`effort` scales every sample: 1 is rich sampling.
"""

from dataclasses import replace

import numpy as np

from warehouse.simulate.records import Column, Records, Table, blank_unless, stacked, yes_no
from warehouse.simulate.stock import AGES, PASSAGE_DAYS, TOTAL_AGE, Fish, Run

SCALES = 500
OTOLITHS = 150  # from each of the harvest and the escapement
UNREADABLE_SCALES = 0.12
UNREAD_OTOLITHS = 0.05
FISH_ON_A_CARD = 40
OTOLITHS_A_WEEK = 45


def weir_count(run: Run, marked: Column | None = None) -> Records:
    """Every fish, counted on its day. `marked` says which of them were marked there."""
    day = run.escapement.day
    table = {
        "date": run.dates(range(PASSAGE_DAYS)),
        "count": np.bincount(day, minlength=PASSAGE_DAYS),
    }
    if marked is not None:
        table["marked"] = np.bincount(day[marked], minlength=PASSAGE_DAYS)
    return Records({"weir_daily": table})


def scales_at_weir(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """The same quota every week, so that only weighting by passage gives the run's ages."""
    fish = run.escapement[_weekly(rng, run.dates(run.escapement.day), round(SCALES * effort / 9))]
    return _scales(rng, fish, run.dates(fish.day))


def scales_on_grounds(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """A simple random sample of the spawners."""
    fish = run.escapement[_some(rng, np.arange(len(run.escapement)), round(SCALES * effort))]
    return _scales(rng, fish, _on_grounds(run, fish))


def otoliths(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Simple random samples of the harvest and of the carcasses."""

    def sample(source: str, all_fish: Fish) -> Table:
        fish = all_fish[_some(rng, np.arange(len(all_fish)), round(OTOLITHS * effort))]
        dates = run.dates(fish.day // 7 * 7) if source == "harvest" else _on_grounds(run, fish)
        return _otoliths(rng, run, source, fish, dates)

    both = stacked(sample("harvest", run.harvest), sample("escapement", run.escapement))
    return Records({"otolith": both})


def with_late_hatchery_fish(rng: np.random.Generator, run: Run) -> Run:
    """The same run, but with a hatchery share that rises from 3% at first to 60% at the end."""

    def marked(fish: Fish) -> Fish:
        share = 0.03 + 0.57 / (1 + np.exp((45 - fish.day) / 5))
        return replace(fish, hatchery=rng.random(len(fish)) < share)

    return replace(run, escapement=marked(run.escapement), harvest=marked(run.harvest))


def otoliths_by_week(
    rng: np.random.Generator, run: Run, effort: float, caught_on: Column, at_weir: bool
) -> Records:
    """The same quota every week from the harvest and at the weir; with no weir, from carcasses."""

    def weekly(source: str, fish: Fish, days: Column) -> Table:
        chosen = _weekly(rng, run.dates(days), round(OTOLITHS_A_WEEK * effort))
        return _otoliths(rng, run, source, fish[chosen], run.dates(days[chosen]))

    if at_weir:
        spawners = weekly("escapement", run.escapement, run.escapement.day)
    else:
        dead = run.escapement[_some(rng, np.arange(len(run.escapement)), round(OTOLITHS * effort))]
        spawners = _otoliths(rng, run, "escapement", dead, _on_grounds(run, dead))
    return Records({"otolith": stacked(weekly("harvest", run.harvest, caught_on), spawners)})


def _otoliths(rng: np.random.Generator, run: Run, source: str, fish: Fish, dates: Column) -> Table:
    read = rng.random(len(fish)) > UNREAD_OTOLITHS
    brood_year = run.year - TOTAL_AGE[fish.age]
    return {
        "date": dates,
        "source": source,
        "specimen": np.char.add(source[0].upper(), np.arange(1, len(fish) + 1).astype(str)),
        "marked": blank_unless(read, yes_no(fish.hatchery)),
        "mark_id": blank_unless(read & fish.hatchery, np.char.add("SIM", brood_year.astype(str))),
        "brood_year": blank_unless(read & fish.hatchery, brood_year),
    }


def _weekly(rng: np.random.Generator, dates: Column, quota: int) -> Column:
    week = (dates - np.datetime64("1970-01-04")).astype(int) // 7  # Sundays
    return np.concatenate([_some(rng, np.flatnonzero(week == n), quota) for n in np.unique(week)])


def _some(rng: np.random.Generator, fish: Column, size: int) -> Column:
    return np.sort(rng.choice(fish, min(size, len(fish)), replace=False))


def _on_grounds(run: Run, fish: Fish) -> Column:
    """Weekly visits to the spawning grounds."""
    return run.dates(PASSAGE_DAYS + 3 + fish.day // 14 * 7)


def _scales(rng: np.random.Generator, fish: Fish, dates: Column) -> Records:
    card, place = np.divmod(np.arange(len(fish)), FISH_ON_A_CARD)
    table = {
        "date": dates,
        "card": card + 1,
        "fish_number": place + 1,
        "sex": fish.sex,
        "age": blank_unless(rng.random(len(fish)) > UNREADABLE_SCALES, AGES[fish.age]),
        "length_mm": fish.length_mm,
        "length_type": "mid-eye to fork",
    }
    return Records({"asl_sample": table})
