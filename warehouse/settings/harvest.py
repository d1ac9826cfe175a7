"""The harvest survey."""

from pydantic import Field

from warehouse.settings.base import Section


class Harvest(Section):
    """What may be published from the harvest interviews."""

    min_parties: int = Field(default=3, ge=1, le=1_000_000)
    """The fewest interviewed parties behind a published figure; 1 publishes everything."""
