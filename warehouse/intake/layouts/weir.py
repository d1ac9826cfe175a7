"""Weir counts: long, a column for each species, or a column for each year."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from warehouse.intake import checks
from warehouse.intake.checks import Check
from warehouse.intake.declarations import Head
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts import by_species
from warehouse.intake.layouts.by_species import Count
from warehouse.intake.layouts.plan import WHEN, Plan, dated
from warehouse.intake.meanings import FISH, YEAR, Meaning
from warehouse.intake.placing import Place, calendar_year
from warehouse.intake.values.dates import proven_order, read_date
from warehouse.quoting import literal


def plan(fields: Fields, place: Place) -> Plan:
    _find_estimate_flag(fields)
    anchor = dated(fields, place)
    stage = first_of(fields.get("stage"), fields.derived("species", "stage_of_species"), "'adult'")
    columns = {"date": "_date", "end_date": "_end_date", "species": "_species", "stage": stage}
    columns["comment"] = fields.get("comment")
    kind = _count_type(fields)
    if fields.named(YEAR) and not any(head.declared for head in fields.named("count")):
        return Plan("day-by-year", columns, _years(fields, place, kind), anchor)

    counts = by_species.counts(fields, place, "count")
    if place.needs_species and not fields.job.failed and not any(map(_is_passage, counts)):
        fields.require(
            "count", *([FISH] if any(head.declared for head in fields.named(FISH)) else [])
        )
    if not counts:
        return Plan("long", columns, [{WHEN: "false"}], anchor)
    parts = [_part(count, kind, fields) for count in counts]
    for count, part in zip(counts, parts, strict=True):
        _check_running_total(count, counts, part["count_type"], stage, fields)
        _check_estimate(count, counts, fields)
    if len(counts) == 1 and not counts[0].species:
        return Plan("long", columns, parts, anchor)
    # A blank is a day not counted only for the fish that the weir is there for.
    target = by_species.target(fields, {count.species for count in counts if count.species})
    for count, part in zip(counts, parts, strict=True):
        if count.species not in (None, target) or count.stage == "jack" or count.count_type:
            part[WHEN] = f"{first_of(count.sql, count.marked)} is not null"
    return Plan("species-wide", columns, parts, anchor)


def _is_passage(count: Count) -> bool:
    return count.stage != "jack" and not count.count_type


def _check_running_total(
    count: Count, counts: list[Count], kind: str, stage: str, fields: Fields
) -> None:
    """It may be of its own column, or take in the species' jacks and estimates too."""
    if head := count.cumulative:
        running = fields.checker(head, "count", "number")
        kin = [
            c.sql
            for c in counts
            if c.species == count.species and c.count_type in (None, "estimated")
        ]
        sums = [count.sql, f"list_sum([{', '.join(kin)}])"] if len(kin) > 1 else [count.sql]
        within = f"_species, {stage}, {kind} in ('counted', 'estimated', 'not_counted')"
        fields.checks.append(checks.cumulative(sums, running, head.label, within))


def _check_estimate(count: Count, counts: list[Count], fields: Fields) -> None:
    """A column of estimates is added to the count, and may have been meant in its place."""
    for other in counts if count.count_type == "estimated" else ():
        if other.species == count.species and _is_passage(other):
            fields.checks.append(
                Check(
                    "warning",
                    "assumed_sum",
                    "count",
                    f"{other.sql} > 0 and {count.sql} >= {other.sql}",
                    count.sql,
                    "The estimate was added to the day's count, and is large enough to include it.",
                    "If it does include it, give only the fish that were missed.",
                )
            )


def _find_estimate_flag(fields: Fields) -> None:
    """A column headed Estimated is a flag, and no count, if it holds only yes and no."""
    for at, head in enumerate(fields.heads):
        if head.meaning == Meaning(FISH, count_type="estimated") and not head.declared:
            answers = [
                fields.vocabulary.meaning(t, "codes", "boolean") for t in fields.sample(head)
            ]
            if answers and all(answers):
                fields.heads[at] = replace(head, meaning=Meaning("is_estimate"))


