"""Escapement goals."""

from warehouse.intake.settings.base import Section


class Goal(Section):
    pass
