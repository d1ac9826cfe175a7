"""One sheet, from its grid to staged rows."""

from warehouse.batch import Reading
from warehouse.intake import checks, layouts
from warehouse.intake.cells import Cells, note_lines, note_rows
from warehouse.intake.checks import Check
from warehouse.intake.columns import KINDS
from warehouse.intake.corrections import correct_header
from warehouse.intake.declarations import UNKNOWN
from warehouse.intake.faults import FileFault, nearest
from warehouse.intake.fields import NULL, Fields
from warehouse.intake.header import Header
from warehouse.intake.job import Job
from warehouse.intake.layouts.plan import Plan
from warehouse.intake.odd_rows import check_totals, find_odd_rows, report_headings
from warehouse.intake.open.grid import LONG, LONG_WITH_BLANKS, SHORT, Grid
from warehouse.intake.placing import Place
from warehouse.intake.values import Typed, type_fields
from warehouse.quoting import literal

# A header with one of these words may hold a column that the file otherwise lacks.
_KEY_WORDS = {"length": "length_mm", "age": "age", "sex": "sex"}


def stage_sheet(grid: Grid, header: Header, job: Job) -> Reading:
    """Findings go to the job. The reading says what was understood, even of a refused sheet."""
    reading = Reading(job.source, grid.sheet, job.table, header_line=header.line or None)
    job.batch.readings.append(reading)
    reading.notes += grid.notes
    note_lines(reading, range(1, header.first_line), "above the header")
    if header.last_line > header.first_line:
        reading.notes.append(f"The header takes lines {header.first_line} to {header.last_line}.")
    correct_header(header, job)
    sample = [row for row in grid.head if row.line > header.last_line]
    fields = Fields(job, header, sample, reading)
    try:
        place = Place.bind(fields)
        plan = layouts.plan(fields, place)
        reading.layout = plan.layout
        _check_unused(fields)
        if not job.failed:
            _stage_rows(grid, fields, place, plan)
    except FileFault as fault:
        job.refuse(fault)
    reading.unused = [
        header.name(index)
        for index, label in enumerate(header.labels)
        if index not in fields.used
        and (label or any("".join(row.cells[index : index + 1]).strip() for row in sample))
    ]
    reading.skipped.sort()
    return reading


def _stage_rows(grid: Grid, fields: Fields, place: Place, plan: Plan) -> None:
    job, reading = fields.job, fields.reading
    cells = Cells(grid, fields)
    typed = type_fields(fields, cells.sql, grid.delimiter, grid.large, grid.day_zero)
    odd = find_odd_rows(cells, typed, plan.anchor)
    report_headings(odd, job)
    if odd.why:
        cells.skip(odd.why)
        typed = type_fields(fields, cells.sql, grid.delimiter, grid.large, grid.day_zero)
    if not typed.fits:
        return
    _pass_on_remarks(typed, cells)
    rows = place.rows(typed, f"(select *, {typed.select()} from {cells.sql})", bool(plan.anchor))
    if not cells.filtered:
        check_totals(odd, rows, typed, plan.summed)
    if job.batch.species and place.needs_species:
        other = f"_species <> {literal(job.batch.species)}"
        if note_rows(fields, rows, other, f"not {job.batch.species}"):
            rows = f"(from {rows} where not {other})"
    for check in (*_row_checks(typed, plan, fields), *typed.fault_checks(), *fields.checks):
        if not (check.twins and typed.are_one_value(check.twins)):
            checks.run(check, rows, job)
    if cells.shuffled:
        rows = f"(from {rows} order by source_line)"
    reading.rows = plan.insert(rows, job)
    cells.release()


def _row_checks(typed: Typed, plan: Plan, fields: Fields) -> list[Check]:
    found = []
    if LONG in typed.fits:
        message = "The row has more cells than there are headers."
        mend = "Put quotation marks round any cell that holds the separator, as 1,234 does."
        found.append(Check("error", "ragged_row", None, f"fit = {LONG}", NULL, message, mend))
    width = len(fields.header.labels)
    usual = 2 * sum(len(row.cells) == width for row in fields.rows) > len(fields.rows)
    if LONG_WITH_BLANKS in typed.fits or (SHORT in typed.fits and usual):
        when = f"fit in ({LONG_WITH_BLANKS}, {SHORT if usual else LONG_WITH_BLANKS})"
        message = "The row has more or fewer cells than the others, so some may be out of place."
        mend = "Check that each cell is under its header, and that the file is not cut short."
        found.append(Check("warning", "uneven_row", None, when, NULL, message, mend))
    key = next((item for item in fields.all if item.name == plan.anchor), None)
    if key and (blank := typed.is_blank(key.name)):
        found.append(
            Check(
                "error",
                "missing_value",
                key.column,
                blank,
                NULL,
                f"The cell under {key.header} is blank.",
                "Fill it in. If a blank repeats the cell above, give "
                f"{fields.rules.setting('fill_down', key.header)}.",
            )
        )
    return found


def _pass_on_remarks(typed: Typed, cells: Cells) -> None:
    job, reading = typed.fields.job, typed.fields.reading
    for severity, check, message, mend, about, example in typed.remarks:
        if severity == "note":
            reading.notes.append(message)
            continue
        assert about
        ((line,),) = cells.connection.execute(
            f"select min(source_line) from {cells.sql} where trim({about.text}) = ?", [example]
        ).fetchall()
        place = {"source_line": line or reading.header_line, "column_name": about.column}
        job.report(severity, check, message, mend, value=example, **place)


def _check_unused(fields: Fields) -> None:
    """A misspelt optional header would lose its column with nothing worse than a mention."""
    job = fields.job
    absent = [column for column in KINDS[job.table] if not fields.has(column)]
    if job.table in ("weir_daily", "interview"):
        absent += job.vocabulary.section("codes", "species")
    for head in fields.heads:
        if head.declared and not fields.used & set(head.at) and not job.batch.species:
            message = f"{head.label} is mapped to {head.key}, which this layout does not read."
        elif head.meaning == UNKNOWN and head.at[0] not in fields.used:
            words = job.vocabulary.split(head.label)
            alike = (_KEY_WORDS[word] for word in words if _KEY_WORDS.get(word) in absent)
            near = nearest(head.label, absent, 0.82) or next(alike, None)
            if not near or not fields.sample(head):
                continue
            message = f"{head.label} was not read, and may be meant for {near}."
        else:
            continue
        mend = f"Correct or map the header, or give {fields.rules.setting('ignore', head.label)}."
        place = {"source_line": fields.header.line, "value": head.label}
        job.report("warning", "unused_header", message, mend, **place)
