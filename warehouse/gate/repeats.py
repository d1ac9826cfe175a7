"""Files of one load that repeat each other: backups, resends, and an earlier export.

Different fish often look alike, but seldom in equal numbers: of two crews' samples of one run, at
most about a third of the kinds of row come equally often in both. In a copy nearly all do.
"""

import re
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from warehouse.batch import Batch, Finding
from warehouse.quoting import literal

CHECK = "repeated_file"
_MOST_KINDS = 0.6
# The weight of the alike rows at which chance is ruled out: in whole files, and on one day.
_ENOUGH, _ENOUGH_IN_A_DAY = 6, 12
# Their own findings would only say the same again, line by line.
_ECHOES = ("repeated_%", "entered_twice", "overlapping_counts", "tag_%twice%")

_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_MARKS_OF_A_COPY = re.compile(
    r"\([^)]*(conflict|copy|\d)[^)]*\)|(desktop|laptop)-\w+|sync-conflict[\w-]*"
    r"|(?<![a-z])(copy( of)?|back ?up|bak|old|new|final|draft|orig(inal)?|rev(ised)?|corrected"
    r"|fix(ed)?|re-?sen[dt]|updated?|edited|latest|v|ver|version)(?![a-z]) ?\d*"
)
_DATES = re.compile(
    rf"\d{{4,8}}[a-z]?(?![a-z])([-_.]\d\d?){{0,2}}"
    rf"|(\d\d? ?)?{_MONTH}[-_ ]?\d\d?|\d\d?[-_ ]?{_MONTH}"
)


@dataclass(frozen=True)
class _Records:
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


_SEX = "nullif(sex, 'unknown')"
_PLACE = "site, year, source_file, source_sheet, min(source_line) as source_line"
_RECORDS = {
    "weir_daily": _Records(
        ("count",),
        "if(count > 0, least(1 + count // 5, 6), 0)",
        topic="concat_ws(' ', species, stage, nullif(nullif(count_type, 'counted'), 'estimated'))",
        rows=f"select {_PLACE}, date, species, stage, count_type, sum(count) as count from {{}} "
        "where count is not null group by all",
        is_daily=True,
    ),
    "capture_event": _Records(
        (
            *("event", "phase", "tag", "fate", "marks_carried", "mark_given", "history", _SEX),
            *("length_mm", "n_fish", "stratum", "marked", "examined", "recaptured"),
        ),
        "case when tag is not null then 3 when greatest(n_fish, marked, examined) >= 25 then 6 "
        "when length_mm is not null or greatest(n_fish, marked, examined) >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, study)",
    ),
    "interview": _Records(
        ("gear", "interviewed", "n_parties", "hours", "catch"),
        "if(fish >= 10 or fish > 0 and hours is not null, 2, 1)",
        topic="coalesce(fishery, '')",
        rows=f"select {_PLACE}, party, date, fishery, gear, interviewed, n_parties, hours, "
        "sum(harvest) as fish, coalesce(string_agg(species || harvest order by species) "
        "filter (harvest > 0), '') as catch from {} group by all",
    ),
    "asl_sample": _Records(
        (_SEX, "age", "length_mm", "card", "fish_number", "fish_id", "n_fish"),
        "case when fish_id is not null or card || fish_number is not null then 3 "
        "when length_mm is not null or n_fish >= 5 then 2 else 1 end",
        topic="concat_ws(' ', species, source)",
    ),
    "otolith": _Records(
        ("sample_id", "specimen", "marked", "mark_id", "n_fish"),
        "if(sample_id || specimen is not null, 3, least(1 + n_fish // 5, 3))",
        topic="concat_ws(' ', species, source)",
    ),
    "visual_survey": _Records(
        ("observer", "survey_type", "live", "dead", "study_area"),
        "least(ceil(greatest(live, dead, study_area, 0) / 5), 6)",
        topic="concat_ws(' ', species, coalesce(stream, stream_name))",
    ),
    "water_daily": _Records(("depth_m", "temperature_c"), "2", topic="''"),
    "fishery_day": _Records(("sampled",), "2", topic="''", is_daily=True),
    "annual_record": _Records(
        ("value", "note", "method", "age", "brood_year", "start_date"),
        "6",
        topic="concat_ws(' ', species, quantity)",
        day="null::date",
    ),
}

_Part = tuple[str, str | None]


def find(batch: Batch) -> None:
    """Add an error for each file or sheet whose rows are also in another."""
    run = batch.connection.execute
    copies = run("select site, source_file from staged.finding where check_name = 'duplicate_file'")
    known = {file for _, file in copies.fetchall()}
    for table, records in _RECORDS.items():
        parts = {(r.source.name, r.sheet) for r in batch.readings if r.table == table and r.rows}
        if len(parts) < 2:
            continue
        told: set[object] = set()
        for site, year, *names in _neighbours(batch, table, records):
            # The one that looks more like a copy is blamed.
            first, second = sorted([tuple(names[:2]), tuple(names[2:])], key=_likeness_to_a_copy)
            key = (site, year if (site, year) in batch.folders else None, second)
            if key in told or {first[0], second[0]} & known:
                continue
            if finding := _compare(batch, table, (site, year), first, second):
                told.add(key)
                batch.add(finding)


