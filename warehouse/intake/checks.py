"""Checks that only the reader can make, because they are of cells that are not stored."""

from dataclasses import dataclass

from warehouse.intake.job import Job, Severity
from warehouse.quoting import literal

# Stands in a message or mend for something that differs from row to row.
DETAIL = "{detail}"


@dataclass(frozen=True)
class Check:
    """`when`, `value`, `detail`, `year` and `steps` are SQL over a sheet's typed rows."""

    severity: Severity
    name: str
    column: str | None
    when: str
    value: str
    message: str
    mend: str
    detail: str = "''"
    year: str = "_year"
    # Columns to work out first, each of which may use those before it.
    steps: tuple[str, ...] = ()
    # Two fields that it compares: it need not run where each has one and the same value.
    twins: tuple[str, ...] = ()


def run(check: Check, rows: str, job: Job) -> None:
    for step in check.steps:
        rows = f"(select *, {step} from {rows})"
    message, mend = (
        f"replace({literal(text)}, '{DETAIL}', coalesce({_shown(check.detail)}, ''))"
        if DETAIL in text
        else literal(text)
        for text in (check.message, check.mend)
    )
    job.batch.connection.execute(
        "insert into staged.finding (site, year, source_line, value, message, mend, severity,"
        "check_name, column_name, table_name, source_file, source_sheet, stage) "
        f"select _site, {check.year}, source_line, {_shown(check.value)}, {message}, {mend},"
        f"?, ?, ?, ?, ?, ?, 'read' from {rows} where {check.when} order by source_line",
        [check.severity, check.name, check.column, job.table, job.source.name, job.sheet],
    )


def _shown(value: str) -> str:
    """A whole number without the .0 of a double."""
    return f"(case when typeof({value}) = 'DOUBLE' then " + (
        rf"regexp_replace(({value})::varchar, '\.0$', '') else ({value})::varchar end)"
    )


def cumulative(counts: list[str], running: str, header: str, within: str) -> Check:
    """Reports the row where a running total goes astray, and not every row after it.

    It is sound where it follows from any one of `counts`.
    """
    window = f"over (partition by _site, _year, {within} order by _date, source_line)"
    gaps = (f"{running} - coalesce(sum({c}) {window}, 0) as _gap{n}" for n, c in enumerate(counts))
    slips = [f"_slip{n}" for n in range(len(counts))]
    changes = (
        f"_gap{n} - coalesce(lag(_gap{n} ignore nulls) {window}, 0) as {slip}"
        for n, slip in enumerate(slips)
    )
    return Check(
        "warning",
        "cumulative_disagrees",
        "count",
        " and ".join(f"abs({slip}) > 0.99" for slip in slips),  # estimates may be rounded
        running,
        f"{header} does not follow from the counts, which make it {DETAIL}.",
        "Look for a mistyped count or a missing row at or just before this line.",
        detail=f"{running} - _slip0",
        steps=(", ".join(gaps), ", ".join(changes)),
    )
