"""A layout's answer: the SQL of each stored column."""

from dataclasses import dataclass, field

from warehouse.intake.fields import NULL, Fields
from warehouse.intake.job import Job
from warehouse.intake.placing import Place

# The key of a part that says which rows it makes a record of.
WHEN = "_when"


@dataclass
class Plan:
    """Each row of the sheet makes one record, or in a wide layout one for each of `parts`."""

    layout: str
    columns: dict[str, str]
    parts: list[dict[str, str]] = field(default_factory=list)
    # The field that every record must have, which tells records from notes and totals.
    anchor: str | None = None
    # The rows that a Totals row adds up.
    summed: str = "true"
    # Columns to work out first, each of which may use those before it.
    steps: list[str] = field(default_factory=list)
    # A column to work out again from the records, as `sql as name`.
    revised: str | None = None

    def insert(self, rows: str, job: Job) -> int:
        columns = {"site": "_site", "year": "_year"} | self.columns
        for step in self.steps:
            rows = f"(select *, {step} from {rows} order by source_line)"
        if len(self.parts) == 1:
            columns |= self.parts[0]
        elif self.parts:
            names = list(dict.fromkeys(name for part in self.parts for name in part))
            shared = columns | {WHEN: "true"}
            records = (
                "{" + ", ".join(f"'{n}': {part.get(n, shared.get(n, NULL))}" for n in names) + "}"
                for part in self.parts
            )
            rows = f"(select *, unnest([{', '.join(records)}]) as _part from {rows})"
            columns |= {name: f'_part."{name}"' for name in names}
        when = columns.pop(WHEN, "true")
        columns = {name: sql for name, sql in columns.items() if sql != NULL}
        names = [*columns, "source_file", "source_sheet", "source_line"]
        query = f"select {', '.join(columns.values())}, ?, ?, source_line from {rows} where {when}"
        if self.revised:
            query = (
                f"select * replace ({self.revised}) from ({query}) as records({', '.join(names)}) "
                "order by source_line, date, species, stage, count_type"
            )
        ((count,),) = job.batch.connection.execute(
            f"insert into staged.{job.table} ({', '.join(names)}) {query}",
            [job.source.name, job.sheet],
        ).fetchall()
        return int(count)


def dated(fields: Fields, place: Place) -> str:
    """The anchor of a table whose every record has a date."""
    if place.date == NULL:
        setting = fields.rules.setting("constants", "date", "YYYY-MM-DD")
        fields.require("date", hint=f"If all the rows are of one day, give {setting}.")
    return place.date
