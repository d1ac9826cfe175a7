"""Mark-recapture studies and their designs."""

import datetime
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, PositiveInt, model_validator

from warehouse.settings.base import Section

Design = Literal["two_sample", "jolly_seber", "two_day_trips", "schnabel"]

# The settings that mean something only under some designs, and the methods of each design.
_ONLY_FOR = {
    "pool_events": ("jolly_seber", "two_day_trips"),
    **dict.fromkeys(
        ("marking_strata", "marks", "pool_marking", "pool_recovery", "length_strata"),
        ("two_sample",),
    ),
}
_METHODS = {
    "two_sample": ("petersen", "darroch"),
    "jolly_seber": ("jolly_seber", "popan", "stream_life"),
    "two_day_trips": ("petersen_jolly_seber", "stream_life"),
    "schnabel": ("schnabel",),
}


def _ascending(values: list[Any]) -> list[Any]:
    for earlier, later in pairwise(values):
        if later <= earlier:
            raise ValueError(f"{later} follows {earlier}; list them in order, each once")
    return values


def _neighbours(pools: list[list[int]]) -> list[list[int]]:
    for pool in pools:
        if not pool or pool != list(range(pool[0], pool[0] + len(pool))):
            raise ValueError(f"{pool} is not a run of neighbours; write a pool like [1, 2, 3]")
    _ascending([number for pool in sorted(pools) for number in pool])
    return pools


Dates = Annotated[list[datetime.date], AfterValidator(_ascending)]
Pools = Annotated[list[list[PositiveInt]], AfterValidator(_neighbours)]
Name = Annotated[str, Field(min_length=1)]
Species = Annotated[str, AfterValidator(lambda name: name.strip().lower())]


class SuppliedShare(Section):
    """The share of the spawners inside the study area, where no survey gave it."""

    share: float = Field(gt=0, le=1)
    """The share, from 0 to 1."""
    date: datetime.date | None = None
    """A day of the trip that it is for; by default, every trip that has no survey."""
    reason: str | None = None
    """Where the figure came from."""


class Study(Section):
    """A mark-recapture study."""

    name: Name = "main"
    """The study's name in the `study` column of capture_event."""
    title: str | None = None
    """Its name as the report prints it; `name` by default."""
    design: Design | None = None
    """How the fish were sampled; by default it is inferred from the records."""
    method: (
        Literal[
            "petersen",
            "darroch",
            "jolly_seber",
            "popan",
            "stream_life",
            "petersen_jolly_seber",
            "schnabel",
        ]
        | None
    ) = None
    """The estimate that stands for the study. By default petersen, unless both consistency tests
    fail and darroch is sound; stream_life in an open population where it is sound; and otherwise
    the method that the design is named for."""
    covers: Literal["run", "stream", "study_area"] | None = None
    """What the estimate is of: the whole run, one stream of several (streams are summed), or a
    study area (which visual surveys expand). By default study_area for two-day trips, stream
    where several spawning-ground studies share a species, and otherwise run."""
    event_dates: Dates = Field(default=[])
    """First day of each sampling event, trip or recovery event. They date the digits of capture
    histories, and gather dated rows in place of their labels. By default each label is an event,
    or else each date."""
    pool_events: Pools = Field(default=[])
    """Neighbouring events or trips to treat as one, by number: `[[1, 2]]`."""
    marking_strata: Dates = Field(default=[])
    """First day of each marking stratum. By default the strata are those of the tallies, or the
    batch marks, or the statistical weeks in which tags were put on."""
    marks: list[Name] = Field(default=[])
    """The batch mark of each of `marking_strata`, where the marks are counted in weir_daily."""
    pool_marking: Pools = Field(default=[])
    """Neighbouring marking strata to pool for the Darroch estimate, by number: `[[1, 2]]`."""
    pool_recovery: Pools = Field(default=[])
    """Neighbouring recovery events to pool for the Darroch estimate, by number."""
    tag_loss: Literal["reduce_marks", "apportion", "already_reduced"] = "reduce_marks"
    """What a two-sample study does about recaptures that had lost their tag: reduce the marks
    released by the rate of loss; apportion those fish among the strata like unreadable marks;
    or nothing, because the marks in the tallies are already reduced."""
    length_strata: Annotated[list[PositiveFloat], AfterValidator(_ascending)] = Field(default=[])
    """Upper length in mm of every length stratum but the last: `[450]` estimates fish up to
    450 mm apart from longer ones, and their sum then stands for the study."""
    stream: str | None = None
    """The stream in visual_survey whose counts expand the study area. By default the stream
    named like the study, or else all of them together."""
    share: list[SuppliedShare] = Field(default=[])

    @model_validator(mode="after")
    def _suits_design(self) -> Self:
        if self.marks and len(self.marks) != len(self.marking_strata):
            raise ValueError("marks needs one mark for each date in marking_strata")
        if self.share and self.covers not in (None, "study_area"):
            raise ValueError('a share expands a study area; set covers = "study_area"')
        if self.design is None:
            return self
        for key, designs in _ONLY_FOR.items():
            if getattr(self, key) and self.design not in designs:
                raise ValueError(f"{key} has no meaning in a {self.design} study; remove it")
        if self.method and self.method not in _METHODS[self.design]:
            methods = " or ".join(_METHODS[self.design])
            raise ValueError(f"the method of a {self.design} study is {methods}")
        return self
