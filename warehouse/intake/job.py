"""One file to be read into one table, and what is known of it beforehand."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from warehouse.batch import Batch, Finding, Source
from warehouse.intake.faults import FileFault
from warehouse.intake.vocabulary import Vocabulary
from warehouse.settings import Season
from warehouse.settings.files import Rules

if TYPE_CHECKING:
    from warehouse.intake.corrections import Correction

Severity = Literal["error", "warning"]


@dataclass
class Job:
    batch: Batch
    vocabulary: Vocabulary
    source: Source
    table: str
    rules: Rules
    site: str | None = None
    year: int | None = None
    # The species of rows that name none.
    species: str | None = None
    # None for a file that is loaded alone.
    season: Season | None = None
    corrections: list["Correction"] = field(default_factory=list)
    sheet: str | None = None
    # Findings about the file as a whole wait here until its season is known.
    findings: list[Finding] = field(default_factory=list)

    def report(self, severity: Severity, check: str, message: str, mend: str, **place: Any) -> None:
        where: dict[str, Any] = {
            "site": self.site,
            "year": self.year,
            "table_name": self.table,
            "source_file": self.source.name,
            "source_sheet": self.sheet,
        }
        self.findings.append(Finding(severity, check, message, mend, **where | place))

    def refuse(self, fault: FileFault) -> None:
        self.report("error", fault.check, fault.message, fault.mend, source_line=fault.line)

    @property
    def failed(self) -> bool:
        return any(finding.severity == "error" for finding in self.findings)
