"""Studies on the spawning grounds, where the same fish may be caught again and again.

Captures are arrays of fish x event. Days count from the first event.
"""

from dataclasses import dataclass

import numpy as np

from warehouse.simulate.records import Column, Records, blank_unless, yes_no
from warehouse.simulate.samples import weir_count
from warehouse.simulate.stock import PASSAGE_DAYS, Run

EVENT_DAYS = np.arange(6) * 7
STREAM_LIFE = 16  # days, on average
LIFE_CV = 0.4  # spawners die of age; at 1 the risk would be the same every day
EARLY_SHARE = 0.08  # of the spawners, there by the first event
ENTRY_ENDS = 28  # the day of the last event but one
TAG_LOSS = 0.03  # from one event to the next
LOSS_ON_CAPTURE = 0.01
STUDY_AREA_SHARE = 0.5
OBSERVER_EFFICIENCY = 0.8
OBSERVERS = np.array(["A", "B", "C"])


@dataclass(frozen=True)
class Spawners:
    """The days on which each fish reaches the grounds and dies."""

    entry: Column
    death: Column

    def alive(self, days: Column) -> Column:
        """Fish x day."""
        return np.asarray((self.entry[:, None] <= days) & (days < self.death[:, None]))


@dataclass(frozen=True)
class Trips:
    """The fish caught in the study area on the two days of each trip."""

    first_day: Column
    second_day: Column

    def table(self) -> tuple[Column, Column, Column, Column]:
        """Marked, examined, recaptured, and the marks of earlier trips."""
        handled = self.first_day | self.second_day
        earlier = handled & (np.cumsum(handled, axis=1) > 1)
        first, second = self.first_day, self.second_day
        return (
            first.sum(axis=0),
            second.sum(axis=0),
            (first & second).sum(axis=0),
            earlier.sum(axis=0),
        )


def spawners(
    rng: np.random.Generator,
    fish: int,
    early_share: float = EARLY_SHARE,
    *,
    life_cv: float = LIFE_CV,
    entry_ends: float = ENTRY_ENDS,
    two_peaks: bool = False,
    shortening: float = 0.0,
) -> Spawners:
    """Fish with gamma lifetimes, which are exponential where `life_cv` is 1.

    A larger `early_share` makes a study start late, and a later `entry_ends` makes it stop early.
    `shortening` is the share of the first fish's stream life that the last to enter lack.
    """
    if two_peaks:
        progress = np.where(rng.random(fish) < 0.5, rng.beta(3, 12, fish), rng.beta(12, 3, fish))
    else:
        progress = rng.beta(1.3, 1.8, fish)
    early = rng.random(fish) < early_share
    entry = np.where(early, -rng.exponential(10 * early_share, fish), entry_ends * progress)
    life = STREAM_LIFE * (1 - shortening * np.where(early, 0, progress)) / (1 - shortening / 2)
    return Spawners(entry, entry + rng.gamma(life_cv**-2, life * life_cv**2))


def open_captures(
    rng: np.random.Generator, fish: Spawners, effort: float | Column, days: Column = EVENT_DAYS
) -> Column:
    """Capture histories: 0 not caught, 1 released, 2 caught and killed. Effort may be by event."""
    caught = fish.alive(days) & (rng.random((len(fish.entry), len(days))) < 0.28 * effort)
    killed = caught & (rng.random(caught.shape) < LOSS_ON_CAPTURE)
    return np.where(np.cumsum(killed, axis=1) - killed > 0, 0, caught.astype(int) + killed)


def closed_captures(rng: np.random.Generator, fish: int, effort: float) -> Column:
    """Captures among fish that are all holding in the lake, with a catch that varies by day."""
    chance = effort * rng.uniform(0.02, 0.05, len(EVENT_DAYS))
    return np.asarray(rng.random((fish, len(EVENT_DAYS))) < chance)


def seine(rng: np.random.Generator, present: Column, effort: float | Column) -> Trips:
    """No fish comes or goes between the two days of a trip."""
    first, second = rng.random((2, *present.shape)) < 0.3 * effort
    return Trips(present & first, present & second)


