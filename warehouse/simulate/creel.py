"""A fishery that is busier at weekends and in one of its two areas, and the ways of surveying it.

Unlike those of `fishery`, it knows the day on which each fish was caught.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from warehouse.simulate.fishery import CATCH_PER_HOUR, GEARS, open_days, share_of_each
from warehouse.simulate.records import Column, Records, Table, blank_unless, stacked, yes_no
from warehouse.simulate.stock import Run

SEINE, ROD = 1, 2  # positions in GEARS
AREAS = np.array(["bay", "river"])


@dataclass(frozen=True)
class Fishing:
    """Every party that fished, in order of day. Rods are the sport fishery, seines subsistence."""

    run: Run
    days: Column  # the open days, from a Sunday
    day: Column  # a position in `days`
    gear: Column
    area: Column
    hours: Column
    catch: Column

    @property
    def caught_on(self) -> Column:
        """The day of the run on which each harvested fish was caught, the first to arrive first."""
        return np.repeat(self.days[self.day], self.catch)

    @property
    def weekend(self) -> Column:
        """For each open day."""
        return np.isin(np.arange(len(self.days)) % 7, (0, 6))

    @property
    def fishery(self) -> Column:
        """For each party."""
        return np.where(self.gear == ROD, "sport", "subsistence")

    def calendar(self, sampled: Column, **more: object) -> Table:
        """The open days as fishery_day has them."""
        return {"date": self.run.dates(self.days), "sampled": yes_no(sampled)} | more

    def interviews(self, seen: Column, asked: Column, **more: Column) -> Table:
        """A row for each party seen, with the catch of those that were asked."""
        table = more | {
            "date": self.run.dates(self.days[self.day]),
            "fishery": self.fishery,
            "gear": GEARS[self.gear],
            "interviewed": yes_no(asked),
            "hours": blank_unless(asked, self.hours),
            "sockeye": blank_unless(asked, self.catch),
        }
        return {name: column[seen] for name, column in table.items()}


def fish_for(rng: np.random.Generator, run: Run, seines: float = 0) -> Fishing:
    """Share the harvest among the parties, of which the share `seines` are not rods."""
    days = open_days(run)
    weekend = np.isin(np.arange(len(days)) % 7, (0, 6))
    day = np.repeat(np.arange(len(days)), rng.poisson(np.where(weekend, 24, 8)))
    gear = np.where(rng.random(len(day)) < seines, SEINE, ROD)
    area = (rng.random(len(day)) < 0.35).astype(int)
    hours = np.rint(2 * rng.uniform(1, 6, len(day))) / 2
    on_hand = 5 + np.bincount(run.harvest.day, minlength=days.max() + 1)[days[day]]
    luck = rng.gamma(3, size=len(day))
    weight = CATCH_PER_HOUR[gear] * hours * on_hand * np.where(area, 2, 1) * luck
    catch = rng.multinomial(len(run.harvest), weight / weight.sum())
    return Fishing(run, days, day, gear, area, hours, catch)


def day_types(rng: np.random.Generator, fishing: Fishing, effort: float) -> Records:
    """Most of the season's weekend days are sampled, and fewer of its weekdays."""
    weekend = fishing.weekend
    sampled = np.where(
        weekend,
        share_of_each(rng, weekend.astype(int), 0.8 * effort),
        share_of_each(rng, weekend.astype(int), 0.5 * effort),
    )
    asked = share_of_each(rng, fishing.day, 0.8 * effort)
    return Records(
        {
            "interview": fishing.interviews(sampled[fishing.day], asked),
            "fishery_day": fishing.calendar(
                sampled, stratum=np.where(weekend, "weekend", "weekday")
            ),
        }
    )


def areas(rng: np.random.Generator, fishing: Fishing, effort: float) -> Records:
    """Each area has its own sampled days in every week."""
    sampled = np.array([_days_of_each_week(rng, fishing, n * effort) for n in (4, 3)])
    asked = share_of_each(rng, 2 * fishing.day + fishing.area, 0.8 * effort)
    seen = sampled[fishing.area, fishing.day]
    calendars = (fishing.calendar(days, stratum=a) for days, a in zip(sampled, AREAS, strict=True))
    return Records(
        {
            "interview": fishing.interviews(seen, asked, stratum=AREAS[fishing.area]),
            "fishery_day": stacked(*calendars),
        },
        {"harvest": {"strata_by_week": True}},
    )


def two_fisheries(rng: np.random.Generator, fishing: Fishing, effort: float) -> Records:
    """The subsistence fishery is sampled on more days of each week than the sport fishery."""
    nets, rods = (_days_of_each_week(rng, fishing, n * effort) for n in (5, 3))
    seen = np.where(fishing.gear == ROD, rods[fishing.day], nets[fishing.day])
    asked = share_of_each(rng, 3 * fishing.day + fishing.gear, 0.8 * effort)
    calendars = (
        fishing.calendar(nets, fishery="subsistence"),
        fishing.calendar(rods, fishery="sport"),
    )
    return Records(
        {"interview": fishing.interviews(seen, asked), "fishery_day": stacked(*calendars)}
    )


def counted(rng: np.random.Generator, fishing: Fishing, effort: float) -> Records:
    """The parties of a sampled day are counted, and only those interviewed have rows."""
    sampled = _days_of_each_week(rng, fishing, 4 * effort)
    asked = share_of_each(rng, fishing.day, 0.5 * effort)
    parties = blank_unless(sampled, np.bincount(fishing.day, minlength=len(fishing.days)))
    return Records(
        {
            "interview": fishing.interviews(sampled[fishing.day] & asked, asked),
            "fishery_day": fishing.calendar(sampled, parties=parties),
        }
    )


def totals(rng: np.random.Generator, fishing: Fishing, effort: float) -> Records:
    """Permits give each day's subsistence catch. The crew samples both fisheries all the same."""
    survey = two_fisheries(rng, fishing, effort).tables
    day, catch = (column[fishing.gear == SEINE] for column in (fishing.day, fishing.catch))
    permits = {
        "date": fishing.run.dates(fishing.days),
        "fishery": "subsistence",
        "interviewed": "yes",
        "is_total": "yes",
        "n_parties": np.bincount(day, minlength=len(fishing.days)),
        "sockeye": np.bincount(day, catch, len(fishing.days)).astype(int),
    }
    interviews = survey["interview"] | {"is_total": "no", "n_parties": 1}
    return Records(survey | {"interview": stacked(interviews, permits)})


# Each design, and the share of its parties that fish with seines.
SURVEYS: dict[str, tuple[Callable[[np.random.Generator, Fishing, float], Records], float]] = {
    "day_types": (day_types, 0),
    "areas": (areas, 0),
    "two_fisheries": (two_fisheries, 0.3),
    "counted": (counted, 0),
    "totals": (totals, 0.3),
}


def survey(rng: np.random.Generator, run: Run, effort: float, name: str) -> tuple[Records, Column]:
    """The records of one of SURVEYS, and the day on which each fish was caught."""
    design, seines = SURVEYS[name]
    fishing = fish_for(rng, run, seines)
    return design(rng, fishing, effort), fishing.caught_on


def _days_of_each_week(rng: np.random.Generator, fishing: Fishing, days: float) -> Column:
    return share_of_each(rng, np.arange(len(fishing.days)) // 7, days / 7)
