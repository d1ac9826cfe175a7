"""Mark-recapture records: fish, histories, tallies, and the marking-by-recovery matrix."""

from warehouse.intake import limits
from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.declarations import UNKNOWN, Head
from warehouse.intake.faults import FileFault
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts.plan import WHEN, Plan
from warehouse.intake.placing import Place, calendar_year
from warehouse.intake.values.codes import is_summary
from warehouse.intake.values.dates import NO_YEAR, proven_order, read_date
from warehouse.quoting import literal

_TALLIES = ("marked", "examined", "recaptured", "earlier_marks")


def plan(fields: Fields, place: Place) -> Plan:
    studies = fields.job.season.study if fields.job.season else []
    study = studies[0].name if len(studies) == 1 else "main"
    columns = fields.take("comment") | {
        "study": first_of(fields.get("study"), literal(study)),
        "species": "_species",
        "date": "_date",
        "end_date": "_end_date",
        "fate": first_of(fields.get("fate"), "'released'"),
        "sex": first_of(fields.get("sex"), "'unknown'"),
        "n_fish": first_of(fields.get("n_fish"), "1"),
        "tag_lost": first_of(fields.get("tag_lost"), "false"),
    }
    if examined := _examined_labels(fields):
        return _matrix(fields, place, columns, examined)

    _set_flags_aside(fields)
    columns |= fields.take("event", "phase", "marks_carried", "mark_given", "history", "length_mm")
    columns |= fields.take("stratum", *_TALLIES)
    if fields.has("recapture_date") and fields.has("tag") and not fields.has("date"):
        columns["phase"] = first_of(columns["phase"], "'recovery'")
    if fields.has("tag"):
        columns |= _tag(fields, columns["tag_lost"])
    if place.date == NULL:
        fields.require("date", "event", "phase", "history", *_TALLIES)
    fields.require("tag", "marks_carried", "mark_given", "phase", "history", *_TALLIES)
    of_fish = fields.has("tag", "marks_carried", "mark_given")
    usual = "history" if fields.has("history") else "tally" if fields.has(*_TALLIES) else "fish"
    tallied = first_of(*(columns[name] for name in _TALLIES))
    inferred = (
        f"case when {columns['history']} is not null then 'history' "
        f"when {tallied} is not null then 'tally' else '{'fish' if of_fish else usual}' end"
    )
    columns["layout"] = first_of(fields.get("layout"), inferred)
    if fields.has("date") and fields.has("recapture_date"):
        return _tag_returns(fields, place, columns)
    anchor = columns["history"] if usual == "history" and tallied == NULL and not of_fish else None
    return Plan(usual, columns, anchor=None if fields.is_export else anchor)


def _tag_returns(fields: Fields, place: Place, columns: dict[str, str]) -> Plan:
    """A row for each tag, with the day it was given and any day it was seen again."""
    fields.require("tag")
    place.end_date = fields.get("recapture_date")
    returned = "_end_date is not null"
    marking = {"phase": "'marking'", "fate": f"if({returned}, 'released', {columns['fate']})"}
    recovery = {"phase": "'recovery'", "date": "_end_date", "event": NULL, "mark_given": NULL}
    parts = [marking | {"tag_lost": "false"}, recovery | {WHEN: returned}]
    return Plan("row-per-tag", columns | {"end_date": NULL}, parts, place.date)


def _set_flags_aside(fields: Fields) -> None:
    """On a row that is one fish, Marked or Recapture is yes or no, and not a tally."""
    if fields.has("examined", "layout") or not fields.has("tag", "sex", "length_mm"):
        return
    for head in (*fields.named("marked"), *fields.named("recaptured")):
        answers = [fields.vocabulary.meaning(t, "codes", "boolean") for t in fields.sample(head)]
        if head.declared or not all(answers):
            continue
        fields.heads.remove(head)
        if fields.has("tag"):
            fields.reading.notes.append(f"{head.label} was not read: the tags show the same.")
            continue
        setting = fields.rules.setting("map", "marks_carried", head.label)
        raise FileFault(
            "ambiguous_header",
            f"{head.label} may mean that the fish had a mark, or that it was given one.",
            f"If it had one, give {setting}; if it was given one, map it to mark_given.",
            fields.header.line,
        )


