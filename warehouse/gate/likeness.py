"""How alike two files' records are.

Different fish often look alike, but seldom in equal numbers: of two crews' samples of one run, at
most about a third of the kinds of record come equally often in both. In a copy nearly all do.
"""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from warehouse.quoting import literal

# A file, and its sheet.
Part = tuple[str, str | None]


@dataclass(frozen=True)
class Records:
    """A table as records that can be compared. All are SQL."""

    values: tuple[str, ...]
    # How unlikely it is that another crew has a record just like it: 1 for hardly at all.
    weight: str
    # What a file must share with another before they can be repeats, besides the day.
    topic: str = "species"
    rows: str = "select * from {}"
    day: str = "date"
    # True where a day has one record, so that a second adds to it or competes with it.
    is_daily: bool = False
    # False where the same records on another day are to be expected, as a tag or a count is.
    may_be_redated: bool = False


_SEX = "nullif(sex, 'unknown')"
_PLACE = "site, year, source_file, source_sheet, min(source_line) as source_line"
RECORDS = {
    "weir_daily": Records(
        ("count",),
        "if(count > 0, least(1 + count // 5, 6), 0)",
        topic="concat_ws(' ', species, stage, nullif(nullif(count_type, 'counted'), 'estimated'))",
        rows=f"select {_PLACE}, date, species, stage, count_type, sum(count) as count from {{}} "
        "where count is not null group by all",
        is_daily=True,
    ),
    "capture_event": Records(
        (
            *("event", "phase", "tag", "fate", "marks_carried", "mark_given", "history", _SEX),
            *("length_mm", "n_fish", "stratum", "marked", "examined", "recaptured"),
        ),
        "case when tag is not null then 3 when greatest(n_fish, marked, examined) >= 25 then 6 "
        "when length_mm is not null or greatest(n_fish, marked, examined) >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, study)",
    ),
    "interview": Records(
        ("gear", "interviewed", "n_parties", "hours", "catch"),
        "if(fish >= 10 or fish > 0 and hours is not null, 2, 1)",
        topic="coalesce(fishery, '')",
        rows=f"select {_PLACE}, party, date, fishery, gear, interviewed, n_parties, hours, "
        "sum(harvest) as fish, coalesce(string_agg(species || harvest order by species) "
        "filter (harvest > 0), '') as catch from {} group by all",
        may_be_redated=True,
    ),
    "asl_sample": Records(
        (_SEX, "age", "length_mm", "card", "fish_number", "fish_id", "n_fish"),
        "case when fish_id is not null or card || fish_number is not null then 3 "
        "when length_mm is not null or n_fish >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, source)",
        may_be_redated=True,
    ),
    "otolith": Records(
        ("sample_id", "specimen", "marked", "mark_id", "n_fish"),
        "if(sample_id || specimen is not null, 3, least(1 + n_fish // 5, 3))",
        topic="concat_ws(' ', species, source)",
        may_be_redated=True,
    ),
    "visual_survey": Records(
        ("observer", "survey_type", "live", "dead", "study_area"),
        "least(ceil(greatest(live, dead, study_area, 0) / 5), 6)",
        topic="concat_ws(' ', species, coalesce(stream, stream_name))",
    ),
    "water_daily": Records(("depth_m", "temperature_c"), "2", topic="''"),
    "fishery_day": Records(("sampled",), "2", topic="''", is_daily=True),
    "annual_record": Records(
        ("value", "note", "method", "age", "brood_year", "start_date"),
        "6",
        topic="concat_ws(' ', species, quantity)",
        day="null::date",
    ),
}


@dataclass(frozen=True)
class Likeness:
    """Of two files, on the days that they share. Records of no weight are left out."""

    # The kinds of record in the file that has fewer, and in the one that has more.
    kinds: int
    most_kinds: int
    # The kinds that come equally often in both, and their weight.
    alike: int
    weight: float
    # The greatest weight of a day on which every kind is alike.
    best_day: float
    records: int
    days: int
    # In the second file.
    line: int | None


