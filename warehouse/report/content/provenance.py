"""What is known to be odd about the data, and where it came from."""

import re

from warehouse.report.content.history import runs
from warehouse.report.rounding import day
from warehouse.report.rows import Row, Rows
from warehouse.report.season import Season
from warehouse.report.table import Column, noted
from warehouse.report.text import Markdown, sentence

_MOST_ALIKE = 5  # warnings of one check that are quoted


def _interview_files(season: Season) -> set[str]:
    return set(season.rows("report.loaded_file", table_name="interview").distinct("source_file"))


def _of_the_season(season: Season, view: str) -> Rows:
    """Rows about this year, or about the published figures of those before it."""
    rows = season.history(view)
    return rows.where(lambda row: row.year == season.year or row.table_name == "annual_record")


def findings(season: Season) -> Rows:
    return _of_the_season(season, "findings")


def is_private(season: Season, finding: Row) -> bool:
    """Whether a warning might quote a party's catch, or a harvest that is withheld."""
    if finding.table_name == "interview" or finding.source_file in _interview_files(season):
        return True
    hidden = runs(season).where(lambda row: row.survey_withheld or row.permits_withheld)
    about_harvest = re.search(r"harvest|terminal|permit|\brun\b", finding.message, re.IGNORECASE)
    return bool(hidden and about_harvest)


def _place(file: str | None, sheet: str | None, line: int | None) -> str:
    return ", ".join(str(part) for part in (file, sheet, line and f"line {line}") if part)


def warnings_table(season: Season) -> Markdown | None:
    every = findings(season).where(lambda row: not is_private(season, row))
    every = every.by("source_file", "source_line", "message")
    rows, notes = Rows(views=every.views), []
    for check in every.distinct("check_name"):
        alike = every.where(check_name=check)
        # Each control total is a matter of its own.
        shown = (
            alike if "control" in check or len(alike) <= _MOST_ALIKE + 2 else alike[:_MOST_ALIKE]
        )
        rows += shown
        if len(shown) < len(alike):
            notes.append(f"{len(alike) - len(shown):,} more of the check {check} are not listed.")
    if not rows:
        return None
    columns = [
        Column("Where", lambda row: _place(row.source_file, row.source_sheet, row.source_line)),
        Column(
            "Warning",
            lambda row: noted(row.message, row.waiver and f"Accepted: {sentence(row.waiver)}"),
        ),
    ]
    caption = f"Warnings from the checks of the data, {season.where}"
    return season.table("tbl-warnings", caption, rows, columns, notes=notes)


def corrections_table(season: Season) -> Markdown | None:
    rows = season.rows("correction").where(lambda row: row.action != "waive").by("source_line")
    if not rows:
        return None
    private = _interview_files(season)

    def change(row: Row) -> str:
        if row.action == "drop":
            return "Line left out"
        if row.file in private:
            return "Value changed"
        return f"{row.column_name}: {row.old_value or 'blank'} to {row.new_value or 'blank'}"

    columns = [
        Column("Where", lambda row: _place(row.file, row.sheet, row.line)),
        Column("Correction", change),
        Column(
            "Reason",
            lambda row: "Not quoted, for confidentiality." if row.file in private else row.reason,
        ),
    ]
    caption = f"Corrections made to the field files as they were loaded, {season.where}"
    return season.table("tbl-corrections", caption, rows, columns)


def files_table(season: Season) -> Markdown | None:
    every = _of_the_season(season, "report.loaded_file")
    rows = Rows(
        every.by("load_id", "file").keyed("load_id", "file", "sha256").values(), every.views
    )
    if not rows:
        return None
    columns = [
        Column("File", "file"),
        Column("Load", "load_id"),
        Column("Loaded (UTC)", lambda row: f"{day(row.loaded_at.date())} {row.loaded_at:%Y %H:%M}"),
        Column("SHA-256, first 16 digits", lambda row: row.sha256[:16]),
    ]
    return season.table(
        "apx-files", f"Files that the figures come from, {season.where}", rows, columns
    )
