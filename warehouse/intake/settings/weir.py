"""What the weir counted, and what to do about days it missed."""

from warehouse.intake.settings.base import Section


class Weir(Section):
    pass
