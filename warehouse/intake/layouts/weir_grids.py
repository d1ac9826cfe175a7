"""Weir counts in a grid: the days down the side and years across, or the days across."""

from collections import defaultdict
from datetime import date
from itertools import pairwise

from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.declarations import UNKNOWN, Head
from warehouse.intake.fields import NULL, Fields
from warehouse.intake.header import is_day
from warehouse.intake.layouts.by_species import Count
from warehouse.intake.layouts.plan import WHEN
from warehouse.intake.meanings import YEAR, Meaning
from warehouse.intake.placing import Place, calendar_year
from warehouse.intake.values.dates import NO_YEAR, proven_order, read_date

# A column of counts, and the SQL that places them.
Cell = tuple[Count, dict[str, str]]


def days_across(fields: Fields) -> dict[Head, date]:
    """The headers that are days, if they are enough to make a grid."""
    labels = {h: fields.header.labels[h.at[0]] for h in fields.heads if h.meaning == UNKNOWN}
    labels = {head: label for head, label in labels.items() if is_day(label)}
    if len(labels) < 3:
        return {}

    def read(order: str) -> dict[Head, date]:
        days = {head: read_date(text, order, fields.vocabulary) for head, text in labels.items()}
        return {head: day for head, day in days.items() if day}

    def span(order: str) -> int:
        days = read(order).values()
        return (max(days) - min(days)).days if days else 0

    # Columns side by side are days apart, and not months.
    order = fields.rules.date_order or proven_order(labels.values()) or min("mdy", "dmy", key=span)
    days = read(order)
    for head in labels if days else ():
        if head not in days:
            fields.job.report(
                "error",
                "unreadable_value",
                f"The header {head.label} is not a date, as those beside it are.",
                f"Correct it, or give {fields.rules.setting('ignore', head.label)}.",
                source_line=fields.header.line,
                value=head.label,
            )
    return days


def by_day(days: dict[Head, date], fields: Fields, place: Place) -> list[Cell]:
    """A row's year comes before the header's, which a spreadsheet may have made up."""
    if not fields.has("year"):
        fields.name_first_column("year", lambda text: len(text) == 4 and text.isdecimal())
        if fields.named("year"):
            place.year = fields.read(fields.named("year")[0], "year")
    columns: dict[date, list[Head]] = defaultdict(list)
    for head, day in days.items():
        columns[day].append(head)
    cells, later, month = [], 0, 0
    for day, heads in columns.items():
        if len(heads) > 1:
            fields.ambiguous(heads, "count", "repeated_header")
        fish = fields.read(heads[0], "count")
        where = {"date": f"date '{day}'", WHEN: f"{fish} is not null"}
        later, month = later + (month == 12 and day.month == 1), day.month
        if day.year == NO_YEAR or place.year != NULL:
            year = calendar_year(where["date"], fields) or f"_year + {later}"
            where["date"] = f"try(make_date({year}, {day.month}, {day.day}))"
            if (day.month, day.day) == (2, 29):
                _check_leap_day(f"{where[WHEN]} and {where['date']} is null", fish, "_year", fields)
        elif not fields.job.year:
            place.header_years.append(day.year)
            where["year"] = str(day.year)
        cells.append((Count(None, None, None, fish), where))
    return cells


def _check_leap_day(when: str, fish: str, year: str, fields: Fields) -> None:
    message, mend = f"{DETAIL} has no 29 February.", "Leave the cell blank."
    fields.checks.append(
        Check("error", "unreadable_value", "date", when, fish, message, mend, year, year)
    )


def by_year(fields: Fields, place: Place) -> list[Cell]:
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
        parts.append((count, {"year": str(year), "date": day, WHEN: f"{fish} is not null"}))
        if any("29" in text for head in fields.named("date") for text in _february(head, fields)):
            when = f"{fish} is not null and _date is not null and {day} is null"
            _check_leap_day(when, fish, str(year), fields)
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
