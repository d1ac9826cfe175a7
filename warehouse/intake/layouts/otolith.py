"""Otoliths: a row for each read, or a row for each sample with a column for each mark."""

import re
from dataclasses import replace

from warehouse.intake.checks import DETAIL, Check
from warehouse.intake.declarations import UNKNOWN, Head
from warehouse.intake.faults import FileFault
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts.plan import WHEN, Plan, dated
from warehouse.intake.meanings import Meaning
from warehouse.intake.placing import Place
from warehouse.intake.values.codes import year_in_mark
from warehouse.quoting import literal

# A mark is named for its release and brood year; a subtotal by region or hatchery has no year.
_MARK = re.compile(r"[A-Za-z][\w .-]*\d\d[\w .-]*")


def plan(fields: Fields, place: Place) -> Plan:
    anchor = dated(fields, place)
    columns = fields.take("sample_id", "comment") | {
        "date": "_date",
        "species": "_species",
        "source": first_of(fields.get("source"), "'unknown'"),
    }
    _find_sample_size(fields)
    if _is_tally(fields):
        parts = _samples(fields)
        return Plan("mark-per-column" if len(parts) > 3 else "tally", columns, parts, anchor)

    fields.require("marked", "mark_id")
    mark = fields.get("mark_id")
    none = ", ".join(map(literal, sorted(fields.vocabulary.words("no_mark"))))
    is_mark = f"not list_contains([{none}], lower({mark}))"
    in_name = fields.derived("mark_id", "mark_year") if fields.rules.brood_year_in_mark else NULL
    columns |= {
        "specimen": fields.get("specimen"),
        "marked": fields.get("marked") if fields.has("marked") else is_mark,
        "mark_id": mark if mark == NULL or fields.is_export else f"if({is_mark}, {mark}, null)",
        "brood_year": first_of(fields.get("brood_year"), in_name),
        "n_fish": first_of(fields.get("n_fish"), "1"),
    }
    if fields.has("analyzed"):
        columns["marked"] = (
            f"if({fields.get('analyzed', 'boolean')} is false, null, {columns['marked']})"
        )
    if mark != NULL and not fields.has("marked"):
        message = "The mark is blank, which was taken to be unread and not unmarked."
        mend = f"If blank is unmarked, give {fields.rules.setting('constants', 'mark_id', 'none')}."
        fields.checks.append(
            Check("warning", "assumed_unread", "marked", f"{mark} is null", NULL, message, mend)
        )
    return Plan("long", columns, anchor=anchor)


def _find_sample_size(fields: Fields) -> None:
    """Beside a number marked, N is the otoliths read, and not so many alike otoliths."""
    sizes, marked = fields.named("n_fish"), fields.named("marked")
    if not sizes or not marked or sizes[0].declared or not sizes[0].meaning.rank:
        return
    texts = set(fields.sample(marked[0]))
    if not all(text.isdecimal() for text in texts) or set(fields.sample(sizes[0])) <= {"1"}:
        return
    if texts <= {"0", "1"}:
        raise FileFault(
            "ambiguous_header",
            f"{marked[0].label} may be yes or no for all of {sizes[0].label}, or a number of them.",
            f"For a number, give {fields.rules.setting('map', 'analyzed', sizes[0].label)}; "
            "for yes or no, map it to n_fish.",
            fields.header.line,
        )
    fields.heads[fields.heads.index(sizes[0])] = replace(sizes[0], meaning=Meaning("analyzed", 999))


def _is_tally(fields: Fields) -> bool:
    """Read and Wild may also head a yes or no about one otolith."""
    heads = (*fields.named("unmarked"), *fields.named("analyzed"))
    counted = any(not text[0].isalpha() for head in heads for text in fields.sample(head))
    return fields.has("marks") or counted or any(head.declared for head in heads)


def _mark_columns(fields: Fields) -> list[Head]:
    if listed := fields.named("marks"):
        at = [index for head in listed for index in head.at]
        return [Head((index,), fields.header.name(index), UNKNOWN) for index in at]
    return [
        head
        for head in fields.heads
        if head.meaning == UNKNOWN
        and _MARK.fullmatch(head.label.partition("#")[0])
        and all(text.removesuffix(".0").isdigit() for text in fields.sample(head)[:3])
    ]


def _samples(fields: Fields) -> list[dict[str, str]]:
    marks = {head: fields.read(head, "marks", shown_as="a mark") for head in _mark_columns(fields)}
    if not marks:
        fields.require("marked")
    fields.require("unmarked", "analyzed")
    named = f"coalesce({fields.total(list(marks.values()), 'marks')}, 0)" if marks else "0"
    marked = first_of(fields.get("marked", "whole"), named if marks else NULL)
    analyzed, unmarked = fields.get("analyzed"), fields.get("unmarked")
    if analyzed != NULL and unmarked != NULL:
        read = f"{marked} + {unmarked}"
        message = (
            f"Marked and unmarked otoliths add up to {DETAIL}, which is not the number analyzed."
        )
        mend = "Correct whichever is wrong. The marked and unmarked were used."
        fields.checks.append(
            Check(
                "warning",
                "subtotal_disagrees",
                "n_fish",
                f"{read} <> {analyzed}",
                analyzed,
                message,
                mend,
                read,
            )
        )
    if marks and fields.has("marked"):
        message = f"The columns of marks add up to {DETAIL}, which is more than the number marked."
        fields.checks.append(
            Check(
                "error",
                "subtotal_disagrees",
                "n_fish",
                f"{named} > {marked}",
                marked,
                message,
                "Correct whichever is wrong.",
                named,
            )
        )
    if analyzed != NULL:
        unmarked = first_of(unmarked, f"{analyzed} - {marked}")
    message = "The sample gives only one of its marked and unmarked otoliths."
    when = f"({unmarked} is null) <> ({marked} is null) and coalesce({marked}, 1) <> 0"
    fields.checks.append(
        Check("error", "missing_value", "n_fish", when, NULL, message, "Fill in the other, or 0.")
    )
    parts = [
        {"marked": "false", "n_fish": unmarked},
        {"marked": "true", "n_fish": f"{marked} - {named}", "brood_year": fields.get("brood_year")},
        {"marked": NULL, "n_fish": fields.get("unread")},
    ]
    if marks:
        parts[1]["n_fish"] = f"if({marked} < 0, {marked}, greatest({marked} - {named}, 0))"
    for head, fish in marks.items():
        name = fields.header.labels[head.at[0]]
        year = year_in_mark(name) if fields.rules.brood_year_in_mark else None
        parts.append(
            {
                "marked": "true",
                "n_fish": fish,
                "mark_id": literal(name),
                "brood_year": str(year or NULL),
            }
        )
    return [part | {WHEN: f"{part['n_fish']} <> 0"} for part in parts]
