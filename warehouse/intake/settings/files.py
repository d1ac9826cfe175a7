"""How a season's files are to be read."""

from warehouse.intake.settings.base import Section


class FileDeclaration(Section):
    pass
