"""How one sheet is to be read: what `detect` gives and `apply` takes. It never changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from warehouse.intake.plan.header import Header, place
from warehouse.intake.plan.parts import (
    ANY,
    DERIVED,
    WORDS,
    Field,
    Question,
    Reason,
    Severity,
    Subject,
)
from warehouse.intake.vocabulary import code_key
from warehouse.settings import spelling
from warehouse.settings.spelling import Choice, Setting, merged, setting

__all__ = ["ANY", "WORDS", "Field", "Header", "Plan", "Question", "Reason", "Severity", "Subject"]

# A lone file takes these as flags. A season folder has them in other places than [[file]].
_FLAGS_ONLY = ("site", "year", "corrections")


@dataclass(frozen=True)
class Plan:
    # The file: within its season folder, or as the command line named it.
    path: str
    is_lone: bool
    sheet: str | None
    table: str
    table_reason: Reason
    layout: str
    header: Header
    fields: tuple[Field, ...]
    # (place, why) of each header that no field reads.
    unread: tuple[tuple[int, str], ...]
    declared: tuple[Setting, ...]
    questions: tuple[Question, ...]
    notes: tuple[str, ...]
    # True where a question must be answered before any row can be made.
    halted: bool

    # The site and year of every row, where the file is not to say.
    site: str | None
    year: int | None
    # The species of rows that name none; the one that a weir is there for; the only one to read.
    species: str | None
    target: str | None
    only: str | None
    # The first day of a season that crosses New Year, as MM-DD, and whether that day is in the
    # calendar year before the season's own.
    season_start: str | None
    starts_early: bool
    # The column that every record has, which tells records from notes and totals.
    anchor: str | None
    # (place, the only values to read), and the places where a blank repeats the cell above.
    where: tuple[tuple[int, tuple[str, ...]], ...]
    fill_down: tuple[int, ...]
    blanks: frozenset[str]
    # None where the user has not said.
    blank_is_zero: bool | None
    running_totals: bool
    net: bool
    # Whether `weirhouse export` wrote it.
    is_export: bool
    delimiter: str | None
    # What to add to a date's serial number.
    day_zero: int

    # The rest is settled from the distinct values.
    date_order: str | None = None
    decimal: str | None = None
    # (line, why) of rows that are no records; (line, field, figure) of the totals among them.
    skipped: tuple[tuple[int, str], ...] = ()
    totals: tuple[tuple[int, str, float], ...] = ()
    # The days that fall in the season of their calendar year, for want of any other word.
    days: frozenset[date] = frozenset()

    def giving(self, column: str, of: Subject = ANY) -> list[Field]:
        return [f for f in self.fields if f.column == column and f.of == of and not f.checks]

    def subjects(self, *columns: str) -> list[Subject]:
        """Those of a wide layout, from left to right."""
        found = (f for f in self.fields if f.column in columns and not f.checks)
        return list(dict.fromkeys(f.of for f in sorted(found, key=lambda f: f.at)))

    @property
    def anchor_field(self) -> Field | None:
        """None where a constant fills its blanks."""
        fields = self.giving(self.anchor or "")
        return fields[0] if len(fields) == 1 and fields[0].at else None

    def roles(self) -> Iterator[tuple[int, Field]]:
        """Each header's place, with every field that reads it."""
        return ((index, f) for f in self.fields if f.kind not in DERIVED for index in f.at)

    def mend(self, advice: str, *choices: Choice) -> str:
        return spelling.mend(advice, choices, self.is_lone)

    def block(self, answered: bool = False) -> str:
        """The [[file]] that reads the sheet in this way.

        With `answered` it has only what was declared, and the likeliest answer to each question.
        """
        settings = [setting("path", self.path.rpartition("/")[2] if self.is_lone else self.path)]
        settings += (s for s in self._settings(answered) if s.key not in _FLAGS_ONLY)
        if self.species and not answered and not self.giving("species"):
            settings += self._unless_open([setting("species", self.species)])
        return "\n".join(["[[file]]", *(each.toml() for each in merged(settings))])

    def command(self, answered: bool = False) -> str | None:
        """The same as a command line, for a lone file."""
        flags = " ".join(each.flags() for each in self._settings(answered))
        return f"weirhouse load {spelling.quoted(self.path)} {flags}" if self.is_lone else None

    def answers(self) -> list[str]:
        """Lines to paste, where there is an error to answer, or more than one warning."""
        asked = [question for question in self.questions if question.choices]
        if len(asked) < 2 and not any(question.severity == "error" for question in asked):
            return []
        later = [question for question in asked if question.told == "later"]
        lines = [f"# {q.message} {self.mend(q.advice, *q.choices)}" for q in later]
        return lines + (self.command(True) or self.block(True)).split("\n")

    def as_data(self) -> dict[str, Any]:
        """For JSON."""
        roles: list[list[dict[str, Any]]] = [[] for _ in self.header.labels]
        for index, f in self.roles():
            roles[index].append(
                {"role": f.role, "reason": f.reason, "unit": f.unit, "codes": dict(f.codes)}
            )
        unread = dict(self.unread)
        return {
            "table": self.table,
            "table_reason": self.table_reason,
            "headers": [
                {"header": name, "roles": roles[index], "unread": unread.get(index)}
                for index, name in enumerate(self.header.names)
            ],
            "constants": [
                {"column": f.column, "value": f.constant, "reason": f.reason}
                for f in self.fields
                if not f.at
            ],
            "questions": [self._question_data(question) for question in self.questions],
            "toml": self.block(),
            "command": self.command(),
            "answered_toml": self.block(True),
            "answered_command": self.command(True),
        }

    def _question_data(self, question: Question) -> dict[str, Any]:
        def data(each: Setting) -> dict[str, Any]:
            place = {"key": each.key, "path": list(each.path), "value": each.value}
            return place | {"toml": each.toml(), "flags": each.flags()}

        return {
            "severity": question.severity,
            "check": question.check,
            "message": question.message,
            "headers": [self.header.names[index] for index in question.at],
            "choices": [
                {
                    "when": each.when,
                    "is_template": each.is_template,
                    "settings": list(map(data, merged(each.settings))),
                }
                for each in (*question.choices, *question.more)
            ],
        }

    def _settings(self, answered: bool) -> tuple[Setting, ...]:
        sheet = [setting("sheet", self.sheet)] if self.sheet else []
        if answered:
            answers = (s for q in self.questions for c in q.choices[:1] for s in c.settings)
            return merged([setting("table", self.table), *self.declared, *answers])
        found = self._unless_open([*sheet, *self._found()])
        own_sheet = sheet if setting("sheet", "*") in self.declared else []
        return merged([setting("table", self.table), *found, *self.declared, *own_sheet])

    def _unless_open(self, settings: list[Setting]) -> list[Setting]:
        """To write a guess down would answer the question about it."""
        open_ = {
            (s.key, s.path) for q in self.questions for c in q.choices + q.more for s in c.settings
        }
        return [each for each in settings if (each.key, each.path) not in open_]

    def _found(self) -> Iterator[Setting]:
        header = self.header
        if header.first_line == header.line > 1:
            yield setting("header_line", header.line)
        maps: dict[str, list[int]] = {}
        for f in self.fields:
            if f.key and f.at and f.reason != "declared" and not f.checks:
                maps.setdefault(f.key, []).extend(f.at)
        uses = [index for f in self.fields if f.key for index in f.at]
        for key, at in maps.items():
            names = [header.names[index] for index in at]
            if len(at) > 1:
                names = [place(i) if "+" in n else n for i, n in zip(at, names, strict=True)]
            if len(at) > 1 or code_key(names[0]) != code_key(key) or uses.count(at[0]) > 1:
                yield setting("map", key, names)
        for f in self.fields:
            if f.unit and all(g.unit == f.unit for g in self.fields if g.column == f.column):
                yield setting("units", f.column, f.unit)
            for notation in f.traits & {"gilbert-rich", "total"} if not f.quiet else ():
                yield setting("age_notation", notation)
        if self.date_order:
            yield setting("date_order", self.date_order)
        if self.season_start and self.is_lone:
            yield setting("season_start", self.season_start)
        if self.decimal == ",":
            yield setting("decimal", ",")
