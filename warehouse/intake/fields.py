"""Binds a sheet's headers to columns. A layout asks for what it needs, and gets SQL for it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from warehouse.batch import Reading
from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.columns import FISH_COUNTS, KINDS, NUMERIC
from warehouse.intake.declarations import UNKNOWN, Head, heads_of
from warehouse.intake.faults import listed, nearest
from warehouse.intake.header import Header
from warehouse.intake.job import Job
from warehouse.intake.meanings import LOOSE, Meaning
from warehouse.intake.open.grid import HEAD_ROWS, Row
from warehouse.quoting import literal

NULL = "null"
_PROVENANCE = ("source_file", "source_sheet", "source_line", "load_id", "row_id")
# Where an export says the same thing twice, the second column checks the first.
_TWINNED = (
    *("date", "species", "sex", "stage", "count_type", "age", "length_mm", "length_type"),
    *("count", "live", "dead", "n_fish"),
)
_JOINED_BY = {"history": "", "age": ".", "date": " ", "marks": "+", "label": "+"}


@dataclass(frozen=True)
class Field:
    """Text that is to be typed. The typed value goes by `name` in SQL."""

    name: str
    column: str
    kind: str
    text: str
    header: str
    head: Head | None = field(default=None, compare=False)
    # True for one that only checks another: what cannot be read of it is no error.
    quiet: bool = False
    # The year of its findings, in a column that is a year's own.
    year: int | None = None


class Fields:
    def __init__(self, job: Job, header: Header, sample: list[Row], reading: Reading) -> None:
        self.job, self.header, self.reading = job, header, reading
        self.vocabulary, self.rules = job.vocabulary, job.rules
        self.rows = sample
        self.sample_is_whole = len(sample) < HEAD_ROWS // 2 and not job.corrections
        self.is_export = {"source_file", "source_line", "load_id"} <= set(header.labels)
        self.heads = heads_of(header, job, _PROVENANCE if self.is_export else ())
        self.all: list[Field] = []
        self.checks: list[Check] = []
        self.used: set[int] = set()
        self._taken: dict[str, str] = {}
        self.blanks = {"", *(str(word).strip().lower() for word in job.rules.missing)}
        if not self.is_export:
            self.blanks |= {word.lower() for word in job.vocabulary.data["words"]["missing"]}

    def named(self, column: str) -> list[Head]:
        """The headers that may be this column, the surest first."""
        heads = [head for head in self.heads if head.meaning.column == column]
        return sorted(heads, key=lambda head: (not head.declared, head.meaning.rank))

    def has(self, *columns: str) -> bool:
        return any(self.named(column) or column in self.rules.constants for column in columns)

    def sample(self, head: Head) -> list[str]:
        """What the first rows hold under a header, blanks aside."""
        cells = (row.cells[i].strip() for row in self.rows for i in head.at if i < len(row.cells))
        return [cell for cell in cells if cell.lower() not in self.blanks]

    def name_first_column(self, column: str, fits: Callable[[str], object]) -> None:
        """R's row names, and the side of a grid, have no header and are known by their cells."""
        if self.heads and self.heads[0].at == (0,) and not self.header.labels[0]:
            texts = self.sample(self.heads[0])[:20]
            if self.heads[0].meaning == UNKNOWN and 2 * sum(map(bool, map(fits, texts))) > len(
                texts
            ):
                self.heads[0] = replace(self.heads[0], meaning=Meaning(column))

    def choose(self, column: str, heads: Sequence[Head] | None = None) -> Head | None:
        """The one header for a column; an error where two have the same claim."""
        heads = self.named(column) if heads is None else heads
        if not heads:
            return None
        best = heads[0]
        equals = [h for h in heads if (h.declared, h.meaning) == (best.declared, best.meaning)]
        if len(equals) > 1 and column != "note":
            same = len({self.vocabulary.split(self.header.labels[h.at[0]]) for h in equals}) == 1
            if same or best.meaning.rank >= LOOSE or column not in _TWINNED:
                self.ambiguous(equals, column, "repeated_header" if same else "ambiguous_header")
        return best

    def ambiguous(self, heads: Sequence[Head], column: str, check: str) -> None:
        self.job.report(
            "error",
            check,
            f"{listed(head.label for head in heads)} would be the same column, {column}.",
            f"Rename one, or say which it is: {self.rules.setting('map', column, heads[0].label)}"
            f", and leave out the other: {self.rules.setting('ignore', heads[-1].label)}.",
            source_line=self.header.line,
            column_name=column if column in KINDS[self.job.table] else None,
            value=self.header.labels[heads[0].at[0]],
        )

    def get(self, column: str, kind: str | None = None) -> str:
        """SQL for a column's typed value, which is `null` where the file does not give it."""
        if column not in self._taken:
            sources = []
            if column == "comment" and len(heads := self.named(column)) > 1:
                remarks = ", ".join(self.read(head, column) for head in heads)
                sources.append(f"nullif(concat_ws('; ', {remarks}), '')")
            elif head := self.choose(column):
                sources.append(self.read(head, column, kind))
                self._check_twins(head, column, sources[0])
            if column in self.rules.constants:
                sources.append(self._constant(column, kind))
            self._taken[column] = first_of(*sources)
        return self._taken[column]

    def take(self, *columns: str) -> dict[str, str]:
        return {column: self.get(column) for column in columns}

    def read(
        self,
        head: Head,
        column: str,
        kind: str | None = None,
        shown_as: str | None = None,
        year: int | None = None,
    ) -> str:
        """SQL for what one header holds, or the sum of several that were declared together."""
        kind = kind or KINDS[self.job.table][column]
        self.use(head, shown_as or column)
        if kind not in NUMERIC:
            return self.add(column, kind, self.text_of(head, kind), head.label, head)
        parts = [replace(head, at=(i,), label=self.header.name(i)) for i in head.at]
        names = [self.add(column, kind, f"c{p.at[0]}", p.label, p, year=year) for p in parts]
        return self.total(names, column)

    def total(self, names: list[str], column: str) -> str:
        """A sum that is blank only where all its parts are."""
        if len(names) == 1:
            return names[0]
        least = f"least({', '.join(names)})"
        if column in FISH_COUNTS:
            message = "One of the cells that are added up here is negative."
            self.checks.append(
                Check(
                    "error", "negative_part", column, f"{least} < 0", least, message, "Correct it."
                )
            )
        return f"list_sum([{', '.join(names)}])"

    def text_of(self, head: Head, kind: str = "text") -> str:
        if len(head.at) == 1:
            return f"c{head.at[0]}"
        cells = [self.unless_blank(f"c{i}") for i in head.at]
        if kind in ("history", "age"):  # a gap must show, or later digits would move up
            cells = [rf"coalesce(regexp_replace({cell}, '\.0$', ''), '?')" for cell in cells]
        return f"concat_ws({literal(_JOINED_BY.get(kind, '; '))}, {', '.join(cells)})"

    def unless_blank(self, text: str) -> str:
        blanks = literal("|".join(sorted(self.blanks)))
        return (
            f"case when {text} <> '' and not list_contains(string_split({blanks}, '|'), "
            f"lower(trim({text}))) then nfc_normalize(trim({text})) end"
        )

    def add(
        self,
        column: str,
        kind: str,
        text: str,
        header: str,
        head: Head | None = None,
        quiet: bool = False,
        year: int | None = None,
    ) -> str:
        if kind == "text" and column in self.rules.codes:
            kind = "name"
        name = f"f{len(self.all)}"
        self.all.append(Field(name, column, kind, text, header, head, quiet, year))
        return name

    def derived(self, column: str, kind: str) -> str:
        """A second fact that a column's cells hold, as "Coho jack" holds a stage."""
        heads = self.named(column)
        if not heads:
            return NULL
        text = self.text_of(heads[0], KINDS[self.job.table][column])
        return self.add(column, kind, text, heads[0].label, heads[0], quiet=True)

    def use(self, head: Head, shown_as: str) -> None:
        self.used.update(head.at)
        for index in head.at:
            pair = (self.header.labels[index] or self.header.name(index), shown_as)
            if pair not in self.reading.columns:
                self.reading.columns.append(pair)

    def checker(self, head: Head, checked: str, kind: str) -> str:
        """SQL for a header that is not stored, and only checks another column."""
        self.use(head, f"checks {checked}")
        column = checked if head.meaning.column == checked or kind == "number" else "check"
        return self.add(column, kind, self.text_of(head, kind), head.label, head, quiet=True)

    def heads_in(self, sql: str) -> list[Head]:
        """The headers that an expression reads."""
        heads = (self.all[int(number)].head for number in re.findall(r"\bf(\d+)\b", sql))
        return [head for head in heads if head]

    @property
    def stored(self) -> set[int]:
        """The columns that make a record. A formula that was copied down too far makes none."""
        formulas = (*self.named("stat_week"), *self.named("cumulative"))
        return self.used - {index for head in formulas for index in head.at}

    def require(self, column: str, *others: str, hint: str = "") -> None:
        """`hint` is a sentence on another way to give the column."""
        if self.has(column, *others):
            return
        spare = [head.label for head in self.heads if not self.used & set(head.at)]
        alike = [label for label in spare if column in self.vocabulary.split(label)]
        near = alike[0] if len(alike) == 1 else nearest(column, spare, 0.65) or "HEADER"
        self.job.report(
            "error",
            "missing_column",
            f"No header gives {column}. The headers are "
            f"{listed(filter(None, self.header.labels), 20)}.",
            f"Add the column, or name its header: {self.rules.setting('map', column, near)}."
            f"{hint and ' '}{hint}",
            source_line=self.header.line,
            column_name=column,
        )

    def compare(self, column: str, value: str, twin: str, label: str, twin_label: str) -> None:
        self.checks.append(
            Check(
                "warning",
                "twin_disagrees",
                column,
                f"{twin} is not null and {twin} is distinct from {value}",
                value,
                f"{label} was read, but {twin_label} says {DETAIL}.",
                "Correct whichever is wrong. To read the other: "
                f"{self.rules.setting('map', column, twin_label)}.",
                detail=twin,
                twins=(value, twin),
            )
        )

    def _check_twins(self, best: Head, column: str, value: str) -> None:
        if column not in _TWINNED or best.declared:
            return
        for twin in self.named(column)[1:]:
            other_kind = twin.meaning.detail != best.meaning.detail
            if twin.meaning.rank >= LOOSE or other_kind or not self.sample(twin):
                continue
            name = self.checker(twin, column, KINDS[self.job.table][column])
            self.compare(column, value, name, best.label, twin.label)

    def _constant(self, column: str, kind: str | None) -> str:
        value = self.rules.constants[column]
        self.reading.notes.append(f"{column} is {value} wherever the file gives none.")
        kind = kind or KINDS[self.job.table][column]
        return self.add(column, kind, literal(value), f"the constant {column}")


def first_of(*values: str) -> str:
    """coalesce, kept short because DuckDB's planning is most of the cost of a small file."""
    given = [value for value in values if value != NULL]
    return f"coalesce({', '.join(given)})" if len(given) > 1 else given[0] if given else NULL
