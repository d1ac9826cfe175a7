"""The gate's answer on a batch."""

import json
from dataclasses import dataclass

from warehouse.batch import Batch, Finding, Reading
from warehouse.gate import page, text
from warehouse.gate.groups import Group, gather, shown_name
from warehouse.phrases import counted


@dataclass(frozen=True)
class Verdict:
    """What the gate found, and how it read each file. It outlives its batch."""

    groups: list[Group]
    # Each with the file's name as the user knows it.
    readings: list[tuple[str, Reading]]

    @property
    def findings(self) -> list[Finding]:
        """Errors first; at most 10,000 for each check in each file."""
        return [finding for group in self.groups for finding in group.findings]

    @property
    def errors(self) -> int:
        return sum(group.count for group in self.groups if group.first.severity == "error")

    @property
    def waived(self) -> int:
        return sum(group.count for group in self.groups if group.first.waiver is not None)

    @property
    def warnings(self) -> int:
        """The warnings that stand: those not waived."""
        return sum(group.count for group in self.groups) - self.errors - self.waived

    @property
    def refused(self) -> bool:
        return self.errors > 0

    @property
    def summary(self) -> str:
        counts = f"{counted(self.errors, 'error')}, {counted(self.warnings, 'warning')}"
        waived = f", {self.waived:,} waived" if self.waived else ""
        return f"{'Refused' if self.refused else 'Passed'}: {counts}{waived}."

    def text(self, readings: bool = False) -> str:
        """For a terminal; with `readings`, led by how each file was read."""
        return text.render(self.summary, self.groups, self.readings, readings)

    def plans(self) -> str:
        """For each file, the [[file]] block that reads it just as it was read."""
        return text.plans(self.readings)

    def html(self) -> str:
        """One page that needs no other file, with the rows at fault among their neighbours."""
        return page.render(self.summary, self.refused, self.groups, self.readings)

    def json(self) -> str:
        document = {
            "refused": self.refused,
            "errors": self.errors,
            "warnings": self.warnings,
            "waived": self.waived,
            "omitted": sum(group.count - len(group.findings) for group in self.groups),
            "findings": [_finding(finding) for finding in self.findings],
            "readings": [_reading(reading) for _, reading in self.readings],
        }
        return json.dumps(document, indent=2, default=str)


def verdict(batch: Batch) -> Verdict:
    return Verdict(gather(batch), [(shown_name(batch, r.source), r) for r in batch.readings])


def _finding(finding: Finding) -> dict[str, object]:
    return {
        "severity": finding.severity,
        "check": finding.check_name,
        "site": finding.site,
        "year": finding.year,
        "table": finding.table_name,
        "file": finding.source_file,
        "sheet": finding.source_sheet,
        "line": finding.source_line,
        "column": finding.column_name,
        "value": finding.value,
        "message": finding.message,
        "mend": finding.mend,
        "waiver": finding.waiver,
    }


def _reading(reading: Reading) -> dict[str, object]:
    return {
        "site": reading.source.site,
        "year": reading.source.year,
        "file": reading.source.name,
        "sheet": reading.sheet,
        "table": reading.table,
        "layout": reading.layout,
        "rows": reading.rows,
        "header_line": reading.header_line,
        "columns": [{"header": header, "column": column} for header, column in reading.columns],
        "unused": reading.unused,
        "skipped": [
            {"first_line": first, "last_line": last, "reason": why}
            for first, last, why in reading.skipped
        ],
        "notes": reading.notes,
        "plan": reading.plan and reading.plan.as_data(),
    }
