"""How samples of scales and otoliths are expanded to the harvest and the escapement."""

import datetime
from typing import Literal

from pydantic import field_validator

from warehouse.settings.base import Section


class Stratified(Section):
    """The strata of one kind of sample."""

    escapement_strata: list[datetime.date] | None = None
    """The days on which a new stratum of the escapement begins; [] for one stratum. By default
    the strata are statistical weeks, with thin ones merged."""
    harvest_strata: list[datetime.date] | None = None
    """The same for the harvest."""
    unsampled: Literal["nearest", "leave_out"] = "nearest"
    """Whether a week or stratum with no samples takes the shares of the nearest, or is left out."""
    divisor: Literal["n-1", "n"] = "n-1"
    """What p (1 - p) is divided by in the variance of a stratum's share."""
    finite_population: bool = True
    """False to leave out the correction for the share of a stratum's fish that was sampled."""

    @field_validator("escapement_strata", "harvest_strata")
    @classmethod
    def _in_order(cls, days: list[datetime.date] | None) -> list[datetime.date] | None:
        if days and days != sorted(set(days)):
            raise ValueError("give each day once, from the earliest to the latest")
        return days


class Ages(Stratified):
    """How the samples of age and sex are weighted, and which fish they stand for."""

    sexed_only: bool = False
    """True to use only the fish that were both aged and sexed."""
    jacks_sampled: bool | None = None
    """Whether the escapement's samples include the jacks that the weir counts apart. If false, the
    ages are of the adults alone. By default the ages on record decide."""


class Otoliths(Stratified):
    """How the otoliths are weighted."""

    method: Literal["weighted", "pooled"] | None = None
    """The estimate that is reported and carried into the history. By default it is weighted,
    unless annual_record has the year's published hatchery returns."""
