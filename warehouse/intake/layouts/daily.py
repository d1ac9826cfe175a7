"""The small dated tables: open days, visual surveys and water readings."""

from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts import by_species
from warehouse.intake.layouts.plan import WHEN, Plan, dated
from warehouse.intake.meanings import FISH
from warehouse.intake.placing import Place
from warehouse.quoting import literal


def fishery_day(fields: Fields, place: Place) -> Plan:
    anchor = dated(fields, place)
    fields.require("sampled")
    parts = []
    if fields.has("open"):
        parts = [{WHEN: f"{fields.get('open')} is not false"}]
        fields.reading.notes.append("Days on which the fishery was not open are left out.")
    return Plan("long", fields.take("sampled", "comment") | {"date": "_date"}, parts, anchor)


def water_daily(fields: Fields, place: Place) -> Plan:
    anchor = dated(fields, place)
    fields.require("depth_m", "temperature_c")
    columns = fields.take("depth_m", "temperature_c", "comment") | {"date": "_date"}
    return Plan("long", columns, anchor=anchor)


def visual_survey(fields: Fields, place: Place) -> Plan:
    anchor = dated(fields, place)
    columns = fields.take("observer", "survey_type", "comment") | _stream(fields)
    columns |= {"date": "_date", "species": "_species"}
    by_stage = not fields.has("live", "dead") and any(h.meaning.stage for h in fields.named(FISH))
    if by_stage or any(head.meaning.species for head in fields.named(FISH)):
        return Plan("species-wide", columns, _by_species(fields, place), anchor)
    fields.require("live", "dead", "study_area")
    columns |= fields.take("live", "dead", "study_area")
    if fields.has("fate") and not fields.has("dead"):
        dead, fish = f"{fields.get('fate')} = 'dead'", columns["live"]
        columns |= {"live": f"if({dead}, null, {fish})", "dead": f"if({dead}, {fish}, null)"}
    if fields.has("presence"):
        uncounted = fields.get("presence", "presence")
        for name in ("live", "dead"):
            fish = columns[name]
            columns[name] = f"if({uncounted} = '{name}' and {fish} = 0, null, {fish})"
        fields.reading.notes.append("A zero for fish present but not counted is read as blank.")
    return Plan("long", columns, anchor=anchor)


def _stream(fields: Fields) -> dict[str, str]:
    """Streams may share a name, so a number identifies them wherever there is one."""
    heads = fields.named("stream")
    if len(heads) > 1 and not heads[0].declared and not heads[0].meaning.rank:
        name = fields.get("stream_name")
        name = fields.read(heads[0], "stream_name") if name == NULL else name
        return {"stream": first_of(fields.read(heads[1], "stream"), name), "stream_name": name}
    name = fields.get("stream_name")
    return {"stream": first_of(fields.get("stream"), name), "stream_name": name}


def _by_species(fields: Fields, place: Place) -> list[dict[str, str]]:
    found: dict[str | None, dict[str, list[str]]] = {}
    for count in by_species.counts(fields, place, "live"):
        name = "dead" if count.count_type in ("carcass", "mortality") else "live"
        found.setdefault(count.species, {}).setdefault(name, []).append(count.sql)
    parts = []
    for species, counts in found.items():
        part = {name: fields.total(sqls, name) for name, sqls in counts.items()}
        when = f"{first_of(*part.values())} is not null"
        parts.append(part | {"species": literal(species) if species else "_species", WHEN: when})
    return parts or [{WHEN: "false"}]
