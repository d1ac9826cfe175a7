"""Totals that the rows must add up to."""

from warehouse.intake.settings.base import Section


class ControlTotal(Section):
    pass
