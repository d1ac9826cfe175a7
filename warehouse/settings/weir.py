"""What the weir counted, and what to do about days it missed."""

from typing import Literal

from pydantic import Field

from warehouse.settings.base import Section


class Weir(Section):
    """The weir or trap, its missed days, and the earlier years that its timing is set against."""

    whole_run: bool = True
    """False for a trap or ladder that only part of the run uses: its count is no escapement."""
    absent_days: Literal["unknown", "zero"] = "unknown"
    """What a day with no row for a species means. Say zero where the file leaves out zero days."""
    fill_outages: bool = False
    """Interpolate short runs of missed days. Filled fish are always shown apart from counted."""
    longest_outage_days: int = Field(default=7, ge=1, le=366)
    """The longest run of missed days that is interpolated."""
    fill_tails: bool = False
    """Expand for the days before the first count and after the last, by earlier years' timing."""
    min_earlier_years: int = Field(default=3, ge=3, le=1000)
    """The fewest earlier years from which a tail is expanded or a total projected."""
    leave_out_years: list[int] = Field(default=[])
    """Earlier years whose timing is not to be used, such as one in which the weir washed out."""
    not_subtracted: list[Literal["fallback", "broodstock", "deaths"]] = Field(default=[])
    """Fish not to take off the escapement to give the spawners, because they were never in it or
    had spawned first. It holds too for the site's earlier years that have no season."""
