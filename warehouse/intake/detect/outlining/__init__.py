"""The first step of detecting: the role of each header, from the first rows."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice

from warehouse.intake.detect.given import DEFAULT_SPECIES, Given
from warehouse.intake.detect.outlining import by_values, placing, unread
from warehouse.intake.detect.outlining.declared import column_at, read_headers
from warehouse.intake.detect.outlining.draft import Draft
from warehouse.intake.detect.outlining.layouts import LAYOUTS, stations
from warehouse.intake.open.grid import HEAD_ROWS, Grid
from warehouse.intake.plan import Header, Plan, Question

# A column that is not read may start to matter far down the sheet.
_MOST_ROWS = 20_000


def outline(
    grid: Grid,
    header: Header,
    given: Given,
    asked: Sequence[Question] = (),
    first_rows_only: bool = False,
) -> Plan:
    """`asked` are the questions about the file that have come up already."""
    given = _with_species_of_sheet(given, grid.sheet)
    rows, is_whole = grid.head, len(grid.head) < HEAD_ROWS
    if not (is_whole or grid.large or first_rows_only):
        rows = list(islice((row for row in grid.rows() if "".join(row.cells).strip()), _MOST_ROWS))
        is_whole = HEAD_ROWS + 1 < len(rows) < _MOST_ROWS
    rows = [row for row in rows if row.line > header.last_line]
    title = " ".join(" ".join(row.cells) for row in grid.head if row.line < header.first_line)
    draft = Draft(given, grid.sheet, header, rows, is_whole and not given.is_corrected, title)
    spanned = (row for row in grid.head if header.first_line <= row.line <= header.last_line)
    draft.captions = [cell for row in spanned for cell in row.cells]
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
    if "station" in draft.kinds:
        stations.recognise(draft)
    draft.set_aside |= {index: "chooses the rows" for index, _ in where}
    placing.bind(draft)
    layout = LAYOUTS[given.table](draft)
    if (
        draft.is_sampled
        and not first_rows_only
        and (plan := _as_sampled(grid, header, given, asked))
    ):
        return plan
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
        net=rules.net,
        is_export=draft.is_export,
        delimiter=grid.delimiter,
        day_zero=grid.day_zero,
    )


def _as_sampled(grid: Grid, header: Header, given: Given, asked: Sequence[Question]) -> Plan | None:
    """The plan of a weir's file as passage_count, if the file says when each count was made."""
    rules = given.rules.model_copy(update={"table": "passage_count"})
    given = replace(given, table="passage_count", rules=rules, table_reason="header")
    plan = outline(grid, header, given, asked)
    is_lacking = any(question.check == "missing_column" for question in plan.questions)
    if is_lacking and "minutes" not in (*rules.constants, *rules.map):
        return None
    note = (
        "The file shows that only part of the time was watched, so it was read as passage_count, "
        "whose counts are expanded, and not as weir_daily."
    )
    return replace(plan, notes=(note, *plan.notes))


def _with_species_of_sheet(given: Given, sheet: str | None) -> Given:
    """A sheet called Coho holds coho, unless the file's own [[file]] says otherwise."""
    species = given.vocabulary.species_spelt_out(sheet or "")
    is_declared = given.season and given.rules.species
    return replace(given, species=species) if species and not is_declared else given


def _season_start(given: Given) -> tuple[str | None, bool]:
    if season := given.season:
        start, end = (
            season.start or date(season.year, 1, 1),
            season.end or date(season.year, 12, 31),
        )
        if start.year != end.year:
            return given.rules.season_start or f"{start:%m-%d}", start.year < season.year
    return given.rules.season_start, False
