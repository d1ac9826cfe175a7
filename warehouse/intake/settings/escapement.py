"""The official escapement, visual surveys and precision objectives."""

from warehouse.intake.settings.base import Section


class Escapement(Section):
    pass


class Survey(Section):
    pass


class Objective(Section):
    pass
