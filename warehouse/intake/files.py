"""One file: which of its sheets hold the table, and the findings about it."""

import hashlib
from dataclasses import replace
from pathlib import Path

from warehouse.batch import Batch, Reading, Source
from warehouse.intake import limits
from warehouse.intake.corrections import for_sheet
from warehouse.intake.faults import FileFault, cannot_open, listed
from warehouse.intake.header import Header, find_header, is_figure
from warehouse.intake.job import Job
from warehouse.intake.open import open_grids
from warehouse.intake.open.grid import Grid
from warehouse.intake.sheet import stage_sheet
from warehouse.intake.vocabulary import code_key, table_named


def add_source(
    batch: Batch, path: Path, name: str, site: str | None = None, year: int | None = None
) -> Source:
    """A file that cannot be opened, or is too large, has no hash; its reader says why."""
    for source in batch.sources:
        if (source.path, source.name) == (path, name):
            return source
    digest = ""
    try:
        if path.stat().st_size <= limits.FILE_BYTES:
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        pass
    batch.sources.append(Source(path, name, digest, site, year))
    return batch.sources[-1]


def stage_file(job: Job) -> list[Reading]:
    readings = []
    try:
        grids = open_grids(job.source.path, job.rules, job.batch.scratch)
        chosen = _choose_sheets(grids, job)
        for grid in chosen:
            fixes = for_sheet(job.corrections, grid.sheet)
            part = replace(job, sheet=grid.sheet, corrections=fixes, findings=[])
            try:
                readings.append(stage_sheet(grid, find_header(grid, job), part))
            except FileFault as fault:
                part.refuse(fault)
            job.findings += part.findings
        others = [str(grid.sheet) for grid in grids if grid not in chosen]
        if others and readings:
            readings[0].notes.append(f"Sheets not read for {job.table}: {listed(others, 20)}.")
    except FileFault as fault:
        job.refuse(fault)
    except OSError as error:
        job.refuse(cannot_open(error))
    return readings


def _choose_sheets(grids: list[Grid], job: Job) -> list[Grid]:
    wanted = job.rules.sheet
    names = [str(grid.sheet) for grid in grids]
    if len(grids) == 1 and grids[0].sheet is None:
        if wanted not in (None, "*"):
            raise FileFault("bad_declaration", "The file has no sheets.", "Do not name a sheet.")
        return grids
    if wanted not in (None, "*"):
        found = [grid for grid in grids if grid.sheet == str(wanted)]
        found = found or [g for g in grids if code_key(str(g.sheet)) == code_key(str(wanted))]
        found = found or [grid for n, grid in enumerate(grids, 1) if str(n) == str(wanted)]
        if not found:
            mend = f"Name one of its sheets: {listed(names, 20, 'or')}."
            raise FileFault("bad_declaration", f"The workbook has no sheet {wanted}.", mend)
        return found[:1]
    named = [grid for grid in grids if table_named(str(grid.sheet)) == job.table]
    rest = [g for g in grids if not table_named(str(g.sheet)) and not g.hidden and g.head]
    headers = {grid: find_header(grid, job) for grid in rest}
    likely = _likely(headers)
    if wanted == "*":
        return [grid for grid in grids if grid in named or grid in likely] or rest[:1]
    if named:
        for grid in likely:
            message = f"The sheet {grid.sheet} looks like {job.table} too, and was not read."
            mend = f"To read every such sheet, give {job.rules.setting('sheet', '*')}."
            job.report("warning", "unread_sheet", message, mend, source_sheet=grid.sheet)
        return named
    if len(likely) > 1:
        raise FileFault(
            "ambiguous_sheet",
            f"Several sheets may hold {job.table}: {listed(grid.sheet for grid in likely)}.",
            f"Name one, as in {job.rules.setting('sheet', str(likely[0].sheet))}, or * for all.",
        )
    if not rest:
        mend = f"Name the sheet, as in {job.rules.setting('sheet', names[0] if names else 1)}."
        raise FileFault("no_rows", f"No sheet of the workbook holds {job.table}.", mend)
    return likely or [max(rest, key=lambda grid: headers[grid].score)]


def _likely(headers: dict[Grid, Header]) -> list[Grid]:
    """Those with a key such as the date among their headers, and figures under them."""
    return [
        grid
        for grid, header in headers.items()
        if header.score[0]
        and any(map(is_figure, (c for n, cells in grid.head if n > header.line for c in cells)))
    ]