def _tag(fields: Fields, stated_lost: str) -> dict[str, str]:
    tag = fields.get("tag")
    if fields.is_export:
        return {"tag": tag}

    def says(words: str) -> str:
        listing = ", ".join(map(literal, sorted(fields.vocabulary.words(words))))
        return (
            f"list_contains([{listing}], trim(regexp_replace(lower({tag}), '[-_ ./]+', ' ', 'g')))"
        )

    return {
        "tag": f"case when not ({says('no_tag')} or {says('lost_tag')}) then {tag} end",
        "tag_lost": f"coalesce({says('lost_tag')}, false) or {stated_lost}",
    }


def _examined_labels(fields: Fields) -> list[str]:
    """The labels of the row that makes a sheet a matrix."""
    heads = fields.named("stratum")
    if not heads or fields.has("examined", "recaptured"):
        return []
    return [text for text in fields.sample(heads[0]) if fields.vocabulary.has("examined", text)]


def _matrix(fields: Fields, place: Place, columns: dict[str, str], labels: list[str]) -> Plan:
    fields.require("marked")
    stratum, marked = fields.get("stratum"), fields.get("marked")
    is_last = f"list_contains([{', '.join(map(literal, labels))}], {stratum})"
    others = [h for h in fields.heads if h.meaning == UNKNOWN and fields.sample(h)]
    events = [head for head in others if not is_summary(head.label, fields.vocabulary)]
    limits.require(len(events), limits.EVENTS, "recovery events", "Pool neighbouring events.")
    marking, recoveries, cells, names = [{"stratum": stratum, "marked": marked}], [], [], []
    marking[0][WHEN] = f"{marked} is not null and {is_last} is not true"
    for head, event in zip(events, _events(events, fields, place), strict=True):
        fish = fields.read(head, "recaptured", shown_as="recaptured and examined")
        names.append(fish)
        recoveries.append(event | {"examined": fish, WHEN: is_last})
        when = f"{fish} is not null and {is_last} is not true"
        cells.append(event | {"stratum": stratum, "recaptured": fish, WHEN: when})
    for head in others:
        if names and fields.vocabulary.has("totals", head.label):
            _check_row_total(head, names, fields)
    parts = [*marking, *cells, *recoveries]
    return Plan("matrix", columns | {"layout": "'tally'"}, parts, summed=f"{is_last} is not true")


def _events(heads: list[Head], fields: Fields, place: Place) -> list[dict[str, str]]:
    """A header is a recovery date, or else the label of an event."""
    labels = [fields.header.labels[head.at[0]] for head in heads]
    for label in dict.fromkeys(labels):
        if labels.count(label) > 1:
            twins = [head for head, other in zip(heads, labels, strict=True) if other == label]
            fields.ambiguous(twins, "recaptured", "repeated_header")
    beside = [text for head in fields.named("date") for text in fields.sample(head)]
    order = fields.rules.date_order or proven_order([*labels, *beside]) or "mdy"
    events = []
    for label in labels:
        day = read_date(label, order, fields.vocabulary)
        sql = f"date '{day}'" if day else "null::date"
        if day and day.year == NO_YEAR:
            year = calendar_year(sql, fields) or "_year"
            sql = f"try(make_date({year}, {day.month}, {day.day}))"
        elif day:
            place.header_years.append(day.year)
        events.append({"event": NULL if day else literal(label), "date": sql, "end_date": NULL})
    return events


def _check_row_total(head: Head, cells: list[str], fields: Fields) -> None:
    stated = fields.checker(head, "recaptured", "whole")
    total = f"list_sum([{', '.join(cells)}])"
    fields.checks.append(
        Check(
            "warning",
            "total_disagrees",
            "recaptured",
            f"{stated} <> {total}",
            stated,
            f"{head.label} is not the sum of the row, which is {DETAIL}.",
            "Look for a mistyped cell, or correct the total.",
            detail=total,
        )
    )
