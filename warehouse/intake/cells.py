"""A sheet's cells in DuckDB, as corrected, and less the rows that are not to be read."""

from collections.abc import Iterable
from uuid import uuid4

from warehouse.batch import Reading
from warehouse.intake.corrections import correct_cells
from warehouse.intake.declarations import column_at
from warehouse.intake.fields import Fields
from warehouse.intake.open.grid import Grid, Request
from warehouse.quoting import literal

_MOST_RANGES = 1000


class Cells:
    """`sql` selects source_line, c0, c1, ... and fit."""

    def __init__(self, grid: Grid, fields: Fields) -> None:
        self.fields, self.job, self.reading = fields, fields.job, fields.reading
        self.connection = self.job.batch.connection
        header, rules = fields.header, self.job.rules
        where = {column_at(name, "where", header, self.job): name for name in rules.where}
        filled = {column_at(name, "fill_down", header, self.job) for name in rules.fill_down}
        corrected = {i for fix in self.job.corrections for i in fix.columns(header, self.reading)}
        self.columns = list(range(len(header.labels)))
        if grid.large:  # the first is kept for the label of a Totals row
            needed = {0, *fields.used, *where, *filled, *corrected}
            self.columns = [index for index in self.columns if index in needed]
        # A window or a join may have shuffled the rows.
        self.shuffled = False
        self.filtered = bool(where)
        self.grid = grid
        self.sql = self._load(grid)
        self._correct()
        self._fill_down(grid, {index for index in filled if index is not None})
        if grid.large:
            blank = " and ".join(f"trim(c{index}) = ''" for index in self.columns)
            self.leave_out(blank, "nothing in the columns that are read")
        for index, name in where.items():
            if index is not None:
                self._keep(index, name)

    def _load(self, grid: Grid) -> str:
        header, name = self.fields.header, f"raw.sheet_{uuid4().hex}"
        request = Request(
            self.connection,
            f"{name}_cells",
            header.last_line,
            len(header.labels),
            self.columns,
            self.job.batch.scratch,
        )
        loaded = grid.load(request)
        self.connection.execute(f"create view {name} as select * exclude (fit) from {loaded}")
        self.reading.raw_table = name
        self.reading.headers = [header.labels[i] or header.name(i) for i in self.columns]
        note_lines(self.reading, grid.blank_lines, "blank")
        return loaded

    def release(self) -> None:
        """Frees the memory of a very large file's cells, once its rows are staged."""
        if self.grid.reread:
            name = self.reading.raw_table
            self.connection.execute(
                f"create or replace view {name} as {self.grid.reread}; drop table {name}_cells"
            )

    def _correct(self) -> None:
        changes, dropped = correct_cells(self.sql, self.fields)
        if changes:
            cases = (
                "case source_line "
                + " ".join(f"when {line} then {literal(text)}" for line, text in new.items())
                + f" else c{index} end as c{index}"
                for index, new in changes.items()
            )
            self.sql = f"(select * replace ({', '.join(cases)}) from {self.sql})"
        self.skip(dropped)

    def _fill_down(self, grid: Grid, declared: set[int]) -> None:
        """A date or name merged down several rows is on each of them; a merged count is not."""
        names = {
            index
            for item in self.fields.all
            if item.head and item.kind not in ("number", "whole")
            for index in item.head.at
        }
        spans = {index: ["true"] for index in declared}
        for index, first, last in grid.merged:
            if index in names - declared and first > self.fields.header.last_line:
                spans.setdefault(index, []).append(f"{{'a': {first}, 'b': {last}}}")
        for index, within in spans.items():
            above = (
                f"last_value(nullif(trim(c{index}), '') ignore nulls) over (order by source_line)"
            )
            test = "true"
            if index not in declared:
                inside = "lambda s: source_line between s.a and s.b"
                test = f"len(list_filter([{', '.join(within)}], {inside})) > 0"
            filled = f"case when {test} then coalesce({above}, '') else c{index} end"
            self.sql = f"(select * replace ({filled} as c{index}) from {self.sql})"
            self.shuffled = True
            label = self.fields.header.name(index)
            self.reading.notes.append(f"Blank or merged cells under {label} repeat the one above.")

    def _keep(self, index: int, name: str) -> None:
        given = self.job.rules.where[name]
        values = [str(value).strip() for value in (given if isinstance(given, list) else [given])]
        wanted = ", ".join(f"lower({literal(value)})" for value in values)
        self.fields.used.add(index)
        self.reading.columns.append((self.fields.header.labels[index], "chooses the rows"))
        why = f"{name} is not {' or '.join(values)}"
        self.leave_out(f"not list_contains([{wanted}], lower(trim(c{index})))", why)

    def leave_out(self, condition: str, why: str) -> None:
        if note_rows(self.fields, self.sql, condition, why):
            self.sql = f"(from {self.sql} where not ({condition}))"

    def skip(self, lines: dict[int, str]) -> None:
        """Leaves out lines, each for its reason."""
        if not lines:
            return
        for why in dict.fromkeys(lines.values()):
            note_lines(self.reading, (line for line in lines if lines[line] == why), why)
        listing = f"'{list(lines)}'::integer[]"
        if len(lines) <= 100:
            self.sql = f"(from {self.sql} where not list_contains({listing}, source_line))"
        else:
            self.sql = f"(from {self.sql} where source_line not in (select unnest({listing})))"
            self.shuffled = True


def note_rows(fields: Fields, rows: str, condition: str, why: str) -> int:
    """Notes in the reading which rows meet a condition, and counts them."""
    ranges = fields.job.batch.connection.execute(
        "select min(source_line) as first, max(source_line), sum(count(*)) over () from ("
        "select source_line, source_line - row_number() over (order by source_line) as run "
        f"from {rows} where {condition}) group by run order by first limit {_MOST_RANGES}"
    ).fetchall()
    fields.reading.skipped += [(first, last, why) for first, last, _ in ranges]
    count = int(ranges[0][2]) if ranges else 0
    if len(ranges) == _MOST_RANGES:
        fields.reading.notes.append(f"{count:,} lines in all were skipped: {why}.")
    return count


def note_lines(reading: Reading, lines: Iterable[int], why: str) -> None:
    ranges: list[tuple[int, int, str]] = []
    for line in sorted(lines):
        if ranges and ranges[-1][1] == line - 1:
            ranges[-1] = (ranges[-1][0], line, why)
        else:
            ranges.append((line, line, why))
    reading.skipped += ranges[:_MOST_RANGES]
    if len(ranges) > _MOST_RANGES:
        reading.notes.append(f"More lines after {ranges[_MOST_RANGES - 1][1]} were skipped: {why}.")
