"""Like findings gathered together, each group with the rows that it is about."""

from collections import defaultdict
from dataclasses import dataclass, field, fields
from itertools import groupby

from warehouse.batch import Batch, Finding, Reading, Source
from warehouse.inputs import SEASON_FILE

# A slip in a whole column of a large export makes millions of findings. All are counted, and the
# warehouse stores all; a verdict keeps the first so many of each check in each file.
MOST_KEPT = 10_000
MOST_IN_CONTEXT = 20
_LINES_AROUND = 2


@dataclass
class Group:
    """The findings of one check in one file or sheet."""

    findings: list[Finding]
    count: int
    # The file as the user knows it, with its season folder.
    file: str | None
    reading: Reading | None = None
    # The file's own text around the first findings: line -> cells.
    rows: dict[int, list[str]] = field(default_factory=dict)

    @property
    def first(self) -> Finding:
        return self.findings[0]

    def cells_at_fault(self, finding: Finding) -> list[int]:
        """Places among the file's headers of the finding's column."""
        if self.reading is None:
            return []
        feeds = dict(reversed(self.reading.columns))
        read = [(n, feeds[h]) for n, h in enumerate(self.reading.headers) if h in feeds]
        named = [n for n, column in read if column.split(" ")[-1] == finding.column_name]
        # In a wide file a species or a year heads the column, and the value tells which.
        cells = self.rows.get(finding.source_line or 0, [])
        candidates = named or [n for n, _ in read if finding.column_name]
        holding = [n for n in candidates if n < len(cells) and _same(cells[n], finding.value)]
        return holding or named

    def column(self, finding: Finding) -> str | None:
        """The finding's column, with the file's own header for it where that differs."""
        places = self.cells_at_fault(finding)
        if self.reading is None or len(places) != 1:
            return finding.column_name
        header = self.reading.headers[places[0]].strip()
        same = header.lower() == finding.column_name
        return finding.column_name if same else f'{finding.column_name} (headed "{header}")'


def gather(batch: Batch) -> list[Group]:
    """Errors first and waived warnings last; otherwise by file and check."""
    # A file loaded alone is one file however many seasons it holds, and so is a site's history.
    rows = batch.connection.execute(
        f"""
        with folder as (select distinct site, year from staged.season where declared),
        grouped as (
            select
                f.*,
                dense_rank() over (
                    order by severity, waiver is not null,
                        case when f.site in (select site from folder) then f.site end,
                        case when table_name is distinct from 'annual_record'
                            or source_file = '{SEASON_FILE}' then folder.year end,
                        source_file, source_sheet, check_name, waiver
                ) as number
            from staged.finding as f
            left join folder on f.site = folder.site and f.year = folder.year
        ),
        ranked as (
            select
                *,
                count(*) over (partition by number) as size,
                row_number() over (
                    partition by number
                    order by source_line, column_name, site, year, value, message
                ) as place
            from grouped
        )
        select number, size, {", ".join(column.name for column in fields(Finding))}
        from ranked where place <= {MOST_KEPT} order by number, place
        """
    ).fetchall()
    sources, readings = defaultdict(list), {}
    for source in batch.sources:
        sources[source.name].append(source)
    for reading in batch.readings:
        readings[reading.source, reading.sheet] = reading
    groups = []
    for (_, count), members in groupby(rows, key=lambda row: row[:2]):
        findings = [Finding(*row[2:]) for row in members]
        first = findings[0]
        group = Group(findings, count, first.source_file)
        if found := _source_of(first, sources[first.source_file or ""]):
            group.file = shown_name(batch, found)
            group.reading = readings.get((found, first.source_sheet))
            group.rows = _context(batch, group, found)
        groups.append(group)
    return groups


def shown_name(batch: Batch, source: Source) -> str:
    folder = batch.folders.get((source.site or "", source.year or 0))
    return f"{folder.resolve().name}/{source.name}" if folder else source.name


def _source_of(finding: Finding, namesakes: list[Source]) -> Source | None:
    """None for rows that are already stored, and where two files could be meant."""
    any_year = finding.year is None or finding.table_name == "annual_record"
    for candidates in (
        [s for s in namesakes if (s.site, s.year) == (finding.site, finding.year)],
        [s for s in namesakes if s.site is None or (any_year and finding.site in (s.site, None))],
    ):
        if candidates:
            return candidates[0] if len(set(candidates)) == 1 else None
    return None


def _context(batch: Batch, group: Group, source: Source) -> dict[int, list[str]]:
    is_settings = source.name == SEASON_FILE
    around = range(-5, 2) if is_settings else range(-_LINES_AROUND, _LINES_AROUND + 1)
    lines = {
        finding.source_line + step
        for finding in group.findings[:MOST_IN_CONTEXT]
        if finding.source_line
        for step in around
    }
    if lines and is_settings:
        text = source.path.read_text(encoding="utf-8-sig", errors="replace")
        return {n: [line] for n, line in enumerate(text.splitlines(), 1) if n in lines}
    if not lines or group.reading is None or group.reading.raw_table is None:
        return {}
    rows = batch.connection.execute(
        f"from {group.reading.raw_table} where source_line between {min(lines)} and {max(lines)} "
        f"and source_line in ({', '.join(map(str, lines))}) order by source_line"
    ).fetchall()
    return {line: [cell or "" for cell in cells] for line, *cells in rows}


def _same(cell: str, value: str | None) -> bool:
    return cell.strip().replace(",", "").removesuffix(".0") == (value or "").replace(",", "")
