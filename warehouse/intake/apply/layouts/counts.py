"""Harvest interviews and visual surveys, and the small tables of open days and water readings."""

from dataclasses import replace

from warehouse.intake.apply.placing import in_grid
from warehouse.intake.apply.sql import NULL, WHEN, Check, Part, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import Field, Subject
from warehouse.quoting import literal
from warehouse.settings.spelling import template


def fishery_day(typed: Typed) -> Records:
    is_open = {WHEN: f"{typed['open']} is not false"}
    columns = typed.take("sampled", "comment", "fishery", "parties")
    return Records(columns | {"date": "_date", "stratum": _stratum(typed)}, [is_open])


def _stratum(typed: Typed) -> str:
    """The file's own, or else its area and type of day together."""
    if typed.has("stratum") or not typed.has("area", "day_type"):
        return typed["stratum"]
    return f"nullif(concat_ws(', ', {typed['area']}, {typed['day_type']}), '')"


def water_daily(typed: Typed) -> Records:
    return Records(typed.take("depth_m", "temperature_c", "comment") | {"date": "_date"})


def interview(typed: Typed) -> Records:
    harvests: dict[str, list[Field]] = {}
    for of in typed.plan.subjects("harvest"):  # jacks are harvest too
        species = literal(of.species) if of.species else "_species"
        harvests.setdefault(species, []).extend(typed.plan.giving("harvest", of))
    totals = {species: typed.total(fields) for species, fields in harvests.items()}
    if typed.has("fate"):
        released = f"{typed['fate']} = 'released'"
        totals = {species: f"if({released}, 0, {sql})" for species, sql in totals.items()}
    missed = f"not {typed['missed']}" if typed.has("missed") else NULL
    finished = f"not {typed['still_fishing']}" if typed.has("still_fishing") else NULL
    answered = f"{first_of(*totals.values())} is not null"
    if typed.plan.blank_is_zero:
        answered, asked = "true", first_of(typed["interviewed"], missed, "true")
        totals = {name: f"if({asked}, coalesce({n}, 0), {n})" for name, n in totals.items()}
    columns = typed.take("fishery", "gear", "hours", "comment", "above_weir", "is_total") | {
        "stratum": _stratum(typed),
        "date": "_date",
        "end_date": "_end_date",
        "interviewed": first_of(typed["interviewed"], missed, answered),
        "n_parties": first_of(typed["n_parties"], "1"),
        "party": "_party",
        "trip_finished": first_of(typed["trip_finished"], finished),
    }
    parts = [{"species": species, "harvest": sql} for species, sql in totals.items()]
    steps, only = _party_steps(typed), typed.plan.only
    if only and typed.plan.layout == "long" and {only} < typed.values.under("species"):
        # A party that caught only other fish caught none of this one, and still counts.
        is_it, party = f"_species = {literal(only)}", "over (partition by _site, _year, _party)"
        steps += (
            f"not bool_or({is_it}) {party} and source_line = min(source_line) {party} as _none",
        )
        harvest = f"if({is_it}, {totals['_species']}, if({columns['interviewed']}, 0, null))"
        parts = [{"species": literal(only), "harvest": harvest, WHEN: f"{is_it} or _none"}]
        return Records(columns, parts, steps=steps, narrows=True)
    return Records(columns, parts or [{WHEN: "false"}], steps=steps)


def _party_steps(typed: Typed) -> tuple[str, ...]:
    """Parties are numbered through each season in the order of their first lines."""
    first, party = "source_line", typed["party"]
    if party != NULL and typed.plan.is_export:
        return (f"try_cast({party} as integer) as _party",)
    if party != NULL:
        same = f"over (partition by _site, _year, _date, {party})"
        first = f"if({party} is null, source_line, min(source_line) {same})"
    elif typed.plan.layout == "long" and typed.has("species") and not typed.has("is_total"):
        named = template("To name its header", "map", "party", "HEADER")
        day = "over (partition by _site, _date)"
        typed.add(
            Check(
                *("assumed_party", "party"),
                "The day has rows of several species and no party column, so each row was taken "
                "to be a party of its own.",
                typed.plan.mend("Add a party column.", named),
                when="_kinds > 1 and source_line = _first",
                steps=(
                    f"count(distinct _species) {day} as _kinds, min(source_line) {day} as _first",
                ),
            )
        )
    earlier = "select max(party) from staged.interview where site = _site and year = _year"
    number = "dense_rank() over (partition by _site, _year order by _first)"
    return f"{first} as _first", f"{number} + coalesce(({earlier}), 0) as _party"


def visual_survey(typed: Typed) -> Records:
    columns = typed.take("observer", "survey_type", "comment", "stream_name")
    columns |= {"stream": first_of(typed["stream"], typed["stream_name"])}
    columns |= {"date": "_date", "species": "_species"}
    comments = typed.plan.giving("comment")
    if any(item.reason == "default" for item in comments):  # the crew's, and that there is no day
        columns["comment"] = f"concat_ws('; ', {', '.join(item.name for item in comments)})"
    if typed.plan.layout != "long":
        return Records(columns, _wide_survey(typed))
    counts = {name: typed.or_zero(typed[name]) for name in ("live", "dead", "study_area")}
    if typed.has("fate"):
        dead, fish = f"{typed['fate']} = 'dead'", counts["live"]
        counts |= {"live": f"if({dead}, null, {fish})", "dead": f"if({dead}, {fish}, null)"}
    for name in ("live", "dead") if typed.has("presence") else ():
        fish = counts[name]
        counts[name] = f"if({typed['presence']} = '{name}' and {fish} = 0, null, {fish})"
    return Records(columns | counts)


def _wide_survey(typed: Typed) -> list[Part]:
    found: dict[Subject, dict[str, list[Field]]] = {}
    for of in typed.plan.subjects("live"):
        name = "dead" if of.count_type in ("carcass", "mortality") else "live"
        counts = found.setdefault(replace(of, stage=None, count_type=None), {})
        counts.setdefault(name, []).extend(typed.plan.giving("live", of))
    parts = []
    for of, counts in found.items():
        part = {name: typed.total(fields) for name, fields in counts.items()}
        fish = first_of(*part.values())
        part = {name: typed.or_zero(sql) for name, sql in part.items()}
        part |= (
            in_grid(of, fish, typed) if of.year else {WHEN: f"{typed.or_zero(fish)} is not null"}
        )
        said = {"species": of.species, "stream": of.name, "stream_name": of.name}
        parts.append(part | {column: literal(value) for column, value in said.items() if value})
    return parts or [{WHEN: "false"}]
