"""A terminal fishery, and the two ways of surveying it."""

import numpy as np

from warehouse.simulate.records import Column, Records, Table, blank_unless, yes_no
from warehouse.simulate.stock import Run

GEARS = np.array(["gillnet", "seine", "rod"])
GEAR_SHARES = [0.45, 0.30, 0.25]
CATCH_PER_HOUR = np.array([1.0, 2.5, 0.3])  # relative
OPEN_WEEKS = 5
PARTIES_A_DAY = 4


def one_stage(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """The crew counts every party and interviews a share of each gear's."""
    days = open_days(run)
    day = np.sort(rng.choice(days, rng.poisson(PARTIES_A_DAY * len(days))))
    gear = rng.choice(len(GEARS), len(day), p=GEAR_SHARES)
    interviewed = share_of_each(rng, gear, 0.7 * effort)
    return Records({"interview": _interviews(rng, run, day, gear, interviewed)})


def two_stage(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """The crew comes on some days of each week, and interviews a share of that day's sets."""
    days = open_days(run)
    sampled = share_of_each(rng, np.arange(len(days)) // 7, 4 / 7 * effort)
    day = np.repeat(days, 1 + rng.poisson(PARTIES_A_DAY - 1, len(days)))
    interviewed = share_of_each(rng, day, 0.8 * effort)
    parties = _interviews(rng, run, day, np.ones_like(day), interviewed)
    seen = np.isin(day, days[sampled])
    return Records(
        {
            "interview": {name: column[seen] for name, column in parties.items()},
            "fishery_day": {"date": run.dates(days), "sampled": yes_no(sampled)},
        }
    )


def open_days(run: Run) -> Column:
    """Whole statistical weeks, from the first Sunday of July."""
    sunday = np.busday_offset(f"{run.year}-07-01", 0, roll="forward", weekmask="Sun")
    return np.asarray((sunday - run.dates(0)).astype(int) + np.arange(7 * OPEN_WEEKS))


def share_of_each(rng: np.random.Generator, group: Column, share: float) -> Column:
    """A simple random sample from each group: two at least, so that it has a variance."""
    order = np.lexsort((rng.random(len(group)), group))
    ranked = group[order]
    first, size = np.searchsorted(ranked, ranked), np.bincount(ranked)[ranked]
    chosen = np.empty(len(group), dtype=bool)
    chosen[order] = np.arange(len(group)) - first < np.maximum(2, np.rint(share * size))
    return chosen


def _interviews(
    rng: np.random.Generator, run: Run, day: Column, gear: Column, interviewed: Column
) -> Table:
    """Share the harvest among the parties by gear, hours, the fish on hand and luck."""
    hours = np.rint(2 * rng.uniform(1, 6, len(day))) / 2
    on_hand = 5 + np.bincount(run.harvest.day, minlength=day.max() + 1)[day]
    weight = CATCH_PER_HOUR[gear] * hours * on_hand * rng.gamma(3, size=len(day))
    return {
        "date": run.dates(day),
        "fishery": np.where(GEARS[gear] == "rod", "sport", "subsistence"),
        "gear": GEARS[gear],
        "interviewed": yes_no(interviewed),
        "hours": blank_unless(interviewed, hours),
        "sockeye": blank_unless(
            interviewed, rng.multinomial(len(run.harvest), weight / weight.sum())
        ),
    }
