"""What a sheet says beside its cells' values, in the same terms for every format."""

from dataclasses import dataclass, field
from typing import NamedTuple

from warehouse.intake import limits

# (row, column), from 0
Place = tuple[int, int]
# Day 0 of the 1904 date system is this day of the usual one.
DAY_ZERO_1904 = 1462


class Formula(NamedTuple):
    """`text` is as Excel shows it, less the =. `result` is None where none was saved."""

    text: str
    result: float | str | None


@dataclass
class SheetFacts:
    # What the spreadsheet shows in each cell in error, such as #REF!.
    errors: dict[Place, str] = field(default_factory=dict)
    formulas: dict[Place, Formula] = field(default_factory=dict)
    # True where the file was saved by a program that does not calculate.
    scripted: bool = False
    # (column, first line, last line) of cells that are merged down a column.
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    day_zero: int = 0


def require_area(rows: int, columns: int) -> None:
    """One stray cell far from the rest makes a reader lay out all the cells between."""
    mend = "Delete any stray cell far from the table, or save the sheet as CSV."
    limits.require(rows * columns, limits.SHEET_CELLS, "cells in a sheet's used range", mend)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1])) - 1
