"""What the parser of one column may know of the rest of the sheet."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from warehouse.intake.fields import Field, Fields

# Takes a cell that is trimmed and not blank. Raises CellFault.
Parser = Callable[[str], Any]


class Remark(NamedTuple):
    """Something about a whole column: a note for the reading, or a finding."""

    severity: Literal["note", "warning", "error"]
    check: str
    message: str
    mend: str = ""
    about: Field | None = None
    # The cleaned text of a cell that shows it.
    example: str | None = None


@dataclass
class Context:
    fields: Fields
    delimiter: str | None
    day_zero: int = 0
    # The distinct texts of each field, blanks aside.
    texts: dict[str, list[str]] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)
    # What has been settled for the whole sheet, such as the order of its dates.
    settled: dict[str, Any] = field(default_factory=dict)

    def texts_of(self, *kinds: str) -> list[str]:
        items = (item for item in self.fields.all if item.kind in kinds and item.head)
        return [text for item in items for text in self.texts[item.name]]

    def remark(self, remark: Remark) -> None:
        if remark not in self.remarks and not (remark.about and remark.about.quiet):
            self.remarks.append(remark)

    def note(self, message: str, about: Field | None = None) -> None:
        self.remark(Remark("note", "", message, about=about))
