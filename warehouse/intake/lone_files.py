"""Files that are loaded without a season folder, and may hold any number of years."""

from dataclasses import replace
from pathlib import Path

from warehouse.batch import Batch, Finding, Reading
from warehouse.intake import corrections
from warehouse.intake.faults import FileFault
from warehouse.intake.files import add_source, stage_file
from warehouse.intake.job import Job
from warehouse.intake.options import FileOptions
from warehouse.intake.vocabulary import Vocabulary
from warehouse.settings.files import Rules


def stage_lone_file(
    path: Path, name: str, table: str, batch: Batch, vocabulary: Vocabulary, options: FileOptions
) -> None:
    copies = [source for source in batch.sources if source.site is None]
    source = add_source(batch, path, _unique(name, path, batch))
    species = batch.species or options.target
    job = Job(batch, vocabulary, source, table, options, options.site, options.year, species)
    for other in copies:
        # The parts of a partitioned export differ by their folders, and may hold the same bytes.
        if source.sha256 and other.sha256 == source.sha256 and "=" not in path.parent.name:
            message = f"This file has the same contents as {other.name}."
            job.refuse(FileFault("duplicate_file", message, "Load one of the two."))
    fixes = _corrections(path, job, options)
    job.corrections = fixes
    readings = [] if job.failed else stage_file(job)
    if not job.failed and not any(reading.rows for reading in readings) and name == path.name:
        _report_no_rows(job, readings)
    if fixes or job.findings:
        _place_in_seasons(job, fixes)


def _unique(name: str, path: Path, batch: Batch) -> str:
    taken = {source.name for source in batch.sources}
    folder = path.resolve().parent.name
    names = (
        name,
        f"{folder}/{name}",
        *(f"{folder}/{name} ({n})" for n in range(2, len(taken) + 2)),
    )
    return next(candidate for candidate in names if candidate not in taken)


def _corrections(path: Path, job: Job, options: FileOptions) -> list[corrections.Correction]:
    file = options.corrections or path.with_name("corrections.csv")
    if not file.is_file():
        return []
    source = add_source(job.batch, file, file.name)
    reader = replace(job, source=source, table="correction", rules=Rules())
    fixes = [
        fix
        for fix in corrections.read_corrections(reader)
        if fix.names(path.name) or (options.corrections and not fix.file)
    ]
    for fix in fixes:
        fix.file = job.source.name
    return fixes


def _report_no_rows(job: Job, readings: list[Reading]) -> None:
    found = job.batch.connection.execute(
        "from staged.finding where source_file = ? and severity = 'error' limit 1",
        [job.source.name],
    ).fetchall()
    if not found:
        what = f"records of {job.batch.species}" if job.batch.species else "records"
        mend = "Check that it is the right file; `weirhouse check` shows the lines skipped."
        line = readings[0].header_line if readings else None
        job.refuse(FileFault("no_rows", f"The file holds no {what}.", mend, line))


def _place_in_seasons(job: Job, fixes: list[corrections.Correction]) -> None:
    """Corrections and warnings are stored by season: that of their line, or the nearest line."""

    def seasons(line: int | None, most: int) -> list[tuple[str, int]]:
        return job.batch.connection.execute(
            f"select site, year from staged.{job.table} where source_file = ? and year is not null "
            "group by all order by min(abs(source_line - ?)), site, year limit ?",
            [job.source.name, line or 0, most],
        ).fetchall()

    for fix in fixes:
        for site, year in seasons(fix.line, 1 if fix.line else 10_000):
            corrections.stage_correction(fix, site, year, job)
        if fix.action != "waive" and not fix.reached and not job.failed and not job.rules.sheet:
            job.findings.append(corrections.unreached(fix, None, None))

    def placed(finding: Finding) -> Finding:
        if finding.severity == "error" or (finding.site and finding.year):
            return finding
        for site, year in seasons(finding.source_line, 1):
            return replace(finding, site=site, year=finding.year or year)
        return finding

    job.batch.add(*map(placed, dict.fromkeys(job.findings)))
