"""Escapement goals."""

from typing import Self

from pydantic import Field, field_validator, model_validator

from warehouse.settings.base import Section


class Goal(Section):
    """An escapement goal. It holds for the site in every year it names, in any season."""

    low: float = Field(ge=0, allow_inf_nan=False)
    """The lower bound of the goal, in fish."""
    high: float | None = Field(default=None, ge=0, allow_inf_nan=False)
    """The upper bound, where the goal is a range."""
    species: str | None = None
    """The species that the goal is for; the season's target by default."""
    from_year: int | None = Field(default=None, ge=1, le=9999)
    """First year of the goal; this season's by default."""
    to_year: int | None = Field(default=None, ge=1, le=9999)
    """Last year of the goal; by default it holds until a later one begins."""
    kind: str | None = None
    """The agency's name for this kind of goal, such as BEG or SEG."""
    citation: str | None = None
    """Where the goal was set."""
    adults_only: bool | None = None
    """True where jacks do not count toward the goal, and false where they do. If it is not said, a
    goal that the adults alone fall short of is "met only with jacks"."""

    @field_validator("species")
    @classmethod
    def _lower_case(cls, species: str | None) -> str | None:
        return species and species.strip().lower()

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.high is not None and self.high < self.low:
            raise ValueError("high is below low; swap them")
        if self.to_year is not None:
            if self.from_year is None:
                raise ValueError("to_year needs a from_year; add the goal's first year")
            if self.to_year < self.from_year:
                raise ValueError("to_year is before from_year; swap them")
        return self
