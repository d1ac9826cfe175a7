"""The only stage that guesses. It looks at a grid, and gives a plan.

`outline` works from the first rows. `settle` finishes the plan from the distinct values of the
columns that the outline reads, so that no other column of a large file need be loaded.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from warehouse.intake.detect import blanks, by_values, dialect, new_year, odd_rows, placing, unread
from warehouse.intake.detect.declared import column_at, read_headers
from warehouse.intake.detect.draft import Draft
from warehouse.intake.detect.given import DEFAULT_SPECIES, Given
from warehouse.intake.detect.layouts import LAYOUTS
from warehouse.intake.open.grid import HEAD_ROWS, Grid
from warehouse.intake.plan import Field, Header, Plan, Question
from warehouse.intake.values import Values
from warehouse.intake.values.cells import Cells
from warehouse.settings.spelling import choice

# A column that is not read may start to matter far down the sheet.
_MOST_ROWS = 20_000
# Of each column's cells that cannot be read, so many distinct ones become questions.
_MOST_CELLS_ASKED = 20


def outline(
    grid: Grid,
    header: Header,
    given: Given,
    asked: Sequence[Question] = (),
    first_rows_only: bool = False,
) -> Plan:
    """`asked` are the questions about the file that have come up already."""
    rows, is_whole = grid.head, len(grid.head) < HEAD_ROWS
    if not (is_whole or grid.large or first_rows_only):
        rows = list(islice((row for row in grid.rows() if "".join(row.cells).strip()), _MOST_ROWS))
        is_whole = HEAD_ROWS + 1 < len(rows) < _MOST_ROWS
    rows = [row for row in rows if row.line > header.last_line]
    draft = Draft(given, header, rows, is_whole and not given.is_corrected)
    draft.questions += asked
    read_headers(draft)
    rules = given.rules
    where = [
        (index, tuple(str(v).strip() for v in (kept if isinstance(kept, list) else [kept])))
        for name, kept in rules.where.items()
        for index in column_at(name, "where", draft)
    ]
    fill_down = [i for name in rules.fill_down for i in column_at(name, "fill_down", draft)]
    by_values.recognise(draft)
    draft.set_aside |= {index: "chooses the rows" for index, _ in where}
    placing.bind(draft)
    layout = LAYOUTS[given.table](draft)
    unread_headers = unread.account_for(draft)
    start, starts_early = _season_start(given)
    return Plan(
        path=given.path,
        is_lone=given.season is None,
        sheet=grid.sheet,
        table=given.table,
        table_reason=given.table_reason,
        layout=layout,
        header=header,
        fields=tuple(draft.fields),
        unread=unread_headers,
        declared=rules.stated(),
        questions=tuple(dict.fromkeys(draft.questions)),
        notes=tuple(draft.notes),
        halted=draft.halted,
        site=given.site,
        year=given.year,
        species=(given.species or DEFAULT_SPECIES) if draft.needs_species else None,
        target=draft.target,
        only=given.only,
        season_start=start or draft.season_start,
        starts_early=starts_early,
        anchor=draft.anchor,
        where=tuple(where),
        fill_down=tuple(fill_down),
        blanks=frozenset(draft.blanks),
        blank_is_zero=rules.blank_is_zero,
        running_totals=rules.running_totals,
        is_export=draft.is_export,
        delimiter=grid.delimiter,
        day_zero=grid.day_zero,
    )


def settle(outlined: Plan, cells: Cells, given: Given) -> Plan:
    words = given.vocabulary
    values = Values(dialect.settle(outlined, cells, given), cells, words)
    plan = odd_rows.find(values)
    if plan.skipped:  # a row of averages must not speak for the rest
        found = plan.questions[len(values.plan.questions) :]
        outlined = replace(outlined, skipped=plan.skipped, totals=plan.totals)
        cells = cells.without([line for line, _ in plan.skipped])
        plan = dialect.settle(replace(outlined, questions=outlined.questions + found), cells, given)
        values = Values(plan, cells, words)
    if not values.distinct.fits:
        return plan
    plan = new_year.settle(placing.settle(plan, values, given), values, given)
    asked = (*blanks.question(plan, values), *_about_cells(plan, values))
    fields = tuple(_with_codes(item, values) for item in plan.fields)
    return replace(plan, fields=fields, questions=(*plan.questions, *asked))


def _season_start(given: Given) -> tuple[str | None, bool]:
    if season := given.season:
        start, end = (
            season.start or date(season.year, 1, 1),
            season.end or date(season.year, 12, 31),
        )
        if start.year != end.year:
            return given.rules.season_start or f"{start:%m-%d}", start.year < season.year
    return given.rules.season_start, False


def _with_codes(item: Field, values: Values) -> Field:
    """The plan says what each of a column's codes was taken for."""
    if item.kind != "code" or not item.at:
        return item
    read = {t.strip(): v for t, v in values.read[item.name].items() if isinstance(v, str)}
    return replace(item, codes=tuple((read | dict(item.codes)).items()))


def _about_cells(plan: Plan, values: Values) -> Iterator[Question]:
    """Cells that a setting would mend. `apply` reports each on its line."""
    for item in plan.fields:
        faults = [(text.strip(), f) for text, f in values.faults(item).items() if f.choices]
        for text, fault in faults[:_MOST_CELLS_ASKED]:
            message = f"{text}, under {item.label}, {fault.problem}."
            yield Question(
                *("error", fault.check, message, fault.advice, fault.choices, fault.more, item.at),
                column=item.column,
                value=text,
                told="by cell",
            )
    if (key := plan.anchor_field) and None in values.read[key.name].values():
        repeats = choice("If a blank repeats the cell above", "fill_down", key.label)
        # Not at the foot of a sheet, where a figure with no date is more likely a sum.
        blank = f"coalesce({values.is_blank(key)}, false)"
        ((first_blank, last_filled),) = values.cells.query(
            f"select min(source_line) filter ({blank}), max(source_line) filter (not {blank}) "
            f"from {values.cells.sql}"
        )
        choices = (repeats,) if first_blank < (last_filled or 0) else ()
        message = f"The cell under {key.label} is blank."
        yield Question(
            "error", "missing_value", message, "Fill it in.", choices, at=key.at, told="by cell"
        )
