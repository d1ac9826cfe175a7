"""Published annual figures: a row for each figure, or a row for each year."""

from collections import defaultdict

from warehouse.intake.checks import Check
from warehouse.intake.declarations import Head
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts.plan import WHEN, Plan
from warehouse.intake.meanings import AGE, PARTS_OF_A_FIGURE, QUANTITY
from warehouse.intake.placing import Place
from warehouse.quoting import literal


def plan(fields: Fields, place: Place) -> Plan:
    if not fields.has("year") and fields.named("brood_year") and _has_escapement(fields):
        return _brood_table(fields, place)
    if not fields.job.year:
        fields.require("year")
    anchor = place.year if fields.named("year") else None
    columns = fields.take("brood_year", "citation")
    columns |= {"species": "_species", "start_date": "_date", "end_date": "_end_date"}
    if not fields.has("quantity", "value", QUANTITY, AGE):
        hint = "Other quantities, such as harvest or `coho escapement`, are mapped in the same way."
        fields.require("escapement", hint=hint)
        return Plan("wide", columns, anchor=anchor)
    if fields.named("quantity") or fields.has("value") or not fields.has(QUANTITY, AGE):
        setting = fields.rules.setting("constants", "quantity", "escapement")
        fields.require("quantity", hint=f"If all the rows are of one, name it, as in {setting}.")
        fields.require("value", "note")
        columns |= fields.take("quantity", "age", "value", "note", *PARTS_OF_A_FIGURE)
        return Plan("long", columns, anchor=anchor)
    parts = [*_quantities(fields, place), *_ages(fields)]
    if fields.has("note"):
        note = fields.get("note")
        parts.append({"quantity": "'footnote'", "note": note, WHEN: f"{note} is not null"})
    return Plan("wide", columns, parts, anchor)


def _has_escapement(fields: Fields) -> bool:
    return any(head.meaning.detail == "escapement" for head in fields.named(QUANTITY))


def _brood_table(fields: Fields, place: Place) -> Plan:
    """A brood's spawners are the escapement of its year. Its other figures are of later years."""
    place.year = fields.read(fields.named("brood_year")[0], "year")
    fields.heads = [
        head
        for head in fields.heads
        if head.meaning.column != QUANTITY or head.meaning.detail == "escapement"
    ]
    fields.reading.notes.append("Of a brood table, only the escapement is read.")
    columns = fields.take("citation") | {"species": "_species"}
    return Plan("brood table", columns, _quantities(fields, place), place.year)


def _quantities(fields: Fields, place: Place) -> list[dict[str, str]]:
    groups: dict[tuple[str, str | None], dict[str, list[Head]]] = defaultdict(dict)
    for head in fields.named(QUANTITY):
        roles = groups[str(head.meaning.detail), head.meaning.species]
        roles.setdefault(str(head.meaning.role), []).append(head)
    valued = [key for key, roles in groups.items() if "value" in roles]
    if valued and all(species for _, species in valued) and not fields.has(AGE, "note"):
        place.needs_species = False
    escapements = [key for key in valued if key[0] == "escapement"]
    parts = []
    for quantity, species in valued:
        if fields.job.batch.species and species not in (None, fields.job.batch.species):
            continue
        part = {"quantity": literal(quantity)} | ({"species": literal(species)} if species else {})
        # A method or SE that names no quantity is the escapement's, or the only figure's.
        if [(quantity, species)] in (escapements, valued):
            part |= fields.take(*PARTS_OF_A_FIGURE)
        name = f"{species} {quantity}" if species else quantity
        for role, heads in groups[quantity, species].items():
            if role == "value" and len(heads) > 1 and not heads[0].declared:
                fields.ambiguous(heads, name, "repeated_header")
            shown = name if role == "value" else f"{name} {role}"
            column = "note" if quantity == "management_action" else role
            part[column] = fields.read(heads[0], column, shown_as=shown)
        parts.append(part | {WHEN: f"{part.get('value') or part['note']} is not null"})
    return parts or [{"quantity": NULL, WHEN: "false"}]


def _ages(fields: Fields) -> list[dict[str, str]]:
    groups: dict[str, list[Head]] = defaultdict(list)
    for head in sorted(fields.named(AGE), key=lambda head: head.at):
        groups[str(head.meaning.detail)].append(head)
    quantity = first_of(fields.get("quantity"), "'age_proportion'") if groups else NULL
    parts = []
    for age, heads in groups.items():
        head = fields.choose(f"age {age}", heads) or heads[0]
        value = fields.read(head, "value", shown_as=f"age {age}")
        parts.append(
            {
                "quantity": quantity,
                "age": literal(age),
                "value": value,
                WHEN: f"{value} is not null",
            }
        )
    if parts:
        largest = f"greatest({', '.join(part['value'] for part in parts)})"
        rules = fields.rules
        fields.checks.append(
            Check(
                "error",
                "ambiguous_unit",
                "value",
                f"{largest} > 1 and {quantity} = 'age_proportion'",
                largest,
                "The columns of ages hold more than 1, so they are not proportions.",
                f"For percentages, give {rules.setting('units', 'value', 'percent')}; for fish, "
                f"{rules.setting('constants', 'quantity', 'escapement_at_age')}.",
            )
        )
    return parts
