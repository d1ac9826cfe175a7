"""How harvest is expanded and shown."""

from warehouse.intake.settings.base import Section


class Harvest(Section):
    pass