def neighbours(
    connection: DuckDBPyConnection, table: str
) -> list[tuple[str, int, Part, Part, bool]]:
    """A season's pairs of files that share a day, or (False) may differ only in their dates."""
    records = RECORDS[table]
    found = connection.execute(
        f"""
        with part as (
            select
                site, year, source_file, source_sheet, {records.topic} as topic,
                [source_file, coalesce(source_sheet, '')] as name, count(*) as n,
                list(distinct {records.day}) as days, bool_or({records.day} is null) as is_undated
            from staged.{table} where site is not null and year is not null group by all
        )
        select
            site, year, (a.source_file, a.source_sheet), (b.source_file, b.source_sheet),
            bool_or(a.is_undated or b.is_undated or list_has_any(a.days, b.days)) as share_a_day
        from part as a inner join part as b using (site, year, topic)
        where a.name < b.name
        group by all having share_a_day or ({records.may_be_redated} and bool_and(a.n = b.n))
        order by all
        """
    )
    return found.fetchall()


def digests(connection: DuckDBPyConnection, table: str) -> dict[tuple[str, int, Part], int]:
    """Equal for files that have the same records, whatever their dates."""
    records = RECORDS[table]
    found = connection.execute(
        "select site, year, (source_file, source_sheet), "
        f"sum(hash(hash({', '.join(records.values)}))) "
        f"from ({records.rows.format(f'staged.{table}')}) group by all"
    )
    return {(site, year, part): digest for site, year, part, digest in found.fetchall()}


def measure(
    connection: DuckDBPyConnection,
    table: str,
    season: tuple[str, int],
    pair: tuple[Part, Part],
    by_day: bool,
) -> Likeness | None:
    records, run = RECORDS[table], connection.execute
    first, second = (
        f"source_file = {literal(file)} "
        f"and source_sheet is not distinct from {literal(sheet) if sheet else 'null'}"
        for file, sheet in pair
    )
    staged = (
        f"(from staged.{table} where site = {literal(season[0])} and year = {season[1]} "
        f"and ({first} or {second}))"
    )
    values = [f"v{n}" for n in range(len(records.values))]
    listed = ", ".join(f"{sql} as {name}" for sql, name in zip(records.values, values, strict=True))
    run(
        f"""
        create or replace temp table pair as
        with record as (
            select
                {second} as is_second, {records.day if by_day else "null::date"} as day,
                {records.topic} as topic, {records.weight} as weight, source_line, {listed}
            from ({records.rows.format(staged)})
        ),
        dated as (
            select * replace (
                case when (select count(distinct is_second) from record where day is not null) = 2
                then day end as day
            ) from record
        )
        from dated qualify count(distinct is_second) over (partition by day, topic) = 2
        """
    )
    # A column that one file has yet to fill, as with the lab's ages, tells nothing.
    filled = ", ".join(f"avg(({name} is not null)::integer)" for name in values)
    shares = run(f"select {filled} from pair group by is_second").fetchall()
    if not shares:
        return None
    (rows,) = run("select count(*) / 2 from pair").fetchone() or (0,)
    slack = 0.1 + 1 / rows**0.5 if rows > 4 else 0.6
    both = [name for name, a, b in zip(values, *shares, strict=True) if abs(a - b) <= slack]
    (figures,) = run(
        f"""
        with kind as (
            select
                day, count(*) filter (is_second) as second, count(*) - second as first,
                max(weight) as most, min(weight) as weight,
                min(source_line) filter (is_second) as line
            from pair group by day, topic{"".join(f", {name}" for name in both)}
        ),
        daily as (
            select
                day, count(*) filter (first > 0 and most > 0) as firsts,
                count(*) filter (second > 0 and most > 0) as seconds,
                count(*) filter (first = second and most > 0) as alike,
                coalesce(sum(weight) filter (first = second), 0) as weight,
                sum(least(first, second)) as shared, max(most) as most,
                min(line) filter (first = second and most > 0) as alike_line, min(line) as line
            from kind group by day
        )
        select
            least(sum(firsts), sum(seconds)), greatest(sum(firsts), sum(seconds)), sum(alike),
            sum(weight),
            coalesce(max(weight) filter (alike = least(firsts, seconds)), 0), sum(shared),
            count(*) filter (most > 0), coalesce(min(alike_line), min(line))
        from daily
        """
    ).fetchall()
    return Likeness(*figures)
