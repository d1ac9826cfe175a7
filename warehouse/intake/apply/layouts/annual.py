"""Published annual figures: a record for each row, or for each quantity and age in it."""

from warehouse.intake.apply.sql import WHEN, Part, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import ANY
from warehouse.intake.vocabulary.columns import PARTS_OF_A_FIGURE
from warehouse.quoting import literal


def annual_record(typed: Typed) -> Records:
    columns = typed.take("brood_year", "citation")
    columns |= {"species": "_species", "start_date": "_date", "end_date": "_end_date"}
    if typed.plan.layout == "long":
        columns |= typed.take("quantity", "age", "value", "note", *PARTS_OF_A_FIGURE)
        return Records(columns | _years(columns["quantity"], typed))
    parts = []
    for of in sorted(
        typed.plan.subjects("value", "note"), key=lambda of: (of == ANY, bool(of.name))
    ):
        part = typed.take("value", "note", *PARTS_OF_A_FIGURE, of=of)
        is_stated = of.name and not of.quantity
        part["quantity"] = typed["quantity"] if is_stated else literal(of.quantity or "footnote")
        if is_stated or of.quantity == "brood_returns":
            part |= _years(part["quantity"], typed)
        said = {"species": of.species, "age": of.name}
        part |= {column: literal(value) for column, value in said.items() if value}
        parts.append(part | {WHEN: f"{first_of(part['value'], part['note'])} is not null"})
    return Records(columns, parts or [{WHEN: "false"}])


def _years(quantity: str, typed: Typed) -> Part:
    """A brood's returns are kept under its own year, whenever they came back."""
    is_returns, brood = f"{quantity} = 'brood_returns'", first_of(typed["brood_year"], "_year")
    return {
        "year": f"if({is_returns}, {brood}, _year)",
        "brood_year": f"if({is_returns}, {brood}, {typed['brood_year']}::integer)",
    }
