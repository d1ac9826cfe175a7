"""What a plan says of a column, and what it leaves open."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from warehouse.settings.spelling import Choice

Reason = Literal["declared", "header", "values", "default"]
Severity = Literal["error", "warning"]
# Second facts that a column's cells may hold, as "Coho jack" holds a stage.
DERIVED = ("stage_of_species", "run_of_species", "age_error", "mark_year", "tag_word", "mark_word")


@dataclass(frozen=True)
class Subject:
    """What the header of a wide layout says of the figures under it."""

    species: str | None = None
    stage: str | None = None
    count_type: str | None = None
    year: int | None = None
    day: date | None = None
    quantity: str | None = None
    brood_year: int | None = None
    # An age, a mark, a recovery event, a stream or a bank.
    name: str | None = None
    # A watch: the second of the day at which it starts, or else its number.
    start: int | None = None
    period: int | None = None

    @property
    def is_watch(self) -> bool:
        return self.start is not None or self.period is not None


ANY = Subject()
# The words among a column's tags or marks, such as "lost".
WORDS = Subject(name="words")


@dataclass(frozen=True)
class Field:
    """Cells that give a column. Figures for the same column and subject are added up."""

    # What its typed value is called in SQL.
    name: str
    column: str
    kind: str
    # The places of its headers, whose cells are joined; none for a constant.
    at: tuple[int, ...]
    label: str
    reason: Reason
    of: Subject = ANY
    # The key of `map` that gives it; "" where the header is itself a value, such as a day.
    key: str = ""
    # The column that it is compared with, where it is not stored.
    checks: str = ""
    constant: str = ""
    unit: str | None = None
    # (the file's code, its meaning)
    codes: tuple[tuple[str, str], ...] = ()
    # How its cells are written, such as "month and day" or "gilbert-rich".
    traits: frozenset[str] = frozenset()
    # What the header of a trap's count says of its fish. "trapped" takes in those removed.
    origin: str | None = None
    disposition: str | None = None

    @property
    def is_removed(self) -> bool:
        return self.disposition not in (None, "passed", "trapped")

    @property
    def quiet(self) -> bool:
        """What cannot be read of it is no error."""
        return bool(self.checks) or (self.kind in DERIVED and self.of != WORDS)

    @property
    def role(self) -> str:
        if self.checks:
            return f"checks {self.checks}"
        if self.of.year:
            return f"{self.column} of {self.of.year}"
        if self.of.start is not None:
            return f"{self.column} at {self.of.start // 3600:02}:{self.of.start // 60 % 60:02}"
        if self.of.period is not None:
            return f"{self.column} of period {self.of.period}"
        if self.origin or self.disposition:
            words = (self.of.species, self.of.stage, self.origin, self.disposition)
            return " ".join(filter(None, words))
        return self.key or self.column


@dataclass(frozen=True)
class Question:
    """Something that the file leaves in doubt. An error must be answered before a load."""

    severity: Severity
    check: str
    message: str
    advice: str = ""
    # The answers that the mend names, the likeliest first.
    choices: tuple[Choice, ...] = ()
    # Other answers, for a menu.
    more: tuple[Choice, ...] = ()
    # The places of the headers that it is about.
    at: tuple[int, ...] = ()
    line: int | None = None
    column: str | None = None
    value: str | None = None
    # A sheet other than the plan's own.
    sheet: str | None = None
    # How it is reported: as a finding, on each cell that raises it, or only among the answers.
    told: Literal["once", "by cell", "later"] = "once"
