"""What every reader gives: the first rows for Python to study, and all rows for DuckDB."""

import csv
import glob
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from warehouse.intake import limits
from warehouse.quoting import literal

HEAD_ROWS = 1000
# The column `fit` compares the length of a row with the header's.
FITS, SHORT, LONG, LONG_WITH_BLANKS = 0, 1, 2, 3


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Request:
    """The rows after `after_line`, as a table of source_line, c0, c1, ... and fit."""

    connection: DuckDBPyConnection
    table: str
    after_line: int
    width: int
    wanted: list[int]
    scratch: Path


class Grid:
    """A sheet whose rows Python can go through. Readers of large files override `load`."""

    # Whether only the columns that are used should be loaded.
    large = False

    def __init__(
        self,
        rows: Callable[[], Iterator[Row]],
        sheet: str | None = None,
        delimiter: str | None = None,
    ) -> None:
        self.rows, self.sheet, self.delimiter = rows, sheet, delimiter
        self.notes: list[str] = []
        self.hidden = False
        # True where the first row is the header, whatever it says.
        self.has_names = False
        # (column, first line, last line) of cells that are merged down a column.
        self.merged: list[tuple[int, int, int]] = []
        # What to add to a date's serial number, where a workbook counts its days from 1904.
        self.day_zero = 0
        self.blank_lines: list[int] = []
        # Set by `load` where the cells are better read again from the file than kept in memory.
        self.reread: str | None = None

    @cached_property
    def head(self) -> list[Row]:
        """The first rows that hold anything."""
        filled = (row for row in self.rows() if "".join(row.cells).strip())
        head = list(islice(filled, HEAD_ROWS))
        for row in head:
            if len(row.cells) > limits.COLUMNS:
                used = max(i for i, cell in enumerate(row.cells, 1) if cell.strip())
                mend = "Take out the columns that are not needed."
                limits.require(used, limits.COLUMNS, "columns", mend, row.line)
                del row.cells[used:]
        return head

    def load(self, request: Request) -> str:
        """Copies the rows into DuckDB, and returns what to select them from."""
        path = request.scratch / "rows.csv"
        width, wanted = request.width, request.wanted
        self.blank_lines = []
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL)
            for line, cells in self.rows():
                if line <= request.after_line:
                    continue
                if not "".join(cells).strip():
                    self.blank_lines.append(line)
                    continue
                fit = FITS
                if len(cells) < width:
                    cells, fit = cells + [""] * (width - len(cells)), SHORT
                elif len(cells) > width:
                    fit = LONG if "".join(cells[width:]).strip() else LONG_WITH_BLANKS
                kept = cells[:width] if len(wanted) == width else [cells[i] for i in wanted]
                writer.writerow([line, *kept, fit])
        columns = ", ".join(f"c{i}: 'varchar'" for i in wanted)
        request.connection.execute(
            f"create table {request.table} as from read_csv({path_literal(path)},"
            f"columns = {{source_line: 'integer', {columns}, fit: 'tinyint'}}, header = false,"
            """auto_detect = false, delim = ',', quote = '"', escape = '"', new_line = '\\n',"""
            f"allow_quoted_nulls = false, hive_partitioning = false, parallel = {self.large})"
        )
        path.unlink()
        return request.table


def path_literal(path: Path) -> str:
    """DuckDB takes [, * and ? in a file name for a pattern."""
    return literal(glob.escape(str(path.resolve())))
