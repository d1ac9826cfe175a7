"""Published annual figures: a row for each figure, or a row for each year."""

from collections import defaultdict

from warehouse.intake.checks import Check
from warehouse.intake.declarations import Head
from warehouse.intake.fields import NULL, Fields, first_of
from warehouse.intake.layouts.plan import WHEN, Plan
from warehouse.intake.meanings import AGE, QUANTITY
from warehouse.intake.placing import Place
from warehouse.quoting import literal

_OF_A_FIGURE = ("method", "se", "cv", "ci_low", "ci_high")


def plan(fields: Fields, place: Place) -> Plan:
    if not fields.job.year:
        fields.require("year")
    anchor = place.year if fields.named("year") else None
    columns = fields.take("brood_year", "citation")
    columns |= {"species": "_species", "start_date": "_date", "end_date": "_end_date"}
    if fields.named("quantity") or fields.has("value") or not fields.has(QUANTITY, AGE):
        fields.require("quantity")
        fields.require("value", "note")
        columns |= fields.take("quantity", "age", "value", "note", *_OF_A_FIGURE)
        return Plan("long", columns, anchor=anchor)
    parts = [*_quantities(fields), *_ages(fields)]
    if fields.has("note"):
        note = fields.get("note")
        parts.append({"quantity": "'footnote'", "note": note, WHEN: f"{note} is not null"})
    return Plan("wide", columns, parts, anchor)


def _quantities(fields: Fields) -> list[dict[str, str]]:
    groups: dict[str, dict[str, list[Head]]] = defaultdict(lambda: defaultdict(list))
    for head in fields.named(QUANTITY):
        groups[str(head.meaning.detail)][str(head.meaning.role)].append(head)
    valued = [quantity for quantity, roles in groups.items() if "value" in roles]
    parts = []
    for quantity in valued:
        part = {"quantity": literal(quantity)}
        # A method or SE that names no quantity is the escapement's, or the only figure's.
        if quantity == "escapement" or len(valued) == 1:
            part |= fields.take(*_OF_A_FIGURE)
        for role, heads in groups[quantity].items():
            if role == "value" and len(heads) > 1 and not heads[0].declared:
                fields.ambiguous(heads, quantity, "repeated_header")
            shown = quantity if role == "value" else f"{quantity} {role}"
            column = "note" if quantity == "management_action" else role
            part[column] = fields.read(heads[0], column, shown_as=shown)
        parts.append(part | {WHEN: f"{part.get('value') or part['note']} is not null"})
    return parts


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
