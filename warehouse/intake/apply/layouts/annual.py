"""Published annual figures: a record for each row, or for each quantity and age in it."""

from warehouse.intake.apply.sql import WHEN, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import ANY
from warehouse.intake.vocabulary.columns import PARTS_OF_A_FIGURE
from warehouse.quoting import literal


def annual_record(typed: Typed) -> Records:
    columns = typed.take("brood_year", "citation")
    columns |= {"species": "_species", "start_date": "_date", "end_date": "_end_date"}
    if typed.plan.layout == "long":
        return Records(columns | typed.take("quantity", "age", "value", "note", *PARTS_OF_A_FIGURE))
    parts = []
    for of in sorted(
        typed.plan.subjects("value", "note"), key=lambda of: (of == ANY, bool(of.name))
    ):
        part = typed.take("value", "note", *PARTS_OF_A_FIGURE, of=of)
        part["quantity"] = typed["quantity"] if of.name else literal(of.quantity or "footnote")
        said = {"species": of.species, "age": of.name}
        part |= {column: literal(value) for column, value in said.items() if value}
        parts.append(part | {WHEN: f"{first_of(part['value'], part['note'])} is not null"})
    return Records(columns, parts or [{WHEN: "false"}])
