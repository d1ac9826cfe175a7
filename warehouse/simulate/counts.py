"""Counts that are no plain census: a tower that watches part of each hour, and a trap."""

import numpy as np

from warehouse.simulate.records import Column, Records, stacked
from warehouse.simulate.stock import PASSAGE_DAYS, Run

MINUTES = 1440 * PASSAGE_DAYS
WATCH_MINUTES = 20
SCHOOL = 2.5  # fish, on average
MILLING = 0.08  # of the fish, which drop back and come up again some time later
MURKY = 5  # the code for clarity at which a count is void
SPELLS = 8
BROODSTOCK = 0.5  # of the hatchery fish
FALLBACK = 0.03
DEATHS = 0.01


def passing(rng: np.random.Generator, run: Run) -> Column:
    """Net fish in each minute of the season. They come in schools, and mostly toward dawn."""
    day = run.escapement.day
    school = np.cumsum((rng.random(len(day)) < 1 / SCHOOL) | (np.diff(day, prepend=-1) > 0)) - 1
    dawn = rng.vonmises(
        rng.normal(1.3, 0.4, PASSAGE_DAYS)[day[np.unique(school, return_index=True)[1]]], 1.0
    )
    minute = 1440 * day + (dawn % (2 * np.pi) / (2 * np.pi) * 1440).astype(int)[school]
    down = minute[rng.random(len(day)) < MILLING]
    down = down + rng.integers(1, 30, len(down))
    again = down + rng.integers(1, 90, len(down))
    up, back = (
        np.bincount(np.minimum(times, MINUTES - 1), minlength=MINUTES)
        for times in (np.concatenate([minute, again]), down)
    )
    return np.asarray(up - back)


def tower(rng: np.random.Generator, run: Run, effort: float, spells: int = SPELLS) -> Records:
    """The first minutes of every hour. In spells of murky water, most fish pass unseen."""
    minutes = max(round(WATCH_MINUTES * effort), 1)
    counts = passing(rng, run).reshape(-1, 60)[:, :minutes].sum(axis=1)
    hour = np.arange(len(counts))
    starts, lengths = rng.choice(hour, spells), rng.integers(2, 10, spells)
    murky = ((hour[:, None] >= starts) & (hour[:, None] < starts + lengths)).any(axis=1)
    table = {
        "date": run.dates(hour // 24),
        "hour": hour % 24,
        "minutes": minutes,
        "clarity": np.where(murky, MURKY, 1),
        "count": np.where(murky, counts // 4, counts),
    }
    settings = {
        "file": [{"path": "passage_count.csv", "net": True}],
        "passage": {"void_clarity": [MURKY]},
    }
    return Records({"passage_count": table}, settings)


def trap(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Every fish is handled. Some hatchery fish are kept, a few fish die and a few fall back."""
    fish = run.escapement
    fate = np.select(
        [fish.hatchery & (rng.random(len(fish)) < BROODSTOCK), rng.random(len(fish)) < DEATHS],
        ["broodstock", "killed"],
        "passed",
    )
    fell = (fate == "passed") & (rng.random(len(fish)) < FALLBACK)
    origin = np.where(fish.hatchery, "hatchery", "wild")
    groups = [
        ((origin == own) & (fate == done), {"origin": own, "disposition": done})
        for own in ("hatchery", "wild")
        for done in ("passed", "broodstock", "killed")
    ]
    parts = [
        {
            "date": run.dates(range(PASSAGE_DAYS)),
            "count": np.bincount(fish.day[which], minlength=PASSAGE_DAYS),
            "count_type": "counted",
        }
        | about
        for which, about in [*groups, (fell, {"count_type": "downstream"})]
        if which.any()
    ]
    spawners = int(((fate == "passed") & ~fell).sum())
    return Records({"weir_daily": stacked(*parts)}, truth={"spawners": spawners})