def jolly_seber(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Tags backed by a punch for each event, with weekly foot surveys, above a weir."""
    fish = spawners(rng, len(run.escapement))
    codes = open_captures(rng, fish, effort)
    event, who = np.nonzero(codes.T)
    first = (codes > 0).argmax(axis=1)[who]
    lost = event - first >= rng.geometric(TAG_LOSS, len(codes))[who]
    released = codes[who, event] == 1
    punches = np.char.add("P", np.arange(1, len(EVENT_DAYS) + 1).astype(str))
    captures = {
        "event": event + 1,
        "date": _dates(run, EVENT_DAYS[event]),
        "tag": blank_unless(~lost & (released | (event > first)), _tag_numbers(who)),
        "tag_lost": yes_no(lost),
        "marks_carried": _carried(codes > 0, punches, who, event),
        "mark_given": blank_unless(released, punches[event]),
        "fate": np.where(released, "released", "dead"),
    }
    days = np.arange(-7, 99, 7)
    live = rng.binomial(fish.alive(days).sum(axis=0), OBSERVER_EFFICIENCY)
    return weir_count(run) | Records(
        {"capture_event": captures, "visual_survey": {"date": _dates(run, days), "live": live}},
        {
            "study": [{"design": "jolly_seber"}],
            "survey": {"stream_life": STREAM_LIFE, "observer_efficiency": OBSERVER_EFFICIENCY},
        },
    )


def two_day_trips(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Punches in a study area, which three observers' counts relate to the whole lake."""
    alive = spawners(rng, len(run.escapement)).alive(EVENT_DAYS)
    inside = rng.random(len(alive)) < STUDY_AREA_SHARE
    trips = seine(rng, alive[inside], effort)
    caught = np.stack([trips.first_day, trips.second_day], axis=2).reshape(inside.sum(), -1)
    punches = np.array([f"{side}{i + 1}" for i in range(len(EVENT_DAYS)) for side in "LR"])
    haul, who = np.nonzero(caught.T)
    trip, day = np.divmod(haul, 2)
    captures = {
        "event": trip + 1,
        "date": _dates(run, EVENT_DAYS[trip] + day),
        "phase": np.where(day == 0, "marking", "recovery"),
        "marks_carried": _carried(caught, punches, who, haul),
        "mark_given": punches[haul],
    }
    survey, observer = np.divmod(np.arange(len(EVENT_DAYS) * len(OBSERVERS)), len(OBSERVERS))
    efficiency = OBSERVER_EFFICIENCY + rng.uniform(-0.1, 0.1, len(survey))
    within, beyond = (
        rng.binomial(alive[where].sum(axis=0)[survey], efficiency) for where in (inside, ~inside)
    )
    counts = {
        "date": _dates(run, EVENT_DAYS[survey]),
        "observer": OBSERVERS[observer],
        "live": within + beyond,
        "study_area": within,
    }
    return Records(
        {"capture_event": captures, "visual_survey": counts},
        {"study": [{"design": "two_day_trips"}]},
        {"study_area_escapement": int(inside.sum())},
    )


def schnabel(rng: np.random.Generator, run: Run, effort: float) -> Records:
    """Tags on six days running, before spawning begins."""
    event, who = np.nonzero(closed_captures(rng, len(run.escapement), effort).T)
    captures = {"event": event + 1, "date": _dates(run, event), "tag": _tag_numbers(who)}
    return Records({"capture_event": captures}, {"study": [{"design": "schnabel"}]})


def _dates(run: Run, days: Column) -> Column:
    return run.dates(PASSAGE_DAYS + 3 + days)


def _tag_numbers(who: Column) -> Column:
    """A number for each row's fish, in the order in which the fish were first caught."""
    _, first_row, fish = np.unique(who, return_index=True, return_inverse=True)
    return np.asarray(1001 + np.argsort(np.argsort(first_row))[fish])


def _carried(caught: Column, punches: Column, who: Column, event: Column) -> Column:
    """The punches with which each row's fish arrived, joined by +."""
    places = np.arange(len(punches))
    patterns, row = np.unique(
        (caught[who] & (places < event[:, None])) @ 2**places, return_inverse=True
    )
    words = ["+".join(punches[(pattern >> places) & 1 == 1]) for pattern in patterns]
    return np.asarray(np.array(words)[row])
