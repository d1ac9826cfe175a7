"""Weir counts: long, or with a column for each species, year or day."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from itertools import pairwise

from warehouse.intake.detect.header import is_day
from warehouse.intake.detect.meanings import FISH, UNKNOWN, YEAR, Meaning, meaning_of
from warehouse.intake.detect.outlining import placing
from warehouse.intake.detect.outlining.draft import Draft, Head
from warehouse.intake.detect.outlining.layouts import kinds_of_fish
from warehouse.intake.detect.outlining.layouts.by_species import (
    bind_counts,
    key_of,
    only_rise,
    target,
)
from warehouse.intake.detect.outlining.layouts.watched import question_time_watched
from warehouse.intake.plan import Subject
from warehouse.intake.values.dates import NO_YEAR, proven_order, read_date
from warehouse.settings.spelling import choice

# More different counts in a row than this, with never a fall, are not likely to be daily.
_LONGEST_RISE = 14
_SPREADS = ("se", "variance", "cv")
_SHIFTS: dict[tuple[str, ...], str] = {("day",): "morning", ("night",): "evening"}


def weir_daily(draft: Draft) -> str:
    _reconsider_headers(draft)
    kinds_of_fish.leave_net(draft)
    draft.take("count_type", "is_estimate", "direction", "operating", "comment")
    kinds_of_fish.take_stage(draft)
    kinds_of_fish.take_trap_columns(draft)
    question_time_watched(draft)
    if not draft.bound("date") and (days := _days_across(draft)):
        _bind_days(days, draft)
        _bind_spreads(draft)
        return "year-by-day"
    placing.require_date(draft)
    by_year = draft.named(YEAR) and not any(head.declared for head in draft.named("count"))
    if by_year:
        bind_years(draft, "count")
        _notice_new_year(_days_down(draft), draft)
    else:
        bind_counts(draft, "count")
    _bind_spreads(draft)
    kinds_of_fish.question_net(draft)
    counts = draft.bound("count")
    checked = {item.of for item in draft.fields if item.column == "cumulative"}
    is_titled = draft.vocabulary.among(draft.title, ["cumulative", "to date", "running total"])
    steps = 1 if is_titled and not checked else _LONGEST_RISE
    for item in counts:
        if item.of not in checked and only_rise(draft.sample(item), steps):
            _question_rise(item.label, draft.header.line, draft)
            break
    if by_year:
        return "day-by-year"
    passage = [item for item in counts if item.of.stage != "jack" and not item.of.count_type]
    has_se = any(map(draft.bound, _SPREADS))
    others = [item for item in counts if item.of.stage == "kelt"]
    if draft.needs_species and not (draft.halted or passage or others or has_se):
        _require_count(draft)
    subjects = {item.of for item in counts}
    named = {of.species for of in subjects if of.species}
    # A blank is a day not counted only for the fish that the weir is there for.
    species = target(draft, named)
    if draft.given.species or any(draft.sample(f) for f in passage if f.of.species == species):
        draft.target = species
    return "species-wide" if named or len(subjects) > 1 else "long"


def _reconsider_headers(draft: Draft) -> None:
    spare = {
        draft.vocabulary.split(h.label)
        for h in draft.spare()
        if draft.figures(h) and not h.declared
    }
    has_nights = set(_SHIFTS) <= spare
    for head in list(draft.heads):
        meaning = head.meaning
        if meaning == Meaning(FISH, count_type="estimated") and not head.declared:
            if draft.sample(head) and draft.all_are(head, "boolean"):
                draft.mean(head, Meaning("is_estimate"))
        elif has_nights and (role := _SHIFTS.get(draft.vocabulary.split(head.label))):
            draft.mean(head, Meaning(FISH, role=role), "header")
        elif meaning.column == "operating" and not head.declared:
            if not all(
                text.isalpha() or text in ("0", "1", "0.0", "1.0") for text in draft.sample(head)
            ):
                draft.mean(head, UNKNOWN)  # hours, or a share of the day
        elif draft.rules.running_totals and meaning.role == "cumulative":
            draft.mean(head, replace(meaning, role=None), "header")
        elif (
            draft.rules.running_totals and meaning.column == "cumulative" and not draft.has("count")
        ):
            draft.mean(head, Meaning("count"), "header")
    if draft.rules.running_totals:
        draft.notes.append("Each count is the rise of a running total since the one before.")


def _bind_spreads(draft: Draft) -> None:
    """An SE that names no fish is that of the estimate, or of the only count of fish passed."""
    counts = [] if draft.rules.running_totals else draft.bound("count")
    subjects = {item.of for item in counts if not (item.of.year or item.of.day)}
    estimates = [of for of in subjects if of.count_type == "estimated"]
    owners = estimates or [of for of in subjects if of.stage != "jack" and not of.count_type]
    for column in _SPREADS:
        if len(owners) == 1 and not any(map(draft.bound, _SPREADS)):
            draft.take(column, of=owners[0])
    for head in draft.spare():
        words = draft.vocabulary.split(head.label)
        spreads = [meaning_of(word, "weir_daily", draft.vocabulary) or UNKNOWN for word in words]
        rest = [
            w for w, meaning in zip(words, spreads, strict=True) if meaning.column not in _SPREADS
        ]
        said = meaning_of(" ".join(rest), "weir_daily", draft.vocabulary) or UNKNOWN
        of = Subject(said.species, said.stage, said.count_type)
        if len(rest) == len(words) - 1 and said.column == FISH and of in subjects:
            (column,) = (meaning.column for meaning in spreads if meaning.column in _SPREADS)
            draft.bind(head, column, of=of, key="")
        elif head.meaning.column in _SPREADS and not head.declared:
            if any(map(draft.bound, _SPREADS)):
                draft.leave([head], "says the same as another")
            else:
                draft.mean(head, UNKNOWN)


def _require_count(draft: Draft) -> None:
    if any(head.declared for head in draft.named(FISH)):
        return
    estimates = [head for head in draft.named(FISH) if head.meaning.count_type == "estimated"]
    is_grid = sum(head.label[0].isdigit() for head in draft.spare()) > 2
    hints = [
        *[choice("If the columns are hours or periods", "table", "passage_count")] * is_grid,
        *(
            choice(f"To work it out from {h.label}", "running_totals", True)
            for h in draft.named("cumulative")
        ),
        *(choice(f"If {h.label} is all the fish", "map", "estimated", h.label) for h in estimates),
    ]
    one_each = choice("If each row is one fish", "constants", "count", 1)
    # Where the days do not repeat, the rows are no fish.
    days = [text for item in draft.bound("date")[:1] for text in draft.sample(item)]
    may_be_fish = len(set(days)) < len(days) or not any(map(draft.figures, draft.spare()))
    may_be_fish |= any(draft.vocabulary.among(h.label, ["sex", "length"]) for h in draft.spare())
    draft.fields = [item for item in draft.fields if item.column != "count"]
    draft.require("count", hints=hints[:1] or [one_each] * may_be_fish)


def _question_rise(what: str, line: int, draft: Draft) -> None:
    if not draft.rules.running_totals:
        message = f"{what} never falls, like a running total, and was read as daily counts."
        running = choice("If it is a running total", "running_totals", True)
        draft.ask("warning", "assumed_daily", message, running, line=line)


def bind_years(draft: Draft, column: str) -> None:
    """A column for each year. A season, or --year, takes its own."""
    given = draft.given
    groups: dict[Subject, list[Head]] = defaultdict(list)
    for head in draft.named(YEAR):
        said = head.meaning
        of = Subject(said.species, said.stage, said.count_type, int(said.detail or 0))
        if given.year not in (None, of.year):
            draft.leave([head], f"not {given.year}")
        elif given.only and of.species not in (None, given.only):
            draft.leave([head], f"not {given.only}")
        else:
            groups[of].append(head)
    if given.year:
        draft.notes.append(f"Only the column of {given.year} is read.")
        if not groups:
            message = f"No column is headed {given.year}."
            draft.ask("error", "missing_column", message, advice="Add it, or correct the year.")
    draft.needs_species = not all(of.species for of in groups)
    for of, heads in groups.items():
        draft.bind(draft.choose(str(of.year), heads) or heads[0], column, of=of, key=key_of(of))


def _days_down(draft: Draft) -> list[date]:
    texts = [text for item in draft.bound("date")[:1] for text in draft.sample(item)]
    order = draft.rules.date_order or proven_order(texts) or "mdy"
    return [day for text in texts if (day := read_date(text, order, draft.vocabulary))]


def _notice_new_year(days: list[date], draft: Draft) -> None:
    """Days that run on from December into January are in the year after the grid's."""
    if any((one.month, after.month) == (12, 1) for one, after in pairwise(days)):
        draft.season_start = f"{days[0]:%m-%d}"


