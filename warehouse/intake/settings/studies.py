"""Mark-recapture studies and their designs."""

from warehouse.intake.settings.base import Section


class Study(Section):
    pass
