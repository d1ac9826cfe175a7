"""Mark-recapture records: fish, histories, tallies, and the marking-by-recovery matrix."""

from warehouse.intake.apply.placing import header_date
from warehouse.intake.apply.sql import DETAIL, NULL, WHEN, Part, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import WORDS
from warehouse.intake.vocabulary.columns import TALLIES
from warehouse.quoting import literal


def capture_event(typed: Typed) -> Records:
    layout = typed.plan.layout
    columns = typed.take("comment", "study") | {
        "species": "_species",
        "date": "_date",
        "end_date": "_end_date",
        "fate": first_of(typed["fate"], "'released'"),
        "sex": first_of(typed["sex"], "'unknown'"),
        "n_fish": first_of(typed["n_fish"], "1"),
        "tag_lost": first_of(typed["tag_lost"], "false"),
    }
    if layout == "matrix":
        return _matrix(typed, columns)
    columns |= typed.take("event", "phase", "marks_carried", "mark_given", "history", "length_mm")
    columns |= typed.take("tag", "stratum", *TALLIES)
    if typed.has("returned_marked") and not typed.has("marked"):  # the recaptures are among them
        columns["marked"] = f"{typed['returned_marked']} - coalesce({typed['recaptured']}, 0)"
    if (word := typed.of("tag", WORDS)) != NULL:
        columns["tag"] = f"case when {word} is null then {columns['tag']} end"
        columns["tag_lost"] = f"{word} is not distinct from 'lost' or {columns['tag_lost']}"
    if (again := typed.of("recaptured", WORDS)) != NULL:
        columns["tag_lost"] = (
            f"({again} is true and {columns['tag']} is null) or {columns['tag_lost']}"
        )
    usual = "fish" if typed.has("tag", "marks_carried", "mark_given") else layout
    inferred = (
        f"case when {columns['history']} is not null then 'history' when "
        f"{first_of(*(columns[name] for name in TALLIES))} is not null then 'tally' "
        f"else '{usual}' end"
    )
    columns["layout"] = first_of(typed["layout"], inferred)
    if layout != "row-per-tag":
        return Records(columns)
    # A row for each tag, with the day it was given and any day it was seen again.
    returned = "_end_date is not null"
    marking = {"phase": "'marking'", "fate": f"if({returned}, 'released', {columns['fate']})"}
    recovery = {"phase": "'recovery'", "date": "_end_date", "event": NULL, "mark_given": NULL}
    parts = [marking | {"tag_lost": "false"}, recovery | {WHEN: returned}]
    return Records(columns | {"end_date": NULL}, parts)


def _matrix(typed: Typed, columns: Part) -> Records:
    """The last row has the fish examined at each event."""
    stratum, marked = typed["stratum"], typed["marked"]
    labels = [text for text in typed.values.under("stratum") if typed.words.has("examined", text)]
    is_last = f"list_contains([{', '.join(map(literal, labels))}]::varchar[], {stratum})"
    is_stratum = f"{is_last} is not true"
    marking = {"stratum": stratum, "marked": marked, WHEN: f"{marked} is not null and {is_stratum}"}
    cells, recoveries, names = [], [], []
    for of in typed.plan.subjects("recaptured"):
        day = header_date(of.day, typed.plan) if of.day else "null::date"
        event = {"event": NULL if of.day else literal(of.name), "date": day, "end_date": NULL}
        names.append(fish := typed.of("recaptured", of))
        recoveries.append(event | {"examined": fish, WHEN: is_last})
        when = f"{fish} is not null and {is_stratum}"
        cells.append(event | {"stratum": stratum, "recaptured": fish, WHEN: when})
    for stated in typed.checking("total"):
        total = f"list_sum([{', '.join(names)}])"
        message = f"{stated.label} is not the sum of the row, which is {DETAIL}."
        mend, when = "Look for a mistyped cell, or correct the total.", f"{stated.name} <> {total}"
        sql = {"value": stated.name, "detail": total}
        typed.warn("total_disagrees", "recaptured", message, mend, when, **sql)
    return Records(columns | {"layout": "'tally'"}, [marking, *cells, *recoveries], is_stratum)
