"""The two things that a layout gives, as SQL over a sheet's typed rows: records, and checks."""

from dataclasses import KW_ONLY, dataclass, field

from warehouse.batch import Reading
from warehouse.intake.plan import Severity
from warehouse.intake.values.cells import Cells
from warehouse.quoting import literal

NULL = "null"
# The key of a part that says which rows it makes a record of.
WHEN = "_when"
# Stands in a message for something that differs from row to row.
DETAIL = "{detail}"
Part = dict[str, str]


def first_of(*values: str) -> str:
    """coalesce, kept short because DuckDB's planning is most of the cost of a small file."""
    given = [value for value in values if value != NULL]
    return f"coalesce({', '.join(given)})" if len(given) > 1 else given[0] if given else NULL


@dataclass(frozen=True)
class Records:
    """Each row of the sheet makes one record, or in a wide layout one for each of `parts`."""

    columns: Part
    parts: list[Part] = field(default_factory=list)
    # The rows that a Totals row adds up.
    summed: str = "true"
    # Columns to work out first, each of which may use those before it.
    steps: tuple[str, ...] = ()
    # A column to work out again from the records, as `sql as name`.
    revised: str | None = None
    # True where they leave out other species themselves, and need those rows to do it.
    narrows: bool = False

    def insert(self, rows: str, cells: Cells, reading: Reading) -> int:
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
        insert = f"insert into staged.{reading.table} ({', '.join(names)}) {query}"
        return int(cells.query(insert, reading.source.name, reading.sheet)[0][0])


@dataclass(frozen=True)
class Check:
    """What only the reader can check, because it is of cells that are not stored."""

    name: str
    column: str | None
    message: str
    mend: str
    _: KW_ONLY
    severity: Severity = "warning"
    # These are SQL.
    when: str
    value: str = NULL
    detail: str = "''"
    mend_detail: str = "''"
    year: str = "_year"
    steps: tuple[str, ...] = ()

    def run(self, rows: str, cells: Cells, reading: Reading) -> None:
        for step in self.steps:
            rows = f"(select *, {step} from {rows})"
        message, mend = (
            f"replace({literal(text)}, '{DETAIL}', coalesce({_shown(detail)}, ''))"
            if detail != "''"
            else literal(text)
            for text, detail in ((self.message, self.detail), (self.mend, self.mend_detail))
        )
        cells.query(
            "insert into staged.finding (site, year, source_line, value, message, mend, severity,"
            "check_name, column_name, table_name, source_file, source_sheet, stage) "
            f"select _site, {self.year}, source_line, {_shown(self.value)}, {message}, {mend},"
            f"?, ?, ?, ?, ?, ?, 'read' from {rows} where {self.when} order by source_line",
            *(self.severity, self.name, self.column),
            *(reading.table, reading.source.name, reading.sheet),
        )


def _shown(value: str) -> str:
    """A whole number without the .0 of a double."""
    return f"(case when typeof({value}) = 'DOUBLE' then " + (
        rf"regexp_replace(({value})::varchar, '\.0$', '') else ({value})::varchar end)"
    )
