"""Published annual figures: a record for each row, or for each quantity and age in it."""

from warehouse.intake.apply.sql import WHEN, Part, Records, first_of
from warehouse.intake.apply.typed import Typed
from warehouse.intake.plan import ANY, Subject
from warehouse.intake.vocabulary.columns import PARTS_OF_A_FIGURE, SHARES
from warehouse.quoting import literal


def annual_record(typed: Typed) -> Records:
    columns = typed.take("brood_year", "citation")
    columns |= {"species": "_species", "start_date": "_date", "end_date": "_end_date"}
    if typed.plan.layout == "long":
        columns |= typed.take("quantity", "age", "value", "note", *PARTS_OF_A_FIGURE)
        columns |= _in_percent(columns, ANY, typed)
        return Records(columns | _years(columns["quantity"], typed))
    parts, steps = [], []
    if typed.plan.blank_is_zero:
        steps.append(f"{_blanks_are_none(typed)} as _is_aged")
    for of in sorted(
        typed.plan.subjects("value", "note"), key=lambda of: (of == ANY, bool(of.name))
    ):
        part = typed.take("value", "note", *PARTS_OF_A_FIGURE, of=of)
        is_stated = of.name and not of.quantity
        part["quantity"] = typed["quantity"] if is_stated else literal(of.quantity or "footnote")
        if of.name and typed.plan.blank_is_zero:
            part["value"] = f"coalesce({part['value']}, if(_is_aged, 0, null))"
        if is_stated and any(item.at for item in typed.plan.giving("quantity")):
            part |= _in_percent(part, of, typed)
        if is_stated or of.quantity == "brood_returns":
            part |= _years(part["quantity"], typed)
        said = {"species": of.species, "age": of.name}
        part |= {column: literal(value) for column, value in said.items() if value}
        parts.append(part | {WHEN: f"{first_of(part['value'], part['note'])} is not null"})
    return Records(columns, parts or [{WHEN: "false"}], steps=tuple(steps))


def _in_percent(part: Part, of: Subject, typed: Typed) -> Part:
    """In a column of several quantities, only the shares are percentages, with their errors."""
    if not any(item.unit == "percent" for item in typed.plan.giving("value", of)):
        return {}
    is_share = f"{part['quantity']} in {SHARES}"
    scaled = {"value": f"if({is_share}, {part['value']}, round(100 * {part['value']}, 7))"}
    for name in ("se", "ci_low", "ci_high"):
        scaled[name] = f"{part[name]} / if({is_share}, 100, 1)"
    return scaled


def _blanks_are_none(typed: Typed) -> str:
    """A row with no ages at all was not sampled, unless it is of a table's youngest broods."""
    ages = [of for of in typed.plan.subjects("value") if of.name]
    is_aged = f"{first_of(*(typed.of('value', of) for of in ages))} is not null"
    if not any(of.quantity == "brood_returns" for of in ages):
        return is_aged
    last = f"max(_year) filter ({is_aged}) over (partition by _site, _species)"
    return f"({is_aged} or _year > {last})"


def _years(quantity: str, typed: Typed) -> Part:
    """A brood's returns are kept under its own year, whenever they came back."""
    is_returns, brood = f"{quantity} = 'brood_returns'", first_of(typed["brood_year"], "_year")
    return {
        "year": f"if({is_returns}, {brood}, _year)",
        "brood_year": f"if({is_returns}, {brood}, {typed['brood_year']}::integer)",
    }
