"""Corrections and waivers, from a file beside the data. The raw file is never edited."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from warehouse.batch import Finding, Reading, Source
from warehouse.intake.declarations import heads_of
from warehouse.intake.faults import FileFault, cannot_open, listed
from warehouse.intake.fields import Fields
from warehouse.intake.header import Header, find_header
from warehouse.intake.job import Job, Severity
from warehouse.intake.open import open_grids
from warehouse.intake.values.dates import read_date
from warehouse.intake.vocabulary import Vocabulary

_ACTIONS = ("set", "drop", "waive")


@dataclass
class Correction:
    source: Source
    source_sheet: str | None
    source_line: int
    action: str
    file: str | None
    sheet: str | None
    line: int | None
    column: str | None
    old: str | None
    new: str | None
    check: str | None
    reason: str
    # Whether the reader came to the sheet that it names.
    reached: bool = False

    def names(self, file: str) -> bool:
        return PurePosixPath((self.file or "").replace("\\", "/").lower()) == PurePosixPath(
            file.lower()
        )

    def columns(self, header: Header, reading: Reading) -> list[int]:
        """By its header in the file, or else by the column that the header became."""
        if not self.column:
            return []
        return header.find(self.column) or [
            index
            for label, column in reading.columns
            if column == self.column
            for index in header.find(label)
        ]

    def finding(self, job: Job, severity: Severity, check: str, message: str, mend: str) -> None:
        place = {"source_sheet": self.source_sheet, "source_line": self.source_line}
        place |= {"table_name": "correction", "source_file": self.source.name, "value": self.old}
        job.report(severity, check, message, mend, **place)


def read_corrections(job: Job) -> list[Correction]:
    """`job` is for the corrections file itself, and takes the findings."""
    try:
        return _read(job)
    except FileFault as fault:
        job.refuse(fault)
    except OSError as error:
        job.refuse(cannot_open(error))
    return []


def _read(job: Job) -> list[Correction]:
    grids = open_grids(job.source.path, job.rules, job.batch.scratch)
    grid, header = max(
        ((grid, find_header(grid, job)) for grid in grids if grid.head or len(grids) == 1),
        key=lambda found: found[1].score,
        default=(None, None),
    )
    if grid is None or header is None:
        return []
    job.sheet = grid.sheet
    at = {head.meaning.column: head.at[0] for head in reversed(heads_of(header, job, ()))}
    if missing := [column for column in ("action", "reason") if column not in at]:
        mend = "Use the headers action, file, sheet, line, column, old, new, check and reason."
        raise FileFault("missing_column", f"No header gives {listed(missing)}.", mend, header.line)
    corrections = []
    for line, cells in grid.rows():
        if line <= header.last_line or not "".join(cells).strip():
            continue
        given = {name: cells[i].strip() for name, i in at.items() if i < len(cells)}
        given["action"] = given.get("action", "").lower()
        ragged = "".join(cells[len(header.labels) :]).strip()
        problem = "It has more cells than headers; quote any with a comma." if ragged else None
        if problem := problem or _problem(given):
            job.report(
                "error", "bad_correction", "The line cannot be used.", problem, source_line=line
            )
            continue
        text = {
            name: given.get(name) or None
            for name in ("file", "sheet", "column", "old", "new", "check")
        }
        corrections.append(
            Correction(
                job.source,
                grid.sheet,
                line,
                given["action"],
                line=int(given["line"]) if given.get("line") else None,
                reason=given["reason"],
                **text,  # type: ignore[arg-type]
            )
        )
    return corrections


def _problem(given: dict[str, str]) -> str | None:
    action = given["action"]
    if action not in _ACTIONS:
        return f"Give it an action: {listed(_ACTIONS, last='or')}."
    if given.get("line") and not re.fullmatch(r"[0-9]{1,9}", given["line"]):
        return "Give its line as one whole number."
    needed = {"set": ("file", "line", "column"), "drop": ("file", "line"), "waive": ("check",)}
    if missing := [name for name in (*needed[action], "reason") if not given.get(name)]:
        return f"Fill in its {listed(missing)}."
    return None


def for_sheet(corrections: list[Correction], sheet: str | None) -> list[Correction]:
    return [
        fix
        for fix in corrections
        if fix.action != "waive" and (not fix.sheet or fix.sheet.lower() == (sheet or "").lower())
    ]


def correct_header(header: Header, job: Job) -> None:
    as_saved = replace(header, labels=list(header.labels))
    for fix in job.corrections:
        fix.reached = True
        if fix.line != header.line:
            continue
        found = as_saved.find(fix.column or "") if fix.action == "set" else []
        if len(found) == 1 and fix.old in (None, as_saved.labels[found[0]]):
            header.labels[found[0]] = fix.new or ""
        else:
            names = listed(map(as_saved.name, range(len(header.labels))), 20)
            _stale(fix, job, f"is the header, whose columns are {names}")


def correct_cells(cells: str, fields: Fields) -> tuple[dict[int, dict[int, str]], dict[int, str]]:
    """({column: {line: new text}}, {line to drop: why}) of the corrections that still match."""
    job, header = fields.job, fields.header
    fixes = [fix for fix in job.corrections if fix.line != header.line]
    changes: dict[int, dict[int, str]] = defaultdict(dict)
    dropped: dict[int, str] = {}
    if not fixes:
        return changes, dropped
    cursor = job.batch.connection.execute(
        f"select * exclude (fit) from {cells} where source_line in {tuple(f.line for f in fixes)}"
    )
    indexes = [int(column[0][1:]) for column in cursor.description[1:]]
    rows = {line: dict(zip(indexes, texts, strict=True)) for line, *texts in cursor.fetchall()}
    for fix in fixes:
        found = fix.columns(header, fields.reading)
        if fix.line is None or fix.line not in rows:
            _stale(fix, job, "holds no record")
        elif fix.column and len(found) != 1:
            choice = listed(map(header.name, found), last="or")
            _stale(fix, job, f"has {choice} for {fix.column}" if found else f"has no {fix.column}")
        elif not _matches(fix, rows[fix.line], found, job):
            continue
        elif fix.action == "drop":
            dropped[fix.line] = f"dropped by a correction: {fix.reason}"
        elif fix.line in changes[found[0]]:
            message = "An earlier line corrects the same cell."
            fix.finding(job, "error", "bad_correction", message, "Keep one of the two.")
        else:
            changes[found[0]][fix.line] = fix.new or ""
            fields.reading.notes.append(
                f"Line {fix.line}, {fix.column}: {fix.old or 'a blank'} was corrected to "
                f"{fix.new or 'a blank'}."
            )
    return changes, dropped


def _matches(fix: Correction, row: dict[int, str], found: list[int], job: Job) -> bool:
    whole = ",".join(text.strip() for text in row.values())
    if fix.action == "drop" and not fix.old:
        fix.old = row[found[0]] if found else whole  # so that what was dropped can be queried
        return True
    held = [row[found[0]].strip()] if found else [whole, *(text.strip() for text in row.values())]
    if any(_same(text, fix.old or "", job.vocabulary) for text in held):
        return True
    if fix.action == "set" and _same(held[0], fix.new or "", job.vocabulary):
        message = f"Line {fix.line} of {fix.file} already holds the new value."
        fix.finding(job, "warning", "needless_correction", message, "Take the correction out.")
    else:
        _stale(fix, job, f"holds {held[0] or 'a blank'}, not {fix.old or 'a blank'}")
    return False


def _same(cell: str, stated: str, vocabulary: Vocabulary) -> bool:
    """A workbook's date or number need not be typed just as the reader spells it."""
    if cell == stated:
        return True
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return cell == str(read_date(stated, "mdy", vocabulary))
    plain = [re.sub(r"(\.\d*?)0+$", r"\1", text).removesuffix(".") for text in (cell, stated)]
    return bool(re.fullmatch(r"-?[\d.]+", cell)) and plain[0] == plain[1]


def _stale(fix: Correction, job: Job, why: str) -> None:
    message = f"The correction no longer matches: line {fix.line} of {fix.file} {why}."
    mend = "Point it at the line that the record is on now, or take it out."
    fix.finding(job, "error", "stale_correction", message, mend)


def unreached(fix: Correction, site: str | None, year: int | None) -> Finding:
    target = f"sheet {fix.sheet} of {fix.file}" if fix.sheet else fix.file
    return Finding(
        "error",
        "stale_correction",
        f"The correction is for {target}, which this load does not read.",
        "Correct the name, or take the line out.",
        *(site, year, "correction", fix.source.name, fix.source_sheet, fix.source_line),
    )


def stage_correction(fix: Correction, site: str, year: int, job: Job) -> None:
    job.batch.connection.execute(
        "insert into staged.correction (site, year, action, file, sheet, line, column_name,"
        "old_value, new_value, check_name, reason, source_file, source_sheet, source_line) "
        f"values ({', '.join('?' * 14)})",
        [
            *(site, year, fix.action, fix.file, fix.sheet, fix.line, fix.column, fix.old, fix.new),
            *(fix.check, fix.reason, fix.source.name, fix.source_sheet, fix.source_line),
        ],
    )
