"""The harvest survey."""

from pydantic import Field

from warehouse.settings.base import Section


class Harvest(Section):
    """How the harvest interviews are expanded, and what may be published from them."""

    min_parties: int = Field(default=3, ge=1, le=1_000_000)
    """The fewest interviewed parties behind a published figure; 1 publishes everything."""
    strata_by_week: bool = False
    """True to divide each stratum that fishery_day names, such as an area, by statistical week."""
