"""Last touches to the findings: say each thing once, and in the right place."""

import json

from warehouse.batch import Batch
from warehouse.inputs import SEASON_FILE
from warehouse.settings.lines import line_of


def drop_echoes(batch: Batch) -> None:
    """A cell that the reader could not read, or a column that it missed, is its finding alone."""
    for same_cells in (
        "first.source_line = echo.source_line",
        "first.check_name = 'missing_column'",
    ):
        batch.connection.execute(
            f"""
            delete from staged.finding as echo
            where stage != 'read' and value is null and exists (
                from staged.finding as first
                where first.stage = 'read' and first.severity = 'error' and {same_cells}
                    and first.source_file = echo.source_file
                    and first.source_sheet is not distinct from echo.source_sheet
                    and first.column_name = echo.column_name
                    and coalesce(first.site = echo.site, true)
            )
            """
        )


def drop_doubted_ages(batch: Batch) -> None:
    """While a file's notation is in question, what follows from its ages is not worth saying."""
    batch.connection.execute(
        """
        delete from staged.finding
        where check_name in ('implausible_age', 'implausible_length') and source_file in (
            select source_file from staged.finding where check_name = 'ambiguous_age'
        )
        """
    )


def drop_other_years(batch: Batch) -> None:
    """The checks see a site's whole history, but speak only of the years that the load touches."""
    batch.connection.execute(
        """
        delete from staged.finding
        where stage = 'check' and severity = 'warning'
            and (site, year) not in (
                select (site, year) from staged.annual_record
                union select (site, year) from season
            )
        """
    )


def place_settings(batch: Batch) -> None:
    """Turn the path of a setting, such as study.0.name, into its line and key in season.toml."""
    run = batch.connection.execute
    unplaced = run(
        "select distinct site, year, column_name from staged.finding where stage = 'check' "
        "and source_file = ? and source_line is null and column_name is not null",
        [SEASON_FILE],
    ).fetchall()
    places = []
    for site, year, path in unplaced:
        keys = [int(key) if key.isdigit() else key for key in path.split(".")]
        line = line_of(tuple(keys), batch.settings.get((site, year), ""))
        key = ".".join(key for key in keys if isinstance(key, str))
        places.append({"site": site, "year": year, "path": path, "key": key, "line": line})
    if places:
        run(
            """
            update staged.finding as f set source_line = p.line, column_name = p.key
            from (
                select unnest(?::json::struct(
                    site varchar, year integer, path varchar, key varchar, line integer
                )[], recursive := true)
            ) as p
            where f.stage = 'check' and f.source_file = ? and f.source_line is null
                and (f.site, f.year, f.column_name) = (p.site, p.year, p.path)
            """,
            [json.dumps(places), SEASON_FILE],
        )