def _count_type(fields: Fields) -> str:
    kind = fields.get("count_type")
    if fields.has("is_estimate"):
        flag = f"{fields.get('is_estimate')} and coalesce({kind}, 'counted') = 'counted'"
        kind = f"case when {flag} then 'estimated' else {kind} end"
    if fields.has("direction"):
        alive = f"coalesce({kind}, 'counted') in ('counted', 'estimated', 'zero')"
        down = f"{fields.get('direction')} = 'downstream' and {alive}"
        kind = f"case when {down} then 'downstream' else {kind} end"
    return kind


def _part(count: Count, kind: str, fields: Fields) -> dict[str, str]:
    fish = count.sql
    unstated = f"case when {fish} is null then 'not_counted' else 'counted' end"
    part = {"count": fish, "marked": count.marked, "count_type": unstated}
    if count.count_type:
        part["count_type"] = literal(count.count_type)
    elif kind != NULL:
        part["count"] = f"case when {kind} = 'zero' then coalesce({fish}, 0) else {fish} end"
        part["count_type"] = (
            f"case {kind} when 'zero' then 'counted' when 'closed' then "
            f"if({fish} > 0, 'counted', 'not_counted') else coalesce({kind}, {unstated}) end"
        )
        fields.checks.append(
            Check(
                "warning",
                "closed_with_fish",
                "count",
                f"{kind} = 'closed' and {fish} > 0",
                fish,
                "The weir is given as closed, yet the row has fish. They were taken as counted.",
                "Correct the count or its type, if that is wrong.",
            )
        )
    if count.species:
        part["species"] = literal(count.species)
    if count.stage:
        part["stage"] = literal(count.stage)
    return part


def _years(fields: Fields, place: Place, kind: str) -> list[dict[str, str]]:
    job = fields.job
    groups: dict[Meaning, list[Head]] = defaultdict(list)
    for head in fields.named(YEAR):
        meaning = head.meaning
        other_species = job.batch.species and meaning.species not in (None, job.batch.species)
        if job.year in (None, int(meaning.detail or 0)) and not other_species:
            groups[meaning].append(head)
    if job.year:
        fields.reading.notes.append(f"Only the column of {job.year} is read.")
        if not groups:
            message, mend = f"No column is headed {job.year}.", "Add it, or correct the year."
            job.report("error", "missing_column", message, mend, source_line=fields.header.line)
    place.is_day_by_year = True
    place.header_years = [int(meaning.detail or 0) for meaning in groups]
    place.needs_species = not all(meaning.species for meaning in groups)
    parts = []
    for (meaning, heads), year in zip(groups.items(), place.header_years, strict=True):
        head = fields.choose(str(year), heads) or heads[0]
        fish = fields.read(head, "count", shown_as=f"count of {year}", year=year)
        day = f"try(make_date({_calendar_year(year, fields)}, month(_date), day(_date)))"
        count = Count(meaning.species, meaning.stage, meaning.count_type, fish)
        part = _part(count, kind, fields)
        parts.append(part | {"year": str(year), "date": day, WHEN: f"{fish} is not null"})
        if any("29" in text for head in fields.named("date") for text in _february(head, fields)):
            when = f"{fish} is not null and _date is not null and {day} is null"
            message, mend = f"{year} has no 29 February.", "Leave the cell blank."
            fields.checks.append(
                Check(
                    "error", "unreadable_value", "date", when, fish, message, mend, year=str(year)
                )
            )
    return parts


def _months(head: Head, fields: Fields) -> list[tuple[int, int, str]]:
    """(line, month, text) of the days down the side, which are too few to outrun the sample."""
    texts = {
        row.line: "".join(row.cells[head.at[0] : head.at[0] + 1]).strip() for row in fields.rows
    }
    order = fields.rules.date_order or proven_order(texts.values()) or "mdy"
    days = ((line, read_date(text, order, fields.vocabulary)) for line, text in texts.items())
    return [(line, day.month, texts[line]) for line, day in days if day]


def _february(head: Head, fields: Fields) -> list[str]:
    return [text for _, month, text in _months(head, fields) if month == 2]


def _calendar_year(year: int, fields: Fields) -> str:
    """Days that run on from December into January are in the year after the header's."""
    if by_season := calendar_year("_date", fields):
        return by_season
    for head in fields.named("date")[:1]:
        for (_, before, _), (line, month, _) in pairwise(_months(head, fields)):
            if before == 12 and month == 1:
                return f"{year} + (source_line >= {line})::integer"
    return str(year)
