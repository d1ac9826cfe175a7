"""One file, through open, detect and apply."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from warehouse.batch import Batch, Finding, Reading, Source
from warehouse.inputs import sha256
from warehouse.intake import apply, limits
from warehouse.intake.apply import loading
from warehouse.intake.apply.corrections import Correction, correct_header
from warehouse.intake.detect import Given, choose_sheets, find_header, outline, settle
from warehouse.intake.faults import FileFault, opening
from warehouse.intake.open import open_grids
from warehouse.intake.open.grid import Grid
from warehouse.intake.plan import Plan, Question
from warehouse.phrases import listed


@dataclass
class Outcome:
    """What came of a file. Its findings wait here until their season is known."""

    readings: list[Reading] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    days: set[date] = field(default_factory=set)
    # The corrections that were tried on it.
    fixes: list[Correction] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)


def add_source(
    batch: Batch, path: Path, name: str, site: str | None = None, year: int | None = None
) -> Source:
    """A file that cannot be opened, or is too large, has no hash; its reader says why."""
    for source in batch.sources:
        if (source.path, source.name) == (path, name):
            return source
    digest = sha256(path, limits.FILE_BYTES) or ""
    batch.sources.append(Source(path, name, digest, site, year))
    return batch.sources[-1]


def refusal(fault: FileFault, source: Source, given: Given, sheet: str | None = None) -> Finding:
    place = (given.site, given.year, given.table, source.name, sheet, fault.line)
    return Finding("error", fault.check, fault.message, fault.mend, *place)


def stage_file(batch: Batch, source: Source, given: Given, fixes: Sequence[Correction]) -> Outcome:
    outcome, given = Outcome(), replace(given, is_corrected=bool(fixes))
    try:
        with opening():
            grids = open_grids(source.path, given.rules, batch.scratch)
            chosen, asked = choose_sheets(grids, given)
    except FileFault as fault:
        return Outcome(findings=[refusal(fault, source, given)])
    for grid in chosen:
        try:
            with opening():
                own = [fix for fix in fixes if fix.is_for(grid.sheet)]
                so_far = replace(given, days=given.days | outcome.days)
                _stage_sheet(batch, source, grid, so_far, own, asked, outcome)
        except FileFault as fault:
            outcome.findings.append(refusal(fault, source, given, grid.sheet))
        asked = []
    others = [str(grid.sheet) for grid in grids if grid not in chosen]
    if others and outcome.readings:
        outcome.readings[0].notes.append(
            f"Sheets not read for {given.table}: {listed(others, 20)}."
        )
    for fix in outcome.fixes:
        if said := fix.objection:
            place = (given.site, given.year, "correction", fix.source.name, fix.source_sheet)
            finding = Finding(said.severity, said.check, said.message, said.advice, *place)
            outcome.findings.append(replace(finding, source_line=fix.source_line, value=fix.old))
    return outcome


def _stage_sheet(
    batch: Batch,
    source: Source,
    grid: Grid,
    given: Given,
    fixes: list[Correction],
    asked: list[Question],
    outcome: Outcome,
) -> None:
    """The reading says what was understood, even of a sheet that is refused."""
    header, words = find_header(grid, given), given.vocabulary.without_headers
    reading = Reading(source, grid.sheet, given.table, header_line=header.line or None)
    batch.readings.append(reading)
    outcome.readings.append(reading)
    reading.notes += grid.notes
    reading.is_empty = grid.head[-1].line <= header.last_line
    header, tried = correct_header(header, [fix for fix in fixes if fix.line == header.line])
    outcome.fixes += tried
    plan = outline(grid, header, given, asked)
    reading.table = plan.table
    try:
        fixes = [fix for fix in fixes if fix.line != header.line]
        cells, tried = loading.load(grid, plan, fixes, words, batch, reading)
        outcome.fixes += tried
        plan = settle(plan, cells, given)
        apply.stage_rows(plan, cells, words, batch, reading)
        loading.release(grid, batch, reading)
    finally:
        _describe(plan, reading)
        outcome.days |= plan.days
        outcome.findings += (_finding(q, plan, source) for q in plan.questions if q.told == "once")


def _describe(plan: Plan, reading: Reading) -> None:
    header = plan.header
    shown = [label or name for label, name in zip(header.labels, header.names, strict=True)]
    roles = [(index, item.role) for index, item in plan.roles()]
    roles += [(index, "chooses the rows") for index, _ in plan.where]
    reading.plan, reading.layout = plan, plan.layout
    reading.columns = list(dict.fromkeys((shown[index], role) for index, role in roles))
    reading.unused = [header.names[i] for i, _ in plan.unread if i not in dict(plan.where)]
    if header.last_line > header.first_line:
        reading.notes.append(f"The header takes lines {header.first_line} to {header.last_line}.")
    if plan.table_reason == "values":
        reading.notes.append(f"Its headers show it to be {plan.table}. If it is not, give --table.")
    reading.notes += plan.notes
    loading.note_lines(reading, range(1, header.first_line), "above the header")
    reading.skipped.sort()


def _finding(question: Question, plan: Plan, source: Source) -> Finding:
    mend = plan.mend(question.advice, *question.choices)
    place = (plan.site, plan.year, plan.table, source.name, question.sheet or plan.sheet)
    finding = Finding(question.severity, question.check, question.message, mend, *place)
    return replace(
        finding, source_line=question.line, column_name=question.column, value=question.value
    )
