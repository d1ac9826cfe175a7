"""Brings a sheet's cells into DuckDB, as corrected, and less the rows that are not to be read."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from uuid import uuid4

from warehouse.batch import Batch, Reading
from warehouse.intake.apply.corrections import Correction, correct_cells
from warehouse.intake.open.grid import Grid, Request
from warehouse.intake.plan import Plan
from warehouse.intake.values.cells import Cells
from warehouse.intake.vocabulary import Vocabulary
from warehouse.intake.vocabulary.columns import NUMERIC
from warehouse.phrases import runs
from warehouse.quoting import literal

_MOST_RANGES = 1000


def load(
    grid: Grid,
    plan: Plan,
    fixes: Sequence[Correction],
    words: Vocabulary,
    batch: Batch,
    reading: Reading,
) -> tuple[Cells, list[Correction]]:
    """The cells, and the corrections with what came of them."""
    header, name = plan.header, f"raw.sheet_{uuid4().hex}"
    columns = list(range(len(header.labels)))
    if grid.large:  # the first is kept for the label of a Totals row
        needed = {0, *plan.fill_down, *dict(plan.where), *dict(plan.roles())}
        columns = sorted(needed | {index for fix in fixes for index in fix.columns(plan)})
    after, width = header.last_line, len(header.labels)
    sql = grid.load(
        Request(batch.connection, f"{name}_cells", after, width, columns, batch.scratch)
    )
    batch.connection.execute(f"create view {name} as select * exclude (fit) from {sql}")
    reading.raw_table = name
    reading.headers = [header.labels[index] or header.names[index] for index in columns]
    note_lines(reading, grid.blank_lines, "blank")
    cells = Cells(batch.connection, sql, tuple(columns), plan.blanks, grid.large)
    cells, tried = correct_cells(cells, fixes, plan, words)
    for fix in (fix for fix in tried if not fix.objection):
        if fix.action == "drop":
            note_lines(reading, [fix.line or 0], f"dropped by a correction: {fix.reason}")
        else:
            old, new = fix.old or "a blank", fix.new or "a blank"
            reading.notes.append(f"Line {fix.line}, {fix.column}: {old} was corrected to {new}.")
    cells = _filled_down(cells, grid, plan, reading)
    left_out = []
    if grid.large:
        blank = " and ".join(f"trim(c{index}) = ''" for index in columns)
        left_out.append((blank, "nothing in the columns that are read"))
    for index, kept in plan.where:
        wanted = ", ".join(f"lower({literal(value)})" for value in kept)
        why = f"{header.names[index]} is not {' or '.join(kept)}"
        left_out.append((f"not list_contains([{wanted}], lower(trim(c{index})))", why))
    for condition, why in left_out:
        if note_rows(cells, cells.sql, condition, why, reading):
            cells = replace(cells, sql=f"(from {cells.sql} where not ({condition}))")
    return cells, tried


def release(grid: Grid, batch: Batch, reading: Reading) -> None:
    """Frees the memory of a very large file's cells, once its rows are staged."""
    if grid.reread:
        name = reading.raw_table
        batch.connection.execute(
            f"create or replace view {name} as {grid.reread}; drop table {name}_cells"
        )


def _filled_down(cells: Cells, grid: Grid, plan: Plan, reading: Reading) -> Cells:
    """A date or name merged down several rows is on each of them; a merged count is not."""
    names = {index for index, item in plan.roles() if item.kind not in NUMERIC}
    spans: dict[int, list[str]] = {index: [] for index in plan.fill_down}
    for index, first, last in grid.merged:
        if index in names and index not in plan.fill_down and first > plan.header.last_line:
            spans.setdefault(index, []).append(f"{{'a': {first}, 'b': {last}}}")
    if (key := plan.anchor_field) and key.at[0] in plan.fill_down:
        found = cells.query(
            f"select source_line from {cells.sql} where trim(c{key.at[0]}) = '' "
            "order by source_line desc limit 100"
        )
        cells = replace(cells, filled=frozenset(line for (line,) in found))
    for index, within in spans.items():
        above = f"last_value(nullif(trim(c{index}), '') ignore nulls) over (order by source_line)"
        inside = "lambda s: source_line between s.a and s.b"
        test = f"len(list_filter([{', '.join(within)}], {inside})) > 0" if within else "true"
        filled = f"case when {test} then coalesce({above}, '') else c{index} end"
        sql = f"(select * replace ({filled} as c{index}) from {cells.sql})"
        cells = replace(cells, sql=sql, shuffled=True)
        label = plan.header.names[index]
        reading.notes.append(f"Blank or merged cells under {label} repeat the one above.")
    return cells


def note_rows(cells: Cells, rows: str, condition: str, why: str, reading: Reading) -> int:
    """Notes in the reading which rows meet a condition, and counts them."""
    ranges = cells.query(
        "select min(source_line) as first, max(source_line), sum(count(*)) over () from ("
        "select source_line, source_line - row_number() over (order by source_line) as run "
        f"from {rows} where {condition}) group by run order by first limit {_MOST_RANGES}"
    )
    reading.skipped += [(first, last, why) for first, last, _ in ranges]
    count = int(ranges[0][2]) if ranges else 0
    if len(ranges) == _MOST_RANGES:
        reading.notes.append(f"{count:,} lines in all were skipped: {why}.")
    return count


def note_lines(reading: Reading, lines: Iterable[int], why: str) -> None:
    ranges = [(first, last, why) for first, last in runs(lines)]
    reading.skipped += ranges[:_MOST_RANGES]
    if len(ranges) > _MOST_RANGES:
        reading.notes.append(f"More lines after {ranges[_MOST_RANGES - 1][1]} were skipped: {why}.")
