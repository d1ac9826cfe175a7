"""Large CSV files, which DuckDB parses while NumPy finds the line of each row."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import duckdb
import numpy as np
from numpy.typing import NDArray

from warehouse.intake.open.encoding import Encoding
from warehouse.intake.open.grid import (
    FITS,
    LONG,
    LONG_WITH_BLANKS,
    SHORT,
    Grid,
    Request,
    Row,
    path_literal,
)
from warehouse.quoting import literal

KEPT_ROWS = 2_000_000
_CHUNK = 1 << 22


@dataclass
class _Lines:
    """Where the rows start, as (row, line) at each place where the two fall out of step."""

    rows: int
    jumps: list[NDArray[np.int64]]
    blank: list[int]
    has_breaks_in_cells: bool = False


class LargeText(Grid):
    """Whatever DuckDB and the count of lines do not agree on is read the slow way."""

    large = True

    def __init__(
        self,
        rows: Callable[[], Iterator[Row]],
        delimiter: str,
        path: Path,
        encoding: Encoding,
        scratch: Path,
    ) -> None:
        super().__init__(rows, delimiter=delimiter)
        self.path, self.encoding, self.copy = path, encoding, scratch / "utf8.csv"

    def load(self, request: Request) -> str:
        try:
            if self.encoding.is_utf8 and (loaded := self._load(self.path, request)):
                return loaded
            # The copy is UTF-8, and has one kind of line end.
            with (
                self.encoding.open(self.path) as source,
                self.copy.open("w", encoding="utf-8", newline="") as copy,
            ):
                shutil.copyfileobj(source, copy, _CHUNK)
            return self._load(self.copy, request) or super().load(request)
        except UnicodeError:
            return super().load(request)
        finally:
            self.copy.unlink(missing_ok=True)

    def _load(self, path: Path, request: Request) -> str | None:
        assert self.delimiter
        lines = _find_lines(path, request.after_line, self.delimiter, request.width)
        if lines is None or not lines.rows or request.width < 2:
            return None
        run, table, last = request.connection.execute, request.table, request.width
        columns = ", ".join(f"c{i}: 'varchar'" for i in range(last + 1))
        cells = ", ".join(f"coalesce(c{i}, '') as c{i}" for i in request.wanted)
        fit = (
            f"case when c{last - 1} is null then {SHORT} when c{last} is null then {FITS} "
            f"when trim(c{last}) = '' then {LONG_WITH_BLANKS} else {LONG} end"
        )
        file = (
            f"read_csv({path_literal(path)}, columns = {{{columns}}}, header = false,"
            f"skip = {request.after_line}, delim = {literal(self.delimiter)}, nullstr = chr(1),"
            """auto_detect = false, quote = '"', escape = '"', null_padding = true,"""
            f"hive_partitioning = false, parallel = {not lines.has_breaks_in_cells})"
        )
        try:
            ((count,),) = run(
                f"create table {table} as select {cells}, ({fit})::tinyint as fit from {file}"
            ).fetchall()
        except duckdb.InvalidInputException:
            return None
        if count != lines.rows:
            run(f"drop table {table}")
            return None
        self.blank_lines = lines.blank
        jumps = np.concatenate(lines.jumps)
        if len(jumps) == 1:
            if count > KEPT_ROWS and path == self.path:
                line = f"(row_number() over () + {jumps[0, 1] - 1})::integer"
                self.reread = f"select {line} as source_line, {cells} from {file}"
            return f"(select (rowid + {jumps[0, 1]})::integer as source_line, * from {table})"
        starts = np.append(jumps[:, 0], count)
        numbers = np.arange(count) + np.repeat(jumps[:, 1] - jumps[:, 0], np.diff(starts))
        request.connection.register("line_numbers", {"source_line": numbers.astype(np.int32)})
        run(
            f"create table {table}_lined as from line_numbers positional join {table};"
            f"drop table {table}"
        )
        request.connection.unregister("line_numbers")
        return f"{table}_lined"


def _find_lines(path: Path, after_line: int, delimiter: str, width: int) -> _Lines | None:
    """A line starts a row unless it is empty, or an odd number of quotes comes before it."""
    found = _Lines(0, [], [])
    line, offset, quotes = after_line + 1, -1, 0
    with path.open("rb") as file:
        if any(b"\r" in text.rstrip(b"\r\n") for text in islice(file, after_line)):
            return None
        while chunk := file.read(_CHUNK) + file.readline():
            if b"\0" in chunk:
                return None
            data = np.frombuffer(chunk if chunk.endswith(b"\n") else chunk + b"\n", np.uint8)
            ends = np.flatnonzero(data == ord("\n"))
            starts = np.append(0, ends[:-1] + 1)
            returns = data[ends - 1] == ord("\r")
            if b"\r" in chunk and np.count_nonzero(data == ord("\r")) != returns.sum():
                return None
            inside = np.full(len(ends), bool(quotes % 2))
            if b'"' in chunk:
                marks = np.flatnonzero(data == ord('"'))
                inside = (np.searchsorted(marks, starts) + quotes) % 2 == 1
                quotes += len(marks)
            if inside.any():
                found.has_breaks_in_cells = True
                cuts = np.flatnonzero(data == ord(delimiter))
                cells = np.searchsorted(cuts, ends[inside]) - np.searchsorted(cuts, starts[inside])
                if cells.max() >= width - 1:  # perhaps a row that a stray quote swallowed
                    return None
            empty = ends - starts == returns
            numbers = np.flatnonzero(~inside & ~empty) + line
            rows = np.arange(len(numbers)) + found.rows
            jumped = np.diff(numbers - rows, prepend=offset) != 0
            found.jumps.append(np.column_stack([rows[jumped], numbers[jumped]]))
            found.blank += (np.flatnonzero(~inside & empty) + line).tolist()
            offset = int(numbers[-1] - rows[-1]) if len(numbers) else offset
            found.rows += len(numbers)
            line += len(ends)
    return None if quotes % 2 else found