def _days_across(draft: Draft) -> dict[Head, date]:
    """The headers that are days, if they are enough to make a grid."""
    labels = {head: draft.header.labels[head.at[0]] for head in draft.named(UNKNOWN.column)}
    labels = {head: label for head, label in labels.items() if is_day(label)}
    if len(labels) < 3:
        return {}

    def read(order: str) -> dict[Head, date]:
        days = {head: read_date(text, order, draft.vocabulary) for head, text in labels.items()}
        return {head: day for head, day in days.items() if day}

    def span(order: str) -> int:
        days = read(order).values()
        return (max(days) - min(days)).days if days else 0

    # Columns side by side are days apart, and not months.
    order = draft.rules.date_order or proven_order(labels.values()) or min("mdy", "dmy", key=span)
    days = read(order)
    for head in labels if days else ():
        if head not in days:
            message = f"The header {head.label} is not a date, as those beside it are."
            ignore = choice("To leave it out", "ignore", head.label)
            draft.ask(
                "error", "unreadable_value", message, ignore, about=[head], advice="Correct it."
            )
    return days


def _bind_days(days: dict[Head, date], draft: Draft) -> None:
    """A row's year comes before the header's, which a spreadsheet may have made up."""
    if not draft.has("year"):
        draft.name_first_column("year", lambda text: len(text) == 4 and text.isdecimal())
        draft.take("year")
    draft.anchor = "year" if draft.named("year") else None
    columns: dict[date, list[Head]] = defaultdict(list)
    for head, day in days.items():
        columns[day].append(head)
    for day, heads in columns.items():
        if len(heads) > 1:
            draft.ambiguous(heads, "count", "repeated_header")
        day = day.replace(year=NO_YEAR) if draft.has("year") else day
        draft.bind(heads[0], "count", of=Subject(day=day), key="")
    if draft.has("year") or min(columns).year == NO_YEAR:
        _notice_new_year(list(columns), draft)
    across = zip(*(draft.cells(head.at[0]) for head in days), strict=True)
    for row, texts in zip(draft.rows, across, strict=True):
        if only_rise(list(filter(None, texts)), _LONGEST_RISE):
            return _question_rise("The row", row.line, draft)
