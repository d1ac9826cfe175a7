"""How the years are compared."""

from warehouse.intake.settings.base import Section


class History(Section):
    pass
