"""Weir counts that are the season's so far, and would be many times too large if added up."""

from dataclasses import replace

from warehouse.intake.declarations import Head
from warehouse.intake.fields import Fields
from warehouse.intake.layouts.by_species import Count, only_rise
from warehouse.intake.meanings import FISH, Meaning

# More different counts in a row than this, with never a fall, are not likely to be daily.
_LONGEST_RISE = 14


def take_as_counts(fields: Fields) -> None:
    for at, head in enumerate(fields.heads):
        if head.meaning.column == "cumulative" and not fields.has("count"):
            fields.heads[at] = replace(head, meaning=Meaning("count"))
        elif head.meaning.column == FISH and head.meaning.role == "cumulative":
            fields.heads[at] = replace(head, meaning=replace(head.meaning, role=None))


def rise(fields: Fields) -> str:
    """SQL over the records for the day's count. The rise over a gap falls on the day after it."""
    fields.reading.notes.append("Each count is the rise of a running total since the one before.")
    kind = "count_type"
    if fields.has("count_type", "is_estimate"):  # days counted and days estimated share one total
        kind = "replace(count_type, 'estimated', 'counted')"
    series = f"partition by site, year, species, stage, {kind} order by date, source_line"
    return f"count - coalesce(lag(count ignore nulls) over ({series}), 0) as count"


def question(counts: list[Count], fields: Fields) -> None:
    """Daily counts go down as well as up."""
    for count in counts:
        for head in () if count.cumulative else fields.heads_in(count.sql):
            if only_rise(fields.sample(head), _LONGEST_RISE):
                return _warn(head.label, fields.header.line, fields)


def question_rows(days: list[Head], fields: Fields) -> None:
    for line, cells in fields.rows:
        texts = [cells[head.at[0]].strip() for head in days if head.at[0] < len(cells)]
        if only_rise(list(filter(None, texts)), _LONGEST_RISE):
            return _warn("The row", line, fields)


def _warn(what: str, line: int, fields: Fields) -> None:
    if not fields.rules.running_totals:
        fields.job.report(
            "warning",
            "assumed_daily",
            f"{what} never falls, like a running total, and was read as daily counts.",
            f"If it is a running total, give {fields.rules.setting('running_totals', True)}.",
            source_line=line,
        )
