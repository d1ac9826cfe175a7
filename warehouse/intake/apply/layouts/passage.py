"""Sampled counts: a record for each watch and each kind of fish that has a column."""

from warehouse.intake.apply.placing import in_grid
from warehouse.intake.apply.sql import NULL, WHEN, Part, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import Subject
from warehouse.intake.values.times import DAY, HOUR
from warehouse.quoting import literal


def passage_count(typed: Typed) -> Records:
    start = typed["start_time"]
    if typed.has("start_time") and typed.has("start_minute"):
        start = (
            f"({start} + 60 * if({start} % {HOUR} = 0, coalesce({typed['start_minute']}, 0), 0))"
        )
    unusable = f"not {typed['usable']}" if typed.has("usable") else NULL
    columns = typed.take("shift", "period", "station", "direction", "clarity", "comment")
    columns |= typed.take("conditions_only") | _starting(start)
    columns |= {
        "species": "_species",
        "stage": first_of(typed["stage"], "'adult'"),
        "minutes": first_of(typed["minutes"], _minutes_between(start, typed)),
        "void": first_of(typed["void"], unusable),
        "net": "true" if typed.plan.net else typed["net"],
    }
    parts = [
        _said(of, start, typed) | {"count": typed.or_zero(typed.of("count", of))}
        for of in typed.plan.subjects("count")
    ]
    for of in filter(lambda of: of.is_watch or of.day, typed.plan.subjects("clarity")):
        clarity = typed.of("clarity", of)
        parts.append(_said(of, start, typed) | {"clarity": clarity, WHEN: f"{clarity} is not null"})
    return Records(columns, parts)


def _starting(seconds: str, day: str = "_date") -> Part:
    """24:00 is the next day's midnight."""
    if seconds == NULL:
        return {"date": day}
    return {
        "date": f"{day} + coalesce({seconds} // {DAY}, 0)::integer",
        "start_time": f"time '00:00' + to_seconds({seconds} % {DAY})",
    }


def _minutes_between(start: str, typed: Typed) -> str:
    """A watch may run past midnight, or from 12:55 to 1:05. One from 7:00 to 7:59 is an hour."""
    if start == NULL or not typed.has("end_time"):
        return NULL
    end = typed["end_time"]
    turn = f"if({start} // {HOUR} = 12 and {end} // {HOUR} = 1, {DAY // 2}, {DAY})"
    return (
        f"case when {end} < {start} then {end} - {start} + {turn} "
        f"when {end} - {start} between {HOUR - 60} and {HOUR} then {HOUR} "
        f"else {end} - {start} end / 60"
    )


def _said(of: Subject, start: str, typed: Typed) -> Part:
    said = {
        "species": of.species,
        "stage": of.stage,
        "direction": of.count_type,
        "station": of.name,
    }
    part = {column: literal(value) for column, value in said.items() if value}
    if of.day:
        place = in_grid(of, typed.of("count", of), typed)
        del place[WHEN]  # a blank is a watch too
        part |= place | _starting(start, place["date"])
    if of.period is not None:
        part["period"] = str(of.period)
    return part if of.start is None else part | _starting(str(of.start))
