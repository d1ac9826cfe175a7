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
    # How many fish a record stands for, so that a tally is alike to its fish one by one.
    size: str = "1"
    # The day and topic for a second look, which finds a copy whose dates or labels were changed.
    # None where the same records elsewhere are to be expected, as a day's count is.
    loosely: tuple[str, str] | None = None


_SEX = "nullif(sex, 'unknown')"
# Any sample numbers its fish from 1, so a number alone makes no two fish alike.
_NUMBER = "if(card is null and length_mm is null, null, fish_number)"
_PLACE = "site, year, source_file, source_sheet, min(source_line) as source_line"
RECORDS = {
    "weir_daily": Records(
        ("count",),
        "if(count > 0, least(1 + count // 5, 6), 0)",
        topic="concat_ws(' ', species, stage, nullif(nullif(count_type, 'counted'), 'estimated'), "
        "nullif(disposition, 'passed'), origin, run)",
        rows=f"select {_PLACE}, date, species, stage, count_type, disposition, origin, run, "
        "sum(count) as count from {} where count is not null group by all",
        is_daily=True,
    ),
    "passage_count": Records(
        ("start_time", "shift", "period", "count"),
        "if(count > 0, least(2 + count // 5, 6), 0)",
        topic="concat_ws(' ', species, stage, station, nullif(direction, 'upstream'))",
        rows="select * from {} where count <> 0",
    ),
    "capture_event": Records(
        (
            *(
                "event",
                "phase",
                "ltrim(tag, '0')",
                "fate",
                "marks_carried",
                "mark_given",
                "history",
                _SEX,
            ),
            *("length_mm", "stratum", "marked", "examined", "recaptured"),
        ),
        "case when tag is not null then 3 when greatest(n_fish, marked, examined) >= 25 then 6 "
        "when length_mm is not null or greatest(n_fish, marked, examined) >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, study)",
        size="n_fish",
    ),
    "interview": Records(
        ("interviewed", "n_parties", "hours", "catch"),
        "if(fish >= 10 or fish > 0 and hours is not null, 2, 1)",
        topic="concat_ws(' ', fishery, if(is_total, 'totals', null))",
        rows=f"select {_PLACE}, party, date, fishery, gear, interviewed, n_parties, hours, "
        "is_total, "
        "sum(harvest) as fish, coalesce(string_agg(species || harvest order by species) "
        "filter (harvest > 0), '') as catch from {} group by all",
        loosely=("null::date", "''"),
    ),
    "asl_sample": Records(
        (_SEX, "age", "length_mm", "card", _NUMBER, "fish_id"),
        "case when fish_id is not null or card || fish_number is not null then 3 "
        "when length_mm is not null or n_fish >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, source)",
        size="n_fish",
        loosely=("null::date", "species"),
    ),
    "otolith": Records(
        ("sample_id", "if(sample_id is null, null, specimen)", "marked", "mark_id", "n_fish"),
        "if(sample_id || specimen is not null, 3, least(1 + n_fish // 5, 3))",
        topic="concat_ws(' ', species, source)",
        loosely=("null::date", "species"),
    ),
    "visual_survey": Records(
        ("observer", "survey_type", "live", "dead", "study_area"),
        "least(ceil(greatest(live, dead, study_area, 0) / 5), 6)",
        topic="concat_ws(' ', species, coalesce(stream, stream_name))",
        loosely=("date", "species"),
    ),
    "water_daily": Records(("depth_m", "temperature_c"), "2", topic="''"),
    "fishery_day": Records(
        ("sampled",), "2", topic="concat_ws(' ', fishery, stratum)", is_daily=True
    ),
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


def neighbours(connection: DuckDBPyConnection, table: str) -> list[tuple[str, int, Part, Part]]:
    """A season's pairs of files that have rows about the same day."""
    records = RECORDS[table]
    return connection.execute(
        f"""
        with part as (
            select
                site, year, (source_file, source_sheet) as part, {records.topic} as topic,
                list(distinct {records.day}) as days, bool_or({records.day} is null) as is_undated
            from staged.{table} where site is not null and year is not null group by all
        )
        select distinct site, year, a.part, b.part
        from part as a inner join part as b using (site, year, topic)
        where a.part < b.part and (a.is_undated or b.is_undated or list_has_any(a.days, b.days))
        order by all
        """
    ).fetchall()


def digests(
    connection: DuckDBPyConnection, table: str
) -> list[tuple[str, int, list[tuple[Part, int]]]]:
    """For each season of several files, a number for each, which loosely equal files share."""
    records, staged = RECORDS[table], f"staged.{table}"
    several = (
        f"select (site, year) from {staged} group by site, year "
        "having count(distinct (source_file, source_sheet)) > 1"
    )
    rows = records.rows.format(f"(from {staged} where (site, year) in ({several}))")
    values = ", ".join([*(records.loosely or ()), *records.values])
    return connection.execute(
        f"""
        select site, year, list((part, digest) order by part) from (
            select
                site, year, (source_file, source_sheet) as part,
                sum(hash(hash({values}))) as digest
            from ({rows}) group by all
        ) group by all order by all
        """
    ).fetchall()


def measure(
    connection: DuckDBPyConnection,
    table: str,
    season: tuple[str, int],
    pair: tuple[Part, Part],
    loosely: bool,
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
    day, topic = (loosely and records.loosely) or (records.day, records.topic)
    values = [f"v{n}" for n in range(len(records.values))]
    listed = ", ".join(f"{sql} as {name}" for sql, name in zip(records.values, values, strict=True))
    run(
        f"""
        create or replace temp table pair as
        with record as (
            select
                {second} as is_second, {day} as day, {topic} as topic, {records.size} as size,
                {records.weight} as weight, source_line, {listed}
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
                day, coalesce(sum(size) filter (is_second), 0) as second,
                sum(size) - second as first, max(weight) as most,
                if(max(size) > 1, max(weight), min(weight)) as weight,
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
