"""Files that are loaded without a season folder, and may hold any number of years."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from warehouse.batch import Batch, Finding, Source
from warehouse.errors import UsageError
from warehouse.inputs import LoneFile
from warehouse.intake.detect import Given, propose
from warehouse.intake.faults import FileFault, opening
from warehouse.intake.open import open_grids
from warehouse.intake.options import FileOptions
from warehouse.intake.staging import corrections
from warehouse.intake.staging.files import Outcome, add_source, refusal, stage_file
from warehouse.intake.vocabulary import Vocabulary, table_named


def stage_lone_file(
    file: LoneFile, batch: Batch, words: Vocabulary, options: FileOptions, days: frozenset[date]
) -> frozenset[date]:
    """Takes the days of the load's earlier lone files, and gives them with its own."""
    table = options.table or table_named(file.stem) or table_named(str(options.sheet)) or ""
    given = Given(
        *(file.path.as_posix(), table, options, words, options.site, options.year),
        species=batch.species or options.target,
        only=batch.species,
        table_reason="declared" if options.table else "header" if table else "values",
        days=days,
    )
    if not table:
        table = _proposed(file.path, batch, given)
        given = replace(given, table=table)
    copies = [source for source in batch.sources if source.site is None]
    source = add_source(batch, file.path, _unique(file.name, file.path, batch))
    before = _corrections(batch, source, given, options.corrections)
    for other in copies:
        # The parts of a partitioned export differ by their folders, and may hold the same bytes.
        if source.sha256 and other.sha256 == source.sha256 and "=" not in file.path.parent.name:
            message = f"This file has the same contents as {other.name}."
            fault = FileFault("duplicate_file", message, "Load one of the two.")
            before.findings.append(refusal(fault, source, given))
    outcome = Outcome() if before.failed else stage_file(batch, source, given, before.fixes)
    outcome.findings += before.findings
    table = next((reading.table for reading in outcome.readings), table)
    if not outcome.failed and file.name == file.path.name:
        _require_rows(batch, source, given, outcome)
    # Corrections and warnings are stored by season: that of their line, or the nearest line.
    for fix in before.fixes:
        tried = corrections.as_tried(fix, outcome.fixes)
        for site, year in _seasons(batch, source, table, fix.line, 1 if fix.line else 10_000):
            corrections.stage_correction(batch, tried or fix, site, year)
        if fix.action != "waive" and not tried and not outcome.failed and not options.sheet:
            outcome.findings.append(corrections.unreached(fix, None, None))
    batch.add(*(_placed(f, batch, source, table) for f in dict.fromkeys(outcome.findings)))
    return days | outcome.days


def _proposed(path: Path, batch: Batch, given: Given) -> str:
    try:
        with opening():
            return propose(open_grids(path, given.rules, batch.scratch), given)
    except FileFault as fault:
        raise UsageError(f"{given.path}: {fault.message} {fault.mend}") from None


def _unique(name: str, path: Path, batch: Batch) -> str:
    taken = {source.name for source in batch.sources}
    longer = f"{path.resolve().parent.name}/{name}"
    names = (name, longer, *(f"{longer} ({n})" for n in range(2, len(taken) + 2)))
    return next(candidate for candidate in names if candidate not in taken)


def _corrections(batch: Batch, source: Source, given: Given, named: Path | None) -> Outcome:
    file = named or source.path.with_name("corrections.csv")
    if not file.is_file():
        return Outcome()
    found = corrections.read_corrections(batch, add_source(batch, file, file.name), given)
    own = [fix for fix in found.fixes if fix.names(source.path.name) or (named and not fix.file)]
    return replace(found, fixes=[replace(fix, file=source.name) for fix in own])


def _require_rows(batch: Batch, source: Source, given: Given, outcome: Outcome) -> None:
    errors = "from staged.finding where source_file = ? and severity = 'error' limit 1"
    if any(reading.rows for reading in outcome.readings):
        return
    if not batch.connection.execute(errors, [source.name]).fetchall():
        what = f"records of {batch.species}" if batch.species else "records"
        mend = "Check that it is the right file; `weirhouse check` shows the lines skipped."
        line = outcome.readings[0].header_line if outcome.readings else None
        fault = FileFault("no_rows", f"The file holds no {what}.", mend, line)
        outcome.findings.append(refusal(fault, source, given))


def _seasons(
    batch: Batch, source: Source, table: str, line: int | None, most: int
) -> list[tuple[str, int]]:
    return batch.connection.execute(
        f"select site, year from staged.{table} where source_file = ? and year is not null "
        "group by all order by min(abs(source_line - ?)), site, year limit ?",
        [source.name, line or 0, most],
    ).fetchall()


def _placed(finding: Finding, batch: Batch, source: Source, table: str) -> Finding:
    if finding.severity == "warning" and not (finding.site and finding.year):
        for site, year in _seasons(batch, source, table, finding.source_line, 1):
            return replace(finding, site=site, year=finding.year or year)
    return finding
