"""Weir counts: long, or with a column for each species, year or day."""

from dataclasses import replace

from warehouse.intake import checks
from warehouse.intake.checks import Check
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts import by_species, running_totals, weir_grids
from warehouse.intake.layouts.by_species import Count
from warehouse.intake.layouts.plan import WHEN, Plan, dated
from warehouse.intake.meanings import FISH, YEAR, Meaning
from warehouse.intake.placing import Place
from warehouse.quoting import literal


def plan(fields: Fields, place: Place) -> Plan:
    if not fields.rules.running_totals:
        return _layout(fields, place)
    running_totals.take_as_counts(fields)
    return replace(_layout(fields, place), revised=running_totals.rise(fields))


def _layout(fields: Fields, place: Place) -> Plan:
    _find_estimate_flag(fields)
    days = weir_grids.days_across(fields) if place.date == NULL else {}
    anchor = None if days else dated(fields, place)
    stage = first_of(fields.get("stage"), fields.derived("species", "stage_of_species"), "'adult'")
    columns = {"date": "_date", "end_date": "_end_date", "species": "_species", "stage": stage}
    columns["comment"] = fields.get("comment")
    kind = _count_type(fields)
    if days:
        cells = weir_grids.by_day(days, fields, place)
        running_totals.question_rows(list(days), fields)
        parts = [_part(count, kind, fields) | where for count, where in cells]
        return Plan("year-by-day", columns, parts, place.year if fields.named("year") else None)
    if fields.named(YEAR) and not any(head.declared for head in fields.named("count")):
        cells = weir_grids.by_year(fields, place)
        running_totals.question([count for count, _ in cells], fields)
        parts = [_part(count, kind, fields) | where for count, where in cells]
        return Plan("day-by-year", columns, parts, anchor)

    counts = by_species.counts(fields, place, "count")
    if place.needs_species and not fields.job.failed and not any(map(_is_passage, counts)):
        _require_count(fields)
    running_totals.question(counts, fields)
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
        unseen = not fields.job.species and not any(map(fields.sample, fields.heads_in(count.sql)))
        if count.species not in (None, target) or not _is_passage(count) or unseen:
            part[WHEN] = f"{first_of(count.sql, count.marked)} is not null"
    return Plan("species-wide", columns, parts, anchor)


def _is_passage(count: Count) -> bool:
    return count.stage != "jack" and not count.count_type


def _require_count(fields: Fields) -> None:
    if any(head.declared for head in fields.named(FISH)):
        return
    setting = fields.rules.setting
    hint = f"If each row is one fish, give {setting('constants', 'count', 1)}."
    for head in fields.named(FISH):
        if head.meaning.count_type == "estimated":
            hint = (
                f"If {head.label} is all the fish, give {setting('map', 'estimated', head.label)}."
            )
    for head in fields.named("cumulative"):
        hint = f"To work it out from {head.label}, give {setting('running_totals', True)}."
    fields.require("count", hint=hint)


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
