"""A sockeye stock through the years: each brood returns four to six years after its parents."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from warehouse.simulate.records import Column

AGES = np.array(["1.2", "1.3", "2.2", "2.3"])
TOTAL_AGE = np.array([4, 5, 5, 6])
AGE_SHARES = np.array([0.45, 0.30, 0.15, 0.10])
MEAN_LENGTH_MM = np.array([495, 555, 505, 562])
DAYS_LATE = np.array([3, -4, 3, -4])  # fish with three ocean years come first

RICKER_ALPHA = 3.5
RECRUITMENT_SD = 0.3
HARVEST_RATE = 0.25
PASSAGE_DAYS = 70
WARM_UP_YEARS = 12


@dataclass(frozen=True)
class Fish:
    """Individual fish, in order of arrival. `age` is a position in AGES."""

    day: Column  # from the first day of passage
    age: Column
    male: Column
    length_mm: Column
    hatchery: Column

    def __len__(self) -> int:
        return len(self.day)

    def __getitem__(self, which: Column) -> "Fish":
        return Fish(**{name: values[which] for name, values in vars(self).items()})

    @property
    def sex(self) -> Column:
        """As it is recorded."""
        return np.where(self.male, "male", "female")


@dataclass(frozen=True)
class Run:
    """One year's return to one lake."""

    year: int
    escapement: Fish
    harvest: Fish
    ricker_beta: float

    def dates(self, days: Any) -> Column:
        """Calendar dates of days counted from the first day of passage, 20 June."""
        return np.asarray(np.datetime64(f"{self.year}-06-20") + np.asarray(days, dtype=int))

    def truth(self) -> dict[str, Any]:
        """The figures that the season's estimates are estimates of."""
        fish, caught = self.escapement, self.harvest
        of_age = {age: fish.length_mm[fish.age == i] for i, age in enumerate(AGES.tolist())}
        return {
            "escapement": len(fish),
            "harvest": len(caught),
            "terminal_run": len(fish) + len(caught),
            "hatchery_share_of_escapement": float(fish.hatchery.mean()),
            "hatchery_share_of_harvest": float(caught.hatchery.mean()),
            "ricker_alpha": RICKER_ALPHA,
            "ricker_beta": self.ricker_beta,
            "ages": [
                {
                    "age": age,
                    "escapement": len(lengths),
                    "proportion": len(lengths) / len(fish),
                    "mean_mm": float(lengths.mean()) if len(lengths) else None,
                }
                for age, lengths in of_age.items()
            ],
        }


def generators(seed: int, site: int) -> list[np.random.Generator]:
    """Random numbers for a site's runs and for its crew, so that sampling never alters the run."""
    return np.random.default_rng([seed, site]).spawn(2)


def runs(rng: np.random.Generator, years: range) -> Iterator[Run]:
    """The runs of one lake, from a Ricker curve with log-normal error."""
    usual = rng.uniform(3000, 6000)  # the escapement at which the harvested stock replaces itself
    beta = float(np.log(RICKER_ALPHA * (1 - HARVEST_RATE)) / usual)
    usual_peak = rng.uniform(30, 40)
    first = years.start - WARM_UP_YEARS
    spawners = dict.fromkeys(range(first - TOTAL_AGE.max(), first), round(usual))
    broods = {year: _brood(rng, fish, beta) for year, fish in spawners.items()}
    for year in range(first, years.stop):
        parents = [broods[year - total_age] for total_age in TOTAL_AGE]
        returning = np.array([returns[i] for i, (returns, _) in enumerate(parents)])
        caught = rng.random(returning.sum()) < rng.beta(40 * HARVEST_RATE, 40 * (1 - HARVEST_RATE))
        broods[year] = _brood(rng, int((~caught).sum()), beta)
        if year in years:
            hatchery = np.array([share for _, share in parents])
            fish = _fish(rng, returning, hatchery, rng.normal(usual_peak, 3))
            yield Run(year, fish[~caught], fish[caught], beta)


def _brood(rng: np.random.Generator, spawners: int, beta: float) -> tuple[Column, float]:
    """The fish that will return at each age, and the share of them that a hatchery marked."""
    recruits = RICKER_ALPHA * spawners * np.exp(rng.normal(-beta * spawners, RECRUITMENT_SD))
    return rng.multinomial(round(recruits), rng.dirichlet(60 * AGE_SHARES)), rng.uniform(0.08, 0.25)


def _fish(rng: np.random.Generator, returning: Column, hatchery: Column, peak: float) -> Fish:
    age = np.repeat(np.arange(len(AGES)), returning)
    middle = (peak + DAYS_LATE[age]) / PASSAGE_DAYS
    day = (PASSAGE_DAYS * rng.beta(8 * middle, 8 * (1 - middle))).astype(int)
    male = rng.random(len(age)) < 0.48
    length = rng.normal(MEAN_LENGTH_MM[age] + np.where(male, 6, -6), 22).round().astype(int)
    fish = Fish(day, age, male, length, rng.random(len(age)) < hatchery[age])
    return fish[np.lexsort((rng.random(len(age)), day))]
