"""How counts that watch only part of the time are expanded."""

from typing import Literal

from pydantic import Field, field_validator

from warehouse.settings.base import Section


class Passage(Section):
    """Sampled counts from a tower, sonar, video or fishway. [weir] holds for them too."""

    day_starts: float = Field(default=0, ge=0, lt=24)
    """The hour at which the count day begins. The day takes the date that holds most of it."""
    day_hours: float | None = Field(default=None, gt=0, le=24)
    """Hours of the day in which fish pass; 24 by default. Watches outside them are left out."""
    void_clarity: list[str | int | float] | None = None
    """The codes for clarity at which a count is not to be used; [] if every count is good."""
    blank_is_zero: bool = False
    """True where a blank count means no fish, in a period whose clarity is given and not void."""
    absent_watches: Literal["unknown", "zero"] = "unknown"
    """What a watch with no row means. Say zero where the file leaves out those with no fish."""
    min_counts_per_shift: int = Field(default=4, ge=1, le=1440)
    """The fewest counts from which a shift is expanded, or all of its periods if it has fewer."""
    min_shifts_per_day: int = Field(default=2, ge=1, le=24)
    """The fewest shifts from which a day is expanded."""
    min_share_seen: float = Field(default=0.25, gt=0, le=1)
    """A part day is expanded only if its watched hours usually carry this share of a day's fish."""

    @field_validator("void_clarity")
    @classmethod
    def _as_text(cls, codes: list[str | int | float]) -> list[str | int | float]:
        return [str(code).strip().lower().removesuffix(".0") for code in codes]
