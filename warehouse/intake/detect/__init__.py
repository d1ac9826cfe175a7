"""The only stage that guesses. It looks at a grid, and gives a plan.

`outline` works from the first rows. `settle` finishes the plan from the distinct values of the
columns that the outline reads, so that no other column of a large file need be loaded.
"""

from warehouse.intake.detect.given import DEFAULT_SPECIES, Given
from warehouse.intake.detect.header import find_header
from warehouse.intake.detect.outlining import outline
from warehouse.intake.detect.settling import settle
from warehouse.intake.detect.sheets import choose_sheets
from warehouse.intake.detect.tables import propose

__all__ = [
    "DEFAULT_SPECIES",
    "Given",
    "choose_sheets",
    "find_header",
    "outline",
    "propose",
    "settle",
]
