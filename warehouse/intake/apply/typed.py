"""SQL for the columns that a plan gives, in terms of a sheet's typed rows."""

from collections.abc import Sequence
from dataclasses import replace

from warehouse.intake.apply.sql import NULL, Check, Part, first_of
from warehouse.intake.plan import ANY, Field, Subject
from warehouse.intake.values import Values
from warehouse.intake.vocabulary.columns import FISH_COUNTS, NUMERIC, PASSAGE
from warehouse.settings.spelling import choice


class Typed:
    """`typed["sex"]` is SQL for the column, and `null` where the plan does not give it."""

    def __init__(self, values: Values) -> None:
        self.values, self.plan, self.words = values, values.plan, values.words
        # Those that the layout asks for.
        self.checks: list[Check] = []

    def __getitem__(self, column: str) -> str:
        return self.of(column, ANY)

    def of(self, column: str, subject: Subject) -> str:
        fields = self.plan.giving(column, subject)
        added = [item for item in fields if item.at and item.kind in NUMERIC]
        rest = (item.name for item in fields if item not in added)
        given = first_of(self.total(added), *rest)
        if any("with jacks" in item.traits for item in added):
            return f"({given} - coalesce({self.of(column, replace(subject, stage='jack'))}, 0))"
        return given

    def take(self, *columns: str, of: Subject = ANY) -> Part:
        return {column: self.of(column, of) for column in columns}

    def has(self, *columns: str) -> bool:
        return any(map(self.plan.giving, columns))

    def checking(self, column: str, of: Subject = ANY) -> list[Field]:
        """The fields of a column that only check another."""
        return [f for f in self.plan.fields if f.checks and (f.column, f.of) == (column, of)]

    def total(self, fields: Sequence[Field]) -> str:
        """A sum that is blank only where all its parts are."""
        names = ", ".join(item.name for item in fields)
        if len(fields) < 2:
            return names or NULL
        figures = self.values.of(*fields) if fields[0].column in FISH_COUNTS else ()
        if min(figures, default=0) < 0 and not self.plan.net:
            message = "One of the cells that are added up here is negative."
            least = f"least({names})"
            column, when = fields[0].column, f"{least} < 0"
            net = [choice("If the counts are net", "net", True)] * (self.plan.table in PASSAGE)
            mend = self.plan.mend("Correct it.", *net)
            self.error("negative_part", column, message, mend, when, value=least)
        return f"list_sum([{names}])"

    def or_zero(self, fish: str) -> str:
        return f"coalesce({fish}, 0)" if self.plan.blank_is_zero and fish != NULL else fish

    def add(self, check: Check) -> None:
        if check not in self.checks:
            self.checks.append(check)

    def error(self, name: str, column: str, message: str, mend: str, when: str, **sql: str) -> None:
        self.add(Check(name, column, message, mend, severity="error", when=when, steps=(), **sql))

    def warn(self, name: str, column: str, message: str, mend: str, when: str, **sql: str) -> None:
        self.add(Check(name, column, message, mend, severity="warning", when=when, steps=(), **sql))
