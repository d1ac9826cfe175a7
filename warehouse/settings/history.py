"""How the years are compared."""

from typing import Literal, Self

from pydantic import Field, model_validator

from warehouse.settings.base import Section


class Period(Section):
    """Years to average, besides all years and the previous ten."""

    first_year: int
    """Its first year."""
    last_year: int | None = None
    """Its last year; the season's by default."""
    name: str | None = None
    """Its name as the report prints it; the span of years by default."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last_year is not None and self.last_year < self.first_year:
            raise ValueError("last_year is before first_year")
        return self


class History(Section):
    """Periods and brood tables."""

    youngest_age: int | None = Field(default=None, ge=1, le=19)
    """Youngest total age at which the target species returns; a brood is complete when every age
    from this to oldest_age is known. By default the youngest with 0.1% of the site's fish."""
    oldest_age: int | None = Field(default=None, ge=1, le=19)
    """Oldest total age at which it returns; by default the oldest with 0.1% of the site's fish."""
    returns: Literal["terminal_run", "escapement", "total_run"] | None = None
    """What a brood table counts as returning fish. By default the terminal run, unless the
    harvest is unknown in half or more of the years that have an escapement by age.
    total_run adds the commercial harvest to the terminal run."""
    permit_harvest_from: int | None = None
    """First year in which the harvest reported on permits stands in for a missing on-site
    estimate, in every season of the site. By default it never does."""
    period: list[Period] = Field(default=[])

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if (self.youngest_age or 1) > (self.oldest_age or 19):
            raise ValueError("oldest_age is less than youngest_age")
        names = [period.name for period in self.period if period.name]
        if len({*names, "all years", "previous 10 years"}) < len(names) + 2:
            raise ValueError("two periods have the same name")
        return self