def drop_echoes(batch: Batch) -> None:
    batch.connection.execute(
        f"""
        delete from staged.finding as echo
        where ({" or ".join(f"check_name like '{name}'" for name in _ECHOES)})
            and check_name <> '{CHECK}' and (site, year, table_name) in (
                select (site, year, table_name) from staged.finding
                where check_name = '{CHECK}' and severity = 'error'
            )
        """
    )


def _neighbours(batch: Batch, table: str, records: _Records) -> list[tuple[Any, ...]]:
    """The pairs of files or sheets that have rows about the same day of a season."""
    return batch.connection.execute(
        f"""
        with part as (
            select
                site, year, source_file, source_sheet, {records.topic} as topic,
                [source_file, coalesce(source_sheet, '')] as name,
                list(distinct {records.day}) as days, bool_or({records.day} is null) as is_undated
            from staged.{table} where site is not null and year is not null group by all
        )
        select distinct site, year, a.source_file, a.source_sheet, b.source_file, b.source_sheet
        from part as a inner join part as b using (site, year, topic)
        where a.name < b.name and (a.is_undated or b.is_undated or list_has_any(a.days, b.days))
        order by all
        """
    ).fetchall()


def _compare(
    batch: Batch, table: str, season: tuple[str, int], first: _Part, second: _Part
) -> Finding | None:
    records, run = _RECORDS[table], batch.connection.execute

    def is_in(part: _Part) -> str:
        sheet = literal(part[1]) if part[1] else "null"
        return f"source_file = {literal(part[0])} and source_sheet is not distinct from {sheet}"

    staged = (
        f"(from staged.{table} where site = {literal(season[0])} and year = {season[1]} "
        f"and ({is_in(first)} or {is_in(second)}))"
    )
    values = [f"v{n}" for n in range(len(records.values))]
    listed = ", ".join(f"{sql} as {name}" for sql, name in zip(records.values, values, strict=True))
    run(
        f"""
        create or replace temp table pair as
        with record as (
            select
                {is_in(second)} as is_second, {records.day} as day, {records.topic} as topic,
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
    ((kinds, alike, weight, best_day, shared, line, days),) = run(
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
            least(sum(firsts), sum(seconds)), sum(alike), sum(weight),
            coalesce(max(weight) filter (alike = least(firsts, seconds)), 0), sum(shared),
            coalesce(min(alike_line), min(line)), count(*) filter (most > 0)
        from daily
        """
    ).fetchall()
    is_mostly = alike > 0 and alike >= _MOST_KINDS * kinds
    is_shown = (is_mostly and weight - (kinds - alike) >= _ENOUGH) or best_day >= _ENOUGH_IN_A_DAY
    # One version of a file under two names needs less to show it.
    is_named = _are_versions(first, second) and (
        days if records.is_daily else is_mostly or (2 * alike >= kinds and weight >= 2)
    )
    if not (is_shown or is_named):
        return None
    other = f"{first[0]}, sheet {first[1]}" if first[1] else first[0]
    if records.is_daily:
        what = f"{days:,} of its days {'is' if days == 1 else 'are'} also in {other}"
    else:
        what = f"{shared:,} of its records {'is' if shared == 1 else 'are'} also in {other}"
    waived = [CHECK] if is_shown else [CHECK, "repeated_count"]
    is_waived = run(
        "from staged.correction where action = 'waive' and site = $1 and check_name in $2 "
        "and (file is null or lower(file) in $3)",
        [season[0], waived, [first[0].lower(), second[0].lower()]],
    ).fetchall()
    if is_waived and not any(CHECK in row for row in is_waived):
        return None
    blamed = (
        first if any(first[0] in row for row in is_waived) and first[0] != second[0] else second
    )
    return Finding(
        "warning" if is_waived else "error",
        CHECK,
        f"This looks like another version of the same records: {what}. Both would be counted.",
        "Keep the right one, and move the other out of the folder or leave it out of the command. "
        f"If they are truly different records, waive {CHECK} for this file in corrections.csv.",
        *(*season, table, *blamed, line if blamed == second else None),
    )


def _name(part: _Part) -> str:
    return f"{PurePosixPath(part[0]).with_suffix('')} {part[1] or ''}".lower()


def _likeness_to_a_copy(part: tuple[Any, ...]) -> tuple[bool, int, str]:
    name = _name(part)
    return bool(_MARKS_OF_A_COPY.search(name)) and "final" not in name, len(name), name


def _are_versions(first: _Part, second: _Part) -> bool:
    """Whether the names differ only by a date, or by a word such as copy, final or (1)."""
    a, b = (
        re.findall(r"[^\W_]+", _DATES.sub(" ", _MARKS_OF_A_COPY.sub(" ", _name(part))))
        for part in (first, second)
    )
    return a == b
