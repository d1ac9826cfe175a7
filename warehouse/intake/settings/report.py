"""The report's front matter."""

from warehouse.intake.settings.base import Section


class Report(Section):
    pass
